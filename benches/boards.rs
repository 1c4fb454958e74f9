//! The SAT route on puzzles: fewest swaps with the default encoding, against `plain`.
//!
//! `cargo bench --bench boards -- [--plain SECONDS] [--timeout SECONDS] FOLDER_OR_BOARD...`

mod common;

use std::path::PathBuf;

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
    let (mut times, mut gains) = (Vec::new(), Vec::new());
    for board in common::files(&args.boards, "txt") {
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
    println!("\nMedian {:.3} s, slowest {slowest:.2} s.", median(times));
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
