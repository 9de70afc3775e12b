//! Seeded matrices for the solver's own tests.

use super::covers::greedy;
use super::lp::Problem;
use super::objective::{Objective, total};
use crate::model::{Lists, Matrix};
use crate::random::Random;

/// Up to `size` sites, with equal, whole, real or widely spread costs. Rows are short and random, or
/// long and made of neighbours on a ring.
pub(super) fn matrix(random: &mut Random, size: usize) -> (Matrix, Vec<f64>) {
    let (height, width) = (1 + random.below(3 * size), 2 + random.below(size - 1));
    let longest = [0, 0, width / 3][random.below(3)];
    let row = |_| {
        let first = random.below(width);
        let run = (first..first + longest).map(|site| site % width);
        let mut sites: Vec<u32> = (0..2 + random.below(3))
            .map(|_| random.below(width))
            .chain(run)
            .map(|site| site as u32)
            .collect();
        sites.sort_unstable();
        sites.dedup();
        sites
    };
    let rows: Lists = (0..height).map(row).collect();
    let kind = random.below(4);
    let cost = |_| match kind {
        0 => 1.0,
        1 => (3 + random.below(4)) as f64,
        2 => 1.0 + random.fraction(),
        _ => 10f64.powf(12.0 * random.fraction()),
    };
    (Matrix::new(rows, width), (0..width).map(cost).collect())
}

/// With costs that the LP does not perturb. Also returns the cost of a cover.
pub(super) fn problem<'a>(
    matrix: &'a Matrix,
    costs: &'a [f64],
) -> (std::sync::Arc<Problem<'a>>, f64) {
    let scale = total(costs, &greedy(matrix, costs, Vec::new()));
    (Problem::new(matrix, costs, Objective::new(false, 0.0), scale).into(), scale)
}

/// Every cover of a small matrix, as bits.
pub(super) fn covers(matrix: &Matrix) -> Vec<u32> {
    let rows: Vec<u32> =
        matrix.rows.iter().map(|row| row.iter().map(|site| 1 << site).sum()).collect();
    (0..1 << matrix.width()).filter(|set| rows.iter().all(|row| row & set != 0)).collect()
}
