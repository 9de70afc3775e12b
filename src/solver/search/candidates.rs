//! The sets that a node could branch on: what two tight rows share.
//!
//! Without such a set the two rows need two sites, and with it one serves both. A good set has about
//! half a site's mass in the LP, and keeps it when the point is moved a little, since that means that
//! moving it far is dear.

use fixedbitset::FixedBitSet;

use crate::model::Lists;
use crate::random::Random;
use crate::solver::lp::{Lp, Problem, Row};

/// A mass this near to zero or one would leave one child as it is.
pub(super) const FRACTIONAL: f64 = 1e-4;

/// The moves of the point by which the stiffness of all sets is judged together.
pub(super) const TRIALS: usize = 8;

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
    pub(super) fn at_vertex(lp: &mut Lp, tight: Vec<(Row, f64)>, random: &mut Random) -> Self {
        let unmoved = |(site, mass)| (site, Sums { mass, ..Sums::default() });
        let mut sites: Vec<(u32, Sums)> = lp.support().map(unmoved).collect();
        for trial in (0..TRIALS).step_by(2) {
            for ((_, sums), moves) in sites.iter_mut().zip(lp.shake(random)) {
                sums.moves[trial..trial + 2].copy_from_slice(&moves.map(|x| x as f32));
            }
        }
        Self::new(lp.problem(), &sites, tight, FRACTIONAL)
    }

    /// The pairs of `tight` rows, each given with its dual, whose mass has at least this [`balance`].
    pub(super) fn new(
        problem: &Problem,
        support: &[(u32, Sums)],
        tight: Vec<(Row, f64)>,
        least: f64,
    ) -> Self {
        let mut slots = vec![u32::MAX; problem.costs.len()];
        (0..).zip(support).for_each(|(slot, site)| slots[site.0 as usize] = slot);
        let held: Lists =
            tight.iter().map(|(row, _)| problem.sites_of(row).iter().copied()).collect();
        let (mut effort, held) = (3 * held.items().len(), held.renumbered(0..tight.len(), &slots));
        let holders = held.transpose(support.len());
        // Rows of higher duals matter more, but far less than in proportion.
        let (rows, worths): (Vec<Row>, Vec<f64>) =
            tight.into_iter().map(|(row, dual)| (row, dual.powf(0.25))).unzip();
        let (mut shared, mut earlier) = (vec![Sums::default(); rows.len()], vec![0; support.len()]);
        let (mut list, mut touched) = (Vec::new(), vec![0; rows.len() + 1]);
        for (index, slots) in held.iter().enumerate() {
            let mut count = 0;
            for slot in slots.iter().map(|&slot| slot as usize) {
                let site = support[slot].1;
                for &other in &holders[slot][..earlier[slot]] {
                    let sums = &mut shared[other as usize];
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
                    let ids = [rows[index].id(), rows[other].id()].map(u64::from);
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
        problem: &Problem,
        out: &FixedBitSet,
        candidate: &Candidate,
    ) -> Vec<u32> {
        let [a, b] = candidate.rows.map(|row| problem.sites_of(&self.rows[row as usize]));
        a.iter()
            .copied()
            .filter(|site| !out[*site as usize] && b.binary_search(site).is_ok())
            .collect()
    }
}

/// Highest at a half, and zero or less at a whole number.
pub(super) fn balance(mass: f64) -> f64 {
    mass * (1.0 - mass)
}
