//! Every piece of the routes with its weight, and each site as runs of them.
//!
//! The pieces of several winds are cut wherever a reach ends in any of them, and each is a row in every
//! wind. So the exact table grows with the square of the winds. A large one gives way to a *relaxation*
//! of bounded size: its pieces are cut at even steps, and a site counts as reaching all of a piece that
//! it touches. Its bounds are true, and more cuts make it exact for any given plans.

use rayon::prelude::*;

use crate::control::Stop;
use crate::error::Result;
use crate::geometry::{Locator, Span, Spans, gaps, length};
use crate::model::{Demand, Instance, Lists, Network, SiteId, sum};
use crate::solver::max_coverage::Run;

use crate::{limits, memory};

/// Legs that are cut side by side, between two looks at the memory.
const ROUND: usize = 256;

/// What a solve holds for each piece in each wind, and for each run, at most.
const BYTES_A_ROW: u64 = 200;
const BYTES_A_RUN: u64 = 50;

/// With no more winds than this, the square costs less than relaxing would.
const FEW_WINDS: usize = 3;

/// How finely routes in many winds are cut.
pub(crate) struct Detail {
    /// About the rows of a relaxation. An exact table may have four times as many.
    pub(crate) rows: usize,
    /// A relaxation counts exactly what each of these covers. Their sites ascend.
    pub(crate) plans: Vec<Vec<SiteId>>,
}

pub(crate) struct Pieces {
    pub(crate) winds: usize,
    /// The segment or row of each piece, and the share at which it starts.
    pub(crate) places: Vec<(u32, f64)>,
    pub(crate) weights: Vec<f64>,
    pub(crate) runs: Lists<Run>,
    pub(crate) is_exact: bool,
}

impl Pieces {
    fn of_matrix(rows: &Lists, width: usize) -> Self {
        let columns = rows.transpose(width);
        Self {
            winds: 1,
            places: (0..rows.len() as u32).map(|row| (row, 0.0)).collect(),
            weights: vec![1.0; rows.len()],
            runs: columns.iter().map(|rows| rows.iter().map(|&row| [row, row + 1])).collect(),
            is_exact: true,
        }
    }

    /// The pieces of the sites that have these spans. `None` if stopped.
    pub(crate) fn of_routes(spans: &Spans, detail: &Detail, stop: &Stop) -> Result<Option<Self>> {
        let routes = spans.locator.routes;
        let network = &routes.network;
        let winds = routes.wind_count();
        let Some((mut cuts, is_exact)) = shared_cuts(spans, detail, stop)? else { return Ok(None) };
        let mut runs = vec![Vec::<Run>::new(); routes.sites.len()];
        let mut rows = 0;
        let mut run_count = 0;
        for first in (0..spans.len()).step_by(ROUND) {
            let legs = first..spans.len().min(first + ROUND);
            let round: Vec<_> = legs.into_par_iter().map(|leg| spans.until(leg, stop)).collect();
            if stop.is_due() {
                return Ok(None);
            }
            for (leg, here) in (first..).zip(round) {
                let (wind, segment) = routes.leg(leg);
                if winds == 1 {
                    cuts.push(sorted(ends(&here).collect()));
                }
                let wind_start = wind * (cuts.items().len() - cuts.len());
                let cuts = &cuts[segment];
                for span in here.iter().filter(|span| span.from < span.to) {
                    let first = rows + cuts.partition_point(|&cut| cut <= span.from) - 1;
                    let end = rows + cuts.partition_point(|&cut| cut < span.to);
                    let own = &mut runs[span.site];
                    match own.last_mut() {
                        // No run passes from one wind's rows to the next's.
                        Some(last) if last[1] as usize >= first.max(wind_start + 1) => {
                            last[1] = end as u32
                        }
                        _ => {
                            own.push([first as u32, end as u32]);
                            run_count += 1;
                        }
                    }
                }
                rows += cuts.len() - 1;
            }
            check_size(rows, run_count)?;
        }
        let mut places = Vec::new();
        let mut weights = Vec::new();
        for (segment, cuts) in cuts.iter().enumerate() {
            let weight = Self::weight(network, segment);
            places.extend(cuts.windows(2).map(|ends| (segment as u32, ends[0])));
            weights.extend(cuts.windows(2).map(|ends| weight * (ends[1] - ends[0])));
        }
        Ok(Some(Self { winds, places, weights, runs: runs.into_iter().collect(), is_exact }))
    }

    /// The pieces of all sites, or for routes those of a `core`. `None` if stopped.
    pub(crate) fn of(
        instance: &Instance,
        core: Option<&[SiteId]>,
        detail: &Detail,
        stop: &Stop,
    ) -> Result<Option<Self>> {
        match &instance.demand {
            Demand::Routes(routes) => {
                let locator = core.map_or_else(
                    || Locator::all(routes),
                    |core| Locator::new(routes, core.iter().copied()),
                );
                let is_one_pass = routes.wind_count() == 1;
                let spans =
                    if is_one_pass { Spans::unstored(locator) } else { Spans::new(locator, stop) };
                Self::of_routes(&spans, detail, stop)
            }
            Demand::Matrix { problem, ids, .. } => {
                Ok(Some(Self::of_matrix(&problem.rows, ids.len())))
            }
        }
    }

