//! What each file's coordinates mean, and the space that they lead to.

use std::rc::Rc;

use super::projection::Projection;
use super::settle::{Settler, is_wgs84, looks_like_degrees};
use super::straight::Tracer;
use crate::error::{Error, Result};
use crate::io::layer::{Layer, Place, Point, Stated};
use crate::io::options::{Edges, ReadOptions};
use crate::io::remarks::Remarks;
use crate::model::Earth;
use crate::spelling::option;

/// How one layer's coordinates become the instance's.
#[derive(Clone)]
pub(in crate::io) enum Frame {
    Planar,
    /// Longitude and latitude on WGS 84 already.
    Degrees,
    Other(Rc<Projection>),
}

/// The frames of the routes and the sites, and the space they lead to.
pub(in crate::io) struct Frames {
    pub(in crate::io) routes: Frame,
    pub(in crate::io) sites: Frame,
    pub(in crate::io) earth: Option<Earth>,
    pub(in crate::io) metres_a_unit: Option<f64>,
    /// How the routes run on the Earth, if the options say.
    pub(in crate::io) edges: Option<Edges>,
}

pub(super) fn ask() -> String {
    format!(
        "give its coordinate reference system with {}, as in \
    {}, or take the coordinates as they are with {}",
        option!(crs),
        option!(crs = "EPSG:32618"),
        option!(planar = true)
    )
}

impl Frame {
    /// The frame of a definition. Its datum shift is that of an `earlier` projection on the same datum, or
    /// else the one for the place of the `sample`.
    pub(in crate::io) fn define(
        definition: &str,
        sample: Option<Point>,
        earlier: Option<&Projection>,
    ) -> Result<Self> {
        if is_wgs84(definition) {
            return Ok(Self::Degrees);
        }
        Ok(Self::Other(Rc::new(Projection::new(definition, sample, earlier)?)))
    }

    pub(in crate::io) fn projection(&self) -> Option<&Projection> {
        match self {
            Self::Other(projection) => Some(projection),
            _ => None,
        }
    }

    /// Its system, unless it is planar.
    pub(in crate::io) fn describe(&self) -> String {
        self.projection().map_or("longitude and latitude on WGS 84".into(), Projection::describe)
    }

    /// Why positions may be wrong.
    pub(in crate::io) fn warnings(&self) -> &[String] {
        self.projection().map_or(&[], Projection::warnings)
    }

    /// The frame of a layer of zones on the Earth, which may share the datum shift of the `routes`.
    pub(in crate::io) fn of_zones(
        layer: &Layer,
        routes: &Self,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let mut settler = Settler::new([layer], options, remarks);
        if let Self::Other(projection) = routes {
            settler.earlier = Some(projection.clone());
        }
        let advice = format!("{} gives the system of the zones alone", option!(avoid_crs));
        settler.frame(layer, options.avoid_crs.as_deref()).map_err(|error| error.advise(advice))
    }

    /// The frame of a layer that is drawn under routes on the Earth.
    pub(in crate::io) fn of_background(
        layer: &Layer,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let mut settler = Settler::new([], options, remarks);
        settler.anchored = true;
        settler.frame(layer, None)
    }

    pub(in crate::io) fn is_degrees(&self) -> bool {
        match self {
            Self::Planar => false,
            Self::Degrees => true,
            Self::Other(projection) => projection.metres_a_unit().is_none(),
        }
    }

    /// The unit of the coordinates, if they are projected.
    pub(in crate::io) fn metres_a_unit(&self) -> Option<f64> {
        self.projection()?.metres_a_unit()
    }

    /// As [`convert`](Self::convert). The height stays as it is.
    pub(super) fn convert_place(&self, [x, y, z]: Place) -> Result<Place> {
        self.convert([x, y]).map(|[x, y]| [x, y, z])
    }

    pub(in crate::io) fn convert(&self, point: Point) -> Result<Point> {
        self.check(point)?;
        match self {
            Self::Other(projection) => projection.to_degrees(point),
            _ => Ok(point),
        }
    }

