//! The node that the proof is at, with a trail by which to return to its ancestors.
//!
//! No operation but the making of the root looks at all sites or all rows. Each row keeps the sites
//! last seen out at its end, so a row that is used again further down is as short as it can be.

use super::{Costs, Target};
use crate::certificate::Share;
use crate::model::Lists;
use crate::verify::rejection::{Checked, ensure};
use crate::verify::rows::{Subject, no_such_site};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SiteState {
    Free,
    Out,
    In,
}

#[derive(Clone, Copy)]
struct Row {
    /// Its sites past this many are out.
    length: u32,
    /// The row is live if this is the node's depth.
    depth: u32,
    need: u32,
}

const DROPPED: u32 = u32::MAX;

pub(super) struct Node<'a> {
    pub(super) subject: &'a Subject<'a>,
    pub(super) costs: &'a Costs,
    pub(super) target: Target,
    /// The scaled cost of the sites that went in since the enclosing part began.
    pub(super) spent: i128,
    /// Whether a row that the proof names needs more than one site.
    pub(super) has_needs: bool,
    /// The number of parts around the node.
    depth: u32,
    /// Within a share: the sites that have a cost there, and that cost for every site.
    repriced: Option<Vec<u32>>,
    shares: Vec<f64>,
    states: Vec<SiteState>,
    rows: Vec<Row>,
    /// The sites of each row, in an order that changes. The first `height` are those that the proof names.
    entries: Lists,
    pub(super) height: usize,
    site_trail: Vec<u32>,
    row_trail: Vec<(u32, Row)>,
}

/// A node to return to.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    target: Target,
    spent: i128,
    depth: u32,
    is_repriced: bool,
    rows: usize,
    site_trail: usize,
    row_trail: usize,
}

impl<'a> Node<'a> {
    pub(super) fn root(
        subject: &'a Subject,
        costs: &'a Costs,
        (rows, needs): (Lists, &[u32]),
        target: Target,
    ) -> Self {
        let row =
            |(sites, &need): (&[u32], &u32)| Row { length: sites.len() as u32, depth: 0, need };
        let mut node = Self {
            subject,
            costs,
            target,
            spent: 0,
            has_needs: needs.iter().any(|&need| need > 1),
            depth: 0,
            repriced: None,
            shares: vec![0.0; subject.site_count()],
            states: vec![SiteState::Free; subject.site_count()],
            rows: rows.iter().zip(needs).map(row).collect(),
            height: rows.len(),
            entries: rows,
            site_trail: Vec::new(),
            row_trail: Vec::new(),
        };
        for site in (0..subject.site_count()).filter(|&site| subject.instance.is_required(site)) {
            node.set(site as u32, SiteState::In);
        }
        node
    }

    pub(super) fn mark(&self) -> Checkpoint {
        Checkpoint {
            target: self.target,
            spent: self.spent,
            depth: self.depth,
            is_repriced: self.is_repriced(),
            rows: self.rows.len(),
            site_trail: self.site_trail.len(),
            row_trail: self.row_trail.len(),
        }
    }

    pub(super) fn restore(&mut self, mark: Checkpoint) {
        for site in self.site_trail.drain(mark.site_trail..) {
            self.states[site as usize] = SiteState::Free;
        }
        for (index, row) in self.row_trail.drain(mark.row_trail..).rev() {
            self.rows[index as usize] = row;
        }
        for site in self.repriced.take_if(|_| !mark.is_repriced).unwrap_or_default() {
            self.shares[site as usize] = 0.0;
        }
        self.rows.truncate(mark.rows);
        self.entries.truncate(mark.rows);
        self.target = mark.target;
        self.spent = mark.spent;
        self.depth = mark.depth;
    }

    /// Enters a part: only these rows, which are live, stay so.
    pub(super) fn narrow(&mut self, rows: &[u32], target: Target) {
        let depth = self.depth + 1;
        rows.iter().for_each(|&row| self.change(row).depth = depth);
        self.target = target;
        self.spent = 0;
        self.depth = depth;
    }

