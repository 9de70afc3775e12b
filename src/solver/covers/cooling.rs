//! Runs of annealing, each slower than the last.

use std::sync::Arc;
use std::time::Duration;

use super::anneal::{Annealing, Climate};
use super::greedy;
use super::improver::incumbent_in;
use super::local::SLICE;
use crate::random::Random;
use crate::solver::presolve::Subproblem;
use crate::solver::search::Task;

/// The sweeps of the first run and of the longest, and the factor from one run to the next.
const FIRST_LENGTH: f64 = 500.0;
const LONGEST: f64 = 200_000.0;
const GROWTH: f64 = 4.0;

/// At the start of a run and at its end. Between the two each changes by a steady factor.
const TEMPERATURES: [f64; 2] = [0.045, 0.023];
const RISES: [f64; 2] = [0.004, 0.018];
const FADINGS: [f64; 2] = [1e-3, 1e-6];

/// Prices change at those rates in a run of this length, and by the square root more slowly in a longer one.
const USUAL_LENGTH: f64 = 3_000.0;

/// Of the time that was left when a run began, it may hurry after the first share, so as to end by the second.
const TIME_SHARES: [f64; 2] = [0.05, 0.9];

pub(super) struct Cooling {
    run: Option<Run>,
    /// The last one that ended, until the next begins.
    ended: Option<Annealing>,
    /// The sweeps of the present run, or else of the next.
    length: f64,
}

struct Run {
    annealing: Annealing,
    time_left: Option<Duration>,
    counted: u64,
}

impl Default for Cooling {
    fn default() -> Self {
        Self { run: None, ended: None, length: FIRST_LENGTH }
    }
}

impl Cooling {
    /// Takes a few sweeps. Returns the effort, and whether a better cover came of them.
    pub(super) fn advance(
        &mut self,
        task: &Task,
        core: &Arc<Subproblem>,
        random: &mut Random,
    ) -> (u64, bool) {
        let Run { annealing, time_left, counted } = self.run.get_or_insert_with(|| {
            let seed = random.below(1 << 30) as u64;
            let mut annealing = Annealing::new(core.clone(), &incumbent_in(task, core), seed);
            self.ended.take().into_iter().for_each(|ended| annealing.inherit(ended));
            Run { annealing, time_left: task.stop.time_left(), counted: 0 }
        });
        let times = task.stop.time_left().zip(*time_left);
        let passed = times.map_or(0.0, |(now, then)| 1.0 - now.div_duration_f64(then));
        let by_time = (passed - TIME_SHARES[0]) / (TIME_SHARES[1] - TIME_SHARES[0]);
        let (core, end, mut succeeded) =
            (annealing.problem.clone(), annealing.effort + SLICE, false);
        let mut offer = |cover: &[u32]| {
            if cover.len() as f64 * core.costs[0] < task.incumbent.cover_cost() {
                succeeded |= task.incumbent.offer(task.costs, core.outer_sites(cover));
            }
        };
        let mut progress = 0.0;
        while annealing.effort < end && progress < 1.0 {
            progress = (annealing.sweeps as f64 / self.length).max(by_time).min(1.0);
            annealing.sweep(climate(progress, self.length));
            if annealing.is_cover() {
                offer(annealing.sites());
            }
        }
        let effort = annealing.effort - std::mem::replace(counted, annealing.effort);
        if progress == 1.0 {
            offer(&greedy(&core.matrix, &core.costs, annealing.sites().to_vec()));
            self.ended = self.run.take().map(|run| run.annealing);
            self.length = (GROWTH * self.length).min(LONGEST);
        }
        (effort, succeeded)
    }
}

/// At a share of the way through a run of so many sweeps.
fn climate(progress: f64, length: f64) -> Climate {
    let along = |[first, last]: [f64; 2]| first * (last / first).powf(progress);
    let pace = (USUAL_LENGTH / length).sqrt();
    Climate {
        temperature: along(TEMPERATURES) as f32,
        rise: (pace * along(RISES)) as f32,
        fading: (pace * along(FADINGS)) as f32,
    }
}
