//! `solve`, `count` and `replay`.

use std::num::NonZeroU64;
use std::time::Instant;

use crushsat::flags::{ProblemArgs, SatArgs, SolverArgs};
use crushsat::{Engine, json};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::raise;
use crate::keywords::{self, WithProblem};
use crate::problem::{area, load};
use crate::worker;

#[pyfunction]
pub fn solve(source: &Bound<PyAny>, keywords: &Bound<PyDict>) -> PyResult<String> {
    let flags: WithProblem<SolverArgs> = keywords::parse(keywords)?;
    let options = flags.rest.to_options().map_err(raise)?;
    let problem = load(source, &flags.problem)?;
    worker::run_until(source.py(), options.cancel.clone(), move || {
        let outcome = crushsat::solve(&problem, &options)?;
        Ok(json::outcome(&problem, &outcome))
    })
}

#[derive(clap::Args)]
struct CountFlags {
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroU64>,
    #[arg(long, value_enum, default_value_t)]
    engine: Engine,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    sat: SatArgs,
}

#[pyfunction]
pub fn count(source: &Bound<PyAny>, keywords: &Bound<PyDict>) -> PyResult<String> {
    let flags: CountFlags = keywords::parse(keywords)?;
    let options = flags.sat.to_options(flags.engine).map_err(raise)?;
    let problem = load(source, &flags.problem)?;
    worker::run_until(source.py(), options.cancel.clone(), move || {
        let started = Instant::now();
        let counted = crushsat::count(&problem, &options, flags.limit.map(NonZeroU64::get))?;
        Ok(json::count(&counted, started.elapsed()))
    })
}

#[pyfunction]
pub fn replay(source: &Bound<PyAny>, plan: &str, keywords: &Bound<PyDict>) -> PyResult<String> {
    let mut flags: ProblemArgs = keywords::parse(keywords)?;
    let plan = flags.read_plan(plan).map_err(raise)?;
    let problem = load(source, &flags)?;
    let cells = area(&problem).saturating_mul(1 + plan.len());
    worker::run_sized(source.py(), cells, move || {
        Ok(json::replay(&problem, &plan))
    })
}
