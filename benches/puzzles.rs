//! The fewest swaps that clear real puzzles. Every answer is checked against the file's first line,
//! which may say `// fewest swaps: N; published: M`.

use std::fs;
use std::path::{Path, PathBuf};

use crushsat::Status;
use itertools::Itertools;

use crate::inputs::{boards_in, name};
use crate::run::{Runs, Solved, solve};
use crate::table::Table;

/// A puzzle that takes search longer gets a row of its own.
const LONG_SECONDS: f64 = 5.0;
/// SAT is not asked for longer plans.
const MOST_SWAPS_FOR_SAT: usize = 12;
/// With no analysis, it is asked for this many of each game's puzzles, of at most so many swaps.
const UNAIDED_PUZZLES: usize = 8;
const MOST_SWAPS_UNAIDED: usize = 6;

#[derive(Clone, Copy, PartialEq)]
enum Known {
    Nothing,
    Fewest(usize),
    Impossible,
}

struct Puzzle {
    file: PathBuf,
    known: Known,
    published: Option<usize>,
}

impl Puzzle {
    fn read(file: PathBuf) -> Self {
        let text = fs::read_to_string(&file).unwrap();
        let first = text.lines().next().unwrap_or_default();
        let value = |key| first.split_once(key)?.1.split([';', ' ']).next();
        let known = match value("fewest swaps: ") {
            Some("none") => Known::Impossible,
            Some(swaps) => swaps.parse().map_or(Known::Nothing, Known::Fewest),
            None => Known::Nothing,
        };
        let published = value("published: ").and_then(|swaps| swaps.parse().ok());
        Self {
            file,
            known,
            published,
        }
    }

    fn all(folder: &Path) -> Vec<Self> {
        boards_in(folder).into_iter().map(Self::read).collect()
    }

    fn game(&self) -> String {
        name(&self.file).split('-').next().unwrap().into()
    }

    fn solve(&self, flags: &str) -> Solved {
        let run = solve(&self.file, &format!("--clear --min-swaps {flags}"));
        let agrees = match self.known {
            Known::Nothing => true,
            Known::Impossible => run.clears_in().is_none(),
            Known::Fewest(swaps) => {
                let allowed = run.swaps_at_least..=run.clears_in().unwrap_or(usize::MAX);
                run.status != Status::Impossible && allowed.contains(&swaps)
            }
        };
        assert!(agrees, "{}: {run:?}", self.file.display());
        run
    }
}

pub fn ioi(folder: &Path) -> Table {
    let puzzles = Puzzle::all(folder);
    let by = |flags| Vec::from_iter(puzzles.iter().map(|puzzle| puzzle.solve(flags)));
    let (search, sat) = (by("--engine search --timeout 60"), by("--timeout 60"));
    let mut table = Table::new("ioi", 1, "puzzle | search | SAT");
    let [by_search, by_sat] = [&search, &sat].map(|runs| Runs::new(runs).median());
    table.row(format!(
        "median of {} | {by_search} | {by_sat}",
        puzzles.len()
    ));
    let by_time = (0..puzzles.len()).sorted_by(|&a, &b| sat[a].seconds.total_cmp(&sat[b].seconds));
    for hard in by_time.tail(3) {
        let name = name(&puzzles[hard].file);
        table.row(format!(
            "{name} | {} | {}",
            search[hard].time(),
            sat[hard].time()
        ));
    }
    table
}

