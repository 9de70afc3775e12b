//! `routecover convert`: the same problem in another format.

use std::path::PathBuf;

use routecover::Result;
use routecover::io::{self, Format};

use crate::input::Input;
use crate::{Exit, terminal};

/// Write the instance for another solver, or as instance JSON
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  routecover convert routes.geojson --sites sites.csv --radius 2.5km -o model.mps
  routecover convert routes.shp --sites sites.xlsx -o instance.json")]
pub struct Args {
    #[command(flatten)]
    input: Input,

    /// The file to write: .mps, .lp, .txt or .scp (OR-Library), or .json; may be repeated
    #[arg(short, long, value_name = "FILE", required = true)]
    output: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Result<Exit> {
    for path in &args.output {
        args.input.check_output(path)?;
        Format::from_path(path)?;
    }
    let loaded = args.input.load()?;
    terminal::report_input(&loaded);
    for path in &args.output {
        io::write_model(loaded.instance(), path)?;
        terminal::note(&format!("wrote {}", path.display()));
    }
    Ok(Exit::Success)
}
