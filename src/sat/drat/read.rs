//! Reading a solver's proof, as text or in the binary format.

use std::io::{self, BufRead};

use super::Certifier;
use crate::cnf::Lit;

/// Binary DRAT soon has a byte that text never does, as each clause ends in a zero byte.
const BYTES_TO_TELL: usize = 1024;
/// No word of DRAT is this long.
const LONGEST_WORD: usize = 20;

#[derive(Default)]
struct Line {
    is_deletion: bool,
    clause: Vec<Lit>,
}

/// Why the reading ended.
enum End {
    OfFile,
    NotDrat(String),
    Unreadable(io::Error),
}

/// Passes the lines of `source` to `proof` until that is complete. Otherwise returns what is wrong.
pub(crate) fn copy(mut source: impl BufRead, proof: &mut Certifier) -> io::Result<String> {
    let mut start = source.fill_buf()?.iter().take(BYTES_TO_TELL);
    let is_binary = start.clone().next() == Some(&b'a') || start.any(|&byte| byte == 0);
    let (mut bytes, mut number) = (source.bytes(), 0);
    while !proof.is_complete() {
        number += 1;
        let line = match is_binary {
            true => binary_line(&mut bytes),
            false => text_line(&mut bytes),
        };
        match line {
            Ok(line) if line.is_deletion => proof.delete(&line.clause)?,
            Ok(line) if proof.add(&line.clause)? => {}
            Ok(_) => return Ok(format!("step {number} does not follow")),
            Err(End::OfFile) if number == 1 => return Ok("it is empty".into()),
            Err(End::OfFile) => return Ok("it is cut short, as by a full disk".into()),
            Err(End::NotDrat(what)) => return Ok(format!("step {number} is not DRAT: {what}")),
            Err(End::Unreadable(cause)) => return Ok(format!("it cannot be read: {cause}")),
        }
    }
    Ok(String::new())
}

fn next_byte(bytes: &mut impl Iterator<Item = io::Result<u8>>) -> Result<u8, End> {
    bytes.next().ok_or(End::OfFile)?.map_err(End::Unreadable)
}

/// `None` is the zero that ends a clause.
fn literal(number: i64) -> Result<Option<Lit>, End> {
    let fitting = i32::try_from(number)
        .ok()
        .filter(|_| number.abs() < i32::MAX.into());
    let number = fitting.ok_or_else(|| End::NotDrat(format!("{number} is too large")))?;
    Ok((number != 0).then(|| Lit::from_dimacs(number)))
}

fn text_line(bytes: &mut impl Iterator<Item = io::Result<u8>>) -> Result<Line, End> {
    let (mut line, mut word) = (Line::default(), Vec::new());
    loop {
        let mut byte = match next_byte(bytes) {
            Err(End::OfFile) if !word.is_empty() => b'\n',
            byte => byte?,
        };
        // A comment, or the header that PicoSAT writes.
        if matches!(byte, b'c' | b'%') && word.is_empty() {
            while byte != b'\n' {
                byte = next_byte(bytes)?;
            }
        }
        if !byte.is_ascii_whitespace() && word.len() < LONGEST_WORD {
            word.push(byte);
            continue;
        }
        let number = str::from_utf8(&word)
            .ok()
            .and_then(|word| word.parse::<i32>().ok());
        match (&word[..], number) {
            ([], _) => {}
            ([b'd'], _) if line.clause.is_empty() => line.is_deletion = true,
            (_, Some(number)) => match literal(number.into())? {
                Some(lit) => line.clause.push(lit),
                None => return Ok(line),
            },
            _ => return Err(End::NotDrat(format!("`{}`", word.escape_ascii()))),
        }
        word.clear();
    }
}

/// Each literal is twice its variable, plus one if negative, seven bits to a byte.
fn binary_line(bytes: &mut impl Iterator<Item = io::Result<u8>>) -> Result<Line, End> {
    let mut line = Line::default();
    match next_byte(bytes)? {
        b'a' => {}
        b'd' => line.is_deletion = true,
        other => return Err(End::NotDrat(format!("`{}`", other.escape_ascii()))),
    }
    let (mut code, mut shift) = (0, 0);
    while shift < u32::BITS {
        let byte = next_byte(bytes)?;
        code |= i64::from(byte & 0x7f) << shift;
        shift += 7;
        if byte < 0x80 {
            match literal(if code % 2 == 0 { code / 2 } else { -(code / 2) })? {
                Some(lit) => line.clause.push(lit),
                None => return Ok(line),
            }
            (code, shift) = (0, 0);
        }
    }
    Err(End::NotDrat("a literal is too large".into()))
}
