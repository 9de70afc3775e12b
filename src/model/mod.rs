//! Validated data, and no algorithms.

mod area;
mod fingerprint;
mod flight;
mod hole;
mod ids;
mod instance;
mod lists;
mod network;
mod obstacles;
mod question;
mod reach;
mod region;
mod routes;
mod set_cover;
mod site;
mod stretch;
mod terrain;
mod zones;

pub(crate) use area::{Area, Polygon};
pub(crate) use fingerprint::Fingerprint;
pub(crate) use flight::Flight;
pub use flight::{Glide, Wind};
pub use hole::Hole;
pub(crate) use ids::{Id, RowId, SiteId, converted};
pub(crate) use instance::Demand;
pub use instance::Instance;
pub(crate) use lists::{Lists, Matrix};
pub use network::{Earth, Network};
pub use question::Question;
pub(crate) use question::{BUDGET_TOLERANCE, RADIUS_GAP, affordable};
pub use reach::{ConvexSet, Reach};
pub(crate) use reach::{REACH_FACTOR, Shape};
pub(crate) use routes::Routes;
pub use set_cover::SetCover;
pub use site::Site;
pub use stretch::{Cause, Stretch};
pub use terrain::Terrain;
pub(crate) use terrain::{BLOCK, Chart, Posts, Sheet, UNKNOWN};
pub use zones::Zone;
pub(crate) use zones::{Fence, Zones};

use crate::error::{Error, Result};
use crate::limits::{LARGEST, SMALLEST};

/// `optimal` means that the bound is within this share of the cost.
pub(crate) const OPTIMALITY_GAP: f64 = 1e-9;

/// Neumaier's compensated sum of values that are not negative: its error does not grow with their
/// number.
pub(crate) fn sum(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, lost) = values.into_iter().fold((0.0, 0.0), |(sum, lost): (f64, f64), value| {
        (sum + value, lost + (sum.max(value) - (sum + value)) + sum.min(value))
    });
    sum + lost
}

/// The two ends of each side of a ring, whose last corner is joined to its first.
pub(crate) fn sides<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 2]> + Clone {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}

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
    check_amount("cost", cost)
}

/// A cost or a weight.
pub(crate) fn check_amount(what: &str, amount: f64) -> Result<f64> {
    if amount < 0.0 {
        return Err(Error::input(format!("the {what} is {amount}; it must be at least zero")));
    }
    if amount == 0.0 { Ok(0.0) } else { check_size(what, amount) }
}

fn check_height(what: &str, height: f64) -> Result<f64> {
    if height.abs() <= LARGEST {
        return Ok(height);
    }
    Err(Error::input(format!(
        "the {what} is {height:?}; it must be a finite number of size at most {LARGEST:e}"
    )))
}
