//! Each rule of the proof accepts a right use, and rejects each wrong one at its own step.

use routecover::verify::Check;
use routecover::{Instance, Status};
use serde_json::{Value, json};

use crate::support::*;

/// A proof on all rows of a matrix.
struct Attempt {
    instance: Instance,
    rows: usize,
    target: f64,
    unit: Option<f64>,
}

fn attempt(rows: &[&[usize]], costs: &[f64], target: f64) -> Attempt {
    Attempt { instance: matrix(rows, costs), rows: rows.len(), target, unit: None }
}

/// The optimum is 2, and the LP's is 1.5.
fn triangle(target: f64) -> Attempt {
    attempt(&[&[0, 1], &[1, 2], &[0, 2]], &[1.0; 3], target)
}

fn halves() -> Value {
    bound(&[(0, 0.5), (1, 0.5), (2, 0.5)])
}

impl Attempt {
    fn unit(self, unit: f64) -> Self {
        Self { unit: Some(unit), ..self }
    }

    fn require(self, id: &str) -> Self {
        Self { instance: self.instance.require([id]).unwrap(), ..self }
    }

    fn run(&self, steps: Value) -> Outcome {
        let rows = json!(Vec::from_iter(0..self.rows));
        let version = json!(if steps.to_string().contains("share") { 3 } else { 1 });
        let certificate = with(claim_all(&self.instance), "/version", version);
        let certificate = with_proof(certificate, self.target, rows, steps);
        check(&self.instance, &with(certificate, "/claim/cover/proof/unit", json!(self.unit)))
    }

    #[track_caller]
    fn proves(&self, steps: Value) -> f64 {
        self.run(steps).unwrap().lower_bound().unwrap()
    }

    #[track_caller]
    fn fails(&self, steps: Value, step: usize, words: &str) {
        assert_eq!(assert_rejected(self.run(steps), Check::Bound, words).step(), Some(step));
    }
}

#[test]
fn bound_is_exact_to_the_last_bit() {
    assert_eq!(triangle(1.5).proves(json!([halves()])), 1.5);
    triangle(1.5f64.next_up()).fails(json!([halves()]), 0, "short of the target");
}

#[test]
fn bound_charges_for_overloaded_sites() {
    triangle(1.6).fails(json!([bound(&[(0, 0.6), (1, 0.6), (2, 0.6)])]), 0, "short");
    triangle(1.6).fails(json!([bound(&[(0, 1.0), (0, 1.0)])]), 0, "short");
    triangle(1.6).fails(json!([bound(&[(0, 1e308), (1, 1e308)])]), 0, "short");
    triangle(2.5).require("1").fails(json!([bound(&[(0, 1.0), (2, 1.0)])]), 0, "short");
}

#[test]
fn a_dual_must_be_well_formed() {
    triangle(1.0).fails(json!([bound(&[(0, -1.0)])]), 0, "at least zero");
    triangle(1.0).fails(json!([bound(&[(3, 1.0)])]), 0, "row 3 is not live");
    triangle(1.0).fails(json!([{"bound": {"dual": {"rows": [0], "values": []}}}]), 0, "0 values");
}

#[test]
fn bound_spans_the_whole_range_of_costs() {
    let costs = [1e-100, 1e100];
    assert_eq!(attempt(&[&[0, 1]], &costs, 1e-100).proves(json!([bound(&[(0, 1e-100)])])), 1e-100);
    attempt(&[&[0, 1]], &costs, 2e-100).fails(json!([bound(&[(0, 2e-100)])]), 0, "short");
    attempt(&[&[0, 1]], &costs, 1e100).fails(json!([bound(&[(0, 1e100)])]), 0, "short");
}

#[test]
fn only_a_unit_rounds_up() {
    assert_eq!(triangle(2.0).unit(1.0).proves(json!([halves()])), 2.0);
    triangle(2.0).fails(json!([halves()]), 0, "short");
    triangle(2.0).unit(1.0).fails(json!([bound(&[(0, 1.0)])]), 0, "short");
}

