//! The commands that do not solve.

use itertools::Itertools;

use crate::inputs::{Scratch, Shape};
use crate::run::{crushsat, quoted};
use crate::table::{Table, rounded};

const SIDE: usize = 2000;

pub fn table(scratch: &Scratch) -> Table {
    let mut table = Table::new("commands", 1, "task | seconds");
    let mut row = |task: &str, seconds: f64| table.row(format!("{task} | {}", rounded(seconds)));
    let no_swaps = quoted(&scratch.file("[]"));
    for (form, names, gap) in [
        ("letters", ["r", "g", "b", "y"], ""),
        ("CSV", ["red", "green", "blue", "yellow"], ","),
    ] {
        let line = |y| (0..SIDE).map(|x| names[(x + 2 * y) % 4]).join(gap);
        let board = quoted(&scratch.file((0..SIDE).map(line).join("\n")));
        let ran = crushsat(&format!("replay {board} {no_swaps} --json"));
        row(
            &format!("read and print {SIDE} x {SIDE} cells, as {form}"),
            ran.seconds,
        );
    }
    let board = quoted(&scratch.board(Shape::square(14, 6), 1));
    let (flags, formula) = (
        "--clear --swaps 5 --encoding plain",
        scratch.path().join("f.cnf"),
    );
    let ran = crushsat(&format!("encode {board} {flags} -o {}", quoted(&formula)));
    let megabytes = formula.metadata().unwrap().len() >> 20;
    row(
        &format!("`encode {flags}` at 14 x 14, which writes {megabytes} MB"),
        ran.seconds,
    );
    for flags in [
        "--swaps 5 --unique",
        "--score 10 --swaps 3 --unique",
        "--swaps 3 --rules classic --moves free",
        "--swaps 3 --rules classic --moves push --run 2",
    ] {
        let generate = |seed| {
            let ran = crushsat(&format!("generate {flags} --seed {seed} --timeout 60"));
            assert!(!ran.stdout.is_empty(), "no puzzle for {flags}");
            ran.seconds
        };
        let slowest = (1..=5).map(generate).fold(0.0, f64::max);
        row(&format!("`generate {flags}`, slowest of 5 seeds"), slowest);
    }
    table
}
