//! In KML 2.0 and 2.1 a `Schema` may give placemarks another name, and fields as their own elements.

use std::collections::{HashMap, HashSet};

use crate::error::Result;
use crate::io::read::xml::{Element, walk};

#[derive(Default)]
pub(super) struct Schemas {
    placemarks: HashSet<String>,
    pub(super) fields: HashSet<String>,
}

impl Schemas {
    pub(super) fn declared_in(text: &str) -> Result<Self> {
        let mut schemas = Self::default();
        if !text.contains("Schema") || !text.contains("parent") {
            return Ok(schemas);
        }
        // A name and a parent are attributes, or else elements.
        let mut inner = HashMap::new();
        walk(text, |element, around| {
            let mut own = |key| element.attribute(key).or(inner.remove(&(element.start, key)));
            match (element.name.as_str(), around.last()) {
                ("SimpleField", _) => schemas.fields.extend(own("name")),
                ("Schema", _)
                    if own("parent").is_some_and(|name| schemas.names_placemark(&name)) =>
                {
                    schemas.placemarks.extend(own("name"));
                }
                (name, Some(outer)) if matches!(outer.name.as_str(), "Schema" | "SimpleField") => {
                    let key = ["name", "parent"].into_iter().find(|&key| key == name);
                    let value = element.text.trim().to_owned();
                    inner.extend(key.map(|key| ((outer.start, key), value)));
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(schemas)
    }

    fn names_placemark(&self, name: &str) -> bool {
        name == "Placemark" || self.placemarks.contains(name)
    }

    pub(super) fn is_placemark(&self, element: &Element) -> bool {
        self.names_placemark(&element.name)
    }
}
