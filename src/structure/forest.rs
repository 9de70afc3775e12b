//! A graph without cycles, rooted; and whether each site meets it in one piece.
//!
//! An edge from a vertex to itself is ignored, and two edges with the same ends are a cycle.

use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::visit::{Dfs, EdgeRef};

use super::{Obstruction, is_due_at};
use crate::control::Stop;
use crate::geometry::{Span, Spans, stretch};
use crate::model::{Id, Network, Routes, SiteId, Stretch};

/// A vertex in its place in a [`Forest`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) vertex: u32,
    /// A root is its own parent.
    pub(super) parent: u32,
    /// The edge to the parent. At the root of a network's tree, any segment at the vertex.
    pub(super) edge: u32,
    pub(super) degree: u32,
    /// The nodes below this one are those after it and before `end`.
    pub(super) end: u32,
}

/// The nodes in preorder. Each tree is rooted at a leaf, so only a junction has two children, and a
/// path's nodes run from one end to the other.
pub(super) struct Forest {
    pub(super) nodes: Vec<Node>,
    /// The node of each vertex.
    pub(super) node_of: Vec<u32>,
}

const UNSEEN: u32 = u32::MAX;

impl Forest {
    /// Roots a graph, or finds a cycle. Edges `[v, v]` are ignored.
    pub(super) fn new(
        vertex_count: usize,
        edges: impl Iterator<Item = [usize; 2]>,
    ) -> Result<Self, Obstruction> {
        let mut graph = UnGraph::<u32, u32>::with_capacity(vertex_count, vertex_count);
        (0..vertex_count).for_each(|_| _ = graph.add_node(0));
        for (edge, ends) in (0..).zip(edges).filter(|(_, [a, b])| a != b) {
            let [a, b] = ends.map(NodeIndex::new);
            graph.add_edge(a, b, edge);
            graph[a] += 1;
            graph[b] += 1;
        }
        let mut forest =
            Self { nodes: Vec::with_capacity(vertex_count), node_of: vec![UNSEEN; vertex_count] };
        let mut walk = Dfs::empty(&graph);
        let leaves = graph.node_indices().filter(|&vertex| graph[vertex] <= 1);
        for root in leaves.chain(graph.node_indices()) {
            walk.move_to(root);
            while let Some(vertex) = walk.next(&graph) {
                forest.attach(&graph, vertex)?;
            }
        }
        for index in (0..vertex_count).rev() {
            let Node { parent, end, .. } = forest.nodes[index];
            let above = &mut forest.nodes[parent as usize];
            above.end = above.end.max(end);
        }
        Ok(forest)
    }

    pub(super) fn of_network(network: &Network) -> Result<Self, Obstruction> {
        let mut forest = Self::new(network.vertices().len(), network.edges())?;
        for segment in 0..network.segment_count() {
            for vertex in network.segment(segment) {
                let node = forest.node_of[vertex] as usize;
                if forest.is_root(node) {
                    forest.nodes[node].edge = segment as u32;
                }
            }
        }
        Ok(forest)
    }

    /// Hangs a vertex below the neighbour that came before it. Two such neighbours close a cycle.
    fn attach(&mut self, graph: &UnGraph<u32, u32>, vertex: NodeIndex) -> Result<(), Obstruction> {
        let index = self.nodes.len() as u32;
        let links =
            graph.edges(vertex).map(|edge| (self.node_of[edge.target().index()], *edge.weight()));
        let mut earlier = links.filter(|&(node, _)| node != UNSEEN);
        let (parent, edge) = earlier.next().unwrap_or((index, 0));
        let second = earlier.next();
        let degree = graph[vertex];
        self.nodes.push(Node {
            vertex: vertex.index() as u32,
            parent,
            edge,
            degree,
            end: index + 1,
        });
        self.node_of[vertex.index()] = index;
        let Some((other, closing)) = second else { return Ok(()) };
        let around = self.path(index as usize, other as usize);
        let edges = around.windows(2).map(|pair| self.edge_between(pair[0], pair[1]));
        Err(Obstruction::Cycle {
            edges: edges.chain([closing as usize]).collect(),
            vertices: around.iter().map(|&node| self.vertex(node)).collect(),
        })
    }

