//! Covers built one site at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::Matrix;

/// Extends `cover` by the candidate with the lowest price for each row it newly covers, again and
/// again, and then removes what is redundant. `None` if the candidates do not suffice.
pub(crate) fn complete(
    matrix: &Matrix,
    costs: &[f64],
    mut cover: Vec<u32>,
    candidates: impl Iterator<Item = (u32, f64)>,
) -> Option<Vec<u32>> {
    let mut uncovered = vec![true; matrix.height()];
    let mut left = matrix.height();
    let take = |uncovered: &mut [bool], site: u32| {
        matrix.columns[site as usize]
            .iter()
            .filter(|&&row| std::mem::take(&mut uncovered[row as usize]))
            .count()
    };
    cover.iter().for_each(|&site| left -= take(&mut uncovered, site));
    // A price a row only rises, so an entry needs a fresh count only when it reaches the top.
    let entry = |site: u32, price: f64, rows: usize| {
        (Reverse((price / rows as f64).to_bits()), Reverse(site), price.to_bits(), rows)
    };
    let sizes =
        candidates.map(|(site, price)| (site, price.max(0.0), matrix.columns[site as usize].len()));
    let mut queue: BinaryHeap<_> = sizes
        .filter(|size| size.2 > 0)
        .map(|(site, price, rows)| entry(site, price, rows))
        .collect();
    while left > 0 {
        let (_, Reverse(site), price, counted) = queue.pop()?;
        let rows =
            matrix.columns[site as usize].iter().filter(|&&row| uncovered[row as usize]).count();
        if rows == counted {
            left -= take(&mut uncovered, site);
            cover.push(site);
        } else if rows > 0 {
            queue.push(entry(site, f64::from_bits(price), rows));
        }
    }
    remove_redundant(matrix, costs, &mut cover);
    Some(cover)
}

/// Completes a cover from all sites at their own costs. No row may be empty.
pub(crate) fn greedy(matrix: &Matrix, costs: &[f64], start: Vec<u32>) -> Vec<u32> {
    complete(matrix, costs, start, (0..).zip(costs.iter().copied())).unwrap_or_default()
}

/// Removes the sites that the others make needless, the dearest first.
pub(crate) fn remove_redundant(matrix: &Matrix, costs: &[f64], cover: &mut Vec<u32>) {
    let mut counts = vec![0u32; matrix.height()];
    cover
        .iter()
        .flat_map(|&site| &matrix.columns[site as usize])
        .for_each(|&row| counts[row as usize] += 1);
    cover.sort_by(|&a, &b| costs[b as usize].total_cmp(&costs[a as usize]));
    cover.retain(|&site| {
        let rows = &matrix.columns[site as usize];
        let needed = rows.iter().any(|&row| counts[row as usize] == 1);
        if !needed {
            rows.iter().for_each(|&row| counts[row as usize] -= 1);
        }
        needed
    });
}
