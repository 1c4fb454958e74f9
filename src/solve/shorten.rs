//! Making a plan fit to play by hand, where the shortest was not asked for or not proved.
//!
//! The new plan goes through the ledger like any other, so no verdict rests on anything here.

use std::hash::BuildHasher;
use std::time::Duration;

use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Engine;
use crate::game::{Aim, Game, Goal, Problem, Replay, Swap};
use crate::run::{Error, Halt, Ledger, Limits};

/// The work gets this, and a twentieth of the time that solving took.
const LEAST_TIME: Duration = Duration::from_millis(60);
/// A run that was stopped has to end promptly.
const MOST_TIME_AFTER_A_STOP: Duration = Duration::from_millis(300);

/// Offers `ledger` a shorter plan that does as well as its best, if one is quick to find.
pub(super) fn shorten(
    ledger: &Ledger,
    engine: Engine,
    spent: Duration,
    limits: &Limits,
) -> Result<(), Error> {
    let findings = ledger.findings();
    if findings.impossible || findings.best.moves.len() <= findings.bounds.swaps_at_least.max(1) {
        return Ok(());
    }
    let share = LEAST_TIME + spent / 20;
    let (limits, time) = match limits.check() {
        Ok(()) => (limits.clone(), share),
        Err(_) => (limits.resumed(), share.min(MOST_TIME_AFTER_A_STOP)),
    };
    // A shorter plan has to be played through before it counts.
    if findings.replay_time > time {
        return Ok(());
    }
    let limits = limits.within(Some(time));
    let achieved = achieved(ledger, &findings.best);
    let (start, aim) = (ledger.start(), &achieved.aim());
    let mut plan = without_detours(start, aim, findings.best.swaps(), &limits);
    // Where a swap need not score, a plan can wander without ever coming back to a board.
    if !start.rulebook().swaps_make_runs && engine != Engine::Sat {
        let limits = limits.clone().within(Some(time * 4 / 5));
        plan = searched_again(&achieved, &plan, &limits)?;
    }
    let plan = without_needless_swaps(start, aim, plan, &limits);
    if plan.len() < findings.best.moves.len() {
        ledger.offer(&plan, aim)?;
    }
    Ok(())
}

/// The question for the shortest plan that does as well as the `best`.
fn achieved(ledger: &Ledger, best: &Replay) -> Problem {
    let problem = ledger.problem().clone();
    let keeps_goal = problem.goal != Goal::MaxScore && best.meets(ledger.aim());
    Problem {
        goal: if keeps_goal {
            problem.goal
        } else {
            Goal::Score(best.score)
        },
        min_swaps: true,
        ..problem
    }
}

/// `plan` without the stretches that come back to the board that they left.
fn without_detours(start: &Game, aim: &Aim, plan: Vec<Swap>, limits: &Limits) -> Vec<Swap> {
    if start.rulebook().swaps_make_runs {
        return plan;
    }
    let mut game = start.clone();
    let mut boards = vec![FxBuildHasher.hash_one(game.board().cells())];
    for &swap in &plan {
        if game.play(swap).is_err() || limits.check().is_err() {
            return plan;
        }
        boards.push(FxBuildHasher.hash_one(game.board().cells()));
    }
    let last_visit: FxHashMap<u64, usize> = boards.iter().copied().zip(0..).collect();
    let mut kept = Vec::new();
    let mut played = last_visit[&boards[0]];
    while let Some(&swap) = plan.get(played) {
        kept.push(swap);
        played = last_visit[&boards[played + 1]];
    }
    // Boards were told apart by their hashes, so the plan is tried.
    reaching(aim, start, &kept, limits).unwrap_or(plan)
}

/// Tries the plan without each swap in turn, and also without the one that takes it back.
fn without_needless_swaps(
    start: &Game,
    aim: &Aim,
    mut plan: Vec<Swap>,
    limits: &Limits,
) -> Vec<Swap> {
    let (mut game, mut kept) = (start.clone(), 0);
    while kept < plan.len() && limits.check().is_ok() {
        let (swap, rest) = (plan[kept], &plan[kept + 1..]);
        let without_pair = || {
            let (again, _) = rest.iter().find_position(|&&other| other == swap)?;
            let rest = [&rest[..again], &rest[again + 1..]].concat();
            reaching(aim, &game, &rest, limits)
        };
        if let Some(rest) = reaching(aim, &game, rest, limits).or_else(without_pair) {
            plan.splice(kept.., rest);
        } else if game.play(swap).is_ok() {
            kept += 1;
        } else {
            break;
        }
    }
    plan
}

/// Those of `swaps` that are legal in their turn, as far as `aim`, if they get there.
fn reaching(aim: &Aim, from: &Game, swaps: &[Swap], limits: &Limits) -> Option<Vec<Swap>> {
    let (mut game, mut swaps, mut played) = (from.clone(), swaps.iter(), Vec::new());
    while !game.meets(aim) {
        limits.check().ok()?;
        let &swap = swaps.next()?;
        played.extend(game.play(swap).ok().map(|_| swap));
    }
    Some(played)
}

/// The shortest plan for `problem` that search finds in the time, starting from `plan`.
fn searched_again(problem: &Problem, plan: &[Swap], limits: &Limits) -> Result<Vec<Swap>, Error> {
    let ledger = Ledger::new(problem);
    ledger.offer(plan, ledger.aim())?;
    match crate::search::run(&ledger, limits) {
        Err(Halt::Failed(error)) => Err(error),
        Ok(()) | Err(Halt::Stopped(_)) => Ok(ledger.findings().best.swaps()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The shortened plan, where each number stands for the swap of that column of row 1 with the next.
    fn shortened(board: &str, columns: &[usize], engine: Engine) -> Vec<usize> {
        let ledger = Ledger::new(&board.parse().unwrap());
        let swap = |&column: &usize| Swap::new([1, column], [1, column + 1]);
        let plan = columns.iter().map(swap).collect_vec();
        ledger.offer(&plan, &Aim::scoring(1)).unwrap();
        assert_eq!(ledger.findings().best.swaps(), plan);
        shorten(
            &ledger,
            engine,
            Duration::from_secs(600),
            &Limits::default(),
        )
        .unwrap();
        let plan = ledger.findings().best.swaps();
        plan.iter().map(|swap| swap.from.column).collect()
    }

    #[test]
    fn a_way_round_in_a_circle_goes() {
        let board = "moves: free\nscore: 1\ngbyrr.r";
        assert_eq!(shortened(board, &[1, 2, 1, 2, 1, 2, 6], Engine::Sat), [6]);
    }

    #[test]
    fn a_swap_that_the_goal_does_not_need_goes() {
        assert_eq!(
            shortened("score: 2\nrrgr#bbgbgg", &[3, 8], Engine::Sat),
            [8]
        );
        let highest = "moves: free\ngb#rr.r";
        assert_eq!(shortened(highest, &[1, 6], Engine::Sat), [6]);
    }

    #[test]
    fn search_finds_another_way_unless_sat_was_asked_for() {
        let board = "moves: push\ngoal: clear\n.rr..r";
        let long_way = [3, 2, 4, 3];
        assert_eq!(shortened(board, &long_way, Engine::Sat), long_way);
        assert_eq!(shortened(board, &long_way, Engine::Search), [5, 4]);
    }
}
