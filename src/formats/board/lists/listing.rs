//! What stands around the lists that a program printed: prompts, declarations and the numbers of rows.

use super::brackets::{CLOSERS, OPENERS, Parser, Value};
use crate::formats::board::layout::is_padding;
use crate::formats::board::series::{Label, Series};
use crate::formats::board::table::check_size;
use crate::formats::source::{self, Line};

/// Enough for any declaration, without looking along a whole long line for each list in it.
const MAX_LEAD_BYTES: usize = 200;

/// Where the line with the first list starts, if `text` ends in a list. Settings and titles may come first.
pub(super) fn start(text: &str) -> Option<usize> {
    let mut code = text.rsplit('\n').filter_map(|line| line.split("//").next());
    let last = code.find(|line| !line.trim().is_empty())?;
    let closes = |code: &str| {
        code.trim_end_matches(|symbol| is_padding(symbol) && symbol != '"')
            .ends_with(CLOSERS)
    };
    if !closes(last) && !last.split('#').next().is_some_and(closes) {
        return None;
    }
    let is_name =
        |symbol: char| symbol.is_ascii_alphanumeric() || matches!(symbol, '.' | '_' | '!');
    let first = Line::all(text).find(|Line { text, .. }| {
        // A prompt's line is what was typed, and the answer follows.
        let is_asked = text.starts_with("In [") && !text.contains('=');
        let code = text[lead(text).len()..].trim_start();
        !is_asked && code.trim_start_matches(is_name).starts_with(OPENERS)
    })?;
    Some(source::offset(text, first.text))
}

/// What stands before a list on its line: `board =`, `Out[3]:` or the number of a row.
fn lead(text: &str) -> &str {
    let head = &text[..text.floor_char_boundary(MAX_LEAD_BYTES)];
    let line = head.split('\n').next().unwrap_or("");
    let is_declaration = |code: &str| {
        !code.trim_start().starts_with(OPENERS)
            && !code.contains(['"', '\'', '#'])
            && code.matches(OPENERS).count() == code.matches(CLOSERS).count()
    };
    let assigned = line.find('=').filter(|&at| is_declaration(&line[..at]));
    let answered = line.find("]:").filter(|_| line.starts_with("Out["));
    let numbered = line.find(OPENERS).filter(|&at| numbers_a_row(&line[..at]));
    let end = assigned.map(|at| at + 1).or(answered.map(|at| at + 2));
    &line[..end.or(numbered).unwrap_or(0)]
}

fn numbers_a_row(lead: &str) -> bool {
    Label::parse(lead.trim()).is_some_and(|label| label.names_a_row())
}

/// Reads the lists in `text`, from `start` on, as one value.
pub(super) fn parse<'a>(
    text: &'a str,
    start: usize,
    notes: &mut Vec<String>,
) -> Result<Value<'a>, String> {
    let mut parser = Parser::new(text, start);
    let (mut values, mut labels) = (Vec::new(), Vec::new());
    loop {
        parser.skip(false);
        if parser.eat(',') || parser.eat(';') {
            continue;
        } else if parser.rest().is_empty() {
            break;
        }
        let lead = lead(parser.rest());
        if numbers_a_row(lead) {
            labels.push(lead.trim());
        } else if !lead.is_empty() && !values.is_empty() {
            return Err(parser.error("expected the end, as a file holds one board"));
        }
        parser.at += lead.len();
        parser.skip(false);
        values.push(parser.value(0)?);
        check_size(1, values.len())?;
    }
    if !labels.is_empty() {
        let counts = |series: &Series| series.is_regular() && labels.len() == values.len();
        let series = Series::of(labels.iter().copied()).filter(counts);
        parser.at = start;
        let series = series
            .ok_or_else(|| parser.error("the numbers before these lists do not count the rows"))?;
        notes.push(format!("the labels on the left ({series}) are dropped"));
    } else if values.len() == 1 {
        return Ok(values.swap_remove(0));
    }
    Ok(Value::List(values))
}
