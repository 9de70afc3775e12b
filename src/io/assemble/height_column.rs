//! A column of altitudes or elevations: its unit, and what its heights count from.

use super::choose::Of;
use super::heights::point_count;
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer, VerticalDatum};
use crate::io::options::ReadOptions;
use crate::io::quantity::number::Mark;
use crate::io::quantity::units::{Height, Unit};
use crate::io::table::cut_short;
use crate::io::table::header::{Header, is_among};
use crate::io::table::kinds::Kind;
use crate::io::table::nested::GROUND_MARK;
use crate::spelling::option;

/// Words in the name of a column whose heights are not above the sea.
const GROUND: &str = "ground terrain";
const ABOVE: &str = "above over rel relative";
const ABOVE_LAUNCH: &str = "rel relative launch takeoff home ato";
const ABOVE_ELLIPSOID: &str = "hae ellipsoid ellipsoidal";

pub(super) struct Column {
    pub(super) index: usize,
    pub(super) unit: Option<Unit>,
    mark: Mark,
    datum: VerticalDatum,
    /// Whether it may be the height of the ground as well as one above it.
    may_be_ground: bool,
    /// The kind of table and its unit, if the column's name has none.
    custom: Option<(&'static str, Unit)>,
}

impl Column {
    pub(super) fn new(
        layer: &Layer,
        index: usize,
        of: Of,
        given: Option<Unit>,
        options: &ReadOptions,
    ) -> Self {
        let name = layer.name_with_unit(index);
        let header = Header::new(&name);
        let remark = header.remark_words();
        let kind = Kind::of_heights(&layer.columns, index);
        let has =
            |words: &str| header.words.iter().chain(&remark).any(|word| is_among(words, word));
        let is_above_ground = has("agl") || (has(GROUND) && has(ABOVE));
        // The elevation of a site's ground is its own.
        let may_be_ground = of == Of::Routes && has(GROUND) && !is_above_ground;
        let datum =
            match [is_above_ground || may_be_ground, has(ABOVE_LAUNCH), has(ABOVE_ELLIPSOID)] {
                [true, ..] => VerticalDatum::Ground,
                [_, true, _] => VerticalDatum::Launch,
                [.., true] => VerticalDatum::Ellipsoid,
                _ => kind.map_or(VerticalDatum::Sea, |kind| kind.datum),
            };
        let in_remark = || remark.iter().find_map(|word| Unit::named(word));
        // GPX and OpenStreetMap both define `ele` as metres, and so does Python's keyword.
        let is_metric = name == "ele" || option!(elevation).is_column(&name);
        let named = header.unit().or_else(in_remark).or(is_metric.then_some(Unit::METRE));
        let custom =
            kind.and_then(|kind| Some((kind.name, kind.unit?))).filter(|_| named.is_none());
        let unit = named.or(given).or(custom.map(|custom| custom.1));
        Self {
            index,
            unit,
            mark: layer.mark_of(index, options.decimal),
            datum,
            may_be_ground,
            custom,
        }
    }

    /// What was assumed about the unit of these features' heights.
    pub(super) fn hint<'a>(
        &self,
        layer: &Layer,
        mut features: impl Iterator<Item = &'a Feature>,
    ) -> Result<Option<String>> {
        let name = &layer.columns[self.index];
        if self.may_be_ground {
            return Err(Error::input(format!(
                "column {name:?} may hold the height of the ground, or heights above the ground; if \
                 those, put agl in its name and give {}, and else choose another with {}",
                option!(terrain),
                option!(altitude_column)
            )));
        }
        let is_bare = |feature: &Feature| {
            feature.text(self.index).is_some_and(|text| !text.ends_with(char::is_alphabetic))
        };
        if !features.any(is_bare) {
            return Ok(None);
        }
        Ok(match (self.unit, self.custom) {
            (Some(unit), Some((kind, custom))) if unit == custom => Some(format!(
                "column {name:?} names no unit, and was read in {}, as in {kind}; {} says otherwise",
                unit.symbol,
                option!(height_unit)
            )),
            (Some(unit), Some((kind, custom))) => Some(format!(
                "column {name:?} was read in {}, as {} says, but in {kind} it is in {}",
                unit.symbol,
                option!(height_unit),
                custom.symbol
            )),
            (Some(_), None) => cut_short::hint(name),
            (None, _) => {
                cut_short::check(
                    name,
                    format!(
                        "give {} or {}",
                        option!(height_unit = "m"),
                        option!(height_unit = "ft")
                    ),
                )?;
                Some(format!(
                    "column {name:?} names no unit, and was read as metres; {} says otherwise, for third coordinates too",
                    option!(height_unit = "ft")
                ))
            }
        })
    }

    pub(super) fn datum(&self, feature: &Feature) -> VerticalDatum {
        match feature.text(self.index) {
            Some(text) if text.ends_with(GROUND_MARK) => VerticalDatum::Ground,
            _ => self.datum,
        }
    }

    pub(super) fn heights(&self, feature: &Feature, what: &str) -> Result<Vec<f64>> {
        let parse = |(text, mark): (std::borrow::Cow<str>, Mark)| {
            Height::parse(what, text.trim_end_matches(GROUND_MARK), mark, self.unit)
        };
        let height = feature.numeral(self.index, self.mark).map(parse).transpose()?;
        Ok(vec![height.map_or(f64::NAN, Height::in_metres); point_count(feature)])
    }
}
