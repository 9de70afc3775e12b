//! The table that `solve` writes. Its own columns come first, and outrank the original ones.

use serde_json::Value;

use crate::io::layer::Layer;
use crate::io::table::drawings;

/// If the layer is such a table, readies it and returns the number of its own columns.
pub(super) fn recognize(layer: &mut Layer) -> Option<usize> {
    let sole = layer.columns.iter().position(|name| name.starts_with("sole_length"))?;
    let [role, id, cost, .., radius] = &layer.columns[..sole] else { return None };
    if [role, id, cost] != ["role", "id", "cost"] || !radius.starts_with("radius") {
        return None;
    }
    drawings::skip_by(layer, 0);
    for (_, cell) in layer.features.iter_mut().flat_map(|row| &mut row.cells) {
        if let Value::String(text) = cell {
            *text = text.split_inclusive([';', '\t', '\r', '\n']).map(unguarded).collect();
        }
    }
    // Under the names that other plans give them, which no original column can rival.
    for (own, name) in
        [(1, "routecover_id"), (2, "routecover_cost"), (sole - 1, "routecover_radius")]
    {
        let copy = layer.columns.iter().position(|column| column == name).unwrap_or_else(|| {
            layer.columns.push(name.to_owned());
            layer.columns.len() - 1
        });
        for row in &mut layer.features {
            row.cells.retain(|cell| cell.0 != copy);
            row.cells.extend(row.value(own).cloned().map(|value| (copy, value)));
            row.cells.sort_by_key(|cell| cell.0);
        }
    }
    Some(sole + 1)
}

/// Without the apostrophe that kept a spreadsheet from running it as a formula.
fn unguarded(text: &str) -> &str {
    let is_formula = |rest: &&str| {
        rest.trim_start_matches(|c: char| c.is_whitespace() || c == '"')
            .starts_with(['=', '+', '-', '@'])
    };
    text.strip_prefix('\'').filter(is_formula).unwrap_or(text)
}
