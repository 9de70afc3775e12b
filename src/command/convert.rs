//! `routecover convert`: the same problem in another format.

use std::path::PathBuf;

use super::input::{self, Input};
use super::{Exit, flags, output, terminal};
use crate::error::Result;
use crate::io::{self, Format};
use crate::settings::{Fixing, Settings};

const EXAMPLES: &str = "\
Examples:
  routecover convert routes.geojson --sites sites.csv --radius 2.5km -o model.mps
  routecover convert routes.shp --sites sites.xlsx -o instance.json";

/// Write the instance for another solver, or as instance JSON
#[derive(Debug, clap::Args)]
#[command(
    after_help = EXAMPLES,
    args = flags::named(&["allow_gaps"]),
    mut_arg("allow_gaps", |flag| flag.help("Write the matrix of the points that some site reaches")),
    mut_args = flags::hidden_if_question
)]
pub struct Args {
    #[command(flatten)]
    input: Input,

    /// The file to write: .mps, .lp, .txt or .scp (OR-Library), or .json; may be repeated
    #[arg(short, long, value_name = "FILE", required = true, value_parser = output::writable())]
    output: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Result<Exit> {
    let options = args.input.flags.options()?;
    options.check_cheapest(
        "`convert` writes an instance or its set-cover matrix, which hold no question",
    )?;
    let formats = args.output.iter().map(Format::from_path).collect::<Result<Vec<_>>>()?;
    let job = input::read(&args.input.file, options, &args.output)?;
    let loaded = job.loaded();
    let keeps_weights = formats.contains(&Format::Json) && !job.options().allow_gaps;
    terminal::report_notes(&job);
    terminal::hint(loaded.hints());
    terminal::hint(&job.options().unused(keeps_weights));
    if let Some(network) = loaded.instance().network().filter(|_| job.options().allow_gaps) {
        network.refuse_region("`convert --allow-gaps`, which writes a matrix,")?;
    }
    let rows_alone = Settings::default().fixing(Fixing::None).allow_gaps(true);
    let coverable = job
        .options()
        .allow_gaps
        .then(|| crate::reduce(loaded.instance(), &rows_alone))
        .transpose()?;
    let instance = coverable.as_ref().map_or(loaded.instance(), |reduction| reduction.instance());
    for path in &args.output {
        io::write_model(instance, path)?;
        terminal::note(&format!("wrote {}", path.display()));
    }
    if instance.terrain().is_some() && formats.contains(&Format::Json) {
        let hint = "instance JSON does not hold the terrain, so give --terrain again to read it";
        terminal::hint(&[hint.to_owned()]);
    }
    Ok(Exit::Success)
}
