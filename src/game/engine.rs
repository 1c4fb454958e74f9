//! The concrete engine: the rules of the game, one step at a time.

use std::fmt;

use itertools::Itertools;

use super::runs::RunFinder;
use super::{Board, Cell, Direction, Goal, Position, Problem, Rulebook, Run, Site, Swap};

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
        }
    }
}

impl std::error::Error for Illegal {}

/// A game in progress. Between calls of its public methods the board is settled.
///
/// ```
/// use crushsat::{Game, Problem, Swap};
///
/// let problem: Problem = "rg\ngr\nrg".parse()?;
/// let mut game = Game::start(&problem);
/// assert_eq!(game.legal_swaps(), [Swap::new([2, 1], [2, 2])]);
/// assert_eq!(game.play(Swap::new([2, 1], [2, 2]))?, 2);
/// assert!(game.is_cleared());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Game {
    board: Board,
    rulebook: Rulebook,
    playable_rows: usize,
    score: usize,
    candies: usize,
    finder: RunFinder,
    /// The columns of a swap with an empty cell, until they have fallen.
    loose: Vec<usize>,
}

impl Game {
    /// The problem's board once it has fallen and settled. Those chains count toward the score.
    pub fn start(problem: &Problem) -> Self {
        let mut game = Self::fallen(problem);
        game.settle();
        game
    }

    /// The board as it stands.
    pub fn board(&self) -> &Board {
        &self.board
    }

    /// The score so far.
    pub fn score(&self) -> usize {
        self.score
    }

    /// Whether no candy is left.
    pub fn is_cleared(&self) -> bool {
        self.candies == 0
    }

    /// Every swap that can be played now.
    pub fn legal_swaps(&self) -> Vec<Swap> {
        let swappable = |site| self.is_playable(site) && self.can_swap(self.board[site]);
        let pairs = self.board.sites().filter(|&a| swappable(a));
        pairs
            .flat_map(|a| Direction::BOTH.map(|direction| [a, direction.ahead(a, 1)]))
            .filter(|&[a, b]| swappable(b) && self.check_swap(a, b).is_ok())
            .map(|[a, b]| Swap::between(&self.board, a, b))
            .collect()
    }

    /// Plays `swap`, settles the board, and returns the points that it scored.
    pub fn play(&mut self, swap: Swap) -> Result<usize, Illegal> {
        let before = self.score;
        self.exchange(swap)?;
        self.settle();
        Ok(self.score - before)
    }

    /// The problem's board once it has fallen, before it settles.
    pub(crate) fn fallen(problem: &Problem) -> Self {
        let mut board = problem.board.clone();
        for x in 0..board.width() {
            fall(board.column_mut(x));
        }
        let playable_rows = problem.playable.unwrap_or(usize::MAX).min(board.height());
        Self {
            rulebook: problem.rulebook(),
            playable_rows,
            score: 0,
            candies: board.candies(),
            finder: RunFinder::new(board.width(), playable_rows, problem.run.into()),
            loose: Vec::new(),
            board,
        }
    }

    pub(crate) fn rulebook(&self) -> Rulebook {
        self.rulebook
    }

    pub(crate) fn playable_rows(&self) -> usize {
        self.playable_rows
    }

    /// Whether a plan for `goal` ends here. The highest score is never known to be reached.
    pub(crate) fn meets(&self, goal: Goal) -> bool {
        match goal {
            Goal::Score(target) => self.score >= target,
            Goal::Clear => self.is_cleared(),
            Goal::MaxScore => false,
        }
    }

    /// No play has more steps of settling to come than this, as each deletes a run.
    pub(crate) fn most_steps(&self) -> usize {
        let counts = self.board.colour_counts();
        counts.iter().map(|count| count / self.rulebook.run).sum()
    }

    /// No play has more swaps to come than this. `None` where a swap need not delete anything.
    pub(crate) fn most_swaps(&self) -> Option<usize> {
        self.rulebook.swaps_make_runs.then(|| self.most_steps())
    }

    /// No play ends with a higher score.
    pub(crate) fn score_ceiling(&self) -> usize {
        let counts = self.board.colour_counts().into_iter();
        self.score
            + counts
                .map(|count| self.rulebook.most_points(count))
                .sum::<usize>()
    }

    /// Makes a legal swap on a settled board, and leaves it unsettled.
    pub(crate) fn exchange(&mut self, swap: Swap) -> Result<(), Illegal> {
        let (a, b) = (self.swappable(swap.from)?, self.swappable(swap.to)?);
        self.check_swap(a, b)?;
        (self.board[a], self.board[b]) = (self.board[b], self.board[a]);
        for site in [a, b] {
            self.finder.changed(site);
        }
        if self.board[a] == Cell::Empty || self.board[b] == Cell::Empty {
            self.loose = vec![a.x, b.x];
        }
        Ok(())
    }

