//! Among the cheapest plans, one with the most sites of an earlier one.
//!
//! It is the cheapest cover when each old site is a little cheaper: by so little that all of them together cannot make
//! up for any real difference in cost.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::{need_of, within};
use crate::certificate::Claim;
use crate::error::{Error, Result};
use crate::geometry::{distance, place};
use crate::model::{Demand, Instance, OPTIMALITY_GAP, Routes, Site, sum};
use crate::report::{Report, Status};
use crate::settings::Settings;
use crate::solver::objective::Costs;

/// The least share of a plan's cost by which a solve is sure to tell two plans apart.
const LEAST_DISCOUNT: f64 = 10.0 * OPTIMALITY_GAP;

/// How a plan differs from an earlier one.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Changes {
    /// The chosen sites that stand where an old one did, as ascending indices into the instance.
    pub kept: Vec<usize>,
    /// The other chosen sites.
    pub added: Vec<usize>,
    /// The ids of the old sites at whose places none is chosen.
    pub dropped: Vec<String>,
    /// Those of them at whose places the instance has no site at all.
    pub missing: Vec<String>,
    /// Whether it is known that no cheapest plan keeps more. A limit may leave that open.
    pub is_most: bool,
}

/// Of the plans that cost no more than that of a report, one with the most of the `old` sites. The report is that of a
/// [cheapest cover](crate::solve) or a [backup](super::backup), and the new one has its bound and its proof.
///
/// Only the ids and the places of the old sites matter. Each is matched with the site nearest to it, if that is
/// within 25 m, or less where reaches are short.
///
/// ```
/// use routecover::{Instance, Network, Settings, Site, questions};
///
/// let network = Network::new([[0.0, 0.0], [4.0, 0.0]], [[0, 1]])?;
/// let instance = Instance::new(network, [Site::new("north", [2.0, 1.0], 3.0)?, Site::new("south", [2.0, -1.0], 3.0)?])?;
/// let report = routecover::solve(&instance, &Settings::default())?;
/// let old = [Site::new("depot", [2.0, -1.0], 1.0)?];
/// let (report, changes) = questions::keep(&instance, report, &old, &Settings::default())?;
/// assert_eq!((report.ids(), changes.kept), (&["south".to_owned()][..], vec![1]));
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn keep(
    instance: &Instance,
    mut report: Report,
    old: &[Site],
    settings: &Settings,
) -> Result<(Report, Changes)> {
    need_of(instance, &report, "keeping old sites")?;
    let routes =
        instance.routes().ok_or_else(|| Error::input("a plain matrix has no places to keep"))?;
    let matches = matches(routes, old)?;
    let mut is_old = vec![false; routes.sites.len()];
    matches.iter().flatten().for_each(|&site| is_old[site] = true);
    if report.cost.is_none() {
        return Ok((report, Changes::default()));
    }
    let mut places: Vec<&Vec<usize>> = matches.iter().filter(|sites| !sites.is_empty()).collect();
    places.sort_unstable();
    places.dedup();
    let keeping = Keeping { routes, is_old: &is_old, places };
    let mut settings = Settings { observer: None, ..settings.clone() };
    if report.status != Status::Optimal {
        // A stopped solve may have missed the old plan itself. Among its own sites and the old ones, a search is short.
        let stop = settings.start();
        let first = report.sites.clone();
        let is_allowed = |site: usize| is_old[site] || first.binary_search(&site).is_ok();
        keeping.improve(&mut report, is_allowed, &within(&settings, &stop, 0.5))?;
        settings = within(&settings, &stop, 1.0);
    }
    let keeps_all = |report: &Report| keeping.count(&report.sites) == keeping.places.len();
    let is_optimal = report.status == Status::Optimal;
    let is_done = is_optimal && keeps_all(&report);
    let is_best = !is_done && keeping.improve(&mut report, |_| true, &settings)? && is_optimal;
    let is_most = is_best || keeps_all(&report);
    let (kept, added) = report.sites.iter().partition(|&&site| is_old[site]);
    let ids = |is_named: &dyn Fn(&[usize]) -> bool| {
        old.iter()
            .zip(&matches)
            .filter(|pair| is_named(pair.1))
            .map(|pair| pair.0.id().to_owned())
            .collect()
    };
    let dropped = ids(&|sites| sites.iter().all(|site| report.sites.binary_search(site).is_err()));
    Ok((report, Changes { kept, added, dropped, missing: ids(&<[_]>::is_empty), is_most }))
}

struct Keeping<'a> {
    routes: &'a Routes,
    is_old: &'a [bool],
    /// The sites at each place where an old one stood.
    places: Vec<&'a Vec<usize>>,
}

