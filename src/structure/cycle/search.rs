//! The cheapest cover of a loop and its upright edges, with the steps that prove it.
//!
//! The rows of an upright edge are no part of the ring. Mostly the ring's cover reaches them anyway. The
//! foot of a vertical take-off may be missed, and then each of its few sites is tried in turn.

use super::Cycle;
use super::ring::Ring;
use crate::certificate::{Dual, Step};
use crate::control::Stop;
use crate::model::sum;

pub(super) struct Limits {
    /// The rings that may be solved.
    pub(super) rings: usize,
    /// What the branches of the proof may take. Past that, the search goes on without one.
    pub(super) bytes: usize,
}

pub(super) struct Search<'a> {
    cycle: &'a Cycle<'a>,
    stop: &'a Stop,
    /// The sites on trial cost nothing here.
    costs: Vec<f64>,
    /// For each of them, a row that has no other site left, and its cost.
    paid: Vec<(u32, f64)>,
    left: Limits,
    steps: Vec<Step>,
}

impl<'a> Search<'a> {
    /// The cover is ascending. `None` if there is none, if it takes too many rings, or if stopped.
    pub(super) fn run(
        cycle: &'a Cycle,
        costs: &[f64],
        left: Limits,
        stop: &'a Stop,
    ) -> Option<(Vec<u32>, Vec<Step>)> {
        let mut search =
            Self { cycle, stop, costs: costs.to_vec(), paid: Vec::new(), left, steps: Vec::new() };
        let (_, mut cover) = search.node(cycle.points.len() as u32)?;
        cover.sort_unstable();
        cover.dedup();
        Some((cover, if search.left.bytes > 0 { search.steps } else { Vec::new() }))
    }

    /// The best cover of a node that has `height` rows, after its cost.
    fn node(&mut self, height: u32) -> Option<(f64, Vec<u32>)> {
        self.left.rings = self.left.rings.checked_sub(1)?;
        let Cycle { arcs, upright, .. } = self.cycle;
        let count = self.cycle.ring_size();
        let ring = Ring::new(arcs, count, &self.costs, self.stop)?;
        let (mut cover, leaves) = ring.solve(&mut self.left.bytes)?;
        let seam = ring.seam;
        drop(ring);
        let cost = sum(cover.iter().map(|&site| self.costs[site as usize]));
        let missed = self.missed(&mut cover);
        let Some(row) = missed.into_iter().min_by_key(|&row| upright[row].len()) else {
            let rows =
                self.branch(leaves.iter().map(|leaf| leaf.sites.clone()).collect(), seam, height);
            for (leaf, row) in leaves.into_iter().rev().zip(rows) {
                let Dual { rows, values } = leaf.dual;
                let prices = self.paid.iter().copied().chain([(row, leaf.price)]);
                self.steps.push(bound(rows.into_iter().zip(values).chain(prices)));
            }
            return Some((cost, cover));
        };
        let sites = &upright[row];
        let rows =
            self.branch(sites.iter().map(|&site| vec![site]).collect(), count + row as u32, height);
        let mut best: Option<(f64, Vec<u32>)> = None;
        for (&site, row) in sites.iter().rev().zip(rows) {
            let price = std::mem::take(&mut self.costs[site as usize]);
            self.paid.push((row, price));
            let (rest, cover) = self.node(height.max(row + 1))?;
            self.paid.pop();
            self.costs[site as usize] = price;
            if best.as_ref().is_none_or(|best| price + rest < best.0) {
                best = Some((price + rest, cover));
            }
        }
        best
    }

    /// The upright rows that a cover misses, once it has been given the free sites that it needs.
    fn missed(&self, cover: &mut Vec<u32>) -> Vec<usize> {
        let mut is_chosen = vec![false; self.costs.len()];
        cover.iter().for_each(|&site| is_chosen[site as usize] = true);
        let mut missed = Vec::new();
        for (row, sites) in self.cycle.upright.iter().enumerate() {
            if sites.iter().any(|&site| is_chosen[site as usize]) {
                continue;
            }
            match sites.iter().find(|&&site| self.costs[site as usize] == 0.0) {
                Some(&free) => {
                    is_chosen[free as usize] = true;
                    cover.push(free);
                }
                None => missed.push(row),
            }
        }
        missed
    }

    /// Branches on each group of the sites of a `row` but the last. The groups' nodes follow from the last
    /// to the first. Returns the row that asks for the group in each of them.
    fn branch(
        &mut self,
        mut groups: Vec<Vec<u32>>,
        row: u32,
        height: u32,
    ) -> impl Iterator<Item = u32> + use<> {
        groups.pop();
        self.steps.extend(groups.into_iter().map(|sites| Step::Branch { sites }));
        std::iter::once(row).chain(std::iter::repeat(height))
    }
}

fn bound(terms: impl Iterator<Item = (u32, f64)>) -> Step {
    let mut terms: Vec<_> = terms.filter(|&(_, value)| value > 0.0).collect();
    // Rows that ascend pack best.
    terms.sort_by_key(|&(row, _)| row);
    let (rows, values) = terms.into_iter().unzip();
    Step::Bound { dual: Dual { rows, values }.into() }
}
