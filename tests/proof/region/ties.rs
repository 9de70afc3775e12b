//! Borders that meet exactly are accepted, and a millionth less is rejected.

use routecover::Wind;

use super::*;

const HAIR: f64 = 1e-6;

/// The ends of a segment that passes the origin at a distance, and a point beyond it.
fn passing(world: &World, azimuth: f64, distance: f64) -> [Point; 3] {
    let (foot, onwards) = world.walk(world.origin, azimuth, distance);
    [(90.0, 0.3), (-90.0, 0.17), (0.0, 0.25)]
        .map(|(turn, units)| world.walk(foot, onwards + turn, units).0)
}

#[test]
fn three_rims_through_a_point_cover_it_and_a_hair_less_leaves_a_pinhole() {
    let areas = WORLDS.map(|world| (world, world.square()));
    let buffers = [POLE, TEXAS, PLANE].map(|it| (it, it.corridor(&[it.at(70.0, 0.2)], 0.4)));
    for (world, network) in areas.into_iter().chain(buffers) {
        assert!(is_covered(&instance(network.clone(), world.trefoil(1.0))), "{world:?}");
        for hair in [HAIR, 2e-8] {
            let fault = fault(&instance(network.clone(), world.trefoil(1.0 - hair)), 3, 1, false);
            let point = named_point(&fault.unwrap()).unwrap();
            assert!(world.course(world.origin, point).0 < 3.0 * hair, "{world:?}");
        }
    }
}

#[test]
fn a_pinhole_counts_just_inside_a_border_and_not_just_outside() {
    for (world, azimuth) in WORLDS.into_iter().flat_map(|it| [0.0, 77.0, 270.0].map(|a| (it, a))) {
        for miss in [-5.0 * HAIR, 5.0 * HAIR] {
            let [a, b, _] = passing(&world, azimuth, 0.2);
            let side = passing(&world, azimuth, miss);
            let around = [20.0, 110.0, 200.0, 290.0].map(|azimuth| world.at(azimuth, 0.7));
            for (network, is_outside) in [
                (world.corridor(&[a, b], 0.2 - miss), miss > 0.0),
                (
                    world.corridor(&[world.at(azimuth, 0.2), world.at(azimuth, 0.4)], 0.2 - miss),
                    miss > 0.0,
                ),
                (world.area(&[&side]), miss > 0.0),
                (world.area(&[&around, &side]), miss < 0.0),
            ] {
                let instance = instance(network, world.trefoil(1.0 - HAIR));
                assert_eq!(is_covered(&instance), is_outside, "{world:?} {azimuth} {miss}");
            }
        }
    }
}

#[test]
fn a_pinhole_beside_a_side_of_thousands_of_kilometres_is_placed_to_a_millimetre() {
    let world = World { unit: 100.0, ..TEXAS };
    for (azimuth, miss) in [(20.0, 1e-5), (20.0, -1e-5), (200.0, 1e-5), (200.0, -1e-5)] {
        let ends = |distance| {
            let (foot, onwards) = world.walk(world.origin, azimuth, distance);
            [(90.0, 4e4), (-90.0, 2e4), (0.0, 1e4)]
                .map(|(a, far)| world.walk(foot, onwards + a, far).0)
        };
        let large = World { unit: 8e6, ..world };
        let sites = [10.0, 135.0, 250.0].map(|at| large.disc(large.at(at, 1.0), 1.0 - 1.02e-9));
        for network in [world.area(&[&ends(miss)]), world.corridor(&ends(9e3)[..2], 9e3 - miss)] {
            let instance = instance(network, sites.clone());
            assert_eq!(is_covered(&instance), miss > 0.0, "{azimuth} {miss}");
        }
    }
}

