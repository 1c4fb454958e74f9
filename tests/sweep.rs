//! `sweep` and `plot`, as a researcher uses them.

mod common;

use std::collections::HashMap;
use std::fs;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use common::{CRUSHSAT, Ran, crushsat};
use itertools::Itertools;
use tempfile::TempDir;

const SMALL: &str = "sweep --size 4 --colours 3 --swaps 2 --score 1..5 --seed 1..4";
/// Its first run is over at once, and its second takes hours.
const ENDLESS: &str =
    "sweep --size 9 --swaps 6 --score 1000,24 --seed 1 --encoding plain --timeout 50";

type Row = HashMap<String, String>;

fn rows(csv: &str) -> Vec<Row> {
    let reader = csv::Reader::from_reader(csv.as_bytes());
    reader.into_deserialize().try_collect().unwrap()
}

fn succeed(arguments: &str, input: &str) -> Ran {
    let ran = crushsat(arguments, input);
    assert_eq!(ran.status, 0, "{arguments}: {ran:?}");
    ran
}

fn refuse(arguments: &str, input: &str, cause: &str) {
    let ran = crushsat(arguments, input);
    assert_eq!((ran.status, &*ran.stdout), (2, ""), "{arguments}: {ran:?}");
    assert!(ran.stderr.contains(cause), "{arguments}: {ran:?}");
}

/// The rows in a fixed order, without their times.
fn findings(csv: &str) -> Vec<String> {
    let timeless = |row: Row| {
        let cells = row.into_iter().filter(|cell| !cell.0.ends_with("seconds"));
        format!("{:?}", cells.sorted().collect_vec())
    };
    rows(csv).into_iter().map(timeless).sorted().collect()
}

struct Scratch(TempDir);

impl Scratch {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self) -> String {
        self.0.path().join("runs.csv").display().to_string()
    }

    fn command(&self, sweep: &str) -> String {
        format!("{sweep} -o '{}'", self.path())
    }

    fn read(&self) -> String {
        fs::read_to_string(self.path()).unwrap_or_default()
    }

    fn write(&self, text: &str) {
        fs::write(self.path(), text).unwrap();
    }

    /// Starts the endless sweep, and waits for its first row.
    fn start(&self) -> Child {
        let mut child = Command::new(CRUSHSAT)
            .args(shlex::split(&self.command(ENDLESS)).unwrap())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        while self.read().lines().count() < 2 {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(Duration::from_millis(10));
        }
        child
    }
}

#[test]
fn every_method_gives_the_verdict_that_the_highest_score_implies() {
    let flags =
        "--max-score --rules paper,classic --engine search,sat --encoding plain,tuned,symbolic";
    let rows = rows(&succeed(&format!("{SMALL} {flags}"), "").stdout);
    assert_eq!(rows.len(), 4 * 2 * 6 * 4);
    for row in &rows {
        let is_its_best = |other: &&Row| {
            (&*other["goal"], &*other["engine"]) == ("max-score", "search")
                && ["seed", "rules"].iter().all(|&key| other[key] == row[key])
        };
        let best = &rows.iter().find(is_its_best).unwrap()["score"];
        match row["target"].parse::<usize>() {
            Ok(target) if target > best.parse().unwrap() => assert_eq!(row["status"], "impossible"),
            Ok(_) => assert_eq!(row["status"], "solved"),
            Err(_) => assert_eq!(&row["score"], best),
        }
    }
    assert_eq!(rows.iter().map(|row| &row["status"]).unique().count(), 2);
    assert!(rows.iter().any(|row| row["conflicts"].len() > 1));
}

#[test]
fn variations_are_recorded_and_change_the_formula() {
    let flags = "--without none,reach,supports+companions --cardinality adder,totalizer";
    let sweep = format!("sweep --swaps 2 --score 4 --seed 1 --engine sat,none {flags}");
    let rows = rows(&succeed(&sweep, "").stdout);
    let (solved, encoded) = rows.split_at(6);
    let without = solved.iter().map(|row| &row["without"]).collect_vec();
    assert_eq!(without[..3], ["", "reach", "companions+supports"]);
    assert_eq!(solved[5]["cardinality"], "totalizer");
    assert!(solved.iter().map(|row| &row["clauses"]).all_unique());
    for (solved, encoded) in solved.iter().zip_eq(encoded) {
        assert_eq!(encoded["status"], "encoded");
        assert_eq!(solved["clauses"], encoded["clauses"]);
    }
}

