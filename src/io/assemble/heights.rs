//! Altitudes and elevations, in metres above the sea, or with terrain above their bases.
//!
//! They come from a column or from third coordinates. Either way they end up as the features' third
//! coordinates. A height whose unit or datum is open would move every reach, so it is refused.

use super::choose::{Of, no_such_column};
use super::datum;
use super::fixes::ORIGIN;
use super::height_column::Column;
use crate::error::{Error, Result};
use crate::io::crs::Frame;
use crate::io::layer::{Base, Feature, Layer, Part, Stated, VerticalDatum};
use crate::io::options::ReadOptions;
use crate::io::quantity::units::Unit;
use crate::io::table::header::{Header, Role, position};
use crate::io::text::list;
use crate::spelling::{Mention, option};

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

/// The columns that serve where there is none of those.
const ABOVE_GROUND: Role = Role { what: "altitude", names: &[], word: Some("agl") };

/// In metres. No land lies this low, and elevation models mark "no data" with numbers below it.
const LOWEST: f64 = -450.0;

/// Gives each feature that is `wanted` a height for every point, or else a fault. Returns whether
/// they are third coordinates whose unit the coordinate system may contradict.
pub(super) fn settle(
    layer: &mut Layer,
    of: Of,
    wanted: fn(&Feature) -> bool,
    options: &ReadOptions,
) -> Result<bool> {
    let what = of.role().what;
    let given = options.unit_of_heights()?;
    let of_third = given.filter(|_| !layer.in_metres);
    let features = || layer.features.iter().filter(|feature| !feature.removed && wanted(feature));
    // Many programs write a third coordinate of zero for none.
    let has_third =
        features().any(|feature| feature.heights.iter().any(|height| height.abs() > 0.0));
    if layer.is_aloft && of.may_lack(options) {
        return Ok(drop_heights(layer));
    }
    let column = of.column(layer, has_third, options).map_err(|error| layer.blame(error))?;
    if column.is_none() && !has_third && features().next().is_some() {
        if of.may_lack(options) {
            return Ok(drop_heights(layer));
        }
        let cause = features().find_map(|feature| datum::refusal(feature.datum, of, what, options));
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
    let hint = source.as_ref().map(|source| source.hint(layer, features())).transpose();
    let hint = hint.map_err(|error| layer.blame(error))?.flatten();
    let has_own_unit = match column {
        Some(column) => Header::new(&layer.name_with_unit(column)).unit().is_some(),
        None => layer.in_metres,
    };
    if !has_own_unit {
        layer.used_options.push(option!(height_unit));
    }
    layer.notes.push(note);
    layer.hints.extend(hint);
    let mode =
        layer.columns.iter().position(|name| Header::new(name).words.concat() == "altitudemode");
    let mut counts_from_launch = false;
    for feature in layer.features.iter_mut().filter(|feature| !feature.removed && wanted(feature)) {
        let (heights, datum) = match &source {
            Some(source) => (source.heights(feature, what), source.datum(feature)),
            None => (Ok(third_coordinates(feature, of_third)), feature.datum),
        };
        // A mode beside an altitude says what that counts from.
        let mode = mode
            .and_then(|column| feature.text(column))
            .filter(|_| of == Of::Routes || source.is_none());
        let datum = match mode.map_or(Ok(datum), |mode| datum::of_mode(&mode, datum)) {
            Ok(datum) => datum,
            Err(error) => {
                feature.refuse(error);
                continue;
            }
        };
        counts_from_launch |= datum == VerticalDatum::Launch;
        if source.is_some() || feature.bases.is_empty() {
            // One height for a whole line is its height all along.
            let base =
                if source.is_some() && feature.has_line() { Base::Followed } else { Base::Ground };
            let count = if datum == VerticalDatum::Ground { point_count(feature) } else { 0 };
            feature.bases = vec![base; count];
        }
        match heights.and_then(|heights| of.checked(feature, heights, datum, options)) {
            Ok(heights) => feature.heights = heights,
            Err(error) => feature.refuse(error),
        }
    }
    layer.notes.extend(datum::note(&layer.features).filter(|_| of == Of::Routes));
    if counts_from_launch {
        layer.used_options.push(option!(launch_elevation));
    }
    Ok(source.is_none() && given.is_none())
}

/// Leaves the sites' elevations to the terrain. No third coordinate is then in use.
fn drop_heights(layer: &mut Layer) -> bool {
    layer.features.iter_mut().for_each(|feature| feature.heights.clear());
    false
}

/// Refuses the routes that still have a point without an altitude once their lost fixes are gone.
pub(super) fn check_origins(layer: &mut Layer) {
    for feature in layer.features.iter_mut().filter(|feature| feature.has_line()) {
        if feature.heights.iter().any(|height| !height.is_finite()) {
            feature.refuse(Error::input("its point at 0,0 has no altitude"));
        }
    }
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
        return Err(layer.blame(Error::input(format!(
            "its coordinate system leaves it open whether the third coordinate is in metres; say \
             which with {} or {}",
            option!(height_unit = "m"),
            option!(height_unit = "ft")
        ))));
    }
    Ok(())
}

