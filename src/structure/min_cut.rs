//! The cheapest vertex cover of a bipartite graph, as a minimum cut.
//!
//! Each left node may send, and each right node take, as much as it costs; the edges carry any
//! amount from left to right. The nodes of a minimum cut cover the edges, and a maximum flow is a
//! dual solution of the same value.
//!
//! This is push-relabel with a queue and periodic exact labels. `petgraph`'s flow algorithms
//! augment one path at a time, which suits a grid of a quarter of a million nodes badly, and they
//! cannot be stopped.

use std::collections::VecDeque;

use super::fixed_point::{ABOVE_BOTTLENECK, Amount, Scale};
use super::is_due_at;
use crate::certificate::Dual;
use crate::control::Stop;
use crate::model::Lists;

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
    let mut flow = Preflow::new(edges, costs, scale);
    flow.maximize(stop)?;
    let cover = flow.cut();
    flow.return_excess();
    Some((cover, scale.dual(flow.carried)))
}

struct Preflow<'a> {
    edges: &'a [[u32; 2]],
    /// The edges at each node.
    incident: Lists,
    is_left: Vec<bool>,
    carried: Vec<Amount>,
    /// What a node has yet to pass on or, if negative, the room it has left.
    excess: Vec<Amount>,
    /// At most the number of residual arcs from a node to one with room.
    labels: Vec<u32>,
    /// How many of a node's edges are known to be of no use at its present label.
    tried: Vec<u32>,
    active: VecDeque<u32>,
}

impl<'a> Preflow<'a> {
    fn new(edges: &'a [[u32; 2]], costs: &[f64], scale: Scale) -> Self {
        let count = costs.len();
        let incident = edges.iter().copied().collect::<Lists>().transpose(count);
        let mut is_left = vec![false; count];
        edges.iter().for_each(|&[left, _]| is_left[left as usize] = true);
        let excess = (0..count).map(|node| {
            // A node dearer than this loses to its neighbours, so the cap changes no optimum.
            let cap = incident[node].len() as Amount * ABOVE_BOTTLENECK;
            scale.amount(costs[node]).min(cap) * if is_left[node] { 1 } else { -1 }
        });
        Self {
            edges,
            excess: excess.collect(),
            incident,
            is_left,
            carried: vec![0; edges.len()],
            labels: vec![0; count],
            tried: vec![0; count],
            active: VecDeque::new(),
        }
    }

    /// Moves all excess that can reach room, and leaves the labels exact.
    fn maximize(&mut self, stop: &Stop) -> Option<()> {
        loop {
            self.label_exactly();
            if self.active.is_empty() {
                return Some(());
            }
            // As many discharges as there are nodes cost about as much as labelling does.
            for step in 0..self.labels.len() {
                if is_due_at(step, stop) {
                    return None;
                }
                let Some(node) = self.active.pop_front() else { break };
                self.discharge(node as usize);
            }
        }
    }

    fn across(&self, edge: u32, node: usize) -> usize {
        self.edges[edge as usize][usize::from(self.is_left[node])] as usize
    }

    fn can_leave(&self, node: usize, edge: u32) -> bool {
        self.is_left[node] || self.carried[edge as usize] > 0
    }

    /// Searches backwards from the nodes with room, and queues the nodes that can reach them.
    fn label_exactly(&mut self) {
        self.labels.fill(CUT_OFF);
        self.tried.fill(0);
        let mut reached: Vec<u32> =
            (0..self.labels.len() as u32).filter(|&node| self.excess[node as usize] < 0).collect();
        reached.iter().for_each(|&node| self.labels[node as usize] = 0);
        let mut next = 0;
        while let Some(node) = reached.get(next).map(|&node| node as usize) {
            next += 1;
            for &edge in &self.incident[node] {
                let other = self.across(edge, node);
                if self.labels[other] == CUT_OFF && self.can_leave(other, edge) {
                    self.labels[other] = self.labels[node] + 1;
                    reached.push(other as u32);
                }
            }
        }
        // The farthest go first, so that excess gathers on its way.
        self.active =
            reached.into_iter().rev().filter(|&node| self.excess[node as usize] > 0).collect();
    }

    fn discharge(&mut self, node: usize) {
        while self.excess[node] > 0 && self.labels[node] != CUT_OFF {
            let Some(&edge) = self.incident[node].get(self.tried[node] as usize) else {
                self.relabel(node);
                continue;
            };
            let other = self.across(edge, node);
            if self.labels[other] < self.labels[node] && self.can_leave(node, edge) {
                let was_idle = self.excess[other] <= 0;
                self.push(node, edge);
                if was_idle && self.excess[other] > 0 {
                    self.active.push_back(other as u32);
                }
            } else {
                self.tried[node] += 1;
            }
        }
    }

    fn push(&mut self, node: usize, edge: u32) {
        let other = self.across(edge, node);
        let carried = &mut self.carried[edge as usize];
        let (amount, sign) = match self.is_left[node] {
            true => (self.excess[node], 1),
            false => (self.excess[node].min(*carried), -1),
        };
        *carried += sign * amount;
        self.excess[node] -= amount;
        self.excess[other] += amount;
    }

    fn relabel(&mut self, node: usize) {
        let open = self.incident[node].iter().filter(|&&edge| self.can_leave(node, edge));
        let lowest = open.map(|&edge| self.labels[self.across(edge, node)]).min();
        let lowest = lowest.filter(|&label| (label as usize) < self.labels.len());
        self.labels[node] = lowest.map_or(CUT_OFF, |label| label + 1);
        self.tried[node] = 0;
    }

    /// The left nodes that can reach room and the right nodes that cannot, less any that cost
    /// nothing and are not needed.
    fn cut(&self) -> Vec<bool> {
        let sides = self.labels.iter().zip(&self.is_left);
        let mut chosen: Vec<bool> =
            sides.map(|(&label, &left)| left == (label != CUT_OFF)).collect();
        for node in 0..chosen.len() {
            let needed = self.incident[node].iter().any(|&edge| !chosen[self.across(edge, node)]);
            chosen[node] &= needed;
        }
        chosen
    }

    /// Turns the preflow into a flow: right nodes hand back what they cannot take.
    fn return_excess(&mut self) {
        for (edge, &[_, right]) in (0..).zip(self.edges) {
            if self.excess[right as usize] > 0 {
                self.push(right as usize, edge);
            }
        }
    }
}
