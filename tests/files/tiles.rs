//! Several elevation files as one terrain: overlaps, seams, and files far away.

use crate::terrain::{at, folder, height, over};
use crate::{assert_refused, assert_says};

/// Posts of one height, from the south-west one.
fn level([x, y]: [f64; 2], [dx, dy]: [f64; 2], side: usize, height: f64) -> String {
    let heights = format!("{height} ").repeat(side * side);
    format!("ncols {side} nrows {side} xllcenter {x} yllcenter {y} dx {dx} dy {dy} {heights}")
}

/// The least and the greatest height along a line, unless some of it is unknown.
fn range(loaded: &routecover::io::Loaded, [a, b]: [[f64; 2]; 2]) -> Option<[f64; 2]> {
    let point = |step: u32| [0, 1].map(|k| a[k] + (b[k] - a[k]) * f64::from(step) / 500.0);
    let all: Vec<f64> = (0..=500).map(|step| height(loaded, point(step))).collect::<Option<_>>()?;
    Some([f64::min, f64::max].map(|pick| all.iter().copied().reduce(pick).unwrap()))
}

#[test]
fn tiles_of_one_lattice_are_joined_and_the_higher_known_post_counts() {
    let tile = |x, height| level([x, 0.0], [10.0; 2], 3, height);
    let tiles = [("a.asc", tile(0.0, 4.0)), ("b.asc", tile(30.0, 8.0)), ("c.asc", tile(40.0, 6.0))];
    let void = ("d.asc", tile(0.0, -9999.0));
    let folder = folder(&[&tiles[..], &[void, ("d_NUM.tif", "no heights".into())]].concat());
    let loaded = at([0.0; 2], over(folder.path()).planar(true)).unwrap();
    let heights = [0.0, 25.0, 50.0, 60.0, 61.0].map(|x| height(&loaded, [x, 5.0]));
    assert_eq!(heights, [Some(4.0), Some(6.0), Some(8.0), Some(6.0), None]);
    assert_says(loaded.notes(), "skipped \"d_NUM.tif\"");
}

#[test]
fn no_seam_is_left_where_the_spacing_changes_at_50_degrees() {
    let second = 1.0 / 3600.0;
    let south = level([10.0, 50.0 - 29.0 * second], [second; 2], 30, 100.0);
    let north = level([10.0, 50.0 + second], [1.5 * second, second], 20, 200.0);
    let folder = folder(&[("south.asc", south), ("north.asc", north)]);
    let loaded = at([10.001, 50.0], over(folder.path()).terrain_crs("EPSG:4326")).unwrap();
    assert_eq!(range(&loaded, [[10.001, 49.999], [10.006, 50.001]]), Some([100.0, 200.0]));
    // The rim makes no ground known that neither file has.
    assert_eq!(height(&loaded, [10.0 - second / 2.0, 50.0]), None);
}

#[test]
fn no_seam_is_left_between_two_zones_of_utm() {
    // Each zone has only the posts on its side of 6° E. That runs through (±236446, 4987330) from the zones'
    // middles, at 2.12° to the columns.
    let zone = |side: f64, height: f64| {
        let post = |index: i32| {
            let [east, north] =
                [index % 41 - 20, 20 - index / 41].map(|posts| 30.0 * f64::from(posts));
            let is_own = side * east + 0.037 * north < 5.0;
            format!("{} ", if is_own { height } else { -9999.0 })
        };
        let west = 500_000.0 + side * 236_446.0 - 600.0;
        let heights: String = (0..41 * 41).map(post).collect();
        format!("ncols 41 nrows 41 xllcenter {west} yllcenter 4986730 cellsize 30 {heights}")
    };
    let folder = folder(&[
        ("31.asc", zone(1.0, 100.0)),
        ("31.prj", "EPSG:32631".into()),
        ("32.asc", zone(-1.0, 200.0)),
        ("32.prj", "EPSG:32632".into()),
    ]);
    let loaded = at([6.0, 45.0], over(folder.path())).unwrap();
    for step in -20..=20 {
        let y = 45.0 + f64::from(step) * 2e-4;
        assert_eq!(range(&loaded, [[5.998, y], [6.002, y]]), Some([100.0, 200.0]), "{y}");
    }
}

#[test]
fn only_the_heights_that_are_needed_are_read() {
    let damaged = level([5000.0, 0.0], [10.0; 2], 3, 5.0) + "5";
    let folder = folder(&[("near.asc", level([0.0; 2], [10.0; 2], 3, 5.0)), ("far.asc", damaged)]);
    let loaded = at([0.0; 2], over(folder.path()).planar(true)).unwrap();
    assert_eq!(height(&loaded, [5.0, 5.0]), Some(5.0));
    assert_refused(loaded.instance().terrain().unwrap().height([5005.0, 5.0]), "far.asc");
}

#[test]
fn of_a_projected_continent_only_the_part_near_the_routes_is_used() {
    let folder = folder(&[("europe.asc", level([1e6; 2], [50_000.0; 2], 120, 70.0))]);
    let loaded = at([6.0, 45.0], over(folder.path()).terrain_crs("EPSG:3035")).unwrap();
    assert_eq!(range(&loaded, [[5.0, 44.5], [7.0, 45.5]]), Some([70.0; 2]));
    assert_eq!(height(&loaded, [20.0, 50.0]), None);
    assert_says(loaded.notes(), "more than 120 km from the routes is left out");
}

#[test]
fn a_projected_model_may_cross_the_antimeridian_but_not_a_pole() {
    let fiji = folder(&[("fiji.asc", level([7e5, 8.1e6], [10_000.0; 2], 25, 70.0))]);
    let loaded = at([-179.9, -16.5], over(fiji.path()).terrain_crs("EPSG:32760")).unwrap();
    assert_eq!([179.8, -179.8].map(|x| height(&loaded, [x, -16.5])), [Some(70.0); 2]);
    let pole = folder(&[("pole.asc", level([-50_000.0; 2], [10_000.0; 2], 11, 70.0))]);
    assert_refused(at([0.0, -89.95], over(pole.path()).terrain_crs("EPSG:3031")), "near a pole");
}

#[test]
fn a_model_of_the_world_has_no_seam_at_the_antimeridian() {
    let folder = folder(&[("world.asc", level([-175.0, -43.75], [10.0, 2.5], 36, 70.0))]);
    let loaded = at([179.0, 0.0], over(folder.path()).terrain_crs("EPSG:4326")).unwrap();
    assert_eq!(range(&loaded, [[160.0, 0.0], [200.0, 0.0]]), Some([70.0; 2]));
}
