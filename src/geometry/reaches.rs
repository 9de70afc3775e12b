//! The sites' reaches, as they meet a segment in any wind.

use std::sync::{Mutex, OnceLock};

use super::area::SideIndex;
use super::box_tree::{Cube, project};
use super::bubbles::Bubble;
use super::geodesic::{Arc, Disc, Ruler, cartesian, dot, east_and_north, minus};
use super::glide::{Approach, Course};
use super::rim::Rim;
use super::wind::{Drift, Placed, upwind};
use super::{Span, area, convex, exact, glide};
use crate::control::lock;
use crate::model::{Area, Earth, Id, Network, Routes, Shape, Site, SiteId};

/// Cubes are this much larger than the reaches, which covers the tolerance and rounding.
const CUBE_FACTOR: f64 = 1.0 + 1e-6;

/// No degree of latitude or longitude is longer, in metres.
const DEGREE: f64 = 111_700.0;

/// No geodesic bends more sharply than a circle of this radius, in metres.
const LEAST_CURVATURE_RADIUS: f64 = 6.3e6;

/// So many pairs of a site and a wind stay prepared, which takes about 100 MB. All sites of one wind
/// always do.
const CACHED: usize = 1 << 17;

/// What a site needs in order to meet segments quickly in one wind. Each part is made when it is
/// first needed.
#[derive(Default)]
struct Prepared {
    /// The number of its pair of a wind and a site.
    pair: usize,
    /// Its reach and its core.
    discs: [Option<Box<Disc>>; 2],
    /// The way of its disc's centre, from no glide to the longest.
    track: Option<Box<Arc>>,
    side_index: Option<Box<SideIndex>>,
}

/// Each site's place with its east and its north, and each wind's drift along those two.
struct Tangents {
    frames: Vec<[[f64; 3]; 3]>,
    drifts: Vec<[f64; 2]>,
}

pub(super) struct Reaches<'a> {
    routes: &'a Routes,
    pub(super) drifts: Vec<Drift>,
    /// The greatest share of any drift.
    strongest: f64,
    /// Each pair has one slot, which later pairs may take over. Empty if no site needs it.
    cache: Vec<Mutex<Prepared>>,
    tangents: OnceLock<Tangents>,
    /// Whether any site has a glide or an area.
    has_bands: bool,
}

impl<'a> Reaches<'a> {
    pub(super) fn new(routes: &'a Routes) -> Self {
        let Routes { network, sites, flight } = routes;
        let has_bands = flight.glide.is_some() || sites.iter().any(is_area);
        let slots = match has_bands || network.earth().is_some() {
            true => (routes.wind_count() * sites.len()).min(CACHED.max(sites.len())),
            false => 0,
        };
        let cache = (0..slots).map(|_| Mutex::default()).collect();
        let drifts = Drift::all(flight);
        let strongest = flight.strongest();
        Self { routes, drifts, strongest, cache, tangents: OnceLock::new(), has_bands }
    }

    /// For each of some sites, a cube that holds its reach in every wind.
    pub(super) fn cubes(&self, sites: impl Iterator<Item = SiteId>) -> Vec<Cube> {
        sites.map(|site| self.cube(site)).collect()
    }

    #[inline]
    fn cube(&self, index: SiteId) -> Cube {
        let routes = self.routes;
        let network = &routes.network;
        let drifted = 1.0 + self.strongest;
        let site = &routes.sites[index];
        let (center, size) = match (&site.reach().0, &routes.flight.glide) {
            (Shape::Area(area), _) => around(area, network),
            (_, Some(glide)) => {
                let size = routes.longest_glide(glide, site) * drifted;
                (place(network, site.center()), size + 4.0 * glide::step(routes, glide, site))
            }
            _ => (place(network, site.center()), site.reach().extent() * drifted),
        };
        Cube { site: index, center, half_width: size * CUBE_FACTOR }
    }

    /// A site's bubble in every wind, and at every altitude.
    pub(super) fn bubble(&self, site: SiteId) -> Bubble {
        let Routes { network, sites, flight } = self.routes;
        let Cube { center, half_width, .. } = self.cube(site);
        let surely_none = |outer| Bubble { inner: 0.0, ..Bubble::of_ball(network, center, outer) };
        match sites[site].reach().0 {
            _ if flight.glide.is_some() => surely_none(half_width),
            Shape::Ball(radius) => {
                Bubble::of_ball(network, center, radius).blurred(radius * self.strongest)
            }
            _ => surely_none(half_width * 3f64.sqrt()),
        }
    }

