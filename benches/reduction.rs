//! The round trip: formula, board, CNF, plan, assignment. The solver is given only the board.
//!
//! `cargo bench --bench reduction -- [FORMULA...]`. Seeded formulas of 20 variables come first.

mod common;

use std::fs;
use std::path::{Path, PathBuf};

use crushsat::Problem;
use itertools::Itertools;

const VARIABLES: usize = 20;
const CLAUSES: usize = 91;
const SEEDS: u64 = 4;

fn round_trip(formula: &Path, folder: &Path) -> std::io::Result<()> {
    let [board, plan] = ["board.txt", "plan.json"].map(|name| folder.join(name));
    let reduced = common::measure("reduce", formula, "");
    fs::write(&board, &reduced.stdout)?;
    let solved = common::measure("solve", &board, "--json --timeout 300");
    let answer = solved.json();
    let mut seconds = reduced.seconds + solved.seconds;
    let verdict = match answer["status"].as_str() {
        Some("solved") => {
            fs::write(&plan, &solved.stdout)?;
            let mapped = common::measure("reduce", formula, &format!("--plan {plan:?}"));
            assert!(mapped.stdout.starts_with("s SATISFIABLE\nv "));
            seconds += mapped.seconds;
            "model, checked"
        }
        Some("impossible") => "no model",
        _ => "unknown",
    };
    let problem: Problem = reduced.stdout.parse().unwrap();
    println!(
        "| {} | {} x {} | {} | {verdict} | {:.2} | {seconds:.2} | {:.0} |",
        formula.file_stem().unwrap_or_default().display(),
        problem.board.width(),
        problem.board.height(),
        answer["clauses"],
        solved.cpu_seconds,
        solved.peak_megabytes
    );
    Ok(())
}

fn main() -> std::io::Result<()> {
    let folder = tempfile::tempdir()?;
    println!(
        "| formula | board, columns x rows | clauses solved | answer | CPU seconds to solve \
         | seconds, whole trip | peak MB |\n| --- | --: | --: | --- | --: | --: | --: |"
    );
    for seed in 1..=SEEDS {
        let formula = common::random_formula(folder.path(), VARIABLES, CLAUSES, seed);
        round_trip(&formula, folder.path())?;
    }
    let given = common::arguments().skip(1).map(PathBuf::from).collect_vec();
    for formula in common::files(&given, "cnf") {
        round_trip(&formula, folder.path())?;
    }
    Ok(())
}