#[test]
fn a_disc_covers_a_buffer_that_it_equals_or_touches_from_outside() {
    for world in WORLDS.into_iter().chain([POLE]) {
        let origin = world.origin;
        for (network, radius) in [
            (world.corridor(&[origin], 1.0), 1.0),
            (world.corridor(&[world.at(33.0, 0.4)], 0.6), 1.0),
            (world.corridor(&[world.at(33.0, 0.4), world.at(150.0, 0.4)], 0.1), 0.5),
        ] {
            let covers =
                |radius| is_covered(&instance(network.clone(), [world.disc(origin, radius)]));
            assert!(covers(radius) && !covers(radius - HAIR), "{world:?}");
        }
    }
}

#[test]
fn discs_may_equal_the_ends_of_a_corridor() {
    for world in [PLANE, TEXAS] {
        let ends = [world.at(40.0, 0.5), world.at(220.0, 0.5)];
        let covers = |radius| {
            let sites = [(ends[0], radius), (ends[1], 1.0), (world.origin, 1.2)];
            let sites = sites.map(|(center, radius)| world.disc(center, radius));
            is_covered(&instance(world.corridor(&ends, 1.0), sites))
        };
        assert!(covers(1.0) && !covers(1.0 - HAIR), "{world:?}");
    }
}

#[test]
fn four_rims_through_the_corners_and_the_middle_cover_a_square_once_and_twins_twice() {
    let square = PLANE.area(&[&[[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]]]);
    let discs =
        |radius| [[1.0, 0.0], [2.0, 1.0], [1.0, 2.0], [0.0, 1.0]].map(|at| PLANE.disc(at, radius));
    let instance = |radius| instance(square.clone(), [discs(radius), discs(radius)].concat());
    assert_eq!(fault(&instance(1.0), 4, 1, false), None);
    assert!(fault(&instance(1.0), 8, 3, false).is_some());
    assert_eq!(fault(&instance(1.0), 8, 2, false), None);
    assert!(fault(&instance(1.0 - HAIR), 8, 2, false).is_some());
}

#[test]
fn a_backup_has_a_pinhole_where_one_layer_has() {
    for world in WORLDS {
        let unlimited = (world.origin, Reach::unlimited());
        let fault = |radius| {
            let sites = [world.trefoil(1.0), world.trefoil(radius), vec![unlimited.clone()]];
            fault(&instance(world.square(), sites.concat()), 7, 3, false)
        };
        assert_eq!(fault(1.0), None, "{world:?}");
        assert!(fault(1.0 - HAIR).unwrap().starts_with("only 2 of the chosen"), "{world:?}");
    }
}

#[test]
fn a_pinhole_in_one_wind_is_found() {
    for world in [PLANE, TEXAS] {
        // A wind from the north moves each disc there by a fifth of its radius.
        let fault = |radius: f64| {
            let downwind = |(center, reach)| (world.walk(center, 180.0, 0.2 * radius).0, reach);
            let instance =
                instance(world.square(), world.trefoil(radius).into_iter().map(downwind));
            let winds = [Wind::new(0.0, 2.0).unwrap().with_name("north")];
            fault(&instance.with_winds(10.0, winds).unwrap(), 3, 1, false)
        };
        assert_eq!(fault(1.0), None);
        assert!(fault(1.0 - HAIR).unwrap().contains(") in the wind \"north"));
    }
}

#[test]
fn a_gap_is_allowed_until_an_unchosen_site_reaches_a_hair_into_it() {
    for world in WORLDS {
        for (need, radius) in [(1, 0.1), (1, 0.1 + HAIR), (2, 0.1), (2, 0.1 + HAIR)] {
            let own = world.disc(world.origin, 0.1);
            let twin = world.disc(world.origin, radius);
            let within = world.disc(world.at(50.0, 0.04), radius - 0.04 - 1e-9);
            for other in [twin, within] {
                let sites = [vec![own.clone(); need], vec![other]].concat();
                let fault = fault(&instance(world.square(), sites), need, need, true);
                assert_eq!(fault.is_none(), radius == 0.1, "{world:?} {need}: {fault:?}");
            }
        }
        // Its twin could have been the backup.
        let twins = vec![world.disc(world.origin, 0.1); 2];
        assert!(fault(&instance(world.square(), twins), 1, 2, true).is_some());
    }
}

