//! `branch`: a cover holds none of a set of sites, or at least one.

use super::node::{Node, SiteState};
use crate::verify::rejection::Checked;

pub(super) fn enter_first(node: &mut Node, sites: &[u32]) -> Checked {
    for &site in sites {
        match node.checked_state(site)? {
            SiteState::Free => node.set(site, SiteState::Out),
            SiteState::Out => {}
            SiteState::In => return Err(format!("{} is in", node.subject.name(site))),
        }
    }
    Ok(())
}

/// The sites have passed [`enter_first`].
pub(super) fn enter_second(node: &mut Node, sites: &[u32]) {
    let mut row = sites.to_vec();
    row.sort_unstable();
    row.dedup();
    node.add_row(&row, 1);
}
