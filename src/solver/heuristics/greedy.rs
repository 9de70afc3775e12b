//! Covers built one site at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Condition, PartialCover};
use crate::model::{Id, SiteId};
use crate::solver::Problem;

/// Completes a cover from all sites at their own costs. The problem must be feasible.
pub(crate) fn greedy(problem: &Problem, start: &[SiteId]) -> Vec<SiteId> {
    complete(problem, start, SiteId::number(problem.costs.iter().copied())).unwrap_or_default()
}

/// A cover near this one that meets a condition. There must be one.
pub(crate) fn meeting(
    problem: &Problem,
    cover: &[SiteId],
    Condition { site, is_in }: Condition,
) -> Vec<SiteId> {
    let mut others: Vec<SiteId> = cover.iter().copied().filter(|&other| other != site).collect();
    if !is_in {
        let candidates =
            SiteId::number(problem.costs.iter().copied()).filter(|other| other.0 != site);
        return complete(problem, &others, candidates).unwrap_or_default();
    }
    let with_it = PartialCover::new(problem, &[&others[..], &[site]].concat());
    trim(problem, with_it, &mut others);
    others.push(site);
    others
}

/// Extends `start` by the candidate with the lowest price for each row that it helps, again and again.
/// Then trims it. `None` if the candidates
/// do not suffice.
pub(super) fn complete(
    problem: &Problem,
    start: &[SiteId],
    candidates: impl Iterator<Item = (SiteId, f64)>,
) -> Option<Vec<SiteId>> {
    let matrix = &problem.matrix;
    let mut cover = PartialCover::new(problem, start);
    let mut sites = start.to_vec();
    // A price a row only rises, so an entry needs a fresh count only when it reaches the top.
    let entry = |site: SiteId, price: f64, rows: usize| {
        (rows > 0).then(|| {
            (Reverse((price / rows as f64).to_bits()), Reverse(site), price.to_bits(), rows)
        })
    };
    let mut queue: BinaryHeap<_> = candidates
        .filter(|&(site, _)| !cover.has(site) && !cover.is_complete())
        .filter_map(|(site, price)| entry(site, price.max(0.0), matrix.columns[site].len()))
        .collect();
    while !cover.is_complete() {
        let (_, Reverse(site), price, counted) = queue.pop()?;
        let helped = matrix.columns[site].iter().filter(|&&row| cover.spare(row) < 0).count();
        if helped == counted {
            cover.exchange(matrix, &[], &[site]);
            sites.push(site);
        } else {
            queue.extend(entry(site, f64::from_bits(price), helped));
        }
    }
    trim(problem, cover, &mut sites);
    Some(sites)
}

/// Removes those of some sites of a cover that the others make needless, the dearest first.
fn trim(Problem { matrix, costs, .. }: &Problem, mut cover: PartialCover, sites: &mut Vec<SiteId>) {
    sites.sort_by(|&a, &b| costs[b].total_cmp(&costs[a]));
    sites.retain(|&site| {
        let is_needed = matrix.columns[site].iter().any(|&row| cover.spare(row) == 0);
        if !is_needed {
            cover.exchange(matrix, &[site], &[]);
        }
        is_needed
    });
}
