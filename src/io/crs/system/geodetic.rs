//! A tree's geographic system: its datum, prime meridian, unit and axes.

use super::datum::{self, Datum, Link};
use super::node::{Node, Quantity};
use super::proj_string::MERIDIANS;
use super::{Axes, System, code, is_among, not_horizontal, plain, unsupported};
use crate::error::Result;

/// A system of longitude and latitude, alone or as the base of a projected one.
pub(super) fn system(mut node: Node) -> Result<System> {
    let (directions, unit) = take_axes(&mut node, Quantity::Angle)?;
    if let Some([first, second]) = &directions
        && Axes::pointing(first, second)? != Axes::EastNorth
    {
        return Err(unsupported("angles that count west and south"));
    }
    let mut meridian = node.take("PRIMEM");
    let own_unit = meridian.as_mut().map(|meridian| meridian.take_unit(Quantity::Angle));
    let own_unit = own_unit.transpose()?.flatten();
    let unit = unit.or(own_unit).unwrap_or(1.0);
    let meridian = meridian.map_or(Ok(0.0), |meridian| longitude(&meridian, own_unit, unit))?;
    let mut datum = datum(node.require("DATUM")?, meridian)?;
    if let Some(link) = take_link(&mut node)? {
        datum.link = link;
    }
    let code = node.code();
    adopt(&mut datum, code.as_deref());
    node.finish(1)?;
    Ok(System { name: node.name().into(), code, datum, map: None, unit, axes: Axes::EastNorth })
}

/// Identifies a datum of an unknown name by the code of its system, if the ellipsoid bears that out.
pub(super) fn adopt(datum: &mut Datum, system: Option<&str>) {
    if datum.code.is_none() {
        let known = system.and_then(|system| code::parse(system).ok()).map(|known| known.datum);
        datum.code =
            known.filter(|known| known.is_on(datum.ellipsoid)).and_then(|known| known.code);
    }
}

/// The directions of the two horizontal axes, and their unit, where the system states them.
pub(super) fn take_axes(
    node: &mut Node,
    quantity: Quantity,
) -> Result<(Option<[String; 2]>, Option<f64>)> {
    if let Some(kind) = node.take("CS") {
        let expected = if quantity == Quantity::Angle { "ellipsoidal" } else { "cartesian" };
        if plain(kind.name()) != expected {
            return Err(not_horizontal());
        }
        kind.finish(2)?;
    }
    let common = node.take_unit(quantity)?;
    let mut axes = Vec::new();
    for (index, mut axis) in node.take_all("AXIS").into_iter().enumerate() {
        let direction = plain(axis.values.get(1).map_or("", String::as_str));
        if index >= 2 && is_among(&direction, "up down") {
            continue;
        }
        if let Some(order) = axis.take("ORDER")
            && order.number(0)? != (index + 1) as f64
        {
            return Err(axis.fault("is out of order"));
        }
        // Around a pole both axes point the same way, each along a meridian that follows from the
        // projection's own.
        axis.take("MERIDIAN");
        axes.push((direction, axis.take_unit(quantity)?.or(common)));
        axis.finish(2)?;
    }
    match <[_; 2]>::try_from(axes) {
        Ok([first, second]) if first.1 == second.1 => Ok((Some([first.0, second.0]), first.1)),
        Ok(_) => Err(unsupported("axes in different units")),
        Err(axes) if axes.is_empty() => Ok((None, common)),
        Err(_) => Err(node.fault("does not have two horizontal axes")),
    }
}

/// The prime meridian in degrees. Without a unit of its own the standard has it in the system's,
/// and GDAL and Esri in degrees, so there it must be a known one either way.
fn longitude(meridian: &Node, own_unit: Option<f64>, unit: f64) -> Result<f64> {
    let value = meridian.number(1)?;
    meridian.finish(2)?;
    if own_unit.is_some() || unit == 1.0 {
        return Ok(value * own_unit.unwrap_or(1.0));
    }
    let is_known = |degrees: &f64| MERIDIANS.iter().any(|known| (known.1 - degrees).abs() < 1e-4);
    let degrees = [value, value * unit].into_iter().find(is_known);
    degrees.ok_or_else(|| meridian.fault("could be in degrees or in the system's unit"))
}

fn datum(mut node: Node, meridian: f64) -> Result<Datum> {
    let mut figure = node.require("ELLIPSOID")?;
    let major = figure.number(1)? * figure.take_unit(Quantity::Length)?.unwrap_or(1.0);
    let ellipsoid = match figure.take("SEMIMINORAXIS") {
        Some(mut axis) => {
            let minor = axis.number(0)? * axis.take_unit(Quantity::Length)?.unwrap_or(1.0);
            axis.finish(1)?;
            figure.finish(2)?;
            datum::ellipsoid(major, 1.0 - minor / major)?
        }
        None => {
            figure.finish(3)?;
            datum::ellipsoid(major, datum::flattening(figure.number(2)?))?
        }
    };
    let link = take_link(&mut node)?.unwrap_or(Link::Unstated);
    node.finish(1)?;
    let code = datum::identify(node.code().as_deref(), node.name(), ellipsoid);
    Ok(Datum { code, ellipsoid, meridian, link })
}

/// WKT 1's shift to WGS 84. Where GDAL gives both a grid and parameters, the parameters serve.
fn take_link(node: &mut Node) -> Result<Option<Link>> {
    let mut link = None;
    for extension in node.take_all("EXTENSION") {
        match (extension.name(), extension.values.get(1)) {
            ("PROJ4_GRIDS", Some(grids)) => link = Some(Link::by_grids(grids)),
            // It only says which of a meridian's two longitudes to use.
            ("CENTER_LONG", _) => {}
            _ => node.children.push(extension),
        }
    }
    if let Some(shift) = node.take("TOWGS84") {
        shift.finish(7)?;
        let values: Result<Vec<f64>> = (0..shift.values.len()).map(|at| shift.number(at)).collect();
        link = Some(Link::by_parameters(&values?)?);
    }
    Ok(link)
}