    /// A site's bubble for a range of one leg, if there is a wind or a glide.
    pub(super) fn bubble_on(&self, leg: usize, range: [f64; 2], index: SiteId) -> Bubble {
        let routes = self.routes;
        let network = &routes.network;
        let (wind, segment) = routes.leg(leg);
        let site = &routes.sites[index];
        let (radius, error) = match (&routes.flight.glide, &site.reach().0) {
            (Some(glide), _) => {
                let [start, end] = network.segment_altitudes(segment);
                let [first, last] = range.map(|at| {
                    let altitude = start + at * (end - start);
                    let length = glide.range(altitude, site.elevation().unwrap_or(0.0));
                    length.clamp(0.0, site.reach().extent())
                });
                let change = (first - last).abs() / 2.0 * (1.0 + self.drifts[wind].share);
                (first.midpoint(last), change + 4.0 * glide::step(routes, glide, site))
            }
            (_, &Shape::Ball(radius)) => (radius, 0.0),
            _ => return self.bubble(index),
        };
        let (center, miss) = self.roughly_drifted(index, wind, radius);
        Bubble::of_ball(network, center, radius).blurred(error + miss)
    }

    /// Whether rounding can decide on which side of a rim a point is.
    pub(super) fn has_margins(&self) -> bool {
        !self.cache.is_empty()
    }

    /// Whether the site's reach is a glide or an area.
    pub(super) fn is_banded(&self, site: SiteId) -> bool {
        self.has_bands && (self.routes.flight.glide.is_some() || is_area(&self.routes.sites[site]))
    }

    /// Whether a site may reach within `margin` of a chord in a leg's wind. It saves preparing a disc that
    /// only other winds bring near.
    pub(super) fn may_reach(
        &self,
        leg: usize,
        site: SiteId,
        [start, end]: [[f64; 3]; 2],
        margin: f64,
    ) -> bool {
        let network = &self.routes.network;
        let wind = self.routes.leg(leg).0;
        let drift = self.drifts[wind];
        let is_still = self.drifts.len() == 1 && drift.share == 0.0;
        if network.earth().is_none() || is_still || self.is_banded(site) {
            return true;
        }
        let extent = self.routes.sites[site].reach().extent();
        let radius = self.routes.sites[site].reach().radius();
        let (center, error) = match drift.share == 0.0 {
            true => (place(network, self.routes.sites[site].center()), 0.0),
            false => self.roughly_drifted(site, wind, radius.unwrap_or(0.0)),
        };
        let along = minus(end, start);
        let offset = minus(center, start);
        let at = (dot(offset, along) / dot(along, along).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        let away = minus(offset, along.map(|x| at * x));
        dot(away, away).sqrt() <= extent * CUBE_FACTOR + margin + error
    }

    /// A disc's centre moved along the Earth's tangent, which takes no geodesic, and the most by which
    /// that misses its true place in a wind.
    fn roughly_drifted(&self, site: SiteId, wind: usize, radius: f64) -> ([f64; 3], f64) {
        let Routes { network, sites, .. } = self.routes;
        if network.earth().is_none() {
            return (
                project(&upwind(network, sites[site].center(), self.drifts[wind], radius)),
                0.0,
            );
        }
        let tangents = self.tangents.get_or_init(|| {
            let frame = |site: &Site| {
                let [east, north] = east_and_north(site.center());
                [place(network, site.center()), east, north]
            };
            let drifts = self.drifts.iter().map(|drift| drift.vector()).collect();
            Tangents { frames: sites.iter().map(frame).collect(), drifts }
        });
        let [center, east, north] = tangents.frames[site];
        let [eastward, northward] = tangents.drifts[wind].map(|share| share * radius);
        let moved = |axis: usize| center[axis] + eastward * east[axis] + northward * north[axis];
        (
            std::array::from_fn(moved),
            (eastward.powi(2) + northward.powi(2)) / (2.0 * LEAST_CURVATURE_RADIUS),
        )
    }

    /// Calls `visit` with a site's disc on the Earth.
    #[inline]
    pub(super) fn with_disc<T>(
        &self,
        earth: Earth,
        [wind, index]: [usize; 2],
        rim: Rim,
        visit: impl FnOnce(&Disc) -> T,
    ) -> T {
        self.with_prepared(wind, index, |prepared| {
            visit(prepared.discs[rim as usize].get_or_insert_with(|| {
                let site = &self.routes.sites[index];
                let site = Placed::new(&self.routes.network, site, self.drifts[wind]);
                Box::new(Disc::new(earth, site.center(), rim.radius(site.reach().extent())))
            }))
        })
    }

    /// The spans of some sites on a leg if nothing is in the way, in their order. `arc` is its segment on the Earth.
    pub(super) fn intersect(
        &self,
        leg: usize,
        arc: Option<&Arc>,
        sites: impl Iterator<Item = SiteId>,
        rim: Rim,
    ) -> Vec<Span> {
        let network = &self.routes.network;
        let (wind, segment) = self.routes.leg(leg);
        let ends = network.segment_ends(segment);
        let placed =
            |site: SiteId| Placed::new(network, &self.routes.sites[site], self.drifts[wind]);
        let mut spans = Vec::new();
        for site in sites {
            let span = |[from, to]: [f64; 2]| Span { site, from, to };
            if self.is_banded(site) {
                spans.extend(self.banded(leg, arc, site.index(), rim).into_iter().map(span));
            } else if let Some((earth, arc)) = network.earth().zip(arc) {
                let pair = [wind, site.index()];
                let ranges = self.with_disc(earth, pair, rim, |disc| disc.intersect(arc));
                spans.extend(ranges.into_iter().flatten().map(span));
            } else {
                spans.extend(convex::intersect(&placed(site), ends, rim).map(span));
            }
        }
        if arc.is_none() && rim == Rim::Reach && self.routes.flight.glide.is_none() {
            exact::settle_hairlines(placed, ends, &mut spans);
        }
        spans
    }

    fn banded(&self, leg: usize, arc: Option<&Arc>, index: usize, rim: Rim) -> Vec<[f64; 2]> {
        let routes = self.routes;
        let (wind, segment) = routes.leg(leg);
        let network = &routes.network;
        let site = &routes.sites[index];
        let drift = self.drifts[wind];
        self.with_prepared(wind, index, |prepared| {
            if let Shape::Area(area) = &site.reach().0 {
                let side_index =
                    prepared.side_index.get_or_insert_with(|| Box::new(SideIndex::new(area)));
                return side_index.ranges(area, (network, segment, arc), rim);
            }
            let Some(glide) = &routes.flight.glide else { return Vec::new() };
            let course = network.earth().zip(arc).map_or(Course::Plane, |(earth, arc)| {
                let track = prepared.track.get_or_insert_with(|| {
                    let longest = routes.longest_glide(glide, site);
                    let end = upwind(network, site.center(), drift, longest);
                    Box::new(Arc::new(earth, site.center(), &end))
                });
                Course::Earth(Ruler::new(earth), arc, track)
            });
            Approach::new((routes, segment, course), (glide, drift), site, rim).ranges()
        })
    }

    #[inline]
    fn with_prepared<T>(
        &self,
        wind: usize,
        site: usize,
        work: impl FnOnce(&mut Prepared) -> T,
    ) -> T {
        let pair = wind * self.routes.sites.len() + site;
        let slot = if pair < self.cache.len() { pair } else { pair % self.cache.len() };
        let mut prepared = lock(&self.cache[slot]);
        if prepared.pair != pair {
            *prepared = Prepared { pair, ..Prepared::default() };
        }
        work(&mut prepared)
    }
}

fn is_area(site: &Site) -> bool {
    matches!(site.reach().0, Shape::Area(_))
}

/// Where a point is in the index. Places are never further apart than their points.
pub(crate) fn place(network: &Network, point: &[f64]) -> [f64; 3] {
    network.earth().map_or_else(|| project(point), |earth| cartesian(earth, point))
}

/// The middle of an area in the index, and a distance from there that holds it.
fn around(area: &Area, network: &Network) -> ([f64; 3], f64) {
    let [low, high] = area.bounds();
    let middle = [0, 1].map(|k| low[k].midpoint(high[k]));
    let half = [0, 1].map(|k| {
        (high[k] - middle[k]).max(middle[k] - low[k]) + 2.0 * area::tolerance(area, network)
    });
    let size = match network.earth() {
        Some(_) => DEGREE * (half[0] * middle[1].to_radians().cos() + half[1]),
        None => half[0].max(half[1]),
    };
    (place(network, &middle), size)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Instance, Wind};
    use crate::random::Random;

