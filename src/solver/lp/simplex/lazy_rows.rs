//! Which rows the LP holds. Most rows are far from tight, and would only slow each pivot.
//!
//! At each optimum the violated ones join. Where rows need several sites, so does the bound of one on a site.

use super::base::{ABSENT, Term, terms_within};
use super::{PRIMAL_TOLERANCE, Row, Simplex};
use crate::model::Id;
use crate::solver::tuning::simplex::*;

/// Slacks are summed as whole multiples of one over this, so that a running sum is exact.
const ONE: f64 = (1u64 << 40) as f64;

impl Simplex<'_> {
    /// Brings in rows that the current point violates. Returns whether there were any.
    pub(super) fn add_violated_rows(&mut self) -> bool {
        let is_over = |&(site, value): &(_, f64)| {
            value + f64::from(self.state.forced == Some(site)) > 1.0 + 10.0 * PRIMAL_TOLERANCE
        };
        let mut rows = Vec::new();
        if self.relaxation.is_multicover {
            rows.extend(self.support().filter(is_over).map(|(site, _)| Row::Cap(site)));
        }
        rows.extend(self.lowest_rows());
        let any = !rows.is_empty();
        rows.into_iter().for_each(|row| self.add_row(row));
        any
    }

    /// The rows of the matrix that are worth adding, unless the point violates none.
    fn lowest_rows(&mut self) -> Vec<Row> {
        self.measure_slacks();
        let Self { relaxation, state, work, .. } = &*self;
        // Each is its slack, its length and its position.
        let mut dips: Vec<(i64, usize, u32)> = Vec::new();
        let mut last = 0;
        for &at in work.low_rows.iter().filter(|at| !state.present[relaxation.rows[at.index()]]) {
            let length = relaxation.matrix.rows[relaxation.rows[at.index()]].len();
            let found = (work.slacks[at.index()], length, at);
            match dips.last_mut() {
                Some(dip) if last + 1 == at && at - dip.2 < RUN => *dip = found.min(*dip),
                _ => dips.push(found),
            }
            last = at;
        }
        if dips.iter().all(|dip| dip.0 as f64 >= -ONE * PRIMAL_TOLERANCE) {
            return Vec::new();
        }
        let most = BATCH.max(self.kernel_size() / 2);
        if dips.len() > most {
            dips.select_nth_unstable(most);
            dips.truncate(most);
        }
        dips.iter().map(|dip| relaxation.row(relaxation.rows[dip.2.index()])).collect()
    }

    /// Adds a row, which is loose for now.
    pub(crate) fn add_row(&mut self, row: Row) {
        let base = self.state.base.clone();
        let state = &mut self.state;
        let index = (base.rows.len() + state.late.len()) as u32;
        let width = base.width() as u32;
        let terms =
            terms_within(&self.relaxation, &row, &base.variables, 0..ABSENT, &mut self.work.terms);
        let basic = terms.iter().filter(|term| term.0 >= width);
        state.late_terms.push(basic.map(|term| Term(term.0 - width, term.1)));
        let forced = state.forced.and_then(|site| state.variable(site));
        let mut slack = -row.floor();
        for &Term(variable, weight) in terms {
            let floor = f64::from(Some(variable as usize) == forced);
            slack += f64::from(weight) * (floor + state.values[variable as usize]);
            if variable < width && state.is_touched[variable as usize] {
                state.corner.push((variable, Term(index, weight)));
            }
        }
        if let Row::Matrix { id, .. } = row {
            state.present.insert(id.index());
        }
        state.late.push(row);
        state.places.push(ABSENT);
        state.values.push(slack);
        state.optimal &= slack >= -PRIMAL_TOLERANCE;
        self.compute_rates(self.state.values.len() - 1);
        let weight = 1.0 + self.weigh_rates();
        self.state.weights.push(weight);
    }

    /// The rows, in the LP or not, with less slack than this, each with its slack.
    pub(crate) fn nearly_tight(&mut self, most: f64) -> Vec<(Row, f64)> {
        self.measure_slacks();
        let slacks = self.work.slacks.iter().map(|&slack| slack as f64 / ONE);
        let of_matrix = self.relaxation.matrix_rows().zip(slacks);
        let added = self.rows().filter(|row| matches!(row.0, Row::Added(_)) && row.1 < most);
        let added = added.map(|(row, slack, _)| (row.clone(), slack));
        of_matrix.filter(|row| row.1 < most).chain(added).collect()
    }

    /// Sums each row of the matrix at the current point, and lists the rows that are nearly tight.
    fn measure_slacks(&mut self) {
        let Self { relaxation, state, work, .. } = self;
        let height = relaxation.rows.len();
        work.slacks.clear();
        work.slacks.resize(height + 1, 0);
        let values = state.sites().map(|(variable, site)| (site, state.values[variable]));
        let forced = state.forced.map(|site| (site, 1.0));
        for (site, value) in values.filter(|site| site.1 != 0.0).chain(forced) {
            let value = (value.min(2.0) * ONE) as i64;
            for &[first, end] in &relaxation.runs[site.index()] {
                work.slacks[first as usize] += value;
                work.slacks[end as usize] -= value;
            }
        }
        work.low_rows.resize(height + 1, 0);
        let mut activity = 0;
        let mut count = 0;
        for (at, (slack, &row)) in u32::number(work.slacks.iter_mut().zip(&relaxation.rows)) {
            activity += *slack;
            *slack = activity - i64::from(relaxation.needs[row]) * ONE as i64;
            work.low_rows[count] = at;
            count += usize::from(*slack < (ONE * NEAR) as i64);
        }
        work.low_rows.truncate(count);
        self.effort += 4 * height as u64;
    }
}
