//! The library's errors as Python's.

use crushsat::Error;
use pyo3::exceptions::{PyRuntimeError, PyUserWarning, PyValueError};
use pyo3::{PyErr, PyResult, create_exception};
use serde::de::DeserializeOwned;

create_exception!(
    crushsat,
    BoardWarning,
    PyUserWarning,
    "Something was dropped from a board as it was read, or looks like a mistake."
);

create_exception!(
    crushsat,
    LimitError,
    PyRuntimeError,
    "A formula was asked for its contents, though a limit kept it from being built."
);

pub fn raise(error: Error) -> PyErr {
    match error {
        Error::Input(message) => PyValueError::new_err(message),
        fault => PyRuntimeError::new_err(fault.to_string()),
    }
}

/// Reads `json` that Python made of a user's value, which should be `expected`.
pub fn from_json<T: DeserializeOwned>(json: &str, expected: &str) -> PyResult<T> {
    serde_json::from_str(json).map_err(|error| {
        // The user never saw the text, so a place in it would not help.
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ");
        let cause = cause.map_or(&*message, |(cause, _)| cause);
        PyValueError::new_err(format!("{expected}: {cause:.200}"))
    })
}
