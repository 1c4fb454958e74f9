//! The total work of a split run against the unsplit one.
//!
//! `cargo bench --bench jobs -- [--flags 'QUESTION'] [--engine E] [--jobs 8,64] BOARD_OR_FOLDER...`

mod common;

use std::path::{Path, PathBuf};

use clap::Parser;
use common::{Measured, measure};
use serde_json::Value;

#[derive(Parser)]
struct Args {
    /// Board files, or folders of them
    #[arg(default_values = ["boards/first.txt", "boards/cascade.txt"])]
    boards: Vec<PathBuf>,
    /// Flags that change each board's question
    #[arg(long, default_value = "", allow_hyphen_values = true)]
    flags: String,
    #[arg(long, default_value = "sat")]
    engine: String,
    #[arg(long, value_delimiter = ',', default_value = "8,64")]
    jobs: Vec<usize>,
    /// For the whole and for each job, in seconds
    #[arg(long, default_value_t = 60.0)]
    timeout: f64,
}

impl Args {
    fn solve(&self, board: &Path, question: &str) -> Measured {
        let (engine, timeout) = (&self.engine, self.timeout);
        let flags = format!("{question} --engine {engine} --threads 1 --timeout {timeout} --json");
        measure("solve", board, &flags)
    }
}

fn main() {
    let args = Args::parse_from(common::arguments());
    println!(
        "| board | answer | unsplit, CPU s | jobs | openings merged | split run, CPU s | of it, split and merge | longest job | work ratio |"
    );
    println!("| --- | --- |{}", " ---: |".repeat(7));
    for board in common::files(&args.boards, "txt") {
        let whole = args.solve(&board, &args.flags);
        for &jobs in &args.jobs {
            print_row(&args, &board, jobs, &whole);
        }
    }
}

fn print_row(args: &Args, board: &Path, wanted: usize, whole: &Measured) {
    let folder = tempfile::tempdir().unwrap();
    let quoted = shlex::try_quote(folder.path().to_str().unwrap()).unwrap();
    let flags = format!("{} --jobs {wanted} -o {quoted} --json", args.flags);
    let split = measure("split", board, &flags);
    let (mut total, mut longest) = (0.0, 0.0f64);
    for job in common::files(&[folder.path().into()], "txt") {
        let ran = args.solve(&job, "");
        std::fs::write(job.with_extension("json"), ran.stdout).unwrap();
        total += ran.cpu_seconds;
        longest = longest.max(ran.cpu_seconds);
    }
    let merge = measure("merge", folder.path(), "--json");
    let (answer, expected) = (verdict(&merge.json()), verdict(&whole.json()));
    let is_decided = |run: &Measured| run.json()["status"] != "unknown";
    if is_decided(&merge) && is_decided(whole) {
        assert_eq!(answer, expected, "{}", board.display());
    }
    let overhead = split.cpu_seconds + merge.cpu_seconds;
    total += overhead;
    println!(
        "| {} | {answer} | {:.2}{} | {} | {} | {total:.2} | {overhead:.2} | {longest:.2} | {:.1} |",
        board.file_stem().unwrap().display(),
        whole.cpu_seconds,
        if is_decided(whole) { "" } else { " (unknown)" },
        split.json()["jobs"],
        split.json()["merged"],
        total / whole.cpu_seconds,
    );
}

/// The part of an answer that every right solver gives alike.
fn verdict(answer: &Value) -> String {
    let swaps = answer["swaps"].as_array().unwrap().len();
    if answer["optimal"] != true {
        answer["status"].as_str().unwrap().into()
    } else if answer["swaps_at_least"] == swaps {
        format!("{swaps} swaps")
    } else {
        format!("score {}", answer["score"])
    }
}
