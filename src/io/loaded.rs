//! What reading returns.

use std::collections::HashMap;

use serde_json::{Map, Value};

use crate::model::Instance;

/// A feature's attributes, or a table's cells, by column.
pub(super) type Properties = Map<String, Value>;

/// An instance, and how its files were understood.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub(super) instance: Instance,
    pub(super) remarks: Remarks,
    pub(super) properties: HashMap<String, Properties>,
}

/// What the user is told about the reading.
#[derive(Clone, Debug, Default)]
pub(super) struct Remarks {
    pub(super) notes: Vec<String>,
    pub(super) hints: Vec<String>,
}

impl Loaded {
    /// The instance. Georeferenced input is in longitude and latitude.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The instance alone.
    pub fn into_instance(self) -> Instance {
        self.instance
    }

    /// The columns, units and coordinate systems that were used, and what was skipped.
    pub fn notes(&self) -> &[String] {
        &self.remarks.notes
    }

    /// What was assumed or looks wrong, such as latitude and longitude swapped.
    pub fn hints(&self) -> &[String] {
        &self.remarks.hints
    }

    /// The attributes that the site with this id has in its GIS file or table.
    pub fn properties(&self, id: &str) -> Option<&Map<String, Value>> {
        self.properties.get(id)
    }
}
