//! The routes' edges as geodesics or as straight lines.
//!
//! A line is straight in longitude and latitude for a file in degrees or an instance on the Earth, in the
//! projection of a projected file, and in the coordinates of the sites' file for routes that name their ends.

use std::collections::HashMap;

use super::sites::places;
use crate::error::{Error, Result};
use crate::io::crs::{Bends, Frame, Frames, Tracer};
use crate::io::layer::{Layer, Point};
use crate::io::options::{Edges, ReadOptions};
use crate::io::remarks::Remarks;
use crate::model::Network;

/// The note on a network whose lines were followed.
pub(super) const STRAIGHT: &str =
    "edges are straight in the file's coordinates, followed to within 10 cm";

/// The network that `read` makes of a layer of routes, with its edges as the frames ask. If they
/// ask nothing, also the edges on which that could matter. `each` file of sites has its frames.
pub(super) fn network(
    routes: &Layer,
    sites: &[Layer],
    each: &[Frames],
    options: &ReadOptions,
    remarks: &mut Remarks,
    read: impl FnOnce(&mut Remarks) -> Result<Network>,
) -> Result<(Network, Option<Bends>)> {
    let frames = &each[0];
    let Some(earth) = frames.earth else { return Ok((read(remarks)?, None)) };
    let tracer = Tracer::new(frames.routes.clone(), earth);
    let lines = lines(routes, options);
    let edges = lines.flat_map(|line| line.windows(2)).map(|ends| [ends[0], ends[1]]);
    let blame = |error: Error| routes.blame(error);
    match frames.edges {
        None => return Ok((read(remarks)?, Some(Bends::find(routes.title(), tracer, edges)))),
        Some(Edges::Geodesic) => return Ok((read(remarks)?, None)),
        Some(Edges::Straight) => {}
    }
    let mut hints = Vec::from_iter(tracer.survey(edges).map_err(blame)?);
    let mut network = read(remarks)?;
    if routes.ends.is_some() {
        let sources = sites.first().map(|layer| sources(layer, &frames.sites)).unwrap_or_default();
        let source =
            |vertex: &[f64]| match each.iter().all(|frames| matches!(frames.sites, Frame::Degrees))
            {
                true => vertex.try_into().ok(),
                false => sources.get(&key(vertex)).copied(),
            };
        network = tracer.retrace(&network, source, &mut hints).map_err(blame)?;
    }
    let title = routes.title();
    remarks.notes.push(format!("{title}: {STRAIGHT}"));
    remarks.hints.extend(hints.iter().map(|hint| format!("{title}: {hint}")));
    Ok((network, None))
}

/// A layer's lines, and the rings of its polygons if those are to be covered.
pub(super) fn lines<'a>(
    layer: &'a Layer,
    options: &'a ReadOptions,
) -> impl Iterator<Item = &'a [Point]> {
    layer.features.iter().flat_map(|feature| {
        let rings = feature.polygons().filter(|_| options.covers_areas()).flatten();
        feature.lines().chain(rings.map(Vec::as_slice))
    })
}

/// Routes that only name their ends are straight in the coordinates of the first file of sites.
/// These are its sites' places there, by their places in degrees.
fn sources(layer: &Layer, frame: &Frame) -> HashMap<[u64; 2], Point> {
    let places = layer.features.iter().flat_map(|feature| places(feature, frame));
    places.filter_map(|place| Some((key(&frame.convert(place).ok()?), place))).collect()
}

fn key(point: &[f64]) -> [u64; 2] {
    [point[0], point[1]].map(f64::to_bits)
}
