//! Dividing the rows that have a dual into regions, along borders that few of the LP's sites cross.
//!
//! A walk goes from a row to one of its sites by their values, and on to a row by their duals.
//! Random heights on the rows, averaged along that walk many times, change fastest across the
//! narrow places. So a good border is among their level lines.

use crate::model::Lists;
use crate::random::Random;
use crate::solver::lp::{Eight, Pack};

/// Heights are averaged once for each site's worth of a region, within these limits.
const STEPS: [f64; 2] = [20.0, 300.0];

/// Either side of a border has at least this share of the region.
const LEAST_SIDE: f64 = 0.35;

/// Some rows and the sites above zero that they hold.
pub(super) struct Web {
    /// The caller's numbers for the rows.
    pub(super) rows: Vec<u32>,
    /// Each row's part of the sites that the LP uses.
    sizes: Vec<f64>,
    /// Each row's sites, with its share of their loads here.
    terms: Lists<(u32, f64)>,
    values: Vec<f64>,
}

impl Web {
    /// Takes each row's sites with the load that it puts on them, and the value of every site.
    pub(super) fn new(terms: &Lists<(u32, f64)>, values: &[f64]) -> Self {
        let mut web = Self::of(terms, values, (0..terms.len() as u32).collect());
        let size = |terms: &[(u32, f64)]| {
            terms.iter().map(|&(site, share)| web.values[site as usize] * share).sum()
        };
        web.sizes = web.terms.iter().map(size).collect();
        web
    }

    /// Without sizes, and with the sites numbered anew.
    fn of(terms: &Lists<(u32, f64)>, values: &[f64], rows: Vec<u32>) -> Self {
        let lists = || rows.iter().map(|&row| &terms[row as usize]);
        let mut loads = vec![0.0; values.len()];
        lists().flatten().for_each(|&(site, load)| loads[site as usize] += load);
        let (mut places, mut kept) = (vec![0; values.len()], Vec::new());
        for site in (0..values.len()).filter(|&site| loads[site] > 0.0 && values[site] > 0.0) {
            places[site] = kept.len() as u32;
            kept.push(values[site]);
        }
        let renumber = |&(site, load): &(u32, f64)| {
            let site = site as usize;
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
        let steps = self.size().clamp(STEPS[0], STEPS[1]) as usize;
        let heights = self.smooth_heights(steps, random);
        let borders = (0..Eight::LANES).map(|lane| {
            let mut order: Vec<u32> = (0..self.rows.len() as u32).collect();
            let height = |&row: &u32| heights[row as usize].get(lane);
            order.sort_by(|a, b| height(a).total_cmp(&height(b)));
            (self.best_border(&order), order)
        });
        let best = borders.min_by(|a, b| a.0.0.total_cmp(&b.0.0));
        let ((_, count), mut first) = best.unwrap_or_default();
        let second = first.split_off(count);
        let sides = [first, second].map(|mut rows| {
            rows.sort_unstable();
            let side = Self::of(&self.terms, &self.values, rows);
            let (rows, sizes) = side
                .rows
                .iter()
                .map(|&at| (self.rows[at as usize], self.sizes[at as usize]))
                .unzip();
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
                    at_sites[site as usize] += height * Eight::all(share);
                }
            }
            for (terms, height) in self.terms.iter().zip(&mut heights) {
                let (mut sum, mut total) = (Eight::default(), 1e-30);
                for site in terms.iter().map(|term| term.0 as usize) {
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
        let (mut shares, mut crossing, mut before) = (vec![0.0; self.values.len()], 0.0, 0.0);
        let (size, split) = (self.size(), |share: f64| share * (1.0 - share));
        let mut best = (f64::INFINITY, order.len() / 2);
        for (count, &row) in (1..order.len()).zip(order) {
            for &(site, share) in &self.terms[row as usize] {
                let old = shares[site as usize];
                shares[site as usize] += share;
                crossing += self.values[site as usize] * (split(old + share) - split(old));
            }
            before += self.sizes[row as usize] / size;
            let score = crossing / split(before);
            if before.min(1.0 - before) >= LEAST_SIDE && score < best.0 {
                best = (score, count);
            }
        }
        best
    }
}
