//! Standard output and error, where a closed pipe is no reason to panic.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use crate::formats::atomic;
use crate::run::Error;

pub(super) fn print(text: impl Display) -> Result<(), Error> {
    atomic::write_with(Path::new("-"), |out| write!(out, "{text}"))
}

/// Prints one line of JSON.
pub(super) fn json(value: &impl serde::Serialize) -> Result<(), Error> {
    atomic::write_with(Path::new("-"), |out| {
        serde_json::to_writer(&mut *out, value)?;
        writeln!(out)
    })
}

/// Prints a line on standard error.
pub(super) fn note(line: impl Display) {
    // There is nowhere left to report a failure.
    let _ = writeln!(io::stderr(), "{line}");
}
