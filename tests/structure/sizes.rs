//! Instances too deep for recursion and too large for quadratic work, with widely spread costs.

use routecover::generate::{Family, Generator};
use routecover::structure::{Balanced, Bipartite, ConsecutiveOnes, ForkFree, Obstruction};
use routecover::{Case, Instance, SetCover};

use crate::oracle::proved_case;

const LONG: usize = 30_001;

/// Scatters `0..LONG` over itself.
fn shuffled(index: usize) -> usize {
    index * 7_919 % LONG
}

#[test]
fn proofs_hold_with_costs_over_twelve_orders_of_magnitude() {
    let cases = [
        (Family::Grid, Case::UnitGrid),
        (Family::Path, Case::Path),
        (Family::Tree, Case::ForkFree),
        (Family::Cycle, Case::Cycle),
    ];
    for (family, case) in cases {
        let instance = Generator::new(family, 4_900).generate().unwrap();
        let sites = instance.sites().unwrap().iter().enumerate().map(|(index, site)| {
            let exponent = 12.0 * shuffled(index * index) as f64 / LONG as f64 - 6.0;
            site.clone().with_cost(10f64.powf(exponent)).unwrap()
        });
        let instance = Instance::new(instance.network().unwrap().clone(), sites).unwrap();
        assert_eq!(proved_case(&instance), case);
    }
}

#[test]
fn a_long_shuffled_band_has_consecutive_ones() {
    let rows = (0..LONG).map(shuffled).filter(|start| start + 3 <= LONG);
    let problem =
        SetCover::new(rows.map(|start| (start..start + 3).map(shuffled)), vec![1.0; LONG]).unwrap();
    let cover = ConsecutiveOnes::recognize(&problem).unwrap().solve().unwrap();
    assert_eq!(cover.sites().len(), LONG / 3);
}

#[test]
fn a_long_chain_is_cut() {
    let rows = (1..LONG).map(|site| [site - 1, site].map(shuffled));
    let problem = SetCover::new(rows, vec![1.0; LONG]).unwrap();
    assert_eq!(Bipartite::recognize(&problem).unwrap().solve().unwrap().sites().len(), LONG / 2);
}

#[test]
fn a_long_odd_ring_is_its_own_witness() {
    // The last site doubles the first, so that the matrix is more than a graph.
    let row = |row| {
        [row, (row + 1) % LONG].into_iter().chain((row == 0 || row + 1 == LONG).then_some(LONG))
    };
    let problem = SetCover::new((0..LONG).map(row), vec![1.0; LONG + 1]).unwrap();
    let verdict = Balanced::recognize(&problem);
    assert!(matches!(verdict, Some(Err(Obstruction::OddSubmatrix(odd))) if odd.rows.len() == LONG));
}

#[test]
fn a_deep_comb_under_one_large_subtree_is_fork_free() {
    let teeth = (0..LONG).map(|vertex| [vertex, LONG + vertex]);
    let edges = (1..LONG).map(|vertex| [vertex - 1, vertex]).chain(teeth);
    let pairs = (1..LONG).map(|vertex| vec![vertex - 1, vertex, LONG + vertex - 1, LONG + vertex]);
    let subtrees = pairs.chain([(0..2 * LONG).collect()]);
    let costs = vec![1.0; LONG - 1].into_iter().chain([LONG as f64]);
    let comb = ForkFree::of_subtrees(2 * LONG, edges, subtrees, costs).unwrap().unwrap();
    assert_eq!(comb.solve().unwrap().sites().len(), LONG.div_ceil(2));
}

#[test]
fn nested_subtrees_at_one_hub_are_not_compared_in_pairs() {
    let subtrees = (0..LONG).map(|site| 0..=site % 6);
    let star = ForkFree::of_subtrees(6, (1..6).map(|leaf| [0, leaf]), subtrees, vec![1.0; LONG]);
    assert_eq!(star.unwrap().unwrap().solve().unwrap().cost(), 1.0);
}
