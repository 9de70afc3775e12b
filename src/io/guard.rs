//! Protection against damaged input to other crates' parsers.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::limits::NESTING;
use crate::error::{Error, ErrorKind, Result};

/// Other crates do not promise never to panic on a damaged file.
pub(super) fn guarded<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(Error::input("the input is damaged")))
}

pub(super) fn damaged(what: &str, cause: impl std::fmt::Display) -> Error {
    Error::input(format!("the {what} is damaged or truncated: {cause}"))
}

pub(super) fn too_deep() -> Error {
    Error::new(
        ErrorKind::Limit,
        format!("the nesting is deeper than the limit of {NESTING} levels"),
    )
}

/// Refuses brackets so deep that a recursive parser could overflow the stack.
pub(super) fn check_brackets(text: &str) -> Result<()> {
    let mut depth = 0usize;
    for byte in text.bytes() {
        match byte {
            b'(' | b'[' if depth == NESTING => return Err(too_deep()),
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}
