//! The best cover so far, shared between threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::control::lock;
use crate::objective::total;

pub(crate) struct Incumbent {
    /// The bits of the cost to beat, which may be that of a cover known only to the caller.
    cost: AtomicU64,
    cover: Mutex<Option<Vec<u32>>>,
}

impl Incumbent {
    pub(crate) fn to_beat(cost: f64) -> Self {
        Self { cost: AtomicU64::new(cost.to_bits()), cover: Mutex::new(None) }
    }

    pub(crate) fn cost(&self) -> f64 {
        f64::from_bits(self.cost.load(Relaxed))
    }

    pub(crate) fn cover(&self) -> Option<Vec<u32>> {
        lock(&self.cover).clone()
    }

    /// Keeps a cover if it is the cheapest yet, and says whether it was.
    pub(crate) fn offer(&self, costs: &[f64], cover: Vec<u32>) -> bool {
        let (cost, mut best) = (total(costs, &cover), lock(&self.cover));
        let better = cost < self.cost();
        if better {
            self.cost.store(cost.to_bits(), Relaxed);
            *best = Some(cover);
        }
        better
    }
}
