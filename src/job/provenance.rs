//! The files and the options of a job, as its page states them.

use super::{Job, Kind, Options};
use crate::render::Provenance;
use crate::spelling::Mention;

impl Job {
    /// With the check that Python has. The command puts its own in that place.
    pub(crate) fn provenance(&self) -> Provenance {
        let files = self.main_file.iter().chain(&self.other_files);
        let mention = |(name, value): (&'static str, Option<String>)| match value {
            Some(value) => Mention::of(name).with_text(value).to_string(),
            None => Mention::of(name).turned_on().to_string(),
        };
        let check = "This checks the certificate, with code that the solver does not share:";
        Provenance {
            files: files.map(|file| file.display().to_string()).collect(),
            options: self.options.as_given().into_iter().map(mention).collect(),
            check: Some((check, vec!["plan.verify()".to_owned()])),
        }
    }
}

impl Options {
    /// Each value that was given, with its option's name. A switch has none.
    pub(crate) fn as_given(&self) -> Vec<(&'static str, Option<String>)> {
        let mut given = Vec::new();
        for option in Self::all() {
            let texts = self.texts.iter().filter(|(name, _)| name == option.name);
            for text in texts.flat_map(|(_, texts)| texts).map(|text| text.to_string_lossy()) {
                match option.kind {
                    Kind::Switch if text.eq_ignore_ascii_case("false") => {}
                    Kind::Switch => given.push((option.name, None)),
                    _ => given.push((option.name, Some(text.into_owned()))),
                }
            }
        }
        given
    }
}
