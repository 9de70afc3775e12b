//! The kernel as a product of two sparse triangles.
//!
//! Gaussian elimination takes the column with the fewest entries, and its shortest row with a sound
//! pivot. Once what is left has filled in, it goes on in a dense block.
//!
//! The factorisation is our own, since `faer`'s sparse LU takes two to five times as long on these kernels.

use super::dense::Dense;
use crate::model::Lists;
use crate::solver::tuning::simplex::{DENSE, THRESHOLD};

/// With no larger pivot on offer, the kernel counts as singular.
pub(super) const LEAST_PIVOT: f64 = 1e-9;

/// An entry or a result below this is taken for the zero that it would be without rounding.
pub(super) const NOISE: f64 = 1e-14;

/// A place and a value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry(pub(super) u32, pub(super) f64);

/// Rows and columns are numbered in the order of their elimination.
#[derive(Default)]
pub(super) struct Lu {
    /// For each sparse step, the multiples of earlier rows that were taken from its row and from
    /// the dense block's rows.
    lower: Lists<Entry>,
    /// For each sparse step, its row right of the pivot.
    upper: Lists<Entry>,
    reciprocals: Vec<f64>,
    dense: Dense,
}

/// A factorisation, with the given row and column of each of its steps.
pub(super) struct Factored {
    pub(super) lu: Lu,
    pub(super) order: [Vec<u32>; 2],
    pub(super) effort: u64,
}

impl Lu {
    /// `self × x = values` for two right-hand sides at once, in place.
    pub(super) fn solve(&self, values: &mut [[f64; 2]]) {
        let sparse = self.reciprocals.len();
        let less = |mut sum: [f64; 2], entries: &[Entry], values: &[[f64; 2]]| {
            for &Entry(place, factor) in entries {
                let value = values[place as usize];
                sum = [sum[0] - factor * value[0], sum[1] - factor * value[1]];
            }
            sum
        };
        for (step, entries) in self.lower.iter().enumerate() {
            values[step] = less(values[step], entries, values);
        }
        self.dense.solve(&mut values[sparse..]);
        for (step, entries) in self.upper.iter().enumerate().rev() {
            values[step] = less(values[step], entries, values).map(|x| x * self.reciprocals[step]);
        }
    }

    /// `y × self = values`, in place.
    pub(super) fn solve_transposed(&self, values: &mut [f64]) {
        let sparse = self.reciprocals.len();
        let spread = |step: usize, factor: f64, entries: &[Entry], values: &mut [f64]| {
            let value = values[step] * factor;
            values[step] = if value.abs() > NOISE { value } else { 0.0 };
            if value.abs() > NOISE {
                entries
                    .iter()
                    .for_each(|&Entry(place, entry)| values[place as usize] -= value * entry);
            }
        };
        for (step, entries) in self.upper.iter().enumerate() {
            spread(step, self.reciprocals[step], entries, values);
        }
        self.dense.solve_transposed(&mut values[sparse..]);
        for (step, entries) in self.lower.iter().enumerate().rev() {
            spread(step, 1.0, entries, values);
        }
    }

    /// About the processor cycles of one solve.
    pub(super) fn effort(&self) -> usize {
        2 * (self.lower.items().len() + self.upper.items().len())
            + 20 * self.lower.len()
            + self.dense.size().pow(2) / 3
    }
}

/// The part of the matrix that is still to be eliminated. Its storage is used again.
#[derive(Default)]
pub(super) struct Elimination {
    rows: Vec<Vec<Entry>>,
    /// The rows of each column, among them some that are done.
    columns: Vec<Vec<u32>>,
    counts: Vec<u32>,
    /// The columns by their counts, among them some whose count has changed.
    queues: Vec<Vec<u32>>,
    least: usize,
    /// Rows that have come down to one entry.
    singles: Vec<u32>,
    /// The step of each row and of each column.
    steps: [Vec<u32>; 2],
    /// The pivot row by column, and the last row seen to have each of its columns.
    scattered: Vec<(f64, u32)>,
    /// Multiples taken from each row, by step.
    multiples: Vec<Vec<Entry>>,
    effort: usize,
}

const OPEN: u32 = u32::MAX;

impl Elimination {
    /// Factors a square matrix. `None` if it is singular.
    pub(super) fn factor(&mut self, matrix: &Lists<Entry>) -> Option<Factored> {
        let size = matrix.len();
        self.start(matrix);
        let mut order = [Vec::new(), Vec::new()];
        let mut reciprocals = Vec::new();
        while let Some((row, column)) = self.choose(size - reciprocals.len()) {
            let step = reciprocals.len() as u32;
            self.steps[0][row] = step;
            self.steps[1][column] = step;
            order[0].push(row as u32);
            order[1].push(column as u32);
            reciprocals.push(self.eliminate(step, row, column));
        }
        let sparse = reciprocals.len();
        let [rows, columns] = self.steps.each_ref().map(|steps| {
            (0..size as u32).filter(|&index| steps[index as usize] == OPEN).collect::<Vec<_>>()
        });
        (sparse as u32..).zip(&columns).for_each(|(step, &at)| self.steps[1][at as usize] = step);
        let in_steps = |row: u32, first: usize| {
            let entries = self.rows[row as usize].iter();
            let steps = &self.steps[1];
            entries.map(move |&Entry(column, value)| {
                Entry(steps[column as usize] - first as u32, value)
            })
        };
        let (dense, places) = Dense::factor(rows.iter().map(|&row| in_steps(row, sparse)))?;
        let upper = order[0].iter().map(|&row| in_steps(row, 0)).collect();
        order[0].extend(places.iter().map(|&place| rows[place]));
        order[1].extend(columns);
        let lower =
            order[0].iter().map(|&row| self.multiples[row as usize].iter().copied()).collect();
        let effort = (6 * self.effort + 400 * size + dense.size().pow(3) / 10) as u64;
        Some(Factored { lu: Lu { lower, upper, reciprocals, dense }, order, effort })
    }

