//! The least radius at which a budget covers everything.
//!
//! Each radius that is tried is a plain question, solved only until it is known whether the budget
//! suffices. A cover that is found mostly works at a smaller radius too, so the search jumps down to
//! that. It ends when the radius a hair below the best is proved too small.

mod spread;

use std::sync::Arc;
use std::time::Duration;

use super::model::ONLY_GREEDY;
use super::{check_budget, decide, is_within, unaffordable};
use crate::certificate::{Below, Claim, Radius};
use crate::control::{Emitter, Stop};
use crate::dispatch::on_threads;
use crate::error::{Error, Result};
use crate::geometry::negligible_radius;
use crate::model::{
    Demand, Id, Instance, RADIUS_GAP, Reach, Routes, SiteId, affordable, converted,
};
use crate::plan::Bisection;
use crate::report::{Component, LeastRadius, Report, Stage, Status};
use crate::rows::greedy;
use crate::settings::Settings;

/// The radius that some sites need is found to this share.
const PRECISION: f64 = RADIUS_GAP / 10.0;

/// The first radius that is tried is this share of what a greedy plan needs.
const FIRST_SHARE: f64 = 0.25;

/// Once the bounds are within this share of each other, every other try is a hair below the best.
const CLOSE: f64 = 0.02;

/// A radius is tried for its bound at this share of where that is expected to pass the budget.
const PROVABLE_SHARE: f64 = 0.985;

/// The share of the time left that one try may take.
const TIME_SHARE: f64 = 0.4;

/// The least common radius at which sites of at most this cost cover every point, to a relative 1e-6.
///
/// The sites' own radii play no part. The certificate is a cover at that radius, and a proof that just
/// below it none is within the budget. The report is infeasible if the budget buys no site, or not
/// the required ones. A reach without a radius, a glide, a wind that is not below the airspeed, and
/// [`Settings::allow_gaps`] are errors.
pub fn least_radius(instance: &Instance, cost: f64, settings: &Settings) -> Result<Report> {
    let budget = check_budget(cost, settings)?;
    let routes = check(instance, settings)?;
    on_threads(instance, settings, || match unaffordable(instance, budget, true) {
        Some(report) => Ok(report),
        None => Narrowing::new(instance, routes, budget, settings)?.run(),
    })
}

fn check<'a>(instance: &'a Instance, settings: &Settings) -> Result<&'a Routes> {
    let refusal = |why: &str| Error::input(format!("there is no least radius {why}"));
    let routes = instance.routes().ok_or_else(|| refusal("of a plain matrix"))?;
    match routes.sites.iter().find(|site| site.reach().with_radius(1.0).is_err()) {
        Some(site) => {
            Err(refusal(&format!("where a reach has none, as that of site {:?}", site.id())))
        }
        None if routes.flight.glide.is_some() => {
            Err(refusal("of a glide, whose reach follows from the altitude"))
        }
        None if routes.flight.strongest() >= 1.0 => Err(refusal(
            "in a wind that is not below the airspeed, where a larger one can reach less",
        )),
        None if settings.allow_gaps => {
            Err(refusal("if gaps are allowed, since any radius covers all that it can"))
        }
        None => Ok(routes),
    }
}

struct Narrowing<'a> {
    instance: &'a Instance,
    routes: &'a Routes,
    budget: f64,
    settings: &'a Settings,
    stop: Stop,
    emitter: Emitter,
    /// The least radius that is known to do, with its sites.
    best: (f64, Vec<usize>),
    /// Whether a try has found a cover within the budget.
    has_succeeded: bool,
    /// The largest radius that is known not to do, and the largest that is proved not to.
    bound: f64,
    below: Option<Below>,
    /// The largest radius at which no cover was found, for whatever reason.
    floor: f64,
    /// The least radius whose rows did not fit in memory.
    too_large: f64,
    stages: Vec<Stage>,
    components: Vec<Component>,
    hints: Vec<String>,
}

