//! The search tree as a proof.
//!
//! Workers visit nodes in any order, so each is filed under its id, and the tree is put in preorder
//! at the end. Only then is the bound known, and with it where each branch can be cut short.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use crate::certificate::{Dual, Step};
use crate::control::lock;
use crate::objective::Objective;

/// One thing that happened at a node.
pub(super) enum Event {
    /// A dual with its safe bound, and the sites that it fixed to zero.
    Dual {
        dual: Dual,
        bound: f64,
        zero: Vec<u32>,
    },
    Empty(u32),
    /// The child without the sites has this id, and the child with them the next.
    Branch {
        sites: Arc<[u32]>,
        first_child: u64,
    },
}

pub(super) struct Recorder<'a> {
    memory: &'a AtomicU64,
    /// What this search has taken from `memory`.
    taken: AtomicU64,
    overflowed: AtomicBool,
    events: Mutex<HashMap<u64, Vec<Event>>>,
    next_id: AtomicU64,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(memory: &'a AtomicU64) -> Self {
        Self {
            memory,
            taken: AtomicU64::new(0),
            overflowed: AtomicBool::new(memory.load(Relaxed) == 0),
            events: Mutex::default(),
            next_id: AtomicU64::new(1),
        }
    }

    /// Ids for two children.
    pub(super) fn first_child(&self) -> u64 {
        self.next_id.fetch_add(2, Relaxed)
    }

    /// The root's events are kept even without memory, so that its bound is always proved.
    pub(super) fn record(&self, id: u64, event: impl FnOnce() -> Event) {
        if id != 0 && self.overflowed.load(Relaxed) {
            return;
        }
        let event = event();
        let bytes = 3 * size_of::<Event>()
            + match &event {
                Event::Dual { dual, zero, .. } => 12 * dual.rows.capacity() + 4 * zero.capacity(),
                Event::Branch { sites, .. } => 8 * sites.len(),
                Event::Empty(_) => 0,
            };
        let mut events = lock(&self.events);
        events.entry(id).or_default().push(event);
        if self
            .memory
            .fetch_update(Relaxed, Relaxed, |left| left.checked_sub(bytes as u64))
            .is_err()
        {
            self.overflowed.store(true, Relaxed);
            events.retain(|&id, _| id == 0);
            self.memory.fetch_add(self.taken.swap(0, Relaxed), Relaxed);
        } else {
            self.taken.fetch_add(bytes as u64, Relaxed);
        }
    }

    /// A proof of `bound` if all was recorded, and otherwise of the root's; and the bound proved.
    pub(super) fn into_proof(self, objective: Objective, bound: f64) -> (Vec<Step>, f64) {
        let mut events = std::mem::take(&mut *lock(&self.events));
        let closes = |event: &Event| match event {
            Event::Dual { bound, .. } => objective.proved(*bound),
            Event::Empty(_) => f64::INFINITY,
            Event::Branch { .. } => 0.0,
        };
        let at_root = events.get(&0).into_iter().flatten().map(closes).fold(0.0, f64::max);
        let bound = if self.overflowed.into_inner() { bound.min(at_root) } else { bound };
        if bound <= 0.0 {
            return (vec![Step::Bound { dual: Dual::default() }], 0.0);
        }
        let (mut steps, mut open) = (Vec::new(), vec![0]);
        while let Some(id) = open.pop() {
            for event in events.remove(&id).into_iter().flatten() {
                let closed = closes(&event) >= bound;
                match event {
                    Event::Dual { dual, .. } if closed => steps.push(Step::Bound { dual }),
                    Event::Dual { zero, .. } if zero.is_empty() => {}
                    Event::Dual { dual, zero, .. } => {
                        steps.push(Step::Fix { dual, zero, one: Vec::new() })
                    }
                    Event::Empty(row) => steps.push(Step::Empty { row }),
                    Event::Branch { sites, first_child } => {
                        steps.push(Step::Branch { sites: sites.to_vec() });
                        open.extend([first_child + 1, first_child]);
                    }
                }
                if closed {
                    break;
                }
            }
        }
        (steps, bound)
    }
}
