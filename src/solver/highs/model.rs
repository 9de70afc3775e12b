//! One run of HiGHS. No other file knows its interface.
//!
//! HiGHS can overrun its time limit and ignore interrupts for long, in presolve above all. So it
//! runs on a thread of its own, which is asked to stop and, if it does not, left to end by itself.

#![allow(unsafe_code)]

use std::ffi::{c_char, c_int, c_void};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use highs::{ColProblem, HighsModelStatus, HighsSolutionStatus, Model, Sense};
use highs_sys as c_api;

use crate::control::{Cancel, Stop, lock};
use crate::model::{Lists, Matrix, OPTIMALITY_GAP};
use crate::solver::objective::total;

/// HiGHS's tolerances are absolute, 1e-6 at the loosest, so costs are scaled to bring the optimum
/// near this. Whole costs below it stay as they are, since HiGHS rounds its bounds on them.
const SCALED_COST: f64 = 1e6;

/// HiGHS's bounds can be this much too high, in scaled costs: its `mip_feasibility_tolerance`.
const BOUND_ERROR: f64 = 1e-6;

/// How often the waiting thread looks at the stop signal.
const POLL: Duration = Duration::from_millis(20);

/// The stack of HiGHS's thread: what a main thread has, since its sub-problems recurse.
const STACK: usize = 8 << 20;

pub(crate) struct Task<'a> {
    pub(crate) matrix: &'a Matrix,
    pub(crate) costs: &'a [f64],
    pub(crate) rules: Rules,
    /// The share of the cost that may be left open, and whether costs are whole numbers.
    pub(crate) gap: f64,
    pub(crate) is_whole: bool,
    /// The cost of some cover.
    pub(crate) scale: f64,
    pub(crate) start: Option<&'a [u32]>,
    /// Whether to solve only the linear relaxation.
    pub(crate) relaxed: bool,
    pub(crate) threads: usize,
    /// HiGHS is told of it, so that it ends there even while it looks at no interrupt.
    pub(crate) deadline: Option<Instant>,
}

/// How a problem differs from set cover.
#[derive(Clone, Default)]
pub(crate) struct Rules {
    /// What each row needs. Empty if each needs one.
    pub(crate) needs: Vec<u32>,
    /// The prices of the first columns, and the most that they may add up to. The other columns may
    /// then be fractions.
    pub(crate) budget: Option<(Vec<f64>, f64)>,
}

/// What HiGHS has concluded so far. Nothing in it is proved or checked.
#[derive(Clone, Default)]
pub(crate) struct Findings {
    pub(crate) cover: Option<Vec<u32>>,
    pub(crate) bound: f64,
    pub(crate) nodes: u64,
    /// Whether HiGHS ran to its end and found the optimum.
    pub(crate) optimal: bool,
    /// The relaxation's dual for each row, or nothing.
    pub(crate) duals: Vec<f64>,
}

impl Findings {
    fn raise_bound(&mut self, scaled: f64, factor: f64) {
        self.bound = self.bound.max((scaled - BOUND_ERROR) / factor);
    }
}

/// What HiGHS's thread shares with the caller's.
struct Link {
    findings: Mutex<Findings>,
    interrupt: Cancel,
    factor: f64,
}

/// A solve in progress. Dropping it asks HiGHS to stop.
pub(crate) struct Running {
    link: Arc<Link>,
    ended: Receiver<()>,
}

impl Task<'_> {
    pub(crate) fn start(&self) -> Running {
        let whole = self.is_whole && self.scale <= SCALED_COST;
        let factor = if whole || self.scale == 0.0 {
            1.0
        } else {
            (SCALED_COST / self.scale).log2().floor().exp2()
        };
        let link =
            Arc::new(Link { findings: Mutex::default(), interrupt: Cancel::default(), factor });
        let (sender, ended) = channel();
        // A site dearer than a whole cover is never chosen, and capping it keeps the range narrow.
        let costs: Vec<f64> = self
            .costs
            .iter()
            .map(|cost| cost.min(2.0 * self.scale + 1.0 / factor) * factor)
            .collect();
        let job = Job {
            columns: self.matrix.columns.clone(),
            height: self.matrix.height(),
            costs,
            rules: self.rules.clone(),
            gap: self.gap,
            threads: self.threads as i32,
            deadline: self.deadline,
            start: self.start.map(<[u32]>::to_vec),
            relaxed: self.relaxed,
            link: link.clone(),
        };
        // If the thread cannot start, the sender is dropped, and the solve has ended with nothing.
        let _ = std::thread::Builder::new().stack_size(STACK).spawn(move || {
            job.run();
            drop(sender);
        });
        Running { link, ended }
    }
}

impl Running {
    /// Waits for the end or the stop signal, or until `suffice` says that the findings do.
    pub(crate) fn finish(
        self,
        stop: &Stop,
        mut suffice: impl FnMut(&Findings) -> bool,
    ) -> Findings {
        while self.ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
            if stop.is_due() || suffice(&self.findings()) {
                self.link.interrupt.cancel();
                // Give it a moment to end cleanly, with its last bound.
                let _ = self.ended.recv_timeout(5 * POLL);
                break;
            }
        }
        self.findings()
    }

    fn findings(&self) -> Findings {
        lock(&self.link.findings).clone()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.link.interrupt.cancel();
    }
}

struct Job {
    columns: Lists,
    height: usize,
    costs: Vec<f64>,
    rules: Rules,
    gap: f64,
    threads: i32,
    deadline: Option<Instant>,
    start: Option<Vec<u32>>,
    relaxed: bool,
    link: Arc<Link>,
}

