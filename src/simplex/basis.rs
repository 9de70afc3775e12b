//! Rebuilding the inverse and the values from the names of the kernel's rows and columns.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::pivot::{Entering, Leaving};
use super::state::{ABSENT, State, kernel_slot};
use super::{Lp, Problem, Snapshot};
use crate::control::Stop;

/// With no larger pivot on offer, the kernel counts as singular.
const LEAST_PIVOT: f64 = 1e-7;

/// An LP without its numbers: small enough to keep for every open node.
#[derive(Clone)]
pub(crate) struct Basis {
    added: Vec<Arc<[u32]>>,
    out: FixedBitSet,
    forced: Option<u32>,
    rows: Vec<u32>,
    sites: Vec<u32>,
}

impl Basis {
    /// The basis of slacks, with no site out.
    pub(crate) fn slack(problem: &Problem) -> Self {
        let out = FixedBitSet::with_capacity(problem.matrix.width());
        Self { added: Vec::new(), out, forced: None, rows: Vec::new(), sites: Vec::new() }
    }

    /// About the memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&*self.added)
            + self.out.len() / 8
            + 2 * size_of_val(&*self.rows)
    }
}

impl From<&State> for Basis {
    fn from(State { added, out, forced, tight, basic, .. }: &State) -> Self {
        Self {
            added: added.clone(),
            out: out.clone(),
            forced: *forced,
            rows: tight.rows.clone(),
            sites: basic.sites.clone(),
        }
    }
}

impl Snapshot {
    pub(crate) fn basis(&self) -> Basis {
        Basis::from(&self.0)
    }
}

impl Lp<'_> {
    pub(crate) fn basis(&self) -> Basis {
        Basis::from(&self.state)
    }

    /// Takes up a basis, or the slack basis under the same restrictions if it is singular.
    pub(crate) fn load(&mut self, basis: &Basis, stop: &Stop) {
        self.clear(basis);
        if !self.invert(basis, stop) {
            self.clear(basis);
        }
        let state = &mut self.state;
        state.basic.banned =
            state.basic.sites.iter().copied().filter(|&site| basis.out[site as usize]).collect();
        for site in basis.out.zeroes() {
            if state.site_places[site] == ABSENT {
                state.push_idle(site as u32, 0.0);
                state.idle.bits.push([]);
            }
        }
        for slot in 0..state.tight.rows.len() {
            let sites = state.row(self.problem, state.tight.rows[slot]);
            self.work.row_marks.reset(state.idle.sites.len());
            self.work.row_marks.mark(sites.iter().map(|&site| state.site_places[site as usize]));
            state.idle.bits.mark_slot(self.problem.cpu, slot, &self.work.row_marks);
        }
        for row in self.problem.matrix.height()..self.state.row_places.len() {
            if self.state.row_places[row] == ABSENT {
                self.add_row(row as u32, 0.0);
            }
        }
        // The first pass solves for the duals, and the second refines them.
        self.refine_duals();
        self.refine_duals();
        self.evaluate();
        self.compute_values();
    }

    /// Starts again from the slack basis, under the same restrictions.
    pub(super) fn restart(&mut self, stop: &Stop) {
        self.load(&Basis { rows: Vec::new(), sites: Vec::new(), ..self.basis() }, stop);
    }

    /// Solves for the basic values and the slacks.
    pub(super) fn compute_values(&mut self) {
        let (cpu, state, work) = (self.problem.cpu, &mut self.state, &mut self.work);
        work.sums.reset(state.tight.rows.len());
        work.sums.fill(1.0);
        work.column_marks.reset(state.loose.rows.len());
        if let Some(site) = state.forced {
            let places =
                || state.column(self.problem, site).map(|row| state.row_places[row as usize]);
            places().filter_map(kernel_slot).for_each(|slot| work.sums[slot] = 0.0);
            work.column_marks.mark(places());
        }
        for slot in 0..state.basic.sites.len() {
            state.basic.values[slot] = cpu.dot(state.inverse.row(slot), work.sums.lanes());
        }
        state.loose.bits.product(cpu, &state.basic.values, &mut state.loose.slacks);
        state
            .loose
            .slacks
            .iter_mut()
            .zip(&*work.column_marks)
            .for_each(|(slack, forced)| *slack += forced - 1.0);
        let forced_cost = state.forced.map_or(0.0, |site| self.problem.lp_costs[site as usize]);
        state.objective = forced_cost + cpu.dot(state.tight.duals.lanes(), work.sums.lanes());
    }

    fn clear(&mut self, basis: &Basis) {
        let mut inverse = std::mem::take(&mut self.state.inverse);
        inverse.clear();
        self.state = State {
            added: basis.added.clone(),
            out: basis.out.clone(),
            forced: basis.forced,
            site_places: vec![ABSENT; self.problem.matrix.width()],
            row_places: vec![ABSENT; self.problem.matrix.height() + basis.added.len()],
            inverse,
            ..State::default()
        };
    }

    /// Grows the kernel a row at a time by the usual pivot, each time with the largest pivot on
    /// offer. That is Gaussian elimination with partial pivoting, on ever larger corners only.
    fn invert(&mut self, basis: &Basis, stop: &Stop) -> bool {
        for &site in &basis.sites {
            self.state.push_idle(site, 0.0);
            self.state.idle.bits.push([]);
        }
        let pivots = self.pivots;
        for (count, &row) in basis.rows.iter().enumerate() {
            self.add_row(row, 0.0);
            let weight = self.compute_rates(Leaving::Loose(0));
            let rates = self.work.rates.iter().map(|rate| rate.abs()).enumerate();
            match rates.max_by_key(|(_, rate)| rate.to_bits()) {
                Some((index, rate))
                    if rate > LEAST_PIVOT && !(count % 64 == 63 && stop.is_due()) =>
                {
                    self.pivot(Leaving::Loose(0), weight, Entering::Idle(index));
                }
                _ => return false,
            }
        }
        self.pivots = pivots;
        true
    }
}
