//! `cut`: whole multiples of rows add up to a row, and on whole choices it may be divided and rounded
//! up. A weight above the need may be lowered to it, since a site of that weight
//! meets the need alone. No site is chosen twice, so one may be taken off both sides beforehand.

use super::node::Node;
use crate::verify::rejection::{Checked, ensure};

/// The largest need of a cut. A row holds each site once for every unit of its weight.
const LARGEST_NEED: u64 = 1_000;

/// For each site, its weight in a sum of rows. All are zero between two cuts.
pub(super) struct Sums(Vec<u64>);

impl Sums {
    pub(super) fn new(sites: usize) -> Self {
        Self(vec![0; sites])
    }
}

pub(super) fn apply(
    node: &mut Node,
    Sums(sums): &mut Sums,
    [rows, times, capped]: [&[u32]; 3],
    divisor: u32,
) -> Checked {
    let count = rows.len();
    ensure!(
        times.is_empty() || times.len() == count,
        "it has {} multiples for {count} rows",
        times.len()
    );
    ensure!(divisor > 0, "the divisor is zero");
    let divisor = u64::from(divisor);
    let mut need = 0;
    let mut held = Vec::new();
    for (index, &row) in rows.iter().enumerate() {
        let times = times.get(index).map_or(1, |&times| u64::from(times));
        ensure!(times > 0, "the multiple of row {row} is zero");
        for &site in node.live_row(row)?.0 {
            held.extend((sums[site as usize] == 0).then_some(site));
            sums[site as usize] += times;
        }
        // No weight is above the largest need, so no sum overflows before this fails.
        ensure!(node.need(row) > 0, "row {row} needs no site");
        need += times * u64::from(node.need(row));
        ensure!(need.div_ceil(divisor) <= LARGEST_NEED, "its need is over {LARGEST_NEED}");
    }
    for &site in capped {
        let sum = sums.get_mut(site as usize).filter(|sum| **sum > 0);
        *sum.ok_or_else(|| {
            format!("the sum has no weight to take from the site with index {site}")
        })? -= 1;
    }
    let need = need.saturating_sub(capped.len() as u64).div_ceil(divisor);
    ensure!(need > 0, "it has no rows, or no need");
    let mut sites = Vec::with_capacity(held.len());
    for site in held {
        let weight = std::mem::take(&mut sums[site as usize]).div_ceil(divisor).min(need);
        sites.extend(std::iter::repeat_n(site, weight as usize));
    }
    let limit = crate::limits::ENTRIES;
    ensure!(
        node.whole_rows().items().len() + sites.len() <= limit,
        "the rows have over {limit} entries"
    );
    node.add_row(&sites, need as u32);
    Ok(())
}
