//! A backup is the cheapest cover in which every point needs several sites.
//!
//! It runs on the same engine. A site is ruled out only if enough others do all that it does, and the easy cases
//! are not used.

use super::Run;
use crate::dispatch::{cover, on_threads};
use crate::error::Result;
use crate::model::Instance;
use crate::report::Report;
use crate::settings::Settings;
use crate::spelling::option;

/// The cheapest sites that still cover every point when any `spares` of them close.
///
/// So each point needs one site more than that. Where too few reach, the report is infeasible, and says
/// where and [how many do](crate::Stretch::reached_by). With [`Settings::allow_gaps`] such a point
/// needs all that reach it.
pub fn backup(instance: &Instance, spares: usize, settings: &Settings) -> Result<Report> {
    crate::limits::check("spare sites", spares, crate::limits::COUNT)?;
    let mut report =
        on_threads(instance, settings, || cover(Run::new(instance, settings, spares + 1)))?;
    if spares > 0 && !settings.use_structure {
        report.hints.push(format!(
            "{} has no effect on a backup, which has no easy cases",
            option!(no_structure = true)
        ));
    }
    Ok(report)
}
