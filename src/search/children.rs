//! Solving the two children of a branch.

use std::sync::Arc;

use super::Search;
use crate::simplex::{Lp, Outcome, Snapshot, Until};

pub(super) struct Child {
    pub(super) lp: Snapshot,
    pub(super) outcome: Outcome,
    pub(super) objective: f64,
}

/// The children without the sites and with them. `lp` is left in no useful state. The storage of
/// `spare` snapshots is used again.
pub(super) fn solve_both(
    search: &Search,
    lp: &mut Lp,
    sites: &Arc<[u32]>,
    spare: &mut Vec<Snapshot>,
) -> [Child; 2] {
    lp.drop_slack_rows();
    let mut parent = spare.pop().unwrap_or_default();
    lp.save(&mut parent);
    sites.iter().for_each(|&site| lp.ban(site));
    let without = solve(search, lp, parent);
    lp.require_one_of(sites.clone());
    [without, solve(search, lp, spare.pop().unwrap_or_default())]
}

/// Solves the LP, and takes up `next` in its place.
fn solve(search: &Search, lp: &mut Lp, mut next: Snapshot) -> Child {
    let outcome = lp.solve(Until::cutoff(search.cutoff()), search.stop);
    let objective =
        if matches!(outcome, Outcome::Empty(_)) { f64::INFINITY } else { lp.objective() };
    lp.swap(&mut next);
    Child { lp: next, outcome, objective }
}
