//! Which columns of a table hold its geometry.

use super::rows::Row;
use crate::error::{Error, Result};
use crate::io::ReadOptions;
use crate::io::table::header::{Header, Role, position};
use crate::io::text::list;

/// The words for each axis: in degrees, then in any unit.
const AXES: [[&[&str]; 2]; 2] = [
    [
        &["longitude", "lon", "long", "lng", "longitud", "longitudine", "langengrad"],
        &["latitude", "lat", "latitud", "latitudine", "breitengrad"],
    ],
    [
        &["x", "easting", "east", "xcoord", "rechtswert"],
        &["y", "northing", "north", "ycoord", "hochwert"],
    ],
];
/// The words for a route's first and its second end.
const ENDS: [&[&str]; 2] = [
    &[
        "from",
        "start",
        "origin",
        "orig",
        "source",
        "src",
        "departure",
        "dep",
        "begin",
        "o",
        "a",
        "1",
    ],
    &["to", "end", "destination", "dest", "target", "dst", "arrival", "arr", "d", "b", "2"],
];
/// Words in a coordinate column's name that tell nothing about which point it is.
const FILLERS: [&str; 9] =
    ["deg", "degrees", "dd", "decimal", "wgs", "84", "coord", "coordinate", "point"];
const WKT: Role = Role {
    what: "WKT",
    names: &["wkt", "geometry", "geom", "thegeom", "shape"],
    word: Some("wkt"),
};

/// The columns of a point.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) columns: [usize; 2],
    pub(super) degrees: bool,
}

pub(super) enum Layout {
    Wkt(usize),
    Points(Pair),
    Segments([Pair; 2]),
    /// Routes between sites that are named by their ids.
    Ends([usize; 2]),
}

impl Layout {
    /// `None` if these are not the names of a header. An error if they leave a choice.
    pub(super) fn find(
        names: &[String],
        rows: &[Row],
        options: &ReadOptions,
    ) -> Result<Option<Self>> {
        if let Some([Some(x), Some(y)]) = options
            .coordinate_columns
            .as_ref()
            .map(|both| both.each_ref().map(|name| position(names, name)))
        {
            let degrees = [x, y]
                .iter()
                .all(|&column| Axis::of(column, &names[column]).is_some_and(|axis| axis.degrees));
            return Ok(Some(Self::Points(Pair { columns: [x, y], degrees })));
        }
        let holds_wkt = |column: usize| {
            let first = rows.iter().find_map(|row| row.text(column));
            first.is_some_and(|text| text.contains('(') || text.ends_with("EMPTY"))
        };
        if let Some(&column) = WKT.matches(names, holds_wkt).first() {
            return Ok(Some(Self::Wkt(column)));
        }
        let axes: Vec<Axis> =
            names.iter().enumerate().filter_map(|(column, name)| Axis::of(column, name)).collect();
        for degrees in [true, false] {
            if let Some(layout) = Self::of_axes(&axes, degrees, names)? {
                return Ok(Some(layout));
            }
        }
        let named = |end: &[&str]| {
            let is_end = |word: &str| word.len() > 1 && end.contains(&word);
            names
                .iter()
                .position(|name| is_end(Header::new(name).words.concat().trim_end_matches("id")))
        };
        Ok(named(ENDS[0])
            .zip(named(ENDS[1]))
            .filter(|_| axes.is_empty())
            .map(|ends| Self::Ends(ends.into())))
    }

    fn of_axes(axes: &[Axis], degrees: bool, names: &[String]) -> Result<Option<Self>> {
        let pair = |fits: &dyn Fn(&str) -> bool| {
            let of = |index: usize| {
                let on_axis =
                    axes.iter().filter(move |axis| axis.degrees == degrees && axis.index == index);
                on_axis
                    .filter(|axis| fits(&axis.qualifier))
                    .map(|axis| axis.column)
                    .collect::<Vec<_>>()
            };
            match (&of(0)[..], &of(1)[..]) {
                ([], _) | (_, []) => Ok(None),
                (&[x], &[y]) => Ok(Some(Pair { columns: [x, y], degrees })),
                (xs, ys) => Err(Error::input(format!(
                    "the coordinates could be in any of the columns {}; choose with --x-column and --y-column",
                    list(xs.iter().chain(ys).map(|&column| &names[column]))
                ))),
            }
        };
        let end = |end: usize| pair(&|qualifier| ENDS[end].contains(&qualifier));
        if let (Some(from), Some(to)) = (end(0)?, end(1)?) {
            return Ok(Some(Self::Segments([from, to])));
        }
        let plain = pair(&str::is_empty)?;
        // One end of a route, with the other's columns misspelt, must not pass for a site.
        let other = || pair(&|qualifier| !ENDS.iter().any(|end| end.contains(&qualifier)));
        Ok(plain.map_or_else(other, |plain| Ok(Some(plain)))?.map(Self::Points))
    }

    pub(super) fn describe(&self, names: &[String]) -> String {
        let (what, columns) = match self {
            Self::Wkt(column) => ("WKT geometry from column", vec![*column]),
            Self::Points(pair) => ("points from columns", pair.columns.to_vec()),
            Self::Segments([from, to]) => {
                ("routes from columns", [from.columns, to.columns].concat())
            }
            Self::Ends(columns) => ("routes between the sites named in columns", columns.to_vec()),
        };
        format!("{what} {}", list(columns.iter().map(|&column| &names[column])))
    }
}

/// A column that holds one coordinate.
struct Axis {
    column: usize,
    degrees: bool,
    index: usize,
    /// What else its name says, such as `from`.
    qualifier: String,
}

impl Axis {
    fn of(column: usize, name: &str) -> Option<Self> {
        /// A name of more words is a sentence in a title.
        const WORDS: usize = 4;
        let mut words = Header::new(name).words;
        words.retain(|word| !FILLERS.contains(&word.as_str()));
        if let [word] = &words[..] {
            words = unglued(word).unwrap_or(words);
        }
        let found = words.iter().enumerate().filter_map(|(at, word)| Some((axis_named(word)?, at)));
        let ((kind, index), at) = found.min().filter(|_| words.len() <= WORDS)?;
        // In "X Longitude" the X says the same again.
        words.remove(at);
        words.retain(|word| axis_named(word).is_none());
        Some(Self { column, degrees: kind == 0, index, qualifier: words.concat() })
    }
}

/// The row and column of a word in [`AXES`].
fn axis_named(word: &str) -> Option<(usize, usize)> {
    [(0, 0), (0, 1), (1, 0), (1, 1)]
        .into_iter()
        .find(|&(kind, index)| AXES[kind][index].contains(&word))
}

/// `fromlat` as two words.
fn unglued(word: &str) -> Option<Vec<String>> {
    ENDS.iter().flat_map(|end| end.iter()).filter(|end| end.len() > 1).find_map(|&end| {
        let axis = word.strip_prefix(end).or(word.strip_suffix(end))?;
        axis_named(axis).map(|_| vec![end.to_owned(), axis.to_owned()])
    })
}
