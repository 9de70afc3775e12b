//! Features that cannot be read: an error, or on request left out.

use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer};
use crate::io::options::ReadOptions;
use crate::io::remarks::Remarks;
use crate::spelling::option;

/// The features of one layer that cannot be read.
pub(super) struct Invalid<'a> {
    layer: &'a Layer,
    found: Vec<(&'a Feature, Error)>,
}

impl<'a> Invalid<'a> {
    /// Starts with those that their reader found fault with, unless a filter removed them.
    pub(super) fn of(layer: &'a Layer) -> Self {
        let wanted = layer.features.iter().filter(|feature| !feature.removed);
        Self {
            layer,
            found: wanted.filter_map(|feature| Some((feature, *feature.fault.clone()?))).collect(),
        }
    }

    pub(super) fn add(&mut self, feature: &'a Feature, error: Error) {
        self.found.push((feature, error));
    }

    /// Adds advice to the first error, which is the one that is sure to be seen.
    pub(super) fn advise_first(&mut self, advice: impl FnOnce(&Feature) -> Option<String>) {
        if let Some((feature, error)) = self.found.first_mut()
            && let Some(advice) = advice(feature)
        {
            *error = error.clone().advise(advice);
        }
    }

    /// The error of the first that `is_needed`, and so may not be skipped.
    pub(super) fn refuse(&self, is_needed: impl Fn(&'a Feature) -> bool, why: &str) -> Result<()> {
        let needed = self.found.iter().find(|found| is_needed(found.0));
        needed.map_or(Ok(()), |(feature, error)| {
            Err(self.layer.blame_feature(feature, error.clone()).advise(why))
        })
    }

    /// Lists them if they may be skipped, and is otherwise the error of the first. Unless some
    /// feature `is_sound`, the fault is the file's and skipping cannot help.
    pub(super) fn settle(
        mut self,
        is_sound: bool,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<()> {
        /// So many are listed with their cause, and the others by their number alone.
        const EXPLAINED: usize = 20;
        self.found.sort_by_key(|found| found.0.number);
        let blamed =
            |(feature, error): &(&Feature, Error)| self.layer.blame_feature(feature, error.clone());
        match self.found.first() {
            Some(first) if !is_sound => return Err(blamed(first)),
            Some(first) if !options.skip_invalid => {
                return Err(blamed(first).advise(format!(
                    "{} skips what cannot be read",
                    option!(skip_invalid = true)
                )));
            }
            _ => {}
        }
        remarks.hints.extend(
            self.found.iter().take(EXPLAINED).map(|found| format!("skipped {}", blamed(found))),
        );
        let others: Vec<String> =
            self.found.iter().skip(EXPLAINED).map(|found| found.0.number.to_string()).collect();
        if !others.is_empty() {
            let title = self.layer.title();
            let counts = self.layer.counts;
            remarks.hints.push(format!(
                "skipped {} more of {title}: {counts} {}",
                others.len(),
                others.join(", ")
            ));
        }
        Ok(())
    }
}
