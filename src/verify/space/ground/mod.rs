//! The region of areas and buffers: which points it has, which sites reach them, and that a cover does.
//!
//! Nothing here is decided exactly. Each outline lies a number of steps from a rim, as
//! `docs/method/coverage.md` lists, and all rounding together stays below a quarter of a step.

mod cell;
mod figure;
mod foot;
mod outline;
mod search;
mod track;
mod zone;

use std::sync::OnceLock;

use rayon::prelude::*;

use super::Space;
use super::earth::Globe;
use super::index::{Index, Position, dot, minus};
use super::measures::{ENLARGEMENT, STEP_DEGREES, STEP_SHARE, reach_size};
use crate::model::{Routes, Shape};
use crate::verify::rejection::{Checked, ensure};
use crate::verify::rows::Needs;
use cell::Cell;
use figure::{Figure, Form};
use outline::Outline;
use search::{Active, Fault, Open, Search};
use track::Track;

type Point = [f64; 2];

/// On the Earth, the step of the region and of a disc.
const STEP_METRES: f64 = 1e-6;

/// A witness lies so many steps deep in the region.
const WITNESS_DEPTH: f64 = 1.0;

/// The farthest that a witness's longitude may go on past 180.
const LAST_LONGITUDE: f64 = 720.0;

pub(super) struct Ground {
    step: f64,
    /// No outline of a site is this far outside its bubble.
    pad: f64,
    /// A box that holds the region.
    corners: [Point; 2],
    areas: Vec<Outline>,
    /// Each segment that has a buffer, with that distance, and an index of them.
    capsules: Vec<(Track, f64)>,
    index: Index,
    /// For each site, the polygons of its reach, once they are needed.
    polygons: Vec<OnceLock<Vec<Outline>>>,
}

impl Ground {
    pub(super) fn new(routes: &Routes, globe: Option<&Globe>) -> Self {
        let network = &routes.network;
        let ends = |segment| network.segment_ends(segment).map(|end| [end[0], end[1]]);
        let area = |edges: &[usize]| Outline::new(globe, edges.iter().copied().map(ends));
        let buffers = network.buffers().unwrap_or_default();
        let buffered = buffers.par_iter().enumerate().filter(|(_, buffer)| **buffer > 0.0);
        let capsules: Vec<(Track, f64)> =
            buffered.map(|(segment, &buffer)| (Track::new(globe, ends(segment)), buffer)).collect();
        let widest = buffers.iter().copied().fold(0.0, f64::max);
        let along = |k: usize| network.vertices().map(move |vertex| vertex[k]);
        let low = [0, 1].map(|k| along(k).fold(f64::INFINITY, f64::min) - widest);
        let high = [0, 1].map(|k| along(k).fold(f64::NEG_INFINITY, f64::max) + widest);
        let largest = along(0).chain(along(1)).map(f64::abs).fold(0.0, f64::max);
        let radii = routes.sites.iter().filter_map(|site| site.reach().radius());
        let (step, more, corners) = match globe {
            Some(_) => (STEP_METRES, 0.0, [[-180.0, -90.0], [180.0, 90.0]]),
            None => (
                f64::MIN_POSITIVE.max(STEP_SHARE * (largest + widest)),
                STEP_SHARE * radii.fold(0.0, f64::max),
                [low, high],
            ),
        };
        let bubble = |capsule: u32| {
            let (track, buffer) = &capsules[capsule as usize];
            track.bubble(*buffer)
        };
        Self {
            step,
            pad: 4.0 * (step + more),
            corners,
            areas: network.areas().map(area).collect(),
            index: Index::new(capsules.len(), bubble),
            capsules,
            polygons: routes.sites.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    fn area_figures(&self) -> impl Iterator<Item = Figure<'_>> {
        self.areas.iter().map(|area| Figure { form: Form::Area(area), rim: 0.0, step: self.step })
    }

    fn capsule(&self, index: usize) -> Figure<'_> {
        let (track, buffer) = &self.capsules[index];
        Figure { form: Form::Segment(track), rim: *buffer, step: self.step }
    }

    fn is_deep(&self, spot: &Cell) -> bool {
        let holds = |figure: Figure| figure.has_within(spot, -WITNESS_DEPTH);
        let mut is_deep = false;
        let position = Position { coordinates: spot.position, error: self.step };
        self.index.near_point(&position, |capsule, _| {
            is_deep = is_deep || holds(self.capsule(capsule as usize));
        });
        is_deep || self.area_figures().any(holds)
    }
}

/// The region and the sites in one wind.
#[derive(Clone, Copy)]
struct InWind<'a> {
    space: &'a Space<'a>,
    ground: &'a Ground,
    wind: usize,
}

