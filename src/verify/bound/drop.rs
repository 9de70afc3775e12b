//! `drop`: with fewer rows the cheapest cover can only be cheaper.

use super::node::Node;
use crate::verify::rejection::{Checked, ensure};

pub(super) fn apply(node: &mut Node, rows: &[u32]) -> Checked {
    for &row in rows {
        ensure!((row as usize) < node.row_count(), "there is no row {row}");
        node.drop_row(row);
    }
    Ok(())
}
