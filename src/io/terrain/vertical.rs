//! The unit of a file's heights, and what they count from.

use super::grid::Grid;
use crate::error::{Error, Result};
use crate::io::options::ReadOptions;
use crate::io::quantity::units::Unit;
use crate::io::text::clip;
use crate::spelling::option;

/// In metres. No land lies outside these, so any other height stands for no data or is the sea's floor.
const LAND: [f64; 2] = [-500.0, 9000.0];
/// Units whose sizes differ by a smaller share are one, as the two feet are.
const SAME_UNIT: f64 = 1e-4;

/// What a file says about its heights.
#[derive(Clone, Debug, Default)]
pub(super) struct Vertical {
    /// The unit in metres, as often as it is stated.
    pub(super) units: Vec<f64>,
    pub(super) datum: Option<String>,
    pub(super) is_ellipsoidal: bool,
    /// Whether it names a system that is not known to be of heights above the sea.
    pub(super) is_foreign: bool,
    /// Why its numbers may not be heights in any unit that it states.
    pub(super) doubt: Option<String>,
}

impl Vertical {
    /// From a code, WKT, or a `.prj` file of ArcInfo.
    pub(super) fn in_definition(definition: &str) -> Self {
        let text = definition.to_ascii_lowercase();
        let starts = ["vert_cs[", "vertcs[", "vertcrs["].map(|keyword| text.find(keyword));
        if let Some(start) = starts.into_iter().flatten().next() {
            let part = &text[start..];
            let unit = part.split_once("unit[").and_then(|(_, rest)| rest.split([',', ']']).nth(1));
            return Self {
                units: Vec::from_iter(unit.and_then(|metres| metres.trim().parse().ok())),
                datum: definition[start..].split('"').nth(1).map(Into::into),
                is_ellipsoidal: part.contains("ellipsoid") || part.contains("spheroid["),
                is_foreign: part.contains(",down"),
                doubt: None,
            };
        }
        if let Some(code) = text.strip_prefix("epsg:") {
            return code.rsplit('+').next().and_then(Self::of_code).unwrap_or_default();
        }
        let mut words = text.split(|letter: char| letter.is_whitespace() || letter == '=');
        let unit = words.find(|word| matches!(*word, "zunits" | "+vunits"));
        let unit = unit.and_then(|_| unit_named(words.find(|word| !word.is_empty())?));
        let is_ellipsoidal = text.contains("ellipsoidal height");
        Self { units: Vec::from_iter(unit), is_ellipsoidal, ..Self::default() }
    }

    /// From the EPSG code of a vertical system, or of one with heights above the ellipsoid.
    pub(super) fn of_code(code: &str) -> Option<Self> {
        let code: u32 = code.trim().parse().ok()?;
        // WGS 84 and ETRS89 in three dimensions, and the ellipsoids of GeoTIFF 1.0.
        if matches!(code, 4979 | 4937 | 5001..=5033) {
            return Some(Self { is_ellipsoidal: true, ..Self::default() });
        }
        #[cfg(feature = "gis")]
        if let Some(system) = proj_core::lookup_vertical_epsg(code) {
            return Some(Self {
                units: vec![system.linear_unit_to_meter()],
                datum: Some(system.name().into()),
                is_ellipsoidal: system.kind().is_ellipsoidal_height(),
                is_foreign: system.name().contains("depth"),
                doubt: None,
            });
        }
        None
    }
}

/// The metres in a unit, by any of the names that elevation files have for it.
pub(super) fn unit_named(name: &str) -> Option<f64> {
    match name.to_lowercase().replace([' ', '_', '-'], "").as_str() {
        "ussurveyfoot" | "ussurveyfeet" | "footus" | "ftus" | "usft" => Some(1200.0 / 3937.0),
        "dm" | "decimetre" | "decimeter" => Some(0.1),
        "cm" | "centimetre" | "centimeter" => Some(0.01),
        "mm" | "millimetre" | "millimeter" => Some(0.001),
        name => Unit::named(name).map(|unit| unit.metres),
    }
}

