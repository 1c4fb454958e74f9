//! Proofs from the rules: the time to write one, its size, and the time for `rate` to verify it.
//!
//! `cargo bench --bench proofs -- [--random SEEDS] [--timeout SECONDS] FOLDER_OR_BOARD...`

mod common;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use clap::Parser;
use common::measure;

#[derive(Parser)]
struct Args {
    /// Puzzles, for the fewest swaps that clear them
    boards: Vec<PathBuf>,
    /// How many random 7 x 7 boards of five colours, for the highest score in 3 swaps
    #[arg(long, default_value_t = 5)]
    random: u64,
    /// The time limit for solving, writing and verifying together
    #[arg(long, default_value_t = 120.0)]
    timeout: f64,
}

fn main() {
    let (args, folder) = (
        Args::parse_from(common::arguments()),
        tempfile::tempdir().unwrap(),
    );
    let puzzles = common::files(&args.boards, "txt").into_iter();
    let random = (1..=args.random).map(|seed| {
        let path = folder.path().join(format!("random-{seed}.txt"));
        let flags = format!(
            "{} --width 7 --height 7 --colours 5 --seed {seed}",
            quoted(&path)
        );
        measure("generate", Path::new("-o"), &flags);
        (path, "--max-score --swaps 3")
    });
    println!("| board | clauses | formula MB | proof MB | seconds to write | seconds to verify |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: |");
    let verified: Vec<bool> = (puzzles
        .map(|path| (path, "--clear --min-swaps"))
        .chain(random))
    .map(|(board, question)| row(&board, question, folder.path(), args.timeout))
    .collect();
    let count = verified.iter().filter(|&&verified| verified).count();
    println!(
        "\n{count} of {} were written and verified within {} s.",
        verified.len(),
        args.timeout
    );
}

/// Prints a row of the table, and says whether its proof was verified in time.
fn row(board: &Path, question: &str, folder: &Path, timeout: f64) -> bool {
    let name = board.file_stem().unwrap().display();
    let flags = format!(
        "{question} --engine race --json --timeout {timeout} --proof-from rules --proof {}",
        quoted(folder)
    );
    let written = measure("solve", board, &flags);
    if !written.is_decided() {
        println!(
            "| {name} | | | | {} | |",
            written.json()["stopped"].as_str().unwrap()
        );
        return false;
    }
    let files = ["formula.cnf", "proof.drat"].map(|name| folder.join(name));
    let [formula, proof] =
        (files.each_ref()).map(|file| file.metadata().unwrap().len() as f64 / 1e6);
    let (started, left) = (Instant::now(), (timeout - written.seconds).max(0.1));
    let mut rate = Command::new("timeout");
    let checked = rate
        .args([&left.to_string(), "rate", "-d"])
        .args(files)
        .output()
        .unwrap();
    let is_verified = String::from_utf8_lossy(&checked.stdout).contains("s VERIFIED");
    // That is the status with which `timeout` says that it ended the program.
    assert!(
        is_verified || checked.status.code() == Some(124),
        "{name}: {checked:?}"
    );
    println!(
        "| {name} | {} | {formula:.1} | {proof:.1} | {:.1} | {}{:.1} |",
        written.json()["clauses"],
        written.seconds,
        if is_verified { "" } else { "over " },
        started.elapsed().as_secs_f64()
    );
    is_verified
}

fn quoted(path: &Path) -> String {
    shlex::try_quote(path.to_str().unwrap()).unwrap().into()
}
