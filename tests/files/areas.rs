//! Polygons and buffers as what must be covered.

use routecover::io::{self, Edges, Loaded, ReadOptions};
use routecover::structure::{self, Obstruction, Path};
use routecover::{Network, Result};
use serde_json::json;

use crate::{assert_refused, assert_says, ids, json, with_radius};

const SQUARE: &str = "POLYGON((0 0,10 0,10 10,0 10,0 0))";
const LINE: &str = "LINESTRING(10 0,20 0)";

/// A table of names, cells of one more column, and geometries.
fn table(column: &str, rows: &[(&str, &str, &str)]) -> String {
    let row = |(name, cell, wkt): &(&str, &str, &str)| format!("{name},{cell},\"{wkt}\"\n");
    format!("name,{column},wkt\n{}", rows.iter().map(row).collect::<String>())
}

fn one(wkt: &str) -> String {
    table("kind", &[("park", "", wkt)])
}

fn lines() -> ReadOptions {
    with_radius("1").candidates("1".parse().unwrap())
}

fn areas() -> ReadOptions {
    lines().cover_areas(true)
}

fn read(text: &str, options: &ReadOptions) -> Result<Loaded> {
    io::read_bytes(text.as_bytes(), options)
}

fn network(text: &str, options: &ReadOptions) -> Network {
    read(text, options).unwrap().instance().network().unwrap().clone()
}

/// The name and the number of sides of each area.
fn sides(network: &Network) -> Vec<(&str, usize)> {
    network.areas().map(|edges| (network.route_name(edges[0]).unwrap(), edges.len())).collect()
}

#[test]
fn polygons_keep_their_names_holes_parts_and_shared_borders() {
    let parts = "MULTIPOLYGON(((10 0,20 0,20 10,10 10,10 0),(10 0,15 4,14 5,10 0)),((30 1,31 1,31 2,30 1)))";
    let rows = [("west", "a", SQUARE), ("east", "a", parts), ("same", "b", SQUARE)];
    let text =
        table("kind", &[&rows[..], &[("way", "a", LINE), ("mast", "a", "POINT(5 30)")]].concat());
    for options in [areas(), areas().planar(true)] {
        let all = network(&text, &options);
        assert_eq!(sides(&all), [("west", 4), ("east", 7), ("east", 3), ("same", 4)]);
        assert_eq!((all.edges().len(), all.route_name(19)), (20, Some("mast")));
    }
    let kept = read(&text, &areas().routes_where("kind = b".parse().unwrap())).unwrap();
    assert_eq!(sides(kept.instance().network().unwrap()), [("same", 4)]);
    assert_says(kept.notes(), "removed 4 of 5 features");
    assert_eq!(ids(&kept).len(), 1);
    let none = read(&text, &areas().routes_where("name = way".parse().unwrap()));
    assert_refused(none, "--routes-where leaves no polygon");
}

#[test]
fn each_format_gives_the_same_area() {
    let ring = [[1, 1], [1, 2], [2, 2], [1, 1]];
    let properties = json!({"name": "park"});
    let geometry = json!({"type": "Polygon", "coordinates": [ring]});
    let geojson = json!({"type": "Feature", "properties": properties, "geometry": geometry});
    let esri = json!({"spatialReference": {"wkid": 4326},
        "features": [{"attributes": properties, "geometry": {"rings": [ring]}}]});
    let kml = "<kml><Placemark><name>park</name><Polygon><outerBoundaryIs><LinearRing><coordinates>\
        1,1 1,2 2,2</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>";
    let expected = network(&one("POLYGON((1 1,1 2,2 2,1 1))"), &areas());
    for text in [&geojson.to_string(), &esri.to_string(), kml] {
        assert_eq!(network(text, &areas()), expected, "{text}");
    }
}

