//! The cheapest vertex cover of a bipartite graph, as a minimum cut.
//!
//! Each left node may send, and each right node take, as much as it costs; the edges carry any
//! amount from left to right. The nodes of a minimum cut cover the edges, and a maximum flow is a
//! dual solution of the same value.
//!
//! This is Hochbaum's pseudoflow algorithm, highest label first. The edges that carry flow form a
//! forest, and only a root has excess or room. A tree with excess is *strong*: it hangs itself on a
//! node of a lower label and pushes its excess to the new root, breaking where an edge cannot pass
//! it all. No residual arc falls by more than one label, no child's label is below its parent's, and
//! room has label 0. So a tree above a label that no node has can never reach room.
//!
//! `petgraph`'s flow algorithms augment one path at a time, which suits a grid of a quarter of a
//! million nodes badly, and they cannot be stopped.

mod forest;

use std::collections::VecDeque;

use super::fixed_point::{ABOVE_BOTTLENECK, Amount, Scale};
use super::is_due_at;
use crate::certificate::Dual;
use crate::control::Stop;
use crate::model::Lists;
use forest::LinkedForest;

/// The label of a node from which no node with room can be reached.
const CUT_OFF: u32 = u32::MAX;

/// For each node whether it is in the cover, and the flow on each edge. Edges are `[left, right]`,
/// and a node that cannot be chosen has an infinite cost. `None` if there is no cover, or stopped.
pub(super) fn vertex_cover(
    edges: &[[u32; 2]],
    costs: &[f64],
    stop: &Stop,
) -> Option<(Vec<bool>, Dual)> {
    let cheaper = |&[a, b]: &[u32; 2]| costs[a as usize].min(costs[b as usize]);
    let bottleneck =
        Some(edges.iter().map(cheaper).fold(0.0, f64::max)).filter(|b| b.is_finite())?;
    let scale = Scale::new(bottleneck);
    let mut flow = Pseudoflow::new(edges, costs, scale);
    flow.maximize(stop)?;
    Some((flow.cover(), scale.dual((0..).zip(flow.into_flow()))))
}

#[derive(Clone, Copy)]
struct Node {
    /// At a root, the excess or, if negative, the room. Elsewhere, the flow on `edge`.
    amount: Amount,
    /// The edge to the parent.
    edge: u32,
    /// How many of its edges are known to be of no use at its present label.
    tried: u32,
    is_left: bool,
}

/// The nodes of one label.
#[derive(Default)]
struct Level {
    count: usize,
    strong_roots: VecDeque<u32>,
}

struct Pseudoflow<'a> {
    edges: &'a [[u32; 2]],
    /// The edges at each node.
    incident: Lists,
    nodes: Vec<Node>,
    forest: LinkedForest,
    labels: Vec<u32>,
    levels: Vec<Level>,
}

impl<'a> Pseudoflow<'a> {
    fn new(edges: &'a [[u32; 2]], costs: &[f64], scale: Scale) -> Self {
        let count = costs.len();
        let incident = edges.iter().copied().collect::<Lists>().transpose(count);
        let node = |node: usize| {
            let own = &incident[node];
            let is_left = own.first().is_some_and(|&edge| edges[edge as usize][0] as usize == node);
            // A node dearer than this loses to its neighbours, so the cap changes no optimum.
            let cost = scale.amount(costs[node]).min(own.len() as Amount * ABOVE_BOTTLENECK);
            Node { amount: if is_left { cost } else { -cost }, edge: 0, tried: 0, is_left }
        };
        let nodes: Vec<Node> = (0..count).map(node).collect();
        let labels: Vec<u32> = nodes.iter().map(|node| u32::from(node.amount > 0)).collect();
        let mut levels = vec![Level::default(), Level::default()];
        labels.iter().for_each(|&label| levels[label as usize].count += 1);
        Self { edges, incident, nodes, forest: LinkedForest::new(count), labels, levels }
    }

    /// Moves all excess that can reach room, and cuts off the rest.
    fn maximize(&mut self, stop: &Stop) -> Option<()> {
        self.start_greedily();
        let mut label = 1;
        for step in 0.. {
            if is_due_at(step, stop) {
                return None;
            }
            match self.levels[label].strong_roots.pop_front().map(|root| root as usize) {
                None if label == 0 => break,
                None => label -= 1,
                Some(root) if label > 0 && self.levels[label - 1].count == 0 => self.cut_off(root),
                Some(root) => match self.search(root) {
                    Some((node, edge)) => self.merge(root, node, edge),
                    None => {
                        self.activate(root);
                        label += 1;
                    }
                },
            }
        }
        Some(())
    }

    /// Hangs each left node on a neighbour with room, if it has one. With equal costs that leaves
    /// little to do.
    fn start_greedily(&mut self) {
        for node in 0..self.nodes.len() {
            if self.labels[node] == 0 {
                continue;
            }
            let has_room = |&&edge: &&u32| self.nodes[self.across(edge, node)].amount < 0;
            match self.incident[node].iter().find(has_room) {
                Some(&edge) => self.merge(node, node, edge),
                None => self.activate(node),
            }
        }
    }

    fn across(&self, edge: u32, node: usize) -> usize {
        let [left, right] = self.edges[edge as usize];
        (left ^ right) as usize ^ node
    }

    fn activate(&mut self, root: usize) {
        self.levels[self.labels[root] as usize].strong_roots.push_back(root as u32);
    }

