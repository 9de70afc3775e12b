//! The search of a budget as a proof. It goes depth first, so the steps come in their order.

use super::pdhg::Point;
use super::problem::MaxCoverage;
use crate::certificate::BudgetStep;
use crate::model::SiteId;
use crate::solver::ProofMemory;

pub(super) struct Record {
    steps: Vec<BudgetStep>,
    /// The steps before the first branch, which are kept whatever the memory.
    at_root: Option<usize>,
    /// Until it has run out.
    memory: Option<ProofMemory>,
}

impl Record {
    pub(super) fn new(memory: usize) -> Self {
        Self { steps: Vec::new(), at_root: None, memory: Some(ProofMemory::new(memory)) }
    }

    /// Sites are given by their place in the problem.
    pub(super) fn price(
        &mut self,
        problem: &MaxCoverage,
        point: &Point,
        rate: f64,
        [zero, one]: [&[SiteId]; 2],
    ) {
        if self.memory.is_none() {
            return;
        }
        let mut from = Vec::new();
        let mut prices = Vec::<f64>::new();
        for &[start, fate] in &problem.origins {
            let own = (0..problem.winds).map(|wind| point.price(problem, fate, wind));
            if from.is_empty()
                || !own.clone().eq(prices[prices.len() - problem.winds..].iter().copied())
            {
                from.push(start);
                prices.extend(own);
            }
        }
        from.shrink_to_fit();
        prices.shrink_to_fit();
        let [zero, one] = [zero, one]
            .map(|sites| sites.iter().map(|&site| u32::from(problem.sites[site])).collect());
        let bytes = 4 * from.len() + 8 * prices.len();
        self.add(bytes, BudgetStep::Price { from, prices, rate, zero, one });
    }

    pub(super) fn branch(&mut self, site: SiteId) {
        self.at_root.get_or_insert(self.steps.len());
        self.add(0, BudgetStep::Branch { site: site.into() });
    }

    pub(super) fn close(&mut self) {
        self.add(0, BudgetStep::Close);
    }

    fn add(&mut self, bytes: usize, step: BudgetStep) {
        if self.at_root.is_none() {
            return self.steps.push(step);
        }
        let bytes = (bytes + 2 * size_of::<BudgetStep>()) as u64;
        match self.memory.as_ref().is_some_and(|memory| memory.claim(bytes)) {
            true => self.steps.push(step),
            false => self.abandon(),
        }
    }

    /// Forgets all below the root.
    pub(super) fn abandon(&mut self) {
        self.memory = None;
        self.steps.truncate(self.at_root.unwrap_or(usize::MAX));
    }

    /// The steps, and whether they are those of the whole search, and not just of its root.
    pub(super) fn finish(mut self) -> (Vec<BudgetStep>, bool) {
        self.steps.extend(self.memory.is_none().then_some(BudgetStep::Close));
        (self.steps, self.memory.is_some())
    }
}
