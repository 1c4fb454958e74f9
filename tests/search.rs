//! `--engine search` against known answers, and at its limits.

mod common;

use common::Case;
use crushsat::{Engine, Goal, Options, Outcome, Problem, Status, solve};

fn search() -> Options {
    let mut options = Options::default();
    options.engine = Engine::Search;
    options
}

fn answer(problem: &Problem) -> Outcome {
    solve(problem, &search()).unwrap()
}

#[test]
fn finds_the_highest_score_of_every_case() {
    for case in Case::all() {
        let mut problem = case.problem();
        let outcome = answer(&problem);
        assert!(outcome.optimal, "{case:?}");
        assert_eq!(outcome.plan.score, case.max_score, "{case:?}");

        problem.goal = Goal::Score(case.max_score);
        assert_eq!(answer(&problem).status, Status::Solved, "{case:?}");
        problem.goal = Goal::Score(case.max_score + 1);
        assert_eq!(answer(&problem).status, Status::Impossible, "{case:?}");
    }
}

#[test]
fn finds_the_shortest_clearing_of_every_case() {
    for case in Case::all() {
        let mut problem = case.problem();
        (problem.goal, problem.min_swaps, problem.swaps) = (Goal::Clear, true, None);
        let outcome = answer(&problem);
        assert_ne!(outcome.status, Status::Unknown, "{case:?}");
        let length = outcome.optimal.then_some(outcome.plan.moves.len());
        assert_eq!(length, case.min_swaps_to_clear, "{case:?}");
    }
}
