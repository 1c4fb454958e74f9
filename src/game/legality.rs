//! Which swaps can be played on a settled board.

use std::fmt;

use super::{Cell, Direction, Game, Position, Site, Swap, gems};

/// Why a swap cannot be played.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Illegal {
    /// The board has no such cell.
    OffBoard(Position),
    /// The cell is above the playable rows.
    Unplayable(Position),
    /// The cell is empty.
    Empty(Position),
    /// The cell is a wall.
    Wall(Position),
    /// The cells are neither side by side nor stacked.
    NotAdjacent,
    /// The swap lines up no three candies.
    NoRun,
    /// The swap lines up no two candies, where that is a run.
    NoRunOfTwo,
    /// The cells are stacked, and have to be side by side.
    Stacked,
    /// The cells hold the same.
    Alike,
    /// Both cells are filled, and one has to be empty.
    NoGap,
    /// The cells are stacked, and one of them is empty.
    StackedGap,
}

impl fmt::Display for Illegal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Illegal::OffBoard(at) => write!(f, "{at} is off the board"),
            Illegal::Unplayable(at) => write!(f, "{at} is above the playable rows"),
            Illegal::Empty(at) => write!(f, "{at} is empty"),
            Illegal::Wall(at) => write!(f, "{at} is a wall"),
            Illegal::NotAdjacent => f.write_str("the cells are not side by side or stacked"),
            Illegal::NoRun => f.write_str("it makes no run of three"),
            Illegal::NoRunOfTwo => f.write_str("it makes no run of two"),
            Illegal::Stacked => f.write_str("these moves go sideways only"),
            Illegal::Alike => f.write_str("the cells hold the same"),
            Illegal::NoGap => f.write_str("a push needs an empty cell"),
            Illegal::StackedGap => f.write_str("these moves go into an empty cell sideways only"),
        }
    }
}

impl std::error::Error for Illegal {}

impl Game {
    /// Every swap that can be played now.
    pub fn legal_swaps(&self) -> Vec<Swap> {
        self.each_legal_swap().collect()
    }

    /// Whether no swap can be played.
    pub(crate) fn is_stuck(&self) -> bool {
        self.each_legal_swap().next().is_none()
    }

    /// The legal swaps whose left or lower cell is in column `x`, as that cell and the way to the other.
    pub(crate) fn legal_swaps_from(&self, x: usize) -> impl Iterator<Item = (Site, Direction)> {
        let swappable = move |site| self.is_playable(site) && self.can_swap(self.board()[site]);
        let sites = (0..self.playable_rows()).map(move |y| Site { x, y });
        (sites.filter(move |&a| swappable(a)))
            .flat_map(|a| Direction::BOTH.map(|direction| (a, direction)))
            .filter(move |&(a, direction)| {
                let b = direction.ahead(a, 1);
                swappable(b) && self.check_pair(a, b).is_ok()
            })
    }

    fn each_legal_swap(&self) -> impl Iterator<Item = Swap> {
        let board = self.board();
        let swaps = (0..board.width()).flat_map(|x| self.legal_swaps_from(x));
        swaps.map(|(site, direction)| Swap::between(board, site, direction.ahead(site, 1)))
    }

    /// The two sites of `swap`, if it is legal.
    pub(super) fn check(&self, swap: Swap) -> Result<[Site; 2], Illegal> {
        let (a, b) = (self.swappable(swap.from)?, self.swappable(swap.to)?);
        self.check_pair(a, b).map(|()| [a, b])
    }

    /// Whether swapping `a` and `b` sets off a hypercube at `a`.
    pub(super) fn sets_off(&self, a: Site, b: Site) -> bool {
        self.board()[a] == Cell::Hypercube && gems::is_hypercube_target(self.board()[b])
    }

    fn is_playable(&self, site: Site) -> bool {
        site.x < self.board().width() && site.y < self.playable_rows()
    }

    fn can_swap(&self, cell: Cell) -> bool {
        cell.is_movable() || (cell == Cell::Empty && self.rulebook().swaps_with_empty)
    }

    fn swappable(&self, at: Position) -> Result<Site, Illegal> {
        let site = self.board().site(at).ok_or(Illegal::OffBoard(at))?;
        match self.board()[site] {
            _ if !self.is_playable(site) => Err(Illegal::Unplayable(at)),
            cell if self.can_swap(cell) => Ok(site),
            Cell::Empty => Err(Illegal::Empty(at)),
            _ => Err(Illegal::Wall(at)),
        }
    }

    /// Whether two swappable cells can be swapped with each other.
    fn check_pair(&self, a: Site, b: Site) -> Result<(), Illegal> {
        let (rulebook, cells) = (self.rulebook(), [self.board()[a], self.board()[b]]);
        if a.x.abs_diff(b.x) + a.y.abs_diff(b.y) != 1 {
            Err(Illegal::NotAdjacent)
        } else if a.x == b.x && !rulebook.swaps_vertically {
            Err(Illegal::Stacked)
        } else if a.x == b.x && !rulebook.lifts_into_empty && cells.contains(&Cell::Empty) {
            Err(Illegal::StackedGap)
        } else if !rulebook.swaps_two_filled && !cells.contains(&Cell::Empty) {
            Err(Illegal::NoGap)
        } else if !rulebook.swaps_make_runs {
            (cells[0] != cells[1]).then_some(()).ok_or(Illegal::Alike)
        } else if [[a, b], [b, a]]
            .into_iter()
            .any(|[from, to]| self.lines_up(from, to) || self.sets_off(from, to))
        {
            Ok(())
        } else if rulebook.run == 2 {
            Err(Illegal::NoRunOfTwo)
        } else {
            Err(Illegal::NoRun)
        }
    }

    /// Whether the cell at `from` is part of a run once swapped to `to`.
    fn lines_up(&self, from: Site, to: Site) -> bool {
        let (board, run) = (self.board(), self.rulebook().run);
        let colour = board[from].colour();
        let same =
            |&site: &Site| site != from && self.is_playable(site) && board[site].colour() == colour;
        let in_line = |direction: Direction| {
            let behind = (1..run)
                .map_while(|i| direction.behind(to, i))
                .take_while(same);
            let ahead = (1..run).map(|i| direction.ahead(to, i)).take_while(same);
            behind.count() + ahead.count() + 1 >= run
        };
        colour.is_some() && Direction::BOTH.into_iter().any(in_line)
    }
}
