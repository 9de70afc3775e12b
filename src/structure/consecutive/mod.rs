//! A matrix whose ones are consecutive in some order of its rows, or of its columns.

mod arrange;
mod overlap;
mod witness;

use super::intervals::Intervals;
use super::{Cover, Obstruction, matrix_of, triangle};
use crate::certificate::Dual;
use crate::control::Stop;
use crate::model::{Lists, Matrix, SetCover, SiteId};
use arrange::arrange;

/// An order that makes a matrix's ones consecutive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Order {
    /// With the rows in this order, each column's ones are consecutive.
    Rows(Vec<usize>),
    /// With the columns in this order, each row's ones are consecutive.
    Columns(Vec<usize>),
}

/// Evidence that some order of the rows makes each column's ones consecutive, or the transpose.
///
/// ```
/// use routecover::SetCover;
/// use routecover::structure::{ConsecutiveOnes, Order};
///
/// let problem = SetCover::new([vec![0], vec![1, 2], vec![0, 1]], [2.0, 3.0, 1.0])?;
/// let matrix = ConsecutiveOnes::recognize(&problem).expect("the last row fits between the others");
/// assert!(matches!(matrix.order(), Order::Rows(rows) if rows[1] == 2));
/// assert_eq!(matrix.solve().expect("no row is empty").sites(), [0, 2]);
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ConsecutiveOnes<'a> {
    problem: &'a SetCover,
    order: Order,
}

impl<'a> ConsecutiveOnes<'a> {
    /// Tests a matrix as it is, in near-linear time. An order of the rows is preferred.
    pub fn recognize(problem: &'a SetCover) -> Result<Self, Obstruction> {
        let matrix = matrix_of(problem);
        if let Some(triangle) = triangle::probe(&matrix) {
            return Err(Obstruction::OddSubmatrix(triangle));
        }
        let order = find_order(&matrix, &Stop::default());
        Ok(Self { problem, order: order.ok_or_else(|| witness::obstruction(&matrix))? })
    }

    /// The order found.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// The cheapest cover, by a shortest path. `None` if a row is empty.
    pub fn solve(&self) -> Option<Cover> {
        let SetCover { rows, costs } = self.problem;
        let (cover, _) = solve(&rows.clone().converted(), &self.order, costs, &Stop::default())?;
        Some(Cover::new(cover, |site| costs[site]))
    }
}

/// `None` if there is no order, or if stopped.
pub(super) fn find_order(matrix: &Matrix, stop: &Stop) -> Option<Order> {
    if let Ok(rows) = arrange(&matrix.columns, matrix.height(), stop)? {
        return Some(Order::Rows(rows));
    }
    arrange(&matrix.rows, matrix.width(), stop)?.ok().map(Order::Columns)
}

pub(super) fn solve(
    rows: &Lists<SiteId>,
    order: &Order,
    costs: &[f64],
    stop: &Stop,
) -> Option<(Vec<u32>, Dual)> {
    let line = match order {
        Order::Rows(order) => order,
        Order::Columns(order) => &innermost_rows(rows, order)?,
    };
    let mut intervals = Intervals::new(costs.len());
    for &row in line {
        let point = intervals.add_points(1);
        rows[row].iter().for_each(|&site| intervals.extend(site, point..point + 1));
    }
    let (cover, dual) = intervals.solve(costs, stop)?;
    let rows = dual.rows.iter().map(|&point| line[point as usize] as u32).collect();
    Some((cover, Dual { rows, ..dual }))
}

/// Where rows are intervals of columns, those that hold no other row, from left to right. Their
/// starts and their ends both ascend, so on them each column's ones are consecutive too.
fn innermost_rows(rows: &Lists<SiteId>, columns: &[usize]) -> Option<Vec<usize>> {
    let mut places = vec![0; columns.len()];
    columns.iter().enumerate().for_each(|(place, &column)| places[column] = place);
    let by_end = rows.iter().enumerate().map(|(row, sites)| {
        let end = sites.iter().map(|&site| places[site] + 1).max()?;
        Some((end, sites.len(), row))
    });
    let mut by_end: Vec<_> = by_end.collect::<Option<_>>()?;
    by_end.sort_unstable();
    let mut latest_start = None;
    by_end.retain(|&(end, length, _)| {
        let is_innermost = Some(end - length) > latest_start;
        latest_start = latest_start.max(Some(end - length));
        is_innermost
    });
    Some(by_end.into_iter().map(|(.., row)| row).collect())
}
