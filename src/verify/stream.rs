//! The steps of a long proof, one to a line, so that each can be read, checked and forgotten.
//!
//! The file is JSON like any other. Only its line breaks are special, and a file that has lost them
//! is read whole.

use std::io::{self, BufRead, Write};

use serde_json::ser::Formatter;

use super::file::{GROWTH, explain, unreadable};
use crate::certificate::Step;
use crate::error::{Error, Result};

/// How the first line ends, and all of the last line, in the certificate of a cheapest cover.
pub(super) const OPENING: &[u8] = b"\"steps\":[";
pub(super) const CLOSING: &[u8] = b"]}}}}";

/// Compact JSON, but for a line break before each step and after the last.
#[derive(Default)]
pub(super) struct StepALine {
    /// The number of open arrays, once the key of the steps has been written.
    depth: Option<usize>,
}

impl Formatter for StepALine {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        self.depth = self.depth.or((text == "steps").then_some(0));
        out.write_all(text.as_bytes())
    }

    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth = self.depth.map(|depth| depth + 1);
        out.write_all(b"[")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"" } else { b"," })?;
        out.write_all(if self.depth == Some(1) { b"\n" } else { b"" })
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth = self.depth.map(|depth| depth - 1);
        out.write_all(if self.depth == Some(0) { b"\n]" } else { b"]" })
    }
}

/// The steps that are still in a file. They end early at a fault, which [`finish`](Self::finish) gives.
#[derive(Default)]
pub(crate) struct StepStream {
    /// `None` once the steps have ended.
    lines: Option<Box<dyn BufRead>>,
    line: Vec<u8>,
    taken: usize,
    fault: Option<Error>,
}

impl StepStream {
    /// The lines after the first.
    pub(super) fn new(lines: impl BufRead + 'static) -> Self {
        Self { lines: Some(Box::new(lines)), ..Self::default() }
    }

    /// Reads what is left, and says whether the file was whole. No verdict counts until then.
    pub(crate) fn finish(mut self) -> Result<()> {
        self.by_ref().for_each(drop);
        self.fault.map_or(Ok(()), Err)
    }

    fn read_step(&mut self, mut lines: Box<dyn BufRead>) -> Result<Step> {
        self.taken += 1;
        self.line.clear();
        lines.read_until(b'\n', &mut self.line).map_err(unreadable)?;
        crate::memory::check("a step of the proof", GROWTH * self.line.len() as u64)?;
        let text = self.line.trim_ascii_end();
        let before_comma = text.strip_suffix(b",");
        let step = serde_json::from_slice(before_comma.unwrap_or(text))
            .map_err(|error| explain(&error, self.taken))?;
        if before_comma.is_some() {
            self.lines = Some(lines);
            return Ok(step);
        }
        let mut rest = Vec::new();
        lines.read_to_end(&mut rest).map_err(unreadable)?;
        let cause = match rest.trim_ascii() {
            CLOSING => return Ok(step),
            rest if CLOSING.starts_with(rest) => "truncated: the file ends before its JSON does",
            _ => "malformed: a step without a comma must be the last thing in it",
        };
        Err(Error::input(format!("the certificate is {cause}"))
            .at(format_args!("line {}", self.taken + 1)))
    }
}

impl Iterator for StepStream {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let lines = self.lines.take()?;
        self.read_step(lines).map_err(|fault| self.fault = Some(fault)).ok()
    }
}
