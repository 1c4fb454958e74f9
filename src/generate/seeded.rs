//! Random boards for users, each the same wherever its seed is given.

use super::random::{COLOUR_NAMES, board_for};
use super::rng::Rng;
use crate::formats::board::{MAX_CELLS, MAX_SIDE};
use crate::game::{Moves, Problem, Rulebook, Rules, RunLength, Scoring, Specials};
use crate::run::Error;

/// A kind of random board with no run, as `crushsat generate` makes.
///
/// ```
/// use crushsat::RandomBoard;
///
/// let kind = RandomBoard::new(8, 6, 5);
/// let problem = kind.problem(7)?;
/// assert_eq!((problem.board.width(), problem.board.height()), (8, 6));
/// assert_eq!(problem, kind.problem(7)?);
/// # Ok::<(), crushsat::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RandomBoard {
    /// The number of columns.
    pub width: usize,
    /// The number of rows.
    pub height: usize,
    /// The most colours to use, from 2 to 26.
    pub colours: usize,
    /// How runs are deleted and scored.
    pub rules: Rules,
    /// For [`Moves::Push`] the stacks have random heights; otherwise the board is full.
    pub moves: Moves,
    /// The fewest candies in a run.
    pub run: RunLength,
    /// Whether play makes special gems. The board starts with none.
    pub specials: Specials,
    /// What the score counts.
    pub scoring: Scoring,
}

impl RandomBoard {
    /// Boards for the paper's game.
    pub fn new(width: usize, height: usize, colours: usize) -> Self {
        Self {
            width,
            height,
            colours,
            rules: Rules::default(),
            moves: Moves::default(),
            run: RunLength::default(),
            specials: Specials::default(),
            scoring: Scoring::default(),
        }
    }

    /// The highest score on the board of this `seed`, with no limit on swaps.
    pub fn problem(&self, seed: u64) -> Result<Problem, Error> {
        let Self {
            width,
            height,
            colours,
            rules,
            moves,
            run,
            specials,
            scoring,
        } = *self;
        let refusal = if ![width, height]
            .iter()
            .all(|side| (1..=MAX_SIDE).contains(side))
        {
            format!("a board has 1 to {MAX_SIDE} rows and columns")
        } else if width.saturating_mul(height) > MAX_CELLS {
            format!("a board has at most {MAX_CELLS} cells")
        } else if !(2..=COLOUR_NAMES.len()).contains(&colours) {
            format!("a random board has 2 to {} colours", COLOUR_NAMES.len())
        } else {
            let board = board_for(
                Rulebook::new(rules, moves, run),
                &mut Rng::new(seed),
                width,
                height,
                colours,
            );
            let problem = Problem {
                rules,
                moves,
                run,
                specials,
                scoring,
                ..Problem::new(board)
            };
            return crate::solve::check(&problem).map(|()| problem);
        };
        Err(Error::Input(refusal))
    }
}
