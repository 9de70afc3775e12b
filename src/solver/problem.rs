//! Rows, their needs, and the costs of the sites.

use crate::certificate::Step;
use crate::control::Stop;
use crate::model::{Id, Matrix, RowId, SiteId};
use crate::solver::objective::total;
use crate::solver::presolve::undominated;

/// A problem, which remembers the larger one that it is a part of.
#[derive(Clone, Default)]
pub(crate) struct Problem {
    pub(crate) matrix: Matrix,
    /// How many of its sites each row needs: one or more.
    pub(crate) needs: Vec<u32>,
    pub(crate) costs: Vec<f64>,
    /// The number of each column and each row in the outermost problem, ascending.
    pub(crate) sites: Vec<SiteId>,
    pub(crate) rows: Vec<RowId>,
}

impl Problem {
    /// An outermost problem.
    pub(crate) fn new(matrix: Matrix, needs: Vec<u32>, costs: Vec<f64>) -> Self {
        debug_assert_eq!([needs.len(), costs.len()], [matrix.height(), matrix.width()]);
        debug_assert!(!needs.contains(&0));
        let sites = matrix.site_ids().collect();
        let rows = matrix.row_ids().collect();
        Self { matrix, needs, costs, sites, rows }
    }

    /// Some of its rows and columns, both ascending, with this problem as the outermost.
    pub(crate) fn part(&self, rows: Vec<RowId>, sites: Vec<SiteId>) -> Self {
        let row_places = Id::places(&rows, self.matrix.height());
        let site_places = Id::places(&sites, self.matrix.width());
        self.placed_part(rows, &row_places, sites, &site_places)
    }

    /// As [`part`](Self::part), given the [places](Id::places) of the rows and of the sites.
    pub(super) fn placed_part(
        &self,
        rows: Vec<RowId>,
        row_places: &[RowId],
        sites: Vec<SiteId>,
        site_places: &[SiteId],
    ) -> Self {
        debug_assert!(rows.is_sorted() && sites.is_sorted());
        let matrix = Matrix {
            rows: self.matrix.rows.renumbered(rows.iter().copied(), site_places),
            columns: self.matrix.columns.renumbered(sites.iter().copied(), row_places),
        };
        let needs = rows.iter().map(|&row| self.needs[row]).collect();
        let costs = sites.iter().map(|&site| self.costs[site]).collect();
        Self { matrix, needs, costs, sites, rows }
    }

    /// Renumbers a part of `parent` so that it refers to the parent's outermost problem.
    pub(super) fn within(self, parent: &Self) -> Self {
        let rows = self.rows.iter().map(|&row| parent.rows[row]).collect();
        Self { sites: parent.outer_sites(&self.sites), rows, ..self }
    }

    /// All its rows on some sites, given in any order, with this problem as the outermost.
    pub(super) fn on_sites(&self, mut sites: Vec<SiteId>) -> Self {
        sites.sort_unstable();
        sites.dedup();
        self.part(self.matrix.row_ids().collect(), sites)
    }

    pub(super) fn without_dominated_rows(self, stop: &Stop) -> Self {
        let rows = undominated(&self.matrix.rows, &self.needs, self.matrix.width(), stop);
        match rows.len() == self.matrix.height() {
            true => self,
            false => self.part(rows, self.matrix.site_ids().collect()).within(&self),
        }
    }

    /// Whether some row needs more than one site.
    pub(super) fn is_multicover(&self) -> bool {
        self.needs.iter().any(|&need| need > 1)
    }

    /// Whether every row has the sites that it needs.
    pub(crate) fn is_feasible(&self) -> bool {
        self.matrix.rows.iter().zip(&self.needs).all(|(sites, &need)| sites.len() >= need as usize)
    }

    /// Whether these sites differ, and give every row what it needs.
    pub(super) fn is_cover(&self, sites: &[SiteId]) -> bool {
        let cover = super::heuristics::PartialCover::new(self, sites);
        cover.is_complete() && cover.sites().len() == sites.len()
    }

    pub(crate) fn cost_of(&self, sites: &[SiteId]) -> f64 {
        total(&self.costs, sites)
    }

    pub(crate) fn outer_sites(&self, sites: &[SiteId]) -> Vec<SiteId> {
        sites.iter().map(|&site| self.sites[site]).collect()
    }

    /// Those of the outermost problem's `sites` that are columns here.
    pub(crate) fn inner_sites(&self, sites: &[SiteId]) -> Vec<SiteId> {
        sites.iter().filter_map(|site| site.place_in(&self.sites)).collect()
    }

    /// Renumbers a step of a proof for the outermost problem, which has `height` rows.
    pub(crate) fn lift(&self, step: &mut Step, height: usize) {
        step.visit_rows(|row| match self.rows.get(row.index()) {
            Some(&outer) => *row = outer.into(),
            None => *row += (height - self.rows.len()) as u32,
        });
        step.visit_sites(|site| *site = self.sites[site.index()].into());
    }
}
