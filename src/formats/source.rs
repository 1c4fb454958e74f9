//! Text as editors and spreadsheets save it: decoding, lines, and errors that point into them.

use std::borrow::Cow;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use crate::run::Error;

const MAX_FILE_BYTES: u64 = 512 << 20;
/// How much of a file is looked at to tell its encoding.
const SNIFFED_BYTES: usize = 4096;
/// How many characters an error shows on each side of its cause.
const CONTEXT: usize = 40;

/// What messages call `path`.
pub(crate) fn name(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

/// Parses the text of `path`, or of standard input for `-`. Any error names the file.
#[cfg(feature = "cli")]
pub(crate) fn parse_file<T>(
    path: &Path,
    parse: impl FnOnce(&str) -> Result<T, String>,
) -> Result<T, Error> {
    parse_legacy_file(path, UTF_8, |decoded| parse(&decoded.text))
}

/// [`parse_file`] for a file that is in `code_page` if it is not Unicode.
#[cfg(feature = "cli")]
pub(crate) fn parse_legacy_file<T>(
    path: &Path,
    code_page: CodePage,
    parse: impl FnOnce(Decoded) -> Result<T, String>,
) -> Result<T, Error> {
    let bytes = read(path)?;
    let parsed = decode_with(&bytes, code_page).and_then(parse);
    parsed.map_err(|cause| Error::Input(format!("{}: {cause}", name(path))))
}

pub(crate) type CodePage = &'static encoding_rs::Encoding;

pub(crate) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// Whether the file was not Unicode.
    pub is_legacy: bool,
}

/// The contents of `path`, or of standard input for `-`. Any error names the file.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let bytes = match path == Path::new("-") {
        true => read_all(io::stdin().lock(), 0),
        false => File::open(path).and_then(|file| read_all(&file, file.metadata()?.len())),
    };
    bytes.map_err(|cause| Error::Input(format!("{}: {cause}", name(path))))
}

/// The `size` of `input` is 0 where it is not known beforehand.
pub(super) fn read_all(input: impl Read, size: u64) -> io::Result<Vec<u8>> {
    check_size(size).map_err(io::Error::other)?;
    let mut bytes = Vec::with_capacity(size as usize);
    input.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    check_size(bytes.len() as u64).map_err(io::Error::other)?;
    Ok(bytes)
}

fn check_size(bytes: u64) -> Result<(), String> {
    match bytes > MAX_FILE_BYTES {
        true => Err(format!("over the limit of {} MB", MAX_FILE_BYTES >> 20)),
        false => Ok(()),
    }
}

/// `bytes` as text, in whichever of Unicode's encodings they are.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    Ok(decode_with(bytes, UTF_8)?.text)
}

/// `bytes` as Windows-1252, if they are text but not Unicode. Words in other code pages stay words, though garbled.
pub(super) fn decode_legacy(bytes: &[u8]) -> Option<String> {
    /// The first of 256 letters that have no case.
    const SPARE_LETTERS: u32 = 0xa000;
    let decoded = decode_with(bytes, WINDOWS_1252).ok()?;
    let is_foreign = |at: usize| bytes.get(at).is_some_and(|byte| !byte.is_ascii());
    let symbol = |(at, symbol): (usize, char)| {
        let is_in_word = is_foreign(at) && (is_foreign(at.wrapping_sub(1)) || is_foreign(at + 1));
        match is_in_word && !symbol.is_alphabetic() && !symbol.is_whitespace() {
            true => char::from_u32(SPARE_LETTERS + u32::from(bytes[at])).unwrap_or(symbol),
            false => symbol,
        }
    };
    let is_legacy = decoded.is_legacy && encoding_rs::Encoding::for_bom(bytes).is_none();
    is_legacy.then(|| decoded.text.chars().enumerate().map(symbol).collect())
}

