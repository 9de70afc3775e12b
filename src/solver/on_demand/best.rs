//! The best cover and the best bound so far, shared between threads.

use std::sync::Mutex;

use super::source::RowSource;
use crate::control::lock;
use crate::model::SiteId;
use crate::solver::Context;
use crate::solver::objective::total;

pub(super) struct Best<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) source: &'a dyn RowSource,
    pub(super) costs: &'a [f64],
    /// Covers that cost this much or more are of no interest.
    pub(super) to_beat: f64,
    cover: Mutex<(f64, Vec<SiteId>)>,
    bound: Mutex<f64>,
}

impl<'a> Best<'a> {
    pub(super) fn new(
        context: &'a Context<'a>,
        source: &'a dyn RowSource,
        costs: &'a [f64],
        cover: Vec<SiteId>,
        to_beat: f64,
    ) -> Self {
        let cover = Mutex::new((total(costs, &cover), cover));
        let best = Self { context, source, costs, to_beat, cover, bound: Mutex::new(0.0) };
        best.report();
        best
    }

    pub(super) fn cover(&self) -> Vec<SiteId> {
        lock(&self.cover).1.clone()
    }

    pub(super) fn cost(&self) -> f64 {
        lock(&self.cover).0
    }

    /// Completes some sites to a cover, and keeps that if it is the cheapest.
    pub(super) fn offer(&self, sites: &[SiteId]) {
        if total(self.costs, sites) >= self.cost() {
            return;
        }
        let cover = self.source.completed(sites, self.context.stop);
        let cost = total(self.costs, &cover);
        log::debug!("{} sites became a cover of {} that costs {cost}", sites.len(), cover.len());
        let mut best = lock(&self.cover);
        if cost < best.0 {
            *best = (cost, cover);
        }
        drop(best);
        self.report();
    }

    /// Notes that no cover costs less.
    pub(super) fn raise_bound(&self, bound: f64) {
        let mut best = lock(&self.bound);
        *best = best.max(bound);
        drop(best);
        self.report();
    }

    /// A bound that reaches this ends the solve.
    pub(super) fn cutoff(&self) -> f64 {
        self.context.objective.cutoff(self.cost().min(self.to_beat))
    }

    /// The gap that is left, in sites of the cover's mean cost.
    pub(super) fn gap_in_sites(&self) -> f64 {
        let bound = *lock(&self.bound);
        let (cost, cover) = &*lock(&self.cover);
        (1.0 - bound / cost) * cover.len() as f64
    }

    /// Whether the bound settles the cover, or the solve must end anyway.
    pub(super) fn is_over(&self) -> bool {
        let bound = *lock(&self.bound);
        bound >= self.cutoff() || self.context.stop.is_due()
    }

    fn report(&self) {
        let bound = self.context.objective.proved(*lock(&self.bound));
        self.context.monitor.improve(self.cost(), bound);
    }
}
