//! Runs the `routecover` command beside plain HiGHS, and prints Markdown tables.
//!
//! ```text
//! cargo bench --bench compare -- [SUITE] [INSTANCE]... [--cap SECONDS] [--plot FILE.svg]
//! ```

mod case;
mod fixing;
mod networks;
mod plot;
mod process;
mod questions;
mod suites;
mod terrain;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// The default against `--fixing none --engine highs`, one thread each.
    General,
    /// What `verify` confirms after a solve on one thread that is stopped at the cap.
    Networks,
    /// Backup, budget and least radius against HiGHS on the same models.
    Questions,
    /// A gliding task over generated mountains, solved and checked on one thread.
    Terrain,
    /// The easy cases at full size and at a tenth, and HiGHS at a tenth.
    Structure,
    /// The cost of recording a certificate, and of checking it.
    Proof,
    /// Full strong fixing against the same loop in HiGHS.
    Fixing,
    /// Two threads against one.
    Threads,
    /// The gap at the cap beside HiGHS's, two threads each.
    Gap,
    /// The time to build the model, and the share of the run that failed detection takes.
    Model,
}

#[derive(Parser)]
struct Options {
    #[arg(value_enum, default_value = "general")]
    suite: Suite,
    /// FAMILY-SITES-SEED to generate, a file, a folder of files, a `.tsv` list, or a file with its flags in quotes.
    instances: Vec<String>,
    /// Of a list, take only the cases of these names or tiers.
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    /// The seconds after which HiGHS is stopped; in the gap and networks suites, any solver.
    #[arg(long, default_value_t = 120.0)]
    cap: f64,
    /// Draw the general suite's times.
    #[arg(long)]
    plot: Option<PathBuf>,
    /// Passed by `cargo bench`.
    #[arg(long, hide = true)]
    bench: bool,
}

impl Suite {
    /// The solver was tuned on seeds below 10, and is measured on others.
    fn defaults(self) -> &'static str {
        match self {
            Self::General => {
                "noisy-1000-11 noisy-1000-12 noisy-1500-11 noisy-1500-12 noisy-2000-11 noisy-2500-11 \
                 area-1000-11 area-1000-12 area-1000-13 area-1500-11"
            }
            Self::Networks => "area-1500-11",
            Self::Questions => "area-500-11",
            Self::Terrain => "",
            Self::Structure => "path-1000000-11 cycle-1000000-11 grid-250000-11 tree-100000-11",
            Self::Proof => {
                "noisy-2000-11 noisy-2000-12 noisy-2000-13 area-1000-11 area-1000-12 area-1000-13"
            }
            Self::Fixing => "area-1000-11 area-1000-12 area-1000-13",
            Self::Threads => "area-1500-12 area-1500-13 area-1500-14",
            Self::Gap => "area-2500-11",
            Self::Model => "noisy-2500-11 noisy-2500-12 noisy-2500-13",
        }
    }
}

fn main() -> Result<()> {
    let mut options = Options::parse();
    if options.instances.is_empty() {
        options.instances = options.suite.defaults().split_whitespace().map(String::from).collect();
    }
    let scratch = tempfile::tempdir()?;
    let cases = case::resolve(&options.instances, &options.only, scratch.path())?;
    match options.suite {
        Suite::General => {
            let points = suites::general(&cases, options.cap)?;
            options.plot.map_or(Ok(()), |path| Ok(std::fs::write(path, plot::draw(&points))?))
        }
        Suite::Networks => networks::race(&cases, options.cap, scratch.path()),
        Suite::Questions => questions::compare(&cases, options.cap),
        Suite::Terrain => terrain::measure(&cases, scratch.path()),
        Suite::Structure => suites::structure(&cases, options.cap, scratch.path()),
        Suite::Proof => suites::proof(&cases, scratch.path()),
        Suite::Fixing => fixing::compare(&cases),
        Suite::Threads => suites::threads(&cases),
        Suite::Gap => suites::gap(&cases, options.cap),
        Suite::Model => suites::model(&cases, options.cap),
    }
}

fn header(columns: &[&str]) {
    println!("| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}

fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// Three significant digits.
fn short(value: f64) -> String {
    let places = (2.0 - value.abs().log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{value:.places$}")
}
