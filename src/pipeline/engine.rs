//! Choosing and running the engine for a connected problem.

use fixedbitset::FixedBitSet;

use super::answer::{Answer, SEARCH};
use super::part::Part;
use crate::model::Matrix;
use crate::presolve::Subproblem;
use crate::report::{Case, Component, Method};
use crate::search::Role;
use crate::settings::Engine;

/// A problem whose greedy cover has fewer sites than this is narrow.
const NARROW_COVER: usize = 40;
/// So is one in which this many steps join all rows, unless it is wide.
const CLOSE_KNIT_STEPS: usize = 3;
/// A problem is wide if its greedy cover has more sites than this, and it has more than
/// [`WIDE_ROWS`] rows. With fewer rows the kernel is small whatever the cover.
const WIDE_COVER: usize = 120;
const WIDE_ROWS: usize = 1_000;

/// The search's trial on a doubtful problem, in processor cycles for each one in the matrix: less
/// than HiGHS takes to get through its root node.
const TRIAL_EFFORT: u64 = 20_000;

/// How many regions a problem has whose gaps add up. The search must close all combinations of
/// them, while HiGHS's cuts close each on its own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Breadth {
    Narrow,
    /// The search is often far faster, and sometimes far slower.
    Doubtful,
    Wide,
}

/// Judges mainly by the number of sites in a greedy cover.
pub(super) fn breadth(problem: &Subproblem, cover: usize) -> Breadth {
    match cover {
        ..NARROW_COVER => Breadth::Narrow,
        _ if cover > WIDE_COVER && problem.matrix.height() > WIDE_ROWS => Breadth::Wide,
        _ if is_close_knit(&problem.matrix) => Breadth::Narrow,
        _ => Breadth::Doubtful,
    }
}

/// Whether a few steps, each to the rows that share a site, lead from the first row to all. Such a
/// problem has no distant regions, however many sites it needs.
fn is_close_knit(matrix: &Matrix) -> bool {
    let mut reached = FixedBitSet::with_capacity(matrix.height());
    reached.grow_and_insert(0);
    for _ in 0..CLOSE_KNIT_STEPS {
        let sites: FixedBitSet =
            reached.ones().flat_map(|row| &matrix.rows[row]).map(|&site| site as usize).collect();
        reached
            .extend(sites.ones().flat_map(|site| &matrix.columns[site]).map(|&row| row as usize));
    }
    reached.is_full()
}

/// The part as it stands, before any search.
pub(super) fn component(part: &Part, case: Case) -> Component {
    let matrix = &part.problem().matrix;
    let method = if case == Case::Balanced { Method::LinearProgram } else { Method::Search };
    Component { case, method, rows: matrix.height(), columns: matrix.width(), nodes: 0 }
}

pub(super) fn solve(mut part: Part, case: Case) -> Answer {
    part.stages.resume();
    let (run, cover) = (part.run, part.greedy_cover());
    let mut component = component(&part, case);
    let trial = TRIAL_EFFORT * part.problem().matrix.rows.items().len() as u64;
    let engine = if cfg!(feature = "highs") { run.settings.engine } else { Engine::Search };
    let plan = match (engine, breadth(part.problem(), cover.len())) {
        (Engine::Search, _) => Some((Role::Alone, u64::MAX)),
        (Engine::Highs, _) | (_, Breadth::Wide) => None,
        (_, Breadth::Narrow) => Some((Role::First, u64::MAX)),
        (_, Breadth::Doubtful) => Some((Role::First, trial)),
    };
    let mut rest = Answer::unproved(Vec::new());
    let mut open = !run.stop.is_due();
    if !open {
        component.method = Method::Heuristic;
    }
    if let Some((role, effort)) = plan.filter(|_| open) {
        open = !search(&mut part, role, effort, &mut rest, &mut component) && !run.stop.is_due();
    }
    #[cfg(feature = "highs")]
    if open {
        open = !super::highs::solve(&mut part, &mut rest, &mut component) && !run.stop.is_due();
    }
    if open {
        // HiGHS failed, and the search cannot.
        search(&mut part, Role::Alone, u64::MAX, &mut rest, &mut component);
    }
    part.stages.end(SEARCH, 0, 0);
    rest.components.push(component);
    part.finish(rest, false)
}

/// Puts the search's bound and proof in `rest`, and says whether it finished.
fn search(
    part: &mut Part,
    role: Role,
    effort: u64,
    rest: &mut Answer,
    component: &mut Component,
) -> bool {
    let searched = part.search(role, effort, &part.run.proof_memory);
    if searched.nodes > 0 {
        (component.method, component.nodes) = (Method::Search, searched.nodes);
    }
    (rest.steps, rest.proved) = searched.proof;
    rest.bound = rest.bound.max(searched.bound);
    rest.steps.iter_mut().for_each(|step| part.problem().lift(step, part.residual.height));
    searched.finished
}
