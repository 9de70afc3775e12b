//! Finding two subtrees that fork.
//!
//! Where subtrees `A` and `B` meet, each part of `A ∖ B` leaves their common part as a *lead*: an
//! edge, at a common vertex, along which `A` goes farther. They fork exactly when each has two
//! leads and no edge separates the leads of one from those of the other. Four leads need four
//! directions, so both must hold two junctions, or one where four edges meet.
//!
//! The test is quadratic in the number of sites that share such a junction and are not nested.

use std::cmp::Ordering;

use crate::control::Stop;
use crate::geometry::stretch;
use crate::model::{Lists, Network};
use crate::structure::Fork;
use crate::structure::forest::Forest;

/// A circle through a junction enters every edge there by its tolerance. A lead this short counts,
/// but a witness that does without it is easier to see.
const SLIVER: f64 = 1e-4;

/// How far a subtree goes along an edge from one of its nodes. Each of its nodes also has an arm
/// toward itself.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arm {
    pub(super) from: u32,
    pub(super) toward: u32,
    /// A share of the edge, above 0.
    pub(super) depth: f64,
}

impl Arm {
    pub(super) fn whole(from: u32, toward: u32) -> Self {
        Self { from, toward, depth: 1.0 }
    }
}

/// Each subtree's leads, ascending by node. A lead's depth is a point in that subtree alone.
type Leads = [Vec<Arm>; 2];

pub(super) struct Subtrees<'a> {
    forest: &'a Forest,
    /// Each site's arms, sorted.
    arms: Vec<Vec<Arm>>,
    /// The junctions of each site that could be part of a fork, topmost first.
    junctions: Lists,
}

/// A fork, as two leads of each site whose paths pass through one node.
pub(super) struct Crossing {
    sites: [u32; 2],
    ends: [[Arm; 2]; 2],
    node: usize,
}

impl<'a> Subtrees<'a> {
    pub(super) fn new(forest: &'a Forest, mut arms: Vec<Vec<Arm>>) -> Self {
        let branches = |node: u32| forest.nodes[node as usize].degree.saturating_sub(2);
        let mut junctions = Lists::default();
        for arms in &mut arms {
            let is_junction = |arm: &&Arm| arm.from == arm.toward && branches(arm.from) > 0;
            if arms.iter().filter(is_junction).map(|arm| branches(arm.from)).sum::<u32>() < 2 {
                *arms = Vec::new();
            }
            arms.sort_unstable_by_key(|arm| (arm.from, arm.toward));
            junctions.push(arms.iter().filter(is_junction).map(|arm| arm.from));
        }
        Self { forest, arms, junctions }
    }

    /// Compares each pair once, at the topmost junction that it shares. `None` if stopped.
    pub(super) fn check(&self, stop: &Stop) -> Option<Result<(), Crossing>> {
        let sizes: Vec<f64> =
            self.arms.iter().map(|arms| arms.iter().map(|arm| arm.depth).sum()).collect();
        for (node, sites) in self.junctions.transpose(self.forest.nodes.len()).iter().enumerate() {
            let starts_here = |site: u32| self.junctions[site as usize][0] as usize == node;
            if sites.iter().any(|&site| starts_here(site)) {
                let mut sites = sites.to_vec();
                sites.sort_by(|&a, &b| sizes[a as usize].total_cmp(&sizes[b as usize]));
                if let Err(crossing) = self.check_junction(&sites, starts_here, stop)? {
                    return Some(Err(crossing));
                }
            }
        }
        Some(Ok(()))
    }

    /// Compares the pairs of which at least one `starts_here`. The sites come smallest first, and a
    /// run of them that are nested in one another needs no comparing.
    fn check_junction(
        &self,
        sites: &[u32],
        starts_here: impl Fn(u32) -> bool,
        stop: &Stop,
    ) -> Option<Result<(), Crossing>> {
        // Where the present run begins, and the sites before it that start here.
        let mut run = 0;
        let mut starters = Vec::new();
        let mut leads = Leads::default();
        for (index, &site) in sites.iter().enumerate().skip(1) {
            if stop.is_due() {
                return None;
            }
            self.find_leads([sites[index - 1], site], &mut leads);
            if !leads[0].is_empty() {
                starters.extend(sites[run..index].iter().filter(|&&site| starts_here(site)));
                run = index;
            }
            for &other in if starts_here(site) { &sites[..run] } else { &starters[..] } {
                let pair = [other.min(site), other.max(site)];
                self.find_leads(pair, &mut leads);
                if let Some(crossing) = self.crossing(pair, &leads) {
                    leads.iter_mut().for_each(|leads| leads.retain(|arm| arm.depth > SLIVER));
                    return Some(Err(self.crossing(pair, &leads).unwrap_or(crossing)));
                }
            }
        }
        Some(Ok(()))
    }

