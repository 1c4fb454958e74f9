//! `crosscheck`, with a Python function as the solver under test.

use std::sync::mpsc::{self, Sender};

use crushsat::Swap;
use crushsat::crosscheck::Claim;
use crushsat::flags::CrosscheckArgs;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde_json::json;

use crate::errors::{from_json, raise};
use crate::problem::{Problem, load};
use crate::{keywords, worker};

/// The library asks on its thread, and the function answers on the caller's, where Ctrl-C reaches it.
struct Question {
    problem: crushsat::Problem,
    reply: Sender<Claim>,
}

/// Gives the summary, and the problem of each disagreement in it.
#[pyfunction]
pub fn crosscheck(
    solver: &Bound<PyAny>,
    sources: Vec<Bound<PyAny>>,
    keywords: &Bound<PyDict>,
) -> PyResult<(String, Vec<Problem>)> {
    let flags: CrosscheckArgs = keywords::parse(keywords)?;
    let options = flags.to_options().map_err(raise)?;
    let problems = sources.iter().map(|source| load(source, &flags.problem));
    let problems = problems.collect::<PyResult<Vec<_>>>()?;
    let cancel = options.cancel.clone();
    let check = move |questions: &Sender<Question>| {
        let mut ask = |problem: &crushsat::Problem| {
            let ((reply, answer), problem) = (mpsc::channel(), problem.clone());
            // After an exception nobody answers, and the check has been cancelled.
            drop(questions.send(Question { problem, reply }));
            answer.recv().unwrap_or_else(|_| Claim::unknown())
        };
        flags.check(problems, &mut ask, &options)
    };
    let answer = |Question { problem, reply }| {
        let returned: String = solver.call1((Problem(problem),))?.extract()?;
        drop(reply.send(claim(&returned)?));
        Ok(())
    };
    let summary = worker::run_serving(solver.py(), cancel, check, answer)?;
    let text = json!(summary).to_string();
    let found = summary.disagreements.into_iter();
    Ok((text, found.map(|found| Problem(found.problem)).collect()))
}

fn claim(returned: &str) -> PyResult<Claim> {
    match returned {
        "null" => Ok(Claim::impossible()),
        _ if returned.starts_with('[') => {
            let expected = "a plan is a list of swaps, such as [((2, 1), (2, 2))]";
            from_json::<Vec<Swap>>(returned, expected).map(Claim::best)
        }
        _ => from_json(
            returned,
            "a solver returns swaps, None, or a dict with a status",
        ),
    }
}
