//! The two ends of a way: a site, and a point of a track.

use crate::geometry::Point;
use crate::geometry::geodesic::{Arc, cartesian, dot, east_and_north};
use crate::model::{Earth, Network};

/// Two coordinates of the network, or an offset in a plane.
pub(super) type Pair = [f64; 2];

/// On the Earth, a piece of a side or of a track is at most so many metres long.
pub(super) const PIECE: f64 = 5e4;

/// Where an aircraft flies: a segment, or one point.
pub(in crate::geometry) struct Track<'a> {
    ends: [Pair; 2],
    altitudes: [f64; 2],
    arc: Option<&'a Arc>,
    pub(super) length: f64,
}

impl<'a> Track<'a> {
    /// `arc` is the segment on the Earth.
    pub(in crate::geometry) fn of_segment(
        network: &Network,
        segment: usize,
        arc: Option<&'a Arc>,
    ) -> Self {
        let ends = network.segment_ends(segment).map(|end| [end[0], end[1]]);
        let length = arc.map_or_else(|| norm(minus(ends[1], ends[0])), |arc| arc.length);
        Self { ends, altitudes: network.segment_altitudes(segment), arc, length }
    }

    pub(in crate::geometry) fn of_point(point: Pair, altitude: f64) -> Self {
        Self { ends: [point; 2], altitudes: [altitude; 2], arc: None, length: 0.0 }
    }

    pub(super) fn place(&self, at: f64) -> Pair {
        match self.arc {
            _ if at == 0.0 || at == 1.0 || self.length == 0.0 => self.ends[at as usize],
            Some(arc) => arc.degrees(at),
            None => between(self.ends, at),
        }
    }

    pub(super) fn altitude(&self, at: f64) -> f64 {
        self.altitudes[0] * (1.0 - at) + self.altitudes[1] * at
    }

    /// Whether all its points are one, at one altitude.
    pub(super) fn is_point(&self) -> bool {
        self.length == 0.0 && self.altitudes[0] == self.altitudes[1]
    }

    pub(super) fn piece_count(&self) -> usize {
        self.arc.map_or(1, |arc| (arc.length / PIECE) as usize + 1)
    }
}

/// A site, as the middle of a plane in which its ways are straight and have their true lengths.
pub(super) struct Origin {
    pub(super) earth: Option<Earth>,
    pub(super) center: Pair,
    axes: [Point; 2],
}

impl Origin {
    pub(super) fn new(earth: Option<Earth>, center: Pair) -> Self {
        Self { earth, center, axes: earth.map(|_| east_and_north(&center)).unwrap_or_default() }
    }

    /// A point's offset to the east and the north, and on the Earth the way out to it.
    pub(super) fn way_to(&self, point: Pair) -> (Pair, Option<Arc>) {
        let Some(earth) = self.earth else { return (minus(point, self.center), None) };
        let arc = Arc::new(earth, &self.center, &point);
        let tangent = arc.tangent(0.0);
        (self.axes.map(|axis| dot(axis, tangent)), Some(arc))
    }
}

/// Where a point is in the index.
pub(super) fn in_space(earth: Option<Earth>, point: Pair) -> Point {
    earth.map_or([point[0], point[1], 0.0], |earth| cartesian(earth, &point))
}

#[inline]
pub(super) fn minus(a: Pair, b: Pair) -> Pair {
    [a[0] - b[0], a[1] - b[1]]
}

#[inline]
pub(super) fn inner(a: Pair, b: Pair) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

#[inline]
pub(super) fn cross(a: Pair, b: Pair) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

#[inline]
pub(super) fn norm(a: Pair) -> f64 {
    inner(a, a).sqrt()
}

#[inline]
pub(super) fn between<const N: usize>([a, b]: [[f64; N]; 2], share: f64) -> [f64; N] {
    std::array::from_fn(|k| a[k] + share * (b[k] - a[k]))
}
