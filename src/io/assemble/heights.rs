//! Altitudes and elevations, in metres above the sea.
//!
//! They come from a column or from third coordinates. Either way they end up as the features' third
//! coordinates. A height whose unit or datum is open would move every reach, so it is refused.

use super::sift::no_such_column;
use crate::error::{Error, Result};
use crate::io::crs::Frame;
use crate::io::layer::{Datum, Feature, Layer, Part, Stated};
use crate::io::table::header::{Header, Role, is_among, position};
use crate::io::table::number::Mark;
use crate::io::table::units::Unit;
use crate::io::text::list;
use crate::io::{Height, ReadOptions};

const ALTITUDE: Role = Role {
    what: "altitude",
    names: &[
        "altitude",
        "alt",
        "altitudemsl",
        "altmsl",
        "altitudeamsl",
        "altamsl",
        "ele",
        "elevation",
        "z",
    ],
    word: Some("altitude"),
};
const ELEVATION: Role = Role {
    what: "elevation",
    names: &["routecoverelevation", "elevation", "elev", "ele", "altitude", "alt", "z"],
    word: Some("elevation"),
};

/// Words in the name of a column whose heights are not above the sea.
const ABOVE_GROUND: &str = "agl ground terrain";
const ABOVE_LAUNCH: &str = "rel relative launch takeoff home ato";
const ABOVE_ELLIPSOID: &str = "hae ellipsoid ellipsoidal";

/// In metres. No land lies this low, and elevation models mark "no data" with numbers below it.
const LOWEST: f64 = -450.0;

/// Whose heights are read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Of {
    Routes,
    Sites,
}

/// Gives each feature that is `wanted` a height for every point, or else a fault. Returns whether
/// they are third coordinates whose unit the coordinate system may contradict.
pub(super) fn settle(
    layer: &mut Layer,
    of: Of,
    wanted: fn(&Feature) -> bool,
    options: &ReadOptions,
) -> Result<bool> {
    let (what, given) = (of.role().what, options.flight.height_unit()?);
    let of_third = given.filter(|_| !layer.in_metres);
    let features = || layer.features.iter().filter(|feature| !feature.removed && wanted(feature));
    // Many programs write a third coordinate of zero for none.
    let has_third =
        features().any(|feature| feature.heights.iter().any(|height| height.abs() > 0.0));
    let column = of.column(layer, has_third, options).map_err(|error| layer.blame(error))?;
    if column.is_none() && !has_third && features().next().is_some() {
        let cause = features().find_map(|feature| of.refusal(feature.datum));
        return Err(layer.blame(cause.unwrap_or_else(|| of.missing(&layer.columns))));
    }
    let source = column.map(|column| Column::new(layer, column, of, given, options));
    let note = match &source {
        Some(source) => format!(
            "{what}s from column {:?}, in {}",
            layer.columns[source.index],
            source.unit.unwrap_or(Unit::METRE).symbol
        ),
        None => {
            format!(
                "{what}s from the third coordinate, in {}",
                of_third.unwrap_or(Unit::METRE).symbol
            )
        }
    };
    let is_bare = |source: &&Column| {
        source.unit.is_none() && features().any(|feature| source.is_bare(feature))
    };
    let hint = source.as_ref().filter(is_bare).map(|source| {
        format!(
            "column {:?} names no unit, and was read as metres; --height-unit ft says otherwise, for third coordinates too",
            layer.columns[source.index]
        )
    });
    layer.notes.push(note);
    layer.hints.extend(hint);
    let mode =
        layer.columns.iter().position(|name| Header::new(name).words.concat() == "altitudemode");
    for feature in layer.features.iter_mut().filter(|feature| !feature.removed && wanted(feature)) {
        let (heights, datum) = match &source {
            Some(source) => (source.heights(feature, what), source.datum),
            None => (Ok(third_coordinates(feature, of_third)), feature.datum),
        };
        // A mode beside an altitude says what that counts from.
        let mode = mode
            .and_then(|column| feature.text(column))
            .filter(|_| of == Of::Routes || source.is_none());
        let datum = if mode.is_some_and(|mode| mode != "absolute") { Datum::Ground } else { datum };
        match heights.and_then(|heights| of.above_the_sea(heights, datum, options)) {
            Ok(heights) => feature.heights = heights,
            Err(error) => feature.refuse(error),
        }
    }
    Ok(source.is_none() && given.is_none())
}

/// Refuses third coordinates in a system that measures in anything but metres.
pub(super) fn check_unit(layer: &Layer, frame: &Frame, planar_unit: Option<f64>) -> Result<()> {
    let definition =
        if let Stated::Crs(text) = &layer.stated { text.to_lowercase() } else { String::new() };
    let is_compound = definition.starts_with("epsg:") && definition.contains('+')
        || definition.contains("compound:")
        || definition.contains(",crs:");
    let names_feet =
        ["foot", "feet", "ftus", "vunits"].iter().any(|word| definition.contains(word));
    if is_compound
        || names_feet
        || frame.metres_a_unit().or(planar_unit).is_some_and(|metres| metres != 1.0)
    {
        return Err(layer.blame(Error::input(
            "its coordinate system leaves it open whether the third coordinate is in metres; say \
             which with --height-unit m or --height-unit ft",
        )));
    }
    Ok(())
}

fn point_count(feature: &Feature) -> usize {
    feature.parts.iter().flat_map(Part::points).count()
}

