//! Every piece of the routes with its weight, and each site as runs of them.

use rayon::prelude::*;

use crate::control::Stop;
use crate::error::Result;
use crate::geometry::{Locator, Span, length};
use crate::model::{Demand, Instance, Lists, Network, Routes};
use crate::solver::budget::Run;
use crate::{limits, memory};

/// Segments that are cut side by side, between two looks at the stop signal and the memory.
const ROUND: usize = 512;

/// What a solve holds for each piece in each wind, at most.
const BYTES_A_ROW: u64 = 200;

pub(crate) struct Pieces {
    pub(crate) winds: usize,
    /// The segment or row of each piece, and the share at which it starts.
    pub(crate) places: Vec<(u32, f64)>,
    pub(crate) weights: Vec<f64>,
    pub(crate) runs: Lists<Run>,
}

impl Pieces {
    /// `None` if stopped.
    pub(crate) fn of(instance: &Instance, stop: &Stop) -> Result<Option<Self>> {
        match &instance.demand {
            Demand::Routes(routes) => Self::of_routes(routes, stop),
            Demand::Matrix { problem, ids, .. } => {
                let columns = problem.rows.transpose(ids.len());
                Ok(Some(Self {
                    winds: 1,
                    places: (0..problem.rows.len() as u32).map(|row| (row, 0.0)).collect(),
                    weights: vec![1.0; problem.rows.len()],
                    runs: columns
                        .iter()
                        .map(|rows| rows.iter().map(|&row| [row, row + 1]))
                        .collect(),
                }))
            }
        }
    }

    /// The weight of everything, in reach or not.
    pub(crate) fn total(instance: &Instance) -> f64 {
        let of_routes = |network: &Network| {
            crate::solver::objective::sum(
                (0..network.segment_count()).map(|segment| Self::weight(network, segment)),
            )
        };
        instance.network().map_or_else(
            || instance.matrix().map_or(0.0, |matrix| matrix.rows.len() as f64),
            of_routes,
        )
    }

    /// What a whole segment counts for.
    pub(crate) fn weight(network: &Network, segment: usize) -> f64 {
        network.weight(segment) * if network.is_points() { 1.0 } else { length(network, segment) }
    }

    fn of_routes(routes: &Routes, stop: &Stop) -> Result<Option<Self>> {
        let (locator, winds, count) =
            (Locator::all(routes), routes.wind_count(), routes.network.segment_count());
        let (mut places, mut weights) = (Vec::new(), Vec::new());
        // For each wind and site, runs of pieces.
        let mut runs = vec![vec![Vec::<Run>::new(); routes.sites.len()]; winds];
        for first in (0..count).step_by(ROUND) {
            let in_winds = |segment: usize| {
                (0..winds).map(|wind| locator.spans_until(wind * count + segment, stop)).collect()
            };
            let round: Vec<Vec<Vec<Span>>> =
                (first..count.min(first + ROUND)).into_par_iter().map(in_winds).collect();
            if stop.is_due() {
                return Ok(None);
            }
            for (segment, spans) in (first..).zip(round) {
                let mut cuts: Vec<f64> = spans
                    .iter()
                    .flatten()
                    .flat_map(|span| [span.from, span.to])
                    .chain([0.0, 1.0])
                    .collect();
                cuts.sort_unstable_by(f64::total_cmp);
                cuts.dedup();
                let (offset, weight) = (places.len(), Self::weight(&routes.network, segment));
                places.extend(cuts.windows(2).map(|ends| (segment as u32, ends[0])));
                weights.extend(cuts.windows(2).map(|ends| weight * (ends[1] - ends[0])));
                for (runs, spans) in runs.iter_mut().zip(&spans) {
                    for span in spans.iter().filter(|span| span.from < span.to) {
                        let run = [span.from, span.to]
                            .map(|at| (offset + cuts.partition_point(|&cut| cut < at)) as u32);
                        let own = &mut runs[span.site as usize];
                        match own.last_mut() {
                            Some(last) if last[1] == run[0] => last[1] = run[1],
                            _ => own.push(run),
                        }
                    }
                }
            }
            limits::check("pieces of the routes", winds * places.len(), limits::ENTRIES)?;
            memory::check("the pieces of the routes", BYTES_A_ROW * (winds * places.len()) as u64)?;
        }
        let height = places.len() as u32;
        let in_wind = |site: usize| {
            (0..).zip(&runs).flat_map(move |(wind, runs): (u32, _)| {
                runs[site].iter().map(move |run| run.map(|piece| wind * height + piece))
            })
        };
        let runs = (0..routes.sites.len()).map(in_wind).collect();
        Ok(Some(Self { winds, places, weights, runs }))
    }
}
