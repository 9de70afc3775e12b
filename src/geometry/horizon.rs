//! The outline of the ground from which a site is reached past terrain and zones, for a picture.
//!
//! At one altitude, a way that is clear stays so from nearer by. So the outline has one corner in each direction.

use geographiclib_rs::DirectGeodesic;

use super::obstacles::{Approaches, Obstacles, Track};
use super::{Drift, surface};
use crate::model::{Routes, Site, sides};

/// The directions tried, and the halvings of the distance in each.
const DIRECTIONS: u32 = 360;
const HALVINGS: usize = 9;

/// Between two directions that differ by this share of the radius, others are tried, by so many halvings.
const JUMP: f64 = 0.03;
const REFINEMENTS: u32 = 3;

pub(crate) struct Horizon<'a> {
    routes: &'a Routes,
    obstacles: Obstacles<'a>,
}

impl<'a> Horizon<'a> {
    /// `None` if nothing is in the way.
    pub(crate) fn of(routes: &'a Routes) -> Option<Self> {
        Some(Self { routes, obstacles: Obstacles::of(routes)? })
    }

    /// What is left of a site's disc in a wind below the airspeed. `None` if that is all of it, or it has no such disc.
    pub(crate) fn outline(
        &self,
        site: &Site,
        drift: Drift,
        altitude: f64,
    ) -> Option<Vec<[f64; 2]>> {
        let radius = site.reach().radius().filter(|_| drift.share < 1.0)?;
        let rim = |azimuth: f64| {
            let (sin, cos) = azimuth.to_radians().sin_cos();
            let along = sin * drift.vector()[0] + cos * drift.vector()[1];
            radius * (along + (1.0 - drift.share.powi(2) + along * along).sqrt())
        };
        let clear_share = |azimuth: f64| {
            let is_clear = |share: f64| {
                let track =
                    Track::of_point(self.moved(site, azimuth, share * rim(azimuth)), altitude);
                self.obstacles.is_clear(Approaches { track: &track, site, drift }, 0.0, 0.0)
            };
            let halved = |[low, high]: [f64; 2], _| match low.midpoint(high) {
                middle if is_clear(middle) => [middle, high],
                middle => [low, middle],
            };
            if is_clear(1.0) { 1.0 } else { (0..HALVINGS).fold([1e-3, 1.0], halved)[0] }
        };
        let mut step = 360.0 / f64::from(DIRECTIONS);
        let tried = |azimuth: f64| (azimuth, clear_share(azimuth));
        let mut corners: Vec<_> =
            (0..DIRECTIONS).map(|turn| tried(f64::from(turn) * step)).collect();
        for _ in 0..REFINEMENTS {
            step /= 2.0;
            let jumps = sides(&corners).filter(|[a, b]| (a.1 - b.1).abs() > JUMP);
            let more: Vec<_> = jumps.map(|[a, _]| tried(a.0 + step)).collect();
            corners.extend(more);
            corners.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            corners.dedup();
        }
        let corner =
            |&(azimuth, share): &(f64, f64)| self.moved(site, azimuth, share * rim(azimuth));
        corners.iter().any(|corner| corner.1 < 1.0).then(|| corners.iter().map(corner).collect())
    }

    /// On the Earth its longitude is in the site's turn.
    fn moved(&self, site: &Site, azimuth: f64, distance: f64) -> [f64; 2] {
        let [x, y] = [site.center()[0], site.center()[1]];
        let Some(earth) = self.routes.network.earth() else {
            let (sin, cos) = azimuth.to_radians().sin_cos();
            return [x + distance * sin, y + distance * cos];
        };
        let (latitude, east): (f64, f64) = surface(earth).direct(y, 0.0, azimuth, distance);
        [x + east, latitude]
    }
}
