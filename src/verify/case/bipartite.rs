//! `bipartite`: each undominated row has one site, or one on each side.

use crate::verify::rejection::{Checked, ensure};
use crate::verify::rows::Subject;
use crate::verify::space::Reading;

pub(super) fn check(subject: &Subject, side: &[u32], reading: Reading) -> Checked {
    let side = subject.set_of(side)?;
    for row in subject.undominated_rows(reading).iter() {
        ensure!(row.len() <= 2, "an undominated row has {} sites", row.len());
        if let &[a, b] = row {
            ensure!(
                side[a as usize] != side[b as usize],
                "{} and {} share a row and a side",
                subject.name(a),
                subject.name(b)
            );
        }
    }
    Ok(())
}
