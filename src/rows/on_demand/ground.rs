//! The rows of areas and buffers, which stand for points of the ground.
//!
//! The first rows come from a walk round the rim of each disc, and from the sweep along the borders of the areas
//! and just inside those of the buffers. Polygon reaches have no such walk, so their rows are gathered from the
//! holes of quick covers. A hole's row is that of the point nearby that the fewest sites reach.

use super::super::Rows;
use crate::certificate::Witness;
use crate::control::Stop;
use crate::geometry::region::{Place, Reached, Region, Scan, buffer_borders, shallow_points};
use crate::geometry::{Locator, Spans, append_run, position};
use crate::model::{Network, Routes, SiteId};
use crate::random::Random;
use crate::solver::on_demand::{ListedRows, WitnessRow, running_sums};

/// In usual radii: one point is tried in each cell that reaches at most this far from its middle, and on each
/// stretch of a buffer's border of this length.
const CELL: f64 = 0.25;

/// The region is at most about so many such cells across.
const MOST_CELLS: f64 = 500.0;

/// The point is then moved by so many halvings of that distance. The point of a hole is moved by more.
const HALVINGS: [usize; 2] = [4, 8];

/// It is worth a row if it lacks this much.
const VIOLATION: f64 = 0.02;

/// The most points of holes that are found at a time, in each wind.
const MOST_HOLES: usize = 20_000;

/// The most degrees in a metre of latitude.
const DEGREES: f64 = 1.0 / 110_000.0;

pub(super) struct Ground<'a> {
    region: &'a Region<'a>,
    locator: &'a Locator<'a>,
    /// All sites, in each wind.
    winds: Vec<Reached<'a>>,
    need: usize,
    has_gaps: bool,
    borders: Option<Network>,
}

/// Up to `most` points in each wind that too few of the `chosen` sites reach, each with its wind. If gaps are allowed,
/// `all` has the reaches of all sites in each wind.
pub(crate) fn open_points(
    region: &Region,
    chosen: &Locator,
    need: usize,
    all: Option<&[Reached]>,
    most: usize,
) -> Vec<(usize, Place)> {
    let selection = all.map(|_| chosen.selection(chosen.order()));
    let is_other = |site| selection.as_ref().is_some_and(|selection| !selection.has(site));
    let in_wind = |(wind, reached): (usize, Reached)| {
        let scan = Scan::new(&reached, &|_| true, need);
        let scan = match all {
            Some(all) => scan.with_gaps(&all[wind], &is_other),
            None => scan,
        };
        scan.holes(most).into_iter().map(move |point| (wind, point))
    };
    Reached::in_each_wind(region, chosen).enumerate().flat_map(in_wind).collect()
}

impl<'a> Ground<'a> {
    pub(super) fn new(
        region: &'a Region,
        locator: &'a Locator,
        need: usize,
        has_gaps: bool,
    ) -> Self {
        let winds = Reached::in_each_wind(region, locator).collect();
        Self {
            region,
            locator,
            winds,
            need,
            has_gaps,
            borders: buffer_borders(&locator.routes.network),
        }
    }

    fn open_points(&self, sites: &[SiteId]) -> Vec<(usize, Place)> {
        let all = self.has_gaps.then_some(&self.winds[..]);
        open_points(
            self.region,
            &Locator::new(self.locator.routes, sites.iter().copied()),
            self.need,
            all,
            MOST_HOLES,
        )
    }

    /// Rows of the holes that some sites leave, each moved to where few sites reach.
    pub(super) fn holes(&self, sites: &[SiteId], unit: f64, stop: &Stop) -> Vec<WitnessRow> {
        let points = self.open_points(sites);
        if points.is_empty() {
            return Vec::new();
        }
        let chosen = self.locator.selection(sites);
        let order = self.locator.order();
        // A move must not bring in a chosen site.
        let sums = running_sums(
            order.iter().map(|&site| if chosen.has(site) { order.len() as f64 } else { 1.0 }),
        );
        let row = |(wind, point): (usize, Place)| {
            let (moved, _) = self.descend(point, CELL * unit, HALVINGS[1], |point| {
                (self.need_at(&self.winds[wind], point) == self.need)
                    .then(|| -self.sum_at(wind, point, &sums))
            });
            self.row(&self.winds[wind], wind, moved)
        };
        points.into_iter().take_while(|_| !stop.is_due()).filter_map(row).collect()
    }

