//! Validated data, and no algorithms.

mod instance;
mod lists;
mod network;
mod reach;
mod set_cover;
mod site;
mod stretch;

pub use instance::Instance;
pub(crate) use instance::{Demand, Routes};
pub(crate) use lists::{Lists, Matrix};
pub use network::{Earth, Network};
pub use reach::{ConvexSet, Reach};
pub(crate) use reach::{REACH_FACTOR, Shape};
pub use set_cover::SetCover;
pub use site::Site;
pub use stretch::Stretch;

use crate::error::{Error, Result};
use crate::limits::{LARGEST, SMALLEST};

/// `optimal` means that the bound is within this share of the cost.
pub(crate) const OPTIMALITY_GAP: f64 = 1e-9;

fn check_coordinates(point: &[f64]) -> Result<()> {
    match point.iter().find(|x| !(0.0..=LARGEST).contains(&x.abs())) {
        Some(x) => Err(Error::input(format!(
            "a coordinate is {x:?}; it must be a finite number of size at most {LARGEST:e}"
        ))),
        None => Ok(()),
    }
}

fn check_size(what: &str, value: f64) -> Result<f64> {
    if (SMALLEST..=LARGEST).contains(&value) {
        return Ok(value);
    }
    Err(Error::input(format!(
        "the {what} is {value:?}; it must be a finite number between {SMALLEST:e} and {LARGEST:e}"
    )))
}

fn check_length(what: &str, length: f64) -> Result<f64> {
    if length <= 0.0 {
        return Err(Error::input(format!("the {what} is {length}; it must be greater than zero")));
    }
    check_size(what, length)
}

fn check_cost(cost: f64) -> Result<f64> {
    if cost < 0.0 {
        return Err(Error::input(format!("the cost is {cost}; it must be at least zero")));
    }
    if cost == 0.0 { Ok(0.0) } else { check_size("cost", cost) }
}
