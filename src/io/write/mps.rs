//! Free MPS. Fields start in the columns of fixed MPS, so most fixed readers take it too.

use std::io::{self, Write};

use super::model::{cost_text, write_ids};
use crate::model::{Id, Instance, Matrix};

pub(super) fn write(instance: &Instance, matrix: &Matrix, out: &mut dyn Write) -> io::Result<()> {
    write_ids(instance, '*', out)?;
    writeln!(out, "NAME          routecover\nROWS\n N  cost")?;
    for row in 1..=matrix.height() {
        writeln!(out, " G  r{row}")?;
    }
    writeln!(out, "COLUMNS\n    MARKER    'MARKER'                 'INTORG'")?;
    for ((column, rows), cost) in (1..).zip(matrix.columns.iter()).zip(instance.costs()) {
        let name = format!("x{column:<7}");
        writeln!(out, "    {name}  cost      {}", cost_text(cost))?;
        for row in rows {
            writeln!(out, "    {name}  r{:<7}  1", row.index() + 1)?;
        }
    }
    writeln!(out, "    MARKER    'MARKER'                 'INTEND'\nRHS")?;
    for row in 1..=matrix.height() {
        writeln!(out, "    rhs       r{row:<7}  1")?;
    }
    writeln!(out, "BOUNDS")?;
    for column in 1..=matrix.width() {
        writeln!(out, " UP bound     x{column:<7}  1")?;
    }
    writeln!(out, "ENDATA")
}
