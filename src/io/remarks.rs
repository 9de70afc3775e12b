//! What the user is told about the reading.

use std::collections::HashSet;

use crate::spelling::Mention;

#[derive(Clone, Debug, Default)]
pub(super) struct Remarks {
    pub(super) notes: Vec<String>,
    pub(super) hints: Vec<String>,
    /// For each filter, how much it removed. These are among the notes too.
    pub(super) filtered: Vec<String>,
    /// The options that only some files call for, and that were used.
    pub(super) used_options: Vec<Mention>,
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
