//! The reductions that hold whatever the rows need.

use super::Multicover;
use crate::certificate::Step;
use crate::control::Stop;
use crate::solver::objective::total;
use crate::solver::presolve::{outdone_sites, undominated_with_needs};

/// Simplifying goes on while a round removes this share of the ones.
const WORTHWHILE_ROUND: f64 = 0.02;

/// What is left of a problem, with the proof of how it got there.
pub(super) struct Presolved {
    pub(super) left: Multicover,
    /// The sites that are in, as the outermost problem numbers them, and their cost.
    pub(super) chosen: Vec<u32>,
    pub(super) chosen_cost: f64,
    pub(super) steps: Vec<Step>,
}

impl Presolved {
    pub(super) fn new(whole: Multicover, required: &[u32]) -> Self {
        let mut presolved =
            Self { left: whole, chosen: Vec::new(), chosen_cost: 0.0, steps: Vec::new() };
        presolved.settle(&[], required);
        presolved
    }

    pub(super) fn simplify(&mut self, stop: &Stop) {
        let problem = &self.left.problem;
        let is_costless = |&site: &u32| {
            problem.costs[site as usize] == 0.0 && !problem.matrix.columns[site as usize].is_empty()
        };
        let sites: Vec<u32> = (0..problem.costs.len() as u32).filter(is_costless).collect();
        if !sites.is_empty() {
            self.record(Step::Costless { sites: sites.clone() });
            self.settle(&[], &sites);
        }
        while !stop.is_due() {
            let ones = self.left.problem.matrix.rows.items().len() as f64;
            self.choose_forced_sites();
            self.left.drop_dominated_rows(stop);
            self.remove_outdone_sites(stop);
            if self.left.problem.matrix.rows.items().len() as f64 >= (1.0 - WORTHWHILE_ROUND) * ones
            {
                self.choose_forced_sites();
                break;
            }
        }
    }

    fn record(&mut self, mut step: Step) {
        self.left.problem.lift(&mut step, 0);
        self.steps.push(step);
    }

    /// A row with no more sites than it needs takes them all.
    fn choose_forced_sites(&mut self) {
        let rows = (0..).zip(self.left.problem.matrix.rows.iter().zip(&self.left.needs));
        let tight = rows.filter(|(_, (sites, need))| sites.len() == **need as usize);
        let mut pairs: Vec<[u32; 2]> = tight
            .flat_map(|(row, (sites, _))| sites.iter().map(move |&site| [site, row]))
            .collect();
        pairs.sort_unstable();
        pairs.dedup_by_key(|pair| pair[0]);
        if !pairs.is_empty() {
            let sites: Vec<u32> = pairs.iter().map(|pair| pair[0]).collect();
            self.record(Step::Forced { pairs });
            self.settle(&[], &sites);
        }
    }

    fn remove_outdone_sites(&mut self, stop: &Stop) {
        let need = |rows: &[u32]| {
            rows.iter().map(|&row| self.left.needs[row as usize] as usize).max().unwrap_or(1)
        };
        let (pairs, mut sites) = (outdone_sites(&self.left.problem, need, stop), Vec::new());
        for pairs in pairs.chunk_by(|a, b| a[0] == b[0]) {
            sites.push(pairs[0][0]);
            self.record(Step::Outdone {
                site: pairs[0][0],
                by: pairs.iter().rev().map(|pair| pair[1]).collect(),
            });
        }
        self.settle(&sites, &[]);
    }

    /// Takes sites out and puts sites in. Rows that need no more go, and so do sites in no row.
    fn settle(&mut self, out: &[u32], chosen: &[u32]) {
        let Multicover { problem, needs } = &mut self.left;
        for &row in chosen.iter().flat_map(|&site| &problem.matrix.columns[site as usize]) {
            needs[row as usize] = needs[row as usize].saturating_sub(1);
        }
        self.chosen_cost += total(&problem.costs, chosen);
        self.chosen.extend(problem.outer_sites(chosen));
        self.steps.extend((!chosen.is_empty()).then_some(Step::Settle));
        let has_use = |rows: &[u32]| rows.iter().any(|&row| needs[row as usize] > 0);
        let mut kept: Vec<bool> = problem.matrix.columns.iter().map(has_use).collect();
        out.iter().chain(chosen).for_each(|&site| kept[site as usize] = false);
        let rows = (0..needs.len() as u32).filter(|&row| needs[row as usize] > 0).collect();
        self.left = self
            .left
            .restrict(rows, (0..kept.len() as u32).filter(|&site| kept[site as usize]).collect());
    }
}

impl Multicover {
    /// Some of its rows and columns, both ascending.
    pub(super) fn restrict(&self, rows: Vec<u32>, sites: Vec<u32>) -> Self {
        Self {
            needs: rows.iter().map(|&row| self.needs[row as usize]).collect(),
            problem: self.problem.restrict(rows, sites),
        }
    }

    /// Drops each row that holds all the sites of one that needs as many.
    pub(crate) fn drop_dominated_rows(&mut self, stop: &Stop) {
        let matrix = &self.problem.matrix;
        let kept = undominated_with_needs(&matrix.rows, &self.needs, matrix.width(), stop);
        if kept.len() < self.needs.len() {
            *self = self.restrict(kept, (0..matrix.width() as u32).collect());
        }
    }
}
