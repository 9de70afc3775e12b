//! When rounds of cuts at the root stop paying.
//!
//! The tree grows exponentially with the gap, measured in sites of average cost. So the wider the gap,
//! the less of it a round has to close to be worth its time.

use crate::solver::tuning::cutting::*;

pub(super) struct TailingOff {
    /// The LP's value before each round.
    values: Vec<f64>,
    tail: Tail,
}

impl Default for TailingOff {
    fn default() -> Self {
        Self::new(SIMPLEX_TAIL)
    }
}

impl TailingOff {
    pub(super) fn new(tail: Tail) -> Self {
        Self { values: Vec::new(), tail }
    }

    /// Notes the value of an LP that uses `size` sites in all, and says whether to go on.
    pub(super) fn another(&mut self, value: f64, size: f64, cutoff: f64, most: usize) -> bool {
        let done = self.values.len();
        self.values.push(value);
        let gap = cutoff - value;
        let span = SPAN.min(done);
        let Tail { fall, least } = self.tail;
        let share = (MOST_SHARE * (-gap * size / value / fall).exp()).max(least);
        let wanted = share * gap * if span < SPAN { 0.5 } else { 1.0 };
        done < most && (done < 2 || value - self.values[done - span] >= wanted)
    }

    /// What the rounds so far have gained.
    pub(super) fn gain(&self) -> f64 {
        self.values.first().zip(self.values.last()).map_or(0.0, |(first, last)| last - first)
    }

    pub(super) fn wants_new_core(&self) -> bool {
        NEW_CORES.contains(&self.values.len())
    }
}
