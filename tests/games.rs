//! Other games: their moves on the concrete engine, worked out by hand, and their own files.

mod common;
#[path = "games/goals.rs"]
mod goals;

use common::crushsat;
use crushsat::{Game, Illegal, Position, Problem, Reading, Swap, read_puzzles};
use serde_json::{Value, json};

/// `rows` are apart by `/`.
fn game(settings: &str, rows: &str) -> Game {
    let text = format!(
        "{}\n{}",
        settings.replace(", ", "\n"),
        rows.replace('/', "\n")
    );
    Game::start(&text.parse().unwrap())
}

/// The points of one swap, and the board after it.
fn after(
    settings: &str,
    rows: &str,
    from: [usize; 2],
    to: [usize; 2],
) -> Result<(usize, String), Illegal> {
    let mut game = game(settings, rows);
    assert_eq!(game.board().rows().join("/"), rows, "not at rest");
    let points = game.play(Swap::new(from, to))?;
    Ok((points, game.board().rows().join("/")))
}

fn gives(points: usize, rows: &str) -> Result<(usize, String), Illegal> {
    Ok((points, rows.into()))
}

#[test]
fn a_slide_makes_its_run_before_anything_falls() {
    let slide = |rows, from, to| after("moves: slide", rows, from, to);
    // Over a gap, which it would have fallen into.
    assert_eq!(slide("r.rr/g.bg", [1, 1], [1, 2]), gives(1, "..../g.bg"));
    // It would line up only after a fall.
    assert_eq!(slide("r.../g.rr", [1, 1], [1, 2]), Err(Illegal::NoRun));
    // Upwards.
    assert_eq!(slide(".rr/rgb", [1, 1], [2, 1]), gives(1, ".../.gb"));
    // What stood on the candy falls with the first deletion, and then lines up.
    assert_eq!(
        slide("..g.../ggr.rr", [2, 3], [2, 4]),
        gives(2, "....../......")
    );
    assert_eq!(
        after("moves: swap", "r.rr/g.bg", [1, 1], [1, 2]),
        Err(Illegal::Empty(Position::from([1, 2])))
    );
}

#[test]
fn a_box_goes_sideways_or_changes_places_with_the_one_above() {
    let shove = |rows, from, to| after("moves: box", rows, from, to);
    assert_eq!(shove("r./g.", [2, 1], [2, 2]), gives(0, "../rg"));
    assert_eq!(shove("r./g.", [1, 1], [2, 1]), gives(0, "g./r."));
    assert_eq!(shove("r../grr", [1, 1], [2, 1]), gives(1, ".../g.."));
    // It falls before its run could go.
    assert_eq!(shove("r.rr/g.bg", [1, 1], [1, 2]), gives(0, "..rr/grbg"));
    assert_eq!(shove(".r/gb", [1, 1], [2, 1]), Err(Illegal::StackedGap));
    assert_eq!(shove("r/r", [1, 1], [2, 1]), Err(Illegal::Alike));
}

#[test]
fn a_skull_explodes_and_a_long_run_leaves_nothing() {
    let capture = |rows, from, to| after("game: puzzle-quest", rows, from, to);
    assert_eq!(
        capture("g b * y/s s+ r s", [2, 3], [2, 4]),
        gives(1, "...y/...r")
    );
    assert_eq!(
        capture("b g s+ b/s s r s", [1, 3], [2, 3]),
        gives(1, "..../b...")
    );
}

#[test]
fn candies_score_as_the_board_loses_them() {
    let cross = after(
        "scoring: candies, rules: classic",
        "..r../..r../rrgrr/gbrbg",
        [3, 3],
        [4, 3],
    );
    assert_eq!(cross, gives(7, "...../...../...../gbgbg"));
    // One of the four stays as a power gem, and a rock is no candy.
    assert_eq!(
        game("scoring: candies, game: bejeweled-2", "r r r r").score(),
        3
    );
    assert_eq!(
        game("scoring: candies, game: puzzle-quest", "* g b/r r+ r").score(),
        5
    );
}

