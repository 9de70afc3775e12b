//! One linear program laid open, for an explanation.

use std::sync::Arc;

use super::Problem;
use super::lp::{Outcome, Relaxation, Simplex, Until};
use super::objective::Objective;
use crate::certificate::Dual;
use crate::control::Stop;
use crate::model::SiteId;

/// An optimum of the linear program.
pub(crate) struct Fractional {
    /// The value of every site.
    pub(crate) shares: Vec<f64>,
    pub(crate) dual: Dual,
}

/// With a `forced` site this is the paper's problem F_j. `scale` is the cost of some cover. `None` if the
/// arithmetic fails.
pub(crate) fn relax(problem: &Problem, scale: f64, forced: Option<SiteId>) -> Option<Fractional> {
    // Costs that are not taken for whole numbers are not perturbed.
    let mut lp =
        Simplex::new(Arc::new(Relaxation::new(problem, Objective::new(false, 0.0), scale)));
    let solve = |lp: &mut Simplex| {
        (lp.solve(Until::OPTIMUM, &Stop::default()) == Outcome::Optimal).then(|| lp.evaluate())
    };
    solve(&mut lp)?;
    if forced.is_some() {
        lp.force(forced);
        solve(&mut lp)?;
    }
    Some(Fractional { shares: lp.point(), dual: lp.dual() })
}
