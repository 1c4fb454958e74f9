//! Ordinary questions about random boards of six colours: what a person gets, and what SAT does alone.
//!
//! `cargo bench --bench ordinary -- [--seeds N] [--first-seed N]`

mod common;

use clap::Parser;
use common::{Measured, measure, median};
use itertools::Itertools;

#[derive(Parser)]
struct Args {
    /// How many boards for each question
    #[arg(long, default_value_t = 3)]
    seeds: u64,
    #[arg(long, default_value_t = 101)]
    first_seed: u64,
    /// For SAT alone, and for both engines where no proof is in reach
    #[arg(long, default_value_t = 5.0)]
    timeout: f64,
}

const PROVABLE: [(usize, &str); 6] = [
    (8, "--max-score"),
    (12, "--swaps 5"),
    (20, "--swaps 3"),
    (20, "--score 10"),
    (80, "--score 1"),
    (100, "--swaps 1"),
];

fn main() {
    let args = Args::parse_from(common::arguments());
    let folder = tempfile::tempdir().unwrap();
    let solve = |side, flags: String| {
        let boards = (args.first_seed..)
            .take(args.seeds as usize)
            .map(|seed| common::random_board(folder.path(), side, seed));
        boards
            .map(|board| measure("solve", &board, &format!("{flags} --json")))
            .collect_vec()
    };
    println!(
        "| board | question | search, s | auto, s | most that auto takes over 3 x search, s | SAT, s |\n| --- | --- | ---: | ---: | ---: | ---: |"
    );
    for (side, question) in PROVABLE {
        let [search, auto] =
            ["search", "auto"].map(|engine| solve(side, format!("{question} --engine {engine}")));
        let sat = solve(side, format!("{question} --timeout {}", args.timeout));
        let excess = auto
            .iter()
            .zip(&search)
            .map(|(auto, search)| auto.seconds - 3.0 * search.seconds)
            .fold(f64::MIN, f64::max);
        let [search, auto, sat] = [search, auto, sat].map(typical);
        println!("| {side} x {side} | `{question}` | {search} | {auto} | {excess:.2} | {sat} |");
    }
    println!("\n| board | scores at the time-out: SAT | search |\n| --- | --- | --- |");
    for side in [9, 20] {
        let [sat, search] = ["sat", "search"].map(|engine| {
            let runs = solve(
                side,
                format!("--engine {engine} --timeout {}", args.timeout),
            );
            runs.iter()
                .map(|run| run.json()["score"].clone())
                .join(", ")
        });
        println!("| {side} x {side} | {sat} | {search} |");
    }
}

fn typical(runs: Vec<Measured>) -> String {
    let over = runs.iter().map(Measured::over).max().unwrap();
    format!(
        "{over}{:.3}",
        median(runs.iter().map(|run| run.seconds).collect())
    )
}
