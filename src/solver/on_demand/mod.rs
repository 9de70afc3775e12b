//! The same problem where its matrix is too large, or has no list of all rows.
//!
//! Any point that must be covered is a row, so a few such *witness points* give a true bound on all
//! sites. Any sites that leave no hole are a cover, so a few sites give a true plan. The two meet in the
//! usual search, on the sites that the bound leaves in doubt and on rows that grow by the holes of its covers.
//! Where the sites do not crowd, that search is all it takes.

mod best;
mod covers;
mod discs;
mod lp;
mod search;
mod source;

pub(crate) use source::{LINE_LENGTH, ListedRows, Picture, RowSource, WitnessRow, running_sums};

use rayon::prelude::*;

use super::objective::total;
use super::tuning::on_demand::*;
use super::{Answer, Context, Stages};
use crate::certificate::Witness;
use crate::control::Stop;
use crate::model::SiteId;
use best::Best;
use covers::Covers;
use lp::{Priced, WitnessLp};
use search::Search;

/// An answer, with the rows that its steps number.
pub(crate) struct Witnessed {
    pub(crate) answer: Answer,
    pub(crate) names: Vec<Witness>,
    pub(crate) needs: Vec<u32>,
    /// Why the search could not go on, if it was for want of memory.
    pub(crate) refusal: Option<crate::Error>,
}

/// Improves on a `cover` until it is proved. Covers that cost `to_beat` or more are of no interest.
pub(crate) fn solve(
    context: &Context,
    source: &dyn RowSource,
    (costs, required): (&[f64], &[SiteId]),
    cover: Vec<SiteId>,
    to_beat: f64,
) -> Witnessed {
    let stop = context.stop;
    let mut stages = Stages::default();
    let best = Best::new(context, source, costs, cover, to_beat);
    let paid = total(costs, required);
    best.raise_bound(paid);

    let mut free_costs = costs.to_vec();
    required.iter().for_each(|&site| free_costs[site] = 0.0);
    let free_costs = source.order().iter().map(|&site| free_costs[site]).collect();
    if !source.is_crowded() {
        let priced = Priced::nothing(free_costs);
        return Search::new(&best, (&[], &priced), required, paid).run(stages);
    }

    // 1. Find a fair cover at once.
    let covers = Covers::new(&best, required);
    covers.start(&stop.within(FIRST_COVER_SHARE));
    stages.end("heuristic", 0, costs.len());

    // 2. Bound all sites by an LP, to which rows are added where its fractions fall short. Other threads
    //    look for covers meanwhile.
    let size = (best.cover().len() - required.len()).max(1) as f64;
    let cost = (best.cost() - paid).max(f64::MIN_POSITIVE);
    let mut lp = WitnessLp::new(source, free_costs, [size, cost], stop);
    let threads = rayon::current_num_threads();
    let limit = stop.within(LP_SHARE);
    let meanwhile = Stop { satisfied: Default::default(), ..limit.clone() };
    rayon::join(
        || {
            bound(&mut lp, &best, paid, &limit);
            meanwhile.satisfied.cancel();
        },
        || (1..threads).into_par_iter().for_each(|_| covers.improve(None, &meanwhile, || true)),
    );
    stages.end("model", lp.rows.len(), costs.len());

    // 3. While the gap is too wide for a search to close, look for better covers.
    let search = Search::new(&best, (&lp.rows, &lp.best), required, paid);
    let limit = stop.within(if search.is_in_reach() { COVER_SHARE } else { 1.0 });
    (0..threads)
        .into_par_iter()
        .for_each(|_| covers.improve(Some(&lp.values), &limit, || search.is_in_reach()));
    stages.end("heuristic", lp.rows.len(), costs.len());

    // 4. Fix sites by their reduced costs, and search the rest.
    search.run(stages)
}

/// Raises the bound until it tails off. The required sites cost `paid`.
fn bound(lp: &mut WitnessLp, best: &Best, paid: f64, limit: &Stop) {
    let advance = |lp: &mut WitnessLp| {
        lp.advance(limit);
        best.raise_bound(paid + lp.best.bound);
    };
    let may_go_on = |lp: &WitnessLp| !best.is_over() && !lp.has_diverged();
    let proved = |bound: f64| best.context.objective.proved(paid + bound);
    // New rows unsettle the duals, so the last rounds have none.
    let separating = limit.within(SEPARATING_SHARE);
    let mut estimates = Vec::new();
    while may_go_on(lp) && !separating.is_due() {
        (0..ROUNDS_A_SEPARATION).for_each(|_| advance(lp));
        let estimate = lp.estimate();
        log::debug!("{} witness rows bound {} of about {estimate}", lp.rows.len(), lp.best.bound);
        estimates.push(estimate);
        let gain = estimate - estimates[estimates.len() * 2 / 3];
        let is_of_no_use = gain < TAILING_OFF * estimate
            || proved(estimate + GAINS_TO_COME * gain) == proved(lp.best.bound);
        if estimates.len() >= LEAST_SEPARATIONS && is_of_no_use {
            break;
        }
        lp.separate(limit);
    }
    for _ in 0..estimates.len() * ROUNDS_A_SEPARATION {
        let is_near = proved(lp.best.bound) >= proved(lp.estimate() * (1.0 - ACCURACY));
        if is_near || !may_go_on(lp) || limit.is_due() {
            break;
        }
        advance(lp);
    }
    log::info!("{} witness rows give a bound of {}", lp.best.rows.len(), paid + lp.best.bound);
}
