use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Remedy, remedy, section, sole};
use crate::control::Stop;
use crate::geometry::{Locator, distance, gaps, position, stretch};
use crate::model::{Earth, Id, Network, Reach, Routes, Site, SiteId, Stretch};

fn uncovered(routes: &Routes, wanted: impl Fn(SiteId) -> bool) -> Vec<Stretch> {
    let locator = Locator::all(routes);
    let on = |segment| {
        let ranges = gaps(&locator.spans_of(segment, &wanted));
        ranges.into_iter().map(move |range| stretch(&routes.network, segment, range))
    };
    (0..routes.network.segment_count()).flat_map(on).collect()
}

fn reach(kind: usize, size: f64, factor: f64) -> Reach {
    let scaled = size * factor;
    let triangle = [[2.0, 0.0], [-1.0, 1.0], [-1.0, -1.0]];
    match kind {
        0 => Reach::ball(scaled),
        1 => Reach::l1(scaled),
        2 => Reach::l_infinity(scaled),
        3 => Reach::ellipse([scaled, scaled / 2.0], [3.0, 1.0], [size, -size]),
        _ => Reach::polygon(triangle.map(|[x, y]| [size + x * scaled, y * scaled])),
    }
    .unwrap()
}

type Sketch = ([f64; 2], usize, f64);

fn routes(network: &Network, sites: &[Sketch], factor: f64) -> Routes {
    let site = |(index, &(center, kind, size)): (usize, &Sketch)| {
        Site::with_reach(index.to_string(), center, reach(kind, size, factor)).unwrap()
    };
    Routes::plain(network.clone(), sites.iter().enumerate().map(site).collect())
}

fn chain(earth: Option<Earth>, vertices: Vec<[f64; 2]>) -> Network {
    let edges: Vec<_> = (1..vertices.len()).map(|end| [end - 1, end]).collect();
    match earth {
        Some(earth) => Network::on_earth(earth, vertices, edges).unwrap(),
        None => Network::new(vertices, edges).unwrap(),
    }
}

fn assert_remedy_is_least(network: &Network, sites: &[Sketch]) {
    let given = routes(network, sites, 1.0);
    let gaps = uncovered(&given, |_| true);
    if gaps.is_empty() {
        return;
    }
    let factor = match remedy::find(&given, &gaps, &Stop::default()) {
        Some(Remedy::Radius(radius)) => radius / sites[0].2,
        Some(Remedy::Factor(factor)) => factor,
        other => panic!("{other:?} is no remedy for discs"),
    };
    assert_eq!(uncovered(&routes(network, sites, factor), |_| true), []);
    assert_ne!(uncovered(&routes(network, sites, factor / 1.0011), |_| true), []);
}

fn point() -> impl Strategy<Value = [f64; 2]> {
    (-180.0..180.0, -90.0..90.0).prop_map(|(x, y)| [x, y])
}

proptest! {
    #![proptest_config(Config {
        cases: 150,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn the_remedy_works_and_less_does_not_in_the_plane(
        vertices in prop::collection::vec(point(), 1..6),
        sites in prop::collection::vec((point(), 0..5usize, 1.0..90.0), 1..12),
    ) {
        assert_remedy_is_least(&chain(None, vertices), &sites);
    }

    #[test]
    fn the_remedy_works_and_less_does_not_on_the_earth(
        vertices in prop::collection::vec(point(), 1..4),
        sites in prop::collection::vec((point(), Just(0), prop_oneof![Just(1e6), 5e5..4e6]), 1..8),
    ) {
        assert_remedy_is_least(&chain(Some(Earth::Wgs84), vertices), &sites);
    }

    #[test]
    fn a_site_alone_covers_what_its_loss_uncovers(
        vertices in prop::collection::vec(point(), 2..6),
        sites in prop::collection::vec((point(), 0..5usize, 20.0..120.0), 1..8),
    ) {
        let routes = routes(&chain(None, vertices), &sites, 1.0);
        let chosen: Vec<usize> = (0..sites.len()).filter(|&site| site != 1).collect();
        let without = |lost: usize| -> f64 {
            let gaps = uncovered(&routes, |site| site.index() != 1 && site.index() != lost);
            gaps.iter().map(Stretch::length).sum()
        };
        for (&site, parts) in chosen.iter().zip(sole::find(&routes, &chosen)) {
            let alone: f64 = parts.iter().map(|part| part.length()).sum();
            prop_assert!((alone - (without(site) - without(1))).abs() < 1e-9);
        }
    }
}

#[test]
fn an_exact_remedy_is_not_rounded_further() {
    let network = chain(None, vec![[0.0, 0.0], [6.0, 0.0]]);
    let routes = routes(&network, &[([0.0, 0.0], 0, 1.0), ([4.0, 0.0], 0, 1.0)], 1.0);
    assert_eq!(
        remedy::find(&routes, &uncovered(&routes, |_| true), &Stop::default()),
        Some(Remedy::Radius(2.0))
    );
}

#[test]
fn stretches_join_within_a_route_whatever_their_order_and_direction() {
    let vertices = (0..6).map(|x| [f64::from(x), 0.0]);
    let network = Network::new(vertices, [[2, 1], [4, 5], [2, 3], [0, 1], [3, 4]]).unwrap();
    let names = ["west", "east", "west"].map(String::from).to_vec();
    let network = network.with_routes(names, &[0, 1, 2, 0, 1]).unwrap();
    let routes = routes(&network, &[([0.0, 0.0], 0, 0.5)], 1.0);
    let parts = section::by_route(&network, uncovered(&routes, |_| true));
    let found = parts.iter().map(|part| (part.route(), part.sections().len()));
    assert_eq!(found.collect::<Vec<_>>(), [(Some("west"), 1), (Some("east"), 1)]);
    let west = &parts[0].sections()[0];
    assert!(distance(&network, west.start(), &position(&network, 3, 0.5)) < 1e-6);
    assert_eq!((west.end(), west.stretches().len()), (&[3.0, 0.0][..], 3));
}

#[test]
fn a_loop_and_a_point_are_one_section_each() {
    let vertices = [[0.0, 0.0], [3.0, 0.0], [3.0, 4.0], [9.0, 9.0]];
    let network = Network::new(vertices, [[0, 1], [1, 2], [2, 0]]).unwrap();
    let parts = section::by_route(&network, uncovered(&routes(&network, &[], 1.0), |_| true));
    let lengths: Vec<f64> = parts[0].sections().iter().map(|section| section.length()).collect();
    assert_eq!(lengths, [12.0, 0.0]);
}