#[test]
fn a_free_swap_is_sideways_and_falls_before_it_settles() {
    let free = |rows, from, to| after("moves: free", rows, from, to);
    assert_eq!(free("rg", [1, 1], [1, 2]), gives(0, "gr"));
    assert_eq!(free("r.rr/g.bg", [1, 1], [1, 2]), gives(0, "..rr/grbg"));
    assert_eq!(free("r.../g.rr", [1, 1], [1, 2]), gives(1, "..../g..."));
    assert_eq!(free("r./*.", [2, 1], [2, 2]), gives(0, "../r*"));
    assert_eq!(free("r/g", [1, 1], [2, 1]), Err(Illegal::Stacked));
    for alike in ["rr", "**", ".."] {
        assert_eq!(free(alike, [1, 1], [1, 2]), Err(Illegal::Alike));
    }
    assert_eq!(
        free("r#", [1, 1], [1, 2]),
        Err(Illegal::Wall(Position::from([1, 2])))
    );
}

#[test]
fn a_push_needs_one_empty_cell() {
    let push = |rows, from, to| after("rules: classic, moves: push, run: 2", rows, from, to);
    assert_eq!(push("ab", [1, 1], [1, 2]), Err(Illegal::NoGap));
    assert_eq!(push("./a", [1, 1], [2, 1]), Err(Illegal::Stacked));
    // It drops past its like without stopping.
    assert_eq!(push("a../#.a/#.#", [1, 1], [1, 2]), gives(0, ".../#.a/#a#"));
    // The stack that it left falls too, and both pairs go in one step.
    assert_eq!(push(".b../ba.a", [2, 2], [2, 3]), gives(2, "..../...."));
    let swaps = game("moves: push", ".a*.#.").legal_swaps();
    assert_eq!(
        swaps,
        [Swap::new([1, 1], [1, 2]), Swap::new([1, 3], [1, 4])]
    );
}

#[test]
fn runs_of_two_go_together_only_under_classic() {
    let play = |rules| {
        after(
            &format!("rules: {rules}, moves: push, run: 2"),
            "a.a/#a#",
            [1, 1],
            [1, 2],
        )
    };
    assert_eq!(play("classic"), gives(2, ".../#.#"));
    // The upright pair has the lower anchor, and leaves the third alone.
    assert_eq!(play("paper"), gives(1, "..a/#.#"));
    assert_eq!(after("run: 2", "rgrb", [1, 1], [1, 2]), gives(1, "g..b"));
    assert_eq!(
        after("run: 2", "rgb", [1, 1], [1, 2]),
        Err(Illegal::NoRunOfTwo)
    );
    assert_eq!(game("run: 2", "rrr#gg").score(), 2);
}

#[test]
fn a_wrong_setting_is_refused_with_its_line() {
    for (file, message) in [
        (
            "moves: 5\nrg",
            "line 1: moves: expected swap, slide, free, push, panel or box (a limit is `swaps: K`)",
        ),
        (
            "rules: triples\nrun: 2\nrg",
            "line 2: run: the rules `triples` need a run of 3",
        ),
        (
            "{\"board\": [\"rg\"],\n\"moves\": 5}",
            "line 2: `moves`: expected swap,",
        ),
        (
            "{\"run\": 2,\n\"rules\": \"triples\", \"board\": [\"rg\"]}",
            "line 2: `rules`: the rules `triples` need",
        ),
        ("run: 4\nrg", "line 1: run: expected 2 or 3"),
    ] {
        let ran = crushsat("solve -", file);
        assert!(
            ran.status == 2 && ran.stderr.contains(&format!("standard input: {message}")),
            "{ran:?}"
        );
    }
    let json: Problem = r#"{"moves": "push", "run": 2, "board": ["a.a"]}"#.parse().unwrap();
    assert_eq!(Ok(json), "moves: push\nrun: 2\na.a".parse());
}

#[test]
fn a_fall_is_drawn_where_the_game_has_one() {
    let captions = |moves, board| {
        let shown = crushsat(
            &format!("replay - --moves {moves} --plan '1,1 right' --show"),
            board,
        )
        .stdout;
        shown
            .lines()
            .nth(4)
            .unwrap()
            .split_whitespace()
            .map(String::from)
            .collect::<Vec<_>>()
    };
    assert_eq!(captions("free", "r...\ng.rr"), ["swap", "fall", "+1"]);
    assert_eq!(captions("slide", "r.rr\ng.bg"), ["swap", "+1"]);
}

const VEXED: &str = "# Two of our own\r\n\
    0;Step; down;5/1a~~1/2~a1/5;Bb\r\n\
    7;Long way // round;12/1a~~a7/12;BbcBBbCb # not the shortest\r\n";

