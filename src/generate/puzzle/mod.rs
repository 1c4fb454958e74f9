//! Puzzles to order: stable boards with a goal, a fewest number of swaps, or a single plan.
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
use super::random::{board_for, palette};
use super::rng::Rng;
use crate::game::{Board, Goal, Moves, Problem, Rulebook, Rules, RunLength};
use crate::run::{Halt, Stop, Work, require_bounded_play};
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
    pub moves: Moves,
    pub run: RunLength,
    /// A score, or clearing.
    pub goal: Goal,
    /// The goal takes exactly this many swaps, and the puzzle allows no more.
    pub swaps: Option<usize>,
    /// Exactly one plan meets the goal.
    pub unique: bool,
}

/// The puzzle that `seed` gives for `request`.
pub(crate) fn make(request: &Request, seed: u64, options: &Options) -> Result<Made, Halt> {
    let blank = request.problem(request.empty_board(), request.swaps);
    crate::solve::check(&blank)?;
    require_bounded_play(&blank, "a puzzle")?;
    let _shown = options.watch.begin(Work::Judging, None);
    if let Some(reason) = request.obstacle() {
        return Ok(Made::Impossible(reason));
    }
    let demands = Demands {
        all_swaps: true,
        unique: request.unique,
    };
    let (rng, judge) = (&mut Rng::new(seed), Judge::new(demands, options));
    let rulebook = request.rulebook();
    let is_full = rulebook.swaps_two_filled;
    if is_full && colourings::count(request.colours, request.cells()) <= FEW_BOARDS {
        let sites = blank.board.sites().collect_vec();
        let found = judge.first_puzzle(colourings::shuffled(&blank, &sites, seed))?;
        let none = || Made::Impossible("every board of that size and colours was tried".into());
        return Ok(found.map_or_else(none, Made::Puzzle));
    }
    let found = if request.goal == Goal::Clear && request.can_be_rewound() {
        backwards::build(request, rng, &judge, TRIES)?
    } else {
        let random = |_| {
            board_for(
                rulebook,
                rng,
                request.width,
                request.height,
                request.colours,
            )
        };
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

    fn rulebook(&self) -> Rulebook {
        Rulebook::new(self.rules, self.moves, self.run)
    }

    /// Building backwards knows only runs of three, made by swapping two filled cells.
    fn can_be_rewound(&self) -> bool {
        self.rulebook().run == 3 && !self.rulebook().swaps_with_empty
    }

    fn empty_board(&self) -> Board {
        Board::empty(self.width, self.height, palette(self.colours))
    }

    fn problem(&self, board: Board, swaps: Option<usize>) -> Problem {
        Problem {
            rules: self.rules,
            moves: self.moves,
            run: self.run,
            goal: self.goal,
            swaps,
            ..Problem::new(board)
        }
    }

    /// A reason, from counting alone, why no board fits.
    fn obstacle(&self) -> Option<String> {
        let (cells, rulebook) = (self.cells(), self.rulebook());
        let (run, most_points) = (rulebook.run, rulebook.most_points(cells));
        let in_words = if run == 2 { "two" } else { "three" };
        Some(match (self.goal, self.swaps) {
            (Goal::Score(0), None | Some(0)) => return None,
            (_, Some(0)) => "a stable board deletes nothing without a swap".into(),
            _ if self.width.max(self.height) < run => {
                format!("no run of {in_words} fits on the board")
            }
            (_, Some(swaps)) if rulebook.swaps_make_runs && swaps > cells / run => format!(
                "each swap deletes {in_words} candies or more, so {cells} cells allow at most {}",
                cells / run
            ),
            (Goal::Score(score), _) if score > most_points => {
                format!("{cells} cells score at most {most_points}")
            }
            (Goal::Score(score), Some(swaps)) if rulebook.swaps_make_runs && swaps > score => {
                format!("each swap scores, so a score of {score} never needs {swaps} swaps")
            }
            (Goal::Clear, _)
                if self.can_be_rewound()
                    && only_threes(self.rules, self.height)
                    && !cells.is_multiple_of(3) =>
            {
                format!("candies go three at a time here, which cannot clear {cells}")
            }
            _ => return None,
        })
    }
}
