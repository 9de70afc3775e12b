//! Each case is accepted where it holds, and rejected for each way in which it can fail.

use routecover::Instance;
use routecover::verify::Check;
use serde_json::{Value, json};

use crate::support::*;

fn run(instance: &Instance, witness: Value) -> Outcome {
    let key =
        witness.as_str().unwrap_or_else(|| witness.as_object().unwrap().keys().next().unwrap());
    let case = json!(if key.starts_with("consecutive") { "consecutive-ones" } else { key });
    let certificate = with(with(claim_all(instance), "/case", case), "/witness", witness);
    check(instance, &with_gaps(with(certificate, "/version", json!(7))))
}

#[track_caller]
fn fails(instance: &Instance, witness: Value, words: &str) {
    assert_rejected(run(instance, witness), Check::Case, words);
}

fn cycle(length: usize) -> Instance {
    let rows = (0..length).map(|row| [row, (row + 1) % length]);
    routecover::SetCover::new(rows, vec![1.0; length]).unwrap().into()
}

const CORNER: [[f64; 2]; 3] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]];
const STEPS: [[usize; 2]; 2] = [[0, 1], [1, 2]];

#[test]
fn unit_grid() {
    let odd = |sites: &[u32]| json!({"unit-grid": {"odd": sites}});
    let corner = |radius| plane(&CORNER, &STEPS, &[([-0.0, 0.0], radius), ([1.0, 0.0], 1.0)]);
    assert_accepted(run(&corner(1.118), odd(&[1])));
    fails(&corner(1.1181), odd(&[1]), "midpoint of edge 1");
    fails(&corner(0.99), odd(&[1]), "does not reach all");
    fails(&corner(0.4), odd(&[1]), "does not reach all");
    fails(&corner(1.0), odd(&[0]), "wrong colour");
    fails(&plane(&CORNER, &STEPS, &[([0.0, 1.0], 1.0)]), odd(&[0]), "not on a vertex");
    fails(&plane(&CORNER, &[[0, 1], [0, 2]], &[]), odd(&[]), "segment 1 is not a unit step");
    fails(&plane(&CORNER, &[[0, 1]], &[]), odd(&[]), "segment 1 is not a unit step");
    fails(&plane(&[[0.5, 0.0], [1.5, 0.0]], &[[0, 1]], &[]), odd(&[]), "not a lattice point");
    fails(&plane(&[CORNER[0], CORNER[1], CORNER[0]], &STEPS, &[]), odd(&[]), "coincide");
    fails(&load("traps/one-dimension.json"), odd(&[]), "dimension is 1");
    fails(&cycle(4), odd(&[]), "no geometry");
}

#[test]
fn path() {
    let order = |vertices: &[u32]| json!({"path": {"vertices": vertices}});
    let corner = |radius| plane(&CORNER, &[[1, 1], [2, 1], [0, 1]], &[([0.5, 0.5], radius)]);
    assert_accepted(run(&corner(0.8), order(&[2, 1, 0])));
    fails(&corner(0.6), order(&[2, 1, 0]), "meets it in 2 pieces");
    fails(&corner(0.8), order(&[1, 2, 0]), "not a step");
    fails(&corner(0.8), order(&[0, 1, 1]), "listed twice");
    fails(&corner(0.8), order(&[0, 1]), "2 of 3");
    fails(&plane(&CORNER, &[[0, 1]], &[]), order(&[0, 1, 2]), "no edge joins");
    fails(&plane(&CORNER, &[[0, 1], [1, 2], [1, 0]], &[]), order(&[0, 1, 2]), "not a step");
    assert_accepted(run(&plane(&CORNER[..1], &[], &[([0.0, 0.0], 1.0)]), order(&[0])));
}

#[test]
fn fork_free() {
    let roots = |roots: &[u32]| json!({"fork-free": {"roots": roots}});
    for root in 0..5 {
        assert_accepted(run(&load("traps/fork-free-overlap.json"), roots(&[root])));
        fails(&load("traps/degree-3-fork.json"), roots(&[root]), "fork");
        fails(&load("figures/figure-6.json"), roots(&[root]), "fork");
    }
    let corner = plane(&CORNER, &STEPS, &[([0.5, 0.5], 0.6)]);
    fails(&corner, roots(&[1]), "more than one piece");
    fails(&corner, roots(&[0, 2]), "joins two roots");
    fails(&corner, roots(&[]), "has no root");
    fails(&corner, roots(&[3]), "unknown");
    fails(&plane(&CORNER, &[[0, 1], [1, 2], [2, 0]], &[]), roots(&[0]), "closes a cycle");
    let gap_before_the_end = plane(&CORNER, &STEPS, &[([0.5, 0.5], 0.51)]);
    fails(&gap_before_the_end, roots(&[0]), "more than one piece");
}

