//! Tables with named columns, as CSV files and spreadsheets hold them.

use std::borrow::Cow;

use csv::{Reader, ReaderBuilder, StringRecord};
use itertools::Itertools;

use super::source::{self, excerpt};

const DELIMITERS: [u8; 4] = *b",;\t|";
/// The header may follow this many titles and blank rows.
const LINES_SEARCHED: usize = 16;
/// Larger numbers would overflow when an axis is laid out.
const MAX_MAGNITUDE: f64 = 1e100;
/// What programs write for a missing number, in any case.
const MISSING: [&str; 7] = ["", "na", "n/a", "#n/a", "null", "none", "-"];

/// Calls `take` with each row of `text`, which needs these `columns`. Returns what the user should know.
pub(crate) fn read(
    text: &str,
    columns: &[&str],
    mut take: impl FnMut(&mut Row) -> Result<(), String>,
) -> Result<Vec<String>, String> {
    let text = with_plain_line_ends(text);
    let mut found = DELIMITERS
        .iter()
        .filter_map(|&delimiter| Header::find(&text, delimiter, columns));
    let (header, reader) = found.next().ok_or_else(|| no_header(&text, columns))?;
    let mut notes = Vec::new();
    if header.line > 1 {
        notes.push(format!(
            "the header is line {}, and what is above it was left out",
            header.line
        ));
    }
    let mut decimals = Decimals::default();
    let mut records = reader.into_records().peekable();
    while let Some(record) = records.next() {
        let record = record.map_err(|why| why.to_string())?;
        let line = line_of(&record);
        let (found, wanted) = (record.len(), header.names.len());
        let is_last = records.peek().is_none() && !text.ends_with('\n');
        // Files joined with `cat` repeat their header.
        if record.iter().all(str::is_empty) || record == header.names || &record[0] == "```" {
            continue;
        } else if found < wanted && is_last {
            notes.push(format!("line {line} is cut short, and was left out"));
        } else if found < header.named || record.iter().skip(wanted).any(|field| !field.is_empty())
        {
            return Err(format!(
                "line {line}: the header has {wanted} fields and this has {found}"
            ));
        } else {
            let mut row = Row {
                record: &record,
                columns,
                places: &header.places,
                decimals: &mut decimals,
            };
            take(&mut row).map_err(|cause| format!("line {line}: {cause}"))?;
        }
    }
    notes.extend(decimals.verdict(header.delimiter)?);
    Ok(notes)
}

/// `text` with `\n` for every line end, and no mark of its start or end. Unlike [`source::plain`], it changes no name.
fn with_plain_line_ends(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    match text.contains('\r') {
        true => text.replace("\r\n", "\n").replace('\r', "\n").into(),
        false => text.into(),
    }
}

fn reader(text: &str, delimiter: u8) -> Reader<&[u8]> {
    let mut builder = ReaderBuilder::new();
    builder
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All);
    builder.from_reader(text.as_bytes())
}

fn line_of(record: &StringRecord) -> u64 {
    record.position().map_or(0, csv::Position::line)
}

struct Header {
    names: StringRecord,
    /// Its length without blank fields at the end.
    named: usize,
    /// Where each wanted column is.
    places: Vec<usize>,
    delimiter: u8,
    line: u64,
}

impl Header {
    /// The first line that has all of `columns`, and a reader of the lines after it.
    fn find<'a>(
        text: &'a str,
        delimiter: u8,
        columns: &[&str],
    ) -> Option<(Self, Reader<&'a [u8]>)> {
        let mut reader = reader(text, delimiter);
        let header = reader
            .records()
            .take(LINES_SEARCHED)
            .flatten()
            .find_map(|names| {
                Some(Self {
                    places: columns
                        .iter()
                        .map(|column| place(&names, column))
                        .collect::<Option<_>>()?,
                    named: names.len()
                        - names
                            .iter()
                            .rev()
                            .take_while(|name| name.is_empty())
                            .count(),
                    line: line_of(&names),
                    delimiter,
                    names,
                })
            })?;
        Some((header, reader))
    }
}

