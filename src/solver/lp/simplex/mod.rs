//! The covering LP, by the dual simplex method.
//!
//! A covering matrix has many more rows than a basis makes tight. The *kernel* is the square block
//! of those rows and the basic sites. Only it is factored, sparsely as far as that pays, and the
//! pivots since are kept as dense vectors. A copy of the LP shares both, so it is cheap to try a
//! branch and come back.
//!
//! The duals stay feasible throughout, so the objective only rises, and a solve can stop at any
//! pivot with a bound. Banning sites, adding a row and forcing a site all keep them feasible, so
//! each is followed by a warm start.

mod base;
mod basis;
mod bound;
mod dense;
mod lazy_rows;
mod lu;
mod pivot;
mod point;
mod solves;
mod state;

pub(crate) use basis::Basis;

use std::sync::Arc;

use super::simd::Vector;
use super::{Relaxation, Row};
use crate::control::Stop;
use crate::model::{Id, RowId, SiteId};
use crate::solver::tuning::simplex::*;
use base::Term;
use lu::Elimination;
use state::{BARRED, State};

/// A value or a slack counts as negative below minus this.
const PRIMAL_TOLERANCE: f64 = 1e-8;

/// Why [`Simplex::solve`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Optimal,
    /// The objective reached the cutoff.
    Cutoff,
    /// The duals lift the bound to the cutoff for some site.
    Fixable,
    /// Too many sites of this row are out.
    Empty(RowId),
    /// The pivots allowed ran out, or the stop signal came.
    Interrupted,
    /// The arithmetic failed repeatedly.
    Trouble,
}

/// When a solve may end short of the optimum.
#[derive(Clone, Copy)]
pub(crate) struct Until {
    pub(crate) cutoff: f64,
    /// Whether to return at each pivot whose duals can fix a site.
    pub(crate) fixable: bool,
    /// The value of [`Simplex::pivots`] at which to give up.
    pub(crate) pivots: u64,
    /// Whether to make do with the base and the rows at hand, for a quick estimate.
    pub(crate) hasty: bool,
}

impl Until {
    pub(crate) const OPTIMUM: Self = Self::cutoff(f64::INFINITY);

    pub(crate) const fn cutoff(cutoff: f64) -> Self {
        Self { cutoff, fixable: false, pivots: u64::MAX, hasty: false }
    }
}

/// Buffers that carry results from one step of a pivot to the next.
#[derive(Default)]
struct Work {
    by_variable: Vector,
    rates: Vector,
    moves: [Vector; 2],
    changes: [Vector; 2],
    pairs: Vec<[f64; 2]>,
    terms: Vec<Term>,
    /// For each row of the matrix; all false between uses.
    in_column: Vec<bool>,
    elimination: Elimination,
    /// The duals summed over each site's rows.
    loads: Vec<f64>,
    slacks: Vec<i64>,
    low_rows: Vec<u32>,
}

/// A copy of an LP to come back to.
#[derive(Clone, Default)]
pub(crate) struct Snapshot(State);

pub(crate) struct Simplex<'a> {
    relaxation: Arc<Relaxation<'a>>,
    state: State,
    work: Work,
    pivots: u64,
    effort: u64,
}

impl<'a> Simplex<'a> {
    /// Starts from the basis of slacks.
    pub(crate) fn new(relaxation: Arc<Relaxation<'a>>) -> Self {
        let work = Work { in_column: vec![false; relaxation.matrix.height()], ..Work::default() };
        let mut lp = Self { relaxation, state: State::default(), work, pivots: 0, effort: 0 };
        lp.load(&Basis::slack(&lp.relaxation));
        lp
    }

