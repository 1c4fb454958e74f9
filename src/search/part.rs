//! A part of a board, cut out to be played as a game of its own.

use std::ops::Range;

use itertools::Itertools;

use super::mechanics::{Step, most_points};
use crate::game::{Board, Cell, Colour, Game, Rulebook, Site, Swap};
use crate::run::{Limits, Stop};

/// Some rows of one column.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub x: usize,
    pub rows: Range<usize>,
}

/// Some stretches of the settled starting board.
pub(super) struct Part<'a> {
    game: &'a Game,
    stretches: Vec<Stretch>,
    /// The bottom left of the rectangle around them.
    origin: Site,
    pub width: usize,
    pub height: usize,
    /// The candies of each colour that it has.
    pub counts: Vec<(Colour, usize)>,
}

impl<'a> Part<'a> {
    pub fn whole(game: &'a Game, limits: &Limits) -> Result<Self, Stop> {
        let rows = 0..game.board().height();
        let column = |x| Stretch {
            x,
            rows: rows.clone(),
        };
        Self::new(
            game,
            (0..game.board().width()).map(column).collect(),
            limits,
        )
    }

    /// There has to be a stretch, and they go from left to right.
    pub fn new(game: &'a Game, stretches: Vec<Stretch>, limits: &Limits) -> Result<Self, Stop> {
        let mut counts = vec![0; game.board().palette().len()];
        let (mut bottom, mut top, mut seen) = (usize::MAX, 0, 0);
        for Stretch { x, rows } in &stretches {
            (bottom, top) = (bottom.min(rows.start), top.max(rows.end));
            for cell in &game.board().column(*x)[rows.clone()] {
                seen += 1;
                limits.check_at(seen)?;
                if let Cell::Candy(colour) = cell {
                    counts[colour.index()] += 1;
                }
            }
        }
        let (left, right) = (stretches[0].x, stretches[stretches.len() - 1].x);
        let present = counts.into_iter().zip(0..).filter(|&(count, _)| count > 0);
        Ok(Self {
            game,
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
        self.game.rulebook()
    }

    pub fn playable_rows(&self) -> usize {
        let rows = self.game.playable_rows().saturating_sub(self.origin.y);
        rows.min(self.height)
    }

    pub fn candies(&self) -> usize {
        self.counts.iter().map(|&(_, count)| count).sum()
    }

    /// No play scores more.
    pub fn points_at_most(&self) -> usize {
        let points = |&(_, count): &(Colour, usize)| most_points(self.rulebook(), count);
        self.counts.iter().map(points).sum()
    }

    /// No play has more swaps. `None` where play can go on for ever.
    pub fn most_swaps(&self) -> Option<usize> {
        let rulebook = self.rulebook();
        let runs = self.counts.iter().map(|(_, count)| count / rulebook.run);
        rulebook.swaps_make_runs.then(|| runs.sum())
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
            let cells = &self.game.board().column(*x)[rows.clone()];
            let (x, bottom) = (x - self.origin.x, rows.start - self.origin.y);
            let open = (bottom..)
                .zip(cells)
                .filter(|&(_, &cell)| cell != Cell::Wall);
            open.map(move |(y, &cell)| (Site { x, y }, cell))
        })
    }

    pub fn has_walls(&self) -> bool {
        self.cells().count() < self.width * self.height
    }

    /// The whole board that it is a part of.
    pub fn board(&self) -> &'a Board {
        self.game.board()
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
            let (x, y) = (step.cell() / stride, step.cell() % stride);
            let site = self.place(Site { x, y });
            Swap::between(self.board(), site, step.direction().ahead(site, 1))
        };
        steps.iter().map(swap).collect_vec()
    }
}
