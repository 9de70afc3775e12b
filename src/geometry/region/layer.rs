//! Many shapes at once, and which of them matter to a cell.

use std::ops::{ControlFlow, Range};
use std::sync::OnceLock;

use super::cell::Cell;
use super::part::{Part, View};
use super::polygon::Polygon;
use super::segment::Segment;
use super::{DEGREE_STEP, EARTH_STEP, PLANE_STEP, Place, Region};
use crate::geometry::bubbles::BubbleTree;
use crate::geometry::rim::Rim;
use crate::geometry::wind::{Drift, upwind};
use crate::geometry::{Locator, Point, area};
use crate::model::{REACH_FACTOR, Shape, SiteId};

/// A large cell lists the shapes near it only if they are no more than this.
const FEW: usize = 32;

/// Bubbles are kept so many steps clear of a cell, which is more than any outline lies from its rim.
const CLEARANCE: f64 = 4.0;

/// A part whose outline may cross a cell.
#[derive(Clone)]
pub(super) struct Near<'a> {
    /// The place of its shape.
    pub(super) place: u32,
    pub(super) part: &'a Part,
    pub(super) view: View,
    sides: Option<Vec<u32>>,
}

/// What a layer has in a cell.
#[derive(Clone, Default)]
pub(super) struct Seen<'a> {
    /// The shapes that hold all of it, or as many as were asked for.
    pub(super) sure: usize,
    /// The others, shape by shape, unless they are still too many to list.
    pub(super) near: Option<Vec<Near<'a>>>,
}

impl Seen<'_> {
    pub(super) fn is_empty(&self) -> bool {
        self.sure == 0 && self.near.as_ref().is_some_and(Vec::is_empty)
    }
}

/// Shapes, each the union of some parts, at their places in a tree of bubbles.
pub(super) trait Layer {
    fn tree(&self) -> &BubbleTree;

    fn parts(&self, place: u32) -> &[Part];

    /// How many steps outside their rims the shapes end.
    fn steps(&self) -> f64;

    /// About the size of one.
    fn step(&self) -> f64;

    fn has(&self, _place: u32) -> bool {
        true
    }

    /// Whether a shape holds all within `spread` of a point, or none, if that is quick to tell where its bubble is not.
    fn settles(&self, _place: u32, _point: Point, _spread: f64) -> Option<bool> {
        None
    }

    /// What it has in a cell, given what it had in a cell around that. Once `enough` shapes hold it, the others do
    /// not matter. A cell within the radius `small` lists the shapes near it, however many.
    fn narrowed<'a>(
        &'a self,
        around: &Seen<'a>,
        cell: &Cell,
        small: f64,
        enough: usize,
    ) -> Seen<'a> {
        let fetched;
        let around = match around.near {
            _ if around.sure >= enough => {
                return Seen { sure: around.sure, near: Some(Vec::new()) };
            }
            Some(_) => around,
            None => {
                fetched = self.fetch(
                    cell,
                    if cell.frame.radius <= small { usize::MAX } else { FEW },
                    enough,
                );
                &fetched
            }
        };
        let Some(before) = &around.near else { return Seen::default() };
        let mut sure = around.sure;
        let mut near = Vec::new();
        for shape in before.chunk_by(|a, b| a.place == b.place) {
            let count = near.len();
            for old in shape {
                match old.part.view(cell, self.steps(), old.sides.as_deref()) {
                    (View::Settled(false), _) => {}
                    (View::Settled(true), _) => {
                        near.truncate(count);
                        sure += 1;
                        break;
                    }
                    (view, sides) => near.push(Near { view, sides: Some(sides), ..*old }),
                }
            }
            if sure >= enough {
                near.clear();
                break;
            }
        }
        Seen { sure, near: Some(near) }
    }

    /// By the bubbles alone, unless they leave more than `most` in doubt.
    fn fetch(&self, cell: &Cell, most: usize, enough: usize) -> Seen<'_> {
        let mut sure = 0;
        let mut doubtful = Vec::new();
        let spread = cell.frame.radius + CLEARANCE * self.step();
        let _ = self.tree().try_around(
            cell.frame.point,
            spread,
            |place| self.settles(place, cell.frame.point, spread),
            |places, is_sure| {
                let places = places.filter(|&place| self.has(place));
                match is_sure {
                    true => sure += places.take(enough).count(),
                    false => doubtful.extend(places),
                }
                if sure >= enough || doubtful.len() > most {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            },
        );
        let parts = |&place: &u32| {
            self.parts(place).iter().map(move |part| Near {
                place,
                part,
                view: View::Unknown,
                sides: None,
            })
        };
        match sure >= enough {
            true => Seen { sure, near: Some(Vec::new()) },
            false if doubtful.len() > most => Seen::default(),
            false => Seen { sure, near: Some(doubtful.iter().flat_map(parts).collect()) },
        }
    }
}

const PAGE: usize = 16;
type Page = [OnceLock<Box<[Part]>>; PAGE];

/// The reaches of a locator's sites in one wind, over a region.
pub(crate) struct Reached<'a> {
    pub(super) region: &'a Region<'a>,
    pub(super) locator: &'a Locator<'a>,
    wind: usize,
    drift: Drift,
    /// By place, in pages. Each is made when it is first needed.
    pages: Vec<OnceLock<Box<Page>>>,
}

