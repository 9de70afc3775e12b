//! Making ids unique.

use std::collections::HashMap;

/// The ids in use, each with the last suffix that a repeat of it was given.
#[derive(Default)]
pub(in crate::io) struct Ids(HashMap<String, usize>);

impl Ids {
    /// Takes an id as it is. False if it is taken already.
    pub(in crate::io) fn claim(&mut self, id: &str) -> bool {
        !self.0.contains_key(id) && self.0.insert(id.to_owned(), 1).is_none()
    }

    /// Takes an id as it is, or else with the first free one of `#2`, `#3` and so on.
    pub(in crate::io) fn unique(&mut self, id: String) -> String {
        if self.claim(&id) {
            return id;
        }
        let mut suffix = self.0.get(&id).copied().unwrap_or(1);
        loop {
            suffix += 1;
            let numbered = format!("{id}#{suffix}");
            if self.claim(&numbered) {
                self.0.insert(id, suffix);
                return numbered;
            }
        }
    }
}
