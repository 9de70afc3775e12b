//! Adds up the progress of the parts, passes it to the caller's observer, and ends the solve when
//! the gap is as small as was asked, or no longer holds the cost that was asked about.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::control::{Cancel, Progress, Stop, lock};
use crate::settings::{Observer, Settings};

/// The least time between two calls of the observer.
const INTERVAL: Duration = Duration::from_millis(100);

/// The share of the cost by which running sums may be off.
const ROUNDING: f64 = 1e-9;

/// The state of one part, in working costs.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    pub(super) incumbent: f64,
    pub(super) bound: f64,
    pub(super) nodes: u64,
}

const UNKNOWN: Standing = Standing { incumbent: f64::INFINITY, bound: 0.0, nodes: 0 };

struct Board {
    best: Standing,
    /// Over the parts and the sites outside them, without the incumbents of the parts that have none.
    sums: Standing,
    uncovered: usize,
    parts: Vec<Standing>,
    told: Option<Instant>,
}

pub(crate) struct Monitor<'a> {
    observer: Option<&'a Observer>,
    gap: f64,
    threshold: Option<f64>,
    satisfied: &'a Cancel,
    /// The real cost of one unit of working cost.
    worth: f64,
    began: Instant,
    board: Mutex<Board>,
}

impl<'a> Monitor<'a> {
    pub(crate) fn new(settings: &'a Settings, stop: &'a Stop, worth: f64) -> Self {
        let board =
            Board { best: UNKNOWN, sums: UNKNOWN, uncovered: 0, parts: Vec::new(), told: None };
        let (observer, gap, satisfied) =
            (settings.observer.as_ref(), settings.gap, &stop.satisfied);
        let threshold = settings.threshold.map(|cost| cost / worth);
        Self {
            observer,
            gap,
            threshold,
            satisfied,
            worth,
            began: Instant::now(),
            board: Mutex::new(board),
        }
    }

    /// From now on the problem is `count` parts, and sites that cost `offset`.
    pub(super) fn split(&self, offset: f64, count: usize) {
        let mut board = lock(&self.board);
        board.parts = vec![UNKNOWN; count];
        (board.sums, board.uncovered) =
            (Standing { incumbent: offset, bound: offset, nodes: 0 }, count);
    }

    /// As [`update`](Self::update), for news that is not worth telling by itself.
    pub(super) fn note(&self, part: usize, news: Standing) {
        lock(&self.board).improve(part, news);
    }

    pub(super) fn update(&self, part: usize, news: Standing) {
        let mut board = lock(&self.board);
        board.improve(part, news);
        let Standing { incumbent, bound, .. } = board.best;
        // Where the gap is closed altogether, the parts end by themselves.
        let is_near = self.gap > 0.0 && bound >= incumbent * (1.0 - self.gap + ROUNDING);
        let is_decided =
            self.threshold.is_some_and(|cost| incumbent <= cost || bound > cost * (1.0 + ROUNDING));
        if bound < incumbent && (is_near || is_decided) {
            self.satisfied.cancel();
        }
        let Some(observer) = self.observer else { return };
        if board.told.is_some_and(|told| told.elapsed() < INTERVAL) {
            return;
        }
        board.told = Some(Instant::now());
        let Standing { incumbent, bound, nodes } = board.best;
        // The cover's cost will be summed in another order, and must not come out higher.
        let margin = if incumbent.fract() == 0.0 { 1.0 } else { 1.0 + 64.0 * f64::EPSILON };
        let incumbent = incumbent.is_finite().then_some(incumbent * margin * self.worth);
        observer(&Progress {
            incumbent,
            lower_bound: bound * self.worth,
            nodes,
            elapsed: self.began.elapsed(),
        });
    }
}

impl Standing {
    /// Before any search.
    pub(super) fn first(incumbent: f64, bound: f64) -> Self {
        Self { incumbent, bound, nodes: 0 }
    }
    fn improve(&mut self, news: Self) {
        self.incumbent = self.incumbent.min(news.incumbent);
        self.bound = self.bound.max(news.bound).min(self.incumbent);
        self.nodes = self.nodes.max(news.nodes);
    }
}

impl Board {
    fn improve(&mut self, part: usize, news: Standing) {
        let old = self.parts[part];
        self.parts[part].improve(news);
        let (new, known) =
            (self.parts[part], |cost: f64| if cost.is_finite() { cost } else { 0.0 });
        self.uncovered -= usize::from(new.incumbent.is_finite() && !old.incumbent.is_finite());
        self.sums.incumbent += known(new.incumbent) - known(old.incumbent);
        self.sums.bound += new.bound - old.bound;
        self.sums.nodes += new.nodes - old.nodes;
        let incumbent = if self.uncovered == 0 { self.sums.incumbent } else { f64::INFINITY };
        self.best.improve(Standing { incumbent, ..self.sums });
    }
}
