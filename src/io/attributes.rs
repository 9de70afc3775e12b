//! What the sites' files say of them, beyond what the instance holds.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::mem::take;
use std::sync::OnceLock;

use serde_json::{Map, Value};

use super::layer::{Cells, Layer, text_of};
use crate::spelling::option;

/// The sites' attributes, those of sites that were left out included.
#[derive(Clone, Debug, Default)]
pub(super) struct Attributes {
    files: Vec<File>,
    /// For each id, the index of its file and of its feature there.
    origins: HashMap<String, [usize; 2]>,
}

#[derive(Clone, Debug)]
struct File {
    columns: Vec<String>,
    /// The column of names, unless they are the ids.
    name: Option<usize>,
    /// Each feature's place in the file, counted from 1.
    numbers: Vec<usize>,
    /// Few are ever asked for, so they become maps only then.
    features: Vec<(Cells, OnceLock<Map<String, Value>>)>,
}

impl Attributes {
    /// Takes the layers' cells. `names` has each layer's column of names.
    pub(super) fn take(
        layers: &mut [Layer],
        names: &[Option<usize>],
        origins: HashMap<String, [usize; 2]>,
    ) -> Self {
        let files = layers.iter_mut().zip(names).map(|(layer, &name)| {
            let numbers = layer.features.iter().map(|feature| feature.number).collect();
            let columns = layer.written_columns().to_vec();
            let features = layer.features.iter_mut().map(|feature| {
                let cells = take(&mut feature.cells);
                (feature.written.take().map_or(cells, Vec::from), OnceLock::new())
            });
            File { columns, name, numbers, features: features.collect() }
        });
        Self { files: files.collect(), origins }
    }

    /// Whether the files have a site of this id, even one that was left out.
    pub(super) fn has(&self, id: &str) -> bool {
        self.origins.contains_key(id)
    }

    /// What to do about an unknown id, if it stands in another column.
    pub(super) fn advice_on(&self, id: &str) -> Option<String> {
        let id = id.to_lowercase();
        if let Some(own) = self.origins.keys().filter(|own| own.to_lowercase() == id).min() {
            return Some(format!("there is one called {own:?}"));
        }
        let column = self.files.iter().find_map(|file| {
            let mut cells = file.features.iter().flat_map(|feature| &feature.0);
            file.columns.get(
                cells
                    .find(|cell| text_of(&cell.1).is_some_and(|text| text.to_lowercase() == id))?
                    .0,
            )
        })?;
        Some(format!("column {column:?} has it, so give {}", option!(id_column = column)))
    }

    pub(super) fn origin(&self, id: &str) -> Option<[usize; 2]> {
        let [file, feature] = *self.origins.get(id)?;
        Some([file, self.files[file].numbers[feature].saturating_sub(1)])
    }

    pub(super) fn columns(&self) -> Vec<&str> {
        let names = self.files.iter().flat_map(|f| &f.columns);
        let mut seen = HashSet::new();
        names.map(String::as_str).filter(|&name| seen.insert(name)).collect()
    }

    pub(super) fn of(&self, id: &str) -> Option<&Map<String, Value>> {
        let [file, feature] = *self.origins.get(id)?;
        let File { columns, features, .. } = &self.files[file];
        let (cells, map) = &features[feature];
        let named =
            |(column, value): &(usize, Value)| Some((columns.get(*column)?.clone(), value.clone()));
        Some(map.get_or_init(|| cells.iter().filter_map(named).collect()))
    }

    pub(super) fn name_of(&self, id: &str) -> Option<Cow<'_, str>> {
        let [file, feature] = *self.origins.get(id)?;
        let File { name, features, .. } = &self.files[file];
        text_of(&features[feature].0.iter().find(|cell| Some(cell.0) == *name)?.1)
            .filter(|name| name != id)
    }
}
