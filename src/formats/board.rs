//! Board files.

use std::path::Path;
use std::str::FromStr;

use clap::ValueEnum;

use crate::game::{Board, Cell, Colour, Goal, Problem, Rules, Site};
use crate::run::Error;

pub(crate) fn read(path: &Path) -> Result<Problem, Error> {
    let named =
        |cause: &dyn std::fmt::Display| Error::Input(format!("{}: {cause}", path.display()));
    let text = std::fs::read_to_string(path).map_err(|cause| named(&cause))?;
    text.parse().map_err(|cause| named(&cause))
}

/// The board file that reads back as `problem`.
pub(crate) fn write(problem: &Problem) -> String {
    let mut lines = vec![format!("rules: {}", problem.rules)];
    lines.extend(problem.playable.map(|rows| format!("playable: {rows}")));
    lines.extend(problem.swaps.map(|swaps| format!("swaps: {swaps}")));
    match problem.goal {
        Goal::Score(score) => lines.push(format!("score: {score}")),
        Goal::Clear => lines.push("goal: clear".into()),
        Goal::MaxScore => {}
    }
    lines.extend(problem.min_swaps.then(|| "min-swaps: yes".into()));
    format!("{}\n{}", lines.join("\n"), problem.board)
}

impl FromStr for Problem {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut problem = Problem::new(Board::empty(1, 1, Vec::new()));
        let mut rows: Vec<Vec<char>> = Vec::new();
        for (index, line) in text.lines().enumerate() {
            let bad = |cause: &str| Error::Input(format!("line {}: {cause}", index + 1));
            let line = line.split("//").next().unwrap_or("").trim();
            if let Some((key, value)) = line.split_once(':') {
                let number = value.trim().parse().map_err(|_| bad("expected a number"));
                match (key, value.trim()) {
                    ("rules", name) => {
                        problem.rules = Rules::from_str(name, true).map_err(|e| bad(&e))?
                    }
                    ("swaps", _) => problem.swaps = Some(number?),
                    ("playable", _) => problem.playable = Some(number?),
                    ("score", _) => problem.goal = Goal::Score(number?),
                    ("goal", "clear") => problem.goal = Goal::Clear,
                    ("min-swaps", "yes") => problem.min_swaps = true,
                    _ => return Err(bad("unknown header")),
                }
            } else if !line.is_empty() {
                rows.push(line.to_lowercase().chars().collect());
                if rows[0].len() != rows[rows.len() - 1].len() {
                    return Err(bad("the rows differ in length"));
                }
            }
        }
        let width = rows.first().ok_or(Error::Input("no rows".into()))?.len();
        let mut names: Vec<char> = Vec::new();
        for &symbol in rows.iter().flatten() {
            if !".#*".contains(symbol) && !names.contains(&symbol) {
                names.push(symbol);
            }
        }
        problem.board = Board::empty(
            width,
            rows.len(),
            names.iter().map(char::to_string).collect(),
        );
        for (y, row) in rows.iter().rev().enumerate() {
            for (x, symbol) in row.iter().enumerate() {
                problem.board[Site { x, y }] = match names.iter().position(|name| name == symbol) {
                    Some(index) => Cell::Candy(Colour(index as u8)),
                    None if *symbol == '#' => Cell::Wall,
                    None if *symbol == '*' => Cell::Rock,
                    None => Cell::Empty,
                };
            }
        }
        Ok(problem)
    }
}
