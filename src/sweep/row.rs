//! A line of a sweep's CSV file: what was run, what was measured, and by which version.

use std::fmt;
use std::time::Duration;

use clap::ValueEnum;
use itertools::Itertools;

use super::grid::{Method, Run};
use super::measure::Measured;
use crate::formats::flag;
use crate::game::{Goal, Moves, RunLength, Specials};
use crate::sat::Backend;
use crate::solve::{Options, Status};

pub(crate) const VERSION: &str = env!("CARGO_PKG_VERSION");

const PARAMETERS: [&str; 21] = [
    "width",
    "height",
    "colours",
    "seed",
    "rules",
    "moves",
    "run",
    "specials",
    "swaps",
    "goal",
    "target",
    "engine",
    "encoding",
    "colour_code",
    "at_most_one",
    "cardinality",
    "gravity",
    "without",
    "analysis",
    "backend",
    "timeout",
];

const RESULTS: [&str; 11] = [
    "status",
    "score",
    "plan_swaps",
    "variables",
    "clauses",
    "conflicts",
    "encode_seconds",
    "solve_seconds",
    "seconds",
    "stopped",
    "version",
];

/// Which columns a file has. One that it lacks has its default in every row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Layout {
    /// All but `moves`, `run`, `specials` and `gravity`.
    OneGame,
    /// All but `specials` and `gravity`.
    AnyMoves,
    /// All but `gravity`.
    AnyGame,
    Whole,
}

impl Layout {
    pub(super) const ALL: [Layout; 4] = [
        Layout::OneGame,
        Layout::AnyMoves,
        Layout::AnyGame,
        Layout::Whole,
    ];

    pub(super) fn columns(self) -> impl Iterator<Item = &'static str> {
        let all = PARAMETERS.into_iter().chain(RESULTS);
        all.filter(move |name| self.has(name))
    }

    fn has(self, column: &str) -> bool {
        match column {
            "moves" | "run" => self >= Layout::AnyMoves,
            "specials" => self >= Layout::AnyGame,
            "gravity" => self == Layout::Whole,
            _ => true,
        }
    }
}

/// The value of a column that a file may lack.
fn unwritten(column: &str) -> Option<String> {
    match column {
        "moves" => Some(Moves::default().to_string()),
        "run" => Some(RunLength::default().to_string()),
        "specials" => Some(Specials::default().to_string()),
        "gravity" => Some(String::new()),
        _ => None,
    }
}

/// The cells that tell one run from another, as they are written. A blank is a default, or does not apply.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key(String);

/// No cell of a key has a control character, which also keeps each row to one line.
const BETWEEN_CELLS: &str = "\t";

impl Key {
    pub fn new(run: &Run, options: &Options) -> Self {
        let (goal, target) = match run.goal {
            Goal::Score(target) => ("score", Some(target)),
            Goal::Clear => ("clear", None),
            Goal::MaxScore => ("max-score", None),
            Goal::Collect => ("collect", None),
        };
        let (engine, backend) = match run.method {
            Method::Sat(_) => ("sat", backend_name(&options.backend)),
            Method::Search => ("search", String::new()),
            Method::Encode(_) => ("none", String::new()),
        };
        let settings = run.method.settings();
        let variations = settings.cloned().unwrap_or_default();
        let cells: [String; PARAMETERS.len()] = [
            run.shape.width.to_string(),
            run.shape.height.to_string(),
            run.shape.colours.to_string(),
            run.seed.to_string(),
            run.variant.rules.to_string(),
            run.variant.moves.to_string(),
            run.variant.run.to_string(),
            run.variant.specials.to_string(),
            cell(run.swaps),
            goal.into(),
            cell(target),
            engine.into(),
            cell(settings.map(|settings| settings.encoding)),
            names(variations.colour_code),
            names(variations.at_most_one),
            names(variations.cardinality),
            names(variations.gravity),
            names(variations.without),
            cell(variations.analysis),
            backend,
            cell(options.timeout.map(|timeout| timeout.as_secs_f64())),
        ];
        Self(cells.join(BETWEEN_CELLS))
    }

    /// The key of a row that was read back.
    pub(super) fn of_row(layout: Layout, row: &csv::StringRecord) -> Self {
        let mut row = row.iter();
        let cells = PARAMETERS.map(|name| match layout.has(name) {
            true => row.next().map(String::from),
            false => unwritten(name),
        });
        Self(cells.into_iter().flatten().join(BETWEEN_CELLS))
    }

    fn cells(&self) -> impl Iterator<Item = &str> {
        self.0.split(BETWEEN_CELLS)
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = PARAMETERS.iter().zip(self.cells());
        // Shards are dealt by this text, which must stay as it was before there were other games.
        let given = named.filter(|(name, cell)| *cell != unwritten(name).unwrap_or_default());
        let parts = given.format_with(" ", |(name, cell), f| f(&format_args!("{name}={cell}")));
        write!(f, "{parts}")
    }
}

/// The whole row.
pub(super) fn cells(layout: Layout, key: &Key, measured: &Measured) -> Vec<String> {
    let seconds = |time: Duration| format!("{:.6}", time.as_secs_f64());
    let status = measured.status.map(|status| match status {
        Status::Solved => "solved",
        Status::Impossible => "impossible",
        Status::Unknown => "unknown",
    });
    let plan = measured.plan.as_ref();
    let results: [String; RESULTS.len()] = [
        status.unwrap_or("encoded").into(),
        cell(plan.map(|plan| plan.score)),
        cell(plan.map(|plan| plan.moves.len())),
        cell(measured.size.map(|size| size.variables)),
        cell(measured.size.map(|size| size.clauses)),
        cell(measured.conflicts),
        cell(measured.encoding.map(seconds)),
        cell(measured.solving.map(seconds)),
        seconds(measured.encoding.into_iter().chain(measured.solving).sum()),
        cell(measured.stopped.as_ref()),
        VERSION.into(),
    ];
    let parameters = PARAMETERS.into_iter().zip(key.cells());
    let parameters = parameters.filter(|(name, _)| layout.has(name));
    parameters
        .map(|(_, cell)| cell.into())
        .chain(results)
        .collect()
}

fn cell(value: Option<impl ToString>) -> String {
    value.map_or_else(String::new, |value| value.to_string())
}

/// As flags spell them.
fn names(values: impl IntoIterator<Item = impl ValueEnum>) -> String {
    values.into_iter().map(|value| flag::name(&value)).join("+")
}

fn backend_name(backend: &Backend) -> String {
    match backend {
        Backend::Splr => "splr".into(),
        Backend::Cadical => "cadical".into(),
        // The prefix also keeps a spreadsheet from taking the command for a formula.
        Backend::Command(words) => {
            format!("command: {}", words.join(" ")).replace(char::is_control, " ")
        }
    }
}