impl<'a> InWind<'a> {
    /// Visits the figures of which a site's reach is the union.
    fn figures_of(self, site: u32, mut visit: impl FnMut(Figure<'a>)) {
        let Self { space, ground, wind } = self;
        let in_wind = &space.in_winds[wind];
        let own = &in_wind.sites[site as usize];
        let on_earth = space.globe.is_some();
        let (Shape::Area(area), Some(region)) = (&own.reach().0, space.regions.of_site(site))
        else {
            let center = [own.center()[0], own.center()[1]];
            let radius = reach_size(own);
            let step = ground.step + if on_earth { 0.0 } else { STEP_SHARE * radius };
            let form = Form::Center(center, in_wind.index.bubble(site).center);
            return visit(Figure { form, rim: radius * ENLARGEMENT, step });
        };
        let outline = |rings: &[Vec<Point>]| {
            let sides = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
            Outline::new(None, sides.map(|(&a, &b)| [a, b]))
        };
        let outlines = || area.polygons.iter().map(|polygon| outline(&polygon.rings)).collect();
        let step = if on_earth { STEP_DEGREES } else { ground.step + STEP_SHARE * region.size };
        let turns = if on_earth { 3 } else { 0 };
        for outline in ground.polygons[site as usize].get_or_init(outlines) {
            let [west, east] = outline.sweep();
            let shifts = (-turns..=turns).map(|turn| 360.0 * f64::from(turn));
            for shift in shifts.filter(|x| !on_earth || (west - 181.0..=east + 181.0).contains(x)) {
                visit(Figure { form: Form::Flat(outline, shift), rim: region.tolerance, step });
            }
        }
    }

    fn check_cover(self, chosen: &[bool], Needs { most, allow_gaps, .. }: Needs) -> Checked {
        let Self { space, ground, wind } = self;
        let mut reaches = Vec::new();
        for site in (0..chosen.len() as u32).filter(|&site| allow_gaps || chosen[site as usize]) {
            self.figures_of(site, |figure| reaches.push((site, figure)));
        }
        let sites = |is_chosen: bool| {
            let wanted = reaches.iter().filter(|(site, _)| chosen[*site as usize] == is_chosen);
            wanted.map(|(site, figure)| Active::new(*site, figure)).collect()
        };
        let capsules = (0..ground.capsules.len()).map(|capsule| ground.capsule(capsule));
        let pieces: Vec<Figure> = capsules.chain(ground.area_figures()).collect();
        let open = Open {
            need: most as usize,
            chosen: sites(true),
            region: pieces.iter().map(|figure| Active::new(0, figure)).collect(),
            unchosen: allow_gaps.then(|| sites(false)),
        };
        let globe = space.globe.as_deref();
        let step = if globe.is_some() { STEP_DEGREES } else { ground.step };
        let place = |point| space.name_place(wind, point);
        Search::run(globe, ground.corners, step, &open).map_err(|fault| match fault {
            Fault::Bare(point, 0) if allow_gaps => {
                format!("only unchosen sites reach {}", place(point))
            }
            Fault::Bare(point, 0) => format!("no chosen site reaches {}", place(point)),
            Fault::Bare(point, count) => {
                format!("only {count} of the chosen sites reach {}", place(point))
            }
            Fault::Undecided(point) => format!(
                "the region could not be confirmed covered within the limit of work: borders run \
                 too close together near {}",
                place(point)
            ),
        })
    }
}

/// A point that is confirmed to lie deep enough in the region to be a witness, in one wind.
pub(in crate::verify) struct Place<'a> {
    in_wind: InWind<'a>,
    spot: Cell<'a>,
}

impl Place<'_> {
    /// So many steps outside its rim a site covers a point, is in its row, and surely reaches it.
    pub(in crate::verify) const COVERED: f64 = 3.0;
    pub(in crate::verify) const POSSIBLE: f64 = 1.0;
    pub(in crate::verify) const CERTAIN: f64 = -1.0;

    pub(in crate::verify) fn is_reached_by(&self, site: u32, steps: f64) -> bool {
        let mut is_reached = false;
        self.in_wind.figures_of(site, |figure| is_reached |= figure.has_within(&self.spot, steps));
        is_reached
    }

    /// Visits every site of its row.
    pub(in crate::verify) fn visit_row(&self, mut visit: impl FnMut(u32)) {
        let InWind { space, ground, wind } = self.in_wind;
        let position = Position { coordinates: self.spot.position, error: ground.pad };
        space.in_winds[wind].index.near_point(&position, |site, bubble| {
            let is_far = bubble.settles(&position) == Some(false);
            if !is_far && self.is_reached_by(site, Self::POSSIBLE) {
                visit(site);
            }
        });
    }
}

impl Space<'_> {
    pub(in crate::verify) fn locate(&self, wind: u32, [x, y]: Point) -> Checked<Place<'_>> {
        let ground = self.ground.as_deref();
        let ground =
            ground.ok_or("it names a point of a region, but there is no area or buffer")?;
        let wind = wind as usize;
        ensure!(wind < self.in_winds.len(), "the instance has no wind {wind}");
        let globe = self.globe.as_deref();
        let [low, high] = match globe {
            Some(_) => [[-LAST_LONGITUDE, -90.0], [LAST_LONGITUDE, 90.0]],
            None => ground.corners,
        };
        let is_valid = (low[0]..=high[0]).contains(&x) && (low[1]..=high[1]).contains(&y);
        let spot = is_valid.then(|| Cell::at(globe, [globe.map_or(x, |_| wrapped(x)), y]));
        let spot = spot
            .filter(|spot| ground.is_deep(spot))
            .ok_or_else(|| format!("the point ({x:?}, {y:?}) is not inside an area or a buffer"))?;
        Ok(Place { in_wind: InWind { space: self, ground, wind }, spot })
    }

    /// That the chosen sites reach every demanded point of the region, if there is one.
    pub(in crate::verify) fn check_ground(&self, chosen: &[bool], needs: Needs) -> Checked {
        let Some(ground) = &self.ground else { return Ok(()) };
        let fault = |wind| InWind { space: self, ground, wind }.check_cover(chosen, needs).err();
        (0..self.in_winds.len()).into_par_iter().find_map_first(fault).map_or(Ok(()), Err)
    }
}

/// The same meridian, between −180 and 180.
fn wrapped(longitude: f64) -> f64 {
    longitude - 360.0 * (longitude / 360.0).round()
}

/// The straight distance in space.
#[inline]
fn chord(a: [f64; 3], b: [f64; 3]) -> f64 {
    let step = minus(a, b);
    dot(step, step).sqrt()
}
