//! The sites in one wind, with their index.

use std::borrow::Cow;

use super::banded::area_bubble;
use super::earth::Globe;
use super::index::{Bubble, Index};
use super::planar;
use crate::model::{Drift, Routes, Shape, Site};

pub(super) struct Weather<'a> {
    pub(super) drift: Drift,
    /// Each at the centre of its disc, unless that moves with a glide's range.
    pub(super) sites: Cow<'a, [Site]>,
    pub(super) index: Index,
}

impl<'a> Weather<'a> {
    pub(super) fn new(routes: &'a Routes, globe: Option<&Globe>, drift: Drift) -> Self {
        let mut sites = Cow::Borrowed(routes.sites.as_slice());
        if drift.share > 0.0 && routes.flight.glide.is_none() {
            for site in sites.to_mut() {
                let (Some(radius), from) = (site.reach().radius(), site.center()) else { continue };
                let in_plane = || [0, 1].map(|k| from[k] + radius * drift.vector()[k]);
                site.center =
                    globe.map_or_else(in_plane, |globe| globe.upwind(from, drift, radius)).into();
            }
        }
        let bubble = |site: &Site| {
            if let Shape::Area(area) = &site.reach().0 {
                return area_bubble(area, &routes.network, globe);
            }
            let still = globe.map_or_else(|| planar::bubble(site), |globe| globe.bubble(site));
            routes.flight.glide.map_or(still, |glide| {
                let farthest = routes.longest_glide(&glide, site) * (1.0 + drift.share);
                Bubble {
                    inner: 0.0,
                    outer: 1.001 * farthest + 8.0 * routes.glide_step(&glide, site),
                    ..still
                }
            })
        };
        Self { drift, index: Index::new(sites.iter().map(bubble)), sites }
    }
}
