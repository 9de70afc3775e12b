//! Elevation files one by one: ASCII grids, SRTM tiles and GeoTIFF, sound or damaged.

use std::path::PathBuf;

use routecover::Result;
use routecover::io::{self, Candidates, Loaded, ReadOptions};
use tempfile::TempDir;

use crate::{assert_refused, assert_says, fixture};

/// A folder with these files in it.
pub fn folder(files: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name.as_ref());
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    folder
}

pub fn over(terrain: impl Into<PathBuf>) -> ReadOptions {
    ReadOptions::default().glide_ratio(10.0).terrain(terrain)
}

/// An instance with a short route from a point.
pub fn at([x, y]: [f64; 2], options: ReadOptions) -> Result<Loaded> {
    let route =
        format!(r#"{{"type": "LineString", "coordinates": [[{x}, {y}], [{x}, {}]]}}"#, y + 1e-4);
    let options = options.altitude("5000".parse()?).candidates(Candidates::AlongRoutes(1));
    io::read_bytes(route.as_bytes(), &options)
}

/// The ground at a point, to a tenth.
pub fn height(loaded: &Loaded, point: [f64; 2]) -> Option<f64> {
    let height = loaded.instance().terrain().unwrap().height(point).unwrap();
    height.map(|height| (height * 10.0).round() / 10.0)
}

const GRID: &str =
    "ncols 3\nnrows 2\nxllcenter 10\nyllcenter 20\ncellsize 10\nNODATA_value 7\n1 2.5 7\n4 5 6\n";

fn planar(grid: impl AsRef<[u8]>) -> Result<[Option<f64>; 4]> {
    let folder = folder(&[("grid.txt", grid)]);
    let loaded = at([10.0, 20.0], over(folder.path().join("grid.txt")).planar(true))?;
    Ok([[10.0, 30.0], [20.0, 30.0], [30.0, 30.0], [25.0, 20.0]].map(|point| height(&loaded, point)))
}

#[test]
fn an_ascii_grid_is_read_however_it_was_saved() {
    let wide: Vec<u8> =
        format!("\u{feff}{GRID}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let variants = [
        GRID.into(),
        GRID.replace("xllcenter 10\nyllcenter 20", "yllcorner 15\nxllcorner 5"),
        GRID.replace("cellsize 10", "dx 10\ndy 1e1"),
        GRID.to_uppercase().replace('\n', " \r\n").replace(' ', "\t "),
        GRID.replace("2.5 ", "2,5\n"),
        GRID.replace('7', "null"),
        GRID.replace("NODATA_value 7\n", "").replace('7', "-9999"),
        GRID.replace('7', "nan") + "\u{1a}",
    ];
    for grid in variants.map(String::into_bytes).into_iter().chain([wide]) {
        let heights = [Some(1.0), Some(2.5), None, Some(5.5)];
        assert_eq!(planar(&grid), Ok(heights), "{}", String::from_utf8_lossy(&grid));
    }
}

#[test]
fn a_damaged_ascii_grid_is_refused() {
    for (from, to, words) in [
        (" 6\n", "", "it has 5 heights"),
        (" 6\n", " 6 6", "it has 7 heights"),
        ("4 5", "4 x", "line 8: \"x\" is not a height"),
        ("nrows 2", "nrows 2000000000000", "too short"),
        ("nrows 2", "nrows 0", "a whole number above zero"),
        ("cellsize 10", "cellsize -10", "a number above zero"),
        ("cellsize 10", "cellsize 1e-300", "cannot be right"),
        ("xllcenter 10\n", "", "lacks xllcorner"),
        ("xllcenter 10\n", "xllcenter 10\nxllcorner 5\n", "both"),
        ("ncols 3", "id,x,y", "no GeoTIFF"),
    ] {
        assert_refused(planar(GRID.replace(from, to)), words);
    }
}

/// A tile whose heights rise by 1 to the east and by 2 to the south.
pub fn srtm() -> Vec<u8> {
    (0..1201)
        .flat_map(|row| (0..1201).flat_map(move |x: i16| (x + 2 * row).to_be_bytes()))
        .collect()
}

#[test]
fn srtm_tiles_lie_where_their_names_say_even_across_the_antimeridian() {
    let tile = srtm();
    let folder = folder(&[("S17E179.hgt", &tile), ("more/s17w180.SRTMGL3.HGT", &tile)]);
    for longitude in [179.9, -179.9] {
        let loaded = at([longitude, -16.5], over(folder.path()).terrain_unit("ft")).unwrap();
        assert_eq!(height(&loaded, [179.5, -16.25]), Some(1200.0));
        assert_eq!(height(&loaded, [-179.25, -17.0]), Some(3300.0));
        // Where two tiles have a post, the higher counts.
        assert_eq!(height(&loaded, [180.0, -16.0]), Some(1200.0));
        assert_eq!(height(&loaded, [179.5, -15.99]), None);
        assert_says(loaded.notes(), "and 1 more file: terrain with posts 3″ apart");
        assert_says(loaded.hints(), "--terrain-unit has no effect");
    }
    let far = at([10.0, 50.0], over(folder.path())).unwrap();
    assert_says(far.hints(), "all the ground under them is unknown");
}

#[test]
fn what_is_no_terrain_is_refused() {
    let tile = srtm();
    for (name, content, words) in [
        ("tile.hgt", &tile[..], "as in N43E006.hgt"),
        ("N43E006.hgt", &tile[2..], "truncated"),
        ("empty.tif", &[], "empty"),
        ("packed.asc", b"\x1f\x8b\x08", "gzip"),
        ("n43.dt2", b"UHL1", "gdal_translate"),
        ("notes.txt", b"none", "it holds no GeoTIFF"),
        ("grid.asc", GRID.as_bytes(), "--terrain-crs"),
    ] {
        assert_refused(at([6.5, 43.5], over(folder(&[(name, content)]).path())), words);
    }
    assert_refused(at([6.5, 43.5], over("missing.tif")), "missing.tif: cannot read it");
}

#[test]
fn the_options_need_one_another() {
    let grid = fixture("terrain/grid.asc");
    let gliding = || ReadOptions::default().glide_ratio(10.0);
    let clearance = "50".parse().unwrap();
    let without_glide = ReadOptions::default().terrain(&grid).radius("1km".parse().unwrap());
    assert_refused(at([0.0; 2], without_glide), "--terrain is for a glide");
    assert_refused(at([0.0; 2], gliding().clearance(clearance)), "give --terrain too");
    assert_refused(io::read_bytes(b"p hs 1 1\n1\n", &over(&grid)), "--terrain does not apply");

    let instance = r#"{"format": "routecover-instance", "version": 1, "edges": [[0, 1]],
        "vertices": [[500100, 4999900], [500200, 4999900]],
        "sites": [{"id": "a", "center": [500045, 4999985], "radius": 900}]}"#;
    let options = over(&grid).altitude("900".parse().unwrap()).clearance(clearance);
    let instance = io::read_bytes(instance.as_bytes(), &options).unwrap().into_instance();
    assert_eq!(instance.glide().unwrap().clearance(), 50.0);
    assert_eq!(instance.sites().unwrap()[0].elevation().map(f64::round), Some(102.0));

    let written = crate::json(&instance);
    assert_refused(crate::read(&written), "give that again with --terrain");
    let again = io::read_bytes(written.as_bytes(), &ReadOptions::default().terrain(&grid)).unwrap();
    assert_eq!(crate::json(again.instance()), written);
}

