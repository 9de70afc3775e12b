//! Covers straight from the routes, for when there is no time or no memory for their rows.

use crate::control::Stop;
use crate::geometry::region::{Reached, Region, Scan};
use crate::geometry::{Gap, Locator, Selection, Shortfall, Span, Spans, shortfalls};
use crate::model::{Id, Lists, Routes, SiteId};

/// The sites of `start` and the required ones, and on each leg in turn more until it has all that it needs
/// or can get. Also returns the gaps.
pub(crate) fn cover(spans: &Spans, need: usize, start: &[SiteId]) -> (Vec<SiteId>, Vec<Gap>) {
    let locator = &spans.locator;
    let sites = &locator.routes.sites;
    let mut chosen = locator.selection(start);
    for (index, _) in SiteId::number(sites).filter(|(_, site)| site.is_required()) {
        locator.select(&mut chosen, index);
    }
    let mut gaps = Vec::new();
    for leg in 0..spans.len() {
        let here = spans.enough_of(leg, need, Some(&chosen));
        let lacking =
            |chosen: &Selection| shortfalls(here.iter().filter(|span| chosen.has(span.site)), need);
        let mut left = lacking(&chosen);
        loop {
            let others = here.iter().filter(|span| !chosen.has(span.site));
            let Some(site) = best_for(&left, others, |site| sites[site].cost()) else {
                break;
            };
            locator.select(&mut chosen, site);
            left = lacking(&chosen);
        }
        gaps.extend(Gap::all(leg, left));
    }
    (chosen.sites(), gaps)
}

/// Of the sites that reach the first point that can still get one, the one that gets furthest for its cost.
fn best_for<'s>(
    left: &[Shortfall],
    spans: impl Iterator<Item = &'s Span> + Clone,
    cost: impl Fn(SiteId) -> f64,
) -> Option<SiteId> {
    left.iter().find_map(|&Shortfall { range: [from, to], .. }| {
        let helpful = spans.clone().filter(|span| span.from.max(from) < span.to.min(to));
        let start = helpful.clone().map(|span| span.from.max(from)).reduce(f64::min)?;
        let price = |span: &Span| (cost(span.site) + f64::MIN_POSITIVE) / (span.to - start);
        let first = helpful.filter(|span| span.from <= start);
        // In their own order, equal sites would all lie to one side, and only just reach.
        let shuffled = |span: &Span| u32::from(span.site).wrapping_mul(0x9e37_79b9);
        first.min_by_key(|span| (price(span).to_bits(), shuffled(span))).map(|span| span.site)
    })
}

/// Drops the sites without which every point still has as many as it needs, if there is time.
pub(crate) fn without_spare_sites(
    routes: &Routes,
    cover: Vec<SiteId>,
    need: usize,
    stop: &Stop,
) -> Vec<SiteId> {
    let soon = stop.with_grace();
    let spans = Spans::new(Locator::new(routes, cover.iter().copied()), &soon);
    if !spans.are_stored() {
        return cover;
    }
    let depths = |leg: usize, is_kept: &dyn Fn(SiteId) -> bool| {
        shortfalls(spans.of(leg).iter().filter(|span| is_kept(span.site)), need)
    };
    let region = Region::of(&routes.network);
    let winds: Vec<_> =
        region.iter().flat_map(|region| Reached::in_each_wind(region, &spans.locator)).collect();
    trim(&spans, cover, |site, legs, is_kept| {
        let is_other = |other: SiteId| other != site && is_kept(other);
        let is_whole =
            |reached| Scan::new(reached, &is_other, need).around(site).holes(1).is_empty();
        !soon.is_due()
            && legs
                .iter()
                .all(|&leg| depths(leg as usize, is_kept) == depths(leg as usize, &is_other))
            && winds.iter().all(is_whole)
    })
}

/// Drops each site that is not required and that `is_needless`, the dearest first. That is asked of the
/// site, its legs, and which sites are still kept. Returns the rest, ascending.
pub(crate) fn trim(
    spans: &Spans,
    mut sites: Vec<SiteId>,
    mut is_needless: impl FnMut(SiteId, &[u32], &dyn Fn(SiteId) -> bool) -> bool,
) -> Vec<SiteId> {
    let all = &spans.locator.routes.sites;
    let mut by_leg = Lists::<u32>::default();
    (0..spans.len()).for_each(|leg| by_leg.push(spans.of(leg).iter().map(|span| span.site.into())));
    let legs = by_leg.transpose(all.len());
    let mut is_kept = vec![false; all.len()];
    sites.iter().for_each(|&site| is_kept[site] = true);
    sites.sort_by(|&a, &b| all[b].cost().total_cmp(&all[a].cost()));
    for &site in sites.iter().filter(|&&site| !all[site].is_required()) {
        is_kept[site] = !is_needless(site, &legs[site.index()], &|other| is_kept[other]);
    }
    sites.retain(|&site| is_kept[site]);
    sites.sort_unstable();
    sites
}
