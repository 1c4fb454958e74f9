//! What a second thread gives search, and how search compares with another build of the command.

use std::path::{Path, PathBuf};

use crate::inputs::{Scratch, Shape, boards_in, name};
use crate::run::{CRUSHSAT, solve_by};
use crate::table::{Table, rounded};

const FEWEST: &str = "--clear --min-swaps";
/// Each figure is the best of this many runs.
const RUNS: usize = 2;

/// Some boards, whose times are added up.
struct Work {
    name: String,
    boards: Vec<PathBuf>,
    flags: &'static str,
}

impl Work {
    /// The puzzles whose names start with one of these `prefixes`.
    fn puzzles(title: &str, folder: &Path, prefixes: &[&str]) -> Self {
        let mut boards = boards_in(folder);
        boards.retain(|board| prefixes.iter().any(|start| name(board).starts_with(start)));
        let (name, flags) = (title.into(), FEWEST);
        Self {
            name,
            boards,
            flags,
        }
    }

    fn random(scratch: &Scratch, [width, height]: [usize; 2], flags: &'static str) -> Self {
        let shape = Shape {
            width,
            height,
            colours: 6,
        };
        Self {
            name: format!("{width} x {height}, `{flags}`"),
            boards: vec![scratch.board(shape, 101)],
            flags,
        }
    }

    /// For each program with its threads. They take turns, so that a slow minute is slow for all.
    fn seconds<const N: usize>(&self, contestants: [(&Path, usize); N]) -> [f64; N] {
        let mut best = [f64::MAX; N];
        for (index, &(program, threads)) in contestants.iter().enumerate().cycle().take(RUNS * N) {
            let flags = format!("{} --engine search --threads {threads}", self.flags);
            let runs = self
                .boards
                .iter()
                .map(|board| solve_by(program, board, &flags));
            best[index] = best[index].min(runs.map(|run| run.seconds).sum());
        }
        best
    }
}

pub fn speedup(ioi: &Path, games: &Path, scratch: &Scratch) -> Table {
    let mut table = Table::new("threads", 1, "work | one thread | two | speed-up");
    for work in [
        Work::puzzles("vexed-05-08", games, &["vexed-05-08"]),
        Work::puzzles("vexed-05-54", games, &["vexed-05-54"]),
        Work::puzzles("ioi-50", ioi, &["ioi-50"]),
        Work::random(scratch, [5, 7], "--rules classic --moves free --swaps 8"),
        Work::random(scratch, [12, 12], "--swaps 6"),
    ] {
        let [one, two] = work.seconds([1, 2].map(|threads| (Path::new(CRUSHSAT), threads)));
        let times = [one, two].map(rounded).join(" | ");
        table.row(format!("{} | {times} | {:.2}", work.name, one / two));
    }
    table
}

pub fn against(other: &Path, ioi: &Path, games: &Path, scratch: &Scratch) -> Table {
    let mut table = Table::new("against", 1, "work | the other | this one | ratio");
    let puzzles = [
        Work::puzzles("Islands of Insight", ioi, &["ioi"]),
        Work::puzzles("Bejeweled 2", games, &["gems", "jewels"]),
        Work::puzzles(
            "Panel Attack, 40 to 69",
            games,
            &["panel-4", "panel-5", "panel-6"],
        ),
        Work::puzzles("Vexed, packs 1 and 3", games, &["vexed-01", "vexed-03"]),
        Work::puzzles("vexed-05-47", games, &["vexed-05-47"]),
    ];
    let random = [
        ([8, 8], "--swaps 9"),
        ([10, 10], "--swaps 6"),
        ([12, 12], "--swaps 5"),
        ([12, 12], "--rules classic --swaps 5"),
        ([20, 20], "--swaps 3"),
        ([40, 40], "--swaps 2"),
        ([100, 100], "--swaps 1"),
        ([100, 100], "--score 1000"),
        ([6, 200], "--swaps 2"),
    ];
    let random = random.map(|(sides, flags)| Work::random(scratch, sides, flags));
    for work in puzzles.into_iter().chain(random) {
        let [theirs, ours] = work.seconds([(other, 1), (Path::new(CRUSHSAT), 1)]);
        let times = [theirs, ours].map(rounded).join(" | ");
        table.row(format!("{} | {times} | {:.2}", work.name, ours / theirs));
    }
    table
}