#[test]
fn a_unit_that_does_not_divide_the_costs_proves_less() {
    let attempt = attempt(&[&[0, 1]], &[0.6, 1.4], 1.0);
    assert_eq!(attempt.unit(1.0).proves(json!([bound(&[(0, 1.0)])])), 0.6);
    for unit in [0.0, -1.0, 1e-300] {
        assert_rejected(triangle(1.0).unit(unit).run(json!([halves()])), Check::Bound, "unit");
    }
}

#[test]
fn a_dropped_row_cannot_be_used() {
    triangle(1.0).proves(json!([{"drop": {"rows": [1]}}, bound(&[(0, 1.0)])]));
    triangle(1.0).fails(json!([{"drop": {"rows": [0]}}, bound(&[(0, 1.0)])]), 1, "not live");
    triangle(1.0).fails(json!([{"drop": {"rows": [3]}}]), 0, "no row 3");
}

#[test]
fn costless() {
    let attempt = attempt(&[&[0, 1], &[1]], &[0.0, 1e-100], 1e-100);
    let steps = |sites: &[u32]| json!([{"costless": {"sites": sites}}, bound(&[(1, 1e-100)])]);
    attempt.proves(steps(&[0]));
    attempt.fails(steps(&[1]), 0, "has a cost");
    attempt.fails(steps(&[0, 0]), 0, "not free");
    attempt.fails(steps(&[2]), 0, "no site with index 2");
}

#[test]
fn forced() {
    let attempt = attempt(&[&[0, 1], &[1]], &[1.0, 1.0], 1.0);
    let steps = |pair: [u32; 2]| json!([{"forced": {"pairs": [pair]}}, bound(&[])]);
    attempt.proves(steps([1, 1]));
    attempt.fails(steps([1, 0]), 0, "not the only site");
    attempt.fails(steps([0, 1]), 0, "not the only site");
    attempt.fails(steps([1, 2]), 0, "not live");
    let twice = json!([{"forced": {"pairs": [[1, 1], [1, 1]]}}, bound(&[])]);
    Attempt { target: 2.0, ..attempt }.fails(twice, 1, "short");
}

#[test]
fn dominated() {
    let attempt = attempt(&[&[0, 1, 2], &[1, 2, 3]], &[1.0, 1.0, 2.0, 1.0], 1.0);
    let steps = |pairs: &[[u32; 2]]| json!([{"dominated": {"pairs": pairs}}, bound(&[(0, 1.0)])]);
    attempt.proves(steps(&[[0, 1], [2, 1]]));
    attempt.fails(steps(&[[1, 0]]), 0, "row 1 holds");
    attempt.fails(steps(&[[1, 2]]), 0, "costs more");
    attempt.fails(steps(&[[1, 1]]), 0, "itself");
    attempt.fails(steps(&[[0, 1], [3, 0]]), 0, "not free");
    attempt.require("4").proves(steps(&[[1, 0]]));
}

#[test]
fn dominated_looks_at_the_rows_of_branches() {
    let steps = json!([
        {"branch": {"sites": [0]}}, bound(&[(0, 1.0)]), {"dominated": {"pairs": [[0, 1]]}},
    ]);
    attempt(&[&[0, 1]], &[1.0, 1.0], 1.0).fails(steps, 2, "row 1 holds");
}

#[test]
fn fix() {
    let attempt = attempt(&[&[0, 1, 2]], &[1.0, 3.0, 2.0], 2.5);
    let fix = |value, zero: &[u32], one: &[u32]| json!([{"fix": {"dual": dual(&[(0, value)]), "zero": zero, "one": one}}, bound(&[])]);
    // A fixing that holds gets as far as the step after it.
    attempt.fails(fix(1.0, &[1], &[]), 1, "short");
    attempt.fails(fix(1.0, &[2], &[]), 0, "the bound with site \"3\" is 2.0");
    attempt.fails(fix(1.0, &[1, 1], &[]), 0, "not free");
    attempt.fails(fix(2.0, &[], &[0]), 0, "the bound without site \"1\" is 2.0");
    let attempt = Attempt { target: 2.0, ..attempt };
    attempt.fails(fix(2.0, &[], &[0]), 1, "is 1.0");
    attempt.fails(fix(2.0, &[0], &[]), 0, "the bound with");
}

