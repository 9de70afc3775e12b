//! The points of a segment that the path and tree algorithms work on: one in each locally minimal
//! piece. Covering those covers the segment.

use std::ops::Range;

use crate::certificate::Witness;
use crate::geometry::{Event, Span, sweep};

/// The locally minimal pieces of one segment, numbered in a direction of travel.
pub(super) struct Pieces {
    segment: u32,
    forward: bool,
    /// Ascending, whatever the direction.
    ranges: Vec<[f64; 2]>,
    /// Where a reach only touches the segment, ascending.
    touches: Vec<f64>,
}

impl Pieces {
    pub(super) fn new(spans: &[Span], segment: usize, forward: bool) -> Self {
        let mut ranges = Vec::new();
        sweep(spans, |event| {
            if let Event::Piece(range) = event {
                ranges.push(range);
            }
        });
        let touching = spans.iter().filter(|span| span.from == span.to);
        let mut touches: Vec<f64> = touching.map(|span| span.from).collect();
        touches.sort_unstable_by(f64::total_cmp);
        Self { segment: segment as u32, forward, ranges, touches }
    }

    pub(super) fn len(&self) -> usize {
        self.ranges.len()
    }

    /// The pieces that lie in `span`.
    pub(super) fn within(&self, span: &Span) -> Range<usize> {
        let start = self.ranges.partition_point(|range| range[0] < span.from);
        let end = self.ranges.partition_point(|range| range[1] <= span.to).max(start);
        if self.forward { start..end } else { self.len() - end..self.len() - start }
    }

    /// A point well inside each piece, in the direction of travel.
    pub(super) fn points(&self) -> impl Iterator<Item = Witness> {
        (0..self.len()).map(|piece| {
            let range = self.ranges[if self.forward { piece } else { self.len() - 1 - piece }];
            Witness::Point(self.segment, self.inner_point(range))
        })
    }

    /// The middle of the widest part that no reach touches: a touch would add a site to the row.
    fn inner_point(&self, [from, to]: [f64; 2]) -> f64 {
        let later = &self.touches[self.touches.partition_point(|&at| at <= from)..];
        let mut widest = [from, from];
        let mut start = from;
        for end in later.iter().copied().take_while(|&at| at < to).chain([to]) {
            if end - start > widest[1] - widest[0] {
                widest = [start, end];
            }
            start = end;
        }
        (widest[0] + widest[1]) / 2.0
    }
}
