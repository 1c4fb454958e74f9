//! Bejeweled 2's `.bpz`: one puzzle of 8 x 8 cells, in binary.

use super::level::{Claim, Level};
use crate::formats::board;
use crate::game::{LONGEST_FUSE, NamedGame};

const MAGIC: [u8; 4] = [0xbf, 0x13, 0x3f, 0x03];
const SIDE: usize = 8;
const EMPTY: u8 = 0xff;
/// Yellow, white, blue, red, purple, orange and green.
const COLOURS: [&str; 7] = ["y", "w", "b", "r", "p", "o", "g"];

pub(super) fn read(bytes: &[u8], extension: &str) -> Claim {
    (bytes.starts_with(&MAGIC[..2]) || extension == "bpz").then(|| {
        let rows = rows(&mut Bytes { bytes, at: 0 });
        let rows = rows.map_err(|cause| format!("this puzzle of Bejeweled 2 is {cause}"))?;
        Level::alone(board::from_rows(
            rows.iter().map(String::as_str),
            NamedGame::BEJEWELED_2,
        )?)
    })
}

fn rows(file: &mut Bytes) -> Result<Vec<String>, String> {
    for expected in MAGIC {
        if file.next("its header")? != expected {
            return Err(file.damaged("a .bpz file starts with BF 13 3F 03"));
        }
    }
    let version = file.next("its header")?;
    if !matches!(version, 1 | 2) {
        return Err(file.damaged("the version is 1 or 2"));
    }
    file.skip(5, "its header")?;
    // The name, the hint and the solution, which the game's own files leave as placeholders.
    for _ in 0..3 {
        let length = [file.next("its texts")?, file.next("its texts")?];
        file.skip(u16::from_le_bytes(length).into(), "its texts")?;
    }
    let mut rows = vec![String::new(); SIDE];
    for index in 0..SIDE * SIDE {
        let place = format!("cell [{}, {}]", index / SIDE + 1, index % SIDE + 1);
        rows[index / SIDE] += &(cell(file, version, &place)? + " ");
    }
    match file.next("") {
        Ok(_) => Err(file.damaged("the file should end with its last cell")),
        Err(_) => Ok(rows),
    }
}

/// The name of the next cell, as a board file has it.
fn cell(file: &mut Bytes, version: u8, place: &str) -> Result<String, String> {
    let kind = match file.next(place)? {
        EMPTY => return Ok(".".into()),
        kind @ 0..=9 => kind,
        _ => return Err(file.damaged(&format!("no gem is of this kind, in {place}"))),
    };
    let power = if file.next(place)? == 0 { "" } else { "+" };
    Ok(match (kind, version) {
        (0..=6, _) => format!("{}{power}", COLOURS[usize::from(kind)]),
        (9, _) => "@".into(),
        (8, 1) | (7, 2) => "*".into(),
        _ => match file.next(place)? {
            count @ ..LONGEST_FUSE => format!("!{}", count + 1),
            _ => return Err(file.damaged(&format!("the bomb in {place} counts past 99"))),
        },
    })
}

struct Bytes<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Bytes<'_> {
    fn skip(&mut self, count: usize, part: &str) -> Result<(), String> {
        self.at += count;
        match self.bytes.len() {
            length if self.at > length => {
                Err(format!("cut off: it ends at byte {length}, in {part}"))
            }
            _ => Ok(()),
        }
    }

    fn next(&mut self, part: &str) -> Result<u8, String> {
        self.skip(1, part).map(|()| self.bytes[self.at - 1])
    }

    /// Blames the last byte that was read.
    fn damaged(&self, cause: &str) -> String {
        let at = self.at - 1;
        format!("damaged: byte {at} is {:02X}, but {cause}", self.bytes[at])
    }
}
