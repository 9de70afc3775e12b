//! The two linear systems of a pivot, through the base and the pivots since.

use std::sync::Arc;

use super::base::Term;
use super::lu::NOISE;
use super::state::Meaning;
use super::{Row, Simplex};
use crate::solver::lp::simd;

impl Simplex<'_> {
    /// Sets `rates` to how fast a variable that holds no place rises with the holder of each place.
    pub(super) fn compute_rates(&mut self, variable: usize) {
        self.start_rates();
        let state = &self.state;
        let work = &mut self.work;
        match state.meaning(variable) {
            Meaning::Site(_) => work.by_variable[variable] = 1.0,
            Meaning::Row(row) => self.relaxation.for_each_term(row, |site, weight| {
                if let Some(at) = state.variable(site) {
                    work.by_variable[at] = (row.sign() * f32::from(weight)).into();
                }
            }),
        }
        self.finish_rates();
    }

    /// Readies `by_variable` to take a weight for each site.
    pub(super) fn start_rates(&mut self) {
        self.work.by_variable.reset(self.state.base.first_loose());
    }

    /// Sets `rates` to those of the weighted sum of sites in `by_variable`.
    pub(super) fn finish_rates(&mut self) {
        let base = &*self.state.base;
        let work = &mut self.work;
        let (on_idle, on_basic) = work.by_variable.split_at_mut(base.width());
        base.lu.solve_transposed(on_basic);
        work.rates.reset(base.width());
        let rates = &mut *work.rates;
        rates.copy_from_slice(on_idle);
        rates[..base.kernel].copy_from_slice(on_basic);
        let mut effort = base.lu.effort() / 2;
        for (terms, &rate) in
            base.idle_terms.iter().zip(&*on_basic).filter(|(_, rate)| rate.abs() > NOISE)
        {
            terms
                .iter()
                .for_each(|&Term(at, weight)| rates[at as usize] -= rate * f64::from(weight));
            effort += 2 * terms.len() + 10;
        }
        for eta in &self.state.etas {
            let rate = work.rates[eta.place];
            if rate.abs() > NOISE {
                simd::add_scaled(work.rates.lanes_mut(), -rate, eta.rates.lanes());
                effort += base.width() / 2;
            }
            work.rates[eta.place] = rate * eta.reciprocal;
        }
        self.effort += effort as u64;
    }

    /// Given in `moves` how the holder of each place moves, in two ways, sets `changes` to how
    /// every variable then does. Idle sites of the base may move only if touched.
    pub(super) fn compute_changes(&mut self) {
        let state = &self.state;
        let work = &mut self.work;
        let base = &*state.base;
        let [first, second] = &mut work.moves;
        for eta in state.etas.iter().rev() {
            let sums = simd::dots(eta.rates.lanes(), [first.lanes(), second.lanes()]);
            first[eta.place] = first[eta.place] * eta.reciprocal - sums[0];
            second[eta.place] = second[eta.place] * eta.reciprocal - sums[1];
        }
        let width = base.width();
        let kernel = base.kernel;
        // One pair for each basic site, standing first for a tight row, and one for each loose row.
        let pairs = &mut work.pairs;
        pairs.clear();
        pairs.extend(first.iter().zip(&**second).take(kernel).map(|(a, b)| [-a, -b]));
        pairs.resize(state.values.len() - width, [0.0; 2]);
        let mut add = |Term(row, weight): Term, variable: u32| {
            let pair = &mut pairs[row as usize];
            let weight = f64::from(weight);
            pair[0] += weight * first[variable as usize];
            pair[1] += weight * second[variable as usize];
        };
        let mut effort = base.lu.effort() + state.etas.len() * width / 2 + 4 * state.corner.len();
        for (variable, column) in &state.columns {
            column.iter().for_each(|&term| add(term, *variable));
            effort += 3 * column.len();
        }
        state.corner.iter().for_each(|&(variable, term)| add(term, variable));
        let (basic, loose) = pairs.split_at_mut(kernel);
        basic.iter_mut().for_each(|pair| *pair = pair.map(|x| -x));
        base.lu.solve(basic);
        for (sum, terms) in
            loose.iter_mut().zip(base.loose_terms.iter().chain(state.late_terms.iter()))
        {
            *sum = terms.iter().fold(*sum, |sum, &Term(at, weight)| {
                let pair = basic[at as usize];
                let weight = f64::from(weight);
                [sum[0] + weight * pair[0], sum[1] + weight * pair[1]]
            });
            effort += 2 * terms.len() + 15;
        }
        for (side, (changes, moves)) in work.changes.iter_mut().zip([first, second]).enumerate() {
            changes.reset(state.values.len());
            changes[..width].copy_from_slice(moves);
            changes[width..]
                .iter_mut()
                .zip(&*pairs)
                .for_each(|(change, pair)| *change = pair[side]);
        }
        self.effort += effort as u64;
    }

    /// Lets the base's holder of a place move from now on.
    pub(super) fn touch(&mut self, place: usize) {
        let state = &mut self.state;
        if state.is_touched.put(place) {
            return;
        }
        state.touched.push(place as u32);
        let Meaning::Site(site) = state.meaning(place) else { return };
        let base = &*state.base;
        let work = &mut self.work;
        let rows = &self.relaxation.matrix.columns[site];
        rows.iter().for_each(|&row| work.in_column[row] = true);
        let term = |(index, row): (usize, &Row)| {
            let weight = match row {
                Row::Matrix { id, .. } => work.in_column[*id].then_some(1),
                Row::Cap(capped) => (*capped == site).then_some(1),
                Row::Added(added) => {
                    added.sites.binary_search(&site).ok().map(|at| added.weights[at])
                }
            };
            Some(Term(index as u32, f32::from(weight?) * row.sign()))
        };
        let column: Arc<[Term]> = base.rows.iter().enumerate().filter_map(term).collect();
        state.columns.push((place as u32, column));
        let late = (base.rows.len()..).zip(&state.late).filter_map(term);
        state.corner.extend(late.map(|term| (place as u32, term)));
        rows.iter().for_each(|&row| work.in_column[row] = false);
        self.effort += 10 * base.rows.len() as u64;
    }
}
