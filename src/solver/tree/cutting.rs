//! Rounds of cuts: how much is spent on them, and which are kept for later.

use std::collections::HashSet;
use std::sync::Arc;

use crate::model::RowId;
use crate::solver::cuts::Separator;
use crate::solver::lp::{Added, Relaxation, Row, Simplex};
use crate::solver::proof::{ROOT, Recorder};
use crate::solver::tuning::cutting::*;

/// Finds cuts, and keeps those that hold everywhere for other nodes.
#[derive(Clone)]
pub(super) struct Cutter {
    separator: Separator,
    /// Each with the number of rounds since it was last in the LP.
    pool: Vec<(Arc<Added>, u32)>,
    /// Whether cuts gained enough at the root to be sought at the other nodes.
    pub(super) pays: bool,
    /// What may still be spent on seeking, and the LP's effort when that was worked out.
    credit: f64,
    lp_effort: u64,
    effort: u64,
}

impl Cutter {
    pub(super) fn new(width: usize) -> Self {
        Self {
            separator: Separator::new(width),
            pool: Vec::new(),
            pays: false,
            credit: 0.0,
            lp_effort: 0,
            effort: 0,
        }
    }

    pub(super) fn effort(&self) -> u64 {
        self.effort + self.separator.effort
    }

    /// Adds cuts that the LP's optimum violates, and returns whether there were any.
    pub(super) fn round(&mut self, lp: &mut Simplex, recorder: &Recorder, node: u64) -> bool {
        let point = lp.point();
        let [least, most] = EFFORT_A_ROW.map(|each| each * lp.kernel_size() as f64);
        let mut cuts = self.violated_in_pool(lp, &point);
        let spent = lp.effort().saturating_sub(self.lp_effort);
        self.lp_effort = lp.effort();
        self.credit = (self.credit + SHARES[usize::from(node != ROOT)] * spent as f64).min(most);
        if self.credit >= 0.0 {
            let rows = lp.nearly_tight(NEARLY_TIGHT);
            let before = self.effort();
            let effort = self.credit.max(least) as u64;
            let found = self.seek(lp.relaxation(), &point, &rows, effort, recorder, node);
            self.pool.extend(found.iter().filter(|cut| !cut.is_local).map(|cut| (cut.clone(), 0)));
            cuts.extend(found);
            self.credit =
                if node == ROOT { 0.0 } else { self.credit - (self.effort() - before) as f64 };
        }
        let any = !cuts.is_empty();
        if any {
            lp.drop_cuts(SLACK_CUT);
        }
        cuts.into_iter().for_each(|cut| lp.add_row(Row::Added(cut)));
        any
    }

    /// Records new cuts that a point violates, from rows with their slacks, sought with about this effort.
    pub(super) fn seek(
        &mut self,
        relaxation: &Relaxation,
        point: &[f64],
        rows: &[(Row, f64)],
        effort: u64,
        recorder: &Recorder,
        node: u64,
    ) -> Vec<Arc<Added>> {
        let most = CUTS_A_SITE * point.iter().filter(|&&value| value > 0.0).count() as f64;
        let cuts = self.separator.separate(relaxation, point, rows, effort, most as usize + 5);
        cuts.into_iter().map(|cut| recorder.cut(node, cut)).collect()
    }

    fn violated_in_pool(&mut self, lp: &Simplex, point: &[f64]) -> Vec<Arc<Added>> {
        let held: HashSet<RowId> =
            lp.rows().filter(|row| row.0.is_cut()).map(|row| row.0.id()).collect();
        let mut found = Vec::new();
        for (cut, age) in &mut self.pool {
            *age = if held.contains(&cut.id) { 0 } else { *age + 1 };
            if *age > 0 {
                let terms = cut.sites.iter().zip(&cut.weights);
                let activity: f64 =
                    terms.map(|(&site, &weight)| point[site] * f64::from(weight)).sum();
                self.effort += 3 * cut.sites.len() as u64 + 50;
                found
                    .extend((activity < f64::from(cut.need) - POOL_VIOLATION).then(|| cut.clone()));
            }
        }
        self.pool.retain(|entry| entry.1 < POOL_AGE);
        found
    }
}
