//! `tree`: the recursion of Bárány, Edmonds and Wolsey (1986).
//!
//! Without forks, some cheapest cover can be trimmed to a partition of the forest into connected
//! pieces, each within a site of its own. The recursion finds the cheapest such partition:
//!
//! ```text
//! g(v, j) = Σ over children c of v:  min(f(c), g(c, j) if j holds c)
//! f(v)    = min over j that hold v:  cost(j) + g(v, j)
//! ```
//!
//! It is repeated here in integers, in the form `saved(v, j) = Σ f(c) − g(v, j)`, which touches only
//! the sites that hold each child.
//!
//! The stated values are not compared if the target is 0.

use super::node::{Node, SiteState};
use crate::model::{Lists, OPTIMALITY_GAP};
use crate::verify::rejection::{Checked, ensure};
use crate::verify::subtrees;

pub(super) fn check(node: &Node, parents: &[u32], values: &[f64]) -> Checked {
    let rows = node.whole_rows();
    let count = rows.len();
    ensure!(values.len() == count, "there are {} values for {count} rows", values.len());
    subtrees::check(node.subject, parents, rows)?;
    let best = recursion(node, rows, parents);
    let roots = (0..count).filter(|&row| parents[row] as usize == row);
    let total = node.spent + roots.map(|root| best[root]).sum::<i128>();
    node.target.require("the recursion's optimum", total)?;
    let scale = node.target.scale;
    let tolerance = OPTIMALITY_GAP * scale.restore(total).max(node.target.value());
    for (row, (&stated, &best)) in values.iter().zip(&best).enumerate().rev() {
        let best = scale.restore(best);
        // With a target of zero the scale is arbitrary, and so are the rounded values.
        ensure!(
            (stated - best).abs() <= tolerance || node.target.value() == 0.0,
            "the value of row {row} is {best:?}, not {stated:?}"
        );
    }
    Ok(())
}

/// The scaled `f` of each row. No row is empty.
fn recursion(node: &Node, rows: &Lists, parents: &[u32]) -> Vec<i128> {
    let cost = |site| if node.state(site) == SiteState::In { 0 } else { node.scaled_cost(site) };
    let mut starts = vec![0];
    rows.iter().for_each(|row| starts.push(starts[starts.len() - 1] + row.len()));
    let mut sites = rows.items().to_vec();
    starts.windows(2).for_each(|ends| sites[ends[0]..ends[1]].sort_unstable());
    let mut saved = vec![0i128; sites.len()];
    // The sum of `f` over the children, until the row's own turn comes.
    let mut best = vec![0i128; rows.len()];
    for row in (0..rows.len()).rev() {
        let entries = starts[row]..starts[row + 1];
        let extra =
            entries.clone().map(|entry| cost(sites[entry]) - saved[entry]).min().unwrap_or(0);
        best[row] += extra;
        let parent = parents[row] as usize;
        if parent == row {
            continue;
        }
        best[parent] += best[row];
        let above = &sites[starts[parent]..starts[parent + 1]];
        for entry in entries {
            if let Ok(position) = above.binary_search(&sites[entry]) {
                // f(c) − g(c, j) = extra + saved(c, j).
                saved[starts[parent] + position] += (extra + saved[entry]).max(0);
            }
        }
    }
    best
}