#[test]
fn gravity_has_a_column_only_in_a_file_that_was_begun_with_it() {
    let (file, both) = (Scratch::new(), format!("{SMALL} --gravity counter,network"));
    succeed(&file.command(&format!("{SMALL} --gravity network")), "");
    succeed(&file.command(&both), "");
    let counts = rows(&file.read())
        .into_iter()
        .counts_by(|row| row["gravity"].clone());
    assert_eq!((counts["counter"], counts["network"]), (20, 20));

    let without = succeed(SMALL, "").stdout;
    assert!(!without.contains("gravity"));
    file.write(&without);
    refuse(&file.command(&both), "", "no column for --gravity");
    let symbolic = format!("{both} --encoding symbolic -o -");
    refuse(&symbolic, "", "--gravity needs --encoding plain or tuned");
}

#[test]
fn a_time_out_is_unknown_and_has_no_count_of_conflicts() {
    let ran = succeed(&ENDLESS.replace("50", "0.2"), "");
    let row = &rows(&ran.stdout)[1];
    assert_eq!((&*row["status"], &*row["conflicts"]), ("unknown", ""));
    assert_eq!(row["stopped"], "the time limit was reached");
}

#[test]
fn a_file_cut_anywhere_is_completed_and_keeps_its_rows() {
    let (whole, file) = (succeed(SMALL, "").stdout, Scratch::new());
    let header = whole.find('\n').unwrap();
    for cut in [
        0,
        9,
        header,
        header + 1,
        header + 9,
        whole.len() / 2,
        whole.len() - 1,
        whole.len(),
    ] {
        file.write(&whole[..cut]);
        succeed(&file.command(SMALL), "");
        assert_eq!(findings(&file.read()), findings(&whole), "cut at {cut}");
        let kept = whole[..cut].rfind('\n').unwrap_or(0);
        assert!(file.read().starts_with(&whole[..kept]));
    }
    let widened = succeed(&file.command(&SMALL.replace("1..4", "1..5")), "");
    assert!(widened.stderr.contains("5 runs written"), "{widened:?}");
}

#[test]
#[cfg(unix)]
fn rows_outlive_a_kill_or_ctrl_c_and_a_second_writer_is_refused() {
    for (signal, status) in [(libc::SIGKILL, None), (libc::SIGINT, Some(3))] {
        let file = Scratch::new();
        let mut child = file.start();
        let second = crushsat(&file.command(ENDLESS), "");
        // SAFETY: the process is our own child, and has not been waited for.
        unsafe { libc::kill(child.id() as i32, signal) };
        assert_eq!(child.wait().unwrap().code(), status);
        assert!(second.stderr.contains("another sweep"), "{second:?}");
        assert_eq!(rows(&file.read()).len(), 1);
        let again = succeed(&file.command(&ENDLESS.replace(",24", "")), "");
        assert!(again.stderr.contains("1 run already"), "{again:?}");
    }
}

#[test]
fn a_file_of_anything_else_is_refused_untouched() {
    let (whole, file) = (succeed(SMALL, "").stdout, Scratch::new());
    let torn = &whole[..whole.len() - 5];
    let foreign = whole.replace(&format!(",{}\n", env!("CARGO_PKG_VERSION")), ",mine\n");
    for (text, flags, cause) in [
        (torn, "--rules classic", "line 2: this run is not part"),
        (torn, "--timeout 7", "timeout=60"),
        (torn, "--without reach", "not part"),
        (&foreign, "", "line 2: this is not a row"),
        (&format!("{whole}notes\n"), "", "line 22: this is not a row"),
        ("my notes", "", "not the header"),
        ("width,height\n1,2\n", "", "not the header"),
    ] {
        file.write(text);
        refuse(&file.command(&format!("{SMALL} {flags}")), "", cause);
        assert_eq!(file.read(), text);
    }
}

#[test]
fn a_released_file_resumes_in_its_shard_and_plots() {
    let sweep = "sweep --size 4 --colours 3 --swaps 2 --score 2,4 --seed 1..4";
    let (released, file) = (include_str!("data/released/sweep.csv"), Scratch::new());
    file.write(released);
    let idle = succeed(&file.command(&format!("{sweep} --shard 1/2")), "");
    assert!(!idle.stderr.contains("mixes"), "{idle:?}");
    refuse(
        &file.command(&format!("{sweep} --moves swap,push")),
        "",
        "no columns for --moves",
    );
    assert_eq!(file.read(), released);
    let resumed = succeed(&file.command(sweep), "").stderr;
    assert_eq!(
        resumed.matches("now mixes versions").count(),
        1,
        "{resumed}"
    );
    assert!(file.read().starts_with(released));
    let versions = rows(&file.read())
        .into_iter()
        .map(|row| row["version"].clone());
    assert_eq!(
        versions.dedup().collect_vec(),
        ["0.1.0", env!("CARGO_PKG_VERSION")]
    );
    let plot = "plot - -x seed -y status=solved --series target --table";
    let points = |csv: &str| {
        succeed(plot, csv)
            .stdout
            .lines()
            .map(String::from)
            .sorted()
            .collect_vec()
    };
    assert_eq!(points(&file.read()), points(&succeed(sweep, "").stdout));
}