impl Job {
    /// HiGHS 1.16 can count a start as cheaper than it is, and then call it optimal. Its bound stays
    /// true but falls short, and the remedy is to solve again without the start.
    fn run(mut self) {
        self.solve();
        let settled = lock(&self.link.findings).optimal || self.link.interrupt.is_cancelled();
        if !settled && self.start.take().is_some() {
            self.solve();
        }
    }

    fn solve(&self) -> Option<()> {
        let mut model = self.model()?;
        // SAFETY: the model is valid, and `self.link` outlives it: the model is dropped first.
        unsafe {
            c_api::Highs_setCallback(
                model.as_mut_ptr(),
                Some(callback),
                Arc::as_ptr(&self.link).cast_mut().cast(),
            );
            let kinds = [
                c_api::kHighsCallbackSimplexInterrupt,
                c_api::kHighsCallbackMipInterrupt,
                c_api::kHighsCallbackMipImprovingSolution,
            ];
            for kind in kinds {
                c_api::Highs_startCallback(model.as_mut_ptr(), kind);
            }
        }
        let solved = model.try_solve().ok()?;
        let (solution, factor) = (solved.get_solution(), self.link.factor);
        let mut findings = lock(&self.link.findings);
        if solved.primal_solution_status() == HighsSolutionStatus::Feasible {
            findings.cover = Some(chosen(solution.columns()));
        }
        if self.relaxed {
            findings.duals =
                solution.dual_rows().iter().map(|dual| dual.max(0.0) / factor).collect();
        } else if matches!(
            solved.status(),
            HighsModelStatus::Optimal
                | HighsModelStatus::ReachedInterrupt
                | HighsModelStatus::ReachedTimeLimit
        ) {
            findings.raise_bound(solved.double_info_value(c"mip_dual_bound").ok()?, factor);
            let cost = findings.cover.as_ref().map(|cover| total(&self.costs, cover));
            let consistent = cost.is_some_and(|cost| {
                cost <= solved.objective_value() * (1.0 + OPTIMALITY_GAP / 4.0) + BOUND_ERROR
            });
            findings.optimal = consistent && solved.status() == HighsModelStatus::Optimal;
            // The `highs` crate reads only 32-bit counts, and this one has 64.
            let mut nodes = 0;
            // SAFETY: the model is valid, the name ends in a nul, and `nodes` can be written.
            unsafe {
                c_api::Highs_getInt64InfoValue(
                    solved.as_ptr(),
                    c"mip_node_count".as_ptr(),
                    &mut nodes,
                )
            };
            findings.nodes = findings.nodes.max(nodes.max(0) as u64);
        }
        Some(())
    }

    fn model(&self) -> Option<Model> {
        let mut problem = ColProblem::default();
        let need = |row: usize| f64::from(self.rules.needs.get(row).copied().unwrap_or(1));
        let rows: Vec<_> = (0..self.height).map(|row| problem.add_row(need(row)..)).collect();
        let budget =
            self.rules.budget.as_ref().map(|(prices, most)| (prices, problem.add_row(..=*most)));
        for (index, (column, &cost)) in self.columns.iter().zip(&self.costs).enumerate() {
            let ones = column.iter().map(|&row| (rows[row as usize], 1.0));
            let price = budget.and_then(|(prices, row)| Some((row, *prices.get(index)?)));
            let is_whole = !self.relaxed && budget.is_some() == price.is_some();
            problem.add_column_with_integrality(cost, 0.0..=1.0, ones.chain(price), is_whole);
        }
        let mut model = problem.try_optimise(Sense::Minimise).ok()?;
        // HiGHS's scheduler belongs to the calling thread, so each solve may set its own size.
        model.try_set_option("threads", self.threads).ok()?;
        model.try_set_option("mip_rel_gap", self.gap).ok()?;
        model.try_set_option("mip_abs_gap", 0.0).ok()?;
        if let Some(deadline) = self.deadline {
            let left = deadline.checked_duration_since(Instant::now())?;
            model.try_set_option("time_limit", left.as_secs_f64()).ok()?;
        }
        if let Some(start) = &self.start {
            let mut values = vec![0.0; self.costs.len()];
            start.iter().for_each(|&site| values[site as usize] = 1.0);
            model.try_set_solution(Some(&values), None, None, None).ok()?;
        }
        Some(model)
    }
}

fn chosen(values: &[f64]) -> Vec<u32> {
    (0..).zip(values).filter(|(_, value)| **value > 0.5).map(|(site, _)| site).collect()
}

unsafe extern "C" fn callback(
    kind: c_int,
    _: *const c_char,
    out: *const c_api::HighsCallbackDataOut,
    input: *mut c_api::HighsCallbackDataIn,
    link: *mut c_void,
) {
    // SAFETY: `link` is the pointer that `Job::solve` set, and HiGHS passes valid or null pointers.
    let (link, out, input) = unsafe { (&*link.cast::<Link>(), out.as_ref(), input.as_mut()) };
    if let Some(out) = out.filter(|_| kind != c_api::kHighsCallbackSimplexInterrupt) {
        let mut findings = lock(&link.findings);
        findings.nodes = out.mip_node_count.max(0) as u64;
        if kind == c_api::kHighsCallbackMipInterrupt {
            findings.raise_bound(out.mip_dual_bound, link.factor);
        } else if !out.mip_solution.is_null() {
            // SAFETY: HiGHS gives the solution's length with it.
            let values = unsafe {
                std::slice::from_raw_parts(out.mip_solution, out.mip_solution_size.max(0) as usize)
            };
            findings.cover = Some(chosen(values));
        }
    }
    if let Some(input) = input.filter(|_| kind != c_api::kHighsCallbackMipImprovingSolution) {
        input.user_interrupt = c_int::from(link.interrupt.is_cancelled());
    }
}
