//! Sites as subtrees of a forest, and the test for a fork.
//!
//! Subtrees A and B fork when the smallest subtree that holds A∖B meets the smallest that holds
//! B∖A. Two paths that meet and have different ends part at a node with three neighbours, so only
//! pairs that share such a node need a look.

use super::rejection::{Checked, ensure};
use super::rows::Subject;
use crate::model::Lists;

/// Confirms that the parents make the rows a forest, and the sites subtrees of which no two fork.
pub(super) fn check(subject: &Subject, parents: &[u32], rows: &Lists) -> Checked {
    let count = rows.len();
    ensure!(parents.len() == count, "there are {} parents for {count} rows", parents.len());
    for (node, &parent) in parents.iter().enumerate() {
        ensure!(parent as usize <= node, "the parent of row {node} comes after it");
    }
    let subtrees = Subtrees { parents, rows, nodes: rows.transpose(subject.site_count()) };
    if let Some(site) = subtrees.disconnected_site() {
        return Err(format!("{} meets the forest in more than one piece", subject.name(site)));
    }
    match subtrees.fork() {
        Some([a, b]) => Err(format!("{} and {} fork", subject.name(a), subject.name(b))),
        None => Ok(()),
    }
}

struct Subtrees<'a> {
    parents: &'a [u32],
    /// The sites of each node.
    rows: &'a Lists,
    /// The nodes of each site, ascending, so that its top comes first.
    nodes: Lists,
}

impl Subtrees<'_> {
    fn disconnected_site(&self) -> Option<u32> {
        let mut holder = vec![u32::MAX; self.parents.len()];
        (0..).zip(self.nodes.iter()).find_map(|(site, nodes)| {
            for (position, &node) in nodes.iter().enumerate() {
                if position > 0 && holder[self.parents[node as usize] as usize] != site {
                    return Some(site);
                }
                holder[node as usize] = site;
            }
            None
        })
    }

    fn fork(&self) -> Option<[u32; 2]> {
        let junctions = self.junctions();
        let rivals = self.rivals();
        let mut met = vec![u32::MAX; self.nodes.len()];
        let mut hulls = Hulls::new(self.parents);
        for a in (0..self.nodes.len() as u32).filter(|&site| rivals[site as usize]) {
            let nodes = &self.nodes[a as usize];
            for &node in nodes.iter().filter(|&&node| junctions[node as usize]) {
                for &b in self.rows[node as usize].iter().filter(|&&b| b > a && rivals[b as usize])
                {
                    let is_new = std::mem::replace(&mut met[b as usize], a) != a;
                    if is_new && hulls.fork(nodes, &self.nodes[b as usize]) {
                        return Some([a, b]);
                    }
                }
            }
        }
        None
    }

    fn junctions(&self) -> Vec<bool> {
        let mut degrees = vec![0u32; self.parents.len()];
        for (node, &parent) in self.parents.iter().enumerate() {
            if parent as usize != node {
                degrees[node] += 1;
                degrees[parent as usize] += 1;
            }
        }
        degrees.into_iter().map(|degree| degree >= 3).collect()
    }

    /// The sites that could fork: those of three nodes or more, and one of each set of equals.
    fn rivals(&self) -> Vec<bool> {
        let mut seen = std::collections::HashSet::new();
        self.nodes.iter().map(|nodes| nodes.len() >= 3 && seen.insert(nodes)).collect()
    }
}

/// Scratch space for comparing two subtrees, all zero between comparisons.
struct Hulls<'a> {
    parents: &'a [u32],
    flags: Vec<u8>,
    below: Vec<u32>,
}

const IN_A: u8 = 1;
const IN_B: u8 = 2;
const IN_HULL: u8 = 4;

impl<'a> Hulls<'a> {
    fn new(parents: &'a [u32]) -> Self {
        Self { parents, flags: vec![0; parents.len()], below: vec![0; parents.len()] }
    }

    fn fork(&mut self, a: &[u32], b: &[u32]) -> bool {
        a.iter().for_each(|&node| self.flags[node as usize] |= IN_A);
        b.iter().for_each(|&node| self.flags[node as usize] |= IN_B);
        self.mark_hull(a, IN_B);
        let fork = self.mark_hull(b, IN_A);
        a.iter().chain(b).for_each(|&node| self.flags[node as usize] = 0);
        fork
    }

    /// Marks the smallest subtree that holds the nodes without the flag `other`: from the leaves up,
    /// every node with one of them below, until a node has all. Returns whether it met a mark.
    fn mark_hull(&mut self, nodes: &[u32], other: u8) -> bool {
        let total = nodes.iter().filter(|&&node| self.flags[node as usize] & other == 0).count();
        let mut met = false;
        for node in nodes.iter().rev().map(|&node| node as usize) {
            let below = self.below[node] + u32::from(self.flags[node] & other == 0);
            if below > 0 {
                met |= self.flags[node] & IN_HULL != 0;
                self.flags[node] |= IN_HULL;
            }
            if below as usize == total {
                break;
            }
            self.below[self.parents[node] as usize] += below;
        }
        nodes.iter().for_each(|&node| self.below[node as usize] = 0);
        met
    }
}
