//! A set-cover problem without geometry.

use num_traits::Zero;
use sprs::CsMat;

use super::{Lists, check_cost};
use crate::error::{Error, Result};
use crate::limits;

/// A 0/1 matrix with a cost for each column: choose columns so that every row has a one.
///
/// ```
/// use routecover::SetCover;
///
/// let triangle = SetCover::new([[0, 1], [1, 2], [0, 2]], [1.0, 1.0, 1.0])?;
/// let matrix = triangle.to_sprs();
/// assert_eq!(matrix.nnz(), 6);
/// assert_eq!(SetCover::from_sprs(&matrix, [1.0, 1.0, 1.0])?, triangle);
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SetCover {
    /// Each row ascending and without repeats.
    pub(crate) rows: Lists,
    pub(crate) costs: Vec<f64>,
}

impl SetCover {
    /// A problem from each row's columns, counted from 0, and each column's cost.
    pub fn new(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = usize>>,
        costs: impl IntoIterator<Item = f64>,
    ) -> Result<Self> {
        let costs = (1..).zip(costs).map(|(number, cost)| {
            limits::check("columns", number, limits::COUNT)?;
            check_cost(cost).map_err(|error| error.at(format_args!("column {number}")))
        });
        let costs = costs.collect::<Result<Vec<f64>>>()?;
        let mut lists = Lists::default();
        let mut columns = Vec::new();
        for (number, row) in (1..).zip(rows) {
            limits::check("rows", number, limits::COUNT)?;
            columns.extend(row);
            columns.sort_unstable();
            columns.dedup();
            if let Some(last) = columns.last().filter(|&&last| last >= costs.len()) {
                let cause =
                    format!("column index {last} is out of range for {} columns", costs.len());
                return Err(Error::input(cause).at(format_args!("row {number}")));
            }
            lists.push(columns.drain(..).map(|column| column as u32));
            limits::check("matrix entries", lists.items().len(), limits::ENTRIES)?;
        }
        Ok(Self { rows: lists, costs })
    }

    /// A problem from a sparse matrix in either storage order. Every entry but zero counts as a one.
    pub fn from_sprs<N: Zero>(
        matrix: &CsMat<N>,
        costs: impl IntoIterator<Item = f64>,
    ) -> Result<Self> {
        limits::check("rows", matrix.rows(), limits::COUNT)?;
        let mut rows = vec![Vec::new(); matrix.rows()];
        for (_, (row, column)) in matrix.iter().filter(|(value, _)| !value.is_zero()) {
            rows[row].push(column);
        }
        let problem = Self::new(rows, costs)?;
        if problem.costs.len() != matrix.cols() {
            let costs = problem.costs.len();
            let columns = matrix.cols();
            return Err(Error::input(format!("there are {costs} costs for {columns} columns")));
        }
        Ok(problem)
    }

    /// The matrix, stored by rows.
    pub fn to_sprs(&self) -> CsMat<f64> {
        let mut starts = vec![0];
        self.rows.iter().for_each(|row| starts.push(starts[starts.len() - 1] + row.len()));
        let columns: Vec<usize> = self.rows().flatten().collect();
        let ones = vec![1.0; columns.len()];
        CsMat::new((self.rows.len(), self.costs.len()), starts, columns, ones)
    }

    /// Each row's columns, ascending.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = usize>> {
        self.rows.iter().map(|row| row.iter().map(|&column| column as usize))
    }

    /// Each column's cost.
    pub fn costs(&self) -> &[f64] {
        &self.costs
    }
}
