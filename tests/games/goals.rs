//! Goals, ways of scoring and games' names: the cases of other programs, and every command.

use std::collections::BTreeMap;

use crushsat::{
    Engine, Goal, Moves, Options, Problem, Rules, RunLength, Scoring, Status, count, solve,
};

/// A line of `tests/data/goal-cases.jsonl`, with answers from two other programs.
#[derive(Debug, serde::Deserialize)]
struct Case {
    board: Vec<String>,
    rules: Rules,
    moves: Moves,
    run: RunLength,
    scoring: Scoring,
    swaps: usize,
    max_score: usize,
    collect: BTreeMap<String, usize>,
    min_swaps_to_collect: Option<usize>,
    plans_to_collect: u64,
}

/// Plans are counted up to `most_plans`.
fn check_cases(engine: Engine, most_plans: u64) {
    let mut options = Options::default();
    options.engine = engine;
    for line in include_str!("../data/goal-cases.jsonl").lines() {
        let case: Case = serde_json::from_str(line).unwrap();
        let mut problem: Problem = case.board.join("\n").parse().unwrap();
        (problem.rules, problem.moves, problem.run) = (case.rules, case.moves, case.run);
        (problem.scoring, problem.swaps) = (case.scoring, Some(case.swaps));
        let best = solve(&problem, &options).unwrap();
        assert_eq!(
            (best.plan.score, best.optimal),
            (case.max_score, true),
            "{case:?}"
        );

        (problem.goal, problem.collect) = (Goal::Collect, case.collect.clone());
        let counted = count(&problem, &options, Some(most_plans)).unwrap();
        assert_eq!(
            counted.plans,
            case.plans_to_collect.min(most_plans).into(),
            "{case:?}"
        );

        problem.min_swaps = true;
        let shortest = solve(&problem, &options).unwrap();
        let found = (shortest.status != Status::Impossible).then_some(shortest.plan.moves.len());
        assert_eq!(found, case.min_swaps_to_collect, "{case:?}");
        assert_eq!(shortest.optimal, found.is_some(), "{case:?}");
    }
}

#[test]
fn sat_answers_every_goal_case() {
    // Each plan costs a run of the solver.
    check_cases(Engine::Sat, 8);
}
