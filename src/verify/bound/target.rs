//! The value that a node must be shown to reach.

use crate::verify::fixed::Scale;
use crate::verify::rejection::{Checked, ensure};

#[derive(Clone, Copy)]
pub(in crate::verify) struct Target {
    value: f64,
    /// The scale of all arithmetic in the node.
    pub(in crate::verify) scale: Scale,
    /// The least scaled value that meets the target.
    threshold: i128,
}

impl Target {
    /// Up to here a float holds every whole number.
    pub(in crate::verify) const LARGEST_WHOLE: f64 = (1u64 << 53) as f64;

    pub(in crate::verify) fn new(bound: f64, whole_costs: bool) -> Checked<Self> {
        ensure!(bound.is_finite(), "the bound {bound} is not a finite number");
        if bound <= 0.0 {
            // Costs are never negative, so there is nothing to show.
            return Ok(Self { value: 0.0, scale: Scale::for_size(1.0), threshold: i128::MIN });
        }
        let value = if whole_costs { bound.ceil() } else { bound };
        // A scale has more bits than a float, so neither of these is rounded.
        let scale = Scale::for_size(value);
        let threshold = match whole_costs && value <= Self::LARGEST_WHOLE {
            true => scale.down(value - 1.0) + 1,
            false => scale.down(value),
        };
        Ok(Self { value, scale, threshold })
    }

    /// What closing the node proves.
    pub(in crate::verify) fn value(self) -> f64 {
        self.value
    }

    #[inline]
    pub(super) fn is_met_by(self, scaled: i128) -> bool {
        scaled >= self.threshold
    }

    /// Fails unless `scaled`, which the message calls `what`, meets the target.
    pub(super) fn require(self, what: &str, scaled: i128) -> Checked {
        ensure!(self.is_met_by(scaled), "{what} {}", self.shortfall(scaled));
        Ok(())
    }

    pub(super) fn shortfall(self, scaled: i128) -> String {
        format!("is {:?}, short of the target {:?}", self.scale.restore(scaled), self.value)
    }
}
