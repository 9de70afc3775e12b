//! Balanced matrices (Berge, 1972), for which every vertex of the covering LP is integral.
//!
//! Join each row to the columns of its ones. An odd square submatrix with two ones in each row and
//! column then contains a cycle without chords whose length is 2 modulo 4, and such a cycle is such
//! a submatrix. The search walks every chordless path from one node, short paths first, removes the
//! node, and goes on to the next. That can take exponential time, hence the budget.

use rayon::iter::Either;

use super::{
    Cover, Obstruction, Submatrix, bipartite, consecutive, is_due_at, matrix_of, triangle,
};
use crate::control::Stop;
use crate::model::{Id, Matrix, SetCover, converted};
use crate::solver::Problem;
use crate::solver::heuristics::{Incumbent, greedy};
use crate::solver::objective::Objective;
use crate::solver::tree::Task;

/// A matrix with at most this many rows and columns on cycles is searched to the end. Its graph has
/// a few million chordless paths at most.
const ALWAYS_DECIDED: usize = 20;

/// Steps that any matrix gets. They are few, as there may be thousands of components.
const BASE_BUDGET: u64 = 100_000;

/// Further steps for each one in the matrix, which keeps a fruitless search linear.
const BUDGET_AN_ENTRY: u64 = 16;

/// Evidence that no square submatrix of odd order has two ones in each row and column.
///
/// ```
/// use routecover::SetCover;
/// use routecover::structure::{Balanced, Obstruction};
///
/// let pentagon = SetCover::new((0..5).map(|row| [row, (row + 1) % 5]), [1.0; 5])?;
/// let Some(Err(Obstruction::OddSubmatrix(odd))) = Balanced::recognize(&pentagon) else { panic!() };
/// assert_eq!(odd.rows.len(), 5);
///
/// let hexagon = SetCover::new((0..6).map(|row| [row, (row + 1) % 6]), [1.0; 6])?;
/// let Some(Ok(balanced)) = Balanced::recognize(&hexagon) else { panic!() };
/// assert_eq!(balanced.solve().map(|cover| cover.cost()), Some(3.0));
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Balanced<'a> {
    problem: &'a SetCover,
}

impl<'a> Balanced<'a> {
    /// Tests a matrix as it is, with the work that [`solve`](crate::solve) allows itself: linear in
    /// the number of ones. `None` if that is not enough, which never happens up to 20 × 20.
    pub fn recognize(problem: &'a SetCover) -> Option<Result<Self, Obstruction>> {
        Self::decide(problem, default_budget)
    }

    /// As [`recognize`](Self::recognize), but a search beyond 20 × 20 may look at `steps` entries.
    pub fn recognize_within(
        problem: &'a SetCover,
        steps: u64,
    ) -> Option<Result<Self, Obstruction>> {
        Self::decide(problem, |_| steps)
    }

    /// The cheapest cover: an optimal vertex of one linear program. `None` if a row is empty.
    pub fn solve(&self) -> Option<Cover> {
        let SetCover { rows, costs } = self.problem;
        let problem = Problem::new(matrix_of(self.problem), vec![1; rows.len()], costs.clone());
        let incumbent = Incumbent::to_beat(f64::INFINITY);
        incumbent.offer(&problem, problem.is_feasible().then(|| greedy(&problem, &[]))?);
        // The search ends at its root, unless rounding spoils the vertex and it has to branch.
        Task::new(&problem, Objective::new(false, 0.0), &incumbent, &Stop::default())
            .solve(u64::MAX);
        Some(Cover::new(converted(&incumbent.cover()?), |site| costs[site]))
    }

    fn decide(
        problem: &'a SetCover,
        budget: impl Fn(&Matrix) -> u64,
    ) -> Option<Result<Self, Obstruction>> {
        let matrix = matrix_of(problem);
        let never = Stop::default();
        if let Some(odd) = triangle::probe(&matrix).or_else(|| bipartite::two_color(&matrix).err())
        {
            return Some(Err(Obstruction::OddSubmatrix(odd)));
        }
        // Both easier cases are balanced, at any size.
        if bipartite::wide_row(&matrix.rows).is_none()
            || consecutive::find_order(&matrix, &never).is_some()
        {
            return Some(Ok(Self { problem }));
        }
        let found = search(&matrix, budget(&matrix), &never)?;
        Some(found.map(|()| Self { problem }).map_err(Obstruction::OddSubmatrix))
    }
}

pub(super) fn default_budget(matrix: &Matrix) -> u64 {
    BASE_BUDGET + BUDGET_AN_ENTRY * matrix.ones() as u64
}

