//! The steps between an instance and its report.

mod answer;
mod easy;
mod engine;
mod finish;
mod fixing;
mod general;
#[cfg(feature = "highs")]
mod highs;
mod model;
mod monitor;
mod part;
mod reduce;
mod wide;

pub(crate) use easy::solve_easy_routes;
pub(crate) use finish::report;
pub(crate) use general::solve_rows;
pub(crate) use model::Model;
pub(crate) use reduce::reduce;

use std::sync::atomic::AtomicU64;

use crate::certificate::{CaseWitness, Witness};
use crate::control::Stop;
use crate::model::Instance;
use crate::objective::{Costs, Objective};
use crate::settings::{Engine, Fixing, Settings};
use answer::Stages;
use monitor::Monitor;

/// One call of `solve` or `reduce`.
pub(crate) struct Run<'a> {
    instance: &'a Instance,
    settings: &'a Settings,
    stop: Stop,
    costs: Costs,
    objective: Objective,
    required: Vec<u32>,
    monitor: Monitor<'a>,
    proof_memory: AtomicU64,
    #[cfg(feature = "highs")]
    parts_in_highs: AtomicU64,
    stages: Stages,
    case: CaseWitness,
    /// What each row of the outermost problem stands for.
    row_names: Vec<Witness>,
}

impl<'a> Run<'a> {
    pub(crate) fn new(instance: &'a Instance, settings: &'a Settings) -> Self {
        let (stop, stages, costs) = (settings.start(), Stages::default(), Costs::of(instance));
        Self {
            instance,
            settings,
            stop,
            objective: Objective::new(costs.unit.is_some(), settings.gap),
            required: instance.required().map(|site| site as u32).collect(),
            monitor: Monitor::new(settings.observer.as_ref(), costs.to_real(1.0)),
            costs,
            proof_memory: AtomicU64::new(settings.proof_memory as u64),
            #[cfg(feature = "highs")]
            parts_in_highs: AtomicU64::new(0),
            stages,
            case: CaseWitness::General,
            row_names: Vec::new(),
        }
    }

    /// The costs with those of the required sites, which are paid anyway, set to zero.
    fn marginal_costs(&self) -> Vec<f64> {
        let mut costs = self.costs.values.clone();
        self.required.iter().for_each(|&site| costs[site as usize] = 0.0);
        costs
    }

    /// Whether HiGHS is to get the undominated rows and no other help.
    fn is_baseline(&self) -> bool {
        self.settings.engine == Engine::Highs && self.settings.fixing == Fixing::None
    }
}
