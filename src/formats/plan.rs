//! Plans: the JSON that `solve` prints, swaps typed by hand, or the letters of Vexed's packs.

use itertools::Itertools;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::board::Settings;
use super::source::{self, Line};
use crate::game::{Moves, Position, Rules, RunLength, Scoring, Specials, Swap};

/// How a printed result starts. It is a plan too.
const VERDICTS: [&str; 3] = ["solved", "impossible", "unknown"];
/// The lines around the swaps, in a result copied without its verdict.
const REPORT_LABELS: [&str; 6] = ["start", "score", "bounds", "why", "engine", "race"];
const EXPECTED: &str = "expected a swap, as two cells (`2,1 2,2`, each row then column) \
                        or a cell and a direction (`2,1 right`)";

#[derive(Debug, Default, Deserialize)]
pub(crate) struct Plan {
    pub swaps: Vec<Swap>,
    /// The game that it was found for, as far as it says.
    pub rules: Option<Rules>,
    pub moves: Option<Moves>,
    pub run: Option<RunLength>,
    pub specials: Option<Specials>,
    pub scoring: Option<Scoring>,
    pub playable: Option<usize>,
    /// The fingerprint in a result of `solve`.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub problem: Option<IgnoredAny>,
    #[serde(default)]
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub chains_bombs: bool,
}

impl Plan {
    /// A result is played under the game that it was found for, unless a flag or the board file says otherwise.
    pub fn game(&self) -> Settings {
        Settings {
            rules: self.rules,
            moves: self.moves,
            run: self.run,
            specials: self.specials,
            scoring: self.scoring,
            playable: self.playable,
            ..Settings::default()
        }
    }
}

/// Reads the file at `path`, or standard input for `-`.
#[cfg(feature = "cli")]
pub(crate) fn read(path: &std::path::Path) -> Result<Plan, crate::run::Error> {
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
        _ if is_of_vexed(&text) => pushes(&text)?,
        _ => typed(&text)?,
    };
    Ok(Plan {
        swaps,
        ..Plan::default()
    })
}

/// Whether `text` is pairs of letters, as in Vexed's packs.
fn is_of_vexed(text: &str) -> bool {
    let is_pairs = |word: &str| {
        word.len().is_multiple_of(2) && word.bytes().all(|byte| byte.is_ascii_alphabetic())
    };
    text.split_whitespace().all(is_pairs)
}

/// Each pair is a column and then a row, from `a`. A capital column pushes left, and a capital row right.
fn pushes(text: &str) -> Result<Vec<Swap>, String> {
    let letters = text
        .char_indices()
        .filter(|(_, symbol)| !symbol.is_whitespace());
    let push = |((at, across), (_, down)): ((usize, char), (usize, char))| {
        let [row, column] =
            [down, across].map(|letter| usize::from(letter.to_ascii_lowercase() as u8 - b'a') + 1);
        match (across.is_ascii_uppercase(), down.is_ascii_uppercase()) {
            (true, false) => Ok(Swap::new([row, column], [row, column - 1])),
            (false, true) => Ok(Swap::new([row, column], [row, column + 1])),
            _ => Err(Line::at(text, at).error(
                &text[at..at + 2],
                format_args!(
                    "{EXPECTED}, or a push of Vexed, as two letters with one capital (`bC`)"
                ),
            )),
        }
    };
    letters.tuples().map(push).collect()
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
            swaps.push(typed_swap(part).ok_or_else(|| line.error(part, EXPECTED))?);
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
