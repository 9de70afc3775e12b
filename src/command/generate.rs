//! `routecover generate`.

use std::io::Write;
use std::path::PathBuf;

use super::{Exit, output, terminal};
use crate::error::Result;
use crate::generate::{Family, Generator};
use crate::io;

const EXAMPLES: &str = "\
Examples:
  routecover generate -n 1000 --seed 3 -o instance.json
  routecover generate --family area -n 500 --radii 0.05 0.1 -o small-reaches.json
  routecover generate --family tree -n 100000 | routecover solve -";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The kind of instance
    #[arg(long, value_enum, default_value = "noisy")]
    family: FamilyName,

    /// The number of sites
    #[arg(short = 'n', long, value_name = "SITES")]
    sites: usize,

    /// The same seed gives the same file on every machine
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,

    /// The range of the radii, for noisy and area [default: 0.11 0.19] and cycle [default: 3 5]
    #[arg(long, num_args = 2, value_names = ["MIN", "MAX"], action = clap::ArgAction::Set, allow_negative_numbers = true)]
    radii: Vec<f64>,

    /// Write the instance here, and not to standard output; .mps, .lp and .txt give its matrix
    #[arg(short, long, value_name = "FILE", value_parser = output::writable())]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FamilyName {
    /// The paper's Algorithm 1 as printed
    Noisy,
    /// The paper's experiment, each cost the squared radius: far harder
    Area,
    /// A weighted unit grid
    Grid,
    /// A path with its edges shuffled
    Path,
    /// A tree without forks
    Tree,
    /// A closed route
    Cycle,
}

pub fn run(args: &Args) -> Result<Exit> {
    let family = match args.family {
        FamilyName::Noisy => Family::Noisy,
        FamilyName::Area => Family::Area,
        FamilyName::Grid => Family::Grid,
        FamilyName::Path => Family::Path,
        FamilyName::Tree => Family::Tree,
        FamilyName::Cycle => Family::Cycle,
    };
    let mut generator = Generator::new(family, args.sites).seed(args.seed);
    if let [min, max] = args.radii[..] {
        generator = generator.radii(min, max);
    }
    let instance = generator.generate()?;
    let write =
        |out: &mut dyn Write| io::write_instance(&instance, out).map_err(std::io::Error::other);
    match &args.output {
        Some(path) if io::Format::from_path(path).is_ok() => io::write_model(&instance, path)?,
        Some(path) => io::write_atomically(path, write)?,
        None => terminal::stream(write)?,
    }
    Ok(Exit::Success)
}
