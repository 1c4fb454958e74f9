//! The packs of Vexed for Android: a level a line, as `title;rows;par`.

use itertools::Itertools;

use super::level::{Claim, Level, Title};
use super::vexed::{self, LINES_SEARCHED, Walls};
use crate::formats::source::Line;

pub(super) fn read(text: &str) -> Claim {
    // Not just any line with three fields, as a board may have semicolons too.
    let has_rows = |Fields { rows, .. }| rows.contains('/') && rows.contains(['X', '.']);
    let first = vexed::lines(text).take(LINES_SEARCHED);
    let level = |(line, number): (Line, usize)| {
        let expected = "expected a level of Vexed, as title;rows;par";
        let fields = Fields::of(line).ok_or_else(|| line.error(line.text, expected))?;
        let title = Title {
            number,
            name: fields.title.into(),
            published: Some(fields.par).filter(|&par| par > 0),
        };
        let file = vexed::board(line, fields.rows, Walls::Drawn);
        Ok(Level::titled(title, file))
    };
    (first.filter_map(Fields::of).any(has_rows))
        .then(|| vexed::lines(text).zip(1..).map(level).collect())
}

struct Fields<'a> {
    title: &'a str,
    rows: &'a str,
    par: usize,
}

impl<'a> Fields<'a> {
    fn of(line: Line<'a>) -> Option<Self> {
        // From the right, as a title may hold anything.
        let fields = line.text.trim_end_matches(';').rsplitn(3, ';');
        let (par, rows, title) = fields.map(str::trim).collect_tuple()?;
        let par = par.parse().ok()?;
        Some(Self { title, rows, par })
    }
}
