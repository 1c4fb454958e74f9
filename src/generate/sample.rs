//! The random problems of a cross-check.

use super::parts::parted_problem;
use super::random::{board_for, odd_problem, stable_board};
use super::rng::Rng;
use crate::game::{Cell, Game, Goal, Moves, Problem, Rules, RunLength};

/// With more cells, a game in which play can cycle has too many positions to try them all.
const MOST_CELLS_FOR_ENDLESS: usize = 9;
const MOST_SWAPS_FOR_LARGER: usize = 3;

/// Which problems are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variety {
    /// Mostly small boards with every oddity, and now and then a larger one. Runs are of three, and moves are swaps.
    Basic,
    /// Those, boards made of parts, and runs of two.
    Swaps,
    /// Those, and every kind of move.
    Everything,
}

/// Small problems with every oddity, in every game, without end. A seed gives the same ones everywhere.
///
/// ```
/// use crushsat::crosscheck::{Claim, Verdict, check, random_problems};
/// use crushsat::{Engine, Moves, Options, Problem, solve};
///
/// let mut search = Options::default();
/// search.engine = Engine::Search;
/// let mut solver = |problem: &Problem| Claim::from(&solve(problem, &search).unwrap());
/// for problem in random_problems(1).filter(|problem| problem.moves == Moves::Swap).take(10) {
///     assert!(matches!(check(&problem, &mut solver, &Options::default())?, Verdict::Agreed));
/// }
/// # Ok::<(), crushsat::Halt>(())
/// ```
pub fn random_problems(seed: u64) -> impl Iterator<Item = Problem> {
    problems(seed, Variety::Everything)
}

pub(crate) fn problems(seed: u64, variety: Variety) -> impl Iterator<Item = Problem> {
    let mut rng = Rng::new(seed);
    std::iter::repeat_with(move || {
        let rng = &mut rng;
        match (variety != Variety::Basic).then(|| rng.below(8)) {
            Some(0..3) => parted_problem(rng),
            Some(3) => other_game(rng, Moves::Swap),
            Some(4..7) if variety == Variety::Everything => {
                let moves = rng.pick(&Moves::ALL[1..]);
                other_game(rng, moves)
            }
            _ if rng.one_in(8) => dense_problem(rng),
            _ => odd_problem(rng),
        }
    })
}

/// Limits the swaps of a problem whose play need never end, unless its board is tiny.
pub(crate) fn keep_small(problem: &mut Problem) {
    let cells = problem.board.width() * problem.board.height();
    if !problem.rulebook().swaps_make_runs && cells > MOST_CELLS_FOR_ENDLESS {
        problem.swaps = problem
            .swaps
            .into_iter()
            .chain([MOST_SWAPS_FOR_LARGER])
            .min();
    }
}

fn other_game(rng: &mut Rng, moves: Moves) -> Problem {
    let mut problem = odd_problem(rng);
    problem.moves = moves;
    if problem.rules != Rules::Triples && (moves == Moves::Swap || rng.one_in(2)) {
        problem.run = RunLength::Two;
    }
    let (width, height) = (problem.board.width(), problem.board.height());
    // Runs of two leave little of an odd board, and gaps are what these moves are about.
    if !rng.one_in(3) {
        let colours = rng.between(2, 4);
        problem.board = board_for(problem.rulebook(), rng, width, height, colours);
        for site in problem.board.sites() {
            if rng.one_in(5) {
                problem.board[site] = rng.pick(&[Cell::Empty, Cell::Empty, Cell::Wall, Cell::Rock]);
            }
        }
    }
    if let Goal::Score(score) = &mut problem.goal {
        *score = rng.between(1, 3);
    }
    keep_small(&mut problem);
    problem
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
