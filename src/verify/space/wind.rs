//! The sites in one wind, with their index.

use std::borrow::Cow;

use super::banded::Regions;
use super::earth::Globe;
use super::index::{Bubble, Index};
use super::measures::Measures;
use super::planar;
use crate::model::{Routes, Site, Wind};

/// How a wind moves the centre of a disc. By default it does not.
#[derive(Clone, Copy, Default)]
pub(super) struct Drift {
    /// Where to, in degrees clockwise from north.
    pub(super) azimuth: f64,
    /// How far, for each unit of radius.
    pub(super) share: f64,
    /// That move in the plane, to the east and the north.
    pub(super) in_plane: [f64; 2],
}

impl Drift {
    /// A disc in the plane is decided exactly once it has moved, so each rounding here is part of the
    /// definition of coverage. For a wind from `d` degrees, let `q = round(d / 90)`, with halves rounded up, and let
    /// `a` be `d − 90 q` in radians. Turn `(sin a, cos a)` clockwise by `q` right angles, multiply it by
    /// wind / airspeed, multiply that by the radius, and add it to the centre, all in doubles.
    pub(super) fn of(wind: &Wind, airspeed: f64) -> Self {
        let azimuth = wind.direction();
        let share = wind.speed() / airspeed;
        let right_angles = (azimuth / 90.0).round();
        let rest = (azimuth - 90.0 * right_angles).to_radians();
        let (east, north) = rest.sin_cos();
        let mut in_plane = [share * east, share * north];
        for _ in 0..right_angles as u32 {
            in_plane = [in_plane[1], -in_plane[0]];
        }
        Self { azimuth, share, in_plane }
    }
}

pub(super) struct SitesInWind<'a> {
    pub(super) drift: Drift,
    /// Each at the centre of its disc, unless that moves with a glide's range.
    pub(super) sites: Cow<'a, [Site]>,
    pub(super) index: Index,
}

impl<'a> SitesInWind<'a> {
    pub(super) fn new(
        routes: &'a Routes,
        measures: &Measures,
        regions: &Regions,
        globe: Option<&Globe>,
        drift: Drift,
    ) -> Self {
        let mut sites = Cow::Borrowed(routes.sites.as_slice());
        if drift.share > 0.0 && routes.flight.glide.is_none() {
            for site in sites.to_mut() {
                let Some(radius) = site.reach().radius() else { continue };
                let from = site.center();
                let in_plane = || [0, 1].map(|k| from[k] + radius * drift.in_plane[k]);
                site.center =
                    globe.map_or_else(in_plane, |globe| globe.upwind(from, drift, radius)).into();
            }
        }
        let bubble = |index: u32| {
            let site = &sites[index as usize];
            if let Some(region) = regions.of_site(index) {
                return region.bubble(globe);
            }
            let still = globe.map_or_else(|| planar::bubble(site), |globe| globe.bubble(site));
            routes.flight.glide.map_or(still, |glide| {
                let farthest = measures.widest_disc(&glide, site) * (1.0 + drift.share);
                Bubble {
                    inner: 0.0,
                    outer: 1.001 * farthest + 8.0 * measures.glide_step(&glide, site),
                    ..still
                }
            })
        };
        Self { drift, index: Index::new(sites.len(), bubble), sites }
    }
}
