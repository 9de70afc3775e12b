//! The easy cases: tests that give evidence either way, and the algorithms that the evidence opens.
//!
//! | Evidence | Tested on | Solved by |
//! |---|---|---|
//! | [`UnitGrid`] | an [`Instance`] | a minimum cut |
//! | [`Path`] | an [`Instance`] | a shortest path |
//! | [`ForkFree`] | an [`Instance`], or an abstract forest | a recursion from the leaves up |
//! | [`Bipartite`] | a [`SetCover`] | a minimum cut |
//! | [`ConsecutiveOnes`] | a [`SetCover`] | a shortest path |
//! | [`Balanced`] | a [`SetCover`] | one linear program |
//! | [`Cycle`] | an [`Instance`] | the best of a few shortest paths |
//!
//! A failed test returns an [`Obstruction`]. [`solve`](crate::solve) runs all of this by itself,
//! with the matrix tests on the [`undominated_rows`].
//!
//! ```
//! use routecover::structure::{Obstruction, Path, UnitGrid};
//! use routecover::{Instance, Network, Site};
//!
//! let network = Network::new([[0.0, 0.0], [4.0, 0.0]], [[0, 1]])?;
//! let instance = Instance::new(network, [Site::new("depot", [2.0, 1.0], 2.5)?])?;
//!
//! assert_eq!(UnitGrid::recognize(&instance).unwrap_err(), Obstruction::NotUnitEdge { edge: 0 });
//! let path = Path::recognize(&instance).expect("one edge is a path");
//! assert_eq!(path.solve().expect("the depot reaches all of it").sites(), [0]);
//! # Ok::<(), routecover::Error>(())
//! ```

mod balanced;
mod bipartite;
mod consecutive;
mod cover;
mod cycle;
mod fixed_point;
mod forest;
mod fork_free;
mod intervals;
mod min_cut;
mod obstruction;
mod path;
mod pieces;
mod sweep;
mod triangle;
mod unit_grid;

pub use balanced::Balanced;
pub use bipartite::Bipartite;
pub use consecutive::{ConsecutiveOnes, Order};
pub use cover::Cover;
pub use cycle::Cycle;
pub use fork_free::ForkFree;
pub use obstruction::{Fork, Obstruction, Submatrix};
pub use path::Path;
pub use unit_grid::UnitGrid;

use crate::certificate::{CaseWitness, Dual, Step, Witness};
use crate::control::Stop;
use crate::geometry::Spans;
use crate::model::{Instance, Lists, Matrix, Routes, SetCover, SiteId};
use crate::report::Case;
use cover::proof_costs;
use forest::Forest;

/// The matrix on which the matrix cases are tested: one row for each set of sites that reach some
/// point, leaving out the sets that hold another.
///
/// Its columns are the instance's sites with their costs. It does not say which are required, and
/// has no row for points that no site reaches. A matrix past the size limit is an error, and so are
/// areas and buffers.
///
/// ```
/// use routecover::{Instance, SetCover, structure};
///
/// let instance = Instance::from(SetCover::new([vec![0, 1, 2], vec![0, 1]], [1.0; 3])?);
/// assert_eq!(structure::undominated_rows(&instance)?, SetCover::new([[0, 1]], [1.0; 3])?);
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn undominated_rows(instance: &Instance) -> Result<SetCover, crate::Error> {
    instance.network().map_or(Ok(()), |network| network.refuse_region("a set-cover matrix"))?;
    let (matrix, _) = crate::rows::undominated_rows(instance)?;
    Ok(SetCover { rows: matrix, costs: instance.costs().collect() })
}

/// An optimal cover found from the geometry alone.
pub(crate) struct Solved {
    pub(crate) case: CaseWitness,
    /// Ascending.
    pub(crate) cover: Vec<u32>,
    /// The rows that `steps` refer to.
    pub(crate) rows: Vec<Witness>,
    /// One `Bound` or `Tree` step, unless it is a cycle. None if the proof outgrew its memory.
    pub(crate) steps: Vec<Step>,
    /// The number of rows that the algorithm worked on.
    pub(crate) row_count: usize,
}

impl Solved {
    /// A cover proved by a dual on `row_count` rows, of which only those in the dual are named.
    fn by_dual(
        case: CaseWitness,
        (cover, dual): (Vec<u32>, Dual),
        row_count: usize,
        name: impl Fn(usize) -> Witness,
    ) -> Self {
        let rows: Vec<Witness> = dual.rows.iter().map(|&row| name(row as usize)).collect();
        let dual = Dual { rows: (0..rows.len() as u32).collect(), values: dual.values };
        Self { case, cover, rows, steps: vec![Step::Bound { dual: dual.into() }], row_count }
    }
}