    /// Enters a part of a checked share: its costs are the only ones.
    pub(super) fn reprice(&mut self, part: Share, target: Target) {
        let costs = part.sites.iter().zip(&part.costs);
        costs.for_each(|(&site, &cost)| self.shares[site as usize] = cost as f64);
        self.target = target;
        self.spent = 0;
        self.repriced = Some(part.sites);
    }

    pub(super) fn is_repriced(&self) -> bool {
        self.repriced.is_some()
    }

    /// The state of a site that exists.
    #[inline]
    pub(super) fn state(&self, site: u32) -> SiteState {
        self.states[site as usize]
    }

    /// The state of a site that a step names.
    pub(super) fn checked_state(&self, site: u32) -> Checked<SiteState> {
        self.states.get(site as usize).copied().ok_or_else(|| no_such_site(site))
    }

    pub(super) fn require_free(&self, site: u32) -> Checked {
        ensure!(
            self.checked_state(site)? == SiteState::Free,
            "{} is not free",
            self.subject.name(site)
        );
        Ok(())
    }

    /// Moves a free site in or out.
    pub(super) fn set(&mut self, site: u32, state: SiteState) {
        self.states[site as usize] = state;
        self.site_trail.push(site);
        if state == SiteState::In {
            self.spent += self.scaled_cost(site);
        }
    }

    pub(super) fn cost(&self, site: u32) -> f64 {
        (if self.is_repriced() { &self.shares } else { &self.costs.values })[site as usize]
    }

    #[inline]
    pub(super) fn scaled_cost(&self, site: u32) -> i128 {
        self.target.scale.down(self.cost(site))
    }

    pub(super) fn row_count(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub(super) fn is_live(&self, row: u32) -> bool {
        self.rows.get(row as usize).is_some_and(|row| row.depth == self.depth)
    }

    /// Every row with all the sites that it was given, whatever their state.
    pub(super) fn whole_rows(&self) -> &Lists {
        &self.entries
    }

    /// The need of a row that exists.
    #[inline]
    pub(super) fn need(&self, row: u32) -> u32 {
        self.rows[row as usize].need
    }

    /// Adds a live row, which lists each site as often as its weight says.
    pub(super) fn add_row(&mut self, sites: &[u32], need: u32) {
        let length = sites.len() as u32;
        self.rows.push(Row { length, depth: self.depth, need });
        self.entries.push(sites.iter().copied());
    }

    /// Ends the life of a row that exists.
    pub(super) fn drop_row(&mut self, row: u32) {
        self.change(row).depth = DROPPED;
    }

    /// The sites of a live row that are not out, and the state of every site.
    #[inline]
    pub(super) fn live_row(&mut self, index: u32) -> Checked<(&[u32], &[SiteState])> {
        ensure!(self.is_live(index), "row {index} is not live");
        let Row { length, .. } = self.rows[index as usize];
        let sites = &mut self.entries[index as usize][..length as usize];
        let mut kept = 0;
        for next in 0..sites.len() {
            // Swapping every time is faster than a branch that cannot be predicted.
            let site = sites[next];
            sites.swap(kept, next);
            kept += usize::from(self.states[site as usize] != SiteState::Out);
        }
        if kept < length as usize {
            self.change(index).length = kept as u32;
        }
        Ok((&self.entries[index as usize][..kept], &self.states))
    }

    /// Takes the sites that are in out of every live row, and their weights off its need.
    pub(super) fn settle(&mut self) {
        for index in 0..self.rows.len() as u32 {
            let Row { length, need, .. } = self.rows[index as usize];
            let is_live = self.is_live(index);
            let sites = &mut self.entries[index as usize][..length as usize];
            let is_in = |site: &u32| self.states[*site as usize] == SiteState::In;
            let count = sites.iter().filter(|site| is_live && is_in(site)).count() as u32;
            if count > 0 {
                sites.sort_unstable_by_key(is_in);
                let row = self.change(index);
                row.length = length - count;
                row.need = need.saturating_sub(count);
            }
        }
    }

    fn change(&mut self, index: u32) -> &mut Row {
        let row = &mut self.rows[index as usize];
        self.row_trail.push((index, *row));
        row
    }
}