    /// Adds sites until no hole is left: for each hole the one that closes most for its cost. Once `stop`
    /// is due it takes ever more besides, to end in fewer rounds.
    pub(super) fn complete(&self, sites: &mut Vec<SiteId>, stop: &Stop) {
        let mut extra = 0;
        let order = self.locator.order();
        let cost = |place: u32| {
            self.locator.routes.sites[order[place as usize]].cost() + f64::MIN_POSITIVE
        };
        loop {
            let chosen = self.locator.selection(sites);
            let others = |(wind, point): (usize, Place)| {
                let mut places = Vec::new();
                self.winds[wind].at(point, |_| true, |run| places.extend(run));
                places.retain(|&place| !chosen.has(order[place as usize]));
                places
            };
            let points = self.open_points(sites);
            let mut counts = vec![0u32; order.len()];
            points
                .iter()
                .flat_map(|&point| others(point))
                .for_each(|place| counts[place as usize] += 1);
            let mut is_added = vec![false; order.len()];
            let count = sites.len();
            for places in points.into_iter().map(others) {
                let price =
                    |&place: &u32| (cost(place) / f64::from(counts[place as usize])).to_bits();
                if !places.iter().any(|&place| is_added[place as usize])
                    && let Some(best) = places.iter().copied().min_by_key(price)
                {
                    is_added[best as usize] = true;
                    sites.push(order[best as usize]);
                    for &other in places.iter().step_by(places.len() / (extra + 1) + 1).take(extra)
                    {
                        if !std::mem::replace(&mut is_added[other as usize], true) {
                            sites.push(order[other as usize]);
                        }
                    }
                }
                places.iter().for_each(|&place| counts[place as usize] -= 1);
            }
            if sites.len() == count {
                return;
            }
            extra = if stop.is_due() { (2 * extra + 1).min(order.len()) } else { 0 };
        }
    }

    /// Rows, spread over the region, that fractions of the sites fall short of.
    pub(super) fn violated(
        &self,
        sums: &[f64],
        unit: f64,
        random: &mut Random,
        stop: &Stop,
    ) -> Vec<WitnessRow> {
        let mut points: Vec<Place> = Vec::new();
        for (middle, halves) in
            self.region.cells((CELL * unit).max(self.region.size() / MOST_CELLS))
        {
            points.push(
                [0, 1].map(|axis| middle[axis] + halves[axis] * (2.0 * random.fraction() - 1.0)),
            );
        }
        if let Some(borders) = &self.borders {
            let mut next = random.fraction();
            for segment in 0..borders.segment_count() {
                let steps = crate::geometry::length(borders, segment) / (CELL * unit);
                while next < steps {
                    points.push(place(borders, segment, next / steps));
                    next += 0.5 + random.fraction();
                }
                next -= steps;
            }
        }
        let halvings = if sums.last() == Some(&0.0) { 0 } else { HALVINGS[0] };
        let mut rows = Vec::new();
        for point in points.into_iter().take_while(|_| !stop.is_due()) {
            let wind = random.below(self.winds.len());
            let lack = |point| {
                Some(self.need_at(&self.winds[wind], point) as f64 - self.sum_at(wind, point, sums))
            };
            if lack(point) > Some(0.0) && self.region.holds(point) {
                let (point, lack) = self.descend(point, CELL * unit / 2.0, halvings, lack);
                rows.extend(
                    (lack > Some(VIOLATION))
                        .then(|| self.row(&self.winds[wind], wind, point))
                        .flatten(),
                );
            }
        }
        rows
    }

