//! What reading returns.

use std::collections::HashMap;
use std::mem::take;
use std::sync::OnceLock;

use serde_json::{Map, Value};

use super::layer::{Cells, Layer};
use crate::model::{Instance, Site};

/// An instance, and how its files were understood.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub(super) instance: Instance,
    pub(super) remarks: Remarks,
    pub(super) attributes: Attributes,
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
        self.attributes.of(id)
    }
}

/// The sites' attributes. Few are ever asked for, so they become maps only then.
#[derive(Clone, Debug, Default)]
pub(super) struct Attributes {
    columns: Vec<String>,
    features: Vec<(Cells, OnceLock<Map<String, Value>>)>,
    feature_of: HashMap<String, usize>,
}

impl Attributes {
    /// Takes a layer's attributes. `origins` has the index of each site's feature.
    pub(super) fn take(layer: &mut Layer, sites: &[Site], origins: Vec<usize>) -> Self {
        let features = take(&mut layer.features).into_iter();
        Self {
            columns: take(&mut layer.columns),
            features: features.map(|feature| (feature.cells, OnceLock::new())).collect(),
            feature_of: sites.iter().map(|site| site.id().to_owned()).zip(origins).collect(),
        }
    }

    fn of(&self, id: &str) -> Option<&Map<String, Value>> {
        let (cells, map) = self.features.get(*self.feature_of.get(id)?)?;
        let named = |(column, value): &(usize, Value)| {
            Some((self.columns.get(*column)?.clone(), value.clone()))
        };
        Some(map.get_or_init(|| cells.iter().filter_map(named).collect()))
    }
}
