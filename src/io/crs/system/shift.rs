//! From a datum to WGS 84, by seven parameters.

use proj_core::Ellipsoid;
use proj_core::ellipsoid::WGS84;

use super::datum::{self, Datum, Link};
use super::rows;
use crate::error::{Error, Result};
use crate::io::layer::Point;
use crate::io::text::clip;

const SHIFTS: &str = include_str!("../registry/shifts.tsv");

/// In metres. A published shift that is less accurate than this earns a hint.
const ROUGH: f64 = 30.0;
/// The accuracy that the registry gives where none is known.
const UNKNOWN_ACCURACY: f64 = 999.0;
/// In metres. A shift that moves points less is as good outside its area as inside.
const SLIGHT: f64 = 3.0;

#[derive(Clone, Debug, Default)]
pub(in crate::io::crs) struct Shift {
    /// As in [`Link::Parameters`], and the ellipsoid they start from. None leaves points as they are.
    parameters: Option<([f64; 7], Ellipsoid)>,
    /// Which shift it is, if it moves anything.
    pub(in crate::io::crs) note: Option<String>,
    /// Why positions may be off by more than a few metres.
    pub(in crate::io::crs) warning: Option<String>,
}

/// A row of the registry.
struct Published {
    operations: &'static str,
    accuracy: f64,
    /// West, south, east and north. The east may exceed 180.
    area: [f64; 4],
    parameters: [f64; 7],
}

impl Shift {
    /// The definition's own shift, or else the best published one for the place, or else none.
    pub(in crate::io::crs) fn choose(datum: &Datum, place: Option<Point>) -> Result<Self> {
        match &datum.link {
            Link::Same => Ok(Self::default()),
            Link::Parameters(_) if datum.ellipsoid.flattening() == 0.0 => Err(Error::input(
                "it shifts a sphere to WGS 84, on which programs differ by up to 20 km; Web \
                 Mercator is EPSG:3857",
            )),
            Link::Parameters(parameters) => {
                Ok(Self::by(*parameters, datum, "the parameters in its definition".into()))
            }
            Link::Unstated => {
                Ok(Self::published(datum, place).unwrap_or_else(|| Self::none(datum)))
            }
            Link::Grids(grids) => {
                let cause = format!("its datum shift needs the grid {:?}", clip(grids));
                let shift = Self::published(datum, place).ok_or_else(|| Error::input(&cause))?;
                let warning = format!("{cause}; published parameters were used in its place");
                Ok(Self { warning: shift.warning.or(Some(warning)), ..shift })
            }
        }
    }

    fn none(datum: &Datum) -> Self {
        // Only WGS 84 and its realisations are on this very ellipsoid.
        let is_wgs84 = datum.code == Some(datum::WGS84)
            || (datum.is_on(WGS84) && (datum.ellipsoid.b() - WGS84.b()).abs() < 1e-5);
        let warning = "no shift from its datum to WGS 84 is known, so none was made; against a map or \
            a file on another datum, positions can be off by some hundred metres";
        Self { warning: (!is_wgs84).then(|| warning.into()), ..Self::default() }
    }

    fn by(parameters: [f64; 7], datum: &Datum, which: String) -> Self {
        if parameters == [0.0; 7] && datum.is_on(WGS84) {
            return Self::default();
        }
        let note = Some(format!("shifted to WGS 84 by {which}"));
        Self { parameters: Some((parameters, datum.ellipsoid)), note, warning: None }
    }

    /// The registry lists a datum's shifts best first. Failing one for the place, the nearest serves.
    fn published(datum: &Datum, place: Option<Point>) -> Option<Self> {
        let all = rows(SHIFTS, datum.code?).filter_map(|row| Published::parse(&row));
        let away = |shift: &Published| place.map_or(0.0, |place| shift.degrees_from(place));
        let best = all.min_by(|a, b| away(a).total_cmp(&away(b)))?;
        let accuracy = match best.accuracy {
            ..UNKNOWN_ACCURACY => format!("good to {} m", best.accuracy),
            _ => "of unknown accuracy".into(),
        };
        let mut shift =
            Self::by(best.parameters, datum, format!("{}, {accuracy}", best.operations));
        let is_slight = datum.is_on(WGS84) && best.parameters.iter().all(|p| p.abs() < SLIGHT);
        if away(&best) > 0.0 && !is_slight {
            shift.warning = Some(
                "no shift from its datum to WGS 84 is published for this place, so the nearest was \
                 used; check the CRS, for positions can be off by some hundred metres"
                    .into(),
            );
        } else if best.accuracy > ROUGH && !is_slight {
            shift.warning = Some(format!("the shift from its datum to WGS 84 is {accuracy}"));
        }
        Some(shift)
    }

    /// Moves a point on the datum's ellipsoid through Earth-centred space.
    pub(in crate::io::crs) fn apply(&self, [longitude, latitude]: Point) -> Point {
        let Some(([dx, dy, dz, rx, ry, rz, ppm], from)) = self.parameters else {
            return [longitude, latitude];
        };
        let lambda = longitude.to_radians();
        let phi = latitude.to_radians();
        let radius = from.n_radius(phi);
        let [x, y] = [lambda.cos(), lambda.sin()].map(|share| radius * phi.cos() * share);
        let z = radius * (1.0 - from.e2()) * phi.sin();
        let [rx, ry, rz] = [rx, ry, rz].map(|seconds| (seconds / 3600.0).to_radians());
        let scale = 1.0 + ppm * 1e-6;
        let [x, y, z] = [
            dx + scale * (x - rz * y + ry * z),
            dy + scale * (rz * x + y - rx * z),
            dz + scale * (-ry * x + rx * y + z),
        ];
        // Bowring's formula, which is good to micrometres this near the surface.
        let a = WGS84.semi_major_axis();
        let b = WGS84.b();
        let across = x.hypot(y);
        let (sin, cos) = (z * a).atan2(across * b).sin_cos();
        let phi = (z + WGS84.ep2() * b * sin.powi(3)).atan2(across - WGS84.e2() * a * cos.powi(3));
        [y.atan2(x).to_degrees(), phi.to_degrees().clamp(-90.0, 90.0)]
    }
}

impl Published {
    fn parse(row: &[&'static str]) -> Option<Self> {
        let [operations, accuracy, west, south, east, north, values] = *row else { return None };
        let mut parameters = [0.0; 7];
        for (parameter, value) in parameters.iter_mut().zip(values.split(',')) {
            *parameter = value.parse().ok()?;
        }
        let [west, south, east, north] = [west, south, east, north].map(|side| side.parse().ok());
        let area = [west?, south?, east?, north?];
        Some(Self { operations, accuracy: accuracy.parse().ok()?, area, parameters })
    }

    /// How far a place is outside the area.
    fn degrees_from(&self, [longitude, latitude]: Point) -> f64 {
        let [west, south, east, north] = self.area;
        let past_west = (longitude - west).rem_euclid(360.0);
        let across = (past_west - (east - west)).min(360.0 - past_west).max(0.0);
        across.hypot((south - latitude).max(latitude - north).max(0.0))
    }
}
