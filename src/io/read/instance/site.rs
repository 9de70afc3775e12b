//! A site as instance JSON spells it.

use std::borrow::Cow;
use std::fmt;

use serde::de::{self, Deserializer, Visitor};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::model::{Instance, Reach, Shape, Site};

type Ring = Vec<[f64; 2]>;

#[derive(Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a site with id, center, radius and cost")]
pub(in crate::io) struct Record<'a> {
    id: Option<Id<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    center: Option<Cow<'a, [f64]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    radius: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    metric: Option<Metric>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ellipse: Option<Ellipse>,
    #[serde(skip_serializing_if = "Option::is_none")]
    polygon: Option<Cow<'a, [[f64; 2]]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    area: Option<Vec<Cow<'a, [Ring]>>>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    unlimited: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    elevation: Option<f64>,
    #[serde(default = "unit_cost")]
    cost: f64,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    required: bool,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Metric {
    #[serde(alias = "l2")]
    Euclidean,
    L1,
    LInfinity,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an ellipse with semi_axes, direction and offset")]
struct Ellipse {
    semi_axes: [f64; 2],
    #[serde(default = "along_x")]
    direction: [f64; 2],
    #[serde(default)]
    offset: [f64; 2],
}

fn unit_cost() -> f64 {
    1.0
}

fn along_x() -> [f64; 2] {
    [1.0, 0.0]
}

/// A site of a matrix.
pub(in crate::io) struct Column {
    pub(in crate::io) id: String,
    pub(in crate::io) cost: f64,
    pub(in crate::io) required: bool,
}

impl<'a> Record<'a> {
    pub(in crate::io) fn of(instance: &'a Instance, index: usize) -> Self {
        let mut record = Self {
            id: Some(Id(instance.id(index).into())),
            cost: instance.cost(index),
            required: instance.is_required(index),
            ..Self::default()
        };
        let Some(site) = instance.sites().map(|sites| &sites[index]) else { return record };
        record.center = Some(site.center().into());
        record.elevation = site.elevation();
        match &site.reach().0 {
            Shape::Ball(radius) => record.radius = Some(*radius),
            Shape::L1(radius) => (record.radius, record.metric) = (Some(*radius), Some(Metric::L1)),
            Shape::LInfinity(radius) => {
                record.radius = Some(*radius);
                record.metric = Some(Metric::LInfinity);
            }
            Shape::Ellipse(shape) => {
                let semi_axes = shape.semi_axes;
                let direction = shape.direction;
                let offset = shape.offset;
                record.ellipse = Some(Ellipse { semi_axes, direction, offset });
            }
            Shape::Polygon(corners) => record.polygon = Some(Cow::Borrowed(corners)),
            Shape::Area(area) => {
                record.area = Some(
                    area.polygons.iter().map(|polygon| polygon.rings.as_slice().into()).collect(),
                )
            }
            Shape::Unlimited => record.unlimited = true,
            Shape::Custom(_) => {}
        }
        record
    }

    /// Whether it has no geometry at all, like a site of a matrix.
    pub(in crate::io) fn is_column(&self) -> bool {
        self.shape_count() == 0
            && self.center.is_none()
            && self.metric.is_none()
            && self.elevation.is_none()
    }

    fn shape_count(&self) -> usize {
        let shapes = [
            self.radius.is_some(),
            self.ellipse.is_some(),
            self.polygon.is_some(),
            self.area.is_some(),
        ];
        shapes.into_iter().chain([self.unlimited]).filter(|&given| given).count()
    }

    /// The `number`, counted from 1, stands in for a missing id.
    pub(in crate::io) fn into_column(mut self, number: usize) -> Column {
        Column { id: self.take_id(number), cost: self.cost, required: self.required }
    }

    /// The `number`, counted from 1, stands in for a missing id.
    pub(in crate::io) fn into_site(mut self, number: usize) -> Result<Site> {
        let id = self.take_id(number);
        let at_site = |error: Error| error.at(format_args!("site {id:?}"));
        let reach = self.reach().map_err(at_site)?;
        let center = self.center.ok_or_else(|| at_site(Error::input("it has no \"center\"")))?;
        let site =
            Site::with_reach(id, center, reach)?.with_cost(self.cost)?.with_required(self.required);
        self.elevation.into_iter().try_fold(site, Site::with_elevation)
    }

    fn take_id(&mut self, number: usize) -> String {
        self.id.take().map_or_else(|| number.to_string(), |id| id.0.into_owned())
    }

    fn reach(&self) -> Result<Reach> {
        if self.shape_count() != 1 || (self.metric.is_some() && self.radius.is_none()) {
            return Err(Error::input(
                "it needs exactly one of \"radius\" (with an optional \"metric\"), \"ellipse\", \
                 \"polygon\", \"area\" and \"unlimited\"",
            ));
        }
        match self {
            &Self { radius: Some(radius), metric: Some(Metric::L1), .. } => Reach::l1(radius),
            &Self { radius: Some(radius), metric: Some(Metric::LInfinity), .. } => {
                Reach::l_infinity(radius)
            }
            &Self { radius: Some(radius), .. } => Reach::ball(radius),
            Self { ellipse: Some(e), .. } => Reach::ellipse(e.semi_axes, e.direction, e.offset),
            Self { polygon: Some(corners), .. } => Reach::polygon(corners.iter().copied()),
            Self { area: Some(polygons), .. } => {
                Reach::area(polygons.iter().map(|rings| rings.to_vec()))
            }
            _ => Ok(Reach::unlimited()),
        }
    }
}

/// Text, or a whole number taken as text.
#[derive(Serialize)]
struct Id<'a>(Cow<'a, str>);

impl<'de> Deserialize<'de> for Id<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Text;

        impl Visitor<'_> for Text {
            type Value = String;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an id: text or a whole number")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<String, E> {
                Ok(text.to_owned())
            }

            fn visit_u64<E: de::Error>(self, number: u64) -> Result<String, E> {
                Ok(number.to_string())
            }
        }

        deserializer.deserialize_any(Text).map(|text| Self(text.into()))
    }
}
