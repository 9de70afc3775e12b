//! CRS definitions as ESRI and GDAL write them, respelt for `proj_wkt`.

/// Text to replace, and what replaces it.
type Change = (&'static str, &'static str);

const AT_CENTRE: [Change; 2] = [
    ("false_easting", "Easting_At_Projection_Centre"),
    ("false_northing", "Northing_At_Projection_Centre"),
];
const SKEW: Change = ("xy_plane_rotation", "Rectified_Grid_Angle");
const TRUE_SCALE: Change = ("standard_parallel_1", "Standard_Parallel");

/// A projection's name, the name that the parser knows, and changes to its parameters' names.
const PROJECTIONS: [(&str, &str, &[Change]); 13] = [
    ("albers", "Albers_Equal_Area", &[]),
    ("albers_conic_equal_area", "Albers_Equal_Area", &[]),
    ("gauss_kruger", "Transverse_Mercator", &[]),
    ("transverse_mercator_complex", "Transverse_Mercator", &[]),
    ("lambert conic conformal (1sp)", "Lambert_Conformal_Conic_1SP", &[]),
    ("lambert conic conformal (2sp)", "Lambert_Conformal_Conic_2SP", &[]),
    ("hotine_oblique_mercator_azimuth_natural_origin", "Hotine_Oblique_Mercator", &[]),
    ("hotine_oblique_mercator_azimuth_center", "Hotine_Oblique_Mercator", &AT_CENTRE),
    ("rectified_skew_orthomorphic_natural_origin", "Hotine_Oblique_Mercator", &[SKEW]),
    (
        "rectified_skew_orthomorphic_center",
        "Hotine_Oblique_Mercator",
        &[SKEW, AT_CENTRE[0], AT_CENTRE[1]],
    ),
    ("stereographic_north_pole", "Polar_Stereographic", &[TRUE_SCALE]),
    ("stereographic_south_pole", "Polar_Stereographic", &[TRUE_SCALE]),
    ("igac_plano_cartesiano", "Colombia_Urban", &[("height", "Projection_Plane_Origin_Height")]),
];

/// Web Mercator's codes from before EPSG gave it one.
const OLD_WEB_MERCATOR: [&str; 4] = ["900913", "102100", "102113", "3785"];

/// The definition in the words that the parser knows.
pub(super) fn respell(definition: &str) -> String {
    let definition = definition.trim();
    let code = definition.rsplit(':').next().unwrap_or_default();
    // GDAL's WKT for Web Mercator describes the ellipsoidal Mercator, and corrects it in a remark.
    if OLD_WEB_MERCATOR.contains(&code) || definition.contains("+proj=merc +a=6378137 +b=6378137") {
        return "EPSG:3857".into();
    }
    let mut text = definition.to_owned();
    for (theirs, ours, parameters) in PROJECTIONS {
        if rename(&mut text, (theirs, ours), &["projection", "method"]) {
            parameters.iter().for_each(|&change| _ = rename(&mut text, change, &["parameter"]));
        }
    }
    text
}

/// Renames the first element of one of the `keywords` that has the old name, in any case.
fn rename(text: &mut String, (old, new): Change, keywords: &[&str]) -> bool {
    let lower = text.to_ascii_lowercase();
    let name_at =
        |keyword: &&str| Some(lower.find(&format!("{keyword}[\"{old}\""))? + keyword.len() + 2);
    keywords
        .iter()
        .find_map(name_at)
        .map(|at| text.replace_range(at..at + old.len(), new))
        .is_some()
}

/// The name that WKT gives itself.
pub(super) fn name(definition: &str) -> Option<&str> {
    definition.split_once("[\"")?.1.split('"').next()
}

/// The EPSG code that WKT gives the whole system, in its last element.
pub(super) fn code(definition: &str) -> Option<String> {
    let (before, last) = definition.trim_end().strip_suffix("]]")?.rsplit_once("[\"EPSG\",")?;
    let code: u32 = last.trim_matches(['"', ' ']).parse().ok()?;
    (before.ends_with("AUTHORITY") || before.ends_with("ID")).then(|| format!("EPSG:{code}"))
}

/// ESRI turns Krovak's axes east and north by a rotation. The parser takes them as turned always.
pub(super) fn is_south_oriented(definition: &str) -> bool {
    definition.contains("[\"Krovak\"]") && definition.contains("\"XY_Plane_Rotation\",0")
}
