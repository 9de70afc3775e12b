//! `fix`: a site takes one value if the dual's bound meets the target with the other.

use super::dual::Loads;
use super::node::{Node, SiteState};
use crate::certificate::StoredDual;
use crate::verify::rejection::{Checked, ensure};

pub(super) fn apply(
    node: &mut Node,
    loads: &mut Loads,
    dual: &StoredDual,
    zero: &[u32],
    one: &[u32],
) -> Checked {
    let bound = loads.bound(node, dual)?;
    for (sites, state, sign, word) in
        [(zero, SiteState::Out, 1, "with"), (one, SiteState::In, -1, "without")]
    {
        for &site in sites {
            node.require_free(site)?;
            let otherwise = bound.saturating_add((sign * loads.reduced_cost(node, site)).max(0));
            ensure!(
                node.target.is_met_by(otherwise),
                "the bound {word} {} {}",
                node.subject.name(site),
                node.target.shortfall(otherwise)
            );
            node.set(site, state);
        }
    }
    Ok(())
}
