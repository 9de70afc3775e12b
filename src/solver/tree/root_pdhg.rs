//! The root's LP by the first-order method: an early bound, fixing, and cuts where the simplex method
//! would be too slow.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::Task;
use super::frontier::Node;
use super::worker::Worker;
use crate::solver::lp::{Added, Batch, Layout, LpSolution, Relaxation, Row, Single, WarmStart};

use crate::solver::proof::ROOT;
use crate::solver::tuning::cutting::NEARLY_TIGHT;
use crate::solver::tuning::root::*;

/// The one lane.
const LANE: usize = 0;

pub(super) struct RootPdhg<'a> {
    batch: Batch<'a, Single>,
    /// These are as the last call of [`converge`](Self::converge) left them.
    pub(super) solution: LpSolution,
    pub(super) estimate: f64,
}

impl<'a> RootPdhg<'a> {
    pub(super) fn new(worker: &Worker<'a>) -> Self {
        let Task { incumbent, cuts, .. } = worker.tree.task;
        let layout = Layout::new(worker.lp.relaxation().clone(), cuts.to_vec());
        let sites = incumbent.cover().map_or(1, |cover| cover.len());
        let start = WarmStart::even(&layout, sites, incumbent.cost());
        Self { batch: loaded(layout, start), solution: LpSolution::default(), estimate: 0.0 }
    }

    pub(super) fn layout(&self) -> &Arc<Layout<'a>> {
        self.batch.layout()
    }

    pub(super) fn out(&self) -> &FixedBitSet {
        self.batch.out(LANE)
    }

    pub(super) fn warm_start(&self) -> WarmStart {
        self.batch.warm_start(LANE)
    }

    pub(super) fn has_diverged(&self) -> bool {
        self.batch.has_diverged(LANE)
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
        Accuracy { share, rounds }: Accuracy,
    ) -> Option<()> {
        let task = worker.tree.task;
        let batch = &mut self.batch;
        let before = batch.effort();
        let mut factor = 1.0;
        for round in 1..=rounds {
            batch.advance(STEPS);
            let bound;
            (factor, bound) = batch.scaled_bound(LANE);
            self.estimate = batch.estimates()(LANE);
            let is_near = round > 1 && (self.estimate - bound).abs() < share * bound;
            if is_near || bound > task.cutoff() || batch.has_diverged(LANE) || task.stop.is_due() {
                break;
            }
        }
        let priced = batch.price(LANE, factor);
        worker.other_effort += batch.effort() - before;
        let bound = priced.bound;
        let zero = priced.fixable(task.cutoff());
        let mut reduced_costs = priced.reduced_costs;
        for &site in &zero {
            batch.ban(LANE, site);
            reduced_costs[site] = f64::INFINITY;
        }
        self.solution = LpSolution { support: batch.support(LANE).collect(), reduced_costs, bound };
        let closed = worker.note_dual(root, || priced.dual, bound, zero);
        worker.account(|| root.bound);
        (!closed).then_some(())
    }

    /// Removes the fixed sites from the matrix, if they are many.
    pub(super) fn compact(&mut self, worker: &mut Worker) {
        if self.out().count_ones(..) as f64 > FIXED_SHARE * self.out().len() as f64 {
            let old = &self.layout().relaxation;
            worker.other_effort += 15 * old.matrix.ones() as u64;
            let relaxation = Arc::new(old.without(self.out(), worker.tree.task.stop));
            self.rearrange(worker, relaxation, Vec::new());
        }
    }

    /// Adds cuts that the point violates. Returns whether there were any.
    pub(super) fn cut(&mut self, worker: &mut Worker) -> bool {
        let relaxation = self.layout().relaxation.clone();
        let point = relaxation.point(self.solution.support.iter().copied());
        let rows = self.batch.rows(LANE, |slack, _| slack < NEARLY_TIGHT);
        let rows: Vec<(Row, f64)> = rows.map(|(row, slack, _)| (row, slack)).collect();
        let effort = EFFORT_A_SITE * self.solution.support.len() as u64;
        let found =
            worker.cutter.seek(&relaxation, &point, &rows, effort, &worker.tree.recorder, ROOT);
        let goes_on = !found.is_empty() && !self.has_diverged();
        if goes_on {
            self.rearrange(worker, relaxation, found);
        }
        goes_on
    }

    /// Goes on from the same point with another matrix, the cuts that are in use, and some new ones.
    fn rearrange(
        &mut self,
        worker: &mut Worker,
        relaxation: Arc<Relaxation<'a>>,
        new: Vec<Arc<Added>>,
    ) {
        let rows = self.batch.rows(LANE, |slack, dual| dual > 0.0 || slack < SLACK_CUT);
        let kept =
            rows.filter_map(|(row, ..)| if let Row::Added(cut) = row { Some(cut) } else { None });
        let layout = Layout::new(relaxation, kept.chain(new).collect());
        worker.other_effort += 10 * layout.run_count() as u64;
        let start = self.warm_start().moved(self.layout(), &layout);
        self.batch = loaded(layout, start);
    }
}

fn loaded(layout: Layout, start: WarmStart) -> Batch<Single> {
    let mut batch = Batch::new(Arc::new(layout));
    batch.load(LANE, start);
    batch.set_primal_weight(LANE, PRIMAL_WEIGHT);
    batch
}
