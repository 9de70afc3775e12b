//! A set of grid points, as ranges of columns in each row.

use std::collections::BTreeMap;

#[derive(Default)]
pub(super) struct Cells {
    /// A row's ranges are in order and apart, and each has its first column and the one after its last.
    rows: BTreeMap<i64, Vec<[i64; 2]>>,
    count: usize,
}

impl Cells {
    pub(super) fn len(&self) -> usize {
        self.count
    }

    pub(super) fn add(&mut self, row: i64, [first, end]: [i64; 2]) {
        if first >= end {
            return;
        }
        let ranges = self.rows.entry(row).or_default();
        let met = ranges.partition_point(|range| range[1] < first)
            ..ranges.partition_point(|range| range[0] <= end);
        let old = &ranges[met.clone()];
        let joined =
            old.iter().fold([first, end], |all, one| [all[0].min(one[0]), all[1].max(one[1])]);
        let width = |range: &[i64; 2]| range[1].abs_diff(range[0]) as usize;
        self.count += width(&joined) - old.iter().map(width).sum::<usize>();
        ranges.splice(met, [joined]);
    }

    pub(super) fn has(&self, [row, column]: [i64; 2]) -> bool {
        let ranges = self.rows.get(&row).map_or(&[][..], Vec::as_slice);
        ranges
            .get(ranges.partition_point(|range| range[1] <= column))
            .is_some_and(|range| range[0] <= column)
    }

    /// Each `[row, column]`, ascending.
    pub(super) fn iter(&self) -> impl Iterator<Item = [i64; 2]> {
        self.rows.iter().flat_map(|(&row, ranges)| {
            ranges.iter().flat_map(|&[first, end]| first..end).map(move |column| [row, column])
        })
    }
}
