//! `costless`: adding a site that costs nothing to a cover leaves it a cover of the same cost.

use super::node::{Node, SiteState};
use crate::verify::rejection::{Checked, ensure};

pub(super) fn apply(node: &mut Node, sites: &[u32]) -> Checked {
    for &site in sites {
        node.require_free(site)?;
        ensure!(node.cost(site) == 0.0, "{} has a cost", node.subject.name(site));
        node.set(site, SiteState::In);
    }
    Ok(())
}
