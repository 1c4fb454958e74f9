//! Boards as programs hold them: the lists of Python, numpy and their like, turned into JSON's values.

use serde_json::Value;
use unicode_segmentation::UnicodeSegmentation;

use super::cells::{is_colour_word, respell};
use super::labels::{Label, Series};
use crate::formats::source::Line;

/// A value takes some 30 times the memory of its text.
const MAX_BYTES: usize = 16 << 20;
const MAX_DEPTH: usize = 16;
const OPENERS: [char; 3] = ['[', '(', '{'];
const CLOSERS: [char; 3] = [']', ')', '}'];
/// Functions that leave their argument as it is, without any digits after their names. Others might turn the board over.
const WRAPPERS: [&str; 17] = [
    "array",
    "asarray",
    "matrix",
    "tensor",
    "dataframe",
    "list",
    "tuple",
    "deque",
    "listof",
    "arrayof",
    "aslist",
    "of",
    "int",
    "uint",
    "float",
    "str_",
    "some",
];

/// Where the lists start, if `text` ends in one. Settings and titles may come first.
pub(super) fn start(text: &str) -> Option<usize> {
    let last = text
        .rsplit('\n')
        .map(uncommented)
        .find(|line| !line.trim().is_empty())?;
    let closes = |code: &str| {
        code.trim_end_matches([',', ';', ' ', '\t'])
            .ends_with(CLOSERS)
    };
    if !closes(last) && !last.split_once('#').is_some_and(|(code, _)| closes(code)) {
        return None;
    }
    let mut offset = 0;
    text.split_inclusive('\n').find_map(|line| {
        offset += line.len();
        // A prompt's line is what was typed, and the answer follows.
        let is_asked = line.starts_with("In [") && !line.contains('=');
        let code = &uncommented(line)[lead(uncommented(line)).length..];
        let rest = code.trim_start().trim_start_matches(is_name);
        (!is_asked && rest.starts_with(OPENERS)).then_some(offset - line.len())
    })
}

fn uncommented(line: &str) -> &str {
    line.split_once("//").map_or(line, |(code, _)| code)
}

fn is_name(symbol: char) -> bool {
    symbol.is_ascii_alphanumeric() || matches!(symbol, '.' | '_' | '!')
}

/// What stands before a list on its line: `board =`, `Out[3]:` or the number of a row.
struct Lead<'a> {
    length: usize,
    label: Option<&'a str>,
}

fn lead(line: &str) -> Lead<'_> {
    let is_declaration = |code: &str| {
        !code.trim_start().starts_with(OPENERS)
            && !code.contains(['"', '\'', '#'])
            && code.matches(OPENERS).count() == code.matches(CLOSERS).count()
    };
    let assigned = line.find('=').filter(|&at| is_declaration(&line[..at]));
    let answered = line.find("]:").filter(|_| line.starts_with("Out["));
    if let Some(length) = assigned.map(|at| at + 1).or(answered.map(|at| at + 2)) {
        return Lead {
            length,
            label: None,
        };
    }
    let before = &line[..line.find(OPENERS).unwrap_or(0)];
    let is_label = |name: &&str| Label::parse(name).is_some_and(|label| label.names_a_row());
    let label = Some(before.trim()).filter(is_label);
    let length = label.map_or(0, |_| before.len());
    Lead { length, label }
}

pub(super) struct Listing {
    /// A list of rows, or an object.
    pub value: Value,
    pub note: Option<String>,
}

