//! Adds up the progress of the components, and ends the solve when the gap is as small as was asked,
//! or no longer holds the cost that was asked about.

use std::sync::Mutex;

use crate::control::{Cancel, Emitter, Stop, lock};
use crate::settings::Settings;

/// The share of the cost by which running sums may be off.
const ROUNDING: f64 = 1e-9;

/// The state of one component, in working costs.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    pub(super) incumbent: f64,
    pub(super) bound: f64,
    pub(super) nodes: u64,
}

const UNKNOWN: Standing = Standing { incumbent: f64::INFINITY, bound: 0.0, nodes: 0 };

struct Board {
    best: Standing,
    /// Over the components and the sites outside them, without the incumbents of those that have none.
    sums: Standing,
    uncovered: usize,
    /// Whether the components' covers make one of the whole problem.
    trusts_covers: bool,
    components: Vec<Standing>,
    emitter: Emitter,
}

pub(crate) struct Monitor<'a> {
    gap: f64,
    threshold: Option<f64>,
    satisfied: &'a Cancel,
    /// The real cost of one unit of working cost.
    worth: f64,
    board: Mutex<Board>,
}

impl<'a> Monitor<'a> {
    pub(crate) fn new(settings: &Settings, stop: &'a Stop, worth: f64) -> Self {
        let emitter = Emitter::new(settings.observer.clone());
        let board = Board {
            best: UNKNOWN,
            sums: UNKNOWN,
            uncovered: 0,
            trusts_covers: true,
            components: Vec::new(),
            emitter,
        };
        let threshold = settings.threshold.map(|cost| cost / worth);
        Self {
            gap: settings.gap,
            threshold,
            satisfied: &stop.satisfied,
            worth,
            board: board.into(),
        }
    }

    /// From now on the problem is `count` components, and sites that cost `offset`.
    pub(super) fn split(&self, offset: f64, count: usize) {
        let mut board = lock(&self.board);
        board.components = vec![UNKNOWN; count];
        board.sums = Standing { incumbent: offset, bound: offset, nodes: 0 };
        board.uncovered = count;
    }

    /// Says whether the components have all rows from now on. If not, only their bounds count.
    pub(super) fn trust_covers(&self, trusts: bool) {
        lock(&self.board).trusts_covers = trusts;
    }

    /// News of the whole problem.
    pub(super) fn improve(&self, incumbent: f64, bound: f64) {
        let mut board = lock(&self.board);
        board.best.improve(Standing { incumbent, bound, nodes: 0 });
        self.tell(&mut board);
    }

    /// As [`update`](Self::update), for news that is not worth telling by itself.
    pub(super) fn note(&self, component: usize, news: Standing) {
        lock(&self.board).improve(component, news);
    }

    pub(super) fn update(&self, component: usize, news: Standing) {
        let mut board = lock(&self.board);
        board.improve(component, news);
        self.tell(&mut board);
    }

    fn tell(&self, board: &mut Board) {
        let Standing { incumbent, bound, nodes } = board.best;
        // Where the gap is closed altogether, the components end by themselves.
        let is_near = self.gap > 0.0 && bound >= incumbent * (1.0 - self.gap + ROUNDING);
        let is_decided =
            self.threshold.is_some_and(|cost| incumbent <= cost || bound > cost * (1.0 + ROUNDING));
        if bound < incumbent && (is_near || is_decided) {
            self.satisfied.cancel();
        }
        // The cover's cost will be summed in another order, and must not come out higher.
        let margin = if incumbent.fract() == 0.0 { 1.0 } else { 1.0 + 64.0 * f64::EPSILON };
        let incumbent = incumbent.is_finite().then_some(incumbent * margin * self.worth);
        board.emitter.emit(incumbent, nodes, || bound * self.worth);
    }
}

impl Standing {
    fn improve(&mut self, news: Self) {
        self.incumbent = self.incumbent.min(news.incumbent);
        self.bound = self.bound.max(news.bound).min(self.incumbent);
        self.nodes = self.nodes.max(news.nodes);
    }
}

impl Board {
    fn improve(&mut self, component: usize, news: Standing) {
        let old = self.components[component];
        self.components[component].improve(news);
        let new = self.components[component];
        let known = |cost: f64| if cost.is_finite() { cost } else { 0.0 };
        self.uncovered -= usize::from(new.incumbent.is_finite() && !old.incumbent.is_finite());
        self.sums.incumbent += known(new.incumbent) - known(old.incumbent);
        self.sums.bound += new.bound - old.bound;
        self.sums.nodes += new.nodes - old.nodes;
        let has_cover = self.uncovered == 0 && self.trusts_covers;
        let incumbent = if has_cover { self.sums.incumbent } else { f64::INFINITY };
        self.best.improve(Standing { incumbent, ..self.sums });
    }
}
