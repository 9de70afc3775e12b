//! EUROCAE ED-269: drone zones in JSON. It looks like GeoJSON, but a zone's `geometry` is a list of volumes.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::airspace::{self, Limit};
use super::geojson::{Nest, add_parts};
use super::{Input, json};
use crate::error::{Error, Result};
use crate::io::arcs::Compass;
use crate::io::layer::{Feature, Geometry, Layer, Part};
use crate::io::quantity::units::Unit;

#[derive(Deserialize)]
struct File {
    #[serde(alias = "UASZoneList")]
    features: Option<Vec<Zone>>,
}

#[derive(Deserialize)]
#[serde(expecting = "an ED-269 zone")]
struct Zone {
    geometry: Option<Vec<Volume>>,
    #[serde(flatten)]
    attributes: Map<String, Value>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", expecting = "an ED-269 volume")]
struct Volume {
    /// The unit of its limits and of its radius.
    uom_dimensions: Option<String>,
    lower_limit: Option<Value>,
    lower_vertical_reference: Option<Value>,
    upper_limit: Option<Value>,
    upper_vertical_reference: Option<Value>,
    horizontal_projection: Option<Projection>,
}

#[derive(Deserialize)]
#[serde(expecting = "a Circle or a Polygon")]
struct Projection {
    #[serde(rename = "type")]
    kind: String,
    coordinates: Option<Nest>,
    center: Option<Nest>,
    radius: Option<Value>,
}

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    let zones = match input.text.trim_start().starts_with('[') {
        true => json::parse(input.text)?,
        false => match json::parse::<File>(input.text)?.features {
            Some(zones) => zones,
            None => vec![json::parse(input.text)?],
        },
    };
    let mut layer = Layer::metric("feature");
    let mut compass = Compass::on_wgs84();
    for (number, Zone { geometry, attributes }) in (1..).zip(zones) {
        let cells =
            attributes.into_iter().map(|(key, value)| (layer.column(&key), airspace::plain(value)));
        let mut zone = Feature { number, cells: cells.collect(), ..Feature::default() };
        if geometry.iter().flatten().any(Volume::is_circle_in_feet) {
            zone.warning = Some("drawn with a radius in feet, as uomDimensions says".into());
        }
        let volumes = geometry.into_iter().flatten().map(|volume| volume.read(&mut compass));
        airspace::add(&mut layer, zone, volumes.collect())?;
    }
    Ok(vec![layer])
}

impl Volume {
    fn unit(&self) -> Option<Unit> {
        Unit::named(self.uom_dimensions.as_deref()?)
    }

    /// Some publishers mean the unit for the limits alone.
    fn is_circle_in_feet(&self) -> bool {
        self.unit() == Some(Unit::FOOT)
            && self.horizontal_projection.as_ref().is_some_and(Projection::is_circle)
    }

    fn read(self, compass: &mut Compass) -> airspace::Volume {
        let limits = [
            (&self.lower_limit, &self.lower_vertical_reference),
            (&self.upper_limit, &self.upper_vertical_reference),
        ];
        let limits = limits.map(|(value, reference)| {
            Limit::of(value.as_ref(), self.uom_dimensions.as_deref(), reference.as_ref())
        });
        let unit = self.unit();
        let shape = match self.horizontal_projection {
            Some(projection) => projection.read(unit, compass),
            None => Err(Error::input("a volume has no \"horizontalProjection\"")),
        };
        airspace::Volume { shape, limits }
    }
}

impl Projection {
    fn is_circle(&self) -> bool {
        self.kind.eq_ignore_ascii_case("Circle")
    }

    fn read(self, unit: Option<Unit>, compass: &mut Compass) -> Result<Geometry> {
        if !self.is_circle() {
            let mut shape = Geometry::default();
            return add_parts(&mut shape, &self.kind, self.coordinates).map(|()| shape);
        }
        let lacks = |what: &str| Error::input(format!("the circle has no {what}"));
        let center = self.center.and_then(Nest::point);
        let [x, y, _] = center.ok_or_else(|| lacks("position for its \"center\""))?;
        let radius = self.radius.and_then(|radius| radius.as_f64());
        let radius = radius.ok_or_else(|| lacks("number for its \"radius\""))?;
        let unit = unit.ok_or_else(|| lacks("unit; \"uomDimensions\" must be M or FT"))?;
        Ok(vec![Part::Polygon(vec![compass.circle([x, y], radius * unit.metres)?])].into())
    }
}
