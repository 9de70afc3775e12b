//! The library's errors as Python's.

use pyo3::exceptions::{PyException, PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use routecover::{Error, ErrorKind};

pyo3::create_exception!(
    routecover,
    Rejected,
    PyException,
    "A certificate does not prove what it claims."
);

/// What the command ends with exit code 2 is a `ValueError`.
pub fn raised(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::Input | ErrorKind::Limit => PyValueError::new_err(error.to_string()),
        ErrorKind::Output => PyOSError::new_err(error.to_string()),
        _ => PyRuntimeError::new_err(error.to_string()),
    }
}

/// The command's message, without its advice on usage.
pub fn misused(error: &clap::Error) -> PyErr {
    let text = error.to_string();
    let message = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
    PyValueError::new_err(message.lines().map(str::trim).collect::<Vec<_>>().join(" "))
}
