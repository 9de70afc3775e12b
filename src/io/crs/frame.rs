//! Settling what each file's coordinates mean.

use std::rc::Rc;

use super::projection::Projection;
use crate::error::{Error, Result};
use crate::io::ReadOptions;
use crate::io::layer::{Layer, Point, Stated};
use crate::io::loaded::Remarks;
use crate::model::Earth;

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
}

const ASK: &str = "give its coordinate reference system with --crs, as in --crs EPSG:32618, or \
    take the coordinates as they are with --planar";

impl Frame {
    pub(in crate::io) fn is_degrees(&self) -> bool {
        match self {
            Self::Planar => false,
            Self::Degrees => true,
            Self::Other(projection) => projection.metres_a_unit().is_none(),
        }
    }

    pub(in crate::io) fn convert(&self, point: Point) -> Result<Point> {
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
                format!("({x}, {y}) is not a longitude and latitude; {ASK}")
            }));
        }
        match self {
            Self::Other(projection) => projection.to_degrees(point),
            _ => Ok(point),
        }
    }
}

impl Frames {
    /// `apart` says that the sites have a file of their own.
    pub(in crate::io) fn settle(
        routes: &Layer,
        sites: Option<&Layer>,
        apart: bool,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        // A table that only names its routes' ends has the sites' coordinates.
        let placed = sites.filter(|_| routes.ends.is_some()).unwrap_or(routes);
        if options.planar {
            return Self::planar(placed, options, remarks);
        }
        let anchored = [Some(routes), sites].iter().flatten().any(|layer| match layer.stated {
            Stated::Crs(_) => true,
            Stated::Degrees => first_point(layer).is_some(),
            _ => false,
        });
        let mut settler =
            Settler { options, remarks, anchored, known: Vec::new(), used_crs: false };
        let routes_crs = options.routes_crs.as_deref();
        let sites_crs = options.sites_crs.as_deref().or(routes_crs.filter(|_| !apart));
        let routes_frame =
            settler.frame(placed, if routes.ends.is_some() { sites_crs } else { routes_crs })?;
        let sites_frame = match sites {
            Some(layer) if !std::ptr::eq(layer, placed) || sites_crs != routes_crs => {
                settler.frame(layer, sites_crs)?
            }
            _ => routes_frame.clone(),
        };
        if options.crs.is_some() && !settler.used_crs {
            remarks.hints.push(
                "--crs was not used, for the files state their coordinate systems; --routes-crs and \
                 --sites-crs overrule them"
                    .into(),
            );
        }
        let earth = Some(options.earth.unwrap_or_default());
        Ok(Self { routes: routes_frame, sites: sites_frame, earth, metres_a_unit: Some(1.0) })
    }

    fn planar(layer: &Layer, options: &ReadOptions, remarks: &mut Remarks) -> Result<Self> {
        let systems = [&options.crs, &options.routes_crs, &options.sites_crs];
        if options.earth.is_some() || systems.iter().any(|crs| crs.is_some()) {
            return Err(Error::input("--planar cannot be combined with --earth or --crs"));
        }
        let stated = match &layer.stated {
            Stated::Crs(definition) if is_wgs84(definition) => Some(None),
            Stated::Crs(definition) => {
                Projection::new(definition, None).ok().map(|p| p.metres_a_unit())
            }
            Stated::Degrees if all_fit_degrees(layer) => Some(None),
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
        Ok(Self { routes: Frame::Planar, sites: Frame::Planar, earth: None, metres_a_unit })
    }
}

struct Settler<'a> {
    options: &'a ReadOptions,
    remarks: &'a mut Remarks,
    /// Whether some file says where on the Earth it is.
    anchored: bool,
    /// Two files in one system must share their datum shift, or points that coincide would part.
    known: Vec<(String, Frame)>,
    used_crs: bool,
}

