//! `split`: sets of rows that share no site are paid for separately, so their bounds add up.

use std::collections::HashMap;

use super::Target;
use super::node::{Node, SiteState};
use crate::certificate::Part;
use crate::verify::rejection::{Checked, ensure};

/// Returns the target of each part.
pub(super) fn check(node: &mut Node, parts: &[Part]) -> Checked<Vec<Target>> {
    ensure!(u32::try_from(parts.len()).is_ok(), "there are too many parts");
    check_independent(node, parts)?;
    let targets = parts.iter().map(|part| Target::new(part.bound, node.costs.are_whole()));
    let targets = targets.collect::<Checked<Vec<Target>>>()?;
    let bounds: i128 = targets.iter().map(|part| node.target.scale.down(part.value())).sum();
    node.target.require("the sum of the parts' bounds and the sites in", node.spent + bounds)?;
    Ok(targets)
}

fn check_independent(node: &mut Node, parts: &[Part]) -> Checked {
    let subject = node.subject;
    let mut owners = Owners::for_split(node, parts);
    for (index, part) in (0..).zip(parts) {
        for &row in &part.rows {
            let (sites, states) = node.live_row(row)?;
            for &site in sites {
                let name = || subject.name(site);
                ensure!(
                    states[site as usize] != SiteState::In,
                    "row {row} holds {}, which is in",
                    name()
                );
                let owner = owners.claim(site, index);
                ensure!(owner == index, "parts {owner} and {index} share {}", name());
            }
        }
    }
    Ok(())
}

/// The part that each site belongs to. A table is faster, but a small split must not pay for one.
enum Owners {
    Table(Vec<Option<u32>>),
    Map(HashMap<u32, u32>),
}

impl Owners {
    /// Clearing this many slots of a table costs about as much as hashing the sites of one row.
    const SITES_A_ROW: usize = 256;

    fn for_split(node: &Node, parts: &[Part]) -> Self {
        let rows: usize = parts.iter().map(|part| part.rows.len()).sum();
        match node.subject.site_count() {
            sites if sites / Self::SITES_A_ROW <= rows => Self::Table(vec![None; sites]),
            _ => Self::Map(HashMap::new()),
        }
    }

    /// The first part to claim the site.
    fn claim(&mut self, site: u32, part: u32) -> u32 {
        match self {
            Self::Table(table) => *table[site as usize].get_or_insert(part),
            Self::Map(map) => *map.entry(site).or_insert(part),
        }
    }
}
