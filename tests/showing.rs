//! What `solve` and `replay` print, and how they exit.

mod common;

use std::process::{Command, Stdio};

use common::{CRUSHSAT, crushsat};
use itertools::Itertools;
use serde_json::{Value, json};

#[test]
fn solve_prints_the_verdict_and_each_swap_with_its_points() {
    let ran = crushsat("solve boards/tiny.txt --min-swaps", "");
    let expected = "solved: cleared in 1 swap, proved shortest\n  1. [2, 1] <-> [2, 2]  +2\n\
                    score: 2, board cleared\nwhy: the goal does not hold before any swap\nengine: sat, ";
    assert!(ran.stdout.starts_with(expected), "{ran:?}");
    assert_eq!((ran.status, &*ran.stderr), (0, ""));
}

#[test]
fn each_verdict_has_its_words_and_its_two_statuses() {
    for (flags, words, status, sat_status) in [
        (
            "--max-score --swaps 1",
            "proved highest within 1 swap\n",
            0,
            10,
        ),
        (
            "--swaps 2",
            "impossible: no plan clears the board within 2 swaps\n",
            1,
            20,
        ),
        (
            "--timeout 0",
            "unknown: the time limit was reached; no plan was found\n",
            3,
            0,
        ),
        ("--timeout 0", "\nbounds: the goal takes at least ", 3, 0),
        ("--engine race", "\nrace: won by s", 0, 10),
        ("--rules none", "", 2, 2),
    ] {
        let ran = crushsat(&format!("solve boards/first.txt {flags}"), "");
        assert!(
            ran.status == status && ran.stdout.contains(words),
            "{ran:?}"
        );
        let ran = crushsat(&format!("solve boards/first.txt {flags} --sat-exit"), "");
        assert_eq!(ran.status, sat_status, "{ran:?}");
    }
}

#[test]
fn every_bundled_board_is_solved_with_no_note_and_its_answer_replays() {
    for board in std::fs::read_dir("boards").unwrap() {
        let board = board.unwrap().path().display().to_string();
        if board.ends_with(".cnf") || std::fs::read_to_string(&board).unwrap().contains('?') {
            continue;
        }
        let solved = crushsat(&format!("solve {board} --json"), "");
        assert_eq!((solved.status, &*solved.stderr), (0, ""), "{board}");
        let replayed = crushsat(&format!("replay {board} - --json"), &solved.stdout).json();
        for key in ["swaps", "points", "score", "cleared"] {
            assert_eq!(replayed[key], solved.json()[key], "{board}");
        }
    }
}

#[test]
fn several_boards_give_a_line_each_and_a_bad_one_stops_nothing() {
    let ran = crushsat(
        "solve boards/tiny.txt missing.txt - --json",
        "goal: clear\nrg",
    );
    let lines = ran
        .stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap());
    let lines: Vec<Value> = lines.collect();
    let column = |key: &str| json!(lines.iter().map(|line| &line[key]).collect::<Vec<_>>());
    assert_eq!(
        column("file"),
        json!(["boards/tiny.txt", "missing.txt", "-"])
    );
    assert_eq!(column("status"), json!(["solved", null, "impossible"]));
    assert!(lines[1]["error"].is_string());
    assert_eq!(ran.status, 2);
    assert_eq!(crushsat("solve boards/tiny.txt - --clear", "rg").status, 1);
    assert_eq!(
        crushsat("solve boards/tiny.txt - --sat-exit", "rg").status,
        2
    );
}

#[test]
fn a_plan_can_be_typed_in_many_ways() {
    let printed = crushsat("solve boards/tiny.txt", "").stdout;
    for plan in [
        &printed,
        "2,1 2,2",
        "2 2 2 1 // either order",
        "(2, 1) -> (2, 2)",
        "1) r2c1-r2c2",
        "Swap row 2 column 1 with row 2 column 2",
        "2;1;2;2\r\n;;;\r\n",
        "2,1 right;",
        "2,2 L",
        "[[[2, 1], [2, 2]]]",
        r#"[{"from": [2, 1], "to": [2, 2]}]"#,
    ] {
        let ran = crushsat("replay boards/tiny.txt - --json", plan);
        assert_eq!(
            (ran.status, &ran.json()["cleared"]),
            (0, &json!(true)),
            "{plan}"
        );
    }
    for plan in [
        "2,1",
        "2,1 sideways",
        "c1r2 c2r2",
        "2,-1 2,2",
        "2,1 2,2 3,1",
        "{}",
        "{\"swaps\": 3}",
    ] {
        let ran = crushsat("replay boards/tiny.txt -", plan);
        assert!(
            ran.status == 2 && ran.stderr.contains("standard input: line 1: "),
            "{ran:?}"
        );
    }
    assert_eq!(crushsat("replay boards/tiny.txt -", "\n").status, 2);
    assert_eq!(crushsat("replay boards/tiny.txt -", "[]").status, 0);
    assert_eq!(crushsat("replay - -", "rg").status, 2);
}

