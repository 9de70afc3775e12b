//! Shapefile: shapes in `.shp`, with attributes in `.dbf` and the coordinate system in `.prj`.

use std::io::Cursor;

use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape, ShapeReader};

use super::dbf;
use super::gis::definition_in;
use crate::error::{Error, Result};
use crate::io::ReadOptions;
use crate::io::guard::damaged;
use crate::io::layer::{Feature, Layer, Part, Point, Stated};
use crate::io::loaded::Remarks;
use crate::io::source::{Source, guessed_encoding, named_encoding};
use crate::io::text::{self, counted};

/// Reads the `.shp` file, and those that `beside` finds by their extension.
pub(super) fn read(
    shp: &Source,
    mut beside: impl FnMut(&str) -> Result<Option<Vec<u8>>>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Layer> {
    let mut layer =
        Layer::new("feature", definition_in(beside("prj")?)?.map_or(Stated::Nothing, Stated::Crs));
    let features = features(&shp.bytes, beside("shx")?)?;
    let Some(table) = beside("dbf")? else {
        remarks.hints.push(format!(
            "{}: there is no .dbf file beside it, so it has no attributes",
            shp.name.display()
        ));
        layer.features = features;
        return Ok(layer);
    };
    let page = beside("cpg")?.and_then(|label| text::encoding(&String::from_utf8_lossy(&label)));
    let table = dbf::read(&table, named_encoding(options)?.or(page), &mut layer)?;
    if table.guessed_encoding {
        remarks.hints.push(guessed_encoding(&shp.name));
    }
    let (shapes, records) = (features.len(), table.records.len());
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

/// The index, if there is one, leads past the dead space that editing leaves between shapes.
fn features(shp: &[u8], shx: Option<Vec<u8>>) -> Result<Vec<Feature>> {
    let unreadable = |error: shapefile::Error| damaged("Shapefile", error);
    let reader = match shx {
        Some(index) => ShapeReader::with_shx(Cursor::new(shp), Cursor::new(index)),
        None => ShapeReader::new(Cursor::new(shp)),
    };
    let mut reader = reader.map_err(unreadable)?;
    // An index could name one large shape over and over.
    let mut room = shp.len() / size_of::<Point>();
    let feature = |(number, shape): (usize, Result<Shape, _>)| {
        let parts = shape
            .map_err(unreadable)
            .and_then(parts)
            .map_err(|e| e.at(format_args!("feature {number}")))?;
        let left = room.checked_sub(parts.iter().flat_map(Part::points).count());
        room =
            left.ok_or_else(|| damaged("Shapefile", "its index lists more than the file holds"))?;
        Ok(Feature { number, parts, ..Feature::default() })
    };
    (1..).zip(reader.iter_shapes()).map(feature).collect()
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