fn decode_with(bytes: &[u8], code_page: CodePage) -> Result<Decoded<'_>, String> {
    check_size(bytes.len() as u64)?;
    let encoding = Encoding::of(&bytes[..bytes.len().min(SNIFFED_BYTES)])?;
    Ok(encoding.decode(bytes, code_page))
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    /// UTF-16 or UTF-32.
    Wide {
        unit: usize,
        big_endian: bool,
    },
}

impl Encoding {
    fn of(start: &[u8]) -> Result<Self, &'static str> {
        let wide = |unit, big_endian| Ok(Encoding::Wide { unit, big_endian });
        let zeros = |parity| {
            let alternate = start.iter().skip(parity).step_by(2);
            alternate.filter(|&&byte| byte == 0).count()
        };
        match start {
            [0xff, 0xfe, 0, 0, ..] => wide(4, false),
            [0, 0, 0xfe, 0xff, ..] => wide(4, true),
            [0xff, 0xfe, ..] => wide(2, false),
            [0xfe, 0xff, ..] => wide(2, true),
            [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                Err("this is a spreadsheet or an archive; save the sheet as CSV")
            }
            _ if !start.contains(&0) => Ok(Encoding::Utf8),
            // With no byte-order mark, ASCII in UTF-16 shows as a zero in every other byte.
            _ if zeros(0) == 0 && zeros(1) * 4 > start.len() => wide(2, false),
            _ if zeros(1) == 0 && zeros(0) * 4 > start.len() => wide(2, true),
            _ => Err("this is not a text file"),
        }
    }

    /// What cannot be decoded becomes U+FFFD, which is harmless in a comment and an error in a cell.
    fn decode(self, bytes: &[u8], code_page: CodePage) -> Decoded<'_> {
        let through = |encoding: CodePage| encoding.decode_without_bom_handling(bytes).0;
        let mut is_legacy = false;
        let text = match self {
            Encoding::Utf8 => str::from_utf8(bytes).map(Cow::from).unwrap_or_else(|_| {
                is_legacy = !is_mostly_utf8(bytes);
                through(if is_legacy { code_page } else { UTF_8 })
            }),
            Encoding::Wide {
                unit: 2,
                big_endian,
            } => through(if big_endian { UTF_16BE } else { UTF_16LE }),
            Encoding::Wide { big_endian, .. } => {
                let code = if big_endian {
                    u32::from_be_bytes
                } else {
                    u32::from_le_bytes
                };
                let symbol = |bytes: &[u8]| char::from_u32(code(bytes.try_into().ok()?));
                bytes
                    .chunks(4)
                    .map(|bytes| symbol(bytes).unwrap_or(char::REPLACEMENT_CHARACTER))
                    .collect()
            }
        };
        Decoded { text, is_legacy }
    }
}

/// A stray byte does not make a file legacy text.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk
            .valid()
            .chars()
            .filter(|symbol| !symbol.is_ascii())
            .count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    good > 2 * bad
}

/// `text` in plain characters, without whole-line comments or a Markdown fence. Lines keep their numbers.
pub(super) fn tidy(text: &str) -> Cow<'_, str> {
    let text = plain(text);
    if !text.contains('`') && !text.contains('/') {
        return text;
    }
    let is_aside = |line: &str| {
        ["```", "//"]
            .iter()
            .any(|mark| line.trim_start().starts_with(mark))
    };
    let mut lines = text
        .split('\n')
        .map(|line| if is_aside(line) { "" } else { line });
    lines.join("\n").into()
}

/// `text` with `\n` for every kind of line end, and without the marks that cannot be seen.
pub(crate) fn plain(text: &str) -> Cow<'_, str> {
    // Ctrl-Z ends files from DOS.
    let text = text.trim_end_matches('\x1a');
    if text.is_ascii() && !text.contains('\r') {
        return text.into();
    }
    let mut tidied = String::with_capacity(text.len());
    let mut symbols = text.chars().peekable();
    while let Some(symbol) = symbols.next() {
        match symbol {
            '\r' if symbols.peek() == Some(&'\n') => {}
            '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => tidied.push('\n'),
            '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' => {}
            // Word processors make these of what was typed.
            '…' => tidied.push_str("..."),
            '“' | '”' => tidied.push('"'),
            '−' | '–' => tidied.push('-'),
            // Full-width forms, as East Asian keyboards type them.
            '\u{ff01}'..='\u{ff5e}' => tidied.push(char::from((u32::from(symbol) - 0xfee0) as u8)),
            _ => tidied.push(symbol),
        }
    }
    tidied.into()
}

