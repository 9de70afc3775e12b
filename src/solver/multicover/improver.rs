//! Looking for better covers beside a search: by rounding its LP, by swaps, and by solving windows.

use super::presolve::Presolved;
use super::swaps::Swaps;
use super::{Multicover, greedy};
use crate::random::Random;
use crate::solver::covers::{Account, Incumbent, Plan};
use crate::solver::lp::Guide;
use crate::solver::objective::total;
use crate::solver::presolve::Subproblem;
use crate::solver::search::{Multisearch, Task};

/// The sites of a core, for each site above zero in the LP.
const CORE_SIZE: f64 = 1.6;

/// The most that swaps and windows get, as a share of the search's effort, where costs differ and
/// where they are equal.
const SHARES: [[f64; 2]; 2] = [[0.1, 0.6], [1.5, 0.3]];

/// A heuristic's patience, for each one in the core.
const PATIENCE: f64 = 3_000.0;

/// The effort of one go at swapping, and the most for one window.
const SLICE: u64 = 2_500_000;
const WINDOW_LIMIT: u64 = 8_000_000;

/// The sites in the first window, and the fewest in any.
const FIRST_SIZE: f64 = 30.0;
const LEAST_SIZE: f64 = 6.0;

pub(in crate::solver) struct Improver<'a> {
    task: Task<'a>,
    whole: &'a Multicover,
    /// On the sites most likely to be needed.
    swaps: Option<Swaps>,
    /// A cover of that core that is as cheap as the incumbent.
    current: Vec<u32>,
    accounts: [Account; 2],
    window_size: f64,
    /// The search's effort when last seen.
    seen: u64,
    random: Random,
}

impl<'a> Improver<'a> {
    pub(in crate::solver) fn new(task: Task<'a>, whole: &'a Multicover) -> Self {
        Self {
            task,
            whole,
            swaps: None,
            current: Vec::new(),
            accounts: Default::default(),
            window_size: FIRST_SIZE,
            seen: 0,
            random: Random::default(),
        }
    }

    pub(in crate::solver) fn effort(&self) -> u64 {
        self.accounts.iter().map(Account::spent).sum()
    }

    /// Offers a greedy cover in which a site counts as cheaper the higher its value in an LP.
    pub(in crate::solver) fn round(&self, support: &[(u32, f64)]) {
        let mut prices: Vec<f64> = self.task.costs.iter().map(|cost| 2.0 * cost).collect();
        support.iter().for_each(|&(site, value)| prices[site as usize] *= (1.0 - value) / 2.0);
        let start = support.iter().filter(|site| site.1 > 0.99).map(|site| site.0).collect();
        self.task.incumbent.offer(self.task.costs, greedy::complete(self.whole, start, &prices));
    }

    /// From now on works on the incumbent's sites and those of lowest reduced cost.
    pub(in crate::solver) fn follow(&mut self, guide: &Guide) {
        let (reduced, cover) =
            (&guide.reduced_costs, self.task.incumbent.cover().unwrap_or_default());
        let mut sites: Vec<u32> =
            (0..reduced.len() as u32).filter(|&site| reduced[site as usize].is_finite()).collect();
        sites.sort_by(|&a, &b| reduced[a as usize].total_cmp(&reduced[b as usize]));
        sites.truncate((CORE_SIZE * guide.support.len() as f64) as usize);
        sites.extend(&cover);
        sites.sort_unstable();
        sites.dedup();
        let rows = (0..self.whole.needs.len() as u32).collect();
        let problem = Subproblem::of(self.task.matrix, self.task.costs, rows, sites);
        let mut core = Multicover { problem, needs: self.whole.needs.clone() };
        core.drop_dominated_rows(self.task.stop);
        self.current = core.problem.inner_sites(&cover);
        self.swaps = Some(Swaps::new(core, &self.current, self.random.below(1 << 30) as u64));
    }

    /// Spends each heuristic's share of the effort that the search has spent.
    pub(in crate::solver) fn catch_up(&mut self, search_effort: u64) {
        let Some(mut swaps) = self.swaps.take() else { return };
        let (task, earned) = (
            self.task,
            search_effort.saturating_sub(std::mem::replace(&mut self.seen, search_effort)),
        );
        let is_even = task.costs.windows(2).all(|pair| pair[0] == pair[1]);
        let patience = PATIENCE * (swaps.core.problem.matrix.rows.items().len() + 1) as f64;
        for (kind, share) in SHARES[usize::from(is_even)].into_iter().enumerate() {
            self.accounts[kind].earn(earned as f64, share, patience);
            while self.accounts[kind].has_credit() && !task.stop.is_due() {
                let (found, effort) = match kind {
                    0 => (
                        swaps.find(task.objective.exact().cutoff(task.incumbent.cost()), SLICE),
                        SLICE,
                    ),
                    _ => self.solve_window(&swaps.core),
                };
                let offer = |cover: Vec<u32>| {
                    self.current = cover;
                    task.incumbent.offer(task.costs, swaps.core.problem.outer_sites(&self.current))
                };
                let succeeded = found.is_some_and(offer);
                self.accounts[kind].spend(effort, succeeded);
            }
        }
        self.swaps = Some(swaps);
    }

    /// A cover no dearer than the current one, which differs from it in one place; and the effort.
    fn solve_window(&mut self, core: &Multicover) -> (Option<Vec<u32>>, u64) {
        let Subproblem { matrix, costs, .. } = &core.problem;
        let mut plan = Plan::new(matrix, &self.current);
        self.window_size = self.window_size.min(self.current.len() as f64 / 2.0).max(LEAST_SIZE);
        let seed = self.random.below(matrix.height()) as u32;
        let window = plan.around(matrix, seed, self.window_size as usize, &mut self.random);
        plan.exchange(matrix, &window, &[]);
        let lack = |row: u32| core.needs[row as usize].saturating_sub(plan.count(row));
        let rows: Vec<u32> = (0..matrix.height() as u32).filter(|&row| lack(row) > 0).collect();
        let (needs, sites) = (
            rows.iter().map(|&row| lack(row)).collect(),
            (0..matrix.width() as u32).filter(|&site| !plan.has(site)),
        );
        let mut presolved = Presolved::new(
            Multicover { problem: Subproblem::of(matrix, costs, rows, sites.collect()), needs },
            &[],
        );
        let building = 10 * matrix.rows.items().len() as u64
            + 60 * presolved.left.problem.matrix.rows.items().len() as u64
            + 100_000;
        presolved.simplify(self.task.stop);
        let Presolved { left, mut chosen, chosen_cost, .. } = presolved;
        // Taking another cover of the same whole cost lets the next windows see something new.
        let (before, exact) = (total(costs, &window), self.task.objective.exact());
        let to_beat =
            if exact.counts_units(before) { exact.just_worse_than(before) } else { before };
        let incumbent = Incumbent::to_beat(to_beat - chosen_cost);
        incumbent.offer(&left.problem.costs, left.completed(Vec::new()));
        let mut search = Multisearch::new(
            Task::new(&left.problem.matrix, &left.problem.costs, exact, &incumbent, self.task.stop),
            &left,
            false,
        );
        search.work(WINDOW_LIMIT);
        let searched = search.conclude();
        self.window_size *= match searched.finished {
            true if searched.effort < WINDOW_LIMIT / 3 => 1.05,
            true => 1.0,
            false => 0.9,
        };
        chosen.extend(left.problem.outer_sites(&incumbent.cover().unwrap_or_default()));
        plan.exchange(matrix, &[], &chosen);
        ((total(costs, &chosen) <= before).then(|| plan.sites()), building + searched.effort)
    }
}
