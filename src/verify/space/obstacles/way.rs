//! The ways from the points of a leg to a site, as the site sees them.

use crate::verify::space::Leg;
use crate::verify::space::earth::{Arc, Globe};
use crate::verify::space::flat::Point;
use crate::verify::space::wind::Drift;

/// The bounds on bending hold this many metres around a site. The model allows no way half as long.
pub(super) const FARTHEST: f64 = 6.2e6;

pub(super) struct Ways<'a> {
    /// Where it stands, whatever the wind.
    pub(super) site: Point,
    pub(super) drift: Drift,
    /// That of the leg.
    pub(super) length: f64,
    pub(super) altitudes: [f64; 2],
    arc: Option<&'a Arc<'a>>,
    ends: [Point; 2],
}

/// A point, and the way to it from the site.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub(super) point: Point,
    pub(super) length: f64,
    /// To the east and the north: its length, in the direction in which it leaves the site.
    pub(super) offset: Point,
    /// That direction in degrees, on the Earth.
    pub(super) azimuth: f64,
}

impl<'a> Ways<'a> {
    pub(super) fn new(leg: &'a Leg, site: u32) -> Self {
        let routes = leg.space.routes;
        let center = routes.sites[site as usize].center();
        let ends @ [a, b] = routes.network.segment_ends(leg.segment).map(|end| [end[0], end[1]]);
        let altitudes = routes.flight.glide.map(|_| routes.network.segment_altitudes(leg.segment));
        Self {
            site: [center[0], center[1]],
            drift: leg.in_wind.drift,
            length: leg.metres().unwrap_or_else(|| (b[0] - a[0]).hypot(b[1] - a[1])),
            altitudes: altitudes.unwrap_or_default(),
            arc: leg.arc(),
            ends,
        }
    }

    pub(super) fn globe(&self) -> Option<&'a Globe> {
        self.arc.map(|arc| arc.globe)
    }

    /// The point at a share of the leg.
    pub(super) fn start(&self, at: f64) -> Point {
        let [a, b] = self.ends;
        self.arc.map_or([0, 1].map(|k| a[k] + at * (b[k] - a[k])), |arc| arc.geographic(at))
    }

    pub(super) fn at_share(&self, at: f64) -> Way {
        let way = self.towards(self.start(at));
        if self.arc.is_some() {
            return way;
        }
        // This rounds by the size of the leg and the way, and not by that of their coordinates.
        let [a, b] = self.ends;
        let offset = [0, 1].map(|k| a[k] - self.site[k] + at * (b[k] - a[k]));
        Way { offset, length: offset[0].hypot(offset[1]), ..way }
    }

    pub(super) fn towards(&self, point: Point) -> Way {
        let Some(globe) = self.globe() else {
            let offset = [0, 1].map(|k| point[k] - self.site[k]);
            return Way { point, length: offset[0].hypot(offset[1]), offset, azimuth: 0.0 };
        };
        let (length, [azimuth, _]) = globe.course(self.site, point);
        let (east, north) = azimuth.to_radians().sin_cos();
        Way { point, length, offset: [length * east, length * north], azimuth }
    }

    /// The distance through the air. It is a convex function of the offset.
    pub(super) fn through_air(&self, way: &Way) -> f64 {
        let Drift { share, in_plane, .. } = self.drift;
        let helped = in_plane[0] * way.offset[0] + in_plane[1] * way.offset[1];
        let rest = (1.0 - share) * (1.0 + share);
        let root = (rest * way.length * way.length + helped * helped).sqrt();
        if helped > 0.0 {
            way.length * way.length / (root + helped)
        } else {
            (root - helped) / rest
        }
    }
}
