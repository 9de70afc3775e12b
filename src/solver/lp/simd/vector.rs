//! Vectors laid out for vector instructions.

use std::ops::{Deref, DerefMut};

/// Values a lane: one 512-bit register, and one cache line.
pub(crate) const LANE: usize = 8;

/// A growable vector that starts on a cache line, and is followed by zeros to the end of a lane,
/// with room for at least one more value.
#[derive(Debug, Default)]
pub(crate) struct Vector {
    buffer: Vec<f64>,
    offset: usize,
    len: usize,
}

impl Vector {
    pub(crate) fn zeros(len: usize) -> Self {
        let mut vector = Self::default();
        vector.reset(len);
        vector
    }

    /// Becomes `len` zeros.
    #[inline]
    pub(crate) fn reset(&mut self, len: usize) {
        self.len = 0;
        self.reserve(len);
        self.len = len;
        self.padded_mut().fill(0.0);
    }

    #[inline]
    pub(crate) fn push(&mut self, value: f64) {
        self.reserve(self.len + 1);
        self.buffer[self.offset + self.len] = value;
        self.len += 1;
        if self.len.is_multiple_of(LANE) {
            self.buffer[self.offset + self.len..][..LANE].fill(0.0);
        }
    }

    /// The values, and zeros to the end of a lane.
    #[inline]
    pub(crate) fn lanes(&self) -> &[f64] {
        &self.buffer[self.offset..][..self.len.next_multiple_of(LANE)]
    }

    /// The values past the end must be left at zero.
    #[inline]
    pub(crate) fn lanes_mut(&mut self) -> &mut [f64] {
        &mut self.buffer[self.offset..][..self.len.next_multiple_of(LANE)]
    }

    /// The values past the end must be left at zero.
    #[inline]
    fn padded_mut(&mut self) -> &mut [f64] {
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
        let offset = buffer.as_ptr().align_offset(size_of::<[f64; LANE]>()) % LANE;
        buffer[offset..][..self.len].copy_from_slice(self);
        self.buffer = buffer;
        self.offset = offset;
    }
}

/// The storage that `len` values take.
#[inline]
fn padded(len: usize) -> usize {
    (len + 1).next_multiple_of(LANE)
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
