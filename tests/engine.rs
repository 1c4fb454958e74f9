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
