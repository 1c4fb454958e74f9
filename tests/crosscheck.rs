//! `crushsat crosscheck`: agreement between the engines, and solvers that are wrong on purpose.

#![cfg(unix)]

mod common;

use std::fs;

use common::{CRUSHSAT, Ran, crushsat};
use crushsat::Problem;
use serde_json::Value;

const BOARD: &str = "swaps: 2\nrgbyr\ngrrby\nbgyrb\nrrgyy\ngbrgb\n";

/// Checks a shell `script`, in which `solve` prints the right answer to the board in `$1`.
fn against(script: &str, flags: &str, folder: &tempfile::TempDir) -> Ran {
    let file = folder.path().join("solver.sh");
    let solve = format!(
        "board=$1\nsolve() {{ '{CRUSHSAT}' solve \"$board\" --engine search --json \"$@\"; }}"
    );
    fs::write(&file, format!("{solve}\n{script}\n")).unwrap();
    let (file, folder) = (file.display(), folder.path().display());
    crushsat(
        &format!("crosscheck {flags} --json --save '{folder}' --against \"sh '{file}'\""),
        BOARD,
    )
}

/// The shrunk problem on which `script` is caught making this `kind` of mistake.
fn caught(kind: &str, script: &str, flags: &str) -> Problem {
    let folder = tempfile::tempdir().unwrap();
    let ran = against(script, flags, &folder);
    let found: Value = ran.json()["disagreements"][0].clone();
    assert_eq!(
        (ran.status, found["kind"].as_str()),
        (1, Some(kind)),
        "{ran:?}"
    );
    assert_eq!(
        (&found["solver"], &found["minimal"]),
        (&"`sh`".into(), &true.into())
    );

    let file = found["file"].as_str().unwrap();
    let timeout = if kind == "hang" { 0.05 } else { 60.0 };
    let again = against(script, &format!("'{file}' --timeout {timeout}"), &folder);
    assert_eq!(
        again.json()["disagreements"][0]["problem"],
        found["problem"],
        "{again:?}"
    );
    fs::read_to_string(file).unwrap().parse().unwrap()
}

fn cells(problem: &Problem) -> usize {
    problem.board.width() * problem.board.height()
}

#[test]
fn sat_and_search_agree_on_random_problems() {
    for (count, flags) in [
        (300, ""),
        (300, "--seed 4 --encoding local"),
        (20, "--clear --without dead-colours"),
        (30, "--seed 2 --encoding plain"),
        (60, "--seed 3 --encoding symbolic"),
    ] {
        let ran = crushsat(&format!("crosscheck --random {count} {flags} --json"), "");
        assert_eq!(
            (ran.status, &ran.json()["agreed"]),
            (0, &count.into()),
            "{ran:?}"
        );
    }
}

#[test]
fn a_right_solver_passes() {
    let ran = against(
        "solve",
        "--random 40 --seed 4",
        &tempfile::tempdir().unwrap(),
    );
    assert_eq!(
        (ran.status, &ran.json()["agreed"]),
        (0, &40.into()),
        "{ran:?}"
    );
}

#[test]
fn unknown_is_neither_agreement_nor_a_mistake() {
    let ran = against(
        r#"echo '{"status": "unknown"}'"#,
        "-",
        &tempfile::tempdir().unwrap(),
    );
    assert_eq!(
        (ran.status, &ran.json()["undecided"]),
        (3, &1.into()),
        "{ran:?}"
    );
}

#[test]
fn a_false_impossible_is_caught() {
    let shrunk = caught("wrong-impossible", "solve --swaps 0", "- --score 2");
    assert_eq!(shrunk.swaps, Some(1));
    assert!(cells(&shrunk) <= 6, "{}", shrunk.board);
}

#[test]
fn a_false_optimal_is_caught() {
    let shrunk = caught("wrong-optimal", "solve --swaps 0", "-");
    assert!(cells(&shrunk) <= 6, "{}", shrunk.board);
}

