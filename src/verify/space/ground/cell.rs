//! A box in the network's coordinates, with what it takes to bound a distance all over it.

use super::Point;
use crate::verify::space::earth::Globe;

/// No radius of curvature on either Earth is larger, in metres.
const WIDEST_BEND: f64 = 6.4e6;

/// On the Earth, the radius of the largest cell in which geodesics are used, in metres. With the
/// largest reach, that keeps each distance that matters below a quarter of the way round.
const LARGEST: f64 = 4e5;

#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub(super) globe: Option<&'a Globe>,
    pub(super) center: Point,
    /// Half of each side.
    pub(super) half: Point,
    /// The centre in space.
    pub(super) position: [f64; 3],
    /// Half of each side is at most this long.
    pub(super) lengths: Point,
    /// No path from the centre that is straight in the coordinates is longer.
    pub(super) radius: f64,
    /// The bending of such a path changes a distance by no more than this.
    pub(super) sag: f64,
}

impl<'a> Cell<'a> {
    pub(super) fn new(globe: Option<&'a Globe>, [low, high]: [Point; 2]) -> Self {
        let center = [0, 1].map(|k| low[k].midpoint(high[k]));
        let half = [0, 1].map(|k| (high[k] - center[k]).max(center[k] - low[k]));
        let Some(earth) = globe else { return Self::in_plane(center, half) };
        let [across, up] = half.map(f64::to_radians);
        let widest = 0f64.clamp(low[1], high[1]).to_radians().cos();
        let lengths = [WIDEST_BEND * widest * across, WIDEST_BEND * up];
        // The path's acceleration within the surface. The last term is from the flattening.
        let bending =
            WIDEST_BEND * (2.0 * across * up + widest * across * across + 0.011 * up * up);
        Self {
            globe,
            center,
            half,
            position: earth.cartesian(center),
            lengths,
            radius: lengths[0].hypot(lengths[1]),
            sag: bending / 2.0,
        }
    }

    pub(super) fn at(globe: Option<&'a Globe>, point: Point) -> Self {
        Self::new(globe, [point; 2])
    }

    fn in_plane(center: Point, half: Point) -> Self {
        let position = [center[0], center[1], 0.0];
        let radius = half[0].hypot(half[1]);
        Self { globe: None, center, half, position, lengths: half, radius, sag: 0.0 }
    }

    /// The cell on a flat map of the coordinates, moved to the east.
    pub(super) fn flattened(&self, shift: f64) -> Self {
        Self::in_plane([self.center[0] + shift, self.center[1]], self.half)
    }

    pub(super) fn is_too_large(&self) -> bool {
        self.globe.is_some() && self.radius > LARGEST
    }

    /// How fast each coordinate changes a distance that grows in this direction at the centre.
    pub(super) fn slope(&self, direction: Point) -> Point {
        let scale = self.globe.map_or([1.0; 2], |globe| globe.degree_lengths(self.center[1]));
        [direction[0] * scale[0], direction[1] * scale[1]]
    }

    /// The point at an offset from the centre.
    pub(super) fn moved_by(&self, offset: Point) -> Point {
        let [x, y] = [0, 1].map(|k| self.center[k] + offset[k]);
        [x, if self.globe.is_some() { y.clamp(-90.0, 90.0) } else { y }]
    }
}