    /// Takes time that follows the smaller of the two subtrees.
    fn find_leads(&self, sites: [u32; 2], leads: &mut Leads) {
        leads.iter_mut().for_each(Vec::clear);
        let arms = sites.map(|site| self.arms[site as usize].as_slice());
        let small = usize::from(arms[1].len() < arms[0].len());
        let mut rest = arms[1 - small];
        for here in arms[small].chunk_by(|a, b| a.from == b.from) {
            let node = here[0].from;
            if rest.first().is_some_and(|arm| arm.from < node) {
                rest = &rest[rest.partition_point(|arm| arm.from < node)..];
            }
            let there;
            (there, rest) = rest.split_at(rest.iter().take_while(|arm| arm.from == node).count());
            if !there.is_empty() {
                compare_arms(if small == 0 { [here, there] } else { [there, here] }, leads);
            }
        }
    }

    fn crossing(&self, sites: [u32; 2], leads: &Leads) -> Option<Crossing> {
        let outermost = |leads: &[Arm]| match *leads {
            [first, .., last] => Some([first, last]),
            _ => None,
        };
        let mut ends = [outermost(&leads[0])?, outermost(&leads[1])?];
        // In preorder, the path from the first lead to the last passes the top of all of them.
        let tops = ends.map(|[first, last]| {
            let mut top = first.from as usize;
            while !self.forest.is_under(last.from as usize, top) {
                top = self.forest.parent(top);
            }
            top
        });
        let upper = usize::from(tops[1] < tops[0]);
        let node = tops[1 - upper];
        if tops[upper] != node {
            let find = |below: bool| {
                leads[upper]
                    .iter()
                    .find(|arm| self.forest.is_under(arm.from as usize, node) == below)
            };
            ends[upper] = [*find(false)?, *find(true)?];
        }
        Some(Crossing { sites, ends, node })
    }
}

/// Adds the leads at one node that both subtrees hold.
fn compare_arms(arms: [&[Arm]; 2], leads: &mut Leads) {
    let mut arms = arms.map(|arms| arms.iter().peekable());
    while let Some(toward) = arms.iter_mut().filter_map(|arms| Some(arms.peek()?.toward)).min() {
        let pair = arms.each_mut().map(|arms| arms.next_if(|arm| arm.toward == toward));
        let [a, b] = pair.map(|arm| arm.map_or(0.0, |arm| arm.depth));
        let side = match a.total_cmp(&b) {
            Ordering::Equal => continue,
            Ordering::Greater => 0,
            Ordering::Less => 1,
        };
        leads[side].extend(pair[side].map(|&arm| Arm { depth: (a + b) / 2.0, ..arm }));
    }
}

impl Crossing {
    pub(super) fn into_fork(self, forest: &Forest, network: Option<&Network>) -> Fork {
        let paths = self.ends.map(|[first, last]| {
            let inner = forest.path(first.from as usize, last.from as usize);
            [vec![first.toward as usize], inner, vec![last.toward as usize]].concat()
        });
        let stretches = [0, 1].map(|side| {
            let Some(network) = network else { return Vec::new() };
            let [first, last] = self.ends[side];
            let path = &paths[side];
            let inner = path[1..path.len() - 1].windows(2);
            let inner = inner.map(|pair| Arm::whole(pair[0] as u32, pair[1] as u32));
            let along = [first].into_iter().chain(inner).chain([last]).map(|arm| {
                let edge = forest.edge_between(arm.from as usize, arm.toward as usize);
                let forward = network.segment(edge)[0] == forest.vertex(arm.from as usize);
                stretch(
                    network,
                    edge,
                    if forward { [0.0, arm.depth] } else { [1.0 - arm.depth, 1.0] },
                )
            });
            along.collect()
        });
        Fork {
            sites: self.sites.map(|site| site as usize),
            paths: paths.map(|path| path.into_iter().map(|node| forest.vertex(node)).collect()),
            stretches,
            meeting: forest.vertex(self.node),
        }
    }
}
