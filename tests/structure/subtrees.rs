//! Fork-free families on an abstract forest.

use proptest::collection::vec;
use proptest::prelude::*;
use routecover::structure::{ForkFree, Obstruction};

use crate::oracle::{
    Graph, assert_is_path, assert_optimal, assert_roots, bits, check, cost, mask, outcome,
};

const VERTICES: usize = 11;

/// A tree, or now and then a forest, with shuffled vertices.
fn forests() -> impl Strategy<Value = Vec<[usize; 2]>> {
    let names = Just((0..VERTICES).collect::<Vec<_>>()).prop_shuffle();
    (names, vec(0..60usize, VERTICES), 2..=VERTICES).prop_map(|(names, picks, hubs)| {
        let attached = (1..VERTICES).filter(|&vertex| picks[vertex] > 1);
        attached.map(|vertex| [names[vertex], names[picks[vertex] % vertex.min(hubs)]]).collect()
    })
}

/// What can be reached from `seed` within `allowed`.
fn grow(edges: &[[usize; 2]], seed: usize, allowed: u32) -> u32 {
    let step = |subtree: u32, _| {
        let touching = edges.iter().map(|&edge| mask(edge)).filter(|edge| edge & subtree != 0);
        touching.fold(subtree, |subtree, edge| subtree | edge & allowed)
    };
    (0..VERTICES).fold(1 << seed, step)
}

#[test]
fn fork_free_follows_its_definition() {
    let family = vec((0..VERTICES, any::<[u32; 2]>(), cost()), 2..9);
    check(2500, &["solved", "no cover", "Fork"], (forests(), family), |(edges, family)| {
        let subtrees: Vec<u32> =
            family.iter().map(|&(seed, [a, b], _)| grow(&edges, seed, a | b)).collect();
        let costs: Vec<f64> = family.iter().map(|member| member.2).collect();
        let at = |vertex| mask((0..costs.len()).filter(|&site| subtrees[site] >> vertex & 1 == 1));
        let graph = Graph { sites: (0..VERTICES).map(at).collect(), edges: edges.clone() };
        let lists = subtrees.iter().map(|&subtree| bits(subtree));
        let verdict = ForkFree::of_subtrees(VERTICES, edges.clone(), lists, costs.clone()).unwrap();
        assert_eq!(verdict.is_err(), graph.has_fork(costs.len()));
        match &verdict {
            Ok(forest) => {
                assert_roots(forest.parents(), &edges);
                assert_optimal(forest.solve(), &graph.sites, &costs);
                return if forest.solve().is_some() { "solved" } else { "no cover" }.to_owned();
            }
            Err(Obstruction::Fork(fork)) => {
                for (side, path) in fork.paths.iter().enumerate() {
                    let alone = subtrees[fork.sites[side]] & !subtrees[fork.sites[1 - side]];
                    assert_is_path(path, &edges);
                    assert_eq!(mask([path[0], path[path.len() - 1]]) & !alone, 0);
                    assert!(path.contains(&fork.meeting));
                }
            }
            Err(other) => panic!("{other:?}"),
        }
        outcome(&verdict)
    });
}

#[test]
fn a_cycle_is_an_obstruction() {
    let verdict = ForkFree::of_subtrees(2, [[0, 1], [1, 0]], [[0, 1]], [1.0]).unwrap();
    assert!(matches!(verdict, Err(Obstruction::Cycle { edges, .. }) if edges.len() == 2));
}

#[test]
fn a_malformed_family_is_an_error() {
    let error = |edge: [usize; 2], subtree: [usize; 2], costs: &[f64]| {
        ForkFree::of_subtrees(3, [[0, 1], edge], [subtree], costs.to_vec()).unwrap_err().to_string()
    };
    assert!(error([1, 3], [0, 1], &[1.0]).starts_with("edge 1: vertex 3 is out of range"));
    assert!(error([1, 2], [0, 7], &[1.0]).starts_with("subtree 0: vertex 7 is out of range"));
    assert!(error([1, 2], [0, 2], &[1.0]).starts_with("subtree 0: it is not connected"));
    assert!(error([1, 2], [0, 1], &[]).contains("0 costs for 1 subtrees"));
    assert!(error([1, 2], [0, 1], &[f64::NAN]).contains("the cost is NaN"));
}
