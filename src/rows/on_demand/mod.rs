//! The rows of routes and of their region, made when the solver asks for them.

mod ground;
mod picture;
mod sampling;

use rayon::prelude::*;

use super::{Rows, greedy};
use crate::certificate::Witness;
use crate::control::Stop;
use crate::geometry::region::Region;
use crate::geometry::{Leg, Locator, Shortfall, Spans, shortfalls};
use crate::model::{Id, Lists, SiteId};
use crate::random::Random;
use crate::solver::on_demand::{ListedRows, Picture, RowSource, WitnessRow};
use ground::Ground;
pub(crate) use ground::open_points;

/// Sites crowd only if at least so many reach a point.
const CROWDED_DEPTH: f64 = 60.0;

/// The routes are at most so many usual radii long, whatever the radii are.
const MOST_UNITS: f64 = 1e5;

/// Whether many sites reach each point, and that many times all sites is at least `size`. The whole matrix has
/// a few times as many entries as that product.
pub(crate) fn is_crowded(locator: &Locator, size: f64) -> bool {
    let count = locator.order().len() as f64;
    count * count >= size && {
        let depth = locator.mean_depth();
        log::debug!("about {depth:.0} of {count} sites reach a point");
        depth >= CROWDED_DEPTH && count * depth >= size
    }
}

/// What is known of the rows beforehand.
#[derive(Clone, Copy)]
pub(crate) struct Demands {
    pub(crate) need: usize,
    pub(crate) has_gaps: bool,
    pub(crate) is_crowded: bool,
}

pub(crate) struct RouteRows<'a> {
    spans: &'a Spans<'a>,
    need: usize,
    is_crowded: bool,
    /// For each leg the ranges that need fewer sites, if the routes have gaps.
    excused: Option<Lists<Shortfall>>,
    ground: Option<Ground<'a>>,
    /// By segment.
    lengths: Vec<f64>,
    /// A usual radius.
    unit: f64,
}

impl<'a> RouteRows<'a> {
    /// `cover` is a good one of the legs. Once `stop` is due it gives no more rows.
    pub(crate) fn new(
        (spans, region): (&'a Spans<'a>, Option<&'a Region>),
        Demands { need, has_gaps, is_crowded }: Demands,
        cover: &[SiteId],
        stop: &Stop,
    ) -> Self {
        let locator = &spans.locator;
        let chosen = locator.selection(cover);
        let excused = has_gaps.then(|| {
            let of_leg = |leg: usize| match stop.is_due() {
                true => vec![Shortfall { range: [0.0, 1.0], depth: 0 }],
                false => locator.excused_by_few(leg, need, &chosen),
            };
            let by_leg: Vec<_> = (0..spans.len()).into_par_iter().map(of_leg).collect();
            Lists::from_iter(by_leg)
        });
        let segments = 0..locator.routes.network.segment_count();
        let lengths: Vec<f64> = segments.map(|segment| locator.leg(segment).length()).collect();
        let sites = locator.order().iter().zip(locator.bubbles());
        let mut radii: Vec<f64> = sites
            .filter(|site| cover.is_empty() || chosen.has(*site.0))
            .map(|site| site.1.outer)
            .collect();
        radii.sort_unstable_by(f64::total_cmp);
        let total = lengths.iter().sum::<f64>() + region.map_or(0.0, Region::size);
        let ground = region.map(|region| Ground::new(region, locator, need, has_gaps));
        let median = radii.get(radii.len() / 2).copied().filter(|radius| radius.is_finite());
        let unit = median.unwrap_or(total).max(total / MOST_UNITS).max(f64::MIN_POSITIVE);
        Self { spans, need, is_crowded, excused, ground, lengths, unit }
    }

    /// The ranges of a leg that need some sites, each with how many.
    fn parts(&self, leg: usize) -> impl Iterator<Item = ([f64; 2], usize)> {
        let excused = self.excused.as_ref().map_or(&[][..], |excused| &excused[leg]);
        let starts = std::iter::once(0.0).chain(excused.iter().map(|short| short.range[1]));
        let ends = excused.iter().map(|short| short.range[0]).chain([1.0]);
        let whole = starts.zip(ends).map(|(from, to)| ([from, to], self.need));
        let parts = whole.chain(excused.iter().map(|short| (short.range, short.depth)));
        parts.filter(|&([from, to], need)| from < to && need > 0)
    }

    /// The ranges that these sites leave short, each with its leg and its need.
    fn short_ranges(&self, sites: &[SiteId]) -> impl Iterator<Item = (usize, [f64; 2], usize)> {
        let locator = &self.spans.locator;
        let chosen = locator.selection(sites);
        (0..self.spans.len()).flat_map(move |leg| {
            let mut ranges = Vec::new();
            for Shortfall { range, depth } in
                shortfalls(&locator.spans_among(leg, &chosen), self.need)
            {
                let parts = self.parts(leg).filter(|part| depth < part.1);
                ranges.extend(
                    parts.map(|([from, to], need)| {
                        (leg, [from.max(range[0]), to.min(range[1])], need)
                    }),
                );
            }
            ranges.into_iter().filter(|(_, [from, to], _)| from < to)
        })
    }
}

/// The row of the point in a range that the fewest sites reach.
fn strongest_row(index: usize, leg: &Leg, range: [f64; 2], need: usize) -> Option<WitnessRow> {
    let (at, runs) = leg.least_reached(range);
    let count: u32 = runs.iter().map(|[first, end]| end - first).sum();
    let name = Witness::Point(index as u32, at);
    (count > 0).then(|| WitnessRow { name, need: count.min(need as u32), runs: runs.into() })
}

impl RowSource for RouteRows<'_> {
    fn order(&self) -> &[SiteId] {
        self.spans.locator.order()
    }

