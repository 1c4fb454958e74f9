//! What the name of one cell means.

use rustc_hash::FxHashMap;
use unicode_segmentation::UnicodeSegmentation;

use super::printout::is_bar;
use super::settings::Settings;
use crate::formats::source::excerpt;
use crate::game::{Board, Cell, Colour, LONGEST_FUSE, MAX_COLOURS};

const MAX_NOTES: usize = 4;
const MAX_NAME_CHARS: usize = 40;
/// Spellings remembered. Case alone gives a long name more than memory would hold.
const MAX_SPELLINGS: usize = 1 << 12;

/// What programs print for nothing, in any case. `NA` counts only in capitals.
const WORDS_FOR_EMPTY: [&str; 5] = ["none", "null", "nan", "nil", "undefined"];
/// What people type for nothing, and programs print. None of them could be a colour.
const MARKS_FOR_EMPTY: [&str; 12] = [
    "_", "__", "-", "--", "—", "~", "·", "•", "・", "<na>", "n/a", "#n/a",
];

const COLOUR_WORDS: [&str; 22] = [
    "red",
    "green",
    "blue",
    "yellow",
    "orange",
    "purple",
    "pink",
    "cyan",
    "brown",
    "white",
    "black",
    "grey",
    "gray",
    "violet",
    "magenta",
    "teal",
    "lime",
    "gold",
    "silver",
    "navy",
    "indigo",
    "turquoise",
];

/// A cell, unless it is still to be chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Code(pub Option<Cell>);

impl Code {
    pub const EMPTY: Code = Code(Some(Cell::Empty));
    const WALL: Code = Code(Some(Cell::Wall));
    const ROCK: Code = Code(Some(Cell::Rock));
    pub const UNKNOWN: Code = Code(None);

    pub fn cell(self) -> Cell {
        self.0.unwrap_or(Cell::Rock)
    }
}

/// Gives each name its code, and each new colour the next index.
pub(super) struct Legend {
    /// Each colour as it was first spelled.
    pub palette: Vec<String>,
    /// How names were taken that could mean something else.
    pub notes: Vec<String>,
    allow_unknown: bool,
    has_gems: bool,
    /// Whether the usual spellings of an empty cell mean one. Saying that `.` does turns them off.
    guesses_empty: bool,
    /// The first name seen for an empty cell, other than a blank.
    empty_name: Option<String>,
    by_folded_name: FxHashMap<String, Code>,
    by_spelling: FxHashMap<String, Code>,
    by_byte: [Option<Code>; 256],
}

impl Legend {
    pub fn new(hints: &Settings, allow_unknown: bool) -> Result<Self, String> {
        let [empty, wall] = [&hints.empty, &hints.wall].map(|name| name.as_deref().map(fold));
        let guesses_empty = empty.as_deref() != Some(".");
        if let Some(name) = empty.as_ref().filter(|_| empty == wall) {
            return Err(format!(
                "`{}` cannot be both empty and a wall",
                excerpt(name)
            ));
        }
        let built_in = [
            (["", ".", "empty"].as_slice(), Code::EMPTY),
            (&["#", "wall"], Code::WALL),
            (&["*", "rock"], Code::ROCK),
        ];
        let built_in = built_in
            .into_iter()
            .flat_map(|(names, code)| names.iter().map(move |name| (name.to_string(), code)));
        let by_folded_name = built_in
            .chain(empty.map(|name| (name, Code::EMPTY)))
            .chain(wall.map(|name| (name, Code::WALL)))
            .collect();
        Ok(Self {
            palette: Vec::new(),
            notes: Vec::new(),
            allow_unknown,
            has_gems: hints.has_gems(),
            guesses_empty,
            empty_name: None,
            by_folded_name,
            by_spelling: FxHashMap::default(),
            by_byte: [None; 256],
        })
    }

    #[inline]
    pub fn code(&mut self, name: &str) -> Result<Code, String> {
        let known = match name.as_bytes() {
            &[byte] => self.by_byte[usize::from(byte)],
            _ => self.by_spelling.get(name).copied(),
        };
        known.map_or_else(|| self.learn(name), Ok)
    }

