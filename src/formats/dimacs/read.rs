//! Reading DIMACS, as other programs write it.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use super::{Dimacs, Soft};
use crate::formats::source;
use crate::run::Error;

const MAX_VARIABLES: usize = 200_000_000;
const MAX_CLAUSES: usize = 200_000_000;
const MAX_LINE_BYTES: usize = 128 << 20;
/// Counted after decompression.
const MAX_FILE_BYTES: u64 = 4 << 30;

const HEADER: &str = "the header `p cnf VARIABLES CLAUSES`";

/// Reads a plain or gzipped file. `-` is standard input.
pub(crate) fn read(path: &Path) -> Result<Dimacs, Error> {
    Parser::default().open(path)
}

/// [`read`] for a file that may also be WCNF in the 2022 format, which has no `p` line.
pub(crate) fn read_weighted(path: &Path) -> Result<Dimacs, Error> {
    Parser::weighted().open(path)
}

#[cfg(test)]
pub(crate) fn parse(name: &str, input: impl Read) -> Result<Dimacs, Error> {
    parse_with(name, input, Parser::default())
}

#[cfg(test)]
pub(crate) fn parse_weighted(name: &str, input: impl Read) -> Result<Dimacs, Error> {
    parse_with(name, input, Parser::weighted())
}

/// Reads plain or gzipped `input`, which errors call `name`.
fn parse_with(name: &str, mut input: impl Read, parser: Parser) -> Result<Dimacs, Error> {
    let mut magic = Vec::new();
    let peeked = input.by_ref().take(2).read_to_end(&mut magic);
    peeked.map_err(|cause| unreadable(name, cause))?;
    let input = BufReader::with_capacity(1 << 16, magic.chain(input));
    if magic == [0x1f, 0x8b] {
        parse_text(name, BufReader::new(MultiGzDecoder::new(input)), parser)
    } else if magic == [0xff, 0xfe] || magic == [0xfe, 0xff] {
        // UTF-16, which is what `>` writes in Windows PowerShell.
        let bytes = source::read_all(input, 0).map_err(|cause| unreadable(name, cause))?;
        let text =
            source::decode(&bytes).map_err(|cause| unreadable(name, io::Error::other(cause)))?;
        parse_text(name, text.as_bytes(), parser)
    } else {
        parse_text(name, input, parser)
    }
}

fn parse_text(name: &str, mut input: impl BufRead, mut parser: Parser) -> Result<Dimacs, Error> {
    let at = |line: usize, cause: String| Error::Input(format!("{name}: line {line}: {cause}"));
    let (mut line, mut number, mut bytes) = (Vec::new(), 0, 0);
    'lines: loop {
        line.clear();
        let mut bounded = input.by_ref().take(MAX_LINE_BYTES as u64 + 1);
        let read = bounded.read_until(b'\n', &mut line);
        if read.map_err(|cause| unreadable(name, cause))? == 0 {
            break;
        }
        number += 1;
        bytes += line.len() as u64;
        if line.len() > MAX_LINE_BYTES || bytes > MAX_FILE_BYTES {
            let (line, file) = (MAX_LINE_BYTES >> 20, MAX_FILE_BYTES >> 30);
            let cause = format!("too long: the limits are {line} MB a line and {file} GB a file");
            return Err(at(number, cause));
        }
        let text = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line);
        // A lone carriage return ends a line too.
        for (index, text) in text
            .trim_ascii_end()
            .split(|&byte| byte == b'\r')
            .enumerate()
        {
            number += usize::from(index > 0);
            match text.trim_ascii() {
                // SATLIB ends its files with this, and a stray zero after it.
                [b'%', ..] => break 'lines,
                text => parser.line(text).map_err(|cause| at(number, cause))?,
            }
        }
    }
    parser.finish().map_err(|cause| at(number.max(1), cause))
}

fn unreadable(name: &str, cause: io::Error) -> Error {
    Error::Input(format!("cannot read {name}: {cause}"))
}

#[derive(Default)]
struct Parser {
    formula: Dimacs,
    /// `None` before the header.
    declared_clauses: Option<usize>,
    /// Whether a file without a header is WCNF.
    weighted: bool,
}

impl Parser {
    fn weighted() -> Self {
        Self {
            weighted: true,
            ..Self::default()
        }
    }

