//! Nested lists as JSON, Python, numpy, MATLAB, C and their like write them.

use std::borrow::Cow;

use crate::formats::board::table::MAX_SIDE;
use crate::formats::source::Line;

const MAX_DEPTH: usize = 128;
/// The most values that a file may have outside its rows.
const MAX_VALUES: usize = 8 * MAX_SIDE;
pub(super) const OPENERS: [char; 3] = ['[', '(', '{'];
pub(super) const CLOSERS: [char; 3] = [']', ')', '}'];
/// Functions that leave their argument as it is, without any digits after their names. Others might turn the board over.
const WRAPPERS: &str = "array asarray matrix tensor dataframe list tuple deque listof arrayof aslist of int uint float str_ some";

pub(super) enum Value<'a> {
    Null,
    Number(&'a str),
    Text(Cow<'a, str>),
    /// A list of the three above, one a line. A value for each cell would take 16 times the memory.
    Names {
        lines: String,
        has_numbers: bool,
    },
    List(Vec<Value<'a>>),
    Object(Vec<(String, Value<'a>)>),
}

impl Value<'_> {
    pub fn name(&self) -> Option<&str> {
        match self {
            Value::Number(name) => Some(name),
            Value::Text(name) => Some(name),
            _ => None,
        }
    }
}

pub(super) struct Parser<'a> {
    text: &'a str,
    pub at: usize,
    /// The next closing bracket or end of a line, once it has been looked for.
    next_stop: usize,
    values_kept: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Self {
            text,
            at,
            next_stop: 0,
            values_kept: 0,
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Passes over an ASCII `symbol`, if it is next.
    pub fn eat(&mut self, symbol: char) -> bool {
        let is_next = self.text.as_bytes().get(self.at) == Some(&(symbol as u8));
        self.at += usize::from(is_next);
        is_next
    }

    pub fn error(&self, cause: &str) -> String {
        Line::at(self.text, self.at).error(&self.rest()[..0], cause)
    }

    /// Skips white space and comments. Among `bare` cells, a `#` before the closing bracket is a wall.
    pub fn skip(&mut self, bare: bool) {
        loop {
            let rest = self.rest().trim_start();
            self.at = self.text.len() - rest.len();
            if rest.starts_with('#') && self.next_stop <= self.at {
                let stop = rest.find(|symbol| symbol == '\n' || CLOSERS.contains(&symbol));
                self.next_stop = self.at + stop.unwrap_or(rest.len());
            }
            let is_wall = || bare && self.text[self.next_stop..].starts_with(CLOSERS);
            if !rest.starts_with("//") && (!rest.starts_with('#') || is_wall()) {
                return;
            }
            self.at += rest.find('\n').unwrap_or(rest.len());
        }
    }

    pub fn value(&mut self, depth: usize) -> Result<Value<'a>, String> {
        let rest = self.rest();
        if depth > MAX_DEPTH {
            return Err(self.error("the lists are nested too deeply"));
        } else if rest.starts_with(OPENERS) {
            return self.items(depth, false);
        } else if rest.starts_with(['\'', '"', '‘']) {
            return self.string().map(Value::Text);
        }
        let ends = |symbol: char| {
            symbol.is_whitespace()
                || matches!(symbol, ',' | ';' | ':' | '=' | '\'' | '"')
                || OPENERS.contains(&symbol)
                || CLOSERS.contains(&symbol)
        };
        let (word, after) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
        if word.is_empty() {
            return Err(self.error("expected a cell or a list"));
        } else if after.starts_with('(') && !is_wrapper(word) {
            return Err(self.error("code is not run; paste what it prints"));
        }
        self.at += word.len();
        let number = word.strip_suffix('.').unwrap_or(word);
        match (word, after.bytes().next()) {
            (_, Some(b'(')) => self.items(depth, true),
            ("vec!", Some(b'[')) | ("b", Some(b'\'')) => self.value(depth + 1),
            ("None" | "null", _) => Ok(Value::Null),
            _ if number.ends_with(|last: char| last.is_ascii_digit())
                && number.parse::<f64>().is_ok() =>
            {
                Ok(Value::Number(number))
            }
            _ => Ok(Value::Text(word.into())),
        }
    }

    fn string(&mut self) -> Result<Cow<'a, str>, String> {
        let rest = self.rest();
        let mut symbols = rest.chars();
        let quote = symbols.next().filter(|&quote| quote != '‘').unwrap_or('’');
        let inside = symbols.as_str();
        let end = inside
            .find([quote, '\n'])
            .filter(|&end| inside[end..].starts_with(quote));
        let end = end.ok_or_else(|| self.error("this quote is not closed"))?;
        if quote == '"' && inside[..end].contains('\\') {
            let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
            let string = strings.next().and_then(Result::ok);
            let string =
                string.ok_or_else(|| self.error("this string has an escape that JSON does not"))?;
            self.at += strings.byte_offset();
            return Ok(string.replace('\n', " ").into());
        }
        self.at = self.text.len() - inside.len() + end + quote.len_utf8();
        Ok(inside[..end].into())
    }

    /// What one pair of brackets holds. Those of a call may be `array(rows, dtype=object)`, `np.int64(3)` or `listOf(1, 2)`.
    fn items(&mut self, depth: usize, is_call: bool) -> Result<Value<'a>, String> {
        let opener = OPENERS.iter().position(|&opener| self.eat(opener));
        let closer = CLOSERS[opener.unwrap_or(0)];
        let (mut values, mut entries, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        let (mut bare, mut follows_item, mut has_commas, mut has_gaps) =
            (true, false, false, false);
        loop {
            self.skip(bare);
            if self.eat(closer) {
                break;
            } else if self.eat(',') {
                // Java prints nothing for a blank.
                values.extend((!follows_item).then_some(Value::Null));
                (follows_item, has_commas) = (false, true);
            } else if self.eat(';') {
                // MATLAB ends a row so.
                rows.push(self.list(std::mem::take(&mut values)));
                follows_item = false;
            } else if self.rest().is_empty() || self.rest().starts_with(CLOSERS) {
                return Err(self.error(&format!("expected `{closer}`")));
            } else {
                let is_quoted = self.rest().starts_with(['\'', '"']);
                let value = self.value(depth + 1)?;
                let is_list = matches!(value, Value::Names { .. } | Value::List(_));
                has_gaps |= follows_item && !is_list;
                (bare, follows_item) = (!is_quoted && !is_list, true);
                self.skip(bare);
                let is_key = self.eat(':');
                if is_key || self.eat('=') {
                    self.skip(false);
                    let entry = (value.name().unwrap_or("").into(), self.value(depth + 1)?);
                    // An option such as `dtype=int` is left out.
                    entries.extend(is_key.then_some(entry));
                    self.values_kept += 1;
                } else {
                    values.push(value);
                }
            }
            if has_commas && has_gaps {
                return Err(self.error("a comma is missing before this"));
            } else if values.len().max(rows.len()) > MAX_SIDE || self.values_kept > MAX_VALUES {
                return Err(format!("over the limit of {MAX_SIDE} rows or columns"));
            }
        }
        if !rows.is_empty() {
            rows.extend((!values.is_empty()).then(|| self.list(values)));
            values = rows;
        }
        match (values.as_slice(), entries.is_empty()) {
            ([_] | [Value::List(_), ..], true) if is_call => Ok(values.swap_remove(0)),
            (_, true) => Ok(self.list(values)),
            ([], false) => Ok(Value::Object(entries)),
            _ => Err(self.error("only some items of this list have keys")),
        }
    }

    fn list(&mut self, values: Vec<Value<'a>>) -> Value<'a> {
        let is_name = |value: &Value| value.name().is_some() || matches!(value, Value::Null);
        if values.is_empty() || !values.iter().all(is_name) {
            self.values_kept += values.len();
            return Value::List(values);
        }
        let mut lines = String::new();
        for value in &values {
            lines.push_str(
                value
                    .name()
                    .filter(|name| !["", " "].contains(name))
                    .unwrap_or("."),
            );
            lines.push('\n');
        }
        lines.pop();
        let has_numbers = values.iter().any(|value| !matches!(value, Value::Text(_)));
        Value::Names { lines, has_numbers }
    }
}

fn is_wrapper(function: &str) -> bool {
    let name = function.rsplit('.').next().unwrap_or("");
    let name = name.trim_end_matches(|symbol: char| symbol.is_ascii_digit());
    WRAPPERS
        .split(' ')
        .any(|wrapper| wrapper.eq_ignore_ascii_case(name))
}
