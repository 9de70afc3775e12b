//! Making a base, from the LP as it stands or from the names of its rows and columns.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::base::{ABSENT, Base, Groups};
use super::state::{BARRED, Meaning, State};
use super::{Relaxation, Row, Simplex, Snapshot};
use crate::model::{Id, SiteId};
use crate::solver::tuning::simplex::FAR;

/// An LP without its numbers, but for the weights: small enough to keep for every open node.
#[derive(Clone)]
pub(crate) struct Basis {
    out: FixedBitSet,
    forced: Option<SiteId>,
    tight: Vec<Row>,
    basic: Vec<(SiteId, f32)>,
    loose: Vec<(Row, f32)>,
}

impl Basis {
    /// The basis of slacks, with no site out.
    pub(crate) fn slack(relaxation: &Relaxation) -> Self {
        let out = FixedBitSet::with_capacity(relaxation.matrix.width());
        Self::restricted(out, std::iter::empty())
    }

    /// The basis of slacks, with these sites out and these rows in the LP.
    pub(crate) fn restricted(out: FixedBitSet, rows: impl Iterator<Item = Row>) -> Self {
        let loose = rows.map(|row| (row, 1.0)).collect();
        Self { out, forced: None, tight: Vec::new(), basic: Vec::new(), loose }
    }

    /// About the memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        let lists =
            size_of_val(&*self.tight) + size_of_val(&*self.basic) + size_of_val(&*self.loose);
        size_of::<Self>() + self.out.len() / 8 + lists
    }

    /// The LP's basis, without the cuts of more slack than `cut_slack`.
    fn of(state: &State, cut_slack: f64) -> Self {
        let mut tight = Vec::new();
        let mut loose = Vec::new();
        for (variable, row) in state.rows() {
            let most = match row {
                Row::Matrix { .. } | Row::Cap(_) => FAR,
                Row::Added(added) if added.is_cut => cut_slack,
                Row::Added(_) => f64::INFINITY,
            };
            match state.place(variable) {
                Some(_) => tight.push(row.clone()),
                None if state.values[variable] > most => {}
                None => loose.push((row.clone(), state.weights[variable] as f32)),
            }
        }
        let basic = state.sites().filter(|&(variable, _)| state.place(variable).is_none());
        let basic = basic.map(|(variable, site)| (site, state.weights[variable] as f32)).collect();
        Self { out: state.out.clone(), forced: state.forced, tight, basic, loose }
    }

    /// The basis of slacks under the same restrictions.
    fn restarted(&self) -> Self {
        let rows = self.tight.iter().chain(self.loose.iter().map(|loose| &loose.0));
        let loose =
            rows.filter(|row| matches!(row, Row::Added(_))).map(|row| (row.clone(), 1.0)).collect();
        Self { tight: Vec::new(), basic: Vec::new(), loose, ..self.clone() }
    }
}

impl Snapshot {
    pub(crate) fn basis(&self) -> Basis {
        Basis::of(&self.0, f64::INFINITY)
    }
}

impl Simplex<'_> {
    pub(crate) fn basis(&self) -> Basis {
        Basis::of(&self.state, f64::INFINITY)
    }

    /// Makes a new base, without the cuts of more slack than this. An optimum stays one.
    pub(crate) fn drop_cuts(&mut self, slack: f64) {
        let optimal = self.state.optimal;
        self.state.optimal = self.load(&Basis::of(&self.state, slack)) && optimal;
    }

    /// Starts again from the slack basis, under the same restrictions.
    pub(super) fn restart(&mut self) {
        self.load(&self.basis().restarted());
    }

    /// Takes up a basis and returns `true`; or, if it is singular, the slack basis under the same
    /// restrictions.
    pub(crate) fn load(&mut self, basis: &Basis) -> bool {
        let basic: Vec<SiteId> = basis.basic.iter().map(|basic| basic.0).collect();
        let mut is_taken = basis.out.clone();
        is_taken.extend(basic.iter().map(|site| site.index()));
        let groups = Groups {
            tight: basis.tight.clone(),
            idle: is_taken.zeroes().map(SiteId::new).collect(),
            basic,
            loose: basis.loose.iter().map(|loose| loose.0.clone()).collect(),
        };
        let Some((base, [_, order])) =
            Base::new(&self.relaxation, groups, &mut self.work.elimination)
        else {
            self.load(&basis.restarted());
            return false;
        };
        let width = base.width();
        let count = base.width() + base.rows.len();
        let mut state = State { out: basis.out.clone(), forced: basis.forced, ..State::default() };
        state.present.grow(self.relaxation.matrix.height());
        let matrix_rows = base.rows.iter().filter(|row| matches!(row, Row::Matrix { .. }));
        state.present.extend(matrix_rows.map(|row| row.id().index()));
        state.is_touched.grow(width);
        state.holders.extend(0..width as u32);
        state.places.extend((0..width as u32).chain(std::iter::repeat(ABSENT)).take(count));
        state.prices.reset(width);
        state.is_row.reset(width);
        state.is_row[..base.kernel].fill(1.0);
        state.values.reset(count);
        state.weights.reset(count);
        let weights = order.iter().map(|&place| basis.basic[place as usize].1);
        let weights = weights.chain(basis.loose.iter().map(|loose| loose.1));
        state.weights[width..].iter_mut().zip(weights).for_each(|(to, from)| *to = from.into());
        let basic = (width as u32..).zip(&base.sites[width - base.kernel..]);
        state.banned = basic.filter(|(_, site)| basis.out[**site]).map(|site| site.0).collect();
        self.effort += base.effort;
        state.base = Arc::new(base);
        self.state = state;
        self.compute_prices();
        self.compute_values();
        true
    }

    /// Solves for the duals and the reduced costs.
    fn compute_prices(&mut self) {
        self.start_rates();
        for (variable, site) in self.state.sites() {
            self.work.by_variable[variable] =
                self.relaxation.lp_costs[site] * self.relaxation.to_unit;
        }
        self.finish_rates();
        let prices = self.state.prices.iter_mut().zip(&*self.work.rates);
        prices.for_each(|(price, rate)| *price = (rate / self.relaxation.to_unit).max(0.0));
    }

    /// Solves for the values and the slacks, and sums the objective.
    pub(super) fn compute_values(&mut self) {
        let forced = self.state.forced.and_then(|site| self.state.variable(site));
        if let Some(variable) = forced.filter(|&variable| variable < self.state.base.width()) {
            self.touch(variable);
        }
        let state = &self.state;
        let floor = |variable: usize| match state.meaning(variable) {
            Meaning::Row(row) => row.floor(),
            Meaning::Site(_) => f64::from(Some(variable) == forced),
        };
        let floors: Vec<f64> = (0..state.values.len()).map(floor).collect();
        self.work.moves.iter_mut().for_each(|moves| moves.reset(state.holders.len()));
        let moves = self.work.moves[0].iter_mut().zip(&state.holders);
        moves.for_each(|(moved, &holder)| *moved = floors[holder as usize]);
        let terms =
            self.work.moves[0].iter().zip(&*state.prices).filter(|term| *term.1 < BARRED / 2.0);
        let objective = terms.map(|(floor, price)| floor * price).sum();
        self.compute_changes();
        let state = &mut self.state;
        for (variable, floor) in floors.into_iter().enumerate() {
            let is_basic = state.place(variable).is_none();
            state.values[variable] =
                if is_basic { self.work.changes[0][variable] - floor } else { 0.0 };
        }
        state.objective = objective;
    }
}
