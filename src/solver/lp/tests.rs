//! Both LPs against duality and each other.

use std::sync::Arc;

use proptest::prelude::*;

use super::{
    Added, Batch, Eight, Layout, Outcome, Pack, Relaxation, Row, Simplex, Single, Until, WarmStart,
};
use crate::certificate::Dual;
use crate::control::Stop;
use crate::model::{Id, RowId, SiteId};
use crate::random::{Random, seeded};
use crate::solver::samples;

/// A row of random weights, which need not be a cut to serve here.
fn weighted_row(random: &mut Random, width: usize, id: usize, need: u32) -> Arc<Added> {
    let first = random.below(width);
    let count = 1 + need as usize * 2;
    let sites: Vec<_> =
        SiteId::all(width).filter(|site| (site.index() + first) % width < count).collect();
    let weights = sites.iter().map(|_| 1 + random.below(need as usize) as u8).collect();
    Arc::new(Added { weights, need, ..Added::one_of(RowId::new(id), sites) })
}

/// The bound of a dual by its definition, and the reduced costs. `rows` are in the order of their ids.
fn bound_of(
    relaxation: &Relaxation,
    rows: &[Row],
    dual: &Dual,
    is_out: impl Fn(usize) -> bool,
) -> (f64, Vec<f64>) {
    let mut bound = 0.0;
    let mut reduced = relaxation.costs.to_vec();
    for (row, value) in dual.rows.iter().map(|&id| &rows[id as usize]).zip(&dual.values) {
        bound += value * f64::from(row.need());
        relaxation.for_each_term(row, |site, weight| reduced[site] -= value * f64::from(weight));
    }
    let lost: f64 =
        (0..reduced.len()).filter(|&site| !is_out(site)).map(|site| reduced[site].min(0.0)).sum();
    (bound + lost, reduced)
}

/// Solves, and checks that the point is feasible and costs what the dual proves.
fn optimum(lp: &mut Simplex, rows: &[Row], forced: Option<SiteId>) -> Option<f64> {
    match lp.solve(Until::OPTIMUM, &Stop::default()) {
        Outcome::Empty(row) => {
            assert!(lp.free_sites(&rows[row]).count() < rows[row].need() as usize);
            return None;
        }
        outcome => assert_eq!(outcome, Outcome::Optimal),
    }
    let relaxation = lp.relaxation().clone();
    let mut point = lp.point();
    forced.inspect(|&site| point[site] += 1.0);
    for row in rows {
        let mut activity = 0.0;
        relaxation.for_each_term(row, |site, weight| activity += point[site] * f64::from(weight));
        assert!(activity > f64::from(row.need()) - 1e-6);
    }
    assert!(!relaxation.is_multicover || point.iter().all(|&value| value < 1.0 + 1e-6));
    let primal: f64 = point.iter().zip(relaxation.costs).map(|(value, cost)| value * cost).sum();
    let claimed = lp.evaluate();
    let (bound, reduced) = bound_of(&relaxation, rows, &lp.dual(), |site| lp.out()[site]);
    let with_forced = bound + forced.map_or(0.0, |site| reduced[site].max(0.0));
    assert!((claimed - bound).abs() <= 1e-10 * primal, "{claimed} for {bound}");
    assert!((primal - with_forced).abs() <= 1e-9 * primal, "{primal} against {with_forced}");
    Some(primal)
}

fn matrix_rows(relaxation: &Relaxation) -> Vec<Row> {
    relaxation.matrix.row_ids().map(|id| relaxation.row(id)).collect()
}

/// Bans other sites in each lane, and compares each lane with the simplex method.
fn first_order_nears_the_optimum<P: Pack>(seed: u64) {
    let mut random = Random::new(seed);
    let mut problem = samples::problem(&mut random, 120);
    problem.costs.iter_mut().for_each(|cost| *cost = 1.0 + *cost % 3.0);
    let (relaxation, scale) = samples::relaxation(&problem);
    let matrix = &problem.matrix;
    let width = matrix.width();
    let [cut, branch] = [(0, 2), (1, 1)]
        .map(|(id, need)| weighted_row(&mut random, width, matrix.height() + id, need));
    let rows =
        [matrix_rows(&relaxation), vec![Row::Added(cut.clone()), Row::Added(branch.clone())]]
            .concat();
    let layout = Arc::new(Layout::new(relaxation.clone(), vec![cut]));
    let mut batch = Batch::<P>::new(layout.clone());
    let banned: Vec<usize> = (0..P::LANES).map(|_| random.below(width)).collect();
    for (lane, &site) in banned.iter().enumerate() {
        let mut start = WarmStart::even(&layout, width / 3, scale);
        start.out.insert(site);
        start.branches.push((branch.clone(), 0.0));
        batch.load(lane, start);
    }
    // The rows change their order on the way.
    for round in 0..30 {
        batch.advance(50);
        assert_eq!(layout.note_steps(1 << 40, &Stop::default()) > 0, round == 0);
    }
    for (lane, &site) in banned.iter().enumerate() {
        let priced = batch.price(lane, batch.scaled_bound(lane).0);
        let (bound, _) = bound_of(&relaxation, &rows, &priced.dual, |other| other == site);
        assert!(
            (priced.bound - bound).abs() <= 1e-10 * bound.max(scale),
            "{} for {bound}",
            priced.bound
        );
        let mut lp = Simplex::new(relaxation.clone());
        lp.ban(SiteId::new(site));
        rows[matrix.height()..].iter().for_each(|row| lp.add_row(row.clone()));
        // The first-order method keeps values at one or less, which can only raise the optimum.
        let exact = optimum(&mut lp, &rows, None).unwrap_or(scale);
        assert!(bound > 0.98 * exact, "{bound} for {exact}");
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn warm_starts_reach_the_optimum(seed: u64) {
        let mut random = Random::new(seed);
        let size = [8, 30, 200][random.below(3)];
        let problem = samples::problem(&mut random, size);
        let costs = &problem.costs;
        let mut lp = Simplex::new(samples::relaxation(&problem).0);
        let mut rows = matrix_rows(lp.relaxation());
        let mut last = optimum(&mut lp, &rows, None).unwrap();
        for _ in 0..10 {
            let site = lp.support().nth(random.below(3)).map_or(SiteId::new(0), |site| site.0);
            let other = SiteId::new(random.below(costs.len()));
            let need = 1 + random.below(3) as u32;
            match random.below(5) {
                0 => lp.ban(site),
                1 => {
                    rows.push(Row::Added(weighted_row(&mut random, costs.len(), rows.len(), need)));
                    lp.add_row(rows[rows.len() - 1].clone());
                }
                2 => _ = lp.load(&lp.basis()),
                3 => lp.compact(&Stop::default()),
                _ if lp.is_out(other) => {}
                _ => {
                    lp.force(Some(other));
                    prop_assert!(optimum(&mut lp, &rows, Some(other)).unwrap() >= last * (1.0 - 1e-9));
                    lp.force(None);
                }
            }
            let Some(next) = optimum(&mut lp, &rows, None) else { break };
            prop_assert!(next >= last * (1.0 - 1e-9));
            last = next;
        }
    }

}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn one_first_order_lp_nears_the_optimum(seed: u64) {
        first_order_nears_the_optimum::<Single>(seed);
    }

    #[test]
    fn eight_first_order_lps_near_their_optima(seed: u64) {
        first_order_nears_the_optimum::<Eight>(seed);
    }
}
