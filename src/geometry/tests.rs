//! Spans and rows against plain distances.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::rim::Rim;
use super::{Locator, distance, length, position};
use crate::model::{Earth, Id, Instance, Network, REACH_FACTOR, Routes, Site};
use crate::random::{Random, seeded};
use crate::rows::undominated_rows;

/// One geodesic, anywhere from the poles to the antimeridian, with sites near it.
fn on_earth(random: &mut Random) -> Routes {
    let earth = [Earth::Wgs84, Earth::Sphere][random.below(2)];
    let degrees = [1e-3, 0.1, 5.0, 40.0, 170.0][random.below(5)];
    let [east, north] = [[180.0, -17.0], [0.0, 90.0], [20.0, 0.0], [-70.0, 52.0]][random.below(4)];
    let point = |random: &mut Random| {
        let [x, y] = [east, north].map(|middle| middle + degrees * (2.0 * random.fraction() - 1.0));
        if y.abs() <= 90.0 {
            [x, y]
        } else {
            [x - 180.0 * x.signum(), (180.0 * y.signum() - y).clamp(-90.0, 90.0)]
        }
    };
    let network = Network::on_earth(earth, [point(random), point(random)], [[0, 1]]).unwrap();
    let site = |id: u32| {
        let center = point(random);
        // Half the reaches graze the segment or end on it, where the searches are hardest.
        let touching = distance(&network, &center, &position(&network, 0, random.fraction()));
        let radius =
            if id.is_multiple_of(2) { touching } else { degrees * 1e5 * random.fraction() };
        Site::new(id.to_string(), center, radius + 1e-3).unwrap()
    };
    let sites = (0..12).map(site).collect();
    Routes::plain(network, sites)
}

fn in_space(random: &mut Random) -> Routes {
    let dimension = 1 + random.below(5);
    let offset = [0.0, 1e6][random.below(2)];
    let point = |random: &mut Random| {
        (0..dimension).map(|_| offset + random.below(5) as f64).collect::<Vec<f64>>()
    };
    let vertices: Vec<_> = (0..5).map(|_| point(random)).collect();
    let network =
        Network::new(vertices, (0..4).map(|_| [random.below(5), random.below(5)])).unwrap();
    let site =
        |id: u32| Site::new(id.to_string(), point(random), 0.3 + 3.0 * random.fraction()).unwrap();
    Routes::plain(network, (0..30).map(site).collect())
}

/// How far beyond a site's reach a point is.
fn excess(routes: &Routes, site: usize, segment: usize, at: f64) -> f64 {
    let site = &routes.sites[site];
    distance(&routes.network, site.center(), &position(&routes.network, segment, at))
        - match routes.network.earth() {
            Some(_) => Rim::Reach.radius(site.reach().extent()),
            None => site.reach().extent() * REACH_FACTOR,
        }
}

fn assert_spans_are_right(routes: &Routes, tolerance: f64) {
    for segment in 0..routes.network.segment_count() {
        let spans = Locator::all(routes).spans_of(segment, |_| true);
        for span in &spans {
            for end in [span.from, span.to].into_iter().filter(|end| 0.0 < *end && *end < 1.0) {
                let excess = excess(routes, span.site.index(), segment, end);
                assert!(
                    excess.abs() <= tolerance,
                    "{span:?} ends {excess} off the rim: {routes:?}"
                );
            }
        }
        for (site, at) in (0..routes.sites.len())
            .flat_map(|site| (0..=24).map(move |step| (site, f64::from(step) / 24.0)))
        {
            let inside = spans
                .iter()
                .any(|span| span.site.index() == site && (span.from..=span.to).contains(&at));
            let excess = excess(routes, site, segment, at);
            assert!(
                inside == (excess <= 0.0) || excess.abs() <= tolerance,
                "site {site} at {at}: {routes:?}"
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn geodesic_spans_end_within_fifty_nanometres_of_the_rim(seed: u64) {
        let routes = on_earth(&mut Random::new(seed));
        assert_spans_are_right(&routes, 5e-8);
        let spans = Locator::all(&routes).spans_of(0, |_| true);
        prop_assert!((0..12).step_by(2).all(|site| spans.iter().any(|span| span.site.index() == site)), "{routes:?}");
    }

    #[test]
    fn straight_spans_end_on_the_rim(seed: u64) {
        assert_spans_are_right(&in_space(&mut Random::new(seed)), 1e-9);
    }

    #[test]
    fn the_rows_are_the_minimal_sets_that_reach_a_point(seed: u64) {
        let routes = in_space(&mut Random::new(seed));
        let mut sets = BTreeSet::new();
        for segment in 0..routes.network.segment_count() {
            let spans = Locator::all(&routes).spans_of(segment, |_| true);
            let mut cuts: Vec<f64> = spans.iter().flat_map(|span| [span.from, span.to]).chain([0.0, 1.0]).collect();
            cuts.sort_by(f64::total_cmp);
            cuts.dedup();
            for at in cuts.windows(2).map(|ends| ends[0].midpoint(ends[1])) {
                let reaching = (0..30).filter(|&site| excess(&routes, site.index(), segment, at) <= 0.0);
                sets.insert(reaching.collect::<BTreeSet<u32>>());
            }
        }
        sets.remove(&BTreeSet::new());
        let minimal = sets.iter().filter(|set| sets.iter().all(|other| other == *set || !other.is_subset(set)));
        let minimal: Vec<Vec<u32>> = minimal.map(|set| set.iter().copied().collect()).collect();
        let (matrix, _) = undominated_rows(&Instance::new(routes.network, routes.sites).unwrap()).unwrap();
        let mut rows: Vec<&[u32]> = matrix.iter().collect();
        rows.sort_unstable();
        prop_assert_eq!(rows, minimal);
    }
}

#[test]
fn lengths_follow_the_chosen_earth() {
    let quarter =
        |earth| length(&Network::on_earth(earth, [[0.0, 0.0], [0.0, 90.0]], [[0, 1]]).unwrap(), 0);
    assert!((quarter(Earth::Wgs84) - 10_001_965.729).abs() < 1e-3);
    assert!((quarter(Earth::Sphere) - 6_371_008.8 * std::f64::consts::FRAC_PI_2).abs() < 1e-6);
}
