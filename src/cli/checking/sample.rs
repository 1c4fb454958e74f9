//! The random problems of `crosscheck --random`.

use crate::game::{Cell, Game, Goal, Problem, Rules};
use crate::generate::random::{odd_problem, stable_board};
use crate::generate::rng::Rng;

/// Mostly small problems with every oddity, and now and then a larger one.
pub(super) fn problems(seed: u64) -> impl Iterator<Item = Problem> {
    let mut rng = Rng::new(seed);
    std::iter::repeat_with(move || {
        if rng.one_in(8) {
            dense_problem(&mut rng)
        } else {
            odd_problem(&mut rng)
        }
    })
}

/// A score within few swaps, which SAT can afford. The long shapes reach every way that search stores a board.
fn dense_problem(rng: &mut Rng) -> Problem {
    let (width, height) = match rng.below(6) {
        0 => (2, rng.between(14, 33)),
        1 => (rng.between(14, 34), 2),
        _ => (rng.between(5, 7), rng.between(5, 7)),
    };
    let colours = rng.between(4, 6);
    let mut board = stable_board(rng, width, height, colours);
    if rng.one_in(2) {
        for site in board.sites() {
            if rng.one_in(10) {
                board[site] = rng.pick(&[Cell::Wall, Cell::Rock]);
            }
        }
    }
    let mut problem = Problem::new(board);
    problem.rules = rng.pick(&Rules::ALL);
    problem.playable = rng.one_in(6).then(|| rng.between(1, height));
    problem.swaps = Some(rng.between(1, 2));
    if rng.one_in(2) {
        problem.goal = Goal::Score(Game::start(&problem).score() + rng.between(1, 5));
        problem.min_swaps = rng.one_in(2);
    }
    problem
}
