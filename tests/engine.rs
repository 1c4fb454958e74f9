//! The concrete engine against the rules, and against answers from other programs.

mod common;

use common::Case;
use crushsat::{Game, Illegal, Problem, Swap};

fn start(header: &str, rows: &str) -> Game {
    let problem: Problem = format!("{header}\n{}", rows.replace('/', "\n"))
        .parse()
        .unwrap();
    Game::start(&problem)
}

#[track_caller]
fn assert_settles(header: &str, rows: &str, score: usize, settled: &str) {
    let game = start(header, rows);
    assert_eq!(
        (game.score(), game.board().rows().join("/").as_str()),
        (score, settled)
    );
}

#[test]
fn a_long_run_goes_whole_except_under_triples() {
    assert_settles("rules: paper", "rrrrr", 1, ".....");
    assert_settles("rules: classic", "rrrrr", 1, ".....");
    assert_settles("rules: triples", "rrrrr", 1, "...rr");
    assert_settles("rules: triples", "rrrrrr", 2, "......");
}

#[test]
fn an_l_is_two_runs_only_under_classic() {
    assert_settles("rules: classic", "r../r../rrr", 2, ".../.../...");
    assert_settles("rules: paper", "r../r../rrr", 1, ".../r../r..");
}

#[test]
fn a_lower_anchor_goes_first() {
    assert_settles("rules: paper", "rrr/grb/brg", 1, "r.r/g.b/b.g");
}

#[test]
fn things_rest_on_walls_and_rocks_never_match() {
    assert_settles("", "r*./.../#../.**", 0, ".../r../#*./.**");
    assert_settles("", "***", 0, "***");
}

#[test]
fn only_playable_rows_form_runs() {
    assert_settles("playable: 1", "ggg/rgb", 0, "ggg/rgb");
    assert_settles("playable: 1", "ggg/rrr", 2, ".../...");
    assert_settles("playable: 3", "r/r/r/r", 1, "./././r");
}

#[test]
fn an_illegal_swap_says_why_and_changes_nothing() {
    let mut game = start("playable: 1", "g...../rr*r#.");
    let mut why = |a: [usize; 2], b: [usize; 2]| game.play(Swap::new(a, b)).unwrap_err();
    assert_eq!(why([2, 6], [2, 7]), Illegal::Empty([2, 6].into()));
    assert_eq!(why([2, 1], [3, 1]), Illegal::OffBoard([3, 1].into()));
    assert_eq!(why([2, 4], [2, 5]), Illegal::Wall([2, 5].into()));
    assert_eq!(why([1, 1], [2, 1]), Illegal::Unplayable([1, 1].into()));
    assert_eq!(why([2, 1], [2, 3]), Illegal::NotAdjacent);
    assert_eq!(why([2, 1], [2, 2]), Illegal::NoRun);
    assert_eq!(game.play(Swap::new([2, 3], [2, 4])), Ok(1));
}

/// The score at the end of every plan of at most `swaps` swaps.
fn scores(game: &Game, swaps: usize, found: &mut Vec<usize>) {
    found.push(game.score());
    for swap in game.legal_swaps().into_iter().filter(|_| swaps > 0) {
        let mut next = game.clone();
        next.play(swap).unwrap();
        scores(&next, swaps - 1, found);
    }
}

#[test]
fn every_case_has_its_best_score_and_number_of_plans() {
    for case in Case::all() {
        let mut found = Vec::new();
        scores(&Game::start(&case.problem()), case.swaps, &mut found);
        assert_eq!(found.iter().max(), Some(&case.max_score), "{case:?}");
        let plans = found
            .iter()
            .filter(|&&score| score == case.max_score)
            .count();
        assert_eq!(plans, case.plans_at_max_score, "{case:?}");
    }
}

#[test]
fn a_huge_board_settles_a_hundred_thousand_chains() {
    // Over 300 rows of triples lie 3,100 rows that never match, and each chain drops all of them.
    let triples = |row: usize| format!("{}*\n", &["rrrggg", "bbbyyy"][row % 2].repeat(167)[..999]);
    let inert = |row: usize| format!("{}\n", ["op", "cd"][row % 2].repeat(500));
    let rows: String = (0..3099).map(inert).chain((0..301).map(triples)).collect();
    let problem: Problem = rows.parse().unwrap();
    assert_eq!(Game::start(&problem).score(), 301 * 333);
}

