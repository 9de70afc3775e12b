//! Choosing the set to branch on.

use crate::certificate::Dual;
use crate::simplex::{Lp, Pair};
use crate::tune;

/// A mass this near to zero or one would leave one child as it is.
const FRACTIONAL: f64 = 1e-4;

/// Sets whose mass in the LP is fractional, the most promising first.
///
/// A set is what two tight rows share: without it they need two sites, and with it one serves both.
pub(super) fn candidates(lp: &mut Lp, count: usize) -> Vec<Vec<u32>> {
    let mut pairs: Vec<(f64, Pair)> = Vec::new();
    lp.for_each_pair(|pair| {
        let balance = pair.mass * (1.0 - pair.mass);
        if balance > FRACTIONAL {
            pairs.push((balance.powi(tune!("BP", 2.0) as i32) * pair.duals, pair));
        }
    });
    keep_best(&mut pairs, tune!("SHORT", 300.0) as usize);
    for (score, pair) in &mut pairs {
        *score = pair.mass * (1.0 - pair.mass) / lp.weight(*pair).powf(tune!("WP", 1.0));
    }
    let second = tune!("SECOND", 0.0) as usize;
    if second > 0 {
        keep_best(&mut pairs, second);
        for (score, pair) in &mut pairs {
            let [down, up] = lp.slopes(*pair);
            *score = (pair.mass * (1.0 - pair.mass)).powf(tune!("FP", 1.0)) * down * up;
        }
    }
    keep_best(&mut pairs, 4 * count);
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    pairs.dedup_by(|a, b| (a.1.mass - b.1.mass).abs() < 1e-9);
    pairs.truncate(count);
    if pairs.is_empty() {
        let fractional = lp
            .support()
            .map(|(site, value)| (value * (1.0 - value), site))
            .filter(|best| best.0 > FRACTIONAL);
        return fractional
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|best| vec![best.1])
            .into_iter()
            .collect();
    }
    pairs.into_iter().map(|(_, pair)| lp.shared_sites(pair)).collect()
}

fn keep_best(pairs: &mut Vec<(f64, Pair)>, count: usize) {
    if pairs.len() > count {
        pairs.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0));
        pairs.truncate(count);
    }
}

/// What the rows alone say to do with a node.
pub(super) enum Enumeration {
    Empty(u32),
    /// The sites that are alone in a row cover all rows, and this dual shows that they are optimal.
    Solved(Vec<u32>, Dual),
    Branch(u32),
}

/// Makes progress without the LP's help, which keeps the search exact when the LP fails.
pub(super) fn enumerate(lp: &Lp, costs: &[f64]) -> Enumeration {
    let sizes: Vec<usize> = (0..lp.height() as u32).map(|row| lp.free_sites(row).count()).collect();
    let (mut forced, mut cover, mut dual) = (vec![false; costs.len()], Vec::new(), Dual::default());
    for (row, _) in (0..).zip(&sizes).filter(|(_, size)| **size <= 1) {
        let Some(site) = lp.free_sites(row).next() else { return Enumeration::Empty(row) };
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
        Some(site) => Enumeration::Branch(site),
        None => Enumeration::Solved(cover, dual),
    }
}
