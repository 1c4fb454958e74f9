//! Rows of names: what every form of file becomes, and what the later stages work on.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::layout::Layout;
use super::names::{fold, spells_empty};
use super::settings::{Reading, Settings};
use super::sides::Sides;
use crate::formats::source::Line;
use crate::game::MAX_COLOURS;
use crate::words::counted;

pub(crate) const MAX_CELLS: usize = 100_000_000;
/// The most rows, and the most columns.
pub(crate) const MAX_SIDE: usize = 1_000_000;
/// Enough for the colours, and for labels all round the longest board.
const MAX_NAMES: usize = 3 * MAX_SIDE;

/// Where a table came from, which decides how much may be guessed about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Text,
    /// Text as crushsat writes it.
    Written,
    /// Lists that are not JSON.
    Listing,
    Json,
    /// Another solver's JSON.
    Export,
    /// Another game's file.
    Game,
}

/// An index into [`Table::spellings`]. A slice for each cell would take four times the memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Name(u32);

impl Name {
    pub const BLANK: Name = Name(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) struct Row<'a> {
    pub line: Line<'a>,
    pub names: Vec<Name>,
    /// Whether the drawing sets it apart from the others, as it would a header.
    pub is_apart: bool,
}

impl Row<'_> {
    /// From its first name that is not blank to its last.
    pub fn filled(&self) -> Range<usize> {
        self.filled_in(&(0..self.names.len()))
    }

    /// [`Self::filled`] within these `columns`.
    pub fn filled_in(&self, columns: &Range<usize>) -> Range<usize> {
        let is_filled = |&column: &usize| {
            self.names
                .get(column)
                .is_some_and(|&name| name != Name::BLANK)
        };
        let (first, last) = (
            columns.clone().find(is_filled),
            columns.clone().rfind(is_filled),
        );
        first.unwrap_or(0)..last.map_or(0, |last| last + 1)
    }

    /// Refuses a row that does not have `width` cells. Blank fields after them do no harm.
    pub fn check_length(&self, width: usize, is_first: bool) -> Result<(), String> {
        let (line, found) = (self.line, self.names.len());
        let hint = match (is_first && line.unit == "line", found < width) {
            (_, false) if self.filled().end <= width => return Ok(()),
            (true, _) => "; if this line is a title, start it with //",
            (false, true) => "; write . for an empty cell",
            (false, false) => "",
        };
        let found = counted(found, "cell");
        Err(line.error(
            &line.text[line.text.trim_end().len()..][..0],
            format_args!("the rows differ in length: this has {found}, not {width}{hint}"),
        ))
    }
}

pub(super) struct Table<'a> {
    pub form: Form,
    /// What the file says.
    pub stated: Settings,
    /// What holds, with the flags.
    pub settings: Settings,
    /// Whether the file is not Unicode.
    pub is_legacy: bool,
    pub layout: Layout,
    pub rows: Vec<Row<'a>>,
    /// Each name, where it was first seen.
    pub spellings: Vec<&'a str>,
    by_spelling: FxHashMap<&'a str, Name>,
    /// The same for names of one byte, which most are.
    by_byte: [Option<Name>; 256],
    /// Once something has fixed it. Any fields past it have to be blank.
    pub width: Option<usize>,
    /// The sides whose labels are gone.
    pub labelled: Sides,
    /// All that was dropped or guessed on the way here.
    pub notes: Vec<String>,
}

impl<'a> Table<'a> {
    pub fn new(form: Form, stated: Settings, reading: &Reading) -> Self {
        let settings = reading.settings(&stated);
        Self {
            form,
            width: settings.columns,
            stated,
            settings,
            is_legacy: reading.is_legacy,
            layout: Layout::Compact,
            rows: Vec::new(),
            spellings: vec![""],
            by_spelling: FxHashMap::from_iter([("", Name::BLANK)]),
            by_byte: [None; 256],
            labelled: Sides::NONE,
            notes: Vec::new(),
        }
    }

