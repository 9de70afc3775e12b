//! The options of an audit, which chooses no sites.

use super::Options;
use crate::declare::Declared;
use crate::error::{Error, Result};
use crate::model::Question;

impl Options {
    /// Those that an audit takes besides the input's.
    pub const OF_AN_AUDIT: [&str; 6] =
        ["allow_gaps", "background", "time_limit", "threads", "details", "rally_altitude"];

    /// The same, for a job whose answer is an audit. Options that say how to choose sites are refused.
    pub fn for_audit(mut self) -> Result<Self> {
        if let Some(option) = self.given().find(|option| !Self::bears_on_an_audit(option.name)) {
            let option = option.mention();
            return Err(Error::input(format!(
                "an audit chooses no sites, so {option} does not apply"
            )));
        }
        self.is_audit = true;
        Ok(self)
    }

    /// Whether an audit takes this option, which is not one of reading.
    pub(crate) fn bears_on_an_audit(name: &str) -> bool {
        name == "backup" || Self::OF_AN_AUDIT.contains(&name)
    }

    /// How many sites may close.
    pub(super) fn spares(&self) -> usize {
        if let Question::Backup(spares) = self.question() { spares } else { 0 }
    }
}
