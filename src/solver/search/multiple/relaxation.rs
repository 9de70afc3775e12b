//! The LP of a multicover. Its rows, its cuts, and the caps that keep each site at one or less all
//! join only once they are violated.

use std::sync::Arc;

use crate::control::Stop;
use crate::model::Lists;
use crate::solver::cuts::Separator;
use crate::solver::lp::{Added, Lp, Outcome, Problem, Row, Until};
use crate::solver::search::Task;
use crate::solver::search::cutting::{NEARLY_TIGHT, SLACK_CUT};
use crate::solver::search::record::{ROOT, Recorder};

/// A row counts as violated by more than this, which is well above what the LP lets pass.
const VIOLATION: f64 = 1e-7;

/// Rows added at once, or half the kernel's size if that is more.
const BATCH: usize = 100;

/// Neighbouring rows are nearly alike, so of this many only the most violated is taken.
const RUN: usize = 6;

/// A round adds at most this many cuts for each fractional site, and a few more.
const CUTS_A_SITE: f64 = 0.4;

/// The share of the LP's effort that goes into seeking cuts, below the root and at it.
const SHARES: [f64; 2] = [0.2, 0.7];

/// The least and the most effort of a round, for each row of the kernel.
const EFFORT_A_ROW: [f64; 2] = [8e3, 1e5];

/// A cut returns from the pool when it is violated by this much, and is forgotten after it has been
/// slack this often.
const POOL_VIOLATION: f64 = 0.05;
const POOL_AGE: u32 = 30;

/// The rows lose the fixed sites once less than this share of their sites is free.
const FREE_SHARE: f64 = 0.75;

pub(super) struct Relaxation<'a> {
    pub(super) lp: Lp<'a>,
    pub(super) rows: Vec<Row>,
    /// The index in `rows` of each site's rows.
    columns: Lists,
    /// The free sites when the rows were last made.
    width: usize,
    slacks: Vec<f64>,
    separator: Separator,
    /// The cuts, each with the number of rounds since it was last nearly tight.
    pool: Vec<(Row, u32)>,
    /// What may still be spent on seeking cuts, and the LP's effort when that was worked out.
    credit: (f64, u64),
    effort: u64,
}

impl<'a> Relaxation<'a> {
    pub(super) fn new(task: &Task<'a>, needs: &[u32]) -> Self {
        let rows = (0..).zip(task.matrix.rows.iter().zip(needs));
        Self {
            lp: Lp::new(Arc::new(Problem::without_rows(
                task.costs,
                task.objective,
                task.incumbent.cost(),
            ))),
            rows: rows.map(|(id, (sites, &need))| row(id, sites.to_vec(), need)).collect(),
            columns: task.matrix.columns.clone(),
            width: task.costs.len(),
            slacks: Vec::new(),
            separator: Separator::new(task.costs.len()),
            pool: Vec::new(),
            credit: (0.0, 0),
            effort: 0,
        }
    }

    pub(super) fn effort(&self) -> u64 {
        self.effort + self.lp.effort() + self.separator.effort
    }

    pub(super) fn solve(&mut self, cutoff: f64, stop: &Stop) -> Outcome {
        for _ in 0..self.lp.patience() {
            if self.lp.staleness() > 0.8 {
                self.lp.drop_cuts(1.0);
            }
            match self.lp.solve(Until::cutoff(cutoff), stop) {
                Outcome::Optimal if stop.is_due() => return Outcome::Interrupted,
                Outcome::Optimal if self.add_violated() => {}
                outcome => return outcome,
            }
        }
        Outcome::Trouble
    }

    /// Makes a new base, without the rows that are far from tight.
    pub(super) fn refresh(&mut self) {
        self.lp.drop_cuts(SLACK_CUT);
    }

    /// Returns whether there were any.
    fn add_violated(&mut self) -> bool {
        self.measure_slacks();
        let lowest = |(run, slacks): (usize, &[f64])| {
            (run * RUN..).zip(slacks.iter().copied()).min_by(|a, b| a.1.total_cmp(&b.1))
        };
        let mut dips: Vec<(usize, f64)> = self
            .slacks
            .chunks(RUN)
            .enumerate()
            .filter_map(lowest)
            .filter(|dip| dip.1 < -VIOLATION)
            .collect();
        let most = BATCH.max(self.lp.kernel_size() / 2);
        if dips.len() > most {
            let size = |row: usize| self.lp.problem().sites_of(&self.rows[row]).len();
            dips.select_nth_unstable_by(most, |a, b| {
                a.1.total_cmp(&b.1).then(size(a.0).cmp(&size(b.0)))
            });
            dips.truncate(most);
        }
        let caps = self
            .lp
            .support()
            .filter(|site| site.1 > 1.0 + VIOLATION)
            .map(|site| Row::Added(Arc::new(Added::cap(site.0))));
        let rows: Vec<Row> = dips.iter().map(|dip| self.rows[dip.0].clone()).chain(caps).collect();
        let any = !rows.is_empty();
        rows.into_iter().for_each(|row| self.lp.add_row(row));
        any
    }

