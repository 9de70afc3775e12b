//! The margins that keep rounding from deciding anything.
//!
//! `docs/method/coverage.md` defines what must be covered. It leaves a narrow band around each rim to
//! the solver, and these margins put the solver in the middle of that band, so that its errors and
//! the checker's cannot part them.

use crate::model::REACH_FACTOR;

/// On the Earth a reach is this many metres larger, and a core this many smaller. Spans end within
/// a quarter of it.
const EARTH_MARGIN: f64 = 2e-7;

/// In the plane a core is smaller by this share of the reach, and by this share of the segment.
const REACH_MARGIN: f64 = 1e-11;
const SEGMENT_MARGIN: f64 = 2e-14;

/// One of the two outlines of a site.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rim {
    /// Within it the site covers.
    Reach,
    /// Within it a point must be covered even where gaps are allowed.
    Core,
}

impl Rim {
    /// How many of their steps a glide or an area reaches further.
    pub(super) fn steps(self) -> f64 {
        if self == Self::Reach { 2.0 } else { -2.0 }
    }

    /// The radius in metres of a disc on the Earth.
    pub(super) fn radius(self, given: f64) -> f64 {
        match self {
            Self::Reach => given * REACH_FACTOR + EARTH_MARGIN,
            Self::Core => (given * REACH_FACTOR - EARTH_MARGIN).max(given * f64::EPSILON),
        }
    }

    /// The factor that enlarges a shape of this extent in the plane, along this segment.
    #[inline]
    pub(super) fn factor(self, extent: impl FnOnce() -> f64, [start, end]: [&[f64]; 2]) -> f64 {
        if self == Self::Reach {
            return REACH_FACTOR;
        }
        let length: f64 = start.iter().zip(end).map(|(a, b)| (a - b).abs()).sum();
        (REACH_FACTOR - REACH_MARGIN - SEGMENT_MARGIN * length / extent()).max(0.0)
    }
}
