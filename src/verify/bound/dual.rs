//! The bound that a dual proves, in exact integers.
//!
//! The values and the costs are rounded down first. Any values of at least zero give a valid bound,
//! and a bound for lower costs holds for the true ones.

use super::node::{Node, SiteState};
use crate::certificate::{Dual, StoredDual};
use crate::verify::rejection::{Checked, ensure};

/// A character of a packed dual may take this many bytes once unpacked.
const GROWTH: u64 = 64;

/// For each site, the sum of the last dual over its rows.
pub(super) struct Loads {
    loads: Vec<i128>,
    /// The first `count` are the sites whose load is not zero. One more slot takes spare writes.
    loaded: Vec<u32>,
    count: usize,
}

impl Loads {
    pub(super) fn new(sites: usize) -> Self {
        Self { loads: vec![0; sites], loaded: vec![0; sites + 1], count: 0 }
    }

    /// The scaled `L(u)`.
    pub(super) fn bound(&mut self, node: &mut Node, dual: &StoredDual) -> Checked<i128> {
        if let StoredDual::Packed(_) = dual {
            crate::memory::check("the dual", GROWTH * dual.bytes() as u64)
                .map_err(|e| e.to_string())?;
        }
        let dual = dual.unpacked().ok_or("the dual's packed text is damaged")?;
        let mut bound = node.spent + self.spread(node, &dual)?;
        for &site in &self.loaded[..self.count] {
            let change = match node.state(site) {
                SiteState::In => -self.loads[site as usize],
                _ => self.reduced_cost(node, site).min(0),
            };
            bound = bound.checked_add(change).ok_or("the dual's values are too large")?;
        }
        Ok(bound)
    }

    /// The scaled `r(j)` of a site that is not out, under the last dual.
    #[inline]
    pub(super) fn reduced_cost(&self, node: &Node, site: u32) -> i128 {
        node.scaled_cost(site) - self.loads[site as usize]
    }

    /// Sets the loads, and returns the sum of the values times the needs.
    fn spread(&mut self, node: &mut Node, Dual { rows, values }: &Dual) -> Checked<i128> {
        let count = rows.len();
        ensure!(values.len() == count, "the dual has {} values for {count} rows", values.len());
        // So no load overflows, whatever the values.
        let needs =
            rows.iter().map(|&row| if node.is_live(row) { node.need(row).into() } else { 0 });
        ensure!(needs.sum::<u64>() <= u32::MAX.into(), "the dual has too many rows");
        let loads = self.loads.as_mut_slice();
        let loaded = self.loaded.as_mut_slice();
        loaded[..self.count].iter().for_each(|&site| loads[site as usize] = 0);
        let mut total = 0;
        let mut count = 0;
        for (&row, &value) in rows.iter().zip(values) {
            ensure!(value >= 0.0, "the value of row {row} is {value:?}; it must be at least zero");
            let value = if node.is_live(row) && node.need(row) == 0 {
                0
            } else {
                node.target.scale.down(value)
            };
            let (sites, _) = node.live_row(row)?;
            if value == 0 {
                continue;
            }
            for &site in sites {
                let load = &mut loads[site as usize];
                loaded[count] = site;
                count += usize::from(*load == 0);
                *load += value;
            }
            total += value * i128::from(node.need(row));
        }
        self.count = count;
        Ok(total)
    }
}
