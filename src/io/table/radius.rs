//! A site's radius, and its unit.
//!
//! The units of the cell, the header and a column of units must agree. A column called just `unit` counts only if
//! the header has none and, where it could belong to another length, only right after the radius.

use std::borrow::Cow;

use super::columns::SiteFeatures;
use super::cut_short;
use super::header::{Header, Role, is_among};
use crate::error::{Error, Result};
use crate::io::layer::Feature;
use crate::io::options::ReadOptions;
use crate::io::quantity::number::Mark;
use crate::io::quantity::units::{Length, Unit};
use crate::io::text::{clip, list};
use crate::spelling::option;

pub(super) const RADIUS: Role = Role {
    what: "radius",
    names: &[
        "routecoverradius",
        "radius",
        "reach",
        "range",
        "gliderange",
        "rayon",
        "reichweite",
        "raggio",
        "raio",
    ],
    word: Some("radius"),
};
/// Units that a radius cannot have, and factors.
const OTHER_UNITS: &str = "cm mm dm inch inches deg degree degrees rad s sec seconds min mins \
    minutes h hr hrs hours px pixels furlong furlongs k thousand thousands kt kts sq";
/// Words that leave a radius what it is.
const HARMLESS: &str = "routecover in of the max maximum glide gliding service cover coverage \
    site flight action operating operational effective usable safe";
/// Other lengths, to which a column called `unit` may belong.
const OTHER_LENGTHS: &str =
    "elev elevation alt altitude height length len width runway depth distance dist";
/// A Shapefile cuts `radius_unit` to `radius_uni`.
const UNIT: &str = "unit units uom uni";

pub(super) enum Radius {
    Given(Length),
    /// No site needs one.
    None,
    Column {
        /// Whether an empty cell means no limit.
        is_optional: bool,
        column: usize,
        mark: Mark,
        /// The unit in the column's name.
        unit: Option<Unit>,
        /// Where each radius has its unit in a column of its own.
        units: Option<usize>,
    },
}

impl Radius {
    pub(super) fn find(
        sites: &SiteFeatures,
        options: &ReadOptions,
        hints: &mut Vec<String>,
    ) -> Result<Self> {
        if let Some(radius) = options.radius {
            return Ok(Self::Given(radius));
        }
        let names = &sites.layer.columns;
        let is_area = |site: &Feature| site.removed || site.parts.is_empty() || site.has_polygon();
        if options.open_radius || (options.has_polygon_reach() && sites.all().all(is_area)) {
            return Ok(Self::None);
        }
        let column = sites.find(&RADIUS, &options.radius_column, option!(radius_column))?;
        if column.is_none() && options.has_glide() {
            return Ok(Self::None);
        }
        let column = column.ok_or_else(|| {
            Error::input(format!(
                "the sites have no radius; give one with {}, as in {}, or name its \
                 column with {}; the columns are {}",
                option!(radius),
                option!(radius = "2.5km"),
                option!(radius_column),
                list(names)
            ))
        })?;
        Self::in_column(sites, column, options, hints)
    }

    pub(super) fn in_column(
        sites: &SiteFeatures,
        column: usize,
        options: &ReadOptions,
        hints: &mut Vec<String>,
    ) -> Result<Self> {
        let names = &sites.layer.columns;
        let (unit, mut spare) = unit_in("radius", &sites.layer.name_with_unit(column))?;
        // The radii that Python's keyword gives have nothing to do with the table's units.
        let is_given = option!(radius).is_column(&names[column]);
        let units = match is_given {
            true => None,
            false => {
                let cells = |column| sites.cells(column);
                unit_column("radius", names, cells, column, unit.is_some())?
            }
        };
        // The user who chose the column knows what it holds, but perhaps not how it is read.
        let has_unit = unit.is_some() || units.is_some();
        if !has_unit && sites.kept(column).any(|text| !text.ends_with(char::is_alphabetic)) {
            cut_short::check(
                &names[column],
                format!("give one radius for all with {}", option!(radius)),
            )?;
        }
        hints.extend(cut_short::hint(&names[column]));
        if options.radius_column.is_some()
            && (has_unit || spare.len() == Header::new(&names[column]).words.len())
        {
            spare.clear();
        }
        if !spare.is_empty() {
            let bare = if has_unit { "" } else { ", and as having no unit" };
            hints.push(format!(
                "column {:?} was read as the radius without regard to {:?}{bare}",
                names[column],
                spare.join(" ")
            ));
        }
        Ok(Self::Column {
            is_optional: options.has_glide(),
            column,
            mark: sites.layer.mark_of(column, options.decimal),
            unit,
            units,
        })
    }

