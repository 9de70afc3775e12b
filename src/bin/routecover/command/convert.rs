//! `routecover convert`: the same problem in another format.

use std::path::PathBuf;

use routecover::io::{self, Format};
use routecover::{Fixing, Result, Settings};

use super::input::Input;
use super::{Exit, output, terminal};

/// Write the instance for another solver, or as instance JSON
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  routecover convert routes.geojson --sites sites.csv --radius 2.5km -o model.mps
  routecover convert routes.shp --sites sites.xlsx -o instance.json")]
pub struct Args {
    #[command(flatten)]
    input: Input,

    /// Write the matrix of the points that some site reaches
    #[arg(long)]
    allow_gaps: bool,

    /// The file to write: .mps, .lp, .txt or .scp (OR-Library), or .json; may be repeated
    #[arg(short, long, value_name = "FILE", required = true, value_parser = output::writable())]
    output: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Result<Exit> {
    for path in &args.output {
        args.input.check_output(path)?;
        Format::from_path(path)?;
    }
    let loaded = args.input.load_plain(
        "`convert` writes an instance or its set-cover matrix, which hold no question",
    )?;
    terminal::report_input(&loaded);
    let rows_alone = Settings::default().fixing(Fixing::None).allow_gaps(true);
    let coverable =
        args.allow_gaps.then(|| routecover::reduce(loaded.instance(), &rows_alone)).transpose()?;
    let instance = coverable.as_ref().map_or(loaded.instance(), |reduction| reduction.instance());
    for path in &args.output {
        io::write_model(instance, path)?;
        terminal::note(&format!("wrote {}", path.display()));
    }
    Ok(Exit::Success)
}
