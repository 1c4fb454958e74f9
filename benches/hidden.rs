//! The SAT route on large boards that hide a formula, and against search as the formula grows.
//!
//! `cargo bench --bench hidden -- [--generator COMMAND] [--curve FILE.csv] [FORMULA.cnf...]`

mod common;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::Parser;
use common::{Measured, measure};
use itertools::Itertools;

#[derive(Parser)]
struct Args {
    /// DIMACS files, or folders of them. A random formula of 100 variables is added.
    formulas: Vec<PathBuf>,
    /// A command that takes a DIMACS file and prints a board that holds under every rule set
    /// [default: crushsat reduce, under the paper's rules]
    #[arg(long)]
    generator: Option<String>,
    /// Race the engines on growing formulas instead, and write their times here
    #[arg(long)]
    curve: Option<PathBuf>,
    /// The time limit for search on the largest of those; it gets a tenth of it on the rest
    #[arg(long, default_value_t = 300.0)]
    search_timeout: f64,
}

/// A board file, with a byte for each cell.
#[derive(Clone)]
struct Hidden {
    header: String,
    rows: Vec<Vec<u8>>,
}

impl Hidden {
    fn of(formula: &Path, generator: Option<&str>) -> Self {
        let text = match generator.map(|command| shlex::split(command).unwrap()) {
            Some(words) => String::from_utf8(
                Command::new(&words[0])
                    .args(&words[1..])
                    .arg(formula)
                    .output()
                    .unwrap()
                    .stdout,
            )
            .unwrap(),
            None => measure("reduce", formula, "-o -").stdout,
        };
        let (header, rows): (Vec<_>, Vec<_>) =
            text.lines().partition(|line| line.contains([':', '/']));
        Self {
            header: header.join("\n"),
            rows: rows.into_iter().map(Vec::from).collect(),
        }
    }

    /// Three new colours cycle down each column, and neighbouring columns use different ones.
    fn without_rocks(mut self) -> Self {
        for x in 0..self.rows[0].len() {
            let rocks = self
                .rows
                .iter_mut()
                .map(|row| &mut row[x])
                .filter(|cell| **cell == b'*');
            rocks
                .zip((0..3).cycle())
                .for_each(|(cell, turn)| *cell = b"123456789"[x % 3 * 3 + turn]);
        }
        self
    }

    /// Mirrored, recoloured, and padded with rocks on either side.
    fn disguised(mut self) -> Self {
        let recolour = |&cell: &u8| {
            if cell.is_ascii_lowercase() {
                b'z' - (cell - b'a')
            } else {
                cell
            }
        };
        for row in &mut self.rows {
            *row = [
                vec![b'*'; 7],
                row.iter().rev().map(recolour).collect(),
                vec![b'*'; 12],
            ]
            .concat();
        }
        self
    }

    fn solve(&self, flags: &str) -> Measured {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(
            &file,
            [self.header.as_bytes(), &self.rows.join(&b'\n')].join(&b'\n'),
        )
        .unwrap();
        measure("solve", file.path(), &format!("--json {flags}"))
    }
}

fn main() {
    let args = Args::parse_from(common::arguments());
    let folder = tempfile::tempdir().unwrap();
    if let Some(path) = &args.curve {
        return curve(&args, folder.path(), path);
    }
    println!(
        "| formula | board | flags | verdict | score | clauses | seconds | MB |\n| --- | --- | --- | --- | ---: | ---: | ---: | ---: |"
    );
    for formula in common::files(&args.formulas, "cnf")
        .into_iter()
        .chain([common::random_formula(folder.path(), 100, 430, 1)])
    {
        let board = Hidden::of(&formula, args.generator.as_deref());
        let report = |kind: &str, board: &Hidden, flags: &str| {
            let run = board.solve(&format!("--timeout 120 {flags}"));
            let (answer, name) = (run.json(), formula.file_stem().unwrap().display());
            let (verdict, size) = (
                answer["status"].as_str().unwrap(),
                format!("{} x {}", board.rows[0].len(), board.rows.len()),
            );
            println!(
                "| {name} | {size}{kind} | `{flags}` | {verdict} | {} | {} | {} | {:.0} |",
                answer["score"],
                answer["clauses"],
                run.time(),
                run.peak_megabytes
            );
        };
        let rule_sets = if args.generator.is_some() {
            &["paper", "triples", "classic"][..]
        } else {
            &["paper"]
        };
        for rules in rule_sets {
            report("", &board, &format!("--rules {rules}"));
            if args.generator.is_some() {
                report(
                    ", no rocks",
                    &board.clone().without_rocks(),
                    &format!("--rules {rules}"),
                );
                report(
                    ", disguised",
                    &board.clone().disguised(),
                    &format!("--rules {rules}"),
                );
            }
        }
        report("", &board, "--max-score");
    }
}

fn curve(args: &Args, folder: &Path, path: &Path) {
    const SIZES: [usize; 14] = [3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20, 25, 30];
    let (mut rows, mut search_keeps_up) = (vec!["variables,engine,seconds".to_owned()], true);
    println!(
        "| variables | SAT, s | search, s | SAT is faster by |\n| ---: | ---: | ---: | ---: |"
    );
    for variables in SIZES {
        let formula = common::random_formula(
            folder,
            variables,
            (variables as f64 * 4.3).round() as usize,
            1,
        );
        let board = Hidden::of(&formula, args.generator.as_deref());
        let sat = board.solve("--max-score --engine sat");
        rows.push(format!("{variables},sat,{}", sat.seconds));
        let is_last = SIZES.last() == Some(&variables);
        if search_keeps_up || is_last {
            let timeout = args.search_timeout / if is_last { 1.0 } else { 10.0 };
            let search = board.solve(&format!("--max-score --engine search --timeout {timeout}"));
            search_keeps_up = search.is_decided();
            assert!(
                !search_keeps_up || search.json()["score"] == sat.json()["score"],
                "the engines disagree"
            );
            rows.extend(search_keeps_up.then(|| format!("{variables},search,{}", search.seconds)));
            println!(
                "| {variables} | {} | {} | {}{:.1} |",
                sat.time(),
                search.time(),
                search.over(),
                search.seconds / sat.seconds
            );
        }
    }
    fs::write(path, rows.iter().join("\n") + "\n").unwrap();
}
