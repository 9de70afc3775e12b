//! All that there is to cover, laid end to end on a line of whole *ticks* that measure its weight.
//! A segment that no site within the budget reaches has none, or a great weight there would leave too
//! few for the rest.

use rayon::prelude::*;

use crate::model::Lists;
use crate::verify::depth::depths;
use crate::verify::rows::{Source, Subject};
use crate::verify::space::{Rim, Space};

/// The whole line has fewer than two to this power of ticks, and at least a quarter as many.
const BITS: i32 = 62;

/// Legs whose ranges are found side by side, before they are joined to those of the legs before.
const LEGS_A_ROUND: usize = 256;

/// A site's range in one wind.
#[derive(Clone, Copy)]
pub(super) struct Reached {
    pub(super) wind: u32,
    pub(super) ticks: [u64; 2],
}

pub(super) struct TickLine<'a> {
    subject: &'a Subject<'a>,
    /// Where each segment or row starts, and where the last one ends.
    starts: Vec<u64>,
    /// Ticks for each unit of weight: a power of two.
    pub(super) scale: f64,
    /// Whether every plan covers a whole number of units.
    pub(super) is_whole: bool,
    pub(super) winds: usize,
    /// The weight of everything, in reach or not.
    pub(super) total: f64,
}

impl<'a> TickLine<'a> {
    pub(super) fn new(
        subject: &'a Subject<'a>,
        is_affordable: impl Fn(u32) -> bool + Sync,
    ) -> Self {
        let (weights, winds, is_points): (Vec<f64>, _, _) = match &subject.source {
            Source::Matrix(rows) => (vec![1.0; rows.len()], 1, true),
            Source::Routes(space) => {
                let network = space.network();
                let size = |segment| if network.is_points() { 1.0 } else { space.length(segment) };
                let weights = (0..network.segment_count())
                    .map(|segment| network.weight(segment) * size(segment));
                (weights.collect(), space.routes.wind_count(), network.is_points())
            }
        };
        let total: f64 = weights.iter().sum();
        let is_touched = |segment: usize| match &subject.source {
            Source::Matrix(rows) => rows[segment].iter().any(|&site| is_affordable(site)),
            Source::Routes(space) => {
                let leg = space.leg(segment, Rim::COVERED);
                let near = leg.candidates([0.0, 1.0], &is_affordable);
                near.into_iter().any(|site| leg.reached_within(site, [0.0, 1.0]).is_some())
            }
        };
        let weights = weights.into_par_iter().enumerate();
        let weights: Vec<f64> = weights
            .map(|(segment, weight)| if is_touched(segment) { weight } else { 0.0 })
            .collect();
        let in_reach = weights.iter().sum::<f64>().max(1e-250);
        let scale = 2f64.powi((BITS - 1 - in_reach.log2().ceil() as i32).min(900));
        let mut starts = vec![0];
        weights.iter().for_each(|weight| {
            starts.push(starts[starts.len() - 1] + (weight * scale).round() as u64)
        });
        let is_whole =
            is_points && scale >= 1.0 && weights.iter().all(|weight| weight.fract() == 0.0);
        Self { subject, starts, scale, is_whole, winds, total }
    }

    pub(super) fn ticks(&self) -> u64 {
        self.starts[self.starts.len() - 1]
    }

    /// The weight of the segments that have ticks.
    pub(super) fn in_reach(&self) -> f64 {
        self.ticks() as f64 / self.scale
    }

    /// The tick of a place, if there is such a place.
    pub(super) fn tick(&self, segment: usize, share: f64) -> Option<u64> {
        let start = *self.starts.get(segment)?;
        let end = *self.starts.get(segment + 1)?;
        (0.0..=1.0)
            .contains(&share)
            .then(|| (start + (share * (end - start) as f64).round() as u64).min(end))
    }

    fn tick_range(&self, segment: usize, shares: [f64; 2]) -> [u64; 2] {
        shares.map(|share| self.tick(segment, share).unwrap_or(0))
    }

