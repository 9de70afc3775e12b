//! Edges as geodesics, and as straight lines in a file's own coordinates.

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use proptest::prelude::*;
use routecover::io::{self, Edges, Loaded, ReadOptions};
use routecover::{ErrorKind, Settings, Status};

use crate::{assert_refused, assert_says, json, read, seeded};

/// 300 km of the 49th parallel, whose geodesic passes 2 km north of its middle.
const BORDER: &str = "[[-110, 49], [-106, 49]]";

/// A line, and sites as longitude, latitude and radius.
fn collection(line: &str, sites: &[[f64; 3]]) -> String {
    let feature = |kind: &str, coordinates: &str, properties: String| {
        format!(
            r#"{{"type": "Feature", "properties": {{{properties}}},
            "geometry": {{"type": "{kind}", "coordinates": {coordinates}}}}}"#
        )
    };
    let sites = sites.iter().map(|[x, y, radius]| {
        feature("Point", &format!("[{x}, {y}]"), format!(r#""radius": {radius}"#))
    });
    let features: Vec<_> = sites.chain([feature("LineString", line, String::new())]).collect();
    format!(r#"{{"type": "FeatureCollection", "features": [{}]}}"#, features.join(","))
}

fn load(text: &str, edges: Edges) -> routecover::Result<Loaded> {
    io::read_bytes(text.as_bytes(), &ReadOptions::default().edges(edges))
}

/// Sites every 1.5 km of the parallel, which reach 1 km.
fn posts() -> Vec<[f64; 3]> {
    (0..=200).map(|index| [-110.0 + 0.02 * f64::from(index), 49.0, 1000.0]).collect()
}

fn verified_status(loaded: &Loaded) -> Status {
    let report = routecover::solve(loaded.instance(), &Settings::default()).unwrap();
    routecover::verify::verify(loaded.instance(), report.certificate()).unwrap().status()
}

/// The most metres between the network's edges and a curve, which is given for shares from 0 to 1.
/// `share` finds a vertex on it.
fn stray(loaded: &Loaded, curve: impl Fn(f64) -> [f64; 2], share: impl Fn(&[f64]) -> f64) -> f64 {
    let (earth, network) = (Geodesic::wgs84(), loaded.instance().network().unwrap());
    let vertices: Vec<&[f64]> = network.vertices().collect();
    let mut most: f64 = 0.0;
    for [a, b] in network.edges().map(|edge| edge.map(|vertex| vertices[vertex])) {
        let (_, heading, _, _): (f64, f64, f64, f64) = earth.inverse(a[1], a[0], b[1], b[0]);
        for step in [0.0, 0.2, 0.4, 0.5, 0.6, 0.8] {
            let [x, y] = curve(share(a) + step * (share(b) - share(a)));
            let (along, bearing, _, _): (f64, f64, f64, f64) = earth.inverse(a[1], a[0], y, x);
            let (latitude, longitude) = earth.direct(a[1], a[0], heading, along);
            let off: f64 = earth.inverse(latitude, longitude, y, x);
            assert!(along < 1e-3 || (bearing - heading).to_radians().cos() > 0.0);
            most = most.max(off);
        }
    }
    most
}

#[test]
fn sites_along_a_parallel_cover_its_straight_line_and_not_its_geodesic() {
    let text = collection(BORDER, &posts());
    let unasked = read(&text).unwrap();
    assert_says(unasked.hints(), "up to 1.9 km from the straight lines");
    assert_eq!(verified_status(&unasked), Status::Infeasible);
    let geodesic = load(&text, Edges::Geodesic).unwrap();
    assert_eq!((json(geodesic.instance()), geodesic.hints()), (json(unasked.instance()), &[][..]));
    let straight = load(&text, Edges::Straight).unwrap();
    assert_says(straight.notes(), "to within 10 cm");
    assert_eq!(verified_status(&straight), Status::Optimal);
}

#[test]
fn an_instance_on_the_earth_is_straight_in_its_degrees() {
    let text = collection(BORDER, &posts());
    let instance = json(read(&text).unwrap().instance());
    assert_eq!(read(&instance).unwrap().hints(), &[] as &[String]);
    let straight = load(&instance, Edges::Straight).unwrap();
    assert_eq!(verified_status(&straight), Status::Optimal);
    let network = straight.instance().network().unwrap();
    assert_eq!(network.route_name(network.edges().len() - 1), Some("route 1"));
}

#[test]
fn the_hint_comes_only_where_the_covers_can_differ() {
    let hinted = |line: &str, sites: &[[f64; 3]]| {
        read(collection(line, sites)).unwrap().hints().iter().any(|hint| hint.contains("--edges"))
    };
    assert!(!hinted(BORDER, &[[-108.0, 49.0, 200e3]]));
    assert!(!hinted(BORDER, &[[-109.0, 49.0, 90e3], [-107.0, 49.0, 90e3], [-108.0, 49.0, 20e3]]));
    // These two meet on the parallel, and not 2 km north of it.
    assert!(hinted(BORDER, &[[-109.0, 49.0, 73_180.0], [-107.0, 49.0, 73_180.0]]));
    // A third site closes the gap between two. A fourth would do so on the geodesic alone.
    let bridged = [[-109.2, 49.0, 87e3], [-106.8, 49.0, 87e3], [-108.0, 49.0, 9e3]];
    assert!(!hinted(BORDER, &bridged));
    assert!(hinted(BORDER, &[&bridged[..], &[[-108.0, 49.02, 1500.0]]].concat()));
    assert!(!hinted("[[-110, 49], [-110, 52]]", &[[-110.0, 50.0, 1000.0]]));
    assert!(!hinted("[[100, 49], [-100, 49]]", &[[180.0, 80.0, 1e6]]));
    assert!(!hinted("[[179, 49], [-179, 49]]", &[[180.0, 49.0, 100.0]]));
}

#[test]
fn a_straight_line_does_not_cross_the_antimeridian() {
    let site = [[0.0, 0.0, 1.0]];
    let around = load(&collection("[[170, 0], [-170, 0]]", &site), Edges::Straight).unwrap();
    assert_says(around.hints(), "the long way round");
    assert!(around.instance().network().unwrap().vertices().any(|vertex| vertex == [0.0, 0.0]));
    let cut = collection("[[[179, 9], [180, 9]], [[-180, 9], [-179, 9]]]", &site);
    let cut = load(&cut.replace("LineString", "MultiLineString"), Edges::Straight).unwrap();
    assert!(cut.instance().network().unwrap().vertices().all(|vertex| vertex[0].abs() >= 179.0));
}

#[test]
fn edges_that_cannot_apply_or_fit_are_refused() {
    assert_refused(load("p hs 1 1\n1\n", Edges::Straight), "--edges does not apply");
    let planar = ReadOptions::default().planar(true);
    let text = collection(BORDER, &posts());
    assert_refused(
        io::read_bytes(text.as_bytes(), &planar.clone().edges(Edges::Geodesic)),
        "--planar",
    );
    let flat = io::read_bytes(text.as_bytes(), &planar.edges(Edges::Straight)).unwrap();
    assert_eq!(flat.instance().network().unwrap().edges().len(), 1);
    let zigzag = format!("[{}[0, 0]]", "[-80, 50], [80, 50], ".repeat(5_000));
    let error = load(&collection(&zigzag, &posts()), Edges::Straight).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

/// A straight line in Web Mercator, whose formulas are short enough to repeat here.
#[cfg(feature = "gis")]
#[test]
fn a_projected_line_is_straight_on_its_map() {
    const RADIUS: f64 = 6_378_137.0;
    let curve = |share: f64| {
        let [x, y] = [1e6 + 4e5 * share, 7e6 + 3e5 * share].map(|metres| metres / RADIUS);
        [x.to_degrees(), y.sinh().atan().to_degrees()]
    };
    let share = |vertex: &[f64]| (vertex[0].to_radians() * RADIUS - 1e6) / 4e5;
    let folder = tempfile::tempdir().unwrap();
    let sites = folder.path().join("sites.csv");
    std::fs::write(&sites, "id,x,y\na,1000000,7000000\nb,1400000,7300000").unwrap();
    let options = crate::with_radius("1km").crs("EPSG:3857").sites(sites).edges(Edges::Straight);
    for routes in ["WKT\n\"LINESTRING (1000000 7000000,1400000 7300000)\"", "from,to\na,b"] {
        let loaded = io::read_bytes(routes.as_bytes(), &options).unwrap();
        assert!((0.01..0.1).contains(&stray(&loaded, curve, share)));
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn straight_edges_stay_within_ten_centimetres(
        x in -170.0..170.0,
        across in 0.01..6.0,
        y in prop_oneof![-86.0..86.0f64, -1.0..1.0, Just(86.0)],
        up in -4.0..4.0,
    ) {
        let line = format!("[[{x}, {y}], [{}, {}]]", x + across, y + up);
        let loaded = load(&collection(&line, &[[x, y, 1.0]]), Edges::Straight).unwrap();
        let curve = |share: f64| [x + share * across, y + share * up];
        prop_assert!(stray(&loaded, curve, |vertex| (vertex[0] - x) / across) <= 0.1);
    }
}
