//! Placing candidate sites.

use routecover::{ErrorKind, Result, io};

use crate::{assert_near, assert_refused, with_radius};

const BEND: &str = r#"{"format": "routecover-instance", "version": 1, "sites": [],
    "vertices": [[0, 0], [6, 0], [6, 2]], "edges": [[0, 1], [1, 2]]}"#;

fn place(routes: &str, radius: &str, how: &str) -> Result<Vec<Vec<f64>>> {
    let loaded = io::read_bytes(routes.as_bytes(), &with_radius(radius).candidates(how.parse()?))?;
    Ok(loaded.instance().sites().unwrap().iter().map(|site| site.center().to_vec()).collect())
}

#[test]
fn along_the_routes_by_count_or_spacing() {
    let expected = [
        ("4", vec![[1.0, 0.0], [3.0, 0.0], [5.0, 0.0], [6.0, 1.0]]),
        ("every:5", vec![[0.0, 0.0], [4.0, 0.0], [6.0, 2.0]]),
    ];
    for (how, points) in expected {
        let placed = place(BEND, "1", how).unwrap();
        assert_eq!(placed.len(), points.len());
        placed.iter().zip(points).for_each(|(placed, point)| assert_near(placed, point, 1e-12));
    }
}

#[test]
fn a_grid_has_exactly_its_points_that_reach_a_route() {
    let lattice = (-9..20).flat_map(|y| (-9..20).map(move |x| [x, y].map(|n| f64::from(n) / 2.0)));
    let reaches = |&[x, y]: &[f64; 2]| {
        (x - x.clamp(0.0, 6.0)).hypot(y).min((x - 6.0).hypot(y - y.clamp(0.0, 2.0))) <= 1.2
    };
    assert_eq!(
        place(BEND, "1.2", "grid:0.5").unwrap(),
        lattice.filter(reaches).collect::<Vec<_>>()
    );
    assert!(place(BEND, "1.2", "grid:1000").unwrap().len().abs_diff(1000) <= 50);
}

#[test]
fn a_grid_follows_a_route_across_the_antimeridian() {
    let route = r#"{"type": "LineString", "coordinates": [[179.9, 60], [-179.9, 60]]}"#;
    let placed = place(route, "2km", "grid:500m").unwrap();
    assert!(placed.iter().all(|point| (179.8..=180.0).contains(&point[0].abs())));
    // The route is 11.16 km long, so its reach has 57.2 km², or 229 cells.
    assert!(placed.len().abs_diff(229) <= 15, "{}", placed.len());
}

#[test]
fn too_many_or_none_are_refused() {
    for how in ["999999999", "every:1e-9", "grid:1e-9", "grid:999999999"] {
        assert_eq!(place(BEND, "1", how).unwrap_err().kind(), ErrorKind::Limit, "{how}");
    }
    assert_refused(place(BEND, "1", "0"), "places no candidates");
}
