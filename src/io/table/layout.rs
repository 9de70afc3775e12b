//! Which columns of a table hold its geometry.

use super::angle::{self, Both, Side};
use super::axis::{Axis, ENDS, Piece, first_axis_in};
use super::header::{Header, Role, is_among, position};
use super::kinds::has_latitude_first;
use super::pair::{Pair, Sheet};
use super::rows::Row;
use crate::error::{Error, Result};
use crate::io::options::ReadOptions;
use crate::io::text::list;
use crate::spelling::option;

const WKT: Role = Role {
    what: "WKT",
    names: &["wkt", "geometry", "geom", "thegeom", "shape"],
    word: Some("wkt"),
};
/// Names of a column that may hold both angles.
const POSITION: &str = "position pos coordinates coordinate coords coord location gps geopoint \
    koordinaten coordonnees coordenadas";
/// Words for a point between a route's ends.
const BETWEEN: &str = "via 3 c stopover waypoint";

pub(super) enum Layout {
    Wkt(usize),
    Points(Box<Pair>),
    /// Both angles in one column, and the axis that comes first where no letters tell.
    Positions(usize, usize),
    Segments(Box<[Pair; 2]>),
    /// Routes between sites that are named by their ids.
    Ends([usize; 2]),
}

/// The columns of x and y that the options name, if the table has both.
pub(super) fn chosen_columns(names: &[String], options: &ReadOptions) -> Option<[usize; 2]> {
    let [x, y] = options.axis_columns()?;
    Some([position(names, x)?, position(names, y)?])
}

impl Layout {
    /// The layout, and what is doubtful about it. `None` if these are not the names of a header.
    /// An error if they leave a choice.
    pub(super) fn find(
        names: &[String],
        rows: &[Row],
        options: &ReadOptions,
    ) -> Result<Option<(Self, Vec<String>)>> {
        let sheet = Sheet { names, rows, axes: Axis::all(names, rows) };
        if let Some(columns) = chosen_columns(names, options) {
            return Self::chosen(columns, &sheet).map(Some);
        }
        let Some(layout) = Self::guess(&sheet)? else { return Ok(None) };
        let warnings = layout.warnings(&sheet)?;
        Ok(Some((layout, warnings)))
    }

    fn chosen(columns: [usize; 2], sheet: &Sheet) -> Result<(Self, Vec<String>)> {
        let [x, y] = columns;
        if x == y {
            return Ok((
                Self::Positions(x, first_axis_in(&sheet.names[x]).unwrap_or(1)),
                Vec::new(),
            ));
        }
        let mains = [0, 1].map(|index| {
            match sheet.axes.iter().find(|axis| axis.column == columns[index]) {
                Some(axis) if axis.index == index => axis.clone(),
                // The user knows better than a header that has the two the wrong way round.
                named => Axis {
                    degrees: named.is_some_and(|axis| axis.degrees),
                    qualifier: "swapped".into(),
                    negative: Header::new(&sheet.names[columns[index]]).words.iter().any(|word| {
                        word.len() > 1 && Side::named(word, index) == Some(Side::Negative)
                    }),
                    ..Axis::unnamed(columns[index], index)
                },
            }
        });
        let pair = Pair::new(mains, sheet, true)?;
        let warnings = pair.warnings(sheet);
        Ok((Self::Points(pair.into()), warnings))
    }

    fn guess(sheet: &Sheet) -> Result<Option<Self>> {
        if let Some(&column) = WKT.matches(sheet.names, |column| holds_wkt(sheet, column)).first() {
            return Ok(Some(Self::Wkt(column)));
        }
        for degrees in [true, false] {
            if let Some(layout) = Self::of_axes(sheet, degrees)? {
                return Ok(Some(layout));
            }
        }
        let named = |end: &str| {
            let is_end = |word: &str| word.len() > 1 && is_among(end, word);
            let mut words = sheet.names.iter().map(|name| Header::new(name).words.concat());
            words.position(|word| is_end(word.trim_end_matches("id")))
        };
        match named(ENDS[0]).zip(named(ENDS[1])).filter(|_| sheet.axes.is_empty()) {
            Some(ends) => Ok(Some(Self::Ends(ends.into()))),
            None => Self::of_positions(sheet),
        }
    }