    /// Lets fall what a swap left hanging, in a game where that comes before settling. Says whether anything fell.
    pub(crate) fn fall_first(&mut self) -> bool {
        !self.rulebook.swaps_make_runs && self.drop_loose()
    }

    /// One step of settling: delete, score, fall. Returns what it deleted, which is nothing once settled.
    pub(crate) fn step(&mut self) -> Vec<Run> {
        self.fall_first();
        let mut runs = match self.rulebook.deletes_every_run {
            true => self.finder.take_all(&self.board),
            false => Vec::from_iter(self.finder.first(&self.board)),
        };
        if !self.rulebook.deletes_whole_runs {
            runs.iter_mut()
                .for_each(|run| run.length = self.rulebook.run);
        }
        // Top first, so that a fall never moves a candy that is still to be deleted.
        let deleted = runs
            .iter()
            .flat_map(|run| run.sites())
            .sorted()
            .dedup()
            .collect_vec();
        for &site in deleted.iter().rev() {
            let above = &mut self.board.column_mut(site.x)[site.y..];
            let stack = above.iter().take_while(|cell| cell.is_movable()).count();
            above.copy_within(1..stack, 0);
            above[stack - 1] = Cell::Empty;
            self.finder.changed(site);
        }
        self.drop_loose();
        self.candies -= deleted.len();
        self.score += runs.len();
        runs
    }

    fn settle(&mut self) {
        while !self.step().is_empty() {}
    }

    fn is_playable(&self, site: Site) -> bool {
        site.x < self.board.width() && site.y < self.playable_rows
    }

    fn drop_loose(&mut self) -> bool {
        let mut fell = false;
        while let Some(x) = self.loose.pop() {
            if let Some(y) = fall(self.board.column_mut(x)) {
                self.finder.changed(Site { x, y });
                fell = true;
            }
        }
        fell
    }

    fn can_swap(&self, cell: Cell) -> bool {
        cell.is_movable() || (cell == Cell::Empty && self.rulebook.swaps_with_empty)
    }

    fn swappable(&self, at: Position) -> Result<Site, Illegal> {
        let site = self.board.site(at).ok_or(Illegal::OffBoard(at))?;
        match self.board[site] {
            _ if !self.is_playable(site) => Err(Illegal::Unplayable(at)),
            cell if self.can_swap(cell) => Ok(site),
            Cell::Empty => Err(Illegal::Empty(at)),
            _ => Err(Illegal::Wall(at)),
        }
    }

    /// Whether two swappable cells can be swapped with each other.
    fn check_swap(&self, a: Site, b: Site) -> Result<(), Illegal> {
        let (rulebook, cells) = (self.rulebook, [self.board[a], self.board[b]]);
        if a.x.abs_diff(b.x) + a.y.abs_diff(b.y) != 1 {
            Err(Illegal::NotAdjacent)
        } else if a.x == b.x && !rulebook.swaps_vertically {
            Err(Illegal::Stacked)
        } else if !rulebook.swaps_two_filled && !cells.contains(&Cell::Empty) {
            Err(Illegal::NoGap)
        } else if rulebook.swaps_make_runs {
            let makes_run = self.lines_up(a, b) || self.lines_up(b, a);
            let why = if rulebook.run == 2 {
                Illegal::NoRunOfTwo
            } else {
                Illegal::NoRun
            };
            makes_run.then_some(()).ok_or(why)
        } else {
            (cells[0] != cells[1]).then_some(()).ok_or(Illegal::Alike)
        }
    }

    /// Whether the cell at `from` is part of a run once swapped to `to`.
    fn lines_up(&self, from: Site, to: Site) -> bool {
        let (cell, run) = (self.board[from], self.rulebook.run);
        let same =
            |site: &Site| *site != from && self.is_playable(*site) && self.board[*site] == cell;
        let in_line = |direction: Direction| {
            let behind = (1..run)
                .map_while(|i| direction.behind(to, i))
                .take_while(same);
            let ahead = (1..run).map(|i| direction.ahead(to, i)).take_while(same);
            behind.count() + ahead.count() + 1 >= run
        };
        cell.is_candy() && Direction::BOTH.into_iter().any(in_line)
    }
}

/// Lets a column fall, and returns the lowest row that something fell to.
fn fall(column: &mut [Cell]) -> Option<usize> {
    let (mut floor, mut lowest) = (0, None);
    for y in 0..column.len() {
        match column[y] {
            Cell::Empty => {}
            Cell::Wall => floor = y + 1,
            Cell::Rock | Cell::Candy(_) => {
                lowest = lowest.or((floor < y).then_some(floor));
                column.swap(floor, y);
                floor += 1;
            }
        }
    }
    lowest
}
