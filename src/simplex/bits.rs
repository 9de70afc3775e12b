//! A block of the 0/1 matrix, one bit an entry.

use super::cpu::Cpu;
use super::vector::{Vector, padded};

/// For each *item* (a row or a column), which *slots* of the kernel it has a one in.
///
/// Word `w` of all items is stored together, so a product with a vector runs over items in
/// vector registers. Bits of unused slots, and the words that pad the items, are zero.
#[derive(Debug, Default)]
pub(super) struct BitTable {
    words: Vec<Vec<u64>>,
    len: usize,
}

impl BitTable {
    pub(super) fn push(&mut self, slots: impl IntoIterator<Item = usize>) {
        let item = self.push_empty();
        for slot in slots {
            self.word_mut(slot)[item] |= bit(slot);
        }
    }

    /// Moves an item of `from` to the end of this table, and fills its place with the last.
    pub(super) fn take(&mut self, from: &mut Self, item: usize) {
        let new = self.push_empty();
        for (index, word) in from.words.iter().enumerate() {
            self.word_mut(64 * index)[new] = word[item];
        }
        from.swap_remove(item);
    }

    pub(super) fn swap_remove(&mut self, item: usize) {
        self.len -= 1;
        for word in &mut self.words {
            word[item] = word[self.len];
            word[self.len] = 0;
            word.truncate(padded(self.len));
        }
    }

    /// Gives an unused slot to these items.
    pub(super) fn fill_slot(&mut self, slot: usize, items: &[u32]) {
        let word = self.word_mut(slot);
        items.iter().for_each(|&item| word[item as usize] |= bit(slot));
    }

    /// Gives an unused slot to the items at which `marks` is not zero.
    pub(super) fn mark_slot(&mut self, cpu: Cpu, slot: usize, marks: &[f64]) {
        cpu.mark_bits(self.word_mut(slot), marks, bit(slot));
    }

    /// Replaces `slot` by `last`, which becomes unused.
    pub(super) fn swap_remove_slot(&mut self, cpu: Cpu, slot: usize, last: usize) {
        self.word_mut(last);
        let (before, rest) = self.words.split_at_mut(last / 64);
        match before.get_mut(slot / 64) {
            Some(target) => cpu.move_bit_between(target, bit(slot), &mut rest[0], bit(last)),
            None => cpu.move_bit_within(&mut rest[0], bit(slot), bit(last)),
        }
        self.words.truncate(last / 64 + 1);
    }

    /// The slots of an item.
    #[inline]
    pub(super) fn slots(&self, item: usize) -> impl Iterator<Item = usize> {
        self.words
            .iter()
            .enumerate()
            .flat_map(move |(index, word)| ones(word[item]).map(move |bit| 64 * index + bit))
    }

    /// The slots that two items share.
    #[inline]
    pub(super) fn shared_slots(&self, a: usize, b: usize) -> impl Iterator<Item = usize> {
        self.words
            .iter()
            .enumerate()
            .flat_map(move |(index, word)| ones(word[a] & word[b]).map(move |bit| 64 * index + bit))
    }

    /// The items that have a slot.
    pub(super) fn items(&self, slot: usize) -> impl Iterator<Item = usize> {
        let word = self.words.get(slot / 64).map_or(&[][..], |word| &word[..self.len]);
        word.chunks(64).enumerate().flat_map(move |(index, chunk)| {
            let mask = chunk
                .iter()
                .enumerate()
                .fold(0, |mask, (i, bits)| mask | ((bits >> (slot % 64)) & 1) << i);
            ones(mask).map(move |i| 64 * index + i)
        })
    }

    /// For each item, the sum of `values` over its slots.
    pub(super) fn product(&self, cpu: Cpu, values: &Vector, sums: &mut Vector) {
        sums.reset(self.len);
        for (word, values) in self.words.iter().zip(values.lanes().chunks(8)) {
            cpu.add_products(word, values, sums.padded_mut());
        }
    }

    fn push_empty(&mut self) -> usize {
        self.len += 1;
        self.words.iter_mut().for_each(|word| word.resize(padded(self.len), 0));
        self.len - 1
    }

    #[inline]
    fn word_mut(&mut self, slot: usize) -> &mut [u64] {
        while self.words.len() <= slot / 64 {
            self.words.push(vec![0; padded(self.len)]);
        }
        &mut self.words[slot / 64]
    }
}

#[inline]
fn bit(slot: usize) -> u64 {
    1 << (slot % 64)
}

#[inline]
fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

impl Clone for BitTable {
    fn clone(&self) -> Self {
        Self { words: self.words.clone(), len: self.len }
    }

    fn clone_from(&mut self, source: &Self) {
        self.words.clone_from(&source.words);
        self.len = source.len;
    }
}
