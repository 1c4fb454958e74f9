//! A board and a plan as the pages' scripts take them. `cells.js` and `tape.js` describe the same types.

use anstyle::RgbColor;
use serde::{Deserialize, Serialize};

use crate::game::{Board, Cell, Colour, LONGEST_FUSE, MAX_COLOURS, Problem, Swap};
use crate::report::frames::{self, Change, Edit, Frame};
use crate::report::paint;

const HYPERCUBE: u32 = 255;
/// A colour's index is added to the first two, and a count to the third.
const CANDY: u32 = 3;
const POWER: u32 = 256;
const BOMB: u32 = 512;
const LETTER_OF_EMPTY: u32 = 'A' as u32;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Picture {
    width: usize,
    height: usize,
    pub playable: Option<usize>,
    colours: Vec<Swatch>,
    /// A letter for each, column by column, bottom first.
    cells: String,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Swatch {
    name: String,
    rgb: [u8; 3],
    shape: usize,
}

impl Picture {
    pub fn new(problem: &Problem) -> Self {
        let board = &problem.board;
        let letter = |&cell: &Cell| char::from_u32(LETTER_OF_EMPTY + code(cell));
        Self {
            width: board.width(),
            height: board.height(),
            playable: problem.playable,
            colours: swatches(board.palette()),
            cells: board.cells().iter().filter_map(letter).collect(),
        }
    }

    /// With more colours to paint with. Those that it has look as they did.
    pub fn with_spare_colours(self) -> Self {
        let mut names = self.colour_names();
        names.extend(paint::spare_names(&names));
        let colours = swatches(&names);
        Self { colours, ..self }
    }

    /// `None` if its parts do not fit together.
    pub fn board(&self) -> Option<Board> {
        let cell = |letter| {
            cell(
                u32::from(letter).checked_sub(LETTER_OF_EMPTY)?,
                self.colours.len(),
            )
        };
        let cells: Vec<Cell> = self.cells.chars().map(cell).collect::<Option<_>>()?;
        let is_whole =
            !cells.is_empty() && self.width.checked_mul(self.height) == Some(cells.len());
        (is_whole && self.colours.len() <= MAX_COLOURS).then(|| {
            let mut board = Board::empty(self.width, self.height, self.colour_names());
            for (site, cell) in board.sites().zip(cells) {
                board[site] = cell;
            }
            board
        })
    }

    fn colour_names(&self) -> Vec<String> {
        Vec::from_iter(self.colours.iter().map(|colour| colour.name.clone()))
    }
}

impl Swatch {
    /// One for each paint.
    pub fn all() -> Vec<Self> {
        swatches(&paint::names())
    }
}

fn swatches(names: &[String]) -> Vec<Swatch> {
    let swatch = |(name, look): (&String, usize)| {
        let RgbColor(red, green, blue) = paint::rgb(look);
        Swatch {
            name: name.clone(),
            rgb: [red, green, blue],
            shape: look,
        }
    };
    names.iter().zip(paint::looks(names)).map(swatch).collect()
}

fn code(cell: Cell) -> u32 {
    match cell {
        Cell::Empty => 0,
        Cell::Wall => 1,
        Cell::Rock => 2,
        Cell::Candy(colour) => CANDY + u32::from(colour.0),
        Cell::Hypercube => HYPERCUBE,
        Cell::Power(colour) => POWER + u32::from(colour.0),
        Cell::Bomb(count) => BOMB + u32::from(count),
    }
}

fn cell(code: u32, colours: usize) -> Option<Cell> {
    let above = |first| u8::try_from(code - first).ok();
    let colour = |first| {
        above(first)
            .map(Colour)
            .filter(|colour| colour.index() < colours)
    };
    match code {
        0 => Some(Cell::Empty),
        1 => Some(Cell::Wall),
        2 => Some(Cell::Rock),
        CANDY..HYPERCUBE => colour(CANDY).map(Cell::Candy),
        HYPERCUBE => Some(Cell::Hypercube),
        POWER..BOMB => colour(POWER).map(Cell::Power),
        BOMB.. => above(BOMB)
            .filter(|count| (1..=LONGEST_FUSE).contains(count))
            .map(Cell::Bomb),
    }
}

#[derive(Serialize)]
pub(crate) struct Recording {
    #[serde(flatten)]
    start: Picture,
    steps: Vec<Step>,
}

impl Recording {
    pub fn new(problem: &Problem, plan: &[Swap]) -> Self {
        let mut steps = Vec::new();
        frames::play(problem, plan, |frame| steps.push(Step::new(&frame)));
        let start = Picture::new(problem);
        Self { start, steps }
    }
}

/// Only what changed, as lists of numbers: a large board has tens of thousands of steps.
#[derive(Default, Serialize)]
struct Step {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    swap: Vec<[usize; 2]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    blasts: Vec<[usize; 2]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    gone: Vec<[usize; 3]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    changed: Vec<[usize; 4]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    falls: Vec<[usize; 4]>,
    score: usize,
}

impl Step {
    fn new(frame: &Frame) -> Self {
        let falls = frame.falls.iter();
        let mut step = Self {
            falls: falls
                .map(|fall| [fall.from.x, fall.from.y, fall.cells, fall.distance])
                .collect(),
            score: frame.score,
            ..Self::default()
        };
        if let Change::Blasts { centres } = &frame.change {
            step.blasts = centres.iter().map(|site| [site.x, site.y]).collect();
        }
        for &Edit { site, cell } in frame.edits {
            let [before, after] = [frame.before[site], cell].map(|cell| code(cell) as usize);
            match (&frame.change, cell) {
                (Change::Swap, _) => step.swap.push([site.x, site.y]),
                (_, Cell::Empty) => step.gone.push([site.x, site.y, before]),
                _ => step.changed.push([site.x, site.y, before, after]),
            }
        }
        step
    }
}