    /// The weight that the chosen sites are confirmed to reach in every wind.
    pub(super) fn covered_by(&self, chosen: &[bool]) -> f64 {
        let covered = |segment: usize| -> u64 {
            let ranges = match &self.subject.source {
                Source::Matrix(rows) => Vec::from_iter(
                    rows[segment].iter().any(|&site| chosen[site as usize]).then_some([0.0, 1.0]),
                ),
                Source::Routes(space) => self.in_every_wind(space, segment, chosen),
            };
            ranges
                .into_iter()
                .map(|range| self.tick_range(segment, range))
                .map(|[from, to]| to - from)
                .sum()
        };
        (0..self.starts.len() - 1).into_par_iter().map(covered).sum::<u64>() as f64 / self.scale
    }

    fn in_every_wind(&self, space: &Space, segment: usize, chosen: &[bool]) -> Vec<[f64; 2]> {
        let held = |parts: Vec<([f64; 2], usize)>, least: usize| {
            parts.into_iter().filter(move |part| part.1 >= least).map(|part| part.0)
        };
        let in_wind = |wind: usize| {
            let leg = space.leg(wind * space.network().segment_count() + segment, Rim::COVERED);
            let near = leg.candidates([0.0, 1.0], |site| chosen[site as usize]);
            held(depths(near.into_iter().flat_map(|site| leg.inner_ranges(site))), 1)
        };
        held(depths((0..self.winds).flat_map(in_wind)), self.winds).collect()
    }

    /// For each site, at least the sum of some amount over its ranges. It is quick, and keeps no ranges.
    pub(super) fn rough_sums(&self, amount: impl Fn(Reached) -> i128 + Sync) -> Option<Vec<i128>> {
        let Source::Routes(space) = &self.subject.source else { return None };
        let count = self.starts.len() - 1;
        let threads = rayon::current_num_threads();
        let of_legs = |first: usize| {
            let mut sums = vec![0i128; self.subject.site_count()];
            for leg in (first..self.winds * count).step_by(threads) {
                let within = |range| {
                    amount(Reached {
                        wind: (leg / count) as u32,
                        ticks: self.tick_range(leg % count, range),
                    })
                };
                let whole = within([0.0, 1.0]);
                if whole > 0 {
                    space.leg(leg, Rim::POSSIBLE).rough_ranges([0.0, 1.0], |site, range| {
                        let own = if range == [0.0, 1.0] {
                            whole
                        } else {
                            within(range.map(|at| at.clamp(0.0, 1.0)))
                        };
                        sums[site as usize] = sums[site as usize].saturating_add(own);
                    });
                }
            }
            sums
        };
        let add = |all: Vec<i128>, more: Vec<i128>| {
            all.iter().zip(more).map(|(a, b)| a.saturating_add(b)).collect()
        };
        (0..threads).into_par_iter().map(of_legs).reduce_with(add)
    }

    /// For each wanted site, ranges outside which it reaches nothing. The others get none.
    pub(super) fn reaches(&self, is_wanted: &[bool]) -> Lists<Reached> {
        let count = self.starts.len() - 1;
        let on_leg = |leg: usize| -> Vec<(u32, Reached)> {
            let entry = |site, range| {
                (
                    site,
                    Reached {
                        wind: (leg / count) as u32,
                        ticks: self.tick_range(leg % count, range),
                    },
                )
            };
            match &self.subject.source {
                Source::Matrix(rows) => {
                    rows[leg].iter().map(|&site| entry(site, [0.0, 1.0])).collect()
                }
                Source::Routes(space) => {
                    let leg = space.leg(leg, Rim::POSSIBLE);
                    let near =
                        leg.candidates([0.0, 1.0], |site| is_wanted[site as usize]).into_iter();
                    near.flat_map(|site| {
                        leg.outer_ranges(site).into_iter().map(move |range| entry(site, range))
                    })
                    .collect()
                }
            }
        };
        let mut by_site = vec![Vec::<Reached>::new(); self.subject.site_count()];
        let legs: Vec<usize> = (0..self.winds * count).collect();
        let rounds = legs.chunks(LEGS_A_ROUND);
        for (site, next) in rounds
            .flat_map(|legs| legs.par_iter().copied().flat_map_iter(on_leg).collect::<Vec<_>>())
        {
            match by_site[site as usize].last_mut() {
                Some(last) if last.wind == next.wind && last.ticks[1] == next.ticks[0] => {
                    last.ticks[1] = next.ticks[1]
                }
                _ => by_site[site as usize].push(next),
            }
        }
        by_site.into_iter().collect()
    }
}
