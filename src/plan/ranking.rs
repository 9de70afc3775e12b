//! The best site in reach and the next best, along one leg.
//!
//! Two sites are equally near on a line, and give the same height on arrival on a hyperbola. So along a
//! segment they change places at most once, or in a glide twice. The sites are taken in one at a time, and each
//! cuts the pieces where it passes their first or their second.

use super::passage::{Passage, summit};
use crate::geometry::{Span, distance, negligible_radius};
use crate::model::SiteId;

/// A site passes an earlier one only if it is better by this share, so that a tie stays a tie.
const TIE: f64 = 1e-9;

/// A piece shorter than this share of the distance to its site is joined to a neighbour whose sites reach it.
const SLIVER: f64 = 1e-6;

/// A range with more spans than this is halved, so that most are ruled out unseen. That ends after so many
/// halvings, or at this share of the distance to a site.
const FEW: usize = 6;
const HALVINGS: u32 = 24;
const FINEST: f64 = 1.0 / 256.0;

/// A range, with the best site that reaches all of it and the next best.
#[derive(Clone, Copy)]
pub(super) struct Ranked {
    pub(super) range: [f64; 2],
    pub(super) sites: [Option<SiteId>; 2],
}

impl Passage<'_> {
    /// Pieces from end to end, given the spans in the order of their sites.
    pub(super) fn ranked(&self, spans: &[Span]) -> Vec<Ranked> {
        let mut pieces = Vec::new();
        self.rank(spans, [0.0, 1.0], HALVINGS, &mut pieces);
        self.without_slivers(pieces, spans)
    }

    fn rank(&self, spans: &[Span], [from, to]: [f64; 2], halvings: u32, pieces: &mut Vec<Ranked>) {
        let spans = self.contenders(spans, [from, to]);
        let middle = from.midpoint(to);
        let is_worth_halving = spans.len() > FEW
            && halvings > 0
            && self.most_change([from, to]).is_finite()
            && (to - from) * self.length > FINEST * self.away(spans[0].site, middle);
        if is_worth_halving {
            self.rank(&spans, [from, middle], halvings - 1, pieces);
            return self.rank(&spans, [middle, to], halvings - 1, pieces);
        }
        let mut own = vec![Ranked { range: [from, to], sites: [None; 2] }];
        for span in &spans {
            for piece in std::mem::take(&mut own) {
                self.admit(span, piece, &mut own);
            }
        }
        own.into_iter().for_each(|piece| append(pieces, piece));
    }

    /// The spans that meet a range, without those that two others beat all over it.
    fn contenders(&self, spans: &[Span], [from, to]: [f64; 2]) -> Vec<Span> {
        let meets = |span: &&Span| span.from.max(from) < span.to.min(to);
        let spans: Vec<Span> = spans.iter().filter(meets).copied().collect();
        if spans.len() <= 2 {
            return spans;
        }
        let middle = self.position(from.midpoint(to));
        let effort = |span: Span| (span, self.effort(&self.routes.sites[span.site], &middle));
        let efforts: Vec<(Span, f64)> = spans.into_iter().map(effort).collect();
        let mut least = [f64::INFINITY; 2];
        for &(_, effort) in efforts.iter().filter(|(span, _)| span.from <= from && to <= span.to) {
            least = [least[0].min(effort), least[1].min(least[0].max(effort))];
        }
        let limit = least[1] + self.most_change([from, to]) + 2.0 * self.tie(least[1]);
        efforts.into_iter().filter(|&(_, effort)| effort <= limit).map(|(span, _)| span).collect()
    }

    /// Appends a piece, cut where a span's site is its first or its second.
    fn admit(&self, span: &Span, piece: Ranked, pieces: &mut Vec<Ranked>) {
        let shared = [span.from.max(piece.range[0]), span.to.min(piece.range[1])];
        if shared[0] >= shared[1] {
            return append(pieces, piece);
        }
        let mut cuts = [piece.range, shared].concat();
        for rival in piece.sites.into_iter().flatten() {
            cuts.extend(self.crossings(|at| self.lead(span.site, rival, at), shared));
        }
        cuts.sort_unstable_by(f64::total_cmp);
        cuts.dedup();
        let [first, second] = piece.sites;
        for range in cuts.windows(2).map(|ends| [ends[0], ends[1]]) {
            let middle = range[0].midpoint(range[1]);
            let beats = |rival: Option<SiteId>| {
                rival.is_none_or(|rival| self.lead(span.site, rival, middle) > 0.0)
            };
            let sites = match shared[0] <= range[0] && range[1] <= shared[1] && beats(second) {
                true if beats(first) => [Some(span.site), first],
                true => [first, Some(span.site)],
                false => piece.sites,
            };
            append(pieces, Ranked { range, sites });
        }
    }

    /// By how much more than a tie a site is better than a rival.
    fn lead(&self, site: SiteId, rival: SiteId, at: f64) -> f64 {
        let point = self.position(at);
        let [own, other] = [site, rival].map(|site| self.effort(&self.routes.sites[site], &point));
        other - own - self.tie(own)
    }

    fn tie(&self, effort: f64) -> f64 {
        TIE * effort.abs() + negligible_radius(&self.routes.network)
    }

    /// Where a lead changes its sign.
    fn crossings(&self, lead: impl Fn(f64) -> f64, [from, to]: [f64; 2]) -> Vec<f64> {
        let [first, last] = [from, to].map(&lead);
        let is_like_first = |at: f64| (lead(at) > 0.0) == (first > 0.0);
        if (first > 0.0) != (last > 0.0) {
            return vec![boundary(is_like_first, from, to)];
        }
        let is_safe = (first + last).abs() > 2.0 * self.most_change([from, to]);
        if is_safe || self.routes.flight.glide.is_none() {
            return Vec::new();
        }
        let turn = summit(|at| if first > 0.0 { -lead(at) } else { lead(at) }, [from, to]);
        if is_like_first(turn) {
            return Vec::new();
        }
        [from, to].map(|end| boundary(is_like_first, end, turn)).into()
    }

    fn away(&self, site: SiteId, at: f64) -> f64 {
        distance(&self.routes.network, self.routes.sites[site].center(), &self.position(at))
    }

    /// Rims and ties that meet in a point leave pieces of next to no length. A gap stays as it is.
    fn without_slivers(&self, mut pieces: Vec<Ranked>, spans: &[Span]) -> Vec<Ranked> {
        let [start, end] = self.routes.network.segment_altitudes(self.segment);
        let climb = self.routes.flight.glide.map_or(0.0, |glide| glide.ratio() * (end - start));
        let takes = |taker: &Ranked, Ranked { range: [from, to], sites }: Ranked| {
            let holds = |site: SiteId| {
                spans.iter().any(|span| span.site == site && span.from <= from && to <= span.to)
            };
            let size = (to - from) * (self.length + climb.abs());
            taker.sites[0].is_some()
                && sites[0].is_some_and(|site| size < SLIVER * self.away(site, from))
                && taker.sites.into_iter().flatten().all(holds)
        };
        for index in 1..pieces.len() {
            if takes(&pieces[index - 1], pieces[index]) {
                pieces[index].sites = pieces[index - 1].sites;
            }
        }
        for index in (1..pieces.len()).rev() {
            if takes(&pieces[index], pieces[index - 1]) {
                pieces[index - 1].sites = pieces[index].sites;
            }
        }
        let mut joined = Vec::new();
        pieces.into_iter().for_each(|piece| append(&mut joined, piece));
        joined
    }
}

fn append(pieces: &mut Vec<Ranked>, piece: Ranked) {
    match pieces.last_mut() {
        Some(last) if last.sites == piece.sites => last.range[1] = piece.range[1],
        _ => pieces.push(piece),
    }
}

/// Where a test stops holding, between a share at which it does and one at which it does not.
fn boundary(holds: impl Fn(f64) -> bool, mut inside: f64, mut outside: f64) -> f64 {
    while (outside - inside).abs() > 1e-13 {
        let middle = inside.midpoint(outside);
        *(if holds(middle) { &mut inside } else { &mut outside }) = middle;
    }
    inside
}
