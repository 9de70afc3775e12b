//! The options that say what to do with an input, and the whole set that a user may give.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use crate::declare::{Declaration, Declared, choices, declare};
use crate::error::{Error, Result};
use crate::io::{Length, ReadOptions};
use crate::model::Question;
use crate::settings::{Engine, Fixing, Settings};
use crate::spelling::Mention;

/// How long an explanation looks for the answer, unless the options say.
const TIME_TO_EXPLAIN: Duration = Duration::from_secs(60);

declare! {
    /// Every option of the command and of Python: what to read, what to ask and how to solve.
    #[derive(Clone, Debug, Default)]
    pub struct Options {
        "Options" {
            /// Cover all that can be covered, if some points are out of reach
            allow_gaps: bool {}
            /// Stop after this long with the best result so far, as Ctrl-C does
            time_limit: Option<Duration> { value: "SECONDS" }
        }
        "Other questions" {
            /// Every point stays covered when any K chosen sites close
            backup: Option<usize> { value: "K", conflicts: &["budget"] }
            /// Cover the most length or weight for this cost
            budget: Option<f64> { value: "COST" }
            /// Find the least common radius at which the budget covers everything
            least_radius: bool { requires: Some("budget"), conflicts: &["radius", "radius_column"] }
            /// Tabulate what each budget covers, up to the full cover, and plot it under a map
            curve: bool { conflicts: &["backup", "least_radius"] }
            /// The cheapest sites that cover this share of the length or weight, such as 0.95
            share: Option<f64> { value: "S", conflicts: &["backup", "budget", "curve", "upper_bound"] }
            /// Among the cheapest plans, take one with the most of the sites in this file, matched by place
            keep: Option<PathBuf> { value: "FILE", conflicts: &["budget", "curve", "share"] }
            /// Say whether each site is in every cheapest plan, in some or in none, and what it costs to
            /// forbid it or to force it
            importance: bool { conflicts: &["budget", "curve", "share"] }
        }
        "More output" {
            /// Draw this GIS file under the routes of a map, such as streets; may be repeated
            background: Vec<PathBuf> { value: "FILE" }
            /// The height of rally points above home [default: 50m]
            rally_altitude: Option<Length> { value: "LENGTH" }
            /// List every site, every gap, and every stretch that one site alone covers
            details: bool {}
        }
        "Solver" {
            /// What solves the parts that have no easy structure [default: auto]
            engine: Option<Engine> { value: "ENGINE" }
            /// How hard to try to rule sites out first [default: auto]
            fixing: Option<Fixing> { value: "FIXING" }
            /// Skip the tests for easy cases
            no_structure: bool {}
            /// Stop once the bound is within this share of the cost: 0.01 is one per cent [default: 0]
            gap: Option<f64> { value: "G" }
            /// Threads to use; one gives the same result every time [default: one a core]
            threads: Option<usize> { value: "N" }
            /// A cost that some cover is known not to exceed, which lets fixing rule out more sites
            upper_bound: Option<f64> { value: "COST" }
        }
        ..
        read: ReadOptions,
        is_audit: bool,
        /// The names and the values as they were given.
        texts: Vec<(String, Vec<OsString>)>,
    }
}

choices!(Engine {
    "auto" => Auto,
    "search" => Search,
    "highs" => Highs,
});

choices!(Fixing {
    "auto" => Auto,
    "full" => Full,
    "reduced-cost" => ReducedCost,
    "none" => None,
});

impl Options {
    /// Takes options by their names, each with its values as text. A switch has `true` or `false`.
    pub fn new<'a>(given: impl IntoIterator<Item = (&'a str, Vec<OsString>)>) -> Result<Self> {
        let mut options = Self::default();
        for (name, texts) in given {
            let assigned =
                options.read.assign(name, &texts).or_else(|| options.assign(name, &texts));
            assigned.ok_or_else(|| Error::input(format!("there is no option {name:?}")))??;
            options.texts.push((name.to_owned(), texts));
        }
        options.check()?;
        let question = options.question();
        options.read.open_radius = matches!(question, Question::LeastRadius(_));
        options.read.merge_twins = Some(matches!(question, Question::Backup(_)));
        Ok(options)
    }

    /// Every option, in the order of the help.
    pub fn all() -> Vec<Declaration> {
        [ReadOptions::declarations(), Self::declarations()].concat()
    }

    /// The files that they name, all of which are read.
    pub(crate) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        let ReadOptions { sites, terrain, avoid, .. } = &self.read;
        sites.iter().chain(terrain).chain(avoid).chain(&self.keep).chain(&self.background)
    }

    /// What is asked.
    pub fn question(&self) -> Question {
        match (self.backup, self.budget) {
            (Some(spares @ 1..), _) => Question::Backup(spares),
            (_, Some(budget)) if self.least_radius => Question::LeastRadius(budget),
            (_, Some(budget)) => Question::Budget(budget),
            _ => self.share.map_or(Question::Cheapest, Question::Share).simplified(),
        }
    }

    /// Refuses any question but the cheapest cover, for work that knows no other, and says `why`.
    pub fn check_cheapest(&self, why: &str) -> Result<()> {
        match self.question() {
            Question::Cheapest => Ok(()),
            other => {
                Err(Error::input(format!("{why}, and so cannot be asked for {other}; `solve` can")))
            }
        }
    }

    /// How to solve, but for the time limit, which a [`Job`](super::Job) counts down.
    pub(super) fn settings(&self) -> Settings {
        let settings = Settings::default()
            .engine(self.engine.unwrap_or_default())
            .fixing(self.fixing.unwrap_or_default())
            .gap(self.gap.unwrap_or(0.0))
            .threads(self.threads.unwrap_or(0))
            .allow_gaps(self.allow_gaps)
            .use_structure(!self.no_structure);
        self.upper_bound.into_iter().fold(settings, Settings::upper_bound)
    }

    /// How to look for the answer that an explanation tells of. One thread tells the same story
    /// every time, and nobody asks for the proof.
    pub fn settings_to_explain(&self) -> Result<Settings> {
        self.check_cheapest(
            "`explain` tests the easy cases, which hold for the cheapest cover alone",
        )?;
        let settings = self.settings().threads(self.threads.unwrap_or(1)).proof_memory(0);
        Ok(settings.time_limit(self.time_limit.unwrap_or(TIME_TO_EXPLAIN)))
    }

    /// Refuses options that conflict, and one without the option that it requires.
    fn check(&self) -> Result<()> {
        let given: Vec<Declaration> = self.read.given().chain(self.given()).collect();
        for option in &given {
            let own = option.mention();
            if let Some(other) = given.iter().find(|other| option.conflicts.contains(&other.name)) {
                return Err(Error::input(format!("{own} cannot be used with {}", other.mention())));
            }
            let is_missing = |name: &&str| given.iter().all(|other| other.name != *name);
            if let Some(name) = option.requires.filter(is_missing) {
                return Err(Error::input(format!("{own} needs {} too", Mention::of(name))));
            }
        }
        Ok(())
    }
}
