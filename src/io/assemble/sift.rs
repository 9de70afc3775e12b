//! Leaving features out: those that fail a filter, and on request those that cannot be read.

use std::collections::{BTreeSet, HashSet};

use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer};
use crate::io::loaded::Remarks;
use crate::io::table::header::position;
use crate::io::text::{counted, list};
use crate::io::{Filter, ReadOptions};
use crate::spelling::{Mention, option};

/// What is filtered.
pub(super) struct Subject<'a> {
    pub(super) noun: &'static str,
    pub(super) option: Mention,
    pub(super) filters: &'a [Filter],
    /// Whether a feature is one of them.
    pub(super) includes: fn(&Feature) -> bool,
}

/// Marks the features that fail a filter as removed. Each counts against the first that it fails.
pub(super) fn filter(
    layers: &mut [Layer],
    subject: &Subject,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<()> {
    let Subject { noun, ref option, filters, includes } = *subject;
    let counts = |feature: &Feature| includes(feature) || feature.fault.is_some();
    let mut left =
        layers.iter().flat_map(|layer| &layer.features).filter(|feature| counts(feature)).count();
    for filter in filters {
        let said = option.clone().with_text(filter);
        if !layers.iter().any(|layer| filter.applies_to(layer)) {
            return Err(no_such_column(layers, &filter.column).at(said));
        }
        let mut removed = 0;
        let mut wordy = 0;
        let mut met = vec![false; filter.sought().len()];
        for layer in layers.iter_mut() {
            if !filter.applies_to(layer) {
                let lack = format!(
                    "it has no column {:?}, which counts as empty in {said}",
                    filter.column
                );
                layer.hints.push(lack);
            }
            let mut test = filter.bind(layer, options.decimal);
            for at in 0..layer.features.len() {
                let feature = &layer.features[at];
                let passes = feature.slipped
                    || test.passes(feature).map_err(|error| layer.blame_feature(feature, error))?;
                if !passes && !feature.removed {
                    removed += usize::from(counts(feature));
                    layer.features[at].removed = true;
                }
            }
            wordy += test.wordy;
            met.iter_mut().zip(test.met).for_each(|(met, here)| *met |= here);
        }
        let line = format!("{said} removed {removed} of {}", counted(left, noun));
        left -= removed;
        let unmet: Vec<_> = filter
            .sought()
            .iter()
            .zip(met)
            .filter(|sought| !sought.1)
            .map(|sought| sought.0)
            .collect();
        if left == 0 && (noun != "site" || options.candidates.is_none()) {
            return Err(Error::input(format!(
                "{line}, which leaves none; the column holds {}",
                values(layers, filter)
            )));
        } else if !unmet.is_empty() {
            remarks.hints.push(format!(
                "{said}: no {noun} has {}; the column holds {}",
                list(unmet),
                values(layers, filter)
            ));
        }
        if wordy > 0 {
            remarks
                .hints
                .push(format!("{said}: {} without a number did not pass", counted(wordy, "cell")));
        }
        remarks.notes.push(line.clone());
        remarks.filtered.push(line);
    }
    Ok(())
}

pub(super) fn no_such_column(layers: &[Layer], name: &str) -> Error {
    let mut seen = HashSet::new();
    let columns = layers.iter().flat_map(|layer| &layer.columns).filter(|&name| seen.insert(name));
    // All of them, for the wanted one is as likely to be the last.
    let columns: Vec<String> = columns.map(|name| list([name])).take(100).collect();
    let columns = if columns.is_empty() { "none".into() } else { columns.join(", ") };
    let error = Error::input(format!("there is no column {name:?}; the columns are {columns}"));
    if let [layer] = layers { layer.blame(error) } else { error }
}

fn values(layers: &[Layer], filter: &Filter) -> String {
    let cells = layers.iter().flat_map(|layer| {
        let column = position(&layer.columns, &filter.column);
        layer.features.iter().filter_map(move |feature| feature.text(column?))
    });
    list(cells.collect::<BTreeSet<_>>())
}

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
