//! Looking for better covers beside a search, with its LP as a guide.

use std::sync::{Arc, Mutex};

use super::account::Account;
use super::cooling::Cooling;
use super::dive::dive;
use super::local::{LocalSearch, SLICE};
use super::windows::Windows;
use super::{complete, greedy};
use crate::control::lock;
use crate::random::Random;
use crate::solver::lp::Guide;
use crate::solver::presolve::Subproblem;
use crate::solver::search::{Aim, Task};

/// A value this near to one is taken for one.
const INTEGRAL: f64 = 1e-6;

/// The sites of a core, for each site above zero in the LP.
const CORE_SIZE: f64 = 1.6;

/// Where all costs are equal, reduced costs say little. So a matrix with fewer ones than this is its own core.
const FEW_ONES: usize = 20_000;

/// The most that each heuristic gets, as a share of the search's effort: where costs differ, and where
/// all are equal. Annealing is far the best there, and of no use elsewhere.
const WINDOW_SHARES: [f64; 2] = [0.5, 0.1];
const DIVE_SHARES: [f64; 2] = [0.3, 0.06];
const SWAP_SHARES: [f64; 2] = [0.05, 0.15];
const ANNEALING_SHARE: f64 = 0.8;

/// Where all costs are equal a better cover saves a whole site, and can take long to find. So there
/// annealing has this share besides, which never falls.
const STEADY_SHARE: f64 = 0.15;

/// A search for a bound alone gives them this part of those shares.
const BOUND_SHARE: f64 = 0.1;

/// With equal costs local search starts afresh after this effort, for each one in the core, and this
/// many times what its last better cover took.
const SWAP_LIFE: [u64; 2] = [5_000, 4];

/// A heuristic's patience, for each one in the core.
const PATIENCE: f64 = 1_000.0;

/// The latest *core*, which all threads share: the problem on the sites most likely to be needed.
#[derive(Default)]
pub(crate) struct Cores(Mutex<Option<Arc<Subproblem>>>);

impl Cores {
    /// The latest core's sites, ascending.
    pub(crate) fn sites(&self) -> Vec<u32> {
        lock(&self.0).as_ref().map(|core| core.sites.clone()).unwrap_or_default()
    }
}

/// One thread's heuristics.
pub(crate) struct Improver<'a> {
    task: Task<'a>,
    cores: &'a Cores,
    has_even_costs: bool,
    windows: (Windows, Account),
    annealing: (Cooling, Account),
    /// With the cost of the incumbent that it last saw.
    local: Option<(LocalSearch, f64)>,
    swaps: Account,
    dives: Account,
    /// The search's effort when last seen, and the effort of making cores.
    seen: u64,
    building: u64,
    random: Random,
}

impl<'a> Improver<'a> {
    pub(crate) fn new(task: Task<'a>, cores: &'a Cores, seed: u64) -> Self {
        Self {
            task,
            cores,
            has_even_costs: task.costs.windows(2).all(|pair| pair[0] == pair[1]),
            windows: Default::default(),
            annealing: Default::default(),
            local: None,
            swaps: Account::default(),
            dives: Account::default(),
            seen: 0,
            building: 0,
            random: Random::new(seed),
        }
    }

    pub(crate) fn effort(&self) -> u64 {
        self.building
            + self.annealing.1.spent()
            + self.windows.1.spent()
            + self.swaps.spent()
            + self.dives.spent()
    }

    /// Follows the root's first LP, and runs local search for about as long as that LP took.
    pub(crate) fn start(&mut self, guide: &Guide, lp_effort: u64) {
        let task = self.task;
        self.follow(guide);
        self.seen = lp_effort;
        // A search for a window shares no core, so that it starts no searches of its own.
        let (core, effort) = match task.aim {
            Aim::Cover => (self.core_of(guide), lp_effort / 2),
            _ => (self.core(), lp_effort),
        };
        let Some(core) = core else { return };
        while self.swaps.spent() < effort && guide.bound < task.cutoff() && !task.stop.is_due() {
            self.swap_sites(&core, SLICE.min(effort / 4 + 1));
        }
        self.swaps.settle();
    }

    /// Rounds an LP, and lets the heuristics of all threads work on the sites that it favours.
    pub(crate) fn follow(&mut self, guide: &Guide) {
        self.round(&guide.support);
        if self.task.aim != Aim::Cover {
            let core = self.core_of(guide);
            *lock(&self.cores.0) = core;
        }
    }

    /// Called with a node's point, and the effort that the search has spent.
    pub(crate) fn visit(&mut self, support: Vec<(u32, f64)>, search_effort: u64) {
        self.catch_up(search_effort);
        if support.iter().all(|site| site.1 > 1.0 - INTEGRAL) {
            self.round(&support);
        } else if let Some(core) = self.core().filter(|_| self.dives.has_credit()) {
            let (effort, succeeded) = dive(&self.task, support, &core);
            self.dives.spend(effort, succeeded);
        }
    }

    /// Spends each heuristic's share of the effort that the search has spent.
    pub(crate) fn catch_up(&mut self, search_effort: u64) {
        let Some(core) = self.core() else { return };
        let effort = search_effort.saturating_sub(std::mem::replace(&mut self.seen, search_effort));
        self.earn(&core, effort as f64);
        while self.spend(&core) {}
    }

