//! The SAT route on puzzles: fewest swaps with the default encoding, against `plain`.
//!
//! `cargo bench --bench boards -- [--plain SECONDS] [--timeout SECONDS] [--up-to SWAPS] FOLDER_OR_BOARD...`
//!
//! A board whose first line says `fewest swaps: N` has its answer checked against that.

mod common;

use std::path::{Path, PathBuf};

use clap::Parser;
use common::{Measured, measure, median};

#[derive(Parser)]
struct Args {
    #[arg(default_value = "boards")]
    boards: Vec<PathBuf>,
    /// The time limit for the default encoding
    #[arg(long, default_value_t = 60.0)]
    timeout: f64,
    /// The time limit for plain; 0 leaves it out
    #[arg(long, default_value_t = 30.0)]
    plain: f64,
    /// Only the boards whose first line gives this many fewest swaps, or fewer
    #[arg(long, value_name = "SWAPS")]
    up_to: Option<usize>,
    /// More flags for every run, such as '--backend cadical'
    #[arg(long, default_value = "", allow_hyphen_values = true)]
    flags: String,
}

fn main() {
    let args = Args::parse_from(common::arguments());
    println!(
        "| board | swaps | clauses | seconds | MB | plain clauses | plain seconds | times faster |"
    );
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
    let (mut times, mut gains, mut proved) = (Vec::new(), Vec::new(), 0);
    for board in common::files(&args.boards, "txt") {
        let known = known_fewest(&board);
        if args.up_to.is_some() && (known.is_none() || known > args.up_to) {
            continue;
        }
        let solve = |encoding: &str, timeout: f64| {
            measure(
                "solve",
                &board,
                &format!(
                    "--clear --min-swaps --json --encoding {encoding} --timeout {timeout} {}",
                    args.flags
                ),
            )
        };
        let default = solve("auto", args.timeout);
        let answer = default.json();
        let swaps = match answer["status"].as_str() {
            Some("solved") => answer["swaps"].as_array().unwrap().len().to_string(),
            Some("impossible") => "impossible".into(),
            _ => format!("{} or more", answer["swaps_at_least"]),
        };
        let name = board.file_stem().unwrap().display();
        if default.is_decided() {
            proved += 1;
            assert!(
                known.is_none_or(|known| swaps == known.to_string()),
                "{name}: the answer is not its first line's"
            );
        }
        print!(
            "| {name} | {swaps} | {} | {} | {:.0} |",
            answer["clauses"],
            default.time(),
            default.peak_megabytes
        );
        times.push(default.seconds);
        let Some(plain) = (args.plain > 0.0).then(|| solve("plain", args.plain)) else {
            println!(" | | |");
            continue;
        };
        let gain = plain.seconds / default.seconds;
        println!(
            " {} | {} | {}{gain:.0} |",
            plain.json()["clauses"],
            plain.time(),
            plain.over()
        );
        if plain.seconds > 1.0 && default.is_decided() {
            gains.push(gain);
        }
        assert!(
            !plain.is_decided() || !default.is_decided() || length(&plain) == length(&default),
            "{name}: the encodings disagree"
        );
    }
    let slowest = times.iter().copied().fold(0.0, f64::max);
    assert!(!times.is_empty(), "no board was chosen");
    print!("\nProved {proved} of {}. ", times.len());
    println!("Median {:.3} s, slowest {slowest:.2} s.", median(times));
    if !gains.is_empty() {
        let mean = (gains.iter().map(|gain| gain.ln()).sum::<f64>() / gains.len() as f64).exp();
        println!(
            "On the {} boards where plain takes over a second: at least {mean:.0} times faster (geometric mean).",
            gains.len()
        );
    }
}

fn length(run: &Measured) -> Option<usize> {
    run.json()["swaps"].as_array().map(Vec::len)
}

fn known_fewest(board: &Path) -> Option<usize> {
    let text = std::fs::read_to_string(board).unwrap();
    let (_, rest) = text.lines().next()?.split_once("fewest swaps: ")?;
    rest.split(|c: char| !c.is_ascii_digit())
        .next()?
        .parse()
        .ok()
}