#[test]
fn other_games_get_columns_and_boards_that_suit_them() {
    let (file, shape) = (Scratch::new(), "--width 4 --height 4 --colours 3");
    let sweep = file.command(&format!(
        "sweep {shape} --swaps 2 --seed 1..2 --engine sat,search"
    ));
    succeed(&format!("{sweep} --moves swap"), "");
    succeed(&sweep.replace("1..2", "1..3"), "");
    let sweep = sweep.replace("1..2", "1..3");
    let widened = succeed(
        &format!("{sweep} --moves swap,slide,free,push --run 2,3"),
        "",
    );
    assert!(widened.stderr.contains("6 runs already"), "{widened:?}");
    let rows = rows(&file.read());
    assert_eq!(rows.len(), 3 * 8 * 2);
    for (sat, search) in rows.iter().tuples() {
        assert_eq!(
            (&*sat["status"], &sat["score"]),
            ("solved", &search["score"])
        );
        let game = ["seed", "moves", "run"].map(|key| format!("--{key} {}", sat[key]));
        let board = succeed(&format!("generate {shape} {}", game.join(" ")), "").stdout;
        let problem: crushsat::Problem = board.parse().unwrap();
        let start = crushsat::Game::start(&problem);
        assert_eq!(start.board(), &problem.board);
        assert!(sat["moves"] != "push" || !start.legal_swaps().is_empty());
        let answer = succeed("solve - --swaps 2 --json", &board).json();
        assert_eq!(answer["score"].to_string(), sat["score"]);
    }
}

#[test]
fn special_gems_get_a_column_and_panels_need_none() {
    let file = Scratch::new();
    let grid = "--size 4 --colours 2 --swaps 2 --seed 1..3 --rules classic --engine sat,search";
    let sweep = file.command(&format!("sweep {grid}"));
    let assert_engines_agree = |csv: &str| {
        for (sat, search) in rows(csv).iter().tuples() {
            assert_eq!(
                (&*sat["status"], &sat["score"]),
                ("solved", &search["score"])
            );
        }
    };
    succeed(&format!("{sweep} --moves panel"), "");
    assert_engines_agree(&file.read());
    refuse(
        &format!("{sweep} --specials none"),
        "",
        "no column for --specials",
    );

    let both = succeed(&format!("sweep {grid} --specials none,bejeweled"), "").stdout;
    assert_engines_agree(&both);
    let scores = rows(&both)
        .into_iter()
        .map(|row| (row["specials"].clone(), row["score"].clone()));
    let scores = scores.into_group_map();
    assert_ne!(scores["none"], scores["bejeweled"]);
}

#[test]
fn shards_share_out_the_runs_and_join_again() {
    let shard = |number| succeed(&format!("{SMALL} --shard {number}/3"), "").stdout;
    let shards = [1, 2, 3].map(shard);
    assert!(shards.iter().all(|shard| !rows(shard).is_empty()));
    let found = shards.iter().flat_map(|shard| findings(shard)).sorted();
    let whole = succeed(SMALL, "").stdout;
    assert_eq!(found.collect_vec(), findings(&whole));

    let plot = "plot - -x target -y status=solved";
    assert_eq!(
        succeed(plot, &shards.concat()).stdout,
        succeed(plot, &whole).stdout
    );
    let file = Scratch::new();
    file.write(&shards.concat());
    assert!(
        succeed(&file.command(SMALL), "")
            .stderr
            .starts_with("0 runs written")
    );
}

#[test]
#[ignore = "needs parallel"]
fn gnu_parallel_runs_the_shards() {
    let folder = TempDir::new().unwrap();
    let ran = Command::new("parallel")
        .args(["--quote", CRUSHSAT])
        .args(format!("{SMALL} --shard {{}}/2 -o {{}}.csv ::: 1 2").split(' '))
        .current_dir(&folder)
        .output()
        .unwrap();
    assert!(ran.status.success(), "{ran:?}");
    let part = |name| findings(&fs::read_to_string(folder.path().join(name)).unwrap());
    let found = ["1.csv", "2.csv"].into_iter().flat_map(part).sorted();
    assert_eq!(found.collect_vec(), findings(&succeed(SMALL, "").stdout));
}

