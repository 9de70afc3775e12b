//! Ways that graze for a long way, each decided within a small part of the limit of work.

use super::ground::{CLEARANCE, Grid, RATIO, over};
use super::{Point, World};
use crate::model::{Instance, UNKNOWN, Zone};
use crate::verify::rejection::Checked;
use crate::verify::space::{Rim, Space};

fn ranges_within(instance: &Instance, rim: Rim, work: usize) -> Checked<Vec<[f64; 2]>> {
    let mut space = Space::new(instance.routes().unwrap());
    space.obstacles.as_mut().unwrap().most_work = work;
    let ranges = space.leg(0, rim).clear_ranges(0, [0.0, 1.0]);
    space.check_decided().map(|()| ranges)
}

#[track_caller]
fn assert_ranges(instance: &Instance, work: usize, expected: &[[f64; 2]]) {
    for rim in [Rim::COVERED, Rim::DEMANDED] {
        let found = ranges_within(instance, rim, work).unwrap();
        let mut ends = found.as_flattened().iter().zip(expected.as_flattened());
        let is_near = ends.all(|(a, b)| (a - b).abs() < 2e-3);
        assert!(found.len() == expected.len() && is_near, "{found:?}");
    }
}

const WHOLE: &[[f64; 2]] = &[[0.0, 1.0]];

fn worlds() -> [World; 2] {
    [World::PLANE, World::earth([7.0, 60.0])]
}

fn flight(world: &World, ends: [Point; 2], altitude: f64, site: Point) -> Instance {
    world.instance(ends.map(|end| world.at(end)), [altitude; 2], world.at(site))
}

#[test]
fn a_route_may_keep_just_the_clearance_above_a_ridge() {
    for world in worlds() {
        let ridge =
            [Grid::new(&world, [0.0; 2], (100, 3000.0), |[x, _]| 2000.0 - 10.0 * x.abs() as f32)];
        let at = |altitude| {
            over(
                flight(&world, [[0.0, -2500.0], [0.0, 2500.0]], altitude, [2000.0, 0.0]),
                &world,
                &ridge,
            )
        };
        assert_ranges(&at(2000.0 + CLEARANCE), 5000, WHOLE);
        assert_ranges(&at(2000.0 + CLEARANCE - 0.01), 1000, &[]);
    }
}

#[test]
fn and_above_a_slope_that_is_askew_to_the_posts() {
    let world = World::PLANE;
    let slope = Grid::new(&world, [0.0; 2], (100, 3000.0), |[x, y]| 2000.0 - 6.0 * (x + y) as f32);
    let flight =
        flight(&world, [[-2000.0, 2000.0], [2000.0, -2000.0]], 2000.0 + CLEARANCE, [900.0; 2]);
    assert_ranges(&over(flight, &world, &[slope]), 5000, WHOLE);
}

#[test]
fn every_glide_of_a_leg_may_just_clear_one_ridge() {
    let world = World::PLANE;
    let wall =
        [Grid::new(&world, [0.0; 2], (100, 3000.0), |[x, _]| if x == 0 { 500.0 } else { 0.0 })];
    let at = |above: f64| {
        let ends = [[-2900.0, 7.0], [-100.0, 7.0]];
        let altitudes = ends.map(|end| 500.0 + CLEARANCE + above - end[0] / RATIO);
        over(world.instance(ends, altitudes, [1000.0, 7.0]), &world, &wall)
    };
    assert_ranges(&at(0.0), 2000, WHOLE);
    assert_ranges(&at(-0.01), 50_000, &[]);
}

#[test]
fn a_way_may_run_along_the_outer_edge() {
    for world in worlds() {
        let flat = [Grid::new(&world, [0.0; 2], (100, 3000.0), |_| 0.0)];
        let along =
            |east: f64| flight(&world, [[east, -3000.0], [east, 1000.0]], 900.0, [east, 3000.0]);
        for side in [-3000.0, 3000.0] {
            assert_ranges(&over(along(side), &world, &flat), 40_000, WHOLE);
            assert_ranges(&over(along(side * 1.00001), &world, &flat), 20_000, &[]);
        }
        let leaving =
            flight(&world, [[2000.0, -2000.0], [4000.0, -2000.0]], 900.0, [3000.0, 2900.0]);
        assert_ranges(&over(leaving, &world, &flat), 50_000, &[[0.0, 0.5]]);
    }
}

