//! The arguments that say what is asked.

use routecover::Question;

const HEADING: &str = "Other questions";

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Asked {
    /// Every point stays covered when any K chosen sites close
    #[arg(long, value_name = "K", conflicts_with = "budget", help_heading = HEADING)]
    backup: Option<usize>,

    /// Cover the most length or weight for this cost
    #[arg(long, value_name = "COST", allow_negative_numbers = true, help_heading = HEADING)]
    budget: Option<f64>,

    /// Find the least common radius at which the budget covers everything
    #[arg(long, requires = "budget", conflicts_with_all = ["radius", "radius_column"], help_heading = HEADING)]
    least_radius: bool,
}

impl Asked {
    pub fn question(&self) -> Question {
        match (self.backup, self.budget) {
            (Some(spares @ 1..), _) => Question::Backup(spares),
            (_, Some(budget)) if self.least_radius => Question::LeastRadius(budget),
            (_, Some(budget)) => Question::Budget(budget),
            _ => Question::Cheapest,
        }
    }
}

/// Ends a command that was asked what it cannot answer, as bad usage does.
pub fn refuse(reason: &str) -> ! {
    clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, format!("{reason}\n")).exit()
}
