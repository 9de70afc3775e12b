//! The rows of a table: its header, the rows that are no data, and the features.

use super::axis::Piece;
use super::header::{Header, is_among};
use super::layout::{Layout, chosen_columns};
use super::{angle, geometry};
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer, text_of};
use crate::io::options::ReadOptions;
use crate::io::quantity::units::Unit;
use crate::io::text::{clip, counted};
use crate::spelling::option;

/// Rows with content that may stand above the header.
pub(in crate::io) const PREAMBLE: usize = 100;

/// What a spreadsheet shows for a formula that failed. It starts as a comment does.
const SPREADSHEET_ERRORS: &str = "#DIV/0! #N/A #NAME? #NULL! #NUM! #REF! #VALUE! #SPILL! #CALC!";

/// A row with content, as a feature that has no geometry yet. Its cells are in order, and none is empty.
pub(in crate::io) type Row = Feature;

/// The first row that names coordinate columns.
pub(in crate::io) fn find_header(rows: &[Row], options: &ReadOptions) -> Option<usize> {
    let rows = &rows[..rows.len().min(2 * PREAMBLE)];
    (0..rows.len().min(PREAMBLE)).find(|&at| {
        !matches!(Layout::find(&column_names(&rows[at]), &rows[at + 1..], options), Ok(None))
    })
}

pub(in crate::io) fn no_header(first_row: &str) -> Error {
    Error::input(format!(
        "no header names the coordinate columns; the table needs a header row with lon and lat, x \
         and y, from_lon, from_lat, to_lon and to_lat, or WKT, or whose names {} and {} give; \
         its first row is {:?}",
        option!(x_column),
        option!(y_column),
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
    let mut names = take_subheaders(layer, head);
    names.truncate(super::solution::recognize(layer).unwrap_or(usize::MAX));
    let layout = Layout::find(&names, &layer.features, options);
    let (layout, warnings) =
        layout.map_err(|error| error.at(layer.place(head)))?.ok_or_else(|| no_header(""))?;
    layer.notes.push(layout.describe(&layer.columns));
    layer.hints.extend(warnings);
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
    read_geometry(layer, &layout, options);
    Ok(())
}

fn read_geometry(layer: &mut Layer, layout: &Layout, options: &ReadOptions) {
    if chosen_columns(&layer.columns, options).is_some() {
        layer.used_options.push(option!(x_column));
    }
    geometry::read(layer, layout, options);
}

/// Gives geometry to the features of a layer that has its columns already, and no header among them.
pub(in crate::io) fn locate(layer: &mut Layer, options: &ReadOptions) -> Result<()> {
    let (layout, warnings) =
        Layout::find(&layer.columns, &layer.features, options)?.ok_or_else(|| {
            Error::input(format!(
                "the records have no lon and lat, x and y, or WKT; name them with {} and \
             {}; their keys are {}",
                option!(x_column),
                option!(y_column),
                crate::io::text::list(&layer.columns)
            ))
        })?;
    layer.notes.push(layout.describe(&layer.columns));
    layer.hints.extend(warnings);
    read_geometry(layer, &layout, options);
    Ok(())
}

/// Names the layer's columns, and removes the rows of tags or units under the header. Returns the
/// names with their units.
fn take_subheaders(layer: &mut Layer, head: &Row) -> Vec<String> {
    let mut head = head.clone();
    // A leg from "KM" to "DD" has no number either.
    let has_ends = matches!(
        Layout::find(&column_names(&head), &[], &ReadOptions::default()),
        Ok(Some((Layout::Ends(_), _)))
    );
    while let Some(row) = layer.features.first() {
        let tags = are_tags(row);
        if !tags && (has_ends || !are_units(row)) {
            break;
        }
        let row = layer.features.remove(0);
        let what = if tags { "tags" } else { "units" };
        layer.notes.push(format!("{} holds the columns' {what}", layer.place(&row)));
        for (column, value) in row.cells.into_iter().filter(|_| !tags) {
            // Under a heading that spans several columns, this row has the only name.
            match head.cells.binary_search_by_key(&column, |cell| cell.0) {
                Ok(_) => {
                    layer.units.push((column, bare(&text_of(&value).unwrap_or_default()).into()))
                }
                Err(at) => head.cells.insert(at, (column, value)),
            }
        }
    }
    layer.columns = column_names(&head);
    (0..layer.columns.len()).map(|column| layer.name_with_unit(column)).collect()
}

/// As in the Humanitarian Exchange Language: `#geo +lat`.
fn are_tags(row: &Row) -> bool {
    let is_tag =
        |text: &str| text.strip_prefix('#').is_some_and(|tag| tag.starts_with(char::is_alphabetic));
    row.cells.len() > 1 && row.cells.iter().all(|cell| cell.1.as_str().is_some_and(is_tag))
}

/// A row with no number that has a unit of angle or length, or starts with a dash or a bracket.
fn are_units(row: &Row) -> bool {
    const ANGLES: &str = "deg degree degrees decimal dd dms rad radians grad";
    let texts = || row.cells.iter().map(|cell| cell.1.as_str().map(bare));
    let has_no_number = |text: &str| {
        !text
            .trim_start_matches(['-', '+', 'N', 'S', 'E', 'W', ' '])
            .starts_with(|c: char| c.is_ascii_digit())
            && !text.contains('(')
    };
    let is_angle = |text: &str| {
        text.starts_with('°')
            || Header::new(text).words.first().is_some_and(|word| is_among(ANGLES, word))
    };
    let is_marked = row.text(0).is_some_and(|first| first == "-" || first.starts_with('['));
    let is_unit = |text: &str| Unit::named(text).is_some() || Piece::named(text).is_some();
    texts().all(|text| text.is_some_and(has_no_number))
        && (texts().flatten().any(|text| is_angle(text) || is_unit(text)) || is_marked)
}

fn bare(unit: &str) -> &str {
    unit.trim_matches(|c: char| "()[] ".contains(c))
}

/// A comment, or words alone in the first column, such as a line that names the source.
fn is_remark(row: &Row, layout: &Layout) -> bool {
    let first = row.value(0).and_then(|value| value.as_str()).unwrap_or_default();
    let alone = row.cells.len() == 1;
    if first.starts_with('#') && is_among(SPREADSHEET_ERRORS, first) && !alone {
        return false;
    }
    if layout.pairs().first().is_some_and(|pair| pair.main_columns().contains(&0)) {
        let is_angle = || [0, 1].into_iter().any(|axis| angle::parse("", first, axis).is_ok());
        first.starts_with('#') || (alone && first.starts_with(char::is_alphabetic) && !is_angle())
    } else {
        alone && first.starts_with('#')
    }
}

/// Whether the last row is called a total and sums the coordinates, or has none. A site may
/// be called Total too.
fn ends_in_totals(rows: &[Row], layout: &Layout) -> bool {
    const WORDS: [&str; 5] = ["total", "grand total", "sum", "summe", "gesamt"];
    /// Sums are often shown rounded.
    const ROUNDING: f64 = 0.005;
    let (Some(pair), [others @ .., last]) = (layout.pairs().first(), rows) else {
        return false;
    };
    let label = last.text(0).unwrap_or_default().to_lowercase();
    let is_sum = |column: usize| {
        let value = |row: &Row| angle::parse("", &row.text(column)?, 0).ok();
        let sum = || others.iter().filter_map(value).sum::<f64>();
        !others.is_empty() && value(last).is_none_or(|total| (total - sum()).abs() <= ROUNDING)
    };
    WORDS.contains(&label.trim_end_matches([':', 's']))
        && pair.main_columns().into_iter().all(is_sum)
}
