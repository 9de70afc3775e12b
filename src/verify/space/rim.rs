//! The outlines of a site that the checker tells apart. `docs/method/coverage.md` gives their reasons.
//!
//! Each question is put to the outline that rounding can only make safer: a bound sees rows that
//! are surely demanded with every site that may reach them, and a cover is let off by no more than
//! a few steps.

/// Placing a point on a geodesic and measuring its distance to a site takes three geodesic
/// solutions, each good to 15 nm. This is that error in metres, rounded up.
pub(super) const EARTH_ERROR: f64 = 5e-8;

/// An outline near the rim of the enlarged reach.
#[derive(Clone, Copy, Debug)]
pub(in crate::verify) struct Rim {
    /// How far outside it lies on the Earth.
    pub(in crate::verify) metres: f64,
    /// How many margins inside it lies in the plane.
    pub(super) margins: f64,
}

impl Rim {
    /// No site beyond it reaches the point.
    pub(in crate::verify) const POSSIBLE: Self = Self { metres: 1e-7, margins: 0.0 };
    /// Just beyond that, where an estimate of what a site may reach ends.
    pub(super) const AROUND: Self = Self { metres: 1.5e-7, margins: 0.0 };
    /// A site within it reaches the point.
    pub(in crate::verify) const CERTAIN: Self = Self { metres: -1e-7, margins: 0.0 };
    /// A chosen site covers what is within it.
    pub(in crate::verify) const COVERED: Self = Self { metres: 3e-7, margins: 0.0 };
    /// What is within it must be covered even if gaps are allowed.
    pub(in crate::verify) const DEMANDED: Self = Self { metres: -3e-7, margins: 2.0 };

    /// No outline is farther than this from the rim, in metres.
    pub(super) const FARTHEST: f64 = 4e-7;

    /// How many steps outside the rim of a glide or an area it lies, and outside the edge of a shadow.
    pub(super) fn steps(self) -> f64 {
        self.metres / Self::POSSIBLE.metres
    }

    /// The share by which it shrinks a reach of this extent in the plane, along a segment whose
    /// ends are `length` apart in the L1 norm.
    pub(super) fn shrinkage(self, extent: f64, length: f64) -> f64 {
        if self.margins == 0.0 {
            0.0
        } else {
            (self.margins * (1e-11 + 2e-14 * length / extent)).min(1.0)
        }
    }
}

/// One way to cut the routes into pieces, for the test of a case.
#[derive(Clone, Copy, Debug)]
pub(in crate::verify) struct Reading {
    pub(in crate::verify) reach: Rim,
    /// With gaps, only the points within this outline of some site count.
    pub(in crate::verify) core: Option<Rim>,
    /// Ends of reaches that are closer than this share of their segment count as one.
    pub(in crate::verify) resolution: f64,
}

impl Reading {
    /// The usual reading first. A hairline could decide a case under it, so the others lie on either
    /// side of it, and the last has no margins at all.
    pub(in crate::verify) fn all(allow_gaps: bool) -> [Self; 5] {
        let reading = |metres: f64, resolution| Self {
            reach: Rim { metres, margins: 0.0 },
            core: (allow_gaps && metres > 0.0).then_some(Rim { metres: -metres, margins: 1.0 }),
            resolution,
        };
        [(2e-7, 1e-13), (2e-7, 0.0), (1.5e-7, 0.0), (2.5e-7, 1e-13), (0.0, 1e-13)]
            .map(|(metres, resolution)| reading(metres, resolution))
    }
}
