//! The root's LP by the first-order method: an early bound, fixing, and cuts where the simplex method
//! would be too slow.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::Task;
use super::cutting::NEARLY_TIGHT;
use super::frontier::Node;
use super::record::ROOT;
use super::worker::Worker;
use crate::solver::lp::{Added, Batch, Guess, Guide, Layout, Problem, Row, Single};

/// The one lane, its caution, and the steps of a round.
const LANE: usize = 0;
const CAUTION: f64 = 2.0;
const STEPS: usize = 50;

/// A cut with no dual and more slack than this is dropped.
const SLACK_CUT: f64 = 0.05;

/// The effort of seeking cuts in one round, for each site above zero.
const EFFORT_A_SITE: u64 = 40_000;

/// The matrix is compacted once this share of its sites is fixed.
const FIXED_SHARE: f64 = 0.2;

/// When to stop taking steps: once the bound is within a share of the estimate, or after some rounds.
#[derive(Clone, Copy)]
pub(super) struct Accuracy(f64, usize);

impl Accuracy {
    /// Enough to guide the search for a first cover.
    pub(super) const ROUGH: Self = Self(5e-3, 40);
    /// Enough to fix sites, or to seek the next cuts.
    pub(super) const FAIR: Self = Self(1.5e-3, 8);
    /// For a bound that will stand a long time.
    pub(super) const FINE: Self = Self(1e-4, 40);
    /// One round, to take up a new matrix or a better incumbent.
    pub(super) const AS_IT_IS: Self = Self(0.0, 1);
}

pub(super) struct Survey<'a> {
    batch: Batch<'a, Single>,
    /// These are as the last call of [`converge`](Self::converge) left them.
    pub(super) guide: Guide,
    pub(super) estimate: f64,
}

impl<'a> Survey<'a> {
    pub(super) fn new(worker: &Worker<'a>) -> Self {
        let Task { incumbent, cuts, .. } = worker.tree.task;
        let layout = Layout::new(worker.lp.problem().clone(), cuts.to_vec());
        let guess = Guess::even(
            &layout,
            incumbent.cover().map_or(1, |cover| cover.len()),
            incumbent.cost(),
        );
        Self { batch: loaded(layout, guess), guide: Guide::default(), estimate: 0.0 }
    }

    pub(super) fn layout(&self) -> &Arc<Layout<'a>> {
        self.batch.layout()
    }

    pub(super) fn out(&self) -> &FixedBitSet {
        self.batch.out(LANE)
    }

    pub(super) fn guess(&self) -> Guess {
        self.batch.guess(LANE)
    }

    /// The rows with a dual, cuts included.
    pub(super) fn tight_rows(&self) -> impl Iterator<Item = Row> {
        self.batch.rows(LANE, |_, dual| dual > 0.0).map(|row| row.0)
    }

    pub(super) fn duals(&self) -> Vec<(Row, f64)> {
        self.batch.duals(LANE)
    }

    /// Takes rounds of steps, and fixes sites by the duals. `None` if that closes the root.
    pub(super) fn converge(
        &mut self,
        worker: &mut Worker,
        root: &mut Node,
        Accuracy(share, rounds): Accuracy,
    ) -> Option<()> {
        let (task, batch) = (worker.tree.task, &mut self.batch);
        let (before, mut factor) = (batch.effort(), 1.0);
        for round in 1..=rounds {
            batch.advance(STEPS);
            let bound;
            (factor, bound) = batch.scaled_bound(LANE);
            self.estimate = batch.estimates()(LANE);
            let is_near = round > 1 && (self.estimate - bound).abs() < share * bound;
            if is_near || bound > task.cutoff() || task.stop.is_due() {
                break;
            }
        }
        let pricing = batch.price(LANE, factor);
        worker.other_effort += batch.effort() - before;
        let (bound, zero, mut reduced_costs) =
            (pricing.bound, pricing.fixable(task.cutoff()), pricing.reduced_costs);
        for &site in &zero {
            batch.ban(LANE, site);
            reduced_costs[site as usize] = f64::INFINITY;
        }
        self.guide = Guide { support: batch.support(LANE).collect(), reduced_costs, bound };
        let closed = worker.note_dual(root, || pricing.dual, bound, zero);
        worker.account(|| root.bound);
        (!closed).then_some(())
    }

    /// Removes the fixed sites from the matrix, if they are many.
    pub(super) fn compact(&mut self, worker: &mut Worker) {
        if self.out().count_ones(..) as f64 > FIXED_SHARE * self.out().len() as f64 {
            let old = &self.layout().problem;
            worker.other_effort += 15 * old.matrix.rows.items().len() as u64;
            let problem = Arc::new(old.without(self.out(), worker.tree.task.stop));
            self.rearrange(worker, problem, Vec::new());
        }
    }

    /// Adds cuts that the point violates. Returns whether there were any.
    pub(super) fn cut(&mut self, worker: &mut Worker) -> bool {
        let problem = self.layout().problem.clone();
        let mut point = vec![0.0; problem.costs.len()];
        self.guide.support.iter().for_each(|&(site, value)| point[site as usize] = value);
        let rows = self.batch.rows(LANE, |slack, _| slack < NEARLY_TIGHT);
        let rows: Vec<(Row, f64)> = rows.map(|(row, slack, _)| (row, slack)).collect();
        let effort = EFFORT_A_SITE * self.guide.support.len() as u64;
        let found =
            worker.cutter.seek(&problem, &point, &rows, effort, &worker.tree.recorder, ROOT);
        let any = !found.is_empty();
        if any {
            self.rearrange(worker, problem, found);
        }
        any
    }

    /// Goes on from the same point with another matrix, the cuts that are in use, and some new ones.
    fn rearrange(&mut self, worker: &mut Worker, problem: Arc<Problem<'a>>, new: Vec<Arc<Added>>) {
        let rows = self.batch.rows(LANE, |slack, dual| dual > 0.0 || slack < SLACK_CUT);
        let kept =
            rows.filter_map(|(row, ..)| if let Row::Added(cut) = row { Some(cut) } else { None });
        let layout = Layout::new(problem, kept.chain(new).collect());
        worker.other_effort += 10 * layout.run_count() as u64;
        let guess = self.guess().moved(self.layout(), &layout);
        self.batch = loaded(layout, guess);
    }
}

fn loaded(layout: Layout, guess: Guess) -> Batch<Single> {
    let mut batch = Batch::new(Arc::new(layout));
    batch.load(LANE, guess);
    batch.set_caution(LANE, CAUTION);
    batch
}
