//! Clearable boards, built from the empty board one swap at a time. Random ones are hardly ever
//! clearable.
//!
//! What is left of a shortest or only plan is itself a shortest or only plan. So each stage is
//! judged as it is made, and most dead ends show while the board is still small.

use super::Request;
use super::rewind::rewind;
use crate::game::{Board, Swap, replay};
use crate::generate::judge::{Judge, Puzzle};
use crate::generate::rng::Rng;
use crate::run::{Error, Halt};

/// The failures after which a stage is given up, and what that counts for against the stage before.
const PATIENCE: usize = 12;
const SETBACK: usize = 4;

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
            Some(stage) if stage.board.candies() == request.cells() => {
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
    let room = request.cells() - later.board.candies();
    let added = match request.swaps.map(|swaps| swaps - later.plan.len()) {
        None => rng.pick(&[3, 3, 3, 6, 9]).min(room)..=room,
        Some(1) => room..=room,
        // On average an even share, and never so many that the other swaps have nothing to delete.
        Some(swaps) => {
            let most = room - 3 * (swaps - 1);
            rng.between(3, 2 * room / swaps - 3).min(most)..=most
        }
    };
    let Some((board, swap)) = rewind(&later.board, request.rules, added, rng) else {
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