    #[test]
    fn a_roughly_drifted_centre_is_within_its_error_of_the_true_one() {
        let mut random = Random::default();
        let site = |id: usize| {
            let latitude =
                [90.0, -90.0].get(id).copied().unwrap_or(180.0 * random.fraction() - 90.0);
            let center = [360.0 * random.fraction() - 180.0, latitude];
            Site::new(id.to_string(), center, 10f64.powf(2.0 + 4.0 * random.fraction())).unwrap()
        };
        let network = Network::on_earth(Earth::Wgs84, [[0.0, 0.0], [1.0, 0.0]], [[0, 1]]).unwrap();
        let winds =
            (0..12).map(|step| Wind::new(31.0 * f64::from(step), 1.0 + f64::from(step)).unwrap());
        let instance =
            Instance::new(network, (0..200).map(site)).unwrap().with_winds(8.0, winds).unwrap();
        let routes = instance.routes().unwrap();
        let reaches = Reaches::new(routes);
        for (id, site) in SiteId::number(&routes.sites) {
            for (wind, &drift) in reaches.drifts.iter().enumerate() {
                let (rough, error) = reaches.roughly_drifted(id, wind, site.reach().extent());
                let placed = Placed::new(&routes.network, site, drift);
                let miss = minus(rough, place(&routes.network, placed.center()));
                assert!(dot(miss, miss).sqrt() <= error + 1e-6, "{site:?} in wind {wind}");
            }
        }
    }
}
