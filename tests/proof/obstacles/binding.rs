//! A certificate holds for its own terrain and zones, and the verdict says what was checked.

use routecover::verify::{Check, verify};
use routecover::{Certificate, Glide, Settings, solve};

use super::*;
use crate::support::assert_rejected;

fn certificate(instance: &Instance) -> Certificate {
    solve(instance, &Settings::default()).unwrap().certificate().clone()
}

#[test]
fn other_terrain_is_refused() {
    let world = WORLDS[0];
    let flat = world.two_fields_over(|_| 0.0);
    let none = world.two_fields().with_glide(Glide::new(10.0).unwrap()).unwrap();
    let dented = world.two_fields_over(|at| if at == [3, 3] { -0.01 } else { 0.0 });
    for (made_for, input, words) in [
        (&flat, &none, "it was made with terrain, and the input has none"),
        (&none, &flat, "it was made without terrain, and the input has some"),
        (&flat, &dented, "the heights in block [0, 0] differ"),
    ] {
        assert_rejected(verify(input, &certificate(made_for)), Check::Obstacles, words);
    }
}

#[test]
fn other_zones_are_refused() {
    let world = WORLDS[1];
    let none = world.two_fields();
    let [one, other] = [2000.0, 2001.0].map(|x| {
        let zone = world.zone(&[[x, 0.0], [3000.0, 0.0], [3000.0, 500.0]]);
        none.clone().with_zones([zone]).unwrap()
    });
    for (made_for, input, words) in [
        (&one, &none, "it was made with zones, and the input has none"),
        (&none, &one, "it was made without zones, and the input has some"),
        (&one, &other, "the zones differ"),
    ] {
        assert_rejected(verify(input, &certificate(made_for)), Check::Obstacles, words);
    }
}

#[test]
fn the_statement_names_the_obstacles_and_their_tolerances() {
    let world = WORLDS[1];
    let zone = world.zone(&[[2000.0, 0.0], [3000.0, 0.0], [3000.0, 500.0]]);
    let instance = world.two_fields_over(|_| 0.0).with_zones([zone]).unwrap();
    let statement = verify(&instance, &certificate(&instance)).unwrap().to_string();
    let expected = "  glide      ratio 10 and margin 0
  terrain    each straight glide stays 50 m above known ground, to within 8.0e-3 m
  zones      no straight way to a site enters the zone by more than 2.0e-2 m, at any height
";
    assert!(statement.contains(expected), "{statement}");
}
