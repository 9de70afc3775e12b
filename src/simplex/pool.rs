//! Which rows the LP holds. Most rows are far from tight, and would only slow each pivot.

use super::state::{ABSENT, kernel_slot};
use super::{Lp, PRIMAL_TOLERANCE};

/// Activities are summed as whole multiples of one over this, so that a running sum is exact.
const ONE: f64 = (1u64 << 40) as f64;

/// Along with violated rows come those with less slack than this.
const NEAR: f64 = 0.02;
/// Rows with more slack than this leave the LP.
const FAR: f64 = 0.12;
/// Rows added at once, or half the kernel's size if that is more.
const BATCH: usize = 100;
/// Neighbouring rows are nearly alike, so of this many in a run only the lowest is taken.
const RUN: u32 = 8;

impl Lp<'_> {
    /// Brings in rows that the current point violates. Returns whether there were any.
    pub(super) fn add_violated_rows(&mut self) -> bool {
        self.measure_activities();
        let absent =
            self.work.low_rows.iter().filter(|&&row| self.state.row_places[row as usize] == ABSENT);
        let mut dips: Vec<(i64, usize, u32)> = Vec::new();
        let mut last = 0;
        for &row in absent {
            let found = (
                self.work.activities[row as usize],
                self.problem.matrix.rows[row as usize].len(),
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
        self.drop_slack_rows();
        for (activity, _, row) in dips {
            self.add_row(row, activity as f64 / ONE - 1.0);
        }
        true
    }

    /// Rows added by branching stay, since nothing would bring them back.
    pub(crate) fn drop_slack_rows(&mut self) {
        let state = &mut self.state;
        for index in (0..state.loose.rows.len()).rev() {
            if state.loose.slacks[index] > FAR
                && (state.loose.rows[index] as usize) < self.problem.matrix.height()
            {
                state.remove_loose(index);
                state.loose.bits.swap_remove(index);
            }
        }
    }

    pub(super) fn add_row(&mut self, row: u32, slack: f64) {
        let (state, work) = (&mut self.state, &mut self.work);
        let places =
            state.row(self.problem, row).iter().map(|&site| state.site_places[site as usize]);
        work.picks.clear();
        work.picks.extend(places.filter_map(kernel_slot).map(|slot| slot as u32));
        work.pivot_row.reset(state.tight.rows.len());
        let weight = 1.0
            + self.problem.cpu.sum_rows(
                state.inverse.rows(),
                &work.picks,
                work.pivot_row.lanes_mut(),
            );
        state.push_loose(row, slack, weight);
        state.loose.bits.push(work.picks.iter().map(|&slot| slot as usize));
    }

    /// Sums each row of the matrix at the current point, and lists the rows that are nearly tight.
    fn measure_activities(&mut self) {
        let (state, work) = (&self.state, &mut self.work);
        let height = self.problem.matrix.height();
        work.activities.clear();
        work.activities.resize(height + 1, 0);
        let values = state.basic.sites.iter().copied().zip(state.basic.values.iter().copied());
        for (site, value) in values.chain(state.forced.map(|site| (site, 1.0))) {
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
