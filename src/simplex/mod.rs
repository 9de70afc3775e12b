//! The covering LP, by the dual simplex method on a dense kernel.
//!
//! A covering matrix has thousands of rows, but a basis makes only a few hundred of them tight. The
//! *kernel* is the square block of those rows and the basic sites. Its inverse is kept explicitly,
//! and a pivot replaces a row or a column of it, or grows or shrinks it, by one rank-one update.
//!
//! The duals stay feasible throughout, so the objective only rises, and a solve can stop at any
//! pivot with a bound. Banning sites, adding a row and forcing a site all keep them feasible, so
//! each is followed by a warm start.

mod basis;
mod bits;
mod bound;
mod cpu;
mod inverse;
mod pairs;
mod pivot;
mod pool;
mod problem;
mod state;
#[cfg(test)]
mod tests;
mod vector;

pub(crate) use basis::Basis;
pub(crate) use pairs::Pair;
pub(crate) use problem::Problem;

use std::sync::Arc;

use crate::control::Stop;
use state::{ABSENT, State, kernel_slot};
use vector::Vector;

/// A value or a slack counts as negative below minus this.
const PRIMAL_TOLERANCE: f64 = 1e-8;

/// The kernel does not grow past this many rows, at which its inverse takes 128 MB.
const LARGEST_KERNEL: usize = 4_000;

/// Effort between two looks at the stop signal: a millisecond or so.
const EFFORT_BETWEEN_CHECKS: u64 = 4_000_000;

/// Why [`Lp::solve`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Optimal,
    /// The objective reached the cutoff.
    Cutoff,
    /// The duals lift the bound to the cutoff for some site.
    Fixable,
    /// All sites of this row are out.
    Empty(u32),
    /// The pivots allowed ran out, or the stop signal came.
    Interrupted,
    /// The arithmetic failed repeatedly, or the kernel is too large.
    Trouble,
}

/// When a solve may end short of the optimum.
#[derive(Clone, Copy)]
pub(crate) struct Until {
    pub(crate) cutoff: f64,
    /// Whether to return at each pivot whose duals can fix a site.
    pub(crate) fixable: bool,
    /// The value of [`Lp::pivots`] at which to give up.
    pub(crate) pivots: u64,
}

impl Until {
    pub(crate) fn cutoff(cutoff: f64) -> Self {
        Self { cutoff, fixable: false, pivots: u64::MAX }
    }
}

/// Buffers that carry results from one step of a pivot to the next.
#[derive(Default)]
struct Work {
    picks: Vec<u32>,
    pivot_row: Vector,
    rates: Vector,
    /// Which idle sites the leaving row holds, and which loose rows hold the entering site.
    row_marks: Vector,
    column_marks: Vector,
    basic_changes: Vector,
    loose_changes: Vector,
    overlaps: Vector,
    sums: Vector,
    /// The duals summed over each site's rows.
    idle_sums: Vector,
    basic_sums: Vector,
    activities: Vec<i64>,
    low_rows: Vec<u32>,
}

/// A copy of an LP to come back to.
#[derive(Clone, Default)]
pub(crate) struct Snapshot(State);

pub(crate) struct Lp<'a> {
    problem: &'a Problem<'a>,
    state: State,
    work: Work,
    pivots: u64,
    effort: u64,
}

