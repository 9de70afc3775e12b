//! Discs that a wind moves, and what holds of a segment across all winds.

use geographiclib_rs::DirectGeodesic;

use super::{Shortfall, stretch, surface};
use crate::model::{Flight, Network, Reach, Routes, Site, Stretch, Wind};

/// How a wind moves the centre of a disc.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Drift {
    /// Degrees clockwise from north.
    azimuth: f64,
    /// The distance for each unit of radius.
    pub(super) share: f64,
}

impl Drift {
    /// One for each wind, or one that moves nothing.
    pub(crate) fn all(flight: &Flight) -> Vec<Self> {
        if flight.winds.is_empty() {
            return vec![Self::default()];
        }
        let drift =
            |wind: &Wind| Self { azimuth: wind.direction(), share: wind.speed() / flight.airspeed };
        flight.winds.iter().map(drift).collect()
    }

    /// The move in the plane for each unit of radius. It is exact along the axes.
    pub(super) fn vector(self) -> [f64; 2] {
        let quarters = (self.azimuth / 90.0).round();
        let (sin, cos) = (self.azimuth - 90.0 * quarters).to_radians().sin_cos();
        let turned = [[sin, cos], [cos, -sin], [-sin, -cos], [-cos, sin]];
        turned[quarters as usize % 4].map(|x| x * self.share)
    }
}

/// The centre of the disc of this radius from which a site is reached.
pub(crate) fn upwind(network: &Network, site: &[f64], drift: Drift, radius: f64) -> [f64; 2] {
    match network.earth() {
        _ if drift.share == 0.0 => [site[0], site[1]],
        Some(earth) => {
            let (latitude, longitude) =
                surface(earth).direct(site[1], site[0], drift.azimuth, radius * drift.share);
            [longitude, latitude]
        }
        None => {
            let [east, north] = drift.vector();
            [site[0] + radius * east, site[1] + radius * north]
        }
    }
}

/// A site, with the centre that its reach has in one wind.
pub(super) struct Placed<'a> {
    site: &'a Site,
    moved: Option<[f64; 2]>,
}

impl<'a> Placed<'a> {
    #[inline]
    pub(super) fn new(network: &Network, site: &'a Site, drift: Drift) -> Self {
        let radius = if drift.share == 0.0 { None } else { site.reach().radius() };
        Self { site, moved: radius.map(|radius| upwind(network, site.center(), drift, radius)) }
    }

    #[inline]
    pub(super) fn center(&self) -> &[f64] {
        self.moved.as_ref().map_or(self.site.center(), |center| center)
    }

    #[inline]
    pub(super) fn reach(&self) -> &'a Reach {
        self.site.reach()
    }
}

/// A site that in still air reaches what this one does in a wind.
pub(crate) fn drifted(network: &Network, site: &Site, drift: Drift) -> Site {
    let mut drifted = site.clone();
    drifted.center = Placed::new(network, site, drift).center().into();
    drifted
}

/// A range of a leg that too few sites reach.
#[derive(Clone, Copy)]
pub(crate) struct Gap {
    pub(crate) leg: usize,
    pub(crate) range: [f64; 2],
    pub(crate) reached_by: usize,
}

impl Gap {
    pub(crate) fn all(leg: usize, shortfalls: Vec<Shortfall>) -> impl Iterator<Item = Self> {
        shortfalls.into_iter().map(move |short| Self {
            leg,
            range: short.range,
            reached_by: short.depth,
        })
    }
}

/// In more than a few winds, the gaps of all winds times the winds may be at most this.
const MOST_NAMED: usize = 200_000;
const FEW_WINDS: usize = 16;

/// The gaps of all winds as stretches that do not overlap, in order, each with the winds in which it
/// opens. The gaps of one leg must not overlap.
///
/// Each wind cuts the others' gaps and is named in each piece, which grows with the square of the winds.
/// So past [`MOST_NAMED`] a segment's gaps that meet are one stretch, with the winds of all.
pub(crate) fn stretches(routes: &Routes, gaps: impl IntoIterator<Item = Gap>) -> Vec<Stretch> {
    let mut gaps: Vec<Gap> = gaps.into_iter().collect();
    let segment = |gap: &Gap| routes.leg(gap.leg).1;
    gaps.sort_by_key(|gap| (segment(gap), gap.range[0].to_bits()));
    let is_too_fine =
        routes.wind_count() > FEW_WINDS && gaps.len() * routes.wind_count() > MOST_NAMED;
    let combine = if is_too_fine { unite } else { overlay };
    let mut stretches = Vec::new();
    for gaps in gaps.chunk_by(|a, b| segment(a) == segment(b)) {
        stretches.extend(combine(routes, gaps).into_iter().map(|(range, winds, reached_by)| {
            Stretch {
                winds: if routes.flight.winds.is_empty() { Vec::new() } else { winds },
                reached_by,
                ..stretch(&routes.network, segment(&gaps[0]), range)
            }
        }));
    }
    stretches
}

/// As [`overlay`], with one range for all gaps that meet.
fn unite(routes: &Routes, gaps: &[Gap]) -> Vec<([f64; 2], Vec<usize>, usize)> {
    let mut parts: Vec<([f64; 2], Vec<usize>, usize)> = Vec::new();
    for gap in gaps {
        let wind = routes.leg(gap.leg).0;
        match parts.last_mut() {
            Some((range, winds, fewest)) if gap.range[0] <= range[1] => {
                range[1] = range[1].max(gap.range[1]);
                winds.push(wind);
                *fewest = gap.reached_by.min(*fewest);
            }
            _ => parts.push((gap.range, vec![wind], gap.reached_by)),
        }
    }
    for (_, winds, _) in &mut parts {
        winds.sort_unstable();
        winds.dedup();
    }
    parts
}

/// The gaps of one segment, by their starts, as ranges with their winds and their fewest sites.
fn overlay(routes: &Routes, gaps: &[Gap]) -> Vec<([f64; 2], Vec<usize>, usize)> {
    let mut cuts: Vec<f64> = gaps.iter().flat_map(|gap| gap.range).collect();
    cuts.sort_unstable_by(f64::total_cmp);
    cuts.dedup();
    let mut waiting = gaps.iter().peekable();
    let mut open = Vec::<&Gap>::new();
    let mut parts: Vec<([f64; 2], Vec<usize>, usize)> = Vec::new();
    for ends in cuts.windows(2) {
        open.extend(std::iter::from_fn(|| waiting.next_if(|gap| gap.range[0] <= ends[0])));
        open.retain(|gap| gap.range[1] > ends[0]);
        let Some(fewest) = open.iter().map(|gap| gap.reached_by).min() else { continue };
        let mut winds: Vec<usize> = open.iter().map(|gap| routes.leg(gap.leg).0).collect();
        winds.sort_unstable();
        match parts.last_mut() {
            Some(last) if last.0[1] == ends[0] && last.1 == winds && last.2 == fewest => {
                last.0[1] = ends[1]
            }
            _ => parts.push(([ends[0], ends[1]], winds, fewest)),
        }
    }
    parts
}
