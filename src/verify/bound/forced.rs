//! `forced`: every cover holds a site without which a row cannot meet its need.

use super::node::{Node, SiteState};
use crate::verify::rejection::{Checked, ensure};

pub(super) fn apply(node: &mut Node, pairs: &[[u32; 2]]) -> Checked {
    for &[site, row] in pairs {
        let state = node.checked_state(site)?;
        let sites = node.live_row(row)?.0;
        let holds = sites.contains(&site);
        let others = sites.iter().filter(|&&other| other != site).count();
        let is_last = holds && others < node.need(row) as usize;
        ensure!(
            is_last,
            "{} is not the only site left in row {row} to meet its need",
            node.subject.name(site)
        );
        if state == SiteState::Free {
            node.set(site, SiteState::In);
        }
    }
    Ok(())
}
