//! Tables with a header: delimited text and spreadsheets.

use super::layout::{Layout, Pair};
use super::{angle, well_known};
use crate::error::{Error, Result};
use crate::io::ReadOptions;
use crate::io::layer::{Feature, Layer, Part, Point, Stated, text_of};
use crate::io::table::number::{self, Mark};
use crate::io::text::{clip, counted};

/// Rows with content that may stand above the header.
pub(in crate::io) const PREAMBLE: usize = 100;

/// A row with content, as a feature that has no geometry yet. Its cells are in order, and none is empty.
pub(in crate::io) type Row = Feature;

/// The first row that names coordinate columns.
pub(in crate::io) fn find_header(rows: &[Row], options: &ReadOptions) -> Option<usize> {
    (0..rows.len().min(PREAMBLE)).find(|&at| {
        !matches!(Layout::find(&column_names(&rows[at]), &rows[at + 1..], options), Ok(None))
    })
}

pub(in crate::io) fn no_header(first_row: &str) -> Error {
    Error::input(format!(
        "no header names the coordinate columns; the table needs a header row with lon and lat, x \
         and y, from_lon, from_lat, to_lon and to_lat, or WKT, or whose names --x-column and --y-column give; \
         its first row is {:?}",
        clip(first_row)
    ))
}

/// A name for each column up to the last that has one. No two are the same.
fn column_names(header: &Row) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    let mut seen = std::collections::HashSet::new();
    for (column, value) in &header.cells {
        names.extend((names.len()..*column).map(|unnamed| format!("column {}", unnamed + 1)));
        let name = text_of(value).unwrap_or_default();
        names.push(if seen.insert(name.clone()) {
            name.into()
        } else {
            format!("{name} ({})", column + 1)
        });
    }
    names
}

/// Fills a layer with the rows below the one at `header`.
pub(in crate::io) fn fill(
    layer: &mut Layer,
    mut rows: Vec<Row>,
    header: usize,
    options: &ReadOptions,
) -> Result<()> {
    layer.features = rows.split_off(header + 1);
    let head = &rows[header];
    layer.columns = column_names(head);
    let layout = Layout::find(&layer.columns, &layer.features, options);
    let layout =
        layout.map_err(|error| error.at(layer.place(head)))?.ok_or_else(|| no_header(""))?;
    layer.notes.push(layout.describe(&layer.columns));
    let count = layer.features.len();
    layer.features.retain(|row| row.cells != head.cells && !is_remark(row, &layout));
    // A name may start with "#" too, but hardly with "# " unless they all do.
    let is_commented_out = |row: &Row| row.text(0).is_some_and(|first| first.starts_with("# "));
    if !layer.features.iter().all(is_commented_out) {
        layer.features.retain(|row| !is_commented_out(row));
    }
    if ends_in_totals(&layer.features, &layout) {
        layer.features.pop();
    }
    let skipped = header + count - layer.features.len();
    if skipped > 0 {
        layer.notes.push(format!(
            "skipped {} of titles, remarks or totals",
            counted(skipped, layer.counts)
        ));
    }
    match layout {
        Layout::Wkt(column) => read_wkt(layer, column),
        Layout::Points(pair) => read_coordinates(layer, &[pair], options),
        Layout::Segments(pairs) => read_coordinates(layer, &pairs, options),
        Layout::Ends(columns) => {
            layer.ends = Some(columns);
            Ok(())
        }
    }
}

/// A comment, or words alone in the first column, such as a line that names the source.
fn is_remark(row: &Row, layout: &Layout) -> bool {
    let first = row.value(0).and_then(|value| value.as_str()).unwrap_or_default();
    let alone = row.cells.len() == 1;
    match layout {
        Layout::Points(pair) | Layout::Segments([pair, _]) if pair.columns.contains(&0) => {
            first.starts_with('#') || (alone && first.starts_with(char::is_alphabetic))
        }
        _ => alone && first.starts_with('#'),
    }
}