    fn open(self, path: &Path) -> Result<Dimacs, Error> {
        if path == Path::new("-") {
            return parse_with("standard input", io::stdin().lock(), self);
        }
        let name = path.display().to_string();
        parse_with(
            &name,
            File::open(path).map_err(|cause| unreadable(&name, cause))?,
            self,
        )
    }

    fn line(&mut self, text: &[u8]) -> Result<(), String> {
        match text {
            [] => Ok(()),
            [b'c', comment @ ..] => {
                let comment = String::from_utf8_lossy(comment);
                let comment = comment.strip_prefix(' ').unwrap_or(&comment);
                self.formula.comments.push(comment.to_owned());
                Ok(())
            }
            [b'p', ..] => self.header(text),
            _ if self.weighted && self.declared_clauses.is_none() => self.weighted_clause(text),
            _ => words(text).try_for_each(|word| self.literal(word)),
        }
    }

    fn header(&mut self, text: &[u8]) -> Result<(), String> {
        if self.declared_clauses.is_some() {
            return Err("a second header".into());
        }
        let [b"p", b"cnf", variables, clauses] = words(text).take(5).collect::<Vec<_>>()[..] else {
            return Err(format!("expected {HEADER}, found {}", quoted(text)));
        };
        let count = |word: &[u8], what: &str, limit: usize| match natural(word) {
            None => Err(format!("{} is not a number of {what}", quoted(word))),
            Some(count) if count > limit => Err(format!("too many {what}: the limit is {limit}")),
            Some(count) => Ok(count),
        };
        self.formula.variables = count(variables, "variables", MAX_VARIABLES)?;
        self.declared_clauses = Some(count(clauses, "clauses", MAX_CLAUSES)?);
        Ok(())
    }

    fn literal(&mut self, word: &[u8]) -> Result<(), String> {
        let formula = &mut self.formula;
        let Some(declared) = self.declared_clauses else {
            return Err(format!("expected {HEADER}, found {}", quoted(word)));
        };
        let (sign, digits) = match word {
            [b'-', digits @ ..] => (-1, digits),
            _ => (1, word),
        };
        let variable = natural(digits)
            .filter(|&variable| variable > 0 || sign > 0)
            .ok_or_else(|| format!("{} is not a literal", quoted(word)))?;
        if variable > formula.variables {
            return Err(format!(
                "literal {} is out of range: the header's number of variables is {}",
                quoted(word),
                formula.variables
            ));
        }
        if formula.clause_count == declared {
            return Err(format!("more clauses than the header's {declared}"));
        }
        formula.literals.push(sign * variable as i32);
        formula.clause_count += usize::from(variable == 0);
        Ok(())
    }

    fn weighted_clause(&mut self, text: &[u8]) -> Result<(), String> {
        let malformed = || {
            format!(
                "{} is neither `h LITERALS 0` nor `WEIGHT LITERAL 0`",
                quoted(text)
            )
        };
        let mut words = words(text);
        let weight = words.next().unwrap_or_default();
        let in_range = |literal: &i32| literal.unsigned_abs() as usize <= MAX_VARIABLES;
        let literal = |word| str::from_utf8(word).ok()?.parse().ok().filter(in_range);
        let literals: Vec<i32> = words
            .map(literal)
            .collect::<Option<_>>()
            .ok_or_else(malformed)?;
        let formula = &mut self.formula;
        match (natural(weight), &literals[..]) {
            (_, [clause @ .., 0]) if weight == b"h" && !clause.contains(&0) => {
                formula.literals.extend(&literals);
                formula.clause_count += 1;
            }
            (Some(weight), &[literal, 0]) if literal != 0 => {
                formula.soft.push(Soft { weight, literal })
            }
            _ => return Err(malformed()),
        }
        let variables = literals
            .iter()
            .map(|literal| literal.unsigned_abs() as usize);
        formula.variables = variables.fold(formula.variables, usize::max);
        Ok(())
    }

    fn finish(self) -> Result<Dimacs, String> {
        let found = self.formula.clause_count;
        let unclosed = self.formula.literals.last().is_some_and(|&last| last != 0);
        match self.declared_clauses {
            None if self.weighted => Ok(self.formula),
            None => Err(format!("the file ends without {HEADER}")),
            Some(_) if unclosed => Err("the last clause does not end with 0".into()),
            Some(declared) if found < declared => Err(format!(
                "the file ends after {found} of the header's {declared} clauses"
            )),
            Some(_) => Ok(self.formula),
        }
    }
}

fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let pieces = text.split(u8::is_ascii_whitespace);
    pieces.filter(|word| !word.is_empty())
}

/// Saturates, so that a huge number is reported as too large and not as malformed.
fn natural(digits: &[u8]) -> Option<usize> {
    let append = |number: usize, &digit: &u8| {
        let shifted = number.saturating_mul(10);
        digit
            .is_ascii_digit()
            .then(|| shifted.saturating_add(usize::from(digit - b'0')))
    };
    digits.first().and(digits.iter().try_fold(0, append))
}

/// The start of `text`, safe to show in a terminal.
fn quoted(text: &[u8]) -> String {
    const SHOWN: usize = 40;
    let text = text.trim_ascii();
    let cut = if text.len() > SHOWN { "..." } else { "" };
    format!("`{}{cut}`", text[..text.len().min(SHOWN)].escape_ascii())
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn parsed(text: impl AsRef<[u8]>) -> Result<Dimacs, Error> {
        parse("f.cnf", text.as_ref())
    }

    #[test]
    fn clauses_may_span_and_share_lines() {
        let text = "\u{feff}c  two\r\nc\r\n p  cnf 4 3 \r\n1 -2\r\nc late\n\t3 0 0 -1 -1 0\n%\n0\n";
        let formula = parsed(text).unwrap();
        assert_eq!(formula.variables, 4);
        assert_eq!(formula.comments, [" two", "", "late"]);
        let clauses: Vec<_> = formula.clauses().collect();
        assert_eq!(clauses, [&[1, -2, 3][..], &[], &[-1, -1]]);
        assert_eq!(formula.first_false_clause(|_| true), Some(1));
        assert_eq!(formula.first_false_clause(|v| v == 2), Some(0));
        assert_eq!(parsed("p cnf 0 0").unwrap().clauses().count(), 0);
    }

    #[test]
    fn line_ends_and_utf_16_change_nothing() {
        let text = "c note\np cnf 2 1\n1 -2 0\n";
        let wide: Vec<u8> = format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        for saved in [
            text.replace('\n', "\r").into(),
            text.replace('\n', " \r\n").into(),
            wide,
        ] {
            assert_eq!(parsed(saved), parsed(text));
        }
    }

    #[test]
    fn gzip_is_read_and_a_cut_one_refused() {
        let text = "p cnf 2 1\n1 -2 0\n";
        let mut zipper = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        zipper.write_all(text.as_bytes()).unwrap();
        let zipped = zipper.finish().unwrap();
        assert_eq!(parsed(&zipped), parsed(text));
        let error = parsed(&zipped[..zipped.len() - 6]).unwrap_err();
        assert!(error.to_string().starts_with("cannot read f.cnf"));
    }

    #[test]
    fn errors_name_file_line_and_cause() {
        for (text, expected) in [
            ("", "line 1: the file ends without the header"),
            ("c\n1 2 0", "line 2: expected the header"),
            ("p wcnf 1 1", "line 1: expected the header"),
            ("p cnf 1 1 1", "line 1: expected the header"),
            ("p cnf -1 1", "line 1: `-1` is not a number of variables"),
            (
                "p cnf 1 99999999999999999999999",
                "line 1: too many clauses",
            ),
            ("p cnf 1 0\np cnf 1 0", "line 2: a second header"),
            ("p cnf 2 1\n1 -3 0", "line 2: literal `-3` is out of range"),
            (
                "p cnf 2 1\n1 \x1b[m 0",
                "line 2: `\\x1b[m` is not a literal",
            ),
            ("p cnf 2 1\n1 - 0", "line 2: `-` is not a literal"),
            ("p cnf 2 1\n1 -0", "line 2: `-0` is not a literal"),
            ("p cnf 2 1\n1 0\n2 0", "line 3: more clauses than"),
            ("p cnf 2 2\n1 0\n", "line 2: the file ends after 1 of"),
            ("p cnf 2 1\n1 2\n", "line 2: the last clause does not end"),
        ] {
            let error = parsed(text).unwrap_err().to_string();
            assert!(error.starts_with(&format!("f.cnf: {expected}")), "{error}");
        }
    }
}
