//! Goals, ways of scoring and games' names: the cases of other programs, and every command.

use std::collections::BTreeMap;

use serde_json::json;

use crate::common::{Scratch, crushsat};
use crushsat::{
    Engine, Goal, Moves, Options, Problem, Rules, RunLength, Scoring, Status, count, solve,
};

/// A line of `tests/data/goal-cases.jsonl`, with answers from two other programs.
#[derive(Debug, serde::Deserialize)]
struct Case {
    board: Vec<String>,
    rules: Rules,
    moves: Moves,
    run: RunLength,
    scoring: Scoring,
    swaps: usize,
    max_score: usize,
    collect: BTreeMap<String, usize>,
    min_swaps_to_collect: Option<usize>,
    plans_to_collect: u64,
}

/// Plans are counted up to `most_plans`.
fn check_cases(engine: Engine, most_plans: u64) {
    let mut options = Options::default();
    options.engine = engine;
    for line in include_str!("../data/goal-cases.jsonl").lines() {
        let case: Case = serde_json::from_str(line).unwrap();
        let mut problem: Problem = case.board.join("\n").parse().unwrap();
        (problem.rules, problem.moves, problem.run) = (case.rules, case.moves, case.run);
        (problem.scoring, problem.swaps) = (case.scoring, Some(case.swaps));
        let best = solve(&problem, &options).unwrap();
        assert_eq!(
            (best.plan.score, best.optimal),
            (case.max_score, true),
            "{case:?}"
        );

        (problem.goal, problem.collect) = (Goal::Collect, case.collect.clone());
        let counted = count(&problem, &options, Some(most_plans)).unwrap();
        assert_eq!(
            counted.plans,
            case.plans_to_collect.min(most_plans).into(),
            "{case:?}"
        );

        problem.min_swaps = true;
        let shortest = solve(&problem, &options).unwrap();
        let found = (shortest.status != Status::Impossible).then_some(shortest.plan.moves.len());
        assert_eq!(found, case.min_swaps_to_collect, "{case:?}");
        assert_eq!(shortest.optimal, found.is_some(), "{case:?}");
    }
}

#[test]
fn sat_answers_every_goal_case() {
    // Each plan costs a run of the solver.
    check_cases(Engine::Sat, 8);
}

#[test]
#[ignore = "slow"]
fn slow_sat_counts_every_plan_of_every_goal_case() {
    check_cases(Engine::Sat, u64::MAX);
}

#[test]
fn a_games_name_is_its_row_in_the_manual() {
    let manual = include_str!("../../docs/boards.md");
    let (_, table) = manual
        .split_once("| `game` | `moves` | `run` | `specials` |\n")
        .unwrap();
    let (rows, mut names) = (
        table.lines().skip(1).take_while(|row| row.starts_with('|')),
        Vec::new(),
    );
    for row in rows {
        let cells = Vec::from_iter(row.split(['|', '`', ' ']).filter(|cell| !cell.is_empty()));
        let [name, moves, run, specials] = cells[..] else {
            panic!("{row}");
        };
        let spelled = format!(
            "rules: classic\nmoves: {moves}\nrun: {run}\nspecials: {specials}\ngoal: clear"
        );
        let [named, spelled] =
            [format!("game: {name}"), spelled].map(|header| format!("{header}\nr g"));
        assert_eq!(named.parse::<Problem>().unwrap(), spelled.parse().unwrap());
        names.push(name);
    }
    let (last, others) = names.split_last().unwrap();
    let refusal = "game: tetris\nrg"
        .parse::<Problem>()
        .unwrap_err()
        .to_string();
    let listed = format!(
        "line 1: game: expected {} or {last}, found `tetris`",
        others.join(", ")
    );
    assert!(refusal.starts_with(&listed), "{refusal}");
}

#[test]
fn a_setting_beside_a_game_wins_and_a_flag_wins_over_the_file() {
    let fingerprint = |flags: &str, header: &str| {
        let ran = crushsat(&format!("solve - --json {flags}"), format!("{header}\nr.r"));
        ran.json()["problem"].take()
    };
    let spelled = fingerprint("", "rules: classic\nmoves: free\nrun: 2\nscore: 1");
    for (flags, header) in [
        ("", "game: vexed\nmoves: free\nscore: 1"),
        ("", "score: 1\nmoves: free\ngame: Vexed"),
        ("--moves free --score 1", "game: vexed"),
        (
            "--game vexed --moves free --score 1",
            "game: Move the Box\nrules: paper",
        ),
    ] {
        assert_eq!(fingerprint(flags, header), spelled, "{flags} {header}");
    }
    let vexed = fingerprint("", "game: vexed");
    assert_eq!(
        fingerprint("--game puzznic", "moves: swap\ncollect: r=2"),
        vexed
    );
}

