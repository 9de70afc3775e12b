//! What reading returns.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::mem::take;
use std::sync::OnceLock;

use serde_json::{Map, Value};

use super::layer::{Cells, Layer, text_of};
use super::review::Merged;
use crate::certificate::Certificate;
use crate::model::{Instance, Question};
use crate::spelling::option;
use crate::verify::{Rejection, Verdict, verify_answer};

/// An instance, and how its files were understood.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub(super) instance: Instance,
    pub(super) remarks: Remarks,
    pub(super) attributes: Attributes,
    pub(super) merged: Merged,
}

/// What the user is told about the reading.
#[derive(Clone, Debug, Default)]
pub(super) struct Remarks {
    pub(super) notes: Vec<String>,
    pub(super) hints: Vec<String>,
    /// For each filter, how much it removed. These are among the notes too.
    pub(super) filtered: Vec<String>,
}

impl Remarks {
    /// A layer that has both routes and sites would say some things twice.
    pub(super) fn drop_repeats(&mut self) {
        for lines in [&mut self.notes, &mut self.hints] {
            let mut seen = HashSet::new();
            lines.retain(|line| seen.insert(line.clone()));
        }
    }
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

    /// As [`verify_answer`] for the instance. It also accepts a backup that was solved with the
    /// [twins](super::ReadOptions::merge_twins) left in, if its cover uses each place once.
    #[doc(hidden)]
    pub fn verify(
        &self,
        question: Question,
        certificate: &Certificate,
    ) -> Result<Verdict, Rejection> {
        verify_answer(&self.instance, question, certificate).or_else(|rejection| {
            let whole = self.merged.undone(&self.instance, certificate);
            whole
                .and_then(|whole| verify_answer(&whole, question, certificate).ok())
                .ok_or(rejection)
        })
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

    /// Which of the sites' files or tables has the site with this id, and its feature, row or line
    /// there. Both count from 0.
    pub fn origin(&self, id: &str) -> Option<[usize; 2]> {
        let [file, feature] = *self.attributes.origins.get(id)?;
        Some([file, self.attributes.files[file].numbers[feature].saturating_sub(1)])
    }

    /// The name of the site with this id, where its file has one apart from the id.
    pub(crate) fn name(&self, id: &str) -> Option<Cow<'_, str>> {
        self.attributes.name_of(id)
    }

    /// The columns of the sites' files in order, each name once.
    pub(crate) fn columns(&self) -> Vec<&str> {
        let names = self.attributes.files.iter().flat_map(|f| &f.columns);
        let mut seen = HashSet::new();
        names.map(String::as_str).filter(|&name| seen.insert(name)).collect()
    }

    /// What to call a site where there is room for one word: its id, or its name if the id is a number.
    pub(crate) fn label<'a>(&'a self, id: &'a str) -> Cow<'a, str> {
        self.name(id).filter(|_| id.bytes().all(|byte| byte.is_ascii_digit())).unwrap_or(id.into())
    }

    /// How many sites or routes each filter removed.
    pub(crate) fn filtered(&self) -> &[String] {
        &self.remarks.filtered
    }
}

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

    fn of(&self, id: &str) -> Option<&Map<String, Value>> {
        let [file, feature] = *self.origins.get(id)?;
        let File { columns, features, .. } = &self.files[file];
        let (cells, map) = &features[feature];
        let named =
            |(column, value): &(usize, Value)| Some((columns.get(*column)?.clone(), value.clone()));
        Some(map.get_or_init(|| cells.iter().filter_map(named).collect()))
    }

    fn name_of(&self, id: &str) -> Option<Cow<'_, str>> {
        let [file, feature] = *self.origins.get(id)?;
        let File { name, features, .. } = &self.files[file];
        text_of(&features[feature].0.iter().find(|cell| Some(cell.0) == *name)?.1)
            .filter(|name| name != id)
    }
}
