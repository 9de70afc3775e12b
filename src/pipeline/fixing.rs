//! The paper's steps (b) and (c): reduced-cost fixing and strong fixing.

use super::engine::{Breadth, breadth};
use super::part::Part;
use super::wide;
use crate::control::Stop;
use crate::objective::{Objective, sum};
use crate::presolve::{Budget, Fix, fix_by_reduced_cost, fix_strongly, fix_to_one};
use crate::search::{Incumbent, improve_at_root};
use crate::settings::{Engine, Fixing};
use crate::simplex::{Lp, Outcome, Problem, Until};

/// What to do at one optimum of the root LP, in this order.
#[derive(Clone, Copy, Default)]
pub(super) struct Pass {
    /// Look for a better incumbent.
    pub(super) improve: bool,
    pub(super) reduced_cost: bool,
    pub(super) strong: Option<Budget>,
    pub(super) to_one: bool,
    /// Keep the covers that cost as much as the incumbent, and not only the cheaper ones.
    pub(super) keep_ties: bool,
}

/// Fixes sites as the settings ask. Returns whether it tried.
pub(super) fn fix(part: &mut Part) -> bool {
    let (settings, cover) = (part.run.settings, part.greedy_cover());
    // HiGHS starts from the incumbent, whose sites must therefore stay.
    let nothing = Pass { keep_ties: settings.engine == Engine::Highs, ..Pass::default() };
    let first = Pass { improve: true, reduced_cost: true, ..nothing };
    match settings.fixing {
        Fixing::None => return false,
        Fixing::Auto if breadth(part.problem(), cover.len()) == Breadth::Wide => {
            wide::prepare(part)
        }
        Fixing::Auto => _ = Pass { strong: Some(Budget::Cheap), to_one: true, ..first }.run(part),
        Fixing::ReducedCost => _ = first.run(part),
        Fixing::Full => {
            if first.run(part) && !part.is_finished() {
                Pass { strong: Some(Budget::Full), to_one: true, ..nothing }.run(part);
            }
        }
    }
    true
}

impl Pass {
    /// Solves the residual problem's LP and applies the fixings. Returns whether it was solved.
    pub(super) fn run(self, part: &mut Part) -> bool {
        if part.problem().empty_row().is_some() {
            return true;
        }
        let (run, incumbent) = (part.run, Incumbent::to_beat(part.residual_incumbent()));
        let residual = &part.residual.problem;
        let problem =
            Problem::new(&residual.matrix, &residual.costs, run.objective, incumbent.cost());
        let mut lp = Lp::new(&problem);
        let solved = lp.solve(Until::cutoff(f64::INFINITY), &run.stop) == Outcome::Optimal;
        let (bound, dual) = (lp.evaluate(), lp.dual());
        let mut fixes = Vec::new();
        if solved {
            let value = sum(lp.support().map(|(site, value)| value * problem.costs[site as usize]));
            part.lp_bound.get_or_insert(part.residual.chosen_cost + value);
        }
        if solved && self.improve {
            improve_at_root(&problem, &mut lp, run.objective, &incumbent, &run.stop);
        }
        let cutoff = if self.keep_ties {
            // The margin must be a share of the whole cost, whose rounding it has to outweigh.
            Objective::above(incumbent.cost() + part.residual.chosen_cost)
                - part.residual.chosen_cost
        } else {
            run.objective.cutoff(incumbent.cost())
        };
        if self.reduced_cost {
            fixes.extend(fix_by_reduced_cost(&mut lp, cutoff));
        }
        if let Some(budget) = self.strong {
            if self.reduced_cost {
                let fixed: usize = fixes.iter().map(|fix| fix.zero.len()).sum();
                part.stages.end(
                    "reduced-cost",
                    residual.matrix.height(),
                    residual.matrix.width() - fixed,
                );
            }
            if solved && bound < cutoff {
                fixes.extend(self.probe(&problem, &mut lp, cutoff, budget, &run.stop));
            }
        }
        incumbent.cover().inspect(|cover| part.offer(cover));
        part.note_dual(dual, bound);
        part.apply(fixes, cutoff);
        part.end_stage(if self.strong.is_some() { "strong-fixing" } else { "reduced-cost" });
        solved
    }

    fn probe(
        self,
        problem: &Problem,
        lp: &mut Lp,
        cutoff: f64,
        budget: Budget,
        stop: &Stop,
    ) -> Vec<Fix> {
        let mut fixes = fix_strongly(problem, lp, cutoff, budget, stop);
        fixes.iter().flat_map(|fix| &fix.zero).for_each(|&site| lp.ban(site));
        if self.to_one && lp.solve(Until::cutoff(cutoff), stop) == Outcome::Optimal {
            fixes.extend(fix_to_one(lp, cutoff, budget, stop));
        }
        fixes
    }
}
