//! Choosing the set to branch on by trying several, each child in a lane of its own.
//!
//! A trial costs as much as a few nodes, so it is made only where a large subtree is to come. What a
//! set gained holds good over much of the tree, so the best are remembered.

use std::sync::Arc;

use super::candidates::balance;
use crate::model::{Id, SiteId};
use crate::solver::lp::{Added, Batch, Eight, Layout, Pack, WarmStart};
use crate::solver::tuning::strong_branching::*;

/// The sets tried at once.
const SETS: usize = Eight::LANES / 2;

/// Ascending sites that are not out, and their mass.
#[derive(Clone)]
pub(super) struct Set {
    pub(super) sites: Vec<SiteId>,
    pub(super) mass: f64,
}

/// Sets for one node, no two of them alike.
pub(super) struct Shortlist<'p> {
    point: &'p [f64],
    length: usize,
    sets: Vec<Set>,
}

impl Shortlist<'_> {
    /// The sets that it still takes.
    pub(super) fn room(&self) -> usize {
        self.length - self.sets.len()
    }

    /// Takes the first of these sets that differ from those that it has.
    pub(super) fn extend(&mut self, sets: impl Iterator<Item = Set>) {
        for set in sets {
            if self.room() == 0 {
                break;
            }
            let is_like = |other: &Set| {
                let shared =
                    set.sites.iter().filter(|site| other.sites.binary_search(site).is_ok());
                mass(self.point, shared) > ALIKE * set.mass.max(other.mass)
            };
            if !self.sets.iter().any(is_like) {
                self.sets.push(set);
            }
        }
    }
}

fn mass<'s>(point: &[f64], sites: impl Iterator<Item = &'s SiteId>) -> f64 {
    sites.map(|&site| point[site]).sum()
}

/// A set to branch on, and for each child its estimate and where its LP stands.
pub(super) struct Choice {
    pub(super) set: Set,
    pub(super) children: [(f64, WarmStart); 2],
}

pub(super) struct StrongBranching<'a> {
    batch: Batch<'a, Eight>,
    /// Sets that were tried, with each child's gain for a whole unit of mass moved.
    known: Vec<(Vec<SiteId>, [f64; 2])>,
    /// What a child of a chosen set gains, and the trials that this is the mean of.
    mean_gain: f64,
    count: f64,
}

impl<'a> StrongBranching<'a> {
    pub(super) fn new(layout: Arc<Layout<'a>>) -> Self {
        Self { batch: Batch::new(layout), known: Vec::new(), mean_gain: 0.0, count: 0.0 }
    }

    pub(super) fn effort(&self) -> u64 {
        self.batch.effort()
    }

    /// Begins the list of a node that has this `room` to the cutoff, with the best known sets.
    pub(super) fn shortlist<'p>(
        &self,
        parent: &WarmStart,
        point: &'p [f64],
        room: f64,
    ) -> Shortlist<'p> {
        let length =
            (SETS * ROOMS.iter().filter(|&&gains| room > gains * self.mean_gain).count()).max(1);
        let known =
            self.known.iter().map(|(sites, gains)| (sites, gains, mass(point, sites.iter())));
        let mut known: Vec<_> = known
            .filter(|known| balance(known.2) > LEAST_BALANCE)
            .map(|(sites, gains, mass)| (gains[0] * gains[1] * balance(mass), sites, mass))
            .collect();
        known.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut list = Shortlist { point, length: length.min(KNOWN_TRIED), sets: Vec::new() };
        let best = known.into_iter().take(2 * SETS);
        list.extend(
            best.map(|(_, sites, mass)| Set { sites: free(sites, parent).collect(), mass }),
        );
        Shortlist { length, ..list }
    }

    /// The list's best set, by trial if it was to have more than one. No child gains more than `room`.
    pub(super) fn choose(
        &mut self,
        list: Shortlist,
        parent: &WarmStart,
        estimate: f64,
        room: f64,
    ) -> Option<Choice> {
        if list.length == 1 {
            let set = list.sets.into_iter().next()?;
            let children = children(parent, &set).map(|start| (estimate, start));
            return Some(Choice { set, children });
        }
        let least = LEAST_GAIN * self.mean_gain.max(LEAST_MEAN * estimate.abs());
        let mut best: Option<(f64, Choice)> = None;
        for sets in list.sets.chunks(SETS) {
            (2 * sets.len()..Eight::LANES).for_each(|lane| self.batch.clear(lane));
            let starts = sets.iter().flat_map(|set| children(parent, set));
            starts.enumerate().for_each(|(lane, start)| self.batch.load(lane, start));
            self.batch.advance(STEPS);
            let estimates = self.batch.estimates();
            for (at, set) in sets.iter().enumerate() {
                let lanes = [2 * at, 2 * at + 1];
                let gains = lanes.map(|lane| (estimates(lane) - estimate).min(room).max(least));
                self.learn(set, gains, parent);
                let score = (gains[0] * gains[1]).sqrt();
                if best.as_ref().is_none_or(|best| score > best.0) {
                    let children = lanes.map(|lane| (estimates(lane), self.batch.warm_start(lane)));
                    best = Some((score, Choice { set: set.clone(), children }));
                }
            }
        }
        let (score, choice) = best?;
        self.count = MEAN_SPAN.min(self.count + 1.0);
        self.mean_gain += (score - self.mean_gain) / self.count;
        Some(choice)
    }

    fn learn(&mut self, set: &Set, gains: [f64; 2], parent: &WarmStart) {
        let rates = [gains[0] / set.mass, gains[1] / (1.0 - set.mass)];
        let is_same = |sites: &[SiteId]| free(sites, parent).eq(set.sites.iter().copied());
        match self.known.iter_mut().find(|known| is_same(&known.0)) {
            Some((_, old)) => *old = [0, 1].map(|side| (old[side] + rates[side]) / 2.0),
            None => self.known.push((set.sites.clone(), rates)),
        }
        if self.known.len() > 2 * MOST_KNOWN {
            self.known.sort_by(|a, b| (b.1[0] * b.1[1]).total_cmp(&(a.1[0] * a.1[1])));
            self.known.truncate(MOST_KNOWN);
        }
    }
}

fn free(sites: &[SiteId], start: &WarmStart) -> impl Iterator<Item = SiteId> {
    sites.iter().copied().filter(|&site| !start.out[site])
}

/// The child without a set, and the child with it. The row has no id until the branch is recorded.
fn children(parent: &WarmStart, set: &Set) -> [WarmStart; 2] {
    let [mut without, mut with] = [parent.clone(), parent.clone()];
    without.out.extend(set.sites.iter().map(|site| site.index()));
    with.branches.push((Added::trial(&set.sites), 0.0));
    [without, with]
}
