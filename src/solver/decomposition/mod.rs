//! Lagrangian decomposition: a bound that adds up over the regions of a problem that uses many sites.
//!
//! Each region of a network has a small gap of its own, and one tree must close them all at once, so
//! its size is the product of theirs. But if every site's cost is shared out among the regions that
//! it reaches, then their optima add up to a bound, and each has a tree to itself. That loses a little
//! along every border. So when a *round* of searches can prove no more, regions are joined, and
//! another begins.

mod borders;
mod division;
mod effort_split;
mod partition;
mod region_search;
mod round;
#[cfg(test)]
mod tests;

pub(super) use division::RootSolution;
pub(super) use effort_split::EffortSplit;

use std::sync::atomic::Ordering::Relaxed;

use super::proof::Shared;
use super::tree::Tree;
use super::tuning::decomposition::*;
use crate::certificate::Step;
use crate::limits::SMALLEST;
use division::Division;
use region_search::RegionSearch;
use round::Round;

/// A site counts as costing at least this part of a cover, so that sums of units stay exact.
const MOST_SITES: f64 = 1e7;

struct Regions<'a> {
    tree: &'a Tree<'a>,
    division: Division<'a>,
    stage: Stage<'a>,
    /// The unit of the shares.
    unit: f64,
    /// The best bound of the rounds that have ended, and of all.
    ended: f64,
    bound: f64,
    effort: u64,
}

enum Stage<'a> {
    /// Before a round.
    Ready,
    Search(Box<Round<'a>>),
    Done,
}

impl<'a> Regions<'a> {
    fn new(tree: &'a Tree<'a>, root: RootSolution<'a>) -> Self {
        let cost = tree.task.incumbent.cost().max(SMALLEST);
        let site_cost = root.site_cost().min(cost).max(cost / MOST_SITES);
        let (division, effort) =
            Division::new(root, tree.task.strategy.region_sites, tree.task.stop);
        Self {
            tree,
            stage: if division.regions.len() > 1 { Stage::Ready } else { Stage::Done },
            division,
            unit: (UNIT * site_cost).log2().ceil().exp2(),
            ended: 0.0,
            bound: 0.0,
            effort,
        }
    }

    /// No cover costs less.
    fn bound(&self) -> f64 {
        self.bound
    }

    fn effort(&self) -> u64 {
        self.effort
    }

    fn is_done(&self) -> bool {
        matches!(self.stage, Stage::Done)
    }

    /// Takes one step of bounded work. A bound that proves no more than the `rival` is of no use.
    fn advance(&mut self, threads: usize, rival: f64) {
        self.stage = match std::mem::replace(&mut self.stage, Stage::Done) {
            Stage::Ready => {
                Stage::Search(Round::new(self.tree.task, &mut self.division, self.unit).into())
            }
            Stage::Search(mut round) => {
                round.sweep(threads);
                self.effort += std::mem::take(&mut round.effort);
                self.tree.nodes.fetch_add(std::mem::take(&mut round.nodes), Relaxed);
                self.bound = self.bound.max(round.bound());
                self.review(round, rival)
            }
            Stage::Done => Stage::Done,
        };
    }

    /// Records the proof of the round that is under way, if it is the best.
    fn conclude(mut self) {
        if let Stage::Search(round) = std::mem::replace(&mut self.stage, Stage::Done) {
            self.record(&round);
        }
    }

    /// Goes on with a round, unless it can prove no more than is known.
    fn review(&mut self, mut round: Box<Round<'a>>, rival: f64) -> Stage<'a> {
        let task = self.tree.task;
        let known = task.objective.proved(self.bound.max(rival));
        if task.stop.is_due()
            || self.bound >= task.cutoff()
            || round.join_finished(&mut self.division)
            || task.objective.proved(round.limit()) > known
        {
            return Stage::Search(round);
        }
        self.record(&round);
        if round.close(&mut self.division) { Stage::Ready } else { Stage::Done }
    }

    /// Gives the root a round's proof, unless it has one as good.
    fn record(&mut self, round: &Round<'a>) {
        let task = self.tree.task;
        let sum = round.bound();
        let searches = round.best();
        let wanted = task.objective.proved(sum.min(task.cutoff()));
        if wanted <= task.objective.proved(self.ended) {
            return;
        }
        self.ended = sum;
        // What rounding up makes needless comes off the largest trees, whose proofs it shortens most.
        let spare = ((sum - task.objective.least_to_prove(wanted)) / self.unit - 1.0).max(0.0);
        let effort = |search: &RegionSearch| search.tree().effort() as f64 + 1.0;
        let total: f64 = searches.iter().copied().map(effort).sum();
        let mut parts = Vec::new();
        let mut steps = Vec::new();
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
