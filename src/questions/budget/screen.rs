//! What prices say of all sites of a budget, and which sites belong in its core.

use super::places::{Places, named_places, places_in_use};
use crate::certificate::BudgetStep;
use crate::control::Stop;
use crate::geometry::Locator;
use crate::model::{Id, Instance, SiteId, converted};
use crate::rows::{Tariff, is_crowded};
use crate::settings::Settings;
use crate::solver::Strategy;
use crate::solver::max_coverage::{Found, best_rate};
use crate::solver::objective::sum;

/// Sites are screened if their number, times those that reach a point, is at least this.
const CROWDED_SIZE: f64 = 1e7;

/// The first core has about so many sites in reach of a point, and at most so many more join it at a time.
const CORE_DEPTH: f64 = 16.0;
const JOINING_DEPTH: f64 = 48.0;

/// A site leaves the core if its takings lack this share of what its cost is worth.
const LACK: f64 = 0.3;

/// A bound is raised by this share, which outweighs the rounding of its sums.
const ROUNDING: f64 = 2e-11;

pub(super) struct Screen<'a> {
    locator: Locator<'a>,
    /// The sites that reach a usual point.
    depth: f64,
}

/// What some prices prove about all sites.
pub(super) struct Screened {
    tariff: Tariff,
    rate: f64,
    pub(super) bound: f64,
    /// By how much each site's takings exceed what its cost is worth: infinite if it is required, and
    /// minus infinity if it is too dear.
    gains: Vec<f64>,
}

impl<'a> Screen<'a> {
    /// `None` unless the sites crowd.
    pub(super) fn of(instance: &'a Instance, settings: &Settings) -> Option<Self> {
        let routes = instance.routes().filter(|_| Strategy::new(settings, 1).allows_on_demand)?;
        let may_crowd =
            settings.on_demand.unwrap_or((routes.sites.len() as f64).powi(2) >= CROWDED_SIZE);
        let locator = may_crowd.then(|| Locator::all(routes))?;
        let crowds = settings.on_demand.unwrap_or_else(|| is_crowded(&locator, CROWDED_SIZE));
        crowds.then(|| Self { depth: locator.mean_depth(), locator })
    }

    /// The cheapest site of each neighbourhood, and the required ones, ascending.
    pub(super) fn first_core(&self, costs: &[f64]) -> Vec<SiteId> {
        let cheapest = self.best_of_each(CORE_DEPTH, |site| -costs[site]);
        let sites = SiteId::number(&self.locator.routes.sites);
        sorted(
            cheapest.chain(sites.filter(|site| site.1.is_required()).map(|site| site.0)).collect(),
        )
    }

    /// The core without the sites that are far from paying, but with those of a plan, and with the site of each
    /// neighbourhood that would gain most. A unit of cost is worth `rate` in the core.
    pub(super) fn next_core(
        &self,
        core: &[SiteId],
        plan: &[SiteId],
        (screened, rate): (&Screened, f64),
        costs: &[f64],
    ) -> Vec<SiteId> {
        let gain = |site: SiteId| screened.gains[site] + (screened.rate - rate) * costs[site];
        let kept = core.iter().copied().filter(|&site| gain(site) > -LACK * rate * costs[site]);
        let joining = self.best_of_each(JOINING_DEPTH, gain).filter(|&site| gain(site) > 0.0);
        sorted(kept.chain(joining).chain(plan.iter().copied()).collect())
    }

    /// One site of each neighbourhood, of which about `depth` are in reach of a point.
    fn best_of_each(
        &self,
        depth: f64,
        worth: impl Fn(SiteId) -> f64,
    ) -> impl Iterator<Item = SiteId> {
        let neighbourhoods = self.locator.order().chunks((self.depth / depth).max(1.0) as usize);
        neighbourhoods.filter_map(move |sites| {
            sites.iter().copied().max_by(|&a, &b| worth(a).total_cmp(&worth(b)))
        })
    }

    /// Bounds the plans that add sites for at most `left` to the required ones, whose reach must have no price.
    /// `None` if stopped.
    pub(super) fn price(
        &self,
        tariff: Tariff,
        costs: &[f64],
        left: f64,
        stop: &Stop,
    ) -> Option<Screened> {
        let sites = &self.locator.routes.sites;
        let mut gains = tariff.takings(&self.locator, stop)?;
        let is_free = |site: usize| !sites[site].is_required() && costs[site] <= left;
        (0..gains.len()).filter(|&site| !is_free(site)).for_each(|site| gains[site] = 0.0);
        let rate = best_rate(&gains, costs, left);
        gains.iter_mut().zip(costs).for_each(|(gain, cost)| *gain -= rate * cost);
        let bound = tariff.unpaid(&self.locator)
            + rate * left
            + sum(gains.iter().map(|gain| gain.max(0.0)));
        for site in (0..gains.len()).filter(|&site| !is_free(site)) {
            gains[site] = if sites[site].is_required() { f64::INFINITY } else { f64::NEG_INFINITY };
        }
        Some(Screened { tariff, rate, bound: bound * (1.0 + ROUNDING), gains })
    }
}

impl Screened {
    /// The sites that a plan that covers more than this may have, and those of a `plan`, ascending.
    pub(super) fn doubtful(&self, covered: f64, plan: &[SiteId]) -> Vec<SiteId> {
        let doubtful = SiteId::number(&self.gains).filter(|site| self.bound + site.1 > covered);
        sorted(doubtful.map(|site| site.0).chain(plan.iter().copied()).collect())
    }

    /// Makes what a search of some `sites` found hold for all sites.
    pub(super) fn widen(
        self,
        mut found: Found,
        places: Places,
        sites: &[SiteId],
    ) -> (Found, Places) {
        let mut zero: Vec<SiteId> =
            SiteId::all(self.gains.len()).filter(|site| site.place_in(sites).is_none()).collect();
        let outside =
            zero.iter().map(|&site| self.bound + self.gains[site].min(0.0)).fold(0.0, f64::max);
        [found.bound, found.proved] =
            [found.bound, found.proved].map(|bound| bound.max(outside).min(self.bound));
        if found.proved == self.bound {
            zero.clear();
            found.steps = vec![BudgetStep::Close];
        }
        let Tariff { places: own, prices } = self.tariff;
        let mut all = [&places[..], &own].concat();
        let key = |place: &(u32, f64)| (place.0, place.1.to_bits());
        all.sort_unstable_by_key(key);
        all.dedup();
        let number =
            |place: &(u32, f64)| all.partition_point(|other| key(other) < key(place)) as u32;
        named_places(&mut found.steps).for_each(|place| *place = number(&places[*place as usize]));
        let from = own.iter().map(number).collect();
        found.steps.insert(
            0,
            BudgetStep::Price {
                from,
                prices,
                rate: self.rate,
                zero: converted(&zero),
                one: Vec::new(),
            },
        );
        let used = places_in_use(&all, &mut found.steps);
        (found, used)
    }
}

fn sorted(mut sites: Vec<SiteId>) -> Vec<SiteId> {
    sites.sort_unstable();
    sites.dedup();
    sites
}
