//! The `routecover` command: its arguments, and what it prints. Both the binary and the Python
//! package call [`run`]. Nothing else in the library prints.

mod audit;
mod completions;
mod convert;
mod explain;
mod flags;
mod generate;
mod input;
mod job_file;
mod logging;
mod man;
mod output;
mod recipe;
mod reduce;
mod solve;
mod terminal;
mod verify;
mod watch;

use std::ffi::OsString;

use clap::{ArgAction, CommandFactory, Parser, Subcommand};

use crate::error::{ErrorKind, Result};

const EXAMPLES: &str = "\
Examples:
  routecover solve routes.geojson --sites sites.csv --radius 2.5km -o plan.html
  routecover audit routes.geojson --sites sites.csv --radius 2.5km -o plan.legs.csv
  routecover explain --example figure-4
  routecover generate -n 500 --seed 1 | routecover solve -
  routecover solve instance.json --certificate proof.json
  routecover verify instance.json --certificate proof.json

Exit codes:
  0  optimal, covered, explained, or certificate accepted
  1  certificate rejected, or a failure that is not the input's fault
  2  bad usage or bad input
  3  infeasible, or an audit found gaps
  4  a valid cover without a full proof

Coordinate systems come from the EPSG Dataset, which IOGP owns. Its terms of use apply, and are at
https://epsg.org/terms-of-use.html; `routecover notice` says more.";

const NOTICE: &str = include_str!("../../NOTICE");

/// Finds the cheapest sites that cover every point of every route, and proves it.
#[derive(Parser)]
#[command(name = "routecover", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Log the steps of the work on standard error; -vv logs more
    #[arg(short, long, action = ArgAction::Count, global = true)]
    #[arg(help_heading = "Logging", hide_short_help = true)]
    verbose: u8,
}

#[derive(Subcommand)]
enum Command {
    /// Find the cheapest sites that cover every route
    Solve(solve::Args),
    /// Measure how well the sites cover when all are open, and say where to go from each leg
    Audit(audit::Args),
    /// Show which easy case holds and why, and the algorithm at work
    Explain(explain::Args),
    /// Check a certificate against the input, without trusting the solver
    Verify(verify::Args),
    /// Rule out rows and sites as the paper does, and show what each stage leaves
    Reduce(reduce::Args),
    /// Make a random instance
    Generate(generate::Args),
    /// Write the model for another solver, or as instance JSON
    Convert(convert::Args),
    /// Print a shell's completion script
    Completions(completions::Args),
    /// Write the man pages
    Man(man::Args),
    /// Print whose data this program holds, and on what terms
    Notice,
}

/// How a command that met no error ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    /// Optimal, explained, or certificate accepted.
    Success = 0,
    /// The certificate was rejected.
    Rejected = 1,
    /// Some point is beyond every site's reach.
    Infeasible = 3,
    /// A valid cover without a full proof.
    Unproved = 4,
}

/// Runs the command on its name and arguments, and returns the exit code.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    match dispatch(arguments.into_iter().collect()) {
        Ok(exit) => exit as u8,
        Err(error) => {
            terminal::note(&format!("error: {error}"));
            if matches!(error.kind(), ErrorKind::Input | ErrorKind::Limit) { 2 } else { 1 }
        }
    }
}

fn dispatch(arguments: Vec<OsString>) -> Result<Exit> {
    let (arguments, note) = job_file::expand(Cli::command, arguments)?;
    terminal::note(&note);
    let cli = Cli::parse_from(arguments);
    logging::show(cli.verbose);
    match cli.command {
        Command::Solve(args) => solve::run(&args),
        Command::Audit(args) => audit::run(&args),
        Command::Explain(args) => explain::run(&args),
        Command::Verify(args) => verify::run(&args),
        Command::Reduce(args) => reduce::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Completions(args) => completions::run(&args),
        Command::Man(args) => man::run(&args),
        Command::Notice => terminal::print(NOTICE).map(|()| Exit::Success),
    }
}
