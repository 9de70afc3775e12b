//! Long work on a thread of its own, while the caller's thread attends to Python.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError};
use pyo3::prelude::*;
use routecover::{Cancel, Progress, Settings};

use crate::errors::raised;

/// How often signals and progress are attended to.
const TICK: Duration = Duration::from_millis(50);

/// How long after Ctrl-C work that has no plan yet may still deliver one.
const GRACE: Duration = Duration::from_millis(700);

/// As much as a main thread has.
const STACK: usize = 8 << 20;

/// What a solve and its caller share.
#[derive(Clone, Default)]
pub struct Watch {
    cancel: Cancel,
    latest: Arc<Mutex<Option<Progress>>>,
}

impl Watch {
    pub fn add_to(&self, settings: Settings) -> Settings {
        let latest = self.latest.clone();
        let keep = move |progress: &Progress| {
            *latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(*progress)
        };
        settings.cancel(self.cancel.clone()).progress(keep)
    }

    fn take(&self) -> Option<Progress> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

/// Runs work that has no result until it ends. Ctrl-C leaves it to wind down unseen.
pub fn whole<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Watch) -> routecover::Result<T> + Send + 'static,
) -> PyResult<T> {
    attend(py, None, false, work)
}

/// Runs a solve. Ctrl-C gives its best plan, unless it has none or is pressed again.
pub fn anytime<T: Send + 'static>(
    py: Python<'_>,
    listener: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(&Watch) -> routecover::Result<T> + Send + 'static,
) -> PyResult<T> {
    attend(py, listener, true, work)
}

fn attend<T: Send + 'static>(
    py: Python<'_>,
    listener: Option<&Bound<'_, PyAny>>,
    is_anytime: bool,
    work: impl FnOnce(&Watch) -> routecover::Result<T> + Send + 'static,
) -> PyResult<T> {
    let watch = Watch::default();
    let (sender, mut receiver) = mpsc::channel();
    let shared = watch.clone();
    std::thread::Builder::new()
        .stack_size(STACK)
        .spawn(move || drop(sender.send(work(&shared))))?;
    let mut has_plan = false;
    let mut interrupted = None::<Instant>;
    loop {
        let waiting = &mut receiver;
        let result = py.detach(move || waiting.recv_timeout(TICK));
        let progress = watch.take();
        has_plan |= progress.is_some_and(|progress| progress.incumbent.is_some());
        let tell = |(listener, now): (&Bound<'_, PyAny>, Progress)| {
            listener
                .call1((now.incumbent, now.lower_bound, now.nodes, now.elapsed.as_secs_f64()))
                .map(drop)
        };
        if let Err(error) =
            py.check_signals().and_then(|()| listener.zip(progress).map_or(Ok(()), tell))
        {
            watch.cancel.cancel();
            let is_first = interrupted.replace(Instant::now()).is_none();
            if !(is_anytime && is_first && error.is_instance_of::<PyKeyboardInterrupt>(py)) {
                return Err(error);
            }
        }
        match result {
            Ok(result) => return result.map_err(raised),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("routecover failed; this is a bug"));
            }
            Err(RecvTimeoutError::Timeout)
                if !has_plan && interrupted.is_some_and(|since| since.elapsed() > GRACE) =>
            {
                return Err(PyKeyboardInterrupt::new_err("there was no plan yet"));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
}
