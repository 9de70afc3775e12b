//! The block of the kernel that has filled in, as its explicit inverse.

use super::lu::{Entry, LEAST_PIVOT};
use crate::solver::lp::simd::{self, LANE, PANEL, Vector};

#[derive(Default)]
pub(super) struct Dense {
    /// By rows, each padded to whole lanes.
    inverse: Vector,
    size: usize,
}

impl Dense {
    /// Inverts in place by Gauss and Jordan's method. Returns which given row each row now is, or
    /// `None` if the block is singular.
    pub(super) fn factor(
        rows: impl ExactSizeIterator<Item = impl Iterator<Item = Entry>>,
    ) -> Option<(Self, Vec<usize>)> {
        let size = rows.len();
        let stride = size.next_multiple_of(LANE);
        let mut block = Vector::zeros(size * stride);
        for (row, entries) in rows.enumerate() {
            entries.for_each(|Entry(column, value)| block[row * stride + column as usize] = value);
        }
        let mut order: Vec<usize> = (0..size).collect();
        let mut pivot_rows = Vector::zeros(PANEL * stride);
        for first in (0..size).step_by(PANEL) {
            let width = PANEL.min(size - first);
            let mut panel: Vec<[f64; PANEL]> = block
                .chunks_exact(stride)
                .map(|row| std::array::from_fn(|k| row[first + k]))
                .collect();
            for step in first..first + width {
                let best = invert_column(&mut panel, step, step - first)?;
                order.swap(step, best);
                if best != step {
                    let (upper, lower) = block.split_at_mut(best * stride);
                    upper[step * stride..][..stride].swap_with_slice(&mut lower[..stride]);
                }
            }
            // The panel now says what multiples of the old pivot rows each row gains.
            let pivots = &mut block[first * stride..][..width * stride];
            pivot_rows[..width * stride].copy_from_slice(pivots);
            pivot_rows[width * stride..].fill(0.0);
            pivots.fill(0.0);
            simd::add_panel(block.lanes_mut(), &panel, pivot_rows.lanes());
            for (row, entries) in block.chunks_exact_mut(stride).zip(&panel) {
                row[first..first + width].copy_from_slice(&entries[..width]);
            }
        }
        Some((Self { inverse: block, size }, order))
    }

    pub(super) fn size(&self) -> usize {
        self.size
    }

    pub(super) fn solve(&self, values: &mut [[f64; 2]]) {
        let mut given = [self.zeros(), self.zeros()];
        for (place, value) in values.iter().enumerate() {
            for side in 0..2 {
                given[side][place] = value[side];
            }
        }
        simd::multiply_two(self.inverse.lanes(), [&given[0], &given[1]], values);
    }

    pub(super) fn solve_transposed(&self, values: &mut [f64]) {
        let mut sum = self.zeros();
        simd::combine_rows(self.inverse.lanes(), values, &mut sum);
        values.copy_from_slice(&sum[..self.size]);
    }

    fn zeros(&self) -> Vec<f64> {
        vec![0.0; self.size.next_multiple_of(LANE)]
    }
}

/// One step of the inversion on the panel alone, with the largest pivot from row `step` on. Returns
/// the row that changed places with that one.
fn invert_column(panel: &mut [[f64; PANEL]], step: usize, column: usize) -> Option<usize> {
    let best = (step..panel.len()).max_by_key(|&row| panel[row][column].abs().to_bits())?;
    panel.swap(step, best);
    let pivot = Some(panel[step][column]).filter(|pivot| pivot.abs() > LEAST_PIVOT)?;
    let mut scaled = panel[step].map(|entry| entry / pivot);
    scaled[column] = pivot.recip();
    let kept: [f64; PANEL] = std::array::from_fn(|k| f64::from(k != column));
    for row in panel.iter_mut() {
        let multiple = row[column];
        *row = std::array::from_fn(|k| row[k] * kept[k] - multiple * scaled[k]);
    }
    panel[step] = scaled;
    Some(best)
}
