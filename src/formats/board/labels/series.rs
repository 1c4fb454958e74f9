//! Names that count, as the labels of rows and columns do: `1 2 3`, `C B A`, `V1 V2 V3`.

use std::fmt;

use crate::formats::board::cells::respell;
use crate::formats::source::excerpt;

const MAX_LABEL_BYTES: usize = 40;
const LETTERS: usize = 26;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Script {
    Digits,
    Capitals,
    Lowercase,
}

/// What the labels along one side have in common.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Style {
    /// What comes before the count, such as `col` or `Row-`.
    prefix: String,
    script: Script,
}

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub style: Style,
    /// `A` is 1, and `AA` is 27.
    pub value: usize,
    /// Whether it has punctuation that no cell has, as in `1.` or `[1]`.
    is_marked: bool,
}

impl Label {
    pub fn parse(name: &str) -> Option<Self> {
        let inner = Some(name).filter(|name| name.len() <= MAX_LABEL_BYTES)?;
        let inner = inner.trim_matches(['*', '[', ']', '(', ')']);
        // The last two make an emoji of a digit.
        let inner = inner.trim_end_matches([':', '.', '\u{fe0f}', '\u{20e3}']);
        let spelled = respell(inner);
        let ends_with = |is: fn(&char) -> bool| {
            let prefix = spelled.trim_end_matches(|symbol| is(&symbol));
            Some(spelled.split_at(prefix.len())).filter(|(_, count)| !count.is_empty())
        };
        let (prefix, script, value) =
            if let Some((prefix, digits)) = ends_with(char::is_ascii_digit) {
                (prefix, Script::Digits, digits.parse().ok()?)
            } else {
                let (prefix, letters) = ends_with(char::is_ascii_alphabetic)?;
                let script = match letters.as_bytes() {
                    [b'A'..=b'Z'] | [b'A'..=b'Z', b'A'..=b'Z'] => Script::Capitals,
                    [b'a'..=b'z'] | [b'a'..=b'z', b'a'..=b'z'] => Script::Lowercase,
                    _ => return None,
                };
                let append = |value, letter: u8| value * LETTERS + usize::from(letter & 0x1f);
                (prefix, script, letters.bytes().fold(0, append))
            };
        let word = prefix.trim_end_matches(['-', '_', ':', '.']);
        let is_word = word.chars().all(char::is_alphabetic) && word.is_empty() == prefix.is_empty();
        is_word.then(|| Self {
            style: Style {
                prefix: prefix.into(),
                script,
            },
            value,
            is_marked: name.ends_with(['*', ']', ')', ':', '.']),
        })
    }

    /// Whether it could number a row before a colon, where `Level 3` would start a title.
    pub fn names_a_row(&self) -> bool {
        let word = self.style.prefix.trim_end_matches(['-', '_']);
        match self.style.script {
            Script::Digits => ["", "r", "y", "row", "line"].contains(&&*word.to_lowercase()),
            _ => self.value <= LETTERS && ["", "row"].contains(&&*word.to_lowercase()),
        }
    }
}

impl Style {
    pub fn has_prefix(&self) -> bool {
        !self.prefix.is_empty()
    }

    pub fn is_letters(&self) -> bool {
        self.script != Script::Digits
    }
}

/// Names that go up or down one at a time.
#[derive(Clone, Debug)]
pub(crate) struct Series<'a> {
    pub names: Vec<&'a str>,
    pub style: Style,
    /// Whether it starts or ends at 0, 1 or A, as a part of a sheet does not.
    pub is_whole: bool,
    pub is_marked: bool,
}

impl<'a> Series<'a> {
    /// `None` as soon as a name does not go on from those before it.
    pub fn of(names: impl IntoIterator<Item = &'a str>) -> Option<Self> {
        let mut names = names.into_iter();
        let mut seen = vec![names.next()?];
        let first = Label::parse(seen[0])?;
        let (mut last, mut rises) = (first.value, None);
        for name in names {
            let mut next = Label::parse(name).filter(|next| next.style == first.style)?;
            // Over narrow cells there is room only for the last digit.
            let onward = last.saturating_add(1);
            if rises == Some(true) && onward >= 10 && next.value == onward % 10 {
                next.value = onward;
            }
            let is_rise = next.value > last;
            if next.value.abs_diff(last) != 1 || *rises.get_or_insert(is_rise) != is_rise {
                return None;
            }
            last = next.value;
            seen.push(name);
        }
        Some(Self {
            names: seen,
            style: first.style,
            is_whole: first.value.min(last) <= 1,
            is_marked: first.is_marked,
        })
    }

    /// Whether `name` is the next at either end.
    pub fn goes_on_to(&self, name: &str) -> bool {
        let ends = [self.names[0], self.names[self.names.len() - 1]];
        ends.iter().any(|end| Series::of([end, name]).is_some())
    }

    /// Whether it counts well enough to be labels, given some other sign that it is.
    pub fn is_regular(&self) -> bool {
        self.is_whole || self.names.len() >= 4
    }
}

impl fmt::Display for Series<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, last] = [self.names[0], self.names[self.names.len() - 1]].map(excerpt);
        write!(f, "{first} to {last}")
    }
}
