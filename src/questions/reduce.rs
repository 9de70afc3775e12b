//! The paper's steps (a) to (c) on their own.

use super::{Model, Run, refuse_region};
use crate::error::{Error, Result};
use crate::model::{Demand, Id, Instance, Lists, SetCover, SiteId};
use crate::report::Reduction;
use crate::solver::{self, Problem, Reduced};

pub(crate) fn reduce(mut run: Run) -> Result<Reduction> {
    refuse_region(run.instance, "reducing to a matrix")?;
    // Nothing true can be returned without the rows, so a limit applies only to fixing.
    let stop = std::mem::take(&mut run.stop);
    run.strategy.allows_on_demand = false;
    let mut model = Model::new(&run);
    let problem = model.rows(&mut run)?.unwrap_or_default();
    let infeasible = model.has_gaps() && !run.settings.allow_gaps;
    let mut reduced = Reduced::new(problem, &run.required, &stop);
    if !infeasible {
        let promised = run.settings.upper_bound.map(|cost| run.costs.to_working(cost));
        solver::reduce(
            &mut reduced,
            run.settings.fixing,
            promised,
            run.objective,
            &stop,
            &mut run.stages,
        );
        if reduced.is_refuted() {
            let cost = run.costs.to_real(reduced.upper_bound);
            return Err(Error::input(format!(
                "the upper bound {cost} is too low: no cover is that cheap"
            )));
        }
    }
    Ok(Reduction {
        upper_bound: (!infeasible).then(|| run.costs.to_real(reduced.upper_bound)),
        lp_bound: reduced.lp_bound.map(|bound| run.costs.to_real(bound)),
        complete: reduced.is_complete && !stop.is_due(),
        instance: remainder(&run, &reduced.residual.problem, infeasible),
        stages: run.stages.list,
    })
}

/// What is left, with the required sites put back. If infeasible, it gains an empty row.
fn remainder(run: &Run, problem: &Problem, infeasible: bool) -> Instance {
    let instance = run.instance;
    let mut sites = [problem.sites.as_slice(), &run.required].concat();
    sites.sort_unstable();
    let place =
        |&column: &SiteId| sites.partition_point(|&site| site < problem.sites[column]) as u32;
    let mut rows: Lists = problem.matrix.rows.iter().map(|row| row.iter().map(place)).collect();
    if infeasible {
        rows.push([]);
    }
    let sites = || sites.iter().map(|site| site.index());
    let demand = Demand::Matrix {
        problem: SetCover { rows, costs: sites().map(|site| instance.cost(site)).collect() },
        ids: sites().map(|site| instance.id(site).to_owned()).collect(),
        required: sites().map(|site| instance.is_required(site)).collect(),
    };
    Instance { demand }
}
