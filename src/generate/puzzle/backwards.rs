//! Clearable boards, built from the empty board one swap at a time. Random ones are hardly ever
//! clearable.
//!
//! What is left of a shortest or only plan is itself a shortest or only plan. So each stage is
//! judged as it is made, and most dead ends show while the board is still small.

use std::ops::RangeInclusive;

use super::Request;
use super::rewind::rewind;
use crate::game::{Board, Swap, replay};
use crate::generate::judge::{Judge, Puzzle};
use crate::generate::rng::Rng;
use crate::run::{Error, Halt};

/// The failures after which a stage is given up, and what that counts for against the stage before.
const PATIENCE: usize = 12;
const SETBACK: usize = 4;
/// On average, where the board need not be full.
const MOST_RUNS_A_SWAP: usize = 4;

struct Stage {
    board: Board,
    /// Clears `board`.
    plan: Vec<Swap>,
    failures: usize,
}

pub(super) fn build(
    request: &Request,
    rng: &mut Rng,
    judge: &Judge,
    tries: usize,
) -> Result<Option<Puzzle>, Halt> {
    let mut stages = vec![Stage {
        board: request.empty_board(),
        plan: Vec::new(),
        failures: 0,
    }];
    for _ in 0..tries {
        judge.next_candidate()?;
        let last = &stages[stages.len() - 1];
        match earlier_stage(request, rng, judge, last)? {
            Some(stage)
                if request
                    .swaps
                    .map_or(stage.board.candies() == request.cells(), |swaps| {
                        stage.plan.len() == swaps
                    }) =>
            {
                return finish(request, stage).map(Some);
            }
            Some(stage) => stages.push(stage),
            None => back_off(&mut stages),
        }
    }
    Ok(None)
}

fn earlier_stage(
    request: &Request,
    rng: &mut Rng,
    judge: &Judge,
    later: &Stage,
) -> Result<Option<Stage>, Halt> {
    let swaps_left = request.swaps.map(|swaps| swaps - later.plan.len());
    let added = match swaps_left {
        Some(swaps) if !request.can_be_filled_backwards() => {
            share_with_gaps(request, &later.board, swaps, rng)
        }
        _ => share_of_full(request.cells() - later.board.candies(), swaps_left, rng),
    };
    let Some((board, swap)) = rewind(&later.board, request, added, rng) else {
        return Ok(None);
    };
    let plan = [&[swap], &later.plan[..]].concat();
    let problem = request.problem(board, request.swaps.and(Some(plan.len())));
    Ok(judge.meets_demands(&problem)?.then_some(Stage {
        board: problem.board,
        plan,
        failures: 0,
    }))
}

/// How many candies the next of so many `swaps` may add, if together they must fill this much `room`.
fn share_of_full(room: usize, swaps: Option<usize>, rng: &mut Rng) -> RangeInclusive<usize> {
    match swaps {
        None => rng.pick(&[3, 3, 3, 6, 9]).min(room)..=room,
        Some(1) => room..=room,
        // On average an even share, and never so many that the other swaps have nothing to delete.
        Some(swaps) => {
            let most = room - 3 * (swaps - 1);
            rng.between(3, 2 * room / swaps - 3).min(most)..=most
        }
    }
}

/// The same where candies move into gaps. The swaps fill about two thirds of the board, or less
/// where that would take long cascades, which are seldom found.
fn share_with_gaps(
    request: &Request,
    later: &Board,
    swaps: usize,
    rng: &mut Rng,
) -> RangeInclusive<usize> {
    let (rulebook, candies) = (request.rulebook(), later.candies());
    let (run, room) = (rulebook.run, request.cells() - candies);
    let share =
        ((request.cells() * 2 / 3).saturating_sub(candies) / swaps).min(MOST_RUNS_A_SWAP * run);
    let runs = (rng.between(share / 2, share + share / 2) + rng.below(run)) / run;
    let needs_run = rulebook.swaps_make_runs || candies == 0;
    runs.max(usize::from(needs_run)) * run..=room
}

fn back_off(stages: &mut Vec<Stage>) {
    let mut failures = 1;
    while let [_, .., last] = &mut stages[..] {
        last.failures += failures;
        if last.failures < PATIENCE {
            return;
        }
        stages.pop();
        failures = SETBACK;
    }
}

fn finish(request: &Request, stage: Stage) -> Result<Puzzle, Halt> {
    let problem = request.problem(stage.board, request.swaps);
    if !replay(&problem, &stage.plan).is_ok_and(|played| played.cleared) {
        return Err(Error::Fault("a puzzle's own plan does not clear it".into()).into());
    }
    Ok(Puzzle {
        problem,
        solution: stage.plan,
    })
}
