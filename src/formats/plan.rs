//! Plans: the JSON that `solve` prints, or swaps typed by hand.

use std::path::Path;

use itertools::Itertools;
use serde::Deserialize;

use super::source::{self, Line};
use crate::game::{Moves, Position, Rules, RunLength, Swap};
use crate::run::Error;

/// How a printed result starts. It is a plan too.
const VERDICTS: [&str; 3] = ["solved", "impossible", "unknown"];
/// The lines around the swaps, in a result copied without its verdict.
const REPORT_LABELS: [&str; 6] = ["start", "score", "bounds", "why", "engine", "race"];

#[derive(Debug, Default, Deserialize)]
pub(crate) struct Plan {
    pub swaps: Vec<Swap>,
    /// The game that it was found for, as far as it says.
    pub rules: Option<Rules>,
    pub moves: Option<Moves>,
    pub run: Option<RunLength>,
}

/// Reads the file at `path`, or standard input for `-`.
pub(crate) fn read(path: &Path) -> Result<Plan, Error> {
    // An empty file is what a failed `solve` leaves, and must not pass as a legal plan.
    source::parse_file(path, |text| match source::tidy(text).trim() {
        "" => Err("the plan is empty; for a plan of no swaps, write []".into()),
        _ => parse(text),
    })
}

pub(crate) fn parse(text: &str) -> Result<Plan, String> {
    let text = source::tidy(text);
    let mut symbols = text.chars().filter(|symbol| !symbol.is_whitespace());
    let swaps = match (symbols.next(), symbols.next()) {
        (Some('{'), _) => return source::json(&text),
        (Some('['), Some('{' | '[' | ']')) => source::json(&text)?,
        _ => typed(&text)?,
    };
    Ok(Plan {
        swaps,
        ..Plan::default()
    })
}

fn typed(text: &str) -> Result<Vec<Swap>, String> {
    let mut swaps = Vec::new();
    let label = |line: &Line| {
        let (label, _) = line.text.split_once(':')?;
        Some(label.trim().to_owned()).filter(|label| label.chars().all(char::is_alphabetic))
    };
    let is_verdict = |line: &Line| label(line).is_some_and(|label| VERDICTS.contains(&&*label));
    let mut verdicts = Line::all(text).filter(is_verdict);
    let verdict = verdicts.next();
    if let Some(second) = verdicts.next() {
        return Err(second.error(second.text, "a second result, where a plan is one"));
    }
    let is_heading = |line: &Line| line.text.starts_with("==> ") || line.text.starts_with("sep=");
    let is_drawn = Line::all(text).any(|line| line.text.starts_with("End: score"));
    for line in Line::all(text).filter(|line| !is_heading(line)) {
        // In a result, drawings come before the verdict, and no line after it with a label is a swap.
        let is_aside = match verdict {
            Some(verdict) if line.number < verdict.number => is_drawn,
            Some(_) => label(&line).is_some(),
            None => label(&line).is_some_and(|label| REPORT_LABELS.contains(&&*label)),
        };
        if is_aside {
            continue;
        }
        // A spreadsheet may put semicolons between the numbers of one swap.
        if let Some(swap) = typed_swap(line.text) {
            swaps.push(swap);
            continue;
        }
        let parts = line.text.split(';').map(str::trim);
        for part in parts.filter(|part| part.contains(|symbol| symbol != ',')) {
            let expected = "expected a swap, as two cells (`2,1 2,2`, each row then column) \
                            or a cell and a direction (`2,1 right`)";
            swaps.push(typed_swap(part).ok_or_else(|| line.error(part, expected))?);
        }
    }
    Ok(swaps)
}

fn typed_swap(text: &str) -> Option<Swap> {
    let is_number = |text: &str| text.trim().parse::<usize>().is_ok();
    // The swap's place in a list, `3. `, and its points, `+2`.
    let text = match text.split_once(['.', ')', ':']) {
        Some((place, rest)) if is_number(place) && rest.starts_with(char::is_whitespace) => rest,
        _ => text,
    };
    let text = match text.rsplit_once(" +") {
        Some((rest, points)) if is_number(points) => rest,
        _ => text,
    };
    let text = text.to_lowercase();
    let is_negative = |(at, _): (usize, &str)| {
        text[at + 1..].starts_with(|symbol: char| symbol.is_ascii_digit())
            && (at == 0 || text[..at].ends_with([' ', ',', '(', '[']))
    };
    if text.match_indices('-').any(is_negative) {
        return None;
    }
    let pieces = |keep: fn(char) -> bool| {
        let pieces = text.split(move |symbol| !keep(symbol));
        pieces.filter(|piece| !piece.is_empty())
    };
    let numbers = pieces(char::is_numeric).take(5).map(str::parse::<usize>);
    let numbers: Vec<usize> = numbers.try_collect().ok()?;
    let words = pieces(char::is_alphabetic)
        .filter(|word| !["swap", "with", "and", "to", "from"].contains(word))
        .take(5)
        .collect_vec();
    // Labels are taken only in the order that the numbers are read in.
    let mut words = words.as_slice();
    while let ["r" | "row", "c" | "col" | "column", rest @ ..] = words {
        words = rest;
    }
    let (from, to) = match (numbers.as_slice(), words) {
        (&[row, column, other_row, other_column], []) => ([row, column], [other_row, other_column]),
        (&[row, column], &[direction]) => {
            let to = match direction {
                "up" | "u" => [row.saturating_sub(1), column],
                "down" | "d" => [row.saturating_add(1), column],
                "left" | "l" => [row, column.saturating_sub(1)],
                "right" | "r" => [row, column.saturating_add(1)],
                _ => return None,
            };
            ([row, column], to)
        }
        _ => return None,
    };
    Some(Swap::new(Position::from(from), Position::from(to)))
}
