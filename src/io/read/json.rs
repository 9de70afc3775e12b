//! What the JSON readers share.

use std::fmt;

use serde::de::{self, Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::error::Category;

use crate::error::{Error, ErrorKind};
use crate::io::text::clip;

/// Words a JSON error for someone who has the file in front of them.
pub(in crate::io) fn explain(text: &str, error: &serde_json::Error) -> Error {
    let (line, column) = (error.line(), error.column());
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

/// Whether a top-level key of GeoJSON comes before any key of an instance. It reads no further
/// than that key, and is `None` if there is neither.
pub(in crate::io) fn is_geojson(text: &str) -> Option<bool> {
    struct FirstKey<'a>(&'a mut Option<bool>);

    impl<'de> Visitor<'de> for FirstKey<'_> {
        type Value = ();

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
            while let Some(key) = map.next_key::<String>()? {
                *self.0 = match key.as_str() {
                    "type" | "features" | "geometry" | "geometries" | "coordinates" => Some(true),
                    "format" | "vertices" | "edges" | "sites" | "rows" => Some(false),
                    _ => None,
                };
                if self.0.is_some() {
                    return Err(de::Error::custom("decided"));
                }
                map.next_value::<IgnoredAny>()?;
            }
            Ok(())
        }
    }

    let mut verdict = None;
    // The reader that is chosen reports any fault in the text.
    let _ = serde_json::Deserializer::from_str(text).deserialize_map(FirstKey(&mut verdict));
    verdict
}