#[test]
fn branch() {
    let branch = json!({"branch": {"sites": [0]}});
    let without = bound(&[(0, 1.0), (2, 1.0)]);
    let with = bound(&[(3, 1.0), (1, 1.0)]);
    let triangle = triangle(2.0);
    assert_eq!(triangle.proves(json!([branch, without, with])), 2.0);
    triangle.fails(json!([branch, without, without]), 2, "short");
    triangle.fails(json!([branch, with, with]), 1, "row 3 is not live");
    triangle.fails(json!([branch, without, with, with]), 3, "complete");
    assert_rejected(triangle.run(json!([branch, without])), Check::Bound, "1 of its nodes open");
    assert_rejected(triangle.run(json!([])), Check::Bound, "open");
    triangle.require("1").fails(json!([branch]), 0, "is in");
}

#[test]
fn a_child_leaves_nothing_behind() {
    let first = [json!({"branch": {"sites": [0]}}), json!({"forced": {"pairs": [[1, 0], [2, 2]]}})];
    triangle(2.0).fails(json!([first[0], first[1], bound(&[]), bound(&[])]), 3, "is 0.0");
    let second = json!({"forced": {"pairs": [[1, 0]]}});
    triangle(2.0).fails(json!([first[0], first[1], bound(&[]), second]), 3, "not the only");
}

#[test]
fn empty() {
    let steps = |row| json!([{"branch": {"sites": [0, 1]}}, {"empty": {"row": row}}, halves()]);
    triangle(1.5).proves(steps(0));
    triangle(1.5).fails(steps(1), 1, "still holds site \"3\"");
}

#[test]
fn split() {
    let split = |rows: [u32; 2], bounds: [f64; 2]| {
        let parts = [0, 1].map(|i| json!({"rows": [rows[i]], "bound": bounds[i]}));
        json!({"split": {"parts": parts}})
    };
    let attempt = attempt(&[&[0, 1], &[2], &[1, 2]], &[1.0, 1.0, 2.0, 4.0], 3.0);
    let good = split([0, 1], [1.0, 2.0]);
    let first = bound(&[(0, 1.0)]);
    let second = bound(&[(1, 2.0)]);
    attempt.proves(json!([good, first, second]));
    attempt.fails(json!([good, second, second]), 1, "row 1 is not live");
    attempt.fails(json!([good, first, bound(&[(0, 1.0), (1, 1.0)])]), 2, "row 0 is not live");
    attempt.fails(json!([split([0, 1], [1.0, 1.5])]), 0, "short");
    attempt.fails(json!([split([0, 2], [1.0, 2.0])]), 0, "share site \"2\"");
    attempt.fails(json!([{"drop": {"rows": [0]}}, good]), 1, "not live");
    assert_rejected(attempt.run(json!([good, first])), Check::Bound, "open");
    let attempt = Attempt { target: 7.0, ..attempt }.require("4");
    attempt.proves(json!([good, first, second]));
    attempt.fails(json!([good, bound(&[]), second]), 1, "is 0.0");
    attempt.require("1").fails(json!([good]), 0, "which is in");
}

#[test]
fn a_part_is_checked_at_its_own_scale() {
    let parts = json!([{"rows": [0], "bound": 1e50}, {"rows": [1], "bound": 1e-50}]);
    let steps =
        |value| json!([{"split": {"parts": parts}}, bound(&[(0, 1e50)]), bound(&[(1, value)])]);
    let attempt = attempt(&[&[0], &[1]], &[1e50, 1e-50], 1e50);
    attempt.proves(steps(1e-50));
    attempt.fails(steps(0.9e-50), 2, "short");
}

