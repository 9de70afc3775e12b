//! Datums, and telling which one a definition means.

use proj_core::Ellipsoid;

use super::{is_among, plain, rows};
use crate::error::{Error, Result};

const DATUMS: &str = include_str!("../registry/datums.tsv");

pub(super) const WGS84: &str = "EPSG:6326";

/// In metres. Ellipsoids whose axes differ by less are one, rounded by different writers.
const SAME_AXIS: f64 = 0.5;

#[derive(Clone, Debug)]
pub(in crate::io::crs) struct Datum {
    /// Its code in the registry, if it is known there.
    pub(super) code: Option<&'static str>,
    pub(in crate::io::crs) ellipsoid: Ellipsoid,
    /// Degrees east of Greenwich that longitudes count from.
    pub(in crate::io::crs) meridian: f64,
    pub(super) link: Link,
}

/// What a definition itself says about the way to WGS 84.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Link {
    Unstated,
    /// Longitudes and latitudes are those of WGS 84 as they stand.
    Same,
    /// Three translations in metres, three rotations of the position vector in arc seconds, and a
    /// change of scale in parts per million.
    Parameters([f64; 7]),
    /// The names of grid files.
    Grids(String),
}

impl Datum {
    pub(super) fn known(code: &str) -> Option<Self> {
        let code =
            DATUMS.lines().filter_map(|line| line.split('\t').next()).find(|c| *c == code)?;
        let row = rows(DATUMS, code).next()?;
        let number = |index: usize| row.get(index)?.parse::<f64>().ok();
        let ellipsoid = ellipsoid(number(0)?, flattening(number(1)?)).ok()?;
        Some(Self { code: Some(code), ellipsoid, meridian: number(2)?, link: Link::Unstated })
    }

    pub(super) fn is_on(&self, ellipsoid: Ellipsoid) -> bool {
        (self.ellipsoid.semi_major_axis() - ellipsoid.semi_major_axis()).abs() < SAME_AXIS
            && (self.ellipsoid.b() - ellipsoid.b()).abs() < SAME_AXIS
    }

    /// Whether both are known to be one datum, and so must be shifted alike.
    pub(in crate::io::crs) fn is(&self, other: &Self) -> bool {
        self.code.is_some() && self.code == other.code && self.link == other.link
    }
}

impl Link {
    pub(super) fn by_parameters(values: &[f64]) -> Result<Self> {
        let mut all = [0.0; 7];
        if !matches!(values.len(), 3 | 7) {
            return Err(Error::input("its shift to WGS 84 has neither 3 nor 7 parameters"));
        }
        all[..values.len()].copy_from_slice(values);
        // Published shifts stay below a fifth of this.
        if all.iter().any(|value| value.abs() > 10_000.0) {
            return Err(Error::input("its shift to WGS 84 is too large for any datum"));
        }
        Ok(Self::Parameters(all))
    }

    pub(super) fn by_grids(names: &str) -> Self {
        if is_among(names, "null @null") { Self::Same } else { Self::Grids(names.into()) }
    }
}

/// The registry's datum with this code, or else with this name, if it is on this ellipsoid.
pub(super) fn identify(
    code: Option<&str>,
    name: &str,
    ellipsoid: Ellipsoid,
) -> Option<&'static str> {
    let name = plain(name.strip_prefix("D_").or(name.strip_prefix("d_")).unwrap_or(name));
    let name = name.strip_suffix("ensemble").unwrap_or(&name);
    let named = DATUMS.lines().filter_map(|line| {
        is_among(name, line.rsplit_once('\t')?.1).then_some(line.split_once('\t')?.0)
    });
    let mut candidates = code.into_iter().chain(named.map(|code| -> &str { code }));
    candidates.find_map(|code| Datum::known(code).filter(|datum| datum.is_on(ellipsoid))?.code)
}

/// An inverse flattening of zero stands for a sphere.
pub(super) fn flattening(inverse: f64) -> f64 {
    if inverse == 0.0 { 0.0 } else { 1.0 / inverse }
}

pub(super) fn ellipsoid(major: f64, flattening: f64) -> Result<Ellipsoid> {
    let is_earth = (6.3e6..6.45e6).contains(&major) && (0.0..0.01).contains(&flattening);
    let ellipsoid = Ellipsoid::from_a_f(major, flattening).ok().filter(|_| is_earth);
    ellipsoid.ok_or_else(|| Error::input("its ellipsoid is not the Earth's"))
}
