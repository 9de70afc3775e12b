//! The crate's one error type.

use std::fmt;
use std::path::{Path, PathBuf};

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input or a setting is missing, malformed or contradictory.
    Input,
    /// The input is past one of the documented size limits.
    Limit,
    /// A result could not be written.
    Output,
    /// The solver failed on valid input.
    Internal,
}

/// What went wrong and where. An infeasible instance or an expired time limit is not an error but
/// a [`Status`](crate::Status).
///
/// ```
/// use routecover::{ErrorKind, Site};
///
/// let error = Site::new("depot", [0.0, 0.0], -3.0).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Input);
/// assert_eq!(error.place(), Some("site \"depot\""));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{cause}", self.whereabouts())]
pub struct Error {
    kind: ErrorKind,
    file: Option<PathBuf>,
    place: Option<String>,
    cause: String,
}

impl Error {
    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file concerned, if any.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The line, feature, site or vertex concerned, if any.
    pub fn place(&self) -> Option<&str> {
        self.place.as_deref()
    }

    /// The cause, without file and place.
    pub fn message(&self) -> &str {
        &self.cause
    }

    /// The error for a result that could not be written.
    #[doc(hidden)]
    pub fn output(error: std::io::Error) -> Self {
        Self::new(ErrorKind::Output, format!("cannot write the result: {error}"))
    }

    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self { kind, file: None, place: None, cause: cause.into() }
    }

    pub(crate) fn input(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, cause)
    }

    pub(crate) fn internal(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Internal, cause)
    }

    /// Adds a place. A narrower place that is already known follows it in brackets.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.place = Some(match self.place {
            Some(narrower) => format!("{place} ({narrower})"),
            None => place.to_string(),
        });
        self
    }

    /// Adds a clause to the cause.
    pub(crate) fn advise(mut self, advice: impl fmt::Display) -> Self {
        self.cause = format!("{}; {advice}", self.cause);
        self
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, file: impl AsRef<Path>) -> Self {
        self.file.get_or_insert_with(|| file.as_ref().to_owned());
        self
    }

    /// What a message starts with: the file and the place, as far as they are known.
    fn whereabouts(&self) -> String {
        match (&self.file, &self.place) {
            (Some(file), Some(place)) => format!("{}, {place}: ", file.display()),
            (Some(file), None) => format!("{}: ", file.display()),
            (None, Some(place)) => format!("{place}: "),
            (None, None) => String::new(),
        }
    }
}
