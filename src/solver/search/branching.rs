//! Choosing the set to branch on, at a vertex.

use std::collections::HashMap;
use std::sync::Arc;

use super::candidates::{Candidate, Candidates, FRACTIONAL, balance};
use crate::certificate::Dual;
use crate::control::Stop;
use crate::random::Random;
use crate::solver::lp::{Added, Lp, Outcome, Row, Snapshot, Until};

/// The candidates tried at a node: of those that gained most before, and of the most promising.
const KNOWN: usize = 3;
const FRESH: usize = 4;

/// The pivots with which each child of a candidate is tried.
const TRIAL_PIVOTS: u64 = 12;

/// A gain counts as at least this share of what would close the node.
const LEAST_GAIN: f64 = 1e-4;

/// Gains are forgotten when there are this many.
const MOST_GAINS: usize = 1 << 20;

/// What to do with a node that stays open.
pub(super) enum Decision {
    Branch(Vec<u32>),
    Empty(u32),
    /// The sites that are alone in a row cover all rows, and this dual shows that they are optimal.
    Solved(Vec<u32>, Dual),
}

/// Chooses sets by trying a few, and remembers what each gained. Distant regions hardly affect each
/// other, so a gain holds good over much of the tree.
#[derive(Default)]
pub(super) struct Brancher {
    /// For each key, the gain of each child for a whole unit of mass moved.
    gains: HashMap<u64, [f64; 2]>,
    random: Random,
    parent: Snapshot,
    pub(super) effort: u64,
}

impl Brancher {
    /// A set whose mass in the LP is fractional, and dear to move either way. Failing that, one site.
    pub(super) fn choose(&mut self, lp: &mut Lp, cutoff: f64, stop: &Stop) -> Option<Vec<u32>> {
        let tight = lp.rows().filter(|&(row, _, dual)| row.need() == 1 && dual > 0.0);
        let tight = tight.map(|(row, _, dual)| (row.clone(), dual)).collect();
        self.choose_among(lp, tight, cutoff, stop)
    }

    /// The same among the sets that two of these rows share. Each comes with its dual.
    pub(super) fn choose_among(
        &mut self,
        lp: &mut Lp,
        tight: Vec<(Row, f64)>,
        cutoff: f64,
        stop: &Stop,
    ) -> Option<Vec<u32>> {
        let mut candidates = Candidates::at_vertex(lp, tight, &mut self.random);
        self.effort += candidates.effort;
        let room = (cutoff - lp.objective()).max(f64::MIN_POSITIVE);
        let score = |gains: [f64; 2]| {
            gains.iter().map(|gain| (gain / room).clamp(LEAST_GAIN, 1.0)).product()
        };
        let moved = |candidate: &Candidate| [candidate.mass, 1.0 - candidate.mass];
        let known = candidates.list.iter().filter_map(|candidate| {
            let (gains, moved) = (self.gains.get(&candidate.key)?, moved(candidate));
            Some(Candidate {
                promise: score([0, 1].map(|side| gains[side] * moved[side])),
                ..*candidate
            })
        });
        let mut trials = Vec::new();
        add_best(&mut trials, known.collect(), KNOWN);
        add_best(&mut trials, std::mem::take(&mut candidates.list), FRESH);
        if self.gains.len() > MOST_GAINS {
            self.gains.clear();
        }
        lp.save(&mut self.parent);
        let (mut chosen, mut best) = (None, 0.0);
        for candidate in trials {
            let sites = candidates.sites(lp.problem(), lp.out(), &candidate);
            let gains = [false, true].map(|with| self.try_child(lp, &sites, with, cutoff, stop));
            self.gains
                .insert(candidate.key, [0, 1].map(|side| gains[side] / moved(&candidate)[side]));
            if gains[0].max(gains[1]) >= room {
                return Some(sites);
            }
            if score(gains) > best {
                (chosen, best) = (Some(sites), score(gains));
            }
        }
        let singles = lp
            .support()
            .map(|(site, value)| (balance(value), site))
            .filter(|site| site.0 > FRACTIONAL);
        chosen.or_else(|| singles.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| vec![best.1]))
    }

    /// What a few pivots gain in a child.
    fn try_child(
        &mut self,
        lp: &mut Lp,
        sites: &[u32],
        with: bool,
        cutoff: f64,
        stop: &Stop,
    ) -> f64 {
        let before = lp.objective();
        if with {
            // No dual of a trial is recorded, so the row needs no id of its own.
            lp.add_row(Row::Added(Arc::new(Added::one_of(u32::MAX, sites.to_vec()))));
        } else {
            sites.iter().for_each(|&site| lp.ban(site));
        }
        let until =
            Until { pivots: lp.pivots() + TRIAL_PIVOTS, hasty: true, ..Until::cutoff(cutoff) };
        let after = match lp.solve(until, stop) {
            Outcome::Empty(_) => cutoff,
            _ => lp.objective(),
        };
        lp.restore(&self.parent);
        after - before
    }
}

/// Adds the `count` most promising candidates. Many pairs share the same sites above zero, so those
/// with the mass of one already there are passed over, unless it is a simple fraction that many sets have.
fn add_best(kept: &mut Vec<Candidate>, mut list: Vec<Candidate>, count: usize) {
    Candidate::keep_best(&mut list, 8 * count);
    let end = kept.len() + count;
    for candidate in list {
        let twelfths = 12.0 * candidate.mass;
        let is_simple = (twelfths - twelfths.round()).abs() < 1e-6;
        let is_twin = |other: &Candidate| {
            other.key == candidate.key
                || (!is_simple && (other.mass - candidate.mass).abs() < 1e-12)
        };
        if kept.len() < end && !kept.iter().any(is_twin) {
            kept.push(candidate);
        }
    }
}

/// Makes progress without the LP's help, which keeps the search exact when the LP fails.
pub(super) fn enumerate(lp: &Lp) -> Decision {
    let (problem, branches) = (lp.problem(), lp.rows().map(|row| row.0));
    let branches =
        branches.filter(|row| matches!(row, Row::Added(added) if !added.is_cut)).cloned();
    let rows = problem.needed.iter().copied().map(Row::Matrix).chain(branches);
    let rows: Vec<(usize, Row)> = rows.map(|row| (lp.free_sites(&row).count(), row)).collect();
    let (mut forced, mut cover, mut dual) =
        (vec![false; problem.costs.len()], Vec::new(), Dual::default());
    for (_, row) in rows.iter().filter(|(size, _)| *size <= 1) {
        let Some(site) = lp.free_sites(row).next() else { return Decision::Empty(row.id()) };
        if !std::mem::replace(&mut forced[site as usize], true) {
            cover.push(site);
            dual.rows.push(row.id());
            dual.values.push(problem.costs[site as usize]);
        }
    }
    let open = rows.iter().filter(|(_, row)| !lp.free_sites(row).any(|site| forced[site as usize]));
    let sites =
        open.min_by_key(|(size, _)| size).into_iter().flat_map(|(_, row)| lp.free_sites(row));
    match sites.max_by(|&a, &b| lp.value(a).total_cmp(&lp.value(b))) {
        Some(site) => Decision::Branch(vec![site]),
        None => Decision::Solved(cover, dual),
    }
}
