//! Which rows the LP holds. Most rows are far from tight, and would only slow each pivot.

use super::base::{ABSENT, Term, terms_within};
use super::{Lp, PRIMAL_TOLERANCE, Row};

/// Activities are summed as whole multiples of one over this, so that a running sum is exact.
const ONE: f64 = (1u64 << 40) as f64;

/// Along with violated rows come those with less slack than this.
const NEAR: f64 = 0.02;
/// Rows added at once, or half the kernel's size if that is more.
const BATCH: usize = 100;
/// Neighbouring rows are nearly alike, so of this many in a run only the lowest is taken.
const RUN: u32 = 8;

impl Lp<'_> {
    /// Brings in rows that the current point violates. Returns whether there were any.
    pub(super) fn add_violated_rows(&mut self) -> bool {
        self.measure_activities();
        let needed = &self.problem.needed;
        let absent = self
            .work
            .low_rows
            .iter()
            .filter(|&&row| !self.state.present[needed[row as usize] as usize]);
        let mut dips: Vec<(i64, usize, u32)> = Vec::new();
        let mut last = 0;
        for &row in absent {
            let found = (
                self.work.activities[row as usize],
                self.problem.matrix.rows[needed[row as usize] as usize].len(),
                row,
            );
            match dips.last_mut() {
                Some(dip) if last + 1 == row && row - dip.2 < RUN => *dip = found.min(*dip),
                _ => dips.push(found),
            }
            last = row;
        }
        if dips.iter().all(|dip| dip.0 as f64 >= ONE * (1.0 - PRIMAL_TOLERANCE)) {
            return false;
        }
        let most = BATCH.max(self.kernel_size() / 2);
        if dips.len() > most {
            dips.select_nth_unstable(most);
            dips.truncate(most);
        }
        for (_, _, row) in dips {
            self.add_row(Row::Matrix(self.problem.needed[row as usize]));
        }
        true
    }

    /// Adds a row, which is loose for now.
    pub(crate) fn add_row(&mut self, row: Row) {
        let (base, state) = (self.state.base.clone(), &mut self.state);
        let (index, width) = ((base.rows.len() + state.late.len()) as u32, base.width() as u32);
        let terms =
            terms_within(&self.problem, &row, &base.variables, 0..ABSENT, &mut self.work.terms);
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
        if let Row::Matrix(row) = row {
            state.present.insert(row as usize);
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
        self.measure_activities();
        let slacks = self.work.activities.iter().map(|&activity| activity as f64 / ONE - 1.0);
        let of_matrix = self.problem.needed.iter().copied().map(Row::Matrix).zip(slacks);
        let added = self.rows().filter(|row| matches!(row.0, Row::Added(_)) && row.1 < most);
        let added = added.map(|(row, slack, _)| (row.clone(), slack));
        of_matrix.filter(|row| row.1 < most).chain(added).collect()
    }

    /// Sums each row of the matrix at the current point, and lists the rows that are nearly tight.
    fn measure_activities(&mut self) {
        let (state, work) = (&self.state, &mut self.work);
        let height = self.problem.needed.len();
        work.activities.clear();
        work.activities.resize(height + 1, 0);
        let values = state.sites().map(|(variable, site)| (site, state.values[variable]));
        for (site, value) in
            values.filter(|site| site.1 != 0.0).chain(state.forced.map(|site| (site, 1.0)))
        {
            let value = (value.min(2.0) * ONE) as i64;
            for &[first, end] in &self.problem.runs[site as usize] {
                work.activities[first as usize] += value;
                work.activities[end as usize] -= value;
            }
        }
        work.low_rows.resize(height + 1, 0);
        let near = (ONE * (1.0 + NEAR)) as i64;
        let (mut sum, mut count) = (0, 0);
        for (row, activity) in work.activities[..height].iter_mut().enumerate() {
            sum += *activity;
            *activity = sum;
            work.low_rows[count] = row as u32;
            count += usize::from(sum < near);
        }
        work.low_rows.truncate(count);
        self.effort += 4 * height as u64;
    }
}
