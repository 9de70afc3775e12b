//! PROJ strings.

mod names;
mod projection;
mod words;

use proj_core::Ellipsoid;

pub(super) use names::MERIDIANS;
use words::{Words, named};

use super::datum::{self, Datum, Link};
use super::{Axes, System, code, geodetic, is_among, not_horizontal};
use crate::error::{Error, Result};

pub(super) fn parse(text: &str) -> Result<System> {
    let mut words = Words::new(text);
    // R's spatial packages follow the code with all that it stands for.
    let coded = match words.take("init").map(code::parse).transpose()? {
        Some(system) if !words.has("proj") => return amended(system, words),
        coded => coded,
    };
    let named_datum = words.parsed("datum", |name| Datum::known(named(names::DATUMS, name)?))?;
    let mut datum = match (named_datum, take_ellipsoid(&mut words)?) {
        (Some(datum), Some(ellipsoid)) if !datum.is_on(ellipsoid) => {
            return Err(Error::input("its +datum is on another ellipsoid than the one it gives"));
        }
        (Some(datum), _) => datum,
        (None, ellipsoid) => Datum {
            code: None,
            ellipsoid: ellipsoid.unwrap_or(proj_core::ellipsoid::WGS84),
            meridian: 0.0,
            link: Link::Unstated,
        },
    };
    let meridian = words.parsed("pm", |pm| named(MERIDIANS, pm).or_else(|| words::angle(pm)))?;
    datum.meridian = meridian.unwrap_or(0.0);
    let code = coded.and_then(|coded| coded.code);
    geodetic::adopt(&mut datum, code.as_deref());
    Ok(System { code, ..system(datum, words)? })
}

/// A string of the registry, which leaves the datum out, and may put the projection on a sphere.
pub(super) fn on(datum: Datum, text: &str) -> Result<System> {
    system(datum, Words::new(text))
}

fn system(mut datum: Datum, mut words: Words) -> Result<System> {
    take_link(&mut words, &mut datum)?;
    let figure = take_ellipsoid(&mut words)?.unwrap_or(datum.ellipsoid);
    let name = words.take("proj").ok_or_else(|| Error::input("it lacks +proj"))?.to_lowercase();
    let (map, axes, unit) = if is_among(&name, "longlat latlong lonlat latlon") {
        words.parsed("axis", |axes| is_among(axes, "enu neu").then_some(()))?;
        (None, Axes::EastNorth, words.parsed("units", |unit| named(names::ANGLES, unit))?)
    } else if is_among(&name, "geocent cart") {
        return Err(not_horizontal());
    } else {
        let (map, axes) = projection::take(&name, &mut words, figure)?;
        (Some(map), axes, take_length_unit(&mut words)?)
    };
    words.finish()?;
    Ok(System { name: String::new(), code: None, datum, map, unit: unit.unwrap_or(1.0), axes })
}

/// What follows `+init` may give another unit or shift.
fn amended(mut system: System, mut words: Words) -> Result<System> {
    take_link(&mut words, &mut system.datum)?;
    if system.map.is_some()
        && let Some(unit) = take_length_unit(&mut words)?
        && (unit - system.unit).abs() > 1e-12
    {
        system = System { name: String::new(), code: None, unit, ..system };
    }
    words.finish()?;
    Ok(system)
}

fn take_length_unit(words: &mut Words) -> Result<Option<f64>> {
    let by_name = words.parsed("units", |unit| named(names::LENGTHS, unit))?;
    let by_size = words.parsed("to_meter", |size| {
        let (above, below) = size.split_once('/').unwrap_or((size, "1"));
        Some(words::number(above)? / words::number(below)?).filter(|m| m.is_normal() && *m > 0.0)
    })?;
    match by_name.zip(by_size) {
        Some((a, b)) if (a / b - 1.0).abs() > 1e-9 => {
            Err(Error::input("+units and +to_meter contradict each other"))
        }
        _ => Ok(by_name.or(by_size)),
    }
}

/// Parameters serve in place of a grid, except that the null grid overrules them as it does in PROJ.
fn take_link(words: &mut Words, datum: &mut Datum) -> Result<()> {
    let numbers = |list: &str| list.split(',').map(words::number).collect::<Option<Vec<f64>>>();
    match (words.take("nadgrids").map(Link::by_grids), words.parsed("towgs84", numbers)?) {
        (Some(Link::Same), _) => datum.link = Link::Same,
        (_, Some(values)) => datum.link = Link::by_parameters(&values)?,
        (Some(grids), None) => datum.link = grids,
        (None, None) => {}
    }
    Ok(())
}

/// A named ellipsoid, whose size and shape other keys may overrule.
fn take_ellipsoid(words: &mut Words) -> Result<Option<Ellipsoid>> {
    let named = words.parsed("ellps", |name| named(names::ELLIPSOIDS, name))?;
    if let Some(radius) = words.number("r")? {
        return datum::ellipsoid(radius, 0.0).map(Some);
    }
    let Some(major) = words.number("a")?.or(named.map(|named| named[0])) else { return Ok(None) };
    let shape = ["rf", "f", "es", "e", "b"].into_iter().find(|key| words.has(key));
    let flattening = match (shape, words.number(shape.unwrap_or("rf"))?) {
        (Some("rf"), Some(inverse)) => datum::flattening(inverse),
        (Some("es"), Some(square)) => 1.0 - (1.0 - square).sqrt(),
        (Some("e"), Some(e)) => 1.0 - (1.0 - e * e).sqrt(),
        (Some("b"), Some(minor)) => 1.0 - minor / major,
        (_, Some(flattening)) => flattening,
        (_, None) => named.map_or(0.0, |named| datum::flattening(named[1])),
    };
    datum::ellipsoid(major, flattening).map(Some)
}