const PANEL: &str = r#"{"Version": 2, "Puzzle Sets": [
    {"Set Name": "Ours", "Puzzles": [
        {"Puzzle Type": "moves", "Moves": 1, "Stack": "9 011010"},
        {"Puzzle Type": "chain", "Moves": 0, "Stack": "11010"}]},
    {"Set Name": "More", "Puzzles": [{"Puzzle Type": "moves", "Moves": 2, "Stack": "[==] 001101"}]}]}"#;

fn lines(stdout: &str) -> Vec<Value> {
    stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn a_games_file_means_its_game() {
    let start = |file, number| {
        let replayed = crushsat(
            &format!("replay - --puzzle {number} --plan '' --json"),
            file,
        )
        .json();
        json!(["rules", "moves", "run", "board"].map(|key| &replayed[key]))
    };
    assert_eq!(
        start(VEXED, 0),
        json!(["classic", "push", 2, ["#####", "#a..#", "##.a#", "#####"]])
    );
    assert_eq!(
        start(PANEL, 1),
        json!(["classic", "panel", null, ["......", ".11.1*"]])
    );
    assert_eq!(
        "0;One;a~a;".parse(),
        Ok::<Problem, _>(
            "rules: classic\nmoves: push\nrun: 2\ngoal: clear\na.a"
                .parse()
                .unwrap()
        )
    );
    assert_eq!(
        "My pack\n\"One\",\"a.a/XXX\",1.0\n,,\n".parse::<Problem>(),
        "0;One;a~a/3;".parse()
    );
    assert_eq!(
        "1;r;n/a;b".parse::<Problem>().unwrap().board.rows(),
        ["1r.b"]
    );
}

#[test]
fn solve_answers_every_puzzle_with_its_name_and_published_length() {
    let solve = |flags, file| {
        crushsat(
            &format!("solve - --engine search --min-swaps {flags}"),
            file,
        )
    };
    let summary = |line: &Value| {
        json!([
            line["puzzle"],
            line["name"],
            line["published"],
            line["swaps"].as_array().map(Vec::len)
        ])
    };
    let vexed = lines(&solve("--json", VEXED).stdout);
    assert_eq!(
        vexed.iter().map(summary).collect::<Vec<_>>(),
        [
            json!([0, "Step; down", 1, 1]),
            json!([7, "Long way // round", 4, 2])
        ]
    );
    assert_eq!(
        summary(&solve("--json --puzzle 7", VEXED).json()),
        summary(&vexed[1])
    );
    let text = solve("", VEXED).stdout;
    assert!(
        text.starts_with(
            "==> standard input, puzzle 0, \"Step; down\" (published: 1 swap) <==\nsolved"
        ),
        "{text}"
    );
    assert!(
        text.ends_with("\n2 puzzles: 2 solved, 1 shorter than published\n"),
        "{text}"
    );

    let panel = solve("--json", PANEL);
    let answers = lines(&panel.stdout);
    assert_eq!(
        (panel.status, summary(&answers[0])),
        (2, json!([1, "Ours #1", 1, 1]))
    );
    for (answer, cause) in answers[1..]
        .iter()
        .zip(["type \"chain\" is not modelled", "garbage blocks"])
    {
        assert!(
            answer["error"].as_str().unwrap().contains(cause),
            "{answer}"
        );
    }
}

#[test]
fn each_games_own_file_is_solved_as_it_stands() {
    for (name, moves, fewest) in [
        ("five-fields.vxl", "push", &[2, 1][..]),
        ("palm.ini", "push", &[2, 1]),
        ("android.txt", "push", &[2, 1]),
        ("ragged.prob", "push", &[2]),
        ("panel-as-documented.txt", "panel", &[1]),
        ("panel-version-1.json", "panel", &[1, 3]),
        ("panel-set-named-board.json", "panel", &[1]),
    ] {
        let path = format!("tests/data/inputs/games/{name}");
        for file in [&path, "-"] {
            let command = format!("solve {file} --engine search --min-swaps --json");
            let answers = lines(&crushsat(&command, std::fs::read(&path).unwrap()).stdout);
            let swaps = answers
                .iter()
                .map(|answer| answer["swaps"].as_array().unwrap().len());
            assert_eq!(swaps.collect::<Vec<_>>(), fewest, "{name}");
            assert!(
                answers
                    .iter()
                    .all(|answer| answer["optimal"] == true && answer["moves"] == moves)
            );
        }
    }
}

#[test]
fn panel_attack_allows_comments_and_a_strange_puzzle_blocks_no_other() {
    let commented = include_str!("data/inputs/games/panel-commented.json");
    let odd = r#"/* mine */ {"Puzzle Sets": [{"Set Name": "a // b /*", "Puzzles": [ // "first
        {"Stack": "010110", /* , */ }, {"Stack": 5}, {"Puzzle Type": "new"}, 7, // last
        {"Stack": "010110", "Moves": "1"},
    ]}]}"#;
    for (file, name, causes) in [
        (
            commented,
            "mine #1",
            &[r#"type ["Empty Board"] is not"#][..],
        ),
        (
            odd,
            "a // b /* #1",
            &[
                "expected a string",
                r#"type "new""#,
                "expected a puzzle",
                "`Moves`: expected a whole number",
            ],
        ),
    ] {
        let answers = lines(&crushsat("solve - --json", file).stdout);
        assert_eq!(
            json!([answers[0]["name"], answers[0]["cleared"]]),
            json!([name, true])
        );
        for (answer, cause) in itertools::zip_eq(&answers[1..], causes) {
            assert!(
                answer["error"].as_str().unwrap().contains(cause),
                "{answer}"
            );
        }
    }
    let board: Problem = r#"{"board": [["10", 1], ["red", 2]]}"#.parse().unwrap();
    assert_eq!(board.board.rows(), ["10 1", "red 2"]);
}

