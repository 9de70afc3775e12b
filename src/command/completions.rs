//! `routecover completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Exit, terminal};
use crate::error::Result;

const EXAMPLES: &str = "\
Examples:
  source <(routecover completions bash)
  routecover completions fish > ~/.config/fish/completions/routecover.fish";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell to write the script for
    shell: Shell,
}

pub fn run(args: &Args) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "routecover", &mut script);
    terminal::stream(|out| out.write_all(&script))?;
    Ok(Exit::Success)
}
