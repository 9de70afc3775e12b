//! The spans of all legs, in bounded memory. In still air, or in one wind, the legs are the segments.

use std::borrow::Cow;

use rayon::prelude::*;

use super::{Gap, Locator, Selection, Span, shortfalls};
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
        let mut stored = Lists::default();
        let mut task = 1;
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

    /// For a single pass.
    pub(crate) fn unstored(locator: Locator<'a>) -> Self {
        Self { locator, stored: Lists::default() }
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

    /// The same, but some may be missing once `stop` is due.
    pub(crate) fn until(&self, leg: usize, stop: &Stop) -> Cow<'_, [Span]> {
        match self.stored(leg) {
            Some(spans) => Cow::Borrowed(spans),
            None => Cow::Owned(self.locator.spans_until(leg, stop)),
        }
    }

    /// Spans that give each point of a leg as many sites as all do, up to its `need`, with those of the
    /// `preferred` sites.
    pub(crate) fn enough_of(
        &self,
        leg: usize,
        need: usize,
        preferred: Option<&Selection>,
    ) -> Cow<'_, [Span]> {
        match self.stored(leg) {
            Some(spans) => Cow::Borrowed(spans),
            None => Cow::Owned(self.locator.few_spans_of(leg, need, preferred)),
        }
    }

    /// The number of spans on a segment, or a guess at it if they are not stored.
    pub(crate) fn count_of(&self, segment: usize) -> usize {
        self.stored(segment)
            .map_or(self.stored.items().len() / self.stored.len().max(1), <[_]>::len)
    }

    /// The ranges that fewer than `need` sites reach, in order. `None` if stopped.
    pub(crate) fn gaps(&self, need: usize, stop: &Stop) -> Option<Vec<Gap>> {
        let on_leg = |leg: usize| match stop.is_due() {
            true => Vec::new(),
            false => shortfalls(&*self.enough_of(leg, need, None), need),
        };
        let legs = (0..self.len()).into_par_iter().with_min_len(TASK);
        let gaps = legs.flat_map_iter(|leg| Gap::all(leg, on_leg(leg))).collect();
        (!stop.is_due()).then_some(gaps)
    }

    /// Whether the spans of all legs are stored.
    pub(crate) fn are_stored(&self) -> bool {
        self.stored.len() == self.len()
    }

    /// Frees the stored spans.
    pub(crate) fn release(&mut self) {
        self.stored = Lists::default();
    }

    fn stored(&self, segment: usize) -> Option<&[Span]> {
        (segment < self.stored.len()).then(|| &self.stored[segment])
    }
}
