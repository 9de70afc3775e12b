//! The cheapest cover with each site, and the cheapest without it.
//!
//! Each component is taken by itself. A [`Prober`] settles most sites from one root, and every cover that it finds
//! serves all other sites too. The few that take it long go to [`solve`](super::solve), with all its heuristics.

use std::cmp::Reverse;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::heuristics::{Condition, Incumbent, meeting};
use super::objective::{Objective, total};
use super::presolve::{Residual, forced_sites, split};
use super::tree::{Prober, Task, Tree};
use super::tuning::importance::*;
use super::{Context, Monitor, Problem, ProofMemory, Strategy, Structure};
use crate::control::{Stop, lock};
use crate::model::{Id, OPTIMALITY_GAP, SiteId};
use crate::report::Case;
use crate::settings::Settings;

/// Bounds on the cheapest cover without a site, and on that with it. Where there is none, both are infinite.
pub(crate) type Ranges = [[f64; 2]; 2];

/// What is known of the cheapest covers, and of those with and without each site.
pub(crate) struct Inquiry<'a> {
    objective: Objective,
    stop: &'a Stop,
    costs: &'a [f64],
    /// The best cover, and a bound on all.
    cover: &'a [SiteId],
    bound: f64,
    ranges: Mutex<Vec<Ranges>>,
}

/// Says whether sites that cover some of the rows cover all.
pub(crate) type Judge<'a> = &'a (dyn Fn(&[SiteId]) -> bool + Sync);

/// One component.
struct Part<'a> {
    inquiry: &'a Inquiry<'a>,
    problem: &'a Problem,
    judge: Option<Judge<'a>>,
    /// The best cover's sites within it, in its own numbers, and those elsewhere.
    inside: Vec<SiteId>,
    outside: Vec<SiteId>,
    /// Bounds on what the sites elsewhere add to the cost of its cheapest covers.
    added: [f64; 2],
}

impl<'a> Inquiry<'a> {
    /// The `cover` must ascend.
    pub(crate) fn new(
        (costs, objective): (&'a [f64], Objective),
        cover: &'a [SiteId],
        bound: f64,
        stop: &'a Stop,
    ) -> Self {
        let cost = total(costs, cover);
        let of_site = |(site, own): (SiteId, &f64)| match cover.binary_search(&site) {
            Ok(_) => [[bound, f64::INFINITY], [bound, cost]],
            Err(_) => [[bound, cost], [bound, cost + own]],
        };
        let ranges = Mutex::new(SiteId::number(costs).map(of_site).collect());
        Self { objective: objective.exact(), stop, costs, cover, bound, ranges }
    }

    pub(crate) fn into_ranges(self) -> Vec<Ranges> {
        std::mem::take(&mut lock(&self.ranges))
    }

    /// Narrows the ranges. With a `judge` the problem may lack rows, and only the covers that it accepts count.
    pub(crate) fn narrow(&self, whole: Problem, required: &[SiteId], judge: Option<Judge>) {
        let mut residual = Residual::new(whole);
        let mut forced = required.to_vec();
        loop {
            residual.settle(&[], &forced, self.stop);
            forced = forced_sites(&residual.problem).into_iter().map(|pair| pair.0).collect();
            if forced.is_empty() {
                break;
            }
        }
        let mut problem = residual.problem;
        let mut ranges = lock(&self.ranges);
        residual.chosen.iter().for_each(|&site| ranges[site][0] = [f64::INFINITY; 2]);
        if judge.is_none() {
            let cost = total(self.costs, self.cover);
            let is_idle = |&site: &SiteId| problem.matrix.columns[site].is_empty();
            let (idle, others): (Vec<_>, _) = problem.matrix.site_ids().partition(is_idle);
            for site in problem.outer_sites(&idle) {
                let [without, with] = &mut ranges[site];
                without[1] = cost;
                with[0] = self.bound + self.costs[site];
            }
            problem = problem.part(problem.matrix.row_ids().collect(), others).within(&problem);
        }
        drop(ranges);
        let problems = if judge.is_none() { split(problem) } else { vec![problem] };
        let parts: Vec<Part> =
            problems.iter().map(|problem| Part::new(self, problem, judge)).collect();
        parts.par_iter().for_each(Part::probe);
        parts.par_iter().for_each(Part::solve_the_rest);
    }
}

impl<'a> Part<'a> {
    fn new(inquiry: &'a Inquiry<'a>, problem: &'a Problem, judge: Option<Judge<'a>>) -> Self {
        let is_outside = |site: &SiteId| site.place_in(&problem.sites).is_none();
        let outside: Vec<SiteId> = inquiry.cover.iter().copied().filter(is_outside).collect();
        let inside = problem.inner_sites(inquiry.cover);
        let most = total(inquiry.costs, &outside);
        // With a judge there is one part, and every cover has the sites outside it.
        let gap = judge.map_or(total(inquiry.costs, inquiry.cover) - inquiry.bound, |_| 0.0);
        Self { inquiry, problem, judge, inside, outside, added: [most - gap, most] }
    }

