use std::collections::HashSet;

use super::projection::{Figure, Kind, Projection};
use super::scene::{Medium, Scene};
use super::{Highlight, Map, clip, reach};
use crate::geometry::distance;
use crate::io::Background;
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

/// A wheel of named spokes, with a site on each spoke and one between each two.
fn wheel() -> Instance {
    let at = |step: usize, far: f64| {
        let (sin, cos) = (step as f64 * 0.4).sin_cos();
        [far * cos, far * sin]
    };
    let ends = (0..8).map(|spoke| at(2 * spoke, 10.0)).chain([[0.0; 2]]);
    let network = Network::new(ends, (0..8).map(|spoke| [8, spoke])).unwrap();
    let names = (0..8).map(|spoke| format!("Spoke {spoke}")).collect();
    let network = network.with_routes(names, &Vec::from_iter(0..8)).unwrap();
    let site = |k| Site::new(format!("Station {k}"), at(k, 4.0 + (k % 3) as f64), 1.0).unwrap();
    Instance::new(network, (0..16).map(site)).unwrap()
}

#[test]
fn labels_keep_off_the_routes_the_dots_and_each_other_at_every_zoom() {
    let instance = wheel();
    let map = Map::new(&instance);
    let scene = Scene::new(&map, Medium::Page).unwrap();
    let network = instance.network().unwrap();
    let projection = Projection::new(network);
    let pixel = |point: &[f64]| scene.frame.pixel(projection.point(point));
    let mut marks: Vec<_> = instance.sites().unwrap().iter().map(|s| pixel(s.center())).collect();
    for end in network.vertices() {
        let along = |step| clip::between(pixel(&[0.0; 2]), pixel(end), f64::from(step) / 1e3);
        marks.extend((0..=1000).map(along));
    }
    for zoom in [0.55, 1.0, 1.1, 1.9, 3.0, 7.0] {
        let shows = |[from, until]: [Option<f64>; 2]| {
            from.is_none_or(|from| from <= zoom) && until.is_none_or(|until| zoom < until)
        };
        let groups = scene.lettering.iter().filter(|group| shows(group.zooms));
        let labels: Vec<_> = groups.flat_map(|group| &group.labels).collect();
        for label in &labels {
            let others = labels.iter().filter(|other| other != &label);
            let corners = others.flat_map(|other| other.corners(other.bounds(), zoom));
            let hides = |at: &[f64; 2]| {
                let mut sides = label.bounds().into_iter().zip(label.place(*at, zoom));
                sides.all(|([low, high], x)| low < x && x < high)
            };
            let hidden = marks.iter().copied().chain(corners).find(hides);
            assert_eq!(hidden, None, "{} at zoom {zoom}", label.text);
        }
        let names: HashSet<_> = labels.iter().map(|label| &label.text).collect();
        assert!(zoom < 1.0 || names.len() == 8 + 16, "{names:?} at zoom {zoom}");
    }
}

#[test]
fn the_reach_is_stated_for_each_kind() {
    let said = |reaches: Vec<Reach>| {
        let site = |(k, reach)| Site::with_reach(format!("{k}"), [0.0, 0.0], reach).unwrap();
        let network = Network::new([[0.0, 0.0], [1.0, 0.0]], [[0, 1]]).unwrap();
        let instance = Instance::new(network, reaches.into_iter().enumerate().map(site)).unwrap();
        reach::sentence(instance.routes().unwrap(), &[]).unwrap()
    };
    let ball = |radius| Reach::ball(radius).unwrap();
    assert_eq!(said(vec![ball(2.0), ball(2.0)]), "Reach: 2.");
    let mixed = vec![ball(3.0), Reach::l1(1.0).unwrap(), ball(2.0)];
    assert_eq!(said(mixed), "Reach: 2 to 3, or 1 in the L1 norm.");
    let ellipse = Reach::ellipse([3.0, 2.0], [1.0, 1.0], [0.0; 2]).unwrap();
    let polygon = Reach::polygon([[0.0, 0.0], [0.0, 2.0], [3.0, 0.0]]).unwrap();
    assert_eq!(
        said(vec![ellipse, polygon]),
        "Reach: an ellipse 6 long, or the site's own polygon."
    );
}

#[test]
fn a_background_is_cut_to_the_view_and_thinned_to_a_megabyte() {
    let instance = wheel();
    let size =
        |background: &Background| Map::new(&instance).background(background).svg().unwrap().len();
    let mut background = Background::default();
    let bare = size(&background);
    let zigzag = |k: u32, left: f64| {
        let x = |step: u32| left + f64::from(k % 50 * 10 + step) / 25.0;
        let y = |step: u32| f64::from(k / 50) / 25.0 - 10.0 + f64::from(step % 2) / 50.0;
        (0..10).map(|step| [x(step), y(step)]).collect()
    };
    background.lines = (0..50).map(|k| zigzag(k, 100.0)).collect();
    assert_eq!(size(&background), bare);
    background.lines = (0..25_000).map(|k| zigzag(k, -10.0)).collect();
    assert!((5_000..1_000_000).contains(&(size(&background) - bare)));
    background.is_on_earth = true;
    assert!(Map::new(&instance).background(&background).svg().is_err());
}
