//! The open nodes that no worker holds, best first.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

use crate::control::lock;
use crate::solver::lp::{Basis, WarmStart};
use crate::solver::tuning::tree::ESTIMATE_WEIGHT;

/// How long an idle worker sleeps before it looks at the stop signal.
const NAP: Duration = Duration::from_millis(20);

#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    /// Its place in the recorded tree.
    pub(super) id: u64,
    /// The best safe bound of it and its ancestors.
    pub(super) bound: f64,
    /// Its own LP's objective.
    pub(super) estimate: f64,
    pub(super) depth: u32,
}

type Rank = (u64, Reverse<u64>);

impl Node {
    /// The lowest comes first, and of equal ones the latest. Floats that are not negative order as their bits do.
    fn rank(&self) -> Rank {
        let value = self.bound + ESTIMATE_WEIGHT * (self.estimate - self.bound);
        (value.max(0.0).to_bits(), Reverse(self.id))
    }
}

/// What a node's LP starts from, which decides the method that solves it.
pub(super) enum Start {
    Simplex(Basis),
    Pdhg(WarmStart),
}

impl Start {
    fn bytes(&self) -> usize {
        match self {
            Self::Simplex(basis) => basis.bytes(),
            Self::Pdhg(start) => start.bytes(),
        }
    }
}

#[derive(Default)]
struct Queue {
    entries: BTreeMap<Rank, (Node, Start)>,
    /// The node from which each busy worker started.
    held: Vec<Node>,
}

#[derive(Default)]
pub(super) struct Frontier {
    queue: Mutex<Queue>,
    changed: Condvar,
    bytes: AtomicUsize,
    idle_workers: AtomicUsize,
}

impl Frontier {
    pub(super) fn push(&self, node: Node, start: Start) {
        self.bytes.fetch_add(start.bytes(), Relaxed);
        let replaced = lock(&self.queue).entries.insert(node.rank(), (node, start));
        debug_assert!(replaced.is_none(), "a node is in the frontier once at most");
        self.changed.notify_one();
    }

    /// The best node, which the caller must [`release`](Self::release). Waits while other workers
    /// may yet produce one.
    pub(super) fn take(&self, must_end: impl Fn() -> bool) -> Option<(Node, Start)> {
        let mut queue = lock(&self.queue);
        while !must_end() {
            if let Some(taken) = self.pop(&mut queue) {
                return Some(taken);
            }
            if queue.held.is_empty() {
                break;
            }
            self.idle_workers.fetch_add(1, Relaxed);
            queue = self.changed.wait_timeout(queue, NAP).unwrap_or_else(PoisonError::into_inner).0;
            self.idle_workers.fetch_sub(1, Relaxed);
        }
        None
    }

    /// As [`take`](Self::take), without waiting.
    pub(super) fn try_take(&self) -> Option<(Node, Start)> {
        self.pop(&mut lock(&self.queue))
    }

    fn pop(&self, queue: &mut Queue) -> Option<(Node, Start)> {
        let (_, (node, start)) = queue.entries.pop_first()?;
        self.bytes.fetch_sub(start.bytes(), Relaxed);
        queue.held.push(node);
        Some((node, start))
    }

    /// Says that a worker goes on with a node, which it must release.
    pub(super) fn hold(&self, node: Node) {
        lock(&self.queue).held.push(node);
    }

    /// Says that what is open below a taken node, and not pushed, has this bound.
    pub(super) fn raise(&self, node: Node, bound: f64) {
        let mut queue = lock(&self.queue);
        queue.held.iter_mut().filter(|held| held.id == node.id).for_each(|held| held.bound = bound);
    }

    /// Says that all that is still open below a taken node has been pushed.
    pub(super) fn release(&self, node: Node) {
        let mut queue = lock(&self.queue);
        let index = queue.held.iter().position(|held| held.id == node.id);
        debug_assert!(index.is_some(), "a node is released once for each time that it is held");
        if let Some(index) = index {
            queue.held.swap_remove(index);
        }
        self.changed.notify_all();
    }

    /// The least safe bound of any open node.
    pub(super) fn bound(&self) -> f64 {
        let queue = lock(&self.queue);
        let open = queue.entries.values().map(|entry| &entry.0).chain(&queue.held);
        open.map(|node| node.bound).fold(f64::INFINITY, f64::min)
    }

    /// About the memory that its nodes take.
    pub(super) fn bytes(&self) -> usize {
        self.bytes.load(Relaxed)
    }

    pub(super) fn is_awaited(&self) -> bool {
        self.idle_workers.load(Relaxed) > 0
    }
}
