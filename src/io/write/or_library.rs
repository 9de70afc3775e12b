//! OR-Library, by rows. The format has only numbers, so ids go into a file of their own.

use std::io::{self, Write};
use std::path::Path;

use super::model::{cost_text, quoted, write_wrapped};
use crate::error::Result;
use crate::io::path::with_suffix;
use crate::io::write::write_atomically;
use crate::model::{Id, Instance, Matrix};

pub(super) fn write_files(instance: &Instance, matrix: &Matrix, path: &Path) -> Result<()> {
    write_atomically(path, |out| write(instance, matrix, out))?;
    let ids = with_suffix(path, ".ids");
    let numbered = (1usize..).zip(instance.ids()).all(|(number, id)| id == number.to_string());
    // A list left by an earlier model would name the wrong sites.
    if numbered && !ids.exists() {
        return Ok(());
    }
    write_atomically(ids, |out| instance.ids().try_for_each(|id| writeln!(out, "{}", quoted(id))))
}

fn write(instance: &Instance, matrix: &Matrix, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, " {} {}", matrix.height(), matrix.width())?;
    write_wrapped(out, "", instance.costs().map(cost_text))?;
    // A count on a line of its own is what tells a reader that the file goes by rows.
    for row in matrix.rows.iter() {
        writeln!(out, "\n {}", row.len())?;
        write_wrapped(out, "", row.iter().map(|column| column.index() + 1))?;
    }
    writeln!(out)
}
