//! The whole decision.

use crate::{Error, Instance, Reduction, Report, Result, Settings};

/// Finds the cheapest cover.
pub fn solve(_instance: &Instance, settings: &Settings) -> Result<Report> {
    settings.validate()?;
    Err(Error::internal("the solver is not part of this build"))
}

/// Removes what no optimal cover needs.
pub fn reduce(_instance: &Instance, settings: &Settings) -> Result<Reduction> {
    settings.validate()?;
    Err(Error::internal("the solver is not part of this build"))
}
