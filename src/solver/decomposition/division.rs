//! The regions, each with its share of the costs, and the problems that they stand for.

use std::collections::BTreeMap;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::borders::Borders;
use super::partition::Hypergraph;
use crate::control::Stop;
use crate::model::{Id, Lists, Matrix, SiteId};
use crate::random::Random;
use crate::solver::Problem;
use crate::solver::lp::{Added, Relaxation, Row};

/// The root's LP at its end.
pub(crate) struct RootSolution<'a> {
    pub(crate) relaxation: Arc<Relaxation<'a>>,
    pub(crate) out: FixedBitSet,
    /// The rows that have a dual and the cuts that it held, with their duals.
    pub(crate) duals: Vec<(Row, f64)>,
    pub(crate) support: Vec<(SiteId, f64)>,
}

pub(super) struct Region {
    /// Ascending, each with the region's share of its cost.
    pub(super) sites: Vec<SiteId>,
    pub(super) shares: Vec<f64>,
    /// Sets of sites that covered it well, or nearly, the latest last.
    pub(super) covers: Vec<Vec<SiteId>>,
}

pub(super) struct Division<'a> {
    pub(super) root: RootSolution<'a>,
    pub(super) regions: Vec<Region>,
    /// The rows and cuts that matter, and for each site those in which it is the first free one.
    rows: Vec<Row>,
    led: Lists,
    /// Each site's index in the region that is being built. All are `NONE` between uses.
    places: Vec<SiteId>,
}

impl RootSolution<'_> {
    /// What a site in the LP costs on average.
    pub(crate) fn site_cost(&self) -> f64 {
        let costs = self.support.iter().map(|site| self.relaxation.costs[site.0] * site.1);
        costs.sum::<f64>() / self.support.iter().map(|site| site.1).sum::<f64>()
    }

    fn free_sites<'r>(&'r self, row: &'r Row) -> impl Iterator<Item = SiteId> {
        self.relaxation.sites_of(row).iter().copied().filter(|&site| !self.out[site])
    }

    /// For each row with a dual, its free sites with the load that it puts on them.
    fn loads(&self) -> Lists<(SiteId, f64)> {
        let priced = self.duals.iter().filter(|dual| dual.1 > 0.0);
        let loads = priced.map(|(row, dual)| {
            let mut terms = Vec::new();
            self.relaxation.for_each_term(row, |site, weight| {
                terms.extend((!self.out[site]).then(|| (site, dual * f64::from(weight))))
            });
            terms
        });
        loads.collect()
    }
}

impl<'a> Division<'a> {
    /// Halves the LP until no region uses more than `most` sites. Also returns the effort.
    pub(super) fn new(root: RootSolution<'a>, most: f64, stop: &Stop) -> (Self, u64) {
        let loads = root.loads();
        let width = root.relaxation.costs.len();
        let values = root.relaxation.point(root.support.iter().copied());
        let mut open = vec![Hypergraph::new(&loads, &values)];
        let mut leaves = Vec::new();
        let mut random = Random::default();
        let mut effort = 0;
        while let Some(graph) = open.pop() {
            if graph.size() <= most || graph.rows.len() < 2 || stop.is_due() {
                leaves.push(graph.rows);
            } else {
                let (halves, spent) = graph.halve(&mut random);
                open.extend(halves);
                effort += spent;
            }
        }

        let mut rows: Vec<Row> = root.relaxation.matrix_rows().collect();
        rows.extend(root.duals.iter().map(|dual| dual.0.clone()));
        rows.sort_unstable_by_key(Row::id);
        rows.dedup_by_key(|row| row.id());
        // A row that fixing has left short shows that the tree is about to close. No region could meet it.
        rows.retain(|row| row.is_cut() || root.free_sites(row).count() >= row.need() as usize);
        let firsts: Lists =
            rows.iter().map(|row| root.free_sites(row).next().map(u32::from)).collect();
        let regions = share_out(&root, &loads, &values, &leaves);
        let led = firsts.transpose(width);
        let places = vec![SiteId::NONE; width];
        (Self { root, regions, rows, led, places }, effort)
    }

    pub(super) fn borders(&self) -> Borders {
        let root = &self.root;
        Borders::new(&self.regions, &root.support, root.relaxation.costs, root.site_cost())
    }

