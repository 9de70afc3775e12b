//! The input that the commands share: a file, and the flags that say how to understand it.

use std::path::{Path, PathBuf};

use super::flags::Flags;
use crate::error::Result;
use crate::io;
use crate::job::{Job, Options};

pub const FILE_HELP: &str =
    "The routes: a GIS file, table or mission; or an instance or a matrix; - for standard input";

#[derive(Debug, clap::Args)]
pub struct Input {
    #[arg(value_name = "FILE", help = FILE_HELP)]
    pub file: PathBuf,

    #[command(flatten)]
    pub flags: Flags,
}

/// Reads the job, unless one of the `outputs` would overwrite an input. It prints nothing.
pub fn read<'a>(
    file: &Path,
    options: Options,
    outputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<Job> {
    for output in outputs {
        io::check_not_input(output, file)?;
        options.files().try_for_each(|other| io::check_not_input(output, other))?;
    }
    Job::read(file, options)
}
