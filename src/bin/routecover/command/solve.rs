//! `routecover solve`.

use std::path::{Path, PathBuf};

use routecover::io::{Length, write_atomically};
use routecover::questions::Curve;
use routecover::render::{Format, Solution, number};
use routecover::{Method, Question, Report, Result, Settings, Status};

use super::input::Input;
use super::solving::Solving;
use super::{Exit, output, question, terminal};

const OUTPUT: &str = "More output";

const EXAMPLES: &str = "\
Examples:
  routecover solve routes.geojson --sites sites.csv --radius 2.5km -o plan.html -o plan.csv
  routecover solve mission.plan --sites airfields.csv --radius 15km -o with-rally-points.plan
  routecover solve routes.gpx --candidates 500m --radius 3km
  routecover solve instance.json --time-limit 60 --json
  routecover solve instance.json --certificate proof.json
  routecover solve instance.json --fixing full --engine highs";

/// Bytes of search proof kept for a certificate that was asked for.
const PROOF_MEMORY: u64 = 16 << 30;

/// A proved bound within this share of the lower bound proves it.
const PROOF_TOLERANCE: f64 = 1e-9;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    input: Input,

    /// Write the plan, as a map (.html, .svg), as data (.geojson, .csv, .kml, .gpx, .cup, .json, .txt)
    /// or as rally points (.plan, .waypoints, .ral); may be repeated
    #[arg(short, long, value_name = "FILE", value_parser = output::writable())]
    output: Vec<PathBuf>,

    /// The height of rally points above home [default: 50m]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, help_heading = OUTPUT)]
    rally_altitude: Option<Length>,

    /// Write a proof for `routecover verify`
    #[arg(long, value_name = "FILE", value_parser = output::writable(), help_heading = OUTPUT)]
    certificate: Option<PathBuf>,

    /// List every site, every gap, and every stretch that one site alone covers
    #[arg(long, help_heading = OUTPUT)]
    details: bool,

    /// Print the result as JSON
    #[arg(long, help_heading = OUTPUT)]
    json: bool,

    #[command(flatten)]
    solving: Solving,
}

pub fn run(args: &Args) -> Result<Exit> {
    let formats = args.check_outputs()?;
    let loaded = args.input.load()?;
    let instance = loaded.instance();
    formats.iter().try_for_each(|format| format.check(instance))?;
    let rally = output::rally(&args.input.file, args.rally_altitude, &formats)?;
    terminal::report_input(&loaded);
    let proof_memory = args.certificate.as_ref().map_or(0, |_| PROOF_MEMORY);
    let settings =
        args.solving.settings().proof_memory(usize::try_from(proof_memory).unwrap_or(usize::MAX));
    let answer =
        |settings: &Settings| args.solving.answer(instance, args.input.question(), settings);
    let (report, curve) = args.solving.limits.run(settings, answer)?;
    args.solving.limits.check_upper_bound(report.lower_bound());
    let solution = Solution::new(instance, &report)?.source(&loaded).details(args.details);
    let solution = solution.title(&args.title()).rally(rally);
    let solution = curve.iter().fold(solution, Solution::curve);
    // A long solve is not lost to one failed write: everything else is still attempted.
    let shown = solution.render(if args.json { Format::Json } else { Format::Text });
    let mut result = shown.and_then(|text| terminal::print(&text));
    if let Some(path) = &args.certificate {
        result = result.and(write_certificate(&report, path));
    }
    let mut hints = Vec::new();
    for (path, &format) in args.output.iter().zip(&formats) {
        let saved = output::save(&solution, &report, path, format);
        result = result.and(saved.map(|more| hints.extend(more)));
    }
    result?;
    hints.extend_from_slice(report.hints());
    hints.sort();
    hints.dedup();
    hints.iter().for_each(|hint| terminal::note(&format!("hint: {hint}")));
    Ok(conclude(&report, curve.as_ref()))
}

/// Gives the exit code, and a hint if there is no cover.
fn conclude(report: &Report, curve: Option<&Curve>) -> Exit {
    let mut points = curve.into_iter().flat_map(Curve::points);
    match (report.status(), report.question()) {
        (Status::Optimal, _) if points.all(|point| point.status == Status::Optimal) => {
            return Exit::Success;
        }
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

impl Args {
    fn check_outputs(&self) -> Result<Vec<Format>> {
        for path in self.output.iter().chain(&self.certificate) {
            self.input.check_output(path)?;
        }
        let is_an_output = |path: &&PathBuf| self.output.iter().any(|o| output::are_same(o, path));
        if let Some(path) = self.certificate.as_ref().filter(is_an_output) {
            question::refuse(&format!("{path:?} is given for both --certificate and --output"));
        }
        self.output.iter().map(Format::from_path).collect()
    }

    fn title(&self) -> String {
        match self.input.file.file_name().filter(|&name| name != "-") {
            Some(name) => format!("Sites for {}", name.to_string_lossy()),
            None => String::new(),
        }
    }
}

fn write_certificate(report: &Report, path: &Path) -> Result<()> {
    write_atomically(path, |out| report.certificate().write_json(out))?;
    let of_budget = report.coverage().map(|coverage| (coverage.proved_bound, coverage.bound));
    let of_radius = report.least_radius().map(|least| (least.proved_bound, least.bound));
    let Some((proved, bound)) =
        report.proved_bound().zip(report.lower_bound()).or(of_budget).or(of_radius)
    else {
        return Ok(());
    };
    if (proved - bound).abs() > bound * PROOF_TOLERANCE {
        let why = if report.components().iter().any(|part| part.method == Method::Highs) {
            "HiGHS did part of the work, and gives no proof. Use --engine search for a full one"
        } else {
            "the proof outgrew the memory, so the rest of the search was not recorded"
        };
        let proved = number(proved);
        let bound = number(bound);
        terminal::note(&format!(
            "warning: the certificate proves a bound of {proved}, not {bound}: {why}"
        ));
    }
    Ok(())
}
