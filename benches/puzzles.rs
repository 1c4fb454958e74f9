//! How long `generate` and `design` take.
//!
//! `cargo bench --bench puzzles`

mod common;

use std::fs;
use std::path::Path;

use common::Measured;
use itertools::Itertools;

const SEEDS: usize = 5;
const TIMEOUT: &str = "--timeout 60";

const REQUESTS: [&str; 8] = [
    "--clear",
    "--clear --width 30 --height 30",
    "--swaps 1",
    "--swaps 5",
    "--swaps 5 --unique",
    "--swaps 8 --unique --colours 6",
    "--swaps 6 --unique --colours 6 --width 8 --height 8",
    "--score 10 --swaps 3 --unique",
];

const GOALS: [&str; 6] = [
    "--score 6 --swaps 2 --engine sat",
    "--score 8 --swaps 3 --engine sat",
    "--score 8 --swaps 3",
    "--score 8 --swaps 3 --unique",
    "--clear",
    "--clear --swaps 4",
];

fn generate(seed: usize, request: &str) -> Measured {
    let first_argument = format!("--seed={seed}");
    let flags = format!("{request} {TIMEOUT}");
    common::measure("generate", Path::new(&first_argument), &flags)
}

/// A 6 x 6 board that four swaps clear, with every third cell unknown, along the diagonals.
fn sketch(seed: usize) -> String {
    let puzzle = generate(seed, "--swaps 4").stdout;
    let hide = |(y, row): (usize, &str)| {
        let cell = |(x, colour)| if (x + y) % 3 == 0 { '?' } else { colour };
        row.chars().enumerate().map(cell).join("") + "\n"
    };
    puzzle.lines().tail(6).enumerate().map(hide).collect()
}

fn print_row(flags: &str, run: impl Fn(usize) -> Measured) {
    let runs = (1..=SEEDS).map(run).collect_vec();
    let made = runs.iter().filter(|run| !run.stdout.is_empty()).count();
    let seconds = runs.iter().map(|run| run.cpu_seconds).collect_vec();
    let slowest = seconds.iter().copied().fold(0.0, f64::max);
    let median = common::median(seconds);
    println!("| `{flags}` | {made} of {SEEDS} | {median:.2} | {slowest:.2} |");
}

fn main() -> std::io::Result<()> {
    let columns = "boards made | median CPU seconds | slowest |\n| --- | --: | --: | --: |";
    println!("| `generate` | {columns}");
    for request in REQUESTS {
        print_row(request, |seed| generate(seed, request));
    }
    let folder = tempfile::tempdir()?;
    let file = |seed: usize| folder.path().join(seed.to_string());
    for seed in 1..=SEEDS {
        fs::write(file(seed), sketch(seed))?;
    }
    println!("\n| `design`, 6 x 6 with 12 unknown cells | {columns}");
    for goal in GOALS {
        let flags = format!("{goal} {TIMEOUT}");
        print_row(goal, |seed| common::measure("design", &file(seed), &flags));
    }
    Ok(())
}
