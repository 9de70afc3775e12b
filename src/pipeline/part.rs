//! A problem on its way through presolve, fixing and an engine.

use std::sync::atomic::AtomicU64;

use super::Run;
use super::answer::{Answer, Stages};
use super::monitor::Standing;
use crate::certificate::{Dual, Step};
use crate::heuristic::complete;
use crate::objective::total;
use crate::presolve::{Fix, Residual, Subproblem};
use crate::search::{Incumbent, Role, Search, Searched};
use crate::simplex::Problem;

/// The best dual met on the way, which can close the proof where it was found.
struct Fallback {
    bound: f64,
    step: usize,
    dual: Dual,
}

/// Costs and bounds here are those of the whole part, its chosen sites included, unless they are
/// called residual.
pub(super) struct Part<'a> {
    pub(super) run: &'a Run<'a>,
    /// Its place among the monitor's parts.
    index: usize,
    pub(super) residual: Residual,
    pub(super) stages: Stages,
    /// The best cover, numbered as in the outermost problem.
    cover: Option<Vec<u32>>,
    /// The cost to beat: the cover's, or less if the caller promised a cheaper one.
    incumbent: f64,
    /// The highest bound that the fixings so far allow the proof to claim.
    ceiling: f64,
    fallback: Option<Fallback>,
    pub(super) lp_bound: Option<f64>,
}

impl<'a> Part<'a> {
    pub(super) fn new(run: &'a Run<'a>, index: usize, problem: Subproblem) -> Self {
        Self {
            run,
            index,
            residual: Residual::new(problem, run.row_names.len() as u32),
            stages: Stages::default(),
            cover: None,
            incumbent: f64::INFINITY,
            ceiling: f64::INFINITY,
            fallback: None,
            lp_bound: None,
        }
    }

    pub(super) fn problem(&self) -> &Subproblem {
        &self.residual.problem
    }

    pub(super) fn end_stage(&mut self, name: &'static str) {
        self.stages.end_with(name, &self.residual.problem.matrix);
    }

    /// What a cover of the residual problem must cost less than, to be worth having.
    pub(super) fn residual_incumbent(&self) -> f64 {
        self.incumbent - self.residual.chosen_cost
    }

    pub(super) fn incumbent(&self) -> f64 {
        self.incumbent
    }

    pub(super) fn lower_incumbent(&mut self, cost: f64) {
        self.incumbent = self.incumbent.min(cost);
    }

    /// Considers a cover of the residual problem.
    pub(super) fn offer(&mut self, cover: &[u32]) {
        self.offer_outer(self.problem().outer_sites(cover));
    }

    /// A cover of the residual problem: what is left of the best cover, completed greedily.
    pub(super) fn greedy_cover(&mut self) -> Vec<u32> {
        let start = self.problem().inner_sites(self.cover.as_deref().unwrap_or_default());
        self.complete(start)
    }

    /// Makes a cover of these residual sites, and considers it. No row may be empty.
    pub(super) fn complete(&mut self, start: Vec<u32>) -> Vec<u32> {
        let Subproblem { matrix, costs, .. } = self.problem();
        let cover =
            complete(matrix, costs, start, (0..).zip(costs.iter().copied())).unwrap_or_default();
        self.offer(&cover);
        cover
    }

    /// Searches the residual problem, and considers the best cover found. No row may be empty.
    pub(super) fn search(&mut self, role: Role, effort: u64, proof_memory: &AtomicU64) -> Searched {
        let (objective, incumbent) =
            (self.run.objective, Incumbent::to_beat(self.residual_incumbent()));
        let Subproblem { matrix, costs, .. } = self.problem();
        let search = Search {
            problem: &Problem::new(matrix, costs, objective, incumbent.cost()),
            objective,
            incumbent: &incumbent,
            stop: &self.run.stop,
            role,
            effort,
            proof_memory,
            report: &|bound, nodes| self.report(incumbent.cost(), bound, nodes),
        };
        let searched = search.run();
        incumbent.cover().inspect(|cover| self.offer(cover));
        searched
    }

