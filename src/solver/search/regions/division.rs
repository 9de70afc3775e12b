//! The regions, each with its share of the costs, and the problems that they stand for.

use std::collections::BTreeMap;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::borders::Borders;
use super::partition::Web;
use crate::control::Stop;
use crate::model::{Lists, Matrix};
use crate::random::Random;
use crate::solver::lp::{Added, Problem, Row};
use crate::solver::presolve::Subproblem;

/// The root's LP at its end.
pub(in crate::solver::search) struct Prices<'a> {
    pub(in crate::solver::search) problem: Arc<Problem<'a>>,
    pub(in crate::solver::search) out: FixedBitSet,
    /// The rows that have a dual and the cuts that it held, with their duals.
    pub(in crate::solver::search) duals: Vec<(Row, f64)>,
    pub(in crate::solver::search) support: Vec<(u32, f64)>,
}

pub(super) struct Region {
    /// Ascending, each with the region's share of its cost.
    pub(super) sites: Vec<u32>,
    pub(super) shares: Vec<f64>,
    /// Sets of sites that covered it well, or nearly, the latest last.
    pub(super) covers: Vec<Vec<u32>>,
}

pub(super) struct Division<'a> {
    pub(super) prices: Prices<'a>,
    pub(super) regions: Vec<Region>,
    /// The rows and cuts that matter, and for each site those in which it is the first free one.
    rows: Vec<Row>,
    led: Lists,
    /// Each site's index in the region that is being built. All are `u32::MAX` between uses.
    places: Vec<u32>,
}

impl Prices<'_> {
    /// What a site in the LP costs on average.
    pub(in crate::solver::search) fn site_cost(&self) -> f64 {
        let costs = self.support.iter().map(|site| self.problem.costs[site.0 as usize] * site.1);
        costs.sum::<f64>() / self.support.iter().map(|site| site.1).sum::<f64>()
    }

    fn free_sites<'r>(&'r self, row: &'r Row) -> impl Iterator<Item = u32> {
        self.problem.sites_of(row).iter().copied().filter(|&site| !self.out[site as usize])
    }

    /// For each row with a dual, its free sites with the load that it puts on them.
    fn loads(&self) -> Lists<(u32, f64)> {
        let priced = self.duals.iter().filter(|dual| dual.1 > 0.0);
        let loads = priced.map(|(row, dual)| {
            let mut terms = Vec::new();
            self.problem.for_each_term(row, |site, weight| {
                terms.extend((!self.out[site as usize]).then(|| (site, dual * f64::from(weight))))
            });
            terms
        });
        loads.collect()
    }
}

impl<'a> Division<'a> {
    /// Halves the LP until no region uses more than `most` sites. Also returns the effort.
    pub(super) fn new(prices: Prices<'a>, most: f64, stop: &Stop) -> (Self, u64) {
        let (loads, width) = (prices.loads(), prices.problem.costs.len());
        let mut values = vec![0.0; width];
        prices.support.iter().for_each(|&(site, value)| values[site as usize] = value);
        let (mut open, mut leaves) = (vec![Web::new(&loads, &values)], Vec::new());
        let (mut random, mut effort) = (Random::default(), 0);
        while let Some(web) = open.pop() {
            if web.size() <= most || web.rows.len() < 2 || stop.is_due() {
                leaves.push(web.rows);
            } else {
                let (halves, spent) = web.halve(&mut random);
                open.extend(halves);
                effort += spent;
            }
        }

        let mut rows: Vec<Row> =
            prices.problem.needed.iter().map(|&row| Row::Matrix(row)).collect();
        rows.extend(prices.duals.iter().map(|dual| dual.0.clone()));
        rows.sort_unstable_by_key(Row::id);
        rows.dedup_by_key(|row| row.id());
        let firsts: Lists = rows.iter().map(|row| prices.free_sites(row).next()).collect();
        let regions = share_out(&prices, &loads, &values, &leaves);
        let (led, places) = (firsts.transpose(width), vec![u32::MAX; width]);
        (Self { prices, regions, rows, led, places }, effort)
    }

    pub(super) fn borders(&self) -> Borders {
        let prices = &self.prices;
        Borders::new(&self.regions, &prices.support, prices.problem.costs, prices.site_cost())
    }

