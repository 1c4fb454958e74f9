//! Names that count, as the labels of rows and columns do: `1 2 3`, `C B A`, `V1 V2 V3`.

use std::fmt;

use super::names::respell;
use crate::formats::source::excerpt;

const MAX_LABEL_BYTES: usize = 40;
const LETTERS: usize = 26;

pub(super) struct Label {
    /// The label of its kind that counts as 1: `1`, `A`, `a`, `col1` or `Row-A`.
    pub kind: String,
    /// `A` is 1, and `AA` is 27.
    value: usize,
}

impl Label {
    pub fn parse(name: &str) -> Option<Self> {
        let inner = Some(name).filter(|name| name.len() <= MAX_LABEL_BYTES)?;
        let inner = inner.trim_matches(['*', '[', ']', '(', ')']);
        // The last two make an emoji of a digit.
        let spelled = respell(inner.trim_end_matches([':', '.', '\u{fe0f}', '\u{20e3}']));
        let prefix = match spelled.trim_end_matches(|symbol: char| symbol.is_ascii_digit()) {
            all if all == spelled => {
                all.trim_end_matches(|symbol: char| symbol.is_ascii_alphabetic())
            }
            prefix => prefix,
        };
        let count = &spelled[prefix.len()..];
        let append = |value, letter: u8| value * LETTERS + usize::from(letter & 0x1f);
        let (one, value) = match count.as_bytes() {
            [b'A'..=b'Z'] | [b'A'..=b'Z', b'A'..=b'Z'] => ('A', count.bytes().fold(0, append)),
            [b'a'..=b'z'] | [b'a'..=b'z', b'a'..=b'z'] => ('a', count.bytes().fold(0, append)),
            _ => ('1', count.parse().ok()?),
        };
        let word = prefix.trim_end_matches(['-', '_', ':', '.']);
        let is_word = word.chars().all(char::is_alphabetic) && word.is_empty() == prefix.is_empty();
        let kind = format!("{prefix}{one}");
        is_word.then_some(Self { kind, value })
    }

    /// Whether it could number a row before a colon, where `Level 3` would start a title.
    pub fn names_a_row(&self) -> bool {
        match &*self.kind.to_lowercase().replace(['-', '_'], "") {
            "1" | "r1" | "y1" | "row1" | "line1" => true,
            kind => ["a", "rowa"].contains(&kind) && self.value <= LETTERS,
        }
    }
}

/// Labels of one kind that go up or down one at a time.
pub(super) struct Series<'a> {
    pub names: Vec<&'a str>,
    pub kind: String,
    pub lowest: usize,
}

impl<'a> Series<'a> {
    /// `None` as soon as a name does not go on from those before it.
    pub fn of(names: impl IntoIterator<Item = &'a str>) -> Option<Self> {
        let mut names = names.into_iter();
        let mut seen = vec![names.next()?];
        let first = Label::parse(seen[0])?;
        let (mut last, mut rises) = (first.value, None);
        for name in names {
            let mut next = Label::parse(name)
                .filter(|next| next.kind == first.kind)?
                .value;
            // Over narrow cells there is room only for the last digit.
            let onward = last.saturating_add(1);
            if rises == Some(true) && next == onward % 10 {
                next = onward;
            }
            if next.abs_diff(last) != 1 || *rises.get_or_insert(next > last) != (next > last) {
                return None;
            }
            last = next;
            seen.push(name);
        }
        Some(Self {
            names: seen,
            kind: first.kind,
            lowest: first.value.min(last),
        })
    }

    /// Whether it counts well enough to be labels: from 0, 1 or A, or else far, as in a part of a sheet.
    pub fn is_regular(&self) -> bool {
        self.lowest <= 1 || self.names.len() >= 4
    }
}

impl fmt::Display for Series<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ends = [self.names[0], self.names[self.names.len() - 1]];
        f.write_str(&ends.map(excerpt).join(" to "))
    }
}
