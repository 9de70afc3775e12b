use super::projection::{Figure, Kind, Projection};
use super::{Highlight, Map};
use crate::geometry::distance;
use crate::model::{ConvexSet, Earth, Instance, Network, Reach, SetCover, Site};
use crate::render::outline;

fn flight(start: [f64; 2], end: [f64; 2]) -> Network {
    Network::on_earth(Earth::Wgs84, [start, end], [[0, 1]]).unwrap()
}

#[test]
fn a_region_keeps_its_lengths_across_the_antimeridian_and_the_poles() {
    for [start, end] in [[[179.0, -17.0], [-179.0, -16.0]], [[10.0, 85.0], [-170.0, 86.0]]] {
        let network = flight(start, end);
        let projection = Projection::new(&network);
        let [a, b] = [start, end].map(|point| projection.point(&point));
        let ratio = (a[0] - b[0]).hypot(a[1] - b[1]) / distance(&network, &start, &end);
        assert!((ratio - 1.0).abs() < 0.006 && projection.line(&start, &end).len() == 1);
    }
}

#[test]
fn a_world_map_curves_a_long_route_and_does_not_cut_it() {
    let start = [115.0, -32.0];
    let end = [-80.0, 44.0];
    let network = flight(start, end);
    let projection = Projection::new(&network);
    assert!(matches!(projection.kind, Kind::World { .. }));
    let lines = projection.line(&start, &end);
    assert!(lines.len() == 1 && lines[0].len() > 100);
}

#[test]
fn a_reach_that_holds_the_far_side_of_a_region_is_filled_outside_its_rim() {
    let network = flight([0.0, 0.0], [1.0, 0.0]);
    let rings = |radius| match &Projection::new(&network)
        .reaches(&Site::new("a", [90.0, 0.0], radius).unwrap(), 1)[0]
    {
        Figure::Rings(rings) => rings.len(),
        _ => 0,
    };
    assert_eq!([9e6, 11e6].map(rings), [1, 2]);
}

/// The unit square to the right of the site, cut only by lines along the x axis.
#[derive(Debug)]
struct Square;

impl ConvexSet for Square {
    fn extent(&self) -> f64 {
        1.0
    }

    fn intersect(&self, start: &[f64], end: &[f64]) -> Option<[f64; 2]> {
        (start[1].abs() <= 0.5).then(|| [0.0, 1.0].map(|x| (x - start[0]) / (end[0] - start[0])))
    }
}

#[test]
fn each_outline_runs_anticlockwise_around_the_area_of_its_shape() {
    for (reach, area) in [
        (Reach::l1(2.0), 8.0),
        (Reach::l_infinity(2.0), 16.0),
        (Reach::ellipse([3.0, 2.0], [1.0, 1.0], [5.0, 0.0]), 6.0 * std::f64::consts::PI),
        (Reach::polygon([[0.0, 0.0], [0.0, 2.0], [3.0, 0.0]]), 3.0),
        (Reach::custom(Square), 1.0),
    ] {
        let corners = outline::corners(&reach.unwrap().0, &[vec![1.0, 0.0], vec![0.0, 1.0]]);
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let found: f64 = sides.map(|(p, q)| (p[0] * q[1] - p[1] * q[0]) / 2.0).sum();
        assert!((found / area - 1.0).abs() < 0.04, "{found} is not {area}");
    }
}

#[test]
fn captions_are_escaped_and_what_cannot_be_drawn_is_an_error() {
    let site = Site::new("a", [0.0, 0.0], 1e3).unwrap();
    let instance = Instance::new(flight([0.0, 0.0], [1.0, 0.0]), [site]).unwrap();
    let marked = |site| Map::new(&instance).highlight(Highlight::new("<x>").sites([site]));
    let map = marked(0).title("<x>").text("<x>");
    assert!(!(map.svg().unwrap() + &map.html().unwrap()).contains("<x>"));
    assert!(marked(1).svg().is_err());
    assert!(Map::new(&SetCover::new([[0]], [1.0]).unwrap().into()).html().is_err());
}
