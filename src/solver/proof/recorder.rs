//! The search tree as a proof.
//!
//! Workers visit nodes in any order, so each is filed under its id, and the tree is put in preorder
//! at the end. Only then is the bound known, and with it where each branch can be cut short.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::ProofMemory;
use super::assembly::{Named, number, outline};
use crate::certificate::{PLAIN_BYTES, Step, StoredDual};
use crate::control::lock;
use crate::model::{RowId, SiteId, converted};
use crate::solver::cuts::Cut;
use crate::solver::lp::{Added, Row};
use crate::solver::objective::Objective;

/// The root's id.
pub(crate) const ROOT: u64 = 0;

/// Duals are packed as they come once a search holds this many bytes. The tests' searches are tiny,
/// and must meet both forms.
const PACKS_FROM: u64 = if cfg!(test) { 1 << 10 } else { PLAIN_BYTES as u64 };

/// One thing that happened at a node. Rows are named by their ids.
pub(crate) enum Event {
    /// A dual with its safe bound, and the sites that it fixed to zero.
    Dual {
        dual: StoredDual,
        bound: f64,
        zero: Vec<u32>,
    },
    Empty(RowId),
    /// The child without the row's sites has this id, and the child with the row the next.
    Branch {
        row: Arc<Added>,
        first_child: u64,
    },
    /// A cut, as a [`Step::Cut`]. One that is not local holds at the root too.
    Cut {
        id: u32,
        step: Step,
        is_local: bool,
    },
    /// Stands at the root where the regions were made.
    Shared(Shared),
}

/// The best proof that the regions have given, which begins with a [`Step::Share`].
#[derive(Default)]
pub(crate) struct Shared {
    pub(crate) bound: f64,
    pub(crate) steps: Vec<Named>,
}

impl Shared {
    fn bytes(&self) -> u64 {
        self.steps.iter().map(|step| size_of::<Named>() + held_by(&step.0)).sum::<usize>() as u64
    }
}

/// About the memory that a step holds.
fn held_by(step: &Step) -> usize {
    match step {
        Step::Fix { dual, zero, .. } => dual.bytes() + 4 * zero.len(),
        Step::Bound { dual } => dual.bytes(),
        Step::Cut { rows, .. } => 8 * rows.len(),
        Step::Branch { sites } => 4 * sites.len(),
        _ => 0,
    }
}

pub(crate) struct Recorder<'a> {
    memory: &'a ProofMemory,
    /// What this search has taken from `memory`.
    taken: AtomicU64,
    overflowed: AtomicBool,
    events: Mutex<HashMap<u64, Vec<Event>>>,
    next_node: AtomicU64,
    /// The rows of the matrix, and the id of the next one added.
    height: u32,
    next_row: AtomicU32,
}

impl<'a> Recorder<'a> {
    pub(crate) fn new(memory: &'a ProofMemory, height: usize) -> Self {
        Self {
            memory,
            taken: AtomicU64::new(0),
            overflowed: AtomicBool::new(!memory.is_wanted()),
            events: Mutex::default(),
            next_node: AtomicU64::new(ROOT + 1),
            height: height as u32,
            next_row: AtomicU32::new(height as u32),
        }
    }

    /// Records a branch on a row from [`branch_row`](Self::branch_row), and returns the first child's id.
    pub(crate) fn branch(&self, node: u64, row: Arc<Added>) -> u64 {
        let first_child = self.next_node.fetch_add(2, Relaxed);
        self.record(node, || Event::Branch { row, first_child });
        first_child
    }

    /// The row that asks for one of these ascending sites.
    pub(crate) fn branch_row(&self, sites: Vec<SiteId>) -> Arc<Added> {
        Arc::new(Added::one_of(self.reserve_ids(1).into(), sites))
    }

    /// Records a cut, and makes a row of it.
    pub(crate) fn cut(&self, node: u64, cut: Cut) -> Arc<Added> {
        let Cut { rows, capped, sites, weights, need } = cut;
        let id = self.reserve_ids(1);
        let is_local = rows.iter().any(Row::is_local);
        self.record(node, || {
            let rows = rows.iter().map(|row| row.id().into()).collect();
            let step =
                Step::Cut { rows, times: Vec::new(), capped: converted(&capped), divisor: 2 };
            Event::Cut { id, step, is_local }
        });
        let sites = sites.into();
        Arc::new(Added {
            id: id.into(),
            sites,
            weights: weights.into(),
            need,
            is_cut: true,
            is_local,
        })
    }

