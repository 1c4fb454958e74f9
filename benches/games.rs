//! The puzzles of other match games, against the answers known for them.
//!
//! `cargo bench --bench games -- FOLDER [--engine search|sat] [--timeout SECONDS] [--only NAME]...`
//!
//! A puzzle's first line reads `// fewest swaps: 12; published: 14`. The first value may also be
//! `none` (it cannot be cleared) or `not proved`, and the second `none`. The run fails if an answer
//! contradicts the first value.

mod common;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use itertools::Itertools;

#[derive(Parser)]
struct Args {
    /// Puzzles, or folders of them
    #[arg(required = true)]
    puzzles: Vec<PathBuf>,
    #[arg(long, default_value = "search")]
    engine: String,
    /// For each puzzle
    #[arg(long, value_name = "SECONDS", default_value_t = 60.0)]
    timeout: f64,
    /// Only the puzzles with this in their name; may be repeated
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,
    /// Only the puzzles that are settled (true), or only the others (false)
    #[arg(long, value_name = "BOOL")]
    settled: Option<bool>,
    /// Only the puzzles that are settled at this many swaps or fewer
    #[arg(long, value_name = "SWAPS")]
    up_to: Option<usize>,
    /// Only every Nth of the puzzles chosen
    #[arg(long, value_name = "N", default_value_t = 1)]
    every: usize,
    /// More flags for `crushsat solve`
    #[arg(long, default_value = "", allow_hyphen_values = true)]
    flags: String,
    /// Print a row for each puzzle too
    #[arg(long)]
    each: bool,
}

/// What is proved of a puzzle.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Fewest(usize),
    Impossible,
}

struct Puzzle {
    file: PathBuf,
    name: String,
    settled: Option<Verdict>,
    published: Option<usize>,
}

impl Puzzle {
    fn read(file: &Path) -> Self {
        let text = std::fs::read_to_string(file).unwrap();
        let values = text.lines().next().and_then(|line| {
            line.strip_prefix("// fewest swaps: ")?
                .split_once("; published: ")
        });
        let (settled, published) = values.unwrap_or(("not proved", "none"));
        Self {
            file: file.into(),
            name: file.file_stem().unwrap().display().to_string(),
            settled: match settled {
                "none" => Some(Verdict::Impossible),
                swaps => swaps.parse().ok().map(Verdict::Fewest),
            },
            published: published.trim().parse().ok(),
        }
    }

    fn game(&self) -> &str {
        self.name.split('-').next().unwrap()
    }

    fn is_chosen(&self, args: &Args) -> bool {
        let is_within =
            |most| matches!(self.settled, Some(Verdict::Fewest(swaps)) if swaps <= most);
        (args.only.is_empty() || args.only.iter().any(|name| self.name.contains(name)))
            && args
                .settled
                .is_none_or(|settled| settled == self.settled.is_some())
            && args.up_to.is_none_or(is_within)
    }
}

struct Attempt {
    puzzle: Puzzle,
    verdict: Option<Verdict>,
    /// That of the best plan found.
    length: Option<usize>,
    swaps_at_least: usize,
    measured: common::Measured,
}

impl Attempt {
    fn new(puzzle: Puzzle, args: &Args) -> Self {
        let flags = format!(
            "--engine {} --clear --min-swaps --json --timeout {} {}",
            args.engine, args.timeout, args.flags
        );
        let measured = common::measure("solve", &puzzle.file, &flags);
        let answer = measured.json();
        let length = (answer["cleared"] == true).then(|| answer["swaps"].as_array().unwrap().len());
        Self {
            puzzle,
            verdict: match answer["status"].as_str() {
                Some("solved") => length.map(Verdict::Fewest),
                Some("impossible") => Some(Verdict::Impossible),
                _ => None,
            },
            length,
            swaps_at_least: answer["swaps_at_least"].as_u64().unwrap_or(0) as usize,
            measured,
        }
    }

    fn is_wrong(&self) -> bool {
        match (self.puzzle.settled, self.verdict) {
            (Some(settled), Some(verdict)) => settled != verdict,
            (Some(Verdict::Fewest(swaps)), None) => {
                self.swaps_at_least > swaps || self.length.is_some_and(|length| length < swaps)
            }
            (Some(Verdict::Impossible), None) => self.length.is_some(),
            (None, _) => false,
        }
    }

    fn is_shorter(&self) -> bool {
        self.length
            .zip(self.puzzle.published)
            .is_some_and(|(ours, published)| ours < published)
    }

    fn row(&self) -> String {
        let fewest = match (self.verdict, self.length) {
            (Some(Verdict::Fewest(swaps)), _) => swaps.to_string(),
            (Some(Verdict::Impossible), _) => "none".into(),
            (None, Some(length)) => format!("{} to {length}", self.swaps_at_least),
            (None, None) => format!("{} or more", self.swaps_at_least),
        };
        let published = self
            .puzzle
            .published
            .map_or("-".into(), |swaps| swaps.to_string());
        let (name, measured) = (&self.puzzle.name, &self.measured);
        format!(
            "| {name} | {fewest} | {published} | {} | {:.3} | {:.0} |",
            measured.time(),
            measured.cpu_seconds,
            measured.peak_megabytes
        )
    }
}

fn summary(game: &str, attempts: &[&Attempt]) -> String {
    let count =
        |test: fn(&Attempt) -> bool| attempts.iter().filter(|attempt| test(attempt)).count();
    let settled = attempts
        .iter()
        .filter(|attempt| attempt.puzzle.settled.is_some());
    let slowest = settled
        .map(|attempt| &attempt.measured)
        .max_by(|a, b| a.seconds.total_cmp(&b.seconds));
    format!(
        "| {game} | {} | {} | {} of {} | {} | {} | {} |",
        attempts.len(),
        count(|attempt| attempt.verdict.is_some()),
        count(|attempt| attempt.verdict.is_some() && attempt.puzzle.settled.is_some()),
        count(|attempt| attempt.puzzle.settled.is_some()),
        slowest.map_or("-".into(), common::Measured::time),
        count(Attempt::is_shorter),
        count(Attempt::is_wrong),
    )
}

fn main() -> ExitCode {
    let args = Args::parse_from(common::arguments());
    let files = common::files(&args.puzzles, "txt");
    let puzzles = files
        .iter()
        .map(|file| Puzzle::read(file))
        .filter(|puzzle| puzzle.is_chosen(&args));
    if args.each {
        println!("| puzzle | fewest swaps | published | seconds | CPU (s) | peak MB |");
        println!("| --- | --: | --: | --: | --: | --: |");
    }
    let mut attempts = Vec::new();
    for puzzle in puzzles.step_by(args.every.max(1)) {
        let attempt = Attempt::new(puzzle, &args);
        if args.each {
            println!("{}", attempt.row());
        }
        if attempt.is_wrong() {
            eprintln!("contradicts its settled value: {}", attempt.row());
        }
        attempts.push(attempt);
    }
    println!(
        "\n| game | puzzles | proved | settled ones proved | slowest of those (s) | plans shorter than published | wrong |"
    );
    println!("| --- | --: | --: | --: | --: | --: | --: |");
    let games = attempts
        .iter()
        .into_group_map_by(|attempt| attempt.puzzle.game());
    for (game, attempts) in games.iter().sorted_by_key(|&(game, _)| game) {
        println!("{}", summary(game, attempts));
    }
    ExitCode::from(u8::from(attempts.iter().any(Attempt::is_wrong)))
}
