//! What is left of a problem, with the proof of how it got there.

use super::column_dominance::dominated_sites;
use super::forced::{costless_sites, forced_sites};
use super::{Fix, Subproblem, undominated};
use crate::certificate::{Dual, Step};
use crate::control::Stop;
use crate::objective::total;

/// Simplifying goes on while a round removes at least this share of the ones. A round costs time
/// in all of them, and a long chain can give up one link a round.
const WORTHWHILE_ROUND: f64 = 0.02;

/// Which rules may be used.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rules {
    /// Those that hold for every cover.
    Implied,
    /// Also those that only keep some optimal cover. Inside a part of a split they would put the
    /// proof beyond what VeriPB can be given.
    All,
}

pub(crate) struct Residual {
    pub(crate) problem: Subproblem,
    /// The sites that are in, as the outermost problem numbers them, and their cost.
    pub(crate) chosen: Vec<u32>,
    pub(crate) chosen_cost: f64,
    pub(crate) steps: Vec<Step>,
    /// The rows of the outermost problem.
    pub(crate) height: u32,
}

impl Residual {
    pub(crate) fn new(problem: Subproblem, height: u32) -> Self {
        Self { problem, chosen: Vec::new(), chosen_cost: 0.0, steps: Vec::new(), height }
    }

    /// Appends a step that is in the current problem's numbering.
    pub(crate) fn record(&mut self, mut step: Step) {
        self.problem.lift(&mut step, self.height);
        self.steps.push(step);
    }

    /// Takes sites out and puts sites in. The rows that those cover go, and so do dominated rows.
    pub(crate) fn settle(&mut self, out: &[u32], chosen: &[u32], stop: &Stop) {
        if out.is_empty() && chosen.is_empty() {
            return;
        }
        let matrix = &self.problem.matrix;
        let (mut gone, mut covered) = (vec![false; matrix.width()], vec![false; matrix.height()]);
        out.iter().chain(chosen).for_each(|&site| gone[site as usize] = true);
        chosen
            .iter()
            .flat_map(|&site| &matrix.columns[site as usize])
            .for_each(|&row| covered[row as usize] = true);
        self.chosen_cost += total(&self.problem.costs, chosen);
        self.chosen.extend(self.problem.outer_sites(chosen));
        self.problem = self.problem.restrict(unmarked(&covered), unmarked(&gone));
        if !out.is_empty() && self.problem.empty_row().is_none() {
            self.drop_dominated_rows(stop);
        }
    }

    pub(crate) fn apply(&mut self, fixes: Vec<Fix>, stop: &Stop) {
        let zero: Vec<u32> = fixes.iter().flat_map(|fix| fix.zero.clone()).collect();
        let one: Vec<u32> = fixes.iter().flat_map(|fix| fix.one.clone()).collect();
        fixes.into_iter().for_each(|fix| self.record(fix.into()));
        self.settle(&zero, &one, stop);
    }

    /// Applies the rules that need no bound, until they find little more or a row is empty.
    pub(crate) fn simplify(&mut self, rules: Rules, stop: &Stop) {
        if rules == Rules::All {
            let sites = costless_sites(&self.problem);
            if !sites.is_empty() {
                self.record(Step::Costless { sites: sites.clone() });
                self.settle(&[], &sites, stop);
            }
        }
        while self.problem.empty_row().is_none() && !stop.is_due() {
            let ones = self.problem.matrix.rows.items().len();
            self.choose_forced_sites(stop);
            if rules == Rules::All {
                self.remove_dominated_sites(stop);
            }
            if self.problem.matrix.rows.items().len() as f64
                >= (1.0 - WORTHWHILE_ROUND) * ones as f64
            {
                self.choose_forced_sites(stop);
                break;
            }
        }
        self.remove_empty_columns();
    }

    /// Closes the proof at an earlier point: before step `index`, by a dual numbered as of then.
    pub(crate) fn close_at(&mut self, index: usize, dual: Dual) {
        self.steps.truncate(index);
        self.steps.push(Step::Bound { dual });
    }

    fn choose_forced_sites(&mut self, stop: &Stop) {
        let pairs = forced_sites(&self.problem);
        if !pairs.is_empty() {
            let sites: Vec<u32> = pairs.iter().map(|pair| pair[0]).collect();
            self.record(Step::Forced { pairs });
            self.settle(&[], &sites, stop);
        }
    }

    fn remove_dominated_sites(&mut self, stop: &Stop) {
        let pairs = dominated_sites(&self.problem, stop);
        if !pairs.is_empty() {
            let sites: Vec<u32> = pairs.iter().map(|pair| pair[0]).collect();
            self.record(Step::Dominated { pairs });
            self.settle(&sites, &[], stop);
        }
    }

    fn drop_dominated_rows(&mut self, stop: &Stop) {
        let matrix = &self.problem.matrix;
        let kept = undominated(&matrix.rows, matrix.width(), stop);
        if kept.len() < matrix.height() {
            let mut is_kept = vec![false; matrix.height()];
            kept.iter().for_each(|&row| is_kept[row as usize] = true);
            let sites = (0..matrix.width() as u32).collect();
            self.record(Step::Drop { rows: unmarked(&is_kept) });
            self.problem = self.problem.restrict(kept, sites);
        }
    }

    /// No step is needed: a site in no live row adds nothing to any bound.
    fn remove_empty_columns(&mut self) {
        let empty: Vec<bool> = self.problem.matrix.columns.iter().map(<[u32]>::is_empty).collect();
        if empty.contains(&true) {
            self.problem = self
                .problem
                .restrict((0..self.problem.matrix.height() as u32).collect(), unmarked(&empty));
        }
    }
}

fn unmarked(marks: &[bool]) -> Vec<u32> {
    (0..).zip(marks).filter(|(_, marked)| !**marked).map(|(index, _)| index).collect()
}
