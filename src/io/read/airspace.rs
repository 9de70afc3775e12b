//! What the formats of airspace share: volumes, and the columns of their lower and upper limits.

use serde_json::Value;

use crate::error::Result;
use crate::io::layer::{Feature, Geometry, Layer, text_of};
use crate::io::memory_estimate;
use crate::io::quantity::units::Unit;

/// A height in metres, and what it counts from.
pub(super) type Level = (f64, String);

/// The ground, and a height above all flight for a zone that has no top.
const OPEN: [(f64, &str); 2] = [(0.0, "AGL"), (100_000.0, "UNL")];
const COLUMNS: [[&str; 3]; 2] =
    [["lower_m", "lower_ref", "lower_text"], ["upper_m", "upper_ref", "upper_text"]];

/// The floor or the ceiling of a volume. By default it is not stated.
#[derive(Default)]
pub(super) struct Limit {
    /// As the file has it.
    pub(super) text: Option<String>,
    pub(super) level: Option<Level>,
}

/// A shape, or why it cannot be read, between a lower and an upper limit.
pub(super) struct Volume {
    pub(super) shape: Result<Geometry>,
    pub(super) limits: [Limit; 2],
}

impl Limit {
    /// From three members of a JSON object.
    pub(super) fn of(value: Option<&Value>, unit: Option<&str>, reference: Option<&Value>) -> Self {
        let Some(number) = value.and_then(text_of) else { return Self::default() };
        let reference = reference.and_then(text_of).unwrap_or_default();
        let metres = number.parse::<f64>().ok().zip(unit.and_then(Unit::named));
        let text = format!("{number} {} {reference}", unit.unwrap_or_default());
        Self {
            text: Some(text.trim_end().into()),
            level: metres.map(|(number, unit)| (number * unit.metres, reference.to_uppercase())),
        }
    }

    /// The ground for side 0, and no top for side 1.
    pub(super) fn open(side: usize) -> Level {
        (OPEN[side].0, OPEN[side].1.into())
    }
}

/// Adds one feature for each volume, all with the zone's number and cells, so that a filter can keep some of them.
/// A limit that is missing or cannot be read is as wide as can be, and so no test of it loses the zone.
pub(super) fn add(layer: &mut Layer, zone: Feature, volumes: Vec<Volume>) -> Result<()> {
    layer.holds_zones = true;
    if volumes.is_empty() {
        layer.features.push(zone);
        return Ok(());
    }
    let cells = zone.cells.iter().map(|cell| 100 + cell.1.to_string().len() as u64);
    let id = zone.id.as_ref().map_or(0, String::len) as u64;
    memory_estimate::for_bytes((id + cells.sum::<u64>()).saturating_mul(volumes.len() as u64))?;
    for Volume { shape, limits } in volumes {
        let mut feature = zone.clone();
        feature.set_parts(shape);
        for (side, Limit { text, level }) in limits.into_iter().enumerate() {
            let level = level.filter(|level| level.0.abs() < 1e9);
            if text.is_some() && level.is_none() {
                let warning = "taken to be open above or below, for a limit cannot be read";
                feature.warning = Some(warning.into());
            }
            let (metres, reference) = level.unwrap_or_else(|| Limit::open(side));
            // Whole feet have four decimals.
            let values = [((metres * 1e4).round() / 1e4).into(), reference.into(), text.into()];
            for (name, value) in COLUMNS[side].into_iter().zip::<[Value; 3]>(values) {
                let column = layer.column(name);
                feature.cells.retain(|cell| cell.0 != column);
                feature.cells.push((column, value));
            }
        }
        layer.features.push(feature);
    }
    Ok(())
}

/// A value as a filter can test it. A list of words is one text, and a text in several languages the English one,
/// or else the first.
pub(super) fn plain(value: Value) -> Value {
    let Some(items) = value.as_array() else { return value };
    if let Some(words) = items.iter().map(Value::as_str).collect::<Option<Vec<_>>>() {
        return words.join(", ").into();
    }
    let is_english =
        |item: &&Value| item["lang"].as_str().is_some_and(|language| language.starts_with("en"));
    let text = items.iter().find(is_english).or(items.first()).and_then(|item| item.get("text"));
    text.cloned().unwrap_or(value)
}
