//! A cover that changes a window at a time.

use crate::model::Matrix;
use crate::random::Random;
use crate::solver::presolve::Subproblem;

/// A site joins a window when random walks have met it this often.
const MEETINGS: u8 = 3;

/// The walks grow by a step after this many, and end after `MOST_WALKS` for each site wanted.
const WALKS_A_LENGTH: usize = 6;
const MOST_WALKS: usize = 20;

pub(in crate::solver) struct Plan {
    is_chosen: Vec<bool>,
    /// The chosen sites in each row.
    counts: Vec<u32>,
}

impl Plan {
    pub(in crate::solver) fn new(matrix: &Matrix, cover: &[u32]) -> Self {
        let mut plan =
            Self { is_chosen: vec![false; matrix.width()], counts: vec![0; matrix.height()] };
        plan.exchange(matrix, &[], cover);
        plan
    }

    /// The chosen sites in a row.
    pub(in crate::solver) fn count(&self, row: u32) -> u32 {
        self.counts[row as usize]
    }

    pub(in crate::solver) fn has(&self, site: u32) -> bool {
        self.is_chosen[site as usize]
    }

    pub(in crate::solver) fn sites(&self) -> Vec<u32> {
        (0..).zip(&self.is_chosen).filter_map(|(site, &chosen)| chosen.then_some(site)).collect()
    }

    pub(in crate::solver) fn exchange(&mut self, matrix: &Matrix, old: &[u32], new: &[u32]) {
        let changes =
            old.iter().map(|site| (site, false)).chain(new.iter().map(|site| (site, true)));
        for (&site, chosen) in changes {
            if std::mem::replace(&mut self.is_chosen[site as usize], chosen) != chosen {
                for &row in &matrix.columns[site as usize] {
                    let count = &mut self.counts[row as usize];
                    *count = if chosen { *count + 1 } else { *count - 1 };
                }
            }
        }
    }

    /// About `size` chosen sites near a row: those that ever longer random walks from it meet first.
    pub(in crate::solver) fn around(
        &self,
        matrix: &Matrix,
        seed: u32,
        size: usize,
        random: &mut Random,
    ) -> Vec<u32> {
        let mut pick = |list: &[u32]| list[random.below(list.len())];
        let (mut window, mut meetings) = (Vec::new(), vec![0u8; matrix.width()]);
        for walk in 0..MOST_WALKS * size {
            let mut row = seed;
            for _ in 0..=walk / WALKS_A_LENGTH {
                let site = pick(&matrix.rows[row as usize]);
                row = pick(&matrix.columns[site as usize]);
                for &site in
                    matrix.rows[row as usize].iter().filter(|&&site| self.is_chosen[site as usize])
                {
                    let count = &mut meetings[site as usize];
                    *count = count.saturating_add(1);
                    window.extend((*count == MEETINGS).then_some(site));
                }
                if window.len() >= size {
                    return window;
                }
            }
        }
        window
    }

    /// The rows that only the window covers, on the sites that reach them.
    pub(in crate::solver) fn left_by(
        &mut self,
        matrix: &Matrix,
        costs: &[f64],
        window: &[u32],
    ) -> Subproblem {
        self.exchange(matrix, window, &[]);
        let rows = window.iter().flat_map(|&site| &matrix.columns[site as usize]);
        let mut rows: Vec<u32> =
            rows.copied().filter(|&row| self.counts[row as usize] == 0).collect();
        self.exchange(matrix, &[], window);
        rows.sort_unstable();
        rows.dedup();
        let mut is_near = vec![false; matrix.width()];
        rows.iter()
            .flat_map(|&row| &matrix.rows[row as usize])
            .for_each(|&site| is_near[site as usize] = true);
        let sites = (0..).zip(is_near).filter_map(|(site, near)| near.then_some(site)).collect();
        Subproblem::of(matrix, costs, rows, sites)
    }
}
