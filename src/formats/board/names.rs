//! What one name can mean, whatever board it is on.

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use crate::formats::source::excerpt;
#[cfg(feature = "cli")]
use crate::game::{Board, MAX_COLOURS};

const MAX_NAME_CHARS: usize = 40;

/// What programs print for nothing, in any case. `NA` counts only in capitals.
const WORDS_FOR_EMPTY: [&str; 5] = ["none", "null", "nan", "nil", "undefined"];
/// What tables print for it. None of them could be a colour.
const CODES_FOR_EMPTY: [&str; 3] = ["<na>", "n/a", "#n/a"];
/// What people type for it, though they may mean a wall.
const MARKS_FOR_EMPTY: [&str; 9] = ["_", "__", "-", "--", "—", "~", "·", "•", "・"];

const COLOUR_WORDS: &str = "red green blue yellow orange purple pink cyan brown white black grey gray violet \
                            magenta teal lime gold silver navy indigo turquoise";

pub(super) fn is_word_for_empty(name: &str) -> bool {
    name == "NA"
        || WORDS_FOR_EMPTY
            .iter()
            .any(|word| word.eq_ignore_ascii_case(name))
}

pub(super) fn is_mark_for_empty(name: &str) -> bool {
    MARKS_FOR_EMPTY.contains(&name)
}

/// Whether `name` is one of the usual spellings of an empty cell, other than our own.
pub(super) fn spells_empty(name: &str) -> bool {
    let is_code = CODES_FOR_EMPTY
        .iter()
        .any(|code| code.eq_ignore_ascii_case(name));
    is_code || is_word_for_empty(name) || is_mark_for_empty(name)
}

/// Whether `name` is written as a special gem is, rightly or not.
pub(super) fn is_gem(name: &str) -> bool {
    name == "@" || name.starts_with('!') || name.ends_with('+')
}

/// Whether `word` is plainly one cell, and not a row of cells with nothing between them.
pub(super) fn is_one_name(word: &str) -> bool {
    let is_bomb = word
        .strip_prefix('!')
        .is_some_and(|count| count.parse::<u8>().is_ok());
    let is_float =
        word.len() < MAX_NAME_CHARS && word.contains('.') && respell(word).parse::<i64>().is_ok();
    let word = word.strip_suffix('+').unwrap_or(word);
    word.graphemes(true).take(2).count() == 1
        || is_bomb
        || is_float
        || is_word_for_empty(word)
        || is_colour_word(word)
}

/// Whether `word` has two digits, and so could be one cell as well as two.
pub(super) fn is_small_number(word: &str) -> bool {
    matches!(word.as_bytes(), [b'0'..=b'9', b'0'..=b'9'])
}

pub(super) fn is_bar(symbol: char) -> bool {
    matches!(symbol, '│' | '┃' | '║' | '┆' | '┊' | '╎' | '¦')
}

/// `name` as it is written back: one word, and a whole number without a spreadsheet's `.0` or numpy's `.00e+01`.
pub(super) fn respell(name: &str) -> String {
    let whole = name.split_once('.').filter(|(whole, fraction)| {
        whole.parse::<i64>().is_ok() && !fraction.is_empty() && fraction.bytes().all(|b| b == b'0')
    });
    let name = whole.map_or(name, |(whole, _)| whole);
    if let Ok(number) = name.parse::<f64>()
        && (name.contains("e+") || name.contains("E+"))
        && number.fract() == 0.0
    {
        return number.to_string();
    }
    itertools::join(name.split_whitespace(), "-")
}

/// The same for all spellings of one name.
pub(super) fn fold(name: &str) -> String {
    // Selectors only choose between the text and the picture of an emoji.
    String::from_iter(respell(name).nfc())
        .to_lowercase()
        .replace(['\u{fe0e}', '\u{fe0f}'], "")
        .replace(is_bar, "|")
}

/// The name of a new colour, or why `name` cannot be one.
pub(super) fn colour_name(name: &str) -> Result<String, String> {
    let refuse = |why: &str| Err(format!("`{}` {why}", excerpt(name)));
    let is_too_long = |name: &str| name.chars().nth(MAX_NAME_CHARS).is_some();
    // A number with an exponent grows when it is written back.
    if is_too_long(name) || is_too_long(&respell(name)) {
        return refuse(&format!(
            "is longer than a colour's {MAX_NAME_CHARS} characters"
        ));
    }
    let spelled = respell(name);
    let is_candy = |symbol: &str| {
        let first = symbol.chars().next().unwrap_or(' ');
        let emoji = matches!(first, '\u{2190}'..='\u{24ff}' | '\u{25a0}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}');
        // A mark that joins its neighbours would not read back from a row.
        let stands_alone = format!("a{symbol}{symbol}a").graphemes(true).count() == 4;
        (first.is_alphanumeric() || emoji) && stands_alone
    };
    let mut words = spelled.split(['-', '_']);
    let letters_apart = name.contains(char::is_whitespace)
        && name
            .split_whitespace()
            .all(|word| word.graphemes(true).count() == 1);
    if name == "?" {
        refuse("is an unknown cell, which only `crushsat design` takes")
    } else if name == "..." || name == ".." {
        refuse(
            "may stand for cells that were left out; print the whole board, or write . for each empty cell",
        )
    } else if name.contains(char::REPLACEMENT_CHARACTER) {
        refuse("is not Unicode text; save the file as UTF-8")
    } else if spelled.parse::<i64>().is_ok_and(|number| number < 0) {
        refuse(&format!(
            "is not a colour; if it is a wall, add the line `wall: {spelled}` or pass --wall {spelled}"
        ))
    } else if letters_apart {
        refuse("looks like several cells; set all cells apart in the same way")
    } else if words.all(|word| !word.is_empty() && word.graphemes(true).all(is_candy)) {
        Ok(spelled)
    } else {
        refuse(
            "is not a cell: use a letter, number, word or emoji for a candy, \
             . for empty, # for a wall and * for a rock (see also --empty and --wall)",
        )
    }
}

/// Whether `name` is an English colour, such as "red" or "dark blue".
pub(super) fn is_colour_word(name: &str) -> bool {
    let folded = if name.len() < 4 * MAX_NAME_CHARS {
        fold(name)
    } else {
        String::new()
    };
    let last = folded.rsplit(['-', '_']).next();
    COLOUR_WORDS.split(' ').any(|word| Some(word) == last)
}

/// Whether `name` is a word, other than a colour's.
pub(super) fn is_other_word(name: &str) -> bool {
    name.chars().filter(|symbol| symbol.is_alphabetic()).count() > 2 && !is_colour_word(name)
}

/// `board` with at least `colours` in its palette. The new ones take names that it does not use.
#[cfg(feature = "cli")]
pub(crate) fn with_colours(board: &Board, colours: usize) -> Board {
    let mut palette = board.palette().to_vec();
    let taken: Vec<String> = palette.iter().map(|name| fold(name)).collect();
    let letters = "rgbyopcwadefhijklmnqstuvxz".chars().map(String::from);
    let names = letters.chain((1..).map(|number: usize| number.to_string()));
    let missing = colours.min(MAX_COLOURS).saturating_sub(palette.len());
    palette.extend(names.filter(|name| !taken.contains(name)).take(missing));
    let mut wider = Board::empty(board.width(), board.height(), palette);
    for x in 0..board.width() {
        wider.column_mut(x).copy_from_slice(board.column(x));
    }
    wider
}
