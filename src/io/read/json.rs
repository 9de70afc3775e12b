//! What the JSON readers share.

use std::fmt;

use serde::de::{self, Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::Value;
use serde_json::error::Category;

use crate::error::{Error, ErrorKind};
use crate::io::table::header::is_among;
use crate::io::text::clip;

/// Words a JSON error for someone who has the file in front of them.
pub(in crate::io) fn explain(text: &str, error: &serde_json::Error) -> Error {
    let line = error.line();
    let column = error.column();
    let message = error.to_string();
    let message = message.trim_end_matches(&format!(" at line {line} column {column}"));
    let here = text.split('\n').nth(line.saturating_sub(1));
    let here = here.and_then(|line| line.get(column.saturating_sub(1)..)).unwrap_or_default();
    let infinite =
        ["NaN", "nan", "Infinity", "inf"].into_iter().find(|word| here.starts_with(word));
    let explained = match (error.classify(), infinite) {
        (Category::Eof, _) => Error::input("the JSON ends too early; the file may be truncated"),
        (Category::Syntax, Some(word)) => Error::input(format!("{word} is not a finite number")),
        _ if message == "number out of range" => Error::input("a number is too large to be finite"),
        _ if message == "recursion limit exceeded" => {
            Error::new(ErrorKind::Limit, "the nesting is deeper than the limit of 128 levels")
        }
        (Category::Syntax, None) => Error::input(format!("this is not valid JSON: {message}")),
        _ => Error::input(in_plain_words(message)),
    };
    explained.at(format_args!("line {line}, column {column}"))
}

fn in_plain_words(message: &str) -> String {
    let message = match message.rsplit_once(", expected ") {
        Some((found, expected)) => format!("{}, expected {expected}", clip(found)),
        None => message.to_owned(),
    };
    let words = [
        (" field `", " key `"),
        ("expected f64", "expected a number"),
        ("expected u64", "expected a whole number"),
        ("expected usize", "expected an index from 0"),
        ("a sequence", "an array"),
    ];
    words.iter().fold(message, |message, (theirs, ours)| message.replace(theirs, ours))
}

/// The types of GeoJSON objects.
pub(super) const GEOJSON: &str = "FeatureCollection Feature GeometryCollection Point MultiPoint \
    LineString MultiLineString Polygon MultiPolygon";

/// What the first JSON object of a text looks like from the outside.
#[derive(Default)]
pub(super) struct Outline {
    /// Its keys, up to the first that settles the format.
    pub(super) keys: Vec<String>,
    /// Its `type`.
    pub(super) kind: Option<String>,
    /// Whether it has a list of objects, or objects by their keys, or another object follows it.
    pub(super) has_records: bool,
}

pub(super) fn outline(text: &str) -> Outline {
    let mut outline = Outline::default();
    // The reader that is chosen reports any fault in the text.
    let mut json = serde_json::Deserializer::from_str(text);
    if json.deserialize_map(&mut outline).is_ok() && json.deserialize_map(IgnoredAny).is_ok() {
        outline.has_records = true;
        // The `type` of a record is one of its attributes.
        outline.kind = None;
    }
    outline
}

impl<'de> Visitor<'de> for &mut Outline {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let mut objects = 0;
        while let Some(key) = map.next_key::<String>()? {
            self.keys.push(key.clone());
            match key.as_str() {
                "format" | "vertices" | "edges" => return Err(de::Error::custom("settled")),
                "type" => self.kind = map.next_value::<Value>()?.as_str().map(Into::into),
                "features" | "elements" | "arcs" | "coordinates" => {
                    _ = map.next_value::<IgnoredAny>()?
                }
                _ => {
                    let value: Value = map.next_value()?;
                    objects += usize::from(value.is_object());
                    self.has_records |= is_records(&value) || is_keyed(&value);
                }
            }
            if self.kind.as_ref().is_some_and(|kind| is_among(GEOJSON, kind)) {
                return Err(de::Error::custom("settled"));
            }
        }
        self.has_records |= 2 * objects > self.keys.len();
        Ok(())
    }
}

/// A whole number from 0, which some programs write as `16.0`.
#[cfg(feature = "gis")]
pub(super) fn whole(value: &Value) -> Option<u32> {
    value.as_f64().filter(|&number| number == f64::from(number as u32)).map(|number| number as u32)
}

pub(super) fn is_records(value: &Value) -> bool {
    value.get(0).is_some_and(Value::is_object)
}

/// Whether it is an object of objects, such as records by their codes.
pub(super) fn is_keyed(value: &Value) -> bool {
    value
        .as_object()
        .is_some_and(|members| !members.is_empty() && members.values().all(Value::is_object))
}

#[cfg(feature = "gis")]
pub(super) fn parse<T: de::DeserializeOwned>(text: &str) -> Result<T, Error> {
    serde_json::from_str(text).map_err(|error| explain(text, &error))
}
