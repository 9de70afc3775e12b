//! The searches of all regions on one sharing of the costs.
//!
//! Two neighbours that have both finished are searched again as one, which wins back what their border
//! lost. Until that search passes these *halves*, their own proofs stand.

use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::division::Division;
use super::region_search::RegionSearch;
use crate::solver::tree::Task;
use crate::solver::tuning::decomposition::*;

struct Attempt<'a> {
    search: RegionSearch<'a>,
    /// Finished, and together better than the search so far.
    halves: Vec<Attempt<'a>>,
}

impl<'a> Attempt<'a> {
    /// The searches whose bounds count.
    fn best(&self) -> Vec<&RegionSearch<'a>> {
        match self.halves.is_empty() {
            true => vec![&self.search],
            false => self.halves.iter().flat_map(Self::best).collect(),
        }
    }

    fn work(&mut self, effort: u64, threads: usize) {
        self.search.work(effort, threads);
        if self.search.bound() >= self.best().into_iter().map(RegionSearch::bound).sum() {
            self.halves.clear();
        }
    }
}

pub(super) struct Round<'a> {
    task: Task<'a>,
    unit: f64,
    /// One for each of the division's regions, unless the stop signal came first.
    attempts: Vec<Attempt<'a>>,
    /// The sum of the turns.
    offered: u64,
    pub(super) effort: u64,
    pub(super) nodes: u64,
}

impl<'a> Round<'a> {
    pub(super) fn new(task: Task<'a>, division: &mut Division, unit: f64) -> Self {
        let mut round = Self { task, unit, attempts: Vec::new(), offered: 0, effort: 0, nodes: 0 };
        for index in (0..division.regions.len()).take_while(|_| !task.stop.is_due()) {
            let search = round.begin(division, index);
            round.attempts.push(Attempt { search, halves: Vec::new() });
        }
        round
    }

    /// The searches whose bounds add up to the round's.
    pub(super) fn best(&self) -> Vec<&RegionSearch<'a>> {
        self.attempts.iter().flat_map(Attempt::best).collect()
    }

    /// No cover costs less.
    pub(super) fn bound(&self) -> f64 {
        self.unit * self.best().into_iter().map(RegionSearch::bound).sum::<f64>()
    }

    /// The bound can rise no further than this, unless regions are joined.
    pub(super) fn limit(&self) -> f64 {
        self.unit * self.attempts.iter().map(|attempt| attempt.search.limit()).sum::<f64>()
    }

    /// Gives each open search a turn.
    pub(super) fn sweep(&mut self, threads: usize) {
        let turn = FIRST_TURN.max((TURN_SHARE * self.offered as f64) as u64);
        self.offered += turn;
        let before = self.totals();
        let mut open: Vec<&mut Attempt> =
            self.attempts.iter_mut().filter(|attempt| !attempt.search.is_finished()).collect();
        if threads > 1 && open.len() >= threads {
            open.par_iter_mut().with_max_len(1).for_each(|attempt| attempt.work(turn, 1));
        } else {
            open.iter_mut().for_each(|attempt| attempt.work(turn, threads));
        }
        let [effort, nodes] = self.totals();
        self.effort += effort - before[0] + 1;
        self.nodes += nodes - before[1];
    }

    /// Joins the finished regions that are worth it. Returns whether there were any.
    pub(super) fn join_finished(&mut self, division: &mut Division) -> bool {
        let pairs = self.pairs(division, RegionSearch::is_finished);
        for &[first, second] in &pairs {
            for at in [first, second] {
                division.regions[at].covers.push(self.attempts[at].search.cover());
            }
            let halves = [second, first].map(|at| self.attempts.remove(at)).into();
            division.join([first, second]);
            let search = self.begin(division, first);
            self.attempts.insert(first, Attempt { search, halves });
        }
        !pairs.is_empty()
    }

    /// Leaves each region the best cover that its search found, and joins those that suit each other,
    /// finished or not. Returns whether any did.
    pub(super) fn close(self, division: &mut Division) -> bool {
        let pairs = self.pairs(division, |_| true);
        for (region, attempt) in division.regions.iter_mut().zip(self.attempts) {
            region.covers.push(attempt.search.cover());
        }
        pairs.iter().for_each(|&pair| division.join(pair));
        !pairs.is_empty()
    }

    /// The regions to join, of those whose searches are ready.
    fn pairs(
        &self,
        division: &Division,
        is_ready: fn(&RegionSearch<'a>) -> bool,
    ) -> Vec<[usize; 2]> {
        let searches = self.attempts.iter().map(|attempt| &attempt.search);
        let efforts: Vec<_> =
            searches.map(|search| is_ready(search).then(|| search.tree().effort())).collect();
        division.borders().pairs(&efforts, self.offered)
    }

    fn begin(&mut self, division: &mut Division, index: usize) -> RegionSearch<'a> {
        let (problem, cuts) = division.problem(index);
        self.effort += 30 * problem.matrix.ones() as u64;
        let task =
            Task { strategy: self.task.strategy.for_region(division.regions.len()), ..self.task };
        RegionSearch::new(task, problem, &cuts, &division.regions[index].covers, self.unit)
    }

    /// The effort and the nodes of the latest searches.
    fn totals(&self) -> [u64; 2] {
        let trees = self.attempts.iter().map(|attempt| attempt.search.tree());
        trees.fold([0; 2], |sums, tree| {
            [sums[0] + tree.effort(), sums[1] + tree.nodes.load(Relaxed)]
        })
    }
}
