//! Adds up the progress of the parts, and passes it to the caller's observer.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::control::{Progress, lock};
use crate::settings::Observer;

/// The least time between two calls of the observer.
const INTERVAL: Duration = Duration::from_millis(100);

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
    /// The cost of the sites outside all parts.
    offset: f64,
    parts: Vec<Standing>,
    told: Option<Instant>,
}

pub(super) struct Monitor<'a> {
    observer: Option<&'a Observer>,
    /// The real cost of one unit of working cost.
    worth: f64,
    began: Instant,
    board: Mutex<Board>,
}

impl<'a> Monitor<'a> {
    pub(super) fn new(observer: Option<&'a Observer>, worth: f64) -> Self {
        let board = Board { best: UNKNOWN, offset: 0.0, parts: vec![UNKNOWN], told: None };
        Self { observer, worth, began: Instant::now(), board: Mutex::new(board) }
    }

    /// From now on the problem is `count` parts, and sites that cost `offset`.
    pub(super) fn split(&self, offset: f64, count: usize) {
        let mut board = lock(&self.board);
        board.add_up();
        (board.offset, board.parts) = (offset, vec![UNKNOWN; count]);
    }

    pub(super) fn update(&self, part: usize, news: Standing) {
        let Some(observer) = self.observer else { return };
        let mut board = lock(&self.board);
        board.parts[part].improve(news);
        if board.told.is_some_and(|told| told.elapsed() < INTERVAL) {
            return;
        }
        board.add_up();
        board.told = Some(Instant::now());
        let Standing { incumbent, bound, nodes } = board.best;
        let incumbent = incumbent.is_finite().then_some(incumbent * self.worth);
        observer(&Progress {
            incumbent,
            lower_bound: bound * self.worth,
            nodes,
            elapsed: self.began.elapsed(),
        });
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
    fn add_up(&mut self) {
        self.best.improve(Standing {
            incumbent: self.offset + self.parts.iter().map(|part| part.incumbent).sum::<f64>(),
            bound: self.offset + self.parts.iter().map(|part| part.bound).sum::<f64>(),
            nodes: self.parts.iter().map(|part| part.nodes).sum(),
        });
    }
}