#[test]
fn a_block_may_start_at_the_outer_edge() {
    let world = World::PLANE;
    let corner = Grid::new(&world, [0.0; 2], (2, 100.0), |_| 0.0);
    let hair = -100.0 - 1e-5;
    let along = flight(&world, [[hair, -50.0], [hair, 0.0]], 900.0, [hair, 50.0]);
    assert_ranges(&over(along, &world, &[corner]), 1000, WHOLE);
}

#[test]
fn sheets_that_meet_leave_no_seam_and_those_that_do_not_leave_one() {
    for world in worlds() {
        let with_gap = |gap: f64| {
            let west = Grid::new(&world, [-3000.0, 0.0], (100, 3000.0), |_| 0.0);
            let east = Grid::new(&world, [3000.0 + gap, 0.0], (70, 3000.0), |_| 5.0);
            let across =
                flight(&world, [[-900.0, -2500.0], [-2000.0, 2500.0]], 900.0, [2000.0, 0.0]);
            over(across, &world, &[west, east])
        };
        assert_ranges(&with_gap(0.0), 2000, WHOLE);
        assert_ranges(&with_gap(0.1), 5000, &[]);
    }
}

#[test]
fn one_sheet_fills_the_void_of_another() {
    let world = World::PLANE;
    let holed =
        Grid::new(&world, [0.0; 2], (10, 1000.0), |at| if at == [0; 2] { UNKNOWN } else { 0.0 });
    let patch = Grid::new(&world, [0.0; 2], (3, 100.0), |_| 0.0);
    let flight = || flight(&world, [[-500.0, -500.0], [-500.0, 500.0]], 900.0, [500.0, 0.0]);
    let open =
        ranges_within(&over(flight(), &world, std::slice::from_ref(&holed)), Rim::COVERED, 5000);
    assert_eq!(open.unwrap().len(), 2);
    assert_ranges(&over(flight(), &world, &[holed, patch]), 5000, WHOLE);
}

#[test]
fn a_way_may_run_along_the_border_of_a_zone() {
    for world in worlds() {
        let corners = [[0.0, 0.0], [4e4, 9e3], [3e4, 5e4]].map(|corner| world.at(corner));
        let zone = || [Zone::new("zone", [vec![corners.to_vec()]]).unwrap()];
        let on_border = |share| world.along([corners[0], corners[1]], share);
        let along = world.instance([-0.5, 0.9].map(on_border), [0.0; 2], on_border(1.3));
        assert_ranges(&along.with_zones(zone()).unwrap(), 5000, WHOLE);
        let behind = world.instance([0.1, 0.9].map(on_border), [0.0; 2], world.at([3e4, 9e4]));
        assert_ranges(&behind.with_zones(zone()).unwrap(), 5000, &[]);
    }
}

#[test]
fn the_sides_of_a_circle_cost_a_few_bounds_each() {
    for world in worlds() {
        let corner = |index| (f64::from(index) * std::f64::consts::TAU / 3000.0).sin_cos();
        let ring = (0..3000).map(corner).map(|(x, y)| world.at([3e3 * x, 3e3 * y])).collect();
        let flight = flight(&world, [[-15e3, 5e3], [15e3, 5e3]], 0.0, [0.0, -5e3]);
        let instance = flight.with_zones([Zone::new("circle", [vec![ring]]).unwrap()]).unwrap();
        assert_ranges(&instance, 40_000, &[[0.0, 0.25], [0.75, 1.0]]);
    }
}

#[test]
fn at_the_limit_of_work_it_says_where() {
    let world = World::PLANE;
    let spike =
        Grid::new(&world, [0.0; 2], (10, 1000.0), |at| if at == [0; 2] { 900.0 } else { 0.0 });
    let flight = flight(&world, [[-500.0, -500.0], [-500.0, 500.0]], 500.0, [500.0, 0.0]);
    let reason = ranges_within(&over(flight, &world, &[spike]), Rim::COVERED, 50).unwrap_err();
    let expected =
        "the limit of work was reached on the way to site \"site\" from the point at share 0.";
    assert!(reason.starts_with(expected), "{reason}");
}
