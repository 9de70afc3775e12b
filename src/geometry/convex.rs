//! Where a reach meets a straight segment.

use super::rim::Rim;
use super::wind::Placed;
use super::{agree_with_ends, ball, exact};
use crate::model::{Shape, sides};

/// A vertex within this share of a reach from its rim is decided in exact arithmetic.
const DOUBT: f64 = 1e-13;

#[inline]
pub(super) fn intersect(site: &Placed, ends: [&[f64]; 2], rim: Rim) -> Option<[f64; 2]> {
    let shape = &site.reach().0;
    let factor = rim.factor(|| site.reach().extent(), ends);
    // Given whether a slightly smaller and a slightly larger reach hold it.
    let decide = |end: usize, [surely, perhaps]: [bool; 2]| {
        surely || (perhaps && rim == Rim::Reach && exact::reaches(site, ends, end as f64))
    };
    let doubtful = [1.0 - DOUBT, 1.0 + DOUBT];
    if let Shape::Ball(radius) = shape {
        let limits = doubtful.map(|share| (radius * factor * share).powi(2));
        let holds = |end, squared: f64| decide(end, limits.map(|limit| squared <= limit));
        return ball::intersect(site.center(), radius * factor, ends, holds);
    }
    let relative: [Vec<f64>; 2] =
        ends.map(|point| point.iter().zip(site.center()).map(|(x, c)| x - c).collect());
    let holds = |end: usize| {
        let point = relative[end].as_slice();
        decide(end, doubtful.map(|share| range(shape, factor * share, point, point).is_some()))
    };
    agree_with_ends(range(shape, factor, &relative[0], &relative[1]), [holds(0), holds(1)])
}

/// The parameters at which the line is inside the enlarged shape. Both points are relative to the
/// site. A custom shape is taken as it is, and an area is not convex.
fn range(shape: &Shape, factor: f64, start: &[f64], end: &[f64]) -> Option<[f64; 2]> {
    let in_ball = |radius: f64, ends: [&[f64]; 2]| {
        let holds = |_, squared| squared <= radius * radius;
        ball::intersect(&vec![0.0; start.len()], radius, ends, holds)
    };
    match shape {
        Shape::Ball(radius) => in_ball(radius * factor, [start, end]),
        Shape::L1(radius) => l1(radius * factor, start, end),
        Shape::LInfinity(radius) => {
            let radius = radius * factor;
            let faces = start
                .iter()
                .zip(end)
                .flat_map(|(a, b)| [[a - radius, b - radius], [-a - radius, -b - radius]]);
            clip(faces)
        }
        Shape::Ellipse(ellipse) => {
            let norm = ellipse.direction[0].hypot(ellipse.direction[1]);
            let [cos, sin] = ellipse.direction.map(|x| x / norm);
            let to_disc = |point: &[f64]| {
                let x = point[0] - ellipse.offset[0];
                let y = point[1] - ellipse.offset[1];
                [
                    (x * cos + y * sin) / ellipse.semi_axes[0],
                    (y * cos - x * sin) / ellipse.semi_axes[1],
                ]
            };
            in_ball(factor, [&to_disc(start), &to_disc(end)])
        }
        Shape::Polygon(corners) => {
            let mean = [0, 1].map(|k| {
                corners.iter().map(|corner| corner[k]).sum::<f64>() / corners.len() as f64
            });
            clip(sides(corners).map(|[p, q]| {
                let outward =
                    |x: &[f64]| (x[0] - p[0]) * (q[1] - p[1]) - (x[1] - p[1]) * (q[0] - p[0]);
                let tolerance = -outward(&mean) * (factor - 1.0);
                [outward(start) - tolerance, outward(end) - tolerance]
            }))
        }
        Shape::Unlimited => Some([0.0, 1.0]),
        Shape::Area(_) => None,
        Shape::Custom(set) => {
            set.intersect(start, end).filter(|[from, to]| from <= to && *from <= 1.0 && *to >= 0.0)
        }
    }
}

/// The part of `[0, 1]` on which linear functions, given by their values at 0 and 1, are all ≤ 0.
pub(super) fn clip(faces: impl Iterator<Item = [f64; 2]>) -> Option<[f64; 2]> {
    let [mut from, mut to] = [0.0f64, 1.0f64];
    for [a, b] in faces {
        match (a > 0.0, b > 0.0) {
            (true, true) => return None,
            (true, false) => from = from.max(a / (a - b)),
            (false, true) => to = to.min(a / (a - b)),
            (false, false) => {}
        }
    }
    (from <= to).then_some([from, to])
}

/// Only the faces of the orthants that the segment passes through matter, one more than the signs
/// that change along it.
fn l1(radius: f64, start: &[f64], end: &[f64]) -> Option<[f64; 2]> {
    let sign_at_start = |a: f64, b: f64| if a == 0.0 { b.signum() } else { a.signum() };
    let mut face = [-radius, -radius];
    let mut crossings = Vec::new();
    for (&a, &b) in start.iter().zip(end) {
        let sign = sign_at_start(a, b);
        face = [face[0] + sign * a, face[1] + sign * b];
        if sign * b < 0.0 {
            crossings.push((a / (a - b), [-2.0 * sign * a, -2.0 * sign * b]));
        }
    }
    crossings.sort_by(|x, y| x.0.total_cmp(&y.0));
    let later = crossings.iter().scan(face, |face, (_, change)| {
        *face = [face[0] + change[0], face[1] + change[1]];
        Some(*face)
    });
    clip(std::iter::once(face).chain(later))
}
