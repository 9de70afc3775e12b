//! A bound that adds up over the regions of a wide problem.
//!
//! Each region of a network has a small gap of its own, and one tree must close them all at once, so
//! its size is the product of theirs. But if every site's cost is shared out among the regions that
//! it reaches, then their optima add up to a bound, and each has a tree to itself. That is Lagrangian
//! decomposition. It loses a little along every border. So when a *round* of searches can prove no
//! more, the regions bargain over the shares, and another begins.

mod bargain;
mod borders;
mod division;
mod partition;
mod round;
mod search;
#[cfg(test)]
mod tests;

pub(super) use division::Prices;

use std::sync::atomic::Ordering::Relaxed;

use super::Tree;
use super::record::Shared;
use crate::certificate::Step;
use crate::limits::SMALLEST;
use bargain::Bargain;
use division::Division;
use round::Round;
use search::Search;

/// The unit of the shares is about this share of the cost of a site in the LP.
const UNIT: f64 = 1e-5;

/// A site counts as costing at least this part of a cover, so that sums of units stay exact.
const MOST_SITES: f64 = 1e7;

/// The steps of one bargain, and the most effort for it as a share of all before.
const BARGAIN_STEPS: usize = 40;
const BARGAIN_SHARE: f64 = 1.0;

/// The last two regions try again this often, while they are within so many sites of a higher bound.
const RETRIES: u32 = 4;
const NEAR: f64 = 0.5;

pub(super) struct Regions<'a> {
    tree: &'a Tree<'a>,
    division: Division<'a>,
    stage: Stage<'a>,
    /// What a site in the LP costs on average, and the unit of the shares.
    site_cost: f64,
    unit: f64,
    /// The best bound of the rounds that have ended, and of all.
    ended: f64,
    bound: f64,
    effort: u64,
    retries: u32,
}

enum Stage<'a> {
    /// Before a round.
    Ready,
    Search(Round<'a>),
    /// Until it has spent this effort.
    Bargain(Bargain, u64),
    Done,
}

impl<'a> Regions<'a> {
    pub(super) fn new(tree: &'a Tree<'a>, prices: Prices<'a>) -> Self {
        let cost = tree.task.incumbent.cost().max(SMALLEST);
        let site_cost = prices.site_cost().min(cost).max(cost / MOST_SITES);
        let (division, effort) =
            Division::new(prices, tree.task.choices.region_sites, tree.task.stop);
        Self {
            tree,
            stage: if division.regions.len() > 1 { Stage::Ready } else { Stage::Done },
            division,
            site_cost,
            unit: (UNIT * site_cost).log2().ceil().exp2(),
            ended: 0.0,
            bound: 0.0,
            effort,
            retries: 0,
        }
    }

    /// No cover costs less.
    pub(super) fn bound(&self) -> f64 {
        self.bound
    }

    pub(super) fn effort(&self) -> u64 {
        self.effort
    }

    pub(super) fn is_done(&self) -> bool {
        matches!(self.stage, Stage::Done)
    }

    /// Takes one step of bounded work. A bound that proves no more than the `rival` is of no use.
    pub(super) fn advance(&mut self, threads: usize, rival: f64) {
        self.stage = match std::mem::replace(&mut self.stage, Stage::Done) {
            Stage::Ready => {
                Stage::Search(Round::new(self.tree.task, &mut self.division, self.unit))
            }
            Stage::Search(mut round) => {
                round.sweep(threads);
                self.effort += std::mem::take(&mut round.effort);
                self.tree.nodes.fetch_add(std::mem::take(&mut round.nodes), Relaxed);
                self.bound = self.bound.max(round.bound());
                self.review(round, rival)
            }
            Stage::Bargain(mut bargain, end)
                if self.effort < end && bargain.steps < BARGAIN_STEPS =>
            {
                self.effort += bargain.step(&mut self.division.regions, &self.tree.task);
                Stage::Bargain(bargain, end)
            }
            Stage::Bargain(bargain, _) => {
                bargain.close(&mut self.division.regions);
                Stage::Ready
            }
            Stage::Done => Stage::Done,
        };
    }

    /// Records the proof of the round that is under way, if it is the best.
    pub(super) fn conclude(mut self) {
        if let Stage::Search(round) = std::mem::replace(&mut self.stage, Stage::Done) {
            self.record(&round);
        }
    }

    /// Goes on with a round, unless it can prove no more than is known.
    fn review(&mut self, mut round: Round<'a>, rival: f64) -> Stage<'a> {
        let (task, limit) = (self.tree.task, round.limit());
        let known = task.objective.proved(self.bound.max(rival));
        if task.stop.is_due()
            || self.bound >= task.cutoff()
            || round.join_finished(&mut self.division)
            || task.objective.proved(limit) > known
        {
            return Stage::Search(round);
        }
        self.record(&round);
        if !round.close(&mut self.division) {
            if self.retries == RETRIES || limit + NEAR * self.site_cost < known {
                return Stage::Done;
            }
            self.retries += 1;
        }
        let (bargain, effort) = Bargain::new(&mut self.division, &self.tree.cores.sites(), &task);
        self.effort += effort;
        Stage::Bargain(bargain, ((1.0 + BARGAIN_SHARE) * self.effort as f64) as u64)
    }

    /// Gives the root a round's proof, unless it has one as good.
    fn record(&mut self, round: &Round<'a>) {
        let (task, sum, searches) = (self.tree.task, round.bound(), round.best());
        let wanted = task.objective.proved(sum.min(task.cutoff()));
        if wanted <= task.objective.proved(self.ended) {
            return;
        }
        self.ended = sum;
        // What rounding up makes needless comes off the largest trees, whose proofs it shortens most.
        let spare = ((sum - task.objective.least_to_prove(wanted)) / self.unit - 1.0).max(0.0);
        let effort = |search: &Search| search.tree().effort() as f64 + 1.0;
        let total: f64 = searches.iter().copied().map(effort).sum();
        let (mut parts, mut steps) = (Vec::new(), Vec::new());
        for search in searches {
            let bound = search.bound() - (spare * effort(search) / total).floor();
            let (part, proof) = search.proof(bound.max(0.0), &self.tree.recorder);
            parts.push(part);
            steps.extend(proof);
        }
        let bound = self.unit * parts.iter().map(|part| part.bound as f64).sum::<f64>();
        steps.insert(0, (Step::Share { unit: self.unit, parts }, None));
        self.tree.recorder.share(Shared { bound, steps });
    }
}
