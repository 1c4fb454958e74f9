//! Random boards, written in the ways that people and programs write them. None may be misread in silence.
//!
//! `cargo test --lib trial -- --nocapture` prints how the files fared.

use itertools::Itertools;

use crate::formats::puzzles::{Reading, read_puzzle};
use crate::game::{Board, Site};
use crate::generate::rng::Rng;

const FILES: usize = 8000;
const EMPTY: &str = ".";
const TITLE: &str = "My third puzzle";

/// The names of a board's cells, top row first.
type Grid = Vec<Vec<String>>;

const PALETTES: [&str; 7] = [
    "r g b y p",
    "A B C D E",
    "1 2 3 4 5",
    "0 1 2 3 4",
    "red green blue yellow pink",
    "🍎 🍇 🍋 🍊 🍒",
    "10 11 12 2 3",
];

/// Stacks of any height, often with empty sides and top rows, and now and then walls and rocks.
fn random_grid(rng: &mut Rng) -> Grid {
    let colours = rng.pick(&PALETTES).split(' ');
    let mut names = colours.take(rng.between(2, 5)).collect_vec();
    names.extend(rng.pick(&[&[][..], &[], &["#"], &["#", "*"]]));
    let (width, height) = (rng.between(2, 8), rng.between(2, 8));
    let is_full = rng.one_in(3);
    let mut stacks = vec![height; width];
    for stack in stacks.iter_mut().filter(|_| !is_full) {
        *stack = rng.between(0, height);
    }
    stacks[rng.below(width)] = rng.between(2, height);
    let mut grid = vec![vec![EMPTY.to_owned(); width]; height];
    for (x, &stack) in stacks.iter().enumerate() {
        for row in &mut grid[height - stack..] {
            row[x] = rng.pick(&names).into();
        }
    }
    grid
}

#[derive(Clone, Copy, Debug)]
enum Counting {
    FromZero,
    FromOne,
    Down,
    Letters,
}

impl Counting {
    fn label(self, index: usize, length: usize) -> String {
        match self {
            Counting::FromZero => index.to_string(),
            Counting::FromOne => (index + 1).to_string(),
            Counting::Down => (length - index).to_string(),
            Counting::Letters => char::from(b'a' + index as u8).into(),
        }
    }
}

/// What stands around the rows.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Dress {
    Bare,
    Indented,
    /// Each cell is followed by a gap, the last one too.
    GapAtEnd,
    BlankRowBelow,
    Title,
    Frame,
    Lists,
    Strings,
    /// The same, without the brackets around them.
    Quoted,
}