    /// Makes one region of two, in the place of the first. Only those after the second move.
    pub(super) fn join(&mut self, [first, second]: [usize; 2]) {
        let halves = [second, first].map(|at| self.regions.remove(at));
        let terms = halves.iter().flat_map(|half| half.sites.iter().zip(&half.shares));
        let (sites, shares) = summed(terms.map(|(&site, &share)| (site, share)));
        let mut cover: Vec<SiteId> =
            halves.iter().filter_map(|half| half.covers.last()).flatten().copied().collect();
        cover.sort_unstable();
        cover.dedup();
        self.regions.insert(first, Region { sites, shares, covers: vec![cover] });
    }

    /// The rows and the cuts whose free sites all lie in a region, with its shares as the costs.
    pub(super) fn problem(&mut self, index: usize) -> (Problem, Vec<Arc<Added>>) {
        let Self { root, regions, rows, led, places, .. } = self;
        let Region { sites, shares, .. } = &regions[index];
        SiteId::number(sites).for_each(|(place, &site)| places[site] = place);
        let mut inside: Vec<u32> =
            sites.iter().flat_map(|site| &led[site.index()]).copied().collect();
        inside.retain(|at| {
            root.free_sites(&rows[at.index()]).all(|site| places[site] != SiteId::NONE)
        });
        inside.sort_unstable();
        let mut own = Vec::new();
        let mut cuts = Vec::new();
        for row in inside.into_iter().map(|at| &rows[at.index()]) {
            match row {
                Row::Added(cut) => cuts.push(cut.clone()),
                _ => own.push(row.id()),
            }
        }
        let lists = root.relaxation.matrix.rows.renumbered(own.iter().copied(), places);
        sites.iter().for_each(|&site| places[site] = SiteId::NONE);
        let matrix = Matrix::new(lists, sites.len());
        let needs = own.iter().map(|&row| root.relaxation.needs[row]).collect();
        (Problem { matrix, needs, costs: shares.clone(), sites: sites.clone(), rows: own }, cuts)
    }
}

/// For each of so many sites, the regions that have it, ascending, and its index in each.
pub(super) fn holders(regions: &[Region], width: usize) -> Lists<(usize, SiteId)> {
    let mut holders = vec![Vec::new(); width];
    for (index, region) in regions.iter().enumerate() {
        SiteId::number(&region.sites).for_each(|(at, &site)| holders[site].push((index, at)));
    }
    holders.into_iter().collect()
}

/// Divides each free site's cost as its load is divided, so that the regions' LPs add up to the whole's.
fn share_out(
    root: &RootSolution,
    loads: &Lists<(SiteId, f64)>,
    values: &[f64],
    leaves: &[Vec<u32>],
) -> Vec<Region> {
    let Relaxation { matrix, costs, .. } = &*root.relaxation;
    let mut totals = vec![0.0; costs.len()];
    loads.items().iter().for_each(|&(site, load)| totals[site] += load);
    // For each site its highest share and the region that has it.
    let mut homes = vec![(0.0, 0); costs.len()];
    let mut terms: Vec<Vec<(SiteId, f64)>> = vec![Vec::new(); leaves.len()];
    for (index, rows) in leaves.iter().enumerate() {
        let (sites, sums) = summed(rows.iter().flat_map(|&row| &loads[row.index()]).copied());
        for (site, sum) in sites.into_iter().zip(sums) {
            let share = sum / totals[site];
            terms[index].push((site, costs[site] * share));
            if share > homes[site].0 {
                homes[site] = (share, index);
            }
        }
    }
    // A site with no load goes with its neighbour of the highest value.
    for site in root.out.zeroes().map(SiteId::new).filter(|&site| totals[site] == 0.0) {
        let rows = matrix.columns[site].iter().take(1);
        let near = rows.flat_map(|&row| &matrix.rows[row]).copied();
        if let Some(best) = near.max_by(|&a, &b| values[a].total_cmp(&values[b])) {
            terms[homes[best].1].push((site, costs[site]));
        }
    }
    let region = |terms: Vec<_>| {
        let (sites, shares) = summed(terms.into_iter());
        Region { sites, shares, covers: Vec::new() }
    };
    terms.into_iter().map(region).collect()
}

/// The sites in ascending order, and the sum of each one's amounts.
fn summed(terms: impl Iterator<Item = (SiteId, f64)>) -> (Vec<SiteId>, Vec<f64>) {
    let mut sums = BTreeMap::new();
    terms.for_each(|(site, amount)| *sums.entry(site).or_insert(0.0) += amount);
    sums.into_iter().unzip()
}