    pub(crate) fn solve(&mut self, until: Until, stop: &Stop) -> Outcome {
        let patience = self.patience();
        let first = self.pivots;
        let mut checked = self.effort;
        let mut failures = 0;
        while !self.state.optimal {
            if !until.hasty && self.staleness() > 1.0 {
                self.refresh();
            }
            let Some(leaving) = self.choose_leaving() else {
                if until.hasty {
                    return Outcome::Interrupted;
                }
                self.state.optimal = !self.add_violated_rows();
                continue;
            };
            if self.pivots - first > patience {
                return Outcome::Trouble;
            }
            let accurate = match self.ratio_test(leaving) {
                Some(place) => self.pivot(leaving, place),
                None => match self.empty_row() {
                    Some(row) => return Outcome::Empty(row),
                    None => false,
                },
            };
            if !accurate {
                failures += 1;
                match failures {
                    _ if until.hasty => return Outcome::Interrupted,
                    ..20 => self.refresh(),
                    20 => self.restart(),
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

    /// More pivots than any one solve takes, unless it is going round in circles.
    pub(crate) fn patience(&self) -> u64 {
        50 * (self.relaxation.matrix.height() + self.state.values.len()) as u64 + 1_000
    }

    /// Holds a site at zero from now on.
    pub(crate) fn ban(&mut self, site: SiteId) {
        if self.state.out.put(site.index()) {
            return;
        }
        let Some(variable) = self.state.variable(site) else { return };
        match self.state.place(variable) {
            Some(place) => self.state.prices[place] = BARRED,
            None => {
                self.state.banned.push(variable as u32);
                self.state.optimal = false;
            }
        }
    }

    pub(crate) fn relaxation(&self) -> &Arc<Relaxation<'a>> {
        &self.relaxation
    }

    /// Removes from the matrix the sites that are out, which must stay so. Earlier snapshots must
    /// not be used again.
    pub(crate) fn compact(&mut self, stop: &Stop) {
        let mut gone = self.state.out.clone();
        let basic =
            self.state.sites().filter(|&(variable, _)| self.state.place(variable).is_none());
        basic.for_each(|(_, site)| gone.remove(site.index()));
        self.effort += 10 * self.relaxation.matrix.rows.items().len() as u64;
        self.relaxation = Arc::new(self.relaxation.without(&gone, stop));
        self.refresh();
    }

    /// Makes a new base. An optimum stays one.
    pub(crate) fn refresh(&mut self) {
        self.drop_cuts(f64::INFINITY);
    }

    /// The work that the pivots since the base have added, as a share of what a new base takes.
    pub(crate) fn staleness(&self) -> f64 {
        let count = self.state.etas.len();
        let base = &self.state.base;
        let each = base.width() + 200;
        let added = (count * count * each / 4) as f64 / (base.effort + 20_000) as f64;
        added.max(count as f64 / MOST_ETAS as f64)
    }

    /// Holds a site at one in place of the last, which makes this the paper's problem F_j.
    pub(crate) fn force(&mut self, site: Option<SiteId>) {
        self.state.forced = site;
        self.state.optimal = false;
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

    /// The objective as the pivots have moved it: good for guidance, but not a safe bound.
    pub(crate) fn objective(&self) -> f64 {
        self.state.objective
    }

    /// The number of tight rows now, caps included. The base's own kernel lags behind, and is empty at the start.
    pub(crate) fn kernel_size(&self) -> usize {
        self.state.duals().count()
    }

    pub(crate) fn pivots(&self) -> u64 {
        self.pivots
    }

    /// Work done, in about processor cycles. Unlike time, it is the same in every run.
    pub(crate) fn effort(&self) -> u64 {
        self.effort
    }

    /// A row in the LP that nothing can cover: the only way for a covering LP to be infeasible.
    fn empty_row(&self) -> Option<RowId> {
        let falls_short = |row: &&Row| {
            let mut left = 0;
            self.relaxation.for_each_term(row, |site, weight| {
                left += u32::from(weight) * u32::from(!self.is_out(site))
            });
            left < row.need() && !row.is_cap()
        };
        let rows = self.state.rows().map(|(_, row)| row);
        rows.filter(falls_short).min_by_key(|row| row.need()).map(Row::id)
    }
}
