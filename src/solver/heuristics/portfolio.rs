//! Looking for better covers beside a search, with its LP as a guide.

use std::sync::{Arc, Mutex};

use super::cooling::Cooling;
use super::dive::dive;
use super::effort::EffortBudget;
use super::greedy::{complete, greedy};
use super::swaps::SwapSearch;
use super::windows::Windows;
use crate::control::lock;
use crate::model::SiteId;
use crate::random::Random;
use crate::solver::Problem;
use crate::solver::lp::LpSolution;
use crate::solver::tree::Task;
use crate::solver::tuning::heuristics::*;

/// The latest *core*, which all threads share: the problem on the sites most likely to be needed.
#[derive(Default)]
pub(crate) struct Cores(Mutex<Option<Arc<Problem>>>);

impl Cores {
    fn latest(&self) -> Option<Arc<Problem>> {
        lock(&self.0).clone()
    }
}

/// One thread's heuristics.
pub(crate) struct Portfolio<'a> {
    task: Task<'a>,
    cores: &'a Cores,
    has_even_costs: bool,
    windows: Windows,
    cooling: Cooling,
    /// With the cost of the incumbent that it last saw.
    swaps: Option<(SwapSearch, f64)>,
    budgets: Budgets,
    /// The search's effort when last seen, and the effort of making cores.
    seen: u64,
    building: u64,
    random: Random,
}

#[derive(Default)]
struct Budgets {
    windows: EffortBudget,
    annealing: EffortBudget,
    swaps: EffortBudget,
    dives: EffortBudget,
}

impl<'a> Portfolio<'a> {
    pub(crate) fn new(task: Task<'a>, cores: &'a Cores, seed: usize) -> Self {
        Self {
            task,
            cores,
            has_even_costs: task.problem.costs.windows(2).all(|pair| pair[0] == pair[1]),
            windows: Windows::default(),
            cooling: Cooling::default(),
            swaps: None,
            budgets: Budgets::default(),
            seen: 0,
            building: 0,
            random: Random::new(seed as u64),
        }
    }

    pub(crate) fn effort(&self) -> u64 {
        let Budgets { windows, annealing, swaps, dives } = &self.budgets;
        self.building + windows.spent() + annealing.spent() + swaps.spent() + dives.spent()
    }

    /// Without a share of the effort it shares no core, and so starts no searches of its own.
    fn is_running(&self) -> bool {
        self.task.strategy.heuristic_share > 0.0
    }

    /// Follows the root's first LP, and swaps sites for about as long as that LP took.
    pub(crate) fn start(&mut self, solution: &LpSolution, lp_effort: u64) {
        let task = self.task;
        self.follow(solution);
        self.seen = lp_effort;
        let core = if self.is_running() { self.cores.latest() } else { self.core_of(solution) };
        let Some(core) = core else { return };
        let effort = if self.is_running() { lp_effort } else { lp_effort / 2 };
        let is_open = || solution.bound < task.cutoff() && !task.stop.is_due();
        while self.budgets.swaps.spent() < effort && is_open() {
            self.swap_sites(&core, SLICE.min(effort / 4 + 1));
        }
        self.budgets.swaps.settle();
    }

    /// Rounds an LP, and lets the heuristics of all threads work on the sites that it favours.
    pub(crate) fn follow(&mut self, solution: &LpSolution) {
        self.round(&solution.support);
        if self.is_running() {
            let core = self.core_of(solution);
            *lock(&self.cores.0) = core;
        }
    }

    /// Called with a node's point, and the effort that the search has spent.
    pub(crate) fn visit(&mut self, support: Vec<(SiteId, f64)>, search_effort: u64) {
        self.catch_up(search_effort);
        if support.iter().all(|site| site.1 > 1.0 - INTEGRAL) {
            self.round(&support);
        } else if let Some(core) = self.cores.latest().filter(|_| self.budgets.dives.has_credit()) {
            self.budgets.dives.spend(dive(&self.task, support, &core));
        }
    }

    /// Spends each heuristic's share of the effort that the search has spent.
    pub(crate) fn catch_up(&mut self, search_effort: u64) {
        let Some(core) = self.cores.latest() else { return };
        self.earn(&core, search_effort.saturating_sub(self.seen));
        self.seen = search_effort;
        while self.spend(&core) {}
    }

