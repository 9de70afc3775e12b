//! Sharing the effort between a wide problem's tree and its regions.
//!
//! The regions raise the bound sooner, but lose a little of it for good, so they seldom finish a
//! proof. So the wider the tree's gap is, the more of the effort they get.

use super::Tree;
use super::regions::{Prices, Regions};

/// Gaps, in sites of average cost. The tree closes a narrow one by itself, and a wide one hardly ever.
const NARROW: f64 = 1.0;
const WIDE: f64 = 2.5;

/// For each effort of the tree, what the regions get at a gap that is neither, and at a wide one
/// while their bound is the lower and the higher.
const MIDDLE_SHARE: f64 = 0.7;
const WIDE_SHARES: [f64; 2] = [2.0, 10.0];

/// A turn of the tree is this part of all the effort so far, and of its head start.
const TURNS: [u64; 2] = [50, 4];

pub(super) struct Rivalry<'a> {
    tree: &'a Tree<'a>,
    /// What the regions are made from, until they are.
    prices: Option<Prices<'a>>,
    regions: Option<Regions<'a>>,
    site_cost: f64,
    /// The effort up to which the tree is alone, unless the gap is wide.
    head_end: u64,
    /// The effort that the regions may spend before the tree has its next turn.
    credit: f64,
}

impl<'a> Rivalry<'a> {
    pub(super) fn new(tree: &'a Tree<'a>, prices: Prices<'a>) -> Self {
        Self {
            tree,
            site_cost: prices.site_cost(),
            prices: Some(prices),
            regions: None,
            head_end: 2 * tree.effort() + tree.task.choices.head_start,
            credit: 0.0,
        }
    }

    /// No cover costs less.
    pub(super) fn bound(&self) -> f64 {
        self.regions.as_ref().map_or(0.0, Regions::bound)
    }

    /// The effort of the tree's next turn.
    pub(super) fn turn(&self) -> u64 {
        match self.regions.as_ref().is_some_and(Regions::is_done) {
            true => u64::MAX,
            false => self.tree.effort() / TURNS[0] + self.tree.task.choices.head_start / TURNS[1],
        }
    }

    /// Gives the regions their share of a turn that left the tree at this bound.
    pub(super) fn earn(&mut self, effort: u64, own: f64) {
        let (tree, gap) = (self.tree, self.gap(own));
        let share = match gap {
            _ if tree.effort() < tree.task.choices.head_start => return,
            _ if gap > WIDE => WIDE_SHARES[usize::from(self.bound() > own)],
            _ if gap > NARROW && tree.effort() >= self.head_end => MIDDLE_SHARE,
            _ => return,
        };
        // They begin with a share of all that went before.
        self.credit += share * if self.regions.is_none() { tree.effort() } else { effort } as f64;
    }

    /// Takes one of the regions' steps if it is their turn, and returns its effort.
    pub(super) fn advance(&mut self, threads: usize, own: f64) -> Option<u64> {
        if self.credit <= 0.0 || self.gap(own) <= NARROW {
            return None;
        }
        let before = self.regions.as_ref().map_or(0, Regions::effort);
        let regions = match self.prices.take() {
            Some(prices) => self.regions.insert(Regions::new(self.tree, prices)),
            None => self.regions.as_mut().filter(|regions| !regions.is_done())?,
        };
        regions.advance(threads, own);
        let effort = regions.effort() - before;
        self.credit -= effort as f64;
        Some(effort)
    }

    /// Records the regions' best proof.
    pub(super) fn conclude(self) {
        self.regions.into_iter().for_each(Regions::conclude);
    }

    /// The gap that a bound leaves, in sites.
    fn gap(&self, bound: f64) -> f64 {
        match self.tree.task.choices.head_start {
            0 => f64::INFINITY,
            _ => (self.tree.task.cutoff() - bound) / self.site_cost,
        }
    }
}
