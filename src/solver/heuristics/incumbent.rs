//! The best cover so far, shared between threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::control::lock;
use crate::model::SiteId;
use crate::solver::Problem;

/// That covers must have a site, or must not.
#[derive(Clone, Copy)]
pub(crate) struct Condition {
    pub(crate) site: SiteId,
    pub(crate) is_in: bool,
}

pub(crate) struct Incumbent {
    /// The bits of the cost to beat, which may be that of a cover known only to the caller.
    cost: AtomicU64,
    /// The cheapest cover offered, with its cost.
    cover: Mutex<Option<(f64, Vec<SiteId>)>>,
    condition: Mutex<Option<Condition>>,
}

impl Incumbent {
    pub(crate) fn to_beat(cost: f64) -> Self {
        let (cover, condition) = Default::default();
        Self { cost: AtomicU64::new(cost.max(0.0).abs().to_bits()), cover, condition }
    }

    /// Forgets its cover, and from now on takes only those that meet a condition.
    pub(crate) fn restart(&self, condition: Condition, to_beat: f64) {
        self.cost.store(to_beat.max(0.0).abs().to_bits(), Relaxed);
        (*lock(&self.cover), *lock(&self.condition)) = (None, Some(condition));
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
    pub(crate) fn offer(&self, problem: &Problem, mut cover: Vec<SiteId>) -> bool {
        match lock(&self.condition).filter(|asked| cover.contains(&asked.site) != asked.is_in) {
            Some(Condition { site, is_in: true }) => cover.push(site),
            Some(_) => return false,
            None => {}
        }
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