    fn of_axes(sheet: &Sheet, degrees: bool) -> Result<Option<Self>> {
        let pair = |fits: &dyn Fn(&str) -> bool| {
            let of = |index: usize| {
                let mut found: Vec<&Axis> = sheet.axes.iter().collect();
                found.retain(|axis| {
                    (axis.degrees, axis.index, axis.piece) == (degrees, index, Piece::Main)
                        && fits(&axis.qualifier)
                });
                // Lists that split their angles often give them whole as well.
                if found.len() > 1 && sheet.piece_of(found[0], Piece::Minutes).is_some() {
                    found.retain(|axis| !axis.says_degrees);
                }
                found
            };
            match (&of(0)[..], &of(1)[..]) {
                ([], _) | (_, []) => Ok(None),
                (&[x], &[y]) => Pair::new([x.clone(), y.clone()], sheet, false).map(Some),
                (xs, ys) => Err(Error::input(format!(
                    "the coordinates could be in any of the columns {}; choose with {} and {}",
                    list(xs.iter().chain(ys).map(|axis| &sheet.names[axis.column])),
                    option!(x_column),
                    option!(y_column)
                ))),
            }
        };
        let end = |end: usize| pair(&|qualifier| is_among(ENDS[end], qualifier));
        if let (Some(from), Some(to)) = (end(0)?, end(1)?) {
            return Ok(Some(Self::Segments([from, to].into())));
        }
        let plain = pair(&str::is_empty)?;
        // One end of a route, with the other's columns misspelt, must not pass for a site.
        let other = || pair(&|qualifier| !ENDS.iter().any(|end| is_among(end, qualifier)));
        Ok(plain.map_or_else(other, |plain| Ok(Some(plain)))?.map(|pair| Self::Points(pair.into())))
    }

    fn of_positions(sheet: &Sheet) -> Result<Option<Self>> {
        let positions = |column: usize| {
            let cells = sheet.rows.iter().filter_map(move |row| row.text(column));
            cells.map(|text| angle::parse_both(&text))
        };
        let fits = |&column: &usize| {
            let name = &sheet.names[column];
            let is_named = Header::new(name).words.iter().any(|word| is_among(POSITION, word));
            (is_named || first_axis_in(name).is_some())
                && positions(column).take(3).any(|both| both.is_some())
        };
        let column = match (0..sheet.names.len()).filter(fits).collect::<Vec<_>>()[..] {
            [] => return Ok(None),
            [column] => column,
            ref several => {
                return Err(Error::input(format!(
                    "the position could be in any of the columns {}; give one as both {} and {}",
                    list(several.iter().map(|&column| &sheet.names[column])),
                    option!(x_column),
                    option!(y_column)
                )));
            }
        };
        let bare = || {
            positions(column)
                .filter_map(|both| if let Both::Bare(two) = both? { Some(two) } else { None })
        };
        let is_longitude = |at: usize| bare().any(|two| two[at].abs() > 90.0);
        let name = &sheet.names[column];
        match first_axis_in(name) {
            Some(first) => Ok(Some(Self::Positions(column, first))),
            None if has_latitude_first(sheet.names) => Ok(Some(Self::Positions(column, 1))),
            None if is_longitude(1) || bare().next().is_none() => {
                Ok(Some(Self::Positions(column, 1)))
            }
            None if is_longitude(0) => Ok(Some(Self::Positions(column, 0))),
            None => Err(Error::input(format!(
                "column {name:?} does not say whether latitude or longitude comes first; name it \
                 lat_lon or lon_lat, or for latitude first give it as both {} and {}",
                option!(x_column),
                option!(y_column)
            ))),
        }
    }

