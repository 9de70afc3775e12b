//! The four groups of variables, and moving one between them.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::Problem;
use super::bits::BitTable;
use super::inverse::Inverse;
use super::vector::Vector;

/// In a table of places: this is a slot of the kernel.
pub(super) const IN_KERNEL: u32 = 1 << 30;
/// In a table of places: this row or site is not in the LP.
pub(super) const ABSENT: u32 = 1 << 31;

/// Declares a struct whose `clone_from` reuses each field's storage, which a derived one does not.
macro_rules! reusable {
    ($(#[$doc:meta])* struct $name:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty,)* }) => {
        $(#[$doc])*
        #[derive(Default)]
        pub(super) struct $name { $($(#[$field_doc])* pub(super) $field: $type,)* }

        impl Clone for $name {
            fn clone(&self) -> Self {
                Self { $($field: self.$field.clone(),)* }
            }

            fn clone_from(&mut self, source: &Self) {
                $(self.$field.clone_from(&source.$field);)*
            }
        }
    };
}

reusable! {
    /// Sites at zero that may enter.
    struct Idle {
        sites: Vec<u32>,
        reduced_costs: Vector,
        /// Over the tight rows.
        bits: BitTable,
    }
}

reusable! {
    /// The kernel's columns.
    struct Basic {
        sites: Vec<u32>,
        values: Vector,
        weights: Vector,
        /// Those that are out. They must come to zero, and are dropped when they leave.
        banned: Vec<u32>,
    }
}

reusable! {
    /// The kernel's rows.
    struct Tight {
        rows: Vec<u32>,
        duals: Vector,
        /// Over the basic sites: the kernel itself.
        bits: BitTable,
    }
}

reusable! {
    /// The other rows in the LP.
    struct Loose {
        rows: Vec<u32>,
        slacks: Vector,
        weights: Vector,
        /// Over the basic sites.
        bits: BitTable,
    }
}

reusable! {
    /// All that changes with a pivot or a branch.
    struct State {
        /// Rows added by branching, numbered after the matrix's. Each is ascending.
        added: Vec<Arc<[u32]>>,
        out: FixedBitSet,
        /// A site held at one, whose rows therefore ask for nothing.
        forced: Option<u32>,
        idle: Idle,
        basic: Basic,
        tight: Tight,
        loose: Loose,
        inverse: Inverse,
        /// Each site's index among the idle, or its slot with `IN_KERNEL`, or `ABSENT`.
        site_places: Vec<u32>,
        /// Each row's index among the loose, or its slot with `IN_KERNEL`, or `ABSENT`.
        row_places: Vec<u32>,
        /// The objective, as the pivots have moved it.
        objective: f64,
        optimal: bool,
    }
}

/// The slot in a place, if it is in the kernel.
#[inline]
pub(super) fn kernel_slot(place: u32) -> Option<usize> {
    (place & IN_KERNEL != 0).then_some((place ^ IN_KERNEL) as usize)
}

/// Removes `list[index]`, and records the new place of the one that fills the hole.
fn swap_remove(list: &mut Vec<u32>, places: &mut [u32], index: usize, flag: u32) {
    let removed = list.swap_remove(index) as usize;
    if places[removed] == index as u32 | flag {
        places[removed] = ABSENT;
    }
    if let Some(&moved) = list.get(index) {
        places[moved as usize] = index as u32 | flag;
    }
}

fn push(list: &mut Vec<u32>, places: &mut [u32], new: u32, flag: u32) {
    places[new as usize] = list.len() as u32 | flag;
    list.push(new);
}

impl State {
    pub(super) fn row<'a>(&'a self, problem: &'a Problem, row: u32) -> &'a [u32] {
        match (row as usize).checked_sub(problem.matrix.height()) {
            Some(added) => &self.added[added],
            None => &problem.matrix.rows[row as usize],
        }
    }

    /// The rows that hold a site, added ones included.
    pub(super) fn column<'a>(
        &'a self,
        problem: &'a Problem,
        site: u32,
    ) -> impl Iterator<Item = u32> {
        let added = (problem.matrix.height() as u32..).zip(&self.added);
        let added =
            added.filter(move |(_, sites)| sites.binary_search(&site).is_ok()).map(|(row, _)| row);
        problem.matrix.columns[site as usize].iter().copied().chain(added)
    }

    /// The caller adds the site's bits.
    pub(super) fn push_idle(&mut self, site: u32, reduced_cost: f64) {
        push(&mut self.idle.sites, &mut self.site_places, site, 0);
        self.idle.reduced_costs.push(reduced_cost);
    }

    pub(super) fn remove_idle(&mut self, index: usize) {
        swap_remove(&mut self.idle.sites, &mut self.site_places, index, 0);
        self.idle.reduced_costs.swap_remove(index);
        self.idle.bits.swap_remove(index);
    }

    /// The caller adds the row's bits.
    pub(super) fn push_loose(&mut self, row: u32, slack: f64, weight: f64) {
        push(&mut self.loose.rows, &mut self.row_places, row, 0);
        self.loose.slacks.push(slack);
        self.loose.weights.push(weight);
    }

    /// The caller removes the row's bits.
    pub(super) fn remove_loose(&mut self, index: usize) {
        swap_remove(&mut self.loose.rows, &mut self.row_places, index, 0);
        self.loose.slacks.swap_remove(index);
        self.loose.weights.swap_remove(index);
    }

    /// The caller extends the bit tables and the inverse.
    pub(super) fn push_basic(&mut self, site: u32, value: f64, weight: f64) {
        push(&mut self.basic.sites, &mut self.site_places, site, IN_KERNEL);
        self.basic.values.push(value);
        self.basic.weights.push(weight);
    }

    /// Moves a loose row into the kernel. The caller extends the idle sites' bits and the inverse.
    pub(super) fn tighten(&mut self, index: usize, dual: f64) {
        let row = self.loose.rows[index];
        self.remove_loose(index);
        push(&mut self.tight.rows, &mut self.row_places, row, IN_KERNEL);
        self.tight.duals.push(dual);
        self.tight.bits.take(&mut self.loose.bits, index);
    }

    /// Takes a site out of the kernel.
    pub(super) fn retire(&mut self, problem: &Problem, slot: usize, reduced_cost: f64) {
        let (site, last) = (self.basic.sites[slot], self.basic.sites.len() - 1);
        swap_remove(&mut self.basic.sites, &mut self.site_places, slot, IN_KERNEL);
        if self.out.contains(site as usize) {
            self.basic.banned.retain(|&banned| banned != site);
        } else {
            self.push_idle(site, reduced_cost);
            self.idle.bits.push(self.tight.bits.items(slot));
        }
        self.basic.values.swap_remove(slot);
        self.basic.weights.swap_remove(slot);
        self.tight.bits.swap_remove_slot(problem.cpu, slot, last);
        self.loose.bits.swap_remove_slot(problem.cpu, slot, last);
        self.inverse.swap_remove_row(slot);
    }

    /// Takes a row out of the kernel.
    pub(super) fn loosen(&mut self, problem: &Problem, slot: usize, slack: f64, weight: f64) {
        let (row, last) = (self.tight.rows[slot], self.tight.rows.len() - 1);
        swap_remove(&mut self.tight.rows, &mut self.row_places, slot, IN_KERNEL);
        self.tight.duals.swap_remove(slot);
        self.push_loose(row, slack, weight);
        self.loose.bits.take(&mut self.tight.bits, slot);
        self.idle.bits.swap_remove_slot(problem.cpu, slot, last);
        self.inverse.swap_remove_column(slot);
    }
}
