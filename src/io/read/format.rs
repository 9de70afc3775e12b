//! The table of formats. Content decides, so standard input and misnamed files read alike; an
//! extension only settles which reader explains a fault.

use super::detect::Probe;
use super::detect::Signature::{self, *};
use super::{Content, Input, geojson, instance, matrix, unread};
use crate::error::{Error, Result};
use crate::io::layer::Layer;
use crate::io::memory_estimate;
use crate::io::options::ReadOptions;
use crate::io::source::Source;
use crate::io::text::Decoded;
use crate::model::Instance;

enum Reader {
    Whole(fn(&Input) -> Result<Instance>),
    Layers(fn(&Input) -> Result<Vec<Layer>>),
    Refuse(&'static str),
}

use Reader::{Layers, Refuse, Whole};

/// A reader that the `gis` feature adds, and what it reads.
macro_rules! gis {
    ($($path:ident)::+, $what:literal) => {{
        #[cfg(feature = "gis")]
        let reader = Layers(|input| crate::io::guard::guarded(|| super::$($path)::+(input)));
        #[cfg(not(feature = "gis"))]
        let reader = Layers(|_| crate::io::limits::left_out(concat!("reading ", $what)));
        reader
    }};
}

/// Any one of a format's signatures tells it. The first format that is told wins.
type Formats = &'static [(&'static [Signature], Reader)];

#[rustfmt::skip]
const BINARY: Formats = &[
    (&[Extension("dbf shx prj cpg")], Refuse("this is a part of a Shapefile; give the .shp file")),
    (&[Bytes(b"PK\x03\x04")], gis!(archive::read, "a workbook, KMZ or another archive")),
    (&[Bytes(b"\0\0\x27\x0a")], gis!(shapefile::read, "a Shapefile")),
    (&[Bytes(b"SQLite format 3\0")], gis!(geopackage::read, "a GeoPackage")),
    (&[Bytes(b"fgb\x03"), Bytes(b"fgb\x02")], gis!(flatgeobuf::read, "FlatGeobuf")),
    (&[Bytes(b"\xd0\xcf\x11\xe0")], gis!(workbook::xls::read, "an .xls workbook")),
    (&[Bytes(b"\x1f\x8b"), Bytes(b"\xfd7z"), Bytes(b"\x28\xb5\x2f\xfd")], Refuse("the file is compressed; unpack it first")),
    (&[Extension("shp gpkg xlsx ods fgb kmz zip")], Refuse("the file does not start as its extension says it should; it may be damaged")),
];

#[rustfmt::skip]
const TEXT: Formats = &[
    (&[FirstLine("QGC WPL"), Line("QGC WPL"), Line("qgc wpl")], gis!(mission::waypoints::read, "a .waypoints mission")),
    (&[Numbers("RALLY"), Extension("ral")], gis!(mission::rally::read, "rally points")),
    (&[Line("-----Related Tasks"), FirstLine("name,code,country,lat,lon,elev,style"), Extension("cup")], gis!(cup::read, "a SeeYou file")),
    (&[OpenAir, Extension("openair")], gis!(openair::read, "OpenAir")),
    (&[Namespace("dji.com/wpmz"), Namespace("uav.com/wpmz")], gis!(dji::read, "a DJI mission")),
    (&[Root("gpx")], gis!(gpx::read, "GPX")),
    (&[Root("kml Document Folder Placemark")], gis!(kml::read, "KML")),
    (&[Root("flight-plan")], gis!(fpl::read, "a Garmin flight plan")),
    (&[Xml], Layers(unread::xml)),
    (&[Key("format vertices edges")], Whole(instance::read)),
    (&[Key("fileType plannedHomePosition MAV_AUTOPILOT")], gis!(mission::qgroundcontrol::read, "a mission")),
    (&[GeoJson], Layers(geojson::read)),
    (&[Key("geometryType spatialReference displayFieldName objectIdFieldName")], gis!(esri::read, "Esri JSON")),
    (&[Key("elements")], gis!(overpass::read, "Overpass JSON")),
    (&[Quoted("horizontalProjection")], gis!(ed269::read, "ED-269")),
    (&[Key("features geometries"), Extension("geojson")], Layers(geojson::read)),
    (&[Records], gis!(records::read, "a list of records")),
    (&[Start("{"), Extension("json")], Whole(instance::read)),
    (&[Extension("mps lp")], Refuse("MPS and LP files are written, but not read")),
    (&[Extension("hgr scp"), Matrix], Whole(|input| matrix::parse(input.text).map(Into::into))),
    (&[Unprintable], Refuse("this is not a format that routecover reads")),
];

const TABLE: Reader = gis!(delimited::read, "a table, which is all that this can be,");

pub(super) fn read(source: &Source, options: &ReadOptions) -> Result<Content> {
    let find = |formats: Formats, probe: &Probe| {
        if probe.is_empty() {
            return Err(Error::input("the file is empty"));
        }
        unread::check(probe, &source.name)?;
        Ok(formats.iter().find(|format| probe.shows(format.0)).map(|format| &format.1))
    };
    if let Some(reader) = find(BINARY, &Probe::of_bytes(source))? {
        return reader.read(&Input { source, text: "", options }, Decoded::AsStated);
    }
    let (text, decoded) = source.text(options)?;
    let reader = find(TEXT, &Probe::of_text(source, &text))?.unwrap_or(&TABLE);
    reader.read(&Input { source, text: &text, options }, decoded)
}

impl Reader {
    fn read(&self, input: &Input, decoded: Decoded) -> Result<Content> {
        match self {
            Whole(read) => {
                memory_estimate::for_instance(input.text)?;
                Ok(Content::Instance(read(input)?, decoded))
            }
            Layers(read) => {
                memory_estimate::for_text(input.text)?;
                let mut layers = read(input)?;
                for layer in &mut layers {
                    layer.hints.extend(decoded.hint());
                    layer.used_options.extend(decoded.used_option());
                }
                Ok(Content::Layers(layers))
            }
            Refuse(advice) => Err(Error::input(*advice)),
        }
    }
}
