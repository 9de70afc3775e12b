use super::{ATLAS, Basemap, Extent, clip};
use crate::model::{Earth, Instance, Network, Site};
use crate::render::Point;
use crate::render::map::Map;
use crate::render::map::frame::Frame;
use crate::render::map::projection::{Figure, Projection};

fn flight(start: Point, end: Point) -> Network {
    Network::on_earth(Earth::Wgs84, [start, end], [[0, 1]]).unwrap()
}

/// The rings of a path that [`clip::path`] wrote.
fn rings(path: &str) -> Vec<Vec<Point>> {
    let ring = |text: &str| {
        let text = text.replace('-', " -");
        let words = text.split(['M', 'l', ' ']).filter(|word| !word.is_empty());
        let steps: Vec<f64> = words.map(|word| word.parse().unwrap()).collect();
        let walk = |at: &mut Point, step: &[f64]| {
            *at = [at[0] + step[0], at[1] + step[1]];
            Some(*at)
        };
        steps.chunks(2).scan([0.0; 2], walk).collect()
    };
    path.split_terminator('Z').map(ring).collect()
}

/// Whether each place is painted as land on the map of a flight.
fn is_land<const N: usize>([start, end]: [Point; 2], places: [Point; N]) -> [bool; N] {
    let network = flight(start, end);
    let projection = Projection::new(&network);
    let route = [Figure::Lines(projection.line(&start, &end))];
    let frame = Frame::around(route.iter(), [].iter());
    let base = Basemap::new(&projection, &frame, Extent { margin: 500.0, grain: 0.7 }).unwrap();
    let land = rings(&base.layers()[1].marks[0].path);
    let is_in_view = |at: &Point| {
        (0..2).all(|k| (at[k] - at[k].clamp(base.view[k][0], base.view[k][1])).abs() < 0.1)
    };
    assert!(land.iter().flatten().all(is_in_view));
    places.map(|place| {
        let [x, y] = base.pixel(place);
        assert!(is_in_view(&[x, y]), "{place:?}");
        let sides = land.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let crossed = sides.filter(|&(&a, &b)| {
            (a[1] > y) != (b[1] > y) && x < clip::between(a, b, (y - a[1]) / (b[1] - a[1]))[0]
        });
        crossed.count() % 2 == 1
    })
}

#[test]
fn land_and_water_are_where_they_belong() {
    let [paris, biscay, siberia, pacific] =
        [[2.3, 48.9], [-4.0, 45.5], [100.0, 62.0], [-150.0, 30.0]];
    let [chicago, lake_michigan] = [[-87.9, 41.9], [-87.0, 43.0]];
    let [chukotka, bering_sea, antarctica] = [[-178.0, 67.5], [179.0, 60.0], [60.0, -80.0]];
    let [brazil, atlantic] = [[-50.0, -10.0], [-25.0, -10.0]];
    for (route, land, water) in [
        ([[-5.0, 43.0], [8.0, 51.0]], paris, biscay),
        ([[-89.0, 41.0], [-85.0, 44.0]], chicago, lake_michigan),
        ([[170.0, 58.0], [-170.0, 68.0]], chukotka, bering_sea),
        // Over each pole, with the other in Antarctica or at sea.
        ([[100.0, 25.0], [-80.0, 25.0]], siberia, pacific),
        ([[0.0, -60.0], [180.0, -60.0]], antarctica, [-120.0, -62.0]),
        // Asia lies opposite these, so its ring is inside out.
        ([[-110.0, -70.0], [-45.0, 25.0]], brazil, atlantic),
        ([[-75.0, -85.0], [-75.0, 30.0]], brazil, atlantic),
        // The world, about Greenwich and about the Pacific.
        ([[-80.0, 10.0], [85.0, 20.0]], brazil, atlantic),
        ([[115.0, -32.0], [-80.0, 44.0]], chukotka, pacific),
    ] {
        assert_eq!(is_land(route, [land, water]), [true, false], "{route:?}");
    }
}

#[test]
fn the_atlas_is_read_to_its_end_and_stays_small() {
    assert!(include_bytes!("natural-earth.bin").len() < 400_000);
    let (place, _) = ATLAS.towns.iter().find(|(_, name)| name == "Zürich").unwrap();
    assert!((place[0] - 8.55).abs() < 0.05 && (place[1] - 47.38).abs() < 0.05);
    assert!(
        ATLAS
            .towns
            .iter()
            .all(|([x, y], name)| x.abs() <= 180.0 && y.abs() <= 90.0 && !name.is_empty())
    );
}

#[test]
fn a_line_is_cut_where_it_leaves_and_enters() {
    let line = [[1.0, 1.0], [1.0, 5.0], [3.0, 5.0], [3.0, 2.0], [2.0, 2.0]];
    let parts = clip::line(&line, [[0.0, 4.0]; 2]);
    assert_eq!(parts, [vec![[1.0, 1.0], [1.0, 4.0]], vec![[3.0, 4.0], [3.0, 2.0], [2.0, 2.0]]]);
}

#[test]
fn a_map_says_where_it_is_at_any_scale() {
    let image = |start, end| {
        let site = Site::new("pad", start, 500.0).unwrap();
        Map::new(&Instance::new(flight(start, end), [site]).unwrap()).svg().unwrap()
    };
    let country = image([-4.0, 44.0], [8.0, 51.0]);
    assert!(country.contains(">Paris<") && country.contains("Natural Earth"));
    assert!(!country.contains(">Tokyo<") && country.len() < 150_000);
    let streets = image([2.33, 49.14], [2.34, 49.14]);
    assert!(streets.contains("About 30 km north of Paris.") && !streets.contains(r#""base""#));
}
