//! Exact reach along a straight segment, in any dimension.
//!
//! How far a point is outside a reach is a convex function of the share. It lies above the line through any two
//! probes, outside those two. So a part of a gap is clear of a site if that line is positive on it, which is
//! decided exactly.

use super::exact::Exact;
use super::index::{Bubble, Position};
use super::measures::{ENLARGEMENT, TOLERANCE_PARTS, reach_size};
use super::number::{Bounded, Number};
use super::rim::Rim;
use super::roots::Unimodal;
use crate::model::{Shape, Site};

/// Far more than the relative rounding error of a distance in three coordinates.
const DISTANCE_ERROR: f64 = 1e-14;

pub(super) fn bubble(site: &Site) -> Bubble {
    let center = first_three(site.center());
    let Shape::Ball(radius) = site.reach().0 else {
        // The corner of a cube is √3 times as far as its face.
        return Bubble { center, inner: 0.0, outer: 1.75 * reach_size(site) };
    };
    let radius = radius * ENLARGEMENT;
    let inner = if site.center().len() <= 3 { radius * (1.0 - DISTANCE_ERROR) } else { 0.0 };
    Bubble { center, inner, outer: radius * (1.0 + DISTANCE_ERROR) }
}

fn first_three(point: &[f64]) -> [f64; 3] {
    std::array::from_fn(|k| point.get(k).copied().unwrap_or(0.0))
}

#[derive(Clone)]
pub(super) struct Line<'a> {
    ends: [&'a [f64]; 2],
    /// In the L1 norm.
    length: f64,
    pub(super) rim: Rim,
}

impl<'a> Line<'a> {
    pub(super) fn new(ends: [&'a [f64]; 2], rim: Rim) -> Self {
        Self { ends, length: ends[0].iter().zip(ends[1]).map(|(a, b)| (a - b).abs()).sum(), rim }
    }

    pub(super) fn position(&self, at: f64) -> Position {
        let [a, b] = self.ends.map(first_three);
        let size: f64 = (0..3).map(|k| a[k].abs().max(b[k].abs())).sum();
        let coordinates = std::array::from_fn(|k| a[k] + at * (b[k] - a[k]));
        Position { coordinates, error: 4.0 * f64::EPSILON * size }
    }

    /// Decides exactly: in floating point where the error bound allows, and otherwise in fractions.
    pub(super) fn reaches(&self, site: &Site, at: f64) -> bool {
        let quick = self.excess::<Bounded>(site, at).is_negative();
        quick.unwrap_or_else(|| !self.excess::<Exact>(site, at).is_positive())
    }

    /// The shares that the site reaches, given whether it reaches each end.
    pub(super) fn estimate(&self, site: &Site, reached: [bool; 2]) -> Option<[f64; 2]> {
        if self.ends[0] == self.ends[1] {
            return reached[0].then_some([0.0, 1.0]);
        }
        Unimodal { value: |at| self.excess::<f64>(site, at), slope: f64::INFINITY, noise: 0.0 }
            .dip(reached)
    }

    /// Halves the range until a sample is reached, or each part is shown to be out of reach or has
    /// no number inside it.
    pub(super) fn reached_within(&self, site: &Site, range: [f64; 2]) -> Option<f64> {
        if let Some(&at) = range.iter().find(|&&at| self.reaches(site, at)) {
            return Some(at);
        }
        let mut parts = vec![range];
        while let Some([low, high]) = parts.pop() {
            let middle = low.midpoint(high);
            if middle == low || middle == high {
                continue;
            }
            if self.reaches(site, middle) {
                return Some(middle);
            }
            // A convex function lies above each secant outside the secant's own ends.
            for (behind, ahead) in [(low, high), (high, low)] {
                let shares = [behind, middle, ahead];
                let quick = self.secant::<Bounded>(site, shares).is_negative();
                if quick.unwrap_or_else(|| !self.secant::<Exact>(site, shares).is_positive()) {
                    parts.push([middle.min(ahead), middle.max(ahead)]);
                }
            }
        }
        None
    }

    /// A positive multiple of the value at the third share of the secant through the first two.
    fn secant<N: Number>(&self, site: &Site, [a, b, c]: [f64; 3]) -> N {
        let from_third = |at: f64| N::of(at.max(c)) - N::of(at.min(c));
        self.excess::<N>(site, b) * from_third(a) - self.excess::<N>(site, a) * from_third(b)
    }

    /// A convex function of the share that is at most zero exactly within the enlarged reach.
    fn excess<N: Number>(&self, site: &Site, at: f64) -> N {
        let shrinkage = self.rim.shrinkage(reach_size(site), self.length);
        let growth = || N::of(1.0).over(TOLERANCE_PARTS) - N::of(shrinkage);
        let factor = || N::of(1.0) + growth();
        let coordinate = |k: usize| {
            let start = N::of(self.ends[0][k]);
            let end = N::of(self.ends[1][k]);
            start.clone() - N::of(site.center()[k]) + N::of(at) * (end - start)
        };
        let in_radii = |radius| (0..site.center().len()).map(move |k| coordinate(k).over(radius));
        let zero = N::of(0.0);
        match &site.reach().0 {
            Shape::Ball(r) => in_radii(*r).map(N::squared).fold(zero, N::add) - factor().squared(),
            Shape::L1(r) => in_radii(*r).map(N::size).fold(zero, N::add) - factor(),
            Shape::LInfinity(r) => in_radii(*r).map(N::size).fold(zero, N::larger) - factor(),
            Shape::Ellipse(ellipse) => {
                let [x, y] = [0, 1].map(|k| coordinate(k) - N::of(ellipse.offset[k]));
                let size = ellipse.direction[0].abs().max(ellipse.direction[1].abs());
                let [dx, dy] = ellipse.direction.map(|d| N::of(d).over(size));
                let along = x.clone() * dx.clone() + y.clone() * dy.clone();
                let across = y * dx.clone() - x * dy.clone();
                let [a, b] = ellipse.semi_axes;
                along.over(a).squared() + across.over(b).squared()
                    - factor().squared() * (dx.squared() + dy.squared())
            }
            Shape::Polygon(corners) => polygon_excess(corners, [0, 1].map(coordinate), growth()),
            Shape::Unlimited => N::of(-1.0),
            Shape::Custom(_) | Shape::Area(_) => N::of(1.0),
        }
    }
}

/// The most by which a point is outside a side, once the polygon is enlarged about its corners' mean.
fn polygon_excess<N: Number>(corners: &[[f64; 2]], point: [N; 2], growth: N) -> N {
    let mean = [0, 1].map(|k| {
        let sum = corners.iter().map(|corner| N::of(corner[k])).fold(N::of(0.0), N::add);
        sum.over(corners.len() as f64)
    });
    let sides = corners.iter().zip(corners.iter().cycle().skip(1)).map(|(p, q)| {
        let outward = |[x, y]: [N; 2]| {
            (x - N::of(p[0])) * (N::of(q[1]) - N::of(p[1]))
                - (y - N::of(p[1])) * (N::of(q[0]) - N::of(p[0]))
        };
        outward(point.clone()) + outward(mean.clone()) * growth.clone()
    });
    sides.reduce(N::larger).unwrap_or(N::of(1.0))
}