    /// The number of ids that it has given out.
    pub(crate) fn added_rows(&self) -> u32 {
        self.next_row.load(Relaxed) - self.height
    }

    /// The first of so many ids in a row that no other row will have.
    /// No proof is so long that they run out, so when they do they start again.
    pub(crate) fn reserve_ids(&self, count: u32) -> u32 {
        let next = |id: u32| Some(id.checked_add(count).unwrap_or(self.height));
        let first = self.next_row.fetch_update(Relaxed, Relaxed, next).unwrap_or(self.height);
        self.overflowed.fetch_or(first.checked_add(count).is_none(), Relaxed);
        first
    }

    /// Takes the regions' proof in place of their last, if it is better. Its memory was theirs, and
    /// is its own from now on.
    pub(crate) fn share(&self, new: Shared) {
        let mut events = lock(&self.events);
        let old = events.entry(ROOT).or_default().iter_mut().find_map(|event| match event {
            Event::Shared(old) if old.bound < new.bound => Some(old),
            _ => None,
        });
        if let Some(old) = old {
            let more = new.bytes().saturating_sub(old.bytes());
            // The regions are about to give back as much, so the proof is kept in any case.
            if self.memory.claim(more) {
                self.taken.fetch_add(more, Relaxed);
            }
            *old = new;
        }
    }

    /// The root's events are kept even without memory, so that its bound is always proved.
    pub(crate) fn record(&self, node: u64, event: impl FnOnce() -> Event) {
        if node != ROOT && self.overflowed.load(Relaxed) {
            return;
        }
        let mut event = event();
        if let Event::Dual { dual, .. } = &mut event
            && self.taken.load(Relaxed) > PACKS_FROM
        {
            dual.pack();
        }
        let bytes = 3 * size_of::<Event>()
            + match &event {
                Event::Dual { dual, zero, .. } => dual.bytes() + 4 * zero.capacity(),
                Event::Branch { row, .. } => 9 * row.sites.len(),
                Event::Cut { step, .. } => held_by(step),
                _ => 0,
            };
        let mut events = lock(&self.events);
        let list = events.entry(node).or_default();
        // A dual that fixed nothing is needed only while it is the node's best.
        if let Event::Dual { bound, .. } = event {
            let is_outdone = |old: &Event| matches!(old, Event::Dual { bound: old, zero, .. } if zero.is_empty() && *old <= bound);
            list.retain(|old| !is_outdone(old));
        }
        list.push(event);
        if self.memory.claim(bytes as u64) {
            self.taken.fetch_add(bytes as u64, Relaxed);
        } else {
            self.overflowed.store(true, Relaxed);
            events.retain(|&id, _| id == ROOT);
            events.shrink_to_fit();
            self.memory.release(self.taken.swap(0, Relaxed));
        }
    }

    /// A proof of `bound` if all was recorded, and otherwise of the root's; and the bound proved.
    pub(crate) fn proof(&self, objective: Objective, bound: f64) -> (Vec<Step>, f64) {
        let (steps, bound) = self.outline(objective, bound);
        (number(steps, self.height), bound)
    }

    /// As [`proof`](Self::proof), with the rows still named by their ids.
    pub(crate) fn outline(&self, objective: Objective, bound: f64) -> (Vec<Named>, f64) {
        let events = std::mem::take(&mut *lock(&self.events));
        let closes = |event: &Event| match event {
            Event::Dual { bound, .. } | Event::Shared(Shared { bound, .. }) => {
                objective.proved(*bound)
            }
            Event::Empty(_) => f64::INFINITY,
            Event::Branch { .. } | Event::Cut { .. } => 0.0,
        };
        let at_root = events.get(&ROOT).into_iter().flatten().map(closes).fold(0.0, f64::max);
        let bound = if self.overflowed.load(Relaxed) { bound.min(at_root) } else { bound };
        if bound <= 0.0 {
            return (vec![(Step::Bound { dual: StoredDual::default() }, None)], 0.0);
        }
        (outline(events, self.height, |event| closes(event) >= bound), bound)
    }
}

/// Gives its memory back.
impl Drop for Recorder<'_> {
    fn drop(&mut self) {
        self.memory.release(*self.taken.get_mut());
    }
}