    pub(super) fn vertex(&self, node: usize) -> usize {
        self.nodes[node].vertex as usize
    }

    pub(super) fn parent(&self, node: usize) -> usize {
        self.nodes[node].parent as usize
    }

    pub(super) fn is_root(&self, node: usize) -> bool {
        self.parent(node) == node
    }

    /// The vertex at the root of each tree.
    pub(super) fn roots(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&node| self.is_root(node)).map(|node| self.vertex(node))
    }

    /// Whether `node` is `top` or lies below it.
    pub(super) fn is_under(&self, node: usize, top: usize) -> bool {
        (top..self.nodes[top].end as usize).contains(&node)
    }

    /// The edge that joins two neighbours.
    pub(super) fn edge_between(&self, a: usize, b: usize) -> usize {
        self.nodes[a.max(b)].edge as usize
    }

    /// The nodes from one to another of the same tree.
    pub(super) fn path(&self, mut from: usize, mut to: usize) -> Vec<usize> {
        let mut up = Vec::new();
        let mut down = Vec::new();
        while from != to {
            let (later, side) = if from > to { (&mut from, &mut up) } else { (&mut to, &mut down) };
            side.push(*later);
            *later = self.parent(*later);
        }
        up.into_iter().chain([from]).chain(down.into_iter().rev()).collect()
    }

    /// A node's segment, and whether the node is at the segment's second vertex.
    pub(super) fn segment(&self, network: &Network, node: usize) -> (usize, bool) {
        let segment = self.nodes[node].edge as usize;
        (segment, network.segment(segment)[1] == self.vertex(node))
    }

    /// Refuses a site that meets the forest in more than one piece. Each piece has one top: a root,
    /// or a span that does not reach the upper end of its edge. Returns the number of spans, or `None`
    /// if stopped.
    pub(super) fn check_pieces(
        &self,
        routes: &Routes,
        spans: &Spans,
        stop: &Stop,
    ) -> Option<Result<usize, Obstruction>> {
        let mut has_top = vec![false; routes.sites.len()];
        let mut count = 0;
        for node in 0..self.nodes.len() {
            if is_due_at(node, stop) {
                return None;
            }
            let (segment, at_end) = self.segment(&routes.network, node);
            let here = spans.of(segment);
            count += here.len();
            for span in here.iter().filter(|span| self.is_top(node, at_end, span)) {
                if std::mem::replace(&mut has_top[span.site], true) {
                    let pieces = self.pieces_of(span.site, &routes.network, spans);
                    return Some(Err(Obstruction::SplitReach { site: span.site.index(), pieces }));
                }
            }
        }
        Some(Ok(count))
    }

    fn is_top(&self, node: usize, at_end: bool, span: &Span) -> bool {
        if self.is_root(node) { reaches(span, at_end) } else { !reaches(span, !at_end) }
    }

    fn pieces_of(&self, site: SiteId, network: &Network, spans: &Spans) -> Vec<Vec<Stretch>> {
        let mut pieces = Vec::new();
        let mut piece_at = vec![0; self.nodes.len()];
        for node in 0..self.nodes.len() {
            let (segment, at_end) = self.segment(network, node);
            for span in &spans.locator.spans_of(segment, |other| other == site) {
                let mut piece = piece_at[self.parent(node)];
                if self.is_top(node, at_end, span) {
                    piece = pieces.len();
                    pieces.push(Vec::new());
                }
                if reaches(span, at_end) {
                    piece_at[node] = piece;
                }
                // A root's segment comes round again with its child, if it has one.
                if !self.is_root(node) || self.nodes[node].degree == 0 {
                    pieces[piece].push(stretch(network, segment, [span.from, span.to]));
                }
            }
        }
        pieces
    }
}

/// Whether a span holds its segment's second vertex or, without `at_end`, the first.
pub(super) fn reaches(span: &Span, at_end: bool) -> bool {
    if at_end { span.to >= 1.0 } else { span.from <= 0.0 }
}
