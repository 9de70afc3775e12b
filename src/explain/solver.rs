//! All that an explanation takes from inside the solver, in plain numbers.

use super::findings::Evidence;
use crate::certificate::{Dual, Step, Witness};
use crate::control::Stop;
use crate::error::Result;
use crate::geometry::Locator;
use crate::model::{Id, Instance, Lists, Matrix, SetCover, SiteId};
use crate::solver::objective::Costs;
use crate::solver::{Problem, relax};
use crate::structure::{EasyMatrix, ForkFree, Solved};

/// The linear program of a matrix with more rows than this could take longer than the solve did.
const MOST_LP_ROWS: usize = 1_000;

/// The undominated rows, and what each stands for.
pub(super) fn rows(instance: &Instance) -> Result<(Lists, Vec<Witness>)> {
    crate::rows::undominated_rows(instance)
}

/// Finds the sites that reach a segment.
pub(super) struct SiteFinder<'a>(Option<Locator<'a>>);

impl<'a> SiteFinder<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        Self(instance.routes().map(Locator::all))
    }

    /// Each site with the range of the segment that it reaches.
    pub(super) fn along(&self, segment: u32) -> Vec<(usize, [f64; 2])> {
        let spans = self.0.iter().flat_map(|locator| locator.spans_of(segment as usize, |_| true));
        spans.map(|span| (span.site.index(), [span.from, span.to])).collect()
    }
}

/// What a dual solution puts a price on.
#[derive(Clone, Copy)]
pub(super) enum Priced {
    Point(Witness),
    /// One of the undominated rows.
    Row(usize),
}

/// The dual solution of a minimum cut or a shortest path, without its zeros. That of a path is in
/// the path's order.
pub(super) fn prices(matrix: &SetCover, evidence: &Evidence) -> Option<Vec<(Priced, f64)>> {
    let costs = &matrix.costs;
    let never = Stop::default();
    let of_routes = |solved: Solved| match &solved.steps[..] {
        [Step::Bound { dual }] => Some(
            solved
                .rows
                .into_iter()
                .map(Priced::Point)
                .zip(dual.unpacked()?.into_owned().values)
                .collect(),
        ),
        _ => None,
    };
    let of_matrix = |easy: EasyMatrix| {
        let (_, Dual { rows, values }) =
            easy.solve(&matrix.rows.clone().converted(), costs, &never)?;
        Some(rows.iter().map(|&row| Priced::Row(row as usize)).zip(values).collect())
    };
    match evidence {
        Evidence::Grid(grid) => of_routes(grid.prove(costs, &never)?),
        Evidence::Path(path) => of_routes(path.prove(costs, &never)?),
        Evidence::Sides(sides) => of_matrix(EasyMatrix::Bipartite(sides.clone())),
        Evidence::Order(order) => of_matrix(EasyMatrix::ConsecutiveOnes(order.clone())),
        Evidence::Forest(_) | Evidence::Balanced | Evidence::Loop(_) => None,
    }
}

/// The nodes of the recursion. A parent comes before its children, and a root is its own.
pub(super) struct RecursionTree {
    pub(super) points: Vec<Witness>,
    pub(super) parents: Vec<u32>,
    pub(super) f: Vec<f64>,
}

pub(super) fn tree(forest: &ForkFree, costs: &[f64]) -> Option<RecursionTree> {
    let solved = forest.prove(costs, &Stop::default())?;
    let Some(Step::Tree { parents, values }) = solved.steps.into_iter().next() else { return None };
    Some(RecursionTree { points: solved.rows, parents, f: values })
}

/// The largest amount of which every cost is a whole multiple, if there is one.
pub(super) fn cost_unit(matrix: &SetCover) -> Option<f64> {
    Costs::of(matrix.costs.clone()).unit
}

/// The cheapest fractions of the sites and the price of each row, given the cost of some cover. With a
/// `forced` site, those are the prices that are best for fixing it. `None` for a large matrix.
pub(super) fn relaxation(
    SetCover { rows, costs }: &SetCover,
    cover_cost: f64,
    forced: Option<usize>,
) -> Option<(Vec<f64>, Vec<f64>)> {
    if rows.len() > MOST_LP_ROWS {
        return None;
    }
    let matrix = Matrix::new(rows.clone(), costs.len());
    let problem = Problem::new(matrix, vec![1; rows.len()], costs.clone());
    let optimum = relax(&problem, cover_cost, forced.map(SiteId::new))?;
    let mut prices = vec![0.0; rows.len()];
    for (row, value) in optimum.dual.rows.into_iter().zip(optimum.dual.values) {
        prices[row as usize] = value;
    }
    Some((optimum.shares, prices))
}
