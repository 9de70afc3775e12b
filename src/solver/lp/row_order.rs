//! Orders of the rows in which each is much like the one before, so that the columns have few runs.
//!
//! The runs are half the sites in which neighbours differ, so this is the travelling salesman's problem.

use super::simd;
use crate::control::Stop;
use crate::model::{Id, Matrix, RowId};
use crate::random::Random;
use crate::solver::tuning::row_order::*;

/// One bit for each class of sites, set if the row has an odd number of them. Two rows that differ
/// in few sites differ in about as many bits.
type Signature = [u64; 4];

/// Some of a matrix's rows, and how far apart they are.
struct Map<'a> {
    matrix: &'a Matrix,
    signatures: Vec<Signature>,
}

impl<'a> Map<'a> {
    /// `None` if no order of the rows is worth seeking.
    fn new(matrix: &'a Matrix, rows: &[RowId], random: &mut Random) -> Option<Self> {
        let ones: usize = rows.iter().map(|&row| matrix.rows[row].len()).sum();
        if ones < LONG_ROW * rows.len() {
            return None;
        }
        let classes: Vec<u8> = (0..matrix.width()).map(|_| random.below(256) as u8).collect();
        let mut signatures = vec![Signature::default(); matrix.height()];
        for row in rows.iter().copied() {
            for class in matrix.rows[row].iter().map(|&site| classes[site]) {
                signatures[row][usize::from(class / 64)] ^= 1 << (class % 64);
            }
        }
        Some(Self { matrix, signatures })
    }

    #[inline(always)]
    fn distance(&self, a: RowId, b: RowId) -> u32 {
        let a = &self.signatures[a];
        let b = &self.signatures[b];
        let mut count = 0;
        for word in 0..a.len() {
            count += (a[word] ^ b[word]).count_ones();
        }
        count
    }

    /// Visits `wanted` rows that are likely to be near a row, some of them twice, with their distances.
    fn look_around(
        &self,
        row: RowId,
        columns: usize,
        random: &mut Random,
        wanted: impl Fn(RowId) -> bool,
        mut visit: impl FnMut(RowId, u32),
    ) {
        let matrix = self.matrix;
        let sites = &self.matrix.rows[row];
        // The rows that follow along the edge are likely to be among the nearest.
        let following = [1, 2].map(|step| RowId::new(row.index() + step));
        let following = &following[..(matrix.height() - 1 - row.index()).min(2)];
        let columns = (0..columns.min(sites.len())).map(|_| &matrix.columns[random.pick(sites)]);
        for rows in std::iter::once(following).chain(columns) {
            simd::vectorized(
                #[inline(always)]
                || {
                    for &other in rows.iter().step_by(rows.len().div_ceil(ROWS_A_COLUMN).max(1)) {
                        if wanted(other) {
                            visit(other, self.distance(row, other));
                        }
                    }
                },
            );
        }
    }
}

/// A quick order of some of a matrix's rows, which always goes on to the nearest that is left.
pub(super) fn greedy_order(matrix: &Matrix, rows: Vec<RowId>) -> Vec<RowId> {
    let mut random = Random::default();
    let Some(map) = Map::new(matrix, &rows, &mut random) else { return rows };
    let mut order = Vec::with_capacity(rows.len());
    let mut is_open = vec![false; matrix.height()];
    rows.iter().for_each(|&row| is_open[row] = true);
    for &first in &rows {
        let mut next = is_open[first].then_some(first);
        while let Some(row) = next.take() {
            is_open[row] = false;
            order.push(row);
            let mut least = u32::MAX;
            let note = |other, distance| {
                if distance < least {
                    least = distance;
                    next = Some(other);
                }
            };
            map.look_around(row, COLUMNS[0], &mut random, |other| is_open[other], note);
        }
    }
    order
}

