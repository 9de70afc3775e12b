//! The root of a search, a phase at a time: a bound and a cover, fixing, and rounds of cuts.
//!
//! A small problem goes straight to the simplex method. A larger one is first surveyed by the
//! first-order method, whose point decides how the search goes on.

use fixedbitset::FixedBitSet;

use super::Aim;
use super::frontier::{Node, Start};
use super::record::{Event, ROOT, Shared};
use super::regions::Prices;
use super::rounds::Rounds;
use super::survey::{Accuracy, Survey};
use super::worker::Worker;
use crate::settings::Fixing;
use crate::solver::Stages;
use crate::solver::lp::{Basis, Lp, Outcome, Row, Until};
use crate::solver::presolve::{Budget, Fix, fix_strongly};

/// Pivots between two looks at the turn's end and the heuristics.
const PIVOTS_A_STEP: u64 = 2_000;

/// The most rounds of cuts, for a proof and for a window.
const MOST_ROUNDS: usize = 500;
const WINDOW_ROUNDS: usize = 6;

/// The simplex method's matrix is compacted once less than this share of its sites is free.
const FREE_SHARE: f64 = 0.75;

#[derive(Default)]
pub(super) enum Phase<'a> {
    #[default]
    Start,
    /// Rounds of cuts on the first-order LP.
    Survey(Box<Survey<'a>>),
    /// The simplex method on its way to its first optimum.
    Simplex,
    /// Rounds of cuts on that LP.
    Cuts,
    /// The root is closed, or in the frontier.
    Done,
}

#[derive(Default)]
pub(super) struct Root<'a> {
    pub(super) phase: Phase<'a>,
    pub(super) node: Node,
    /// The sites fixed, once it is done.
    pub(super) out: FixedBitSet,
    pub(super) lp_bound: Option<f64>,
    /// What regions are made from, from when it is known until the crew takes it.
    pub(super) prices: Option<Prices<'a>>,
    is_priced: bool,
    rounds: Rounds,
    /// The free sites when the matrix was last compacted.
    compacted: usize,
    /// The pivots of the steps since the LP was last at an optimum.
    unfinished: u64,
    is_surveyed: bool,
    has_cuts: bool,
}

impl<'a> Root<'a> {
    pub(super) fn is_done(&self) -> bool {
        matches!(self.phase, Phase::Done)
    }

    /// Takes one step of bounded work.
    pub(super) fn advance(&mut self, worker: &mut Worker<'a>, stages: &mut Stages) {
        let next = match std::mem::take(&mut self.phase) {
            Phase::Start => self.start(worker, stages),
            Phase::Survey(survey) => self.cut_survey(worker, survey, stages),
            Phase::Simplex => self.solve_first(worker, stages),
            Phase::Cuts => self.cut(worker, stages),
            Phase::Done => None,
        };
        self.phase = next.unwrap_or(Phase::Done);
        worker.account(|| self.node.bound);
    }

