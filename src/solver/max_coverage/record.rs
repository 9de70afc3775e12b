//! The search of a budget as a proof. Nodes are recorded as they come, and put in preorder at the end.

use super::point::Point;
use super::problem::MaxCoverage;
use crate::certificate::BudgetStep;
use crate::model::SiteId;
use crate::solver::ProofMemory;

/// The number of the first node.
pub(super) const ROOT: usize = 0;

/// A node's prices, and how it branched: on a site, into the child with it and the next one.
#[derive(Default)]
struct Entry {
    steps: Vec<BudgetStep>,
    branch: Option<(SiteId, usize)>,
}

pub(super) struct Record {
    /// The root is kept whatever the memory.
    nodes: Vec<Entry>,
    /// Until it has run out.
    memory: Option<ProofMemory>,
}

impl Record {
    pub(super) fn new(memory: usize) -> Self {
        Self { nodes: vec![Entry::default()], memory: Some(ProofMemory::new(memory)) }
    }

    /// Sites are given by their place in the problem.
    pub(super) fn price(
        &mut self,
        node: usize,
        problem: &MaxCoverage,
        point: &Point,
        rate: f64,
        [zero, one]: [&[SiteId]; 2],
    ) {
        if self.memory.is_none() {
            return;
        }
        let (from, prices) = point.tariff(problem);
        let [zero, one] = [zero, one]
            .map(|sites| sites.iter().map(|&site| u32::from(problem.sites[site])).collect());
        let bytes = 4 * from.len() + 8 * prices.len();
        if node == ROOT || self.claim(bytes + 4 * size_of::<BudgetStep>()) {
            self.nodes[node].steps.push(BudgetStep::Price { from, prices, rate, zero, one });
        }
    }

    /// Returns the numbers of the child without the site and of the one with it.
    pub(super) fn branch(&mut self, node: usize, site: SiteId) -> [usize; 2] {
        let with = self.nodes.len();
        if self.claim(4 * size_of::<Entry>()) {
            self.nodes[node].branch = Some((site, with));
            self.nodes.extend([Entry::default(), Entry::default()]);
        }
        [with + 1, with]
    }

    fn claim(&mut self, bytes: usize) -> bool {
        let fits = self.memory.as_ref().is_some_and(|memory| memory.claim(bytes as u64));
        if !fits {
            self.abandon();
        }
        fits
    }

    /// Forgets all below the root.
    pub(super) fn abandon(&mut self) {
        self.memory = None;
        self.nodes.truncate(ROOT + 1);
        self.nodes[ROOT].branch = None;
    }

    /// The steps, and whether they are those of the whole search, and not just of its root. A node
    /// that has not branched is closed under the bound that it has.
    pub(super) fn finish(mut self) -> (Vec<BudgetStep>, bool) {
        let mut steps = Vec::new();
        let mut waiting = vec![ROOT];
        while let Some(node) = waiting.pop() {
            let entry = std::mem::take(&mut self.nodes[node]);
            steps.extend(entry.steps);
            match entry.branch {
                Some((site, with)) => {
                    steps.push(BudgetStep::Branch { site: site.into() });
                    waiting.extend([with + 1, with]);
                }
                None => steps.push(BudgetStep::Close),
            }
        }
        (steps, self.memory.is_some())
    }
}
