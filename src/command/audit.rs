//! `routecover audit`.

use super::solve::{self, Work};
use super::{Exit, flags};
use crate::error::Result;
use crate::job::Options;
use crate::report::Status;

const EXAMPLES: &str = "\
Examples:
  routecover audit routes.geojson --sites sites.csv --radius 2.5km -o audit.html
  routecover audit routes.geojson --sites plan.geojson -o plan.legs.csv
  routecover audit flight.geojson --sites fields.csv --glide-ratio 10 --backup 1 --json

It exits with 0 if the sites cover everything, and else with 3.";

#[derive(clap::Args)]
#[command(
    after_help = EXAMPLES,
    args = flags::named(&Options::OF_AN_AUDIT),
    mut_arg("time_limit", |flag| flag.help("Stop looking for the causes and the remedy of gaps, this long after the start")),
    mut_arg("allow_gaps", |flag| flag.hide(true)),
    mut_arg("budget", |flag| flag.hide(true)),
    mut_arg("least_radius", |flag| flag.hide(true))
)]
pub struct Args {
    #[command(flatten)]
    work: Work,
}

pub fn run(args: &Args) -> Result<Exit> {
    let answer =
        solve::deliver("audit", &args.work, args.work.input.flags.options()?.for_audit()?)?;
    Ok(if answer.status() == Status::Infeasible { Exit::Infeasible } else { Exit::Success })
}
