//! The usual search, on the sites that the LP's duals leave in doubt and the rows found so far.

use std::sync::Arc;

use super::Witnessed;
use super::best::Best;
use super::covers::quick_cover;
use super::lp::Priced;
use super::source::{ListedRows, RowSource, WitnessRow, running_sums};
use crate::certificate::Step;
use crate::error::Result;
use crate::model::{Id, Matrix, RowId, SiteId, converted};
use crate::report::{Case, Component, Method};
use crate::settings::Fixing;
use crate::solver::objective::total;
use crate::solver::tuning::on_demand::*;
use crate::solver::{self, Answer, Problem, Stages};
use crate::{limits, memory};

/// What a search holds for each entry of its matrix at most.
const BYTES_AN_ENTRY: u64 = 30;

pub(super) struct Search<'a> {
    best: &'a Best<'a>,
    priced: &'a Priced,
    required: &'a [SiteId],
    /// The bound of the LP's duals, with the required sites.
    lp_bound: f64,
    rows: Vec<Arc<WitnessRow>>,
    /// The best proof so far.
    proof: Witnessed,
}

/// Some sites, ascending, with how many of them come before each place.
pub(super) struct Subset {
    pub(super) sites: Vec<SiteId>,
    counts: Vec<f64>,
    by_place: Vec<SiteId>,
}

impl Subset {
    /// The sites of the best cover, and those at the places that are `wanted`.
    pub(super) fn new(best: &Best, mut wanted: impl FnMut(usize) -> bool) -> Self {
        let order = best.source.order();
        let mut is_kept = vec![false; order.len()];
        best.cover().into_iter().for_each(|site| is_kept[site] = true);
        order.iter().enumerate().for_each(|(place, &site)| is_kept[site] |= wanted(place));
        Self {
            sites: SiteId::all(order.len()).filter(|&site| is_kept[site]).collect(),
            counts: running_sums(order.iter().map(|&site| is_kept[site].into())),
            by_place: order.iter().copied().filter(|&site| is_kept[site]).collect(),
        }
    }

    /// The ones that some rows have among these sites.
    fn entries(&self, rows: &[Arc<WitnessRow>]) -> f64 {
        rows.iter().map(|row| row.activity(&self.counts)).sum()
    }

    fn list(&self, rows: &[Arc<WitnessRow>], listed: &mut ListedRows) {
        for row in rows {
            let runs = row.runs.iter().map(|run| run.map(|at| self.counts[at as usize] as usize));
            let mut sites: Vec<SiteId> =
                runs.flat_map(|[first, end]| &self.by_place[first..end]).copied().collect();
            sites.sort_unstable();
            listed.push(sites, row);
        }
    }

    /// The problem of some rows on these sites. Its outermost problem has all sites.
    pub(super) fn problem(&self, rows: &ListedRows, costs: &[f64]) -> Problem {
        let places: Vec<SiteId> = Id::places(&self.sites, costs.len());
        let lists = rows.lists.renumbered(RowId::all(rows.lists.len()), &places);
        let costs = self.sites.iter().map(|&site| costs[site]).collect();
        let problem = Problem::new(Matrix::new(lists, self.sites.len()), rows.needs.clone(), costs);
        Problem { sites: self.sites.clone(), ..problem }
    }
}