    /// Makes one region of two, in the place of the first. Only those after the second move.
    pub(super) fn join(&mut self, [first, second]: [usize; 2]) {
        let halves = [second, first].map(|at| self.regions.remove(at));
        let terms = halves.iter().flat_map(|half| half.sites.iter().zip(&half.shares));
        let (sites, shares) = summed(terms.map(|(&site, &share)| (site, share)));
        let mut cover: Vec<u32> =
            halves.iter().filter_map(|half| half.covers.last()).flatten().copied().collect();
        cover.sort_unstable();
        cover.dedup();
        self.regions.insert(first, Region { sites, shares, covers: vec![cover] });
    }

    /// The rows and the cuts whose free sites all lie in a region, with its shares as the costs.
    pub(super) fn problem(&mut self, index: usize) -> (Subproblem, Vec<Arc<Added>>) {
        let Self { prices, regions, rows, led, places, .. } = self;
        let Region { sites, shares, .. } = &regions[index];
        (0..).zip(sites).for_each(|(place, &site)| places[site as usize] = place);
        let is_inside = |at: &u32| {
            prices.free_sites(&rows[*at as usize]).all(|site| places[site as usize] != u32::MAX)
        };
        let mut inside: Vec<u32> =
            sites.iter().flat_map(|&site| &led[site as usize]).copied().filter(is_inside).collect();
        inside.sort_unstable();
        let (mut own, mut cuts) = (Vec::new(), Vec::new());
        inside.into_iter().for_each(|at| match &rows[at as usize] {
            Row::Matrix(row) => own.push(*row),
            Row::Added(cut) => cuts.push(cut.clone()),
        });
        let lists = &prices.problem.matrix.rows;
        let lists = lists.renumbered(own.iter().map(|&row| row as usize), places);
        sites.iter().for_each(|&site| places[site as usize] = u32::MAX);
        let matrix = Matrix::new(lists, sites.len());
        (Subproblem { matrix, costs: shares.clone(), sites: sites.clone(), rows: own }, cuts)
    }
}

/// For each of so many sites, the regions that have it, ascending, and its index in each.
pub(super) fn holders(regions: &[Region], width: usize) -> Lists<(u32, u32)> {
    let mut holders = vec![Vec::new(); width];
    for (index, region) in (0..).zip(regions) {
        (0..).zip(&region.sites).for_each(|(at, &site)| holders[site as usize].push((index, at)));
    }
    holders.into_iter().collect()
}

/// Divides each free site's cost as its load is divided, so that the regions' LPs add up to the whole's.
fn share_out(
    prices: &Prices,
    loads: &Lists<(u32, f64)>,
    values: &[f64],
    leaves: &[Vec<u32>],
) -> Vec<Region> {
    let Problem { matrix, costs, .. } = &*prices.problem;
    let mut totals = vec![0.0; costs.len()];
    loads.items().iter().for_each(|&(site, load)| totals[site as usize] += load);
    // For each site its highest share and the region that has it.
    let mut homes = vec![(0.0, 0); costs.len()];
    let mut terms: Vec<Vec<(u32, f64)>> = vec![Vec::new(); leaves.len()];
    for (index, rows) in leaves.iter().enumerate() {
        let (sites, sums) = summed(rows.iter().flat_map(|&row| &loads[row as usize]).copied());
        for (site, sum) in sites.into_iter().zip(sums) {
            let (at, share) = (site as usize, sum / totals[site as usize]);
            terms[index].push((site, costs[at] * share));
            homes[at] = if share > homes[at].0 { (share, index) } else { homes[at] };
        }
    }
    // A site with no load goes with its neighbour of the highest value.
    for site in prices.out.zeroes().filter(|&site| totals[site] == 0.0) {
        let rows = matrix.columns[site].iter().take(1);
        let near = rows.flat_map(|&row| &matrix.rows[row as usize]).map(|&site| site as usize);
        if let Some(best) = near.max_by(|&a, &b| values[a].total_cmp(&values[b])) {
            terms[homes[best].1].push((site as u32, costs[site]));
        }
    }
    let region = |terms: Vec<_>| {
        let (sites, shares) = summed(terms.into_iter());
        Region { sites, shares, covers: Vec::new() }
    };
    terms.into_iter().map(region).collect()
}

/// The sites in ascending order, and the sum of each one's amounts.
fn summed(terms: impl Iterator<Item = (u32, f64)>) -> (Vec<u32>, Vec<f64>) {
    let mut sums = BTreeMap::new();
    terms.for_each(|(site, amount)| *sums.entry(site).or_insert(0.0) += amount);
    sums.into_iter().unzip()
}
