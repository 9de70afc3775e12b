//! `forced`: every cover holds the last site left in a row.

use super::node::{Node, State};
use crate::verify::rejection::{Checked, ensure};

pub(super) fn apply(node: &mut Node, pairs: &[[u32; 2]]) -> Checked {
    for &[site, row] in pairs {
        let state = node.checked_state(site)?;
        let is_last = node.live_row(row)?.0 == [site];
        ensure!(is_last, "{} is not the only site left in row {row}", node.subject.name(site));
        if state == State::Free {
            node.set(site, State::In);
        }
    }
    Ok(())
}
