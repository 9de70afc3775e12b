//! Unit grids.

use proptest::collection::vec;
use proptest::prelude::*;
use routecover::structure::{Obstruction, UnitGrid};
use routecover::{Case, Instance, Network, Reach, Site};

use crate::oracle::{assert_optimal, check, cost, outcome, proved_case};
use crate::routes::Plane;

/// Part of a 3 × 2 lattice, with sites on most vertices, and half of the time one fault.
fn grids() -> impl Strategy<Value = Plane> {
    const EDGES: [[usize; 2]; 7] = [[0, 1], [2, 1], [3, 4], [5, 4], [0, 3], [4, 1], [2, 5]];
    let sites = vec((0..6usize, 1.0..1.118, cost()), 5..11);
    (0..12usize, sites, 0..16, 0..6usize, 0..30usize).prop_map(
        |(gone, sites, fault, at, required)| {
            let vertices: Vec<[f64; 2]> =
                (0..6).map(|v| [f64::from(v % 3 - 1), -f64::from(v / 3)]).collect();
            let edges = (0..7).filter(|&edge| edge != gone).map(|edge| EDGES[edge]).collect();
            let sites = sites
                .into_iter()
                .map(|(home, radius, cost)| (vertices[home], radius, cost))
                .collect();
            let mut plane = Plane { vertices, edges, sites, required };
            match fault {
                0 => plane.vertices[at][1] += 0.25,
                1 => plane.edges.push([at, gone % 6]),
                2 => plane.vertices.push([5.0, 5.0]),
                3 => {
                    plane.vertices.push(plane.vertices[0]);
                    plane.edges.push([6, 1]);
                }
                4 => plane.sites[0].0[1] += 1.0,
                5 => plane.sites[0].1 = 0.999,
                6 => plane.sites[0].1 = 1.119,
                _ => {}
            }
            plane
        },
    )
}

/// Every way in which the definition fails.
fn faults(plane: &Plane) -> Vec<Obstruction> {
    let Plane { vertices, edges, sites, .. } = plane;
    let mut faults = Vec::new();
    for (vertex, at) in vertices.iter().enumerate() {
        faults.extend(
            at.iter().any(|x| *x != x.round()).then_some(Obstruction::OffLattice { vertex }),
        );
        let is_isolated = !edges.as_flattened().contains(&vertex);
        faults.extend(is_isolated.then_some(Obstruction::IsolatedVertex { vertex }));
        let twins = (0..vertex).filter(|&other| vertices[other] == *at);
        faults.extend(twins.map(|other| Obstruction::RepeatedVertex { vertices: [other, vertex] }));
    }
    for (edge, ends) in edges.iter().enumerate() {
        let [a, b] = ends.map(|vertex| vertices[vertex]);
        faults.extend(
            ((a[0] - b[0]).hypot(a[1] - b[1]) != 1.0).then_some(Obstruction::NotUnitEdge { edge }),
        );
    }
    for (site, (center, radius, _)) in sites.iter().enumerate() {
        faults.extend((!vertices.contains(center)).then_some(Obstruction::SiteOffVertex { site }));
        faults.extend(
            (!(1.0..1.25f64.sqrt()).contains(radius)).then_some(Obstruction::Radius { site }),
        );
    }
    faults
}

#[test]
fn unit_grid_follows_its_definition() {
    let outcomes = [
        "yes",
        "OffLattice",
        "NotUnitEdge",
        "IsolatedVertex",
        "RepeatedVertex",
        "SiteOffVertex",
        "Radius",
    ];
    check(1000, &outcomes, grids(), |plane| {
        let (instance, faults) = (plane.instance(), faults(&plane));
        let verdict = UnitGrid::recognize(&instance);
        match &verdict {
            Ok(grid) => {
                assert_eq!(faults, []);
                let odd = plane.sites.iter().map(|([x, y], ..)| (x + y) % 2.0 != 0.0);
                assert_eq!(grid.sides(), odd.collect::<Vec<_>>());
                let (rows, costs) = plane.problem();
                assert_optimal(grid.solve(), &rows, &costs);
            }
            Err(obstruction) => assert!(faults.contains(obstruction), "{obstruction:?}"),
        }
        outcome(&verdict)
    });
}

#[test]
fn the_checker_accepts_the_flow() {
    check(300, &["unit-grid"], grids(), |plane| proved_case(&plane.instance()).to_string());
}

#[test]
fn other_reaches_are_tested_by_what_they_reach() {
    let square = |reach: routecover::Result<Reach>| {
        let (corners, reach) = ([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]], reach.unwrap());
        let site = |at: [f64; 2]| Site::with_reach(format!("{at:?}"), at, reach.clone()).unwrap();
        let network = Network::new(corners, [[0, 1], [1, 2], [2, 3], [3, 0]]).unwrap();
        Instance::new(network, corners.map(site)).unwrap()
    };
    let verdict = |reach| outcome(&UnitGrid::recognize(&square(reach)));
    assert_eq!(verdict(Reach::l1(1.49)), "yes");
    assert_eq!(verdict(Reach::l1(1.5)), "LongReach");
    assert_eq!(verdict(Reach::l_infinity(1.0)), "LongReach");
    assert_eq!(verdict(Reach::ellipse([1.1, 0.9], [1.0, 0.0], [0.0, 0.0])), "ShortReach");
    assert_eq!(proved_case(&square(Reach::l1(1.49))), Case::UnitGrid);
}
