//! Random zones.

use super::{Dice, Point, World, compare, rim_of_seed};
use crate::model::{Demand, Site, Zone};
use crate::verify::space::Space;

/// A ring around a point, with corners up to some distance from it.
fn star(world: &World, dice: &mut Dice, center: Point, size: f64) -> Vec<Point> {
    let count = dice.between(4.0, 9.0) as u32;
    let corner = |index: u32| {
        let azimuth = (f64::from(index) + dice.between(0.0, 0.7)) / f64::from(count);
        world.travel(center, (size * dice.between(0.3, 1.0), azimuth * std::f64::consts::TAU)).0
    };
    (0..count).map(corner).collect()
}

/// By moving a foot along the side until the point is abeam.
fn distance(world: &World, point: Point, [from, to]: [Point; 2]) -> f64 {
    let (length, azimuth) = world.course(from, to);
    let (mut along, mut nearest) = (0.0, f64::INFINITY);
    for _ in 0..12 {
        let (foot, heading) = world.travel(from, (along, azimuth));
        let (distance, bearing) = world.course(foot, point);
        nearest = nearest.min(distance);
        let next = (along + distance * (bearing - heading).cos()).clamp(0.0, length);
        if (next - along).abs() < 1e-8 {
            break;
        }
        along = next;
    }
    nearest
}

fn separation(world: &World, first: [Point; 2], second: [Point; 2]) -> f64 {
    let is_left = |[from, to]: [Point; 2], point| {
        (world.course(from, point).1 - world.course(from, to).1).sin() < 0.0
    };
    let straddles = |side, [a, b]: [Point; 2]| is_left(side, a) != is_left(side, b);
    if straddles(first, second) && straddles(second, first) {
        return 0.0;
    }
    let ends = [(first[0], second), (first[1], second), (second[0], first), (second[1], first)];
    ends.into_iter().map(|(end, side)| distance(world, end, side)).fold(f64::INFINITY, f64::min)
}

#[test]
fn shadows_of_zones_are_those_of_single_ways() {
    let edges = (0..60).map(|seed| {
        let (dice, world) = (&mut Dice::new(seed), World::of_seed(seed));
        let size = [1e3, 4e4, 7e5, 3e2, 2e5][seed as usize % 5];
        let somewhere = |dice: &mut Dice| {
            let course = (size * dice.between(0.0, 1.0).sqrt(), dice.between(0.0, 6.3));
            world.travel(world.at([0.0; 2]), course).0
        };
        let [start, mut end, mut site] = [(); 3].map(|()| somewhere(dice));
        match seed % 7 {
            0 => end = start,
            1 => site = world.along([start, end], 1.1),
            _ => {}
        }
        let zones = (0..6).map(|_| {
            let center = somewhere(dice);
            Zone::new("zone", [vec![star(&world, dice, center, size / 5.0)]]).unwrap()
        });
        let instance = world.instance([start, end], [0.0; 2], site).with_zones(zones).unwrap();
        let routes = instance.routes().unwrap();
        let zones = routes.flight.zones.as_ref().unwrap();
        let needed = |at: f64| {
            let way = [site, world.along([start, end], at)];
            let rings = zones.fences.iter().flat_map(|fence| &fence.rings);
            let sides = rings.flat_map(|ring| {
                (0..ring.len()).map(|index| [ring[index], ring[(index + 1) % ring.len()]])
            });
            let nearest = sides.map(|side| separation(&world, way, side)).fold(f64::MAX, f64::min);
            4.0 - nearest / zones.step
        };
        if routes.sites.is_empty() {
            0
        } else {
            compare(&instance, rim_of_seed(seed), needed, seed)
        }
    });
    assert!(edges.sum::<usize>() > 30);
}

#[test]
fn a_site_that_the_model_left_in_a_zone_is_refused() {
    let mut inside = 0;
    for seed in 0..8 {
        let (dice, world) = (&mut Dice::new(seed), World::of_seed(seed));
        let origin = world.at([0.0; 2]);
        let rings = vec![star(&world, dice, origin, 4e5), star(&world, dice, origin, 6e4)];
        let far = world.at([0.0, 6e5]);
        let instance = world.instance([far; 2], [0.0; 2], far);
        let mut instance = instance.with_zones([Zone::new("ring", [rings]).unwrap()]).unwrap();
        let Demand::Routes(routes) = &mut instance.demand else { unreachable!() };
        let site = |_| Site::new("site", world.at(dice.point(3e5)), 1.0).unwrap();
        routes.sites = (0..50).map(site).collect();
        let (space, zones) = (Space::new(routes), routes.flight.zones.as_ref().unwrap());
        for (index, site) in (0..).zip(&routes.sites) {
            let zone = zones.around([site.center()[0], site.center()[1]]);
            let expected = zone.map(|_| "site \"site\" lies in the zone \"ring\"".to_owned());
            assert_eq!(space.check_outside_zones(index).err(), expected);
            inside += usize::from(zone.is_some());
        }
    }
    assert!((50..350).contains(&inside), "{inside}");
}
