//! Rings and lines cut to a rectangle, and written as short paths.

use std::fmt::Write;

use super::frame::Bounds;
use crate::model::sides;
use crate::render::Point;

/// The part of a ring within the bounds, by Sutherland and Hodgman's method. Where the ring leaves
/// and comes back, the result runs along the edge.
pub(super) fn ring(ring: &[Point], bounds: Bounds) -> Vec<Point> {
    let mut ring = ring.to_vec();
    for (axis, side) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let limit = bounds[axis][side];
        let is_in =
            |point: Point| if side == 0 { point[axis] >= limit } else { point[axis] <= limit };
        let Some(mut from) = ring.last().copied() else { break };
        for to in std::mem::take(&mut ring) {
            if is_in(from) != is_in(to) {
                let mut crossing =
                    between(from, to, (limit - from[axis]) / (to[axis] - from[axis]));
                crossing[axis] = limit;
                ring.push(crossing);
            }
            ring.extend(is_in(to).then_some(to));
            from = to;
        }
    }
    ring
}

/// The parts of a line within the bounds.
pub(super) fn line(line: &[Point], bounds: Bounds) -> Vec<Vec<Point>> {
    let mut parts: Vec<Vec<Point>> = Vec::new();
    for step in line.windows(2) {
        let from = step[0];
        let to = step[1];
        let [enters, leaves] = (0..2).fold([0.0f64, 1.0], |[enters, leaves], axis| {
            // Along an axis these are infinite, with signs that tell whether the step is inside.
            let [a, b] = bounds[axis].map(|limit| (limit - from[axis]) / (to[axis] - from[axis]));
            [enters.max(a.min(b)), leaves.min(a.max(b))]
        });
        if enters < leaves {
            let end = if leaves < 1.0 { between(from, to, leaves) } else { to };
            match parts.last_mut().filter(|part| part.last() == Some(&from)) {
                Some(part) => part.push(end),
                None => parts.push(vec![between(from, to, enters), end]),
            }
        }
    }
    parts
}

pub(super) fn between(from: Point, to: Point, share: f64) -> Point {
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

/// Positive if the ring runs from the first axis toward the second.
pub(super) fn area(ring: &[Point]) -> f64 {
    sides(ring).map(|[a, b]| (a[0] - b[0]) * (a[1] + b[1]) / 2.0).sum()
}

/// A path in relative steps of tenths of a pixel, without the points within `grain` of the last.
/// Empty if too little is left to see.
pub(super) fn path(pixels: &[Point], grain: f64, is_ring: bool) -> String {
    let mut kept: Vec<[i64; 2]> = Vec::new();
    for (index, pixel) in pixels.iter().enumerate() {
        let tenths = pixel.map(|x| (10.0 * x).round() as i64);
        let least = if !is_ring && index + 1 == pixels.len() { 1 } else { (10.0 * grain) as i64 };
        if kept.last().is_none_or(|last| (0..2).any(|k| (tenths[k] - last[k]).abs() >= least)) {
            kept.push(tenths);
        }
    }
    if kept.len() < 2 + usize::from(is_ring) {
        return String::new();
    }
    let mut path = String::new();
    let mut last = [0, 0];
    for (index, point) in kept.into_iter().enumerate() {
        let [right, down] = [0, 1].map(|axis| (point[axis] - last[axis]) as f64 / 10.0);
        let _ = write!(path, "{}{right} {down}", ['M', 'l', ' '][index.min(2)]);
        last = point;
    }
    path.replace(" -", "-") + if is_ring { "Z" } else { "" }
}
