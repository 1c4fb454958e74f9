//! Playing the first swaps in every way, until there are enough positions to share out.
//!
//! No plan is lost, even where play goes round in circles. Take a plan that goes on from an arrival.
//! If that is open, a job has the plan. If it was played on, the plan's next swap leads to an arrival
//! with less of the plan left. If it was dropped, a kept one on the same board covers it. A circle
//! deletes nothing, so it comes back to an arrival that covers it, and the cutting ends.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Split, counts_swaps};
use crate::game::{Aim, Board, Cell, Game, Problem, Swap};
use crate::run::{Halt, Ledger, Limits, Work};

/// What a position costs beside its cells, roughly.
const POSITION_BYTES: usize = 512;

pub(crate) struct Cut {
    pub split: Split,
    /// The openings left out because another reaches the same board and is no worse.
    pub merged: usize,
}

/// Cuts `problem` into the first set of `wanted` or more jobs, or the largest set if play never
/// branches so far. There is no job if the opening meets the goal.
pub(crate) fn cut(problem: &Problem, wanted: usize, limits: &Limits) -> Result<Cut, Halt> {
    let _shown = limits.watch.begin(Work::Splitting, Some(wanted));
    let mut frontier = Frontier::grown(problem, wanted, limits)?;
    if frontier.open.is_empty() && !frontier.has_met_goal {
        frontier = Frontier::grown(problem, frontier.widest, limits)?;
    }
    Ok(Cut {
        split: Split {
            best: frontier.ledger.findings().best.swaps(),
            openings: frontier.open.into_values().collect(),
        },
        merged: frontier.merged,
    })
}

/// The order in which positions are opened: those that look hardest first. Where swaps count it is
/// breadth first, so the first plan to meet the goal is a shortest one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    swaps: usize,
    candies: Reverse<usize>,
    serial: usize,
}

/// One way to reach a board. Its swaps and score are 0 where the question ignores them.
#[derive(Clone, Copy)]
struct Arrival {
    turn: Turn,
    score: usize,
}

impl Arrival {
    /// Whether every continuation does as well from here as from `other`, on the same board.
    fn covers(&self, other: &Self) -> bool {
        self.turn.swaps <= other.turn.swaps && self.score >= other.score
    }
}

struct Frontier {
    ledger: Ledger,
    /// The openings whose continuations are still to be played.
    open: BTreeMap<Turn, Vec<Swap>>,
    /// For each board, the arrivals that no other covers, whether or not they are still open.
    arrivals: FxHashMap<Board, Vec<Arrival>>,
    serial: usize,
    merged: usize,
    widest: usize,
    has_met_goal: bool,
}

impl Frontier {
    fn new(problem: &Problem) -> Self {
        Self {
            ledger: Ledger::new(problem),
            open: BTreeMap::new(),
            arrivals: FxHashMap::default(),
            serial: 0,
            merged: 0,
            widest: 0,
            has_met_goal: false,
        }
    }

    fn grown(problem: &Problem, wanted: usize, limits: &Limits) -> Result<Self, Halt> {
        let mut frontier = Self::new(problem);
        frontier.reach(&Game::start(problem), Vec::new())?;
        while frontier.open.len() < wanted {
            frontier.widest = frontier.widest.max(frontier.open.len());
            limits.watch.report(Work::Splitting, frontier.widest);
            let Some((_, opening)) = frontier.open.pop_first() else {
                break;
            };
            frontier.play_on(&opening, limits)?;
        }
        Ok(frontier)
    }

    /// Reaches every position that is one swap after `opening`.
    fn play_on(&mut self, opening: &[Swap], limits: &Limits) -> Result<(), Halt> {
        let mut game = self.ledger.start().clone();
        for &swap in opening {
            self.play(&mut game, swap)?;
        }
        let swaps = game.legal_swaps();
        let cells = game.board().width() * game.board().height();
        let bytes_each = cells * size_of::<Cell>() + POSITION_BYTES;
        let positions = self.arrivals.len() + swaps.len();
        limits.check_memory("the opening", positions.saturating_mul(bytes_each))?;
        for swap in swaps {
            limits.check()?;
            let mut next = game.clone();
            self.play(&mut next, swap)?;
            self.reach(&next, [opening, &[swap]].concat())?;
            if self.has_met_goal {
                break;
            }
        }
        Ok(())
    }

