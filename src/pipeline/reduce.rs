//! The paper's steps (a) to (c) on their own.

use std::sync::atomic::AtomicU64;

use super::fixing::Pass;
use super::part::Part;
use super::{Model, Run};
use crate::error::{Error, Result};
use crate::model::{Demand, Instance, Lists, SetCover};
use crate::presolve::Budget;
use crate::report::Reduction;
use crate::search::Role;
use crate::settings::Fixing;

/// The effort of the search for an upper bound, for each one in the matrix, in processor cycles.
const SEARCH_EFFORT: u64 = 5_000;

/// The LP's value is taken from perturbed costs, and may be this share too high.
const LP_ERROR: f64 = 1e-4;

pub(crate) fn reduce(mut run: Run) -> Result<Reduction> {
    // Nothing true can be returned without the rows, so a limit applies only to fixing.
    let stop = std::mem::take(&mut run.stop);
    let mut model = Model::new(&run);
    let problem = model.rows(&mut run)?.unwrap_or_default();
    run.stop = stop;
    let infeasible = model.has_gaps() && !run.settings.allow_gaps;
    let mut part = Part::new(&run, 0, problem);
    part.residual.settle(&[], &run.required, &run.stop);
    let mut complete = true;
    if !infeasible {
        let ties = Pass { keep_ties: true, ..Pass::default() };
        part.greedy_cover();
        match run.settings.upper_bound {
            Some(cost) => part.lower_incumbent(run.costs.to_working(cost)),
            None if run.settings.fixing == Fixing::None => {}
            None => search_briefly(&mut part),
        }
        if run.settings.fixing != Fixing::None {
            complete &= Pass { reduced_cost: true, ..ties }.run(&mut part);
        }
        if matches!(run.settings.fixing, Fixing::Auto | Fixing::Full) {
            complete &= Pass { strong: Some(Budget::Full), ..ties }.run(&mut part);
        }
        let least = part.lp_bound.unwrap_or(0.0).max(part.residual.chosen_cost);
        if part.problem().empty_row().is_some() || least > part.incumbent() * (1.0 + LP_ERROR) {
            let cost = run.costs.to_real(part.incumbent());
            return Err(Error::input(format!(
                "the upper bound {cost} is too low: no cover is that cheap"
            )));
        }
    }
    Ok(Reduction {
        upper_bound: (!infeasible).then(|| run.costs.to_real(part.incumbent())),
        lp_bound: part.lp_bound.map(|bound| run.costs.to_real(bound)),
        complete: complete && !run.stop.is_due(),
        instance: remainder(&part, infeasible),
        stages: [run.stages.list.as_slice(), &part.stages.list].concat(),
    })
}

fn search_briefly(part: &mut Part) {
    let effort = SEARCH_EFFORT * part.problem().matrix.rows.items().len() as u64;
    part.search(Role::First, effort, &AtomicU64::new(0));
    part.end_stage("upper-bound");
}

/// The residual problem with the required sites put back. If infeasible, it gains an empty row.
fn remainder(part: &Part, infeasible: bool) -> Instance {
    let (instance, problem) = (part.run.instance, part.problem());
    let mut sites = [problem.sites.as_slice(), &part.run.required].concat();
    sites.sort_unstable();
    let place =
        |&column: &u32| sites.partition_point(|&site| site < problem.sites[column as usize]) as u32;
    let mut rows: Lists = problem.matrix.rows.iter().map(|row| row.iter().map(place)).collect();
    if infeasible {
        rows.push([]);
    }
    let sites = || sites.iter().map(|&site| site as usize);
    let demand = Demand::Matrix {
        problem: SetCover { rows, costs: sites().map(|site| instance.cost(site)).collect() },
        ids: sites().map(|site| instance.id(site).to_owned()).collect(),
        required: sites().map(|site| instance.is_required(site)).collect(),
    };
    Instance { demand }
}
