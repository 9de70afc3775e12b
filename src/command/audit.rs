//! `routecover audit`.

use clap::Arg;

use super::solve::{self, Work};
use super::{Exit, flags};
use crate::declare::Declared;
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
    mut_args = hidden_if_idle
)]
pub struct Args {
    #[command(flatten)]
    work: Work,
}

/// Every command takes the flags of the questions, but the help need not offer them.
fn hidden_if_idle(flag: Arg) -> Arg {
    let name = flag.get_id().as_str();
    let asks = Options::declarations().iter().any(|option| option.name == name);
    let is_idle = name == "allow_gaps" || (asks && !Options::bears_on_an_audit(name));
    if is_idle { flag.hide(true) } else { flag }
}

pub fn run(args: &Args) -> Result<Exit> {
    let answer =
        solve::deliver("audit", &args.work, args.work.input.flags.options()?.for_audit()?)?;
    Ok(if answer.status() == Status::Infeasible { Exit::Infeasible } else { Exit::Success })
}