pub(super) fn point_count(feature: &Feature) -> usize {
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

    /// Whether the terrain makes up for a height that is missing.
    fn may_lack(self, options: &ReadOptions) -> bool {
        self == Self::Sites && options.has_terrain()
    }

    /// The option that gives them all one height.
    pub(super) fn for_all(self) -> Mention {
        if self == Self::Routes { option!(altitude) } else { option!(elevation) }
    }

    /// The option that names their column.
    fn column_option(self) -> Mention {
        if self == Self::Routes { option!(altitude_column) } else { option!(elevation_column) }
    }

    /// A route's third coordinates say more than a column can. A site's say less.
    fn column(
        self,
        layer: &Layer,
        has_third: bool,
        options: &ReadOptions,
    ) -> Result<Option<usize>> {
        if layer.is_aloft {
            return Err(Error::input(format!(
                "a rally point's altitude is where to wait, and not where its ground is; give one elevation for all with {}",
                option!(elevation)
            )));
        }
        let chosen =
            if self == Self::Routes { &options.altitude_column } else { &options.elevation_column };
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
            return Ok(None);
        }
        match self.role().find(&layer.columns, is_usable, self.column_option())? {
            None if self == Self::Routes => {
                ABOVE_GROUND.find(&layer.columns, is_usable, self.column_option())
            }
            column => Ok(column),
        }
    }

    fn checked(
        self,
        feature: &Feature,
        mut heights: Vec<f64>,
        datum: VerticalDatum,
        options: &ReadOptions,
    ) -> Result<Vec<f64>> {
        datum::refusal(datum, self, self.role().what, options).map_or(Ok(()), Err)?;
        match (datum, options.launch_metres()) {
            (VerticalDatum::Launch, Some(launch)) => {
                heights.iter_mut().for_each(|height| *height += launch)
            }
            (VerticalDatum::Ignored, _) => heights.fill(f64::NAN),
            _ => {}
        }
        let is_low = |height: f64| height < LOWEST && !options.planar;
        // A lost fix has no altitude either. One that stays is left to `check_origins`.
        let mut is_excused = vec![self.may_lack(options); heights.len()];
        for (index, &point) in feature.parts.iter().flat_map(Part::points).enumerate() {
            if self == Self::Routes
                && point == ORIGIN
                && !options.planar
                && !options.covers_points()
            {
                is_excused[index] = true;
                heights[index] = if is_low(heights[index]) { f64::NAN } else { heights[index] };
            }
        }
        if let Some(low) = heights.iter().find(|&&height| is_low(height)) {
            let what = self.role().what;
            return Err(Error::input(format!(
                "its {what} is {low:.0} m, lower than any land; that number probably stands for no data"
            )));
        }
        match (0..heights.len()).find(|&index| !heights[index].is_finite() && !is_excused[index]) {
            None => Ok(heights),
            Some(_) if heights.len() == 1 => {
                Err(Error::input(format!("it has no {}", self.role().what)))
            }
            Some(index) => {
                Err(Error::input(format!("its point {} has no {}", index + 1, self.role().what)))
            }
        }
    }

    fn missing(self, columns: &[String]) -> Error {
        let what = self.role().what;
        let ground = format!(", take the ground's with {}", option!(terrain));
        let ground = if self == Self::Sites { &ground } else { "" };
        Error::input(format!(
            "a glide needs {what}s, but there is no third coordinate other than zero, and no column \
             of them among {}; name one with {}{ground}, or give one for all with {}",
            list(columns),
            self.column_option(),
            self.for_all()
        ))
    }
}
