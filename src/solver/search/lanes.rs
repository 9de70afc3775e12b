//! A search that bounds eight nodes at a time by the first-order method.
//!
//! It suits LPs whose values are spread thinly over many sites: there a branch takes the simplex
//! method hundreds of pivots, and cuts gain little. A node branches as soon as its estimate shows
//! that it cannot close. Otherwise it stays until its duals close it. What is left near a whole
//! cover needs an exact bound, and goes to the simplex method.
//!
//! A node's own bound lags behind its estimate. Near a time limit only bounds count, so the nodes are
//! then taken strictly in order, with no trials and with more care for their duals.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::candidates::{Candidate, Candidates, Sums, TRIALS};
use super::frontier::{Node, Start};
use super::trials::{Choice, LEAST_BALANCE, Set, Shortlist, Trials};
use super::worker::Worker;
use crate::solver::lp::{Basis, Batch, Eight, Guess, Pack, Row};

/// The steps of a round, after which every lane is looked at.
const STEPS: usize = 40;

/// After this many rounds the waiting nodes go to the frontier, so that the best come next.
const ROUNDS_A_PLUNGE: usize = 3;

/// A node has at least this many rounds, and near the root, where a branch matters most, more.
const LEAST_ROUNDS: u32 = 2;
const ROUNDS_AT_ROOT: u32 = 6;

/// And this many when the search is late.
const LATE_ROUNDS: u32 = 4;

/// After this many rounds a node branches, however near it is to closing.
const MOST_ROUNDS: u32 = 20;

/// A node is worth closing by its duals if its estimate passes the cutoff by this share.
const MARGIN: f64 = 3e-4;

/// After one round an estimate may be this share too low. That falls as the square of the rounds.
const EARLY_ERROR: f64 = 2e-3;

/// The caution of a lane while it estimates, and while it closes its node.
const CAUTIONS: [f64; 2] = [1.0, 4.0];

/// Sets to branch on come from this share of the tight rows, those of the highest duals, and a few more.
const TIGHT_SHARE: f64 = 0.35;
const TIGHT_ROWS: usize = 20;

/// Smaller values take no part in choosing a set.
const LEAST_VALUE: f64 = 3e-3;

/// The most promising pairs of rows that are looked at, for each set wanted. Most are alike.
const PAIRS_A_SET: usize = 50;

/// The sites above zero, with their values.
type Point = Arc<[(u32, f64)]>;

/// A node in a lane.
struct Seat {
    node: Node,
    rounds: u32,
    /// The point after each of the last rounds on the way here, the latest last.
    points: Vec<Point>,
}

/// A node that waits for a lane.
type Waiting = (Node, Guess, Vec<Point>);

struct Lanes<'a, 'w> {
    worker: &'w mut Worker<'a>,
    batch: Batch<'a, Eight>,
    seats: [Option<Seat>; Eight::LANES],
    /// The next one last.
    stack: Vec<Waiting>,
    /// The frontier's nodes above all of these.
    held: Vec<Node>,
    is_late: bool,
}

impl Worker<'_> {
    /// Works from a node taken from the frontier, and from others, until none is at hand.
    pub(super) fn work_in_lanes(&mut self, node: Node, guess: Guess) {
        let Some(layout) = self.layout.clone() else { return };
        let (batch, seats) = (Batch::new(layout), Default::default());
        Lanes {
            worker: self,
            batch,
            seats,
            stack: vec![(node, guess, Vec::new())],
            held: vec![node],
            is_late: false,
        }
        .run();
    }
}