    fn start(&mut self, matrix: &Lists<Entry>) {
        fn emptied<T>(lists: &mut Vec<Vec<T>>, count: usize) {
            lists.resize_with(lists.len().max(count), Vec::new);
            lists[..count].iter_mut().for_each(Vec::clear);
        }
        let size = matrix.len();
        emptied(&mut self.rows, size);
        emptied(&mut self.multiples, size);
        emptied(&mut self.columns, size);
        emptied(&mut self.queues, size + 1);
        self.steps = [vec![OPEN; size], vec![OPEN; size]];
        self.scattered = vec![(0.0, OPEN); size];
        for (row, entries) in matrix.iter().enumerate() {
            self.rows[row].extend_from_slice(entries);
            entries.iter().for_each(|entry| self.columns[entry.0 as usize].push(row as u32));
        }
        self.counts = self.columns[..size].iter().map(|rows| rows.len() as u32).collect();
        self.least = 0;
        self.effort = matrix.items().len();
        (0..size).for_each(|column| self.file(column));
        // A row of one entry makes no fill, whatever its column.
        let singles = (0..size as u32).filter(|&row| self.rows[row as usize].len() == 1);
        self.singles = singles.collect();
    }

    fn file(&mut self, column: usize) {
        let count = self.counts[column] as usize;
        self.queues[count].push(column as u32);
        self.least = self.least.min(count);
    }

    /// The next sparse pivot, of `left` rows.
    fn choose(&mut self, left: usize) -> Option<(usize, usize)> {
        while let Some(row) = self.singles.pop().map(|row| row as usize) {
            match self.rows[row][..] {
                [Entry(column, value)]
                    if self.steps[0][row] == OPEN && value.abs() > LEAST_PIVOT =>
                {
                    return Some((row, column as usize));
                }
                _ => {}
            }
        }
        while self.least <= left && self.least <= 2 + left / DENSE {
            let Some(column) = self.queues[self.least].pop().map(|column| column as usize) else {
                self.least += 1;
                continue;
            };
            if self.steps[1][column] != OPEN || self.counts[column] as usize != self.least {
                continue;
            }
            // A column without a sound pivot is filed again when it changes, or joins the dense block.
            if let Some(row) = self.shortest_sound_row(column) {
                return Some((row, column));
            }
        }
        None
    }

    fn shortest_sound_row(&mut self, column: usize) -> Option<usize> {
        let rows = &self.rows;
        let steps = &self.steps[0];
        let open = &mut self.columns[column];
        open.retain(|&row| steps[row as usize] == OPEN);
        open.sort_unstable_by_key(|&row| rows[row as usize].len());
        let threshold = if open.len() == 1 { 0.0 } else { THRESHOLD };
        open.iter().map(|&row| row as usize).find(|&row| {
            let mut pivot = 0.0;
            let mut largest = 0.0f64;
            for &Entry(place, value) in &rows[row] {
                pivot = if place as usize == column { value.abs() } else { pivot };
                largest = largest.max(value.abs());
            }
            pivot > LEAST_PIVOT && pivot >= threshold * largest
        })
    }

    /// Clears the pivot's column from the open rows, and returns the pivot's reciprocal.
    fn eliminate(&mut self, step: u32, pivot_row: usize, column: usize) -> f64 {
        let take = |entries: &mut Vec<Entry>| {
            let place = entries.iter().position(|entry| entry.0 as usize == column);
            place.map_or(0.0, |place| entries.swap_remove(place).1)
        };
        let mut pivots = std::mem::take(&mut self.rows[pivot_row]);
        let reciprocal = take(&mut pivots).recip();
        pivots
            .iter()
            .for_each(|&Entry(place, value)| self.scattered[place as usize] = (value, OPEN));
        let targets = std::mem::take(&mut self.columns[column]);
        for &row in targets.iter().filter(|&&row| self.steps[0][row as usize] == OPEN) {
            let entries = &mut self.rows[row as usize];
            let multiple = take(entries) * reciprocal;
            if multiple.abs() > NOISE {
                self.multiples[row as usize].push(Entry(step, multiple));
                for entry in entries.iter_mut() {
                    let scattered = &mut self.scattered[entry.0 as usize];
                    entry.1 -= multiple * scattered.0;
                    scattered.1 = row;
                }
                for &Entry(place, value) in &pivots {
                    if self.scattered[place as usize].1 != row && value.abs() > NOISE {
                        entries.push(Entry(place, -multiple * value));
                        self.columns[place as usize].push(row);
                        self.counts[place as usize] += 1;
                    }
                }
                self.effort += entries.len() + pivots.len();
            }
            self.singles.extend((entries.len() == 1).then_some(row));
        }
        for &Entry(place, _) in &pivots {
            self.scattered[place as usize].0 = 0.0;
            self.counts[place as usize] -= 1;
            self.file(place as usize);
        }
        pivots.retain(|&Entry(_, value)| value.abs() > NOISE);
        self.rows[pivot_row] = pivots;
        self.columns[column] = targets;
        reciprocal
    }
}
