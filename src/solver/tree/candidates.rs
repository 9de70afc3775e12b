//! The sets that a node could branch on: what two tight rows share.
//!
//! Without such a set the two rows need two sites, and with it one serves both. A good set has about
//! half a site's mass in the LP, and keeps it when the point is moved a little, since that means that
//! moving it far is dear.

use fixedbitset::FixedBitSet;

use crate::model::{Id, Lists, RowId, SiteId};
use crate::random::Random;
use crate::solver::lp::{Added, Relaxation, Row, Simplex};
use crate::solver::tuning::branching::*;

/// Keeps a set that never moved from dividing by zero.
const LEAST_MOVE: f32 = 1e-12;

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) rows: [u32; 2],
    /// The same whenever the same two rows meet.
    pub(super) key: u64,
    /// The LP's values, summed over the shared sites.
    pub(super) mass: f64,
    /// A guess at what branching on it gains, to be compared with other guesses.
    pub(super) promise: f64,
}

impl Candidate {
    /// Leaves the `count` most promising, the best first.
    pub(super) fn keep_best(list: &mut Vec<Self>, count: usize) {
        let order = |a: &Self, b: &Self| b.promise.total_cmp(&a.promise);
        if list.len() > count {
            list.select_nth_unstable_by(count, order);
            list.truncate(count);
        }
        list.sort_unstable_by(order);
    }
}

pub(super) struct Candidates {
    rows: Vec<Row>,
    pub(super) list: Vec<Candidate>,
    pub(super) effort: u64,
}

/// The values of a set of sites, and how they moved in each trial.
#[derive(Clone, Copy, Default)]
pub(super) struct Sums {
    pub(super) mass: f64,
    pub(super) moves: [f32; TRIALS],
}

impl Candidates {
    /// At a vertex, where the moves come from shaking the kernel.
    pub(super) fn at_vertex(lp: &mut Simplex, tight: Vec<(Row, f64)>, random: &mut Random) -> Self {
        let unmoved = |(site, mass)| (site, Sums { mass, ..Sums::default() });
        let mut sites: Vec<(SiteId, Sums)> = lp.support().map(unmoved).collect();
        for trial in (0..TRIALS).step_by(2) {
            for ((_, sums), moves) in sites.iter_mut().zip(lp.shake(random)) {
                sums.moves[trial..trial + 2].copy_from_slice(&moves.map(|x| x as f32));
            }
        }
        Self::new(lp.relaxation(), &sites, tight, FRACTIONAL)
    }

    /// The pairs of `tight` rows, each given with its dual, whose mass has at least this [`balance`].
    pub(super) fn new(
        relaxation: &Relaxation,
        support: &[(SiteId, Sums)],
        tight: Vec<(Row, f64)>,
        least: f64,
    ) -> Self {
        let mut slots = vec![u32::NONE; relaxation.costs.len()];
        u32::number(support).for_each(|(slot, site)| slots[site.0] = slot);
        let held: Lists<SiteId> =
            tight.iter().map(|(row, _)| relaxation.sites_of(row).iter().copied()).collect();
        let mut effort = 3 * held.items().len();
        let held = held.renumbered(RowId::all(tight.len()), &slots);
        let holders = held.transpose(support.len());
        // Rows of higher duals matter more, but far less than in proportion.
        let (rows, worths): (Vec<Row>, Vec<f64>) =
            tight.into_iter().map(|(row, dual)| (row, dual.powf(0.25))).unzip();
        let mut shared = vec![Sums::default(); rows.len()];
        let mut earlier = vec![0; support.len()];
        let mut list = Vec::new();
        let mut touched = vec![0; rows.len() + 1];
        for (index, slots) in held.iter().enumerate() {
            let mut count = 0;
            for slot in slots.iter().map(|&slot| slot as usize) {
                let site = support[slot].1;
                for &other in &holders[slot][..earlier[slot]] {
                    let sums = &mut shared[other.index()];
                    touched[count] = other as usize;
                    count += usize::from(sums.mass == 0.0);
                    sums.mass += site.mass;
                    sums.moves = std::array::from_fn(|trial| sums.moves[trial] + site.moves[trial]);
                }
                effort += 20 + 5 * earlier[slot];
                earlier[slot] += 1;
            }
            effort += 30 * count;
            for &other in &touched[..count] {
                let Sums { mass, moves } = std::mem::take(&mut shared[other]);
                if balance(mass) > least {
                    let moved = f64::from(LEAST_MOVE + moves.iter().map(|x| x * x).sum::<f32>());
                    let promise = balance(mass).powi(2) * worths[index] * worths[other] / moved;
                    let ids = [index, other].map(|at| rows[at].id().index() as u64);
                    let key = ids[0].min(ids[1]) << 32 | ids[0].max(ids[1]);
                    list.push(Candidate { rows: [other as u32, index as u32], key, mass, promise });
                }
            }
        }
        Self { rows, list, effort: effort as u64 }
    }

    /// The sites of a candidate that are not out, ascending.
    pub(super) fn sites(
        &self,
        relaxation: &Relaxation,
        out: &FixedBitSet,
        candidate: &Candidate,
    ) -> Vec<SiteId> {
        let [a, b] = candidate.rows.map(|row| relaxation.sites_of(&self.rows[row.index()]));
        a.iter().copied().filter(|site| !out[*site] && b.binary_search(site).is_ok()).collect()
    }
}

/// A tight row as branching sees it, if it needs about one site besides those that the LP has at one.
pub(super) fn branching_row(
    relaxation: &Relaxation,
    row: &Row,
    value: impl Fn(SiteId) -> f64,
) -> Option<Row> {
    if !relaxation.is_multicover {
        return (row.need() == 1).then(|| row.clone());
    }
    let mut sites = Vec::new();
    let mut given = 0;
    relaxation.for_each_term(row, |site, weight| match value(site) > AT_ONE {
        true => given += u32::from(weight),
        false => sites.push(site),
    });
    let most = if matches!(row, Row::Matrix { .. }) { 2 } else { 1 };
    (given + 1..=given + most)
        .contains(&row.need())
        .then(|| Row::Added(Added::one_of(row.id(), sites).into()))
}

/// Highest at a half, and zero or less at a whole number.
pub(super) fn balance(mass: f64) -> f64 {
    mass * (1.0 - mass)
}
