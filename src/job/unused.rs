//! Hints for the options that have no effect on what is asked or written.

use super::{Job, Options};
use crate::io::Length;
use crate::model::Question;
use crate::render::Format;
use crate::spelling::option;

impl Options {
    /// Hints for the options that do not bear on the question. Work that `keeps_weights` passes them on.
    pub fn unused(&self, keeps_weights: bool) -> Vec<String> {
        let mut hints = Vec::new();
        let weighs = keeps_weights
            || self.is_audit
            || self.curve
            || matches!(self.question(), Question::Budget(_) | Question::Share(_));
        if self.read.weight_column.is_some() && !weighs {
            let why = "everything must be covered, whatever it weighs";
            hints.push(option!(weight_column).has_no_effect(why));
        }
        if self.allow_gaps && self.is_audit {
            hints.push(option!(allow_gaps = true).has_no_effect("an audit lists the gaps anyway"));
        }
        if self.backup == Some(0) {
            hints.push(option!(backup = "0").has_no_effect("it lets no site close"));
        }
        if self.allow_gaps && self.curve && self.budget.is_none() {
            let why = "a curve ends at all that can be covered";
            hints.push(option!(allow_gaps = true).has_no_effect(why));
        }
        if self.allow_gaps && matches!(self.question(), Question::Share(_)) {
            hints.push(
                option!(allow_gaps = true)
                    .has_no_effect("the share is of everything, in reach or not"),
            );
        }
        hints
    }
}

impl Job {
    /// Hints for the options that none of these formats has a use for.
    pub fn unused_by(&self, formats: &[Format], rally_altitude: Option<Length>) -> Vec<String> {
        let mut hints = Vec::new();
        let is_rally = |format| matches!(format, &Format::Plan | Format::Waypoints | Format::Ral);
        if rally_altitude.is_some() && !formats.iter().any(is_rally) {
            let why = "no .plan, .waypoints or .ral file is written";
            hints.push(option!(rally_altitude).has_no_effect(why));
        }
        let is_map = |format| matches!(format, &Format::Html | Format::Svg);
        if !self.options.background.is_empty() && !formats.iter().any(is_map) {
            hints.push(option!(background).has_no_effect("no .html or .svg file is written"));
        }
        let is_matrix = self.loaded.instance().matrix().is_some();
        if self.options.details && is_matrix && !formats.contains(&Format::Text) {
            let why = "a matrix's result lists every site, and has no stretches";
            hints.push(option!(details = true).has_no_effect(why));
        }
        hints
    }
}
