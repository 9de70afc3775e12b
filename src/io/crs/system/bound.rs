//! A system that comes with its own shift to WGS 84, as WKT 2 and PROJJSON write it.

use super::datum::Link;
use super::node::{Node, Quantity};
use super::{System, is_among, plain, projected, unknown, unsupported};
use crate::error::Result;

/// In the order of [`Link::Parameters`].
const PARAMETERS: [&str; 7] = [
    "xaxistranslation",
    "yaxistranslation",
    "zaxistranslation",
    "xaxisrotation",
    "yaxisrotation",
    "zaxisrotation",
    "scaledifference",
];

/// WGS 84, and NAD83 and ETRS89, which are taken for it.
const TARGETS: &str = "EPSG:6326 EPSG:6269 EPSG:6258";

pub(super) fn system(mut node: Node) -> Result<System> {
    let [source, target] = ["SOURCECRS", "TARGETCRS"].map(|keyword| {
        let mut holder = node.require(keyword)?;
        let inner = holder.children.pop().ok_or_else(|| holder.fault("is empty"))?;
        holder.finish(0)?;
        projected::system(inner)
    });
    let mut source = source?;
    let target = target?;
    if !target.datum.code.is_some_and(|code| is_among(code, TARGETS)) {
        return Err(unknown("shift to", &target.name));
    }
    source.datum.link = link(node.require("TRANSFORMATION")?)?;
    node.finish(1)?;
    Ok(source)
}

fn link(mut node: Node) -> Result<Link> {
    let method = node.require("METHOD")?;
    let name = plain(method.name());
    let is = |kind: &str| name.starts_with(kind) && !name.contains("fullmatrix");
    if is("ntv") || is("nadcon") || is("horizontalshiftgtiff") {
        let file = node.take("PARAMETERFILE").or_else(|| node.take("PARAMETER"));
        let grids = file.as_ref().and_then(|file| file.values.get(1));
        return Ok(Link::by_grids(grids.ok_or_else(|| node.fault("names no grid"))?));
    }
    let (count, sign) = match () {
        () if is("geocentrictranslation") => (3, 1.0),
        () if is("positionvector") => (7, 1.0),
        () if is("coordinateframe") => (7, -1.0),
        () => return Err(unknown("datum shift", method.name())),
    };
    let mut values = vec![None; count];
    for mut parameter in node.take_all("PARAMETER") {
        let index = PARAMETERS[..count].iter().position(|name| *name == plain(parameter.name()));
        let Some(index) = index.filter(|&index| values[index].is_none()) else {
            return Err(unsupported(format_args!("{parameter} in {node}")));
        };
        let value = parameter.number(1)?;
        // Without units WKT has metres, arc seconds, and the whole scale rather than its excess.
        values[index] = Some(match index {
            0..3 => value * parameter.take_unit(Quantity::Length)?.unwrap_or(1.0),
            3..6 => {
                sign * value * parameter.take_unit(Quantity::Angle)?.map_or(1.0, |u| u * 3600.0)
            }
            _ => 1e6 * parameter.take_unit(Quantity::Scale)?.map_or(value - 1.0, |u| value * u),
        });
        parameter.finish(2)?;
    }
    node.finish(1)?;
    let values: Option<Vec<f64>> = values.into_iter().collect();
    Link::by_parameters(&values.ok_or_else(|| node.fault("lacks a parameter"))?)
}
