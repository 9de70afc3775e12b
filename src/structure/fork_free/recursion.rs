//! The cheapest partition of a forest into connected parts, each within one site's subtree.
//!
//! With `f(v)` the cost of `v` and all below it, and `g(v, j)` the same once site `j` holds `v` and
//! is paid for,
//!
//! ```text
//! g(v, j) = Σ over children c:  min(f(c), g(c, j) if j holds c)
//! f(v)    = min over the sites j at v:  cost(j) + g(v, j)
//! ```
//!
//! A node hands its parent only the *savings* `f(c) − g(c, j)`, so a node of many children costs no
//! more than they do, and the table of `g` is never stored.

use fixedbitset::FixedBitSet;

use crate::control::Stop;
use crate::model::Lists;
use crate::structure::fixed_point::{Amount, Scale};
use crate::structure::{is_due_at, members};

/// A forest with the sites at each node.
#[derive(Clone, Debug)]
pub(super) struct Family {
    /// A parent comes before its children, and a root is its own.
    pub(super) parents: Vec<u32>,
    pub(super) sites: Lists,
}

pub(super) struct Table {
    pub(super) cover: Vec<u32>,
    /// `f` at each node.
    pub(super) values: Vec<f64>,
}

impl Family {
    /// `None` if a node has no site, or if stopped.
    pub(super) fn solve(&self, costs: &[f64], stop: &Stop) -> Option<Table> {
        let scale = self.scale(costs)?;
        let costs: Vec<Amount> = costs.iter().map(|&cost| scale.amount(cost)).collect();
        let count = self.parents.len();
        // Until a node's turn, its value is the sum of its children's.
        let mut values = vec![0; count];
        let mut best = vec![0; count];
        let mut offers: Vec<Vec<(u32, Amount)>> = vec![Vec::new(); count];
        let mut saved: Vec<Amount> = vec![0; costs.len()];
        // For each site at each node, whether it should go on to that node if it holds the parent.
        let mut entry = self.sites.items().len();
        let mut goes_on = FixedBitSet::with_capacity(entry);
        for node in (0..count).rev() {
            if is_due_at(node, stop) {
                return None;
            }
            let sites = &self.sites[node];
            let parent = self.parents[node] as usize;
            entry -= sites.len();
            sites.iter().for_each(|&site| saved[site as usize] = 0);
            for (site, saving) in std::mem::take(&mut offers[node]) {
                saved[site as usize] += saving;
            }
            let price = |&site: &u32| (costs[site as usize] - saved[site as usize], site);
            let (least, site) = sites.iter().map(price).min()?;
            values[node] += least;
            best[node] = site;
            if parent == node {
                continue;
            }
            values[parent] += values[node];
            for (entry, &site) in (entry..).zip(sites) {
                let saving = saved[site as usize] + least;
                goes_on.set(entry, saving >= 0);
                if saving > 0 {
                    offers[parent].push((site, saving));
                }
            }
        }
        let values = values.into_iter().map(|value| scale.cost(value)).collect();
        Some(Table { cover: self.read_cover(best, &goes_on, costs.len()), values })
    }

    fn scale(&self, costs: &[f64]) -> Option<Scale> {
        let cheapest =
            |sites: &[u32]| sites.iter().map(|&site| costs[site as usize]).reduce(f64::min);
        let mut nodes = self.sites.iter();
        nodes.try_fold(0.0, |most, sites| Some(cheapest(sites)?.max(most))).map(Scale::new)
    }

    /// From the roots down, a node stays with its parent's site or else takes its own best.
    fn read_cover(
        &self,
        mut owners: Vec<u32>,
        goes_on: &FixedBitSet,
        site_count: usize,
    ) -> Vec<u32> {
        let mut chosen = vec![false; site_count];
        let mut entry = 0;
        for (node, sites) in self.sites.iter().enumerate() {
            let above = owners[self.parents[node] as usize];
            if sites.iter().position(|&site| site == above).is_some_and(|at| goes_on[entry + at]) {
                owners[node] = above;
            }
            chosen[owners[node] as usize] = true;
            entry += sites.len();
        }
        members(&chosen)
    }
}