impl<'a> Search<'a> {
    /// Starts from some rows, and the proof that some duals give. The required sites cost `paid`.
    pub(super) fn new(
        best: &'a Best<'a>,
        (rows, priced): (&[Arc<WitnessRow>], &'a Priced),
        required: &'a [SiteId],
        paid: f64,
    ) -> Self {
        let lp_bound = paid + priced.bound;
        let steps = vec![Step::Bound { dual: priced.dual.clone().into() }];
        let mut answer = Answer::new(Vec::new(), best.context.objective.proved(lp_bound), steps);
        answer.components = vec![Component {
            case: Case::General,
            method: if priced.rows.is_empty() { Method::Heuristic } else { Method::Search },
            rows: rows.len(),
            columns: best.costs.len(),
            nodes: 0,
        }];
        let (names, needs) = priced.rows.iter().map(|row| (row.name, row.need)).unzip();
        let proof = Witnessed { answer, names, needs, refusal: None };
        Self { best, priced, required, lp_bound, rows: rows.to_vec(), proof }
    }

    /// Whether a search could get anywhere in the time that is left.
    pub(super) fn is_in_reach(&self) -> bool {
        self.has_time_for(self.doubtful(self.best.cutoff()).entries(&self.rows))
    }

    fn has_time_for(&self, entries: f64) -> bool {
        let left = self.best.context.stop.time_left();
        left.is_none_or(|left| entries <= ENTRIES_A_SECOND * left.as_secs_f64())
    }

    /// The sites that a cover under the cutoff may have.
    fn doubtful(&self, cutoff: f64) -> Subset {
        let fixes = self.best.context.strategy.fixing != Fixing::None;
        Subset::new(self.best, |place| {
            !fixes || self.lp_bound + self.priced.reduced_costs[place] < cutoff
        })
    }

    /// Searches, adds the rows of the holes that the search's cover leaves, and searches again.
    pub(super) fn run(mut self, mut stages: Stages) -> Witnessed {
        let Best { context, source, costs, to_beat, .. } = self.best;
        while !self.best.is_over() {
            let cover = match self.search_once(*source, &mut stages) {
                Ok(cover) => cover,
                Err(refusal) => {
                    self.proof.refusal = Some(refusal);
                    break;
                }
            };
            self.best.offer(&cover);
            let is_settled =
                self.best.is_over() || total(costs, &cover) >= self.best.cost().min(*to_beat);
            if is_settled || self.add_holes(source.holes(&cover, context.stop)).is_empty() {
                break;
            }
        }
        let answer = &mut self.proof.answer;
        answer.cover = self.best.cover();
        answer.stages = stages.list;
        // The LP of some rows is not that of the problem.
        answer.lp_bound = None;
        self.proof
    }

    /// Returns the rows that are new.
    fn add_holes(&mut self, mut holes: Vec<WitnessRow>) -> &[Arc<WitnessRow>] {
        log::debug!("a cover of the rows so far leaves {} holes", holes.len());
        let count = self.rows.len();
        if holes.iter().all(|hole| self.rows.iter().any(|row| row.name == hole.name)) {
            holes.clear();
        }
        self.rows.extend(holes.into_iter().map(Arc::new));
        &self.rows[count..]
    }

    /// The problem of some rows, and of the holes that quick covers of it leave. That saves most long searches
    /// from ending in a hole.
    fn gather(&mut self, subset: &Subset, listed: &mut ListedRows) -> Problem {
        let Best { context, source, costs, .. } = self.best;
        let limit = context.stop.within(GATHERING_SHARE);
        let mut rounds = 0..GATHERING_ROUNDS;
        loop {
            let problem = subset.problem(listed, costs).without_dominated_rows(context.stop);
            if listed.is_complete || limit.is_due() || rounds.next().is_none() {
                return problem;
            }
            let cover =
                quick_cover(self.best, problem.clone(), self.required, GATHERING_EFFORT, &limit);
            let holes = source.holes(&cover, &limit);
            if holes.is_empty() {
                self.best.offer(&cover);
            }
            match self.add_holes(holes) {
                [] => return problem,
                new => subset.list(new, listed),
            }
        }
    }

    /// Returns the best cover of the rows that were searched.
    fn search_once(&mut self, source: &dyn RowSource, stages: &mut Stages) -> Result<Vec<SiteId>> {
        let Best { context, costs, to_beat, .. } = self.best;
        let cutoff = self.best.cutoff();
        let subset = self.doubtful(cutoff);
        let entries = subset.entries(&self.rows);
        limits::check("matrix entries", entries as usize, limits::ENTRIES)?;
        memory::check("the matrix", BYTES_AN_ENTRY * entries as u64)?;
        // All rows of a few sites are not many, and their covers have no holes.
        let size = subset.sites.len() as f64 * entries / self.rows.len().max(1) as f64;
        let all_rows = (size < FEW_SITES && self.has_time_for(size))
            .then(|| source.all_rows(&subset.sites, context.stop));
        let mut listed = all_rows.flatten().unwrap_or_default();
        context.monitor.trust_covers(listed.is_complete);
        subset.list(&self.rows, &mut listed);
        let problem = self.gather(&subset, &mut listed);
        drop(listed.lists);
        stages.end_with(
            if self.priced.rows.is_empty() { "model" } else { "reduced-cost" },
            &problem.matrix,
        );
        log::info!("searching {} rows and {} sites", problem.rows.len(), subset.sites.len());

        // The rows of the duals come first, and those of the problem follow.
        let priced = self.priced;
        let (mut names, mut needs): (Vec<_>, Vec<_>) =
            priced.rows.iter().map(|row| (row.name, row.need)).unzip();
        names.extend(problem.rows.iter().map(|&row| listed.names[row]));
        needs.extend(&problem.needs);
        let problem = Problem { rows: problem.matrix.row_ids().collect(), ..problem };
        let required = problem.inner_sites(self.required);
        let mut answer = solver::solve(context, problem, &required, self.best.cost().min(*to_beat));
        for step in &mut answer.steps {
            step.visit_rows(|row| *row += priced.rows.len() as u32);
        }
        let out: Vec<SiteId> = SiteId::all(costs.len())
            .filter(|site| site.place_in(&subset.sites).is_none())
            .collect();
        if !out.is_empty() {
            let fix = Step::Fix {
                dual: priced.dual.clone().into(),
                zero: converted(&out),
                one: Vec::new(),
            };
            answer.steps.splice(..0, [fix, Step::Drop { rows: priced.dual.rows.clone() }]);
            // The sites are out only for covers under the cutoff.
            answer.bound = answer.bound.min(context.objective.proved(cutoff));
            answer.proved = answer.proved.min(answer.bound);
        }
        stages.extend(std::mem::take(&mut answer.stages));
        self.best.raise_bound(answer.bound);
        let cover = std::mem::take(&mut answer.cover);
        let known = &self.proof.answer;
        if (answer.bound, answer.proved) > (known.bound, known.proved) {
            self.proof = Witnessed { answer, names, needs, refusal: None };
        }
        Ok(cover)
    }
}
