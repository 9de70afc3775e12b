//! Seeded problems for the solver's own tests.

use std::sync::Arc;

use super::Problem;
use super::heuristics::greedy;
use super::lp::Relaxation;
use super::objective::Objective;
use crate::model::{Id, Lists, Matrix, SiteId};
use crate::random::Random;

/// Up to `size` sites, with equal, whole, real or widely spread costs. Rows are short and random, or
/// long and made of neighbours on a ring.
pub(super) fn problem(random: &mut Random, size: usize) -> Problem {
    let height = 1 + random.below(3 * size);
    let width = 2 + random.below(size - 1);
    let longest = [0, 0, width / 3][random.below(3)];
    let row = |_| {
        let first = random.below(width);
        let run = (first..first + longest).map(|site| site % width);
        let sites = (0..2 + random.below(3)).map(|_| random.below(width)).chain(run);
        sites.map(SiteId::new).collect::<std::collections::BTreeSet<_>>()
    };
    let rows = (0..height).map(row).collect();
    let kind = random.below(4);
    let cost = |_| match kind {
        0 => 1.0,
        1 => (3 + random.below(4)) as f64,
        2 => 1.0 + random.fraction(),
        _ => 10f64.powf(12.0 * random.fraction()),
    };
    let costs = (0..width).map(cost).collect();
    with_needs(rows, costs, random)
}

/// Half the problems are set cover. In the others, rows need two or three sites, or all that they have.
pub(super) fn with_needs(rows: Lists<SiteId>, costs: Vec<f64>, random: &mut Random) -> Problem {
    let need = [1, 1, 2, 3][random.below(4)];
    let needs = rows.iter().map(|sites| sites.len().min(need) as u32).collect();
    Problem::new(Matrix::new(rows, costs.len()), needs, costs)
}

/// With costs that the LP does not perturb. Also returns the cost of a cover.
pub(super) fn relaxation(problem: &Problem) -> (Arc<Relaxation<'_>>, f64) {
    let scale = problem.cost_of(&greedy(problem, &[]));
    (Relaxation::new(problem, Objective::new(false, 0.0), scale).into(), scale)
}

/// Every cover of a small problem.
pub(super) fn covers(problem: &Problem) -> Vec<Vec<SiteId>> {
    let bits = |sites: &[SiteId]| sites.iter().map(|site| 1 << site.index()).sum();
    let rows: Vec<u32> = problem.matrix.rows.iter().map(bits).collect();
    let is_cover = |set: &u32| {
        rows.iter().zip(&problem.needs).all(|(row, &need)| (row & set).count_ones() >= need)
    };
    let members =
        |set: u32| problem.matrix.site_ids().filter(|site| set >> site.index() & 1 == 1).collect();
    (0..1 << problem.matrix.width()).filter(is_cover).map(members).collect()
}

pub(super) fn optimum(problem: &Problem) -> f64 {
    covers(problem).iter().map(|cover| problem.cost_of(cover)).fold(f64::MAX, f64::min)
}