#[test]
fn a_plan_that_is_not_shortest_is_caught() {
    let long =
        r#"{"status": "solved", "optimal": true, "swaps": [{"from": [1, 3], "to": [1, 4]}]}"#;
    let folder = tempfile::tempdir().unwrap();
    let board = folder.path().join("board.txt");
    fs::write(&board, "score: 0\nmin-swaps: yes\nrrgr\n").unwrap();
    caught(
        "wrong-optimal",
        &format!("echo '{long}'"),
        &format!("'{}'", board.display()),
    );
}

#[test]
fn false_statements_about_a_plan_are_caught() {
    let edit = |from: &str, to: &str| format!("solve | sed 's/{from}/{to}/'");
    let cases = [
        ("illegal-plan", edit(r#""to":\["#, r#""to":[9"#), "-"),
        ("illegal-plan", "solve --swaps 9".into(), "-"),
        ("wrong-score", edit(r#""score":"#, r#""score":1"#), "-"),
        (
            "wrong-score",
            edit(r#""cleared":false"#, r#""cleared":true"#),
            "-",
        ),
        ("missed-goal", edit("impossible", "solved"), "- --clear"),
        (
            "wrong-bound",
            edit(r#""score_at_most":[0-9]*"#, r#""score_at_most":0"#),
            "-",
        ),
    ];
    for (kind, script, flags) in cases {
        assert!(cells(&caught(kind, &script, flags)) <= 6, "{script}");
    }
}

#[test]
fn a_solver_with_the_wrong_rules_is_caught_on_random_problems() {
    let script = "solve --rules classic";
    let ran = against(
        script,
        "--random 500 --rules triples",
        &tempfile::tempdir().unwrap(),
    );
    assert_eq!(ran.status, 1, "{ran:?}");
}

#[test]
fn a_solver_that_plays_panels_as_free_moves_is_caught() {
    let folder = tempfile::tempdir().unwrap();
    let ran = against("solve --moves free", "--random 300 --moves panel", &folder);
    let problem = &ran.json()["disagreements"][0]["problem"];
    assert!(problem.to_string().contains("moves: panel"), "{ran:?}");
}

#[test]
fn a_mistake_about_a_special_gem_is_shrunk_to_that_gem() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"grep -q @ "$board" && echo '{"status": "impossible"}' || solve"#;
    let ran = against(script, "--random 50 --specials bejeweled", &folder);
    let found = &ran.json()["disagreements"][0];
    let problem: Problem = found["problem"].as_str().unwrap().parse().unwrap();
    let board = problem.board.to_string();
    assert!(cells(&problem) <= 2 && !board.contains('+'), "{ran:?}");
    assert_eq!(found["kind"], "wrong-impossible");
}

#[test]
fn crashes_hangs_and_garbage_are_told_apart() {
    let cases = [
        ("crash", "echo oops >&2; exit 1"),
        ("crash", "solve; kill -KILL $$"),
        ("hang", "sleep 60"),
        ("garbage", "echo hello"),
        ("garbage", "true"),
        ("garbage", r#"echo '{"status": "fine"}'"#),
    ];
    for (kind, script) in cases {
        let flags = if kind == "hang" {
            "- --timeout 0.05"
        } else {
            "-"
        };
        assert_eq!(cells(&caught(kind, script, flags)), 1, "{script}");
    }
}

#[test]
fn bad_usage_is_not_a_disagreement() {
    for flags in [
        "",
        "- --random 1",
        "- --against no-such-solver",
        "- --against ''",
        "--random 1 --min-swaps",
        "--random 1 --specials bejeweled --rules paper",
        "--random 1 --moves panel --encoding symbolic",
        "- --seed 2",
        "--random 1 --varied",
    ] {
        let ran = crushsat(&format!("crosscheck {flags}"), BOARD);
        assert_eq!(ran.status, 2, "{ran:?}");
    }
}