#[test]
fn an_unchosen_site_may_come_within_a_hair_of_the_region() {
    for (world, miss) in WORLDS.into_iter().flat_map(|it| [(it, HAIR), (it, -HAIR)]) {
        let [a, b, _] = passing(&world, 60.0, 0.5);
        let sites = [world.disc(world.at(60.0, 0.5), 0.1), world.disc(world.origin, 0.3 - miss)];
        let fault = fault(&instance(world.corridor(&[a, b], 0.2), sites), 1, 1, true);
        assert_eq!(fault.is_none(), miss > 0.0, "{world:?}: {fault:?}");
    }
}

#[test]
fn polygons_that_share_sides_cover_what_they_tile() {
    for (earth, [x, y]) in [
        (None, [0.0, 0.0]),
        (None, [5e5, 4.2e6]),
        (Some(Earth::Wgs84), [179.5, 0.0]),
        (Some(Earth::Wgs84), [-20.0, 85.0]),
    ] {
        let place = |ring: &[Point]| Vec::from_iter(ring.iter().map(|at| [x + at[0], y + at[1]]));
        let top = if earth.is_some() { 1.1 } else { 1.0 };
        let square = place(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
        let network = World { earth, ..PLANE }.area(&[&square]);
        let tiles = |hair: f64| {
            let middle = [0.4, 0.3];
            [
                tile(&place(&[[0.0, 0.0], [1.0, 0.0], middle])),
                tile(&place(&[[1.0, 0.0], [1.0, top], [0.0, top], [0.7, 0.6], middle])),
                tile(&place(&[[0.0, 0.0], [0.4 - hair, 0.3 + hair], [0.7, 0.6], [0.0, top]])),
            ]
        };
        assert!(is_covered(&instance(network.clone(), tiles(0.0))), "{x}");
        assert!(!is_covered(&instance(network.clone(), tiles(1e-5))), "{x}");
        let layers = |hair| instance(network.clone(), [tiles(0.0), tiles(hair)].concat());
        assert_eq!(fault(&layers(0.0), 6, 2, false), None);
        assert!(fault(&layers(1e-5), 6, 2, false).is_some());
        let inner = |hair: f64| tile(&place(&[[0.2, 0.2], [0.8, 0.3], [0.5, 0.7 + hair]]));
        let twins = |hair| instance(network.clone(), [inner(0.0), inner(hair)]);
        assert_eq!(fault(&twins(0.0), 1, 1, true), None);
        assert!(fault(&twins(1e-5), 1, 1, true).is_some());
    }
}

#[test]
fn the_parts_of_one_reach_count_once_and_may_meet_at_a_pole() {
    let wedge = |west: f64| {
        vec![vec![[west, 88.0], [west + 120.0, 88.0], [west + 120.0, 90.0], [west, 90.0]]]
    };
    let cap = |wests: &[f64]| {
        let reach = Reach::area(wests.iter().copied().map(wedge)).unwrap();
        instance(POLE.corridor(&[[30.0, 89.9]], 1.0), [([0.0, 89.0], reach)])
    };
    assert!(is_covered(&cap(&[-100.0, 20.0, 140.0])));
    assert!(!is_covered(&cap(&[-100.0, 20.0, 140.0 - 1e-5])));
    let twice = cap(&[-100.0, 20.0, 140.0, -90.0, 30.0, 150.0]);
    let sites = twice.sites().unwrap().iter().map(|site| ([0.0, 89.0], site.reach().clone()));
    let sites = sites.chain([POLE.disc([30.0, 89.9], 0.5)]);
    let fault = fault(&instance(twice.network().unwrap().clone(), sites), 2, 2, false);
    assert!(named_point(&fault.unwrap()).is_some());
}
