//! The routes as short straight lines, and the reaches as discs.

use super::RouteRows;
use crate::geometry::Point;
use crate::solver::on_demand::{LINE_LENGTH, Picture};

/// Segments that follow each other become one line if they stay within this many usual radii of it, and are no
/// more than so many.
const STRAIGHT: f64 = 2e-3;
const MOST_JOINED: usize = 64;

/// A reach counts as a disc if its bubble's radii differ by less than this share.
const ROUND: f64 = 0.01;

pub(super) fn of(rows: &RouteRows) -> Option<Picture> {
    let locator = &rows.spans.locator;
    let bubbles = locator.bubbles();
    if !bubbles.iter().all(|bubble| bubble.is_tight(ROUND)) {
        return None;
    }
    let longest = LINE_LENGTH * rows.unit;
    let mut lines = Vec::new();
    let mut chain = Chain::default();
    for (segment, length) in rows.lengths.iter().enumerate() {
        let leg = locator.leg(segment);
        let count = (length / longest).ceil().max(1.0);
        for piece in 0..count as usize {
            let points = [0.0, 0.5, 1.0].map(|share| leg.point((piece as f64 + share) / count));
            if !chain.extend(points, longest, STRAIGHT * rows.unit) {
                lines.extend(chain.line());
                chain = Chain::of(points.into());
            }
        }
    }
    lines.extend(chain.line());
    let discs = bubbles.iter().map(|bubble| (bubble.center, bubble.inner)).collect();
    Some(Picture { unit: rows.unit, discs, lines, need: rows.need })
}

/// Points along a route, and how far they stray from the line between the first and the last.
#[derive(Default)]
struct Chain {
    points: Vec<Point>,
    margin: f64,
}

impl Chain {
    fn of(points: Vec<Point>) -> Self {
        Self { margin: straying(&points), points }
    }

    /// Takes in a piece that begins at its end, unless it would become too long or too crooked.
    fn extend(&mut self, [start, middle, end]: [Point; 3], longest: f64, most_margin: f64) -> bool {
        let Some([first, last]) = self.line().map(|line| line.0) else { return false };
        if distance(last, start) > most_margin
            || distance(first, end) > longest
            || self.points.len() > 3 * MOST_JOINED
        {
            return false;
        }
        let longer = Self::of([&self.points[..], &[start, middle, end]].concat());
        let is_straight = longer.margin <= most_margin;
        if is_straight {
            *self = longer;
        }
        is_straight
    }

    fn line(&self) -> Option<([Point; 2], f64)> {
        Some(([*self.points.first()?, *self.points.last()?], self.margin))
    }
}

fn distance(a: Point, b: Point) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt()
}

fn straying(points: &[Point]) -> f64 {
    let [first, .., last] = *points else { return 0.0 };
    let square = distance(first, last).powi(2).max(f64::MIN_POSITIVE);
    let from_line = |&point: &Point| {
        let along: f64 =
            (0..3).map(|axis| (point[axis] - first[axis]) * (last[axis] - first[axis])).sum();
        let share = (along / square).clamp(0.0, 1.0);
        distance(
            point,
            std::array::from_fn(|axis| first[axis] + share * (last[axis] - first[axis])),
        )
    };
    points.iter().map(from_line).fold(0.0, f64::max)
}
