//! `routecover man`.

use std::path::PathBuf;

use clap::CommandFactory;

use super::{Cli, Exit};
use crate::error::{Error, Result};

const EXAMPLES: &str = "\
Examples:
  routecover man ~/.local/share/man/man1";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The folder for routecover.1, routecover-solve.1 and the others
    folder: PathBuf,
}

pub fn run(Args { folder }: &Args) -> Result<Exit> {
    let written = std::fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(Cli::command(), folder));
    written.map(|()| Exit::Success).map_err(|error| Error::output(error).in_file(folder))
}
