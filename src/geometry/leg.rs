//! One leg, and the sites that meet it.

use std::borrow::Cow;
use std::ops::Range;

use super::box_tree::{Point, Selection, project};
use super::bubbles::Bubble;
use super::geodesic::{Arc, LEAST_RADIUS, dot, minus};
use super::obstacles::Heed;
use super::rim::Rim;
use super::{Locator, Span};
use crate::model::SiteId;

/// On the Earth, this many metres cover the error of a point.
const POINT_MARGIN: f64 = 1e-6;

/// Ranges are found in steps of about a radius, but no more than so many. A bubble stands for its reach if its
/// radii differ by less than this share.
const MOST_STEPS: f64 = 1000.0;
const TIGHT: f64 = 3e-3;

/// A segment in a wind, ready to meet sites.
pub(crate) struct Leg<'a> {
    pub(super) locator: &'a Locator<'a>,
    pub(super) index: usize,
    pub(super) ends: [&'a [f64]; 2],
    /// The segment as a geodesic, if it is one.
    pub(super) arc: Option<Cow<'a, Arc>>,
}

impl Leg<'_> {
    /// Where the point at a share is in the index.
    pub(crate) fn point(&self, at: f64) -> Point {
        let Some(arc) = &self.arc else {
            let [start, end] = self.ends.map(project);
            return std::array::from_fn(|axis| start[axis] + at * (end[axis] - start[axis]));
        };
        arc.point(at)
    }

    /// Its length in the index.
    pub(crate) fn length(&self) -> f64 {
        let along = minus(project(self.ends[1]), project(self.ends[0]));
        self.arc.as_ref().map_or_else(|| dot(along, along).sqrt(), |arc| arc.length)
    }

    /// How far rounding may move a point of it.
    pub(crate) fn rounding(&self) -> f64 {
        let size: f64 = self.ends.map(project).as_flattened().iter().map(|x| x.abs()).sum();
        if self.arc.is_some() { POINT_MARGIN } else { 8.0 * f64::EPSILON * size }
    }

    /// Visits the sites that may reach some of a range, by their places in the locator's
    /// [order](Locator::order), and says whether they surely reach all of it.
    #[inline]
    pub(crate) fn around(&self, range: [f64; 2], visit: impl FnMut(Range<u32>, bool)) {
        let point = self.point(range[0].midpoint(range[1]));
        let spread = (range[1] - range[0]) * self.length() / 2.0 + self.rounding();
        let tree = self.locator.bubble_tree();
        let own = |place: u32| self.bubble_on(range, place)?.settles(point, spread);
        tree.around(point, spread, own, visit);
    }

    /// The bubble that the site at a place has on a range, if a wind or a glide makes that a closer one.
    #[inline]
    fn bubble_on(&self, range: [f64; 2], place: u32) -> Option<Bubble> {
        let Locator { reaches, routes, obstacles, .. } = self.locator;
        (!routes.flight.winds.is_empty() || routes.flight.glide.is_some()).then(|| {
            let site = self.locator.order()[place as usize];
            let bubble = reaches.bubble_on(self.index, range, site);
            obstacles.as_ref().map_or(bubble, |all| all.shrunk(bubble, &routes.sites[site]))
        })
    }

    /// Visits places, each run with a range of the leg. A site reaches nothing outside its ranges, which do not
    /// overlap, and nearly all within them.
    #[inline]
    pub(crate) fn outer_ranges(&self, mut visit: impl FnMut(Range<u32>, [f64; 2])) {
        let order = self.locator.order();
        let bubbles = self.locator.bubbles();
        let radius = bubbles.get(bubbles.len() / 2).map_or(0.0, |bubble| bubble.outer);
        let count = (self.length() / radius.max(f64::MIN_POSITIVE)).ceil().clamp(1.0, MOST_STEPS);
        let sag = self
            .arc
            .as_ref()
            .map_or(0.0, |_| (self.length() / count).powi(2) / (8.0 * LEAST_RADIUS));
        for step in 0..count as usize {
            let [from, to] = [step, step + 1].map(|end| end as f64 / count);
            let chord = [from, to].map(|at| self.point(at));
            self.around([from, to], |places, is_sure| {
                if is_sure {
                    return visit(places, [from, to]);
                }
                let site = order[places.start as usize];
                let bubble = self.bubble_on([from, to], places.start);
                let bubble = bubble.unwrap_or(bubbles[places.start as usize]);
                let bubble = bubble.blurred(sag + self.rounding());
                if bubble.is_tight(TIGHT) {
                    let range = bubble
                        .outer_range(chord)
                        .map(|range| range.map(|share| from + share * (to - from)));
                    return range.into_iter().for_each(|range| visit(places.clone(), range));
                }
                for span in self.intersect([site].into_iter(), Rim::Reach) {
                    visit(places.clone(), [span.from, span.to].map(|at| at.clamp(from, to)));
                }
            });
        }
    }

    /// The sum of the values of the sites that reach the point at a share. `sums` has, for each place and
    /// one more, the sum of the values before it.
    pub(crate) fn sum_at(&self, at: f64, sums: &[f64]) -> f64 {
        let mut sum = 0.0;
        self.around([at, at], |places, is_sure| {
            let value = sums[places.end as usize] - sums[places.start as usize];
            let site = self.locator.order()[places.start as usize];
            if is_sure || (value > 0.0 && self.holds(site, at, Rim::Reach)) {
                sum += value;
            }
        });
        sum
    }

    /// Whether a span of this site holds the point at a share.
    pub(super) fn holds(&self, site: SiteId, at: f64, rim: Rim) -> bool {
        let is_held =
            |spans: Vec<Span>| spans.iter().any(|span| (span.from..=span.to).contains(&at));
        is_held(self.in_range([site].into_iter(), rim)) && self.is_open(site, at, rim)
    }

    /// The piece of a range that the fewest sites have in range: its middle, and the sites that reach that, as
    /// runs of places.
    pub(crate) fn least_reached(&self, range: [f64; 2]) -> (f64, Vec<[u32; 2]>) {
        let mut runs = Vec::new();
        let mut doubtful = Vec::new();
        self.around(range, |places, is_sure| match is_sure {
            true => append_run(&mut runs, [places.start, places.end]),
            false => doubtful.extend(places),
        });
        if doubtful.is_empty() {
            return (range[0].midpoint(range[1]), runs);
        }
        let order = self.locator.order();
        let sites = doubtful.iter().map(|&place| order[place as usize]);
        let spans = self.in_range(sites, Rim::Reach);
        let [from, to] = shallowest(&spans, range);
        let is_open = |span: &&Span| self.is_open(span.site, from.midpoint(to), Rim::Reach);
        let mut places = doubtful.iter().peekable();
        for span in spans.iter().filter(|span| span.from <= from && to <= span.to).filter(is_open) {
            while places.next_if(|&&place| order[place as usize] != span.site).is_some() {}
            runs.extend(places.peek().map(|&&place| [place, place + 1]));
        }
        runs.sort_unstable();
        let mut joined = Vec::with_capacity(runs.len());
        runs.into_iter().for_each(|run| append_run(&mut joined, run));
        (from.midpoint(to), joined)
    }

    /// The sites that may reach it, ascending.
    pub(super) fn near(&self, among: Option<&Selection>) -> Vec<SiteId> {
        let mut near = Vec::new();
        self.for_each_chord([0.0, 1.0], |chord, sag| {
            self.locator.tree.query(chord, sag, among, &mut near)
        });
        near.sort_unstable();
        near.dedup();
        near
    }

    /// Adds about a `sample` of the sites that may reach a range of it. Returns whether those are all.
    pub(super) fn add_near(&self, range: [f64; 2], sample: usize, sites: &mut Vec<SiteId>) -> bool {
        let Locator { tree, reaches, .. } = self.locator;
        let mut has_all = true;
        self.for_each_chord(range, |chord, sag| {
            let mut near = Vec::new();
            tree.query(chord, sag, None, &mut near);
            let every = (near.len() / sample).max(1);
            has_all &= every == 1;
            let near = near.into_iter().step_by(every);
            sites.extend(near.filter(|&site| reaches.may_reach(self.index, site, chord, sag)));
        });
        has_all
    }

    /// Visits chords along a range of it, each with how far the leg may stray from it.
    fn for_each_chord(&self, range: [f64; 2], mut visit: impl FnMut([Point; 2], f64)) {
        match &self.arc {
            Some(arc) => arc.chords(range).for_each(|(a, b, sag)| visit([a, b], sag)),
            None if range == [0.0, 1.0] => visit(self.ends.map(project), 0.0),
            None => visit(range.map(|at| self.point(at)), self.rounding()),
        }
    }

    /// The spans of some sites, in their order.
    pub(super) fn intersect(&self, sites: impl Iterator<Item = SiteId>, rim: Rim) -> Vec<Span> {
        self.unblocked(self.in_range(sites, rim), rim, Heed::All)
    }

    /// The same if nothing is in the way.
    pub(super) fn in_range(&self, sites: impl Iterator<Item = SiteId>, rim: Rim) -> Vec<Span> {
        self.locator.reaches.intersect(self.index, self.arc.as_deref(), sites, rim)
    }
}

/// Adds a run that starts no earlier than the last, and joins the two if they meet.
#[inline]
pub(crate) fn append_run(runs: &mut Vec<[u32; 2]>, run: [u32; 2]) {
    match runs.last_mut() {
        Some(last) if run[0] <= last[1] => last[1] = run[1],
        _ => runs.push(run),
    }
}

/// Of the pieces into which the spans cut a range, the widest that the fewest hold.
fn shallowest(spans: &[Span], [from, to]: [f64; 2]) -> [f64; 2] {
    let ends = spans.iter().flat_map(|span| [(span.from, 1), (span.to, -1)]);
    let mut ends: Vec<(f64, i32)> = ends.map(|(at, change)| (at.clamp(from, to), change)).collect();
    ends.extend([(from, 0), (to, 0)]);
    ends.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut depth = 0;
    let mut best = ((i32::MAX, 0.0), [from, to]);
    for pair in ends.windows(2) {
        depth += pair[0].1;
        let width = pair[1].0 - pair[0].0;
        if width > 0.0 && (depth, -width) < best.0 {
            best = ((depth, -width), [pair[0].0, pair[1].0]);
        }
    }
    best.1
}