#[test]
fn replay_says_which_swap_is_illegal_and_why() {
    for (swap, why) in [
        ("1,1 down", "[1, 1] is empty"),
        ("3,1 up", "[2, 1] is a wall"),
        ("3,1 left", "[3, 0] is off the board"),
        ("3,1 4,2", "the cells are not side by side or stacked"),
        ("3,1 right", "it makes no run of three"),
    ] {
        let command = format!("replay boards/walls.txt --plan '1,3 right; {swap}'");
        let ran = crushsat(&command, "");
        assert!(
            ran.status == 1 && ran.stdout.starts_with("swap 2, ") && ran.stdout.contains(why),
            "{ran:?}"
        );
        let ran = crushsat(&format!("{command} --json"), "");
        let (answer, illegal) = (ran.json(), &ran.json()["illegal"]);
        assert_eq!(
            (&illegal["number"], &illegal["reason"]),
            (&json!(2), &json!(why))
        );
        assert_eq!(
            (ran.status, &answer["legal"], &answer["score"]),
            (1, &json!(false), &json!(1))
        );
    }
}

#[test]
fn replay_notes_a_plan_found_under_other_rules() {
    let plan = crushsat("solve boards/tiny.txt --rules triples --json", "").stdout;
    let ran = crushsat("replay boards/tiny.txt -", plan);
    assert!(
        ran.stderr.contains("found under --rules triples"),
        "{ran:?}"
    );
}

#[test]
fn show_marks_the_swap_and_its_cascade() {
    let ran = crushsat("replay boards/tiny.txt --plan '2,1 right' --show", "");
    let expected = "\
Swap 1: [2, 1] <-> [2, 2]
   1  2       1  2
1  r  g    1 (r)(g)
2 [g][r]   2 (r)(g)
3  r  g    3 (r)(g)
   swap       +2
";
    let squeezed = |text: &str| text.split(' ').collect::<String>();
    assert!(
        squeezed(&ran.stdout).starts_with(&squeezed(expected)),
        "{}",
        ran.stdout
    );
}

#[test]
fn show_draws_a_new_gem_a_hypercube_a_countdown_and_a_blast() {
    let board = "rules: classic\nspecials: bejeweled\ng b r y !2\nr r g r b\n@ y b * g";
    let ran = crushsat("replay - --plan '1,3 down; 3,1 up' --show", board);
    for line in [
        "2   r   r [ g]  r   b    2 ( r)( r)( r)( r)  b    2   .   . <r+>  .   b",
        "   swap                     +1                       new gem",
        "2 [ g]  b  r+   y   b    2 ( @)  b  r+   y   b    2   .   b  r+   y <!0>",
        "   swap                     hypercube                countdown",
        "2   .   b  r+ { y}{!0}",
        "   blast",
    ] {
        assert!(ran.stdout.lines().contains(line), "{line}\n{}", ran.stdout);
    }
}

#[test]
fn show_deletes_a_resting_run_before_the_fall_under_panel_moves() {
    let board = "rules: classic\nmoves: panel\n..2..\n1.112\n1.112";
    let ran = crushsat("replay - --plan '3,1 right' --show", board);
    let unfallen = "2  1  .  1  1  2\n3 [1][.] 1  1  2    3  . (1)(1)(1) 2\n";
    assert!(ran.stdout.contains(unfallen), "{}", ran.stdout);
}

#[test]
fn show_draws_only_part_of_a_large_board_and_of_a_long_cascade() {
    let columns = format!("{}\n", "rg*".repeat(100)).repeat(60);
    let ran = crushsat("replay - --plan '' --show", columns);
    assert!(ran.stdout.contains("and 187 more steps"), "{}", ran.stdout);
    assert!(ran.stdout.lines().all(|line| line.len() <= 80));
}

#[test]
fn colour_is_for_terminals_and_yields_to_no_color() {
    let has_colour = |variables: &[&str]| {
        let mut command = Command::new(CRUSHSAT);
        command
            .args(["solve", "boards/tiny.txt", "--show"])
            .env_clear();
        command.envs(variables.iter().map(|name| (name, "1")));
        command.output().unwrap().stdout.contains(&0x1b)
    };
    assert!(!has_colour(&[]));
    assert!(has_colour(&["CLICOLOR_FORCE"]));
    assert!(!has_colour(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    for arguments in [
        "solve boards/tiny.txt --show",
        "solve boards/tiny.txt --json",
        "completions bash",
        "man",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(CRUSHSAT);
        command
            .args(arguments.split(' '))
            .stdout(writer)
            .stderr(Stdio::piped());
        let output = command.output().unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{output:?}"
        );
    }
}

#[test]
fn completions_and_manual_pages_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            crushsat(&format!("completions {shell}"), "")
                .stdout
                .contains("min-swaps")
        );
    }
    assert!(crushsat("man solve", "").stdout.contains(r"\-\-min\-swaps"));
    assert_eq!(crushsat("man nothing", "").status, 2);
    let folder = tempfile::tempdir().unwrap();
    crushsat(&format!("man -o '{}'", folder.path().display()), "");
    for page in ["crushsat.1", "crushsat-replay.1"] {
        assert!(
            std::fs::read_to_string(folder.path().join(page))
                .unwrap()
                .contains(".TH crushsat")
        );
    }
}