impl Lanes<'_, '_> {
    fn run(&mut self) {
        let (tree, mut counted) = (self.worker.tree, 0);
        for round in 1.. {
            self.is_late = tree.late.is_due();
            if tree.must_pause() || !self.fill_seats() {
                break;
            }
            self.batch.advance(STEPS);
            let estimates = self.batch.estimates();
            for lane in 0..Eight::LANES {
                self.seats[lane] = self.seats[lane]
                    .take()
                    .and_then(|seat| self.review(lane, seat, estimates(lane)));
            }
            let spent = self.batch.effort() - std::mem::replace(&mut counted, self.batch.effort());
            self.worker.other_effort +=
                spent + self.batch.layout().note_steps(spent, tree.task.stop);
            self.worker.account(|| tree.frontier.bound());
            if (self.is_late || round % ROUNDS_A_PLUNGE == 0) && !tree.is_full() {
                self.hand_back();
            } else if tree.frontier.is_awaited() && !self.stack.is_empty() {
                let (node, guess, _) = self.stack.remove(0);
                tree.frontier.push(node, Start::FirstOrder(guess));
            }
        }
        for lane in 0..Eight::LANES {
            self.stack.extend(
                self.seats[lane].take().map(|seat| (seat.node, self.batch.guess(lane), Vec::new())),
            );
        }
        self.hand_back();
    }

    /// Gives the stack to the frontier, which from now on counts just the seated nodes as held.
    fn hand_back(&mut self) {
        let frontier = &self.worker.tree.frontier;
        self.stack
            .drain(..)
            .for_each(|(node, guess, _)| frontier.push(node, Start::FirstOrder(guess)));
        let seated: Vec<Node> = self.seats.iter().flatten().map(|seat| seat.node).collect();
        seated.iter().for_each(|&node| frontier.hold(node));
        std::mem::replace(&mut self.held, seated)
            .into_iter()
            .for_each(|node| frontier.release(node));
    }

    /// Returns whether any lane has a node.
    fn fill_seats(&mut self) -> bool {
        for lane in 0..Eight::LANES {
            if self.seats[lane].is_some() {
                continue;
            }
            match self.next_node() {
                Some((node, guess, points)) => {
                    self.batch.load(lane, guess);
                    self.batch.set_caution(lane, CAUTIONS[usize::from(self.is_late)]);
                    self.seats[lane] = Some(Seat { node, rounds: 0, points });
                }
                None if self.batch.out(lane).is_empty() => {}
                None => self.batch.clear(lane),
            }
        }
        self.seats.iter().any(Option::is_some)
    }

    fn next_node(&mut self) -> Option<Waiting> {
        let tree = self.worker.tree;
        loop {
            match self.stack.pop() {
                Some(next) if next.0.bound < tree.task.cutoff() => return Some(next),
                Some(_) => {}
                None => match tree.frontier.try_take()? {
                    (node, Start::Simplex(basis)) => self.worker.work_below(node, &basis),
                    (node, Start::FirstOrder(guess)) => {
                        self.held.push(node);
                        self.stack.push((node, guess, Vec::new()));
                    }
                },
            }
        }
    }

    /// Closes the node, or branches on it, or returns it for another round.
    fn review(&mut self, lane: usize, mut seat: Seat, estimate: f64) -> Option<Seat> {
        let cutoff = self.worker.tree.task.cutoff();
        seat.rounds += 1;
        seat.node.estimate = estimate;
        if seat.points.len() > TRIALS {
            seat.points.remove(0);
        }
        seat.points.push(self.batch.support(lane).collect());
        let hoped = estimate + cutoff * (EARLY_ERROR / f64::from(seat.rounds).powi(2) - MARGIN);
        let stays = (hoped > cutoff && seat.rounds < MOST_ROUNDS)
            || (self.is_late && seat.rounds < LATE_ROUNDS)
            || seat.rounds < LEAST_ROUNDS + ROUNDS_AT_ROOT / (1 + seat.node.depth);
        if stays && estimate < cutoff {
            return Some(seat);
        }
        let (factor, bound) = self.batch.scaled_bound(lane);
        if stays && bound < cutoff {
            self.batch.set_caution(lane, CAUTIONS[1]);
            return Some(seat);
        }
        let pricing = self.batch.price(lane, factor);
        let bound = pricing.bound;
        let zero = pricing.fixable(cutoff);
        zero.iter().for_each(|&site| self.batch.ban(lane, site));
        if self.worker.note_dual(&mut seat.node, || pricing.dual, bound, zero) {
            return None;
        }
        if stays {
            return Some(seat);
        }
        let effort = self.worker.effort();
        self.worker.improver.visit(self.batch.support(lane).collect(), effort);
        self.branch(lane, seat);
        None
    }

