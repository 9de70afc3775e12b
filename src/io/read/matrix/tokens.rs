//! A cursor over numbers that white space separates.

use crate::error::{Error, ErrorKind, Result};
use crate::io::limits::UNLISTED;
use crate::io::quantity::number::not_a_number;
use crate::io::text::{clip, line_at};
use crate::{limits, memory};

/// The memory that a column takes with its cost and id. A row takes less.
const BYTES_A_LINE: u64 = 70;

/// A whole number of this many digits fits a `u64`.
const DIGITS: usize = 19;

/// A comment runs from a word that starts with `#`, `%` or `c` to the end of its line.
#[derive(Clone)]
pub(super) struct Tokens<'a> {
    text: &'a str,
    offset: usize,
    aligned: bool,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, offset: 0, aligned: true }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// Adds the current line to an error.
    pub(super) fn locate(&self, error: Error) -> Error {
        let offset = self.offset.min(self.text.trim_end().len());
        error.at(format_args!("line {}", line_at(self.text, offset)))
    }

    /// Notes whether the row or column that comes next starts a line.
    pub(super) fn begin_record(&mut self) {
        self.skip_blanks();
        self.aligned &=
            self.text[..self.offset].trim_end_matches([' ', '\t']).ends_with(['\n', '\r']);
    }

    /// Whether every record so far started a line.
    pub(super) fn is_aligned(&self) -> bool {
        self.aligned
    }

    pub(super) fn at_end(&mut self) -> bool {
        self.skip_blanks();
        self.peek().is_none()
    }

    /// The next word, which is empty at the end.
    pub(super) fn word(&mut self) -> &'a str {
        self.skip_blanks();
        let start = self.offset;
        self.skip_while(|byte| byte > b' ');
        &self.text[start..self.offset]
    }

    pub(super) fn next_is_whole(&mut self) -> bool {
        let word = self.word();
        !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// A count in the header, checked before any memory is set aside for it.
    pub(super) fn header_count(&mut self, what: &str) -> Result<usize> {
        let count = self.whole().map_err(|error| self.locate(error))?;
        let excess = match count {
            _ if count > limits::COUNT => format!("the limit of {}", limits::COUNT),
            _ if count > self.text.len() + UNLISTED => {
                format!("{} bytes can hold", self.text.len())
            }
            _ => {
                let claim = format!("the {count} {what} that the header claims");
                return memory::check(claim, BYTES_A_LINE * count as u64).map(|()| count);
            }
        };
        let cause = format!("the header claims {count} {what}, which is more than {excess}");
        Err(self.locate(Error::new(ErrorKind::Limit, cause)))
    }

    pub(super) fn cost(&mut self, column: usize) -> Result<f64> {
        if let Some(whole) = self.digits() {
            return Ok(whole as f64);
        }
        let word = self.word();
        word.parse().ok().filter(|cost: &f64| cost.is_finite()).ok_or_else(|| {
            let error = if word.is_empty() { truncated() } else { not_a_number("cost", word) };
            self.locate(error.at(format_args!("column {column}")))
        })
    }

    /// A count and that many numbers from 1 to `last`, as an ascending set counted from 0.
    pub(super) fn counted_list(
        &mut self,
        what: &str,
        last: usize,
        list: &mut Vec<u32>,
    ) -> Result<()> {
        for _ in 0..self.whole()? {
            list.push(self.index(what, last)?);
        }
        make_set(list);
        Ok(())
    }

    /// The numbers from 1 to `last` on the next line, as an ascending set counted from 0.
    pub(super) fn line_list(&mut self, what: &str, last: usize, list: &mut Vec<u32>) -> Result<()> {
        loop {
            list.push(self.index(what, last)?);
            self.skip_while(|byte| byte <= b' ' && !ends_line(byte));
            if self.peek().is_none_or(|byte| ends_line(byte) || starts_comment(byte)) {
                make_set(list);
                return Ok(());
            }
        }
    }

    #[inline]
    fn index(&mut self, what: &str, last: usize) -> Result<u32> {
        match self.whole()? {
            number if (1..=last).contains(&number) => Ok(number as u32 - 1),
            number => Err(Error::input(format!(
                "{what} {number} is out of range; it must be from 1 to {last}"
            ))),
        }
    }

    #[inline]
    fn whole(&mut self) -> Result<usize> {
        self.digits().ok_or_else(|| match self.word() {
            "" => truncated(),
            word if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                Error::new(ErrorKind::Limit, format!("{} is past every limit", clip(word)))
            }
            word => Error::input(format!("{:?} is not a whole number from 0 up", clip(word))),
        })
    }

    /// The next word if it is a whole number. Any other word is left unread.
    #[inline]
    fn digits(&mut self) -> Option<usize> {
        self.skip_blanks();
        let rest = &self.text.as_bytes()[self.offset..];
        let mut value = 0u64;
        let mut length = 0;
        while let Some(digit @ 0..=9) = rest.get(length).map(|byte| byte.wrapping_sub(b'0')) {
            value = value.wrapping_mul(10).wrapping_add(digit.into());
            length += 1;
        }
        if !(1..=DIGITS).contains(&length) || rest.get(length).is_some_and(|&byte| byte > b' ') {
            return None;
        }
        let value = usize::try_from(value).ok()?;
        self.offset += length;
        Some(value)
    }

    #[inline]
    fn skip_blanks(&mut self) {
        self.skip_while(|byte| byte <= b' ');
        while self.peek().is_some_and(starts_comment) {
            self.skip_while(|byte| !ends_line(byte));
            self.skip_while(|byte| byte <= b' ');
        }
    }

    #[inline]
    fn skip_while(&mut self, skipped: impl Fn(u8) -> bool) {
        while self.peek().is_some_and(&skipped) {
            self.offset += 1;
        }
    }

    #[inline]
    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }
}

fn starts_comment(byte: u8) -> bool {
    matches!(byte, b'#' | b'%' | b'c')
}

fn ends_line(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn make_set(list: &mut Vec<u32>) {
    if !list.is_sorted_by(|a, b| a < b) {
        list.sort_unstable();
        list.dedup();
    }
}

fn truncated() -> Error {
    Error::input("the file ends before all that its header announces; it may be truncated")
}