/// Some of those, to one of their outlines.
#[derive(Clone, Copy)]
pub(super) struct Sites<'a> {
    pub(super) reached: &'a Reached<'a>,
    pub(super) rim: Rim,
    pub(super) is_wanted: &'a dyn Fn(SiteId) -> bool,
}

impl<'a> Reached<'a> {
    /// One for each wind, each made when it is asked for.
    pub(crate) fn in_each_wind(
        region: &'a Region,
        locator: &'a Locator,
    ) -> impl Iterator<Item = Self> {
        let pages = || locator.order().chunks(PAGE).map(|_| OnceLock::new()).collect();
        let winds = Drift::all(&locator.routes.flight).into_iter().enumerate();
        winds.map(move |(wind, drift)| Self { region, locator, wind, drift, pages: pages() })
    }

    /// Visits in order the places of the sites that reach a point. A place that is not `wanted` may be left out.
    pub(crate) fn at(
        &self,
        point: Place,
        wanted: impl Fn(u32) -> bool,
        mut visit: impl FnMut(Range<u32>),
    ) {
        let cell = self.region.point(point);
        let own = |place: u32| Some(wanted(place) && self.holds(place, &cell, Rim::Reach));
        self.locator.bubble_tree().around(
            cell.frame.point,
            CLEARANCE * self.region.step,
            own,
            |places, _| visit(places),
        );
    }

    /// How many sites, up to `enough`, hold a point in their cores.
    pub(crate) fn core_depth(&self, point: Place, enough: usize) -> usize {
        let cores = Sites { reached: self, rim: Rim::Core, is_wanted: &|_| true };
        cores
            .narrowed(&Seen::default(), &self.region.point(point), f64::INFINITY, enough)
            .sure
            .min(enough)
    }

    /// The sites that reach a point that is about on their rim, ascending. A checker has to be told of them.
    pub(crate) fn borderline(&self, point: Place) -> Vec<SiteId> {
        let cell = self.region.point(point);
        let mut sites = Vec::new();
        self.locator.bubble_tree().around(
            cell.frame.point,
            CLEARANCE * self.region.step,
            |_| None,
            |places, is_sure| {
                let is_borderline = |&place: &u32| {
                    self.holds(place, &cell, Rim::Reach) && !self.holds(place, &cell, Rim::Core)
                };
                sites.extend(
                    places
                        .take_while(|_| !is_sure)
                        .filter(is_borderline)
                        .map(|place| self.locator.order()[place as usize]),
                );
            },
        );
        sites.sort_unstable();
        sites
    }

    /// By a site's bubble in this wind.
    fn settles(&self, place: u32, point: Point, spread: f64) -> Option<bool> {
        let Locator { routes, reaches, .. } = self.locator;
        let leg = self.wind * routes.network.segment_count();
        let bubble = || reaches.bubble_on(leg, [0.0; 2], self.locator.order()[place as usize]);
        (!routes.flight.is_plain()).then(bubble)?.settles(point, spread)
    }

    fn holds(&self, place: u32, point: &Cell, rim: Rim) -> bool {
        if let Some(verdict) = self.settles(place, point.frame.point, CLEARANCE * self.region.step)
        {
            return verdict;
        }
        self.parts(place)
            .iter()
            .any(|part| part.view(point, rim.steps(), None).0.verdict() == Some(true))
    }

    pub(super) fn parts(&self, place: u32) -> &[Part] {
        let page = self.pages[place as usize / PAGE].get_or_init(Box::default);
        page[place as usize % PAGE].get_or_init(|| {
            let network = self.region.network;
            let site = &self.locator.routes.sites[self.locator.order()[place as usize]];
            let step = |on_earth: f64, size: f64| {
                network.earth().map_or(self.region.step + PLANE_STEP * size, |_| on_earth)
            };
            match &site.reach().0 {
                Shape::Area(area) => {
                    let (width, step) =
                        (area::tolerance(area, network), step(DEGREE_STEP, area.size()));
                    let polygons = area
                        .polygons
                        .iter()
                        .map(|polygon| Box::new(Polygon::new(None, &polygon.rings)));
                    polygons.map(|polygon| Part::Polygon { polygon, width, step }).collect()
                }
                &Shape::Ball(radius) => {
                    let segment = Segment::new(
                        network.earth(),
                        [upwind(network, site.center(), self.drift, radius); 2],
                    );
                    Box::new([Part::Capsule {
                        segment,
                        width: radius * REACH_FACTOR,
                        step: step(EARTH_STEP, radius),
                    }])
                }
                // The model lets no other shape cover a region.
                _ => Box::new([Part::Everything]),
            }
        })
    }
}

impl Layer for Sites<'_> {
    fn tree(&self) -> &BubbleTree {
        self.reached.locator.bubble_tree()
    }

    fn parts(&self, place: u32) -> &[Part] {
        self.reached.parts(place)
    }

    fn steps(&self) -> f64 {
        self.rim.steps()
    }

    fn step(&self) -> f64 {
        self.reached.region.step
    }

    fn settles(&self, place: u32, point: Point, spread: f64) -> Option<bool> {
        self.reached.settles(place, point, spread)
    }

    fn has(&self, place: u32) -> bool {
        (self.is_wanted)(self.reached.locator.order()[place as usize])
    }
}
