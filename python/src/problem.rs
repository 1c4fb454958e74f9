//! Reading and making problems, and looking at one.

use std::ffi::CString;
use std::path::PathBuf;

use crushsat::flags::ProblemArgs;
use crushsat::{Game, Goal, Order, RandomBoard};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use serde_json::json;

use crate::errors::{BoardWarning, from_json, raise};
use crate::{keywords, worker};

#[pyclass(frozen, module = "crushsat._native")]
pub struct Problem(pub crushsat::Problem);

#[pymethods]
impl Problem {
    fn settings(&self) -> String {
        let problem = &self.0;
        let (goal, score) = match problem.goal {
            Goal::Score(score) => ("score", Some(score)),
            Goal::Clear => ("clear", None),
            Goal::Collect => ("collect", None),
            _ => ("max-score", None),
        };
        let settings = json!({
            "width": problem.board.width(),
            "height": problem.board.height(),
            "rules": problem.rules,
            "moves": problem.moves,
            "run": problem.run,
            "specials": problem.specials,
            "scoring": problem.scoring,
            "playable": problem.playable,
            "swaps": problem.swaps,
            "goal": goal,
            "score": score,
            "collect": (problem.goal == Goal::Collect).then_some(&problem.collect),
            "min_swaps": problem.min_swaps,
        });
        settings.to_string()
    }

    fn rows(&self) -> Vec<String> {
        self.0.board.rows()
    }

    fn cells(&self) -> Vec<Vec<&str>> {
        let board = &self.0.board;
        let row = |row| {
            let cells = (1..=board.width()).filter_map(|column| board.get([row, column].into()));
            cells.map(|cell| board.name(cell)).collect()
        };
        (1..=board.height()).map(row).collect()
    }

    fn legal_swaps(&self, py: Python) -> PyResult<String> {
        let problem = self.0.clone();
        worker::run_sized(py, area(&problem), move || {
            Ok(json!(Game::start(&problem).legal_swaps()).to_string())
        })
    }

    fn svg(&self) -> Option<String> {
        self.0.board.svg()
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }
}

pub fn area(problem: &crushsat::Problem) -> usize {
    problem.board.width() * problem.board.height()
}

/// The problem in `source`, which is a [`Problem`], a text or a path. Notes become warnings.
pub fn load(source: &Bound<PyAny>, flags: &ProblemArgs) -> PyResult<crushsat::Problem> {
    let (py, flags) = (source.py(), flags.clone());
    if let Ok(known) = source.cast::<Problem>() {
        let problem = known.get().0.clone();
        return worker::run_sized(py, area(&problem), move || flags.revise(problem));
    }
    let loaded = if source.is_instance_of::<PyString>() {
        let text: String = source.extract()?;
        worker::run_sized(py, text.len(), move || flags.parse(&text))?
    } else {
        let path: PathBuf = source.extract()?;
        worker::run(py, move || flags.open(&path))?
    };
    for note in loaded.notes {
        let note = CString::new(note.replace('\0', " "))?;
        // The second frame up is the user's.
        PyErr::warn(py, &py.get_type::<BoardWarning>(), &note, 2)?;
    }
    loaded.problem.map_err(raise)
}

#[pyfunction]
pub fn read(source: &Bound<PyAny>, keywords: &Bound<PyDict>) -> PyResult<Problem> {
    load(source, &keywords::parse(keywords)?).map(Problem)
}

#[derive(clap::Args)]
struct RandomFlags {
    #[arg(long)]
    width: usize,
    #[arg(long)]
    height: usize,
    #[arg(long)]
    colours: usize,
    #[arg(long)]
    seed: u64,
    #[command(flatten)]
    problem: ProblemArgs,
}

#[pyfunction]
pub fn random_board(keywords: &Bound<PyDict>) -> PyResult<Problem> {
    let flags: RandomFlags = keywords::parse(keywords)?;
    worker::run(keywords.py(), move || {
        // The board depends on the game, which the flags tell on any board that has every colour.
        let game = flags
            .problem
            .revise(RandomBoard::new(32, 16, flags.colours).problem(0)?)?;
        let mut kind = RandomBoard::new(flags.width, flags.height, flags.colours);
        (kind.rules, kind.moves, kind.run) = (game.rules, game.moves, game.run);
        flags.problem.revise(kind.problem(flags.seed)?).map(Problem)
    })
}

#[pyfunction]
pub fn reduce(py: Python, clauses: &str, any_order: bool) -> PyResult<Problem> {
    let clauses: Vec<Vec<i32>> = from_json(clauses, "a formula is a list of lists of literals")?;
    let order = if any_order { Order::Any } else { Order::Fixed };
    worker::run(py, move || crushsat::reduce(&clauses, order).map(Problem))
}