#[test]
fn a_plan_that_panel_attack_may_not_accept_gets_a_note() {
    let early = "tests/data/inputs/games/panel-early-run.json";
    let solved = crushsat(&format!("solve {early} --min-swaps --json"), "");
    let replayed = crushsat(&format!("replay {early} -"), &solved.stdout);
    for ran in [solved, replayed] {
        assert!(ran.stderr.contains("may play swap 1 otherwise"), "{ran:?}");
    }
    for (moves, is_noted) in [(2, true), (3, false), (0, false)] {
        let ran = crushsat(
            "solve - --min-swaps --json",
            format!(r#"{{"Mine": [["300303", {moves}]]}}"#),
        );
        assert_eq!(
            ran.stderr.contains("the game allows only 2 swaps"),
            is_noted
        );
        assert_eq!(ran.stderr.is_empty(), !is_noted, "{ran:?}");
    }
}

#[test]
fn a_pack_loses_no_level_and_takes_no_other_field_for_its_rows() {
    let read = |name: &str, file: &str| {
        let mut reading = Reading::default();
        reading.name = Some(name.into());
        let puzzles = read_puzzles(file.as_bytes(), &reading).unwrap().into_iter();
        Vec::from_iter(puzzles.map(|puzzle| puzzle.problem.unwrap().board.rows().join("/")))
    };
    let android = "# Ours\nOne;a.a;1\n#2;b.b/XXX;1\n";
    assert_eq!(read("", android), ["a.a", "b.b/###"]);
    assert_eq!(read("", "0;T;a~a/3;aA;5/5;me;2020/01/02"), ["a.a/###"]);
    assert_eq!(read("", r#"{"None": [], "S": [["1101", 1]]}"#), ["..11.1"]);
    assert_eq!(read("spaced.prob", "# R #\n# # #"), ["#R#/###"]);
    assert_eq!(read("", "#  R #\n######"), ["#..R.#/######"]);
    assert_eq!(read("level.prob", "# R #\n#####"), ["#.R.#/#####"]);
}

/// A `.bpz` file whose last cells are these.
fn bpz(version: u8, last: &[&[u8]]) -> Vec<u8> {
    let header = [0xbf, 0x13, 0x3f, 3, version, 0, 0, 0, 0, 0];
    let texts = b"\x02\0Hi\0\0\x01\0!";
    [
        &header[..],
        texts,
        &vec![0xff; 64 - last.len()],
        &last.concat(),
    ]
    .concat()
}

#[test]
fn bejeweleds_files_are_read_whole_or_not_at_all() {
    let replay = |file: &[u8]| crushsat("replay - --plan '' --json", file);
    let whole = bpz(1, &[&[3, 1], &[0, 0], &[9, 0], &[7, 0, 11], &[8, 0]]);
    let start = replay(&whole).json();
    assert_eq!(start["board"][7], ". . . r+ y @ !12 *");
    assert_eq!(
        json!([start["moves"], start["specials"]]),
        json!(["slide", "bejeweled"])
    );
    assert_eq!(
        replay(&bpz(2, &[&[3, 1], &[0, 0], &[9, 0], &[8, 0, 11], &[7, 0]])).json(),
        start
    );

    let refusal = |file: &[u8]| {
        read_puzzles(file, &Reading::default())
            .unwrap_err()
            .to_string()
    };
    for length in 2..whole.len() {
        assert!(refusal(&whole[..length]).contains("is cut off"), "{length}");
    }
    for (file, message) in [
        (bpz(3, &[]), "byte 4 is 03, but the version is 1 or 2"),
        (
            bpz(1, &[&[10, 0]]),
            "no gem is of this kind, in cell [8, 8]",
        ),
        (bpz(1, &[&[7, 0, 99]]), "counts past 99"),
        (bpz(1, &[&[0xff, 0]]), "should end with its last cell"),
    ] {
        assert!(refusal(&file).contains(message), "{}", refusal(&file));
    }
}

#[test]
fn replay_takes_the_plans_of_vexeds_packs() {
    let replay = |plan| crushsat(&format!("replay - --puzzle 7 --plan {plan} --json"), VEXED);
    let played = replay("bBEb").json();
    assert_eq!(
        played["swaps"],
        json!([{"from": [2, 2], "to": [2, 3]}, {"from": [2, 4], "to": [2, 5]}])
    );
    assert_eq!(played["cleared"], true);
    for plan in ["bb", "BB", "bBc"] {
        assert_eq!(replay(plan).status, 2, "{plan}");
    }
}

#[test]
fn a_result_is_replayed_under_its_own_game_unless_told_otherwise() {
    let board = "tests/data/inputs/edges/empty-sides.csv";
    let result = crushsat(
        &format!("solve {board} --moves free --rules classic --clear --json"),
        "",
    )
    .stdout;
    let played = crushsat(&format!("replay {board} - --json"), &result).json();
    assert_eq!(
        json!([played["moves"], played["cleared"]]),
        json!(["free", true])
    );
    let told = crushsat(&format!("replay {board} - --moves push"), &result);
    assert!(told.stderr.contains("found under --moves free"), "{told:?}");
}

#[test]
fn a_shorter_published_plan_is_mentioned_until_ours_is_proved() {
    let solve = |flags| crushsat(&format!("solve - {flags}"), "0;A;6/1a~~a1/6;bB");
    let note = "the published plan has only 1 swap; --min-swaps finds the shortest";
    assert!(solve("").stdout.contains(note));
    assert!(solve("--json").stderr.contains(note));
    assert!(!solve("--min-swaps").stdout.contains("has only"));
}

#[test]
fn other_commands_need_one_puzzle() {
    for (command, file, message) in [
        (
            "count - --swaps 1",
            VEXED,
            "holds 2 puzzles, and one is needed; pick it with --puzzle N, from 0 to 7",
        ),
        (
            "solve - --sat-exit",
            VEXED,
            "this file holds 2; pick one with --puzzle N",
        ),
        (
            "solve - --puzzle 4",
            PANEL,
            "there is no puzzle 4; the numbers go from 1 to 3",
        ),
        ("solve - --puzzle 1", "rg", "this is one board"),
        (
            "solve - --puzzle 3",
            PANEL,
            "puzzle 3, \"More #1\": garbage blocks",
        ),
        ("solve -", "0;A;3/a~;", "line 1: the rows differ in length"),
        ("solve -", "0;A;99999999/a~;", "line 1: over the limit"),
        ("solve -", "0;A;3/a~a;B", "line 1: expected a plan"),
        (
            "solve -",
            "0;A;3/a~a;\n0;B;3/a~a;",
            "line 2: an earlier level has this number",
        ),
        (
            "solve -",
            "0;A;3/a~a;\nrg",
            "line 2: expected a level of Vexed",
        ),
    ] {
        let ran = crushsat(command, file);
        assert!(
            ran.status == 2 && ran.stderr.contains(message),
            "{message}: {ran:?}"
        );
    }
}

#[test]
fn each_shipped_board_needs_its_games_move_and_its_printed_answer_replays() {
    for (game, swaps) in [("bejeweled", 3), ("panel", 3), ("vexed", 3), ("puzznic", 4)] {
        let board = format!("boards/{game}.txt");
        let solved = crushsat(
            &format!("solve {board} --engine search --min-swaps --show"),
            "",
        )
        .stdout;
        assert!(
            solved.contains(&format!("cleared in {swaps} swaps, proved shortest")),
            "{solved}"
        );
        let replayed = crushsat(&format!("replay {board} - --json"), solved);
        assert_eq!(replayed.json()["cleared"], true);
        assert_eq!(
            crushsat(&format!("solve {board} --engine search --moves swap"), "").status,
            1
        );
    }
}