/// A better order of all rows than the one that they have. It takes several times as long as a greedy one.
pub(super) fn improved_order(matrix: &Matrix, stop: &Stop) -> Vec<RowId> {
    let rows: Vec<RowId> = matrix.row_ids().collect();
    let mut random = Random::default();
    let Some(map) = Map::new(matrix, &rows, &mut random) else { return rows };
    // For each row the nearest, with their distances. It fills the free places with itself.
    let mut nearest: Vec<_> = rows.iter().map(|&row| [(u32::MAX, row); NEAREST]).collect();
    for &row in rows.iter().take_while(|_| !stop.is_due()) {
        let note = |other, distance| {
            for (from, to) in [(row, other), (other, row)] {
                let list = &mut nearest[from];
                if distance < list[NEAREST - 1].0 && !list.contains(&(distance, to)) {
                    list[NEAREST - 1] = (distance, to);
                    list.sort_unstable();
                }
            }
        };
        map.look_around(row, COLUMNS[1], &mut random, |other| other != row, note);
    }
    let mut waiting = rows.clone();
    let mut is_waiting = vec![true; rows.len()];
    let mut path = Path { map, places: (0..rows.len()).collect(), order: rows };
    while let Some(row) = waiting.pop().filter(|_| !stop.is_due()) {
        is_waiting[row] = false;
        let mut near = nearest[row].iter();
        for moved in near.find_map(|near| path.join(row, near.1)).into_iter().flatten() {
            waiting.extend((!is_waiting[moved]).then_some(moved));
            is_waiting[moved] = true;
        }
    }
    path.order
}

/// An order that local moves shorten. Its two ends stay.
struct Path<'a> {
    map: Map<'a>,
    order: Vec<RowId>,
    places: Vec<usize>,
}

impl Path<'_> {
    /// Puts two rows side by side if that is shorter, and returns the rows with a new neighbour.
    fn join(&mut self, row: RowId, other: RowId) -> Option<[RowId; 6]> {
        let [from, to] = [row, other].map(|row| self.places[row]);
        let inner = 1..self.order.len() - 1;
        let is_in_range = (2..FURTHEST).contains(&from.abs_diff(to));
        if !(is_in_range && inner.contains(&from) && inner.contains(&to)) {
            return None;
        }
        simd::vectorized(
            #[inline(always)]
            || match self.turn_round(from.min(to), from.max(to)) {
                None => self.carry(from, to),
                moved => moved,
            },
        )
    }

    #[inline(always)]
    fn between(&self, a: usize, b: usize) -> u32 {
        self.map.distance(self.order[a], self.order[b])
    }

    /// Reverses what lies between two places, along with one of them: the move known as 2-opt.
    #[inline(always)]
    fn turn_round(&mut self, low: usize, high: usize) -> Option<[RowId; 6]> {
        for [first, last] in [[low + 1, high], [low, high - 1]] {
            let old = self.between(first - 1, first) + self.between(last, last + 1);
            if self.between(first - 1, last) + self.between(first, last + 1) < old {
                let moved = [first - 1, first, last, last + 1, low, high].map(|at| self.order[at]);
                self.order[first..=last].reverse();
                self.note_places(first, last);
                return Some(moved);
            }
        }
        None
    }

    /// Carries a stretch that ends at one place to either side of another: the move known as Or-opt.
    #[inline(always)]
    fn carry(&mut self, from: usize, to: usize) -> Option<[RowId; 6]> {
        let link = self.between(from, to);
        for end in from.saturating_sub(LONGEST_STRETCH).max(1)
            ..(from + LONGEST_STRETCH).min(self.order.len() - 1)
        {
            let first = from.min(end);
            let last = from.max(end);
            if (first - 1..=last + 1).contains(&to) {
                continue;
            }
            let old = self.between(first - 1, first) + self.between(last, last + 1);
            let new = self.between(first - 1, last + 1) + link;
            for side in [to - 1, to + 1] {
                if new + self.between(end, side) < old + self.between(to, side) {
                    let moved =
                        [first - 1, first, last, last + 1, to, side].map(|at| self.order[at]);
                    if (from == first) != (to < side) {
                        self.order[first..=last].reverse();
                    }
                    self.shift(first, last, to.max(side));
                    return Some(moved);
                }
            }
        }
        None
    }

    /// Moves a stretch to just before a place outside it.
    fn shift(&mut self, first: usize, last: usize, before: usize) {
        if before < first {
            self.order[before..=last].rotate_right(last + 1 - first);
        } else {
            self.order[first..before].rotate_left(last + 1 - first);
        }
        self.note_places(first.min(before), last.max(before));
    }

    fn note_places(&mut self, first: usize, last: usize) {
        (first..=last).for_each(|at| self.places[self.order[at]] = at);
    }
}
