//! Keywords become the command's flags, so that the library's parser gives them their checks,
//! their defaults and their messages.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, Command};
use crushsat::flags::ProblemArgs;
use crushsat::{Goal, Settings};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyMapping, PyString};

use crate::errors::raise;

/// The one keyword that is spelt as in a board file, and is no flag.
const GOAL: &str = "goal";

/// The flags that say what is asked, and some others.
#[derive(clap::Args)]
pub struct WithProblem<Rest: clap::Args> {
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    pub rest: Rest,
}

pub fn parse<Flags: clap::Args>(keywords: &Bound<PyDict>) -> PyResult<Flags> {
    let command = Flags::augment_args(Command::new("crushsat").no_binary_name(true));
    let mut words = Vec::new();
    for (name, value) in keywords {
        let name: String = name.extract()?;
        let flag = command.get_arguments().find(|flag| keyword(flag) == name);
        match flag {
            None if name != GOAL => return Err(unknown(&name, &command)),
            _ if value.is_none() => {}
            None => words.push(goal_switch(&value)?),
            Some(flag) => words.extend(word(flag, &value)?),
        }
    }
    let matches = command.try_get_matches_from(words);
    let flags = matches.and_then(|matches| Flags::from_arg_matches(&matches));
    flags.map_err(|error| {
        let message = error.to_string();
        PyValueError::new_err(message.trim_start_matches("error: ").trim_end().to_owned())
    })
}

fn keyword(flag: &Arg) -> String {
    flag.get_long().unwrap_or_default().replace('-', "_")
}

fn unknown(name: &str, command: &Command) -> PyErr {
    let mut known = Vec::from_iter(command.get_arguments().map(keyword).chain([GOAL.into()]));
    known.sort();
    let known = known.join(", ");
    PyTypeError::new_err(format!("`{name}` is not a keyword here; they are {known}"))
}

fn goal_switch(value: &Bound<PyAny>) -> PyResult<OsString> {
    let mut settings = Settings::default();
    settings.set(GOAL, value.str()?.to_str()?).map_err(raise)?;
    Ok(match settings.goal {
        Some(Goal::Clear) => "--clear".into(),
        _ => "--max-score".into(),
    })
}

/// `--flag=value` is one word, so that no value can pass for another flag.
fn word(flag: &Arg, value: &Bound<PyAny>) -> PyResult<Option<OsString>> {
    let mut word = OsString::from(format!("--{}", flag.get_long().unwrap_or_default()));
    if !flag.get_action().takes_values() {
        let not_a_switch = |_| PyValueError::new_err(format!("{} is True or False", keyword(flag)));
        let is_on: bool = value.extract().map_err(not_a_switch)?;
        return Ok(is_on.then_some(word));
    }
    word.push("=");
    if value.is_instance_of::<PyString>() || value.hasattr("__fspath__")? {
        word.push(value.extract::<PathBuf>()?);
    } else if let Ok(counts) = value.cast::<PyMapping>() {
        let entries = counts
            .items()?
            .extract::<Vec<(Bound<PyAny>, Bound<PyAny>)>>()?;
        let entries = entries
            .iter()
            .map(|(name, count)| format!("{name}={count}"));
        word.push(Vec::from_iter(entries).join(","));
    } else if let Ok(items) = value.try_iter() {
        let items = items.map(|item| Ok(item?.str()?.to_string()));
        let items = items.collect::<PyResult<Vec<_>>>()?;
        if items.is_empty() {
            return Ok(None);
        }
        word.push(items.join(","));
    } else {
        word.push(value.str()?.to_str()?);
    }
    Ok(Some(word))
}
