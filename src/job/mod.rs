//! An input with the options that say what to do with it. The command and the Python package are thin
//! layers over this module, which is not part of the stable API.

mod answer;
mod audit;
mod background;
mod options;
mod provenance;
mod unused;
mod verdict;

pub use crate::declare::{Declaration, Kind};
pub use crate::spelling::Spelling;
pub use answer::Answer;
pub use options::Options;
pub use verdict::{Refusal, verdict_json};

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::error::Result;
use crate::io::{self, Loaded};
use crate::model::Question;
use crate::settings::Settings;
use crate::spelling::option;

/// What was read, and what is to be done with it.
#[derive(Debug)]
pub struct Job {
    options: Options,
    loaded: Loaded,
    backgrounds: Vec<io::Background>,
    /// The main input, unless it was in memory.
    main_file: Option<PathBuf>,
    /// Those of the sites, the terrain, the zones, the old sites and the backgrounds.
    other_files: Vec<PathBuf>,
    /// The time limit counts from here.
    began: Instant,
}

impl Job {
    /// Reads a file, and the files of sites and zones that the options name.
    pub fn read(path: &Path, options: Options) -> Result<Self> {
        let began = Instant::now();
        let loaded = io::read(path, &options.read)?;
        let other_files = options.files().cloned().collect();
        let main_file = Some(path.to_owned());
        Self { options, loaded, backgrounds: Vec::new(), main_file, other_files, began }.checked()
    }

    /// Reads from files and memory alike.
    #[cfg(feature = "gis")]
    pub fn read_data(
        main: io::Data,
        sites: Vec<io::Data>,
        zones: Vec<io::Data>,
        options: Options,
    ) -> Result<Self> {
        let began = Instant::now();
        let path = |data: &io::Data| match data {
            io::Data::File(path) => Some(path.clone()),
            _ => None,
        };
        let main_file = path(&main);
        let named = options.files().cloned();
        let other_files = sites.iter().chain(&zones).filter_map(path).chain(named).collect();
        let loaded = io::read_data_with_zones(main, sites, zones, &options.read)?;
        Self { options, loaded, backgrounds: Vec::new(), main_file, other_files, began }.checked()
    }

    /// Refuses the questions that cannot be asked of areas or a buffer, and then reads the backgrounds.
    fn checked(self) -> Result<Self> {
        if let Some(network) = self.loaded.instance().network() {
            if self.options.curve {
                network.refuse_region(option!(curve = true))?;
            } else if matches!(self.options.question(), Question::Budget(_)) {
                let least = option!(least_radius = true);
                network.refuse_region(format_args!("{} without {least}", option!(budget)))?;
            }
        }
        self.read_backgrounds()
    }

    /// The instance, and how its files were understood.
    pub fn loaded(&self) -> &Loaded {
        &self.loaded
    }

    /// What was assumed in the reading or looks wrong, and the options that have no effect.
    pub fn hints(&self) -> Vec<String> {
        [self.loaded.hints(), &self.options.unused(false)].concat()
    }

    /// What is to be done.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// How to solve, in the time that is left. The caller adds a way to cancel and to watch.
    pub fn settings(&self) -> Settings {
        self.time_left().into_iter().fold(self.options.settings(), Settings::time_limit)
    }

    /// Refuses an output that is an input, a part of one, or a link to either.
    pub fn check_output(&self, output: &Path) -> Result<()> {
        let mut inputs = self.main_file.iter().chain(&self.other_files);
        inputs.try_for_each(|input| io::check_not_input(output, input))
    }

    fn time_left(&self) -> Option<Duration> {
        self.options.time_limit.map(|limit| limit.saturating_sub(self.began.elapsed()))
    }
}
