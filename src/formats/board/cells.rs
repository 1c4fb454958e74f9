//! A table of names becomes a board.

use rustc_hash::FxHashMap;

use super::names::{colour_name, fold, is_gem, is_mark_for_empty, is_word_for_empty, spells_empty};
use super::table::{Form, Name, Table, check_size};
use crate::formats::source::excerpt;
use crate::game::{Board, Cell, Colour, LONGEST_FUSE, MAX_COLOURS, Site};

const MAX_NOTES: usize = 4;

pub(super) struct Cells {
    pub board: Board,
    /// The `?` cells, in reading order. A rock holds the place of each.
    pub unknown: Vec<Site>,
}

pub(super) fn read(table: &mut Table, allow_unknown: bool) -> Result<Cells, String> {
    let (width, height) = (table.width.unwrap_or(table.usual_width()), table.rows.len());
    check_size(width, height)?;
    let mut legend = Legend::new(table, allow_unknown)?;
    let mut meanings = vec![None; table.spellings.len()];
    for (index, row) in table.rows.iter().enumerate() {
        for name in row.names.iter().take(width) {
            if meanings[name.index()].is_none() {
                let spelling = table.spellings[name.index()];
                let cell = legend
                    .cell(spelling)
                    .map_err(|cause| row.line.error(spelling, cause))?;
                meanings[name.index()] = Some(cell);
            }
        }
        row.check_length(width, index == 0)?;
    }
    table.notes.extend(legend.notes);
    if table.settings.upside_down {
        table.rows.reverse();
    }
    let is_unknown = |name: &Name| legend.allows_unknown && table.spellings[name.index()] == "?";
    let (mut board, mut unknown) = (Board::empty(width, height, legend.palette), Vec::new());
    for (row, y) in table.rows.iter().zip((0..height).rev()) {
        for (x, name) in row.names[..width].iter().enumerate() {
            board[Site { x, y }] = meanings[name.index()].unwrap_or(Cell::Empty);
            if is_unknown(name) {
                unknown.push(Site { x, y });
            }
        }
    }
    Ok(Cells { board, unknown })
}

/// Gives each name its cell, and each new colour the next index.
#[derive(Default)]
struct Legend {
    /// Each colour as it was first spelled.
    palette: Vec<String>,
    by_folded_name: FxHashMap<String, Cell>,
    /// The first name seen for an empty cell, other than a blank.
    empty_name: Option<String>,
    /// Whether the usual spellings of an empty cell mean one. Saying that `.` does turns them off.
    guesses_empty: bool,
    allows_unknown: bool,
    has_gems: bool,
    notes: Vec<String>,
}

impl Legend {
    fn new(table: &Table, allow_unknown: bool) -> Result<Self, String> {
        let settings = &table.settings;
        let [empty, wall] = [&settings.empty, &settings.wall].map(|name| name.as_deref().map(fold));
        if let Some(name) = empty.as_ref().filter(|_| empty == wall) {
            return Err(format!(
                "`{}` cannot be both empty and a wall",
                excerpt(name)
            ));
        }
        let guesses_empty = empty.as_deref() != Some(".") && table.form != Form::Written;
        let mut by_folded_name = FxHashMap::default();
        for (names, cell) in [
            ("|.|empty", Cell::Empty),
            ("#|wall", Cell::Wall),
            ("*|rock", Cell::Rock),
        ] {
            by_folded_name.extend(names.split('|').map(|name| (name.into(), cell)));
        }
        by_folded_name.extend(empty.map(|name| (name, Cell::Empty)));
        by_folded_name.extend(wall.map(|name| (name, Cell::Wall)));
        Ok(Self {
            allows_unknown: allow_unknown && !by_folded_name.contains_key("?"),
            by_folded_name,
            guesses_empty,
            has_gems: settings.has_gems(),
            ..Self::default()
        })
    }

    fn cell(&mut self, name: &str) -> Result<Cell, String> {
        let folded = fold(name);
        match self.by_folded_name.get(&folded) {
            _ if folded.is_empty() && !name.is_empty() => Err(
                "a gap inside a row: write . for an empty cell, and set all cells apart or none"
                    .into(),
            ),
            Some(Cell::Empty) if !name.is_empty() => self.empty(name),
            Some(&cell) => {
                self.compare_case(name, cell);
                Ok(cell)
            }
            None if self.guesses_empty && spells_empty(name) => self.guess_empty(name),
            None if name == "?" && self.allows_unknown => Ok(Cell::Rock),
            None if is_gem(name) => self.gem(name),
            None if self.palette.len() == MAX_COLOURS => {
                Err(format!("over the limit of {MAX_COLOURS} colours"))
            }
            None => {
                let candy = Cell::Candy(Colour(self.palette.len() as u8));
                self.palette.push(colour_name(name)?);
                self.by_folded_name.insert(folded, candy);
                Ok(candy)
            }
        }
    }

    fn gem(&mut self, name: &str) -> Result<Cell, String> {
        let refusal = |why: &str| format!("`{}` is not a cell: {why}", excerpt(name));
        if !self.has_gems {
            return Err(refusal(
                "for special gems, add the line `specials: bejeweled` or pass --specials bejeweled (see also --empty and --wall)",
            ));
        }
        let fuse = name.strip_prefix('!').and_then(|count| count.parse().ok());
        let gem = match (fuse, name.strip_suffix('+')) {
            _ if name == "@" => Some(Cell::Hypercube),
            (Some(count @ 1..=LONGEST_FUSE), _) => Some(Cell::Bomb(count)),
            (_, Some(colour)) if !is_gem(colour) => self.cell(colour)?.colour().map(Cell::Power),
            _ => None,
        };
        gem.ok_or_else(|| {
            refusal("a power gem is a colour and +, a bomb is !1 to !99, and cells stand apart")
        })
    }

    fn compare_case(&mut self, name: &str, cell: Cell) {
        let is_letter = |name: &str| name.chars().count() == 1;
        if let Some(earlier) = cell.colour().map(|colour| &self.palette[colour.index()])
            && earlier != name
            && is_letter(earlier)
            && is_letter(name)
        {
            self.note(format!(
                "`{earlier}` and `{name}` differ only in case, and are read as one colour; if they are two, rename one"
            ));
        }
    }

    fn guess_empty(&mut self, name: &str) -> Result<Cell, String> {
        let otherwise = match is_word_for_empty(name) {
            true => "a colour, add the line `empty: .` or pass --empty .".into(),
            false => format!("a wall, add the line `wall: {name}` or pass --wall {name}"),
        };
        self.note(format!(
            "`{name}` is read as an empty cell; if it is {otherwise}"
        ));
        self.empty(name)
    }

    /// Refuses a mark such as `-` beside another name for an empty cell, as one of them must mean something else.
    fn empty(&mut self, name: &str) -> Result<Cell, String> {
        let earlier = self.empty_name.get_or_insert_with(|| name.into());
        for (mark, other) in [(&**earlier, name), (name, earlier)] {
            if is_mark_for_empty(mark) && mark != other && !self.by_folded_name.contains_key(mark) {
                return Err(format!(
                    "`{mark}` could be a wall or, like `{}`, an empty cell; pass --wall {mark} or --empty {mark}",
                    excerpt(other)
                ));
            }
        }
        Ok(Cell::Empty)
    }

    fn note(&mut self, note: String) {
        if self.notes.len() < MAX_NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}
