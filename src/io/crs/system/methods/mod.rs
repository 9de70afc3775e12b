//! The projection methods that are read, by their names and codes.

mod azimuthal;
mod conic;
mod cylindrical;

use proj_core::{Ellipsoid, ProjectionMethod};

use super::parameters::Parameters;
use super::{Axes, Map, datum, is_among, plain, unknown};
use crate::error::{Error, Result};
pub(super) use {azimuthal::*, conic::*, cylindrical::*};

/// Takes the parameters that a method uses. It may replace the figure by a sphere, and turn the axes.
pub(super) type Build = fn(&mut Parameters, &mut Ellipsoid) -> Result<ProjectionMethod>;

/// Each method's EPSG codes, and its names in EPSG's, GDAL's and Esri's words.
const METHODS: &[(Build, &[u32], &str)] = &[
    (transverse_mercator, &[9807], "transversemercator gausskruger transversemercatorcomplex"),
    (south_orientated, &[9808], "transversemercatorsouthorientated"),
    (mercator, &[9804, 9805], "mercator mercator1sp mercator2sp mercatorvarianta mercatorvariantb"),
    (
        web_mercator,
        &[1024, 9841],
        "popularvisualisationpseudomercator popularvisualizationpseudomercator pseudomercator \
         webmercator mercatorauxiliarysphere mercator1spspherical",
    ),
    (
        hotine_from_natural_origin,
        &[9812],
        "hotineobliquemercator hotineobliquemercatorvarianta rectifiedskeworthomorphic \
         hotineobliquemercatorazimuthnaturalorigin rectifiedskeworthomorphicnaturalorigin",
    ),
    (
        hotine_from_centre,
        &[9815],
        "obliquemercator hotineobliquemercatorvariantb hotineobliquemercatorazimuthcenter \
         rectifiedskeworthomorphiccenter",
    ),
    (swiss, &[], "swissobliquecylindrical swissobliquemercator"),
    (laborde, &[9813], "labordeobliquemercator laborde"),
    (cassini, &[9806], "cassinisoldner cassini"),
    (plate_carree, &[1029], "equidistantcylindricalspherical platecarree"),
    (equidistant_cylindrical, &[1028], "equidistantcylindrical equirectangular"),
    (equal_earth, &[1078], "equalearth"),
    (
        named_lambert,
        &[9801, 1102],
        "lambertconformalconic lambertconformalconic1sp lambertconicconformal1sp \
         lambertconformalconic1spvariantb lambertconicconformal1spvariantb",
    ),
    (
        secant_lambert,
        &[9802, 1051],
        "lambertconformalconic2sp lambertconicconformal2sp lambertconformalconic2spmichigan \
         lambertconicconformal2spmichigan",
    ),
    (albers, &[9822], "albersequalarea albersconicequalarea albersequalareaconic albers"),
    (polyconic, &[9818], "americanpolyconic polyconic"),
    (south_west_krovak, &[9819], ""),
    (krovak, &[1041], "krovak krovaknorthorientated"),
    (south_west_modified_krovak, &[1042], "krovakmodified modifiedkrovak"),
    (modified_krovak, &[1043], "krovakmodifiednorthorientated"),
    (
        polar_stereographic,
        &[9810, 9829],
        "polarstereographic polarstereographicvarianta polarstereographicvariantb",
    ),
    (north_pole, &[], "stereographicnorthpole"),
    (south_pole, &[], "stereographicsouthpole"),
    (polar_stereographic_c, &[9830], "polarstereographicvariantc"),
    (stereographic, &[], "stereographic"),
    (double_stereographic, &[9809], "obliquestereographic doublestereographic"),
    (
        azimuthal_equal_area,
        &[9820],
        "lambertazimuthalequalarea lambertazimuthalequalareaellipsoidal",
    ),
    (spherical_azimuthal_equal_area, &[1027], "lambertazimuthalequalareaspherical"),
    (azimuthal_equidistant, &[1125, 9832], "azimuthalequidistant modifiedazimuthalequidistant"),
    (guam, &[9831], "guamprojection guam"),
    (colombia_urban, &[1052], "colombiaurban igacplanocartesiano"),
];

/// The projection with this EPSG code if there is one, and otherwise with this name.
pub(super) fn find(name: &str, code: Option<u32>) -> Result<Build> {
    // Spelt so it is Esri's, which is always on a sphere.
    if name == "Equidistant_Cylindrical" {
        return Ok(plate_carree);
    }
    let plain = plain(name);
    let method = METHODS.iter().find(|(_, codes, names)| match code {
        Some(code) => codes.contains(&code),
        None => is_among(&plain, names),
    });
    method.map(|method| method.0).ok_or_else(|| unknown("projection", name))
}

/// Builds a projection, and refuses the parameters that it leaves.
pub(super) fn apply(
    build: Build,
    mut parameters: Parameters,
    mut figure: Ellipsoid,
) -> Result<(Map, Axes)> {
    let e = figure.e();
    let method = build(&mut parameters, &mut figure)?;
    let axes = parameters.axes.unwrap_or(Axes::EastNorth);
    let conformal = parameters.is_conformal.then_some(e);
    parameters.finish()?;
    Ok((Map { method, figure, conformal }, axes))
}

/// The sphere with an ellipsoid's equator.
pub(super) fn sphere(figure: Ellipsoid) -> Result<Ellipsoid> {
    datum::ellipsoid(figure.semi_major_axis(), 0.0)
}

fn disputed(what: &str) -> Error {
    Error::input(format!("programs differ on where to place {what}"))
}

/// The longitude and latitude of the origin, and the false easting and northing.
fn origin(given: &mut Parameters) -> Result<[f64; 4]> {
    let [easting, northing] = given.offsets();
    Ok([given.longitude()?, given.latitude()?, easting, northing])
}
