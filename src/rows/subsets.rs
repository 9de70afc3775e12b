//! Telling, during a sweep, whether the sites in reach hold an earlier row.

use crate::model::Lists;

/// Rows kept so far, and a changing set of *active* sites; answers whether some kept row lies
/// within the active set.
///
/// Each row watches one site, as a clause does in a SAT solver: either that site is inactive, or it
/// is pending. A query therefore looks only at rows whose site became active since the last one.
pub(super) struct SubsetIndex {
    rows: Lists,
    watchers: Vec<Vec<u32>>,
    active: Vec<bool>,
    pending: Vec<u32>,
    is_pending: Vec<bool>,
    /// A row known to lie within the active set, and for each site the last such row that held it.
    held: Option<u32>,
    held_by: Vec<Option<u32>>,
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
    pub(super) fn activate(&mut self, site: u32) {
        self.active[site as usize] = true;
        if !self.watchers[site as usize].is_empty() {
            self.make_pending(site);
        }
    }

    #[inline]
    pub(super) fn deactivate(&mut self, site: u32) {
        self.active[site as usize] = false;
        if self.held_by[site as usize] == self.held {
            self.held = None;
        }
    }

    /// Whether all sites of some kept row are active.
    pub(super) fn holds_a_row(&mut self) -> bool {
        if self.held.is_some() {
            return true;
        }
        while let Some(&site) = self.pending.last() {
            while let Some(&row) =
                self.watchers[site as usize].last().filter(|_| self.active[site as usize])
            {
                let sites = &mut self.rows[row as usize];
                let Some(place) = sites.iter().position(|&other| !self.active[other as usize])
                else {
                    self.hold(row);
                    return true;
                };
                // The sites at the edge of a row's region are the ones found inactive again and again.
                let other = sites[place];
                sites.copy_within(..place, 1);
                sites[0] = other;
                self.watchers[site as usize].pop();
                self.watchers[other as usize].push(row);
            }
            self.pending.pop();
            self.is_pending[site as usize] = false;
        }
        false
    }

    /// Keeps the active set, which must not be empty, as a row.
    pub(super) fn keep(&mut self, sites: &[u32]) {
        let row = self.rows.len() as u32;
        self.rows.push(sites.iter().copied());
        self.watchers[sites[0] as usize].push(row);
        self.make_pending(sites[0]);
        self.hold(row);
    }

    /// The kept rows, with the sites of each in no particular order.
    pub(super) fn into_rows(self) -> Lists {
        self.rows
    }

    fn hold(&mut self, row: u32) {
        self.held = Some(row);
        self.rows[row as usize].iter().for_each(|&site| self.held_by[site as usize] = Some(row));
    }

    fn make_pending(&mut self, site: u32) {
        if !std::mem::replace(&mut self.is_pending[site as usize], true) {
            self.pending.push(site);
        }
    }
}
