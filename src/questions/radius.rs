//! The least radius at which a budget covers everything.
//!
//! Each radius that is tried is a plain question, solved only until it is known whether the budget
//! suffices. A cover that is found mostly works at a smaller radius too, so the search jumps down to
//! that. It ends when the radius a hair below the best is proved too small.

use std::sync::Arc;
use std::time::Instant;

use super::{check_budget, decide, is_within};
use crate::certificate::{Below, Claim, Radius};
use crate::control::{Progress, Stop};
use crate::dispatch::on_threads;
use crate::error::{Error, Result};
use crate::geometry::length;
use crate::model::{Instance, RADIUS_GAP, Reach, Routes, affordable};
use crate::plan::Trials;
use crate::report::{Component, LeastRadius, Report, Stage, Status};
use crate::run;
use crate::settings::Settings;
use crate::solver::objective::sum;

/// The radius that some sites need is found to this share.
const PRECISION: f64 = RADIUS_GAP / 10.0;

/// Once the bounds are within this share of each other, every other try is a hair below the best.
const CLOSE: f64 = 0.02;

/// The share of the time left that one try may take.
const TIME_SHARE: f64 = 0.4;

/// The least common radius at which sites of at most this cost cover every point, to a relative 1e-6.
///
/// The sites' own radii play no part. The certificate is a cover at that radius, and a proof that just
/// below it none is within the budget. The report is infeasible if the budget buys no site, or not
/// the required ones. A reach without a radius, a glide, a wind that is not below the airspeed, and
/// [`Settings::allow_gaps`] are errors.
pub fn least_radius(instance: &Instance, cost: f64, settings: &Settings) -> Result<Report> {
    let (budget, routes) = (check_budget(cost, settings)?, check(instance, settings)?);
    on_threads(settings, || match run::unaffordable(instance, budget, true) {
        Some(report) => Ok(report),
        None => Narrowing::new(instance, routes, budget, settings).run(),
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
    began: Instant,
    /// The least radius that is known to do, with its sites.
    best: Option<(f64, Vec<usize>)>,
    /// The largest radius that is known not to do, and the largest that is proved not to.
    bound: f64,
    below: Option<Below>,
    /// The largest radius at which no cover was found, for whatever reason.
    floor: f64,
    /// The last cover that was over the budget.
    dear: Vec<usize>,
    stages: Vec<Stage>,
    components: Vec<Component>,
}

impl<'a> Narrowing<'a> {
    fn new(
        instance: &'a Instance,
        routes: &'a Routes,
        budget: f64,
        settings: &'a Settings,
    ) -> Self {
        let (stop, began) = (settings.start(), Instant::now());
        Self {
            instance,
            routes,
            budget,
            settings,
            stop,
            began,
            best: None,
            bound: 0.0,
            below: None,
            floor: 0.0,
            dear: Vec::new(),
            stages: Vec::new(),
            components: Vec::new(),
        }
    }

    fn run(mut self) -> Result<Report> {
        let network = &self.routes.network;
        let guess = (0..network.segment_count().min(100))
            .map(|segment| length(network, segment))
            .fold(1e6 * network.negligible_radius(), f64::max);
        let [gapped, least] =
            self.needed_by(&(0..self.routes.sites.len()).collect::<Vec<_>>(), guess)?;
        let (mut radius, mut was_hair) = (least, false);
        while !self.stop.is_due() {
            let cost = self.attempt(radius, TIME_SHARE)?;
            let (low, gap) = (self.floor.max(gapped), self.settings.gap.max(0.9 * RADIUS_GAP));
            let Some((high, _)) = self.best else {
                // Sites on a plane are needed in inverse proportion to the square of their radius.
                radius *= (cost / self.budget.max(f64::MIN_POSITIVE)).sqrt().clamp(1.05, 2.0);
                continue;
            };
            let hair = high * (1.0 - gap) - 0.9 * network.negligible_radius();
            if low >= hair {
                break;
            }
            was_hair = !was_hair && low > high * (1.0 - CLOSE);
            radius = if was_hair { hair } else { low.midpoint(high).min(hair) };
        }
        // Below `gapped` no sites will do. A try that only ran out of its share may have all that is left.
        if self.floor <= gapped && gapped > 0.0 {
            self.attempt(gapped, 1.0)?;
        } else if self.floor > self.bound && self.stop.deadline.is_some() && !self.stop.is_due() {
            self.attempt(self.floor, 1.0)?;
        }
        self.bound = self.bound.max(gapped);
        self.report()
    }

    /// Tries one radius. Returns the cost of the cover found, which may be over the budget.
    fn attempt(&mut self, radius: f64, share: f64) -> Result<f64> {
        let report = decide(
            &self.instance.with_radius(radius)?,
            self.budget,
            self.settings,
            &self.stop,
            share,
        )?;
        let exceeds =
            |bound: Option<f64>| bound.is_none_or(|bound| bound > affordable(self.budget));
        let (is_refuted, is_proved) = (exceeds(report.lower_bound), exceeds(report.proved_bound));
        if is_within(&report, self.budget) {
            self.best =
                Some((self.needed_by(&report.sites, 0.98 * radius)?[1].min(radius), report.sites));
        } else {
            self.floor = self.floor.max(radius);
            self.bound = self.bound.max(if is_refuted { radius } else { 0.0 });
            self.dear = report.sites;
            match report.certificate.claim {
                _ if !is_proved => {}
                Claim::Cover { proof, .. } => self.below = Some(Below::Dearer { radius, proof }),
                Claim::Infeasible(row) => self.below = Some(Below::Unreached { radius, row }),
                _ => {}
            }
        }
        self.add_work(report.stages, report.components);
        if let Some(observer) = &self.settings.observer {
            let (incumbent, nodes) = (
                self.best.as_ref().map(|best| best.0),
                self.components.iter().map(|part| part.nodes).sum(),
            );
            observer(&Progress {
                incumbent,
                lower_bound: self.bound,
                nodes,
                elapsed: self.began.elapsed(),
            });
        }
        Ok(report.cost.unwrap_or(0.0))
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

    /// A radius at which these sites leave a gap, or zero, and one just above at which they leave none.
    fn needed_by(&self, sites: &[usize], guess: f64) -> Result<[f64; 2]> {
        let sites = sites.iter().map(|&site| self.routes.sites[site].clone()).collect();
        let own = Routes {
            sites,
            network: self.routes.network.clone(),
            flight: self.routes.flight.clone(),
        };
        let (routes_at, open) = (
            |radius| own.with_reaches(|reach: &Reach| reach.with_radius(radius)).ok(),
            (0..own.leg_count()).collect(),
        );
        let is_near = |low: f64, high: f64| {
            high - low <= PRECISION * high + own.network.negligible_radius() / 10.0
        };
        (Trials { routes_at, open }.bracket([0.0, guess], is_near))
            .ok_or_else(|| Error::input("no radius within the limits reaches every point"))
    }

    /// When time ran out before any cover was within the budget: the required sites, and a sample of
    /// the last cover, or else the cheapest site.
    fn any_plan(&self) -> Result<(f64, Vec<usize>)> {
        let (instance, limit) = (self.instance, affordable(self.budget));
        let mut sites: Vec<usize> = instance.required().collect();
        let mut others: Vec<usize> =
            self.dear.iter().copied().filter(|&site| !instance.is_required(site)).collect();
        others.sort_by_key(|&site| site.reverse_bits());
        let mut spent = sum(sites.iter().map(|&site| instance.cost(site)));
        sites.extend(others.into_iter().filter(|&site| {
            spent + instance.cost(site) <= limit && (spent += instance.cost(site), true).1
        }));
        if sites.is_empty() {
            sites.extend(
                (0..instance.site_count())
                    .min_by(|&a, &b| instance.cost(a).total_cmp(&instance.cost(b))),
            );
        }
        sites.sort_unstable();
        Ok((
            self.needed_by(
                &sites,
                2.0 * self.floor.max(self.bound).max(self.routes.network.negligible_radius()),
            )?[1],
            sites,
        ))
    }

    fn report(mut self) -> Result<Report> {
        let (radius, sites) = self.best.take().map_or_else(|| self.any_plan(), Ok)?;
        let (instance, bound) = (self.instance, self.bound.min(radius));
        let (cost, proved_bound) = (
            sum(sites.iter().map(|&site| instance.cost(site))),
            self.below.as_ref().map_or(0.0, Below::radius),
        );
        let is_optimal =
            radius - bound <= RADIUS_GAP * radius + self.routes.network.negligible_radius();
        let claim = Radius {
            budget: self.budget,
            radius,
            sites: sites.iter().map(|&site| site as u32).collect(),
            cost,
            unproved_bound: (bound > proved_bound).then_some(bound),
            below: self.below,
        };
        Ok(Report {
            status: if is_optimal { Status::Optimal } else { Status::Feasible },
            ids: sites.iter().map(|&site| instance.id(site).to_owned()).collect(),
            sites,
            cost: Some(cost),
            stages: self.stages,
            components: self.components,
            radius: Some((
                LeastRadius { radius, bound, proved_bound },
                Arc::new(instance.with_radius(radius)?),
            )),
            ..Report::new(Claim::LeastRadius(Box::new(claim)))
        })
    }
}
