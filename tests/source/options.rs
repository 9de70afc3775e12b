//! Messages name options through `option!`, and only options that are declared.

use routecover::job::{Declaration, Kind, Options};

use crate::{sources, split_name};

/// Other programs' command lines, which messages quote.
const FOREIGN: [&str; 3] = ["cargo install", "pip install", "soffice"];

fn declared(name: &str) -> Option<Declaration> {
    Options::all().into_iter().find(|option| option.name == name)
}

/// Whether a line has `--name`, or `--{name}` to be filled in. XML's `<!--` is no flag.
fn spells_a_flag(line: &str) -> bool {
    let is_flag = |(at, _): (usize, &str)| {
        !line[..at].ends_with(['-', '!'])
            && line[at + 2..].starts_with(|c: char| c.is_ascii_lowercase() || c == '{')
    };
    line.match_indices("--").any(is_flag) && !FOREIGN.iter().any(|other| line.contains(other))
}

/// Whether what follows `option!(` is a declared option, with a value that it takes.
fn is_sound(mention: &str) -> bool {
    let (name, rest) = split_name(mention.trim_start());
    let Some(option) = declared(name) else { return false };
    let value = rest.trim_start().strip_prefix("= ");
    let is_turned_on = value.is_some_and(|value| value.starts_with("true"));
    let word = value.and_then(|value| value.strip_prefix('"')?.split('"').next());
    match (option.kind, word) {
        (Kind::Switch, _) => is_turned_on,
        (Kind::Choice(choices), Some(word)) => choices.iter().any(|choice| choice.0 == word),
        _ => !is_turned_on,
    }
}

#[test]
fn no_message_of_the_library_spells_a_flag() {
    let mut found = Vec::new();
    for source in sources() {
        if !source.name.starts_with("command/") && source.name != "spelling" {
            let lines = source.code.lines().filter(|line| spells_a_flag(line));
            found.extend(lines.map(|line| format!("{}: {}", source.name, line.trim())));
        }
    }
    assert!(found.is_empty(), "use option!() in:\n{}", found.join("\n"));
}

#[test]
fn every_option_that_a_message_names_is_declared() {
    let mut count = 0;
    for source in sources() {
        for mention in source.code.split("option!(").skip(1) {
            assert!(is_sound(mention), "{}: {:?}", source.name, mention.lines().next());
            count += 1;
        }
    }
    assert!(count > 100);
}

#[test]
fn these_checks_tell_right_from_wrong() {
    assert!(spells_a_flag(r#""give --radius""#) && spells_a_flag(r#""give --{what}-layer""#));
    assert!(!spells_a_flag(r#""<!--x", "-----Related", "a -- b""#));
    assert!(["radius)", "planar = true)", r#"edges = "straight")"#].into_iter().all(is_sound));
    let wrong = ["raduis)", "planar)", "radius = true)", r#"edges = "bent")"#];
    assert!(!wrong.into_iter().any(is_sound));
}

#[test]
fn declarations_have_distinct_names_and_refer_to_each_other() {
    let all = Options::all();
    for option in &all {
        assert_eq!(all.iter().filter(|other| other.name == option.name).count(), 1);
        assert!(!spells_a_flag(option.help), "{}", option.name);
        for name in option.conflicts.iter().chain(&option.requires) {
            assert!(declared(name).is_some(), "{} refers to {name}", option.name);
        }
    }
}
