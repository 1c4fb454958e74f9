//! The concrete engine: the rules of the game, one step at a time.

use std::fmt;

use itertools::Itertools;

use super::runs::RunFinder;
use super::{Board, Cell, Direction, Goal, Position, Problem, Rules, Run, Site, Swap};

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
    rules: Rules,
    playable_rows: usize,
    score: usize,
    candies: usize,
    finder: RunFinder,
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
        let playable = |site| self.is_playable(site) && self.board[site].is_movable();
        let pairs = self.board.sites().filter(|&a| playable(a));
        pairs
            .flat_map(|a| Direction::BOTH.map(|direction| [a, direction.ahead(a, 1)]))
            .filter(|&[a, b]| playable(b) && self.makes_run(a, b))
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
            let segments = board.column_mut(x).split_mut(|&cell| cell == Cell::Wall);
            segments.for_each(fall);
        }
        let playable_rows = problem.playable.unwrap_or(usize::MAX).min(board.height());
        Self {
            rules: problem.rules,
            playable_rows,
            score: 0,
            candies: board.candies(),
            finder: RunFinder::new(board.width(), playable_rows),
            board,
        }
    }

    pub(crate) fn rules(&self) -> Rules {
        self.rules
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

    /// No play has more steps of settling, swaps or points to come than this. Each step deletes
    /// three candies of a colour; each point too, except where two `classic` runs cross.
    pub(crate) fn most_steps(&self) -> usize {
        self.board
            .colour_counts()
            .iter()
            .map(|count| count / 3)
            .sum()
    }

    /// No play ends with a higher score. A candy is in at most two runs, so even where
    /// `classic` runs cross, a point costs one and a half candies.
    pub(crate) fn score_ceiling(&self) -> usize {
        let crossing = |&count: &usize| if count < 5 { count / 3 } else { count * 2 / 3 };
        self.score
            + match self.rules {
                Rules::Paper | Rules::Triples => self.most_steps(),
                Rules::Classic => self.board.colour_counts().iter().map(crossing).sum(),
            }
    }

    /// Makes a legal swap on a settled board, and leaves it unsettled.
    pub(crate) fn exchange(&mut self, swap: Swap) -> Result<(), Illegal> {
        let (a, b) = (self.movable(swap.from)?, self.movable(swap.to)?);
        if a.x.abs_diff(b.x) + a.y.abs_diff(b.y) != 1 {
            return Err(Illegal::NotAdjacent);
        }
        if !self.makes_run(a, b) {
            return Err(Illegal::NoRun);
        }
        (self.board[a], self.board[b]) = (self.board[b], self.board[a]);
        self.finder.changed(a);
        self.finder.changed(b);
        Ok(())
    }

    /// One step of settling: delete, score, fall. Returns what it deleted, which is nothing once settled.
    pub(crate) fn step(&mut self) -> Vec<Run> {
        let runs = match self.rules {
            Rules::Paper => Vec::from_iter(self.finder.first(&self.board)),
            Rules::Triples => Vec::from_iter(
                self.finder
                    .first(&self.board)
                    .map(|run| Run { length: 3, ..run }),
            ),
            Rules::Classic => self.finder.take_all(&self.board),
        };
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

    fn movable(&self, at: Position) -> Result<Site, Illegal> {
        let site = self.board.site(at).ok_or(Illegal::OffBoard(at))?;
        match self.board[site] {
            _ if !self.is_playable(site) => Err(Illegal::Unplayable(at)),
            Cell::Empty => Err(Illegal::Empty(at)),
            Cell::Wall => Err(Illegal::Wall(at)),
            Cell::Rock | Cell::Candy(_) => Ok(site),
        }
    }

    fn makes_run(&self, a: Site, b: Site) -> bool {
        self.lines_up(a, b) || self.lines_up(b, a)
    }

    /// Whether the cell at `from` is part of a run once swapped to `to`.
    fn lines_up(&self, from: Site, to: Site) -> bool {
        let cell = self.board[from];
        let same =
            |site: &Site| *site != from && self.is_playable(*site) && self.board[*site] == cell;
        let in_line = |direction: Direction| {
            let behind = (1..3)
                .map_while(|i| direction.behind(to, i))
                .take_while(same);
            let ahead = (1..3).map(|i| direction.ahead(to, i)).take_while(same);
            behind.count() + ahead.count() >= 2
        };
        cell.is_candy() && Direction::BOTH.into_iter().any(in_line)
    }
}

/// Lets a stretch of column with no wall in it fall.
fn fall(segment: &mut [Cell]) {
    let mut floor = 0;
    for y in 0..segment.len() {
        if segment[y] != Cell::Empty {
            segment.swap(floor, y);
            floor += 1;
        }
    }
}
