//! A segment in the coordinates of a polygon.

use super::{Point, Side, bounds, overlap};
use crate::geometry::geodesic::{Arc, LEAST_RADIUS};

/// Points keep this many degrees off the poles, which no ray along a parallel leaves.
const OFF_POLE: f64 = 1e-12;

/// A part of so few metres is a point.
const POINT: f64 = 1e-8;

#[derive(Clone, Copy)]
pub(super) enum Trail<'a> {
    /// Everything is measured from the start, so that far-off coordinates lose no precision.
    Straight { start: Point, step: Point },
    /// Longitudes are taken near `meridian`, which may be whole turns from where the arc has them.
    Geodesic { arc: &'a Arc, meridian: f64 },
}

impl<'a> Trail<'a> {
    /// Each way to lay the segment so that it may come within `width` of a box.
    pub(super) fn near(
        [start, end]: [&[f64]; 2],
        arc: Option<&'a Arc>,
        around: Side,
        width: f64,
    ) -> impl Iterator<Item = Self> {
        let start = [start[0], start[1]];
        let step = [end[0] - start[0], end[1] - start[1]];
        let middle = start[0] + wrapped(step[0]) / 2.0;
        let room = wrapped(step[0]).abs() / 2.0 + 2.0 * width;
        let turns = |longitude: f64| (longitude - middle) / 360.0;
        let turns = match arc {
            Some(_) => {
                turns(around[0][0] - room).ceil() as i32..=turns(around[1][0] + room).floor() as i32
            }
            None => 0..=0,
        };
        let trails = turns.map(move |turn| match arc {
            Some(arc) => Self::Geodesic { arc, meridian: middle + 360.0 * f64::from(turn) },
            None => Self::Straight { start, step },
        });
        trails.filter(move |trail| {
            let ends = [0.0, 1.0].map(|at| (at, trail.point(at)));
            overlap(trail.placed(around), bounds(&ends.map(|end| end.1)), width + trail.sag(ends))
        })
    }

    pub(super) fn point(&self, at: f64) -> Point {
        match *self {
            Self::Straight { step, .. } => step.map(|x| at * x),
            Self::Geodesic { arc, meridian } => {
                let [longitude, latitude] = arc.geographic(at);
                let turns = ((meridian - longitude) / 360.0).round();
                [longitude + 360.0 * turns, latitude.clamp(OFF_POLE - 90.0, 90.0 - OFF_POLE)]
            }
        }
    }

    /// Two points of a polygon, in the same coordinates as the trail's own.
    #[inline]
    pub(super) fn placed(&self, points: Side) -> Side {
        match *self {
            Self::Straight { start, .. } => points.map(|[x, y]| [x - start[0], y - start[1]]),
            Self::Geodesic { .. } => points,
        }
    }

    /// Whether a side only closes a polygon along a pole.
    pub(super) fn is_pole(&self, [a, b]: Side) -> bool {
        matches!(self, Self::Geodesic { .. }) && a[1] == b[1] && a[1].abs() == 90.0
    }

    /// How far the part between two points can be from their chord, share for share. In radians a
    /// geodesic bends by less than 2.4 c tan φ / cos² φ, where c is Clairaut's constant and at most
    /// cos φ, and by a little more for the flattening.
    pub(super) fn sag(&self, [(from, a), (to, b)]: [(f64, Point); 2]) -> f64 {
        let Self::Geodesic { arc, .. } = self else { return 0.0 };
        let metres = arc.length * (to - from);
        let angle = metres / LEAST_RADIUS;
        let latitude = a[1].abs().max(b[1].abs()).to_radians() + angle / 2.0;
        if metres < POINT {
            return 0.0;
        } else if latitude >= std::f64::consts::FRAC_PI_2 {
            return f64::INFINITY;
        }
        let (sin, cos) = latitude.sin_cos();
        let bend = 2.4 * arc.clairaut().min(cos) * sin / cos.powi(3) + 0.03;
        (bend * angle * angle / 8.0).to_degrees()
    }
}

fn wrapped(degrees: f64) -> f64 {
    degrees - 360.0 * (degrees / 360.0).round()
}
