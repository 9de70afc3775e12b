//! What is left of a problem, with the proof of how it got there.

use super::column_dominance::dominated_sites;
use super::forced::{costless_sites, forced_sites};
use super::{Subproblem, undominated};
use crate::certificate::Step;
use crate::control::Stop;
use crate::solver::objective::total;

/// Simplifying goes on while a round removes a share of the ones within this range. A round costs
/// time in all of them, and a long chain can give up one link a round.
const WORTHWHILE_ROUND: [f64; 2] = [0.02, 0.3];

/// The share is that of the matrix's ones in this many, since the LPs care little for dense rows.
const ONES_FOR_ALL: f64 = 1e7;

pub(crate) struct Residual {
    pub(crate) problem: Subproblem,
    /// The sites that are in, as the outermost problem numbers them, and their cost.
    pub(crate) chosen: Vec<u32>,
    pub(crate) chosen_cost: f64,
    pub(crate) steps: Vec<Step>,
}

impl Residual {
    pub(crate) fn new(problem: Subproblem) -> Self {
        Self { problem, chosen: Vec::new(), chosen_cost: 0.0, steps: Vec::new() }
    }

    /// Appends a step that names no added row and is in the current problem's numbering.
    fn record(&mut self, mut step: Step) {
        self.problem.lift(&mut step, 0);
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
        let (mut rows, sites) = (unmarked(&covered), unmarked(&gone));
        if !out.is_empty() {
            // No step is needed for dominated rows: a proof names only the rows that it relies on.
            let places: Vec<u32> =
                (0..).zip(&gone).map(|(site, &gone)| if gone { u32::MAX } else { site }).collect();
            let lists = matrix.rows.renumbered(rows.iter().map(|&row| row as usize), &places);
            if lists.iter().all(|sites| !sites.is_empty()) {
                rows = undominated(&lists, places.len(), stop)
                    .iter()
                    .map(|&at| rows[at as usize])
                    .collect();
            }
        }
        self.problem = self.problem.restrict(rows, sites);
    }

    /// Applies the rules that need no bound, until they find little more or a row is empty.
    pub(crate) fn simplify(&mut self, stop: &Stop) {
        let sites = costless_sites(&self.problem);
        if !sites.is_empty() {
            self.record(Step::Costless { sites: sites.clone() });
            self.settle(&[], &sites, stop);
        }
        while self.problem.empty_row().is_none() && !stop.is_due() {
            let ones = self.problem.matrix.rows.items().len() as f64;
            self.choose_forced_sites(stop);
            self.remove_dominated_sites(stop);
            let worthwhile = (ones / ONES_FOR_ALL).clamp(WORTHWHILE_ROUND[0], WORTHWHILE_ROUND[1]);
            if self.problem.matrix.rows.items().len() as f64 >= (1.0 - worthwhile) * ones {
                self.choose_forced_sites(stop);
                break;
            }
        }
        self.remove_empty_columns();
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
