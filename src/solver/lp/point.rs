//! What the search may know of the LP's point.

use fixedbitset::FixedBitSet;

use super::{Lp, PRIMAL_TOLERANCE, Row};
use crate::random::Random;
use crate::solver::objective::sum;

/// An LP's solution, as a guide to good covers.
#[derive(Default)]
pub(crate) struct Guide {
    /// The sites above zero, with their values.
    pub(crate) support: Vec<(u32, f64)>,
    /// Infinite for a site that is out.
    pub(crate) reduced_costs: Vec<f64>,
    pub(crate) bound: f64,
}

impl Guide {
    /// The sites that the LP uses in all.
    pub(crate) fn size(&self) -> f64 {
        self.support.iter().map(|site| site.1).sum()
    }
}

impl Lp<'_> {
    pub(crate) fn out(&self) -> &FixedBitSet {
        &self.state.out
    }

    pub(crate) fn is_out(&self, site: u32) -> bool {
        self.state.out.contains(site as usize)
    }

    /// The number of sites that are not out.
    pub(crate) fn free_count(&self) -> usize {
        self.state.out.count_zeroes(..)
    }

    pub(crate) fn value(&self, site: u32) -> f64 {
        self.state.variable(site).map_or(0.0, |variable| self.state.values[variable])
    }

    /// The sites above zero, with their values.
    pub(crate) fn support(&self) -> impl Iterator<Item = (u32, f64)> {
        let values = self.state.sites().map(|(variable, site)| (site, self.state.values[variable]));
        values.filter(|&(site, value)| value > PRIMAL_TOLERANCE && !self.is_out(site))
    }

    /// The value of every site.
    pub(crate) fn point(&self) -> Vec<f64> {
        let mut point = vec![0.0; self.problem.costs.len()];
        self.support().for_each(|(site, value)| point[site as usize] = value);
        point
    }

    /// What the point costs.
    pub(crate) fn cost(&self) -> f64 {
        sum(self.support().map(|(site, value)| value * self.problem.costs[site as usize]))
    }

    pub(crate) fn guide(&self) -> Guide {
        let (support, reduced_costs) = (self.support().collect(), self.reduced_costs());
        Guide { support, reduced_costs, bound: self.objective() }
    }

    /// The rows in the LP, each with its slack and its dual.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (&Row, f64, f64)> {
        self.state.rows().map(|(variable, row)| {
            let dual = self.state.place(variable).map_or(0.0, |place| self.state.prices[place]);
            (row, self.state.values[variable], dual)
        })
    }

    /// The sites of a row that are not out.
    pub(crate) fn free_sites<'r>(&'r self, row: &'r Row) -> impl Iterator<Item = u32> {
        self.problem.sites_of(row).iter().copied().filter(|&site| !self.is_out(site))
    }

    /// How each site of the [`support`](Self::support) moves when the tight rows' needs do so at
    /// random, in two trials. Over many, the mean square of a sum of sites is its steepest-edge weight.
    pub(crate) fn shake(&mut self, random: &mut Random) -> Vec<[f64; 2]> {
        for moves in &mut self.work.moves {
            moves.clone_from(&self.state.is_row);
            for chunk in moves.chunks_mut(16) {
                let signs = random.below(1 << 16);
                (0..)
                    .zip(chunk)
                    .for_each(|(bit, x)| *x *= if signs >> bit & 1 == 1 { 1.0 } else { -1.0 });
            }
        }
        self.compute_changes();
        let variables = self.support().filter_map(|(site, _)| self.state.variable(site));
        variables
            .map(|variable| self.work.changes.each_ref().map(|changes| changes[variable]))
            .collect()
    }
}
