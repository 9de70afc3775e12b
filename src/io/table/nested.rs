//! Attributes that are objects.
//!
//! Their members become columns, and a value with its unit becomes one cell such as `300 m`, so
//! that all else reads them as it reads any table. Results repeat the attributes as they were written.

use std::collections::HashMap;

use serde_json::{Map, Value};

use super::header::{Header, is_among};
use crate::io::layer::{Cells, Layer, text_of};

/// What follows a height that counts from the ground.
pub(in crate::io) const GROUND_MARK: &str = " AGL";
/// Columns that a layer may gain. Objects with more keys than this are indices, and not attributes.
const MOST_COLUMNS: usize = 1000;
/// The members that give the unit of the member `value`.
const UNIT_KEYS: &str = "unit units uom unitcode unittext currency";

/// Visits each member that is no object. That of `lat` in `location` is called `location.lat`.
pub(in crate::io) fn flatten(
    prefix: &str,
    members: Map<String, Value>,
    visit: &mut impl FnMut(String, Value),
) {
    for (key, value) in members {
        match value {
            Value::Object(inner) => flatten(&format!("{prefix}{key}."), inner, visit),
            value => visit(format!("{prefix}{key}"), value),
        }
    }
}

/// Whether a column's name is such as [`flatten`] gives.
pub(super) fn is_member(name: &str) -> bool {
    name.trim_end_matches('.').contains('.') && !name.contains(' ')
}

/// Gives the layer the columns that its objects hold.
pub(in crate::io) fn unfold(layer: &mut Layer) {
    let has_values = layer.columns.iter().any(|name| quantity_of(name).is_some());
    let mut columns = Unfolding::new(&mut layer.columns);
    for feature in &mut layer.features {
        if !has_values && !feature.cells.iter().any(|cell| may_be_object(&cell.1)) {
            continue;
        }
        let mut cells = Cells::new();
        for (column, value) in feature.cells.iter().cloned() {
            match columns.names.get(column).zip(object(&value)) {
                Some((name, members)) => {
                    flatten(&format!("{name}."), members, &mut |name, value| {
                        cells.extend(columns.index(&name).map(|column| (column, value)))
                    })
                }
                None => cells.push((column, value)),
            }
        }
        add_quantities(&mut cells, &mut columns);
        feature.written = Some(std::mem::replace(&mut feature.cells, cells).into());
    }
    layer.unfolded = columns.names.len() - columns.own;
}

/// A layer's columns, of which the first are its `own`.
struct Unfolding<'a> {
    names: &'a mut Vec<String>,
    indices: HashMap<String, usize>,
    own: usize,
}

impl<'a> Unfolding<'a> {
    fn new(names: &'a mut Vec<String>) -> Self {
        Self { indices: names.iter().cloned().zip(0..).collect(), own: names.len(), names }
    }

    /// The column of this name, which is added if it is new and there is room.
    fn index(&mut self, name: &str) -> Option<usize> {
        if !self.indices.contains_key(name) && self.names.len() < self.own + MOST_COLUMNS {
            self.indices.insert(name.to_owned(), self.names.len());
            self.names.push(name.to_owned());
        }
        self.indices.get(name).copied()
    }
}

fn may_be_object(value: &Value) -> bool {
    value.is_object() || value.as_str().is_some_and(|text| text.starts_with('{'))
}

/// A format that cannot nest keeps an object as its JSON text.
fn object(value: &Value) -> Option<Map<String, Value>> {
    match value {
        Value::String(text) if may_be_object(value) => serde_json::from_str(text).ok(),
        value => value.as_object().cloned(),
    }
}

/// `elevation` for `elevation.value`.
fn quantity_of(name: &str) -> Option<&str> {
    name.rsplit_once('.').filter(|(_, key)| key.eq_ignore_ascii_case("value")).map(|split| split.0)
}

/// Fills the cell `elevation` from `elevation.value` and the members beside it, and so on.
fn add_quantities(cells: &mut Cells, columns: &mut Unfolding) {
    let named = || cells.iter().filter_map(|cell| Some((columns.names.get(cell.0)?, &cell.1)));
    let quantities = named().filter_map(|(name, value)| {
        let quantity = quantity_of(name)?;
        let member = |keys: &str| {
            let is_wanted = |name: &str| {
                let key = name.strip_prefix(quantity).and_then(|rest| rest.strip_prefix('.'));
                key.is_some_and(|key| is_among(keys, &key.to_lowercase()))
            };
            named().filter(|cell| is_wanted(cell.0)).find_map(|cell| text_of(cell.1))
        };
        let unit = member(UNIT_KEYS);
        let datum = member("referencedatum");
        let text = quantity_text(quantity, value, unit.as_deref(), datum.as_deref())?;
        Some((quantity.to_owned(), text))
    });
    for (name, text) in quantities.collect::<Vec<_>>() {
        let Some(column) = columns.index(&name) else { continue };
        cells.retain(|cell| cell.0 != column || !cell.1.is_null());
        cells.push((column, text.into()));
    }
}

/// A value with its unit. What is not understood stays in the text, which is then refused as a length.
fn quantity_text(
    name: &str,
    value: &Value,
    unit: Option<&str>,
    datum: Option<&str>,
) -> Option<String> {
    let mut text = text_of(value)?.into_owned();
    // As text, 1.234 could be taken for a number with grouped thousands.
    if value.is_number() && text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) {
        text.push('0');
    }
    // Units and datums that are numbers are openAIP's codes for heights.
    let is_height = datum.is_some()
        || Header::new(name).words.iter().any(|w| is_among("elevation altitude", w));
    match unit {
        None => {}
        Some("0") if is_height => text += " m",
        Some("1") if is_height => text += " ft",
        Some(code) if code.parse::<f64>().is_ok() => text += &format!(" (unit {code})"),
        Some(unit) => text += &format!(" {unit}"),
    }
    match datum.map(str::to_lowercase).as_deref() {
        None | Some("1" | "msl" | "amsl") => {}
        Some("0" | "gnd" | "agl") => text += GROUND_MARK,
        Some(datum) => text += &format!(" (datum {datum})"),
    }
    Some(text)
}