const GEMS: &str = "rules: classic\nmoves: slide\nspecials: bejeweled";

/// The rows, with no spaces between cells.
fn picture(game: &Game) -> String {
    game.board().rows().join("/").replace(' ', "")
}

#[track_caller]
fn assert_plays(header: &str, rows: &str, [a, b]: [[usize; 2]; 2], points: usize, after: &str) {
    let mut game = start(header, rows);
    assert_eq!(game.play(Swap::new(a, b)), Ok(points));
    assert_eq!(picture(&game), after);
}

#[test]
fn under_panel_a_resting_run_goes_before_anything_falls() {
    // The swap completes the bottom row, and leaves a fourth `r` hanging over its gap.
    let (rows, swap) = ("...r/rr.r", [[2, 3], [2, 4]]);
    assert_plays("moves: free", rows, swap, 1, "..../....");
    assert_plays("moves: panel", rows, swap, 1, "..../...r");
}

#[test]
fn under_panel_a_candy_that_is_about_to_fall_makes_no_run() {
    let swap = [[1, 3], [1, 4]];
    assert_plays("moves: panel", "rr.r/gb.y", swap, 0, "rr../gbry");
}

#[test]
fn a_new_gem_appears_where_the_run_was_completed() {
    let (four, five) = (". . r ./r r g r", ". . r . ./r r g r r");
    assert_plays(GEMS, four, [[1, 3], [2, 3]], 1, "..g./..r+.");
    assert_plays(GEMS, five, [[1, 3], [2, 3]], 1, "..g../..@..");
}

#[test]
fn a_blast_spares_walls_and_reaches_past_them() {
    let rows = "* . . . ./# . . . ./g r+ r . r";
    assert_plays(GEMS, rows, [[3, 4], [3, 5]], 1, "*..../#..../.....");
    let rows = "g . . . ./# r+ r . r/* # # # #";
    assert_plays(GEMS, rows, [[2, 4], [2, 5]], 1, "...../#..../.####");
}

#[test]
fn blasts_set_off_by_a_hypercube_do_not_spread() {
    assert_plays(GEMS, "@ r y r+ g+ b", [[1, 1], [1, 2]], 0, ".....b");
}

#[test]
fn a_blast_sets_off_a_bomb_unless_a_hypercube_caused_it() {
    assert_plays(GEMS, "@ * !1 !9 !9 r g", [[1, 1], [1, 2]], 0, "......g");
    assert_plays(GEMS, "@ r r+ !9 g", [[1, 1], [1, 2]], 0, "....g");
}

#[test]
fn a_bomb_counts_moves_and_rocks_have_to_go() {
    let mut game = start(GEMS, "r r . r # g g . g # !2 *");
    game.play(Swap::new([1, 3], [1, 4])).unwrap();
    assert_eq!(picture(&game), "....#gg.g#!1*");
    game.play(Swap::new([1, 8], [1, 9])).unwrap();
    assert!(game.is_cleared());
    assert!(!start(GEMS, "r r r *").is_cleared());
}

/// A line of `tests/data/gem-cases.jsonl`.
#[derive(Debug, serde::Deserialize)]
struct GemCase {
    specials: String,
    board: Vec<String>,
    legal_swaps: usize,
    swap: [[usize; 2]; 2],
    points: usize,
    after: Vec<String>,
}

#[test]
fn every_gem_case_plays_as_recorded() {
    for line in include_str!("data/gem-cases.jsonl").lines() {
        let case: GemCase = serde_json::from_str(line).unwrap();
        let (rows, after) = (case.board.join("/"), case.after.join("/").replace(' ', ""));
        let game = &GEMS.replace("bejeweled", &case.specials);
        let legal = start(game, &rows).legal_swaps();
        assert_eq!(legal.len(), case.legal_swaps, "{case:?}");
        assert_plays(game, &rows, case.swap, case.points, &after);
    }
}
