//! The command lines that check a result, for its page.

use std::path::Path;

use clap::{Args, Command};

use super::verify;
use crate::job::Options;

/// A sentence, and the lines. The result came from running the `command` on a `file`.
pub fn check(
    command: &str,
    file: &Path,
    options: &Options,
    certificate: Option<&Path>,
) -> (&'static str, Vec<String>) {
    let line = |command: &str, takes: &dyn Fn(&str) -> bool| {
        let mut words = vec![format!("routecover {command}"), quoted(&file.to_string_lossy())];
        for (name, value) in options.as_given().into_iter().filter(|(name, _)| takes(name)) {
            words.push(format!("--{}", name.replace('_', "-")));
            words.extend(value.as_deref().map(quoted));
        }
        let proof = certificate.map_or("proof.json".into(), Path::to_string_lossy);
        format!("{} --certificate {}", words.join(" "), quoted(&proof))
    };
    let checker = verify::Args::augment_args(Command::new("verify"));
    let verify = line("verify", &|name| checker.get_arguments().any(|flag| flag.get_id() == name));
    match certificate {
        Some(_) => {
            ("This checks the certificate, with code that the solver does not share:", vec![verify])
        }
        None => (
            "This run saved no certificate. These lines write one, and check it with code that the \
             solver does not share:",
            vec![line(command, &|_| true), verify],
        ),
    }
}

/// As one word for the system's shell. On Windows only double quotes suit both `cmd` and PowerShell.
fn quoted(text: &str) -> String {
    let more = if cfg!(windows) { "\\" } else { "=,@%" };
    let is_safe = |c: char| c.is_alphanumeric() || "_-+.:/".contains(c) || more.contains(c);
    match !text.is_empty() && text.chars().all(is_safe) {
        true => text.to_owned(),
        false if cfg!(windows) => format!("\"{}\"", text.replace('"', "\"\"")),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}
