//! What the steps of one cheapest cover share.

use crate::certificate::{CaseWitness, Witness};
use crate::control::Stop;
use crate::model::{Id, Instance, SiteId};
use crate::settings::Settings;
use crate::solver::objective::{Costs, Objective};
use crate::solver::{Context, Monitor, Problem, ProofMemory, Stages, Strategy, Structure};

/// One call of `solve`, `backup` or `reduce`.
pub(crate) struct Run<'a> {
    pub(super) instance: &'a Instance,
    pub(crate) settings: &'a Settings,
    /// The sites that each point needs.
    pub(super) need: usize,
    pub(super) strategy: Strategy,
    pub(super) stop: Stop,
    pub(super) costs: Costs,
    pub(super) objective: Objective,
    pub(super) required: Vec<SiteId>,
    pub(super) stages: Stages,
    pub(super) case: CaseWitness,
    /// What each row of the outermost problem stands for, and what it needs.
    pub(super) row_names: Vec<Witness>,
    pub(super) row_needs: Vec<u32>,
    pub(super) hints: Vec<String>,
}

impl<'a> Run<'a> {
    pub(crate) fn new(instance: &'a Instance, settings: &'a Settings, need: usize) -> Self {
        let stop = settings.start();
        let stages = Stages::default();
        let costs = Costs::of(instance.costs().collect());
        Self {
            instance,
            settings,
            need,
            strategy: Strategy::new(settings, need),
            stop,
            objective: Objective::new(costs.unit.is_some(), settings.gap),
            required: instance.required().map(SiteId::new).collect(),
            costs,
            stages,
            case: CaseWitness::General,
            row_names: Vec::new(),
            row_needs: Vec::new(),
            hints: Vec::new(),
        }
    }

    /// What the solver needs. `structure` tests a part for the easy cases.
    pub(super) fn context<'c>(
        &'c self,
        structure: &'c (dyn Fn(&Problem) -> Structure + Sync),
    ) -> Context<'c> {
        Context {
            strategy: self.strategy,
            objective: self.objective,
            stop: &self.stop,
            monitor: Monitor::new(self.settings, &self.stop, self.costs.to_real(1.0)),
            proof_memory: ProofMemory::new(self.settings.proof_memory),
            structure,
        }
    }

    /// The costs with those of the required sites, which are paid anyway, set to zero.
    pub(super) fn marginal_costs(&self) -> Vec<f64> {
        let mut costs = self.costs.values.clone();
        self.required.iter().for_each(|&site| costs[site] = 0.0);
        costs
    }
}
