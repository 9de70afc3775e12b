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

use super::candidates::{Candidate, Candidates, Sums, branching_row};
use super::frontier::{Node, Start};
use super::strong_branching::{Choice, Set, Shortlist, StrongBranching};
use super::worker::Worker;
use crate::model::SiteId;
use crate::solver::lp::{Basis, Batch, Eight, Pack, Row, WarmStart};
use crate::solver::tuning::batched_nodes::*;
use crate::solver::tuning::branching::TRIALS;
use crate::solver::tuning::strong_branching::LEAST_BALANCE;

/// The sites above zero, with their values.
type Point = Arc<[(SiteId, f64)]>;

/// A node in a lane.
struct Seat {
    node: Node,
    rounds: u32,
    /// The point after each of the last rounds on the way here, the latest last.
    points: Vec<Point>,
}

/// A node that waits for a lane.
type Waiting = (Node, WarmStart, Vec<Point>);

struct BatchedNodes<'a, 'w> {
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
    pub(super) fn work_in_batch(&mut self, node: Node, start: WarmStart) {
        let Some(batch) = self.layout.clone().map(Batch::new) else { return };
        let stack = vec![(node, start, Vec::new())];
        let seats = Default::default();
        BatchedNodes { worker: self, batch, seats, stack, held: vec![node], is_late: false }.run();
    }
}

