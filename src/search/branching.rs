//! Choosing the set to branch on.

use crate::certificate::Dual;
use crate::simplex::{Lp, Pair};

/// A mass this near to zero or one would leave one child as it is.
const FRACTIONAL: f64 = 1e-4;

/// The pairs of rows whose weight is computed.
const SHORTLIST: usize = 300;

/// What to do with a node that stays open.
pub(super) enum Decision {
    Branch(Vec<u32>),
    Empty(u32),
    /// The sites that are alone in a row cover all rows, and this dual shows that they are optimal.
    Solved(Vec<u32>, Dual),
}

/// A set whose mass in the LP is fractional, and dear to move either way.
///
/// It is what two tight rows share: without it they need two sites, and with it one serves both.
/// Failing that, it is one site.
pub(super) fn fractional_set(lp: &mut Lp) -> Option<Vec<u32>> {
    let balance = |mass: f64| mass * (1.0 - mass);
    let mut pairs: Vec<(f64, Pair)> = Vec::new();
    lp.for_each_pair(|pair| {
        if balance(pair.mass) > FRACTIONAL {
            pairs.push((balance(pair.mass).powi(2) * pair.duals, pair));
        }
    });
    if pairs.len() > SHORTLIST {
        pairs.select_nth_unstable_by(SHORTLIST, |a, b| b.0.total_cmp(&a.0));
        pairs.truncate(SHORTLIST);
    }
    let scored = pairs.into_iter().map(|(_, pair)| (balance(pair.mass) / lp.weight(pair), pair));
    if let Some((_, pair)) = scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
        return Some(lp.shared_sites(pair));
    }
    let sites = lp.support().map(|(site, value)| (balance(value), site));
    sites
        .filter(|site| site.0 > FRACTIONAL)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|best| vec![best.1])
}

/// Makes progress without the LP's help, which keeps the search exact when the LP fails.
pub(super) fn enumerate(lp: &Lp, costs: &[f64]) -> Decision {
    let sizes: Vec<usize> = (0..lp.height() as u32).map(|row| lp.free_sites(row).count()).collect();
    let (mut forced, mut cover, mut dual) = (vec![false; costs.len()], Vec::new(), Dual::default());
    for (row, _) in (0..).zip(&sizes).filter(|(_, size)| **size <= 1) {
        let Some(site) = lp.free_sites(row).next() else { return Decision::Empty(row) };
        if !std::mem::replace(&mut forced[site as usize], true) {
            cover.push(site);
            dual.rows.push(row);
            dual.values.push(costs[site as usize]);
        }
    }
    let open = (0..lp.height() as u32)
        .filter(|&row| !lp.free_sites(row).any(|site| forced[site as usize]));
    let sites =
        open.min_by_key(|&row| sizes[row as usize]).into_iter().flat_map(|row| lp.free_sites(row));
    match sites.max_by(|&a, &b| lp.value(a).total_cmp(&lp.value(b))) {
        Some(site) => Decision::Branch(vec![site]),
        None => Decision::Solved(cover, dual),
    }
}
