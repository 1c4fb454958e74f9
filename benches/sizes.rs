//! What each rule costs in the formulas for Bejeweled's puzzles with special gems.

use std::path::Path;

use itertools::Itertools;
use serde::Deserialize;

use crate::inputs::{boards_in, name};
use crate::run::{crushsat, quoted};
use crate::table::Table;

const ENCODINGS: [&str; 3] = ["plain", "tuned --without reach", "tuned"];

/// What `stats --json` prints for one encoding.
#[derive(Deserialize)]
struct Report {
    encodings: [Stats; 1],
}

#[derive(Deserialize)]
struct Stats {
    rules: Vec<Counts>,
}

#[derive(Deserialize)]
struct Counts {
    rule: String,
    clauses: usize,
}

pub fn table(games: &Path) -> Table {
    let mut boards = boards_in(games);
    boards.retain(|board| name(board).starts_with("gems-"));
    let measure = |board: &Path, encoding| {
        let flags = format!("--swaps 5 --json --encoding {encoding}");
        let printed = crushsat(&format!("stats {} {flags}", quoted(board))).stdout;
        let Report { encodings: [stats] } = serde_json::from_str(&printed).unwrap();
        stats.rules
    };
    let of_all = |encoding| Vec::from_iter(boards.iter().map(|board| measure(board, encoding)));
    let columns = ENCODINGS.map(of_all);
    let heading = format!("rule | `{}`", ENCODINGS.join("` | `"));
    let mut table = Table::new("sizes", 1, &heading);
    for (row, Counts { rule, .. }) in columns[0][0].iter().enumerate() {
        let mean = |column: &Vec<Vec<Counts>>| {
            column.iter().map(|rules| rules[row].clauses).sum::<usize>() / column.len()
        };
        table.row(format!("{rule} | {}", columns.iter().map(mean).join(" | ")));
    }
    table
}