    /// This and the other steps return the next phase, or `None` if the root is done.
    fn start(&mut self, worker: &mut Worker<'a>, stages: &mut Stages) -> Option<Phase<'a>> {
        let (task, node) = (worker.tree.task, &mut self.node);
        self.compacted = task.costs.len();
        // The paper's fixings are those of the exact LP.
        let is_exact =
            task.aim == Aim::Cover || matches!(task.fixing, Fixing::Full | Fixing::ReducedCost);
        if is_exact || task.choices.is_small(task.matrix) {
            task.cuts.iter().for_each(|cut| worker.lp.add_row(Row::Added(cut.clone())));
            return Some(Phase::Simplex);
        }
        let mut survey = Box::new(Survey::new(worker));
        survey.converge(worker, node, Accuracy::ROUGH)?;
        worker.improver.start(&survey.guide, worker.effort());
        survey.converge(worker, node, Accuracy::FAIR)?;
        worker.improver.catch_up(worker.effort());
        stages.end_with("heuristic", task.matrix);
        survey.converge(worker, node, Accuracy::AS_IT_IS)?;
        survey.compact(worker);
        survey.converge(worker, node, Accuracy::AS_IT_IS)?;
        (self.compacted, self.is_surveyed) = (survey.out().count_zeroes(..), true);
        stages.end("reduced-cost", survey.layout().problem.needed.len(), self.compacted);
        self.rounds = Rounds::of_survey();
        Some(Phase::Survey(survey))
    }

    fn cut_survey(
        &mut self,
        worker: &mut Worker<'a>,
        mut survey: Box<Survey<'a>>,
        stages: &mut Stages,
    ) -> Option<Phase<'a>> {
        let task = worker.tree.task;
        let is_large = self.has_cuts || task.choices.is_large(&survey.guide);
        let most = if is_large && task.aim != Aim::Root { MOST_ROUNDS } else { 0 };
        if self.rounds.another(survey.estimate, survey.guide.size(), task.cutoff(), most)
            && survey.cut(worker)
        {
            self.has_cuts = true;
            survey.converge(worker, &mut self.node, Accuracy::FAIR)?;
            if self.rounds.wants_new_core() {
                worker.improver.follow(&survey.guide);
            }
            worker.improver.catch_up(worker.effort());
            return Some(Phase::Survey(survey));
        }
        // Regions share out the costs by these duals, unless the simplex method soon has its own.
        let is_thin = task.choices.is_thin(&survey.guide, task.matrix);
        if is_large || (is_thin && task.is_wide(survey.guide.size())) {
            survey.converge(worker, &mut self.node, Accuracy::FINE)?;
        }
        let (guess, layout) = (survey.guess(), survey.layout());
        worker.other_effort += worker.lp.effort();
        (worker.lp, self.rounds) = (Lp::new(layout.problem.clone()), Rounds::default());
        let is_enough = is_large && task.aim == Aim::Root;
        self.out = guess.out.clone();
        if !is_enough && !is_thin {
            if is_large {
                self.keep_prices(worker, survey.guide.support.clone(), || survey.duals());
            }
            worker.lp.load(&Basis::restricted(guess.out, survey.tight_rows()));
            return Some(Phase::Simplex);
        }
        if self.has_cuts {
            stages.end(
                "cuts",
                layout.problem.needed.len() + layout.cuts.len(),
                guess.out.count_zeroes(..),
            );
        }
        worker.layout = Some(layout.clone());
        self.keep_prices(worker, survey.guide.support.clone(), || survey.duals());
        worker.tree.frontier.push(self.node, Start::FirstOrder(guess));
        None
    }

