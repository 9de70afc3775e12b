//! A set that can be listed, added to and removed from in constant time.

use crate::model::Id;

pub(super) struct Members<I> {
    pub(super) list: Vec<I>,
    /// Each item's place in the list, or `u32::NONE`.
    places: Vec<u32>,
}

impl<I: Id> Members<I> {
    /// None of so many items.
    pub(super) fn none(count: usize) -> Self {
        Self { list: Vec::new(), places: vec![u32::NONE; count] }
    }

    pub(super) fn all(count: usize) -> Self {
        Self { list: I::all(count).collect(), places: u32::all(count).collect() }
    }

    #[inline]
    pub(super) fn has(&self, item: I) -> bool {
        self.places[item.index()] != u32::NONE
    }

    /// Puts an item in or takes it out, which must change the set.
    #[inline]
    pub(super) fn set(&mut self, item: I, is_member: bool) {
        debug_assert_ne!(self.has(item), is_member);
        if is_member {
            self.places[item.index()] = self.list.len() as u32;
            self.list.push(item);
        } else {
            let place = std::mem::replace(&mut self.places[item.index()], u32::NONE);
            self.list.swap_remove(place.index());
            if let Some(moved) = self.list.get(place.index()) {
                self.places[moved.index()] = place;
            }
        }
    }
}