impl Settler<'_> {
    fn frame(&mut self, layer: &Layer, overrule: Option<&str>) -> Result<Frame> {
        let (frame, source) = self.choose(layer, overrule).map_err(|error| layer.blame(error))?;
        let title = layer.title();
        let system = match &frame {
            Frame::Other(projection) => projection.describe(),
            _ => "longitude and latitude on WGS 84".into(),
        };
        self.remarks.notes.push(format!("{title}: CRS {system}{source}"));
        if let Frame::Other(projection) = &frame {
            self.remarks.hints.extend(projection.doubt().map(|doubt| format!("{title}: {doubt}")));
            if !frame.is_degrees() && all_fit_degrees(layer) {
                let doubt = "the CRS is projected, but the coordinates look like degrees";
                self.remarks.hints.push(format!("{title}: {doubt}"));
            }
        }
        Ok(frame)
    }

    /// The frame, and words on where it came from.
    fn choose(&mut self, layer: &Layer, overrule: Option<&str>) -> Result<(Frame, &'static str)> {
        if let Some(definition) = overrule {
            return Ok((self.define(definition, layer)?, ", as given"));
        }
        let mut fault = None;
        if let Stated::Crs(definition) = &layer.stated {
            match self.define(definition, layer) {
                Ok(frame)
                    if !frame.is_degrees()
                        || self.options.crs.is_none()
                        || all_fit_degrees(layer) =>
                {
                    return Ok((frame, ""));
                }
                result => fault = result.err(),
            }
        }
        let fits = all_fit_degrees(layer);
        if let Some(definition) = &self.options.crs {
            // Where degrees are implied, a projected system must be meant for the other file.
            let implied = fits && layer.stated == Stated::Degrees;
            if !implied
                || is_wgs84(definition)
                || Projection::new(definition, None)?.metres_a_unit().is_none()
            {
                self.used_crs = true;
                return Ok((self.define(definition, layer)?, ", as --crs says"));
            }
        }
        match (&layer.stated, fault) {
            (_, Some(fault)) => Err(Error::input(format!("{}; {ASK}", fault.message()))),
            (Stated::Degrees, _) => Ok((Frame::Degrees, "")),
            (Stated::Wkt, _) if fits => Ok((Frame::Degrees, ASSUMED)),
            (Stated::Axes, _) if fits && self.anchored => Ok((Frame::Degrees, ASSUMED)),
            _ => Err(Error::input(format!("the file states no CRS; {ASK}"))),
        }
    }

    fn define(&mut self, definition: &str, layer: &Layer) -> Result<Frame> {
        if is_wgs84(definition) {
            return Ok(Frame::Degrees);
        }
        if let Some((_, frame)) = self.known.iter().find(|known| known.0 == definition) {
            return Ok(frame.clone());
        }
        let frame = Frame::Other(Rc::new(Projection::new(definition, first_point(layer))?));
        self.known.push((definition.to_owned(), frame.clone()));
        Ok(frame)
    }
}

const ASSUMED: &str = ", assumed because the file states none; --crs or --planar says otherwise";

/// The usual names of longitude and latitude on WGS 84, which need no database.
fn is_wgs84(definition: &str) -> bool {
    let name = definition.trim().to_uppercase();
    let code = name.rsplit([':', '/', '#']).next().unwrap_or_default();
    let by_epsg = name.contains("EPSG") || name == code;
    matches!(code, "CRS84" | "CRS84H" | "WGS84" | "WGS 84")
        || (by_epsg && matches!(code, "4326" | "4979"))
}

fn points(layer: &Layer) -> impl Iterator<Item = &Point> {
    layer.features.iter().flat_map(|feature| &feature.parts).flat_map(|part| part.points())
}

fn first_point(layer: &Layer) -> Option<Point> {
    points(layer).next().copied()
}

/// Swapped degrees count too, so that they get their own message.
fn all_fit_degrees(layer: &Layer) -> bool {
    points(layer).all(|&[x, y]| fits_degrees(&[x, y]) || fits_degrees(&[y, x]))
}

fn fits_degrees([longitude, latitude]: &Point) -> bool {
    longitude.abs() <= 360.0 && latitude.abs() <= 90.0
}
