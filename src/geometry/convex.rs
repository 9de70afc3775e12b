//! Where a reach other than a ball meets a segment.

use super::{agree_with_ends, ball};
use crate::model::{REACH_FACTOR, Shape};

pub(super) fn intersect(
    shape: &Shape,
    center: &[f64],
    start: &[f64],
    end: &[f64],
) -> Option<[f64; 2]> {
    if let Shape::Ball(radius) = shape {
        return ball::intersect(center, radius * REACH_FACTOR, start, end);
    }
    let relative =
        |point: &[f64]| point.iter().zip(center).map(|(x, c)| x - c).collect::<Vec<f64>>();
    let (start, end) = (relative(start), relative(end));
    let holds = |point: &[f64]| range(shape, point, point).is_some_and(|[from, to]| from <= to);
    agree_with_ends(range(shape, &start, &end), [holds(&start), holds(&end)])
}

/// The parameters at which the line is inside the shape. Both points are relative to the site.
fn range(shape: &Shape, start: &[f64], end: &[f64]) -> Option<[f64; 2]> {
    match shape {
        Shape::Ball(radius) => {
            ball::intersect(&vec![0.0; start.len()], radius * REACH_FACTOR, start, end)
        }
        Shape::L1(radius) => l1(radius * REACH_FACTOR, start, end),
        Shape::LInfinity(radius) => {
            let radius = radius * REACH_FACTOR;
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
                let (x, y) = (point[0] - ellipse.offset[0], point[1] - ellipse.offset[1]);
                [
                    (x * cos + y * sin) / ellipse.semi_axes[0],
                    (y * cos - x * sin) / ellipse.semi_axes[1],
                ]
            };
            ball::intersect(&[0.0, 0.0], REACH_FACTOR, &to_disc(start), &to_disc(end))
        }
        Shape::Polygon(corners) => {
            let mean = [0, 1].map(|k| {
                corners.iter().map(|corner| corner[k]).sum::<f64>() / corners.len() as f64
            });
            clip(corners.iter().zip(corners.iter().cycle().skip(1)).map(|(p, q)| {
                let outward =
                    |x: &[f64]| (x[0] - p[0]) * (q[1] - p[1]) - (x[1] - p[1]) * (q[0] - p[0]);
                let tolerance = -outward(&mean) * (REACH_FACTOR - 1.0);
                [outward(start) - tolerance, outward(end) - tolerance]
            }))
        }
        Shape::Custom(set) => {
            set.intersect(start, end).filter(|[from, to]| from <= to && *from <= 1.0 && *to >= 0.0)
        }
    }
}

/// The part of `[0, 1]` on which linear functions, given by their values at 0 and 1, are all ≤ 0.
fn clip(faces: impl Iterator<Item = [f64; 2]>) -> Option<[f64; 2]> {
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