#[test]
fn tree() {
    let tree =
        |parents: &[u32], values: &[f64]| json!({"tree": {"parents": parents, "values": values}});
    let star = |target| attempt(&[&[0, 1, 2], &[0, 1], &[1, 2], &[0, 2]], &[1.0; 3], target);
    let good = tree(&[0; 4], &[2.0, 1.0, 1.0, 1.0]);
    assert_eq!(star(2.0).proves(json!([good])), 2.0);
    star(2.5).fails(json!([tree(&[0; 4], &[2.5, 1.0, 1.0, 1.0])]), 0, "short");
    star(2.0).fails(json!([tree(&[0; 4], &[2.0, 1.0, 3.0, 1.0])]), 0, "value of row 2");
    star(2.0).fails(json!([tree(&[0, 0, 1, 2], &[0.0; 4])]), 0, "more than one piece");
    star(2.0).fails(json!([tree(&[0, 1, 2, 3], &[1.0; 4])]), 0, "more than one piece");
    star(2.0).fails(json!([tree(&[1, 0, 0, 0], &[0.0; 4])]), 0, "comes after");
    star(2.0).fails(json!([tree(&[0; 3], &[0.0; 4])]), 0, "3 parents");
    star(2.0).fails(json!([tree(&[0; 4], &[0.0; 3])]), 0, "3 values");
    star(2.0).fails(json!([{"drop": {"rows": []}}, good]), 1, "only step");
    star(2.0).require("1").proves(json!([tree(&[0; 4], &[1.0, 0.0, 1.0, 0.0])]));

    // On an H the recursion gives 3, and the optimum is 2.
    let h = attempt(&[&[0, 1], &[0, 1], &[0], &[1], &[0], &[1]], &[1.0; 2], 3.0);
    h.fails(json!([tree(&[0, 0, 0, 0, 1, 1], &[3.0, 2.0, 1.0, 1.0, 1.0, 1.0])]), 0, "fork");
}

#[test]
fn rows_must_exist_and_need_covering() {
    let rows = |instance: &Instance, rows: Value| {
        let proof = with_proof(claim(instance, &[0]), 9.0, rows, json!([{"empty": {"row": 0}}]));
        check(instance, &with_gaps(proof))
    };
    let gappy = matrix(&[&[0], &[]], &[1.0]);
    assert_rejected(rows(&gappy, json!([1])), Check::Bound, "no site reaches row 1");
    assert_rejected(rows(&gappy, json!([2])), Check::Bound, "no row 2");
    assert_rejected(rows(&gappy, json!([[0, 0.5]])), Check::Bound, "input is a matrix");
    let route = plane(&[[0.0, 0.0], [4.0, 0.0]], &[[0, 1]], &[([0.0, 0.0], 1.0)]);
    assert_rejected(rows(&route, json!([[0, 0.5]])), Check::Bound, "no site reaches the point");
    assert_rejected(rows(&route, json!([[0, -0.1]])), Check::Bound, "between 0 and 1");
    assert_rejected(rows(&route, json!([[1, 0.0]])), Check::Bound, "no segment 1");
    assert_rejected(rows(&route, json!([0])), Check::Bound, "input is routes");
}

#[test]
fn optimal_means_a_gap_of_at_most_1e_9() {
    let instance = matrix(&[&[0]], &[1.0]);
    let proof =
        |target| with_proof(claim_all(&instance), target, json!([0]), json!([bound(&[(0, 1.0)])]));
    assert_eq!(assert_accepted(check(&instance, &proof(1.0 - 0.99e-9))), Status::Optimal);
    assert_eq!(assert_accepted(check(&instance, &proof(1.0 - 1.01e-9))), Status::Feasible);
    let unproved = |bound| with(proof(0.5), "/claim/cover/unproved_bound", json!(bound));
    let verdict = check(&instance, &unproved(1.0)).unwrap();
    assert_eq!((verdict.status(), verdict.unproved_bound()), (Status::Feasible, Some(1.0)));
    assert!(verdict.to_string().contains("unproved"));
    assert_rejected(check(&instance, &unproved(1.1)), Check::Bound, "above the cover's own cost");
}

