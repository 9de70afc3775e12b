//! Choosing the site to branch on: strong branching, with pseudocosts to say which sites to try.

use std::collections::HashMap;

use super::pdhg::Round;
use super::point::Point;
use super::problem::MaxCoverage;
use crate::control::Stop;
use crate::model::SiteId;
use crate::solver::tuning::max_coverage::*;

/// A site by its place in the problem. The children are the one without it, and the one with it.
pub(super) struct Branch {
    pub(super) site: usize,
    /// Where the trial of each child ended, if there was one, and what its LP is expected to come to.
    pub(super) starts: [Option<Point>; 2],
    pub(super) estimates: [f64; 2],
    pub(super) effort: u64,
}

#[derive(Default)]
pub(super) struct Brancher {
    /// For each site that was tried, what each child lost for a whole unit of its value moved.
    pseudocosts: HashMap<SiteId, [f64; 2]>,
}

impl Brancher {
    /// The problem must have a site.
    pub(super) fn choose(
        &mut self,
        problem: &MaxCoverage,
        point: &Point,
        cutoff: f64,
        stop: &Stop,
    ) -> Branch {
        let pricing = point.pricing(problem);
        let values = &point.values;
        let room = (pricing.estimate - cutoff).max(f64::MIN_POSITIVE);
        let moved = |site: usize| [values[site], 1.0 - values[site]];
        let score = |losses: [f64; 2]| -> f64 {
            losses.iter().map(|loss| (loss / room).clamp(LEAST_LOSS, 1.0)).product()
        };
        // Until it has been tried, a site promises much if it is dear and its value is far from whole.
        let promise = |site: usize| {
            (values[site] * (1.0 - values[site]) + 1e-6 * values[site])
                * values[site].sqrt()
                * (problem.costs[site] + f64::MIN_POSITIVE)
        };
        let [mut known, mut fresh] = [Vec::new(), Vec::new()];
        for site in (0..values.len()).filter(|&site| moved(site).iter().all(|&by| by > FRACTIONAL))
        {
            match self.pseudocosts.get(&problem.sites[site]) {
                Some(rates) => {
                    known.push((score([0, 1].map(|side| rates[side] * moved(site)[side])), site))
                }
                None => fresh.push((promise(site), site)),
            }
        }
        let candidates = [known, fresh].into_iter().flat_map(|mut list| {
            list.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
            list.into_iter().take(TRIED)
        });

        let site = (0..values.len()).max_by(|&a, &b| promise(a).total_cmp(&promise(b)));
        let mut branch = Branch {
            site: site.unwrap_or(0),
            starts: [None, None],
            estimates: [pricing.estimate; 2],
            effort: problem.effort(),
        };
        let mut best = 0.0;
        for (_, site) in candidates.take_while(|_| !stop.is_due()) {
            let trials = [0.0, 1.0].map(|value| {
                let mut round = Round::new(problem, point, &pricing, Some((site, value)));
                round.run(TRIAL_STEPS, stop);
                branch.effort += round.effort;
                round
            });
            let losses = trials.each_ref().map(|end| (pricing.estimate - end.estimate()).max(0.0));
            let rates = [0, 1].map(|side| losses[side] / moved(site)[side]);
            let old = self.pseudocosts.entry(problem.sites[site]).or_insert(rates);
            *old = [0, 1].map(|side| old[side].midpoint(rates[side]));
            if score(losses) > best {
                best = score(losses);
                branch.site = site;
                branch.estimates = losses.map(|loss| pricing.estimate - loss);
                branch.starts = trials.map(|round| Some(round.end(point)));
            }
        }
        branch
    }
}
