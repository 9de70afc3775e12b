//! Vectors laid out for vector instructions.

use std::ops::{Deref, DerefMut};

/// Values a lane: one 512-bit register, and one cache line.
pub(super) const LANE: usize = 8;

/// Values that the widest loop handles at once. Storage is padded to a multiple of it.
pub(super) const BLOCK: usize = 32;

pub(super) type Lane = [f64; LANE];

/// A growable vector that starts on a cache line, and is followed by zeros to the end of a block,
/// with room for at least one more value.
#[derive(Debug, Default)]
pub(super) struct Vector {
    buffer: Vec<f64>,
    offset: usize,
    len: usize,
}

impl Vector {
    pub(super) fn zeros(len: usize) -> Self {
        let mut vector = Self::default();
        vector.reset(len);
        vector
    }

    /// Becomes `len` zeros.
    #[inline]
    pub(super) fn reset(&mut self, len: usize) {
        self.len = 0;
        self.reserve(len);
        self.len = len;
        self.padded_mut().fill(0.0);
    }

    #[inline]
    pub(super) fn push(&mut self, value: f64) {
        self.reserve(self.len + 1);
        self.buffer[self.offset + self.len] = value;
        self.len += 1;
        if self.len.is_multiple_of(BLOCK) {
            self.buffer[self.offset + self.len..][..BLOCK].fill(0.0);
        }
    }

    #[inline]
    pub(super) fn swap_remove(&mut self, index: usize) {
        let last = self.len - 1;
        self[index] = self[last];
        self[last] = 0.0;
        self.len = last;
    }

    /// Sets 1 at each index, and ignores those past the end without a branch.
    #[inline]
    pub(super) fn mark(&mut self, indices: impl Iterator<Item = u32>) {
        let len = self.len;
        let values = &mut self.buffer[self.offset..][..=len];
        indices.for_each(|index| values[(index as usize).min(len)] = 1.0);
        values[len] = 0.0;
    }

    #[inline]
    pub(super) fn lanes(&self) -> &[Lane] {
        self.buffer[self.offset..][..self.len.next_multiple_of(LANE)].as_chunks().0
    }

    /// The values past the end must be left at zero.
    #[inline]
    pub(super) fn lanes_mut(&mut self) -> &mut [Lane] {
        self.buffer[self.offset..][..self.len.next_multiple_of(LANE)].as_chunks_mut().0
    }

    /// The values past the end must be left at zero.
    #[inline]
    pub(super) fn padded_mut(&mut self) -> &mut [f64] {
        &mut self.buffer[self.offset..][..padded(self.len)]
    }

    #[inline]
    fn reserve(&mut self, len: usize) {
        if self.offset + padded(len) > self.buffer.len() {
            self.grow(len);
        }
    }

    #[cold]
    fn grow(&mut self, len: usize) {
        let mut buffer = vec![0.0; padded(len + len / 4) + LANE];
        let offset = buffer.as_ptr().align_offset(size_of::<Lane>()) % LANE;
        buffer[offset..][..self.len].copy_from_slice(self);
        (self.buffer, self.offset) = (buffer, offset);
    }
}

/// The storage that `len` values take.
#[inline]
pub(super) fn padded(len: usize) -> usize {
    (len + 1).next_multiple_of(BLOCK)
}

impl Clone for Vector {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.clone_from(self);
        copy
    }

    fn clone_from(&mut self, source: &Self) {
        self.len = 0;
        self.reserve(source.len);
        self.len = source.len;
        let (values, padding) = self.padded_mut().split_at_mut(source.len);
        values.copy_from_slice(source);
        padding.fill(0.0);
    }
}

impl Deref for Vector {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        &self.buffer[self.offset..self.offset + self.len]
    }
}

impl DerefMut for Vector {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.buffer[self.offset..self.offset + self.len]
    }
}
