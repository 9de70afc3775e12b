//! A budget where the sites crowd, so that the pieces of all would be too many.
//!
//! The LP of a *core* of a few sites gives prices, and any prices bound all sites, by what each would take.
//! The sites that would take most join the core, and so on. The best prices then rule out most sites, and
//! the usual search runs on the rest, or on the core alone if the rest are still too many.

use super::MeasuredPlan;
use super::rounds::{Budgeting, FullCover, NEARLY_ALL, PieceModel, is_decided};
use super::screen::{Screen, Screened};
use crate::control::Stop;
use crate::error::Result;
use crate::model::SiteId;
use crate::rows::Tariff;
use crate::settings::Settings;
use crate::solver::max_coverage::CoverageSearch;
use crate::solver::objective::total;

/// It takes at most this share of the time, and so many rounds, each with at most this share of what is left.
const SHARE: f64 = 0.7;
const ROUNDS: usize = 30;
const ROUND_SHARE: f64 = 0.3;

/// It ends once the other sites raise the core's bound by less than this share of its gap, or of itself.
const OUTSIDE_SHARES: [f64; 2] = [0.3, 1e-3];

/// Under a time limit the sites in doubt are searched only if they are at most so many times the first core.
const DOUBTFUL_GROWTH: usize = 16;

impl Budgeting<'_> {
    /// Finds prices that bound all sites, and improves the `best` plan on the way. Leaves a core that is worth a search.
    pub(super) fn screen_sites(
        &mut self,
        (screen, budget): (&Screen, f64),
        settings: &Settings,
        stop: &Stop,
        best: &mut Option<MeasuredPlan>,
        full_cover: &mut FullCover,
    ) -> Result<Option<Screened>> {
        let limit = stop.within(SHARE);
        let allowance = self.allowance(budget);
        let left = (allowance - total(&self.costs.values, &self.required)).max(0.0);
        let is_whole = self.is_whole();
        let mut core = screen.first_core(&self.costs.values);
        let most_doubtful = stop.deadline.map_or(usize::MAX, |_| DOUBTFUL_GROWTH * core.len());
        let mut least: Option<Screened> = None;
        for _ in 0..ROUNDS {
            self.set_core(core.clone());
            let has_model = !limit.is_due() && self.update_model()?;
            let Some((PieceModel { problem, places, .. }, _)) =
                self.model.as_mut().filter(|_| has_model)
            else {
                break;
            };
            problem.left = allowance;
            let own = limit.within(ROUND_SHARE);
            let mut search = CoverageSearch::new(problem, &self.required, is_whole, settings, &own);
            best.iter().for_each(|plan| search.offer(&plan.sites));
            let is_nearly_all = search.share() >= NEARLY_ALL;
            let relaxed = search.relax();
            let tariff = Tariff {
                places: relaxed.from.iter().map(|&piece| places[piece as usize]).collect(),
                prices: relaxed.prices,
            };
            let screened = screen.price(tariff, &self.costs.values, left, stop);
            let whole = full_cover
                .take_if(|_| is_nearly_all && !stop.is_due())
                .map(|look| look())
                .transpose()?
                .flatten();
            let plan =
                MeasuredPlan::new(self.instance, whole.unwrap_or(relaxed.sites), None, |_| 0.0)
                    .or_better(best.take());
            let plan = best.insert(plan);
            let Some(screened) = screened else { break };
            log::debug!(
                "{} is covered; {} sites may cover {}, and all {}",
                plan.covered,
                core.len(),
                relaxed.bound,
                screened.bound
            );
            core =
                screen.next_core(&core, &plan.sites, (&screened, relaxed.rate), &self.costs.values);
            let screened =
                least.take().filter(|least| least.bound < screened.bound).unwrap_or(screened);
            let bound = least.insert(screened).bound;
            let [of_gap, of_bound] = OUTSIDE_SHARES;
            if is_decided(settings, [plan.covered, bound])
                || bound - relaxed.bound
                    < (of_gap * (relaxed.bound - plan.covered)).max(of_bound * bound)
            {
                break;
            }
        }
        self.stages.end("reduced-cost", 0, core.len());
        let both = least.as_ref().zip(best.as_ref());
        let doubtful = both.map(|(least, plan)| {
            least.doubtful(plan.covered.max(settings.enough.unwrap_or(0.0)), &plan.sites)
        });
        self.set_core(doubtful.filter(|sites| sites.len() <= most_doubtful).unwrap_or(core));
        Ok(least)
    }

    fn set_core(&mut self, sites: Vec<SiteId>) {
        self.core = Some(sites);
        self.model = None;
        self.is_full = false;
    }
}
