//! Large boards that hide a formula.

mod sheet;
mod walled;

use std::fs;
use std::path::{Path, PathBuf};

use crushsat::Status;
use itertools::Itertools;
use sheet::Sheet;

use crate::inputs::Scratch;
use crate::run::{Runs, Solved, crushsat, quoted, solve};
use crate::table::Table;

#[derive(Clone, Copy)]
enum Kind {
    AnyOrder,
    /// As no generator lays it out: mirrored, recoloured, padded, and with no rocks inside.
    Disguised,
    InTurn,
    Walled,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Kind::AnyOrder => "`reduce --any-order`",
            Kind::Disguised => "the same, disguised",
            Kind::InTurn => "`reduce`",
            Kind::Walled => "in turn, among walls",
        }
    }

    fn board(self, formula: &Path) -> Sheet {
        let reduce = |flags| crushsat(&format!("reduce {} {flags}", quoted(formula))).stdout;
        match self {
            Kind::AnyOrder => Sheet::parse(&reduce("--any-order")),
            Kind::Disguised => Kind::AnyOrder.board(formula).without_rocks().disguised(),
            Kind::InTurn => Sheet::parse(&reduce("")),
            Kind::Walled => walled::board(&fs::read_to_string(formula).unwrap()),
        }
    }
}

pub fn any_order(scratch: &Scratch, variables: usize) -> PathBuf {
    let formula = scratch.formula(variables, variables * 43 / 10, 1);
    scratch.file(Kind::AnyOrder.board(&formula).bytes())
}

pub fn table(scratch: &Scratch) -> Table {
    let heading = "board | variables | rows | solved | impossible | `auto` | most MB";
    let mut table = Table::new("hidden", 1, heading);
    for (kind, variables) in [
        (Kind::AnyOrder, 20),
        (Kind::Disguised, 20),
        (Kind::AnyOrder, 30),
        (Kind::AnyOrder, 50),
        (Kind::InTurn, 100),
        (Kind::InTurn, 250),
        (Kind::Walled, 100),
    ] {
        // One formula on either side of the threshold, so that both verdicts are likely.
        let boards = [4.0, 4.8].map(|ratio| {
            let clauses = (ratio * variables as f64) as usize;
            kind.board(&scratch.formula(variables, clauses, 1))
        });
        let rows = boards[0].rows.len();
        let files = boards.map(|board| scratch.file(board.bytes()));
        let runs = files.each_ref().map(|file| solve(file, "--timeout 120"));
        let auto = solve(&files[1], "--timeout 120 --engine auto").time();
        let [solved, impossible] = [Status::Solved, Status::Impossible].map(|status| {
            let counts = |run: &&Solved| run.status == status || !run.is_decided();
            Runs::new(runs.iter().filter(counts)).slowest()
        });
        let (name, memory) = (kind.name(), Runs::new(&runs).most_megabytes());
        table.row(format!(
            "{name} | {variables} | {rows} | {solved} | {impossible} | {auto} | {memory}"
        ));
    }
    table
}

/// Writes `crossover.csv`: each engine's time for the highest score, until it passes 3 seconds.
pub fn write_crossover(scratch: &Scratch) {
    let mut rows = vec!["variables,engine,seconds".to_owned()];
    let boards = [3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20, 25, 30].map(|variables| {
        let formula = scratch.formula(variables, variables * 43 / 10, 1);
        (
            variables,
            scratch.file(Kind::Walled.board(&formula).bytes()),
        )
    });
    for engine in ["sat", "search"] {
        let flags = format!("--max-score --engine {engine} --timeout 3");
        rows.extend(boards.iter().map_while(|(variables, board)| {
            let run = Some(solve(board, &flags)).filter(Solved::is_decided)?;
            Some(format!("{variables},{engine},{}", run.seconds))
        }));
    }
    fs::write(scratch.path().join("crossover.csv"), rows.iter().join("\n")).unwrap();
}
