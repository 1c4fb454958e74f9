//! Levels as games set them: collect so many candies in so many swaps, with a known refill.

use std::ops::RangeInclusive;

use itertools::Itertools;

use crate::inputs::{Scratch, Shape};
use crate::run::{Runs, solve};
use crate::table::Table;

const SEEDS: RangeInclusive<u64> = 1..=10;
const SIDE: usize = 9;
const REFILL: usize = 60;

pub fn table(scratch: &Scratch) -> Table {
    let shape = Shape {
        height: SIDE + REFILL,
        ..Shape::square(SIDE, 6)
    };
    let boards = SEEDS.map(|seed| scratch.board(shape, seed)).collect_vec();
    let heading = "to collect | engine | plans in 2 s | in 10 s | median";
    let mut table = Table::new("levels", 2, heading);
    for (wanted, engine) in [("r=20", "search"), ("r=20", "sat"), ("r=50,g=50", "search")] {
        let level = format!("--rules classic --playable {SIDE} --swaps 15 --collect {wanted}");
        let flags = format!("{level} --engine {engine} --timeout 10");
        let runs = boards
            .iter()
            .map(|board| solve(board, &flags))
            .collect_vec();
        let runs = Runs::new(&runs);
        let [soon, later] = [2.0, 10.0].map(|seconds| runs.proved_within(seconds));
        table.row(format!(
            "`{wanted}` | {engine} | {soon} | {later} | {}",
            runs.median()
        ));
    }
    table
}
