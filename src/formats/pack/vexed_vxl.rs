//! Vexed's `.vxl`: a level a line, as `number;title;rows;plan`. A port may add fields after those.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::level::{Claim, Level, Title};
use super::vexed::{self, LINES_SEARCHED, Walls};
use crate::formats::source::Line;

/// A title may hold semicolons, but no more than this.
const MAX_FIELDS: usize = 32;

pub(super) fn read(text: &str) -> Claim {
    // Not just any line with four fields, as a board may have semicolons too.
    let has_rows = |Fields { rows, .. }| {
        let has_walls = rows.contains('/') && rows.contains(|symbol: char| symbol.is_ascii_digit());
        has_walls || (rows.contains('~') && rows.len() > 1)
    };
    let first = vexed::lines(text).take(LINES_SEARCHED);
    let mut numbers = FxHashSet::default();
    let level = |line: Line| {
        let expected = "expected a level of Vexed, as number;title;rows;plan";
        let fields = Fields::of(line).ok_or_else(|| line.error(line.text, expected))?;
        if !numbers.insert(fields.number) {
            return Err(line.error(line.text, "an earlier level has this number"));
        }
        let pushes = vexed::pushes(line, fields.plan);
        let title = Title {
            number: fields.number,
            name: fields.title,
            published: pushes.clone().unwrap_or(None),
            is_enforced: false,
        };
        let file = pushes.and_then(|_| vexed::board(line, fields.rows, Walls::Counted));
        Ok(Level::titled(title, file))
    };
    (first.filter_map(Fields::of).any(has_rows)).then(|| vexed::lines(text).map(level).collect())
}

struct Fields<'a> {
    number: usize,
    title: String,
    rows: &'a str,
    plan: &'a str,
}

impl<'a> Fields<'a> {
    fn of(line: Line<'a>) -> Option<Self> {
        let fields = line.text.splitn(MAX_FIELDS, ';').collect_vec();
        let uncommented = |field: &'a str| field.split('#').next().unwrap_or("").trim();
        // The rows are told by what they hold, as fields may be added on either side.
        let mut places = (2..fields.len().saturating_sub(1))
            .filter(|&index| uncommented(fields[index]).contains(['/', '~']));
        let rows = places
            .clone()
            .find(|&index| vexed::is_plan(uncommented(fields[index + 1])));
        let rows = rows
            .or(places.next())
            .or((fields.len() == 4).then_some(2))?;
        Some(Self {
            number: fields[0].trim().parse().ok()?,
            title: fields[1..rows].join(";").trim().into(),
            rows: fields[rows].trim(),
            plan: uncommented(fields[rows + 1]),
        })
    }
}
