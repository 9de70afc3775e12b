//! `routecover solve`.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use routecover::io::{Length, write_atomically};
use routecover::questions::{self, Curve};
use routecover::render::{Format, Rally, Solution, number};
use routecover::{Engine, Fixing, Instance, Method, Question, Report, Result, Settings, Status};

use crate::input::Input;
use crate::limits::Limits;
use crate::{Exit, output, question, terminal};

const EXAMPLES: &str = "\
Examples:
  routecover solve routes.geojson --sites sites.csv --radius 2.5km -o plan.html -o plan.csv
  routecover solve mission.plan --sites airfields.csv --radius 15km -o with-rally-points.plan
  routecover solve routes.gpx --candidates 500m --radius 3km
  routecover solve instance.json --time-limit 60 --json
  routecover solve instance.json --certificate proof.json
  routecover solve instance.json --fixing full --engine highs";

const SOLVER: &str = "Solver";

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
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    rally_altitude: Option<Length>,

    /// Write a proof for `routecover verify`
    #[arg(long, value_name = "FILE", value_parser = output::writable())]
    certificate: Option<PathBuf>,

    /// Cover all that can be covered, if some points are beyond every site's reach
    #[arg(long)]
    allow_gaps: bool,

    /// Tabulate what each budget covers, up to the full cover, and plot it under a map
    #[arg(long, conflicts_with_all = ["backup", "least_radius"], help_heading = "Other questions")]
    curve: bool,

    /// List every site, every gap, and every stretch that one site alone covers
    #[arg(long)]
    details: bool,

    /// Print the result as JSON
    #[arg(long)]
    json: bool,

    /// What solves the parts that have no easy structure
    #[arg(long, value_enum, default_value = "auto", help_heading = SOLVER)]
    engine: EngineName,

    /// How hard to try to rule sites out first
    #[arg(long, value_enum, default_value = "auto", help_heading = SOLVER)]
    fixing: FixingName,

    /// Skip the tests for easy cases
    #[arg(long, help_heading = SOLVER)]
    no_structure: bool,

    /// Stop once the bound is within this share of the cost: 0.01 is one per cent
    #[arg(long, value_name = "G", default_value_t = 0.0, allow_negative_numbers = true, help_heading = SOLVER)]
    gap: f64,

    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EngineName {
    Auto,
    Search,
    Highs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FixingName {
    Auto,
    Full,
    ReducedCost,
    None,
}

pub fn run(args: &Args) -> Result<Exit> {
    let formats = args.check_outputs()?;
    let loaded = args.input.load()?;
    let instance = loaded.instance();
    formats.iter().try_for_each(|format| format.check(instance))?;
    let rally = args.rally(&formats)?;
    terminal::report_input(&loaded);
    let (report, curve) =
        args.limits.run(args.settings(), |settings| args.answer(instance, settings))?;
    args.limits.check_upper_bound(report.lower_bound());
    let solution = Solution::new(instance, &report)?.source(&loaded).details(args.details);
    let solution = solution.title(&args.title()).rally(rally);
    let solution = curve.iter().fold(solution, Solution::curve);
    // A long solve is not lost to one failed write: everything else is still attempted.
    let shown = solution.render(if args.json { Format::Json } else { Format::Text });
    let mut result = shown.and_then(|text| terminal::print(&text));
    if let Some(path) = &args.certificate {
        result = result.and(write_certificate(&report, path));
    }
    for (path, &format) in args.output.iter().zip(&formats) {
        let save = |text: String| write_atomically(path, |out| out.write_all(text.as_bytes()));
        result = result.and(solution.render(format).and_then(save));
    }
    result?;
    let mut hints: Vec<String> = formats.iter().flat_map(|&f| solution.hints(f)).collect();
    hints.sort();
    hints.dedup();
    hints.iter().for_each(|hint| terminal::note(&format!("hint: {hint}")));
    Ok(match report.status() {
        Status::Optimal
            if curve
                .iter()
                .flat_map(Curve::points)
                .all(|point| point.status == Status::Optimal) =>
        {
            Exit::Success
        }
        Status::Infeasible => {
            match report.question() {
                Question::Cheapest => {
                    terminal::note("hint: --allow-gaps covers all that can be covered")
                }
                Question::Backup(_) => terminal::note(
                    "hint: with --allow-gaps such a stretch needs all the sites that reach it",
                ),
                _ => {}
            }
            Exit::Infeasible
        }
        _ => Exit::Unproved,
    })
}

impl Args {
    /// With a curve and no budget, the plan is the full cover at which the curve ends.
    fn answer(&self, instance: &Instance, settings: &Settings) -> Result<(Report, Option<Curve>)> {
        let (question, began) = (self.input.question(), Instant::now());
        if !self.curve {
            return Ok((questions::answer(instance, question, settings)?, None));
        } else if question == Question::Cheapest {
            let curve = questions::curve(instance, settings)?;
            return Ok((curve.full_cover().clone(), Some(curve)));
        }
        let limit = self.limits.time_left();
        let first =
            limit.iter().fold(settings.clone(), |settings, limit| settings.time_limit(*limit / 3));
        let report = questions::answer(instance, question, &first)?;
        let rest = limit.iter().fold(settings.clone(), |settings, limit| {
            settings.time_limit(limit.saturating_sub(began.elapsed()))
        });
        Ok((report, Some(questions::curve(instance, &rest)?)))
    }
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

    /// A plan that is written from a plan keeps its mission.
    fn rally(&self, formats: &[Format]) -> Result<Rally> {
        let (mut rally, file) = (Rally::default(), &self.input.file);
        if let Some(altitude) = self.rally_altitude {
            rally = rally.altitude(altitude)?;
        }
        // What is no plan, or cannot be read twice, gives a file without a mission, and a hint.
        let text =
            (formats.contains(&Format::Plan) && file.is_file()).then(|| fs::read_to_string(file));
        let kept = text.and_then(|text| rally.clone().mission(&text.ok()?).ok());
        Ok(kept.unwrap_or(rally))
    }

    fn settings(&self) -> Settings {
        let engine = match self.engine {
            EngineName::Auto => Engine::Auto,
            EngineName::Search => Engine::Search,
            EngineName::Highs => Engine::Highs,
        };
        let fixing = match self.fixing {
            FixingName::Auto => Fixing::Auto,
            FixingName::Full => Fixing::Full,
            FixingName::ReducedCost => Fixing::ReducedCost,
            FixingName::None => Fixing::None,
        };
        let proof_memory = self.certificate.as_ref().map_or(0, |_| PROOF_MEMORY);
        Settings::default()
            .engine(engine)
            .fixing(fixing)
            .gap(self.gap)
            .allow_gaps(self.allow_gaps)
            .use_structure(!self.no_structure)
            .proof_memory(usize::try_from(proof_memory).unwrap_or(usize::MAX))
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
            "the rest of the search was not recorded"
        };
        let (proved, bound) = (number(proved), number(bound));
        terminal::note(&format!(
            "warning: the certificate proves a bound of {proved}, not {bound}: {why}"
        ));
    }
    Ok(())
}
