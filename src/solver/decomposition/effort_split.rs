//! Sharing the effort between a problem's tree and its regions.
//!
//! The regions raise the bound sooner, but lose a little of it for good, so they seldom finish a
//! proof. So the wider the tree's gap is, the more of the effort they get.

use super::{Regions, RootSolution};
use crate::solver::tree::Tree;
use crate::solver::tuning::decomposition::*;

pub(crate) struct EffortSplit<'a> {
    tree: &'a Tree<'a>,
    /// What the regions are made from, until they are.
    root: Option<RootSolution<'a>>,
    regions: Option<Regions<'a>>,
    site_cost: f64,
    /// The effort up to which the tree is alone, unless the gap is wide.
    head_end: u64,
    /// The effort that the regions may spend before the tree has its next turn.
    credit: f64,
}

impl<'a> EffortSplit<'a> {
    pub(crate) fn new(tree: &'a Tree<'a>, root: RootSolution<'a>) -> Self {
        Self {
            tree,
            site_cost: root.site_cost(),
            root: Some(root),
            regions: None,
            head_end: 2 * tree.effort() + tree.task.strategy.head_start,
            credit: 0.0,
        }
    }

    /// No cover costs less.
    pub(crate) fn bound(&self) -> f64 {
        self.regions.as_ref().map_or(0.0, Regions::bound)
    }

    /// The effort of the tree's next turn.
    pub(crate) fn turn(&self) -> u64 {
        match self.regions.as_ref().is_some_and(Regions::is_done) {
            true => u64::MAX,
            false => self.tree.effort() / TURNS[0] + self.tree.task.strategy.head_start / TURNS[1],
        }
    }

    /// Gives the regions their share of a turn that left the tree at this bound.
    pub(crate) fn earn(&mut self, effort: u64, own: f64) {
        let tree = self.tree;
        let gap = self.gap(own);
        let share = match gap {
            _ if tree.effort() < tree.task.strategy.head_start => return,
            _ if gap > WIDE => WIDE_SHARES[usize::from(self.bound() > own)],
            _ if gap > NARROW && tree.effort() >= self.head_end => MIDDLE_SHARE,
            _ => return,
        };
        // They begin with a share of all that went before.
        self.credit += share * if self.regions.is_none() { tree.effort() } else { effort } as f64;
    }

    /// Takes one of the regions' steps if it is their turn, and returns its effort.
    pub(crate) fn advance(&mut self, threads: usize, own: f64) -> Option<u64> {
        if self.credit <= 0.0 || self.gap(own) <= NARROW {
            return None;
        }
        let before = self.regions.as_ref().map_or(0, Regions::effort);
        let regions = match self.root.take() {
            Some(root) => self.regions.insert(Regions::new(self.tree, root)),
            None => self.regions.as_mut().filter(|regions| !regions.is_done())?,
        };
        regions.advance(threads, own);
        let effort = regions.effort() - before;
        self.credit -= effort as f64;
        Some(effort)
    }

    /// Records the regions' best proof.
    pub(crate) fn conclude(self) {
        self.regions.into_iter().for_each(Regions::conclude);
    }

    /// The gap that a bound leaves, in sites.
    fn gap(&self, bound: f64) -> f64 {
        match self.tree.task.strategy.head_start {
            0 => f64::INFINITY,
            _ => (self.tree.task.cutoff() - bound) / self.site_cost,
        }
    }
}
