//! All that an explanation takes from inside the solver, in plain numbers.

use super::findings::Evidence;
use crate::certificate::{Dual, Step, Witness};
use crate::control::Stop;
use crate::error::Result;
use crate::geometry::Locator;
use crate::model::{Id, Instance, Lists, SetCover};
use crate::settings::{Fixing, Settings};
use crate::solver::objective::Costs;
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
    let of_routes = |solved: Solved| match solved.step {
        Step::Bound { dual } => Some(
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
        Evidence::Forest(_) | Evidence::Balanced => None,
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
    let Step::Tree { parents, values } = solved.step else { return None };
    Some(RecursionTree { points: solved.rows, parents, f: values })
}

/// The largest amount of which every cost is a whole multiple, if there is one.
pub(super) fn cost_unit(matrix: &SetCover) -> Option<f64> {
    Costs::of(matrix.costs.clone()).unit
}

/// The least cost with fractions of sites, given the cost of some cover. It may be too high by
/// 1e-4 of the [`cost_unit`]. `None` for a large matrix.
pub(super) fn relaxation(matrix: &SetCover, cover_cost: f64) -> Option<f64> {
    if cover_cost == 0.0 {
        return Some(0.0);
    }
    if matrix.rows.len() > MOST_LP_ROWS {
        return None;
    }
    let settings = Settings::default().threads(1).fixing(Fixing::ReducedCost);
    let settings = settings.upper_bound(2.0 * cover_cost);
    crate::reduce(&Instance::from(matrix.clone()), &settings).ok()?.lp_bound()
}
