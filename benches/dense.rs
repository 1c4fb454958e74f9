//! The SAT route on random 8 x 8 boards of six colours, and what each technique is worth.
//!
//! `cargo bench --bench dense -- [--techniques] [PUZZLE...]`

mod common;

use std::path::PathBuf;

use clap::Parser;
use common::{Measured, measure, median};
use itertools::{Itertools, iproduct};

#[derive(Parser)]
struct Args {
    /// Compare techniques and variations instead, at 5 swaps and on these puzzles
    #[arg(long)]
    techniques: bool,
    puzzles: Vec<PathBuf>,
    /// How many random boards
    #[arg(long, default_value_t = 9)]
    boards: u64,
    #[arg(long, default_value_t = 60.0)]
    timeout: f64,
}

const VARIATIONS: [&str; 9] = [
    "",
    "--without cubes",
    "--without companions",
    "--without transpositions",
    "--without dead-colours",
    "--without reach",
    "--at-most-one commander",
    "--cardinality totalizer",
    "--cardinality adder",
];

fn main() {
    let args = Args::parse_from(common::arguments());
    let folder = tempfile::tempdir().unwrap();
    let boards = (1..=args.boards)
        .map(|seed| common::random_board(folder.path(), 8, seed))
        .collect_vec();
    let solve_all = |boards: &[PathBuf], flags: String| {
        let flags = format!("{flags} --json --timeout {}", args.timeout);
        boards
            .iter()
            .map(|board| measure("solve", board, &flags))
            .collect_vec()
    };
    if args.techniques {
        let puzzles = common::files(&args.puzzles, "txt");
        println!(
            "| flags | random: seconds | clauses | conflicts | puzzles: seconds | clauses | conflicts |"
        );
        println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: |");
        for flags in VARIATIONS {
            let random = if flags.contains("dead") {
                &[][..]
            } else {
                &boards
            };
            let puzzles = if flags.contains("cardinality") || flags.contains("cubes") {
                &[][..]
            } else {
                &puzzles
            };
            let random = totals(&solve_all(random, format!("--swaps 5 {flags}")));
            let puzzles = totals(&solve_all(puzzles, format!("--clear --min-swaps {flags}")));
            println!(
                "| `{}` | {random} | {puzzles} |",
                if flags.is_empty() { "default" } else { flags }
            );
        }
        return;
    }
    println!(
        "| swaps | rules | SAT median, s | SAT slowest, s | search median, s |\n| ---: | --- | ---: | ---: | ---: |"
    );
    for (swaps, rules) in iproduct!([3, 5], ["paper", "triples", "classic"]) {
        let [sat, search] = ["sat", "search"].map(|engine| {
            solve_all(
                &boards,
                format!("--swaps {swaps} --rules {rules} --engine {engine}"),
            )
        });
        for (sat, search) in sat.iter().zip(&search).filter(|(sat, _)| sat.is_decided()) {
            assert_eq!(
                sat.json()["score"],
                search.json()["score"],
                "the engines disagree"
            );
        }
        let slowest = sat
            .iter()
            .max_by(|a, b| a.seconds.total_cmp(&b.seconds))
            .unwrap()
            .time();
        let [sat, search] =
            [sat, search].map(|runs| median(runs.iter().map(|run| run.seconds).collect()));
        println!("| {swaps} | {rules} | {sat:.2} | {slowest} | {search:.3} |");
    }
}

/// Seconds, clauses and conflicts, as table cells. A run that was stopped makes them lower bounds.
fn totals(runs: &[Measured]) -> String {
    if runs.is_empty() {
        return " | | ".into();
    }
    let over = runs.iter().map(Measured::over).max().unwrap();
    let sum = |key: &str| {
        runs.iter()
            .filter_map(|run| run.json()[key].as_u64())
            .sum::<u64>()
    };
    let seconds: f64 = runs.iter().map(|run| run.seconds).sum();
    format!(
        "{over}{seconds:.2} | {} | {over}{}",
        sum("clauses"),
        sum("conflicts")
    )
}
