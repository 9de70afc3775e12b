//! A part of a larger problem, which remembers where it came from.

use super::undominated;
use crate::certificate::Step;
use crate::control::Stop;
use crate::model::Matrix;

#[derive(Clone, Default)]
pub(crate) struct Subproblem {
    pub(crate) matrix: Matrix,
    pub(crate) costs: Vec<f64>,
    /// The index of each column and each row in the outermost problem, ascending.
    pub(crate) sites: Vec<u32>,
    pub(crate) rows: Vec<u32>,
}

impl Subproblem {
    pub(crate) fn whole(matrix: Matrix, costs: Vec<f64>) -> Self {
        Self {
            sites: (0..matrix.width() as u32).collect(),
            rows: (0..matrix.height() as u32).collect(),
            matrix,
            costs,
        }
    }

    /// The given rows and columns of a matrix, both ascending, with that matrix as the outermost.
    pub(crate) fn of(matrix: &Matrix, costs: &[f64], rows: Vec<u32>, sites: Vec<u32>) -> Self {
        let places =
            [(&rows, matrix.height()), (&sites, matrix.width())].map(|(members, count)| {
                let mut places = vec![u32::MAX; count];
                (0..).zip(members).for_each(|(place, &member)| places[member as usize] = place);
                places
            });
        Self::placed(matrix, costs, rows, sites, &places)
    }

    /// As [`of`](Self::of), given each row's index in `rows` and each site's in `sites`, or `u32::MAX`.
    pub(super) fn placed(
        matrix: &Matrix,
        costs: &[f64],
        rows: Vec<u32>,
        sites: Vec<u32>,
        places: &[Vec<u32>; 2],
    ) -> Self {
        let matrix = Matrix {
            rows: matrix.rows.renumbered(rows.iter().map(|&row| row as usize), &places[1]),
            columns: matrix.columns.renumbered(sites.iter().map(|&site| site as usize), &places[0]),
        };
        Self {
            matrix,
            costs: sites.iter().map(|&site| costs[site as usize]).collect(),
            sites,
            rows,
        }
    }

    /// Some of this subproblem's own rows and columns, both ascending.
    pub(crate) fn restrict(&self, rows: Vec<u32>, sites: Vec<u32>) -> Self {
        Self::of(&self.matrix, &self.costs, rows, sites).within(self)
    }

    /// Renumbers a subproblem of `parent` so that it refers to the parent's outermost problem.
    pub(super) fn within(self, parent: &Self) -> Self {
        Self { sites: parent.outer_sites(&self.sites), rows: parent.outer_rows(&self.rows), ..self }
    }

    /// Drops dominated rows. No row may be empty.
    pub(crate) fn without_dominated_rows(self, stop: &Stop) -> Self {
        let rows = undominated(&self.matrix.rows, self.matrix.width(), stop);
        if rows.len() == self.matrix.height() {
            self
        } else {
            self.restrict(rows, (0..self.matrix.width() as u32).collect())
        }
    }

    pub(crate) fn empty_row(&self) -> Option<u32> {
        self.matrix.rows.iter().position(<[u32]>::is_empty).map(|row| row as u32)
    }

    pub(crate) fn outer_sites(&self, sites: &[u32]) -> Vec<u32> {
        sites.iter().map(|&site| self.sites[site as usize]).collect()
    }

    pub(crate) fn outer_rows(&self, rows: &[u32]) -> Vec<u32> {
        rows.iter().map(|&row| self.rows[row as usize]).collect()
    }

    /// Those of the outermost problem's `sites` that are columns here.
    pub(crate) fn inner_sites(&self, sites: &[u32]) -> Vec<u32> {
        sites
            .iter()
            .filter_map(|site| self.sites.binary_search(site).ok())
            .map(|site| site as u32)
            .collect()
    }

    /// Renumbers a step of a search for the outermost problem, which has `height` rows.
    pub(crate) fn lift(&self, step: &mut Step, height: u32) {
        step.visit_rows(|row| {
            *row = self
                .rows
                .get(*row as usize)
                .copied()
                .unwrap_or_else(|| *row - self.rows.len() as u32 + height);
        });
        step.visit_sites(|site| *site = self.sites[*site as usize]);
    }
}