    fn play(&self, game: &mut Game, swap: Swap) -> Result<usize, Halt> {
        let fault = |why| self.ledger.fault(&format!("opening swap {swap}: {why}"));
        Ok(game.play(swap).map_err(fault)?)
    }

    fn reach(&mut self, game: &Game, opening: Vec<Swap>) -> Result<(), Halt> {
        self.ledger.offer(&opening, &Aim::scoring(game.score()))?;
        if game.meets(self.ledger.aim()) {
            self.has_met_goal = true;
            self.open.clear();
        } else if self.has_future(game, opening.len()) {
            self.admit(game, opening);
        }
        Ok(())
    }

    /// Whether play can go on, with some hope of the goal.
    fn has_future(&self, game: &Game, swaps: usize) -> bool {
        let aim @ Aim {
            quotas: _,
            score,
            best: _,
        } = self.ledger.aim();
        let has_hope = game.score_ceiling() >= *score && game.lost_quota(aim).is_none();
        has_hope && self.ledger.swap_limit().allows(swaps + 1) && !game.is_stuck()
    }

    /// Opens the position unless another covers it, and closes those that it covers.
    fn admit(&mut self, game: &Game, opening: Vec<Swap>) {
        let problem = self.ledger.problem();
        self.serial += 1;
        let arrival = Arrival {
            turn: Turn {
                swaps: if counts_swaps(problem) {
                    opening.len()
                } else {
                    0
                },
                candies: Reverse(game.left_to_clear()),
                serial: self.serial,
            },
            score: if self.ledger.aim().counts_points() {
                game.score()
            } else {
                0
            },
        };
        let rivals = self.arrivals.entry(game.board().clone()).or_default();
        if rivals.iter().any(|rival| rival.covers(&arrival)) {
            self.merged += 1;
            return;
        }
        for covered in rivals.extract_if(.., |rival| arrival.covers(rival)) {
            self.merged += usize::from(self.open.remove(&covered.turn).is_some());
        }
        rivals.push(arrival);
        self.open.insert(arrival.turn, opening);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Site;

    /// The lengths of the openings left open, when one board is reached in each of these `ways`:
    /// a number of swaps, and a score of 0 or 1. Real play seldom reaches a board with two scores.
    fn kept(header: &str, ways: &[[usize; 2]]) -> Vec<usize> {
        let scoring: Problem = format!("{header}\nrrr#bb*b").parse().unwrap();
        let mut bare = scoring.clone();
        (0..3).for_each(|x| bare.board[Site { x, y: 0 }] = Cell::Empty);
        let games = [&bare, &scoring].map(Game::start);
        let mut frontier = Frontier::new(&scoring);
        for &[swaps, score] in ways {
            frontier.admit(&games[score], vec![Swap::new([1, 1], [1, 2]); swaps]);
        }
        frontier.open.values().map(Vec::len).collect()
    }

    #[test]
    fn an_opening_goes_only_for_one_that_is_no_worse_in_what_counts() {
        let (short, rich) = ([1, 0], [2, 1]);
        for ways in [[short, rich], [rich, short]] {
            assert_eq!(kept("goal: max-score", &ways), [2]);
            assert_eq!(kept("score: 9", &ways), [2]);
            assert_eq!(kept("swaps: 5", &ways), [1, 2]);
            assert_eq!(kept("score: 9\nswaps: 5", &ways), [1, 2]);
            assert_eq!(kept("score: 9\nmin-swaps: yes", &ways), [1, 2]);
            assert_eq!(kept("goal: clear\nswaps: 5", &ways), [1]);
            assert_eq!(kept("goal: clear\nmin-swaps: yes", &ways), [1]);
            assert_eq!(kept("goal: clear", &ways).len(), 1);
        }
        assert_eq!(kept("swaps: 5", &[short, rich, [1, 1]]), [1]);
    }
}