/// Reads the lists in `text`, from `start` on.
pub(super) fn parse(text: &str, start: usize) -> Result<Listing, String> {
    if text.len() > MAX_BYTES {
        let limit = MAX_BYTES >> 20;
        return Err(format!(
            "lists that are not JSON are read up to {limit} MB; save the board as JSON or CSV"
        ));
    }
    let mut parser = Parser {
        text,
        at: start,
        next_stop: 0,
    };
    let (mut values, mut labels) = (Vec::new(), Vec::new());
    loop {
        parser.skip(false);
        if parser.eat(',') || parser.eat(';') {
            continue;
        } else if parser.rest().is_empty() {
            break;
        }
        // Enough for any declaration, without looking along a whole long line for each list in it.
        let head = &parser.rest()[..parser.rest().floor_char_boundary(200)];
        let lead = lead(head.split('\n').next().unwrap_or(""));
        if lead.length > 0 && lead.label.is_none() && !values.is_empty() {
            return Err(parser.error("expected the end, as a file holds one board"));
        }
        parser.at += lead.length;
        labels.extend(lead.label);
        parser.skip(false);
        let at = parser.at;
        values.push(parser.value(0)?);
        if !values
            .last()
            .is_some_and(|value| value.is_array() || value.is_object())
        {
            parser.at = at;
            return Err(parser.error("expected a list"));
        }
    }
    parser.at = start;
    let series = Series::of(labels.iter().copied()).filter(Series::is_regular);
    if !labels.is_empty() && (series.is_none() || labels.len() != values.len()) {
        return Err(parser.error("the numbers before these lists do not count the rows"));
    }
    if matches!(values.as_slice(), [only] if !holds_rows(only)) && labels.is_empty() {
        return Err(parser.error("this is one flat list; give each row a list of its own"));
    }
    let mut value = Value::Array(values);
    while let Some([only]) = value.as_array_mut().map(Vec::as_mut_slice)
        && holds_rows(only)
    {
        value = only.take();
    }
    let note = series.map(|series| format!("the labels on the left ({series}) are dropped"));
    Ok(Listing { value, note })
}

/// Whether `value` is a board, and not one row of it.
fn holds_rows(value: &Value) -> bool {
    let is_row = |item: &Value| match item {
        Value::String(text) => text.graphemes(true).nth(1).is_some() && !is_colour_word(text),
        other => other.is_array(),
    };
    value.is_object()
        || value
            .as_array()
            .is_some_and(|items| !items.is_empty() && items.iter().all(is_row))
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    /// The next closing bracket or end of a line, once it has been looked for.
    next_stop: usize,
}

/// What one pair of brackets holds.
#[derive(Default)]
struct Items {
    values: Vec<Value>,
    /// From `key: value`.
    entries: serde_json::Map<String, Value>,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn eat(&mut self, symbol: char) -> bool {
        let is_next = self.rest().starts_with(symbol);
        self.at += if is_next { symbol.len_utf8() } else { 0 };
        is_next
    }

    fn error(&self, cause: &str) -> String {
        Line::at(self.text, self.at).error(&self.rest()[..0], cause)
    }

