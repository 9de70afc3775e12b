//! Leaving out the features that fail a filter.
//!
//! Where several files hold sites, one that lacks a filter's column has empty cells there. A route may still end
//! at a site that was removed.

use std::collections::BTreeSet;

use super::choose::no_such_column;
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer};
use crate::io::options::{Filter, ReadOptions};
use crate::io::remarks::Remarks;
use crate::io::table::header::position;
use crate::io::text::{counted, list};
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
pub(super) fn apply(
    layers: &mut [Layer],
    subject: &Subject,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<()> {
    let Subject { noun, ref option, filters, includes } = *subject;
    // A zone that is removed makes the problem easier, so nothing later shows a mistake.
    let is_of_zones = *option == option!(avoid_where);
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
        let mut blank = 0;
        let mut met = vec![false; filter.sought().len()];
        for layer in layers.iter_mut() {
            if !filter.applies_to(layer) && is_of_zones {
                let column = &filter.column;
                layer.hints.push(format!(
                    "it has no column {column:?}, so {said} removes none of its zones"
                ));
                continue;
            } else if !filter.applies_to(layer) {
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
                    blank += usize::from(test.is_blank(feature));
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
        let none_left =
            || format!("{line}, which leaves none; the column holds {}", values(layers, filter));
        if left == 0 && is_of_zones {
            remarks.hints.extend((removed > 0).then(none_left));
        } else if left == 0 && (noun != "site" || options.candidates.is_none()) {
            return Err(Error::input(none_left()));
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
        if blank > 0 && is_of_zones {
            remarks
                .hints
                .push(format!("{said}: {} with an empty cell did not pass", counted(blank, noun)));
        }
        remarks.notes.push(line.clone());
        remarks.filtered.extend((!is_of_zones).then_some(line));
    }
    Ok(())
}

fn values(layers: &[Layer], filter: &Filter) -> String {
    let cells = layers.iter().flat_map(|layer| {
        let column = position(&layer.columns, &filter.column);
        layer.features.iter().filter_map(move |feature| feature.text(column?))
    });
    list(cells.collect::<BTreeSet<_>>())
}
