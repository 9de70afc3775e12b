//! Shapefile: shapes in `.shp`, with attributes in `.dbf` and the coordinate system in `.prj`.

use std::io::Cursor;

use shapefile::record::traits::HasXY;
use shapefile::{PointZ, PolygonRing, Shape, ShapeReader};

use super::{Input, dbf};
use crate::error::{Error, Result};
use crate::io::guard::damaged;
use crate::io::layer::{Feature, Geometry, Layer, Part, Point, Stated};
use crate::io::options::ReadOptions;
use crate::io::source::{definition_in, guessed_encoding, named_encoding};
use crate::io::text::{self, counted};
use crate::spelling::option;

/// Bytes in the header of a `.shp` or `.shx` file.
const HEADER: usize = 100;
/// Where that header gives the file's length. Lengths and offsets count pairs of bytes.
const LENGTH: usize = 24;

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    Ok(vec![layer(&input.source.bytes, |extension| input.source.beside(extension), input.options)?])
}

/// Reads the `.shp` file, and those that `beside` finds by their extension.
pub(super) fn layer(
    shp: &[u8],
    mut beside: impl FnMut(&str) -> Result<Option<Vec<u8>>>,
    options: &ReadOptions,
) -> Result<Layer> {
    let mut layer =
        Layer::new("feature", definition_in(beside("prj")?)?.map_or(Stated::Nothing, Stated::Crs));
    let features = features(shp, beside("shx")?.map_or_else(|| index_of(shp), Ok)?)?;
    let Some(table) = beside("dbf")? else {
        layer.hints.push("there is no .dbf file beside it, so it has no attributes".into());
        layer.features = features;
        return Ok(layer);
    };
    let page = beside("cpg")?.and_then(|label| text::encoding(&String::from_utf8_lossy(&label)));
    let table = dbf::read(&table, named_encoding(options)?.or(page), &mut layer)?;
    layer.used_options.push(option!(encoding));
    layer.hints.extend(table.guessed_encoding.then(guessed_encoding));
    let shapes = features.len();
    let records = table.records.len();
    if shapes != records {
        return Err(Error::input(format!(
            "it has {shapes} shapes, but its .dbf file has {records} records"
        )));
    }
    let kept = features.into_iter().zip(table.records);
    layer.features =
        kept.filter_map(|(feature, cells)| Some(Feature { cells: cells?, ..feature })).collect();
    if layer.features.len() < shapes {
        layer
            .notes
            .push(format!("skipped {}", counted(shapes - layer.features.len(), "deleted record")));
    }
    Ok(layer)
}

fn word(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
}

/// Stands in for a missing `.shx` file. Each record carries its number, wherever it is stored.
fn index_of(shp: &[u8]) -> Result<Vec<u8>> {
    let short = || damaged("Shapefile", "it ends within a shape");
    let end = 2 * word(shp, LENGTH).ok_or_else(short)?;
    let mut records = Vec::new();
    let mut at = HEADER;
    while at < end || shp.get(at..).ok_or_else(short)?.iter().any(|&byte| byte != 0) {
        let (number, size) = word(shp, at).zip(word(shp, at + 4)).ok_or_else(short)?;
        records.push((number, at / 2, size));
        at += 8 + 2 * size;
    }
    records.sort_unstable();
    if records.windows(2).any(|two| two[0].0 == two[1].0) {
        return Err(Error::input(
            "two shapes have one number, and only its .shx file can tell which is meant",
        ));
    }
    let mut index = shp[..HEADER].to_vec();
    index[LENGTH..][..4].copy_from_slice(&((HEADER / 2 + 4 * records.len()) as u32).to_be_bytes());
    index.extend(
        records.iter().flat_map(|&(_, at, size)| [at, size]).flat_map(|x| (x as u32).to_be_bytes()),
    );
    Ok(index)
}

/// Editing moves shapes and leaves dead space between them, so each is looked up in the index.
fn features(shp: &[u8], shx: Vec<u8>) -> Result<Vec<Feature>> {
    let unreadable = |error: shapefile::Error| damaged("Shapefile", error);
    let rest = word(&shx, LENGTH).and_then(|length| shx.get(2 * length..));
    if rest.is_none_or(|rest| rest.iter().any(|&byte| byte != 0)) {
        return Err(damaged(".shx file", "it is not as long as its header says"));
    }
    crate::io::memory_estimate::for_features(shx.len() / 8, 0, shp.len())?;
    let mut reader =
        ShapeReader::with_shx(Cursor::new(shp), Cursor::new(shx)).map_err(unreadable)?;
    // An index could name one large shape over and over.
    let mut room = shp.len() / size_of::<Point>();
    let feature = |(number, shape): (usize, Result<Shape, _>)| {
        let geometry = shape
            .map_err(unreadable)
            .and_then(|shape| Ok(Geometry { heights: heights(&shape), parts: parts(shape)? }))
            .map_err(|e| e.at(format_args!("feature {number}")))?;
        let left = room.checked_sub(geometry.parts.iter().flat_map(Part::points).count());
        room =
            left.ok_or_else(|| damaged("Shapefile", "its index lists more than the file holds"))?;
        let mut feature = Feature { number, ..Feature::default() };
        feature.set_parts(Ok(geometry));
        Ok(feature)
    };
    (1..).zip((0..).map_while(|index| reader.read_nth_shape(index))).map(feature).collect()
}

fn heights(shape: &Shape) -> Vec<f64> {
    let z = |point: &PointZ| point.z;
    match shape {
        Shape::PointZ(point) => vec![point.z],
        Shape::MultipointZ(shape) => shape.points().iter().map(z).collect(),
        Shape::PolylineZ(shape) => shape.parts().iter().flatten().map(z).collect(),
        Shape::PolygonZ(shape) => {
            shape.rings().iter().flat_map(PolygonRing::points).map(z).collect()
        }
        _ => Vec::new(),
    }
}

fn parts(shape: Shape) -> Result<Vec<Part>> {
    Ok(match shape {
        Shape::NullShape => Vec::new(),
        Shape::Point(point) => points(&[point]),
        Shape::PointM(point) => points(&[point]),
        Shape::PointZ(point) => points(&[point]),
        Shape::Multipoint(shape) => points(shape.points()),
        Shape::MultipointM(shape) => points(shape.points()),
        Shape::MultipointZ(shape) => points(shape.points()),
        Shape::Polyline(shape) => lines(shape.parts()),
        Shape::PolylineM(shape) => lines(shape.parts()),
        Shape::PolylineZ(shape) => lines(shape.parts()),
        Shape::Polygon(shape) => polygon(shape.rings()),
        Shape::PolygonM(shape) => polygon(shape.rings()),
        Shape::PolygonZ(shape) => polygon(shape.rings()),
        Shape::Multipatch(_) => {
            return Err(Error::input("a multipatch is not read; export its footprint"));
        }
    })
}

fn flat(points: &[impl HasXY]) -> Vec<Point> {
    points.iter().map(|point| [point.x(), point.y()]).collect()
}

fn points(points: &[impl HasXY]) -> Vec<Part> {
    flat(points).into_iter().map(Part::Point).collect()
}

fn lines(lines: &[Vec<impl HasXY>]) -> Vec<Part> {
    lines.iter().map(|line| Part::Line(flat(line))).collect()
}

fn polygon(rings: &[PolygonRing<impl HasXY>]) -> Vec<Part> {
    vec![Part::Polygon(rings.iter().map(|ring| flat(ring.points())).collect())]
}
