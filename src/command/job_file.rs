//! `--job FILE`: a command's flags from a TOML file.
//!
//! The file's keys become more arguments, so the one parser checks them as it does the others.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command, ValueHint, value_parser};
use toml::{Table, Value};

use crate::error::{Error, Result};
use crate::io;

const JOB: &str = "job";

/// The argument that has no flag, and the keys that give it.
const FILE: &str = "file";
const KEYS_OF_FILE: [&str; 3] = ["routes", "input", "file"];

/// The keys that name the plan's own files, each with the commands that take it. No other overwrites them.
const OF_THE_PLAN: [(&str, &[&str]); 3] =
    [("output", &["solve"]), ("certificate", &["solve", "verify"]), ("veripb", &["verify"])];

pub fn flag() -> Arg {
    Arg::new(JOB)
        .long(JOB)
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .help("Take flags from this TOML file, such as radius = \"2.5km\"")
}

/// The arguments with those of their job file, if they name one, and a note of what it gave.
pub fn expand(
    program: fn() -> Command,
    mut arguments: Vec<OsString>,
) -> Result<(Vec<OsString>, String)> {
    let names_a_job = arguments.iter().any(|word| word.as_encoded_bytes().starts_with(b"--job"));
    let lenient = || program().ignore_errors(true).try_get_matches_from(&arguments).ok();
    let matches = names_a_job.then(lenient).flatten();
    let Some((name, given)) = matches.as_ref().and_then(ArgMatches::subcommand) else {
        return Ok((arguments, String::new()));
    };
    let Ok(Some(path)) = given.try_get_one::<PathBuf>(JOB) else {
        return Ok((arguments, String::new()));
    };
    let (program, folder) = (program(), path.parent().unwrap_or(Path::new("")));
    if let Ok(Some(certificate)) = given.try_get_one::<PathBuf>("certificate") {
        io::check_not_input(certificate, path)?;
    }
    let (mut added, mut used, mut unused) = (Vec::new(), Vec::new(), Vec::new());
    for (key, value) in &read(path).map_err(|error| error.in_file(path))? {
        let at_key = |error: Error| error.at(format!("the key {key:?}")).in_file(path);
        let long = key.replace('_', "-");
        let takers: Vec<(&str, &Arg)> = program
            .get_subcommands()
            .filter(|command| command.get_arguments().any(|flag| flag.get_id() == JOB))
            .filter_map(|command| Some((command.get_name(), flag_of(command, &long)?)))
            .collect();
        if takers.is_empty() {
            return Err(at_key(Error::input(
                "no flag has that name; `routecover solve --help` lists them, and `routes` gives FILE",
            )));
        }
        match takers.iter().find(|taker| taker.0 == name) {
            Some((_, flag))
                if given.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine) => {
            }
            Some((_, flag)) => {
                added.extend(words(flag, value, folder).map_err(at_key)?);
                used.push(key.clone());
            }
            None => unused.push(key.clone()),
        }
    }
    let after_name = arguments.iter().skip(1).position(|word| word == name).map_or(1, |at| at + 2);
    arguments.splice(after_name..after_name, added);
    let lists = [("gives".to_owned(), used), (format!("`{name}` does not use"), unused)];
    let lists = lists.iter().filter(|list| !list.1.is_empty());
    let lines =
        lists.map(|(verb, keys)| format!("{}: {verb} {}\n", path.display(), keys.join(", ")));
    Ok((arguments, lines.collect()))
}

fn read(path: &Path) -> Result<Table> {
    let text = io::read_unicode(path)?;
    text.parse().map_err(|fault: toml::de::Error| {
        let before = fault.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
        let number = before.split('\n').count();
        let line = text.lines().nth(number - 1).unwrap_or_default();
        let advice = if line.contains('\\') { BACKSLASHES } else { "write key = \"value\"" };
        Error::input(format!("it is not TOML: {}; {advice}", fault.message()))
            .at(format!("line {number}"))
    })
}

const BACKSLASHES: &str = r"put a path with backslashes in single quotes, as in 'C:\sites.csv'";

/// The flag that a key stands for, if the command has a use for it.
fn flag_of<'a>(command: &'a Command, long: &str) -> Option<&'a Arg> {
    let is_named = |flag: &&Arg| match flag.get_long() {
        Some(own) => own == long || flag.get_all_aliases().is_some_and(|all| all.contains(&long)),
        None => flag.get_id() == FILE && KEYS_OF_FILE.contains(&long),
    };
    let is_barred =
        |(key, takers): &(&str, &[&str])| *key == long && !takers.contains(&command.get_name());
    let flag = command.get_arguments().find(is_named)?;
    (!flag.is_hide_set() && long != JOB && !OF_THE_PLAN.iter().any(is_barred)).then_some(flag)
}

/// The arguments that give a flag this value, or each value of a list. Paths count from the `folder`.
fn words(flag: &Arg, value: &Value, folder: &Path) -> Result<Vec<OsString>> {
    let start = flag.get_long().map(|long| format!("--{long}"));
    if !flag.get_action().takes_values() {
        let is_on = value.as_bool().ok_or_else(|| Error::input("it must be true or false"))?;
        return Ok(start.filter(|_| is_on).map(OsString::from).into_iter().collect());
    }
    let word = |value: &Value| {
        let text = match value {
            Value::String(text) => text.clone(),
            Value::Integer(number) => number.to_string(),
            Value::Float(number) => number.to_string(),
            _ => {
                return Err(Error::input(
                    "it must be text in quotes, a number, or a list of those",
                ));
            }
        };
        let is_path = flag.get_value_hint() == ValueHint::AnyPath && text != "-";
        if is_path && text.contains(char::is_control) {
            return Err(Error::input(format!("{text:?} is no file's name; {BACKSLASHES}")));
        }
        let mut word =
            OsString::from(start.as_ref().map_or(String::new(), |start| start.clone() + "="));
        word.push(if is_path { folder.join(text) } else { text.into() });
        Ok(word)
    };
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice).iter().map(word).collect()
}