    fn is_crowded(&self) -> bool {
        self.is_crowded
    }

    fn violated(&self, sums: &[f64], random: &mut Random, stop: &Stop) -> Vec<WitnessRow> {
        let mut rows = sampling::violated(self, sums, random, stop);
        rows.extend(
            self.ground.iter().flat_map(|ground| ground.violated(sums, self.unit, random, stop)),
        );
        rows
    }

    fn holes(&self, sites: &[SiteId], stop: &Stop) -> Vec<WitnessRow> {
        let ranges = self.short_ranges(sites).take_while(|_| !stop.is_due());
        let row =
            |(leg, range, need)| strongest_row(leg, &self.spans.locator.leg(leg), range, need);
        let on_ground = self.ground.iter().flat_map(|ground| ground.holes(sites, self.unit, stop));
        ranges.filter_map(row).chain(on_ground).collect()
    }

    fn completed(&self, sites: &[SiteId], stop: &Stop) -> Vec<SiteId> {
        let routes = self.spans.locator.routes;
        // At a gap, a greedy cover would also take a site that reaches only a hair further.
        let is_cover = self.excused.is_some()
            && !stop.is_due()
            && self.short_ranges(sites).next().is_none()
            && SiteId::number(&routes.sites)
                .all(|(id, site)| !site.is_required() || sites.contains(&id));
        let mut cover =
            if is_cover { sites.to_vec() } else { greedy::cover(self.spans, self.need, sites).0 };
        self.ground.iter().for_each(|ground| ground.complete(&mut cover, stop));
        greedy::without_spare_sites(routes, cover, self.need, stop)
    }

    fn all_rows(&self, sites: &[SiteId], stop: &Stop) -> Option<ListedRows> {
        let spans =
            Spans::new(Locator::new(self.spans.locator.routes, sites.iter().copied()), stop);
        let rows = Rows::cut(&spans, self.need, self.excused.is_some(), stop).ok()??;
        let rows = rows.into_undominated(self.order().len(), stop);
        let is_complete = self.ground.is_none();
        let mut listed = ListedRows {
            lists: rows.matrix.rows,
            needs: rows.needs,
            names: rows.names,
            is_complete,
        };
        self.ground
            .iter()
            .try_for_each(|ground| ground.add_rows(&spans.locator, &mut listed, stop))?;
        Some(listed)
    }

    fn picture(&self) -> Option<Picture> {
        self.ground.is_none().then(|| picture::of(self)).flatten()
    }
}