impl Keeping<'_> {
    /// The old places at which one of these ascending sites stands.
    fn count(&self, chosen: &[usize]) -> usize {
        let is_chosen = |site: &usize| chosen.binary_search(site).is_ok();
        self.places.iter().filter(|sites| sites.iter().any(is_chosen)).count()
    }

    /// Solves again with some of the sites, which must hold the report's, and takes the plan if it is better. Says whether
    /// no plan of them that is as cheap keeps more.
    fn improve(
        &self,
        report: &mut Report,
        is_allowed: impl Fn(usize) -> bool,
        settings: &Settings,
    ) -> Result<bool> {
        let cost_of = |routes: &Routes, sites: &[usize]| {
            sum(sites.iter().map(|&site| routes.sites[site].cost()))
        };
        let cost = cost_of(self.routes, &report.sites);
        let mut favoured = favouring(self.routes, self.is_old, cost)?;
        let has_gaps = !report.uncovered.is_empty() || !report.holes.is_empty();
        let settings = settings.clone().allow_gaps(has_gaps || settings.allow_gaps).proof_memory(0);
        let settings = settings.upper_bound(cost_of(&favoured, &report.sites));
        let allowed: Vec<usize> = (0..self.is_old.len()).filter(|&site| is_allowed(site)).collect();
        favoured.sites = allowed.iter().map(|&site| favoured.sites[site].clone()).collect();
        let favoured = Instance { demand: Demand::Routes(favoured) };
        let mut other = super::answer(&favoured, report.question(), &settings)?;
        other.sites.iter_mut().for_each(|site| *site = allowed[*site]);

        let (own, kept) = (cost_of(self.routes, &other.sites), self.count(&other.sites));
        let is_as_cheap = other.cost.is_some() && own <= cost * (1.0 + OPTIMALITY_GAP / 4.0);
        // Two sites at one old place both had the discount.
        let has_twins = other.sites.iter().filter(|&&site| self.is_old[site]).count() > kept;
        let is_most = is_as_cheap && other.status == Status::Optimal && !has_twins;
        let is_cheaper = own < cost * (1.0 - OPTIMALITY_GAP);
        if is_as_cheap && (is_cheaper || kept > self.count(&report.sites)) {
            adopt(report, other, own);
        }
        Ok(is_most)
    }
}

/// For each old site, the sites that are nearest to it, if they are at its place.
fn matches(routes: &Routes, old: &[Site]) -> Result<Vec<Vec<usize>>> {
    let Routes { network, sites, .. } = routes;
    let entry =
        |(index, site): (usize, &Site)| GeomWithData::new(place(network, site.center()), index);
    let tree = RTree::bulk_load(sites.iter().enumerate().map(entry).collect());
    let near = routes.place_tolerance(1.0);
    let of_site = |old: &Site| {
        network
            .check_point(old.center())
            .map_err(|error| error.at(format_args!("old site {:?}", old.id())))?;
        let around = tree.locate_within_distance(place(network, old.center()), near * near);
        let away = |site: usize| distance(network, sites[site].center(), old.center());
        let around: Vec<(usize, f64)> =
            around.map(|entry| (entry.data, away(entry.data))).collect();
        let least = around.iter().fold(near, |least, site| least.min(site.1));
        Ok(around.into_iter().filter(|site| site.1 <= least).map(|site| site.0).collect())
    };
    old.iter().map(of_site).collect()
}

/// The routes with sites of which the old ones are a little cheaper, beside plans of this `cost`. Whole costs stay whole.
fn favouring(routes: &Routes, is_old: &[bool], cost: f64) -> Result<Routes> {
    let costs = Costs::of(routes.sites.iter().map(Site::cost).collect());
    let parts = is_old.iter().filter(|&&is_old| is_old).count() as f64 + 1.0;
    let least = LEAST_DISCOUNT * costs.to_working(cost);
    let (factor, discount) =
        if costs.unit.is_some() && least * parts <= 1.0 { (parts, 1.0) } else { (1.0, least) };
    let mut routes = routes.clone();
    for ((site, own), &is_old) in routes.sites.iter_mut().zip(costs.values).zip(is_old) {
        let favoured = if is_old { (own * factor - discount).max(0.0) } else { own * factor };
        // No discount can make up for a cost of nothing.
        let is_required = site.is_required() || (is_old && own == 0.0);
        *site = site.clone().with_cost(favoured)?.with_required(is_required);
    }
    Ok(routes)
}

/// Puts another cover in a report's place. A bound and its proof hold whichever cover they stand beside.
fn adopt(report: &mut Report, other: Report, own: f64) {
    let claim = match &mut report.certificate.claim {
        Claim::Backup(backup) => &mut backup.claim,
        claim => claim,
    };
    if let Claim::Cover { sites, cost, .. } = claim {
        (*sites, *cost) = (other.sites.iter().map(|&site| site as u32).collect(), own);
    }
    (report.sites, report.ids, report.cost) = (other.sites, other.ids, Some(own));
    if report.lower_bound.is_some_and(|bound| own - bound <= OPTIMALITY_GAP * own) {
        report.status = Status::Optimal;
    }
}
