//! The SAT route as users run it: right answers, limits, races and other back ends.

mod common;

use std::process::{Command, Stdio};
use std::time::Duration;

use common::{CRUSHSAT, Case, crushsat};
use crushsat::{
    Backend, Encoding, Engine, Goal, Options, Problem, Specials, Status, Stop, Technique, solve,
};

/// No solver proves its highest score in the time that a test has.
const HARD: &str = "tests/data/hard.txt";

/// Plain and symbolic take minutes to refute the fullest boards.
const SMALL: usize = 16;
const ANY: usize = usize::MAX;

/// Checks the cases of at most this many `cells`.
fn check_cases(options: &Options, cells: usize) {
    for case in Case::all()
        .into_iter()
        .filter(|case| case.board.concat().len() <= cells)
    {
        let mut problem = case.problem();
        let best = solve(&problem, options).unwrap();
        assert_eq!(
            (best.plan.score, best.optimal),
            (case.max_score, true),
            "{case:?}"
        );

        (problem.goal, problem.min_swaps, problem.swaps) = (Goal::Clear, true, None);
        let shortest = solve(&problem, options).unwrap();
        if shortest.stopped == Some(Stop::Timeout) {
            assert!(
                case.min_swaps_to_clear
                    .is_none_or(|fewest| fewest >= shortest.bounds.swaps_at_least),
                "{case:?}"
            );
            println!("out of time: {case:?}");
            continue;
        }
        let found = (shortest.status != Status::Impossible).then_some(shortest.plan.moves.len());
        assert_eq!(found, case.min_swaps_to_clear, "{case:?}");
        assert_eq!(shortest.optimal, found.is_some(), "{case:?}");
    }
}

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

#[test]
fn tuned_answers_every_case() {
    check_cases(&options(|options| options.encoding = Encoding::Tuned), ANY);
}

#[test]
fn tuned_answers_the_small_cases_with_no_analysis() {
    let unaided = options(|options| options.without = vec![Technique::Reach]);
    check_cases(&unaided, SMALL);
}

/// A line of `tests/data/gem-cases.jsonl`, with answers from other programs.
#[derive(Debug, serde::Deserialize)]
struct GemCase {
    specials: Specials,
    board: Vec<String>,
    min_swaps_to_clear: Option<usize>,
}

/// Checks the gem cases of at most this many `cells`.
fn check_gem_cases(encoding: Encoding, cells: usize) {
    for line in include_str!("data/gem-cases.jsonl").lines() {
        let case: GemCase = serde_json::from_str(line).unwrap();
        let header = format!("game: bejeweled-2\nspecials: {}\n", case.specials);
        let mut problem: Problem = (header + &case.board.join("\n")).parse().unwrap();
        if problem.board.width() * problem.board.height() > cells {
            continue;
        }
        problem.min_swaps = true;
        let shortest = solve(&problem, &options(|options| options.encoding = encoding)).unwrap();
        let found = (shortest.status != Status::Impossible).then_some(shortest.plan.moves.len());
        assert_eq!(found, case.min_swaps_to_clear, "{case:?}");
        assert_eq!(shortest.optimal, found.is_some(), "{case:?}");
    }
}

#[test]
fn tuned_answers_every_gem_case() {
    check_gem_cases(Encoding::Tuned, ANY);
}

#[test]
#[ignore = "slow"]
fn plain_answers_the_small_gem_cases() {
    check_gem_cases(Encoding::Plain, 12);
}

#[test]
fn a_chain_of_bombs_clears_a_board_with_no_candy() {
    for flags in ["", "--encoding plain", "--without reach", "--engine search"] {
        let board = "tests/data/inputs/misread/bomb-chain.txt";
        let ran = crushsat(&format!("solve {board} --min-swaps --json {flags}"), "");
        assert_eq!(ran.json()["points"], serde_json::json!([0]), "{ran:?}");
    }
}

#[test]
fn a_resting_run_goes_before_the_fall_under_panel_only() {
    for (flags, swaps) in [("", 3), ("--encoding plain", 3), ("--moves free", 4)] {
        let board = "rules: classic\nmoves: panel\ngoal: clear\n..r..\ng.ggr\ng.ggr";
        let answer = crushsat(&format!("solve - --min-swaps --json {flags}"), board).json();
        assert_eq!(answer["swaps"].as_array().unwrap().len(), swaps, "{flags}");
        assert_eq!(answer["optimal"], true, "{flags}");
    }
}

#[test]
fn plain_and_symbolic_answer_the_small_cases() {
    for encoding in [Encoding::Plain, Encoding::Symbolic] {
        check_cases(&options(|options| options.encoding = encoding), SMALL);
    }
}

#[test]
#[ignore = "slow"]
fn slow_plain_answers_every_case_that_it_has_time_for() {
    let timeout = Some(Duration::from_secs(90));
    check_cases(
        &options(|options| (options.encoding, options.timeout) = (Encoding::Plain, timeout)),
        ANY,
    );
}

#[test]
fn a_race_answers_every_case() {
    check_cases(&options(|options| options.engine = Engine::Race), ANY);
}

#[test]
#[cfg(feature = "cadical")]
fn cadical_answers_the_small_cases_incrementally() {
    for encoding in [Encoding::Tuned, Encoding::Symbolic, Encoding::Plain] {
        check_cases(
            &options(|options| (options.backend, options.encoding) = (Backend::Cadical, encoding)),
            SMALL,
        );
    }
}

#[test]
#[cfg(not(feature = "cadical"))]
fn a_back_end_that_was_not_built_says_how_to_get_it() {
    let ran = crushsat("solve boards/tiny.txt --backend cadical", "");
    assert!(
        ran.status == 2 && ran.stderr.contains("--features cadical"),
        "{ran:?}"
    );
}