/// Solves feasible routes by the first of unit grid, path and fork-free that holds. `None` if none
/// does, or if stopped.
pub(crate) fn solve_routes(
    routes: &Routes,
    spans: &Spans,
    costs: &[f64],
    stop: &Stop,
) -> Option<Solved> {
    as_lines(routes).ok()?;
    if let Ok(grid) = UnitGrid::test(routes, spans) {
        return grid.prove(costs, stop);
    }
    let network = &routes.network;
    if network.edges().filter(|[a, b]| a != b).count() >= network.vertices().len() {
        return None;
    }
    let forest = Forest::of_network(network).ok()?;
    if stop.is_due() {
        return None;
    }
    match Path::test(routes, spans, &forest, stop)? {
        Ok(path) => path.prove(costs, stop),
        Err(Obstruction::SplitReach { .. }) => None,
        Err(_) => ForkFree::test(routes, spans, &forest, stop)?.ok()?.prove(costs, stop),
    }
}

/// The routes on which the cases of the geometry are tested.
fn routes_of(instance: &Instance) -> Result<&Routes, Obstruction> {
    as_lines(instance.routes().ok_or(Obstruction::NoGeometry)?)
}

/// The routes, if all that must be covered is their lines, once.
fn as_lines(routes: &Routes) -> Result<&Routes, Obstruction> {
    if routes.network.has_region() {
        return Err(Obstruction::Region);
    }
    if routes.wind_count() > 1 { Err(Obstruction::SeveralWinds) } else { Ok(routes) }
}

/// Evidence that a matrix is easy.
pub(crate) enum EasyMatrix {
    /// Each site's side.
    Bipartite(Vec<bool>),
    ConsecutiveOnes(Order),
    Balanced,
}

/// The first of bipartite, consecutive ones and balanced that is shown to hold. No row is empty.
pub(crate) fn recognize_matrix(matrix: &Matrix, stop: &Stop) -> Option<EasyMatrix> {
    if bipartite::wide_row(&matrix.rows).is_none() {
        // An odd cycle is an odd submatrix, which rules out the other two cases as well.
        return bipartite::two_color(matrix).ok().map(EasyMatrix::Bipartite);
    }
    if triangle::probe(matrix).is_some() {
        return None;
    }
    if let Some(order) = consecutive::find_order(matrix, stop) {
        return Some(EasyMatrix::ConsecutiveOnes(order));
    }
    balanced::search(matrix, balanced::default_budget(matrix), stop)?.ok()?;
    Some(EasyMatrix::Balanced)
}

impl EasyMatrix {
    pub(crate) fn case(&self) -> Case {
        match self {
            Self::Bipartite(_) => Case::Bipartite,
            Self::ConsecutiveOnes(_) => Case::ConsecutiveOnes,
            Self::Balanced => Case::Balanced,
        }
    }

    /// The certificate's witness, given the name of each row.
    pub(crate) fn witness(&self, rows: &[Witness]) -> CaseWitness {
        match self {
            Self::Bipartite(sides) => CaseWitness::Bipartite { side: members(sides) },
            Self::ConsecutiveOnes(Order::Rows(order)) => {
                CaseWitness::ConsecutiveRows { rows: order.iter().map(|&row| rows[row]).collect() }
            }
            Self::ConsecutiveOnes(Order::Columns(order)) => CaseWitness::ConsecutiveSites {
                sites: order.iter().map(|&site| site as u32).collect(),
            },
            Self::Balanced => CaseWitness::Balanced,
        }
    }

    /// An optimal cover and dual. `None` if stopped, or for a balanced matrix, which takes an LP. A
    /// shortest path's dual lists its rows in the order of the path.
    pub(crate) fn solve(
        &self,
        rows: &Lists<SiteId>,
        costs: &[f64],
        stop: &Stop,
    ) -> Option<(Vec<u32>, Dual)> {
        match self {
            Self::Bipartite(sides) => bipartite::solve(rows, sides, costs, stop),
            Self::ConsecutiveOnes(order) => consecutive::solve(rows, order, costs, stop),
            Self::Balanced => None,
        }
    }
}

/// The indices at which `flags` is set.
fn members(flags: &[bool]) -> Vec<u32> {
    (0..).zip(flags).filter_map(|(index, &set)| set.then_some(index)).collect()
}

fn matrix_of(problem: &SetCover) -> Matrix {
    Matrix::new(problem.rows.clone(), problem.costs.len())
}

/// Whether a loop at its `step`th turn should stop. Reading the clock every turn would cost more
/// than most turns do.
fn is_due_at(step: usize, stop: &Stop) -> bool {
    step.is_multiple_of(256) && stop.is_due()
}
