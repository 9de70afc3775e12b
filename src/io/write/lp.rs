//! CPLEX LP.

use std::io::{self, Write};

use super::model::{cost_text, write_ids, write_wrapped};
use crate::model::{Id, Instance, Matrix};

pub(super) fn write(instance: &Instance, matrix: &Matrix, out: &mut dyn Write) -> io::Result<()> {
    write_ids(instance, '\\', out)?;
    write!(out, "Minimize\n cost:")?;
    let terms = (1..).zip(instance.costs()).map(|(j, cost)| format!("{} x{j}", cost_text(cost)));
    write_wrapped(out, "+ ", terms)?;
    writeln!(out, "\nSubject To")?;
    for (number, row) in (1..).zip(matrix.rows.iter()) {
        write!(out, " r{number}:")?;
        write_wrapped(out, "+ ", row.iter().map(|column| format!("x{}", column.index() + 1)))?;
        writeln!(out, " >= 1")?;
    }
    writeln!(out, "Binary")?;
    write_wrapped(out, "", (1..=matrix.width()).map(|j| format!("x{j}")))?;
    writeln!(out, "\nEnd")
}
