//! Boards as JSON: a list of rows, an object with a `board`, and two other solvers' exports.

use std::fmt::{self, Write};

use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor,
};

use super::cells::respell;
use super::frame::Frame;
use super::grid::{Grid, check_size};
use super::labels::{Sides, Table};
use super::layout::Layout;
use super::settings::{Key, Settings};
use super::{BoardFile, MAX_SIDE, Reading};
use crate::formats::source::{self, Line, excerpt};
use crate::game::{Goal, Rules};

const SIZE_KEYS: [&str; 4] = ["width", "height", "gridwidth", "gridheight"];
const KEYS_NOTED: usize = 8;

pub(super) fn parse(text: &str, reading: &Reading) -> Result<BoardFile, String> {
    let document: Document = source::json(text)?;
    let mut header = Settings::default();
    document
        .apply(&mut header)
        .map_err(|Mistake { key, cause }| {
            let cause = format!("`{key}`: {cause}");
            match text.find(&format!("\"{key}\"")) {
                Some(at) => Line::at(text, at).error(&text[at..][..key.len() + 2], cause),
                None => cause,
            }
        })?;
    read(&document, header, reading, false)
}

pub(super) fn is_well_formed(text: &str) -> bool {
    serde_json::from_str::<IgnoredAny>(text).is_ok()
}

/// Reads lists that were not JSON, under the settings that stood above them.
pub(super) fn from_listing(
    value: serde_json::Value,
    mut header: Settings,
    reading: &Reading,
) -> Result<BoardFile, String> {
    let document =
        Document::deserialize(value).map_err(|cause| format!("{:.160}", cause.to_string()))?;
    document
        .apply(&mut header)
        .map_err(|Mistake { key, cause }| format!("`{key}`: {cause}"))?;
    read(&document, header, reading, true)
}

/// JSON is data, so it loses no labels unless it says so, or `is_pasted`.
fn read(
    document: &Document,
    mut own: Settings,
    reading: &Reading,
    is_pasted: bool,
) -> Result<BoardFile, String> {
    let export = document.export();
    let lists = match export {
        Some(export) if export.by_columns => &document.cells,
        _ => &document.board,
    };
    let lists = lists.as_ref().ok_or(
        "this JSON has no board: expected a list of rows, or the key `board`, \
         or the keys `gridWidth`, `gridHeight` and `cells`",
    )?;
    let by_columns = export.is_some_and(|export| export.by_columns);
    let lines = lists.0.iter().zip(1..).map(|(row, number)| Line {
        unit: if by_columns { "column" } else { "row" },
        number,
        text: &row.text,
    });
    let lines: Vec<Line> = lines.collect();
    let layout = match lists.0.iter().filter(|row| row.is_list).count() {
        0 => Layout::of(&lines, own.columns),
        all if all == lines.len() => Layout::Delimited(b','),
        _ => return Err("some rows are lists and some are strings".into()),
    };
    if let Some(export) = export {
        own.rules.get_or_insert(Rules::Classic);
        own.goal.get_or_insert(Goal::Clear);
        own.empty.get_or_insert("0".into());
        own.wall.get_or_insert(export.wall.into());
    }
    let mut header = reading.settings(&own);
    let mut table = Table {
        rows: lines,
        layout,
        labelled: Sides::NONE,
    };
    let (frame, mut notes) = (Frame::default(), Vec::new());
    if is_pasted || header.labels.is_some() {
        notes.extend(table.settle_labels(&frame, &mut header));
    }
    let is_stated = export.is_some() || document.is_result || header.labels.is_some();
    if !is_stated {
        notes.extend(table.doubt(&frame, &header));
    }
    let mut grid = Grid::read(&table.rows, table.layout, &header, reading.allow_unknown)?;
    if by_columns {
        grid = grid.transposed();
    }
    for export in [BY_COLUMNS, BY_ROWS] {
        for (key, found) in [(export.width, grid.width), (export.height, grid.height)] {
            let stated = document.setting(key);
            if let Some(stated) = stated.filter(|stated| stated.parse() != Ok(found)) {
                let stated = excerpt(stated);
                return Err(format!(
                    "`{key}` is {stated}, but the cells given make it {found}"
                ));
            }
        }
    }
    let mut file = grid.into_file(&header, &own, export.is_some());
    file.notes.splice(0..0, notes);
    if !document.is_result && !document.other_keys.is_empty() {
        let keys = document.other_keys.join(", ");
        file.notes
            .push(format!("keys that are not settings are ignored: {keys}"));
    }
    Ok(file)
}

/// Another solver's format. In each, 0 is empty and the goal is to clear the board under `classic`.
#[derive(Clone, Copy)]
struct Export {
    width: &'static str,
    height: &'static str,
    wall: &'static str,
    by_columns: bool,
}

const BY_COLUMNS: Export = Export {
    width: "gridWidth",
    height: "gridHeight",
    wall: "1",
    by_columns: true,
};

const BY_ROWS: Export = Export {
    width: "width",
    height: "height",
    wall: "-1",
    by_columns: false,
};

#[derive(Default)]
struct Document {
    board: Option<Lists>,
    cells: Option<Lists>,
    settings: Vec<Setting>,
    /// In a result, `score` and `swaps` say what happened, not what is asked.
    is_result: bool,
    /// The first few, one of which may be a misspelt setting.
    other_keys: Vec<String>,
}

