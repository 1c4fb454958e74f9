//! Puzzles to order: stable boards with a goal, a fewest number of swaps, or a single plan.
//!
//! Candidates come from the seed alone and the solver only says yes or no, so a request gives the
//! same puzzle with any engine, on any machine. A change to the order of candidates changes every
//! seed's puzzle, so new kinds of candidate go last.

mod backwards;
mod rewind;
mod room;

use std::collections::{BTreeMap, HashSet};
use std::iter::repeat_with;

use itertools::{Itertools, repeat_n};

use super::colourings;
use super::judge::{Demands, Judge, Made, Puzzle};
use super::random::{board_for, every_colour, palette};
use super::rng::Rng;
use crate::game::{
    Board, Goal, Moves, Problem, Rulebook, Rules, RunLength, Scoring, Site, Specials,
};
use crate::run::{Halt, Stop, Work, require_bounded_play};
use crate::solve::Options;

/// The most rows, and the most columns, of a puzzle.
pub(crate) const MAX_PUZZLE_SIDE: usize = 30;
/// With no more boards than this, all are tried, which also proves that there is no puzzle.
const FEW_BOARDS: u64 = 300_000;
/// The candidates to try before giving up. A time limit here would make seeds depend on the machine.
const TRIES: usize = 100_000;
/// Where a swap need make no run, random boards are seldom clearable and slow to judge. They get this
/// much work, as [`Request::cost_of_verdict`] guesses it, before a board is built backwards.
const EFFORT: usize = 4_000_000;
const SMALL_BOARD: usize = 16;
const WAS_TRIED: &str = "was tried, for that size and number of colours";

#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub width: usize,
    pub height: usize,
    /// The most that the board may use.
    pub colours: usize,
    pub rules: Rules,
    pub moves: Moves,
    pub run: RunLength,
    pub specials: Specials,
    pub scoring: Scoring,
    /// Any but the highest score.
    pub goal: Goal,
    /// See [`Problem::collect`].
    pub collect: BTreeMap<String, usize>,
    /// The goal takes exactly this many swaps, and the puzzle allows no more.
    pub swaps: Option<usize>,
    /// Exactly one plan meets the goal.
    pub unique: bool,
    /// The most random boards to try. `None` leaves that to the request's size.
    pub tries: Option<usize>,
}

/// The puzzle that `seed` gives for `request`.
pub(crate) fn make(request: &Request, seed: u64, options: &Options) -> Result<Made, Halt> {
    let blank = request.problem(request.empty_board(), request.swaps);
    crate::solve::check(&request.problem(every_colour(request.colours), request.swaps))?;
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
    let (rulebook, width, height) = (request.rulebook(), request.width, request.height);
    let lists_full = rulebook.swaps_two_filled
        && colourings::count(request.colours, request.cells()) <= FEW_BOARDS;
    let mut found = if lists_full {
        judge.first_puzzle(stacked(&blank, vec![height; width], seed))?
    } else if request.goal == Goal::Clear && request.can_be_filled_backwards() {
        backwards::build(request, rng, &judge, TRIES)?
    } else {
        first_random(request, rng, &judge)?
    };
    if found.is_none() && lists_full && !rulebook.swaps_with_empty {
        return Ok(Made::Impossible(format!(
            "every board with a candy in each cell {WAS_TRIED}"
        )));
    }
    if found.is_none() && rulebook.swaps_with_empty {
        if request.boards_with_gaps() <= FEW_BOARDS {
            let shapes = repeat_n((0..=height).rev(), width).multi_cartesian_product();
            let boards = shapes.flat_map(|heights| stacked(&blank, heights, seed));
            let none = || Made::Impossible(format!("every board of candies and gaps {WAS_TRIED}"));
            return Ok(judge.first_puzzle(boards)?.map_or_else(none, Made::Puzzle));
        } else if request.goal == Goal::Clear && request.swaps.is_some() {
            found = backwards::build(request, &mut Rng::new(seed), &judge, TRIES)?;
        }
    }
    let gave_up = "no puzzle was found, though there may be one: try another seed, size, or number \
                   of colours or swaps, or give `crushsat design` a board of ? cells";
    Ok(Made::Puzzle(found.ok_or(Stop::Limit(gave_up.into()))?))
}

/// Each board whose columns hold these `heights` of candies.
fn stacked(blank: &Problem, heights: Vec<usize>, seed: u64) -> impl Iterator<Item = Problem> {
    let is_filled = |site: &Site| site.y < heights[site.x];
    colourings::shuffled(blank, blank.board.sites().filter(is_filled).collect(), seed)
}

fn first_random(request: &Request, rng: &mut Rng, judge: &Judge) -> Result<Option<Puzzle>, Halt> {
    let (width, height, colours) = (request.width, request.height, request.colours);
    let (rulebook, mut seen) = (request.rulebook(), HashSet::new());
    let boards = repeat_with(|| board_for(rulebook, rng, width, height, colours));
    let can_repeat = request.boards_with_gaps() <= FEW_BOARDS;
    let is_new = |board: &Board| !can_repeat || seen.insert(board.clone());
    let boards = boards.take(request.random_tries()).filter(is_new);
    judge.first_puzzle(boards.map(|board| request.problem(board, request.swaps)))
}

