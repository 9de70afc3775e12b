//! What branching needs to know about the sites that two tight rows share.

use super::Lp;

/// Two tight rows, by slot.
#[derive(Clone, Copy)]
pub(crate) struct Pair {
    slots: [u32; 2],
    /// The LP's values, summed over the shared sites.
    pub(crate) mass: f64,
    /// The product of the two rows' duals.
    pub(crate) duals: f64,
}

impl Lp<'_> {
    /// Visits the pairs of tight rows that share a basic site.
    pub(crate) fn for_each_pair(&mut self, mut visit: impl FnMut(Pair)) {
        let (tight, values) = (&self.state.tight, &self.state.basic.values);
        let size = tight.rows.len();
        let mut earlier: Vec<Vec<u32>> = vec![Vec::new(); size];
        let (mut masses, mut touched) = (vec![0.0; size], Vec::new());
        for row in 0..size {
            for slot in tight.bits.slots(row).filter(|&slot| values[slot] > 1e-6) {
                for &other in &earlier[slot] {
                    if masses[other as usize] == 0.0 {
                        touched.push(other);
                    }
                    masses[other as usize] += values[slot];
                }
                earlier[slot].push(row as u32);
            }
            for other in touched.drain(..) {
                let mass = std::mem::take(&mut masses[other as usize]);
                visit(Pair {
                    slots: [other, row as u32],
                    mass,
                    duals: tight.duals[row] * tight.duals[other as usize],
                });
            }
        }
    }

    /// The sites that the pair shares and that are not out, ascending.
    pub(crate) fn shared_sites(&self, pair: Pair) -> Vec<u32> {
        let [a, b] = pair.slots.map(|slot| self.state.tight.rows[slot as usize]);
        let second = self.state.row(self.problem, b);
        self.free_sites(a).filter(|site| second.binary_search(site).is_ok()).collect()
    }

    /// The steepest-edge weight of the pair's mass: the smaller, the more it costs to move it.
    pub(crate) fn weight(&mut self, pair: Pair) -> f64 {
        let (state, work) = (&self.state, &mut self.work);
        work.picks.clear();
        state
            .tight
            .bits
            .shared_slots(pair.slots[0] as usize, pair.slots[1] as usize)
            .for_each(|slot| work.picks.push(slot as u32));
        work.pivot_row.reset(state.tight.rows.len());
        self.problem.cpu.sum_rows(state.inverse.rows(), &work.picks, work.pivot_row.lanes_mut())
    }
}
