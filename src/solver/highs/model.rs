//! One run of HiGHS. No other file knows its interface.
//!
//! HiGHS can overrun its time limit and ignore interrupts for long, in presolve above all. So it
//! runs on a thread of its own, which is asked to stop and, if it does not, left to end by itself.

#![allow(unsafe_code)]

use std::ffi::{c_char, c_int, c_void};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use highs::HighsModelStatus::{Optimal, ReachedInterrupt, ReachedTimeLimit};
use highs::{ColProblem, HighsSolutionStatus, Sense};
use highs_sys as c_api;

use crate::control::{Cancel, Stop, lock};
use crate::model::{Id, Lists, Matrix, OPTIMALITY_GAP, RowId, SiteId};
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

pub(crate) struct Model {
    pub(crate) columns: Lists<RowId>,
    pub(crate) needs: Vec<u32>,
    pub(crate) costs: Vec<f64>,
    /// The prices of the first columns, and the most that they may add up to. The other columns may
    /// then be fractions.
    pub(crate) budget: Option<(Vec<f64>, f64)>,
    /// The share of the cost that may be left open, and whether costs are whole numbers.
    pub(crate) gap: f64,
    pub(crate) is_whole: bool,
    /// The cost of some cover.
    pub(crate) scale: f64,
    pub(crate) start: Option<Vec<SiteId>>,
    pub(crate) threads: usize,
}

/// What HiGHS has concluded so far. Nothing in it is proved or checked.
#[derive(Clone, Default)]
pub(crate) struct Findings {
    pub(crate) cover: Option<Vec<SiteId>>,
    pub(crate) bound: f64,
    pub(crate) nodes: u64,
    /// Whether HiGHS ran to its end and found the optimum.
    pub(crate) optimal: bool,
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
    /// HiGHS is told of it, so that it ends there even while it looks at no interrupt.
    deadline: Option<Instant>,
    factor: f64,
}

impl Model {
    /// To the optimum, on one thread.
    pub(crate) fn new(matrix: &Matrix, needs: Vec<u32>, costs: Vec<f64>, scale: f64) -> Self {
        let columns = matrix.columns.clone();
        Self {
            columns,
            needs,
            costs,
            budget: None,
            gap: 0.0,
            is_whole: false,
            scale,
            start: None,
            threads: 1,
        }
    }

