//! How fast `encode` writes formulas, and whether its time and memory stay linear in their size.
//!
//! `cargo bench --bench writing`

mod common;

use common::measure;

fn main() {
    let folder = tempfile::tempdir().unwrap();
    println!(
        "| board | encoding | file | clauses | seconds | million clauses a second | bytes of memory a clause |"
    );
    println!("| --- | --- | --- | ---: | ---: | ---: | ---: |");
    for (side, encoding, name) in [
        (8, "plain", "board.cnf"),
        (14, "plain", "board.cnf"),
        (23, "plain", "board.cnf"),
        (14, "plain", "board.cnf.gz"),
        (8, "tuned --without reach", "board.cnf"),
        (14, "tuned --without reach", "board.cnf"),
        (23, "tuned --without reach", "board.cnf"),
    ] {
        let (board, flags) = (
            common::random_board(folder.path(), side, 1),
            format!("--clear --swaps 5 --encoding {encoding}"),
        );
        let run = measure(
            "encode",
            &board,
            &format!("{flags} -o '{}'", folder.path().join(name).display()),
        );
        // Or the next run would pay for deleting it.
        std::fs::remove_file(folder.path().join(name)).unwrap();
        let stats = measure("stats", &board, &format!("{flags} --json")).json();
        let clauses = stats["encodings"][0]["rules"]
            .as_array()
            .unwrap()
            .last()
            .unwrap()["clauses"]
            .as_f64()
            .unwrap();
        let (rate, bytes) = (
            clauses / run.seconds / 1e6,
            run.peak_megabytes * 1_048_576.0 / clauses,
        );
        println!(
            "| {side} x {side} | `{encoding}` | {name} | {clauses} | {:.2} | {rate:.1} | {bytes:.0} |",
            run.seconds
        );
    }
}
