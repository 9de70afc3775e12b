//! Watching and stopping a running solve.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A handle that stops a solve from another thread. The solve returns its best cover and a true
/// bound. Clones share one flag.
///
/// ```
/// use routecover::{Cancel, Settings};
///
/// let cancel = Cancel::default();
/// let settings = Settings::default().cancel(cancel.clone());
/// cancel.cancel();
/// assert!(cancel.is_cancelled());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Asks every solve that holds this handle to stop.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The state of a running solve, as passed to [`Settings::progress`](crate::Settings::progress).
///
/// For a [budget](crate::questions::budget) the first two are what is covered and the bound above it,
/// and for a [least radius](crate::questions::least_radius) they are radii.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The cost of the best cover so far, if there is one.
    pub incumbent: Option<f64>,
    /// No cover costs less.
    pub lower_bound: f64,
    /// Search nodes so far.
    pub nodes: u64,
    /// Time since the solve began.
    pub elapsed: Duration,
}

pub(crate) type Observer = Arc<dyn Fn(&Progress) + Send + Sync>;

/// The least time between two calls of an observer.
const INTERVAL: Duration = Duration::from_millis(100);

/// Passes the progress of any question on to the caller's observer, a few times a second.
pub(crate) struct Emitter {
    observer: Option<Observer>,
    began: Instant,
    last: Option<Instant>,
}

impl Emitter {
    pub(crate) fn new(observer: Option<Observer>) -> Self {
        Self { observer, began: Instant::now(), last: None }
    }

    /// The `bound` is worked out only if it is time to tell.
    pub(crate) fn emit(&mut self, incumbent: Option<f64>, nodes: u64, bound: impl FnOnce() -> f64) {
        let Some(observer) = &self.observer else { return };
        if self.last.is_none_or(|last| last.elapsed() >= INTERVAL) {
            self.last = Some(Instant::now());
            let elapsed = self.began.elapsed();
            observer(&Progress { incumbent, lower_bound: bound(), nodes, elapsed });
        }
    }
}

/// How long a task that only improves a result may go on past a limit.
const GRACE: Duration = Duration::from_millis(200);

/// When to stop. The default never does.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stop {
    pub(crate) deadline: Option<Instant>,
    pub(crate) cancel: Cancel,
    /// Set by the solve itself, once the gap is as small as was asked.
    pub(crate) satisfied: Cancel,
}

impl Stop {
    /// The same, but due once this share of the time that is left has passed.
    pub(crate) fn within(&self, share: f64) -> Self {
        let deadline = self.time_left().map(|left| Instant::now() + left.mul_f64(share));
        Self { deadline, ..self.clone() }
    }

    /// For a last small task: the same, but if that is due it still allows a moment.
    pub(crate) fn with_grace(&self) -> Self {
        let soon = Instant::now() + GRACE;
        match self.cancel.is_cancelled() {
            true => Self { deadline: Some(soon), ..Self::default() },
            false => {
                let deadline = self.deadline.map(|deadline| deadline.max(soon));
                Self { deadline, cancel: self.cancel.clone(), ..Self::default() }
            }
        }
    }

    /// `None` without a limit.
    pub(crate) fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub(crate) fn is_due(&self) -> bool {
        self.cancel.is_cancelled()
            || self.satisfied.is_cancelled()
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

/// Locks a mutex. A panic elsewhere ends the solve anyway, so poisoning is ignored.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