#[test]
#[ignore = "needs cadical"]
fn an_installed_solver_answers_the_small_cases() {
    check_cases(
        &options(|options| options.backend = Backend::Command(vec!["cadical".into()])),
        SMALL,
    );
}

#[test]
#[cfg(unix)]
fn a_solver_that_misbehaves_gives_no_answer() {
    for (script, status, message) in [
        ("echo s UNSATISFIABLE; exit 7", 3, "gave no answer"),
        ("echo c UNKNOWN", 3, "gave no answer"),
        ("sleep 600", 3, "time limit"),
        ("echo s SATISFIABLE; echo v 1", 2, "cut short"),
        ("echo s SATISFIABLE; echo v 0", 4, "does not satisfy"),
        ("echo SAT > $0; echo 0 >> $0", 4, "does not satisfy"),
    ] {
        let result = if script.contains("$0") {
            "{result}"
        } else {
            ""
        };
        let ran = crushsat(
            &format!(
                "solve boards/first.txt --timeout 2 --backend-command \"sh -c '{}' {result}\"",
                script.replace('$', "\\$")
            ),
            "",
        );
        assert_eq!(ran.status, status, "{ran:?}");
        assert!(
            format!("{}{}", ran.stdout, ran.stderr).contains(message),
            "{ran:?}"
        );
    }
    let missing = crushsat(
        "solve boards/first.txt --backend-command ./no-such-solver",
        "",
    );
    assert!(
        missing.status == 2 && missing.stderr.contains("no-such-solver"),
        "{missing:?}"
    );
}

#[test]
fn a_time_limit_gives_unknown_with_a_plan_and_bounds() {
    for flags in [
        "--encoding tuned",
        "--encoding plain",
        "--encoding symbolic",
        "--engine race",
    ] {
        let ran = crushsat(&format!("solve {HARD} --timeout 0.5 --json {flags}"), "");
        let answer = ran.json();
        assert_eq!(
            (ran.status, &answer["status"], &answer["optimal"]),
            (3, &"unknown".into(), &false.into())
        );
        assert!(
            answer["score"].as_u64() < answer["score_at_most"].as_u64(),
            "{ran:?}"
        );
        assert_eq!(
            crushsat(&format!("replay {HARD} - --json"), &ran.stdout).json()["score"],
            answer["score"]
        );
    }
}

#[test]
fn cancelling_stops_the_solver() {
    let problem: Problem = std::fs::read_to_string(HARD).unwrap().parse().unwrap();
    let options = options(|options| options.encoding = Encoding::Plain);
    let outcome = std::thread::scope(|scope| {
        let solving = scope.spawn(|| solve(&problem, &options).unwrap());
        std::thread::sleep(Duration::from_millis(300));
        options.cancel.cancel();
        solving.join().unwrap()
    });
    assert_eq!(
        (outcome.status, outcome.stopped),
        (Status::Unknown, Some(Stop::Cancelled))
    );
}

#[test]
#[cfg(unix)]
fn ctrl_c_prints_what_is_known() {
    let mut command = Command::new(CRUSHSAT);
    let child = command
        .args(["solve", HARD, "--json"])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    std::thread::sleep(Duration::from_millis(1500));
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    let output = child.wait_with_output().unwrap();
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (output.status.code(), &answer["stopped"]),
        (Some(3), &"interrupted".into())
    );
}

#[test]
fn a_formula_too_large_for_memory_is_unknown() {
    let board = format!("{}\n{}\n", "rrgbgg".repeat(50), "gbrrby".repeat(50)).repeat(150);
    for flags in [
        "--encoding plain",
        "--without reach",
        "--encoding symbolic --analysis 0",
        "--memory 1",
    ] {
        let ran = crushsat(&format!("solve - --clear --timeout 60 {flags}"), &board);
        assert!(
            ran.status == 3 && ran.stdout.contains("too large for memory"),
            "{flags}: {ran:?}"
        );
    }
}

#[test]
fn a_choice_with_no_effect_is_refused() {
    for flags in [
        "--colour-code binary",
        "--encoding plain --without reach",
        "--encoding plain --analysis 5",
        "--encoding symbolic --at-most-one ladder",
        "--without reach,companions",
        "--max-score --without dead-colours",
        "--without merged-scores",
        "--engine search --encoding plain",
    ] {
        let ran = crushsat(&format!("solve boards/tiny.txt {flags}"), "");
        assert!(ran.status == 2 && ran.stdout.is_empty(), "{flags}: {ran:?}");
    }
}

/// A chain of implications with `x1` true: satisfiable unless the last variable is also denied.
fn hidden_formula(satisfiable: bool) -> String {
    let links: String = (1..30)
        .map(|variable| format!("-{variable} {} 0\n", variable + 1))
        .collect();
    let formula = format!(
        "p cnf 30 31\n1 0\n{links}{}30 0\n",
        if satisfiable { "" } else { "-" }
    );
    crushsat("reduce - -o -", formula).stdout
}

#[test]
fn a_board_with_a_billion_plans_gets_the_symbolic_encoding() {
    for (satisfiable, status) in [(true, "solved"), (false, "impossible")] {
        let answer = crushsat("solve - --json --timeout 100", hidden_formula(satisfiable)).json();
        assert_eq!(
            (&answer["status"], &answer["encoding"]),
            (&status.into(), &"symbolic".into())
        );
        assert!(answer["clauses"].as_u64().unwrap() < 1000, "{answer}");
    }
}