impl Dress {
    fn random(rng: &mut Rng, gap: &str) -> Self {
        use Dress::*;
        // Programs keep a row in a string only as a board file has it.
        let quoted = if ["", " "].contains(&gap) {
            rng.pick(&[Strings, Quoted])
        } else {
            Lists
        };
        let dresses = [
            Indented,
            GapAtEnd,
            BlankRowBelow,
            Title,
            Frame,
            Lists,
            quoted,
        ];
        if rng.one_in(3) {
            Bare
        } else {
            rng.pick(&dresses)
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Style {
    gap: &'static str,
    empty: &'static str,
    top: Option<Counting>,
    left: Option<Counting>,
    dress: Dress,
    settings: &'static str,
}

impl Style {
    fn random(rng: &mut Rng, grid: &Grid) -> Self {
        use Counting::*;
        let has_symbols = grid.iter().flatten().all(|name| name.chars().count() == 1);
        let gaps = ["", "", "", " ", " ", ",", ", ", ";", "\t", "|", " | "];
        let gap = rng.pick(&gaps[if has_symbols { 0 } else { 3 }..]);
        let empties: &[&str] = match gap {
            "" => &[".", ".", "_", "-", " ", " "],
            " " => &[".", ".", "_", "-", "None", " "],
            _ => &[".", "", "", " ", "-", "None"],
        };
        let dress = Dress::random(rng, gap);
        let mut labels = || {
            let is_labelled =
                ![Dress::Lists, Dress::Strings, Dress::Quoted].contains(&dress) && rng.one_in(4);
            is_labelled.then(|| rng.pick(&[FromZero, FromOne, FromOne, Down, Letters]))
        };
        Self {
            gap,
            top: labels(),
            left: labels(),
            empty: rng.pick(empties),
            dress,
            settings: rng.pick(&["", "moves: free\n"]),
        }
    }

    fn write(self, grid: &Grid) -> String {
        let spelled = |name: &String| match name.as_str() {
            EMPTY => self.empty.to_owned(),
            _ => name.clone(),
        };
        let (width, gap) = (grid[0].len(), self.gap);
        let rows = grid.iter().map(|row| row.iter().map(spelled).collect_vec());
        if self.dress == Dress::Lists {
            let list = |row: Vec<String>| format!("['{}']", row.join("', '"));
            return format!("{}[{}]\n", self.settings, rows.map(list).join(",\n "));
        }
        let margin = |label: String| match self.left {
            Some(_) => label + if gap.is_empty() { " " } else { gap },
            None => String::new(),
        };
        let mut lines = Vec::from_iter(self.top.map(|counting| {
            let mut labels = (0..width).map(|x| counting.label(x, width));
            margin(" ".into()) + &labels.join(gap)
        }));
        for (y, row) in rows.enumerate() {
            let label = self.left.map(|counting| counting.label(y, grid.len()));
            lines.push(margin(label.unwrap_or_default()) + &row.join(gap));
        }
        let around = |left: &str, right: &str| {
            let dressed = lines.iter().map(|line| format!("{left}{line}{right}\n"));
            dressed.collect::<String>()
        };
        let rule = format!("+{}+\n", "-".repeat(lines[0].chars().count()));
        let body = match self.dress {
            Dress::Bare | Dress::Lists => around("", ""),
            Dress::Indented => around("    ", ""),
            Dress::GapAtEnd => around("", gap),
            Dress::BlankRowBelow => around("", "") + &gap.repeat(width - 1) + "\n",
            Dress::Title => format!("{TITLE}\n{}", around("", "")),
            Dress::Frame => format!("{rule}{}{rule}", around("|", "|")),
            Dress::Strings => format!("[\n{}]\n", around("  '", "',")),
            Dress::Quoted => around("  \"", "\","),
        };
        self.settings.to_owned() + &body
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Fate {
    Right,
    Refused,
    /// Read as another board, with a note that has these words.
    Noted(&'static str),
    /// The text is just how another board is written, for this reason.
    AnotherBoard(&'static str),
}

/// The words of the notes that tell why a board has other rows or columns than were meant.
const CAUSES: [&str; 9] = [
    "if they are cells",
    "if they are labels",
    "if spaces are empty cells",
    "the spaces that end the rows",
    "in an empty field",
    "is skipped as blank",
    "the bars at the ends",
    "dropped as part",
    "is skipped as a title",
];

fn grid_of(board: &Board) -> Grid {
    let name = |x, y| board.name(board[Site { x, y }]).to_owned();
    let row = |y| (0..board.width()).map(|x| name(x, y)).collect();
    (0..board.height()).rev().map(row).collect()
}

/// Why nothing in the text of `meant` could tell it from the board that was `read`, if that is so.
fn excuse(style: Style, meant: &Grid, read: &Grid) -> Option<&'static str> {
    let (width, height) = (meant[0].len(), meant.len());
    let fewest_labels = if style.gap.is_empty() { 4 } else { 3 };
    let has_few_labels = (style.top.is_some() && width < fewest_labels)
        || (style.left.is_some() && height < fewest_labels);
    let without_empty_columns = |grid: &Grid| {
        let columns =
            (0..grid[0].len()).map(|x| grid.iter().map(|row| row[x].clone()).collect_vec());
        columns
            .filter(|column| column.iter().any(|name| name != EMPTY))
            .collect_vec()
    };
    let has_row_of_bars = style.dress == Dress::BlankRowBelow && style.gap.contains('|');
    if has_few_labels && read.len() >= height && read[0].len() >= width {
        Some("too few labels to tell from cells")
    } else if has_row_of_bars && read[..read.len() - 1] == *meant {
        Some("a row of bars is a row of empty cells")
    } else if style.empty == " " && without_empty_columns(meant) == without_empty_columns(read) {
        Some("columns of spaces only indent the cells or set them apart")
    } else {
        None
    }
}

/// `None` if the file is misread in silence.
fn fate(style: Style, meant: &Grid) -> Option<Fate> {
    let puzzle = read_puzzle(style.write(meant).as_bytes(), &Reading::default());
    let read = puzzle.and_then(|puzzle| Ok((grid_of(&puzzle.problem?.board), puzzle.notes)));
    let Ok((read, notes)) = read else {
        return Some(Fate::Refused);
    };
    if read == *meant {
        return Some(Fate::Right);
    }
    let notes = || notes.iter().filter(|note| !note.contains(TITLE));
    let is_noted = |cause: &&str| notes().any(|note| note.contains(cause));
    let noted = CAUSES.into_iter().find(is_noted).map(Fate::Noted);
    noted.or_else(|| excuse(style, meant, &read).map(Fate::AnotherBoard))
}

fn files() -> impl Iterator<Item = (Style, Grid)> {
    let mut rng = Rng::new(1);
    (0..FILES).map(move |_| {
        let grid = random_grid(&mut rng);
        (Style::random(&mut rng, &grid), grid)
    })
}

#[test]
fn no_file_is_misread_in_silence() {
    let (fates, silent): (Vec<_>, Vec<_>) = files()
        .map(|(style, grid)| fate(style, &grid).ok_or_else(|| style.write(&grid)))
        .partition_result();
    let counts = fates.into_iter().counts();
    for (fate, count) in counts.iter().sorted() {
        println!("{count:5} {fate:?}");
    }
    assert!(silent.is_empty(), "{silent:#?}");
    // Refusing every file would also misread none.
    assert!(counts[&Fate::Right] > FILES * 3 / 4);
}

#[test]
fn a_board_drawn_with_spaces_is_right_once_that_is_said() {
    let mut reading = Reading::default();
    reading.overrides.empty = Some(" ".into());
    let is_drawn = |style: &Style| {
        let has_labels = style.top.or(style.left).is_some();
        let adds_cells = [Dress::Indented, Dress::Title].contains(&style.dress);
        style.gap.is_empty() && style.empty == " " && !has_labels && !adds_cells
    };
    let drawn = files().filter(|(style, _)| is_drawn(style)).collect_vec();
    assert!(drawn.len() > 100);
    for (style, grid) in drawn {
        let text = style.write(&grid);
        let problem = read_puzzle(text.as_bytes(), &reading).and_then(|puzzle| puzzle.problem);
        assert_eq!(
            problem.map(|problem| grid_of(&problem.board)),
            Ok(grid),
            "{text}"
        );
    }
}
