//! What reading returns.

use std::borrow::Cow;

use serde_json::{Map, Value};

use super::attributes::Attributes;
use super::remarks::Remarks;
use super::review::Merged;
use crate::certificate::Certificate;
use crate::model::{Instance, Question};
use crate::verify::{Rejection, Verdict, verify_answer};

/// An instance, and how its files were understood.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub(super) instance: Instance,
    pub(super) remarks: Remarks,
    pub(super) attributes: Attributes,
    pub(super) merged: Merged,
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
        self.attributes.origin(id)
    }

    /// The name of the site with this id, where its file has one apart from the id.
    pub(crate) fn name(&self, id: &str) -> Option<Cow<'_, str>> {
        self.attributes.name_of(id)
    }

    /// The columns of the sites' files in order, each name once.
    pub(crate) fn columns(&self) -> Vec<&str> {
        self.attributes.columns()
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
