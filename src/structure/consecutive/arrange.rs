//! Ordering elements so that each of some sets is consecutive (after Fulkerson and Gross).
//!
//! Within a class of sets connected by overlaps there is no choice: each new set has one possible
//! place, up to reversal, and cuts the elements into finer *blocks*. Two classes are disjoint, or
//! one lies inside a single block of the other, so their orders combine freely.

use petgraph::visit::{Dfs, VisitMap};

use super::overlap::{dictionary_order, spanning_forest};
use crate::control::Stop;
use crate::model::{Id, Lists};
use crate::structure::is_due_at;

/// An order of the elements, or some sets that already have none. `None` if stopped.
pub(super) fn arrange(
    sets: &Lists<impl Id>,
    element_count: usize,
    stop: &Stop,
) -> Option<Result<Vec<usize>, Vec<usize>>> {
    let mut kept: Vec<usize> = (0..sets.len()).filter(|&set| sets[set].len() > 1).collect();
    kept.sort_by(|&a, &b| sets[b].len().cmp(&sets[a].len()).then_with(|| sets[a].cmp(&sets[b])));
    kept.dedup_by_key(|set| &sets[*set]);
    let distinct: Lists =
        kept.iter().map(|&set| sets[set].iter().map(|&item| item.into())).collect();
    if stop.is_due() {
        return None;
    }
    let forest = spanning_forest(&distinct, element_count, stop)?;

    // A class that surrounds another has the larger set, so its blocks are listed first.
    let mut blocks = Lists::default();
    let mut line = Line::new(element_count);
    let mut walk = Dfs::empty(&forest);
    let mut class = Vec::new();
    for first in forest.node_indices() {
        if walk.discovered.is_visited(&first) {
            continue;
        }
        walk.move_to(first);
        class.clear();
        while let Some(set) = walk.next(&forest).map(|node| node.index()) {
            if is_due_at(set, stop) {
                return None;
            }
            class.push(kept[set]);
            if !line.place(&distinct[set]) {
                return Some(Err(class));
            }
        }
        line.drain_into(&mut blocks);
    }
    Some(Ok(dictionary_order(&blocks.transpose(element_count))))
}

const UNPLACED: usize = usize::MAX;

/// The elements of one class so far, in a row of slots that grows both ways from the middle.
struct Line {
    slots: Vec<u32>,
    start: usize,
    end: usize,
    slot_of: Vec<usize>,
    block_of: Vec<usize>,
    /// The first slot of each block, and the one after its last.
    blocks: Vec<[usize; 2]>,
}

impl Line {
    fn new(count: usize) -> Self {
        Self {
            slots: vec![0; 2 * count],
            start: count,
            end: count,
            slot_of: vec![UNPLACED; count],
            block_of: vec![0; count],
            blocks: Vec::new(),
        }
    }

    /// Makes a set consecutive, if that is possible. It overlaps an earlier one, or is the first.
    fn place(&mut self, set: &[u32]) -> bool {
        let (old, new): (Vec<u32>, Vec<u32>) =
            set.iter().partition(|&&element| self.slot_of[element as usize] != UNPLACED);
        let Some([low, high]) = self.extent(&old) else {
            self.append(&new, true);
            return true;
        };
        let [left, right] = [low, high].map(|slot| self.block_of[self.slots[slot] as usize]);
        let [right_start, right_end] = self.blocks[right];
        let in_right = old.iter().filter(|&&element| self.block_of[element as usize] == right);
        let fills_right = in_right.count() == right_end - right_start;
        let grows_right = right_end == self.end && (left == right || fills_right);
        if left == right {
            self.gather(left, &old, grows_right);
        } else {
            self.gather(left, &old, true);
            self.gather(right, &old, false);
        }
        self.append(&new, grows_right);
        self.extent(set).is_some_and(|[low, high]| high - low + 1 == set.len())
    }

    /// The first and last slot of some placed elements.
    fn extent(&self, elements: &[u32]) -> Option<[usize; 2]> {
        let slots = elements.iter().map(|&element| self.slot_of[element as usize]);
        Some([slots.clone().min()?, slots.max()?])
    }

    /// Moves those of `elements` that are in `block` to one end of it, as a block of their own.
    fn gather(&mut self, block: usize, elements: &[u32], rightwards: bool) {
        let [start, end] = self.blocks[block];
        let mut rest = [start, end];
        let split = self.blocks.len();
        for &element in elements {
            if self.block_of[element as usize] != block {
                continue;
            }
            let slot = if rightwards { rest[1] - 1 } else { rest[0] };
            rest = if rightwards { [start, slot] } else { [slot + 1, end] };
            self.put(self.slots[slot], self.slot_of[element as usize]);
            self.put(element, slot);
            self.block_of[element as usize] = split;
        }
        self.blocks[block] = rest;
        self.blocks.push(if rightwards { [rest[1], end] } else { [start, rest[0]] });
    }

    /// Adds new elements at one end of the line, as a block.
    fn append(&mut self, elements: &[u32], rightwards: bool) {
        let first = if rightwards { self.end } else { self.start - elements.len() };
        for (slot, &element) in (first..).zip(elements) {
            self.put(element, slot);
            self.block_of[element as usize] = self.blocks.len();
        }
        self.blocks.push([first, first + elements.len()]);
        self.start = self.start.min(first);
        self.end = self.end.max(first + elements.len());
    }

    fn put(&mut self, element: u32, slot: usize) {
        self.slots[slot] = element;
        self.slot_of[element as usize] = slot;
    }

    /// Lists the blocks from left to right, and empties the line.
    fn drain_into(&mut self, blocks: &mut Lists) {
        let placed = &self.slots[self.start..self.end];
        for block in
            placed.chunk_by(|&a, &b| self.block_of[a as usize] == self.block_of[b as usize])
        {
            blocks.push(block.iter().copied());
        }
        placed.iter().for_each(|&element| self.slot_of[element as usize] = UNPLACED);
        self.blocks.clear();
        self.start = self.slot_of.len();
        self.end = self.slot_of.len();
    }
}