#[test]
fn generate_makes_the_board_of_a_row() {
    let shape = "--width 7 --height 5 --colours 3";
    let sweep = format!("sweep {shape} --swaps 2 --seed 1..3");
    for row in rows(&succeed(&sweep, "").stdout) {
        let board = succeed(&format!("generate {shape} --seed {}", row["seed"]), "").stdout;
        let answer = succeed("solve - --swaps 2 --timeout 60 --json", &board).json();
        assert_eq!(answer["score"].to_string(), row["score"]);
        assert_eq!(answer["variables"].to_string(), row["variables"]);
    }
}

#[test]
fn nonsense_is_refused_before_any_run() {
    let file = Scratch::new();
    for (flags, cause) in [
        (
            "--encoding tuned,plain --without reach",
            "needs --encoding tuned",
        ),
        ("--encoding auto --without reach", "auto may choose"),
        ("--colour-code one-hot,binary", "needs --encoding plain"),
        (
            "--clear --score 2 --without dead-colours",
            "the goal --clear",
        ),
        ("--engine search --encoding plain", "builds no formula"),
        ("--engine none --backend-command cadical", "no effect"),
        ("--rules paper,triples --run 2", "need a run of 3"),
        ("--moves push --engine none", "add --swaps K"),
        ("--moves swap,slide --encoding local", "needs `moves: swap`"),
        ("--specials bejeweled", "needs `rules: classic`"),
        ("--moves panel --encoding symbolic", "tuned"),
        (
            "--rules classic --specials bejeweled --encoding local",
            "tuned",
        ),
        ("--without speed", "reach"),
        ("--colours 1..3", "2 to 26 colours"),
        ("--width 0", "rows and columns"),
        ("--size 99999", "cells"),
        ("--size 5..3", "rising ranges"),
        ("--size 3..5:0", "rising ranges"),
        ("--seed 1..9999 --score 1..9999", "at most 5000000 runs"),
        ("--seed 0..18446744073709551615", "at most 5000000 runs"),
        ("--shard 0/4", "from 1 to N"),
    ] {
        refuse(&file.command(&format!("sweep {flags}")), "", cause);
        assert!(!fs::exists(file.path()).unwrap());
    }
}

const TABLE: &str = "n,kind,cost\n1,a,1\n1,a,2\n1,a,9\n1,a,\n2,a,\n2,a,4\n1,b,0\n2,b,5\n";

#[test]
fn points_are_averaged_as_asked() {
    for (flags, points) in [
        ("-y cost", "1 2 4 1; 2 4 2 1"),
        ("-y cost --average mean", "1 4 4 1; 2 4 2 1"),
        ("-y cost --blanks high", "1 5.5 4 1"),
        ("-y cost=1,2,4", "1 0.5 4 0; 2 0.5 2 0"),
        (
            "-y cost --average none",
            "1 1 1 0; 1 2 1 0; 1 9 1 0; 2 4 1 0",
        ),
    ] {
        let table = succeed(
            &format!("plot - -x n --where kind=a --table {flags}"),
            TABLE,
        )
        .stdout;
        let numbers = |line: &str| line.split('|').skip(2).take(4).map(str::trim).join(" ");
        assert_eq!(table.lines().skip(2).map(numbers).join("; "), points);
    }
}

#[test]
fn a_chart_has_a_line_for_each_series_and_keeps_text_as_text() {
    let plot = "plot - -x n -y cost --series kind --log-y --title '<b>&\x07' --mark '1.5=</text>'";
    let svg = succeed(plot, &TABLE.replace(",b,", ",<script>,")).stdout;
    // Once in the chart and once in the legend.
    assert_eq!(svg.matches("<polyline").count(), 2 * 2);
    for escaped in [">&lt;b&gt;&amp; <", ">&lt;/text&gt;<", ">&lt;script&gt;<"] {
        assert!(svg.contains(escaped), "{svg}");
    }
    assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
}

#[test]
fn a_bad_table_is_refused_with_its_line() {
    let plot = "plot - -x n -y cost --log-y";
    for (table, cause) in [
        ("", "empty"),
        (
            "n,price\n1,2\n",
            "no column is called `cost`; there are: n, price",
        ),
        ("n,cost\n1,2\n2,lots\n", "line 3: `lots`"),
        ("n,cost\n1,inf\n", "line 2: `inf`"),
        ("n,cost\n1\n2,3\n", "line 2: the header has 2"),
        ("n,cost\n1,-2\n", "logarithmic"),
        ("n,cost\n1,\n", "nothing to draw"),
    ] {
        refuse(plot, table, cause);
    }
    assert!(
        succeed(plot, "n,cost\n1,2\n3")
            .stderr
            .contains("line 3 is cut short")
    );
    let file = Scratch::new();
    file.write(TABLE);
    refuse(
        &file.command(&format!("plot '{}' -x n -y cost", file.path())),
        "",
        "overwrite",
    );
}
