//! The SAT route on large boards that hide a formula, and against search as the formula grows.
//!
//! `cargo bench --bench hidden -- [--kind KIND] [--variables N,N] [FORMULA.cnf...]`

#[path = "../common/mod.rs"]
mod common;
mod sheet;
mod walled;

use std::fs;
use std::path::{Path, PathBuf};

use clap::{Parser, ValueEnum};
use common::{Measured, measure};
use itertools::{Itertools, iproduct};
use sheet::Sheet;

#[derive(Parser)]
struct Args {
    /// DIMACS files, or folders of them, instead of random formulas
    formulas: Vec<PathBuf>,
    /// The boards to make
    #[arg(long, value_delimiter = ',', default_value = "any-order,reduce,walled")]
    kind: Vec<Kind>,
    /// The sizes of the random formulas [default: 20,30 for any-order, 100,250 for reduce, 50,100 for walled]
    #[arg(long, value_delimiter = ',')]
    variables: Vec<usize>,
    /// How many formulas of each size; their clauses go from 4.3 to 4.6 a variable
    #[arg(long, default_value_t = 2)]
    seeds: usize,
    /// Also try other rules, disguises, goals and limits on swaps
    #[arg(long)]
    variants: bool,
    /// More flags for `solve`, such as '--without sweeps'
    #[arg(long, default_value = "--timeout 300", allow_hyphen_values = true)]
    flags: String,
    /// Race the engines on growing walled boards instead, and write their times here
    #[arg(long)]
    curve: Option<PathBuf>,
    /// The time limit for search on the largest of those; it gets a tenth of it on the rest
    #[arg(long, default_value_t = 300.0)]
    search_timeout: f64,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    /// `crushsat reduce --any-order`
    AnyOrder,
    /// `crushsat reduce`, which holds under the paper's rules only
    Reduce,
    /// Variables in turn, among walls and rocks
    Walled,
}

impl Kind {
    fn board(self, formula: &Path) -> Sheet {
        let reduced = |flags| Sheet::parse(&measure("reduce", formula, flags).stdout);
        match self {
            Kind::AnyOrder => reduced("--any-order"),
            Kind::Reduce => reduced(""),
            Kind::Walled => walled::board(&fs::read_to_string(formula).unwrap()),
        }
    }

    fn formulas(self, args: &Args, folder: &Path) -> Vec<PathBuf> {
        if !args.formulas.is_empty() {
            return common::files(&args.formulas, "cnf");
        }
        let sizes: &[usize] = match self {
            _ if !args.variables.is_empty() => &args.variables,
            Kind::AnyOrder => &[20, 30],
            Kind::Reduce => &[100, 250],
            Kind::Walled => &[50, 100],
        };
        let random = |(&variables, seed): (&usize, usize)| {
            let hundredths = 430 + 30 * seed / (args.seeds - 1).max(1);
            let clauses = variables * hundredths / 100;
            common::random_formula(folder, variables, clauses, seed as u64 + 1)
        };
        iproduct!(sizes, 0..args.seeds).map(random).collect()
    }
}

fn solve(board: &Sheet, flags: &str) -> Measured {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, board.bytes()).unwrap();
    measure("solve", file.path(), &format!("--json {flags}"))
}

fn main() {
    let args = Args::parse_from(common::arguments());
    let folder = tempfile::tempdir().unwrap();
    if let Some(path) = &args.curve {
        return curve(&args, folder.path(), path);
    }
    println!(
        "| kind | formula | columns x rows | variant | verdict | score | clauses | seconds | CPU seconds | MB |\n\
         | --- | --- | --- | --- | --- | ---: | ---: | ---: | ---: | ---: |"
    );
    for &kind in &args.kind {
        for formula in kind.formulas(&args, folder.path()) {
            report(&args, kind, &formula);
        }
    }
}

fn report(args: &Args, kind: Kind, formula: &Path) {
    let row = |look: &str, board: &Sheet, flags: &str| {
        let run = solve(board, &format!("{} {flags}", args.flags));
        let answer = run.json();
        println!(
            "| {} | {} | {} x {} | {} | {} | {} | {} | {} | {:.2} | {:.0} |",
            kind.to_possible_value().unwrap().get_name(),
            formula.file_stem().unwrap().display(),
            board.rows[0].len(),
            board.rows.len(),
            format!("{flags} {look}").trim(),
            answer["status"].as_str().unwrap(),
            answer["score"],
            answer["clauses"],
            run.time(),
            run.cpu_seconds,
            run.peak_megabytes
        );
    };
    let board = kind.board(formula);
    row("", &board, "");
    if !args.variants {
        return;
    }
    for flags in ["--max-score", "--max-score --swaps 10", "--min-swaps"] {
        row("", &board, flags);
    }
    if kind != Kind::Reduce {
        row("no rocks", &board.clone().without_rocks(), "");
        row("", &board, "--rules triples");
        row("", &board, "--rules classic");
        for flags in ["--rules paper", "--rules triples", "--rules classic"] {
            row("disguised", &board.clone().disguised(), flags);
        }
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
        let board = Kind::Walled.board(&formula);
        let sat = solve(&board, "--max-score --engine sat");
        rows.push(format!("{variables},sat,{}", sat.seconds));
        let is_last = SIZES.last() == Some(&variables);
        if search_keeps_up || is_last {
            let timeout = args.search_timeout / if is_last { 1.0 } else { 10.0 };
            let search = solve(
                &board,
                &format!("--max-score --engine search --timeout {timeout}"),
            );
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