    #[cold]
    fn learn(&mut self, name: &str) -> Result<Code, String> {
        let folded = fold(name);
        let code = match self.by_folded_name.get(&folded) {
            _ if folded.is_empty() && !name.is_empty() => {
                return Err("a gap inside a row: write . for an empty cell, and set all cells apart or none".into());
            }
            Some(&code) => {
                self.compare(name, code)?;
                code
            }
            None if self.guesses_empty && spells_empty(name) => self.guess_empty(name)?,
            None if name == "?" && self.allow_unknown => Code::UNKNOWN,
            None if name == "@" || name.starts_with('!') || name.ends_with('+') => {
                self.gem(name)?
            }
            None if self.palette.len() == MAX_COLOURS => {
                return Err(format!("over the limit of {MAX_COLOURS} colours"));
            }
            None => {
                let code = Code(Some(Cell::Candy(Colour(self.palette.len() as u8))));
                self.palette.push(colour_name(name)?);
                self.by_folded_name.insert(folded, code);
                code
            }
        };
        if let &[byte] = name.as_bytes() {
            self.by_byte[usize::from(byte)] = Some(code);
        } else if self.by_spelling.len() < MAX_SPELLINGS {
            self.by_spelling.insert(name.into(), code);
        }
        Ok(code)
    }

    fn gem(&mut self, name: &str) -> Result<Code, String> {
        let refuse = |why: &str| Err(format!("`{}` is not a cell: {why}", excerpt(name)));
        let fuse = name.strip_prefix('!').and_then(|count| count.parse().ok());
        let cell = match (fuse, name.strip_suffix('+')) {
            _ if !self.has_gems => {
                return refuse(
                    "for special gems, add the line `specials: bejeweled` or pass --specials bejeweled (see also --empty and --wall)",
                );
            }
            _ if name == "@" => Some(Cell::Hypercube),
            (Some(count @ 1..=LONGEST_FUSE), _) => Some(Cell::Bomb(count)),
            (_, Some(colour)) if !colour.ends_with('+') => {
                self.code(colour)?.cell().colour().map(Cell::Power)
            }
            _ => None,
        };
        match cell {
            Some(_) => Ok(Code(cell)),
            None => {
                refuse("a power gem is a colour and +, a bomb is !1 to !99, and cells stand apart")
            }
        }
    }

    /// Compares a new spelling of `code` with the earlier ones.
    fn compare(&mut self, name: &str, code: Code) -> Result<(), String> {
        if code == Code::EMPTY && !name.is_empty() {
            let earlier = self.empty_name.get_or_insert_with(|| name.into()).clone();
            if fold(&earlier) != fold(name) && !self.by_folded_name.contains_key(&fold(&earlier)) {
                return two_empties(&earlier, name);
            }
        } else if let Cell::Candy(colour) = code.cell()
            && let Some(earlier) = self.palette.get(colour.index())
            && earlier != name
            && [earlier.as_str(), name]
                .iter()
                .all(|name| name.chars().count() == 1)
        {
            self.note(format!(
                "`{earlier}` and `{name}` differ only in case, and are read as one colour; if they are two, rename one"
            ));
        }
        Ok(())
    }

    fn guess_empty(&mut self, name: &str) -> Result<Code, String> {
        let earlier = self.empty_name.get_or_insert_with(|| name.into());
        if fold(earlier) != fold(name) {
            two_empties(earlier, name)?;
            two_empties(name, earlier)?;
        }
        let otherwise = match is_word_for_empty(name) {
            true => "a colour, add the line `empty: .` or pass --empty .".into(),
            false => format!("a wall, add the line `wall: {name}` or pass --wall {name}"),
        };
        self.note(format!(
            "`{name}` is read as an empty cell; if it is {otherwise}"
        ));
        Ok(Code::EMPTY)
    }

    fn note(&mut self, note: String) {
        if self.notes.len() < MAX_NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}

/// Refuses a `guessed` mark beside an `other` name for an empty cell, as one of them must mean something else.
fn two_empties(guessed: &str, other: &str) -> Result<(), String> {
    if !MARKS_FOR_EMPTY.contains(&&*fold(guessed)) || guessed.contains(char::is_alphabetic) {
        return Ok(());
    }
    let other = excerpt(other);
    Err(format!(
        "`{guessed}` could be a wall or, like `{other}`, an empty cell; pass --wall {guessed} or --empty {guessed}"
    ))
}

pub(super) fn is_word_for_empty(name: &str) -> bool {
    name == "NA"
        || WORDS_FOR_EMPTY
            .iter()
            .any(|word| word.eq_ignore_ascii_case(name))
}

/// Whether `name` is one of the usual spellings of an empty cell, other than our own.
pub(super) fn spells_empty(name: &str) -> bool {
    is_word_for_empty(name)
        || MARKS_FOR_EMPTY
            .iter()
            .any(|mark| mark.eq_ignore_ascii_case(name))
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
    respell(name)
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
    let folded = fold(name);
    COLOUR_WORDS.contains(&folded.rsplit(['-', '_']).next().unwrap_or(""))
}

/// Whether `name` is a word, other than a colour's.
pub(super) fn is_other_word(name: &str) -> bool {
    name.chars().filter(|symbol| symbol.is_alphabetic()).count() > 2 && !is_colour_word(name)
}

/// `board` with at least `colours` in its palette. The new ones take names that it does not use.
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
