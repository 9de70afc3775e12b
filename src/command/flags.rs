//! The declared options as flags.

use std::ffi::OsString;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use crate::declare::{Declaration, Declared, Kind};
use crate::error::Result;
use crate::io::ReadOptions;
use crate::job::Options;

/// The options that most people need. They stand first, under no heading, and `-h` shows no others.
const COMMON: [&str; 9] = [
    "sites",
    "radius",
    "candidates",
    "avoid",
    "glide_ratio",
    "margin",
    "terrain",
    "allow_gaps",
    "time_limit",
];

/// The options that say what is asked. They bear on how the input is read.
const QUESTION: [&str; 4] = ["backup", "budget", "least_radius", "share"];

/// The declared options that were given.
///
/// Flattened into a command's arguments, it adds the flags that say what to read and what is asked.
/// The command adds any others with [`named`] or [`others`].
#[derive(Debug)]
pub struct Flags(Vec<(&'static str, Vec<OsString>)>);

impl Flags {
    pub fn options(&self) -> Result<Options> {
        Options::new(self.0.iter().cloned())
    }
}

/// The names of the options that every command with an input takes.
pub fn of_input() -> Vec<&'static str> {
    ReadOptions::declarations().iter().map(|option| option.name).chain(QUESTION).collect()
}

/// The flags of these options.
pub fn named(names: &[&str]) -> Vec<Arg> {
    Options::all().iter().filter(|option| names.contains(&option.name)).map(flag).collect()
}

/// The flags of all options but the input's.
pub fn others() -> Vec<Arg> {
    let input = of_input();
    Options::all().iter().filter(|option| !input.contains(&option.name)).map(flag).collect()
}

/// For a command that knows only the cheapest cover. It takes the questions' flags, to say why it refuses them.
pub fn hidden_if_question(flag: Arg) -> Arg {
    let is_hidden = flag.is_hide_set() || QUESTION.contains(&flag.get_id().as_str());
    flag.hide(is_hidden)
}

fn flag(option: &Declaration) -> Arg {
    // clap takes names that last as long as the program.
    let long: &'static str = option.name.replace('_', "-").leak();
    let is_common = COMMON.contains(&option.name);
    let flag = Arg::new(option.name)
        .long(long)
        .aliases(option.alias)
        .help(option.help)
        .help_heading(Some(option.heading).filter(|_| !is_common))
        .hide_short_help(!is_common);
    let action = if option.is_repeated { ArgAction::Append } else { ArgAction::Set };
    let with_value = flag.clone().action(action).value_name(option.value);
    match option.kind {
        Kind::Switch => flag.action(ArgAction::SetTrue),
        Kind::Amount => with_value.allow_hyphen_values(true),
        Kind::Choice(choices) => {
            with_value.value_parser(PossibleValuesParser::new(choices.iter().map(choice)))
        }
        Kind::Path => with_value.value_parser(value_parser!(std::path::PathBuf)),
        Kind::Text => with_value,
    }
}

fn choice(&(word, help): &(&'static str, &'static str)) -> PossibleValue {
    let choice = PossibleValue::new(word);
    if help.is_empty() { choice } else { choice.help(help) }
}

impl clap::Args for Flags {
    fn augment_args(command: Command) -> Command {
        command.args(named(&of_input())).arg(super::job_file::flag())
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |option: Declaration| {
            let texts = matches.try_get_raw(option.name).ok()??;
            let is_given = matches.value_source(option.name) == Some(ValueSource::CommandLine);
            is_given.then(|| (option.name, texts.map(OsString::from).collect()))
        };
        Ok(Self(Options::all().into_iter().filter_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
