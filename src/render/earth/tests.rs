use super::antimeridian::area;
use super::{Globe, Point, split_line};
use crate::geometry::distance;
use crate::model::{Earth, Network};

fn holds(polygons: &[Vec<Vec<Point>>], [x, y]: Point) -> bool {
    let sides = polygons.iter().flatten().flat_map(|ring| ring.windows(2));
    let crosses = |side: &&[Point]| {
        let [ax, ay] = side[0];
        let [bx, by] = side[1];
        (ay > y) != (by > y) && x < ax + (y - ay) / (by - ay) * (bx - ax)
    };
    sides.filter(crosses).count() % 2 == 1
}

#[test]
fn a_disc_holds_the_places_within_its_radius_wherever_it_lies() {
    let globe = Globe::new(Earth::Wgs84);
    let network = Network::on_earth(Earth::Wgs84, [[0.0, 0.0]], []).unwrap();
    let places: Vec<Point> = (0..12 * 8)
        .map(|k| [f64::from(k % 12) * 32.6 - 179.3, f64::from(k / 12) * 25.5 - 89.2])
        .collect();
    for longitude in [-180.0, -170.0, 0.0, 60.0, 179.9, 180.0, 350.0] {
        for latitude in [-90.0, -70.0, 0.0, 12.0, 88.0, 90.0] {
            for radius in [3e5, 3e6, 9.5e6, 1.3e7, 1.9e7, 3e7] {
                let center = [longitude, latitude];
                let polygons = globe.disc(&center, radius, 90);
                for polygon in &polygons {
                    assert!(area(&polygon[0]) > 0.0, "{center:?} {radius}");
                    assert!(polygon[1..].iter().all(|hole| area(hole) < 0.0));
                    assert!(polygon.iter().all(|ring| ring.first() == ring.last()));
                    assert!(polygon.iter().flatten().all(|point| point[0].abs() <= 180.0));
                }
                for &place in &places {
                    let excess = distance(&network, &center, &place) - radius;
                    let agrees = holds(&polygons, place) == (excess < 0.0);
                    assert!(agrees || excess.abs() < 2e4, "{center:?} {radius} {place:?}");
                }
            }
        }
    }
}

#[test]
fn a_line_is_cut_where_it_crosses_the_antimeridian_and_only_there() {
    let globe = Globe::new(Earth::Sphere);
    let parts = |start: Point, end: Point| split_line(&globe.line(&start, &end, 5e4));
    let across = parts([170.0, 50.0], [-170.0, 50.0]);
    let leaves = across[0][across[0].len() - 1];
    let enters = across[1][0];
    assert_eq!((across.len(), leaves[0], enters), (2, 180.0, [-180.0, leaves[1]]));
    assert!((leaves[1] - 50.431).abs() < 1e-2, "the geodesic bends towards the pole");
    assert_eq!(parts([180.0, 0.0], [-170.0, 0.0]).len(), 1);
    assert_eq!(parts([-180.0, 0.0], [180.0, 10.0]).len(), 1);
}

#[test]
fn a_line_over_a_pole_changes_longitude_only_at_the_pole() {
    let line = Globe::new(Earth::Wgs84).line(&[10.0, 80.0], &[-170.0, 70.0], 5e4);
    let jumps: Vec<_> =
        line.windows(2).filter(|step| (step[0][0] - step[1][0]).abs() > 2.0).collect();
    assert!(!jumps.is_empty() && jumps.iter().all(|step| step[0][1] > 89.999));
}
