//! The covering LP by a first-order method: the primal-dual hybrid gradient, with Halpern's
//! anchoring and restarts.
//!
//! A step is one product with the matrix each way, so it needs no factorisation however many rows
//! are tight, and eight nodes of a search take their steps together in one vector register. It comes
//! within a few parts in ten thousand of the optimum, never onto it. That is enough, since any duals
//! give a safe bound.

mod arrangement;
mod layout;
mod pack;
mod products;
mod round;

pub(crate) use layout::Layout;
pub(crate) use pack::{Eight, Pack, Single};

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::best_scale;
use super::{Added, Row};
use crate::model::{Id, RowId, SiteId};
use crate::solver::tuning::pdhg::*;
use layout::DualBound;
use round::Round;

/// The restrictions of one LP, and a point and duals to start it from.
#[derive(Clone)]
pub(crate) struct WarmStart {
    pub(crate) out: FixedBitSet,
    /// The rows that branches added, each with its dual.
    pub(crate) branches: Vec<(Arc<Added>, f64)>,
    /// Values by site, and duals by position in the layout.
    numbers: Arc<[Vec<(u32, f32)>; 2]>,
}

impl WarmStart {
    /// Shares a cover's sites evenly among all, and most of its cost among the rows.
    pub(crate) fn even(layout: &Layout, sites: usize, cost: f64) -> Self {
        let [width, height] = [layout.relaxation.costs.len(), layout.needs.len()];
        let each = |total: f64, count: usize| {
            (0..count as u32).map(|at| (at, (total / count as f64) as f32)).collect()
        };
        let need = layout.relaxation.needs.iter().copied().max().unwrap_or(1);
        let cost = FIRST_DUALS * cost * layout.relaxation.to_unit / f64::from(need);
        let numbers = [each(sites as f64, width), each(cost, height)];
        Self {
            out: FixedBitSet::with_capacity(width),
            branches: Vec::new(),
            numbers: Arc::new(numbers),
        }
    }

    /// The same point and duals in another layout. Rows that it lacks lose theirs.
    pub(crate) fn moved(self, from: &Layout, to: &Layout) -> Self {
        let [values, duals] = &*self.numbers;
        let duals: std::collections::HashMap<RowId, f32> =
            duals.iter().map(|&(at, dual)| (from.id(at as usize), dual)).collect();
        let duals = (0..to.needs.len()).filter_map(|at| Some((at as u32, *duals.get(&to.id(at))?)));
        Self { numbers: Arc::new([values.clone(), duals.collect()]), ..self }
    }

    /// About the memory that it takes, when two share their numbers.
    pub(crate) fn bytes(&self) -> usize {
        let numbers: usize = self.numbers.iter().map(|list| size_of_val(&list[..])).sum();
        size_of::<Self>() + self.out.len() / 8 + size_of_val(&*self.branches) + numbers / 2
    }
}

/// LPs on one layout, one in each lane. Costs and duals are scaled to bring a cover near one.
pub(crate) struct Batch<'a, P> {
    layout: Arc<Layout<'a>>,
    /// By site: its value, one unless it is out, and the duals summed over its rows.
    values: Vec<P>,
    free: Vec<P>,
    loads: Vec<P>,
    /// By position.
    duals: Vec<P>,
    activities: Vec<P>,
    /// By lane.
    outs: Vec<FixedBitSet>,
    branches: Vec<Vec<(Arc<Added>, f64)>>,
    /// How much longer the point's steps are than the duals'. More makes a better bound of the duals,
    /// and less a better estimate.
    primal_weight: P,
    /// Whether `loads` and `activities` are those of the values and duals.
    is_measured: bool,
    /// The duals times the needs, summed after the last round.
    dual_totals: P,
    round: Round<P>,
    effort: u64,
}

impl<'a, P: Pack> Batch<'a, P> {
    /// All lanes start empty.
    pub(crate) fn new(layout: Arc<Layout<'a>>) -> Self {
        let [sites, rows] = [layout.relaxation.costs.len(), layout.needs.len()]
            .map(|count| vec![P::default(); count]);
        Self {
            values: sites.clone(),
            free: sites.clone(),
            loads: sites,
            duals: rows.clone(),
            activities: rows,
            outs: vec![FixedBitSet::new(); P::LANES],
            branches: vec![Vec::new(); P::LANES],
            primal_weight: P::all(1.0),
            is_measured: false,
            dual_totals: P::default(),
            round: Round::default(),
            effort: 0,
            layout,
        }
    }

