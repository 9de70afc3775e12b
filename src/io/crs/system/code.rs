//! Systems by their EPSG and Esri codes.

use proj_core::CrsDef;

use super::{Axes, Datum, Map, System, not_horizontal, proj_string, rows};
use crate::error::{Error, Result};

/// The systems that `proj_core`'s registry lacks or misstates.
const SYSTEMS: &str = include_str!("../registry/systems.tsv");

/// Esri numbers its own systems past this, and programs often put `EPSG:` before those too.
const LAST_OF_EPSG: u32 = 32_767;

/// Whether a system can be read from this code alone.
pub(in crate::io) fn is_known(code: &str) -> bool {
    parse(code).is_ok()
}

/// What WKT 1 has within `DATUM[…]`, and the prime meridian, for the EPSG code of a datum or of a system.
pub(in crate::io) fn datum_in_wkt(code: u32) -> Option<(String, f64)> {
    let code = format!("EPSG:{code}");
    let datum = Datum::known(&code).or_else(|| Some(parse(&code).ok()?.datum))?;
    let (authority, number) = datum.code?.split_once(':')?;
    let (major, flattening) = (datum.ellipsoid.semi_major_axis(), datum.ellipsoid.flattening());
    let inverse = if flattening == 0.0 { 0.0 } else { 1.0 / flattening };
    let inside =
        format!(r#""",SPHEROID["",{major},{inverse}],AUTHORITY["{authority}","{number}"]"#);
    Some((inside, datum.meridian))
}

pub(super) fn parse(text: &str) -> Result<System> {
    let unknown = || Error::input("it is not a known code, WKT, PROJJSON or a PROJ string");
    let (authority, number) = split(&text.to_uppercase()).ok_or_else(unknown)?;
    let other = if authority == "ESRI" { "EPSG" } else { "ESRI" };
    let other = (authority == "ESRI" || number > LAST_OF_EPSG).then_some(other);
    let found = [authority].into_iter().chain(other).find_map(|by| look_up(by, number));
    found.unwrap_or_else(|| Err(Error::input("the code is unknown, or its projection is rare")))
}

/// The authority and number in a code, a URN or a URL. Of a compound code, those of the first part.
fn split(text: &str) -> Option<(&'static str, u32)> {
    let compound = text.strip_prefix("URN:OGC:DEF:CRS,").and_then(|parts| parts.split(',').next());
    let text = compound.or_else(|| text.split('+').next())?.trim();
    let (before, last) = text.rsplit_once([':', '/', '#']).unwrap_or(("", text));
    let names = |name: &str| before.split([':', '/', '.']).any(|word| word.trim() == name);
    let by_ogc = last.strip_prefix("CRS").or((before == "CRS" || before == "OGC").then_some(last));
    match by_ogc {
        Some("84" | "84H") => Some(("EPSG", 4326)),
        Some("83") => Some(("EPSG", 4269)),
        Some("27") => Some(("EPSG", 4267)),
        _ if names("ESRI") => Some(("ESRI", last.trim().parse().ok()?)),
        _ if names("EPSG") || before.is_empty() || before == "OSGEO" => {
            Some(("EPSG", last.trim().parse().ok()?))
        }
        _ => None,
    }
}

fn look_up(authority: &str, number: u32) -> Option<Result<System>> {
    let code = format!("{authority}:{number}");
    let system = match rows(SYSTEMS, &code).next().as_deref() {
        Some([equal]) => return Some(parse(equal)),
        Some(&[name, datum, projection]) => proj_string::on(Datum::known(datum)?, projection)
            .map(|system| System { name: name.into(), ..system }),
        _ if authority == "EPSG" => from_proj_core(&proj_core::lookup_epsg(number)?)?,
        _ => return None,
    };
    Some(system.map(|system| System { code: Some(code), ..system }))
}

fn from_proj_core(crs: &CrsDef) -> Option<Result<System>> {
    let Some(part) = crs.horizontal_crs().filter(|part| !part.is_geocentric()) else {
        return Some(Err(not_horizontal()));
    };
    // The horizontal part of a compound system may be one that is misstated.
    if crs.is_compound() && rows(SYSTEMS, &format!("EPSG:{}", part.epsg())).next().is_some() {
        return look_up("EPSG", part.epsg());
    }
    let base = part.base_geographic_crs_epsg().and_then(proj_core::lookup_datum_code_for_crs);
    let datum = Datum::known(&format!("EPSG:{}", base.unwrap_or(part.datum().epsg())))?;
    let projected = part.as_projected();
    Some(Ok(System {
        name: crs.name().into(),
        code: None,
        map: projected.map(|crs| Map {
            method: crs.method(),
            figure: datum.ellipsoid,
            conformal: None,
        }),
        unit: projected.map_or(1.0, |crs| crs.linear_unit_to_meter()),
        axes: Axes::EastNorth,
        datum,
    }))
}
