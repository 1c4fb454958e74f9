//! The round trip: formula, board, CNF, plan, assignment. The solver is given only the board.
//!
//! `cargo bench --bench reduction -- [FORMULA...]`. Seeded formulas of 20 variables come first.

mod common;

use std::fs;
use std::path::{Path, PathBuf};

use crushsat::Problem;
use itertools::Itertools;

const VARIABLES: u64 = 20;
const CLAUSES: usize = 91;
const SEEDS: u64 = 4;

/// Uniform random 3-SAT, at the ratio where it is hardest.
fn random_formula(mut state: u64) -> String {
    let mut draws = std::iter::repeat_with(|| {
        state = state.wrapping_mul(6_364_136_223_846_793_005) ^ 1;
        (state >> 33) % (2 * VARIABLES)
    });
    let clause = |_| {
        let three = draws.by_ref().unique_by(|draw| draw / 2).take(3);
        let literal = |draw| format!("{}{} ", ["", "-"][draw as usize % 2], draw / 2 + 1);
        three.map(literal).join("") + "0\n"
    };
    format!("p cnf {VARIABLES} {CLAUSES}\n") + &(0..CLAUSES).map(clause).join("")
}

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
        let name = format!("random-{VARIABLES}-{CLAUSES}-{seed}.cnf");
        let formula = folder.path().join(name);
        fs::write(&formula, random_formula(seed))?;
        round_trip(&formula, folder.path())?;
    }
    let given = common::arguments().skip(1).map(PathBuf::from).collect_vec();
    for formula in common::files(&given, "cnf") {
        round_trip(&formula, folder.path())?;
    }
    Ok(())
}
