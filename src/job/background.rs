//! What a job's maps show under the routes.

use super::Job;
use crate::error::Result;
use crate::io::Background;
#[cfg(feature = "gis")]
use crate::io::Data;

impl Job {
    /// Adds backgrounds from files and memory alike, over those that the options name.
    #[cfg(feature = "gis")]
    pub fn with_backgrounds(mut self, backgrounds: Vec<Data>) -> Result<Self> {
        for data in backgrounds {
            if let Data::File(path) = &data {
                self.other_files.push(path.clone());
            }
            self.add(Background::read_data(data, self.loaded.instance(), &self.options.read)?);
        }
        Ok(self)
    }

    /// From the bottom up.
    pub fn backgrounds(&self) -> &[Background] {
        &self.backgrounds
    }

    /// Reads the backgrounds that the options name.
    pub(super) fn read_backgrounds(mut self) -> Result<Self> {
        for path in self.options.background.clone() {
            self.add(Background::read(&path, self.loaded.instance(), &self.options.read)?);
        }
        Ok(self)
    }

    fn add(&mut self, background: Background) {
        self.loaded.note_background(&background);
        self.backgrounds.push(background);
    }
}
