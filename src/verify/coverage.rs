//! That the chosen sites reach every point of the routes.
//!
//! Floating point only proposes a chain of reaches along each segment, and the points where one
//! hands over to the next. Each such point is then confirmed to lie in both reaches, and a convex
//! reach that holds two points holds all between them.

use super::rejection::{Checked, ensure};
use super::rows::describe;
use super::space::{Leg, RESOLUTION, Reached, Space, Span};
use crate::certificate::Witness;

pub(super) fn check(space: &Space, chosen: &[bool], allow_gaps: bool) -> Checked {
    (0..space.network().segment_count()).try_for_each(|segment| {
        Walk { leg: space.leg(segment), segment: segment as u32, chosen, allow_gaps }.check()
    })
}

struct Walk<'a> {
    leg: Leg<'a>,
    segment: u32,
    chosen: &'a [bool],
    allow_gaps: bool,
}

impl Walk<'_> {
    fn check(&self) -> Checked {
        let chain = chain(self.leg.spans([0.0, 1.0], |site| self.chosen[site as usize]));
        let (Some(first), Some(last)) = (chain.first(), chain.last()) else {
            return self.check_gap([0.0, 1.0]);
        };
        let mut entry = 0.0;
        if first.from > 0.0 {
            entry = self.rim(first.site, first.anchor, 0.0);
            self.check_gap([0.0, entry])?;
        }
        for pair in chain.windows(2) {
            let [exit, next_entry] = self.handover(&pair[0], &pair[1]);
            self.check_part(pair[0].site, [entry, exit])?;
            if exit != next_entry {
                self.check_gap([exit.min(next_entry), exit.max(next_entry)])?;
            }
            entry = next_entry;
        }
        if last.to == 1.0 {
            return self.check_part(last.site, [entry, 1.0]);
        }
        let exit = self.rim(last.site, last.anchor, 1.0);
        self.check_part(last.site, [entry, exit])?;
        self.check_gap([exit, 1.0])
    }

    /// A point that `left` reaches and one that `right` reaches: the same if possible, and otherwise
    /// the two sides of the gap between them.
    fn handover(&self, left: &Span, right: &Span) -> [f64; 2] {
        let middle = left.to.midpoint(right.from);
        let nearest = |span: &Span| match self.leg.reaches(span.site, middle) {
            true => middle,
            false => self.rim(span.site, span.anchor, middle),
        };
        let (exit, entry) = (nearest(left), nearest(right));
        // Where the estimates were off, one of the two reaches past the middle.
        let stretch = |site, from, to| match self.leg.reaches(site, to) {
            true => to,
            false => self.rim(site, from, to),
        };
        match (exit == middle, entry == middle) {
            (true, false) => [stretch(left.site, middle, entry), entry],
            (false, true) => [exit, stretch(right.site, middle, exit)],
            _ => [exit, entry],
        }
    }

    /// The last point that a site reaches on the way from `inside` to `outside`, by bisection.
    fn rim(&self, site: u32, mut inside: f64, mut outside: f64) -> f64 {
        let enough = if self.allow_gaps { RESOLUTION / 2.0 } else { 0.0 };
        loop {
            let middle = inside.midpoint(outside);
            if middle == inside || middle == outside || (inside - outside).abs() <= enough {
                return inside;
            }
            *(if self.leg.reaches(site, middle) { &mut inside } else { &mut outside }) = middle;
        }
    }

    /// The site reaches both ends of the part.
    fn check_part(&self, site: u32, ends: [f64; 2]) -> Checked {
        ensure!(
            self.leg.holds_between(site, ends),
            "segment {} could not be confirmed covered between shares {:?} and {:?}",
            self.segment,
            ends[0],
            ends[1]
        );
        Ok(())
    }

    /// A stretch that the chain leaves out is allowed only if no other site could have covered it.
    fn check_gap(&self, [from, to]: [f64; 2]) -> Checked {
        let place = |at| describe(Witness::Point(self.segment, at));
        ensure!(self.allow_gaps, "no chosen site reaches {}", place(from.midpoint(to)));
        let from = if from == 0.0 { 0.0 } else { from + RESOLUTION };
        let to = if to == 1.0 { 1.0 } else { to - RESOLUTION };
        if from > to {
            return Ok(());
        }
        // A reach that meets the gap holds one of its ends, or lies within it.
        let others = self.leg.spans([from, to], |site| !self.chosen[site as usize]);
        let within = others.iter().map(|span| span.anchor).filter(|at| (from..=to).contains(at));
        for at in within.chain([from, to]) {
            let (mut reachable, mut covered) = (false, false);
            self.leg.sites_at(at, |site, reached| {
                reachable |= reached == Reached::Yes;
                covered |= self.chosen[site as usize];
            });
            ensure!(covered || !reachable, "only unchosen sites reach {}", place(at));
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
            [.., before, last] if span.from < before.to - RESOLUTION => *last = span,
            _ => chain.push(span),
        }
    }
    chain
}