    /// Adds a row for each of these `lines`.
    pub fn split(&mut self, lines: &[Line<'a>], layout: Layout) -> Result<(), String> {
        self.layout = layout;
        // Blank rows may be the commonest, which the rows' lengths will then show.
        check_size(usual_width(lines, layout).max(1), lines.len())?;
        let mut cells = 0;
        for &line in lines {
            let names = self.names(line.text, layout);
            cells += names.len();
            check_size(names.len().max(1), 1)?;
            if cells > MAX_CELLS || self.spellings.len() > MAX_NAMES {
                return Err(format!(
                    "over the limit of {MAX_CELLS} cells or {MAX_COLOURS} colours"
                ));
            }
            self.rows.push(Row {
                line,
                names,
                is_apart: false,
            });
        }
        Ok(())
    }

    pub fn names(&mut self, text: &'a str, layout: Layout) -> Vec<Name> {
        let mut look_up = |spelling: &'a str| {
            *self.by_spelling.entry(spelling).or_insert_with(|| {
                self.spellings.push(spelling);
                Name(self.spellings.len() as u32 - 1)
            })
        };
        let name = |spelling: &'a str| match spelling.as_bytes() {
            &[byte] => *self.by_byte[usize::from(byte)].get_or_insert_with(|| look_up(spelling)),
            _ => look_up(spelling),
        };
        layout.cells(text).take(MAX_SIDE + 1).map(name).collect()
    }

    /// Adds empty cells to the rows that have fewer than `width`.
    pub fn fill_rows(&mut self, width: usize) -> Result<(), String> {
        check_size(width, self.rows.len())?;
        let empty = self.names(".", Layout::Compact)[0];
        for row in &mut self.rows {
            row.names.resize(width.max(row.names.len()), empty);
        }
        Ok(())
    }

    /// The index of the first row that is not blank.
    pub fn first_filled(&self) -> usize {
        let mut rows = self.rows.iter();
        rows.position(|row| !row.filled().is_empty()).unwrap_or(0)
    }

    pub fn usual_width(&self) -> usize {
        commonest(self.rows.iter().map(|row| row.names.len()))
    }

    /// Makes rows of the columns.
    pub fn transpose(&mut self) -> Result<(), String> {
        let height = self.usual_width();
        self.rows
            .iter()
            .try_for_each(|column| column.check_length(height, false))?;
        let row = |y: usize| Row {
            line: Line {
                unit: "row",
                number: y + 1,
                text: "",
            },
            names: self.rows.iter().map(|column| column.names[y]).collect(),
            is_apart: false,
        };
        self.rows = (0..height).map(row).collect();
        Ok(())
    }

    /// Blank past the end of the row.
    pub fn spelling(&self, row: &Row, column: usize) -> &'a str {
        row.names
            .get(column)
            .map_or("", |name| self.spellings[name.index()])
    }

    /// Whether `name` is written for an empty cell.
    pub fn means_empty(&self, name: &str) -> bool {
        name == "."
            || spells_empty(name)
            || self.settings.empty.as_deref().map(fold) == Some(fold(name))
    }

    /// Drops this many fields from the start of each row.
    pub fn drop_columns(&mut self, count: usize) {
        for row in &mut self.rows {
            row.names.drain(..count.min(row.names.len()));
        }
    }
}

/// The least range that holds all these `spans`.
pub(super) fn hull(spans: impl Iterator<Item = Range<usize>>) -> Range<usize> {
    let spans = spans.filter(|span| !span.is_empty());
    spans
        .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
        .unwrap_or(0..0)
}

/// The commonest of the first `widths`, so that an error blames the odd one out.
pub(super) fn commonest(widths: impl Iterator<Item = usize>) -> usize {
    let widths = widths.take(9).collect_vec();
    let rows_with = |width: &usize| widths.iter().filter(|other| *other == width).count();
    widths
        .iter()
        .copied()
        .rev()
        .max_by_key(rows_with)
        .unwrap_or(0)
}

pub(super) fn usual_width(lines: &[Line], layout: Layout) -> usize {
    commonest(
        lines
            .iter()
            .map(|line| layout.cells(line.text).take(MAX_SIDE + 1).count()),
    )
}

pub(super) fn check_size(width: usize, height: usize) -> Result<(), String> {
    if width == 0 || height == 0 {
        Err("the board is empty: it has no rows of cells".into())
    } else if width.max(height) > MAX_SIDE {
        Err(format!("over the limit of {MAX_SIDE} rows or columns"))
    } else if width.saturating_mul(height) > MAX_CELLS {
        Err(format!(
            "{height} rows of {width} cells are over the limit of {MAX_CELLS} cells"
        ))
    } else {
        Ok(())
    }
}
