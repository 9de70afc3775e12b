//! That the chosen sites reach every point of the routes.
//!
//! Floating point only proposes a chain of reaches along each segment, and the points where one
//! hands over to the next. Each such point is then confirmed to lie in both reaches, and a convex
//! reach that holds two points holds all between them. Any other is confirmed part by part.
//!
//! What the chain leaves out is a gap. Where gaps are allowed, every site near one is proved to stay
//! out of all of it. No estimate takes part in that, so a poor one can only lead to a rejection.

use rayon::prelude::*;

use super::rejection::{Checked, ensure};
use super::rows::describe_point;
use super::space::{Leg, Rim, Space, Span};

/// A span is left out of the chain only if its neighbours overlap by this share of the segment.
const OVERLAP: f64 = 1e-13;

pub(super) fn check(space: &Space, chosen: &[bool], allow_gaps: bool) -> Checked {
    let fault = |index| {
        let leg = space.leg(index, Rim::COVERED);
        LegCheck { space, leg, index, chosen, allow_gaps }.check().err()
    };
    (0..space.routes.leg_count()).into_par_iter().find_map_first(fault).map_or(Ok(()), Err)
}

struct LegCheck<'a> {
    space: &'a Space<'a>,
    leg: Leg<'a>,
    index: usize,
    chosen: &'a [bool],
    allow_gaps: bool,
}

impl LegCheck<'_> {
    fn check(&self) -> Checked {
        let near = self.leg.candidates([0.0, 1.0], |site| self.chosen[site as usize]);
        if self.leg.is_held_by_one_of(&near) {
            return Ok(());
        }
        let chain = chain(self.leg.spans_of(&near));
        let (Some(first), Some(last)) = (chain.first(), chain.last()) else {
            return self.check_gap([0.0, 1.0]);
        };
        let mut entry = 0.0;
        if first.from > 0.0 {
            entry = self.leg.last_reached(first.site, first.anchor, 0.0);
            self.check_gap([0.0, entry])?;
        }
        for pair in chain.windows(2) {
            let [exit, next_entry] = self.handover(&pair[0], &pair[1]);
            self.check_part(pair[0].site, [entry, exit])?;
            // No share lies between two neighbouring numbers.
            if exit.min(next_entry).next_up() < exit.max(next_entry) {
                self.check_gap([exit.min(next_entry), exit.max(next_entry)])?;
            }
            entry = next_entry;
        }
        if last.to == 1.0 {
            return self.check_part(last.site, [entry, 1.0]);
        }
        let exit = self.leg.last_reached(last.site, last.anchor, 1.0);
        self.check_part(last.site, [entry, exit])?;
        self.check_gap([exit, 1.0])
    }

    /// A point that `left` reaches and one that `right` reaches: the same if possible, and otherwise
    /// the two sides of the gap between them.
    fn handover(&self, left: &Span, right: &Span) -> [f64; 2] {
        let middle = left.to.midpoint(right.from);
        let nearest = |span: &Span| match self.leg.reaches(span.site, middle) {
            true => middle,
            false => self.leg.last_reached(span.site, span.anchor, middle),
        };
        let exit = nearest(left);
        let entry = nearest(right);
        // Where the estimates were off, one of the two reaches past the middle.
        let stretch = |site, from, to| match self.leg.reaches(site, to) {
            true => to,
            false => self.leg.last_reached(site, from, to),
        };
        match (exit == middle, entry == middle) {
            (true, false) => [stretch(left.site, middle, entry), entry],
            (false, true) => [exit, stretch(right.site, middle, exit)],
            _ => [exit, entry],
        }
    }

    /// The site reaches both ends of the part.
    fn check_part(&self, site: u32, ends: [f64; 2]) -> Checked {
        ensure!(
            self.leg.holds_between(site, ends),
            "{} could not be confirmed covered between shares {:?} and {:?}",
            self.space.name(self.index),
            ends[0],
            ends[1]
        );
        Ok(())
    }

    /// A stretch that the chain leaves out is allowed only if no other site could have covered it.
    fn check_gap(&self, [from, to]: [f64; 2]) -> Checked {
        let place = |at| describe_point(self.space, self.index, at);
        ensure!(self.allow_gaps, "no chosen site reaches {}", place(from.midpoint(to)));
        let cores = self.leg.within(Rim::DEMANDED);
        for site in cores.candidates([from, to], |_| true) {
            if let Some(at) = cores.reached_within(site, [from, to]) {
                // An end of the gap is covered, but then the site reaches into the gap from there.
                let inside = [from.midpoint(to), at.next_up().min(to), at.next_down().max(from)];
                let is_bare = |&at: &f64| from < at && at < to && self.leg.reaches(site, at);
                let at = inside.into_iter().find(is_bare).unwrap_or(at);
                return Err(format!("only unchosen sites reach {}", place(at)));
            }
        }
        Ok(())
    }
}

/// The fewest spans that cover as much as all of them do, from left to right.
fn chain(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_unstable_by(|a, b| a.from.total_cmp(&b.from).then(b.to.total_cmp(&a.to)));
    let mut chain: Vec<Span> = Vec::new();
    for span in spans {
        match chain.as_mut_slice() {
            [.., last] if span.to <= last.to => {}
            [.., before, last] if span.from < before.to - OVERLAP => *last = span,
            _ => chain.push(span),
        }
    }
    chain
}