#[test]
fn bipartite() {
    let side = |sites: &[u32]| json!({"bipartite": {"side": sites}});
    assert_accepted(run(&cycle(4), side(&[0, 2])));
    fails(&cycle(4), side(&[0]), "share a row and a side");
    fails(&cycle(3), side(&[0, 2]), "share a row and a side");
    assert_accepted(run(&matrix(&[&[0, 1, 2], &[0, 1], &[]], &[1.0; 3]), side(&[0])));
    fails(&matrix(&[&[0, 1, 2], &[]], &[1.0; 3]), side(&[0]), "3 sites");
}

#[test]
fn consecutive_ones() {
    let chain = matrix(&[&[0, 1], &[2, 3], &[1, 2], &[0, 1, 3]], &[1.0; 4]);
    let rows = |rows: &[u32]| json!({"consecutive-rows": {"rows": rows}});
    assert_accepted(run(&chain, rows(&[0, 2, 1])));
    fails(&chain, rows(&[0, 1, 2]), "not consecutive");
    fails(&chain, rows(&[0, 2]), "2 of 3");
    fails(&chain, rows(&[0, 0, 2]), "repeat");
    fails(&chain, rows(&[3, 0, 2, 1]), "dominated");
    let sites = |sites: &[u32]| json!({"consecutive-sites": {"sites": sites}});
    assert_accepted(run(&chain, sites(&[3, 2, 1, 0])));
    fails(&chain, sites(&[0, 2, 1, 3]), "not all between");
    fails(&chain, sites(&[0, 1, 2]), "3 of 4");
    fails(&chain, sites(&[0, 1, 2, 2]), "twice");
}

#[test]
fn balanced() {
    for length in [4, 6, 1000] {
        assert_accepted(run(&cycle(length), json!("balanced")));
        fails(&cycle(length - 1), json!("balanced"), &format!("cycle of {} sites", length - 1));
    }
    fails(&load("figures/figure-4.json"), json!("balanced"), "odd cycle");
    assert_accepted(run(&load("figures/figure-6.json"), json!("balanced")));
}

#[test]
fn balanced_agrees_with_its_definition() {
    let mut verdicts = [0; 2];
    for seed in 0..400 {
        let mut dice = crate::random::Dice::new(seed);
        let masks: Vec<u32> =
            (0..7).map(|_| (0..3).fold(0, |row, _| row | 1 << dice.below(7))).collect();
        let is_minimal = |&row: &u32| masks.iter().all(|&other| other == row || other & !row != 0);
        let minimal: Vec<u32> = masks.iter().copied().filter(is_minimal).collect();
        let is_odd = |rows: u32, columns: u32| {
            let picked =
                || (0..minimal.len()).filter(|i| rows >> i & 1 == 1).map(|i| minimal[i] & columns);
            rows.count_ones() == columns.count_ones()
                && picked().all(|row| row.count_ones() == 2)
                && (0..7).all(|j| {
                    picked().filter(|row| row >> j & 1 == 1).count() as u32
                        == 2 * (columns >> j & 1)
                })
        };
        let mut odd_sets = (0..1u32 << minimal.len()).filter(|rows| rows.count_ones() % 2 == 1);
        let expected = !odd_sets.any(|rows| (0..128).any(|columns| is_odd(rows, columns)));
        let rows = masks.iter().map(|row| (0..7).filter(move |j| row >> j & 1 == 1));
        let instance = routecover::SetCover::new(rows, [1.0; 7]).unwrap().into();
        assert_eq!(run(&instance, json!("balanced")).is_ok(), expected, "{masks:?}");
        verdicts[usize::from(expected)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 20), "{verdicts:?}");
}

#[test]
fn closed_route() {
    let order = |vertices: &[u32]| json!({"cycle": {"vertices": vertices}});
    let corners = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0], [-0.0, 0.0]];
    let sides = [[0, 1], [2, 1], [2, 3], [3, 4], [1, 1]];
    let square = |radius| plane(&corners, &sides, &[([0.5, 0.5], radius)]);
    assert_accepted(run(&square(0.8), order(&[0, 1, 2, 3])));
    assert_accepted(run(&square(9.0), order(&[2, 1, 4, 3])));
    fails(&square(0.6), order(&[0, 1, 2, 3]), "meets it in 2 pieces");
    fails(&square(1.55), order(&[0, 1, 2, 3]), "meets it in 3 pieces");
    fails(&square(0.8), order(&[0, 2, 1, 3]), "not a step");
    fails(&square(0.8), order(&[0, 1, 2, 3, 4]), "listed twice");
    fails(&square(0.8), order(&[0, 1, 2, 9]), "unknown");
    fails(&square(0.8), order(&[0, 1, 2]), "vertex 3 is at no listed place");
    fails(&square(0.8), order(&[]), "fewer than 2");
    fails(&plane(&CORNER, &STEPS, &[]), order(&[0, 1, 2]), "no edge leads on from vertex 2");
    fails(&plane(&CORNER, &[[0, 1], [1, 2], [2, 0], [0, 2]], &[]), order(&[0, 1, 2]), "not a step");
    fails(&cycle(5), order(&[0, 1]), "no geometry");
}