    /// Those that decide whether a chosen site is needed come first, and then the sites that cover most.
    fn conditions(&self) -> Vec<Condition> {
        let all = |is_in| self.problem.matrix.site_ids().map(move |site| Condition { site, is_in });
        let mut with: Vec<Condition> = all(true).collect();
        with.sort_by_key(|condition| Reverse(self.problem.matrix.columns[condition.site].len()));
        all(false).chain(with).filter(|&condition| self.open(condition).is_some()).collect()
    }

    /// The cost to beat under a condition, unless that is settled or time is up.
    fn open(&self, Condition { site, is_in }: Condition) -> Option<f64> {
        let [low, high] = lock(&self.inquiry.ranges)[self.problem.sites[site]][usize::from(is_in)];
        (!is_settled([low, high]) && !self.inquiry.stop.is_due()).then(|| high - self.added[1])
    }

    fn probe(&self) {
        let Inquiry { objective, stop, .. } = *self.inquiry;
        let conditions = self.conditions();
        let next = AtomicUsize::new(0);
        let threads = rayon::current_num_threads().min(conditions.len().div_ceil(SITES_A_THREAD));
        (0..threads).into_par_iter().filter(|_| self.problem.matrix.height() > 0).for_each(|_| {
            let incumbent = Incumbent::to_beat(self.problem.cost_of(&self.inside));
            let tree = Tree::new(Task::new(self.problem, objective, &incumbent, stop));
            let Some(mut prober) = Prober::new(&tree) else { return };
            for (site, &bound) in SiteId::number(&prober.bounds_with) {
                self.raise(Condition { site, is_in: true }, objective.proved(bound));
            }
            while let Some(&condition) = conditions.get(next.fetch_add(1, Relaxed)) {
                let Some(to_beat) = self.open(condition) else { continue };
                let start = meeting(self.problem, &self.inside, condition);
                let bound = prober.search(condition, start, to_beat);
                self.raise(condition, objective.proved(bound));
                incumbent.cover().iter().for_each(|cover| self.offer(cover));
                if condition.is_in {
                    self.pass_on(condition.site, objective.proved(bound));
                }
            }
        });
    }

    fn solve_the_rest(&self) {
        for condition in self.conditions().into_iter().filter(|&open| self.open(open).is_some()) {
            let Condition { site, is_in } = condition;
            let stop =
                Stop { satisfied: Default::default(), ..self.inquiry.stop.within(TIME_SHARE) };
            let settings = Settings::default();
            let context = Context {
                strategy: Strategy::plain(),
                objective: self.inquiry.objective,
                stop: &stop,
                monitor: Monitor::new(&settings, &stop, 1.0),
                proof_memory: ProofMemory::new(0),
                structure: &|_| Structure::Open(Case::General),
            };
            let allowed = self.problem.matrix.site_ids().filter(|&other| is_in || other != site);
            let problem = self.problem.on_sites(allowed.collect());
            let answer =
                super::solve(&context, problem, is_in.then_some(site).as_slice(), f64::INFINITY);
            self.raise(condition, answer.bound);
            self.offer(&answer.cover);
        }
    }

    /// A site that covers only some of another's rows leaves the rest no cheaper.
    fn pass_on(&self, site: SiteId, bound: f64) {
        let Problem { matrix, costs, .. } = self.problem;
        if self.problem.is_multicover() || !self.inquiry.objective.counts_units(bound) {
            return;
        }
        let rows = &matrix.columns[site];
        for &row in rows {
            let is_within = |other: &&SiteId| {
                let own = &matrix.columns[**other];
                own[0] == row && own.iter().all(|row| rows.binary_search(row).is_ok())
            };
            for &other in matrix.rows[row].iter().filter(is_within) {
                self.raise(
                    Condition { site: other, is_in: true },
                    bound - costs[site] + costs[other],
                );
            }
        }
    }

    fn raise(&self, Condition { site, is_in }: Condition, bound: f64) {
        let low = &mut lock(&self.inquiry.ranges)[self.problem.sites[site]][usize::from(is_in)][0];
        *low = low.max(bound + self.added[0]);
    }

    /// Lets a cover of the part serve every site of it.
    fn offer(&self, cover: &[SiteId]) {
        let whole = || [&self.outside[..], &self.problem.outer_sites(cover)].concat();
        if self.judge.is_some_and(|judge| !judge(&whole())) {
            return;
        }
        let cost = self.problem.cost_of(cover) + self.added[1];
        let mut is_in = vec![false; self.problem.sites.len()];
        cover.iter().for_each(|&site| is_in[site] = true);
        let mut ranges = lock(&self.inquiry.ranges);
        for (&site, is_in) in self.problem.sites.iter().zip(is_in) {
            let [without, with] = &mut ranges[site];
            with[1] = with[1].min(if is_in { cost } else { cost + self.inquiry.costs[site] });
            without[1] = without[1].min(if is_in { f64::INFINITY } else { cost });
        }
    }
}

/// Whether two bounds are as near as an optimum's.
pub(crate) fn is_settled([low, high]: [f64; 2]) -> bool {
    low >= high * (1.0 - OPTIMALITY_GAP)
}