impl<'a> Narrowing<'a> {
    /// Starts from a greedy plan.
    fn new(
        instance: &'a Instance,
        routes: &'a Routes,
        budget: f64,
        settings: &'a Settings,
    ) -> Result<Self> {
        let stop = settings.start();
        let emitter = Emitter::new(settings.observer.clone());
        let (sites, guess) = spread::spread(routes, affordable(budget));
        let needed = |sites: &[usize]| needed_by(routes, sites, guess, Stop::default());
        let (sites, [_, radius]) = match needed(&sites) {
            Some(radii) => (sites, radii),
            None if routes.flight.zones.is_none() => return Err(no_radius()),
            None => {
                let sites = around_zones(instance, budget, settings, &stop)?;
                let radii = needed(&sites).ok_or_else(no_radius)?;
                (sites, radii)
            }
        };
        Ok(Self {
            instance,
            routes,
            budget,
            settings,
            stop,
            emitter,
            best: (radius, sites),
            has_succeeded: false,
            bound: 0.0,
            below: None,
            floor: 0.0,
            too_large: f64::INFINITY,
            stages: Vec::new(),
            components: Vec::new(),
            hints: Vec::new(),
        })
    }

    fn run(mut self) -> Result<Report> {
        let mut radius = FIRST_SHARE * self.best.0;
        // Below this no sites will do. It takes many passes over all sites, so it waits for a try that has a gap.
        let mut gapped = 0.0;
        let mut was_hair = false;
        while !self.stop.is_due() {
            let costs = self.attempt(radius, TIME_SHARE)?;
            if costs.is_none() && gapped == 0.0 {
                let all: Vec<usize> = (0..self.routes.sites.len()).collect();
                let needed = needed_by(self.routes, &all, 2.0 * radius, self.stop.clone());
                let Some([low, high]) = needed else { break };
                gapped = low.max(radius);
                radius = high;
                continue;
            }
            let [least_cost, cost] = costs.unwrap_or_default();
            // A try that ran out of time shows about where its bound would pass the budget.
            let provable = radius * PROVABLE_SHARE * (least_cost / self.budget).sqrt();
            let is_undecided = least_cost <= self.budget && cost > affordable(self.budget);
            if is_undecided && provable > self.bound / PROVABLE_SHARE && !self.stop.is_due() {
                self.attempt(provable, 1.0 - TIME_SHARE)?;
            }
            let low = self.floor.max(gapped);
            let high = self.best.0;
            let gap = self.settings.gap.max(0.9 * RADIUS_GAP);
            let hair = high * (1.0 - gap) - 0.9 * negligible_radius(&self.routes.network);
            if low >= hair {
                break;
            }
            was_hair = !was_hair && low > high * (1.0 - CLOSE);
            // Sites on a plane are needed in inverse proportion to the square of their radius.
            let growth = (cost / self.budget.max(f64::MIN_POSITIVE)).sqrt().clamp(1.05, 2.0);
            radius = match (was_hair, self.has_succeeded) {
                (true, _) => hair,
                (_, true) => low.midpoint(high).min(hair),
                _ => (radius * growth).min(hair),
            };
        }
        // A try that only ran out of its share may have all that is left.
        let has_time = !self.stop.is_due();
        if has_time && self.floor <= gapped && gapped > 0.0 {
            self.attempt(gapped, 1.0)?;
        } else if has_time && self.floor > self.bound && self.stop.deadline.is_some() {
            self.attempt(self.floor, 1.0)?;
        }
        self.bound = self.bound.max(gapped);
        self.report()
    }

    /// Tries one radius. Returns the bound and the cost of the cover found, unless there is a gap.
    fn attempt(&mut self, radius: f64, share: f64) -> Result<Option<[f64; 2]>> {
        let instance = self.instance.with_radius(radius)?;
        let settings = self.settings;
        // With no time at all, the cover is a greedy one.
        let report = match radius < self.too_large {
            true => decide(&instance, self.budget, settings, &self.stop, share)?,
            false => {
                let at_once = settings.clone().time_limit(Duration::ZERO).start();
                decide(&instance, self.budget, settings, &at_once, 1.0)?
            }
        };
        if let Some(hint) = report.hints.iter().find(|hint| hint.starts_with(ONLY_GREEDY)) {
            self.too_large = radius;
            self.hints = vec![format!("from a radius of {radius:.3e} up, {hint}")];
        }
        let exceeds =
            |bound: Option<f64>| bound.is_none_or(|bound| bound > affordable(self.budget));
        let is_refuted = exceeds(report.lower_bound);
        let is_proved = exceeds(report.proved_bound);
        if is_within(&report, self.budget) {
            let needed = needed_by(self.routes, &report.sites, 0.98 * radius, Stop::default());
            let needed = needed.ok_or_else(no_radius)?[1].min(radius);
            if needed <= self.best.0 {
                self.best = (needed, report.sites);
            }
            self.has_succeeded = true;
        } else {
            self.floor = self.floor.max(radius);
            self.bound = self.bound.max(if is_refuted { radius } else { 0.0 });
            match report.certificate.claim {
                _ if !is_proved => {}
                Claim::Cover { proof, .. } => self.below = Some(Below::Dearer { radius, proof }),
                Claim::Infeasible(row) => self.below = Some(Below::Unreached { radius, row }),
                _ => {}
            }
        }
        self.add_work(report.stages, report.components);
        let nodes = self.components.iter().map(|part| part.nodes).sum();
        self.emitter.emit(Some(self.best.0), nodes, || self.bound);
        Ok(report.lower_bound.zip(report.cost).map(Into::into))
    }

