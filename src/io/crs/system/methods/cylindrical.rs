//! Mercator's projections, and the others on a cylinder.

use proj_core::{Ellipsoid, ProjectionMethod as Method};

use super::super::parameters::{Key, Parameters};
use super::super::{Axes, unsupported};
use super::{disputed, origin, sphere};
use crate::error::{Error, Result};

pub fn transverse_mercator(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let [false_easting, false_northing] = given.offsets();
    let lon0 = given.longitude()?;
    let lat0 = given.take(Key::Latitude).unwrap_or(0.0);
    let k0 = given.scale();
    // Esri turns South Africa's axes by a negative scale.
    if k0 < 0.0 && given.axes.replace(Axes::WestSouth).is_some_and(|axes| axes != Axes::EastNorth) {
        return Err(unsupported("a negative scale on axes that are turned already"));
    }
    // EPSG adds the offsets to the westing and southing, and PROJ subtracts them.
    if given.axes == Some(Axes::WestSouth) && [false_easting, false_northing] != [0.0; 2] {
        return Err(unsupported("a false origin on axes that point west and south"));
    }
    Ok(Method::TransverseMercator { lon0, lat0, k0: k0.abs(), false_easting, false_northing })
}

pub fn south_orientated(given: &mut Parameters, figure: &mut Ellipsoid) -> Result<Method> {
    if *given.axes.get_or_insert(Axes::WestSouth) != Axes::WestSouth {
        return Err(Error::input("its projection points west and south, and its axes do not"));
    }
    transverse_mercator(given, figure)
}

/// Its scale is given on the equator, or is true on a parallel.
pub fn mercator(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let [false_easting, false_northing] = given.offsets();
    let lat_ts = given.take(Key::FirstParallel).unwrap_or(0.0);
    let k0 = if lat_ts == 0.0 { given.scale() } else { 1.0 };
    Ok(Method::Mercator { lon0: given.longitude()?, lat_ts, k0, false_easting, false_northing })
}

pub fn web_mercator(given: &mut Parameters, figure: &mut Ellipsoid) -> Result<Method> {
    given.allow(Key::SphereType, 0.0);
    if given.peek(Key::FirstParallel).is_some_and(|parallel| parallel != 0.0) {
        return Err(disputed("a Web Mercator with a standard parallel"));
    }
    *figure = sphere(*figure)?;
    mercator(given, figure)
}

pub fn hotine_from_natural_origin(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let offsets = given.offsets();
    hotine(given, offsets, false)
}

pub fn hotine_from_centre(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let keys = [[Key::CentreEasting, Key::Easting], [Key::CentreNorthing, Key::Northing]];
    let offsets = keys.map(|keys| keys.into_iter().find_map(|key| given.take(key)).unwrap_or(0.0));
    hotine(given, offsets, true)
}

pub fn swiss(given: &mut Parameters, figure: &mut Ellipsoid) -> Result<Method> {
    given.add(Key::Azimuth, "the Swiss azimuth of 90°", 90.0)?;
    hotine_from_centre(given, figure)
}

/// Unless another angle is given, the grid is turned by the azimuth, so that north is up.
fn hotine(given: &mut Parameters, offsets: [f64; 2], variant_b: bool) -> Result<Method> {
    let azimuth = given.require(Key::Azimuth, "azimuth")?;
    let heading = (azimuth + 180.0).rem_euclid(360.0) - 180.0;
    if heading.abs() > 89.999 && !(variant_b && (89.999..=90.0).contains(&heading)) {
        return Err(disputed(&format!("this oblique Mercator with an azimuth of {azimuth}°")));
    }
    let skew = given.take(Key::Skew).or_else(|| given.take(Key::Rotation));
    Ok(Method::HotineObliqueMercator {
        latc: given.latitude()?,
        lonc: given.longitude()?,
        azimuth,
        rectified_grid_angle: skew.unwrap_or(azimuth),
        k0: given.scale(),
        false_easting: offsets[0],
        false_northing: offsets[1],
        variant_b,
    })
}

pub fn laborde(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let [lon0, lat0, false_easting, false_northing] = origin(given)?;
    let azimuth = given.require(Key::Azimuth, "azimuth")?;
    let k0 = given.scale();
    Ok(Method::LabordeObliqueMercator { lon0, lat0, azimuth, k0, false_easting, false_northing })
}

pub fn cassini(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let [lon0, lat0, false_easting, false_northing] = origin(given)?;
    Ok(Method::CassiniSoldner { lon0, lat0, false_easting, false_northing })
}

pub fn plate_carree(given: &mut Parameters, figure: &mut Ellipsoid) -> Result<Method> {
    *figure = sphere(*figure)?;
    equidistant_cylindrical(given, figure)
}

pub fn equidistant_cylindrical(given: &mut Parameters, figure: &mut Ellipsoid) -> Result<Method> {
    if figure.flattening() != 0.0 {
        return Err(Error::input(
            "programs differ by up to 20 km on the equidistant cylindrical projection of an \
             ellipsoid; if the file is from PROJ before 9.8, give it on a sphere, as in \"+proj=eqc \
             +R=6378137\"",
        ));
    }
    let [false_easting, false_northing] = given.offsets();
    let lon0 = given.longitude()?;
    let lat_ts = given.take(Key::FirstParallel).unwrap_or(0.0);
    Ok(Method::EquidistantCylindrical { lon0, lat_ts, false_easting, false_northing })
}

pub fn equal_earth(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let [false_easting, false_northing] = given.offsets();
    Ok(Method::EqualEarth { lon0: given.longitude()?, false_easting, false_northing })
}
