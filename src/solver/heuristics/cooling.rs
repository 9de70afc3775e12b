//! Runs of annealing, each slower than the last.

use std::sync::Arc;
use std::time::Duration;

use super::annealing::{Annealing, Conditions};
use super::greedy;
use super::portfolio::incumbent_in;
use crate::model::SiteId;
use crate::random::Random;
use crate::solver::Problem;
use crate::solver::tree::Task;
use crate::solver::tuning::annealing::*;
use crate::solver::tuning::heuristics::SLICE;

#[derive(Default)]
pub(super) struct Cooling {
    run: Option<Run>,
    /// The last one that ended, until the next begins.
    ended: Option<Annealing>,
    ended_runs: i32,
}

struct Run {
    annealing: Annealing,
    time_left: Option<Duration>,
    counted: u64,
}

impl Cooling {
    /// Takes a few sweeps. Returns the effort, and whether a better cover came of them.
    pub(super) fn advance(
        &mut self,
        task: &Task,
        core: &Arc<Problem>,
        random: &mut Random,
    ) -> (u64, bool) {
        let Run { annealing, time_left, counted } = self.run.get_or_insert_with(|| {
            let mut annealing =
                Annealing::new(core.clone(), &incumbent_in(task, core), random.fork());
            self.ended.take().into_iter().for_each(|ended| annealing.inherit(ended));
            Run { annealing, time_left: task.stop.time_left(), counted: 0 }
        });
        let length = (FIRST_LENGTH * GROWTH.powi(self.ended_runs)).min(LONGEST);
        let times = task.stop.time_left().zip(*time_left);
        let passed = times.map_or(0.0, |(now, then)| 1.0 - now.div_duration_f64(then));
        let by_time = (passed - TIME_SHARES[0]) / (TIME_SHARES[1] - TIME_SHARES[0]);
        let core = annealing.problem.clone();
        let end = annealing.effort + SLICE;
        let mut succeeded = false;
        let mut offer = |cover: &[SiteId]| {
            if cover.len() as f64 * core.costs[0] < task.incumbent.cover_cost() {
                succeeded |= task.offer_from(&core, cover);
            }
        };
        let mut progress = 0.0;
        while annealing.effort < end && progress < 1.0 {
            progress = (annealing.sweeps as f64 / length).max(by_time).min(1.0);
            annealing.sweep(conditions(progress, length));
            if annealing.is_cover() {
                offer(annealing.sites());
            }
        }
        let effort = annealing.effort - std::mem::replace(counted, annealing.effort);
        if progress == 1.0 {
            offer(&greedy(&core, annealing.sites()));
            self.ended = self.run.take().map(|run| run.annealing);
            self.ended_runs += 1;
        }
        (effort, succeeded)
    }
}

/// At a share of the way through a run of so many sweeps.
fn conditions(progress: f64, length: f64) -> Conditions {
    let along = |[first, last]: [f64; 2]| first * (last / first).powf(progress);
    let pace = (USUAL_LENGTH / length).sqrt();
    Conditions {
        temperature: along(TEMPERATURES) as f32,
        rise: (pace * along(RISES)) as f32,
        fading: (pace * along(FADINGS)) as f32,
    }
}