    /// Refuses numbers that cannot be coordinates in it.
    pub(in crate::io) fn check(&self, point: Point) -> Result<()> {
        let [x, y] = point;
        if !(x.is_finite() && y.is_finite()) {
            return Err(Error::input(format!("the point ({x}, {y}) is not finite")));
        }
        if self.is_degrees() && !fits_degrees(&point) {
            return Err(Error::input(if fits_degrees(&[y, x]) {
                format!(
                    "the latitude is {y}, outside -90 to 90; latitude and longitude look swapped"
                )
            } else {
                format!("({x}, {y}) is not a longitude and latitude; {}", ask())
            }));
        }
        Ok(())
    }
}

impl Frames {
    /// The frames for each layer of sites, or one if there is none. `apart` says that the sites have
    /// files of their own.
    pub(in crate::io) fn settle(
        routes: &Layer,
        sites: &[Layer],
        apart: bool,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Vec<Self>> {
        let routes_crs = options.routes_crs.as_deref();
        let sites_crs = options.sites_crs.as_deref().or(routes_crs.filter(|_| !apart));
        let mut all = Vec::new();
        for own in sites.iter().map(Some).chain(sites.is_empty().then_some(None)) {
            // A table that only names its routes' ends has the sites' coordinates.
            let placed = own.filter(|_| routes.ends.is_some()).unwrap_or(routes);
            if options.planar {
                all.push(Self::planar(placed, options, remarks)?);
                continue;
            }
            // Each file is settled straight after the routes, whose datum shift it may share.
            let mut settler = Settler::new([routes].into_iter().chain(sites), options, remarks);
            let routes_frame = settler
                .frame(placed, if routes.ends.is_some() { sites_crs } else { routes_crs })?;
            let sites_frame = match own.filter(|_| routes.ends.is_none()) {
                Some(layer) => settler.frame(layer, sites_crs)?,
                None => routes_frame.clone(),
            };
            all.push(Self {
                routes: routes_frame,
                sites: sites_frame,
                earth: Some(options.earth.unwrap_or_default()),
                metres_a_unit: Some(1.0),
                edges: options.edges,
            });
        }
        if routes_crs.is_some() && routes.ends.is_some() && apart {
            let why = "the routes only name their ends, which are placed as the sites are";
            remarks.hints.push(option!(routes_crs).has_no_effect(why));
        }
        Ok(all)
    }

    /// A line of the routes in the instance's coordinates.
    pub(in crate::io) fn line(&self, line: &[Place]) -> Result<Vec<Place>> {
        match self.earth.filter(|_| self.edges == Some(Edges::Straight)) {
            Some(earth) => Tracer::new(self.routes.clone(), earth).trace(line),
            None => line.iter().map(|&place| self.routes.convert_place(place)).collect(),
        }
    }

    fn planar(layer: &Layer, options: &ReadOptions, remarks: &mut Remarks) -> Result<Self> {
        let systems = [&options.crs, &options.routes_crs, &options.sites_crs];
        if options.earth.is_some() || systems.iter().any(|crs| crs.is_some()) {
            return Err(Error::input(format!(
                "{} cannot be combined with {} or {}",
                option!(planar = true),
                option!(earth),
                option!(crs)
            )));
        }
        if options.edges == Some(Edges::Geodesic) {
            return Err(Error::input(format!(
                "{} cannot be combined with {}",
                option!(planar = true),
                option!(edges = "geodesic")
            )));
        }
        let stated = match &layer.stated {
            Stated::Crs(definition) if is_wgs84(definition) => Some(None),
            Stated::Crs(definition) => {
                Projection::new(definition, None, None).ok().map(|p| p.metres_a_unit())
            }
            Stated::Degrees if looks_like_degrees(layer) => Some(None),
            _ => None,
        };
        remarks.notes.push(match stated {
            Some(Some(metres)) => {
                format!("coordinates are taken as planar, in units of {metres} m")
            }
            Some(None) => "coordinates are taken as planar, and lengths in the same units".into(),
            None => {
                "coordinates are taken as planar, and as metres where a length has a unit".into()
            }
        });
        let metres_a_unit = stated.unwrap_or(Some(1.0));
        Ok(Self {
            routes: Frame::Planar,
            sites: Frame::Planar,
            earth: None,
            metres_a_unit,
            edges: None,
        })
    }
}

pub(super) fn fits_degrees([longitude, latitude]: &Point) -> bool {
    longitude.abs() <= 360.0 && latitude.abs() <= 90.0
}