#[test]
fn an_invalid_polygon_is_named_with_its_place_or_skipped() {
    for (wkt, cause) in [
        ("POLYGON((0 0,2 2,2 0,0 2,0 0))", "crosses itself at (1, 1)"),
        ("POLYGON((1 1,2 1,1 1))", "ring at (1, 1) needs three"),
        ("POLYGON((1 1,2 1,2 2,1 1),(1 1,2 1,2 2,1 1))", "side from (1, 1) twice"),
        ("POLYGON((-100 0,100 0,100 5,-100 0))", "either way round"),
        ("POLYGON((-180 0,180 0,180 5,-180 5,-180 0))", "either way round"),
        ("POLYGON((-175 80,-60 80,60 80,175 80,-175 80))", "around a pole"),
    ] {
        let text = table("kind", &[("good", "", SQUARE), ("bad", "", wkt)]);
        assert_refused(read(&text, &areas()), "line 3 (area \"bad\"");
        assert_refused(read(&text, &areas()), cause);
        let skipped = read(&text, &areas().skip_invalid(true)).unwrap();
        assert_says(skipped.hints(), cause);
        assert_eq!(skipped.instance().network().unwrap().edges().len(), 4);
        let beside_a_line = table("kind", &[("way", "", LINE), ("bad", "", wkt)]);
        assert_refused(read(&beside_a_line, &areas().skip_invalid(true)), cause);
    }
}

#[test]
fn a_border_that_a_query_cut_is_not_closed_by_a_guess() {
    let nodes = [(1, 1), (1, 2), (2, 2)].map(|(lon, lat)| json!({"lon": lon, "lat": lat}));
    let member = json!({"type": "way", "ref": 2, "role": "outer", "geometry": nodes});
    let relation =
        json!({"type": "relation", "id": 1, "tags": {"type": "boundary"}, "members": [member]});
    let text = json!({"version": 0.6, "osm3s": {}, "elements": [relation]}).to_string();
    assert_refused(read(&text, &areas()), "its border is not closed at (2, 2)");
}

#[test]
fn sides_run_as_edges_do() {
    let text = one("POLYGON((10 50,12 50,12 51,10 50))");
    assert_says(read(&text, &areas()).unwrap().hints(), "edges are taken as geodesics");
    let buffered = || areas().buffer("1km".parse().unwrap());
    let straight = network(&text, &buffered().edges(Edges::Straight));
    assert!(sides(&straight)[0].1 > 100);
    let instance = json(read(&text, &buffered()).unwrap().instance());
    let retraced = network(&instance, &ReadOptions::default().edges(Edges::Straight));
    assert_eq!((sides(&retraced), retraced.buffers()), (sides(&straight), straight.buffers()));

    let utm = one("POLYGON((500000 5500000,501000 5500000,501000 5501000,500000 5500000))");
    let projected = network(&utm, &areas().crs("EPSG:32632"));
    crate::assert_near(projected.vertices().next().unwrap(), [9.0, 49.6525], 1e-3);
}

#[test]
fn messages_lead_to_areas_and_back() {
    let pointer = "--cover areas";
    assert_refused(read(&one(SQUARE), &lines()), pointer);
    assert_says(read(&one(SQUARE), &lines().cover_points(true)).unwrap().hints(), pointer);
    assert_refused(read(&one(LINE), &areas()), "there are no polygons to cover");
    assert_refused(read(&one(SQUARE), &with_radius("1").cover_areas(true)), "--sites");
    assert_refused(read(&one(SQUARE), &areas().waypoints(true)), "cannot be combined");
}

#[test]
fn a_column_gives_each_buffer_with_its_unit() {
    let buffers = |column: &str, cells: [&str; 2], options: ReadOptions| {
        let text = table(column, &[("a", cells[0], LINE), ("b", cells[1], "LINESTRING(1 1,2 2)")]);
        let loaded = read(&text, &options.buffer_column(column.split(',').next().unwrap()))?;
        Ok((loaded.instance().network().unwrap().buffers().unwrap().to_vec(), loaded))
    };
    let filled = || lines().buffer("30m".parse().unwrap());
    for (column, cells, expected) in [
        ("buffer", ["2km", "0"], [2000.0, 0.0]),
        ("margin (km)", ["2", ""], [2000.0, 30.0]),
        ("buffer_mil", ["1", "5 m"], [1609.344, 5.0]),
        ("side,side_unit", ["1,km", "1,nmi"], [1000.0, 1852.0]),
    ] {
        assert_eq!(buffers(column, cells, filled()).unwrap().0, expected, "{column}");
    }
    let (_, loaded) = buffers("width_m", ["1", "2"], filled()).unwrap();
    assert_says(loaded.hints(), "the distance to each side");
    assert_says(loaded.hints(), "--buffer has no effect");
    assert_refused(buffers("buffer", ["1", ""], lines()), "line 3: the buffer is empty");
    assert_refused(buffers("buffer", ["1", "-1"], lines()), "at least zero");
    assert_refused(buffers("buffer", ["1", "1001km"], lines()), "line 3: the buffer is 1001000 m");
    assert_refused(buffers("buffer_cm", ["1", "1"], lines()), "buffer column's unit is \"cm\"");
    assert_refused(read(&one(LINE), &lines().buffer_column("wide")), "no column \"wide\"");
}

