//! A rectangle of cells, and the two ways to name a place on it.

use std::fmt;
use std::sync::{Arc, LazyLock};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::Census;

/// Few enough that a solver can hold any cell in one byte.
pub(crate) const MAX_COLOURS: usize = 250;

/// The most moves that a bomb can have left.
pub(crate) const LONGEST_FUSE: u8 = 99;

static BOMB_NAMES: LazyLock<Vec<String>> =
    LazyLock::new(|| (0..=u8::MAX).map(|moves| format!("!{moves}")).collect());

/// One of a board's colours. [`Board::name`] gives the name that its file used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Colour(pub(crate) u8);

impl Colour {
    pub(crate) fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// What one place on the board holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Cell {
    /// Nothing.
    Empty,
    /// Never moves; things rest on it.
    Wall,
    /// Falls and can be swapped, but never matches.
    Rock,
    /// Falls, can be swapped, and matches its own colour.
    Candy(Colour),
    /// A power gem: a candy that blasts the cells around it when it goes.
    Power(Colour),
    /// Swapped with a candy, a rock or a hypercube, it takes all of that kind.
    Hypercube,
    /// Blasts the cells around it after this many more moves.
    Bomb(u8),
}

impl Cell {
    /// The colour of the runs that it can be in.
    pub fn colour(self) -> Option<Colour> {
        match self {
            Cell::Candy(colour) | Cell::Power(colour) => Some(colour),
            _ => None,
        }
    }

    pub(crate) fn is_candy(self) -> bool {
        self.colour().is_some()
    }

    /// Whether only a game with special gems has it.
    pub(crate) fn is_special(self) -> bool {
        matches!(self, Cell::Power(_) | Cell::Hypercube | Cell::Bomb(_))
    }

    /// A power gem as the ordinary candy of its colour, and anything else as it is.
    pub(crate) fn plain(self) -> Self {
        self.colour().map_or(self, Cell::Candy)
    }

    /// Whether it falls and can be swapped.
    pub(crate) fn is_movable(self) -> bool {
        !matches!(self, Cell::Empty | Cell::Wall)
    }
}

/// A place as users name it: `[row, column]`, both from 1, from the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "[usize; 2]", into = "[usize; 2]")]
#[non_exhaustive]
pub struct Position {
    /// The top row is 1.
    pub row: usize,
    /// The leftmost column is 1.
    pub column: usize,
}

impl From<[usize; 2]> for Position {
    fn from([row, column]: [usize; 2]) -> Self {
        Self { row, column }
    }
}

impl From<Position> for [usize; 2] {
    fn from(position: Position) -> Self {
        [position.row, position.column]
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}, {}]", self.row, self.column)
    }
}

/// A place as gravity sees it: from 0, from the bottom left. Sites sort as run anchors do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Site {
    pub y: usize,
    pub x: usize,
}

/// A rectangle of cells with the names of its colours. It prints as the rows of a board file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Board {
    width: usize,
    height: usize,
    /// Column by column, bottom first, so that falling stays within one slice.
    cells: Vec<Cell>,
    palette: Arc<Palette>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct Palette {
    candies: Vec<String>,
    power_gems: Vec<String>,
}

impl Board {
    /// An empty board whose `Colour(i)` is called `palette[i]`.
    pub(crate) fn empty(width: usize, height: usize, palette: Vec<String>) -> Self {
        assert!(width > 0 && height > 0 && palette.len() <= MAX_COLOURS);
        Self {
            width,
            height,
            cells: vec![Cell::Empty; width * height],
            palette: Arc::new(Palette {
                power_gems: palette.iter().map(|name| format!("{name}+")).collect(),
                candies: palette,
            }),
        }
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The cell at `position`, or `None` off the board.
    pub fn get(&self, position: Position) -> Option<Cell> {
        self.site(position).map(|site| self[site])
    }

    /// How a board file writes `cell`; `?` for a colour that this board does not have.
    pub fn name(&self, cell: Cell) -> &str {
        fn named(names: &[String], colour: Colour) -> &str {
            names.get(colour.index()).map_or("?", String::as_str)
        }
        match cell {
            Cell::Empty => ".",
            Cell::Wall => "#",
            Cell::Rock => "*",
            Cell::Candy(colour) => named(&self.palette.candies, colour),
            Cell::Power(colour) => named(&self.palette.power_gems, colour),
            Cell::Hypercube => "@",
            Cell::Bomb(moves) => &BOMB_NAMES[usize::from(moves)],
        }
    }

    /// The rows, top first. Cells stand apart by spaces if there is a special gem, or a colour's name
    /// is longer than a character.
    pub fn rows(&self) -> Vec<String> {
        let is_letter = |name: &String| name.chars().count() == 1;
        let compact = self.palette().iter().all(is_letter) && !self.has_special_gems();
        let gap = if compact { "" } else { " " };
        let row = |y| {
            (0..self.width)
                .map(|x| self.name(self[Site { x, y }]))
                .join(gap)
        };
        (0..self.height).rev().map(row).collect()
    }

    pub(crate) fn palette(&self) -> &[String] {
        &self.palette.candies
    }

    /// Those of the palette, used or not.
    pub(crate) fn colours(&self) -> impl Iterator<Item = Colour> + use<> {
        (0..self.palette().len() as u8).map(Colour)
    }

    /// The colour of the palette that has this `name`, in either case.
    pub(crate) fn colour_named(&self, name: &str) -> Option<Colour> {
        let name = name.to_lowercase();
        (self.colours()).find(|colour| self.palette()[colour.index()].to_lowercase() == name)
    }

    /// Column by column, bottom first.
    pub(crate) fn cells(&self) -> &[Cell] {
        &self.cells
    }

    pub(super) fn cells_mut(&mut self) -> &mut [Cell] {
        &mut self.cells
    }

    pub(crate) fn has_special_gems(&self) -> bool {
        self.cells.iter().any(|cell| cell.is_special())
    }

    pub(crate) fn candies(&self) -> usize {
        self.cells.iter().filter(|cell| cell.is_candy()).count()
    }

    /// The number of candies of each colour of the palette.
    pub(crate) fn colour_counts(&self) -> Vec<usize> {
        Census::of(self).by_colour().to_vec()
    }

    /// Column `x`, bottom first.
    pub(crate) fn column(&self, x: usize) -> &[Cell] {
        &self.cells[x * self.height..][..self.height]
    }

    pub(crate) fn column_mut(&mut self, x: usize) -> &mut [Cell] {
        &mut self.cells[x * self.height..][..self.height]
    }

    /// Every site, column by column, bottom first.
    pub(crate) fn sites(&self) -> impl Iterator<Item = Site> + use<> {
        let height = self.height;
        (0..self.width).flat_map(move |x| (0..height).map(move |y| Site { x, y }))
    }

    pub(crate) fn site(&self, Position { row, column }: Position) -> Option<Site> {
        let inside = (1..=self.height).contains(&row) && (1..=self.width).contains(&column);
        inside.then(|| Site {
            x: column - 1,
            y: self.height - row,
        })
    }

    pub(crate) fn position(&self, site: Site) -> Position {
        Position {
            row: self.height - site.y,
            column: site.x + 1,
        }
    }
}

impl std::ops::Index<Site> for Board {
    type Output = Cell;

    fn index(&self, site: Site) -> &Cell {
        &self.column(site.x)[site.y]
    }
}

impl std::ops::IndexMut<Site> for Board {
    fn index_mut(&mut self, site: Site) -> &mut Cell {
        &mut self.column_mut(site.x)[site.y]
    }
}

impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rows().iter().try_for_each(|row| writeln!(f, "{row}"))
    }
}
