//! Proofs from the rules: their size, the time to write them, and the time for `rate` to check them.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use itertools::Itertools;

use crate::inputs::{Scratch, Shape, boards_in};
use crate::run::{quoted, solve};
use crate::table::{Table, rounded};

/// For solving and writing.
const SECONDS: u32 = 20;

struct Checked {
    megabytes: f64,
    writing: f64,
    checking: f64,
}

pub fn table(ioi: &Path, scratch: &Scratch) -> Table {
    let heading = "question | written in 20 s | most MB | slowest to write | slowest to check";
    let mut table = Table::new("proofs", 1, heading);
    let mut row = |name: &str, question: &str, boards: Vec<PathBuf>| {
        let prove = |board: &PathBuf| prove(board, question, scratch.path());
        let proofs = boards.iter().filter_map(prove).collect_vec();
        let most = |of: fn(&Checked) -> f64| rounded(proofs.iter().map(of).fold(0.0, f64::max));
        table.row(format!(
            "{name} | {} of {} | {} | {} | {}",
            proofs.len(),
            boards.len(),
            most(|proof| proof.megabytes),
            most(|proof| proof.writing),
            most(|proof| proof.checking)
        ));
    };
    row("fewest swaps, `IOI`", "--clear --min-swaps", boards_in(ioi));
    let random = (1..=5).map(|seed| scratch.board(Shape::square(7, 5), seed));
    let name = "highest score in 3 swaps, 7 x 7 of 5 colours";
    row(name, "--max-score --swaps 3", random.collect());
    table
}

/// `None` if the proof was not written in time. One that was has to be right.
fn prove(board: &Path, question: &str, folder: &Path) -> Option<Checked> {
    let proof = format!("--proof {} --proof-from rules", quoted(folder));
    let written = solve(
        board,
        &format!("{question} {proof} --engine race --timeout {SECONDS}"),
    );
    written.is_decided().then(|| {
        let (files, started) = (["formula.cnf", "proof.drat"], Instant::now());
        let mut rate = Command::new("rate");
        let checked = rate.arg("-d").args(files).current_dir(folder).output();
        let verdict = checked
            .expect("this section needs `cargo install rate`")
            .stdout;
        let is_verified = String::from_utf8_lossy(&verdict).contains("s VERIFIED");
        assert!(is_verified, "{}", board.display());
        Checked {
            megabytes: folder.join(files[1]).metadata().unwrap().len() as f64 / 1e6,
            writing: written.seconds,
            checking: started.elapsed().as_secs_f64(),
        }
    })
}
