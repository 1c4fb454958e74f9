//! A part of a board, cut out to be played as a game of its own.

use std::ops::Range;

use itertools::Itertools;

use super::Task;
use super::boards::Action;
use super::bounds::counts::most_points;
use super::demand::Demand;
use crate::game::{Board, Cell, Colour, Game, Kind, Problem, Quota, Rulebook, Site, Swap};
use crate::run::Stop;

/// Some rows of one column.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub x: usize,
    pub rows: Range<usize>,
}

/// So many candies of the colour of this rank may be left.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub rank: usize,
    most_left: usize,
}

impl Allowance {
    /// How many of so many `candies` still have to go.
    #[inline]
    pub fn missing(self, candies: usize) -> usize {
        candies.saturating_sub(self.most_left)
    }
}

/// Some stretches of the settled starting board.
pub(super) struct Part<'a> {
    task: &'a Task<'a>,
    stretches: Vec<Stretch>,
    /// The bottom left of the rectangle around them.
    origin: Site,
    pub width: usize,
    /// At least 2, so that a cell's neighbours above and beside it have different numbers.
    pub height: usize,
    /// The candies of each colour that it has. A colour's place here is its *rank*.
    pub counts: Vec<(Colour, usize)>,
    /// The cells that have to go, which for points are those that clear it.
    pub to_go: usize,
}

impl<'a> Part<'a> {
    pub fn whole(task: &'a Task<'a>) -> Result<Self, Stop> {
        let board = task.ledger.start().board();
        let column = |x| Stretch {
            x,
            rows: 0..board.height(),
        };
        Self::new(task, (0..board.width()).map(column).collect())
    }

    /// There has to be a stretch, and they go from left to right.
    pub fn new(task: &'a Task<'a>, stretches: Vec<Stretch>) -> Result<Self, Stop> {
        let (game, limits) = (task.ledger.start(), task.limits);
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
        let counts = present.map(|(count, index)| (Colour(index), count));
        let mut part = Self {
            task,
            to_go: to_clear,
            stretches,
            origin: Site { x: left, y: bottom },
            width: right + 1 - left,
            height: (top - bottom).max(2),
            counts: counts.collect(),
        };
        if let Demand::Candies(_) = task.demand {
            let missing = |allowance: Allowance| allowance.missing(part.counts[allowance.rank].1);
            part.to_go = part.allowances().into_iter().map(missing).sum();
        }
        Ok(part)
    }

    pub fn demand(&self) -> &'a Demand {
        &self.task.demand
    }

    /// For each colour of which some has to go.
    pub fn allowances(&self) -> Vec<Allowance> {
        let allowance = |(rank, &(colour, _))| {
            let is_its = |quota: &&Quota| quota.kind == Kind::Candy(colour);
            let most_left = match self.demand() {
                Demand::Points(_) => return None,
                Demand::Everything => 0,
                Demand::Candies(quotas) => quotas.iter().find(is_its)?.most_left.max(0) as usize,
            };
            Some(Allowance { rank, most_left })
        };
        (0..).zip(&self.counts).filter_map(allowance).collect()
    }

    pub fn rulebook(&self) -> Rulebook {
        self.task.rulebook()
    }

    pub fn playable_rows(&self) -> usize {
        let rows = self.task.ledger.start().playable_rows();
        rows.saturating_sub(self.origin.y).min(self.height)
    }

    /// No play scores more.
    pub fn points_at_most(&self) -> usize {
        let points = |&(_, count): &(Colour, usize)| most_points(self.rulebook(), count);
        self.counts.iter().map(points).sum()
    }

    /// The rank of a colour, by its index in the palette.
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
            let open = (bottom..).zip(cells).filter(|cell| *cell.1 != Cell::Wall);
            open.map(move |(y, &cell)| (Site { x, y }, cell))
        })
    }

    /// Its rectangle as a game of the concrete engine.
    pub fn game(&self) -> Result<Game, Stop> {
        let mut board = Board::empty(self.width, self.height, self.board().palette().to_vec());
        (0..self.width).for_each(|x| board.column_mut(x).fill(Cell::Wall));
        for (index, (site, cell)) in self.cells().enumerate() {
            self.task.limits.check_at(index)?;
            board[site] = cell;
        }
        Ok(Game::start(&Problem {
            board,
            playable: Some(self.playable_rows()),
            collect: Default::default(),
            ..*self.task.ledger.problem()
        }))
    }

    /// Cells are numbered up each column in turn.
    pub fn number(&self, site: Site) -> usize {
        site.x * self.height + site.y
    }

    /// The whole board that it is a part of.
    pub fn board(&self) -> &'a Board {
        self.task.ledger.start().board()
    }

    /// Where a site of the part is on the whole board.
    pub fn place(&self, site: Site) -> Site {
        let (x, y) = (site.x + self.origin.x, site.y + self.origin.y);
        Site { x, y }
    }

    /// `actions` as swaps on the whole board.
    pub fn swaps(&self, actions: &[Action]) -> Vec<Swap> {
        let swap = |action: &Action| {
            let (x, y) = (action.cell() / self.height, action.cell() % self.height);
            let site = self.place(Site { x, y });
            Swap::between(self.board(), site, action.direction().ahead(site, 1))
        };
        actions.iter().map(swap).collect_vec()
    }
}
