//! The paper's steps (b) and (c): reduced-cost fixing and strong fixing.

use super::engine::{Breadth, breadth};
use super::part::Part;
use crate::objective::Objective;
use crate::presolve::{Budget, Fix, fix_by_reduced_cost, fix_strongly, fix_to_one};
use crate::search::{Incumbent, improve_at_root};
use crate::settings::{Engine, Fixing};
use crate::simplex::{Lp, Outcome, Problem, Until};
use crate::tune;

/// What fixing is to keep.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keep {
    /// Covers that are cheaper than the incumbent.
    Better,
    /// Also covers that cost the same.
    Ties,
}

/// Fixes sites as the settings ask. Returns whether it tried.
pub(super) fn fix(part: &mut Part) -> bool {
    let settings = part.run.settings;
    let cover = part.greedy_cover();
    let budget = match settings.fixing {
        Fixing::None => return false,
        Fixing::Auto if breadth(part.problem(), cover.len()) == Breadth::Wide => return false,
        Fixing::Auto => (tune!("SF", 1.0) > 0.0).then_some(Budget::Cheap),
        Fixing::Full => Some(Budget::Full),
        Fixing::ReducedCost => None,
    };
    // HiGHS starts from the incumbent, whose sites must therefore stay.
    let keep = if settings.engine == Engine::Highs { Keep::Ties } else { Keep::Better };
    fix_reduced_costs(part, keep, true);
    if let Some(budget) = budget.filter(|_| !part.is_settled()) {
        fix_strong(part, keep, budget, true);
    }
    true
}

/// Step (b), after a look for a better incumbent if `improve`. Returns whether the LP was solved.
pub(super) fn fix_reduced_costs(part: &mut Part, keep: Keep, improve: bool) -> bool {
    let (objective, stop) = (part.run.objective, &part.run.stop);
    let solved = with_root_lp(part, keep, |problem, lp, incumbent| {
        if improve {
            improve_at_root(problem, lp, objective, incumbent, stop);
        }
        fix_by_reduced_cost(lp, cutoff(objective, keep, incumbent.cost())).into_iter().collect()
    });
    part.end_stage("reduced-cost");
    solved
}

/// Step (c), and then fixing to one if `to_one`. Returns whether the LP was solved.
pub(super) fn fix_strong(part: &mut Part, keep: Keep, budget: Budget, to_one: bool) -> bool {
    let (objective, stop) = (part.run.objective, &part.run.stop);
    let solved = with_root_lp(part, keep, |problem, lp, incumbent| {
        let cutoff = cutoff(objective, keep, incumbent.cost());
        let mut fixes = fix_strongly(problem, lp, cutoff, budget, stop);
        fixes.iter().flat_map(|fix| &fix.zero).for_each(|&site| lp.ban(site));
        if to_one && lp.solve(Until::cutoff(cutoff), stop) == Outcome::Optimal {
            fixes.extend(fix_to_one(lp, cutoff, budget, stop));
        }
        fixes
    });
    part.end_stage("strong-fixing");
    solved
}

fn cutoff(objective: Objective, keep: Keep, incumbent: f64) -> f64 {
    match keep {
        Keep::Better => objective.cutoff(incumbent),
        Keep::Ties => Objective::above(incumbent),
    }
}

/// Solves the residual problem's LP, and applies what `find` makes of its optimum.
fn with_root_lp(
    part: &mut Part,
    keep: Keep,
    find: impl FnOnce(&Problem, &mut Lp, &Incumbent) -> Vec<Fix>,
) -> bool {
    if part.problem().empty_row().is_some() {
        return true;
    }
    let (run, incumbent) = (part.run, Incumbent::to_beat(part.residual_incumbent()));
    let problem = Problem::new(
        &part.problem().matrix,
        &part.problem().costs,
        run.objective,
        incumbent.cost(),
    );
    let mut lp = Lp::new(&problem);
    let solved = lp.solve(Until::cutoff(f64::INFINITY), &run.stop) == Outcome::Optimal;
    let (bound, dual) = (lp.evaluate(), lp.dual());
    let value = lp.support().map(|(site, value)| value * problem.costs[site as usize]).sum::<f64>();
    let fixes = if solved { find(&problem, &mut lp, &incumbent) } else { Vec::new() };
    if solved {
        part.lp_bound.get_or_insert(part.residual.chosen_cost + value);
    }
    incumbent.cover().inspect(|cover| part.offer(cover));
    part.note_dual(dual, bound);
    part.apply(fixes, cutoff(run.objective, keep, incumbent.cost()));
    solved
}
