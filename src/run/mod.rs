//! The steps between an instance and the solver's matrices, and back to a report.

mod backup;
mod budget;
mod easy;
mod model;
mod reduce;
mod report;

pub(crate) use backup::backup;
pub(crate) use budget::{Budgeting, unaffordable};
pub(crate) use easy::{solve_easy_routes, solve_rows};
pub(crate) use model::Model;
pub(crate) use reduce::reduce;
pub(crate) use report::report;

use crate::certificate::{CaseWitness, Witness};
use crate::control::Stop;
use crate::model::Instance;
use crate::settings::Settings;
use crate::solver::objective::{Costs, Objective};
use crate::solver::presolve::Subproblem;
use crate::solver::{Context, Monitor, Stages, Structure};

/// One call of `solve` or `reduce`.
pub(crate) struct Run<'a> {
    instance: &'a Instance,
    settings: &'a Settings,
    stop: Stop,
    costs: Costs,
    objective: Objective,
    required: Vec<u32>,
    stages: Stages,
    case: CaseWitness,
    /// What each row of the outermost problem stands for.
    row_names: Vec<Witness>,
}

impl<'a> Run<'a> {
    pub(crate) fn new(instance: &'a Instance, settings: &'a Settings) -> Self {
        let (stop, stages) = (settings.start(), Stages::default());
        let costs = Costs::of(instance.costs().collect());
        Self {
            instance,
            settings,
            stop,
            objective: Objective::new(costs.unit.is_some(), settings.gap),
            required: instance.required().map(|site| site as u32).collect(),
            costs,
            stages,
            case: CaseWitness::General,
            row_names: Vec::new(),
        }
    }

    /// What the solver needs. `structure` tests a part for the easy cases.
    fn context<'c>(
        &'c self,
        structure: &'c (dyn Fn(&Subproblem) -> Structure + Sync),
    ) -> Context<'c> {
        Context {
            settings: self.settings,
            objective: self.objective,
            stop: &self.stop,
            monitor: Monitor::new(self.settings, &self.stop, self.costs.to_real(1.0)),
            proof_memory: (self.settings.proof_memory as u64).into(),
            structure,
        }
    }

    /// The costs with those of the required sites, which are paid anyway, set to zero.
    fn marginal_costs(&self) -> Vec<f64> {
        let mut costs = self.costs.values.clone();
        self.required.iter().for_each(|&site| costs[site as usize] = 0.0);
        costs
    }
}
