//! Good covers without the matrix: by moving discs, or by the usual search on a *core* of a few sites.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::best::Best;
use super::discs::Discs;
use super::search::Subset;
use crate::control::Stop;
use crate::model::SiteId;
use crate::random::Random;
use crate::solver::heuristics::{Incumbent, greedy};
use crate::solver::tree::Task;
use crate::solver::tuning::on_demand::*;
use crate::solver::{Problem, Strategy};

pub(super) struct Covers<'a> {
    best: &'a Best<'a>,
    required: &'a [SiteId],
    discs: Option<Discs>,
    /// The tries that were begun, on all threads.
    tries: AtomicU32,
}

impl<'a> Covers<'a> {
    pub(super) fn new(best: &'a Best<'a>, required: &'a [SiteId]) -> Self {
        let discs = (!best.is_over()).then(|| Discs::new(best, required)).flatten();
        Self { best, required, discs, tries: AtomicU32::new(0) }
    }

    /// One short try.
    pub(super) fn start(&self, limit: &Stop) {
        if !self.best.is_over() {
            self.try_once(None, limit);
        }
    }

    /// Tries ever harder while the gap is wide, or no search could take over.
    /// The LP's `values` by place are a guide, once it has ended.
    pub(super) fn improve(
        &self,
        values: Option<&[f32]>,
        limit: &Stop,
        can_search: impl Fn() -> bool,
    ) {
        let mut is_first = true;
        // Without the discs, a cover that the LP has not guided is worth little.
        while !self.best.is_over() && !limit.is_due() && (values.is_some() || self.discs.is_some())
        {
            let has_tried_enough = self.tries.load(Relaxed) >= MOST_TRIES
                && (limit.deadline.is_none() || self.best.gap_in_sites() < WIDE_GAP);
            let is_narrow = !is_first && self.best.gap_in_sites() < NARROW_GAP;
            if (has_tried_enough || is_narrow) && can_search() {
                return;
            }
            self.try_once(values, limit);
            is_first = false;
        }
    }

    fn try_once(&self, values: Option<&[f32]>, limit: &Stop) {
        let number = self.tries.fetch_add(1, Relaxed);
        let mut random = Random::new(number.into());
        let growth = GROWTH.powi(number.min(MOST_TRIES) as i32);
        // Moving discs seldom come upon a rare cheap site, which the LP points to.
        let is_enough =
            |discs: &&Discs| values.is_none() || number.is_multiple_of(2) || !discs.has_odd_costs();
        match self.discs.as_ref().filter(is_enough) {
            Some(discs) => discs.anneal(self.best, growth, random, limit),
            None => self.search_core(self.core(values, growth, &mut random), growth, limit),
        }
    }

    /// The best cover's sites, their neighbours, and others at even steps of the LP's values.
    fn core(&self, values: Option<&[f32]>, growth: f64, random: &mut Random) -> Subset {
        let order = self.best.source.order();
        let cover = self.best.cover();
        let mut is_chosen = vec![false; order.len()];
        cover.iter().for_each(|&site| is_chosen[site] = true);
        let wanted = CORE_SIZE * growth.powf(CORE_POWER) * cover.len() as f64;
        // With no LP, the cheaper a site is the more it counts.
        let mean_cost = self.best.cost() / cover.len().max(1) as f64;
        let worth = |place: usize| match values {
            Some(values) => f64::from(values[place]),
            None => (mean_cost / (self.best.costs[order[place]] + mean_cost / 1e3)).powi(2),
        };
        let step = (0..order.len()).map(worth).sum::<f64>() / wanted;
        let mut next = step * random.fraction();
        Subset::new(self.best, |place| {
            next -= worth(place);
            let is_due = next < 0.0;
            next = next.rem_euclid(step);
            let mut near =
                place.saturating_sub(CORE_NEIGHBOURS)..order.len().min(place + CORE_NEIGHBOURS + 1);
            is_due || (values.is_some() && near.any(|other| is_chosen[order[other]]))
        })
    }

    fn search_core(&self, core: Subset, growth: f64, limit: &Stop) {
        let Some(rows) = self.best.source.all_rows(&core.sites, limit) else { return };
        let problem = core.problem(&rows, self.best.costs);
        self.best.offer(&quick_cover(
            self.best,
            problem,
            self.required,
            CORE_EFFORT * growth,
            limit,
        ));
    }
}

/// A good cover of a problem that has the best cover's sites, with this effort for each of its entries.
pub(super) fn quick_cover(
    best: &Best,
    mut problem: Problem,
    required: &[SiteId],
    effort: f64,
    limit: &Stop,
) -> Vec<SiteId> {
    problem.inner_sites(required).into_iter().for_each(|site| problem.costs[site] = 0.0);
    let incumbent = Incumbent::to_beat(f64::INFINITY);
    incumbent.offer(&problem, greedy(&problem, &[]));
    incumbent.offer(&problem, greedy(&problem, &problem.inner_sites(&best.cover())));
    if problem.matrix.height() > 0 {
        let task = Task::new(&problem, best.context.objective, &incumbent, limit);
        Task { strategy: Strategy::for_core(), ..task }
            .solve((effort * problem.matrix.ones() as f64) as u64);
    }
    let mut cover = problem.outer_sites(&incumbent.cover().unwrap_or_default());
    cover.extend(required);
    cover.sort_unstable();
    cover.dedup();
    cover
}
