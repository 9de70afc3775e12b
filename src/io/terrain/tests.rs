use std::path::Path;

use super::*;

/// A grid of 3 by 3 cells of 3 arc seconds, whose header is rounded.
#[cfg(feature = "gis")]
fn tile(folder: &Path, column: u32) -> std::path::PathBuf {
    let path = folder.join(format!("{column}.asc"));
    let west = 6.0 + (f64::from(column) - 0.5) / 1200.0;
    let header = format!("ncols 3\nnrows 3\nxllcorner {west:.6}\nyllcorner 42.999583\n");
    std::fs::write(&path, format!("{header}cellsize 0.00083333\n1 2 3 4 5 6 7 8 {column}"))
        .unwrap();
    path
}

fn terrain(paths: &[impl AsRef<Path>], options: ReadOptions) -> Terrain {
    let options =
        paths.iter().fold(options, |all, path| all.terrain(path.as_ref())).glide_ratio(9.0);
    let frame = if options.planar { &Frame::Planar } else { &Frame::Degrees };
    let setting = Setting { frame, metres_a_unit: Some(1.0), glide: None };
    read([[6.0, 43.0]], &setting, &options, &mut Remarks::default()).unwrap().unwrap()
}

#[test]
#[cfg(feature = "gis")]
fn a_block_has_one_number_and_content_whichever_other_tiles_are_given() {
    let folder = tempfile::tempdir().unwrap();
    let [near, west, east] = [1000, 1, 50_002].map(|column| tile(folder.path(), column));
    let digest = |paths: &[&std::path::PathBuf]| {
        let terrain = terrain(paths, ReadOptions::default().terrain_crs("EPSG:4326"));
        assert_eq!(terrain.sheets().len(), 1);
        // The posts 7,200 + 1,000 east of the origin, and 43 × 1,200 north of it.
        terrain.sheets()[0].block([32, -202]).unwrap().digest().to_owned()
    };
    assert_eq!(digest(&[&near]), digest(&[&east, &near, &west]));
    assert_eq!(digest(&[&near]), digest(&[&near, &east]));
}

#[test]
fn posts_that_do_not_line_up_are_on_sheets_of_their_own() {
    let folder = tempfile::tempdir().unwrap();
    let paths = [0.0, 20.0, 45.0].map(|x| {
        let path = folder.path().join(format!("{x}.asc"));
        let text = format!("ncols 2 nrows 2 xllcorner {x} yllcorner 0 cellsize 10 1 2 3 4");
        std::fs::write(&path, text).map(|()| path).unwrap()
    });
    assert_eq!(terrain(&paths, ReadOptions::default().planar(true)).sheets().len(), 2);
}