    /// Skips white space and comments. Among `bare` cells, a `#` before the closing bracket is a wall.
    fn skip(&mut self, bare: bool) {
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            let rest = self.rest();
            let is_comment = rest.starts_with("//")
                || (rest.starts_with('#') && !(bare && self.closes_on_line()));
            if !is_comment {
                return;
            }
            self.at += rest.find('\n').unwrap_or(rest.len());
        }
    }

    fn closes_on_line(&mut self) -> bool {
        if self.next_stop <= self.at {
            let stop = self
                .rest()
                .find(|symbol| symbol == '\n' || CLOSERS.contains(&symbol));
            self.next_stop = self.at + stop.unwrap_or(self.rest().len());
        }
        self.text[self.next_stop..].starts_with(CLOSERS)
    }

    fn value(&mut self, depth: usize) -> Result<Value, String> {
        let rest = self.rest();
        if depth > MAX_DEPTH {
            return Err(self.error("the lists are nested too deeply"));
        } else if rest.starts_with(OPENERS) {
            let Items { values, entries } = self.items(depth)?;
            return match (values.is_empty(), entries.is_empty()) {
                (_, true) => Ok(values.into()),
                (true, false) => Ok(entries.into()),
                (false, false) => Err(self.error("only some items of this list have keys")),
            };
        } else if rest.starts_with(['\'', '"', '‘']) {
            return self.string();
        }
        let ends = |symbol: char| symbol.is_whitespace() || ",;:=[](){}'\"".contains(symbol);
        let (word, after) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
        if word.is_empty() {
            return Err(self.error("expected a cell or a list"));
        } else if after.starts_with('(') {
            return self.call(word, depth);
        }
        self.at += word.len();
        if (word == "vec!" && after.starts_with('[')) || (word == "b" && after.starts_with('\'')) {
            return self.value(depth + 1);
        }
        let number = respell(word.strip_suffix('.').unwrap_or(word));
        Ok(match number.parse::<i64>() {
            Ok(whole) if whole.to_string() == number => whole.into(),
            _ if word == "None" || word == "null" => Value::Null,
            _ => word.into(),
        })
    }

    fn string(&mut self) -> Result<Value, String> {
        let mut symbols = self.rest().chars();
        let quote = symbols
            .next()
            .map_or('"', |quote| if quote == '‘' { '’' } else { quote });
        let inside = symbols.as_str();
        let end = inside
            .find([quote, '\n'])
            .filter(|&end| inside[end..].starts_with(quote));
        let end = end.ok_or_else(|| self.error("this quote is not closed"))?;
        self.at = self.text.len() - inside.len() + end + quote.len_utf8();
        Ok(inside[..end].into())
    }

    /// `array(rows, dtype=object)`, `np.int64(3)` or `listOf(1, 2)`.
    fn call(&mut self, function: &str, depth: usize) -> Result<Value, String> {
        let name = function.rsplit('.').next().unwrap_or("").to_lowercase();
        if !WRAPPERS.contains(&name.trim_end_matches(|symbol: char| symbol.is_ascii_digit())) {
            return Err(self.error("code is not run; paste what it prints"));
        }
        self.at += function.len();
        let mut values = self.items(depth)?.values;
        let is_rows = |first: &Value| first.get(0).is_some_and(Value::is_array);
        Ok(match values.as_slice() {
            [_] => values.swap_remove(0),
            [first, ..] if is_rows(first) => values.swap_remove(0),
            _ => values.into(),
        })
    }

    fn items(&mut self, depth: usize) -> Result<Items, String> {
        let opener = OPENERS.iter().position(|&opener| self.eat(opener));
        let closer = CLOSERS[opener.unwrap_or(0)];
        let (mut items, mut rows) = (Items::default(), Vec::<Value>::new());
        let (mut bare, mut follows_item, mut has_commas, mut has_gaps) =
            (true, false, false, false);
        loop {
            self.skip(bare);
            if self.eat(closer) {
                break;
            } else if self.rest().is_empty() || self.rest().starts_with(CLOSERS) {
                return Err(self.error(&format!("expected `{closer}`")));
            } else if self.eat(',') {
                // Java prints nothing for a blank.
                items.values.extend((!follows_item).then_some(Value::Null));
                (follows_item, has_commas) = (false, true);
            } else if self.eat(';') {
                // MATLAB ends a row so.
                rows.push(std::mem::take(&mut items.values).into());
                follows_item = false;
            } else {
                let is_quoted = self.rest().starts_with(['\'', '"']);
                let value = self.value(depth + 1)?;
                bare = !is_quoted && !value.is_array();
                has_gaps |= follows_item && !value.is_array();
                follows_item = true;
                self.add(&mut items, value, bare, depth)?;
            }
            if has_commas && has_gaps {
                return Err(self.error("a comma is missing before this"));
            }
        }
        if !rows.is_empty() {
            rows.extend(
                (!items.values.is_empty()).then(|| std::mem::take(&mut items.values).into()),
            );
            items.values = rows;
        }
        Ok(items)
    }

    /// Adds `value`, or the entry that it is the key of. An option such as `dtype=int` is left out.
    fn add(
        &mut self,
        items: &mut Items,
        value: Value,
        bare: bool,
        depth: usize,
    ) -> Result<(), String> {
        self.skip(bare);
        let is_entry = self.eat(':');
        if !is_entry && !self.eat('=') {
            items.values.push(value);
            return Ok(());
        }
        self.skip(false);
        let entry = self.value(depth + 1)?;
        let key = value
            .as_str()
            .map_or_else(|| value.to_string(), str::to_owned);
        if is_entry && items.entries.insert(key, entry).is_some() {
            return Err(self.error("this key is given twice"));
        }
        Ok(())
    }
}