/// Makes a grid's heights metres, and says how they were understood. `across` is the unit of its
/// coordinates, unless those are angles.
pub(super) fn settle_on_earth(
    grid: &mut Grid,
    across: Option<f64>,
    options: &ReadOptions,
    hints: &mut Vec<String>,
) -> Result<String> {
    let mut vertical = grid.vertical.clone();
    if let Some(definition) = options.terrain_crs.as_deref().filter(|_| !grid.is_fixed) {
        let given = Vertical::in_definition(definition);
        if given.datum.is_some() || given.is_ellipsoidal {
            vertical = Vertical { doubt: vertical.doubt, ..given };
        }
    }
    if vertical.is_ellipsoidal || vertical.is_foreign {
        let fault = match vertical.datum.filter(|_| !vertical.is_ellipsoidal) {
            Some(name) => format!("in {:?}, and so may be depths or", clip(&name)),
            None => "measured".into(),
        };
        return Err(Error::input(format!(
            "its heights are {fault} above the ellipsoid, which is up to 100 m from the sea; convert them, \
             as in `gdalwarp -t_srs EPSG:4326+3855 FILE terrain.tif`, or if they are above the sea, \
             name their datum too, as in {}",
            option!(terrain_crs = "EPSG:32632+3855")
        )));
    }
    let stated = vertical.units.first().copied();
    let (metres, source) = match given_unit(grid, options)? {
        Some(given) => {
            if let Some(stated) = stated.filter(|&stated| differ(stated, given)) {
                let (stated, option) = (unit_name(stated), option!(terrain_unit));
                hints.push(format!("it has its heights in {stated}, and {option} overrules that"));
            }
            (given, format!(" as {} says", option!(terrain_unit)))
        }
        None => {
            check_unit(&vertical, across)?;
            let assumed = format!(" (assumed; {} says otherwise)", option!(terrain_unit));
            stated.map_or((1.0, assumed), |metres| (metres, String::new()))
        }
    };
    grid.coding.scale *= metres;
    grid.coding.offset *= metres;
    grid.coding.plausible = LAND[0]..=LAND[1];
    let datum = match vertical.datum {
        Some(datum) => format!("on the datum {:?}", clip(&datum)),
        None => "on no stated datum, and taken as above the sea".into(),
    };
    Ok(format!("heights in {}{source}, {datum}", unit_name(metres)))
}

/// The same in the plane, where heights are in the unit of the coordinates unless the options say.
pub(super) fn settle_in_plane(
    grid: &mut Grid,
    metres_a_unit: Option<f64>,
    options: &ReadOptions,
    hints: &mut Vec<String>,
) -> Result<String> {
    let option = option!(terrain_unit);
    let Some(given) = given_unit(grid, options)? else {
        hints.extend(grid.vertical.doubt.clone());
        let stated = grid.vertical.units.first().zip(metres_a_unit);
        if let Some((&stated, _)) = stated.filter(|&(&stated, unit)| differ(stated, unit)) {
            let stated = unit_name(stated);
            hints.push(format!(
                "it has its heights in {stated}, but they were taken in the unit of the \
                 coordinates; {option} converts them"
            ));
        }
        return Ok("heights as they are".into());
    };
    let unit = metres_a_unit.ok_or_else(|| {
        Error::input(format!("the coordinates have no unit of length, so {option} does not apply"))
    })?;
    grid.coding.scale *= given / unit;
    grid.coding.offset *= given / unit;
    Ok(format!("heights in {} as {option} says", unit_name(given)))
}

fn given_unit(grid: &Grid, options: &ReadOptions) -> Result<Option<f64>> {
    let unknown = |name| format!("{} is {name:?}; give m or ft", option!(terrain_unit));
    let unit = |name| unit_named(name).ok_or_else(|| Error::input(unknown(name)));
    Ok(options.terrain_unit.as_deref().map(unit).transpose()?.filter(|_| !grid.is_fixed))
}

/// Refuses heights whose unit is open.
fn check_unit(vertical: &Vertical, across: Option<f64>) -> Result<()> {
    let cause = match (&vertical.doubt, vertical.units.as_slice()) {
        (Some(doubt), _) => doubt.clone(),
        (None, []) if across.is_some_and(|metres| metres != 1.0) => {
            "its coordinates are not in metres, and it does not state the unit of its heights"
                .into()
        }
        (None, all) if all.iter().any(|&unit| !(unit > 0.0 && unit.is_finite())) => {
            "it states a unit of no size".into()
        }
        (None, all) => match all.iter().find(|&&other| differ(other, all[0])) {
            Some(&other) => {
                let [one, other] = [all[0], other].map(unit_name);
                format!("it says both that its heights are in {one} and that they are in {other}")
            }
            None => return Ok(()),
        },
    };
    let [metres, feet] = [option!(terrain_unit = "m"), option!(terrain_unit = "ft")];
    Err(Error::input(format!("{cause}; give the unit of its heights, as in {metres} or {feet}")))
}

fn differ(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() > SAME_UNIT
}

fn unit_name(metres: f64) -> String {
    let known = [Unit::METRE, Unit::FOOT].into_iter().find(|unit| !differ(unit.metres, metres));
    known.map_or_else(|| format!("units of {metres} m"), |unit| unit.symbol.into())
}