#[test]
fn points_and_waypoints_take_buffers() {
    let text = "route,lon,lat,buffer_m\na,1,1,5\na,2,1,5\nb,1,2,7\nb,2,2,7\n";
    let options = || lines().buffer_column("buffer_m");
    let points = network(text, &options().cover_points(true));
    assert_eq!(points.buffers().unwrap(), [5.0, 5.0, 7.0, 7.0]);
    assert_eq!(network(text, &options().route_column("route")).buffers().unwrap(), [5.0, 7.0]);
    assert_refused(read(text, &options().waypoints(true)), "its buffer differs");
}

#[test]
fn a_grid_has_just_the_points_that_reach_the_region() {
    let frame = "POLYGON((0 0,30 0,30 30,0 30,0 0),(10 10,20 10,20 20,10 20,10 10))";
    let text = table("buffer", &[("park", "0", frame), ("way", "3", "LINESTRING(40 0,50 0)")]);
    let options = with_radius("1.5").cover_areas(true).planar(true).buffer_column("buffer");
    let loaded = read(&text, &options.candidates("grid:every:1".parse().unwrap())).unwrap();
    let off = |at: f64, low: f64, high: f64| (low - at).max(at - high).max(0.0);
    let reaches = |&[x, y]: &[f64; 2]| {
        let is_deep = [x, y].iter().all(|at| (11.5..18.5).contains(at));
        let of_park = off(x, 0.0, 30.0).hypot(off(y, 0.0, 30.0)) <= 1.5 && !is_deep;
        of_park || off(x, 40.0, 50.0).hypot(y) <= 4.5
    };
    let all = (-9..60).flat_map(|y| (-9..60).map(move |x| [x, y].map(f64::from)));
    let placed: Vec<_> = loaded.instance().sites().unwrap().iter().map(|s| s.center()).collect();
    assert_eq!(placed, all.filter(reaches).collect::<Vec<_>>());
}

#[test]
fn a_grid_fills_an_area_across_the_antimeridian() {
    let grid = |wkt: &str, how: &str| {
        let options = with_radius("3km").cover_areas(true).candidates(how.parse().unwrap());
        ids(&read(&one(wkt), &options).unwrap()).len()
    };
    let across = "POLYGON((179 0,-179 0,-179 1,179 1,179 0))";
    let beside = grid("POLYGON((1 0,3 0,3 1,1 1,1 0))", "grid:4km");
    assert!(beside > 1500 && grid(across, "grid:4km").abs_diff(beside) < 40);
    assert!(grid(across, "grid:1000").abs_diff(1000) < 50);
}

#[test]
fn twins_count_once_where_they_reach_only_the_inside_or_the_buffer() {
    let folder = tempfile::tempdir().unwrap();
    let sites = folder.path().join("sites.csv");
    let rows = "id,x,y\nin,5,5\nin2,5,5\nby,12.5,5\nby2,12.5,5\nfar,30,5\nfar2,30,5\n";
    std::fs::write(&sites, rows).unwrap();
    let options = with_radius("1").cover_areas(true).planar(true).sites(sites).merge_twins(true);
    let loaded = read(&one(SQUARE), &options.buffer("2".parse().unwrap())).unwrap();
    assert_eq!(ids(&loaded), ["in", "by", "far", "far2"]);
}

#[test]
fn a_corridor_is_no_path_and_has_no_matrix() {
    let loaded = read(&one(LINE), &lines().buffer("1".parse().unwrap())).unwrap();
    assert_eq!(Path::recognize(loaded.instance()).unwrap_err(), Obstruction::Region);
    assert_refused(structure::undominated_rows(loaded.instance()), "areas or a buffer");
}