    fn measure_slacks(&mut self) {
        self.slacks.clear();
        self.slacks.extend(self.rows.iter().map(|row| -f64::from(row.need())));
        for (site, value) in self.lp.support() {
            let rows = &self.columns[site as usize];
            rows.iter().for_each(|&row| self.slacks[row as usize] += value);
            self.effort += 2 * rows.len() as u64;
        }
        self.effort += 6 * self.rows.len() as u64;
    }

    /// Adds cuts that the LP's optimum violates, and returns whether there were any. All hold everywhere.
    pub(super) fn cut(&mut self, recorder: &Recorder, at_root: bool) -> bool {
        let (point, problem) = (self.lp.point(), self.lp.problem().clone());
        let (mut found, mut tight) = (Vec::new(), Vec::new());
        for (cut, age) in &mut self.pool {
            let mut slack = -f64::from(cut.need());
            problem.for_each_term(cut, |site, weight| {
                slack += f64::from(weight) * point[site as usize]
            });
            self.effort += 3 * problem.sites_of(cut).len() as u64 + 20;
            *age = if slack < NEARLY_TIGHT { 0 } else { *age + 1 };
            found.extend((slack < -POOL_VIOLATION).then(|| cut.clone()));
            tight.extend((-VIOLATION..NEARLY_TIGHT).contains(&slack).then(|| (cut.clone(), slack)));
        }
        self.pool.retain(|entry| entry.1 < POOL_AGE);
        let [least, most] = EFFORT_A_ROW.map(|each| each * self.lp.kernel_size() as f64);
        let spent = self.lp.effort() - std::mem::replace(&mut self.credit.1, self.lp.effort());
        self.credit.0 = (self.credit.0 + SHARES[usize::from(at_root)] * spent as f64).min(most);
        if self.credit.0 >= 0.0 {
            let before = self.separator.effort;
            self.measure_slacks();
            tight.extend(
                self.rows
                    .iter()
                    .zip(&self.slacks)
                    .filter(|row| *row.1 < NEARLY_TIGHT)
                    .map(|(row, &slack)| (row.clone(), slack)),
            );
            let count = CUTS_A_SITE
                * point.iter().filter(|&&value| 0.0 < value && value < 1.0 - VIOLATION).count()
                    as f64;
            let cuts = self.separator.separate_capped(
                &problem,
                &point,
                &tight,
                self.credit.0.max(least) as u64,
                count as usize + 5,
            );
            let cuts: Vec<Row> =
                cuts.into_iter().map(|cut| Row::Added(recorder.cut(ROOT, cut))).collect();
            self.pool.extend(cuts.iter().map(|cut| (cut.clone(), 0)));
            found.extend(cuts);
            self.credit.0 =
                if at_root { 0.0 } else { self.credit.0 - (self.separator.effort - before) as f64 };
        }
        let any = !found.is_empty();
        if any {
            self.refresh();
        }
        found.into_iter().for_each(|cut| self.lp.add_row(cut));
        any
    }

    /// At the root, takes the fixed sites out of the rows if they are many, and then drops the rows
    /// that others dominate.
    pub(super) fn compact(&mut self, stop: &Stop) {
        if self.lp.free_count() as f64 >= FREE_SHARE * self.width as f64 {
            return;
        }
        self.width = self.lp.free_count();
        let lists: Lists = self.rows.iter().map(|row| self.lp.free_sites(row)).collect();
        let needs: Vec<u32> = self.rows.iter().map(Row::need).collect();
        self.effort += 20 * lists.items().len() as u64;
        let kept = crate::solver::presolve::undominated_with_needs(
            &lists,
            &needs,
            self.columns.len(),
            stop,
        );
        self.rows = kept
            .iter()
            .map(|&at| at as usize)
            .map(|at| row(self.rows[at].id(), lists[at].to_vec(), needs[at]))
            .collect();
        let lists: Lists = kept.iter().map(|&at| lists[at as usize].iter().copied()).collect();
        self.columns = lists.transpose(self.columns.len());
    }
}

/// A row of the matrix, which the LP may drop while it is slack.
fn row(id: u32, sites: Vec<u32>, need: u32) -> Row {
    Row::Added(Arc::new(Added { need, is_cut: true, is_local: false, ..Added::one_of(id, sites) }))
}