struct Setting {
    key: String,
    /// `None` for a list or an object.
    value: Option<String>,
}

struct Mistake<'a> {
    key: &'a str,
    cause: String,
}

impl Document {
    fn add_setting(&mut self, key: String, value: serde_json::Value) {
        use serde_json::Value;
        let value = match value {
            Value::Null => return,
            Value::Array(_) | Value::Object(_) => None,
            Value::String(text) => Some(text.trim().to_owned()),
            plain => Some(respell(&plain.to_string())),
        };
        self.settings.push(Setting { key, value });
    }

    fn setting(&self, key: &str) -> Option<&str> {
        let mut settings = self.settings.iter();
        let setting = settings.find(|setting| setting.key.eq_ignore_ascii_case(key))?;
        setting.value.as_deref()
    }

    fn export(&self) -> Option<Export> {
        let has_size = |export: &Export| {
            self.setting(export.width)
                .and(self.setting(export.height))
                .is_some()
        };
        let is_numbers = |lists: &Lists| {
            let is_number = |byte: u8| byte.is_ascii_digit() || b",-.".contains(&byte);
            lists
                .0
                .iter()
                .all(|row| row.is_list && row.text.bytes().all(is_number))
        };
        match (&self.cells, &self.board) {
            (Some(_), None) => Some(BY_COLUMNS).filter(has_size),
            (_, Some(rows)) if is_numbers(rows) => Some(BY_ROWS).filter(has_size),
            _ => None,
        }
    }

    fn apply(&self, header: &mut Settings) -> Result<(), Mistake<'_>> {
        for Setting { key: name, value } in &self.settings {
            let is_asked = |key: &Key| !(self.is_result && matches!(key, Key::Score | Key::Swaps));
            if let Some(key) = Key::named(name).filter(is_asked) {
                let value = value
                    .as_deref()
                    .ok_or("expected a number or a string".to_owned());
                let set = value.and_then(|value| header.state(key, value));
                set.map_err(|cause| Mistake { key: name, cause })?;
            }
        }
        Ok(())
    }
}

impl<'de> Deserialize<'de> for Document {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Document::default())
    }
}

impl<'de> Visitor<'de> for Document {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of rows, or an object")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, rows: A) -> Result<Self, A::Error> {
        self.board = Some(Lists::default().visit_seq(rows)?);
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            let folded = key.to_lowercase();
            let lists = match folded.as_str() {
                "board" => &mut self.board,
                "cells" => &mut self.cells,
                _ if SIZE_KEYS.contains(&folded.as_str()) || Key::named(&key).is_some() => {
                    self.add_setting(key, map.next_value()?);
                    continue;
                }
                _ => {
                    self.is_result |= folded == "cleared";
                    if self.other_keys.len() < KEYS_NOTED {
                        self.other_keys.push(excerpt(&key));
                    }
                    map.next_value::<IgnoredAny>()?;
                    continue;
                }
            };
            if lists.replace(map.next_value()?).is_some() {
                return Err(de::Error::custom(format_args!("`{folded}` is given twice")));
            }
        }
        Ok(self)
    }
}

/// The rows or columns of a board, kept as text: a tree of values would take 16 times the memory.
#[derive(Default)]
struct Lists(Vec<Row>);

impl<'de> Deserialize<'de> for Lists {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Lists::default())
    }
}

impl<'de> Visitor<'de> for Lists {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of rows")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut rows: A) -> Result<Self, A::Error> {
        while let Some(row) = rows.next_element()? {
            self.0.push(row);
            if self.0.len() > MAX_SIDE {
                check_size(1, self.0.len()).map_err(de::Error::custom)?;
            }
        }
        Ok(self)
    }
}

/// A string as it was, or a list with commas between its cells.
#[derive(Default)]
struct Row {
    text: String,
    is_list: bool,
}

impl<'de> Deserialize<'de> for Row {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Row::default())
    }
}

impl<'de> Visitor<'de> for Row {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a row: a string, or a list of cells")
    }

    fn visit_str<E>(mut self, text: &str) -> Result<Self, E> {
        self.text = text.into();
        Ok(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut cells: A) -> Result<Self, A::Error> {
        while cells.next_element_seed(NextCell(&mut self.text))?.is_some() {
            self.text.push(',');
        }
        self.text
            .pop()
            .ok_or_else(|| de::Error::custom("a row has no cells"))?;
        self.is_list = true;
        Ok(self)
    }
}

/// Appends the name of one cell.
struct NextCell<'a>(&'a mut String);

impl NextCell<'_> {
    fn append<E: de::Error>(self, name: impl fmt::Display) -> Result<(), E> {
        write!(self.0, "{name}").map_err(E::custom)
    }
}

impl<'de> DeserializeSeed<'de> for NextCell<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl Visitor<'_> for NextCell<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a cell: a name, a number or null")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<(), E> {
        match name.trim() {
            "" => self.visit_unit(),
            _ if name.contains([',', '"', '\'']) => {
                Err(E::invalid_value(de::Unexpected::Str(name), &self))
            }
            name => self.append(name),
        }
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.append('.')
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<(), E> {
        self.append(number)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<(), E> {
        self.append(number)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<(), E> {
        self.append(number)
    }
}
