//! The packs of Vexed for Android: a level a line, as `title;rows;par`.

use itertools::Itertools;

use super::level::{Claim, Level, Title};
use super::vexed::{self, LINES_SEARCHED, Walls};
use crate::formats::source::Line;

const SEPARATORS: [char; 3] = [';', ',', '\t'];

pub(super) fn read(text: &str) -> Claim {
    // Not just any line with three fields, as a board may have semicolons too.
    let has_rows = |Fields { rows, .. }| rows.contains('/') && rows.contains(['X', '.']);
    // A title may start as a comment does, and the pack's name may stand above the first level.
    let is_level = |line: &Line| Fields::of(*line).is_some();
    let lines = vexed::all_lines(text).filter(|line| !vexed::is_aside(line) || is_level(line));
    let first = lines.clone().take(LINES_SEARCHED);
    let level = |(line, number): (Line, usize)| {
        let expected = "expected a level of Vexed, as title;rows;par";
        let fields = Fields::of(line).ok_or_else(|| line.error(line.text, expected))?;
        let title = Title {
            number,
            name: fields.title.into(),
            published: Some(fields.par).filter(|&par| par > 0),
            is_enforced: false,
        };
        let file = vexed::board(line, fields.rows, Walls::Drawn);
        Ok(Level::titled(title, file))
    };
    let levels = lines.skip_while(|line| !is_level(line) && !line.text.contains('/'));
    (first.filter_map(Fields::of).any(has_rows)).then(|| levels.zip(1..).map(level).collect())
}

struct Fields<'a> {
    title: &'a str,
    rows: &'a str,
    par: usize,
}

impl<'a> Fields<'a> {
    fn of(line: Line<'a>) -> Option<Self> {
        // From the right, as a title may hold anything. A spreadsheet may have changed the separators.
        let fields = line
            .text
            .trim_end_matches(SEPARATORS)
            .rsplitn(3, SEPARATORS);
        let (par, rows, title) = fields
            .map(|field| field.trim().trim_matches('"'))
            .collect_tuple()?;
        let par = par
            .parse()
            .ok()
            .filter(|par: &f64| par.fract() == 0.0 && *par >= 0.0)? as usize;
        Some(Self { title, rows, par })
    }
}
