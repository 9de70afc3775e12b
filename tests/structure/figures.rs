//! The paper's facts, and the corrections to it, on the built-in examples.

use routecover::explain::example;
use routecover::structure::{Balanced, ForkFree, Obstruction, Path, UnitGrid, undominated_rows};
use routecover::{Case, Engine, Instance, Settings};

use crate::oracle::{bits, mask, outcome, proved_case};

fn rows(instance: &Instance) -> Vec<u32> {
    let mut rows: Vec<u32> = undominated_rows(instance).unwrap().rows().map(mask).collect();
    rows.sort_unstable();
    rows
}

fn circulant(order: usize, ones: usize) -> Vec<u32> {
    let mut rows: Vec<u32> =
        (0..order).map(|row| mask((row..row + ones).map(|k| k % order))).collect();
    rows.sort_unstable();
    rows
}

fn optimum(instance: &Instance) -> f64 {
    routecover::solve(instance, &Settings::default().engine(Engine::Search))
        .unwrap()
        .cost()
        .unwrap()
}

fn assert_lp_value(instance: &Instance, value: f64) {
    let bound = routecover::reduce(instance, &Settings::default()).unwrap().lp_bound().unwrap();
    assert!((bound - value).abs() < 1e-6, "{bound} against {value}");
}

fn balance(instance: &Instance) -> String {
    outcome(&Balanced::recognize(&undominated_rows(instance).unwrap()).unwrap())
}

#[test]
fn figure_1_takes_three_of_five_sites() {
    let instance = example("figure-1").unwrap();
    assert_eq!(Path::recognize(&instance).unwrap().solve().unwrap().sites(), [0, 2, 4]);
}

#[test]
fn figure_2_has_the_lp_optimum_of_all_halves() {
    for order in [5, 7, 9, 11, 31] {
        let instance = example(&format!("figure-2-{order}")).unwrap();
        // Each site is in two rows, so a point of value order / 2 makes every row tight, and around
        // an odd cycle only halves do that.
        assert_eq!(rows(&instance), circulant(order, 2));
        assert_lp_value(&instance, order as f64 / 2.0);
        assert_eq!(optimum(&instance), order.div_ceil(2) as f64);
        assert_eq!(outcome(&ForkFree::recognize(&instance)), "Fork");
        assert_eq!(balance(&instance), "OddSubmatrix");
    }
}

#[test]
fn figures_3_to_5_are_the_circulant() {
    for name in ["figure-3", "figure-4", "figure-5"] {
        let instance = example(name).unwrap();
        assert_eq!(rows(&instance), circulant(8, 3));
        assert_lp_value(&instance, 8.0 / 3.0);
        assert_eq!(optimum(&instance), 3.0);
        assert_eq!(balance(&instance), "OddSubmatrix");
    }
}

#[test]
fn figure_6_has_a_fork_yet_is_balanced() {
    let instance = example("figure-6").unwrap();
    assert!(
        matches!(ForkFree::recognize(&instance), Err(Obstruction::Fork(fork)) if fork.meeting == 0)
    );
    assert_eq!(balance(&instance), "yes");
}

#[test]
fn each_easy_case_has_its_example() {
    use Case::*;
    for case in [UnitGrid, Path, ForkFree, Bipartite, ConsecutiveOnes, Balanced, Cycle] {
        assert_eq!(proved_case(&example(&case.to_string()).unwrap()), case);
    }
}

#[test]
fn the_radius_bound_is_a_square_root_in_every_dimension() {
    assert!(1.1 > 1.25f64.cbrt());
    assert!(UnitGrid::recognize(&example("grid-3d-radius-1.1").unwrap()).is_ok());
    let beyond = example("grid-radius-1.12").unwrap();
    assert_eq!(outcome(&UnitGrid::recognize(&beyond)), "Radius");
    assert!(rows(&beyond).iter().any(|&row| bits(row).count() > 2));
}

#[test]
fn an_isolated_vertex_is_not_vertex_cover() {
    let instance = example("grid-isolated-vertex").unwrap();
    assert_eq!(
        UnitGrid::recognize(&instance).unwrap_err(),
        Obstruction::IsolatedVertex { vertex: 2 }
    );
    assert_eq!(optimum(&instance), 1.5);
}

#[test]
fn a_monotone_path_can_enter_a_ball_twice() {
    let instance = example("monotone-staircase").unwrap();
    let verdict = Path::recognize(&instance);
    assert!(
        matches!(verdict, Err(Obstruction::SplitReach { site: 0, pieces }) if pieces.len() == 2)
    );
}

#[test]
fn a_tree_of_degree_three_can_have_a_fork() {
    assert_eq!(outcome(&ForkFree::recognize(&example("degree-3-fork").unwrap())), "Fork");
}

#[test]
fn the_recursion_is_exact_where_subtrees_overlap_or_the_lp_is_fractional() {
    for name in ["fork-free-overlap", "fork-free-unbalanced"] {
        let instance = example(name).unwrap();
        assert_eq!(ForkFree::recognize(&instance).unwrap().solve().unwrap().cost(), 2.0);
    }
    assert_lp_value(&example("fork-free-unbalanced").unwrap(), 1.5);
}

#[test]
fn the_comb_is_a_grid_tree_whose_matrix_is_its_sets() {
    let instance = example("comb").unwrap();
    let network = instance.network().unwrap();
    let degree = |vertex| network.edges().flatten().filter(|&end| end == vertex).count();
    assert_eq!((0..network.vertices().len()).map(degree).max(), Some(3));
    // These tests get as far as the sites: the routes are a tree in the grid, met in subtrees.
    assert_eq!(outcome(&UnitGrid::recognize(&instance)), "SiteOffVertex");
    assert_eq!(outcome(&ForkFree::recognize(&instance)), "Fork");
    let mut elements = [&[0, 1, 5][..], &[0, 2, 3], &[1, 2, 4], &[1, 3], &[3, 4, 5]]
        .map(|sets| mask(sets.iter().copied()));
    elements.sort_unstable();
    assert_eq!(rows(&instance), elements);
    assert_eq!(optimum(&instance), 2.0);
}

#[test]
fn an_unknown_example_names_the_known_ones() {
    assert!(example("figure-9").unwrap_err().message().contains("figure-1, figure-2"));
    for order in ["3", "6", "x", "99999999999"] {
        assert!(
            example(&format!("figure-2-{order}"))
                .unwrap_err()
                .message()
                .contains("odd number from 5")
        );
    }
}
