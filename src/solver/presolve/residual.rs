//! What is left of a problem, with the proof of how it got there.

use super::column_dominance::dominated_sites;
use super::forced::{costless_sites, forced_sites};
use super::undominated_on;
use crate::certificate::Step;
use crate::control::Stop;
use crate::model::{Id, RowId, SiteId, converted};
use crate::solver::Problem;
use crate::solver::tuning::presolve::*;

pub(crate) struct Residual {
    pub(crate) problem: Problem,
    /// The sites that are in, as the outermost problem numbers them, and their cost.
    pub(crate) chosen: Vec<SiteId>,
    pub(crate) chosen_cost: f64,
    pub(crate) steps: Vec<Step>,
    /// Whether some row needed several sites at first. A checker then takes other steps.
    is_multicover: bool,
    threads: usize,
}

impl Residual {
    pub(crate) fn new(problem: Problem) -> Self {
        let is_multicover = problem.is_multicover();
        Self {
            problem,
            chosen: Vec::new(),
            chosen_cost: 0.0,
            steps: Vec::new(),
            is_multicover,
            threads: 1,
        }
    }

    /// For a caller that is not itself one of several workers.
    pub(crate) fn on_all_threads(self) -> Self {
        Self { threads: rayon::current_num_threads(), ..self }
    }

    /// Appends a step that names no added row and is in the current problem's numbering.
    fn record(&mut self, mut step: Step) {
        self.problem.lift(&mut step, 0);
        self.steps.push(step);
    }

    /// Takes sites out and puts sites in. The rows that need no more go, and so do dominated rows.
    pub(crate) fn settle(&mut self, out: &[SiteId], chosen: &[SiteId], stop: &Stop) {
        if out.is_empty() && chosen.is_empty() {
            return;
        }
        self.chosen_cost += self.problem.cost_of(chosen);
        self.chosen.extend(self.problem.outer_sites(chosen));
        if self.is_multicover && !chosen.is_empty() {
            self.steps.push(Step::Settle);
        }
        let Problem { matrix, needs, .. } = &mut self.problem;
        for &row in chosen.iter().flat_map(|&site| &matrix.columns[site]) {
            needs[row] = needs[row].saturating_sub(1);
        }
        let mut kept: Vec<SiteId> = matrix.site_ids().collect();
        out.iter().chain(chosen).for_each(|&site| kept[site] = SiteId::NONE);
        let mut rows: Vec<RowId> = matrix.row_ids().filter(|&row| needs[row] > 0).collect();
        if self.is_multicover || !out.is_empty() {
            // No step is needed for dominated rows: a proof names only the rows that it relies on.
            let lists = matrix.rows.renumbered(rows.iter().copied(), &kept);
            let needs: Vec<u32> = rows.iter().map(|&row| needs[row]).collect();
            let places = undominated_on(self.threads, &lists, &needs, kept.len(), stop);
            rows = places.iter().map(|&at| rows[at]).collect();
        }
        kept.retain(|&site| site != SiteId::NONE);
        self.problem = self.problem.part(rows, kept).within(&self.problem);
    }

    /// Applies the rules that need no bound, until they find little more.
    pub(crate) fn simplify(&mut self, stop: &Stop) {
        let sites = costless_sites(&self.problem);
        if !sites.is_empty() {
            self.record(Step::Costless { sites: converted(&sites) });
            self.settle(&[], &sites, stop);
        }
        while !stop.is_due() {
            let ones = self.problem.matrix.ones() as f64;
            self.choose_forced_sites(stop);
            self.remove_dominated_sites(stop);
            let worthwhile = (ones / ONES_FOR_ALL).clamp(WORTHWHILE_ROUND[0], WORTHWHILE_ROUND[1]);
            if self.problem.matrix.ones() as f64 >= (1.0 - worthwhile) * ones {
                self.choose_forced_sites(stop);
                break;
            }
        }
        self.remove_empty_columns();
        debug_assert!(self.problem.is_feasible());
    }

    fn choose_forced_sites(&mut self, stop: &Stop) {
        let forced = forced_sites(&self.problem);
        if !forced.is_empty() {
            let pairs = forced.iter().map(|&(site, row)| [site.into(), row.into()]).collect();
            self.record(Step::Forced { pairs });
            self.settle(&[], &forced.iter().map(|&(site, _)| site).collect::<Vec<_>>(), stop);
        }
    }

    fn remove_dominated_sites(&mut self, stop: &Stop) {
        let dominated = dominated_sites(&self.problem, stop);
        if self.is_multicover {
            for (site, by) in &dominated {
                self.record(Step::Outdone { site: (*site).into(), by: converted(by) });
            }
        } else if !dominated.is_empty() {
            let pairs = dominated.iter().map(|(site, by)| [*site, by[0]].map(u32::from)).collect();
            self.record(Step::Dominated { pairs });
        }
        self.settle(&dominated.iter().map(|&(site, _)| site).collect::<Vec<_>>(), &[], stop);
    }

    /// No step is needed: a site in no live row adds nothing to any bound.
    fn remove_empty_columns(&mut self) {
        let matrix = &self.problem.matrix;
        let sites: Vec<_> =
            matrix.site_ids().filter(|&site| !matrix.columns[site].is_empty()).collect();
        if sites.len() < matrix.width() {
            self.problem =
                self.problem.part(matrix.row_ids().collect(), sites).within(&self.problem);
        }
    }
}
