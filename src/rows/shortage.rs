//! Where too few sites reach the routes for a backup, and the rows of those places.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::Rows;
use crate::certificate::Witness;
use crate::control::Stop;
use crate::geometry::{Gap, Span, Spans, append, thin_ranges};

/// The first try at a leg takes this many of its longest spans for each site needed.
const SAMPLE: usize = 3;

/// What is short of sites on each leg.
pub(crate) struct Shortage {
    need: usize,
    /// What fewer sites reach than are needed.
    pub(crate) gaps: Vec<Gap>,
    /// If there is any: for each leg, the ranges that fewer cores hold. Each needs that many sites.
    thin: Vec<Vec<([f64; 2], usize)>>,
}

impl Shortage {
    pub(crate) fn find(spans: &Spans, need: usize) -> Self {
        let on_leg = |leg| {
            thin_ranges(&spans.of(leg), need).into_iter().map(move |(range, reached_by)| Gap {
                leg,
                range,
                reached_by,
            })
        };
        Self {
            need,
            gaps: (0..spans.len()).into_par_iter().flat_map_iter(on_leg).collect(),
            thin: Vec::new(),
        }
    }

    /// Lets a point need no more sites than it has.
    pub(crate) fn allow(&mut self, spans: &Spans) {
        if !self.gaps.is_empty() {
            self.thin =
                (0..spans.len()).into_par_iter().map(|leg| self.thin_cores(spans, leg)).collect();
        }
    }

    fn thin_cores(&self, spans: &Spans, leg: usize) -> Vec<([f64; 2], usize)> {
        let here = spans.of(leg);
        let mut longest: Vec<&Span> = here.iter().collect();
        longest.sort_unstable_by(|a, b| (b.to - b.from).total_cmp(&(a.to - a.from)));
        let mut sample: Vec<Span> =
            longest.into_iter().take(SAMPLE.saturating_mul(self.need)).copied().collect();
        let thin_of = |sample: &mut Vec<Span>| {
            sample.sort_unstable_by_key(|span| span.site);
            thin_ranges(&spans.locator.cores(leg, sample), self.need)
        };
        let thin = thin_of(&mut sample);
        if thin.is_empty() || sample.len() == here.len() {
            return thin;
        }
        sample.extend(
            here.iter().filter(|span| {
                thin.iter().any(|([from, to], _)| span.from < *to && *from < span.to)
            }),
        );
        thin_of(&mut sample)
    }

    /// The rows of all legs, and what each needs. `None` if stopped.
    pub(crate) fn rows(
        &self,
        spans: &Spans,
        width: usize,
        stop: &Stop,
    ) -> crate::Result<Option<(Rows, Vec<u32>)>> {
        let excuse = |leg: usize, _: &[Span]| {
            let mut ranges = Vec::new();
            self.thin_on(leg).iter().for_each(|thin| append(&mut ranges, thin.0));
            ranges
        };
        let Some(mut rows) = Rows::cut_outside(spans, width, &excuse, stop)? else {
            return Ok(None);
        };
        let mut needs = vec![self.need as u32; rows.names.len()];
        let mut short = BTreeMap::new();
        for leg in (0..self.thin.len()).filter(|&leg| !self.thin[leg].is_empty()) {
            let here = spans.of(leg);
            for &([from, to], need) in self.thin[leg].iter().filter(|thin| thin.1 > 0) {
                let at = from.midpoint(to);
                let sites: Vec<u32> = here
                    .iter()
                    .filter(|span| span.from <= at && at <= span.to)
                    .map(|span| span.site)
                    .collect();
                short
                    .entry((need.min(sites.len()) as u32, sites))
                    .or_insert(Witness::Point(leg as u32, at));
            }
        }
        for ((need, sites), name) in short.into_iter().filter(|row| row.0.0 > 0) {
            rows.lists.push(sites);
            rows.names.push(name);
            needs.push(need);
        }
        Ok(Some((rows, needs)))
    }

    /// Whether these spans give every point of a leg as many sites as it needs.
    pub(crate) fn is_met_by(&self, leg: usize, spans: &[Span]) -> bool {
        thin_ranges(spans, self.need).into_iter().all(|([from, to], count)| {
            let enough = self.thin_on(leg).iter().filter(|thin| thin.1 <= count);
            enough.fold(
                from,
                |reached, (range, _)| {
                    if range[0] <= reached { reached.max(range[1]) } else { reached }
                },
            ) >= to
        })
    }

    fn thin_on(&self, leg: usize) -> &[([f64; 2], usize)] {
        self.thin.get(leg).map_or(&[], Vec::as_slice)
    }
}
