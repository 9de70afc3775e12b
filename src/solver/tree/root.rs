//! The root of a search, a phase at a time: a bound and a cover, fixing, and rounds of cuts.
//!
//! This is where the LP is chosen, by the tests in the [`Strategy`](crate::solver::Strategy). A small
//! problem goes straight to the simplex method. A larger one starts with the first-order method, whose
//! point decides how the search goes on.

use fixedbitset::FixedBitSet;

use super::frontier::{Node, Start};
use super::root_pdhg::RootPdhg;
use super::tailing_off::TailingOff;
use super::worker::Worker;
use crate::model::SiteId;
use crate::settings::Fixing;
use crate::solver::Stages;
use crate::solver::decomposition::RootSolution;
use crate::solver::lp::{Basis, Outcome, Row, Simplex, Until};
use crate::solver::presolve::{Fix, fix_strongly};
use crate::solver::proof::{Event, ROOT, Shared};
use crate::solver::strategy::Way;
use crate::solver::tuning::cutting::{LARGE_TAIL, PDHG_TAIL};
use crate::solver::tuning::root::*;

#[derive(Default)]
pub(super) enum Phase<'a> {
    #[default]
    Start,
    /// Rounds of cuts on the first-order LP.
    PdhgCuts(Box<RootPdhg<'a>>, Way),
    /// The simplex method on its way to its first optimum.
    Simplex,
    /// Rounds of cuts on that LP.
    SimplexCuts,
    /// The root is closed, or in the frontier.
    Done,
}

#[derive(Default)]
pub(crate) struct Root<'a> {
    pub(super) phase: Phase<'a>,
    pub(super) node: Node,
    /// The sites fixed, once it is done.
    pub(super) out: FixedBitSet,
    pub(super) lp_bound: Option<f64>,
    /// What regions are made from, from when it is known until the driver takes it.
    pub(crate) solution: Option<RootSolution<'a>>,
    has_given_solution: bool,
    tailing_off: TailingOff,
    /// The free sites when the matrix was last compacted.
    compacted: usize,
    /// The pivots of the steps since the LP was last at an optimum.
    unfinished: u64,
    began_with_pdhg: bool,
    has_cuts: bool,
}

impl<'a> Root<'a> {
    pub(crate) fn is_done(&self) -> bool {
        matches!(self.phase, Phase::Done)
    }

    /// Takes one step of bounded work.
    pub(crate) fn advance(&mut self, worker: &mut Worker<'a>, stages: &mut Stages) {
        let next = match std::mem::take(&mut self.phase) {
            Phase::Start => self.start(worker, stages),
            Phase::PdhgCuts(pdhg, way) => self.cut_with_pdhg(worker, pdhg, way, stages),
            Phase::Simplex => self.solve_first(worker, stages),
            Phase::SimplexCuts => self.cut_with_simplex(worker, stages),
            Phase::Done => None,
        };
        self.phase = next.unwrap_or(Phase::Done);
        worker.account(|| self.node.bound);
    }

