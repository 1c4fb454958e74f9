//! What is written reads back, and no text makes a reader panic.

use itertools::Itertools;

use super::*;
use crate::formats::plan;
use crate::game::{Board, Cell};
use crate::generate::random::odd_problem;
use crate::generate::rng::Rng;

const NAMES: [&str; 22] = [
    "r",
    "G",
    "b",
    "x",
    "0",
    "1",
    "2",
    "10",
    "11",
    "red",
    "Blue",
    "dark-green",
    "apple",
    "pear",
    "score",
    "rules",
    "sep",
    "é",
    "赤",
    "🍎",
    "❤\u{fe0f}",
    "👨\u{200d}🔬",
];

fn names(board: &Board) -> (usize, Vec<&str>) {
    let names = board.sites().map(|site| board.name(board[site]));
    (board.width(), names.collect())
}

fn assert_reads_back(problem: &Problem) {
    let text = write(problem);
    let read: Problem = text
        .parse()
        .unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!(names(&read.board), names(&problem.board), "{text}");
    let question = Problem {
        board: problem.board.clone(),
        ..read.clone()
    };
    assert_eq!(&question, problem, "{text}");
    assert_eq!(write(&read), text);

    let json = serde_json::to_string(&Rows::of(&problem.board)).unwrap();
    let from_json: Problem = json
        .parse()
        .unwrap_or_else(|error| panic!("{error}\n{json}"));
    assert_eq!(from_json.board, read.board, "{json}");
}

#[test]
fn every_problem_reads_back_whatever_its_colours_are_called() {
    let mut rng = Rng::new(1);
    for _ in 0..20_000 {
        let mut problem = odd_problem(&mut rng);
        let palette = std::iter::repeat_with(|| rng.pick(&NAMES).to_owned());
        let palette = palette.unique().take(5).collect();
        let mut board = Board::empty(problem.board.width(), problem.board.height(), palette);
        let is_sparse = rng.one_in(4);
        for site in board.sites().filter(|_| !is_sparse || rng.one_in(4)) {
            board[site] = problem.board[site];
        }
        problem.board = board;
        assert_reads_back(&problem);
    }
}

#[test]
fn unknown_cells_are_listed_and_the_palette_can_grow() {
    let reading = Reading {
        allow_unknown: true,
        ..Reading::default()
    };
    let file = parse("G?\n?*", &reading).unwrap();
    assert_eq!(file.unknown, [Site { x: 1, y: 1 }, Site { x: 0, y: 0 }]);
    assert_eq!(file.problem.board[file.unknown[0]], Cell::Rock);
    let wider = with_colours(&file.problem.board, 3);
    assert_eq!(wider.palette(), ["G", "r", "b"]);
    assert_eq!(names(&wider), names(&file.problem.board));
}

const SEEDS: [&str; 12] = [
    include_str!("../../../boards/walls.txt"),
    include_str!("../../../boards/words.csv"),
    include_str!("../../../boards/rows.json"),
    "My board\nempty: 0\nwall: -1\n0 12 -1\n3 12 3\n",
    "sep=;\r\nLevel 3;;\r\n;;\r\nswaps;2;\r\n\"r\";;g\r\n;;\r\n",
    "\t🍎\t\n🍇\t❤\u{fe0f}\t🍎\n",
    "columns: 1\nscore: 1\n10\n10\n11\n",
    r#"{"gridWidth": 2, "gridHeight": 2, "cells": [[0, 2], [1, 3]]}"#,
    r#"{"height": 2, "width": 2, "board": [[0, -1], [1, 2.0]]}"#,
    r#"["rg", "gr"]"#,
    r#"{"swaps": [{"from": [2, 1], "to": [2, 2]}], "cleared": true, "board": ["r g"]}"#,
    "solved: so\n1. [2, 1] <-> [2, 2]  +2\nr1c1 down; 3 4 u\n",
];

const SPLICES: [&str; 36] = [
    "\n",
    "\r",
    " ",
    "\t",
    ",",
    ";",
    ":",
    "\"",
    "'",
    "//",
    "```",
    "[",
    "]",
    "{",
    "}",
    ".",
    "#",
    "*",
    "?",
    "-",
    "_",
    "0",
    ".0",
    "99999999999999999999",
    "null",
    "red",
    "columns: 2\n",
    "empty: .\n",
    "\0",
    "\u{1b}",
    "\u{a0}",
    "\u{301}",
    "\u{200d}",
    "🇫",
    "İ",
    "\u{1100}",
];

fn mutated(rng: &mut Rng) -> String {
    let mut text = rng.pick(&SEEDS).chars().collect_vec();
    for _ in 0..rng.between(1, 6) {
        let start = rng.below(text.len() + 1);
        let reach = rng.pick(&[0, 1, 3, 40]);
        let end = (start + rng.between(0, reach)).min(text.len());
        let splice = match rng.below(4) {
            0 => Vec::new(),
            1 => text[start..end].repeat(2),
            _ => rng.pick(&SPLICES).chars().collect(),
        };
        text.splice(start..end, splice);
    }
    text.into_iter().collect()
}

/// Set `FUZZ_ROUNDS` for a longer run.
#[test]
fn mutated_files_are_refused_or_read_back() {
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(30_000, |rounds| rounds.parse().unwrap());
    let mut rng = Rng::new(2);
    let mut accepted = 0;
    for _ in 0..rounds {
        let text = mutated(&mut rng);
        let checked = std::panic::catch_unwind(|| {
            let _ = plan::parse(&text);
            text.parse().inspect(assert_reads_back).is_ok()
        });
        accepted += usize::from(checked.unwrap_or_else(|_| panic!("on {text:?}")));
    }
    assert!(
        accepted > rounds / 20,
        "the mutations are too rough to reach far"
    );
}