impl Request {
    fn cells(&self) -> usize {
        self.width * self.height
    }

    fn rulebook(&self) -> Rulebook {
        Rulebook::new(self.rules, self.moves, self.run).with(self.specials, self.scoring)
    }

    /// Whether this is the game in which building backwards can fill every cell.
    fn can_be_filled_backwards(&self) -> bool {
        (self.moves, self.run, self.specials) == (Moves::Swap, RunLength::Three, Specials::None)
    }

    /// Whether runs are built backwards three candies at a time. In a single full row nothing falls,
    /// and a swap cannot line up four. A longer run would leave a special gem.
    fn only_threes(&self) -> bool {
        let is_full_row = self.height == 1 && self.can_be_filled_backwards();
        self.rules == Rules::Triples || is_full_row || self.rulebook().makes_gems
    }

    /// The boards whose columns are stacks of candies of any height.
    fn boards_with_gaps(&self) -> u64 {
        let stacks = (0..=self.height).map(|height| colourings::count(self.colours, height));
        stacks
            .fold(0, u64::saturating_add)
            .saturating_pow(self.width as u32)
    }

    fn random_tries(&self) -> usize {
        // On a small board, or with a swap for every few cells, random boards do well enough.
        let needs_cascades = self.cells() > SMALL_BOARD.max(4 * self.swaps.unwrap_or(0));
        // Other games whose swaps make runs would gain too, but their seeds have to keep their boards.
        let is_capped = !self.rulebook().swaps_make_runs || self.specials == Specials::PuzzleQuest;
        let is_dear = self.goal == Goal::Clear && is_capped;
        self.tries.unwrap_or(match is_dear && needs_cascades {
            true => (EFFORT / self.cost_of_verdict()).min(TRIES),
            false => TRIES,
        })
    }

    /// A rough guess at the microseconds that search takes. Seeds depend on it, so it must not change.
    fn cost_of_verdict(&self) -> usize {
        let (cells, swaps) = (self.cells(), self.swaps.unwrap_or(0));
        let useful_swaps = if self.moves == Moves::Push {
            2
        } else {
            (cells / 6).max(2)
        };
        let positions = useful_swaps.saturating_pow(swaps as u32).min(EFFORT);
        let for_pairs = if self.run == RunLength::Two {
            cells.pow(3) * swaps / 20
        } else {
            0
        };
        30 + 6 * positions + for_pairs
    }

    fn empty_board(&self) -> Board {
        Board::empty(self.width, self.height, palette(self.colours))
    }

    fn problem(&self, board: Board, swaps: Option<usize>) -> Problem {
        Problem {
            rules: self.rules,
            moves: self.moves,
            run: self.run,
            specials: self.specials,
            scoring: self.scoring,
            goal: self.goal,
            collect: self.collect.clone(),
            swaps,
            ..Problem::new(board)
        }
    }

    /// A reason, from counting alone, why no board fits. Only the last needs the board to be full.
    fn obstacle(&self) -> Option<String> {
        let (cells, rulebook) = (self.cells(), self.rulebook());
        let (run, most_points) = (rulebook.run, rulebook.most_points(cells));
        // A hypercube's swap makes no run, and a new gem gives a candy back.
        let each_swap_scores = rulebook.swaps_make_runs && !rulebook.makes_gems;
        let in_words = if run == 2 { "two" } else { "three" };
        let wanted = self
            .collect
            .values()
            .copied()
            .fold(0, usize::saturating_add);
        Some(match (self.goal, self.swaps) {
            (Goal::Score(0), None | Some(0)) => return None,
            (Goal::Collect, None | Some(0)) if wanted == 0 => return None,
            (Goal::Collect, _) if wanted > cells => {
                format!("{cells} cells cannot hold {wanted} candies")
            }
            (_, Some(0)) => "a stable board deletes nothing without a swap".into(),
            _ if self.width.max(self.height) < run => {
                format!("no run of {in_words} fits on the board")
            }
            (_, Some(swaps)) if each_swap_scores && swaps > cells / run => format!(
                "each swap deletes {in_words} candies or more, so {cells} cells allow at most {}",
                cells / run
            ),
            (Goal::Score(score), _) if score > most_points => {
                format!("{cells} cells score at most {most_points}")
            }
            (Goal::Score(score), Some(swaps)) if each_swap_scores && swaps > score => {
                format!("each swap scores, so a score of {score} never needs {swaps} swaps")
            }
            (Goal::Clear, _)
                if self.can_be_filled_backwards()
                    && self.only_threes()
                    && !cells.is_multiple_of(3) =>
            {
                format!(
                    "candies go three at a time here, which cannot clear {cells}, and these puzzles fill every cell"
                )
            }
            _ => return None,
        })
    }
}
