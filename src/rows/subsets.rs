//! Telling, during a sweep, whether the sites in reach hold an earlier row.

use crate::model::{Id, Lists, RowId, SiteId};

/// Rows kept so far, and a changing set of *active* sites; answers whether some kept row lies
/// within the active set.
///
/// Each row watches one site, as a clause does in a SAT solver: either that site is inactive, or it
/// is pending. A query therefore looks only at rows whose site became active since the last one.
pub(super) struct SubsetIndex {
    rows: Lists<SiteId>,
    watchers: Vec<Vec<RowId>>,
    active: Vec<bool>,
    pending: Vec<SiteId>,
    is_pending: Vec<bool>,
    /// A row known to lie within the active set, and for each site the last such row that held it.
    held: Option<RowId>,
    held_by: Vec<Option<RowId>>,
}

impl SubsetIndex {
    pub(super) fn new(width: usize) -> Self {
        Self {
            rows: Lists::default(),
            watchers: vec![Vec::new(); width],
            active: vec![false; width],
            pending: Vec::new(),
            is_pending: vec![false; width],
            held: None,
            held_by: vec![None; width],
        }
    }

    #[inline]
    pub(super) fn activate(&mut self, site: SiteId) {
        self.active[site] = true;
        if !self.watchers[site].is_empty() {
            self.make_pending(site);
        }
    }

    #[inline]
    pub(super) fn deactivate(&mut self, site: SiteId) {
        self.active[site] = false;
        if self.held_by[site] == self.held {
            self.held = None;
        }
    }

    /// Whether all sites of some kept row are active.
    pub(super) fn holds_a_row(&mut self) -> bool {
        if self.held.is_some() {
            return true;
        }
        while let Some(&site) = self.pending.last() {
            while let Some(&row) = self.watchers[site].last().filter(|_| self.active[site]) {
                let sites = &mut self.rows[row.index()];
                let Some(place) = sites.iter().position(|&other| !self.active[other]) else {
                    self.hold(row);
                    return true;
                };
                // The sites at the edge of a row's region are the ones found inactive again and again.
                let other = sites[place];
                sites.copy_within(..place, 1);
                sites[0] = other;
                self.watchers[site].pop();
                self.watchers[other].push(row);
            }
            self.pending.pop();
            self.is_pending[site] = false;
        }
        false
    }

    /// Keeps the active set, which must not be empty, as a row.
    pub(super) fn keep(&mut self, sites: &[SiteId]) {
        let row = RowId::new(self.rows.len());
        self.rows.push(sites.iter().copied());
        self.watchers[sites[0]].push(row);
        self.make_pending(sites[0]);
        self.hold(row);
    }

    /// The kept rows, with the sites of each in no particular order.
    pub(super) fn into_rows(self) -> Lists<SiteId> {
        self.rows
    }

    fn hold(&mut self, row: RowId) {
        self.held = Some(row);
        self.rows[row].iter().for_each(|&site| self.held_by[site] = Some(row));
    }

    fn make_pending(&mut self, site: SiteId) {
        if !std::mem::replace(&mut self.is_pending[site], true) {
            self.pending.push(site);
        }
    }
}
