//! What the server answers.

use std::fs;

use crushsat::{Game, Problem, Swap};
use serde_json::{Value, json};

use crate::common::Case;
use crate::server::{Response, Server};

fn hint(server: &Server, board_file: &str, swaps: &[[usize; 4]]) -> Value {
    Response::of(server.ask("hint", board_file, swaps)).json()["known"].take()
}

/// The fewest swaps, of at most `limit`, that clear the board, found by trying them all.
fn fewest(game: &Game, limit: usize) -> Option<usize> {
    if game.is_cleared() {
        return Some(0);
    }
    let swaps = game.legal_swaps().into_iter().filter(|_| limit > 0);
    let after = |swap| {
        let mut game = game.clone();
        game.play(swap).unwrap();
        Some(fewest(&game, limit - 1)? + 1)
    };
    swaps.filter_map(after).min()
}

#[test]
fn hints_agree_with_trying_every_plan() {
    let (server, mut kinds) = (Server::start(&[]), Vec::new());
    let cases = Case::all().into_iter();
    let cases = cases.filter(|case| case.min_swaps_to_clear == Some(3));
    for (index, case) in cases.take(8).enumerate() {
        let limit = 3 + index % 2;
        let file = format!(
            "rules: {}\ngoal: clear\nswaps: {limit}\n{}",
            case.rules,
            case.board.join("\n")
        );
        let mut game = Game::start(&file.parse().unwrap());
        let (mut played, mut lost_after) = (Vec::new(), None);
        while played.len() < limit && !game.legal_swaps().is_empty() {
            let swaps = game.legal_swaps();
            let swap @ Swap { from, to, .. } = swaps[index % swaps.len()];
            game.play(swap).unwrap();
            played.push([from.row, from.column, to.row, to.column]);
            let hint = hint(&server, &file, &played);
            match fewest(&game, limit - played.len()) {
                Some(length) => {
                    assert_eq!(hint["isBest"], true, "{file} {played:?}");
                    assert_eq!(hint["swaps"].as_array().unwrap().len(), length);
                }
                None => {
                    let after = *lost_after.get_or_insert(played.len());
                    assert_eq!(
                        (&hint["after"], &hint["isExact"]),
                        (&json!(after), &json!(true))
                    );
                }
            }
            kinds.push(hint["kind"].clone());
        }
    }
    assert!(kinds.contains(&json!("plan")) && kinds.contains(&json!("lost")));
}

#[test]
fn a_hint_counts_the_points_so_far_and_knows_its_limits() {
    let server = Server::start(&[]);
    let (board, first) = ("rrgr#bbgb", [[1, 3, 1, 4]]);
    let second = json!({"kind": "plan", "swaps": [{"from": [1, 8], "to": [1, 9]}], "isBest": true});
    assert_eq!(hint(&server, &format!("score: 2\n{board}"), &first), second);
    assert_eq!(hint(&server, board, &first), second);
    let lost = hint(&server, &format!("score: 3\n{board}"), &first);
    assert_eq!((&lost["kind"], &lost["after"]), (&json!("lost"), &json!(0)));
    assert_eq!(
        hint(&server, &format!("collect: r=3,b=2\n{board}"), &first),
        second
    );
    let lost = hint(&server, &format!("collect: r=4\n{board}"), &first);
    assert_eq!((&lost["kind"], &lost["after"]), (&json!("lost"), &json!(0)));
    let hurried = Server::start(&["--timeout", "0"]);
    let unsure = hint(
        &hurried,
        &fs::read_to_string("boards/first.txt").unwrap(),
        &[],
    );
    assert_eq!(unsure["kind"], "unsure");
}

#[test]
fn a_move_is_played_or_refused_with_its_reason() {
    let server = Server::start(&[]);
    for (file, standing) in [
        ("score: 1\nrrgr#bbgb", "won"),
        ("score: 2\nrrgr#bbgb", "open"),
        ("score: 2\nswaps: 1\nrrgr#bbgb", "spent"),
        ("score: 2\nrrgr", "stuck"),
    ] {
        let played = Response::of(server.ask("play", file, &[[1, 3, 1, 4]]));
        assert_eq!(played.json()["standing"], standing);
    }
    let collecting =
        Response::of(server.ask("play", "collect: r=3,b=2\nrrgr#bbgb", &[[1, 3, 1, 4]]));
    assert_eq!(collecting.json()["toCollect"], "b=2");
    let refused = Response::of(server.ask("play", "rrgr", &[[1, 2, 1, 3]]));
    assert_eq!(
        (refused.status, &*refused.body),
        (400, "it makes no run of three")
    );
}

#[test]
fn panel_attacks_limit_and_timing_are_told() {
    let server = Server::start(&[]);
    let file = include_str!("../data/inputs/games/panel-early-run.json");
    assert_eq!(
        server.read("mine.json", file).json()["puzzles"][0]["notes"],
        json!(["the game allows only 1 swap (`Moves`)"])
    );
    for (file, is_doubted) in [(file, true), (r#"{"Mine": [["010110", 1]]}"#, false)] {
        let lines = Response::of(server.ask("solve", file, &[])).body;
        let answer = lines.lines().last().unwrap();
        assert!(answer.contains("cleared in 1 swap"), "{answer}");
        assert_eq!(answer.contains("may play swap 1 otherwise"), is_doubted);
    }
}

#[test]
fn a_draft_that_was_stored_before_there_was_collecting_still_opens() {
    let server = Server::start(&[]);
    let mut draft = server.draft("score: 1\nrrgr");
    draft
        .as_object_mut()
        .unwrap()
        .retain(|key, _| key != "scoring" && key != "collect");
    let saved = Response::of(server.post("check", json!({"draft": draft}).to_string()));
    assert_eq!(saved.json()["file"], "rules: paper\nscore: 1\nrrgr\n");
}

#[test]
fn every_bundled_board_is_saved_as_it_was_opened() {
    let server = Server::start(&[]);
    for path in fs::read_dir("boards")
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        let (Ok(problem), false) = (text.parse::<Problem>(), path.ends_with("formula.cnf")) else {
            continue;
        };
        let saved = Response::of(server.ask("check", &text, &[])).json();
        assert_eq!(
            saved["file"].as_str().unwrap().parse(),
            Ok(problem),
            "{path:?}"
        );
    }
    let setup = Response::of(server.post("setup", "")).json();
    let samples = setup["samples"]["puzzles"].as_array().unwrap();
    assert!(samples.iter().all(|sample| sample["error"].is_null()));
}
