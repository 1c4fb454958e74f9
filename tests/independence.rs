//! Boards whose swaps can be played in any order, and boards too large to encode whole.

mod common;

use common::crushsat;
use itertools::Itertools;
use serde_json::Value;

fn random(width: usize, height: usize, colours: usize, seed: usize) -> Vec<String> {
    let flags = format!("--width {width} --height {height} --colours {colours} --seed {seed}");
    let made = crushsat(&format!("generate {flags}"), "").stdout;
    let rows = made.lines().filter(|line| !line.contains([':', '/']));
    rows.map(String::from).collect()
}

fn side_by_side(rooms: &[Vec<String>], between: &str) -> String {
    let row = |y: usize| rooms.iter().map(|room| &room[y]).join(between);
    (0..rooms[0].len()).map(row).join("\n")
}

fn solve(flags: &str, board: &str) -> Value {
    crushsat(&format!("solve - --json {flags}"), board).json()
}

fn score(flags: &str, board: &str) -> usize {
    let answer = solve(flags, board);
    assert_eq!(answer["optimal"], true, "{flags}: {answer}");
    answer["score"].as_u64().unwrap() as usize
}

/// The highest score of `rooms` together, from each room's own for each share of the `swaps`.
fn best_share(rooms: &[Vec<String>], rules: &str, swaps: usize) -> usize {
    let mut best = vec![0; swaps + 1];
    for room in rooms {
        let alone = |own| {
            score(
                &format!("--engine search --rules {rules} --swaps {own}"),
                &room.join("\n"),
            )
        };
        let alone = (0..=swaps.min(8)).map(alone).collect_vec();
        let with_room = |total: usize| {
            (0..=total)
                .zip(&alone)
                .map(|(own, points)| points + best[total - own])
                .max()
        };
        best = (0..=swaps).filter_map(with_room).collect();
    }
    best[swaps]
}

#[test]
fn rooms_share_the_swaps_however_they_are_kept_apart() {
    let rooms = (1..=6).map(|seed| random(5, 5, 4, seed)).collect_vec();
    for rules in ["paper", "triples", "classic"] {
        let expected = best_share(&rooms, rules, 11);
        let stacked = rooms.iter().map(|room| room.join("\n")).join("\n#####\n");
        let mirrored = side_by_side(&rooms, "#")
            .lines()
            .map(|row| row.chars().rev().join(""))
            .join("\n");
        let mut boards = ["#", ".", "***"]
            .map(|between| side_by_side(&rooms, between))
            .to_vec();
        boards.push(stacked);
        // The other rules break ties from the left.
        boards.extend((rules == "classic").then_some(mirrored));
        for board in boards {
            assert_eq!(
                score(&format!("--rules {rules} --swaps 11"), &board),
                expected,
                "{board}"
            );
            let shortest = solve(
                &format!("--rules {rules} --score {} --min-swaps", expected + 1),
                &board,
            );
            assert_eq!(
                (
                    shortest["swaps"].as_array().unwrap().len(),
                    &shortest["encoding"]
                ),
                (12, &"local".into())
            );
        }
    }
}

#[test]
fn parts_that_meet_after_some_play_are_not_taken_apart() {
    // Each end's swap drops a `g` to the bottom row, and only after both can the middle one join them.
    let board = "...g..g...\nrarr*gbbcb";
    for flags in ["", "--without narrow-looks", "--without ceilings"] {
        assert_eq!(score(&format!("--encoding local {flags}"), board), 3);
    }
}

#[test]
fn a_long_board_is_solved_with_no_limit_on_swaps() {
    let board = random(300, 8, 26, 1).join("\n");
    let best = score("", &board);
    assert_eq!(score("--without narrow-looks", &board), best);
    assert_eq!(
        solve(&format!("--score {}", best + 1), &board)["status"],
        "impossible"
    );
}

#[test]
fn easy_questions_on_large_dense_boards_need_only_small_formulas() {
    for (side, flags) in [
        (20, "--score 10"),
        (80, "--score 1"),
        (60, "--swaps 1"),
        (20, "--score 4 --min-swaps"),
    ] {
        let board = random(side, side, 6, 1).join("\n");
        let answer = solve(&format!("{flags} --memory 500"), &board);
        assert_eq!(answer["status"], "solved", "{flags}");
        assert!(answer["clauses"].as_u64() < Some(100_000), "{answer}");
    }
}

#[test]
fn a_formula_that_will_not_fit_still_leaves_a_good_plan() {
    let answer = solve("--memory 30", &random(20, 20, 6, 1).join("\n"));
    assert_eq!(
        (&answer["status"], &answer["proved_by"]),
        (&"unknown".into(), &Value::Null)
    );
    assert!(answer["score"].as_u64() > Some(60), "{answer}");
}

#[test]
fn every_order_of_independent_swaps_is_counted() {
    let board = ["rrgr"; 4].join("#");
    for engine in ["sat", "search", "auto"] {
        let plans = |score| {
            crushsat(
                &format!("count - --score {score} --json --engine {engine}"),
                &board,
            )
            .json()
        };
        assert_eq!(
            (&plans(3)["plans"], &plans(3)["complete"]),
            (&24.into(), &true.into())
        );
        assert_eq!(
            (&plans(5)["plans"], &plans(5)["complete"]),
            (&0.into(), &true.into())
        );
    }
    assert_eq!(
        crushsat("count - --score 3 --encoding local", &board).status,
        2
    );
}
