//! The best cover so far, shared between threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::control::lock;
use crate::model::SiteId;
use crate::solver::Problem;

pub(crate) struct Incumbent {
    /// The bits of the cost to beat, which may be that of a cover known only to the caller.
    cost: AtomicU64,
    /// The cheapest cover offered, with its cost.
    cover: Mutex<Option<(f64, Vec<SiteId>)>>,
}

impl Incumbent {
    pub(crate) fn to_beat(cost: f64) -> Self {
        Self { cost: AtomicU64::new(cost.max(0.0).abs().to_bits()), cover: Mutex::new(None) }
    }

    pub(crate) fn cost(&self) -> f64 {
        f64::from_bits(self.cost.load(Relaxed))
    }

    pub(crate) fn cover(&self) -> Option<Vec<SiteId>> {
        lock(&self.cover).as_ref().map(|best| best.1.clone())
    }

    /// The cost of the cheapest cover offered, or infinity.
    pub(crate) fn cover_cost(&self) -> f64 {
        lock(&self.cover).as_ref().map_or(f64::INFINITY, |best| best.0)
    }

    /// Keeps a cover if it is the cheapest offered, and says whether it beats the cost.
    pub(crate) fn offer(&self, problem: &Problem, cover: Vec<SiteId>) -> bool {
        debug_assert!(problem.is_cover(&cover));
        let cost = problem.cost_of(&cover);
        let mut best = lock(&self.cover);
        if best.as_ref().is_none_or(|best| cost < best.0) {
            *best = Some((cost, cover));
        }
        // Costs are not negative, so they order as their bits do.
        cost.to_bits() < self.cost.fetch_min(cost.to_bits(), Relaxed)
    }
}