fn third_coordinates(feature: &Feature, unit: Option<Unit>) -> Vec<f64> {
    let height = |index| {
        feature
            .heights
            .get(index)
            .map_or(f64::NAN, |z: &f64| z * unit.unwrap_or(Unit::METRE).metres)
    };
    (0..point_count(feature)).map(height).collect()
}

impl Of {
    fn role(self) -> Role {
        if self == Self::Routes { ALTITUDE } else { ELEVATION }
    }

    /// A route's third coordinates say more than a column can. A site's say less.
    fn column(
        self,
        layer: &Layer,
        has_third: bool,
        options: &ReadOptions,
    ) -> Result<Option<usize>> {
        if layer.is_aloft {
            return Err(Error::input(
                "a rally point's altitude is where to wait, and not where its ground is; give one elevation for all with --elevation",
            ));
        }
        let flight = &options.flight;
        let chosen =
            if self == Self::Routes { &flight.altitude_column } else { &flight.elevation_column };
        if let Some(name) = chosen {
            match position(&layer.columns, name) {
                None if self == Self::Routes => {
                    return Err(no_such_column(std::slice::from_ref(layer), name));
                }
                None => {}
                column => return Ok(column),
            }
        }
        let is_usable = |column: usize| {
            let is_mode = Header::new(&layer.columns[column]).words.contains(&"mode".to_owned());
            !is_mode && layer.features.iter().any(|feature| feature.text(column).is_some())
        };
        if has_third && self == Self::Routes {
            Ok(None)
        } else {
            self.role().find(&layer.columns, is_usable)
        }
    }

    fn above_the_sea(
        self,
        mut heights: Vec<f64>,
        datum: Datum,
        options: &ReadOptions,
    ) -> Result<Vec<f64>> {
        match options.flight.launch_metres() {
            Some(launch) if datum == Datum::Launch => {
                heights.iter_mut().for_each(|height| *height += launch)
            }
            _ => self.refusal(datum).map_or(Ok(()), Err)?,
        }
        if let Some(low) = heights.iter().find(|&&height| height < LOWEST && !options.planar) {
            let what = self.role().what;
            return Err(Error::input(format!(
                "its {what} is {low:.0} m, lower than any land; that number probably stands for no data"
            )));
        }
        match heights.iter().position(|height| !height.is_finite()) {
            None => Ok(heights),
            Some(_) if heights.len() == 1 => {
                Err(Error::input(format!("it has no {}", self.role().what)))
            }
            Some(index) => {
                Err(Error::input(format!("its point {} has no {}", index + 1, self.role().what)))
            }
        }
    }

    fn refusal(self, datum: Datum) -> Option<Error> {
        let what = self.role().what;
        let (cause, more) = match datum {
            Datum::Sea => return None,
            Datum::Launch => (
                "above the launch point, whose own height is not known",
                "that with --launch-elevation, or ",
            ),
            Datum::Ground => (
                "above the ground, and no terrain is known to convert them by",
                "heights above the sea, or ",
            ),
            Datum::Ellipsoid => (
                "above the ellipsoid, which is up to 100 m from the sea",
                "heights above the sea, or ",
            ),
            Datum::Ignored => {
                ("not in use, since the file lays its geometry on the ground", "absolute ones, or ")
            }
        };
        Some(Error::input(format!("the {what}s are {cause}; give {more}one for all with --{what}")))
    }

    fn missing(self, columns: &[String]) -> Error {
        let what = self.role().what;
        Error::input(format!(
            "a glide needs {what}s, but there is no third coordinate other than zero, and no column \
             of them among {}; name one with --{what}-column, or give one for all with --{what}",
            list(columns)
        ))
    }
}

struct Column {
    index: usize,
    mark: Mark,
    unit: Option<Unit>,
    datum: Datum,
}

impl Column {
    fn new(
        layer: &Layer,
        index: usize,
        of: Of,
        given: Option<Unit>,
        options: &ReadOptions,
    ) -> Self {
        let name = layer.name_with_unit(index);
        let header = Header::new(&name);
        let remark = header.remark_words();
        let has =
            |words: &str| header.words.iter().chain(&remark).any(|word| is_among(words, word));
        // The elevation of a site's ground is its own.
        let datum = match [ABOVE_GROUND, ABOVE_LAUNCH, ABOVE_ELLIPSOID].map(has) {
            [true, ..] if of == Of::Routes || has("agl") => Datum::Ground,
            [_, true, _] => Datum::Launch,
            [.., true] => Datum::Ellipsoid,
            _ => Datum::Sea,
        };
        let in_remark = || remark.iter().find_map(|word| Unit::named(word));
        // GPX and OpenStreetMap both define `ele` as metres.
        let unit =
            header.unit().or_else(in_remark).or((name == "ele").then_some(Unit::METRE)).or(given);
        Self { index, mark: layer.mark_of(index, options.decimal_mark), unit, datum }
    }

    fn is_bare(&self, feature: &Feature) -> bool {
        feature.text(self.index).is_some_and(|text| !text.ends_with(char::is_alphabetic))
    }

    fn heights(&self, feature: &Feature, what: &str) -> Result<Vec<f64>> {
        let parse = |(text, mark): (std::borrow::Cow<str>, Mark)| {
            Height::parse(what, &text, mark, self.unit)
        };
        let height = feature.numeral(self.index, self.mark).map(parse).transpose()?;
        Ok(vec![height.map_or(f64::NAN, Height::in_metres); point_count(feature)])
    }
}