    /// One step, for a thread that has nothing else to do. Returns whether there was any to take.
    pub(crate) fn help(&mut self) -> bool {
        let Some(core) = self.core() else { return false };
        while !self.spend(&core) {
            if self.task.stop.is_due() {
                return false;
            }
            self.earn(&core, SLICE as f64);
        }
        self.dives.settle();
        true
    }

    fn earn(&mut self, core: &Subproblem, effort: f64) {
        let effort = if self.task.aim == Aim::Bound { effort * BOUND_SHARE } else { effort };
        let patience = PATIENCE * (core.matrix.rows.items().len() + 1) as f64;
        let kind = usize::from(self.has_even_costs);
        self.windows.1.earn(effort, WINDOW_SHARES[kind], patience);
        self.swaps.earn(effort, SWAP_SHARES[kind], patience);
        self.dives.earn(effort, DIVE_SHARES[kind], patience);
        if self.has_even_costs {
            self.annealing.1.earn(effort, ANNEALING_SHARE, patience);
            self.annealing.1.grant(STEADY_SHARE * effort);
        }
    }

    /// Takes a step of a heuristic that is in credit, if there is one.
    fn spend(&mut self, core: &Arc<Subproblem>) -> bool {
        match (self.swaps.has_credit(), self.windows.1.has_credit()) {
            _ if self.task.stop.is_due() => return false,
            (true, _) => self.swap_sites(core, SLICE),
            _ if self.annealing.1.has_credit() => {
                let (effort, succeeded) =
                    self.annealing.0.advance(&self.task, core, &mut self.random);
                self.annealing.1.spend(effort, succeeded);
            }
            (_, true) => {
                let (effort, succeeded) =
                    self.windows.0.solve_one(&self.task, core, &mut self.random);
                self.windows.1.spend(effort, succeeded);
            }
            _ => return false,
        }
        true
    }

    fn core(&self) -> Option<Arc<Subproblem>> {
        lock(&self.cores.0).clone()
    }

    fn swap_sites(&mut self, core: &Arc<Subproblem>, effort: u64) {
        let (task, cost) = (self.task, self.task.incumbent.cover_cost());
        // With equal costs the weights are worth more than a newer core, until they have grown stale.
        let is_current = |(local, _): &(LocalSearch, f64)| match self.has_even_costs {
            true => {
                let ones = local.problem.matrix.rows.items().len() as u64;
                local.effort < SWAP_LIFE[0] * ones + SWAP_LIFE[1] * self.swaps.at_success()
            }
            false => Arc::ptr_eq(&local.problem, core),
        };
        let (mut local, seen) = self.local.take().filter(is_current).unwrap_or_else(|| {
            (
                LocalSearch::new(
                    core.clone(),
                    &incumbent_in(&task, core),
                    self.random.below(1 << 30) as u64,
                ),
                cost,
            )
        });
        let before = local.effort;
        if cost < seen {
            local.adopt(&incumbent_in(&task, &local.problem));
        }
        let found = local.find(task.objective.exact().cutoff(cost), effort);
        let succeeded = found.is_some_and(|cover| {
            task.incumbent.offer(task.costs, local.problem.outer_sites(&cover))
        });
        self.swaps.spend(local.effort - before + effort / 100 + 1, succeeded);
        self.local = Some((local, task.incumbent.cover_cost()));
    }

    /// Offers a greedy cover within an LP's support, in which a site counts as cheaper the higher
    /// its value.
    fn round(&mut self, support: &[(u32, f64)]) {
        let Task { matrix, costs, incumbent, .. } = self.task;
        let prices =
            support.iter().map(|&(site, value)| (site, costs[site as usize] * (1.0 - value)));
        if let Some(cover) = complete(matrix, costs, Vec::new(), prices) {
            incumbent.offer(costs, cover);
        }
    }

    /// The problem on the incumbent's sites and those of lowest reduced cost, unless the LP leaves
    /// nothing to look for.
    fn core_of(&mut self, guide: &Guide) -> Option<Arc<Subproblem>> {
        let (Task { matrix, costs, stop, incumbent, .. }, reduced) =
            (self.task, &guide.reduced_costs);
        let cover =
            incumbent.cover().filter(|_| guide.bound < self.task.cutoff() && !stop.is_due())?;
        let mut sites: Vec<u32> = (0..)
            .zip(reduced)
            .filter_map(|(site, cost)| cost.is_finite().then_some(site))
            .collect();
        let is_small = self.task.aim != Aim::Cover && matrix.rows.items().len() < FEW_ONES;
        if !(self.has_even_costs && is_small) {
            sites.sort_by(|&a, &b| reduced[a as usize].total_cmp(&reduced[b as usize]));
            sites.truncate((CORE_SIZE * guide.support.len() as f64) as usize);
        }
        sites.extend(cover);
        sites.sort_unstable();
        sites.dedup();
        let core = Subproblem::of(matrix, costs, (0..matrix.height() as u32).collect(), sites);
        self.building += 20 * core.matrix.rows.items().len() as u64;
        Some(Arc::new(core.without_dominated_rows(stop)))
    }
}

/// The incumbent, as far as it lies in a core, and completed there.
pub(super) fn incumbent_in(task: &Task, core: &Subproblem) -> Vec<u32> {
    let start = core.inner_sites(&task.incumbent.cover().unwrap_or_default());
    greedy(&core.matrix, &core.costs, start)
}
