//! The search of one region, on whole numbers of a small unit.

use std::sync::Arc;

use self_cell::self_cell;

use crate::certificate::{Share, Step};
use crate::model::{Id, RowId, SiteId};
use crate::solver::Problem;
use crate::solver::heuristics::{Incumbent, greedy};
use crate::solver::lp::Added;
use crate::solver::objective::Objective;
use crate::solver::proof::{Named, Recorder};
use crate::solver::tree::{Driver, Task, Tree};
use crate::solver::tuning::decomposition::GAP;

/// What a region's search borrows.
struct Inputs<'a> {
    outer: Task<'a>,
    problem: Problem,
    /// The root's cuts in the region's numbers, and their ids at the root.
    cuts: Vec<Arc<Added>>,
    cut_ids: Vec<RowId>,
    incumbent: Incumbent,
}

self_cell!(
    struct WithTree<'a> {
        owner: Inputs<'a>,
        #[covariant]
        dependent: Tree,
    }
);

self_cell!(
    struct WithDriver<'a> {
        owner: WithTree<'a>,
        #[not_covariant]
        dependent: Driver,
    }
);

pub(super) struct RegionSearch<'a>(WithDriver<'a>);

impl<'a> RegionSearch<'a> {
    /// Rounds the costs down to whole units, and starts from the best of some near covers.
    pub(super) fn new(
        outer: Task<'a>,
        mut problem: Problem,
        cuts: &[Arc<Added>],
        covers: &[Vec<SiteId>],
        unit: f64,
    ) -> Self {
        // The margin outweighs the rounding in the shares, which must not add up to more than a cost.
        let whole = |share: f64| (share.min(outer.incumbent.cost()) * (1.0 - 1e-9) / unit).floor();
        problem.costs.iter_mut().for_each(|cost| *cost = whole(*cost));
        let incumbent = Incumbent::to_beat(f64::INFINITY);
        for start in covers.iter().map(|cover| problem.inner_sites(cover)).chain([Vec::new()]) {
            incumbent.offer(&problem, greedy(&problem, &start));
        }
        let renumber = |(id, cut): (usize, &Arc<Added>)| {
            let terms = cut.sites.iter().zip(&cut.weights);
            let (sites, weights): (Vec<SiteId>, Vec<u8>) = terms
                .filter_map(|(site, &weight)| Some((site.place_in(&problem.sites)?, weight)))
                .unzip();
            Arc::new(Added {
                id: RowId::new(id),
                sites: sites.into(),
                weights: weights.into(),
                ..**cut
            })
        };
        let cut_ids = cuts.iter().map(|cut| cut.id).collect();
        let cuts = (problem.matrix.height()..).zip(cuts).map(renumber).collect();
        let tree = WithTree::new(Inputs { outer, problem, cuts, cut_ids, incumbent }, |inputs| {
            let Inputs { outer, problem, cuts, incumbent, .. } = inputs;
            let objective = Objective::new(true, GAP);
            Tree::new(Task { problem, cuts, objective, incumbent, report: &|_, _| {}, ..*outer })
        });
        Self(WithDriver::new(tree, |tree| Driver::new(tree.borrow_dependent())))
    }

    fn inputs(&self) -> &Inputs<'a> {
        self.0.borrow_owner().borrow_owner()
    }

    pub(super) fn tree(&self) -> &Tree<'_> {
        self.0.borrow_owner().borrow_dependent()
    }

    pub(super) fn work(&mut self, effort: u64, threads: usize) {
        self.0.with_dependent_mut(|_, driver| driver.work(effort, threads));
    }

    pub(super) fn is_finished(&self) -> bool {
        self.bound() >= self.limit()
    }

    /// No cover of the region costs fewer units.
    pub(super) fn bound(&self) -> f64 {
        self.0.with_dependent(|_, driver| driver.proved_bound())
    }

    /// The bound can rise no further than this.
    pub(super) fn limit(&self) -> f64 {
        let task = &self.tree().task;
        task.objective.proved(task.cutoff())
    }

    /// The cheapest cover found, as the root's sites.
    pub(super) fn cover(&self) -> Vec<SiteId> {
        let Inputs { problem, incumbent, .. } = self.inputs();
        problem.outer_sites(&incumbent.cover().unwrap_or_default())
    }

    /// Its share with the bound that it proves, which is `bound` unless memory ran out, and the
    /// steps of that proof in the root's numbers.
    pub(super) fn proof(&self, bound: f64, root: &Recorder) -> (Share, Vec<Named>) {
        let Inputs { problem, cut_ids, .. } = self.inputs();
        let tree = self.tree();
        let (mut steps, bound) = tree.recorder.outline(tree.task.objective, bound);
        let given: Vec<RowId> = [&problem.rows[..], cut_ids].concat();
        let first = root.reserve_ids(tree.recorder.added_rows());
        let lift = |id: &mut u32| match given.get(id.index()) {
            Some(&outer) => *id = outer.into(),
            None => *id = first.wrapping_add(*id - given.len() as u32),
        };
        for (step, id) in &mut steps {
            Step::visit_rows(step, lift);
            id.iter_mut().for_each(lift);
            step.visit_sites(|site| *site = problem.sites[site.index()].into());
        }
        let terms = problem.sites.iter().zip(&problem.costs).filter(|term| *term.1 > 0.0);
        let (sites, costs) = terms.map(|(&site, &cost)| (u32::from(site), cost as u64)).unzip();
        (Share { sites, costs, bound: bound as u64 }, steps)
    }
}
