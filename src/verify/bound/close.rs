//! `bound` and `empty`: the two ways in which a node ends without children.

use super::dual::Loads;
use super::node::Node;
use crate::certificate::StoredDual;
use crate::verify::rejection::Checked;

pub(super) fn by_bound(node: &mut Node, loads: &mut Loads, dual: &StoredDual) -> Checked {
    let bound = loads.bound(node, dual)?;
    node.target.require("the dual's bound", bound)
}

pub(super) fn by_empty_row(node: &mut Node, row: u32) -> Checked {
    let subject = node.subject;
    let sites = node.live_row(row)?.0;
    match (sites.first().copied(), sites.len() < node.need(row) as usize) {
        (_, true) => Ok(()),
        (Some(site), _) => Err(format!("row {row} still holds {}", subject.name(site))),
        (None, _) => Err(format!("row {row} needs no site")),
    }
}