pub fn by_search(folder: &Path) -> Vec<Table> {
    let heading =
        "game | puzzles | proved in 1 s | in 10 s | in 60 s | slowest | shorter than published";
    let mut games = Table::new("games-by-search", 1, heading);
    let mut long = Table::new(
        "long",
        1,
        "puzzle | fewest swaps | published | seconds | MB",
    );
    for (game, puzzles) in &Puzzle::all(folder).into_iter().chunk_by(Puzzle::game) {
        let (mut runs, mut shorter) = (Vec::new(), 0);
        for puzzle in puzzles {
            let run = puzzle.solve("--engine search --timeout 60");
            shorter += usize::from(run.clears_in().is_some() && run.clears_in() < puzzle.published);
            if run.seconds > LONG_SECONDS {
                let published = puzzle.published.iter().join("");
                let (name, fewest, time) = (name(&puzzle.file), fewest(&run), run.time());
                long.row(format!(
                    "{name} | {fewest} | {published} | {time} | {:.0}",
                    run.megabytes
                ));
            }
            runs.push(run);
        }
        let (count, runs) = (runs.len(), Runs::new(&runs));
        let proved = [1.0, 10.0, 60.0].map(|seconds| runs.proved_within(seconds));
        let (proved, slowest) = (proved.iter().join(" | "), runs.slowest());
        games.row(format!(
            "{game} | {count} | {proved} | {slowest} | {shorter}"
        ));
    }
    vec![games, long]
}

fn fewest(run: &Solved) -> String {
    match (run.status, run.clears_in()) {
        (Status::Impossible, _) => "none".into(),
        (Status::Solved, Some(swaps)) => swaps.to_string(),
        (_, Some(swaps)) => format!("{} to {swaps}", run.swaps_at_least),
        (_, None) => format!("{} or more", run.swaps_at_least),
    }
}

pub fn by_sat(folder: &Path) -> Table {
    let heading = "game | puzzles | proved in 20 s | median | slowest";
    let mut table = Table::new("games-by-sat", 1, heading);
    let mut puzzles = Puzzle::all(folder);
    puzzles.retain(|puzzle| matches!(puzzle.known, Known::Fewest(..=MOST_SWAPS_FOR_SAT)));
    for (game, puzzles) in &puzzles.into_iter().chunk_by(Puzzle::game) {
        let runs = Vec::from_iter(puzzles.map(|puzzle| puzzle.solve("--timeout 20")));
        let (count, runs) = (runs.len(), Runs::new(&runs));
        let (proved, median, slowest) = (runs.proved_within(20.0), runs.median(), runs.slowest());
        table.row(format!(
            "{game} | {count} | {proved} | {median} | {slowest}"
        ));
    }
    table
}

/// What splr settles from the rules, the order of play and the redundant clauses.
pub fn unaided(ioi: &Path, games: &Path) -> Table {
    let heading = "game | puzzles | proved in 10 s | median | slowest proved | its conflicts";
    let mut table = Table::new("unaided", 1, heading);
    let mut short = Puzzle::all(games);
    short.retain(|puzzle| matches!(puzzle.known, Known::Fewest(..=MOST_SWAPS_UNAIDED)));
    let mut sets = vec![Puzzle::all(ioi)];
    for (_, puzzles) in &short.into_iter().chunk_by(Puzzle::game) {
        let puzzles = puzzles.collect_vec();
        let stride = (puzzles.len() / UNAIDED_PUZZLES).max(1);
        sets.push(
            puzzles
                .into_iter()
                .step_by(stride)
                .take(UNAIDED_PUZZLES)
                .collect(),
        );
    }
    for puzzles in sets {
        let flags = "--encoding tuned --without reach --threads 1 --timeout 10";
        let runs = Vec::from_iter(puzzles.iter().map(|puzzle| puzzle.solve(flags)));
        let proved = Vec::from_iter(runs.iter().filter(|run| run.is_decided()));
        let slowest = proved.iter().max_by(|a, b| a.seconds.total_cmp(&b.seconds));
        table.row(format!(
            "{} | {} | {} | {} | {} | {}",
            puzzles[0].game(),
            puzzles.len(),
            proved.len(),
            Runs::new(&runs).median(),
            slowest.map(|run| run.time()).unwrap_or_default(),
            slowest.and_then(|run| run.conflicts).unwrap_or(0)
        ));
    }
    table
}
