//! From any coordinate reference system to longitude and latitude on WGS 84.
//!
//! A point goes through the system's axes and unit, back through its projection, over to Greenwich,
//! and through a datum shift.

use super::system::{self, Inverse, Shift, System};
use crate::error::{Error, Result};
use crate::io::guard::guarded;
use crate::io::layer::Point;
use crate::io::text::clip;
use crate::spelling::option;

/// In degrees, about a metre. Two definitions that agree this well spell one system.
const SAME_PLACE: f64 = 1e-5;

pub(in crate::io) struct Projection {
    name: String,
    system: System,
    /// From metres on the map to degrees on the system's own datum.
    inverse: Option<Inverse>,
    shift: Shift,
    warnings: Vec<String>,
}

impl Projection {
    /// Of the published datum shifts, one for the place of `sample` is chosen. On the datum of the
    /// `earlier` projection its shift serves instead, or points that coincide would part.
    pub(in crate::io) fn new(
        definition: &str,
        sample: Option<Point>,
        earlier: Option<&Self>,
    ) -> Result<Self> {
        let title = clip(system::title(definition));
        let built = guarded(|| {
            let mut projection = Self::unshifted(System::parse(definition)?)?;
            projection.choose_shift(sample, earlier)?;
            projection.choose_name(&title, sample);
            Ok(projection)
        });
        built.map_err(|error| {
            let cause = error.message();
            Error::new(error.kind(), format!("the CRS {title:?} cannot be used: {cause}"))
        })
    }

    fn unshifted(system: System) -> Result<Self> {
        let inverse = system.map.map(Inverse::new).transpose()?;
        Ok(Self {
            name: String::new(),
            system,
            inverse,
            shift: Shift::default(),
            warnings: Vec::new(),
        })
    }

    fn choose_shift(&mut self, sample: Option<Point>, earlier: Option<&Self>) -> Result<()> {
        let datum = &self.system.datum;
        self.shift = match earlier.filter(|earlier| earlier.system.datum.is(datum)) {
            Some(earlier) => earlier.shift.clone(),
            None => Shift::choose(datum, sample.and_then(|point| self.on_own_datum(point)))?,
        };
        self.warnings.extend(self.shift.warning.clone());
        Ok(())
    }

    /// A definition that was edited often keeps its old code. As in PROJ, the text counts.
    fn choose_name(&mut self, title: &str, sample: Option<Point>) {
        let name = if self.system.name.is_empty() { title.into() } else { clip(&self.system.name) };
        self.name = name.into_owned();
        let Some(code) = &self.system.code else { return };
        let Ok(coded) = System::parse(code).and_then(Self::unshifted) else { return };
        let agrees = |point| match (self.on_own_datum(point), coded.on_own_datum(point)) {
            (Some(a), Some(b)) => (a[0] - b[0]).hypot(a[1] - b[1]) < SAME_PLACE,
            (a, b) => a == b,
        };
        if sample.is_none_or(agrees) {
            self.name = format!("{code} {}", self.name);
        } else {
            self.warnings.push(format!(
                "its CRS carries the code {code} but spells out another system, which was used; \
                 {} and {} overrule it",
                option!(routes_crs),
                option!(sites_crs)
            ));
        }
    }

    /// Longitude from Greenwich, and latitude, before any datum shift.
    fn on_own_datum(&self, point: Point) -> Option<Point> {
        let System { axes, unit, datum, .. } = &self.system;
        let point = axes.east_and_north(point).map(|coordinate| coordinate * unit);
        let [x, y] = self.inverse.as_ref().map_or(Some(point), |inverse| inverse.apply(point))?;
        let x = x + datum.meridian;
        let x = if x.abs() > 180.0 { (x + 180.0).rem_euclid(360.0) - 180.0 } else { x };
        (x.is_finite() && y.abs() <= 90.0).then_some([x, y])
    }

    pub(in crate::io) fn to_degrees(&self, point: Point) -> Result<Point> {
        self.on_own_datum(point).map(|point| self.shift.apply(point)).ok_or_else(|| {
            Error::input(format!(
                "the point ({}, {}) is outside the CRS {}; check the CRS, and that the coordinates \
                 are not swapped",
                point[0], point[1], self.name
            ))
        })
    }

    /// The unit of the coordinates, unless they are angles.
    pub(in crate::io) fn metres_a_unit(&self) -> Option<f64> {
        self.system.map.map(|_| self.system.unit)
    }

    pub(in crate::io) fn describe(&self) -> String {
        let unit = match (self.system.map, self.system.unit) {
            (None, 1.0) => "degrees".into(),
            (None, degrees) => format!("units of {degrees}°"),
            (Some(_), 1.0) => "metres".into(),
            (Some(_), metres) => format!("units of {metres:.9} m"),
        };
        let shift = self.shift.note.as_ref().map(|note| format!(", {note}"));
        format!("{}, in {unit}{}", self.name, shift.unwrap_or_default())
    }

    /// Why positions may be wrong.
    pub(in crate::io) fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