    /// This and the other steps return the next phase, or `None` if the root is done.
    fn start(&mut self, worker: &mut Worker<'a>, stages: &mut Stages) -> Option<Phase<'a>> {
        let task = worker.tree.task;
        let matrix = &task.problem.matrix;
        self.compacted = matrix.width();
        self.began_with_pdhg = task.strategy.starts_with_pdhg(matrix);
        if !self.began_with_pdhg {
            task.cuts.iter().for_each(|cut| worker.lp.add_row(Row::Added(cut.clone())));
            return Some(Phase::Simplex);
        }
        let node = &mut self.node;
        let mut pdhg = Box::new(RootPdhg::new(worker));
        pdhg.converge(worker, node, ROUGH)?;
        worker.heuristics.start(&pdhg.solution, worker.effort());
        pdhg.converge(worker, node, FAIR)?;
        worker.heuristics.catch_up(worker.effort());
        stages.end_with("heuristic", matrix);
        pdhg.converge(worker, node, ONE_ROUND)?;
        pdhg.compact(worker);
        pdhg.converge(worker, node, ONE_ROUND)?;
        self.compacted = pdhg.out().count_zeroes(..);
        stages.end("reduced-cost", pdhg.layout().relaxation.rows.len(), self.compacted);
        let way = task.strategy.way(&pdhg.solution, matrix);
        self.tailing_off = TailingOff::new(if way.is_large { LARGE_TAIL } else { PDHG_TAIL });
        Some(Phase::PdhgCuts(pdhg, way))
    }

    fn cut_with_pdhg(
        &mut self,
        worker: &mut Worker<'a>,
        mut pdhg: Box<RootPdhg<'a>>,
        way: Way,
        stages: &mut Stages,
    ) -> Option<Phase<'a>> {
        let task = worker.tree.task;
        let strategy = &task.strategy;
        let most = if way.cuts_with_pdhg { strategy.cut_rounds } else { 0 };
        if self.tailing_off.another(pdhg.estimate, pdhg.solution.size(), task.cutoff(), most)
            && pdhg.cut(worker)
        {
            self.has_cuts = true;
            pdhg.converge(worker, &mut self.node, FAIR)?;
            if self.tailing_off.wants_new_core() {
                worker.heuristics.follow(&pdhg.solution);
            }
            worker.heuristics.catch_up(worker.effort());
            return Some(Phase::PdhgCuts(pdhg, way));
        }
        // The cuts of a large LP spread its point further.
        let is_large = way.is_large;
        let way = if is_large { strategy.way(&pdhg.solution, &task.problem.matrix) } else { way };
        // Regions share out the costs by these duals, unless the simplex method soon has its own.
        if is_large || (way.branches_with_pdhg && strategy.decomposes(pdhg.solution.size())) {
            let accuracy = if is_large || !self.has_cuts { FINE } else { SETTLED };
            pdhg.converge(worker, &mut self.node, accuracy)?;
        }
        // Without cuts to come, a large LP is not worth solving again.
        let stays = !pdhg.has_diverged()
            && (way.branches_with_pdhg || (is_large && strategy.cut_rounds == 0));
        let layout = pdhg.layout();
        worker.other_effort += worker.lp.effort();
        worker.lp = Simplex::new(layout.relaxation.clone());
        self.tailing_off = TailingOff::default();
        self.out = pdhg.out().clone();
        if (stays || is_large) && !pdhg.has_diverged() {
            self.keep_solution(worker, pdhg.solution.support.clone(), || pdhg.duals());
        }
        if !stays {
            worker.lp.load(&Basis::restricted(self.out.clone(), pdhg.tight_rows()));
            return Some(Phase::Simplex);
        }
        if self.has_cuts {
            stages.end("cuts", layout.height(), self.out.count_zeroes(..));
        }
        log::debug!("the root's bound is {}, and PDHG bounds the nodes", self.node.bound);
        worker.layout = Some(layout.clone());
        worker.tree.frontier.push(self.node, Start::Pdhg(pdhg.warm_start()));
        None
    }