    /// Looks depth first among the nodes of the root's label for an edge to a lower one. It raises
    /// each node that has no such edge, nor any below it.
    fn search(&mut self, root: usize) -> Option<(usize, u32)> {
        let label = self.labels[root];
        let mut node = root;
        loop {
            if let Some(edge) = self.admissible_edge(node) {
                return Some((node, edge));
            }
            let mut next = self.forest.children(node).find(|&child| self.labels[child] == label);
            while next.is_none() {
                self.relabel(node);
                let parent = self.forest.parent(node)?;
                next = self.forest.later_siblings(node).find(|&other| self.labels[other] == label);
                node = parent;
            }
            node = next?;
        }
    }

    /// An edge outside the forest carries nothing, so only its left end can use it.
    fn admissible_edge(&mut self, node: usize) -> Option<u32> {
        let Node { tried, is_left, .. } = self.nodes[node];
        if !is_left {
            return None;
        }
        let untried = &self.incident[node][tried as usize..];
        let is_lower = |&edge: &u32| self.labels[self.across(edge, node)] < self.labels[node];
        let place = untried.iter().position(is_lower);
        self.nodes[node].tried += place.unwrap_or(untried.len()) as u32;
        place.map(|place| untried[place])
    }

    fn relabel(&mut self, node: usize) {
        let label = self.labels[node] as usize;
        if label + 1 == self.levels.len() {
            self.levels.push(Level::default());
        }
        self.levels[label].count -= 1;
        self.levels[label + 1].count += 1;
        self.labels[node] += 1;
        self.nodes[node].tried = 0;
    }

    /// Hangs the root's tree by an edge of one of its nodes, and pushes its excess.
    fn merge(&mut self, root: usize, node: usize, mut edge: u32) {
        let excess = self.nodes[root].amount;
        let mut parent = self.across(edge, node);
        let mut flow = 0;
        let mut next = Some(node);
        while let Some(node) = next {
            next = self.forest.cut(node);
            self.forest.link(node, parent);
            std::mem::swap(&mut self.nodes[node].amount, &mut flow);
            std::mem::swap(&mut self.nodes[node].edge, &mut edge);
            parent = node;
        }
        self.push(root, excess);
    }

    /// Moves excess up to the root. A right node passes on no more than it has had from its parent,
    /// and keeps the rest as a root of its own.
    fn push(&mut self, mut node: usize, mut excess: Amount) {
        while let Some(parent) = self.forest.parent(node) {
            let Node { amount: flow, is_left, .. } = &mut self.nodes[node];
            if *is_left {
                *flow += excess;
            } else if *flow >= excess {
                *flow -= excess;
            } else {
                (excess, *flow) = (*flow, excess - *flow);
                self.forest.cut(node);
                self.activate(node);
                if excess == 0 {
                    return;
                }
            }
            node = parent;
        }
        let was_weak = self.nodes[node].amount <= 0;
        self.nodes[node].amount += excess;
        if was_weak && self.nodes[node].amount > 0 {
            self.activate(node);
        }
    }

    fn cut_off(&mut self, root: usize) {
        let mut open = vec![root];
        while let Some(node) = open.pop() {
            self.levels[self.labels[node] as usize].count -= 1;
            self.labels[node] = CUT_OFF;
            open.extend(self.forest.children(node));
        }
    }

    /// The right nodes that are cut off and the left nodes that are not, less any that cost nothing
    /// and are not needed.
    fn cover(&self) -> Vec<bool> {
        let sides = self.labels.iter().zip(&self.nodes);
        let mut chosen: Vec<bool> =
            sides.map(|(&label, node)| node.is_left == (label != CUT_OFF)).collect();
        for node in 0..chosen.len() {
            let needed = self.incident[node].iter().any(|&edge| !chosen[self.across(edge, node)]);
            chosen[node] &= needed;
        }
        chosen
    }

    /// The flow on each edge, once the right roots have handed back what they cannot take.
    fn into_flow(mut self) -> Vec<Amount> {
        let mut flows = vec![0; self.edges.len()];
        for node in 0..self.nodes.len() {
            let Some(parent) = self.forest.parent(node) else { continue };
            let Node { amount, edge, is_left, .. } = self.nodes[node];
            let mut returned = 0;
            if is_left && self.forest.parent(parent).is_none() {
                returned = self.nodes[parent].amount.clamp(0, amount);
                self.nodes[parent].amount -= returned;
            }
            flows[edge as usize] = amount - returned;
        }
        flows
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::random::{Random, seeded};

    proptest! {
        #![proptest_config(seeded(500))]

        /// A cover and a flow of the same value prove each other optimal.
        #[test]
        fn the_cover_costs_as_much_as_the_flow_carries(seed: u64) {
            let mut random = Random::new(seed);
            let half = 1 + random.below(150);
            let band = random.pick(&[2, 5, half]);
            let edge = |_| {
                let left = random.below(half);
                [2 * left, 2 * ((left + random.below(band)) % half) + 1].map(|node| node as u32)
            };
            let edges: Vec<[u32; 2]> = (0..(1 + seed as usize % 4) * half).map(edge).collect();
            let [least, spread] = random.pick(&[[1, 1], [0, 3], [1, 100], [1000, 10]]);
            let costs: Vec<f64> = (0..2 * half).map(|_| (least + random.below(spread)) as f64).collect();

            let (chosen, flow) = vertex_cover(&edges, &costs, &Stop::default()).unwrap();
            prop_assert!(edges.iter().all(|edge| edge.iter().any(|&node| chosen[node as usize])));
            let mut room = costs.clone();
            for (&edge, value) in flow.rows.iter().zip(&flow.values) {
                edges[edge as usize].iter().for_each(|&node| room[node as usize] -= value);
            }
            prop_assert!(room.iter().all(|&room| room >= 0.0));
            let cost: f64 = costs.iter().zip(chosen).filter(|node| node.1).map(|node| node.0).sum();
            prop_assert_eq!(cost, flow.values.iter().sum::<f64>());
        }
    }
}
