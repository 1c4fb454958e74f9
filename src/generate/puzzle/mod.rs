//! Puzzles to order: full, stable boards with a goal, a fewest number of swaps, or a single plan.
//!
//! Candidates come from the seed alone and the solver only says yes or no, so a request gives the
//! same puzzle with any engine, on any machine. A change to the order of candidates changes every
//! seed's puzzle, and must not be made.

mod backwards;
mod rewind;
mod room;

use itertools::Itertools;
use room::only_threes;

use super::colourings;
use super::judge::{Demands, Judge, Made};
use super::random::{palette, stable_board};
use super::rng::Rng;
use crate::game::{Board, Goal, Problem, Rules};
use crate::run::{Halt, Stop};
use crate::solve::Options;

/// The most rows, and the most columns, of a puzzle.
pub(crate) const MAX_PUZZLE_SIDE: usize = 30;
/// With no more colourings than this, all are tried, which also proves that there is no puzzle.
const FEW_BOARDS: u64 = 300_000;
/// The candidates to try before giving up. A time limit here would make seeds depend on the machine.
const TRIES: usize = 100_000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Request {
    pub width: usize,
    pub height: usize,
    /// The most that the board may use.
    pub colours: usize,
    pub rules: Rules,
    /// A score, or clearing.
    pub goal: Goal,
    /// The goal takes exactly this many swaps, and the puzzle allows no more.
    pub swaps: Option<usize>,
    /// Exactly one plan meets the goal.
    pub unique: bool,
}

/// The puzzle that `seed` gives for `request`.
pub(crate) fn make(request: &Request, seed: u64, options: &Options) -> Result<Made, Halt> {
    if let Some(reason) = request.obstacle() {
        return Ok(Made::Impossible(reason));
    }
    let demands = Demands {
        all_swaps: true,
        unique: request.unique,
    };
    let (rng, judge) = (&mut Rng::new(seed), Judge::new(demands, options));
    if colourings::count(request.colours, request.cells()) <= FEW_BOARDS {
        let blank = request.problem(request.empty_board(), request.swaps);
        let sites = blank.board.sites().collect_vec();
        let found = judge.first_puzzle(colourings::shuffled(&blank, &sites, seed))?;
        let none = || Made::Impossible("every board of that size and colours was tried".into());
        return Ok(found.map_or_else(none, Made::Puzzle));
    }
    let found = if request.goal == Goal::Clear {
        backwards::build(request, rng, &judge, TRIES)?
    } else {
        let random = |_| stable_board(rng, request.width, request.height, request.colours);
        let boards = (0..TRIES).map(random);
        judge.first_puzzle(boards.map(|board| request.problem(board, request.swaps)))?
    };
    let gave_up = format!(
        "no puzzle was found in {TRIES} tries, though there may be one: try another seed, size, \
         or number of colours or swaps, or give `crushsat design` a board of ? cells"
    );
    Ok(Made::Puzzle(found.ok_or(Stop::Limit(gave_up))?))
}

impl Request {
    fn cells(&self) -> usize {
        self.width * self.height
    }

    fn empty_board(&self) -> Board {
        Board::empty(self.width, self.height, palette(self.colours))
    }

    fn problem(&self, board: Board, swaps: Option<usize>) -> Problem {
        Problem {
            rules: self.rules,
            goal: self.goal,
            swaps,
            ..Problem::new(board)
        }
    }

    /// A reason, from counting alone, why no board fits.
    fn obstacle(&self) -> Option<String> {
        let cells = self.cells();
        let most_points = match self.rules {
            Rules::Paper | Rules::Triples => cells / 3,
            // Runs that cross share a candy.
            Rules::Classic => cells * 2 / 3,
        };
        Some(match (self.goal, self.swaps) {
            (Goal::Score(0), None | Some(0)) => return None,
            (_, Some(0)) => "a stable board deletes nothing without a swap".into(),
            _ if self.width.max(self.height) < 3 => "no run of three fits on the board".into(),
            (_, Some(swaps)) if swaps > cells / 3 => format!(
                "each swap deletes three candies or more, so {cells} cells allow at most {}",
                cells / 3
            ),
            (Goal::Score(score), _) if score > most_points => {
                format!("{cells} cells score at most {most_points}")
            }
            (Goal::Score(score), Some(swaps)) if swaps > score => {
                format!("each swap scores, so a score of {score} never needs {swaps} swaps")
            }
            (Goal::Clear, _)
                if only_threes(self.rules, self.height) && !cells.is_multiple_of(3) =>
            {
                format!("candies go three at a time here, which cannot clear {cells}")
            }
            _ => return None,
        })
    }
}
