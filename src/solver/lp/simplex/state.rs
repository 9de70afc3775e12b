//! All that changes with a pivot or a branch.
//!
//! A vertex of the LP is where as many variables are zero as there are sites. Each of them holds one
//! *place*. At the base, place `p` is held by variable `p`; a pivot gives one place to another
//! variable, and is remembered as an [`Eta`].

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::Row;
use super::Vector;
use super::base::{ABSENT, Base, Term};
use crate::model::{Lists, SiteId};

/// The price of a place whose holder is a site that is out: no step is long enough to free it.
pub(super) const BARRED: f64 = 1e200;

/// One pivot.
pub(super) struct Eta {
    pub(super) place: usize,
    /// The rates of the variable that took the place, over the rate at that place.
    pub(super) rates: Vector,
    /// One over the rate at that place. The entry of `rates` there is zero.
    pub(super) reciprocal: f64,
}

/// What a variable is the value or the slack of.
pub(super) enum Meaning<'a> {
    Site(SiteId),
    Row(&'a Row),
}

/// Declares a struct whose `clone_from` reuses each field's storage, which a derived one does not.
macro_rules! reusable {
    (struct $name:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty,)* }) => {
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
    struct State {
        base: Arc<Base>,
        etas: Vec<Arc<Eta>>,
        /// The places that a pivot has touched, each once.
        touched: Vec<u32>,
        is_touched: FixedBitSet,
        /// For each idle site of the base among those: its variable, and its column on the base's rows.
        columns: Vec<(u32, Arc<[Term]>)>,
        /// Loose rows that joined after the base was made. Their variables follow the base's.
        late: Vec<Row>,
        /// Those rows on the base's basic sites, and on the sites of `columns` as `(row, term)`.
        late_terms: Lists<Term>,
        corner: Vec<(u32, Term)>,
        /// The matrix's rows that are in the LP.
        present: FixedBitSet,
        /// By place: its holder, that one's dual or reduced cost, and 1 if it is a row and else 0.
        holders: Vec<u32>,
        prices: Vector,
        is_row: Vector,
        /// By variable: its place or `ABSENT`, its value, and its steepest-edge weight.
        places: Vec<u32>,
        values: Vector,
        weights: Vector,
        out: FixedBitSet,
        /// The variables of basic sites that are out. They must come to zero.
        banned: Vec<u32>,
        /// A site held at one or more, whose variable is what it has above one.
        forced: Option<SiteId>,
        /// The objective, as the pivots have moved it.
        objective: f64,
        optimal: bool,
    }
}

impl State {
    #[inline]
    pub(super) fn meaning(&self, variable: usize) -> Meaning<'_> {
        let base = &*self.base;
        match variable {
            _ if variable < base.kernel => Meaning::Row(&base.rows[variable]),
            _ if variable < base.first_loose() => Meaning::Site(base.sites[variable - base.kernel]),
            _ => Meaning::Row(
                (base.rows.get(variable - base.width()))
                    .unwrap_or_else(|| &self.late[variable - base.width() - base.rows.len()]),
            ),
        }
    }

    /// Each row of the LP, with its variable.
    pub(super) fn rows(&self) -> impl Iterator<Item = (usize, &Row)> {
        let variables = (0..self.base.kernel).chain(self.base.first_loose()..);
        variables.zip(self.base.rows.iter().chain(&self.late))
    }

    /// Each site of the LP, with its variable.
    pub(super) fn sites(&self) -> impl Iterator<Item = (usize, SiteId)> {
        (self.base.kernel..).zip(self.base.sites.iter().copied())
    }

    /// Each row that holds a place, with its dual.
    pub(super) fn duals(&self) -> impl Iterator<Item = (&Row, f64)> {
        self.rows().filter_map(|(variable, row)| Some((row, self.prices[self.place(variable)?])))
    }

    #[inline]
    pub(super) fn place(&self, variable: usize) -> Option<usize> {
        Some(self.places[variable]).filter(|&place| place != ABSENT).map(|place| place as usize)
    }

    #[inline]
    pub(super) fn variable(&self, site: SiteId) -> Option<usize> {
        let variable = self.base.variables[site];
        (variable != ABSENT).then_some(variable as usize)
    }
}