    fn solve_first(&mut self, worker: &mut Worker<'a>, stages: &mut Stages) -> Option<Phase<'a>> {
        let task = worker.tree.task;
        // The LP's own value is worth the few pivots after a cutoff, if nothing has changed that LP.
        if task.aim != Aim::Cover && !self.has_cuts && worker.lp.free_count() == task.costs.len() {
            let until = Until {
                pivots: worker.lp.pivots() + PIVOTS_A_STEP,
                ..Until::cutoff(f64::INFINITY)
            };
            match worker.lp.solve(until, task.stop) {
                Outcome::Optimal => self.lp_bound = Some(worker.lp.cost()),
                Outcome::Interrupted => return self.go_on(worker, Phase::Simplex),
                _ => {}
            }
        }
        match worker.solve(&mut self.node, PIVOTS_A_STEP)? {
            Outcome::Optimal => {}
            Outcome::Trouble => return self.open(worker),
            _ => return self.go_on(worker, Phase::Simplex),
        }
        if !self.is_surveyed {
            worker.improver.start(&worker.lp.guide(), worker.effort());
            worker.solve(&mut self.node, PIVOTS_A_STEP)?;
            if task.fixing != Fixing::None {
                self.end_stage(worker, "reduced-cost", stages);
            }
        }
        if task.fixing == Fixing::Full {
            self.fix_strongly(worker, Budget::Full, stages)?;
        }
        Some(Phase::Cuts)
    }

    fn cut(&mut self, worker: &mut Worker<'a>, stages: &mut Stages) -> Option<Phase<'a>> {
        let task = worker.tree.task;
        match worker.solve(&mut self.node, PIVOTS_A_STEP)? {
            Outcome::Optimal => {}
            Outcome::Trouble => return self.open(worker),
            _ => return self.go_on(worker, Phase::Cuts),
        }
        self.unfinished = 0;
        self.compact(worker, FREE_SHARE);
        let guide = worker.lp.guide();
        let most = match task.aim {
            Aim::Root => 0,
            Aim::Cover => WINDOW_ROUNDS,
            Aim::Proof | Aim::ProofUnlessTroubled | Aim::Bound => MOST_ROUNDS,
        };
        if self.rounds.wants_new_core() {
            worker.improver.follow(&guide);
        }
        if self.rounds.another(self.node.bound, guide.size(), task.cutoff(), most)
            && worker.cutter.round(&mut worker.lp, &worker.tree.recorder, ROOT)
        {
            self.has_cuts = true;
            return Some(Phase::Cuts);
        }
        if self.has_cuts && task.aim != Aim::Cover {
            worker.cutter.pays =
                self.rounds.gain() > task.choices.paying_share * (task.cutoff() - self.node.bound);
            self.end_stage(worker, "cuts", stages);
        }
        if task.fixing == Fixing::Auto {
            self.fix_strongly(worker, Budget::Cheap, stages)?;
        }
        worker.improver.follow(&worker.lp.guide());
        self.open(worker)
    }

    /// After a solve that was cut short: takes its bound, and gives the heuristics their share.
    fn go_on(&mut self, worker: &mut Worker<'a>, phase: Phase<'a>) -> Option<Phase<'a>> {
        let bound = worker.lp.evaluate();
        let closed = worker.note_dual(&mut self.node, || worker.lp.dual(), bound, Vec::new());
        worker.improver.catch_up(worker.effort());
        self.unfinished += PIVOTS_A_STEP;
        match closed {
            true => None,
            // An LP that cycles is left to the tree, where no step hides that from it.
            false if self.unfinished > worker.lp.patience() => self.open(worker),
            false => Some(phase),
        }
    }

    fn fix_strongly(
        &mut self,
        worker: &mut Worker<'a>,
        budget: Budget,
        stages: &mut Stages,
    ) -> Option<()> {
        let task = worker.tree.task;
        if worker.solve(&mut self.node, u64::MAX)? == Outcome::Optimal {
            worker.lp.refresh();
            for Fix { dual, zero } in fix_strongly(&mut worker.lp, task.cutoff(), budget, task.stop)
            {
                zero.iter().for_each(|&site| worker.lp.ban(site));
                worker.note_dual(&mut self.node, || dual, 0.0, zero);
            }
        }
        self.end_stage(worker, "strong-fixing", stages);
        worker.solve(&mut self.node, u64::MAX).map(drop)
    }

    fn end_stage(&mut self, worker: &mut Worker<'a>, name: &'static str, stages: &mut Stages) {
        self.compact(worker, 1.0);
        let cuts = worker.lp.rows().filter(|row| row.0.is_cut()).count();
        stages.end(name, worker.lp.problem().needed.len() + cuts, worker.lp.free_count());
    }

    /// Removes the fixed sites from the matrix, once less than a share of those in it is free.
    fn compact(&mut self, worker: &mut Worker<'a>, share: f64) {
        if (worker.lp.free_count() as f64) < share * self.compacted as f64 {
            self.compacted = worker.lp.free_count();
            worker.lp.compact(worker.tree.task.stop);
        }
    }

    /// Keeps what regions are made from, if the problem is wide enough for them.
    fn keep_prices(
        &mut self,
        worker: &Worker<'a>,
        support: Vec<(u32, f64)>,
        duals: impl FnOnce() -> Vec<(Row, f64)>,
    ) {
        let (task, size) = (worker.tree.task, support.iter().map(|site| site.1).sum::<f64>());
        if task.is_wide(size) && !std::mem::replace(&mut self.is_priced, true) {
            let (problem, out) = (worker.lp.problem().clone(), self.out.clone());
            self.prices = Some(Prices { problem, out, duals: duals(), support });
            worker.tree.recorder.record(ROOT, || Event::Shared(Shared::default()));
        }
    }

    /// Puts the root in the frontier.
    fn open(&mut self, worker: &Worker<'a>) -> Option<Phase<'a>> {
        self.out = worker.lp.out().clone();
        let duals = || worker.lp.rows().map(|(row, _, dual)| (row.clone(), dual)).collect();
        self.keep_prices(worker, worker.lp.support().collect(), duals);
        worker.tree.frontier.push(self.node, Start::Simplex(worker.lp.basis()));
        None
    }
}
