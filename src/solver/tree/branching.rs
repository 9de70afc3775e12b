//! Choosing the set to branch on, at a vertex.

use std::collections::HashMap;

use super::candidates::{Candidate, Candidates, balance, branching_row};
use crate::certificate::Dual;
use crate::control::Stop;
use crate::model::{RowId, SiteId};
use crate::random::Random;
use crate::solver::lp::{Added, Outcome, Row, Simplex, Snapshot, Until};
use crate::solver::tuning::branching::*;

/// What to do with a node that stays open.
pub(super) enum Decision {
    Branch(Vec<SiteId>),
    Empty(RowId),
    /// The sites that are alone in a row cover all rows, and this dual shows that they are optimal.
    Solved(Vec<SiteId>, Dual),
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
    pub(super) fn choose(
        &mut self,
        lp: &mut Simplex,
        cutoff: f64,
        stop: &Stop,
    ) -> Option<Vec<SiteId>> {
        let tight = lp.rows().filter(|&(.., dual)| dual > 0.0).filter_map(|(row, _, dual)| {
            Some((branching_row(lp.relaxation(), row, |site| lp.value(site))?, dual))
        });
        let tight = tight.collect();
        let mut candidates = Candidates::at_vertex(lp, tight, &mut self.random);
        self.effort += candidates.effort;
        let room = (cutoff - lp.objective()).max(f64::MIN_POSITIVE);
        let score = |gains: [f64; 2]| {
            gains.iter().map(|gain| (gain / room).clamp(LEAST_GAIN, 1.0)).product()
        };
        let moved = |candidate: &Candidate| [candidate.mass, 1.0 - candidate.mass];
        let known = candidates.list.iter().filter_map(|candidate| {
            let gains = self.gains.get(&candidate.key)?;
            let moved = moved(candidate);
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
        let mut chosen = None;
        let mut best = 0.0;
        for candidate in trials {
            let sites = candidates.sites(lp.relaxation(), lp.out(), &candidate);
            let gains = [false, true].map(|with| self.try_child(lp, &sites, with, cutoff, stop));
            self.gains
                .insert(candidate.key, [0, 1].map(|side| gains[side] / moved(&candidate)[side]));
            if gains[0].max(gains[1]) >= room {
                return Some(sites);
            }
            if score(gains) > best {
                chosen = Some(sites);
                best = score(gains);
            }
        }
        let singles = lp.support().map(|(site, value)| (balance(value), site));
        let best = singles.filter(|site| site.0 > FRACTIONAL).max_by(|a, b| a.0.total_cmp(&b.0));
        chosen.or_else(|| Some(vec![best?.1]))
    }

    /// What a few pivots gain in a child.
    fn try_child(
        &mut self,
        lp: &mut Simplex,
        sites: &[SiteId],
        with: bool,
        cutoff: f64,
        stop: &Stop,
    ) -> f64 {
        let before = lp.objective();
        if with {
            lp.add_row(Row::Added(Added::trial(sites)));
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
pub(super) fn enumerate(lp: &Simplex) -> Decision {
    let relaxation = lp.relaxation();
    let branches =
        lp.rows().map(|row| row.0).filter(|row| matches!(row, Row::Added(added) if !added.is_cut));
    let rows = relaxation.matrix_rows().chain(branches.cloned());
    let rows: Vec<(usize, Row)> = rows.map(|row| (lp.free_sites(&row).count(), row)).collect();
    if let Some((_, row)) = rows.iter().find(|(size, row)| *size < row.need() as usize) {
        return Decision::Empty(row.id());
    }
    let mut forced = vec![false; relaxation.costs.len()];
    let mut cover = Vec::new();
    let mut dual = Dual::default();
    for (_, row) in rows.iter().filter(|(size, _)| *size == 1) {
        if let Some(site) = lp.free_sites(row).find(|&site| !forced[site]) {
            forced[site] = true;
            cover.push(site);
            dual.rows.push(row.id().into());
            dual.values.push(relaxation.costs[site]);
        }
    }
    let lacks =
        |row: &Row| lp.free_sites(row).filter(|&site| forced[site]).count() < row.need() as usize;
    let shortest = rows.iter().filter(|(_, row)| lacks(row)).min_by_key(|(size, _)| size);
    let sites = shortest.into_iter().flat_map(|(_, row)| lp.free_sites(row));
    match sites.filter(|&site| !forced[site]).max_by(|&a, &b| lp.value(a).total_cmp(&lp.value(b))) {
        Some(site) => Decision::Branch(vec![site]),
        None => Decision::Solved(cover, dual),
    }
}
