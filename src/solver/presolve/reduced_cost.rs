//! Reduced-cost fixing: the paper's Theorem 1, on every site at once.

use crate::certificate::Dual;
use crate::model::SiteId;
use crate::solver::lp::Simplex;

/// Sites that one dual solution fixes.
pub(crate) struct Fix {
    pub(crate) dual: Dual,
    pub(crate) zero: Vec<SiteId>,
}

/// Bans each site with which the LP's current duals prove a cost of `cutoff` or more.
pub(crate) fn fix_by_reduced_cost(lp: &mut Simplex, cutoff: f64) -> Option<Fix> {
    let bound = lp.evaluate();
    let zero = lp.fixable(bound, cutoff);
    zero.iter().for_each(|&site| lp.ban(site));
    (!zero.is_empty()).then(|| Fix { dual: lp.dual(), zero })
}