    pub(super) fn pairs(&self) -> &[Pair] {
        match self {
            Self::Points(pair) => std::slice::from_ref(pair),
            Self::Segments(pairs) => &pairs[..],
            _ => &[],
        }
    }

    pub(super) fn columns(&self) -> Vec<usize> {
        match self {
            Self::Wkt(column) | Self::Positions(column, _) => vec![*column],
            Self::Ends(columns) => columns.to_vec(),
            _ => self.pairs().iter().flat_map(Pair::columns).collect(),
        }
    }

    /// Names the geometry that this layout leaves unread. A point between a route's ends is an error.
    fn warnings(&self, sheet: &Sheet) -> Result<Vec<String>> {
        let used = self.columns();
        let is_route = matches!(self, Self::Segments(_) | Self::Ends(_));
        let is_unread = |column: usize| {
            !used.contains(&column) && sheet.rows.iter().any(|row| row.text(column).is_some())
        };
        let between = match self {
            Self::Ends(_) => position(sheet.names, "via").filter(|&column| is_unread(column)),
            _ => {
                let between =
                    sheet.axes.iter().filter(|axis| is_route && is_among(BETWEEN, &axis.qualifier));
                between.map(|axis| axis.column).find(|&column| is_unread(column))
            }
        };
        if let Some(column) = between {
            return Err(Error::input(format!(
                "column {:?} leads the routes through a third point, but a row is read as one \
                 straight leg; give each leg a row, or remove the column",
                sheet.names[column]
            )));
        }
        // The same point again, in another system or split into pieces, is nothing new.
        let own: Vec<&Axis> = self.pairs().iter().map(|pair| &pair.0[0].axis).collect();
        let is_other_point = |axis: &&Axis| {
            own.first().is_some_and(|first| first.degrees == axis.degrees)
                && own.iter().all(|own| own.qualifier != axis.qualifier)
                && sheet
                    .axes
                    .iter()
                    .any(|other| other.index != axis.index && other.qualifier == axis.qualifier)
        };
        let is_shape = |&column: &usize| {
            let is_named = Header::new(&sheet.names[column])
                .words
                .iter()
                .any(|word| is_among("wkt wkb geometry geom polyline", word));
            is_named && (is_route || holds_wkt(sheet, column))
        };
        let points = sheet.axes.iter().filter(is_other_point).map(|axis| axis.column);
        let unread = points
            .chain((0..sheet.names.len()).filter(is_shape))
            .filter(|&column| is_unread(column));
        let unread: Vec<&String> = unread.map(|column| &sheet.names[column]).collect();
        let mut warnings: Vec<String> =
            self.pairs().iter().flat_map(|pair| pair.warnings(sheet)).collect();
        if !unread.is_empty() {
            warnings
                .push(format!("there is more geometry in {}, which was not read", list(unread)));
        }
        Ok(warnings)
    }

    pub(super) fn describe(&self, names: &[String]) -> String {
        let what = match self {
            Self::Wkt(_) => "WKT geometry from column",
            Self::Points(_) => "points from columns",
            Self::Positions(_, 0) => "points, longitude first, from column",
            Self::Positions(..) => "points, latitude first, from column",
            Self::Segments(_) => "routes from columns",
            Self::Ends(_) => "routes between the sites named in columns",
        };
        let west = self.pairs().iter().flat_map(|pair| &pair.0).filter(|c| c.axis.negative);
        let sides: String =
            west.map(|c| [", to the west", ", to the south"][c.axis.index]).collect();
        format!("{what} {}{sides}", list(self.columns().iter().map(|&column| &names[column])))
    }
}

fn holds_wkt(sheet: &Sheet, column: usize) -> bool {
    let mut first = sheet.rows.iter().filter_map(|row| row.text(column)).take(3);
    first.any(|text| text.contains('(') || text.ends_with("EMPTY"))
}
