//! Noticing that straight lines would give another answer than geodesics.
//!
//! An edge matters to the answer only through the least sets of sites that reach its points, and
//! through the sites on the brink of a gap. If those are the same along the straight line as along
//! the geodesic, for every edge, then so are the covers.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::straight::{Bend, TOLERANCE, Tracer, minus, norm};
use crate::geometry::{Locator, Span, cartesian};
use crate::io::layer::Point;
use crate::model::{Instance, Network, Routes, Shape, Site};
use crate::spelling::option;

/// Edges that are tried first. A difference mostly shows on those that stray furthest.
const FIRST_EDGES: usize = 4;
/// Parts of straight lines, and spans on them, that are examined: a fraction of a second's work.
/// What is then left is taken to matter.
const PARTS: f64 = 200_000.0;
const SPANS: usize = 300_000;
/// In metres. Wind and altitude are never known well enough for a smaller bend to matter.
const NOTICEABLE: f64 = 100.0;
/// In metres. A smaller disc on the Earth holds the geodesic between any two of its points.
const CONVEX: f64 = 9_000_000.0;
/// In metres, twice the Earth's least radius of curvature. No geodesic bends more than that circle.
const DIAMETER: f64 = 12_670_000.0;

/// The edges of a file whose straight lines stray from their geodesics, the furthest first.
pub(in crate::io) struct Bends {
    title: String,
    tracer: Tracer,
    edges: Vec<(Bend, [Point; 2])>,
}

impl Bends {
    /// A line across the antimeridian is left out, for it can only be meant the short way.
    pub(in crate::io) fn find(
        title: String,
        tracer: Tracer,
        edges: impl Iterator<Item = [Point; 2]>,
    ) -> Self {
        let measured = edges.filter_map(|edge| Some((tracer.bend(edge).ok()?, edge)));
        let mut edges: Vec<_> =
            measured.filter(|(bend, _)| bend.metres > TOLERANCE && !bend.is_long_way).collect();
        edges.sort_by(|a, b| b.0.metres.total_cmp(&a.0.metres));
        Self { title, tracer, edges }
    }

    /// A hint, unless the instance's sites cover the straight lines just as they do the geodesics.
    pub(in crate::io) fn hint(&self, instance: &Instance) -> Option<String> {
        let sites = instance.sites()?;
        let furthest = self.edges.first()?.0.metres;
        let is_plain = instance.routes()?.flight.is_plain()
            && !instance.network()?.has_region()
            && !sites.iter().any(|site| matches!(site.reach().0, Shape::Unlimited));
        let holder = self.holder(furthest)?;
        let holds_all = |site: &Site| site.reach().radius().is_some() && holder(site);
        let others: Vec<Site> = sites.iter().filter(|site| !holds_all(site)).cloned().collect();
        let is_covered = others.len() < sites.len();
        let (first, rest) = self.edges.split_at(FIRST_EDGES.min(self.edges.len()));
        let are_alike = |edges| self.are_alike(edges, &others, is_covered) == Some(true);
        // In a wind, a glide, a region or with an open radius the comparison is not made, and only a bend that could
        // show is told. Among zones any could: a route that is drawn along a border strays inside it.
        let is_slight = furthest < NOTICEABLE && instance.zones().is_empty();
        if if is_plain { are_alike(first) && are_alike(rest) } else { is_slight } {
            return None;
        }
        let apart = match furthest {
            ..1000.0 => format!("{furthest:.1} m"),
            _ => format!("{:.1} km", furthest / 1000.0),
        };
        Some(format!(
            "{}: edges are taken as geodesics, which run up to {apart} from the straight lines that \
             a GIS draws, and that could change the answer; choose with {} or \
             {}",
            self.title,
            option!(edges = "straight"),
            option!(edges = "geodesic")
        ))
    }