    /// The weight of everything, in reach or not.
    pub(crate) fn total(instance: &Instance) -> f64 {
        match &instance.demand {
            Demand::Routes(routes) => {
                let network = &routes.network;
                sum((0..network.segment_count()).map(|segment| Self::weight(network, segment)))
            }
            Demand::Matrix { problem, .. } => problem.rows.len() as f64,
        }
    }

    /// What a whole segment counts for.
    pub(crate) fn weight(network: &Network, segment: usize) -> f64 {
        network.weight(segment) * if network.is_points() { 1.0 } else { length(network, segment) }
    }
}

/// Where each segment is cut in all winds, from 0 to 1, and whether that is wherever a span ends. With
/// one wind no segment is listed, since each leg has its own. `None` if stopped.
fn shared_cuts(spans: &Spans, detail: &Detail, stop: &Stop) -> Result<Option<(Lists<f64>, bool)>> {
    let routes = spans.locator.routes;
    let network = &routes.network;
    let winds = routes.wind_count();
    let count = network.segment_count();
    if winds == 1 {
        return Ok(Some((Lists::default(), true)));
    }
    let mut cuts = vec![vec![]; count];
    let mut total = 0;
    for leg in 0..spans.len() {
        let own = &mut cuts[leg % count];
        total -= own.len();
        own.extend(ends(&spans.until(leg, stop)));
        total += own.len();
        if stop.is_due() {
            return Ok(None);
        }
        if winds > FEW_WINDS && winds * total > 4 * detail.rows {
            return Ok(relaxed_cuts(spans, detail, stop).map(|cuts| (cuts, false)));
        }
        if leg % ROUND == 0 {
            check_size(winds * total, 0)?;
        }
    }
    Ok(Some((cuts.into_iter().map(sorted).collect(), true)))
}

/// Cuts at even steps, and at the ends of enough gaps to hold all that each plan leaves.
fn relaxed_cuts(spans: &Spans, detail: &Detail, stop: &Stop) -> Option<Lists<f64>> {
    let routes = spans.locator.routes;
    let count = routes.network.segment_count();
    let lengths: Vec<f64> = (0..count).map(|segment| length(&routes.network, segment)).collect();
    let step = sum(lengths.iter().copied()) * routes.wind_count() as f64 / detail.rows as f64;
    // For each segment and plan, its gaps in all winds.
    let mut left = vec![vec![Vec::new(); detail.plans.len()]; count];
    for leg in (0..spans.len()).filter(|_| !detail.plans.is_empty()) {
        let here = spans.until(leg, stop);
        if stop.is_due() {
            return None;
        }
        for (plan, left) in detail.plans.iter().zip(&mut left[leg % count]) {
            left.extend(gaps(here.iter().filter(|span| plan.binary_search(&span.site).is_ok())));
            *left = fewest_that_cover(std::mem::take(left));
        }
    }
    let cuts_of = |(length, left): (f64, Vec<Vec<[f64; 2]>>)| {
        let pieces = if step > 0.0 { (length / step).ceil() as usize } else { 1 };
        let even = (1..pieces).map(|at| at as f64 / pieces as f64);
        sorted(even.chain(left.into_iter().flatten().flatten()).collect())
    };
    Some(lengths.into_iter().zip(left).map(cuts_of).collect())
}

/// As few of the ranges as hold all that they do.
fn fewest_that_cover(mut ranges: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    ranges.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(b[1].total_cmp(&a[1])));
    let mut kept: Vec<[f64; 2]> = Vec::new();
    for range in ranges {
        match kept[..] {
            [.., last] if range[1] <= last[1] => continue,
            [.., before, last] if last[0] <= before[1] && range[0] <= before[1] => drop(kept.pop()),
            _ => {}
        }
        kept.push(range);
    }
    kept
}

/// The ends of spans that lie within the leg.
fn ends(spans: &[Span]) -> impl Iterator<Item = f64> {
    spans.iter().flat_map(|span| [span.from, span.to]).filter(|&at| 0.0 < at && at < 1.0)
}

/// In order and each once, with 0 and 1.
fn sorted(mut cuts: Vec<f64>) -> Vec<f64> {
    cuts.extend([0.0, 1.0]);
    cuts.sort_unstable_by(f64::total_cmp);
    cuts.dedup();
    cuts
}

fn check_size(rows: usize, runs: usize) -> Result<()> {
    limits::check("pieces of the routes", rows, limits::ENTRIES)?;
    memory::check("the pieces of the routes", BYTES_A_ROW * rows as u64 + BYTES_A_RUN * runs as u64)
}
