//! The geometry of each row. A row that cannot be read keeps its fault, for it may not be wanted.

use super::angle::{self, Both};
use super::layout::Layout;
use super::pair::Pair;
use super::rows::Row;
use super::well_known;
use crate::error::{Error, Result};
use crate::io::layer::{Geometry, Layer, Part, Stated};
use crate::io::options::ReadOptions;
use crate::io::quantity::number::Mark;
use crate::io::text::clip;

pub(super) fn read(layer: &mut Layer, layout: &Layout, options: &ReadOptions) {
    match *layout {
        Layout::Wkt(column) => read_wkt(layer, column),
        Layout::Positions(column, first) => read_positions(layer, column, first),
        Layout::Ends(columns) => layer.ends = Some(columns),
        _ => read_pairs(layer, layout.pairs(), options),
    }
}

fn each_row<G: Into<Geometry>>(rows: &mut [Row], mut parts: impl FnMut(&Row) -> Result<G>) {
    for row in rows.iter_mut().filter(|row| row.fault.is_none()) {
        let parts = parts(row);
        row.set_parts(parts);
    }
}

fn read_wkt(layer: &mut Layer, column: usize) {
    let mut system: Option<Option<String>> = None;
    each_row(&mut layer.features, |row| {
        let Some(text) = row.text(column) else { return Ok(Geometry::default()) };
        let (code, geometry) =
            match text.strip_prefix("SRID=").and_then(|rest| rest.split_once(';')) {
                Some((code, geometry)) => (Some(format!("EPSG:{code}")), geometry),
                None => (None, text.as_ref()),
            };
        let parts = well_known::from_text(geometry)?;
        if *system.get_or_insert_with(|| code.clone()) != code {
            return Err(Error::input("its SRID differs from that of the rows before it"));
        }
        Ok(parts)
    });
    layer.features.iter_mut().for_each(|row| row.cells.retain(|cell| cell.0 != column));
    layer.stated = system.flatten().map_or(Stated::Wkt, Stated::Crs);
}

fn read_positions(layer: &mut Layer, column: usize, first: usize) {
    layer.stated = Stated::Degrees;
    each_row(&mut layer.features, |row| {
        let Some(text) = row.text(column) else { return Ok(Vec::new()) };
        match angle::parse_both(&text) {
            Some(Both::Lettered(point)) => Ok(vec![Part::Point(point)]),
            Some(Both::Bare(two)) => Ok(vec![Part::Point([two[first], two[1 - first]])]),
            None => Err(Error::input(format!(
                "the position is {:?}; it must be a latitude and a longitude",
                clip(&text)
            ))),
        }
    });
}

/// One pair of columns makes points, and two make lines.
fn read_pairs(layer: &mut Layer, pairs: &[Pair], options: &ReadOptions) {
    let degrees = pairs.iter().all(Pair::is_degrees);
    layer.stated = if degrees { Stated::Degrees } else { Stated::Axes };
    let marks = |pair: &Pair| match degrees {
        true => [Mark::Open; 2],
        false => pair.main_columns().map(|column| layer.mark_of(column, options.decimal)),
    };
    let marks: Vec<[Mark; 2]> = pairs.iter().map(marks).collect();
    let columns = || pairs.iter().flat_map(Pair::main_columns);
    each_row(&mut layer.features, |row| {
        if columns().all(|column| row.text(column).is_none()) {
            return Ok(Vec::new());
        }
        let mut points =
            pairs.iter().zip(&marks).map(|(pair, &marks)| pair.read(row, marks, &layer.columns));
        Ok(match pairs.len() {
            1 => Vec::from_iter(points.next().transpose()?.map(Part::Point)),
            _ => vec![Part::Line(points.collect::<Result<_>>()?)],
        })
    });
    if degrees {
        let rows = layer.features.iter().filter(|row| row.fault.is_none());
        let cells = rows.flat_map(|row| columns().filter_map(|c| row.value(c)?.as_str()));
        layer.mark = angle::mark_shown_by(cells).or(layer.mark);
    }
}
