//! The open nodes of a budget's search: the best first, and depth first when memory is short.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::point::Point;
use super::problem::MaxCoverage;
use crate::model::SiteId;
use crate::solver::tuning::tree::ESTIMATE_WEIGHT;

/// A node that has a problem of its own.
pub(super) struct Node {
    pub(super) problem: MaxCoverage,
    pub(super) point: Point,
    pub(super) bound: f64,
    /// Its number in the record.
    pub(super) id: usize,
}

/// An open node: its parent, with one of that one's sites in or out.
pub(super) struct Child {
    pub(super) parent: Rc<Node>,
    pub(super) site: SiteId,
    pub(super) is_in: bool,
    pub(super) id: usize,
    /// Where a trial of it ended.
    pub(super) start: Option<Point>,
}

impl Child {
    /// About the memory of its point, and of half its parent.
    fn bytes(&self) -> usize {
        let problem = &self.parent.problem;
        let halves = problem.origins.len() + problem.runs.items().len();
        4 * halves + 16 * problem.row_count() + 24 * problem.sites.len() + size_of::<Node>()
    }
}

pub(super) struct Frontier {
    /// By their ranks and then their ages. Floats that are not negative order as their bits do.
    children: BTreeMap<(u64, usize), Child>,
    pushed: usize,
    bytes: usize,
    memory: usize,
}

impl Frontier {
    pub(super) fn new(memory: usize) -> Self {
        Self { children: BTreeMap::new(), pushed: 0, bytes: 0, memory }
    }

    pub(super) fn push(&mut self, child: Child, estimate: f64) {
        self.bytes += child.bytes();
        self.pushed += 1;
        let bound = child.parent.bound;
        let value = bound + ESTIMATE_WEIGHT * (estimate - bound);
        let rank = if self.bytes > self.memory { u64::MAX } else { value.max(0.0).to_bits() };
        self.children.insert((rank, self.pushed), child);
    }

    pub(super) fn pop(&mut self) -> Option<Child> {
        let (_, child) = self.children.pop_last()?;
        self.bytes -= child.bytes();
        Some(child)
    }

    /// No plan of an open node covers more. `None` if there is none.
    pub(super) fn bound(&self) -> Option<f64> {
        self.children.values().map(|child| child.parent.bound).reduce(f64::max)
    }
}