#[test]
fn no_output_overwrites_a_tile() {
    let folder = folder(&[("deep/a.asc", GRID), ("deep/a.prj", "EPSG:4326"), ("plan.csv", "")]);
    let check = |name| io::check_not_input(folder.path().join(name), folder.path());
    assert_refused(check("deep/a.asc"), "would overwrite");
    assert_refused(check("deep/a.prj"), "would overwrite");
    assert_eq!(check("plan.csv"), Ok(()));
}

#[test]
#[cfg(not(feature = "gis"))]
fn a_geotiff_needs_its_feature() {
    let options = over(fixture("terrain/strips-lzw-big.tif"));
    assert_refused(at([9.0, 45.15], options), "a GeoTIFF needs the `gis` feature");
}

/// GDAL wrote these, with 30 by 20 cells of 30 m from (500000, 5000000) in UTM zone 32. The heights are
/// 100 + 2 × column + 5 × row, and the post in column 20 and row 10 has none.
#[cfg(feature = "gis")]
const BY_GDAL: [&str; 4] =
    ["tiles-deflate-mask.tif", "strips-lzw-big.tif", "own-keys-zstd.tif", "grid.asc"];

/// The columns and rows (2.5, 3.5), (27.5, 17.5) and (20.5, 10.5) there, by PROJ.
#[cfg(feature = "gis")]
const POINTS: [[f64; 2]; 3] =
    [[9.00114495, 45.152396975], [9.010685489, 45.148615772], [9.008014382, 45.150506346]];