fn place(names: &StringRecord, column: &str) -> Option<usize> {
    let in_any_case = || {
        names
            .iter()
            .positions(|name| name.eq_ignore_ascii_case(column))
            .exactly_one()
            .ok()
    };
    names
        .iter()
        .position(|name| name == column)
        .or_else(in_any_case)
}

/// Blames the line that comes nearest to being the header.
fn no_header(text: &str, columns: &[&str]) -> String {
    let lines = DELIMITERS.map(|delimiter| {
        reader(text, delimiter)
            .into_records()
            .take(LINES_SEARCHED)
            .flatten()
    });
    let likeness = |names: &StringRecord| {
        let found = columns
            .iter()
            .filter(|column| place(names, column).is_some())
            .count();
        (found, std::cmp::Reverse(line_of(names)), names.len())
    };
    let Some(names) = lines.into_iter().flatten().max_by_key(likeness) else {
        return "the file is empty".into();
    };
    let missing = columns
        .iter()
        .find(|column| place(&names, column).is_none());
    format!(
        "line {}: no column is called `{}`; there are: {:.600}",
        line_of(&names),
        missing.unwrap_or(&""),
        names.iter().join(", ")
    )
}

pub(crate) struct Row<'a> {
    record: &'a StringRecord,
    columns: &'a [&'a str],
    places: &'a [usize],
    decimals: &'a mut Decimals,
}

impl<'a> Row<'a> {
    /// The field under one of the columns that were asked for.
    pub fn text(&self, column: &str) -> &'a str {
        let index = self.columns.iter().position(|name| *name == column);
        index
            .and_then(|index| self.record.get(self.places[index]))
            .unwrap_or("")
    }

    /// The number under `column`, unless it is missing.
    pub fn number(&mut self, column: &str) -> Result<Option<f64>, String> {
        let field = self.text(column);
        if MISSING
            .iter()
            .any(|missing| missing.eq_ignore_ascii_case(field))
        {
            return Ok(None);
        }
        let number = number(&source::plain(field).replacen(',', ".", 1));
        let refusal = || {
            format!(
                "`{}` under {column} is not a number that can be drawn",
                excerpt(field)
            )
        };
        let number = number.ok_or_else(refusal)?;
        self.decimals.see(field, line_of(self.record))?;
        Ok(Some(number))
    }
}

pub(crate) fn number(text: &str) -> Option<f64> {
    text.parse()
        .ok()
        .filter(|number: &f64| number.abs() <= MAX_MAGNITUDE)
}

/// A point or a comma is read as the decimal mark. This watches for signs that it sets thousands apart.
#[derive(Default)]
struct Decimals {
    /// The first number with a mark, and its line.
    first: Option<(String, u64)>,
    /// Whether some number, such as 0,5, cannot be thousands.
    is_sure: bool,
}

impl Decimals {
    fn see(&mut self, field: &str, line: u64) -> Result<(), String> {
        let Some((whole, fraction)) = field.trim_start_matches('-').split_once(['.', ',']) else {
            return Ok(());
        };
        self.is_sure |=
            fraction.len() != 3 || !(1..=3).contains(&whole.len()) || whole.starts_with('0');
        let (first, its_line) = self.first.get_or_insert_with(|| (field.into(), line));
        match first.contains(',') == field.contains(',') {
            true => Ok(()),
            false => Err(format!(
                "`{field:.40}` and `{first:.40}` in line {its_line} have different decimal marks; save numbers with no mark between thousands"
            )),
        }
    }

    /// Semicolons go with decimal commas, and every other delimiter with points.
    fn verdict(self, delimiter: u8) -> Result<Option<String>, String> {
        let Some((first, line)) = self.first.filter(|_| !self.is_sure) else {
            return Ok(None);
        };
        let advice = "save numbers with no mark between thousands";
        match (first.contains(','), delimiter == b';') {
            (true, false) => Err(format!(
                "line {line}: `{first}` could be thousands or a fraction; {advice}, and with decimal points"
            )),
            (false, true) => Ok(Some(format!(
                "`{first}` in line {line} is read as a fraction; if it is thousands, {advice}"
            ))),
            _ => Ok(None),
        }
    }
}
