//! The packs of the original Vexed, for Palm OS: INI, with a `[Level]` section for each level.

use super::level::{Claim, Level, Title};
use super::vexed::{self, Walls};
use crate::formats::source::Line;

/// `[General]` comes first, and may be this long.
const LINES_SEARCHED: usize = 32;

pub(super) fn read(text: &str) -> Claim {
    let mut first = vexed::lines(text).take(LINES_SEARCHED);
    let is_pack =
        first.any(|line| starts_level(&line)) && first.any(|line| line.text.contains('='));
    is_pack.then(|| Ok(sections(text)?.iter().zip(1..).map(level).collect()))
}

fn starts_level(line: &Line) -> bool {
    let name = line.text.split([';', '#']).next().unwrap_or("");
    name.trim_end().eq_ignore_ascii_case("[level]")
}

struct Section<'a> {
    start: Line<'a>,
    board: Option<Entry<'a>>,
    solution: Option<Entry<'a>>,
    title: Option<Entry<'a>>,
}

#[derive(Clone, Copy)]
struct Entry<'a> {
    line: Line<'a>,
    value: &'a str,
}

fn sections(text: &str) -> Result<Vec<Section<'_>>, String> {
    let (mut sections, mut is_in_level) = (Vec::new(), false);
    for line in vexed::lines(text) {
        if line.text.starts_with('[') {
            is_in_level = starts_level(&line);
            sections.extend(is_in_level.then_some(Section {
                start: line,
                board: None,
                solution: None,
                title: None,
            }));
        } else if let Some(section) = sections.last_mut().filter(|_| is_in_level) {
            let pair = line.text.split_once('=');
            let (key, value) = pair.ok_or_else(|| line.error(line.text, "expected key=value"))?;
            // Only a title can hold what would start a comment.
            let code = value.split([';', '#']).next().unwrap_or("");
            let (entry, value) = match key.trim().to_lowercase().as_str() {
                "board" => (&mut section.board, code),
                "solution" => (&mut section.solution, code),
                "title" => (&mut section.title, value),
                _ => continue,
            };
            let value = value.trim().trim_matches('"');
            if entry.replace(Entry { line, value }).is_some() {
                return Err(line.error(key, "this level has this key already"));
            }
        }
    }
    Ok(sections)
}

fn level((section, number): (&Section, usize)) -> Level {
    let pushes = (section.solution).map_or(Ok(None), |plan| vexed::pushes(plan.line, plan.value));
    let title = Title {
        number,
        name: section.title.map_or("Untitled", |title| title.value).into(),
        published: pushes.clone().unwrap_or(None),
        is_enforced: false,
    };
    let file = pushes.and_then(|_| match section.board {
        Some(rows) => vexed::board(rows.line, rows.value, Walls::Counted),
        None => Err((section.start).error(section.start.text, "this level has no `board`")),
    });
    Level::titled(title, file)
}
