//! Boxes, and the one around the routes.

use std::fmt;

use crate::geometry::cartesian;
use crate::io::layer::Point;
use crate::model::Earth;

/// The lowest and the highest corner of a box.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent(pub(super) [Point; 2]);

impl Extent {
    /// Of no points it is empty, and meets no other.
    pub(super) fn of(points: impl IntoIterator<Item = Point>) -> Self {
        let none = [[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]];
        Self(points.into_iter().fold(none, |[low, high], point| {
            [[0, 1].map(|k| low[k].min(point[k])), [0, 1].map(|k| high[k].max(point[k]))]
        }))
    }

    /// On the Earth it may reach across the antimeridian, and its centre is within ±180°.
    pub(super) fn of_routes(points: impl IntoIterator<Item = Point>, is_on_earth: bool) -> Self {
        if !is_on_earth {
            return Self::of(points);
        }
        let mut first = None;
        let extent = Self::of(points.into_iter().map(|at| turned(at, *first.get_or_insert(at[0]))));
        let turn = turned(extent.center(), 0.0)[0] - extent.center()[0];
        Self(extent.0.map(|[x, y]| [x + 360.0 * (turn / 360.0).round(), y]))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0[0][0] > self.0[1][0]
    }

    pub(super) fn center(&self) -> Point {
        [0, 1].map(|k| self.0[0][k].midpoint(self.0[1][k]))
    }

    pub(super) fn size(&self) -> Point {
        [0, 1].map(|k| self.0[1][k] - self.0[0][k])
    }

    /// The point at these shares of its width and height.
    pub(super) fn at(&self, shares: Point) -> Point {
        [0, 1].map(|k| self.0[0][k] + shares[k] * self.size()[k])
    }

    pub(super) fn widened(&self, by: Point) -> Self {
        Self([[0, 1].map(|k| self.0[0][k] - by[k]), [0, 1].map(|k| self.0[1][k] + by[k])])
    }

    pub(super) fn meets(&self, other: &Self) -> bool {
        (0..2).all(|k| self.0[0][k] <= other.0[1][k] && other.0[0][k] <= self.0[1][k])
    }

    pub(super) fn nearest(&self, point: Point) -> Point {
        [0, 1].map(|k| point[k].max(self.0[0][k]).min(self.0[1][k]))
    }

    /// About how far a point is from it: in metres on the Earth.
    pub(super) fn distance(&self, point: Point, is_on_earth: bool) -> f64 {
        if is_on_earth {
            return chord(point, self.nearest(turned(point, self.center()[0])));
        }
        let [x, y] = self.nearest(point);
        (x - point[0]).hypot(y - point[1])
    }
}

impl fmt::Display for Extent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [[left, bottom], [right, top]] = self.0.map(|at| at.map(|x| (x * 1e3).round() / 1e3));
        write!(f, "({left}, {bottom}) to ({right}, {top})")
    }
}

/// A longitude and a latitude, in the turn that is nearest to a longitude.
pub(super) fn turned([x, y]: Point, longitude: f64) -> Point {
    [x + 360.0 * ((longitude - x) / 360.0).round(), y]
}

/// The metres through the Earth between two longitudes and latitudes.
pub(super) fn chord(a: Point, b: Point) -> f64 {
    let [a, b] = [a, b].map(|point| cartesian(Earth::Sphere, &point));
    (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2])
}