    /// Stages add up by their names. Each try counts as one part: its largest.
    fn add_work(&mut self, stages: Vec<Stage>, components: Vec<Component>) {
        for stage in stages {
            match self.stages.iter_mut().find(|known| known.name == stage.name) {
                Some(known) => *known = Stage { time: known.time + stage.time, ..stage },
                None => self.stages.push(stage),
            }
        }
        let nodes = components.iter().map(|part| part.nodes).sum();
        self.components.extend(
            components
                .into_iter()
                .max_by_key(|part| part.rows)
                .map(|part| Component { nodes, ..part }),
        );
    }

    fn report(self) -> Result<Report> {
        let (radius, sites) = self.best;
        let subject = self.instance.with_radius(radius)?;
        let mut sites: Vec<SiteId> = sites.into_iter().map(SiteId::new).collect();
        if let Some(routes) = subject.routes() {
            sites = greedy::without_spare_sites(routes, sites, 1, &self.stop);
        }
        let bound = self.bound.min(radius);
        let proved_bound = self.below.as_ref().map_or(0.0, Below::radius);
        let mut report = Report::of_sites(self.instance, &sites, |cost| {
            Claim::LeastRadius(Box::new(Radius {
                budget: self.budget,
                radius,
                sites: converted(&sites),
                cost,
                unproved_bound: (bound > proved_bound).then_some(bound),
                below: self.below,
            }))
        });
        if radius - bound <= RADIUS_GAP * radius + negligible_radius(&self.routes.network) {
            report.status = Status::Optimal;
        }
        report.radius = Some((LeastRadius { radius, bound, proved_bound }, Arc::new(subject)));
        report.stages = self.stages;
        report.components = self.components;
        report.hints = self.hints;
        report.stop = self.stop;
        Ok(report)
    }
}

/// Sites within the budget that have a clear way from every point, however long it is.
fn around_zones(
    instance: &Instance,
    budget: f64,
    settings: &Settings,
    stop: &Stop,
) -> Result<Vec<usize>> {
    let mut unlimited = instance.clone();
    if let Demand::Routes(routes) = &mut unlimited.demand {
        routes.flight.winds.clear();
        *routes = routes.with_reaches(|_| Ok(Reach::unlimited()))?;
    }
    let report = decide(&unlimited, budget, settings, stop, 1.0)?;
    let cause = match (report.cost, report.lower_bound) {
        _ if is_within(&report, budget) => return Ok(report.sites),
        (None, _) => "the zones hide some point from every site".to_owned(),
        (Some(cost), bound) if bound.is_some_and(|bound| bound > affordable(budget)) => {
            format!("the zones hide some point from any sites within the budget; {cost} would do")
        }
        _ => "no sites within the budget were found in time that see every point past the zones"
            .to_owned(),
    };
    Err(Error::input(format!("there is no least radius: {cause}")))
}

/// A radius at which these sites leave a gap, or zero, and one just above at which they leave none.
/// `None` if there is no such radius, or if stopped.
fn needed_by(routes: &Routes, sites: &[usize], guess: f64, stop: Stop) -> Option<[f64; 2]> {
    let own = Routes {
        sites: sites.iter().map(|&site| routes.sites[site].clone()).collect(),
        network: routes.network.clone(),
        flight: routes.flight.clone(),
    };
    let routes_at = |radius| own.with_reaches(|reach: &Reach| reach.with_radius(radius)).ok();
    let negligible = negligible_radius(&own.network);
    let is_near = |low: f64, high: f64| high - low <= PRECISION * high + negligible / 10.0;
    Bisection::of_legs(routes_at, own.leg_count(), stop)
        .bracket([0.0, guess.max(negligible)], is_near)
}

fn no_radius() -> Error {
    Error::input("no radius within the limits reaches every point")
}
