//! `encode`, and the formula that it makes.

use std::sync::Arc;

use crushsat::flags::FormulaArgs;
use crushsat::{Error, Halt, RuleSize, json};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::errors::from_json;
use crate::keywords::{self, WithProblem};
use crate::problem::load;
use crate::worker;

/// How many clauses are copied between two chances for Ctrl-C and for other threads.
const CLAUSES_AT_A_TIME: usize = 1 << 14;

#[pyclass(frozen, module = "crushsat._native")]
pub struct Encoded(Arc<crushsat::Encoded>);

#[derive(IntoPyObject)]
pub enum Built {
    Whole(Encoded),
    /// The limit that was reached.
    Stopped(String),
}

#[pyfunction]
pub fn encode(source: &Bound<PyAny>, keywords: &Bound<PyDict>) -> PyResult<Built> {
    let flags: WithProblem<FormulaArgs> = keywords::parse(keywords)?;
    let (problem, options) = (load(source, &flags.problem)?, flags.rest.to_options());
    let cancel = options.cancel.clone();
    let build = move || match crushsat::encode(&problem, &options) {
        Ok(encoded) => Ok(Built::Whole(Encoded(Arc::new(encoded)))),
        Err(Halt::Failed(error)) => Err(error),
        Err(stop) => Ok(Built::Stopped(stop.to_string())),
    };
    worker::run_until(source.py(), cancel, build)
}

#[pymethods]
impl Encoded {
    fn encoding(&self) -> String {
        self.0.encoding().to_string()
    }

    fn variables(&self) -> usize {
        self.0.variables()
    }

    fn clauses<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let list = PyList::empty(py);
        for (index, clause) in self.0.clauses().enumerate() {
            list.append(clause)?;
            if index % CLAUSES_AT_A_TIME == 0 {
                py.detach(|| ());
                py.check_signals()?;
            }
        }
        Ok(list)
    }

    fn soft_clauses(&self) -> Vec<(i32, usize)> {
        let soft = self.0.soft_clauses();
        soft.map(|soft| (soft.literal, soft.weight)).collect()
    }

    fn sizes(&self, py: Python) -> Vec<Row> {
        let row = |size: RuleSize| Row {
            encoding: self.encoding(),
            rule: size.rule.to_string(),
            variables: size.variables,
            clauses: size.clauses,
            literals: size.literals,
        };
        py.detach(|| self.0.sizes()).into_iter().map(row).collect()
    }

    fn dimacs(&self, py: Python) -> PyResult<String> {
        let encoded = Arc::clone(&self.0);
        worker::run(py, move || {
            let mut file = Vec::new();
            let written = encoded.write_dimacs(&mut file);
            written.map_err(|cause| Error::Fault(cause.to_string()))?;
            String::from_utf8(file).map_err(|cause| Error::Fault(cause.to_string()))
        })
    }

    fn decode(&self, py: Python, model: &str, optimal: bool) -> PyResult<String> {
        let model: Vec<i32> = from_json(model, "a model is a list of literals")?;
        let encoded = Arc::clone(&self.0);
        worker::run(py, move || {
            let outcome = encoded.outcome(&model, optimal)?;
            Ok(json::outcome(encoded.problem(), &outcome))
        })
    }
}

/// It becomes a dict.
#[derive(IntoPyObject)]
struct Row {
    encoding: String,
    rule: String,
    variables: usize,
    clauses: usize,
    literals: usize,
}
