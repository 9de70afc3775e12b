//! The checker's own geometry: which sites reach a point of a segment, or of the region.

mod banded;
mod earth;
mod exact;
mod flat;
mod ground;
mod index;
mod leg;
mod measures;
mod number;
mod obstacles;
pub(super) mod pieces;
mod planar;
mod ranges;
mod rim;
mod roots;
mod wind;

pub(super) use ground::Place;
pub(super) use leg::{Leg, Span};
pub(super) use measures::Measures;
pub(super) use rim::{Reading, Rim};

use crate::model::{Network, Routes};
use banded::Regions;
use earth::{Arc, Globe};
use ground::Ground;
use leg::Course;
use obstacles::Obstacles;
use planar::Line;
use wind::{Drift, SitesInWind};

/// Routes, with an index of their sites. No site has a custom reach.
pub(super) struct Space<'a> {
    pub(super) routes: &'a Routes,
    measures: Measures,
    regions: Regions<'a>,
    globe: Option<Box<Globe>>,
    /// One for each wind.
    in_winds: Vec<SitesInWind<'a>>,
    /// The areas and buffers, if there are any.
    ground: Option<Box<Ground>>,
    /// The terrain and the zones, if there are any.
    obstacles: Option<Box<Obstacles<'a>>>,
}

impl<'a> Space<'a> {
    pub(super) fn new(routes: &'a Routes) -> Self {
        let globe = routes.network.earth().map(|earth| Box::new(Globe::new(earth)));
        let measures = Measures::of(routes);
        let regions = Regions::new(&routes.sites, &measures);
        let flight = &routes.flight;
        let drifts = flight.winds.iter().map(|wind| Drift::of(wind, flight.airspeed));
        let still_air = flight.winds.is_empty().then(Drift::default);
        let in_wind =
            |drift| SitesInWind::new(routes, &measures, &regions, globe.as_deref(), drift);
        let in_winds = drifts.chain(still_air).map(in_wind).collect();
        let ground =
            routes.network.has_region().then(|| Box::new(Ground::new(routes, globe.as_deref())));
        let obstacles = Obstacles::new(routes, &measures, globe.as_deref()).map(Box::new);
        Self { routes, measures, regions, globe, in_winds, ground, obstacles }
    }

    pub(super) fn network(&self) -> &'a Network {
        &self.routes.network
    }

    /// The length of a segment.
    pub(super) fn length(&self, segment: usize) -> f64 {
        let [start, end] = self.network().segment_ends(segment);
        let straight = || start.iter().zip(end).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt();
        self.globe.as_ref().map_or_else(straight, |globe| globe.distance(start, [end[0], end[1]]))
    }

    /// How messages refer to a leg.
    pub(super) fn name(&self, leg: usize) -> String {
        let (wind, segment) = self.routes.leg(leg);
        format!("segment {segment}{}", self.in_the_wind(wind))
    }

    /// How messages refer to a point of the region.
    pub(super) fn name_place(&self, wind: usize, [x, y]: [f64; 2]) -> String {
        format!("the point ({x:?}, {y:?}){}", self.in_the_wind(wind))
    }

    fn in_the_wind(&self, wind: usize) -> String {
        let wind = self.routes.flight.winds.get(wind);
        wind.map(|wind| format!(" in the wind {:?}", wind.to_string())).unwrap_or_default()
    }

    /// A segment in a wind, on which each site reaches as far as `rim`.
    pub(super) fn leg(&self, leg: usize, rim: Rim) -> Leg<'_> {
        let (wind, segment) = self.routes.leg(leg);
        let ends = self.network().segment_ends(segment);
        let course = match &self.globe {
            Some(globe) => Course::Arc(Arc::new(globe, ends, rim)),
            None => Course::Line(Line::new(ends, rim)),
        };
        let obstacles = self.obstacles.as_deref();
        Leg { space: self, in_wind: &self.in_winds[wind], index: leg, segment, course, obstacles }
    }
}