    /// One step, for a thread that has nothing else to do. Returns whether there was any to take.
    pub(crate) fn help(&mut self) -> bool {
        let Some(core) = self.cores.latest() else { return false };
        while !self.spend(&core) {
            if self.task.stop.is_due() {
                return false;
            }
            self.earn(&core, SLICE);
        }
        self.budgets.dives.settle();
        true
    }

    fn earn(&mut self, core: &Problem, effort: u64) {
        let effort = effort as f64 * self.task.strategy.heuristic_share;
        let patience = PATIENCE * (core.matrix.ones() + 1) as f64;
        let kind = usize::from(self.has_even_costs);
        self.budgets.windows.earn(effort, WINDOW_SHARES[kind], patience);
        self.budgets.swaps.earn(effort, SWAP_SHARES[kind], patience);
        self.budgets.dives.earn(effort, DIVE_SHARES[kind], patience);
        if self.has_even_costs {
            self.budgets.annealing.earn(effort, ANNEALING_SHARE, patience);
            self.budgets.annealing.grant(STEADY_SHARE * effort);
        }
    }

    /// Takes a step of a heuristic that is in credit, if there is one.
    fn spend(&mut self, core: &Arc<Problem>) -> bool {
        let Self { task, budgets, random, .. } = self;
        if task.stop.is_due() {
            return false;
        } else if budgets.swaps.has_credit() {
            self.swap_sites(core, SLICE);
        } else if budgets.annealing.has_credit() {
            budgets.annealing.spend(self.cooling.advance(task, core, random));
        } else if budgets.windows.has_credit() {
            budgets.windows.spend(self.windows.solve_one(task, core, random));
        } else {
            return false;
        }
        true
    }

    fn swap_sites(&mut self, core: &Arc<Problem>, effort: u64) {
        let task = &self.task;
        let cost = task.incumbent.cover_cost();
        let is_current = |(swaps, _): &(SwapSearch, f64)| Arc::ptr_eq(&swaps.problem, core);
        let (mut swaps, seen) = self.swaps.take().filter(is_current).unwrap_or_else(|| {
            (SwapSearch::new(core.clone(), &incumbent_in(task, core), self.random.fork()), cost)
        });
        let before = swaps.effort;
        if cost < seen {
            swaps.adopt(&incumbent_in(task, &swaps.problem));
        }
        let found = swaps.find(task.objective.exact().cutoff(cost), effort);
        let succeeded = found.is_some_and(|cover| task.offer_from(&swaps.problem, &cover));
        self.budgets.swaps.spend((swaps.effort - before + effort / 100 + 1, succeeded));
        self.swaps = Some((swaps, task.incumbent.cover_cost()));
    }

    /// Offers a greedy cover within an LP's support, in which a site counts as cheaper the higher
    /// its value.
    fn round(&mut self, support: &[(SiteId, f64)]) {
        let Task { problem, incumbent, .. } = self.task;
        let prices =
            support.iter().map(|&(site, value)| (site, problem.costs[site] * (1.0 - value)));
        if let Some(cover) = complete(problem, &[], prices) {
            incumbent.offer(problem, cover);
        }
    }

    /// The problem on the incumbent's sites and those of lowest reduced cost, unless the LP leaves
    /// nothing to look for.
    fn core_of(&mut self, solution: &LpSolution) -> Option<Arc<Problem>> {
        let Task { problem, stop, incumbent, .. } = self.task;
        let reduced = &solution.reduced_costs;
        let cover =
            incumbent.cover().filter(|_| solution.bound < self.task.cutoff() && !stop.is_due())?;
        let mut sites: Vec<_> =
            problem.matrix.site_ids().filter(|&site| reduced[site].is_finite()).collect();
        if !(self.has_even_costs && self.is_running() && problem.matrix.ones() < FEW_ONES) {
            sites.sort_by(|&a, &b| reduced[a].total_cmp(&reduced[b]));
            sites.truncate((CORE_SIZE * solution.support.len() as f64) as usize);
        }
        let core = problem.on_sites([sites, cover].concat());
        self.building += 20 * core.matrix.ones() as u64;
        Some(Arc::new(core.without_dominated_rows(stop)))
    }
}

/// The incumbent, as far as it lies in a core, and completed there.
pub(super) fn incumbent_in(task: &Task, core: &Problem) -> Vec<SiteId> {
    greedy(core, &core.inner_sites(&task.incumbent.cover().unwrap_or_default()))
}