/// Whether the last row is called a total and sums the coordinates, or has none. A site may
/// be called Total too.
fn ends_in_totals(rows: &[Row], layout: &Layout) -> bool {
    const WORDS: [&str; 5] = ["total", "grand total", "sum", "summe", "gesamt"];
    /// Sums are often shown rounded.
    const ROUNDING: f64 = 0.005;
    let (Layout::Points(pair) | Layout::Segments([pair, _]), [others @ .., last]) = (layout, rows)
    else {
        return false;
    };
    let label = last.text(0).unwrap_or_default().to_lowercase();
    let is_sum = |column: usize| {
        let value = |row: &Row| angle::parse("", &row.text(column)?, 0).ok();
        let sum = || others.iter().filter_map(value).sum::<f64>();
        !others.is_empty() && value(last).is_none_or(|total| (total - sum()).abs() <= ROUNDING)
    };
    WORDS.contains(&label.trim_end_matches([':', 's'])) && pair.columns.into_iter().all(is_sum)
}

fn read_wkt(layer: &mut Layer, column: usize) -> Result<()> {
    let mut system: Option<Option<String>> = None;
    for row in &mut layer.features {
        let Some(text) = row.text(column) else { continue };
        let at_row = |error: Error| error.at(format_args!("{} {}", layer.counts, row.number));
        let (code, geometry) =
            match text.strip_prefix("SRID=").and_then(|rest| rest.split_once(';')) {
                Some((code, geometry)) => (Some(format!("EPSG:{code}")), geometry),
                None => (None, text.as_ref()),
            };
        if *system.get_or_insert_with(|| code.clone()) != code {
            return Err(at_row(Error::input("its SRID differs from that of the rows before it")));
        }
        row.parts = well_known::from_text(geometry).map_err(at_row)?;
        row.cells.retain(|cell| cell.0 != column);
    }
    layer.stated = system.flatten().map_or(Stated::Wkt, Stated::Crs);
    Ok(())
}

/// One pair of columns makes points, and two make lines.
fn read_coordinates(layer: &mut Layer, pairs: &[Pair], options: &ReadOptions) -> Result<()> {
    let degrees = pairs.iter().all(|pair| pair.degrees);
    layer.stated = if degrees { Stated::Degrees } else { Stated::Axes };
    let marks = |pair: &Pair| match degrees {
        true => [Mark::Open; 2],
        false => pair.columns.map(|column| layer.mark_of(column, options.decimal_mark)),
    };
    let pairs: Vec<(Pair, [Mark; 2])> = pairs.iter().map(|pair| (*pair, marks(pair))).collect();
    let part = |row: &Row| {
        if pairs.iter().flat_map(|(pair, _)| pair.columns).all(|column| row.value(column).is_none())
        {
            return Ok(None);
        }
        let mut points = pairs.iter().map(|&(pair, marks)| point(row, pair, marks, &layer.columns));
        Ok(match pairs.len() {
            1 => points.next().transpose()?.map(Part::Point),
            _ => Some(Part::Line(points.collect::<Result<_>>()?)),
        })
    };
    for row in &mut layer.features {
        let at_row = |error: Error| error.at(format_args!("{} {}", layer.counts, row.number));
        row.parts = Vec::from_iter(part(row).map_err(at_row)?);
    }
    if degrees {
        let columns = || pairs.iter().flat_map(|(pair, _)| pair.columns);
        let cells =
            layer.features.iter().flat_map(|row| columns().filter_map(|c| row.value(c)?.as_str()));
        layer.mark = angle::mark_shown_by(cells).or(layer.mark);
    }
    Ok(())
}

fn point(row: &Row, pair: Pair, marks: [Mark; 2], names: &[String]) -> Result<Point> {
    let read = |axis: usize| {
        let column = pair.columns[axis];
        let what = if pair.degrees { ["longitude", "latitude"][axis] } else { "coordinate" };
        let Some((text, mark)) = row.numeral(column, marks[axis]) else {
            return Err(Error::input(format!("the {what} in column {:?} is empty", names[column])));
        };
        if pair.degrees {
            angle::parse(what, &text, axis)
        } else {
            number::parse(what, &text, mark)
        }
    };
    Ok([read(0)?, read(1)?])
}
