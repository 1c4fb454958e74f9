//! Rows of names become a rectangle of cells.

use std::ops::Range;

use itertools::Itertools;

use super::cells::{Code, Legend};
use super::layout::Layout;
use super::settings::Settings;
use super::{BoardFile, MAX_CELLS, MAX_SIDE, doubts};
use crate::formats::source::Line;
use crate::game::{Board, Cell, Colour, Site};

pub(super) struct Grid {
    pub width: usize,
    pub height: usize,
    /// Row by row, top first.
    codes: Vec<Code>,
    palette: Vec<String>,
    notes: Vec<String>,
}

impl Grid {
    pub fn read(
        rows: &[Line],
        layout: Layout,
        header: &Settings,
        allow_unknown: bool,
    ) -> Result<Self, String> {
        let columns = match layout {
            Layout::Delimited(_) => used_fields(rows, layout, header.columns),
            _ => 0..header.columns.unwrap_or_else(|| usual_width(rows, layout)),
        };
        let (width, height) = (columns.len(), rows.len());
        check_size(width, height)?;
        let mut legend = Legend::new(&header, allow_unknown)?;
        let mut codes = Vec::with_capacity(width * height);
        for (index, row) in rows.iter().enumerate() {
            let mut cells = layout.cells(row.text);
            cells.by_ref().take(columns.start).for_each(drop);
            for name in cells.by_ref().take(width) {
                codes.push(legend.code(name).map_err(|cause| row.error(name, cause))?);
            }
            if codes.len() < (index + 1) * width || cells.any(|name| !name.is_empty()) {
                return Err(ragged(row, index == 0, layout, columns.end));
            }
        }
        Ok(Self {
            width,
            height,
            codes,
            palette: legend.palette,
            notes: legend.notes,
        })
    }

    /// This grid with its rows as columns, and its colours numbered in the new reading order.
    pub fn transposed(self) -> Self {
        let mut palette = Vec::new();
        let mut renumbered = vec![None; self.palette.len()];
        let columns = (0..self.width).flat_map(|x| self.codes[x..].iter().step_by(self.width));
        let mut renumber = |colour: Colour| {
            *renumbered[colour.index()].get_or_insert_with(|| {
                palette.push(self.palette[colour.index()].clone());
                Colour(palette.len() as u8 - 1)
            })
        };
        let codes = columns.map(|&code| match code.0 {
            Some(Cell::Candy(colour)) => Code(Some(Cell::Candy(renumber(colour)))),
            Some(Cell::Power(colour)) => Code(Some(Cell::Power(renumber(colour)))),
            _ => code,
        });
        Self {
            width: self.height,
            height: self.width,
            codes: codes.collect(),
            palette,
            notes: self.notes,
        }
    }

    pub fn into_file(mut self, header: &Settings, own: &Settings, is_export: bool) -> BoardFile {
        let Self { width, height, .. } = self;
        if header.upside_down {
            self.codes.reverse();
            self.codes.chunks_mut(width).for_each(<[Code]>::reverse);
        }
        let mut board = Board::empty(width, height, self.palette);
        for x in 0..width {
            let codes = self.codes[x..].iter().step_by(width);
            for (cell, code) in board.column_mut(x).iter_mut().rev().zip(codes) {
                *cell = code.cell();
            }
        }
        let unknown = self.codes.iter().positions(|&code| code == Code::UNKNOWN);
        let site = |index| Site {
            x: index % width,
            y: height - 1 - index / width,
        };
        self.notes
            .extend(doubts::of_cells(&board, header, is_export));
        BoardFile {
            unknown: unknown.map(site).collect(),
            notes: self.notes,
            problem: own.problem(board),
            stated: own.clone(),
        }
    }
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

/// The commonest width among the first rows, so that an error blames the odd one out.
pub(super) fn usual_width(rows: &[Line], layout: Layout) -> usize {
    let count = |row: &Line| layout.cells(row.text).take(MAX_SIDE + 1).count();
    let widths = rows.iter().take(9).map(count).collect_vec();
    let rows_with = |width: &usize| widths.iter().filter(|other| *other == width).count();
    let usual = widths.iter().copied().rev().max_by_key(rows_with);
    usual.unwrap_or(0)
}

/// The fields that are cells. Empty ones at the edge are padding, unless the file writes its empty cells so.
fn used_fields(rows: &[Line], layout: Layout, columns: Option<usize>) -> Range<usize> {
    if let Some(columns) = columns {
        return 0..columns;
    }
    let (mut start, mut end, mut shortest, mut filled) = (usize::MAX, 0, usize::MAX, 0);
    for row in rows {
        let mut count = 0;
        for name in layout.cells(row.text).take(MAX_SIDE + 1) {
            if !name.is_empty() {
                (start, end, filled) = (start.min(count), end.max(count + 1), filled + 1);
            }
            count += 1;
        }
        shortest = shortest.min(count);
    }
    let used = start.min(end)..end;
    if shortest < end {
        // Ragged, which reading the rows will report.
        0..usual_width(rows, layout)
    } else if filled == 0 || layout == Layout::BARS || filled < used.len() * rows.len() {
        0..shortest
    } else if layout == Layout::Delimited(b'\t') {
        used
    } else {
        0..end
    }
}

fn ragged(row: &Line, is_first: bool, layout: Layout, width: usize) -> String {
    let cells = || layout.cells(row.text);
    let found = cells().count();
    let end = &row.text[row.text.trim_end().len()..][..0];
    let hint = match (is_first && row.unit == "line", found < width) {
        (true, _) => "; if this line is a title, start it with //",
        (false, true) => "; write . for an empty cell",
        (false, false) => "",
    };
    let plural = if found == 1 { "" } else { "s" };
    row.error(
        cells().nth(width).unwrap_or(end),
        format_args!("the rows differ in length: this has {found} cell{plural}, not {width}{hint}"),
    )
}
