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
