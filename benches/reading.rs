//! How fast large boards are read, in each form, and how large their pages are.
//!
//! `cargo bench --bench reading -- [BOARD...]`. Each board given is solved, and its page written.

mod common;

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use crushsat::Problem;
use itertools::Itertools;

const SIDE: usize = 2000;
const RUNS: usize = 5;

struct Form {
    name: &'static str,
    colours: [&'static str; 4],
    between_cells: &'static str,
    is_json: bool,
}

const FORMS: [Form; 4] = [
    form("letters", ["r", "g", "b", "y"], "", false),
    form("emoji", ["🔴", "🟢", "🔵", "🟡"], "", false),
    form(
        "CSV of words",
        ["red", "green", "blue", "yellow"],
        ",",
        false,
    ),
    form("JSON of numbers", ["1", "2", "3", "4"], ",", true),
];

const fn form(
    name: &'static str,
    colours: [&'static str; 4],
    between_cells: &'static str,
    is_json: bool,
) -> Form {
    Form {
        name,
        colours,
        between_cells,
        is_json,
    }
}

fn write_board(form: &Form, path: &Path) -> std::io::Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    for y in 0..SIDE {
        let row = (0..SIDE)
            .map(|x| form.colours[(x + 2 * y) % 4])
            .join(form.between_cells);
        match (form.is_json, y) {
            (false, _) => writeln!(out, "{row}")?,
            (true, 0) => write!(out, "[[{row}]")?,
            (true, _) => write!(out, ",\n[{row}]")?,
        }
    }
    writeln!(out, "{}", if form.is_json { "]" } else { "" })?;
    out.flush()
}

fn megabytes(path: &Path) -> std::io::Result<f64> {
    Ok(fs::metadata(path)?.len() as f64 / f64::from(1 << 20))
}

fn main() -> std::io::Result<()> {
    let folder = tempfile::tempdir()?;
    let [board, plan, page] = ["board", "plan", "page"].map(|name| folder.path().join(name));
    println!("| {SIDE} x {SIDE} cells as | file, MB | seconds |\n| --- | --: | --: |");
    for form in &FORMS {
        write_board(form, &board)?;
        let read = |_| {
            let started = Instant::now();
            let problem: Problem = fs::read_to_string(&board).unwrap().parse().unwrap();
            assert_eq!(
                (problem.board.width(), problem.board.height()),
                (SIDE, SIDE)
            );
            started.elapsed().as_secs_f64()
        };
        let seconds = common::median((0..RUNS).map(read).collect());
        println!(
            "| {} | {:.0} | {seconds:.2} |",
            form.name,
            megabytes(&board)?
        );
    }

    let given = common::arguments().skip(1).map(PathBuf::from).collect_vec();
    if !given.is_empty() {
        println!(
            "\n| board | score | page, MB | CPU seconds to write it |\n| --- | --: | --: | --: |"
        );
    }
    for board in common::files(&given, "txt") {
        let solved = common::measure("solve", &board, "--json --timeout 60");
        fs::write(&plan, &solved.stdout)?;
        let flags = format!("'{}' --html '{}'", plan.display(), page.display());
        let seconds = common::measure("replay", &board, &flags).cpu_seconds;
        let name = board.file_name().unwrap_or_default().display();
        println!(
            "| {name} | {} | {:.1} | {seconds:.2} |",
            solved.json()["score"],
            megabytes(&page)?
        );
    }
    Ok(())
}
