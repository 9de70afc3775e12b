//! `routecover solve`.

use std::path::PathBuf;

use super::input::{self, Input};
use super::{Exit, flags, output, recipe, terminal, watch};
use crate::error::{Error, Result};
use crate::io::is_same_name;
use crate::job::{Answer, Options};
use crate::model::Question;
use crate::render::{Format, Provenance};
use crate::report::Status;

const SHORT_EXAMPLES: &str = "\
Example: routecover solve routes.geojson --sites sites.csv --radius 2.5km -o plan.html
--help has the rest: backup, budget, wind, areas, filters, columns, coordinate systems, the solver.";

const EXAMPLES: &str = "\
Examples:
  routecover solve routes.geojson --sites sites.csv --radius 2.5km -o plan.html -o plan.csv
  routecover solve mission.plan --sites airfields.csv --radius 15km -o with-rally-points.plan
  routecover solve routes.gpx --candidates 500m --radius 3km
  routecover solve --job job.toml
  routecover solve instance.json --time-limit 60 --json
  routecover solve instance.json --certificate proof.json
  routecover solve instance.json --fixing full --engine highs";

/// Bytes of search proof kept for a certificate that was asked for.
const PROOF_MEMORY: u64 = 16 << 30;

#[derive(clap::Args)]
#[command(after_help = SHORT_EXAMPLES, after_long_help = EXAMPLES, args = flags::others())]
pub struct Args {
    #[command(flatten)]
    work: Work,
}

// The input and the outputs, which `audit` has too.
#[derive(clap::Args)]
pub struct Work {
    #[command(flatten)]
    pub input: Input,

    /// Write the plan, such as plan.html, plan.geojson or plan.csv
    ///
    /// As a map (.html, .svg), as data (.geojson, .csv, .kml, .gpx, .cup, .json, .txt),
    /// as the table of where to go from each leg (.legs.csv), or as rally points (.plan, .waypoints, .ral); may be repeated
    #[arg(short, long, value_name = "FILE", value_parser = output::writable())]
    output: Vec<PathBuf>,

    /// Write a proof for `routecover verify`
    #[arg(long, value_name = "FILE", value_parser = output::writable())]
    certificate: Option<PathBuf>,

    /// Print the result as JSON
    #[arg(long, help_heading = "More output", hide_short_help = true)]
    json: bool,
}

pub fn run(args: &Args) -> Result<Exit> {
    Ok(conclude(&deliver("solve", &args.work, args.work.input.flags.options()?)?))
}

/// Reads and answers a job for the `command`, and prints and writes the answer.
pub fn deliver(command: &str, args: &Work, options: Options) -> Result<Answer> {
    let formats = args.formats()?;
    let job = input::read(&args.input.file, options, args.output.iter().chain(&args.certificate))?;
    formats.iter().try_for_each(|format| format.check(job.loaded().instance()))?;
    let rally = job.rally(job.options().rally_altitude, &formats)?;
    let printed = if args.json { Format::Json } else { Format::Text };
    terminal::report_input(&job);
    terminal::hint(
        &job.unused_by(&[&formats[..], &[printed]].concat(), job.options().rally_altitude),
    );

    let proof_memory = args.certificate.as_ref().map_or(0, |_| PROOF_MEMORY);
    let settings = job.settings().proof_memory(usize::try_from(proof_memory).unwrap_or(usize::MAX));
    let answer = watch::run(settings, |settings| job.answer(settings))?;
    let solution = job.solution(&answer)?.title(&args.title(command)).rally(rally);
    let check =
        recipe::check(command, &args.input.file, job.options(), args.certificate.as_deref());
    let solution = solution.provenance(Provenance { check: Some(check), ..job.provenance() });

    // A long solve is not lost to one failed write: everything else is still attempted.
    let shown = solution.render(printed);
    let mut result = shown.and_then(|text| terminal::print(&text));
    if let Some(path) = &args.certificate {
        let saved = answer.save_certificate(path);
        if let Ok(Some(warning)) = &saved {
            terminal::note(&format!("warning: {warning}"));
        }
        result = result.and(saved.map(drop));
    }
    let mut hints = answer.hints().to_vec();
    for (path, &format) in args.output.iter().zip(&formats) {
        let saved = answer.save(&solution, path, format);
        result = result.and(saved.map(|more| hints.extend(more)));
    }
    result?;
    hints.sort();
    hints.dedup();
    terminal::hint(&hints);
    Ok(answer)
}

/// Gives the exit code, and a hint if there is no cover.
fn conclude(answer: &Answer) -> Exit {
    match (answer.status(), answer.report().question()) {
        (Status::Optimal, _) => return Exit::Success,
        (Status::Infeasible, Question::Cheapest) => {
            terminal::note("hint: --allow-gaps covers all that can be covered")
        }
        (Status::Infeasible, Question::Backup(_)) => terminal::note(
            "hint: with --allow-gaps such a stretch needs all the sites that reach it",
        ),
        (Status::Infeasible, _) => {}
        _ => return Exit::Unproved,
    }
    Exit::Infeasible
}

impl Work {
    /// The format of each output.
    fn formats(&self) -> Result<Vec<Format>> {
        let is_an_output = |path: &&PathBuf| self.output.iter().any(|o| is_same_name(o, path));
        if let Some(path) = self.certificate.as_ref().filter(is_an_output) {
            let cause = format!("{path:?} is given for both --certificate and --output");
            return Err(Error::input(cause));
        }
        self.output.iter().map(Format::from_path).collect()
    }

    fn title(&self, command: &str) -> String {
        match self.input.file.file_name().filter(|&name| name != "-") {
            Some(name) if command == "audit" => format!("Audit of {}", name.to_string_lossy()),
            Some(name) => format!("Sites for {}", name.to_string_lossy()),
            None => String::new(),
        }
    }
}