    /// Notes a dual of the residual problem with its safe bound.
    pub(super) fn note_dual(&mut self, dual: Dual, residual_bound: f64) {
        let bound = self.with_chosen(self.run.objective.proved(residual_bound));
        if self.fallback.as_ref().is_none_or(|fallback| bound > fallback.bound) {
            let dual = Dual { rows: self.problem().outer_rows(&dual.rows), ..dual };
            self.fallback = Some(Fallback { bound, step: self.residual.steps.len(), dual });
        }
        self.report(self.residual_incumbent(), residual_bound, 0);
    }

    /// Whether the residual problem needs no engine: it has no row or an empty one, or is settled.
    pub(super) fn is_finished(&self) -> bool {
        self.problem().matrix.height() == 0
            || self.problem().empty_row().is_some()
            || self.is_settled()
    }

    #[cfg(feature = "highs")]
    pub(super) fn has_dual(&self) -> bool {
        self.fallback.is_some()
    }

    /// Whether a dual already shows that nothing is worth having over the incumbent.
    fn is_settled(&self) -> bool {
        let objective = self.run.objective;
        self.fallback.as_ref().is_some_and(|fallback| {
            fallback.bound >= objective.proved(objective.cutoff(self.incumbent))
        })
    }

    /// Applies fixings that were made against a residual cutoff.
    pub(super) fn apply(&mut self, fixes: Vec<Fix>, cutoff: f64) {
        if !fixes.is_empty() {
            self.ceiling = self.ceiling.min(self.with_chosen(self.run.objective.proved(cutoff)));
            self.residual.apply(fixes, &self.run.stop);
        }
    }

    /// Tells the monitor of a residual incumbent and bound.
    pub(super) fn report(&self, incumbent: f64, bound: f64, nodes: u64) {
        let chosen = self.residual.chosen_cost;
        let real = incumbent < self.residual_incumbent();
        let known =
            self.cover.as_ref().map_or(f64::INFINITY, |cover| total(&self.run.costs.values, cover));
        let incumbent = if real { chosen + incumbent } else { known };
        self.run.monitor.update(
            self.index,
            Standing { incumbent, bound: (chosen + bound).min(self.ceiling), nodes },
        );
    }

    /// The answer for the whole part, from the answer for the residual problem. That one's cover is
    /// ignored unless `covers`.
    pub(super) fn finish(mut self, rest: Answer, covers: bool) -> Answer {
        if covers {
            self.offer_outer(rest.cover);
        }
        let cover = self.cover.take().unwrap_or_default();
        let most = self.ceiling.min(total(&self.run.costs.values, &cover));
        let (mut proved, bound) =
            (self.with_chosen(rest.proved).min(most), self.with_chosen(rest.bound).min(most));
        match self.fallback.take().filter(|fallback| fallback.bound.min(most) >= proved) {
            Some(Fallback { bound, step, dual }) => {
                self.residual.close_at(step, dual);
                proved = bound.min(most);
            }
            None => self.residual.steps.extend(rest.steps),
        }
        let mut stages = self.stages.list;
        stages.extend(rest.stages);
        let lp_bound =
            self.lp_bound.or(rest.lp_bound.map(|bound| bound + self.residual.chosen_cost));
        Answer {
            cover,
            bound: bound.max(proved),
            proved,
            steps: self.residual.steps,
            lp_bound,
            components: rest.components,
            stages,
        }
    }

    /// The answer of a part that [`is_finished`](Self::is_finished).
    pub(super) fn finish_early(self) -> Answer {
        match self.problem().empty_row() {
            Some(row) => {
                let row = self.problem().rows[row as usize];
                self.finish(Answer::new(Vec::new(), f64::MAX, vec![Step::Empty { row }]), false)
            }
            None => {
                let covers = self.problem().matrix.height() == 0;
                self.finish(Answer::unproved(Vec::new()), covers)
            }
        }
    }

    fn offer_outer(&mut self, mut cover: Vec<u32>) {
        cover.extend(&self.residual.chosen);
        let cost = total(&self.run.costs.values, &cover);
        if self.cover.as_ref().is_none_or(|best| cost < total(&self.run.costs.values, best)) {
            self.cover = Some(cover);
            self.lower_incumbent(cost);
        }
    }

    fn with_chosen(&self, residual_bound: f64) -> f64 {
        if self.residual.chosen.is_empty() {
            residual_bound
        } else {
            self.run.objective.add([self.residual.chosen_cost, residual_bound])
        }
    }
}