#[test]
fn what_is_to_be_collected_is_one_question_however_it_is_written() {
    let rows = "rrgr#bbgb";
    let expected = crushsat("solve - --json --collect r=3,b=2", rows).json();
    assert_eq!(expected["collect"], json!({"b": 2, "r": 3}));
    assert_eq!(expected["collected"], json!({"b": 3, "r": 3}));
    for file in [
        format!("collect: B = 2, R = 3\n{rows}"),
        format!("collect: r=3,b=2\n{}", rows.replace('r', "R")),
        json!({"board": [rows], "collect": {"r": 3, "b": 2}}).to_string(),
    ] {
        assert_eq!(
            crushsat("solve - --json", &file).json()["problem"],
            expected["problem"],
            "{file}"
        );
    }
}

#[test]
fn a_goal_or_game_that_does_not_fit_is_refused() {
    for (flags, file, message) in [
        (
            "--collect y=3",
            "rrgr",
            "no colour `y` to collect; it has g, r",
        ),
        (
            "",
            "collect: r\nrrgr",
            "line 1: collect: expected a colour and a number",
        ),
        ("", "collect: r=-1\nrrgr", "found `r=-1`"),
        ("--collect r=1,R=2", "rrgr", "`R` is given twice"),
        ("--collect r=1 --clear", "rrgr", "cannot be used with"),
        (
            "",
            "score: 1\ncollect: r=1\nrrgr",
            "line 2: collect: this contradicts",
        ),
        ("--game tetris", "rrgr", "move-the-box"),
        ("--game puzzle-quest", "r @", "has no hypercubes or bombs"),
        (
            "--game puzzle-quest --playable 1",
            "r g",
            "`specials: puzzle-quest` does not go with",
        ),
    ] {
        let ran = crushsat(&format!("solve - {flags}"), file);
        assert!(ran.status == 2 && ran.stderr.contains(message), "{ran:?}");
    }
}

#[test]
fn counting_shows_that_there_is_too_little_to_collect() {
    for (flags, reason) in [
        ("--collect r=5", "r has only 4 candies"),
        ("--collect r=18446744073709551615", "r has only 4 candies"),
        ("--collect g=1", "g has only 1 candy"),
        (
            "--collect r=4 --rules triples",
            "r has 4 candies, and they go 3 at a time",
        ),
    ] {
        let answer = crushsat(&format!("solve - --json {flags}"), "rrgrr").json();
        assert_eq!(
            (&answer["status"], &answer["reason"]),
            (&json!("impossible"), &json!(reason))
        );
    }
}

#[test]
fn a_level_is_generated_split_merged_and_replayed() {
    let ran = Scratch::new().run(
        "set -e
        crushsat generate --width 5 --height 4 --colours 3 --scoring candies --collect r=6,g=3 --swaps 2 --engine sat -o level.txt
        $(head -n 1 level.txt | cut -c 4-) | cmp - level.txt
        crushsat split level.txt --min-swaps --jobs 3 -o jobs > /dev/null
        for job in jobs/*.txt; do crushsat solve $job --json > ${job%.txt}.json || true; done
        crushsat merge jobs --json | crushsat replay level.txt -",
    );
    let said = ran.stdout.lines().next().unwrap_or_default();
    assert!(
        said.starts_with("legal: 2 swaps, collecting g=") && said.ends_with("the goal is met"),
        "{ran:?}"
    );
}

#[test]
fn the_engines_agree_on_each_new_kind_of_random_problem() {
    for flags in [
        "--moves box",
        "--game puzzle-quest",
        "--scoring candies",
        "--collect r=4,g=3",
    ] {
        let ran = crushsat(&format!("crosscheck --random 40 --json {flags}"), "");
        assert_eq!(ran.json()["agreed"], 40, "{flags}: {ran:?}");
    }
}

#[test]
fn search_answers_every_goal_case() {
    check_cases(Engine::Search, u64::MAX);
}
