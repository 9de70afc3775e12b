//! What some sites cover, measured on the input.

use crate::control::Stop;
use crate::geometry::{Gap, Locator, Span, Spans, append, gaps, shortfalls, stretches};
use crate::model::{Demand, Instance, SiteId, sum};
use crate::report::Report;
use crate::rows::{Pieces, greedy};

#[derive(Clone)]
pub(in crate::questions) struct MeasuredPlan {
    /// Ascending.
    pub(in crate::questions) sites: Vec<SiteId>,
    /// The weight that they cover in all winds.
    pub(in crate::questions) covered: f64,
    /// What they leave: ranges of legs, or rows.
    gaps: Vec<Gap>,
    rows: Vec<usize>,
}

impl MeasuredPlan {
    /// Measures some sites, without those that add next to nothing: `spare` says how much they may add in
    /// all, given what the plan covers. `known` has spans that hold those of the sites.
    pub(in crate::questions) fn new(
        instance: &Instance,
        mut sites: Vec<SiteId>,
        known: Option<&Spans>,
        spare: impl FnOnce(f64) -> f64,
    ) -> Self {
        sites.sort_unstable();
        match (&instance.demand, known) {
            (Demand::Matrix { problem, .. }, _) => {
                let is_missed = |&row: &usize| {
                    problem.rows[row].iter().all(|&site| sites.binary_search(&site.into()).is_err())
                };
                let rows: Vec<usize> = (0..problem.rows.len()).filter(is_missed).collect();
                let covered = (problem.rows.len() - rows.len()) as f64;
                Self { sites, covered, gaps: Vec::new(), rows }
            }
            (_, Some(spans)) => Self::on_routes(spans, sites, spare),
            (Demand::Routes(routes), None) => {
                let locator = Locator::new(routes, sites.iter().copied());
                Self::on_routes(&Spans::new(locator, &Stop::default()), sites, spare)
            }
        }
    }

    /// This plan, unless another covers more.
    pub(super) fn or_better(self, other: Option<Self>) -> Self {
        other.filter(|other| other.covered > self.covered).unwrap_or(self)
    }

    fn on_routes(spans: &Spans, sites: Vec<SiteId>, spare: impl FnOnce(f64) -> f64) -> Self {
        let whole = Self::measured(spans, sites);
        let mut spare = spare(whole.covered);
        let count = spans.locator.routes.network.segment_count();
        let kept = greedy::trim(spans, whole.sites.clone(), |site, legs, is_kept| {
            let mut segments: Vec<usize> = legs.iter().map(|&leg| leg as usize % count).collect();
            segments.sort_unstable();
            segments.dedup();
            let mut loss = 0.0;
            for segment in segments {
                let without = covered(spans, segment, |other| other != site && is_kept(other));
                loss += covered(spans, segment, is_kept) - without;
                if loss > spare {
                    return false;
                }
            }
            spare -= loss;
            true
        });
        if kept == whole.sites { whole } else { Self::measured(spans, kept) }
    }

    fn measured(spans: &Spans, sites: Vec<SiteId>) -> Self {
        let routes = spans.locator.routes;
        let mut is_chosen = vec![false; routes.sites.len()];
        sites.iter().for_each(|&site| is_chosen[site] = true);
        let segments = 0..routes.network.segment_count();
        let covered = sum(segments.map(|segment| covered(spans, segment, |site| is_chosen[site])));
        let on_leg = |leg: usize| {
            let here = spans.of(leg);
            Gap::all(leg, shortfalls(here.iter().filter(|span| is_chosen[span.site]), 1))
        };
        let gaps = (0..spans.len()).flat_map(on_leg).collect();
        Self { sites, covered, gaps, rows: Vec::new() }
    }

    /// Lists in a report what the plan leaves uncovered.
    pub(in crate::questions) fn add_gaps(self, instance: &Instance, report: &mut Report) {
        report.uncovered =
            instance.routes().map(|routes| stretches(routes, self.gaps)).unwrap_or_default();
        report.uncovered_rows = self.rows;
    }
}

/// The weight of a segment that some sites cover in all winds.
fn covered(spans: &Spans, segment: usize, is_chosen: impl Fn(SiteId) -> bool) -> f64 {
    let network = &spans.locator.routes.network;
    let mut left = Vec::new();
    for leg in (segment..spans.len()).step_by(network.segment_count()) {
        left.extend(gaps(spans.of(leg).iter().filter(|span: &&Span| is_chosen(span.site))));
        if left.last() == Some(&[0.0, 1.0]) {
            return 0.0;
        }
    }
    left.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    let mut joined = vec![[0.0; 2]];
    left.into_iter().chain([[1.0; 2]]).for_each(|gap| append(&mut joined, gap));
    let share: f64 = joined.windows(2).map(|pair| pair[1][0] - pair[0][1]).sum();
    share * Pieces::weight(network, segment)
}