impl BatchedNodes<'_, '_> {
    fn run(&mut self) {
        let tree = self.worker.tree;
        let mut counted = 0;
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
            let spent = self.batch.effort() - counted;
            counted += spent;
            self.worker.other_effort +=
                spent + self.batch.layout().note_steps(spent, tree.task.stop);
            self.worker.account(|| tree.frontier.bound());
            if (self.is_late || round % ROUNDS_A_PLUNGE == 0) && !tree.is_full() {
                self.hand_back();
            } else if tree.frontier.is_awaited() && !self.stack.is_empty() {
                let (node, start, _) = self.stack.remove(0);
                tree.frontier.push(node, Start::Pdhg(start));
            }
        }
        for lane in 0..Eight::LANES {
            if let Some(seat) = self.seats[lane].take() {
                self.stack.push((seat.node, self.batch.warm_start(lane), Vec::new()));
            }
        }
        self.hand_back();
    }

    /// Gives the stack to the frontier, which from now on counts just the seated nodes as held.
    fn hand_back(&mut self) {
        let frontier = &self.worker.tree.frontier;
        for (node, start, _) in self.stack.drain(..) {
            frontier.push(node, Start::Pdhg(start));
        }
        let seated: Vec<Node> = self.seats.iter().flatten().map(|seat| seat.node).collect();
        seated.iter().for_each(|&node| frontier.hold(node));
        self.held.iter().for_each(|&node| frontier.release(node));
        self.held = seated;
    }

    /// Returns whether any lane has a node.
    fn fill_seats(&mut self) -> bool {
        for lane in 0..Eight::LANES {
            if self.seats[lane].is_some() {
                continue;
            }
            match self.next_node() {
                Some((node, start, points)) => {
                    self.batch.load(lane, start);
                    self.batch.set_primal_weight(lane, PRIMAL_WEIGHTS[usize::from(self.is_late)]);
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
                    (node, Start::Pdhg(start)) => {
                        self.held.push(node);
                        self.stack.push((node, start, Vec::new()));
                    }
                },
            }
        }
    }

    /// Closes the node, or branches on it, or returns it for another round.
    fn review(&mut self, lane: usize, mut seat: Seat, estimate: f64) -> Option<Seat> {
        if self.batch.has_diverged(lane) {
            self.leave_to_simplex(seat.node, self.batch.warm_start(lane));
            return None;
        }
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
            self.batch.set_primal_weight(lane, PRIMAL_WEIGHTS[1]);
            return Some(seat);
        }
        let priced = self.batch.price(lane, factor);
        let bound = priced.bound;
        let zero = priced.fixable(cutoff);
        zero.iter().for_each(|&site| self.batch.ban(lane, site));
        if self.worker.note_dual(&mut seat.node, || priced.dual, bound, zero) {
            return None;
        }
        if stays {
            return Some(seat);
        }
        let effort = self.worker.effort();
        self.worker.heuristics.visit(self.batch.support(lane).collect(), effort);
        self.branch(lane, seat);
        None
    }

    fn leave_to_simplex(&self, node: Node, WarmStart { out, branches, .. }: WarmStart) {
        let rows = branches.into_iter().map(|(row, _)| Row::Added(row));
        self.worker.tree.frontier.push(node, Start::Simplex(Basis::restricted(out, rows)));
    }

    fn branch(&mut self, lane: usize, seat: Seat) {
        let tree = self.worker.tree;
        let parent = self.batch.warm_start(lane);
        let Some(choice) = self.choose(lane, &seat, &parent) else {
            return self.leave_to_simplex(seat.node, parent);
        };
        let Choice { set: Set { sites, mass }, children: [without, mut with] } = choice;
        let row = tree.recorder.branch_row(sites);
        let first = tree.recorder.branch(seat.node.id, row.clone());
        tree.nodes.fetch_add(2, Relaxed);
        with.1.branches.last_mut().into_iter().for_each(|branch| branch.0 = row.clone());
        let depth = seat.node.depth + 1;
        let child = |id, (estimate, start)| {
            (Node { id, estimate, depth, ..seat.node }, start, seat.points.clone())
        };
        let mut children = [child(first, without), child(first + 1, with)];
        if mass < 0.5 {
            children.reverse();
        }
        self.stack.extend(children);
    }

    /// A set to branch on, unless the point is too near a whole cover to trust.
    fn choose(&mut self, lane: usize, seat: &Seat, parent: &WarmStart) -> Option<Choice> {
        let task = self.worker.tree.task;
        let estimate = seat.node.estimate;
        let room = if self.is_late { 0.0 } else { task.cutoff() - estimate };
        let layout = self.batch.layout();
        let point = layout.relaxation.point(self.batch.support(lane));
        let known = self.worker.strong_branching.take();
        let mut trials = known.unwrap_or_else(|| StrongBranching::new(layout.clone()));
        let mut list = trials.shortlist(parent, &point, room);
        let before = trials.effort();
        if list.room() > 0 {
            self.add_promising(lane, seat, &point, &mut list);
        }
        let choice = trials.choose(list, parent, estimate, room);
        self.worker.other_effort += trials.effort() - before;
        self.worker.strong_branching = Some(trials);
        choice
    }

    /// The method is slowest along the moves that cost least, so its own last steps show which sets
    /// are dear to move.
    fn add_promising(&mut self, lane: usize, seat: &Seat, point: &[f64], list: &mut Shortlist) {
        let relaxation = &self.batch.layout().relaxation;
        let support = self.batch.support(lane).filter(|site| site.1 > LEAST_VALUE);
        let mut support: Vec<_> =
            support.map(|(site, mass)| (site, Sums { mass, ..Sums::default() })).collect();
        let mut moves = vec![0.0; relaxation.costs.len()];
        for (trial, pair) in seat.points.windows(2).enumerate() {
            moves.fill(0.0);
            pair[1].iter().for_each(|&(site, value)| moves[site] += value);
            pair[0].iter().for_each(|&(site, value)| moves[site] -= value);
            let length = moves.iter().fold(f64::MIN_POSITIVE, |sum, x| sum + x * x).sqrt();
            for (site, sums) in &mut support {
                sums.moves[trial] = (moves[*site] / length) as f32;
            }
        }
        let tight = self.batch.rows(lane, |_, dual| dual > 0.0).filter_map(|(row, _, dual)| {
            Some((branching_row(relaxation, &row, |site| point[site])?, dual))
        });
        let mut tight: Vec<_> = tight.collect();
        tight.sort_unstable_by(|a, b| b.1.total_cmp(&a.1));
        tight.truncate((TIGHT_SHARE * tight.len() as f64) as usize + TIGHT_ROWS);
        let mut candidates = Candidates::new(relaxation, &support, tight, LEAST_BALANCE);
        self.worker.other_effort += candidates.effort;
        let mut pairs = std::mem::take(&mut candidates.list);
        let most = PAIRS_A_SET * list.room();
        Candidate::keep_best(&mut pairs, most);
        list.extend(pairs.iter().map(|pair| Set {
            sites: candidates.sites(relaxation, self.batch.out(lane), pair),
            mass: pair.mass,
        }));
    }
}
