//! Vexed's `.vxl`: a level a line, as `number;title;rows;plan`.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Puzzle, Title};
use crate::formats::board;
use crate::formats::source::Line;
use crate::game::{Goal, Moves, Problem, Rules, RunLength};

/// A level has to come within this many lines that are not comments.
const LINES_SEARCHED: usize = 8;
/// The game's own have 80. A few digits could otherwise ask for any amount of memory.
const MAX_CELLS: usize = 1024;

pub(super) fn parse(text: &str) -> Option<Result<Vec<Puzzle>, String>> {
    // Not `Line::all`, as `//` is no comment here.
    let lines = text.split('\n').zip(1..).map(|(text, number)| Line {
        unit: "line",
        number,
        text: text.trim(),
    });
    let lines = lines.filter(|line| !line.text.is_empty() && !line.text.starts_with('#'));
    let mut levels = lines.clone().take(LINES_SEARCHED).filter_map(Level::split);
    // Not just any line with four fields, as a board may have semicolons too.
    let has_rows = |Level { rows, .. }| {
        let has_walls = rows.contains('/') && rows.contains(|symbol: char| symbol.is_ascii_digit());
        has_walls || (rows.contains('~') && rows.len() > 1)
    };
    if !levels.any(has_rows) {
        return None;
    }
    let mut numbers = FxHashSet::default();
    let puzzle = |line: Line| {
        let expected = || {
            line.error(
                line.text,
                "expected a level of Vexed, as number;title;rows;plan",
            )
        };
        let level = Level::split(line).ok_or_else(expected)?;
        if !numbers.insert(level.number) {
            return Err(line.error(line.text, "an earlier level has this number"));
        }
        Ok(level.puzzle())
    };
    Some(lines.map(puzzle).collect())
}

struct Level<'a> {
    line: Line<'a>,
    number: usize,
    title: &'a str,
    rows: &'a str,
    plan: &'a str,
}

impl<'a> Level<'a> {
    fn split(line: Line<'a>) -> Option<Self> {
        let (number, rest) = line.text.split_once(';')?;
        // From the right, as a title may hold anything.
        let (plan, rows, title) = rest.rsplitn(3, ';').collect_tuple()?;
        Some(Self {
            line,
            number: number.trim().parse().ok()?,
            title: title.trim(),
            rows: rows.trim(),
            plan: plan.split('#').next()?.trim(),
        })
    }

    fn puzzle(&self) -> Puzzle {
        let is_plan = self.plan.len().is_multiple_of(2)
            && self.plan.bytes().all(|byte| byte.is_ascii_alphabetic());
        Puzzle {
            title: Title {
                number: self.number,
                name: self.title.into(),
                published: (is_plan && !self.plan.is_empty()).then_some(self.plan.len() / 2),
            },
            problem: match is_plan {
                true => self.problem(),
                false => Err(self
                    .line
                    .error(self.plan, "expected a plan, with two letters a move")),
            },
        }
    }

    fn problem(&self) -> Result<Problem, String> {
        let (mut cells, mut width) = (String::new(), None);
        for row in self.rows.split('/') {
            let start = cells.len();
            self.append(row, &mut cells)?;
            let (found, wanted) = (
                cells.len() - start,
                *width.get_or_insert(cells.len() - start),
            );
            if found != wanted || found == 0 {
                let cause = format_args!(
                    "the rows differ in length: this has {found} cells, and the first has {wanted}"
                );
                return Err(self.line.error(row, cause));
            }
        }
        Ok(Problem {
            rules: Rules::Classic,
            moves: Moves::Push,
            run: RunLength::Two,
            goal: Goal::Clear,
            ..Problem::new(board::from_cells(&cells, width.unwrap_or(1))?)
        })
    }

    /// Appends `row` as a board file spells it.
    fn append(&self, mut row: &str, cells: &mut String) -> Result<(), String> {
        while let Some(symbol) = row.chars().next() {
            let digits = row.bytes().take_while(u8::is_ascii_digit).count();
            let (piece, rest) = row.split_at(digits.max(symbol.len_utf8()));
            let (cell, count) = match symbol {
                '0'..='9' => ('#', piece.parse().unwrap_or(usize::MAX)),
                '~' => ('.', 1),
                'a'..='z' | 'A'..='Z' => (symbol, 1),
                _ => {
                    return Err(self
                        .line
                        .error(piece, "expected a letter, ~ or a number of walls"));
                }
            };
            if count > MAX_CELLS - cells.len() {
                let cause =
                    format_args!("over the limit of {MAX_CELLS} cells for a level of Vexed");
                return Err(self.line.error(piece, cause));
            }
            cells.extend(std::iter::repeat_n(cell, count));
            row = rest;
        }
        Ok(())
    }
}
