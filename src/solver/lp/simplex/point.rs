//! What the search may know of the LP's point.

use fixedbitset::FixedBitSet;

use super::{PRIMAL_TOLERANCE, Row, Simplex};
use crate::model::SiteId;
use crate::random::Random;
use crate::solver::lp::LpSolution;
use crate::solver::objective::sum;

impl Simplex<'_> {
    pub(crate) fn out(&self) -> &FixedBitSet {
        &self.state.out
    }

    pub(crate) fn is_out(&self, site: SiteId) -> bool {
        self.state.out[site]
    }

    /// The number of sites that are not out.
    pub(crate) fn free_count(&self) -> usize {
        self.state.out.count_zeroes(..)
    }

    pub(crate) fn value(&self, site: SiteId) -> f64 {
        self.state.variable(site).map_or(0.0, |variable| self.state.values[variable])
    }

    /// The sites above zero, with their values.
    pub(crate) fn support(&self) -> impl Iterator<Item = (SiteId, f64)> {
        let values = self.state.sites().map(|(variable, site)| (site, self.state.values[variable]));
        values.filter(|&(site, value)| value > PRIMAL_TOLERANCE && !self.is_out(site))
    }

    /// The value of every site.
    pub(crate) fn point(&self) -> Vec<f64> {
        self.relaxation.point(self.support())
    }

    /// What the point costs.
    pub(crate) fn cost(&self) -> f64 {
        sum(self.support().map(|(site, value)| value * self.relaxation.costs[site]))
    }

    pub(crate) fn solution(&self) -> LpSolution {
        let support = self.support().collect();
        let reduced_costs = self.reduced_costs();
        LpSolution { support, reduced_costs, bound: self.objective() }
    }

    /// The rows in the LP but for the caps, each with its slack and its dual.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (&Row, f64, f64)> {
        self.state.rows().filter(|(_, row)| !row.is_cap()).map(|(variable, row)| {
            let dual = self.state.place(variable).map_or(0.0, |place| self.state.prices[place]);
            (row, self.state.values[variable], dual)
        })
    }

    /// The sites of a row that are not out.
    pub(crate) fn free_sites<'r>(&'r self, row: &'r Row) -> impl Iterator<Item = SiteId> {
        self.relaxation.sites_of(row).iter().copied().filter(|&site| !self.is_out(site))
    }

    /// How each site of the [`support`](Self::support) moves when the tight rows' needs do so at
    /// random, in two trials. Over many, the mean square of a sum of sites is its steepest-edge weight.
    pub(crate) fn shake(&mut self, random: &mut Random) -> Vec<[f64; 2]> {
        for moves in &mut self.work.moves {
            moves.clone_from(&self.state.is_row);
            for chunk in moves.chunks_mut(16) {
                let signs = random.below(1 << 16);
                for (bit, x) in chunk.iter_mut().enumerate() {
                    *x *= if signs >> bit & 1 == 1 { 1.0 } else { -1.0 };
                }
            }
        }
        self.compute_changes();
        let variables = self.support().filter_map(|(site, _)| self.state.variable(site));
        variables
            .map(|variable| self.work.changes.each_ref().map(|changes| changes[variable]))
            .collect()
    }
}
