//! Random boards: dense ones, and those whose swaps mostly leave each other alone.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use itertools::{Itertools, izip};

use crate::inputs::{Scratch, Shape};
use crate::run::{Runs, Solved, solve};
use crate::table::Table;

const DENSE_SEEDS: RangeInclusive<u64> = 101..=103;
const SPARSE_SEEDS: RangeInclusive<u64> = 1..=10;
const ROOMS: u64 = 20;

pub fn tables(scratch: &Scratch) -> Vec<Table> {
    vec![dense(scratch), stopped(scratch), sparse(scratch)]
}

fn solve_dense(scratch: &Scratch, side: usize, flags: &str) -> Vec<Solved> {
    let board = |seed| scratch.board(Shape::square(side, 6), seed);
    DENSE_SEEDS.map(|seed| solve(&board(seed), flags)).collect()
}

fn dense(scratch: &Scratch) -> Table {
    let heading =
        "board | question | search | SAT | `auto` | `auto` less twice the better, at most";
    let mut table = Table::new("dense", 2, heading);
    for (side, question) in [
        (8, "--max-score"),
        (12, "--max-score --swaps 5"),
        (20, "--max-score --swaps 3"),
        (20, "--score 10"),
        (80, "--score 1"),
        (100, "--max-score --swaps 1"),
    ] {
        let by = |engine| solve_dense(scratch, side, &format!("{question} --engine {engine}"));
        let [search, sat, auto] = ["search", "sat --timeout 10", "auto"].map(by);
        let mut excess = f64::MIN;
        for (search, sat, auto) in izip!(&search, &sat, &auto) {
            if question.contains("max") && sat.is_decided() {
                assert_eq!(sat.score, search.score, "the engines disagree");
            }
            excess = excess.max(auto.seconds - 2.0 * search.seconds.min(sat.seconds));
        }
        let medians = [search, sat, auto].map(|runs| Runs::new(&runs).median());
        let medians = medians.join(" | ");
        table.row(format!(
            "{side} x {side} | `{question}` | {medians} | {excess:.2}"
        ));
    }
    table
}

fn stopped(scratch: &Scratch) -> Table {
    let mut table = Table::new("stopped", 1, "board | search | SAT");
    for side in [9, 20] {
        let [search, sat] = ["search", "sat"].map(|engine| {
            let runs = solve_dense(scratch, side, &format!("--engine {engine} --timeout 5"));
            runs.iter().map(|run| run.score).join(", ")
        });
        table.row(format!("{side} x {side} | {search} | {sat}"));
    }
    table
}

fn sparse(scratch: &Scratch) -> Table {
    let mut table = Table::new("sparse", 2, "board | flags | median | slowest | most MB");
    let mut row = |name: &str, flags: &str, board: &dyn Fn(u64) -> PathBuf| {
        let solve = |seed| solve(&board(seed), &format!("{flags} --timeout 60"));
        let runs = SPARSE_SEEDS.map(solve).collect_vec();
        let runs = Runs::new(&runs);
        let (median, slowest, memory) = (runs.median(), runs.slowest(), runs.most_megabytes());
        table.row(format!(
            "{name} | `{flags}` | {median} | {slowest} | {memory}"
        ));
    };
    for flags in ["--engine sat --swaps 40", "--engine search --swaps 40"] {
        let board = |seed| scratch.file(rooms(seed));
        row("20 rooms of 5 x 5, 4 colours", flags, &board);
    }
    for (height, colours, flags) in [
        (8, 26, "--engine sat"),
        (6, 16, "--engine sat"),
        (8, 6, "--engine sat --swaps 3"),
    ] {
        let shape = Shape {
            width: 1000,
            height,
            colours,
        };
        let name = format!("{height} rows of 1,000, {colours} colours");
        row(&name, flags, &|seed| scratch.board(shape, seed));
    }
    table
}

/// Rooms side by side, with walls between.
fn rooms(seed: u64) -> String {
    let room = |number| Shape::square(5, 4).board(seed * ROOMS + number).rows();
    let rooms = (0..ROOMS).map(room).collect_vec();
    let row = |y: usize| rooms.iter().map(|room| &room[y]).join("#");
    (0..5).map(row).join("\n")
}