    pub(super) fn of(&self, feature: &Feature, names: &[String]) -> Result<Option<Length>> {
        let (column, mark, named, units) = match *self {
            Self::Given(radius) => return Ok(Some(radius)),
            Self::None => return Ok(None),
            Self::Column { is_optional: true, column, .. } if feature.text(column).is_none() => {
                return Ok(None);
            }
            Self::Column { column, mark, unit, units, .. } => (column, mark, unit, units),
        };
        let (text, mark) = feature
            .numeral(column, mark)
            .ok_or_else(|| super::columns::empty("radius", &names[column]))?;
        let Some(cell) = units.and_then(|column| feature.text(column)) else {
            return Length::parse("radius", &text, mark, named).map(Some);
        };
        let own = Unit::named(&cell).ok_or_else(|| unknown("radius", &cell))?;
        let radius = Length::parse("radius", &text, mark, named.or(Some(own)))?;
        if radius.unit != Some(own) {
            return Err(Error::input(format!(
                "the radius is {radius}, but its unit column says {:?}",
                clip(&cell)
            )));
        }
        Ok(Some(radius))
    }

    /// A number without a unit is in the `bare` one.
    pub(super) fn describe(&self, names: &[String], bare: &str) -> String {
        match *self {
            Self::Given(radius) if radius.unit.is_none() => {
                format!("radius {radius} {bare} for all")
            }
            Self::Given(radius) => format!("radius {radius} for all"),
            Self::None => "no radius".to_owned(),
            Self::Column { column, mark, unit, units, .. } => {
                let name = &names[column];
                let marked = mark.describe();
                let units =
                    units.map(|column| format!("; its unit from column {:?}", names[column]));
                let how = match unit {
                    Some(unit) => format!(" in {}{marked}", unit.symbol),
                    None => format!("{marked}, in {bare} unless a cell says otherwise"),
                };
                format!("radius from column {name:?}{how}{}", units.unwrap_or_default())
            }
        }
    }
}

pub(super) fn unknown(what: &str, unit: &str) -> Error {
    Error::input(format!(
        "the {what} column's unit is {:?}; it must be m, km, ft, yd, mi or nmi",
        clip(unit)
    ))
}

/// The unit that a name gives, and the words that are left over. A remark that names no unit is an
/// error unless the words do, for it may well be a unit that is unknown here.
pub(super) fn unit_in(what: &str, name: &str) -> Result<(Option<Unit>, Vec<String>)> {
    let header = Header::new(name);
    let (mut units, mut spare) = header.units();
    if let Some(remark) = header.remark {
        match Unit::named(remark.trim_start_matches("in ")) {
            Some(unit) => units.push(unit),
            None if units.is_empty() => return Err(unknown(what, remark)),
            None => spare.extend(header.remark_words()),
        }
    }
    // In `min_radius` and `radius_min_km` the word is no unit.
    let is_last = |word: &String| header.words.len() > 1 && header.words.last() == Some(word);
    let is_other = |word: &&String| is_last(word) && (is_among(OTHER_UNITS, word) || *word == "in");
    if let Some(word) =
        spare.iter().find(is_other).filter(|word| units.is_empty() || *word != "min")
    {
        return Err(unknown(what, word));
    }
    spare.retain(|word| !is_among(HARMLESS, word) && !RADIUS.names.contains(&word.as_str()));
    units.dedup();
    match units[..] {
        [a, b, ..] => Err(Error::input(format!(
            "the {what} column {name:?} names two units, {} and {}",
            a.symbol, b.symbol
        ))),
        _ => Ok((units.first().copied(), spare)),
    }
}

/// The column of the units of the `lengths`. One that is called just `unit` may belong to another
/// length, or to the fire brigade.
pub(super) fn unit_column<'a, Cells: Iterator<Item = Cow<'a, str>>>(
    what: &str,
    names: &[String],
    cells: impl Fn(usize) -> Cells,
    lengths: usize,
    has_unit: bool,
) -> Result<Option<usize>> {
    let words: Vec<Vec<String>> = names.iter().map(|name| Header::new(name).words).collect();
    let is_own = |column: usize| {
        let (units, others): (Vec<_>, Vec<_>) =
            words[column].iter().partition(|word| is_among(UNIT, word));
        let glued = words[column].concat();
        matches!(glued.strip_prefix(what), Some("unit" | "units"))
            || (!units.is_empty()
                && !others.is_empty()
                && others.iter().all(|word| words[lengths].contains(word)))
    };
    if let Some(own) = (0..names.len())
        .find(|&column| column != lengths && is_own(column) && cells(column).next().is_some())
    {
        return Ok(Some(own));
    }
    let holds_units = |column: usize| {
        let is_unit =
            |text: &str| Unit::named(text).is_some() || is_among(OTHER_UNITS, &text.to_lowercase());
        is_among(UNIT, words[column].concat().trim_start_matches("distance"))
            && cells(column).any(|text| is_unit(&text))
    };
    let plain: Vec<usize> =
        (0..names.len()).filter(|&column| !has_unit && holds_units(column)).collect();
    let rival = (0..names.len()).find(|&column| {
        column != lengths
            && !plain.contains(&column)
            && words[column].iter().any(|word| is_among(OTHER_LENGTHS, word))
            && Header::new(&names[column]).unit().is_none()
    });
    match (plain.first(), rival) {
        _ if plain.contains(&(lengths + 1)) => Ok(Some(lengths + 1)),
        (Some(&column), Some(rival)) => Err(Error::input(format!(
            "column {:?} could give the unit of {:?} or of {:?}; put the {what}'s unit in its name, as in {what}_km",
            names[column], names[lengths], names[rival]
        ))),
        (column, _) => Ok(column.copied()),
    }
}
