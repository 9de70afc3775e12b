//! The numbers of sites and rows, as types of their own so that one cannot stand for the other.

use std::ops::{Index, IndexMut};

use fixedbitset::FixedBitSet;

/// The number of an item in a list, counted from 0.
pub(crate) trait Id: Copy + Ord + From<u32> + Into<u32> {
    /// What numbers the lists that hold such items: rows hold sites, and columns hold rows.
    type Across: Id;

    /// In a table of new numbers, marks an item that is left out.
    const NONE: Self;

    #[inline]
    fn new(index: usize) -> Self {
        Self::from(index as u32)
    }

    #[inline]
    fn index(self) -> usize {
        self.into() as usize
    }

    /// The first `count`, ascending.
    fn all(count: usize) -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone {
        (0..count as u32).map(Self::from)
    }

    /// Each item with its number.
    #[inline]
    fn number<T>(items: impl IntoIterator<Item = T>) -> impl Iterator<Item = (Self, T)> {
        items.into_iter().enumerate().map(|(index, item)| (Self::new(index), item))
    }

    /// For each number below `count`, its place among the `members`, or [`NONE`](Self::NONE).
    fn places(members: &[Self], count: usize) -> Vec<Self> {
        let mut places = vec![Self::NONE; count];
        Self::number(members).for_each(|(place, member)| places[member.index()] = place);
        places
    }

    /// Its place in an ascending list.
    fn place_in(self, members: &[Self]) -> Option<Self> {
        members.binary_search(&self).ok().map(Self::new)
    }
}

/// Numbers as the other type has them. Files and certificates have plain ones.
pub(crate) fn converted<A: Id, B: Id>(ids: &[A]) -> Vec<B> {
    ids.iter().map(|&id| B::from(id.into())).collect()
}

impl Id for u32 {
    type Across = Self;
    const NONE: Self = Self::MAX;
}

/// Declares an id, which indexes a slice or a set of bits as a `usize` does.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident, $across:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u32);

        impl Id for $name {
            type Across = $across;
            const NONE: Self = Self(u32::MAX);
        }

        impl From<u32> for $name {
            #[inline]
            fn from(number: u32) -> Self {
                Self(number)
            }
        }

        impl From<$name> for u32 {
            #[inline]
            fn from(id: $name) -> Self {
                id.0
            }
        }

        impl Index<$name> for FixedBitSet {
            type Output = bool;

            #[inline]
            fn index(&self, id: $name) -> &bool {
                &self[id.0 as usize]
            }
        }

        id!(@index $name, [T]);
        id!(@index $name, Vec<T>);
    };
    (@index $name:ident, $list:ty) => {
        impl<T> Index<$name> for $list {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.0 as usize]
            }
        }

        impl<T> IndexMut<$name> for $list {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.0 as usize]
            }
        }
    };
}

id! {
    /// A site, which is a column of the matrix.
    SiteId, RowId
}

id! {
    /// A row of the matrix. The rows that cuts and branches add are numbered on from those.
    RowId, SiteId
}
