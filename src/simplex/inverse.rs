//! Storage for the dense inverse of the kernel.

use super::vector::{LANE, Lane, Vector};

/// Lanes by which a row's storage grows.
const GROWTH: usize = 4;

/// A row for each basic site and a column for each tight row. Each row starts on a cache line and
/// is zero to the end of its last lane; storage beyond that holds anything.
#[derive(Debug)]
pub(super) struct Inverse {
    values: Vector,
    /// Lanes from one row to the next. There is room for `stride × LANE` rows.
    stride: usize,
    height: usize,
    width: usize,
}

impl Default for Inverse {
    fn default() -> Self {
        Self::with_stride(GROWTH)
    }
}

impl Inverse {
    fn with_stride(stride: usize) -> Self {
        Self { values: Vector::zeros((stride * LANE).pow(2)), stride, height: 0, width: 0 }
    }

    pub(super) fn clear(&mut self) {
        (self.height, self.width) = (0, 0);
    }

    #[inline]
    pub(super) fn row(&self, index: usize) -> &[Lane] {
        &self.values.lanes()[index * self.stride..][..self.width.div_ceil(LANE)]
    }

    /// All rows with their spare lanes, and the lanes from one to the next.
    #[inline]
    pub(super) fn rows(&self) -> (&[Lane], usize) {
        (&self.values.lanes()[..self.height * self.stride], self.stride)
    }

    #[inline]
    pub(super) fn rows_mut(&mut self) -> (&mut [Lane], usize) {
        (&mut self.values.lanes_mut()[..self.height * self.stride], self.stride)
    }

    /// Appends `factor × row`.
    pub(super) fn push_row(&mut self, row: &Vector, factor: f64) {
        self.make_room(self.height + 1);
        let target = &mut self.values.lanes_mut()[self.height * self.stride..];
        target
            .iter_mut()
            .zip(row.lanes())
            .for_each(|(target, lane)| *target = lane.map(|x| x * factor));
        self.height += 1;
    }

    pub(super) fn push_column(&mut self, column: &[f64]) {
        self.make_room(self.width + 1);
        let (lane, place) = (self.width / LANE, self.width % LANE);
        let (rows, stride) = self.rows_mut();
        for (row, &value) in rows.chunks_exact_mut(stride).zip(column) {
            if place == 0 {
                row[lane] = [0.0; LANE];
            }
            row[lane][place] = value;
        }
        self.width += 1;
    }

    pub(super) fn swap_remove_row(&mut self, index: usize) {
        self.height -= 1;
        let last = self.height * self.stride;
        self.values
            .lanes_mut()
            .copy_within(last..last + self.width.div_ceil(LANE), index * self.stride);
    }

    pub(super) fn swap_remove_column(&mut self, index: usize) {
        self.width -= 1;
        let last = self.width;
        let (rows, stride) = self.rows_mut();
        for row in rows.as_flattened_mut().chunks_exact_mut(stride * LANE) {
            row[index] = row[last];
            row[last] = 0.0;
        }
    }

    fn make_room(&mut self, size: usize) {
        if size > self.stride * LANE {
            let mut larger = Self::with_stride(self.stride + GROWTH.max(self.stride / 4));
            larger.clone_from(self);
            *self = larger;
        }
    }
}

impl Clone for Inverse {
    fn clone(&self) -> Self {
        let mut copy = Self::with_stride(self.stride);
        copy.clone_from(self);
        copy
    }

    fn clone_from(&mut self, source: &Self) {
        if self.stride * LANE < source.height.max(source.width) {
            *self = Self::with_stride(source.stride);
        }
        (self.height, self.width) = (source.height, source.width);
        let (rows, stride) = self.rows_mut();
        for (index, row) in rows.chunks_exact_mut(stride).enumerate() {
            let source = source.row(index);
            row[..source.len()].copy_from_slice(source);
        }
    }
}
