//! Boards whose swaps mostly do not affect each other: rooms, and long random boards.
//!
//! `cargo bench --bench independent -- [--seeds N]`

mod common;

use std::path::{Path, PathBuf};

use clap::Parser;
use common::{Measured, measure, median};
use itertools::Itertools;

#[derive(Parser)]
struct Args {
    /// How many boards of each kind
    #[arg(long, default_value_t = 10)]
    seeds: u64,
    #[arg(long, default_value_t = 60.0)]
    timeout: f64,
}

const ROOMS: u64 = 20;

fn main() {
    let args = Args::parse_from(common::arguments());
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    println!(
        "| board | flags | proved | median, s | slowest, s | most MB |\n| --- | --- | ---: | ---: | ---: | ---: |"
    );
    let row = |name: &str, board: &dyn Fn(u64) -> PathBuf, flags: &str| {
        let all_flags = format!("{flags} --json --memory 4G --timeout {}", args.timeout);
        let runs = (1..=args.seeds)
            .map(|seed| measure("solve", &board(seed), &all_flags))
            .collect_vec();
        let proved = runs.iter().filter(|run| run.is_decided()).count();
        let typical = median(runs.iter().map(|run| run.seconds).collect());
        let slowest = runs
            .iter()
            .max_by(|a, b| a.seconds.total_cmp(&b.seconds))
            .map(Measured::time)
            .unwrap();
        let memory = runs
            .iter()
            .map(|run| run.peak_megabytes)
            .fold(0.0, f64::max);
        println!(
            "| {name} | `{flags}` | {proved} of {} | {typical:.3} | {slowest} | {memory:.0} |",
            args.seeds
        );
    };
    for flags in ["--swaps 40 --engine sat", "--swaps 40 --engine search"] {
        row(
            "20 rooms of 5 x 5, 4 colours",
            &|seed| rooms(folder, seed),
            flags,
        );
    }
    for (height, colours, flags) in [
        (8, 26, "--max-score"),
        (6, 16, "--max-score"),
        (8, 6, "--swaps 3"),
    ] {
        let board = |seed| common::random_rectangle(folder, 1000, height, colours, seed);
        row(
            &format!("{height} rows of 1,000, {colours} colours"),
            &board,
            flags,
        );
    }
}

/// Rooms side by side, with walls between.
fn rooms(folder: &Path, seed: u64) -> PathBuf {
    let read = |room| {
        std::fs::read_to_string(common::random_rectangle(
            folder,
            5,
            5,
            4,
            seed * ROOMS + room,
        ))
        .unwrap()
    };
    let rooms = (0..ROOMS).map(read).collect_vec();
    let row = |from_bottom| {
        rooms
            .iter()
            .filter_map(|room| room.lines().nth_back(from_bottom))
            .join("#")
    };
    let path = folder.join("rooms.txt");
    std::fs::write(&path, (0..5).rev().map(row).join("\n")).unwrap();
    path
}
