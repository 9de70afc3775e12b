//! How to solve.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::control::{Cancel, Observer, Progress, Stop};
use crate::error::{Error, Result};

/// What solves the parts of an instance that have no easy structure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The built-in branch and cut, which proves all it concludes. HiGHS takes over only if the
    /// arithmetic of an LP fails.
    #[default]
    Auto,
    /// The built-in branch and cut alone, whatever happens.
    Search,
    /// HiGHS, whose conclusions come without proof. Needs the `highs` feature.
    Highs,
}

/// How hard to try to rule sites out before the engine starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fixing {
    /// Reduced-cost fixing, and as much strong fixing as is likely to pay.
    #[default]
    Auto,
    /// Reduced-cost fixing, then strong fixing tried to the end on every site.
    Full,
    /// Reduced-cost fixing alone.
    ReducedCost,
    /// None. With [`Engine::Highs`] this hands HiGHS the undominated rows and nothing else.
    None,
}

/// Options for [`solve`](crate::solve) and [`reduce`](crate::reduce).
///
/// ```
/// use std::time::Duration;
/// use routecover::{Engine, Settings};
///
/// let settings = Settings::default()
///     .engine(Engine::Search)
///     .time_limit(Duration::from_secs(60))
///     .threads(1);
/// ```
#[derive(Clone)]
#[must_use]
pub struct Settings {
    pub(crate) engine: Engine,
    pub(crate) fixing: Fixing,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) gap: f64,
    pub(crate) threads: usize,
    pub(crate) upper_bound: Option<f64>,
    /// The solve may end once it is known whether some cover costs at most this much.
    pub(crate) threshold: Option<f64>,
    /// A budget's search may end once it is known whether some plan covers this much.
    pub(crate) enough: Option<f64>,
    /// Whether to make the rows on demand, if their number is not to decide that.
    pub(crate) on_demand: Option<bool>,
    pub(crate) allow_gaps: bool,
    pub(crate) use_structure: bool,
    pub(crate) proof_memory: usize,
    pub(crate) cancel: Cancel,
    pub(crate) observer: Option<Observer>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            engine: Engine::Auto,
            fixing: Fixing::Auto,
            time_limit: None,
            gap: 0.0,
            threads: 0,
            upper_bound: None,
            threshold: None,
            enough: None,
            on_demand: None,
            allow_gaps: false,
            use_structure: true,
            proof_memory: 2 << 30,
            cancel: Cancel::default(),
            observer: None,
        }
    }
}

impl Settings {
    /// Chooses the engine.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Chooses the fixing mode.
    pub fn fixing(self, fixing: Fixing) -> Self {
        Self { fixing, ..self }
    }

    /// Stops after this long, with the best cover and a true bound.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Stops once the bound is within this share of the cost: 0.01 is one per cent.
    pub fn gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    /// Uses this many threads; 0, the default, means one a core. One thread gives the same result
    /// every time, and any number gives the same cost.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// States that some cover costs at most this much, which lets fixing rule out more.
    pub fn upper_bound(self, cost: f64) -> Self {
        Self { upper_bound: Some(cost), ..self }
    }

    /// Covers all that can be covered when some points are beyond every site's reach.
    pub fn allow_gaps(self, allow_gaps: bool) -> Self {
        Self { allow_gaps, ..self }
    }

    /// With `false`, skips the tests for easy cases, and reports the case as general.
    pub fn use_structure(self, use_structure: bool) -> Self {
        Self { use_structure, ..self }
    }

    /// Keeps at most this many bytes of search proof, 2 GiB by default. If a search needs more, or more
    /// than the system has, its certificate proves the bound at the root only.
    /// Pass 0 if no certificate is wanted.
    pub fn proof_memory(self, bytes: usize) -> Self {
        Self { proof_memory: bytes, ..self }
    }

    /// Lets `cancel` stop the solve.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Calls `observer` a few times a second while the solve runs, from any of its threads.
    pub fn progress(self, observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// The stop signal of a run that starts now.
    pub(crate) fn start(&self) -> Stop {
        let deadline = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Stop { deadline, cancel: self.cancel.clone(), satisfied: Cancel::default() }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        if !(0.0..=1.0).contains(&self.gap) {
            return Err(Error::input(format!(
                "the gap is {}; it must be between 0 and 1",
                self.gap
            )));
        }
        if let Some(cost) = self.upper_bound.filter(|cost| !(0.0..f64::INFINITY).contains(cost)) {
            return Err(Error::input(format!(
                "the upper bound is {cost}; it must be finite and at least zero"
            )));
        }
        if self.engine == Engine::Highs && !cfg!(feature = "highs") {
            return Err(Error::input(
                "this build has no HiGHS; choose another engine, or build with the `highs` feature, which takes \
                 a C++ compiler, cmake and libclang: `cargo install --locked --path .` in the source, or for \
                 Python `pip install ./python -C build-args=\"--features highs\"`",
            ));
        }
        crate::limits::check("threads", self.threads, 1024)
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Settings")
            .field("engine", &self.engine)
            .field("fixing", &self.fixing)
            .field("time_limit", &self.time_limit)
            .field("gap", &self.gap)
            .field("threads", &self.threads)
            .finish_non_exhaustive()
    }
}