/// Looks for an odd submatrix. `None` if the budget ends first, or if stopped.
pub(super) fn search(matrix: &Matrix, budget: u64, stop: &Stop) -> Option<Result<(), Submatrix>> {
    let mut search = CycleSearch::new(matrix, budget, stop);
    for start in 0..matrix.width() {
        if !search.alive[start] {
            continue;
        }
        search.alive[start] = false;
        search.neighbors(start).for_each(|node| search.closes[node] = true);
        let mut longest = 6;
        loop {
            match search.walk(start, longest)? {
                Walk::Found(odd) => return Some(Err(odd)),
                Walk::CutShort => longest *= 2,
                Walk::Exhausted => break,
            }
        }
        search.neighbors(start).for_each(|node| search.closes[node] = false);
        search.peel(vec![start]);
    }
    Some(Ok(()))
}

enum Walk {
    Found(Submatrix),
    CutShort,
    Exhausted,
}

/// The nodes are the columns, then the rows.
struct CycleSearch<'a> {
    matrix: &'a Matrix,
    stop: &'a Stop,
    budget: u64,
    turns: usize,
    /// Whether a node can still lie on a cycle, and how many of its neighbours can.
    alive: Vec<bool>,
    degrees: Vec<usize>,
    /// Whether a node is next to the start.
    closes: Vec<bool>,
    /// How many nodes of the path, apart from the start, a node is next to.
    contacts: Vec<u32>,
}

impl<'a> CycleSearch<'a> {
    fn new(matrix: &'a Matrix, budget: u64, stop: &'a Stop) -> Self {
        let of_rows = matrix.rows.iter().map(<[_]>::len);
        let degrees: Vec<usize> = matrix.columns.iter().map(<[_]>::len).chain(of_rows).collect();
        let count = degrees.len();
        let alive: Vec<bool> = degrees.iter().map(|&degree| degree > 1).collect();
        let dead = (0..count).filter(|&node| !alive[node]).collect();
        let closes = vec![false; count];
        let contacts = vec![0; count];
        let mut search = Self { matrix, stop, budget, turns: 0, alive, degrees, closes, contacts };
        search.peel(dead);
        let is_small =
            |side: &[bool]| side.iter().filter(|&&alive| alive).count() <= ALWAYS_DECIDED;
        let (columns, rows) = search.alive.split_at(matrix.width());
        if is_small(columns) && is_small(rows) {
            search.budget = u64::MAX;
        }
        search
    }

    fn neighbors(&self, node: usize) -> impl ExactSizeIterator<Item = usize> + use<'a> {
        let width = self.matrix.width();
        match node.checked_sub(width) {
            Some(row) => Either::Left(self.matrix.rows[row].iter().map(|site| site.index())),
            None => {
                Either::Right(self.matrix.columns[node].iter().map(move |row| width + row.index()))
            }
        }
    }

    /// Follows the removal of some nodes by that of every node left with one neighbour.
    fn peel(&mut self, mut removed: Vec<usize>) {
        while let Some(node) = removed.pop() {
            for next in self.neighbors(node) {
                self.degrees[next] -= 1;
                if self.degrees[next] < 2 && std::mem::take(&mut self.alive[next]) {
                    removed.push(next);
                }
            }
        }
    }

    /// Tries every chordless cycle through `start` of at most `longest` nodes.
    fn walk(&mut self, start: usize, longest: usize) -> Option<Walk> {
        let mut outcome = Walk::Exhausted;
        let mut path = vec![(start, self.neighbors(start))];
        while let Some((tip, untried)) = path.last_mut() {
            let tip = *tip;
            let contacts = u32::from(tip != start);
            match untried.find(|&next| self.alive[next] && self.contacts[next] == contacts) {
                None => {
                    path.pop();
                    if tip != start {
                        self.neighbors(tip).for_each(|node| self.contacts[node] -= 1);
                    }
                }
                Some(next) if tip != start && self.closes[next] => {
                    if path.len() % 4 == 1 {
                        let cycle: Vec<usize> =
                            path.iter().map(|step| step.0).chain([next]).collect();
                        return Some(Walk::Found(self.submatrix(&cycle)));
                    }
                }
                Some(_) if path.len() + 1 >= longest => outcome = Walk::CutShort,
                Some(next) => {
                    self.spend(self.neighbors(next).len())?;
                    self.neighbors(next).for_each(|node| self.contacts[node] += 1);
                    path.push((next, self.neighbors(next)));
                }
            }
        }
        Some(outcome)
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.budget = self.budget.checked_sub(steps as u64)?;
        self.turns += 1;
        (!is_due_at(self.turns, self.stop)).then_some(())
    }

    /// The cycle starts at a column.
    fn submatrix(&self, cycle: &[usize]) -> Submatrix {
        let pairs = cycle.chunks_exact(2).map(|pair| (pair[0], pair[1] - self.matrix.width()));
        let (columns, rows) = pairs.unzip();
        Submatrix { rows, columns }
    }
}