/// A line without its comment, or a row of a JSON list.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    /// What `number` counts: "line", "row" or "column".
    pub unit: &'static str,
    pub number: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    /// The lines of [`tidy`] text, numbered from 1.
    pub fn all(text: &'a str) -> impl Iterator<Item = Self> {
        text.split('\n').zip(1..).map(|(line, number)| {
            // Looking for one character is much the quicker, and most lines have none.
            let comment = line.find('/').and_then(|_| line.find("//"));
            Self {
                unit: "line",
                number,
                text: comment.map_or(line, |start| line[..start].trim_end_matches(' ')),
            }
        })
    }

    /// These `texts`, numbered from 1 as the `unit`s of something.
    pub fn numbered(unit: &'static str, texts: impl Iterator<Item = &'a str>) -> Vec<Self> {
        let line = |(text, number)| Self { unit, number, text };
        texts.zip(1..).map(line).collect()
    }

    /// The line of `text` that holds this `offset`.
    pub fn at(text: &'a str, offset: usize) -> Self {
        let start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
        Self {
            unit: "line",
            number: 1 + text[..start].matches('\n').count(),
            text: text[start..].split('\n').next().unwrap_or(""),
        }
    }

    /// `cause`, then this line with a mark under `part`, which is a slice of it.
    pub fn error(&self, part: &str, cause: impl Display) -> String {
        let offset = offset(self.text, part);
        let (before, rest) = self
            .text
            .split_at_checked(offset)
            .unwrap_or(("", self.text));
        let before = match before.char_indices().nth_back(CONTEXT) {
            Some((start, _)) => format!("…{}", visible(&before[start..])),
            None => visible(before),
        };
        let marked = excerpt(part).width().max(1);
        format!(
            "{} {}: {cause}\n  | {before}{}\n  | {}{}",
            self.unit,
            self.number,
            excerpt(rest),
            " ".repeat(before.width()),
            "^".repeat(marked)
        )
    }
}

/// Where `part`, which is a slice of `text`, starts.
pub(super) fn offset(text: &str, part: &str) -> usize {
    (part.as_ptr() as usize).wrapping_sub(text.as_ptr() as usize)
}

/// The start of `text`, fit to print in a message.
pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((end, _)) => format!("{}…", visible(&text[..end])),
        None => visible(text),
    }
}

fn visible(text: &str) -> String {
    let shown = |symbol: char| match symbol {
        '\t' | '\n' => ' ',
        _ if symbol.is_control() => char::REPLACEMENT_CHARACTER,
        _ => symbol,
    };
    text.chars().map(shown).collect()
}

/// Parses JSON, with an error that points into `text`. serde_json refuses nesting deeper than 128.
pub(super) fn json<'a, T: serde::Deserialize<'a>>(text: &'a str) -> Result<T, String> {
    serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let cause = message
            .rsplit_once(" at line ")
            .map_or(&*message, |cut| cut.0);
        let number = error.line().max(1);
        let text = text.split('\n').nth(number - 1).unwrap_or("");
        let at = (0..error.column()).rfind(|&at| text.is_char_boundary(at));
        let line = Line {
            unit: "line",
            number,
            text,
        };
        let cause = match cause.char_indices().nth(4 * CONTEXT) {
            Some((end, _)) => &cause[..end],
            None => cause,
        };
        line.error(&text[at.unwrap_or(0)..][..0], format_args!("JSON: {cause}"))
    })
}