#[test]
#[cfg(feature = "gis")]
fn projected_files_of_gdal_are_read() {
    for name in BY_GDAL {
        let loaded = at(POINTS[0], over(fixture("terrain").join(name))).unwrap();
        assert_eq!(POINTS.map(|point| height(&loaded, point)), [Some(122.5), Some(242.5), None]);
        assert_says(loaded.notes(), "heights in m (assumed; --terrain-unit says otherwise)");
    }
}

#[test]
#[cfg(feature = "gis")]
fn a_geotiff_that_is_cut_short_never_gives_other_heights() {
    for name in &BY_GDAL[..3] {
        let whole = std::fs::read(fixture("terrain").join(name)).unwrap();
        for length in (0..whole.len()).step_by(7) {
            let folder = folder(&[(name, &whole[..length])]);
            // The overviews may be lost.
            if let Ok(loaded) = at(POINTS[0], over(folder.path())) {
                let heights = POINTS.map(|point| height(&loaded, point));
                assert_eq!(heights, [Some(122.5), Some(242.5), None], "{name}, {length} bytes");
            }
        }
    }
}

#[test]
#[cfg(feature = "gis")]
fn a_zipped_grid_has_its_system_and_unit_beside_it() {
    let [grid, prj] = ["asc", "prj"]
        .map(|end| std::fs::read_to_string(fixture(&format!("terrain/grid.{end}"))).unwrap());
    let read = |vertical: &str, options: fn(ReadOptions) -> ReadOptions| {
        let members =
            [("a/grid.asc", grid.clone()), ("a/grid.prj", format!("{}{vertical}", prj.trim()))];
        let folder = folder(&[("grid.zip", crate::saved::zipped(&members))]);
        at(POINTS[0], options(over(folder.path())))
            .map(|loaded| (height(&loaded, POINTS[0]), loaded))
    };
    let in_feet =
        r#",VERTCS["NAVD_1988",VDATUM["NAVD"],PARAMETER["Direction",1.0],UNIT["Foot",0.3048]]"#;
    let (height, loaded) = read(in_feet, |options| options).unwrap();
    assert_eq!(height, Some(37.3));
    assert_says(loaded.notes(), "heights in ft, on the datum \"NAVD_1988\"");
    let (height, loaded) = read(in_feet, |options| options.terrain_unit("m")).unwrap();
    assert_eq!(height, Some(122.5));
    assert_says(loaded.hints(), "--terrain-unit overrules that");

    let ellipsoid =
        r#",VERTCS["WGS_1984",DATUM["D",SPHEROID["WGS",6378137,298.25]],UNIT["Meter",1]]"#;
    assert_refused(read(ellipsoid, |options| options), "above the ellipsoid");
    assert_eq!(
        read(ellipsoid, |options| options.terrain_crs("EPSG:32632+3855")).unwrap().0,
        Some(122.5)
    );
}
