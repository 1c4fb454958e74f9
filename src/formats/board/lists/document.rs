//! What lists mean: a board with its settings, one of our results, or another solver's export.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::brackets::Value;
use crate::formats::board::layout::Layout;
use crate::formats::board::names::{is_one_name, respell};
use crate::formats::board::settings::{Key, Reading, Settings};
use crate::formats::board::sides::Sides;
use crate::formats::board::spaces;
use crate::formats::board::table::{Form, Table};
use crate::formats::source::{Line, excerpt};
use crate::game::{Goal, Rules};

/// The keys that are read, but are not settings.
const OTHER_KEYS: &str = "board cells width height gridwidth gridheight";
const KEYS_NOTED: usize = 8;

pub(crate) struct Document<'a> {
    pub(super) form: Form,
    /// The file, for errors to point into.
    pub(super) text: &'a str,
    pub(super) value: Value<'a>,
    /// By the lines above the lists.
    pub(super) stated: Settings,
    pub(super) notes: Vec<String>,
}

impl Document<'_> {
    pub(in crate::formats::board) fn table(&self, reading: &Reading) -> Result<Table<'_>, String> {
        let (mut form, mut stated, mut notes) =
            (self.form, self.stated.clone(), self.notes.clone());
        self.apply_keys(&mut stated, &mut notes)?;
        let has = |keys: [&str; 2]| keys.iter().all(|key| self.get(key).is_some());
        let by_columns = self.get("board").is_none() && has(["gridWidth", "gridHeight"]);
        let lists = match self.value {
            Value::Object(_) => self.get(if by_columns { "cells" } else { "board" }),
            _ => Some(&self.value),
        };
        let lists = lists.ok_or(
            "this JSON has no board: expected a list of rows, or the key `board`, \
             or the keys `gridWidth`, `gridHeight` and `cells`",
        )?;
        let (lines, layout) = self.rows(
            lists,
            if by_columns { "column" } else { "row" },
            stated.columns,
        )?;
        let is_numbers = |row: &Line| {
            row.text
                .bytes()
                .all(|byte| b"0123456789\n-.".contains(&byte))
        };
        if by_columns
            || (has(["width", "height"]) && layout == Layout::LIST && lines.iter().all(is_numbers))
        {
            form = Form::Export;
            stated.rules.get_or_insert(Rules::Classic);
            stated.goal.get_or_insert(Goal::Clear);
            stated.empty.get_or_insert("0".into());
            stated
                .wall
                .get_or_insert(if by_columns { "1" } else { "-1" }.into());
        }
        let mut table = Table::new(form, stated, reading);
        table.notes = notes;
        match spaces::are_cells(layout, &lines, &table.settings) {
            true => spaces::split_drawn(&mut table, &lines)?,
            false => table.split(&lines, layout)?,
        }
        if by_columns {
            table.transpose()?;
        }
        self.check_size(["width", "gridWidth"], table.usual_width())?;
        self.check_size(["height", "gridHeight"], table.rows.len())?;
        Ok(table)
    }

    fn check_size(&self, keys: [&str; 2], found: usize) -> Result<(), String> {
        for key in keys {
            let stated = self.get(key).and_then(Value::name).map(respell);
            if let Some(stated) = stated.filter(|stated| stated.parse() != Ok(found)) {
                let stated = excerpt(&stated);
                return Err(format!(
                    "`{key}` is {stated}, but the cells given make it {found}"
                ));
            }
        }
        Ok(())
    }

    fn entries(&self) -> impl Iterator<Item = &(String, Value<'_>)> {
        let entries = match &self.value {
            Value::Object(entries) => entries.as_slice(),
            _ => &[],
        };
        entries
            .iter()
            .filter(|(_, value)| !matches!(value, Value::Null))
    }

    fn get(&self, key: &str) -> Option<&Value<'_>> {
        let entry = self
            .entries()
            .find(|(name, _)| name.eq_ignore_ascii_case(key));
        entry.map(|(_, value)| value)
    }

    /// Takes the keys that are settings, and notes the others, one of which may be misspelt.
    fn apply_keys(&self, stated: &mut Settings, notes: &mut Vec<String>) -> Result<(), String> {
        let is_result = self.get("cleared").is_some();
        let (mut ignored, mut seen) = (Vec::new(), FxHashSet::default());
        for (name, value) in self.entries() {
            let folded = name.to_lowercase();
            let applied = match (Key::named(name), value) {
                (None, _) if !OTHER_KEYS.split(' ').any(|key| key == folded) => {
                    ignored.push(excerpt(name));
                    continue;
                }
                (None, _) => seen
                    .insert(folded)
                    .then_some(())
                    .ok_or("this is given twice".into()),
                // In a result, these say what happened, and not what is asked.
                (Some(Key::Score | Key::Swaps | Key::Collect), ..) if is_result => Ok(()),
                (Some(Key::Collect), Value::Object(counts)) => {
                    let entry = |(colour, count): &(String, Value)| {
                        format!("{colour}={}", respell(count.name().unwrap_or_default()))
                    };
                    stated.state(Key::Collect, &counts.iter().map(entry).join(","))
                }
                (Some(key), Value::Number(number)) => stated.state(key, &respell(number)),
                (Some(key), Value::Text(text)) => stated.state(key, text),
                _ => Err("expected a number or a string".into()),
            };
            applied.map_err(|cause| {
                self.error(&format!("\"{name}\""), &format!("`{name}`: {cause}"))
            })?;
        }
        if is_result {
            stated.labels.get_or_insert(Sides::NONE);
            // `replay` writes an empty cell in only one way.
            if self.get("legal").is_some() {
                stated.empty.get_or_insert_with(|| ".".into());
            }
        } else if !ignored.is_empty() {
            let keys = ignored.iter().take(KEYS_NOTED).join(", ");
            notes.push(format!("keys that are not settings are ignored: {keys}"));
        }
        Ok(())
    }

    /// Each row is a string, or a list of cells.
    fn rows<'v>(
        &self,
        lists: &'v Value,
        unit: &'static str,
        columns: Option<usize>,
    ) -> Result<(Vec<Line<'v>>, Layout), String> {
        match lists {
            // JSON is data, so a string of one name is a row. What was pasted is more likely one row of a board.
            Value::Names { lines, has_numbers } => {
                let is_pasted =
                    self.form == Form::Listing && !matches!(self.value, Value::Object(_));
                if *has_numbers || (is_pasted && lines.split('\n').any(is_one_name)) {
                    return Err(self.error("[", "this is one flat list; as in JSON, give each row a list or a string of its own"));
                }
                let lines = Line::numbered(unit, lines.split('\n'));
                Layout::of(&lines, columns).map(|layout| (lines, layout))
            }
            Value::List(rows) => match rows.as_slice() {
                [inner @ Value::List(_)] if self.form == Form::Listing => {
                    self.rows(inner, unit, columns)
                }
                _ => {
                    let row = |(row, number): (&'v Value, usize)| match row {
                        Value::Names { lines: text, .. } => Ok(Line { unit, number, text }),
                        _ => Err(format!(
                            "{unit} {number}: expected a cell (a name, a number or null) in each place, and a list for every row or for none"
                        )),
                    };
                    Ok((rows.iter().zip(1..).map(row).try_collect()?, Layout::LIST))
                }
            },
            _ => Err("expected a list of rows".into()),
        }
    }

    /// `cause`, pointing at the first `part` of the file that is like this.
    fn error(&self, part: &str, cause: &str) -> String {
        match self.text.find(part) {
            Some(at) => Line::at(self.text, at).error(&self.text[at..][..part.len()], cause),
            None => cause.into(),
        }
    }
}