    pub(crate) fn layout(&self) -> &Arc<Layout<'a>> {
        &self.layout
    }

    /// Work done, in about processor cycles.
    pub(crate) fn effort(&self) -> u64 {
        self.effort
    }

    /// Empties a lane, so that it asks for no work.
    pub(crate) fn clear(&mut self, lane: usize) {
        let all = self.values.iter_mut().chain(&mut self.free).chain(&mut self.duals);
        all.for_each(|pack| pack.set(lane, 0.0));
        self.outs[lane] = FixedBitSet::new();
        self.branches[lane] = Vec::new();
        self.is_measured = false;
    }

    pub(crate) fn load(&mut self, lane: usize, start: WarmStart) {
        self.clear(lane);
        start.out.zeroes().for_each(|site| self.free[site].set(lane, 1.0));
        let [values, duals] = &*start.numbers;
        for &(site, value) in values.iter().filter(|value| !start.out[value.0.index()]) {
            self.values[site.index()].set(lane, value.into());
        }
        duals.iter().for_each(|&(at, dual)| self.duals[at as usize].set(lane, dual.into()));
        self.outs[lane] = start.out;
        self.branches[lane] = start.branches;
        self.effort += 4 * (self.values.len() + self.duals.len()) as u64;
    }

    pub(crate) fn warm_start(&self, lane: usize) -> WarmStart {
        let positive = |packs: &[P]| {
            let numbers = (0..).zip(packs).map(|(at, pack)| (at, pack.get(lane) as f32));
            numbers.filter(|number| number.1 > 0.0).collect()
        };
        let numbers = Arc::new([positive(&self.values), positive(&self.duals)]);
        WarmStart { out: self.outs[lane].clone(), branches: self.branches[lane].clone(), numbers }
    }

    pub(crate) fn out(&self, lane: usize) -> &FixedBitSet {
        &self.outs[lane]
    }

    /// Holds a site at zero from now on.
    pub(crate) fn ban(&mut self, lane: usize, site: SiteId) {
        self.outs[lane].insert(site.index());
        self.is_measured &= self.values[site].get(lane) == 0.0;
        self.free[site].set(lane, 0.0);
        self.values[site].set(lane, 0.0);
    }

    pub(crate) fn set_primal_weight(&mut self, lane: usize, primal_weight: f64) {
        self.primal_weight.set(lane, primal_weight);
    }

    /// The Lagrangian at the point and the duals of each lane. It is no bound, but nears the optimum
    /// far sooner than either of them does.
    pub(crate) fn estimates(&self) -> impl Fn(usize) -> f64 + use<P> {
        let relaxation = &self.layout.relaxation;
        let mut total = self.dual_totals;
        for ((&value, &load), cost) in self.values.iter().zip(&self.loads).zip(relaxation.costs) {
            total += value * (P::all((cost * relaxation.to_unit).min(round::DEAREST)) - load);
        }
        let to_unit = relaxation.to_unit;
        move |lane| total.get(lane) / to_unit
    }

    /// Whether a lane's duals have left every sensible range. Its steps are then of no more use.
    pub(crate) fn has_diverged(&self, lane: usize) -> bool {
        let total = self.dual_totals.get(lane) / self.layout.relaxation.to_unit;
        total.is_nan() || self.dual_totals.get(lane) > DIVERGED
    }

    /// The factor on a lane's duals that makes the best bound of them, and about that bound.
    pub(crate) fn scaled_bound(&self, lane: usize) -> (f64, f64) {
        let relaxation = &self.layout.relaxation;
        let total = self.dual_totals.get(lane);
        let columns = self.outs[lane]
            .zeroes()
            .map(|site| (relaxation.costs[site] * relaxation.to_unit, self.loads[site].get(lane)));
        let (factor, bound) = best_scale(total, columns);
        (factor, bound / relaxation.to_unit)
    }

    /// A lane's duals, times the factor of [`scaled_bound`](Self::scaled_bound).
    pub(crate) fn price(&mut self, lane: usize, factor: f64) -> DualBound {
        let factor = factor / self.layout.relaxation.to_unit;
        let duals: Vec<f64> = self.duals.iter().map(|dual| dual.get(lane) * factor).collect();
        let branches: Vec<_> =
            self.branches[lane].iter().map(|(row, dual)| (row.clone(), dual * factor)).collect();
        self.effort += (self.layout.run_count() + 10 * (duals.len() + self.values.len())) as u64;
        self.layout.price(&duals, &branches, &self.outs[lane])
    }

    /// The sites above zero, with their values.
    pub(crate) fn support(&self, lane: usize) -> impl Iterator<Item = (SiteId, f64)> {
        SiteId::number(self.values.iter().map(move |value| value.get(lane)))
            .filter(|site| site.1 > SUPPORT)
    }

    /// Each row of the layout with its slack and its dual, if `wanted` of those.
    pub(crate) fn rows(
        &self,
        lane: usize,
        wanted: impl Fn(f64, f64) -> bool,
    ) -> impl Iterator<Item = (Row, f64, f64)> {
        (0..self.duals.len()).filter_map(move |at| {
            let slack = self.activities[at].get(lane) - f64::from(self.layout.needs[at]);
            let dual = self.duals[at].get(lane);
            wanted(slack, dual).then(|| (self.layout.row(at), slack, dual))
        })
    }

    /// The rows that have a dual and all the cuts, with their duals in the problem's own costs.
    pub(crate) fn duals(&self, lane: usize) -> Vec<(Row, f64)> {
        let rows = self.rows(lane, |_, _| true).filter(|row| row.2 > 0.0 || row.0.is_cut());
        rows.map(|(row, _, dual)| (row, dual / self.layout.relaxation.to_unit)).collect()
    }

    fn sum_duals(&self) -> P {
        let terms = self.duals.iter().zip(&self.layout.needs);
        let mut total =
            terms.fold(P::default(), |sum, (&dual, &need)| sum + dual * P::all(need.into()));
        for (lane, branches) in self.branches.iter().enumerate() {
            total.set(lane, total.get(lane) + branches.iter().map(|branch| branch.1).sum::<f64>());
        }
        total
    }
}
