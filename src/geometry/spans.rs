//! The spans of all legs, in bounded memory. In still air, or in one wind, the legs are the segments.

use std::borrow::Cow;

use rayon::prelude::*;

use super::{Locator, Span, gaps};
use crate::control::Stop;
use crate::model::{Lists, Routes};

/// Spans are stored up to about this many, which take 100 MB. Those of later segments are found
/// again whenever they are asked for.
const STORED: usize = 4_000_000;

/// Tasks in flight between two looks at the stop signal.
const TASKS_A_ROUND: usize = 16;

/// The most segments in a task.
const TASK: usize = 256;

pub(crate) struct Spans<'a> {
    pub(crate) locator: Locator<'a>,
    /// Those of the first segments.
    stored: Lists<Span>,
}

impl<'a> Spans<'a> {
    /// Stores what fits, and what there is time for.
    pub(crate) fn new(locator: Locator<'a>, stop: &Stop) -> Self {
        let count = locator.routes.leg_count();
        let (mut stored, mut task) = (Lists::default(), 1);
        while stored.len() < count && stored.items().len() < STORED {
            let round = stored.len()..count.min(stored.len() + task * TASKS_A_ROUND);
            let round = round.into_par_iter().with_min_len(task);
            let found: Vec<_> = round.map(|segment| locator.spans_until(segment, stop)).collect();
            if stop.is_due() {
                break;
            }
            found.into_iter().for_each(|list| stored.push(list));
            let each = stored.items().len() / stored.len() + 1;
            task = (2 * task).min(STORED / (each * TASKS_A_ROUND * 8)).clamp(1, TASK);
        }
        Self { locator, stored }
    }

    /// The spans of all sites.
    pub(crate) fn all(routes: &'a Routes) -> Self {
        Self::new(Locator::all(routes), &Stop::default())
    }

    /// The number of legs.
    pub(crate) fn len(&self) -> usize {
        self.locator.routes.leg_count()
    }

    /// The spans on a segment, ordered by site.
    pub(crate) fn of(&self, segment: usize) -> Cow<'_, [Span]> {
        match self.stored(segment) {
            Some(spans) => Cow::Borrowed(spans),
            None => Cow::Owned(self.locator.spans_of(segment, |_| true)),
        }
    }

    /// Spans that cover as much of a segment as all do, with those of the `preferred` sites.
    pub(crate) fn enough_of(
        &self,
        segment: usize,
        preferred: impl Fn(u32) -> bool,
    ) -> Cow<'_, [Span]> {
        match self.stored(segment) {
            Some(spans) => Cow::Borrowed(spans),
            None => Cow::Owned(self.locator.few_spans_of(segment, preferred)),
        }
    }

    /// The number of spans on a segment, or a guess at it if they are not stored.
    pub(crate) fn count_of(&self, segment: usize) -> usize {
        self.stored(segment)
            .map_or(self.stored.items().len() / self.stored.len().max(1), <[_]>::len)
    }

    /// The ranges that no site reaches, each with its segment, in order. `None` if stopped.
    pub(crate) fn gaps(&self, stop: &Stop) -> Option<Vec<(usize, [f64; 2])>> {
        let mut all = Vec::new();
        for first in (0..self.len()).step_by(TASK * TASKS_A_ROUND) {
            if stop.is_due() {
                return None;
            }
            let round = (first..self.len().min(first + TASK * TASKS_A_ROUND)).into_par_iter();
            all.par_extend(round.with_min_len(TASK).flat_map_iter(|segment| {
                gaps(&*self.enough_of(segment, |_| false))
                    .into_iter()
                    .map(move |gap| (segment, gap))
            }));
        }
        Some(all)
    }

    /// Frees the stored spans.
    pub(crate) fn release(&mut self) {
        self.stored = Lists::default();
    }

    fn stored(&self, segment: usize) -> Option<&[Span]> {
        (segment < self.stored.len()).then(|| &self.stored[segment])
    }
}
