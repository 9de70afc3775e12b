//! Sparse 0/1 matrices as the solvers read them.

use std::ops::{Index, IndexMut};

use super::{Id, RowId, SiteId};

/// Many short lists in one allocation.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lists<T = u32> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T> Lists<T> {
    /// No lists, with room for this many items.
    pub(crate) fn with_room(items: usize) -> Self {
        Self { starts: vec![0], items: Vec::with_capacity(items) }
    }

    pub(crate) fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len());
    }

    pub(crate) fn clear(&mut self) {
        self.starts.truncate(1);
        self.items.clear();
    }

    /// Keeps the first `count` lists, which must exist.
    pub(crate) fn truncate(&mut self, count: usize) {
        self.starts.truncate(count + 1);
        self.items.truncate(self.starts[count]);
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The items of all lists, one list after another.
    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + DoubleEndedIterator + Clone {
        self.starts.windows(2).map(|ends| &self.items[ends[0]..ends[1]])
    }
}

impl<I: Id> Lists<I> {
    /// The same lists, with their items as another type has them.
    pub(crate) fn converted<J: Id>(self) -> Lists<J> {
        let items = self.items.into_iter().map(|item| J::from(item.into())).collect();
        Lists { starts: self.starts, items }
    }

    /// The `wanted` lists, with each item replaced by its place, or left out if that is [`Id::NONE`].
    pub(crate) fn renumbered<J: Id>(
        &self,
        wanted: impl Iterator<Item = I::Across> + Clone,
        places: &[J],
    ) -> Lists<J> {
        let wanted = wanted.map(Id::index);
        let mut items = vec![J::from(0); wanted.clone().map(|list| self[list].len()).sum()];
        let mut starts = vec![0];
        let mut count = 0;
        for list in wanted {
            for &item in &self[list] {
                // Writing every time is faster than a branch that cannot be predicted.
                items[count] = places[item.index()];
                count += usize::from(items[count] != J::NONE);
            }
            starts.push(count);
        }
        items.truncate(count);
        items.shrink_to_fit();
        Lists { starts, items }
    }

    /// For each item below `width`, the lists that hold it, in ascending order.
    pub(crate) fn transpose(&self, width: usize) -> Lists<I::Across> {
        let mut starts = vec![0; width + 2];
        for &item in &self.items {
            starts[item.index() + 2] += 1;
        }
        for item in 2..starts.len() {
            starts[item] += starts[item - 1];
        }
        let mut items = vec![I::Across::from(0); self.items.len()];
        for (index, list) in self.iter().enumerate() {
            for &item in list {
                let next = &mut starts[item.index() + 1];
                items[*next] = Id::new(index);
                *next += 1;
            }
        }
        starts.pop();
        Lists { starts, items }
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, index: usize) -> &[T] {
        &self.items[self.starts[index]..self.starts[index + 1]]
    }
}

impl Index<RowId> for Lists<SiteId> {
    type Output = [SiteId];

    #[inline]
    fn index(&self, row: RowId) -> &[SiteId] {
        &self[row.index()]
    }
}

impl Index<SiteId> for Lists<RowId> {
    type Output = [RowId];

    #[inline]
    fn index(&self, site: SiteId) -> &[RowId] {
        &self[site.index()]
    }
}

impl<T> IndexMut<usize> for Lists<T> {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut [T] {
        &mut self.items[self.starts[index]..self.starts[index + 1]]
    }
}

impl<T, L: IntoIterator<Item = T>> FromIterator<L> for Lists<T> {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let mut all = Self::default();
        lists.into_iter().for_each(|list| all.push(list));
        all
    }
}

/// A 0/1 matrix by rows and by columns. Every list is ascending and without repeats.
#[derive(Clone, Debug, Default)]
pub(crate) struct Matrix {
    pub(crate) rows: Lists<SiteId>,
    pub(crate) columns: Lists<RowId>,
}

impl Matrix {
    pub(crate) fn new(rows: Lists<impl Id>, width: usize) -> Self {
        let rows: Lists<SiteId> = rows.converted();
        Self { columns: rows.transpose(width), rows }
    }

    pub(crate) fn height(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn width(&self) -> usize {
        self.columns.len()
    }

    /// The number of its ones.
    pub(crate) fn ones(&self) -> usize {
        self.rows.items().len()
    }

    pub(crate) fn row_ids(&self) -> impl Iterator<Item = RowId> + Clone + use<> {
        RowId::all(self.height())
    }

    pub(crate) fn site_ids(&self) -> impl Iterator<Item = SiteId> + Clone + use<> {
        SiteId::all(self.width())
    }
}
