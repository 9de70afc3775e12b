//! Dividing the rows that have a dual into regions, along borders that few of the LP's sites cross.
//!
//! A walk goes from a row to one of its sites by their values, and on to a row by their duals.
//! Random heights on the rows, averaged along that walk many times, change fastest across the
//! narrow places. So a good border is among their level lines.

use crate::model::{Id, Lists, SiteId};
use crate::random::Random;
use crate::solver::lp::{Eight, Pack};
use crate::solver::tuning::decomposition::{LEAST_SIDE, SMOOTHING_STEPS};

/// Some rows and the sites above zero that they hold.
pub(super) struct Hypergraph {
    /// The caller's numbers for the rows.
    pub(super) rows: Vec<u32>,
    /// Each row's part of the sites that the LP uses.
    sizes: Vec<f64>,
    /// Each row's sites, with its share of their loads here.
    terms: Lists<(SiteId, f64)>,
    values: Vec<f64>,
}

impl Hypergraph {
    /// Takes each row's sites with the load that it puts on them, and the value of every site.
    pub(super) fn new(terms: &Lists<(SiteId, f64)>, values: &[f64]) -> Self {
        let mut graph = Self::of(terms, values, (0..terms.len() as u32).collect());
        let size = |terms: &[(SiteId, f64)]| {
            terms.iter().map(|&(site, share)| graph.values[site] * share).sum()
        };
        graph.sizes = graph.terms.iter().map(size).collect();
        graph
    }

    /// Without sizes, and with the sites numbered anew.
    fn of(terms: &Lists<(SiteId, f64)>, values: &[f64], rows: Vec<u32>) -> Self {
        let lists = || rows.iter().map(|&row| &terms[row.index()]);
        let mut loads = vec![0.0; values.len()];
        lists().flatten().for_each(|&(site, load)| loads[site] += load);
        let mut places = vec![SiteId::NONE; values.len()];
        let mut kept = Vec::new();
        for site in (0..values.len()).filter(|&site| loads[site] > 0.0 && values[site] > 0.0) {
            places[site] = SiteId::new(kept.len());
            kept.push(values[site]);
        }
        let renumber = |&(site, load): &(SiteId, f64)| {
            (load > 0.0 && values[site] > 0.0).then(|| (places[site], load / loads[site]))
        };
        let terms = lists().map(|terms| terms.iter().filter_map(renumber)).collect();
        Self { rows, sizes: Vec::new(), terms, values: kept }
    }

    /// The sites that the LP uses in all.
    pub(super) fn size(&self) -> f64 {
        self.sizes.iter().sum()
    }

    /// The two sides of a border, and the effort of finding it. There must be two rows or more.
    pub(super) fn halve(&self, random: &mut Random) -> ([Self; 2], u64) {
        let steps = self.size().clamp(SMOOTHING_STEPS[0], SMOOTHING_STEPS[1]) as usize;
        let heights = self.smooth_heights(steps, random);
        let borders = (0..Eight::LANES).map(|lane| {
            let mut order: Vec<u32> = (0..self.rows.len() as u32).collect();
            let height = |&row: &u32| heights[row.index()].get(lane);
            order.sort_by(|a, b| height(a).total_cmp(&height(b)));
            (self.best_border(&order), order)
        });
        let best = borders.min_by(|a, b| a.0.0.total_cmp(&b.0.0));
        let ((_, count), mut first) = best.unwrap_or_default();
        let second = first.split_off(count);
        let sides = [first, second].map(|mut rows| {
            rows.sort_unstable();
            let side = Self::of(&self.terms, &self.values, rows);
            let rows = side.rows.iter().map(|at| self.rows[at.index()]).collect();
            let sizes = side.rows.iter().map(|at| self.sizes[at.index()]).collect();
            Self { rows, sizes, ..side }
        });
        (sides, (10 * (steps + 10) * self.terms.items().len()) as u64)
    }

    fn smooth_heights(&self, steps: usize, random: &mut Random) -> Vec<Eight> {
        let mut heights = vec![Eight::default(); self.rows.len()];
        for height in &mut heights {
            (0..Eight::LANES).for_each(|lane| height.set(lane, random.fraction() - 0.5));
        }
        let mut at_sites = vec![Eight::default(); self.values.len()];
        for _ in 0..steps {
            at_sites.fill(Eight::default());
            for (terms, &height) in self.terms.iter().zip(&heights) {
                for &(site, share) in terms {
                    at_sites[site] += height * Eight::all(share);
                }
            }
            for (terms, height) in self.terms.iter().zip(&mut heights) {
                let mut sum = Eight::default();
                let mut total = 1e-30;
                for site in terms.iter().map(|term| term.0) {
                    sum += at_sites[site] * Eight::all(self.values[site]);
                    total += self.values[site];
                }
                *height = sum / Eight::all(total);
            }
        }
        heights
    }

    /// How much crosses the best border in this order of the rows, and how many rows lie before it.
    fn best_border(&self, order: &[u32]) -> (f64, usize) {
        let mut shares = vec![0.0; self.values.len()];
        let mut crossing = 0.0;
        let mut before = 0.0;
        let size = self.size();
        let split = |share: f64| share * (1.0 - share);
        let mut best = (f64::INFINITY, order.len() / 2);
        for (count, &row) in (1..order.len()).zip(order) {
            for &(site, share) in &self.terms[row.index()] {
                let old = shares[site];
                shares[site] += share;
                crossing += self.values[site] * (split(old + share) - split(old));
            }
            before += self.sizes[row.index()] / size;
            let score = crossing / split(before);
            if before.min(1.0 - before) >= LEAST_SIDE && score < best.0 {
                best = (score, count);
            }
        }
        best
    }
}
