//! Standard output and standard error.
//!
//! Nothing in a user's file can send the terminal a command, and a reader that closes the pipe
//! early changes neither the exit code nor the files written.

use std::io::{self, BufWriter, Write};

use anstyle::{AnsiColor, Style};
use serde::Serialize;

use crate::error::{Error, Result};
use crate::job::Job;
use crate::render::plain;

/// Prints lines of results. The last gets a line break if it has none.
pub fn print(text: &str) -> Result<()> {
    stream(|out| write_lines(out, text))
}

/// Prints a result for scripts.
pub fn print_json(value: &impl Serialize) -> Result<()> {
    stream(|out| write_lines(out, &serde_json::to_string_pretty(value)?))
}

/// Lets `write` fill standard output, and flushes it.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, Pipe(io::stdout().lock()));
    write(&mut out).and_then(|()| out.flush()).map_err(Error::output)
}

/// Prints lines to standard error. A leading `error:`, `warning:` or `hint:` is coloured.
pub fn note(text: &str) {
    let labels =
        [("error:", AnsiColor::Red), ("warning:", AnsiColor::Yellow), ("hint:", AnsiColor::Cyan)];
    let mut message = Vec::new();
    let mut rest = text;
    if let Some((label, colour)) = labels.into_iter().find(|(label, _)| text.starts_with(label)) {
        let style = Style::new().bold().fg_color(Some(colour.into()));
        message.extend(format!("{style}{label}{style:#}").bytes());
        rest = &text[label.len()..];
    }
    // A failure of standard error has nowhere to be reported.
    let _ = write_lines(&mut message, rest).and_then(|()| anstream::stderr().write_all(&message));
}

/// Says on standard error how the input was understood, and what in it looks wrong.
pub fn report_input(job: &Job) {
    report_notes(job);
    hint(&job.hints());
}

/// Says on standard error how the input was understood.
pub fn report_notes(job: &Job) {
    job.loaded().notes().iter().for_each(|line| note(&plain(line)));
}

/// Prints each hint on a line of standard error.
pub fn hint(hints: &[String]) {
    hints.iter().for_each(|line| note(&format!("hint: {}", plain(line))));
}

fn write_lines(out: &mut dyn Write, text: &str) -> io::Result<()> {
    text.lines().try_for_each(|line| writeln!(out, "{}", plain(line)))
}

/// A writer that discards what a closed pipe no longer takes.
struct Pipe<W>(W);

impl<W: Write> Write for Pipe<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(self.0.flush(), ())
    }
}

fn unless_closed<T>(result: io::Result<T>, instead: T) -> io::Result<T> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(instead),
        result => result,
    }
}
