//! `--engine search` against known answers, and at its limits.

mod common;

use std::time::Duration;

use common::Case;
use crushsat::{Engine, Goal, Options, Outcome, Problem, Status, Stop, solve};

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

#[test]
fn finds_the_shortest_clearing_of_every_case_with_special_gems() {
    #[derive(Debug, serde::Deserialize)]
    struct GemCase {
        specials: String,
        board: Vec<String>,
        min_swaps_to_clear: Option<usize>,
    }
    for line in include_str!("data/gem-cases.jsonl").lines() {
        let case: GemCase = serde_json::from_str(line).unwrap();
        let header = format!("game: bejeweled-2\nspecials: {}", case.specials);
        let mut problem: Problem = format!("{header}\n{}", case.board.join("\n"))
            .parse()
            .unwrap();
        problem.min_swaps = true;
        let outcome = answer(&problem);
        assert_ne!(outcome.status, Status::Unknown, "{case:?}");
        let length = outcome.optimal.then_some(outcome.plan.moves.len());
        assert_eq!(length, case.min_swaps_to_clear, "{case:?}");
    }
}

/// Far too many plays to try them all.
const DENSE: &str = "\
rgbyrgby
gyrbbrog
obogyoyr
rrybgbgo
ygorrygb
bbgyobrr
oyrgbyog
gobrygby";

#[test]
fn threads_and_memory_do_not_change_the_answer() {
    let mut problem: Problem = DENSE.parse().unwrap();
    problem.swaps = Some(5);
    let scores = [
        (1, None),
        (2, None),
        (7, None),
        (64, None),
        (2, Some(100 << 10)),
    ]
    .map(|(threads, memory)| {
        let mut options = search();
        (options.threads, options.memory) = (Some(threads), memory);
        let outcome = solve(&problem, &options).unwrap();
        assert!(outcome.optimal);
        outcome.plan.score
    });
    assert_eq!(scores, [scores[0]; 5]);
}

#[test]
fn twenty_rooms_share_their_swaps() {
    let room = ["rgbyr", "gyrbb", "rbrgy", "yrybg", "ygbrr"];
    let best = |rows: Vec<String>, swaps| {
        let mut problem: Problem = rows.join("\n").parse().unwrap();
        problem.swaps = Some(swaps);
        let outcome = answer(&problem);
        assert!(outcome.optimal);
        outcome.plan.score
    };
    let alone: Vec<usize> = (0..=8)
        .map(|swaps| best(room.map(String::from).into(), swaps))
        .collect();
    let mut together = vec![0; 41];
    for _ in 0..20 {
        let with_room = |swaps: usize| {
            (0..=swaps.min(8))
                .map(|own| together[swaps - own] + alone[own])
                .max()
        };
        together = (0..=40).filter_map(with_room).collect();
    }
    assert!(together[40] < 20 * alone[8], "the limit has to matter");
    for divider in ["#", ".", "**"] {
        let rows = room.map(|row| [row; 20].join(divider));
        assert_eq!(best(rows.into(), 40), together[40], "{divider}");
    }
}

#[test]
fn a_time_limit_leaves_a_plan_and_a_bound() {
    let rows: Vec<String> = DENSE.lines().map(|row| row.repeat(3)).collect();
    let mut problem: Problem = rows.join("\n").parse().unwrap();
    problem.swaps = Some(12);
    let mut options = search();
    options.timeout = Some(Duration::from_millis(500));
    let outcome = solve(&problem, &options).unwrap();
    assert_eq!(
        (outcome.status, outcome.stopped),
        (Status::Unknown, Some(Stop::Timeout))
    );
    assert!((12..outcome.bounds.score_at_most).contains(&outcome.plan.score));
}

#[test]
fn too_little_memory_is_unknown() {
    let mut options = search();
    options.memory = Some(100);
    let outcome = solve(&DENSE.parse().unwrap(), &options).unwrap();
    assert_eq!(outcome.status, Status::Unknown);
    assert!(outcome.stopped.unwrap().to_string().contains("--memory"));
}

/// Six colours that can be shuffled for ever.
const STACK: &str = "rules: classic
moves: free
.rgby.
oprgby
byoprg
rgbyop
oprgby
byoprg
rgbyop";

#[test]
fn play_without_end_goes_on_in_a_little_memory() {
    let mut options = search();
    (options.memory, options.timeout) = (Some(300 << 10), Some(Duration::from_millis(500)));
    let outcome = solve(&STACK.parse().unwrap(), &options).unwrap();
    assert_eq!(outcome.stopped, Some(Stop::Timeout));
}