    fn branch(&mut self, lane: usize, seat: Seat) {
        let (tree, parent) = (self.worker.tree, self.batch.guess(lane));
        let Some(Choice { set: Set { sites, mass }, children: [without, mut with] }) =
            self.choose(lane, &seat, &parent)
        else {
            let rows = parent.branches.into_iter().map(|branch| Row::Added(branch.0));
            return tree
                .frontier
                .push(seat.node, Start::Simplex(Basis::restricted(parent.out, rows)));
        };
        let row = tree.recorder.branch_row(sites);
        let first = tree.recorder.branch(seat.node.id, row.clone());
        tree.nodes.fetch_add(2, Relaxed);
        with.1.branches.last_mut().into_iter().for_each(|branch| branch.0 = row.clone());
        let child = |id, (estimate, guess)| {
            (
                Node { id, estimate, depth: seat.node.depth + 1, ..seat.node },
                guess,
                seat.points.clone(),
            )
        };
        let mut children = [child(first, without), child(first + 1, with)];
        if mass < 0.5 {
            children.reverse();
        }
        self.stack.extend(children);
    }

    /// A set to branch on, unless the point is too near a whole cover to trust.
    fn choose(&mut self, lane: usize, seat: &Seat, parent: &Guess) -> Option<Choice> {
        let (task, estimate) = (self.worker.tree.task, seat.node.estimate);
        let room = if self.is_late { 0.0 } else { task.cutoff() - estimate };
        let mut point = vec![0.0; task.costs.len()];
        self.batch.support(lane).for_each(|(site, value)| point[site as usize] = value);
        let mut trials =
            self.worker.trials.take().unwrap_or_else(|| Trials::new(self.batch.layout().clone()));
        let (mut list, before) = (trials.shortlist(parent, &point, room), trials.effort());
        if list.room() > 0 {
            self.add_promising(lane, seat, &mut list);
        }
        let choice = trials.choose(list, parent, estimate, room);
        self.worker.other_effort += trials.effort() - before;
        self.worker.trials = Some(trials);
        choice
    }

    /// The method is slowest along the moves that cost least, so its own last steps show which sets
    /// are dear to move.
    fn add_promising(&mut self, lane: usize, seat: &Seat, list: &mut Shortlist) {
        let problem = &self.batch.layout().problem;
        let support = self.batch.support(lane).filter(|site| site.1 > LEAST_VALUE);
        let mut support: Vec<_> =
            support.map(|(site, mass)| (site, Sums { mass, ..Sums::default() })).collect();
        let mut moves = vec![0.0; problem.costs.len()];
        for (trial, pair) in seat.points.windows(2).enumerate() {
            moves.fill(0.0);
            pair[1].iter().for_each(|&(site, value)| moves[site as usize] += value);
            pair[0].iter().for_each(|&(site, value)| moves[site as usize] -= value);
            let length = moves.iter().fold(f64::MIN_POSITIVE, |sum, x| sum + x * x).sqrt();
            support.iter_mut().for_each(|(site, sums)| {
                sums.moves[trial] = (moves[*site as usize] / length) as f32
            });
        }
        let tight = self.batch.rows(lane, |_, dual| dual > 0.0).filter(|row| row.0.need() == 1);
        let mut tight: Vec<_> = tight.map(|(row, _, dual)| (row, dual)).collect();
        tight.sort_unstable_by(|a, b| b.1.total_cmp(&a.1));
        tight.truncate((TIGHT_SHARE * tight.len() as f64) as usize + TIGHT_ROWS);
        let mut candidates = Candidates::new(problem, &support, tight, LEAST_BALANCE);
        self.worker.other_effort += candidates.effort;
        let (mut pairs, most) = (std::mem::take(&mut candidates.list), PAIRS_A_SET * list.room());
        Candidate::keep_best(&mut pairs, most);
        list.extend(pairs.iter().map(|pair| Set {
            sites: candidates.sites(problem, self.batch.out(lane), pair),
            mass: pair.mass,
        }));
    }
}
