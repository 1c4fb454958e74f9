//! What each optional technique of the SAT route earns, on a board that it is for.

use std::path::Path;

use crate::hidden;
use crate::inputs::{Scratch, Shape};
use crate::run::solve;
use crate::table::Table;

pub fn table(ioi: &Path, scratch: &Scratch) -> Table {
    let mut table = Table::new("techniques", 2, "technique | board | with | without");
    let mut rows = |name: &str, board: &Path, question: &str, techniques: &[&str]| {
        let with = solve(board, question);
        // Three times as long is enough to show that it earns its place.
        let flags = format!("{question} --timeout {}", 3.0 * with.seconds);
        for technique in techniques {
            let (with, without) = (
                with.time(),
                solve(board, &format!("{flags} --without {technique}")),
            );
            table.row(format!(
                "`{technique}` | {name} | {with} | {}",
                without.time()
            ));
        }
    };
    let tuned = ["reach", "dead-colours", "transpositions", "companions"];
    rows("ioi-47", &ioi.join("ioi-47.txt"), "--min-swaps", &tuned);
    let aids = ["play-order", "patterns", "progress", "leftovers"];
    let (board, unaided) = (ioi.join("ioi-46.txt"), "--min-swaps --without reach");
    rows("ioi-46, without `reach`", &board, unaided, &aids);
    let small = scratch.board(Shape::square(7, 5), 1);
    rows("7 x 7, 5 colours", &small, "--encoding tuned", &["cubes"]);
    let dense = scratch.board(Shape::square(20, 6), 101);
    rows("20 x 20, score 10", &dense, "--score 10", &["scouts"]);
    rows("20 x 20, 3 swaps", &dense, "--swaps 3", &["episodes"]);
    let long = Shape {
        width: 1000,
        height: 8,
        colours: 26,
    };
    let local = ["ceilings", "narrow-looks"];
    rows("8 rows of 1,000", &scratch.board(long, 1), "", &local);
    let any_order = hidden::any_order(scratch, 12);
    let symbolic = ["sweeps", "merged-scores", "shared-guards"];
    rows("any order, 12 variables", &any_order, "", &symbolic);
    table
}