    /// A quick test for sites that reach all of every edge, whichever way it runs: they hold a ball
    /// around the edges' ends, with room to spare for the line that strays `furthest`.
    fn holder(&self, furthest: f64) -> Option<impl Fn(&Site) -> bool> {
        let ends = self.edges.iter().flat_map(|edge| edge.1);
        let ends: Vec<_> = ends.map(|end| self.tracer.in_space(end).ok()).collect::<Option<_>>()?;
        let mean = |axis: usize| ends.iter().map(|end| end[axis]).sum::<f64>() / ends.len() as f64;
        let middle = [0, 1, 2].map(mean);
        let away = move |point: [f64; 3]| norm(minus(point, middle));
        let spread = ends.iter().copied().map(away).fold(0.0, f64::max);
        Some(move |site: &Site| {
            let inner = site.reach().extent().min(CONVEX) - 2.0 * furthest;
            let chord = DIAMETER * (inner.max(0.0) / DIAMETER).sin();
            chord > spread && away(cartesian(self.tracer.earth, site.center())) + spread < chord
        })
    }

    /// None if it cannot be told. `is_covered` stands for further sites that reach everything.
    fn are_alike(
        &self,
        edges: &[(Bend, [Point; 2])],
        sites: &[Site],
        is_covered: bool,
    ) -> Option<bool> {
        if edges.is_empty() || sites.is_empty() {
            return Some(true);
        }
        (edges.iter().map(|edge| edge.0.parts).sum::<f64>() <= PARTS).then_some(())?;
        // For each edge, one segment that is its geodesic, and then its straight line's parts.
        let mut vertices = Vec::new();
        let mut segments = Vec::new();
        let mut ranges = Vec::new();
        for (_, edge) in edges {
            let first = vertices.len();
            let geodesic = segments.len();
            vertices.extend(
                self.tracer
                    .trace(&edge.map(|[x, y]| [x, y, 0.0]))
                    .ok()?
                    .into_iter()
                    .map(|[x, y, _]| [x, y]),
            );
            segments.push([first, vertices.len() - 1]);
            segments.extend((first + 1..vertices.len()).map(|end| [end - 1, end]));
            ranges.push(geodesic..segments.len());
        }
        let network = Network::on_earth(self.tracer.earth, vertices, segments).ok()?;
        let routes = Routes::plain(network, sites.to_vec());
        let locator = Locator::all(&routes);
        let mut budget = SPANS;
        let mut walk = |walk: &mut Walk, segment: usize| {
            let spans = locator.spans_of(segment, |_| true);
            budget = budget.checked_sub(spans.len())?;
            walk.pass(&spans);
            Some(())
        };
        for mut segments in ranges {
            let [mut expected, mut found] = [Walk::new(is_covered), Walk::new(is_covered)];
            walk(&mut expected, segments.next()?)?;
            let expected = expected.finish();
            for part in segments {
                walk(&mut found, part)?;
                if !found.sets.is_subset(&expected) {
                    return Some(false);
                }
            }
            if found.finish() != expected {
                return Some(false);
            }
        }
        Some(true)
    }
}

/// Collects the sets of sites that matter along a chain of segments, each as the sum of its sites'
/// hashes. A gap is zero.
struct Walk {
    sets: HashSet<u64>,
    current: u64,
    /// Whether no site has entered since one left, or since the start.
    is_shrinking: bool,
    has_started: bool,
}

impl Walk {
    fn new(is_covered: bool) -> Self {
        let current = u64::from(is_covered);
        Self { sets: HashSet::new(), current, is_shrinking: true, has_started: false }
    }

    fn pass(&mut self, spans: &[Span]) {
        let mut events = Vec::new();
        for span in spans {
            let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(span.site);
            if span.from > 0.0 {
                events.push((span.from, false, hash));
            } else if !self.has_started {
                self.current = self.current.wrapping_add(hash);
            }
            events.extend((span.to < 1.0).then_some((span.to, true, hash.wrapping_neg())));
        }
        self.has_started = true;
        // Reaches are closed, so at one point sites enter before others leave.
        events.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        for (_, leaves, change) in events {
            let next = self.current.wrapping_add(change);
            if (self.is_shrinking && !leaves) || next == 0 {
                self.sets.insert(self.current);
            }
            if self.current == 0 {
                self.sets.insert(next);
            }
            self.current = next;
            self.is_shrinking = leaves;
        }
    }

    fn finish(mut self) -> HashSet<u64> {
        self.sets.extend(self.is_shrinking.then_some(self.current));
        self.sets
    }
}
