//! The rows and a point, with only what matters modulo two.
//!
//! Take rows whose needs have an odd sum. Halving and rounding up gains a half on the right, and on
//! the left half the value of each site whose weights have an odd sum. So the cut is violated when
//! those values and the rows' slacks, together the set's *loss*, are below one.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;

use crate::model::{Id, Lists, SiteId};
use crate::random::Random;
use crate::solver::lp::{Relaxation, Row};
use crate::solver::tuning::cuts::{IDLE_LOSS, TIGHT};

/// A value of one. Losses are whole numbers, so that they can be updated without drift.
pub(crate) const ONE: i32 = 1 << 12;

/// Rows of more loss than this are left out: they seldom help, and it bounds all changes of loss.
pub(super) const MOST_LOSS: i32 = 16 * ONE;

pub(super) struct Parities {
    /// Each row's index among those given.
    pub(super) given: Vec<u32>,
    pub(super) has_odd_need: Vec<bool>,
    pub(super) slacks: Vec<i32>,
    /// The sites above zero at which each row has an odd weight, and the same by sites.
    pub(super) rows: Lists,
    pub(super) columns: Lists,
    pub(super) values: Vec<i32>,
}

impl Parities {
    /// Of rows that are alike modulo two, the one with the least slack and then the fewest sites stays.
    /// A site that `is_full` counts by what it lacks of one, and changes the parity of its rows' needs.
    pub(super) fn new(
        relaxation: &Relaxation,
        point: &[f64],
        is_full: impl Fn(SiteId) -> bool,
        rows: &[(Row, f64)],
    ) -> Self {
        let whole = |value: f64| (value.clamp(0.0, 1.0) * f64::from(ONE)).round() as i32;
        let mut places = vec![u32::MAX; point.len()];
        let mut values = Vec::new();
        for (site, &value) in SiteId::number(point) {
            let value = whole(if is_full(site) { 1.0 - value } else { value });
            if value > 0 {
                places[site] = values.len() as u32;
                values.push(value);
            }
        }
        let mut best: HashMap<(Vec<u32>, bool), (i32, usize, u32)> = HashMap::new();
        let mut buffer = vec![0; values.len() + 1];
        for (index, (row, slack)) in (0..).zip(rows) {
            let mut count = 0;
            let mut has_odd_need = row.need() % 2 == 1;
            relaxation.for_each_term(row, |site, weight| {
                has_odd_need ^= is_full(site) & (weight % 2 == 1);
                buffer[count] = places[site];
                count += usize::from((buffer[count] != u32::MAX) & (weight % 2 == 1));
            });
            let loss: i64 =
                buffer[..count].iter().map(|&site| i64::from(values[site as usize])).sum();
            if loss < (MOST_LOSS - ONE).into() && (has_odd_need || loss >= IDLE_LOSS.into()) {
                let rank = (whole(*slack), relaxation.sites_of(row).len(), index);
                let kept = best.entry((buffer[..count].to_vec(), has_odd_need)).or_insert(rank);
                *kept = rank.min(*kept);
            }
        }
        let mut kept: Vec<_> = best.into_iter().collect();
        kept.sort_unstable_by_key(|(_, rank)| rank.2);
        let unordered = kept.iter().map(|((odd, _), _)| odd.iter().copied()).collect();
        let order = band_order(&unordered, values.len());
        let kept = || order.iter().map(|&row| &kept[row as usize]);
        let rows: Lists = kept().map(|((odd, _), _)| odd.iter().copied()).collect();
        Self {
            given: kept().map(|(_, rank)| rank.2).collect(),
            has_odd_need: kept().map(|((_, odd), _)| *odd).collect(),
            slacks: kept().map(|(_, rank)| rank.0).collect(),
            columns: rows.transpose(values.len()),
            rows,
            values,
        }
    }

    /// The loss of a row by itself.
    pub(super) fn loss(&self, row: usize) -> i32 {
        self.slacks[row]
            + self.rows[row].iter().map(|&site| self.values[site as usize]).sum::<i32>()
    }

    /// The rows worth starting from, in random order: tight ones that hold a fractional site.
    pub(super) fn starts(&self, random: &mut Random) -> Vec<usize> {
        let is_fractional = |&site: &u32| self.values[site as usize] < ONE;
        let is_start =
            |&row: &usize| self.slacks[row] < TIGHT && self.rows[row].iter().any(is_fractional);
        let mut starts: Vec<usize> = (0..self.rows.len()).filter(is_start).collect();
        (1..starts.len()).for_each(|last| starts.swap(last, random.below(last + 1)));
        starts
    }
}

/// The rows in the order of a breadth-first search, in which those that share a site stay close.
fn band_order(rows: &Lists, width: usize) -> Vec<u32> {
    let columns = rows.transpose(width);
    let mut is_listed = FixedBitSet::with_capacity(rows.len());
    let mut is_seen = FixedBitSet::with_capacity(width);
    let mut order = Vec::with_capacity(rows.len());
    let mut next = 0;
    for first in 0..rows.len() {
        order.extend((!is_listed.put(first)).then_some(first as u32));
        while let Some(&row) = order.get(next) {
            for site in rows[row.index()].iter().filter(|site| !is_seen.put(site.index())) {
                order
                    .extend(columns[site.index()].iter().filter(|row| !is_listed.put(row.index())));
            }
            next += 1;
        }
    }
    order
}
