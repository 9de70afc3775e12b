//! The whole decision: easy geometry, then an easy matrix, then a loop, then the solver.

use crate::error::{Error, ErrorKind, Result};
use crate::model::{Instance, Terrain};
use crate::questions::{self, Model, Run, cheapest};
use crate::report::{Reduction, Report};
use crate::settings::Settings;
use crate::solver::Answer;

/// Finds the cheapest sites that cover every point of every route, with a certificate.
///
/// An infeasible instance and an expired time limit are statuses of the [`Report`]. The error cases
/// are invalid settings, a matrix past the size limit, and a cover that fails its final check
/// against the input.
///
/// ```
/// use routecover::{Case, Instance, Network, Settings, Site, Status};
///
/// let network = Network::new([[0.0, 0.0], [10.0, 0.0]], [[0, 1]])?;
/// let sites = [
///     Site::new("west", [2.0, 1.0], 4.0)?,
///     Site::new("middle", [5.0, 0.0], 5.0)?.with_cost(3.0)?,
///     Site::new("east", [8.0, 1.0], 4.0)?,
/// ];
/// let report = routecover::solve(&Instance::new(network, sites)?, &Settings::default())?;
/// assert_eq!((report.status(), report.case()), (Status::Optimal, Case::Path));
/// assert_eq!(report.ids(), ["west", "east"]);
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn solve(instance: &Instance, settings: &Settings) -> Result<Report> {
    on_threads(instance, settings, || cover(Run::new(instance, settings, 1)))
}

/// The cheapest sites that give every point as many as it needs.
pub(crate) fn cover(mut run: Run) -> Result<Report> {
    if let Some(answer) = cheapest::solve_unit_grid(&mut run) {
        return questions::report(run, Model::default(), Some(answer));
    }
    let mut model = Model::new(&run);
    let is_feasible = !model.has_gaps() || run.settings.allow_gaps;
    let answer = is_feasible.then(|| answer(&mut run, &mut model)).transpose()?;
    questions::report(run, model, answer)
}

fn answer(run: &mut Run, model: &mut Model) -> Result<Answer> {
    if let Some(answer) = cheapest::solve_easy_routes(run, model) {
        return Ok(answer);
    }
    // A loop is the last of the easy cases. It waits for the matrix only if that may have an earlier one.
    let mut cycle = cheapest::find_cycle(run, model);
    let at_once = cycle.take_if(|cycle| !cheapest::may_have_easy_matrix(model, cycle));
    Ok(if let Some(answer) = at_once.and_then(|cycle| cheapest::solve_cycle(run, &cycle)) {
        answer
    } else if let Some(answer) = cheapest::solve_on_demand(run, model) {
        answer
    } else if let Some(problem) = model.rows(run)? {
        cheapest::solve_rows(run, problem, cycle)
    } else {
        model.cover_greedily(run)
    })
}

/// Runs the paper's steps (a) to (c): dominated rows, reduced-cost fixing and strong fixing. No site
/// of any optimal cover is removed.
///
/// Fixing compares against [`Settings::upper_bound`], or else against a cover found by a short
/// search. [`Fixing::None`](crate::Fixing::None) stops after step (a), and
/// [`Fixing::ReducedCost`](crate::Fixing::ReducedCost) after step (b). An upper bound that fixing
/// shows to be below the optimum is an error. A time limit or a cancellation ends the fixing, but
/// step (a) always runs to its end.
///
/// ```
/// use routecover::{Instance, SetCover, Settings};
///
/// let problem = SetCover::new([vec![0, 1], vec![1, 2], vec![0, 1, 2]], [2.0, 1.0, 2.0])?;
/// let reduction = routecover::reduce(&Instance::from(problem), &Settings::default())?;
/// assert_eq!(reduction.instance().ids().collect::<Vec<_>>(), ["2"]);
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn reduce(instance: &Instance, settings: &Settings) -> Result<Reduction> {
    on_threads(instance, settings, || questions::reduce(Run::new(instance, settings, 1)))
}

/// Checks the settings, and runs `work` on as many threads as they say. No result stands if some of the
/// instance's terrain could not be read.
pub(crate) fn on_threads<T: Send>(
    instance: &Instance,
    settings: &Settings,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let work = || {
        let result = work();
        instance.terrain().map_or(Ok(()), Terrain::check_read).and(result)
    };
    settings.validate()?;
    crate::memory::share_heap_if_capped();
    // A pool of its own, so that other work in the process cannot hold up a limit.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(settings.threads).build();
    let pool = pool.map_err(|error| {
        Error::new(ErrorKind::Limit, format!("cannot start the threads: {error}"))
    })?;
    if rayon::current_thread_index().is_none() {
        return pool.install(work);
    }
    // A caller's own rayon thread would take up other jobs while it waits, and nest them without end.
    let ended = std::thread::scope(|scope| scope.spawn(|| pool.install(work)).join());
    ended.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
