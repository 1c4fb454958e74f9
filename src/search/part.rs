//! A part of a board, cut out to be played as a game of its own.

use std::ops::Range;

use itertools::Itertools;

use super::mechanics::{Step, most_points};
use crate::game::{Board, Cell, Colour, Game, Problem, Rulebook, Site, Swap};
use crate::run::{Ledger, Limits, Stop};

/// Some rows of one column.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub x: usize,
    pub rows: Range<usize>,
}

/// Some stretches of the settled starting board.
pub(super) struct Part<'a> {
    ledger: &'a Ledger,
    stretches: Vec<Stretch>,
    /// The bottom left of the rectangle around them.
    origin: Site,
    pub width: usize,
    pub height: usize,
    /// The candies of each colour that it has.
    pub counts: Vec<(Colour, usize)>,
    /// The cells that have to go before it is cleared.
    pub to_clear: usize,
}

impl<'a> Part<'a> {
    pub fn whole(ledger: &'a Ledger, limits: &Limits) -> Result<Self, Stop> {
        let board = ledger.start().board();
        let column = |x| Stretch {
            x,
            rows: 0..board.height(),
        };
        Self::new(ledger, (0..board.width()).map(column).collect(), limits)
    }

    /// There has to be a stretch, and they go from left to right.
    pub fn new(ledger: &'a Ledger, stretches: Vec<Stretch>, limits: &Limits) -> Result<Self, Stop> {
        let game = ledger.start();
        let mut counts = vec![0; game.board().palette().len()];
        let (mut bottom, mut top, mut seen, mut to_clear) = (usize::MAX, 0, 0, 0);
        for Stretch { x, rows } in &stretches {
            (bottom, top) = (bottom.min(rows.start), top.max(rows.end));
            for cell in &game.board().column(*x)[rows.clone()] {
                seen += 1;
                limits.check_at(seen)?;
                to_clear += usize::from(game.rulebook().has_to_go(*cell));
                if let Some(colour) = cell.colour() {
                    counts[colour.index()] += 1;
                }
            }
        }
        let (left, right) = (stretches[0].x, stretches[stretches.len() - 1].x);
        let present = counts.into_iter().zip(0..).filter(|&(count, _)| count > 0);
        Ok(Self {
            ledger,
            to_clear,
            stretches,
            origin: Site { x: left, y: bottom },
            width: right + 1 - left,
            height: top - bottom,
            counts: present
                .map(|(count, index)| (Colour(index), count))
                .collect(),
        })
    }

    pub fn rulebook(&self) -> Rulebook {
        self.ledger.start().rulebook()
    }

    pub fn playable_rows(&self) -> usize {
        let rows = self
            .ledger
            .start()
            .playable_rows()
            .saturating_sub(self.origin.y);
        rows.min(self.height)
    }

    /// No play scores more.
    pub fn points_at_most(&self) -> usize {
        let points = |&(_, count): &(Colour, usize)| most_points(self.rulebook(), count);
        self.counts.iter().map(points).sum()
    }

    /// The place of a colour in `counts`, by its index in the palette.
    pub fn ranks(&self) -> [u8; 256] {
        let mut ranks = [0; _];
        for (rank, (colour, _)) in self.counts.iter().enumerate() {
            ranks[colour.index()] = rank as u8;
        }
        ranks
    }

    /// Its cells, column by column and bottom first, counted from the corner of its rectangle.
    /// The rest of the rectangle is walls.
    pub fn cells(&self) -> impl Iterator<Item = (Site, Cell)> {
        self.stretches.iter().flat_map(move |Stretch { x, rows }| {
            let cells = &self.board().column(*x)[rows.clone()];
            let (x, bottom) = (x - self.origin.x, rows.start - self.origin.y);
            let open = (bottom..)
                .zip(cells)
                .filter(|&(_, &cell)| cell != Cell::Wall);
            open.map(move |(y, &cell)| (Site { x, y }, cell))
        })
    }

    /// Its rectangle as a game of the concrete engine.
    pub fn game(&self, limits: &Limits) -> Result<Game, Stop> {
        let mut board = Board::empty(self.width, self.height, self.board().palette().to_vec());
        (0..self.width).for_each(|x| board.column_mut(x).fill(Cell::Wall));
        for (index, (site, cell)) in self.cells().enumerate() {
            limits.check_at(index)?;
            board[site] = cell;
        }
        Ok(Game::start(&Problem {
            board,
            playable: Some(self.playable_rows()),
            collect: Default::default(),
            ..*self.ledger.problem()
        }))
    }

    pub fn has_walls(&self) -> bool {
        self.cells().count() < self.width * self.height
    }

    /// The whole board that it is a part of.
    pub fn board(&self) -> &'a Board {
        self.ledger.start().board()
    }

    /// Where a site of the part is on the whole board.
    pub fn place(&self, site: Site) -> Site {
        Site {
            x: site.x + self.origin.x,
            y: site.y + self.origin.y,
        }
    }

    /// `steps` as swaps on the whole board. A column adds `stride` to the number of their cells.
    pub fn swaps(&self, steps: &[Step], stride: usize) -> Vec<Swap> {
        let swap = |step: &Step| {
            let [a, b] = step.sites(stride).map(|site| self.place(site));
            Swap::between(self.board(), a, b)
        };
        steps.iter().map(swap).collect_vec()
    }
}