    /// Adds nearly all the undominated rows that some sites have off the lines and the borders of areas, if they
    /// are discs. For other reaches it adds those along the borders of buffers. `None` if stopped.
    pub(super) fn add_rows(
        &self,
        own: &Locator,
        listed: &mut ListedRows,
        stop: &Stop,
    ) -> Option<()> {
        let mut points = vec![Vec::new(); self.winds.len()];
        if let Some(borders) = &self.borders {
            let Routes { sites, flight, .. } = own.routes;
            let sites = own.order().iter().map(|&site| sites[site].clone()).collect();
            let routes = Routes { network: borders.clone(), sites, flight: flight.clone() };
            let rows =
                Rows::cut(&Spans::new(Locator::all(&routes), stop), self.need, self.has_gaps, stop)
                    .ok()??;
            for name in rows.into_undominated(routes.sites.len(), stop).names {
                if let Witness::Point(leg, at) = name {
                    let (wind, segment) = routes.leg(leg as usize);
                    points[wind].push(place(borders, segment, at));
                }
            }
        }
        for ((wind, reached), mut points) in
            Reached::in_each_wind(self.region, own).enumerate().zip(points)
        {
            points.extend(shallow_points(&reached, self.need, self.has_gaps, stop)?);
            for row in points
                .into_iter()
                .filter(|&point| self.region.holds(point))
                .filter_map(|point| self.row(&reached, wind, point))
            {
                let places = row.runs.iter().flat_map(|&[first, end]| first..end);
                let mut sites: Vec<SiteId> =
                    places.map(|place| own.order()[place as usize]).collect();
                sites.sort_unstable();
                listed.push(sites, &row);
            }
        }
        (!stop.is_due()).then_some(())
    }

    /// That of a point of the region, among some sites.
    fn row(&self, reached: &Reached, wind: usize, point: Place) -> Option<WitnessRow> {
        let mut runs = Vec::new();
        reached.at(point, |_| true, |run| append_run(&mut runs, [run.start, run.end]));
        let count: u32 = runs.iter().map(|[first, end]| end - first).sum();
        let need = count.min(self.need_at(reached, point) as u32);
        (need > 0).then(|| WitnessRow {
            name: Witness::Place(wind as u32, point[0], point[1]),
            need,
            runs: runs.into(),
        })
    }

    fn need_at(&self, reached: &Reached, point: Place) -> usize {
        if self.has_gaps { reached.core_depth(point, self.need) } else { self.need }
    }

    fn sum_at(&self, wind: usize, point: Place, sums: &[f64]) -> f64 {
        let within = |first: u32, end: u32| sums[end as usize] - sums[first as usize];
        let mut sum = 0.0;
        self.winds[wind].at(
            point,
            |place| within(place, place + 1) > 0.0,
            |run| sum += within(run.start, run.end),
        );
        sum
    }

    /// From a point of the region, another within about twice a `distance` at which a score is higher.
    fn descend(
        &self,
        mut point: Place,
        distance: f64,
        halvings: usize,
        score: impl Fn(Place) -> Option<f64>,
    ) -> (Place, Option<f64>) {
        let is_round = self.locator.routes.network.earth().is_some();
        let mut best = score(point);
        for halving in 0..halvings {
            let stride =
                distance * 0.5f64.powi(halving as i32) * if is_round { DEGREES } else { 1.0 };
            for [east, north] in
                [[1.0, 0.0], [-0.5, 0.87], [-0.5, -0.87], [-1.0, 0.0], [0.5, 0.87], [0.5, -0.87]]
            {
                let other = [point[0] + stride * east, point[1] + stride * north];
                let is_on_the_map =
                    !is_round || (other[0].abs() <= 180.0 && other[1].abs() <= 90.0);
                let own = is_on_the_map.then(|| score(other)).flatten();
                if own > best && self.region.holds(other) {
                    (point, best) = (other, own);
                }
            }
        }
        (point, best)
    }
}

fn place(network: &Network, segment: usize, at: f64) -> Place {
    let point = position(network, segment, at);
    [point[0], point[1]]
}