    fn solve_first(&mut self, worker: &mut Worker<'a>, stages: &mut Stages) -> Option<Phase<'a>> {
        let task = worker.tree.task;
        // The LP's own value is worth the few pivots after a cutoff, if nothing has changed that LP.
        if task.strategy.proves && !self.has_cuts && worker.lp.out().is_clear() {
            let pivots = worker.lp.pivots() + PIVOTS_A_STEP;
            match worker.lp.solve(Until { pivots, ..Until::OPTIMUM }, task.stop) {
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
        if !self.began_with_pdhg {
            worker.heuristics.start(&worker.lp.solution(), worker.effort());
            worker.solve(&mut self.node, PIVOTS_A_STEP)?;
            if task.strategy.fixing != Fixing::None {
                self.end_stage(worker, "reduced-cost", stages);
            }
        }
        if task.strategy.fixing == Fixing::Full {
            self.fix_strongly(worker, stages)?;
        }
        Some(Phase::SimplexCuts)
    }

    fn cut_with_simplex(
        &mut self,
        worker: &mut Worker<'a>,
        stages: &mut Stages,
    ) -> Option<Phase<'a>> {
        let task = worker.tree.task;
        let strategy = &task.strategy;
        match worker.solve(&mut self.node, PIVOTS_A_STEP)? {
            Outcome::Optimal => {}
            Outcome::Trouble => return self.open(worker),
            _ => return self.go_on(worker, Phase::SimplexCuts),
        }
        self.unfinished = 0;
        self.compact(worker, FREE_SHARE);
        let solution = worker.lp.solution();
        if self.tailing_off.wants_new_core() {
            worker.heuristics.follow(&solution);
        }
        if self.tailing_off.another(
            self.node.bound,
            solution.size(),
            task.cutoff(),
            strategy.cut_rounds,
        ) && worker.cutter.round(&mut worker.lp, &worker.tree.recorder, ROOT)
        {
            self.has_cuts = true;
            return Some(Phase::SimplexCuts);
        }
        if self.has_cuts && strategy.proves {
            let gap = task.cutoff() - self.node.bound;
            worker.cutter.pays = self.tailing_off.gain() > strategy.paying_share * gap;
            self.end_stage(worker, "cuts", stages);
        }
        if strategy.fixing == Fixing::Auto {
            self.fix_strongly(worker, stages)?;
        }
        worker.heuristics.follow(&worker.lp.solution());
        self.open(worker)
    }

    /// After a solve that was cut short: takes its bound, and gives the heuristics their share.
    fn go_on(&mut self, worker: &mut Worker<'a>, phase: Phase<'a>) -> Option<Phase<'a>> {
        let bound = worker.lp.evaluate();
        let closed = worker.note_dual(&mut self.node, || worker.lp.dual(), bound, Vec::new());
        worker.heuristics.catch_up(worker.effort());
        self.unfinished += PIVOTS_A_STEP;
        match closed {
            true => None,
            // An LP that cycles is left to the tree, where no step hides that from it.
            false if self.unfinished > worker.lp.patience() => self.open(worker),
            false => Some(phase),
        }
    }

    fn fix_strongly(&mut self, worker: &mut Worker<'a>, stages: &mut Stages) -> Option<()> {
        let task = worker.tree.task;
        if worker.solve(&mut self.node, u64::MAX)? == Outcome::Optimal {
            worker.lp.refresh();
            let fixes =
                fix_strongly(&mut worker.lp, task.cutoff(), task.strategy.fixing, task.stop);
            for Fix { dual, zero } in fixes {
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
        stages.end(name, worker.lp.relaxation().rows.len() + cuts, worker.lp.free_count());
    }

    /// Removes the fixed sites from the matrix, once less than a share of those in it is free.
    fn compact(&mut self, worker: &mut Worker<'a>, share: f64) {
        if (worker.lp.free_count() as f64) < share * self.compacted as f64 {
            self.compacted = worker.lp.free_count();
            worker.lp.compact(worker.tree.task.stop);
        }
    }

    /// Keeps what regions are made from, if the problem is to be decomposed.
    fn keep_solution(
        &mut self,
        worker: &Worker<'a>,
        support: Vec<(SiteId, f64)>,
        duals: impl FnOnce() -> Vec<(Row, f64)>,
    ) {
        let size = support.iter().map(|site| site.1).sum();
        if worker.tree.task.strategy.decomposes(size) && !self.has_given_solution {
            let relaxation = worker.lp.relaxation().clone();
            self.solution =
                Some(RootSolution { relaxation, out: self.out.clone(), duals: duals(), support });
            self.has_given_solution = true;
            worker.tree.recorder.record(ROOT, || Event::Shared(Shared::default()));
        }
    }

    /// Puts the root in the frontier.
    fn open(&mut self, worker: &Worker<'a>) -> Option<Phase<'a>> {
        if worker.tree.task.strategy.proves {
            log::debug!(
                "the root's bound is {}, and the simplex method bounds the nodes",
                self.node.bound
            );
        }
        self.out = worker.lp.out().clone();
        let duals = || worker.lp.rows().map(|(row, _, dual)| (row.clone(), dual)).collect();
        self.keep_solution(worker, worker.lp.support().collect(), duals);
        worker.tree.frontier.push(self.node, Start::Simplex(worker.lp.basis()));
        None
    }
}