    /// Runs until the end or the stop signal, or until `watch` says that the findings will do. That
    /// also sees the last ones.
    pub(crate) fn solve(
        mut self,
        stop: &Stop,
        mut watch: impl FnMut(&Findings) -> bool,
    ) -> Findings {
        let is_unscaled = (self.is_whole && self.scale <= SCALED_COST) || self.scale == 0.0;
        let factor =
            if is_unscaled { 1.0 } else { (SCALED_COST / self.scale).log2().floor().exp2() };
        // A site dearer than a whole cover is never chosen, and capping it keeps the range narrow.
        let cap = 2.0 * self.scale + 1.0 / factor;
        self.costs.iter_mut().for_each(|cost| *cost = cost.min(cap) * factor);
        let findings = Mutex::default();
        let link = Arc::new(Link {
            findings,
            interrupt: Cancel::default(),
            deadline: stop.deadline,
            factor,
        });
        // HiGHS is asked to stop on any way out, a panic of the caller's observer too.
        let own = scopeguard::guard(link.clone(), |link| link.interrupt.cancel());
        let (sender, ended) = channel::<()>();
        // If the thread cannot start, the sender is dropped, and the solve has ended with nothing.
        let _ = std::thread::Builder::new().stack_size(STACK).spawn(move || {
            self.run(&link);
            drop(sender);
        });
        let latest = || lock(&own.findings).clone();
        while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
            if stop.is_due() || watch(&latest()) {
                own.interrupt.cancel();
                // Give it a moment to end cleanly, with its last bound.
                let _ = ended.recv_timeout(5 * POLL);
                break;
            }
        }
        let findings = latest();
        watch(&findings);
        findings
    }

    /// HiGHS 1.16 can count a start as cheaper than it is, and then call it optimal. Its bound stays
    /// true but falls short, and the remedy is to solve again without the start.
    fn run(mut self, link: &Link) {
        self.run_once(link);
        let settled = lock(&link.findings).optimal || link.interrupt.is_cancelled();
        if !settled && self.start.take().is_some() {
            self.run_once(link);
        }
    }

    fn run_once(&self, link: &Link) -> Option<()> {
        let mut model = self.build(link.deadline)?;
        // SAFETY: the model is valid, and `link` outlives it.
        unsafe {
            let data = std::ptr::from_ref(link).cast_mut().cast();
            c_api::Highs_setCallback(model.as_mut_ptr(), Some(callback), data);
            for kind in [
                c_api::kHighsCallbackSimplexInterrupt,
                c_api::kHighsCallbackMipInterrupt,
                c_api::kHighsCallbackMipImprovingSolution,
            ] {
                c_api::Highs_startCallback(model.as_mut_ptr(), kind);
            }
        }
        let solved = model.try_solve().ok()?;
        let status = solved.status();
        if !matches!(status, Optimal | ReachedInterrupt | ReachedTimeLimit) {
            return None;
        }
        let mut findings = lock(&link.findings);
        if solved.primal_solution_status() == HighsSolutionStatus::Feasible {
            findings.cover = Some(chosen(solved.get_solution().columns()));
        }
        findings.raise_bound(solved.double_info_value(c"mip_dual_bound").ok()?, link.factor);
        let most = solved.objective_value() * (1.0 + OPTIMALITY_GAP / 4.0) + BOUND_ERROR;
        let is_consistent = |cover: &Vec<_>| total(&self.costs, cover) <= most;
        findings.optimal = status == Optimal && findings.cover.as_ref().is_some_and(is_consistent);
        // The `highs` crate reads only 32-bit counts, and this one has 64.
        let mut nodes = 0;
        // SAFETY: the model is valid, the name ends in a nul, and `nodes` can be written.
        unsafe {
            c_api::Highs_getInt64InfoValue(solved.as_ptr(), c"mip_node_count".as_ptr(), &mut nodes)
        };
        findings.nodes = findings.nodes.max(nodes.max(0) as u64);
        Some(())
    }

    fn build(&self, deadline: Option<Instant>) -> Option<highs::Model> {
        let mut problem = ColProblem::default();
        let rows: Vec<_> =
            self.needs.iter().map(|&need| problem.add_row(f64::from(need)..)).collect();
        let budget = self.budget.as_ref().map(|(prices, most)| (prices, problem.add_row(..=*most)));
        for (index, (column, &cost)) in self.columns.iter().zip(&self.costs).enumerate() {
            let ones = column.iter().map(|&row| (rows[row], 1.0));
            let price = budget.and_then(|(prices, row)| Some((row, *prices.get(index)?)));
            let is_whole = budget.is_some() == price.is_some();
            problem.add_column_with_integrality(cost, 0.0..=1.0, ones.chain(price), is_whole);
        }
        let mut model = problem.try_optimise(Sense::Minimise).ok()?;
        // HiGHS's scheduler belongs to the calling thread, so each solve may set its own size.
        model.try_set_option("threads", self.threads as i32).ok()?;
        model.try_set_option("mip_rel_gap", self.gap).ok()?;
        model.try_set_option("mip_abs_gap", 0.0).ok()?;
        if let Some(deadline) = deadline {
            let left = deadline.checked_duration_since(Instant::now())?;
            model.try_set_option("time_limit", left.as_secs_f64()).ok()?;
        }
        if let Some(start) = &self.start {
            let mut values = vec![0.0; self.costs.len()];
            start.iter().for_each(|&site| values[site] = 1.0);
            model.try_set_solution(Some(&values), None, None, None).ok()?;
        }
        Some(model)
    }
}

fn chosen(values: &[f64]) -> Vec<SiteId> {
    SiteId::number(values).filter(|(_, value)| **value > 0.5).map(|(site, _)| site).collect()
}

unsafe extern "C" fn callback(
    kind: c_int,
    _: *const c_char,
    out: *const c_api::HighsCallbackDataOut,
    input: *mut c_api::HighsCallbackDataIn,
    link: *mut c_void,
) {
    // SAFETY: `link` is the pointer that `Model::run_once` set, and HiGHS passes valid or null pointers.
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
