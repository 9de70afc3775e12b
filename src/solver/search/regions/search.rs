//! The search of one region, on whole numbers of a small unit.

use std::sync::Arc;

use self_cell::self_cell;

use crate::certificate::{Share, Step};
use crate::solver::covers::{Incumbent, greedy};
use crate::solver::lp::Added;
use crate::solver::objective::Objective;
use crate::solver::presolve::Subproblem;
use crate::solver::search::assembly::Named;
use crate::solver::search::record::Recorder;
use crate::solver::search::{Aim, Crew, Task, Tree};

/// The share of a region's optimum that is left unproved. The last digits are the dearest.
const GAP: f64 = 1e-4;

/// What a region's search borrows.
struct Ground<'a> {
    outer: Task<'a>,
    problem: Subproblem,
    /// The root's cuts in the region's numbers, and their ids at the root.
    cuts: Vec<Arc<Added>>,
    cut_ids: Vec<u32>,
    incumbent: Incumbent,
}

self_cell!(
    struct Planted<'a> {
        owner: Ground<'a>,
        #[covariant]
        dependent: Tree,
    }
);

self_cell!(
    struct Staffed<'a> {
        owner: Planted<'a>,
        #[not_covariant]
        dependent: Crew,
    }
);

pub(super) struct Search<'a>(Staffed<'a>);

impl<'a> Search<'a> {
    /// Rounds the costs down to whole units, and starts from the best of some near covers.
    pub(super) fn new(
        outer: Task<'a>,
        (mut problem, cuts): (Subproblem, Vec<Arc<Added>>),
        covers: &[Vec<u32>],
        unit: f64,
    ) -> Self {
        // The margin outweighs the rounding in the shares, which must not add up to more than a cost.
        let whole = |share: f64| (share.min(outer.incumbent.cost()) * (1.0 - 1e-9) / unit).floor();
        problem.costs.iter_mut().for_each(|cost| *cost = whole(*cost));
        let (Subproblem { matrix, costs, .. }, incumbent) =
            (&problem, Incumbent::to_beat(f64::INFINITY));
        for start in covers.iter().map(|cover| problem.inner_sites(cover)).chain([Vec::new()]) {
            incumbent.offer(costs, greedy(matrix, costs, start));
        }
        let renumber = |(id, cut): (u32, &Arc<Added>)| {
            let place = |site| problem.sites.binary_search(site).ok().map(|place| place as u32);
            let terms = cut.sites.iter().zip(&cut.weights);
            let (sites, weights): (Vec<u32>, Vec<u8>) =
                terms.filter_map(|(site, &weight)| Some((place(site)?, weight))).unzip();
            Arc::new(Added { id, sites: sites.into(), weights: weights.into(), ..**cut })
        };
        let cut_ids = cuts.iter().map(|cut| cut.id).collect();
        let cuts = (matrix.height() as u32..).zip(&cuts).map(renumber).collect();
        let planted = Planted::new(Ground { outer, problem, cuts, cut_ids, incumbent }, |ground| {
            let Ground { outer, problem, cuts, incumbent, .. } = ground;
            let objective = Objective::new(true, GAP);
            let task = Task::new(&problem.matrix, &problem.costs, objective, incumbent, outer.stop);
            let Task { choices, proof_memory, .. } = *outer;
            Tree::new(Task { aim: Aim::Bound, cuts, choices, proof_memory, ..task })
        });
        Self(Staffed::new(planted, |planted| Crew::new(planted.borrow_dependent())))
    }

    fn ground(&self) -> &Ground<'a> {
        self.0.borrow_owner().borrow_owner()
    }

    pub(super) fn tree(&self) -> &Tree<'_> {
        self.0.borrow_owner().borrow_dependent()
    }

    pub(super) fn work(&mut self, effort: u64, threads: usize) {
        self.0.with_dependent_mut(|_, crew| crew.work(effort, threads));
    }

    pub(super) fn is_finished(&self) -> bool {
        self.bound() >= self.limit()
    }

    /// No cover of the region costs fewer units.
    pub(super) fn bound(&self) -> f64 {
        self.0.with_dependent(|_, crew| crew.proved_bound())
    }

    /// The bound can rise no further than this.
    pub(super) fn limit(&self) -> f64 {
        let task = &self.tree().task;
        task.objective.proved(task.cutoff())
    }

    /// The cheapest cover found, as the root's sites.
    pub(super) fn cover(&self) -> Vec<u32> {
        let Ground { problem, incumbent, .. } = self.ground();
        problem.outer_sites(&incumbent.cover().unwrap_or_default())
    }

    /// Its share with the bound that it proves, which is `bound` unless memory ran out, and the
    /// steps of that proof in the root's numbers.
    pub(super) fn proof(&self, bound: f64, root: &Recorder) -> (Share, Vec<Named>) {
        let (Ground { problem, cut_ids, .. }, tree) = (self.ground(), self.tree());
        let (mut steps, bound) = tree.recorder.outline(tree.task.objective, bound);
        let given: Vec<u32> = problem.rows.iter().chain(cut_ids).copied().collect();
        let first = root.reserve_ids(tree.recorder.added_rows());
        let lift = |id: &mut u32| {
            *id = given
                .get(*id as usize)
                .copied()
                .unwrap_or_else(|| first.wrapping_add(*id - given.len() as u32))
        };
        for (step, id) in &mut steps {
            Step::visit_rows(step, lift);
            id.iter_mut().for_each(lift);
            step.visit_sites(|site| *site = problem.sites[*site as usize]);
        }
        let terms = problem.sites.iter().zip(&problem.costs).filter(|term| *term.1 > 0.0);
        let (sites, costs) = terms.map(|(&site, &cost)| (site, cost as u64)).unzip();
        (Share { sites, costs, bound: bound as u64 }, steps)
    }
}
