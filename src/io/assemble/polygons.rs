//! Polygons as what must be covered.

use std::collections::HashSet;

use super::areas::{SURELY_ACROSS, either_way_round};
use super::builder::Builder;
use super::choose::{has_routes, has_sites};
use crate::error::{Error, Result};
use crate::io::crs::Frames;
use crate::io::layer::{Feature, Layer, Part, Place, Point};
use crate::io::options::Edges;
use crate::io::text::list;
use crate::spelling::option;

/// A polygon's closed rings in the instance's coordinates.
pub(super) type Rings = Vec<Vec<Place>>;

pub(super) fn has_any(layer: &Layer) -> bool {
    layer.features.iter().any(Feature::has_polygon)
}

/// Turns each point into a line of that one point, and closes each ring.
pub(super) fn take(layer: &mut Layer) {
    for feature in &mut layer.features {
        feature.heights.clear();
        for part in &mut feature.parts {
            match part {
                Part::Point(point) => *part = Part::Line(vec![*point]),
                Part::Line(_) => {}
                Part::Polygon(rings) => {
                    rings.retain(|ring| !ring.is_empty());
                    let open = rings.iter_mut().filter(|ring| ring.first() != ring.last());
                    open.for_each(|ring| ring.push(ring[0]));
                }
            }
        }
    }
}

/// A hint on the file's other layers, unless they may be the sites.
pub(super) fn hint_on_others(layers: &[Layer], taken: usize, apart: bool) -> Option<String> {
    let is_left = |layer: &Layer| has_routes(layer) || (apart && has_sites(layer));
    let others = layers.iter().enumerate().filter(|&(at, layer)| at != taken && is_left(layer));
    let names: Vec<&String> = others.filter_map(|(_, layer)| layer.name.as_ref()).collect();
    (!names.is_empty()).then(|| {
        format!("one layer is covered, and so the lines and points of {} are not", list(names))
    })
}

/// A feature's polygons, once they are [taken](take). One that is not valid is an error.
pub(super) fn of(feature: &Feature, frames: &Frames) -> Result<Vec<Rings>> {
    let count = feature.polygons().count();
    let polygon = |(number, rings)| match checked(rings, frames) {
        Err(error) if count > 1 => Err(error.at(format_args!("part {number}"))),
        result => result,
    };
    (1..).zip(feature.polygons()).map(polygon).collect()
}

fn checked(rings: &[Vec<Point>], frames: &Frames) -> Result<Rings> {
    let ring =
        |ring: &Vec<Point>| frames.line(&Vec::from_iter(ring.iter().map(|&[x, y]| [x, y, 0.0])));
    let converted: Rings = rings.iter().map(ring).collect::<Result<_>>()?;
    check_sides(rings, frames)?;
    let mut alone = Builder::new(frames.earth);
    alone.add_area(converted.clone());
    let network = alone.lines()?;
    network.check_area(&Vec::from_iter(0..network.edges().len()))?;
    Ok(converted)
}

/// Refuses the sides that would leave open what is inside. Places are in the file's coordinates.
fn check_sides(rings: &[Vec<Point>], frames: &Frames) -> Result<()> {
    let is_short_way = frames.routes.is_degrees() && frames.edges != Some(Edges::Straight);
    let mut seen = HashSet::new();
    for ring in rings {
        let sides = || ring.windows(2).map(|ends| [ends[0], ends[1]]).filter(|[a, b]| a != b);
        if sides().count() < 3 {
            let [x, y] = ring[0];
            return Err(Error::input(format!(
                "the ring at ({x}, {y}) needs three or more corners"
            )));
        }
        for [a, b] in sides() {
            let [x, y] = a;
            let across = (a[0] - b[0]).abs();
            // From 180 to -180 is no way at all, or the whole way round.
            let is_open = (across > 180.0 && across < SURELY_ACROSS) || across == 360.0;
            if is_short_way && is_open {
                let advice =
                    format!("{} follows it as a GIS draws it", option!(edges = "straight"));
                return Err(either_way_round(across)
                    .at(format_args!("from {x}, {y}"))
                    .advise(advice));
            }
            // A ring that is there twice would be its own hole.
            if !seen.insert([a, b].map(|end| end.map(|x| (x + 0.0).to_bits()))) {
                return Err(Error::input(format!(
                    "the polygon has the side from ({x}, {y}) twice; repair it, as a GIS's Fix \
                     Geometries or Make Valid does"
                )));
            }
        }
    }
    Ok(())
}
