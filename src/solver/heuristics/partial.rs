//! A set of sites on its way to being a cover.

use crate::model::{Id, Matrix, RowId, SiteId};
use crate::solver::Problem;

pub(crate) struct PartialCover {
    is_chosen: Vec<bool>,
    /// For each row its chosen sites beyond its need, and the number of rows in which that is negative.
    spares: Vec<i32>,
    lacking: usize,
}

impl PartialCover {
    pub(crate) fn new(Problem { matrix, needs, .. }: &Problem, sites: &[SiteId]) -> Self {
        let spares = needs.iter().map(|&need| -(need as i32)).collect();
        let mut cover =
            Self { is_chosen: vec![false; matrix.width()], spares, lacking: needs.len() };
        cover.exchange(matrix, &[], sites);
        cover
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.lacking == 0
    }

    #[inline]
    pub(super) fn spare(&self, row: RowId) -> i32 {
        self.spares[row]
    }

    #[inline]
    pub(super) fn has(&self, site: SiteId) -> bool {
        self.is_chosen[site]
    }

    pub(crate) fn sites(&self) -> Vec<SiteId> {
        SiteId::all(self.is_chosen.len()).filter(|&site| self.has(site)).collect()
    }

    pub(super) fn exchange(&mut self, matrix: &Matrix, old: &[SiteId], new: &[SiteId]) {
        for &site in old {
            if std::mem::replace(&mut self.is_chosen[site], false) {
                for &row in &matrix.columns[site] {
                    self.lacking += usize::from(self.spares[row] == 0);
                    self.spares[row] -= 1;
                }
            }
        }
        for &site in new {
            if !std::mem::replace(&mut self.is_chosen[site], true) {
                for &row in &matrix.columns[site] {
                    self.spares[row] += 1;
                    self.lacking -= usize::from(self.spares[row] == 0);
                }
            }
        }
    }

    /// What the rows still lack, as a part of the problem on those `sites` that are not chosen.
    pub(super) fn rest(
        &self,
        problem: &Problem,
        rows: Vec<RowId>,
        mut sites: Vec<SiteId>,
    ) -> Problem {
        let needs = rows.iter().map(|&row| self.spares[row].unsigned_abs()).collect();
        sites.retain(|&site| !self.has(site));
        Problem { needs, ..problem.part(rows, sites) }
    }

    /// The rows that lack a site, ascending.
    pub(super) fn lacking_rows(&self) -> Vec<RowId> {
        RowId::all(self.spares.len()).filter(|&row| self.spare(row) < 0).collect()
    }
}
