//! Answers that were found without an obstacle, or with one too many, and given the right fingerprint.

use routecover::verify::veripb::Export;
use routecover::verify::{Check, verify_answer};
use routecover::{Certificate, Question, Settings, Wind, questions};
use serde_json::Value;

use super::*;
use crate::support::{Outcome, assert_accepted, assert_rejected, to_value};

fn answer(instance: &Instance, question: Question, allow_gaps: bool) -> Value {
    let settings = Settings::default().allow_gaps(allow_gaps).use_structure(false);
    to_value(questions::answer(instance, question, &settings).unwrap().certificate())
}

fn forge(
    made_for: &Instance,
    input: &Instance,
    question: Question,
    allow_gaps: bool,
) -> Certificate {
    let mut forged = answer(made_for, question, allow_gaps);
    forged["obstacles"] = answer(input, Question::Cheapest, true)["obstacles"].take();
    if let Some(stated) = forged.pointer_mut("/claim/cover/allow_gaps") {
        *stated = allow_gaps.into();
    }
    forged["version"] = 6.into();
    Certificate::from_json(forged.to_string().as_bytes()).unwrap()
}

fn check(made_for: &Instance, input: &Instance, question: Question, allow_gaps: bool) -> Outcome {
    verify_answer(input, question, &forge(made_for, input, question, allow_gaps))
}

/// The cheap field is partly hidden in `blocked`, and not in `open`.
#[track_caller]
fn assert_every_forgery_fails(open: &Instance, blocked: &Instance) {
    use Question::{Backup, Budget, Cheapest, LeastRadius};
    assert_accepted(check(blocked, blocked, Cheapest, false));
    for (question, allow_gaps, words) in [
        (Cheapest, false, "no chosen site reaches"),
        (Cheapest, true, "only unchosen sites reach"),
        (Backup(1), false, "only 1 of the chosen sites reach"),
        (Budget(1.0), false, "not the stated"),
    ] {
        assert_rejected(check(open, blocked, question, allow_gaps), Check::Cover, words);
    }
    let refusal = Export::new(blocked, &forge(open, blocked, Cheapest, false)).unwrap_err();
    assert!(refusal.to_string().contains("no chosen site reaches"), "{refusal}");
    if open.glide().is_none() {
        assert_rejected(
            check(open, blocked, LeastRadius(1.0), false),
            Check::Cover,
            "no chosen site",
        );
    } else {
        // Nor does an obstacle that is not there prove anything.
        assert_rejected(check(blocked, open, Cheapest, false), Check::Bound, "");
        assert_rejected(check(blocked, open, Backup(1), false), Check::Infeasibility, "reaches");
    }
}

fn assert_ground_blocks(height: fn([i32; 2]) -> f64) {
    for world in WORLDS {
        assert_every_forgery_fails(&world.two_fields_over(|_| 0.0), &world.two_fields_over(height));
    }
}

#[test]
fn a_cover_through_a_ridge_is_rejected() {
    assert_ground_blocks(|[x, y]| if x == 20 && y > 5 { 600.0 } else { 0.0 });
}

/// The glides pass it at about 447.5 m, and its shadow is some centimetres wide.
#[test]
fn a_cover_through_the_tip_of_one_post_is_rejected() {
    assert_ground_blocks(|at| if at == [20, 16] { 398.5 } else { 0.0 });
}

#[test]
fn a_cover_over_a_void_is_rejected() {
    assert_ground_blocks(|at| if at == [20, 16] { f64::NAN } else { 0.0 });
}

#[test]
fn a_cover_through_a_small_zone_is_rejected() {
    for world in WORLDS {
        let mast = world.zone(&[[200.0, 160.0], [200.2, 160.0], [200.0, 160.2]]);
        let open = world.two_fields();
        assert_every_forgery_fails(&open, &open.clone().with_zones([mast]).unwrap());
    }
}

#[test]
fn a_headwind_brings_a_glide_down_on_a_ridge() {
    for world in WORLDS {
        let still = world.two_fields_over(|[x, _]| if x == 20 { 380.0 } else { 0.0 });
        let blown = |from| still.clone().with_winds(10.0, [Wind::new(from, 4.0).unwrap()]).unwrap();
        let outcome = check(&still, &blown(90.0), Question::Cheapest, false);
        assert_rejected(outcome, Check::Cover, "no chosen site reaches");
        assert_accepted(check(&still, &blown(270.0), Question::Cheapest, false));
    }
}

/// One zone lies towards the centre of the drifted disc, and the other towards the site.
#[test]
fn in_a_wind_the_way_leads_to_the_site_itself() {
    for world in WORLDS {
        let open = world.two_fields().with_winds(10.0, [Wind::new(0.0, 4.0).unwrap()]).unwrap();
        let with_zone = |y: f64| {
            let zone = world.zone(&[[600.0, y], [610.0, y], [600.0, y + 10.0]]);
            open.clone().with_zones([zone]).unwrap()
        };
        assert_accepted(check(&open, &with_zone(1100.0), Question::Cheapest, false));
        let outcome = check(&open, &with_zone(0.0), Question::Cheapest, false);
        assert_rejected(outcome, Check::Cover, "no chosen site reaches");
    }
}

#[test]
fn the_formula_for_veripb_has_the_rows_of_the_shadows() {
    for world in WORLDS {
        let instance = world.two_fields_over(|at| if at == [20, 16] { 600.0 } else { 0.0 });
        let certificate = forge(&instance, &instance, Question::Cheapest, false);
        let mut formula = Vec::new();
        Export::new(&instance, &certificate).unwrap().write_formula(&mut formula).unwrap();
        let formula = String::from_utf8(formula).unwrap();
        assert!(formula.ends_with("min: 1 x1 2 x2 ;\n1 x2 >= 1 ;\n"), "{formula}");
    }
}