#[test]
fn a_deep_proof_needs_no_deep_stack() {
    const DEPTH: usize = 20_000;
    let mut steps = vec![json!({"branch": {"sites": [2]}}); DEPTH];
    steps.extend(vec![bound(&[(0, 1.0)]); DEPTH + 1]);
    assert_eq!(triangle(1.0).proves(steps.into()), 1.0);
}

#[test]
fn shares_add_up_to_no_more_than_the_costs() {
    let tie = |target| attempt(BOW_TIE, &[1.0; 5], target);
    let changed =
        |pointer: &str, value| with(shared_bow_tie(), &format!("/0/share/{pointer}"), value);
    assert_eq!(tie(3.0).proves(shared_bow_tie()), 3.0);
    tie(3f64.next_up()).fails(shared_bow_tie(), 0, "short of the target");
    tie(3.0).fails(changed("parts/0/costs/2", json!(2)), 0, "more than its cost");
    tie(3.0).fails(changed("unit", json!(0.5f64.next_up())), 0, "more than its cost");
    tie(3.0).fails(changed("unit", json!(1e300)), 0, "more than its cost");
    tie(3.0).fails(changed("unit", json!(-0.5)), 0, "greater than zero");
    tie(3.0).fails(changed("unit", json!(1e-300)), 0, "short of the target");
    tie(3.0).fails(changed("parts/0/sites", json!([0, 1, 1])), 0, "ascending");
    tie(3.0).fails(changed("parts/0/sites", json!([0, 1])), 0, "3 costs for 2 sites");
    tie(3.0).fails(changed("parts/1/sites/2", json!(5)), 0, "5");
    tie(3.0).fails(changed("parts/0/bound", json!(u64::MAX)), 0, "too many");
    tie(3.0).require("3").fails(shared_bow_tie(), 0, "is in");
}

#[test]
fn a_share_has_only_its_own_costs_and_rows() {
    let tie = |target| attempt(BOW_TIE, &[1.0; 5], target);
    let changed = |pointer: &str, value| with(shared_bow_tie(), pointer, value);
    tie(3.5).fails(changed("/0/share/parts/0/bound", json!(4)), 2, "short of the target");
    tie(3.5).fails(changed("/0/share/parts/1/bound", json!(4)), 5, "short of the target");
    // Neither the instance's costs count, nor those of the part before, nor its cut.
    tie(3.0).fails(changed("/2", bound(&[(0, 2.0), (4, 1.0)])), 2, "short of the target");
    tie(3.0).fails(changed("/3", bound(&[(0, 2.0), (4, 2.0)])), 3, "short of the target");
    tie(3.0).fails(changed("/3", bound(&[(6, 1.0), (4, 2.0)])), 3, "not live");
    tie(3.0).fails(changed("/1", shared_bow_tie()[0].clone()), 1, "within another share");
}

#[test]
fn the_costs_return_after_a_share() {
    let steps = |last| {
        let share =
            json!({"unit": 0.125, "parts": [{"sites": [1, 2], "costs": [8, 8], "bound": 16}]});
        json!([{"branch": {"sites": [0]}}, {"share": share}, bound(&[(0, 8.0), (2, 8.0)]), last])
    };
    assert_eq!(triangle(2.0).proves(steps(bound(&[(3, 1.0), (1, 1.0)]))), 2.0);
    let dearer = json!({"fix": {"dual": dual(&[]), "zero": [1], "one": []}});
    triangle(2.0).fails(steps(dearer), 3, "short of the target");
}
