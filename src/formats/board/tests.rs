//! What is written reads back, and no text makes a reader panic.

use itertools::Itertools;

use super::*;
use crate::formats::fuzz;
use crate::game::{Board, Cell, Colour, Specials};
use crate::generate::random::odd_problem;
use crate::generate::rng::Rng;

const NAMES: [&str; 26] = [
    "r",
    "G",
    "b",
    "x",
    "0",
    "1",
    "2",
    "10",
    "11",
    "3",
    "a",
    "None",
    "NA",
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

/// What stands between cells, and for an empty one.
const PLAIN_FORMS: [(&str, &str); 8] = [
    ("", "."),
    (" ", "."),
    (",", "."),
    (";", "."),
    ("\t", "."),
    (",", ""),
    (";", ""),
    ("\t", ""),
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

    let mut json = serde_json::to_value(Rows::under(&problem.board, problem.specials)).unwrap();
    json["specials"] = problem.specials.to_string().into();
    let json = json.to_string();
    let from_json: Problem = json
        .parse()
        .unwrap_or_else(|error| panic!("{error}\n{json}"));
    assert_eq!(from_json.board, read.board, "{json}");
}

#[test]
fn every_problem_reads_back_whatever_its_colours_are_called() {
    let mut rng = Rng::new(1);
    for _ in 0..10_000 {
        let mut problem = odd_problem(&mut rng);
        let palette = std::iter::repeat_with(|| rng.pick(&NAMES).to_owned());
        let palette = palette.unique().take(5).collect();
        let mut board = Board::empty(problem.board.width(), problem.board.height(), palette);
        let is_sparse = rng.one_in(4);
        for site in board.sites().filter(|_| !is_sparse || rng.one_in(4)) {
            board[site] = problem.board[site];
        }
        if rng.one_in(4) {
            problem.specials = Specials::Bejeweled;
            let gems = [
                Cell::Power(Colour(0)),
                Cell::Power(Colour(1)),
                Cell::Hypercube,
                Cell::Bomb(1),
                Cell::Bomb(99),
            ];
            for site in board.sites() {
                board[site] = if rng.one_in(5) {
                    rng.pick(&gems)
                } else {
                    board[site]
                };
            }
        }
        problem.board = board;
        assert_reads_back(&problem);
    }
}

/// A board whose colours are digits or letters. Often its sides count, or are empty.
fn edgy_board(rng: &mut Rng) -> Vec<Vec<char>> {
    let (width, height) = (rng.between(2, 7), rng.between(1, 7));
    let cells = rng
        .pick(&["12", "123", "5656.", "0123..", "123456789", "789..#*"])
        .chars()
        .collect_vec();
    let mut rows = vec![vec!['.'; width]; height];
    rows.iter_mut()
        .flatten()
        .for_each(|cell| *cell = rng.pick(&cells));
    for side in 0..4 {
        let (kind, first) = (rng.below(5), rng.below(3));
        let length = if side < 2 { width } else { height };
        for index in 0..length {
            let (row, column) = [
                (0, index),
                (height - 1, index),
                (index, 0),
                (index, width - 1),
            ][side];
            let digit = |value: usize| char::from(b'0' + value as u8);
            rows[row][column] = match kind {
                0 => digit(first + index),
                1 => digit(first + length - 1 - index),
                2 => '.',
                _ => rows[row][column],
            };
        }
    }
    // Four letters that count, and are no colours, would be labels.
    if width.max(height) < 4 && rng.one_in(2) {
        let digits = rows
            .iter_mut()
            .flatten()
            .filter(|cell| cell.is_ascii_digit());
        digits.for_each(|cell| *cell = char::from(b"zabcdefghi"[*cell as usize - 48]));
    }
    rows
}

#[test]
fn a_board_in_any_plain_form_reads_as_itself_or_is_refused_with_both_readings() {
    let (mut rng, mut read, mut refused) = (Rng::new(1), 0, 0);
    for _ in 0..1500 {
        let rows = edgy_board(&mut rng);
        let expected = rows.iter().map(String::from_iter).collect_vec();
        let moves = rng.pick(&["", "moves: free\n"]);
        // pandas writes floats where a column has an empty cell.
        let suffix = rng.pick(&["", "", ".0"]);
        for (gap, empty) in PLAIN_FORMS {
            // Blank rows under a sheet are left out, as nothing could rest on them.
            if empty.is_empty() && rows[rows.len() - 1].iter().all(|&cell| cell == '.') {
                continue;
            }
            let suffix = if gap.is_empty() { "" } else { suffix };
            let spelled = |&cell: &char| match cell {
                '.' => empty.to_owned(),
                '0'..='9' => format!("{cell}{suffix}"),
                _ => cell.into(),
            };
            let mut lines = rows.iter().map(|row| row.iter().map(spelled).join(gap));
            let text = format!("{moves}{}\n", lines.join("\n"));
            match text.parse::<Problem>().map_err(|error| error.to_string()) {
                Ok(problem) => {
                    assert_eq!(problem.board.rows(), expected, "\n{text}");
                    read += 1;
                }
                Err(error) => {
                    let has_both = error
                        .split_once("could be")
                        .is_some_and(|(_, readings)| readings.contains(" or "));
                    assert!(has_both && !gap.is_empty(), "{error}\n{text}");
                    refused += 1;
                }
            }
        }
    }
    assert!(
        refused > 0 && read > 3 * refused,
        "{read} read, {refused} refused"
    );
}

#[test]
fn a_written_board_reads_back_though_it_is_ragged_without_its_first_column() {
    let problem = parse_written("3 rgb\n2 gbr\n1 rgbr").unwrap();
    assert_eq!(problem.board.width(), 2);
    assert_reads_back(&problem);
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

const SAMPLES: [&str; 25] = [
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
    include_str!("../../../tests/data/inputs/same/as-shown.txt"),
    include_str!("../../../tests/data/inputs/same/box.txt"),
    include_str!("../../../tests/data/inputs/same/markdown.txt"),
    include_str!("../../../tests/data/inputs/same/pandas.csv"),
    include_str!("../../../tests/data/inputs/zeros/numpy.txt"),
    "Swap 1: [1, 1] <-> [1, 2]\n   1  2      1  2\n1 [r][g]  1 (g) r\n   swap\n",
    "  abc\n3|r-g|3\n2|grg|2\n1|rgr|1\n  abc\n",
    "1: r,None\n2: g,r\n",
    "x,1,2,3,x\nA,r,,g,A\nB,g,r,g,B\nC,r,g,r,C\n,1,2,3,\n",
    "b = array([['r', None], # top\n  ('g', np.int64(2))], dtype=object)",
    "0 [r, #]\n1 [g, r]\n",
    "{'swaps': 2, 'board': [1 2; 2. 1]}",
    "specials: bejeweled\nr+ @ .\n!12 r 3+\n",
    "rules: paper\n1 red\n2 NA\n3 red\n",
];

#[test]
fn a_name_that_would_be_too_long_to_read_back_is_refused() {
    let refusal = "0 27483e+48".parse::<Problem>().unwrap_err().to_string();
    assert!(refusal.contains("longer than a colour's 40"), "{refusal}");
    assert_reads_back(&"0 27483e+35".parse().unwrap());
}

#[test]
fn fuzz_boards() {
    fuzz::run_on_text(&SAMPLES, |text| {
        text.parse().inspect(assert_reads_back).is_ok()
    });
}
