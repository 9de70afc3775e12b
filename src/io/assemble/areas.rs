//! A site's polygons as its reach.

use crate::error::{Error, Result};
use crate::io::crs::Frame;
use crate::io::layer::{Feature, Part, Point};
use crate::model::{Reach, sides};

/// A side that is straight in another system is followed to this many degrees: under 10 cm.
const TOLERANCE: f64 = 8e-7;

/// A side is halved at most this often. Only one that passes a pole needs more.
const HALVINGS: u32 = 20;

/// Longer sides, in degrees, are halved unseen: their middle says too little about them.
const LONG: f64 = 0.5;

/// A side over at least this many degrees of longitude can only mean the short way round.
pub(super) const SURELY_ACROSS: f64 = 340.0;

/// The reach of a feature that has polygons.
pub(super) fn reach(feature: &Feature, frame: &Frame) -> Option<Result<Reach>> {
    let polygons = feature.parts.iter().filter_map(|part| match part {
        Part::Polygon(rings) if rings.iter().any(|ring| !ring.is_empty()) => {
            Some(polygon(rings, frame))
        }
        _ => None,
    });
    match polygons.collect::<Result<Vec<_>>>() {
        Ok(polygons) if polygons.is_empty() => None,
        polygons => Some(polygons.and_then(Reach::area)),
    }
}

fn polygon(rings: &[Vec<Point>], frame: &Frame) -> Result<Vec<Vec<Point>>> {
    let rings = rings.iter().filter(|ring| !ring.is_empty());
    if matches!(frame, Frame::Planar) {
        return Ok(rings.cloned().collect());
    }
    let mut rings = rings.map(|ring| in_degrees(ring, frame)).collect::<Result<Vec<_>>>()?;
    // A hole across the antimeridian may have come out a turn away from its polygon.
    let [west, east] =
        [f64::min, f64::max].map(|pick| rings[0].iter().map(|p| p[0]).fold(rings[0][0][0], pick));
    let is_across = west < -180.0 || east > 180.0;
    for ring in rings.iter_mut().skip(1).filter(|_| is_across) {
        let turns = whole_turns(ring[0][0] - west.midpoint(east));
        ring.iter_mut().for_each(|point| point[0] -= turns);
    }
    Ok(rings)
}

/// A ring whose longitudes run on across the antimeridian. One that goes round a pole is closed
/// along that.
fn in_degrees(ring: &[Point], frame: &Frame) -> Result<Vec<Point>> {
    let mut points = vec![frame.convert(ring[0])?];
    let mut turns = 0.0;
    for side in sides(ring) {
        add_side(side, frame, HALVINGS, &mut points)?;
    }
    let mut last = points[0][0];
    for point in &mut points {
        let step = point[0] - std::mem::replace(&mut last, point[0]);
        match step.abs() {
            ..=180.0 => {}
            360.0 if frame.is_degrees() => {}
            across if across < SURELY_ACROSS && frame.is_degrees() => {
                return Err(either_way_round(across));
            }
            _ => turns += whole_turns(step),
        }
        point[0] -= turns;
    }
    if turns != 0.0 {
        let pole = 90f64.copysign(points.iter().map(|point| point[1]).sum());
        points.extend([[points[points.len() - 1][0], pole], [points[0][0], pole]]);
    }
    Ok(points)
}

pub(super) fn either_way_round(degrees: f64) -> Error {
    Error::input(format!(
        "a side of the polygon spans {degrees} degrees of longitude, and could run either way round \
         the Earth; add a corner on it, or cut it at the antimeridian"
    ))
}

/// Appends a side's end, after as many points as keep it straight in its own system.
fn add_side(
    [a, b]: [Point; 2],
    frame: &Frame,
    halvings: u32,
    points: &mut Vec<Point>,
) -> Result<()> {
    let start = points[points.len() - 1];
    let end = frame.convert(b)?;
    if !frame.is_degrees() && halvings > 0 {
        let middle = [0, 1].map(|k| a[k].midpoint(b[k]));
        let [to_middle, to_end] = [frame.convert(middle)?, end].map(|[x, y]| {
            [(x - start[0] - whole_turns(x - start[0])) * y.to_radians().cos(), y - start[1]]
        });
        let length = to_end[0].hypot(to_end[1]);
        if length > LONG
            || (to_middle[0] * to_end[1] - to_middle[1] * to_end[0]).abs() > TOLERANCE * length
        {
            add_side([a, middle], frame, halvings - 1, points)?;
            return add_side([middle, b], frame, halvings - 1, points);
        }
    }
    points.push(end);
    crate::limits::check("corners of a polygon", points.len(), crate::limits::COUNT)
}

/// The multiple of 360 that is nearest.
pub(super) fn whole_turns(degrees: f64) -> f64 {
    360.0 * (degrees / 360.0).round()
}
