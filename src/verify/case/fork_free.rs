//! `fork-free`: the graph is a forest, the sites meet it in subtrees, and no two of those fork.

use crate::model::{Lists, Network};
use crate::verify::rejection::{Checked, ensure};
use crate::verify::rows::Subject;
use crate::verify::space::{Reading, Space, Span, pieces};
use crate::verify::subtrees;

/// Rims that cross an edge this near each other cross it together, as those of mirror-image sites
/// do but for rounding: in metres on the Earth, and otherwise as a share of the edge.
const EARTH_TIE: f64 = 1e-4;
const PLANE_TIE: f64 = 1e-10;

/// The edges of shadows are less sharp than rims. Where a route enters a zone, those of all sites meet.
const SHADOW_EARTH_TIE: f64 = 1e-2;
const SHADOW_PLANE_TIE: f64 = 1e-6;

/// On an edge of almost no length, a tie is still no more than this share.
const WIDEST_TIE: f64 = 1e-3;

pub(super) fn check(subject: &Subject, roots: &[u32], reading: Reading) -> Checked {
    let space = super::space(subject)?;
    let descents = descend(space.network(), roots)?;
    let mut forest = Subdivision { reading, parents: Vec::new(), rows: Lists::default() };
    let mut nodes = vec![0; space.network().vertices().len()];
    for Arrival { segment, from, to } in descents {
        nodes[to] = match from {
            None => forest.add_root(space, segment, to),
            Some(from) => forest.add_edge(space, segment, from, nodes[from]),
        };
    }
    subtrees::check(subject, &forest.parents, &forest.rows)
}

/// The arrival at a vertex: down an edge, or as a root that lies on the segment.
struct Arrival {
    segment: usize,
    from: Option<usize>,
    to: usize,
}

/// Each vertex after its parent. Fails unless the graph is a forest with one of `roots` in each tree.
fn descend(network: &Network, roots: &[u32]) -> Checked<Vec<Arrival>> {
    let count = network.vertices().len();
    let ends: Lists =
        (0..network.segment_count()).map(|s| network.segment(s).map(|v| v as u32)).collect();
    let incident = ends.transpose(count);
    let mut seen = vec![false; count];
    let mut order = Vec::with_capacity(count);
    for root in roots.iter().map(|&root| root as usize) {
        ensure!(seen.get(root) == Some(&false), "the root {root} is unknown or listed twice");
        seen[root] = true;
        order.push(Arrival { segment: incident[root][0] as usize, from: None, to: root });
    }
    let mut next = 0;
    while let Some(&Arrival { segment: above, from, to: vertex }) = order.get(next) {
        for segment in incident[vertex].iter().map(|&segment| segment as usize) {
            let [a, b] = network.segment(segment);
            if a != b && (from.is_none() || segment != above) {
                let to = a + b - vertex;
                ensure!(!seen[to], "edge {segment} closes a cycle or joins two roots");
                seen[to] = true;
                order.push(Arrival { segment, from: Some(vertex), to });
            }
        }
        next += 1;
    }
    match seen.iter().position(|&seen| !seen) {
        Some(vertex) => Err(format!("the tree of vertex {vertex} has no root")),
        None => Ok(order),
    }
}

/// The forest whose nodes are the vertices and the pieces of the edges.
struct Subdivision {
    reading: Reading,
    parents: Vec<u32>,
    rows: Lists,
}

impl Subdivision {
    fn add_root(&mut self, space: &Space, segment: usize, vertex: usize) -> u32 {
        let at = if space.network().segment(segment)[0] == vertex { 0.0 } else { 1.0 };
        let mut sites = Vec::new();
        space.leg(segment, self.reading.reach).sites_at(at, |site| sites.push(site));
        self.add(self.parents.len() as u32, sites)
    }

    /// Hangs an edge below the node of the vertex `from`, and returns the node of its other end.
    fn add_edge(&mut self, space: &Space, segment: usize, from: usize, mut node: u32) -> u32 {
        let leg = space.leg(segment, self.reading.reach);
        let [share, metres] = match space.is_obstructed() {
            true => [SHADOW_PLANE_TIE, SHADOW_EARTH_TIE],
            false => [PLANE_TIE, EARTH_TIE],
        };
        let tie = leg.metres().map_or(share, |length| (metres / length).min(WIDEST_TIE));
        let spans = leg.spans();
        let mut rows = Lists::default();
        pieces::cut(&spans, tie, |piece| rows.push(piece.sites.iter().copied()));
        let forwards = space.network().segment(segment)[0] == from;
        for index in 0..rows.len() {
            let row = &rows[if forwards { index } else { rows.len() - 1 - index }];
            node = self.add(node, row.iter().copied());
        }
        let reaches_far_end =
            |span: &&Span| if forwards { span.to == 1.0 } else { span.from == 0.0 };
        self.add(node, spans.iter().filter(reaches_far_end).map(|span| span.site))
    }

    fn add(&mut self, parent: u32, sites: impl IntoIterator<Item = u32>) -> u32 {
        self.parents.push(parent);
        self.rows.push(sites);
        self.parents.len() as u32 - 1
    }
}
