//! `routecover reduce`.

use std::path::PathBuf;

use serde_json::json;

use super::input::{self, Input};
use super::{Exit, flags, output, terminal, watch};
use crate::error::Result;
use crate::io;
use crate::render::number;
use crate::report::{Reduction, Stage};

const EXAMPLES: &str = "\
Examples:
  routecover reduce instance.json
  routecover reduce instance.json --upper-bound 0.17 -o small.mps";

#[derive(clap::Args)]
#[command(
    after_help = EXAMPLES,
    args = flags::named(&["allow_gaps", "time_limit", "threads", "upper_bound"]),
    mut_arg("allow_gaps", |flag| flag.help("Leave out the points that no site reaches")),
    mut_args = flags::hidden_if_question
)]
pub struct Args {
    #[command(flatten)]
    input: Input,

    /// Write what is left for another solver, as .mps, .lp, .txt (OR-Library) or .json; may be repeated
    #[arg(short, long, value_name = "FILE", value_parser = output::writable())]
    output: Vec<PathBuf>,

    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<Exit> {
    let options = args.input.flags.options()?;
    options.check_cheapest(
        "`reduce` applies the paper's rules, which hold for the cheapest cover alone",
    )?;
    args.output.iter().try_for_each(|path| io::Format::from_path(path).map(drop))?;
    let job = input::read(&args.input.file, options, &args.output)?;
    terminal::report_input(&job);
    let instance = job.loaded().instance();
    instance.network().map_or(Ok(()), |network| network.refuse_region("`reduce`"))?;
    let reduction = watch::run(job.settings(), |settings| crate::reduce(instance, settings))?;
    if args.json {
        terminal::print_json(&json!({
            "format": "routecover-reduction",
            "version": 1,
            "complete": reduction.is_complete(),
            "upper_bound": reduction.upper_bound(),
            "lp_bound": reduction.lp_bound(),
            "stages": reduction.stages(),
            "kept": reduction.instance().ids().collect::<Vec<_>>(),
        }))?;
    } else {
        terminal::print(&(table(reduction.stages()) + &summary(&reduction, instance.ids().len())))?;
    }
    if reduction.upper_bound().is_none() {
        terminal::note("hint: `routecover solve` shows what is out of reach");
        return Ok(Exit::Infeasible);
    }
    for path in &args.output {
        io::write_model(reduction.instance(), path)?;
    }
    Ok(if reduction.is_complete() { Exit::Success } else { Exit::Unproved })
}

/// The stages side by side, each with its rows, columns and seconds, as in the paper's Table 1.
fn table(stages: &[Stage]) -> String {
    let mut lines: [Vec<String>; 3] = Default::default();
    for Stage { name, rows, columns, time, .. } in stages {
        let m = rows.to_string().len();
        let n = columns.to_string().len();
        let time = format!("{:.3}", time.as_secs_f64());
        let sizes = format!("{rows} {columns} {time}");
        let heads = format!("{:>m$} {:>n$} {:>width$}", "m", "n", "time", width = time.len());
        let width = name.len().max(sizes.len());
        for (line, cell) in lines.iter_mut().zip([*name, &heads, &sizes]) {
            line.push(format!("{cell:>width$}"));
        }
    }
    lines.map(|cells| cells.join(" | ") + "\n").concat()
}

fn summary(reduction: &Reduction, sites: usize) -> String {
    let Some(upper_bound) = reduction.upper_bound() else {
        return "\nInfeasible: the sites cannot cover everything.\n".to_owned();
    };
    let kept = reduction.instance().ids().len();
    let upper_bound = number(upper_bound);
    let lp_bound = reduction.lp_bound().map(|bound| format!(", LP bound {}", number(bound)));
    format!(
        "\nm is rows, n is columns, and time is in seconds.\n\
         Sites kept: {kept} of {sites}. Upper bound {upper_bound}{}.\n{}",
        lp_bound.unwrap_or_default(),
        if reduction.is_complete() { "" } else { "Stopped early: more might be ruled out.\n" },
    )
}
