//! The search solver on puzzles and on dense boards.
//!
//! `cargo bench --bench search -- [--baseline-cap SECONDS] [--timeout SECONDS] [BOARD or FOLDER]...`
//! finds the fewest swaps that clear each board (by default those of `boards/`), beside a plain
//! breadth-first search on the concrete engine.
//!
//! `cargo bench --bench search -- --dense 8,9 [--seeds N] [--against PROGRAM]` finds the highest
//! score on random square boards of six colours, with no limit on swaps, beside another build.

mod common;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Parser;
use crushsat::{Board, Cell, Game, Problem};
use itertools::{Itertools, iproduct};
use rustc_hash::FxHashSet;

#[derive(Parser)]
struct Args {
    /// Stop the baseline after this long, which makes the ratio a lower bound
    #[arg(long, value_name = "SECONDS", default_value_t = 30.0)]
    baseline_cap: f64,
    /// Stop the search solver after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 300.0)]
    timeout: f64,
    /// Time random boards with these sides instead
    #[arg(long, value_name = "SIDES", value_delimiter = ',')]
    dense: Vec<usize>,
    /// The boards of each side
    #[arg(long, value_name = "N", default_value_t = 5, requires = "dense")]
    seeds: u64,
    /// Another build of crushsat to time on them
    #[arg(long, value_name = "PROGRAM", requires = "dense")]
    against: Option<PathBuf>,
    #[arg(default_value = "boards")]
    boards: Vec<PathBuf>,
}

struct Baseline {
    ending: Ending,
    boards: usize,
    seconds: f64,
}

enum Ending {
    Cleared { swaps: usize },
    Impossible,
    Capped,
}

/// Breadth first, with a visited set, dropping boards on which a colour is down to one or two candies.
fn baseline(problem: &Problem, cap: Duration) -> Baseline {
    let started = Instant::now();
    let kinds = cells(&problem.board)
        .chain([Cell::Empty])
        .unique()
        .collect_vec();
    let mut visited = FxHashSet::<Box<[u8]>>::default();
    let mut queue = VecDeque::from([(Game::start(problem), 0)]);
    let ending = loop {
        let Some((game, swaps)) = queue.pop_front() else {
            break Ending::Impossible;
        };
        if game.is_cleared() {
            break Ending::Cleared { swaps };
        }
        if started.elapsed() > cap {
            break Ending::Capped;
        }
        if Some(swaps) == problem.swaps {
            continue;
        }
        for swap in game.legal_swaps() {
            let mut next = game.clone();
            next.play(swap).unwrap();
            let code = |cell| kinds.iter().position(|&kind| kind == cell).unwrap() as u8;
            let key: Box<[u8]> = cells(next.board()).map(code).collect();
            let mut counts = [0; 256];
            key.iter().for_each(|&code| counts[usize::from(code)] += 1);
            let is_dead = |(kind, count)| matches!((kind, count), (&Cell::Candy(_), 1 | 2));
            if !kinds.iter().zip(counts).any(is_dead) && visited.insert(key) {
                queue.push_back((next, swaps + 1));
            }
        }
    };
    Baseline {
        ending,
        boards: visited.len(),
        seconds: started.elapsed().as_secs_f64(),
    }
}

fn cells(board: &Board) -> impl Iterator<Item = Cell> {
    iproduct!(1..=board.height(), 1..=board.width())
        .filter_map(|(row, column)| board.get([row, column].into()))
}

fn main() {
    let args = Args::parse_from(common::arguments());
    if args.dense.is_empty() {
        puzzles(&args)
    } else {
        dense(&args)
    }
}

fn dense(args: &Args) {
    let folder = tempfile::tempdir().unwrap();
    let flags = format!(
        "--engine search --threads 1 --json --timeout {}",
        args.timeout
    );
    let cpu = |run: &common::Measured| format!("{}{:.2}", run.over(), run.cpu_seconds);
    println!("| board | seed | highest score | CPU (s) | peak MB | other build, CPU (s) | ratio |");
    println!("| --- | --: | --: | --: | --: | --: | --: |");
    for (&side, seed) in iproduct!(&args.dense, 1..=args.seeds) {
        let file = common::random_board(folder.path(), side, seed);
        let ours = common::measure("solve", &file, &flags);
        let other = args
            .against
            .as_ref()
            .map(|program| common::measure_program(program, "solve", &file, &flags));
        let score = &ours.json()["score"];
        let ratio = other.as_ref().filter(|_| ours.is_decided()).map(|other| {
            assert!(!other.is_decided() || other.json()["score"] == *score);
            format!(
                "{}{:.1}",
                other.over(),
                other.cpu_seconds / ours.cpu_seconds
            )
        });
        println!(
            "| {side} x {side} | {seed} | {score}{} | {} | {:.0} | {} | {} |",
            if ours.is_decided() { "" } else { " or more" },
            cpu(&ours),
            ours.peak_megabytes,
            other.as_ref().map_or("-".into(), cpu),
            ratio.as_deref().unwrap_or("-"),
        );
    }
}

fn puzzles(args: &Args) {
    let files = common::files(&args.boards, "txt");
    let search = |file: &Path, threads: &str| {
        let flags = format!(
            "--engine search --clear --min-swaps --json --timeout {} {threads}",
            args.timeout
        );
        common::measure("solve", file, &flags)
    };
    // Before any baseline, since a child's peak memory starts from that of this process.
    let searched = files
        .iter()
        .map(|file| [search(file, "--threads 1"), search(file, "")])
        .collect_vec();

    println!(
        "| board | fewest swaps | search, 1 thread (s) | CPU (s) | every core (s) | peak MB | baseline (s) | its boards | ratio, 1 thread |"
    );
    println!("| --- | --: | --: | --: | --: | --: | --: | --: | --: |");
    for (file, [alone, together]) in files.iter().zip(searched) {
        let answer = alone.json();
        let length = answer["swaps"].as_array().unwrap().len();
        let fewest = match answer["status"].as_str().unwrap() {
            "solved" => length.to_string(),
            "impossible" => "none".into(),
            _ if answer["cleared"] == true => format!("{} to {length}", answer["swaps_at_least"]),
            _ => format!("{} or more", answer["swaps_at_least"]),
        };
        let problem = std::fs::read_to_string(file).unwrap().parse().unwrap();
        let plain = baseline(&problem, Duration::from_secs_f64(args.baseline_cap));
        let (over, expected) = match plain.ending {
            Ending::Cleared { swaps } => ("", Some(swaps.to_string())),
            Ending::Impossible => ("", Some("none".into())),
            Ending::Capped => ("over ", None),
        };
        let ratio = if answer["status"] == "unknown" {
            "-".into()
        } else {
            assert!(
                expected.is_none_or(|expected| expected == fewest),
                "{}",
                file.display()
            );
            format!("{over}{:.1}", plain.seconds / alone.seconds)
        };
        println!(
            "| {} | {fewest} | {:.3} | {:.3} | {:.3} | {:.0} | {over}{:.3} | {over}{} | {ratio} |",
            file.file_stem().unwrap().display(),
            alone.seconds,
            alone.cpu_seconds,
            together.seconds,
            alone.peak_megabytes.max(together.peak_megabytes),
            plain.seconds,
            plain.boards,
        );
    }
}
