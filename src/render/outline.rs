//! The outline of a reach in flat space, as seen on a plane.

use std::f64::consts::TAU;

use super::Point;
use crate::model::{ConvexSet, Shape};

/// Corners of a curved outline. Its sides then stray by 0.02% of the radius.
const CORNERS: usize = 160;

/// Two unit vectors at right angles, with a coordinate for each dimension, that span the plane. In
/// one dimension the second is zero.
pub(super) type Axes = [Vec<f64>; 2];

/// The corners relative to the site, anticlockwise. Ellipses and polygons exist only in the plane,
/// whose axes are the coordinate axes. An area has its own rings, and no corners here.
pub(super) fn corners(shape: &Shape, axes: &Axes) -> Vec<Point> {
    // Half a step keeps each direction off the axes, where two corners would tie.
    let directions =
        (0..CORNERS).map(|step| (TAU * (step as f64 + 0.5) / CORNERS as f64).sin_cos());
    let directions = directions.map(|(sin, cos)| [cos, sin]);
    let mut corners: Vec<Point> = match shape {
        Shape::Ball(radius) => directions.map(|d| d.map(|x| x * radius)).collect(),
        Shape::L1(radius) => {
            directions.map(|d| diamond_corner(axes, d).map(|x| x * radius)).collect()
        }
        Shape::LInfinity(radius) => {
            directions.map(|d| cube_corner(axes, d).map(|x| x * radius)).collect()
        }
        Shape::Ellipse(ellipse) => {
            let norm = ellipse.direction[0].hypot(ellipse.direction[1]);
            let [cos, sin] = ellipse.direction.map(|x| x / norm);
            let [x, y] = ellipse.offset;
            let stretched = directions.map(|d| [0, 1].map(|k| d[k] * ellipse.semi_axes[k]));
            stretched.map(|[u, v]| [x + u * cos - v * sin, y + u * sin + v * cos]).collect()
        }
        Shape::Polygon(corners) => corners.to_vec(),
        Shape::Area(_) | Shape::Unlimited => Vec::new(),
        Shape::Custom(set) => section(set.as_ref(), axes),
    };
    corners.dedup();
    if corners.len() > 1 && corners.first() == corners.last() {
        corners.pop();
    }
    corners
}

/// Each coordinate axis as it appears on the plane, turned to point along `direction`. A line gets a
/// second axis, so that its reaches have an area to draw.
fn seen_axes(axes: &Axes, direction: Point) -> impl Iterator<Item = Point> {
    let seen = axes[0].iter().zip(&axes[1]).map(|(&x, &y)| [x, y]);
    let seen = seen.chain((axes[0].len() == 1).then_some([0.0, 1.0]));
    seen.map(move |axis| axis.map(|x| x * dot(axis, direction).signum()))
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn diamond_corner(axes: &Axes, direction: Point) -> Point {
    let further = |a: &Point, b: &Point| dot(*a, direction).total_cmp(&dot(*b, direction));
    seen_axes(axes, direction).max_by(further).unwrap_or_default()
}

fn cube_corner(axes: &Axes, direction: Point) -> Point {
    seen_axes(axes, direction).fold([0.0; 2], |sum, axis| [sum[0] + axis[0], sum[1] + axis[1]])
}

/// Where the plane through the site cuts a caller's set, found line by line.
fn section(set: &dyn ConvexSet, axes: &Axes) -> Vec<Point> {
    let extent = set.extent() * (axes[0].len() as f64).sqrt();
    let lift = |[x, y]: Point| -> Vec<f64> {
        axes[0].iter().zip(&axes[1]).map(|(a, b)| x * a + y * b).collect()
    };
    let mut right = Vec::new();
    let mut left = Vec::new();
    for step in 0..=CORNERS {
        let y = extent * (2.0 * step as f64 / CORNERS as f64 - 1.0);
        let range = set.intersect(&lift([-extent, y]), &lift([extent, y]));
        if let Some(range) = range.filter(|&[from, to]| from <= to && from <= 1.0 && to >= 0.0) {
            let [from, to] = range.map(|at| extent * (2.0 * at.clamp(0.0, 1.0) - 1.0));
            right.push([to, y]);
            left.push([from, y]);
        }
    }
    right.extend(left.into_iter().rev());
    right
}
