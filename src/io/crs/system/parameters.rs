//! A projection's parameters, which its method must use up.

use super::node::Quantity;
use super::{Axes, is_among, plain};
use crate::error::{Error, Result};
use crate::io::text::clip;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Key {
    /// Of the natural origin or the centre.
    Latitude,
    FalseOriginLatitude,
    Longitude,
    FirstParallel,
    SecondParallel,
    Azimuth,
    Skew,
    Rotation,
    Scale,
    XScale,
    YScale,
    SphereType,
    Easting,
    Northing,
    CentreEasting,
    CentreNorthing,
    Height,
}

/// Each key's EPSG codes, and its names in EPSG's, GDAL's and Esri's words.
const KEYS: [(Key, &[u32], &str); 17] = [
    (
        Key::Latitude,
        &[8801, 8811],
        "latitudeofnaturalorigin latitudeofprojectioncenter latitudeoforigin latitudeofcenter",
    ),
    (Key::FalseOriginLatitude, &[8821], "latitudeoffalseorigin"),
    (
        Key::Longitude,
        &[8802, 8812, 8822, 8833],
        "longitudeofnaturalorigin longitudeofprojectioncenter longitudeoffalseorigin \
         longitudeoforigin longitudeofcenter centralmeridian",
    ),
    (
        Key::FirstParallel,
        &[8823, 8832, 8818],
        "latitudeof1ststandardparallel latitudeofstandardparallel latitudeofpseudostandardparallel \
         standardparallel1 standardparallel pseudostandardparallel1",
    ),
    (Key::SecondParallel, &[8824], "latitudeof2ndstandardparallel standardparallel2"),
    (
        Key::Azimuth,
        &[8813, 1036],
        "azimuthatprojectioncenter azimuthofinitialline azimuthinitialline colatitudeofconeaxis azimuth",
    ),
    (Key::Skew, &[8814], "anglefromrectifiedtoskewgrid rectifiedgridangle"),
    (Key::Rotation, &[], "xyplanerotation"),
    (
        Key::Scale,
        &[8805, 8815, 8819, 1038],
        "scalefactoratnaturalorigin scalefactoratprojectioncenter scalefactoroninitialline \
         scalefactoratprojectionorigin scalefactoronpseudostandardparallel ellipsoidscalingfactor \
         scalefactor",
    ),
    (Key::XScale, &[], "xscale"),
    (Key::YScale, &[], "yscale"),
    (Key::SphereType, &[], "auxiliaryspheretype"),
    (Key::Easting, &[8806, 8826], "falseeasting eastingatfalseorigin"),
    (Key::Northing, &[8807, 8827], "falsenorthing northingatfalseorigin"),
    (Key::CentreEasting, &[8816], "eastingatprojectioncenter"),
    (Key::CentreNorthing, &[8817], "northingatprojectioncenter"),
    (Key::Height, &[1039], "projectionplaneoriginheight height"),
];

impl Key {
    /// By its EPSG code if it has one, and otherwise by its name.
    pub(super) fn of(name: &str, code: Option<u32>) -> Option<Self> {
        let name = plain(name).replace("centre", "center");
        let is_meant = |(_, codes, names): &&(Self, &[u32], &str)| match code {
            Some(code) => codes.contains(&code),
            None => is_among(&name, names),
        };
        KEYS.iter().find(is_meant).map(|key| key.0)
    }

    pub(super) fn quantity(self) -> Quantity {
        use Key::*;
        match self {
            Scale | XScale | YScale | SphereType => Quantity::Scale,
            Easting | Northing | CentreEasting | CentreNorthing | Height => Quantity::Length,
            Latitude | FalseOriginLatitude | Longitude | FirstParallel | SecondParallel
            | Azimuth | Skew | Rotation => Quantity::Angle,
        }
    }
}

/// Values in degrees and metres, each with the name that the definition gave it.
#[derive(Default)]
pub(super) struct Parameters {
    given: Vec<(Key, String, f64)>,
    /// The axes, if the definition states them.
    pub(super) axes: Option<Axes>,
    /// Whether the method has put conformal latitudes in place of the ellipsoid's.
    pub(super) is_conformal: bool,
}

impl Parameters {
    pub(super) fn add(&mut self, key: Key, name: &str, value: f64) -> Result<()> {
        match self.given.iter().find(|given| given.0 == key) {
            Some((_, other, known)) if *known != value => Err(Error::input(format!(
                "the parameters {:?} and {:?} contradict each other",
                clip(other),
                clip(name)
            ))),
            Some(_) => Ok(()),
            None => {
                self.given.push((key, name.into(), value));
                Ok(())
            }
        }
    }

    pub(super) fn peek(&self, key: Key) -> Option<f64> {
        self.given.iter().find(|given| given.0 == key).map(|given| given.2)
    }

    pub(super) fn take(&mut self, key: Key) -> Option<f64> {
        let index = self.given.iter().position(|given| given.0 == key)?;
        Some(self.given.remove(index).2)
    }

    /// Takes the parameter only if it has this value, which the method implies.
    pub(super) fn allow(&mut self, key: Key, value: f64) {
        self.given.retain(|given| given.0 != key || (given.2 - value).abs() > 1e-9);
    }

    pub(super) fn require(&mut self, key: Key, what: &str) -> Result<f64> {
        self.take(key).ok_or_else(|| Error::input(format!("the projection lacks its {what}")))
    }

    pub(super) fn longitude(&mut self) -> Result<f64> {
        self.require(Key::Longitude, "central meridian")
    }

    pub(super) fn latitude(&mut self) -> Result<f64> {
        let key = self.peek(Key::Latitude).map_or(Key::FalseOriginLatitude, |_| Key::Latitude);
        self.require(key, "latitude of origin")
    }

    /// Writers leave out a scale of one.
    pub(super) fn scale(&mut self) -> f64 {
        self.take(Key::Scale).unwrap_or(1.0)
    }

    /// The false easting and northing. Writers leave out those of zero.
    pub(super) fn offsets(&mut self) -> [f64; 2] {
        [Key::Easting, Key::Northing].map(|key| self.take(key).unwrap_or(0.0))
    }

    /// Refuses whatever the method has not taken, unless its value changes nothing in any method.
    pub(super) fn finish(mut self) -> Result<()> {
        self.allow(Key::Scale, 1.0);
        self.allow(Key::Latitude, 0.0);
        self.given.first().map_or(Ok(()), |(_, name, value)| {
            let name = clip(name);
            Err(Error::input(format!("its projection has no use for {name:?} of {value}")))
        })
    }
}