impl<'a> Lp<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>) -> Self {
        let mut lp =
            Self { problem, state: State::default(), work: Work::default(), pivots: 0, effort: 0 };
        lp.load(&Basis::slack(problem), &Stop::default());
        lp
    }

    pub(crate) fn solve(&mut self, until: Until, stop: &Stop) -> Outcome {
        let patience = 20 * (self.problem.matrix.height() + self.state.added.len()) as u64 + 1_000;
        let (first, mut checked, mut failures) = (self.pivots, self.effort, 0);
        while !self.state.optimal {
            let Some(leaving) = self.choose_leaving() else {
                self.state.optimal = !self.add_violated_rows();
                continue;
            };
            if self.pivots - first > patience || self.kernel_size() > LARGEST_KERNEL {
                return Outcome::Trouble;
            }
            let weight = self.compute_rates(leaving);
            let accurate = match self.ratio_test() {
                Some(entering) => self.pivot(leaving, weight, entering),
                None => match self.empty_row() {
                    Some(row) => return Outcome::Empty(row),
                    None => false,
                },
            };
            if !accurate {
                failures += 1;
                match failures {
                    ..20 => self.load(&self.basis(), stop),
                    20 => self.restart(stop),
                    _ => return Outcome::Trouble,
                }
            }
            if self.state.objective >= until.cutoff {
                return Outcome::Cutoff;
            }
            if until.fixable && self.highest_bound_with_a_site() >= until.cutoff {
                return Outcome::Fixable;
            }
            let due = self.effort - checked > EFFORT_BETWEEN_CHECKS;
            if self.pivots >= until.pivots || (due && stop.is_due()) {
                return Outcome::Interrupted;
            }
            checked = if due { self.effort } else { checked };
        }
        Outcome::Optimal
    }

    /// Holds a site at zero from now on.
    pub(crate) fn ban(&mut self, site: u32) {
        if self.state.out.put(site as usize) {
            return;
        }
        match self.state.site_places[site as usize] {
            place if kernel_slot(place).is_some() => {
                self.state.basic.banned.push(site);
                self.state.optimal = false;
            }
            place => self.state.remove_idle(place as usize),
        }
    }

    /// Asks for one of these sites, which must be ascending.
    pub(crate) fn require_one_of(&mut self, sites: Arc<[u32]>) {
        let slack = sites.iter().map(|&site| self.value(site)).sum::<f64>() - 1.0;
        self.state.added.push(sites);
        self.state.optimal = false;
        self.state.row_places.push(ABSENT);
        self.add_row(self.state.row_places.len() as u32 - 1, slack);
    }

    /// Holds a site at one in place of the last, which makes this the paper's problem F_j.
    pub(crate) fn force(&mut self, site: Option<u32>) {
        (self.state.forced, self.state.optimal) = (site, false);
        self.compute_values();
    }

    pub(crate) fn save(&self, snapshot: &mut Snapshot) {
        snapshot.0.clone_from(&self.state);
    }

    pub(crate) fn restore(&mut self, snapshot: &Snapshot) {
        self.state.clone_from(&snapshot.0);
    }

    /// Exchanges the LP with the snapshot.
    pub(crate) fn swap(&mut self, snapshot: &mut Snapshot) {
        std::mem::swap(&mut self.state, &mut snapshot.0);
    }

    pub(crate) fn is_out(&self, site: u32) -> bool {
        self.state.out.contains(site as usize)
    }

    pub(crate) fn value(&self, site: u32) -> f64 {
        kernel_slot(self.state.site_places[site as usize])
            .map_or(0.0, |slot| self.state.basic.values[slot])
    }

    /// The sites above zero, with their values.
    pub(crate) fn support(&self) -> impl Iterator<Item = (u32, f64)> {
        let values =
            self.state.basic.sites.iter().copied().zip(self.state.basic.values.iter().copied());
        values.filter(|&(site, value)| value > PRIMAL_TOLERANCE && !self.is_out(site))
    }

    /// The sites of a row that are not out.
    pub(crate) fn free_sites(&self, row: u32) -> impl Iterator<Item = u32> {
        self.state.row(self.problem, row).iter().copied().filter(|&site| !self.is_out(site))
    }

    /// The rows, added ones included.
    pub(crate) fn height(&self) -> usize {
        self.state.row_places.len()
    }

    /// The objective as the pivots have moved it: good for guidance, but not a safe bound.
    pub(crate) fn objective(&self) -> f64 {
        self.state.objective
    }

    pub(crate) fn kernel_size(&self) -> usize {
        self.state.tight.rows.len()
    }

    pub(crate) fn pivots(&self) -> u64 {
        self.pivots
    }

    /// Work done, in about processor cycles. Unlike time, it is the same in every run.
    pub(crate) fn effort(&self) -> u64 {
        self.effort
    }

    fn pivot_effort(&self) -> u64 {
        let (kernel, idle, loose) =
            (self.kernel_size(), self.state.idle.sites.len(), self.state.loose.rows.len());
        (2_000 + idle + kernel * (8 * kernel + idle + 2 * loose) / 32) as u64
    }

    fn highest_bound_with_a_site(&self) -> f64 {
        let cpu = self.problem.cpu;
        cpu.sum_and_max(self.state.tight.duals.lanes()).0
            + cpu.sum_and_max(self.state.idle.reduced_costs.lanes()).1
    }

    /// A row in the LP that nothing can cover: the only way for a covering LP to be infeasible.
    fn empty_row(&self) -> Option<u32> {
        let mut rows = self.state.loose.rows.iter().chain(&self.state.tight.rows).copied();
        rows.find(|&row| self.free_sites(row).next().is_none())
    }
}
