//! The random problems of a cross-check.

use super::parts::parted_problem;
use super::random::{board_for, odd_problem, stable_board};
use super::rng::Rng;
use crate::game::{Cell, Colour, Game, Goal, Moves, Problem, Rules, RunLength, Specials};

/// With more cells, a game in which play can cycle has too many positions to try them all.
const MOST_CELLS_FOR_ENDLESS: usize = 9;
const MOST_SWAPS_FOR_LARGER: usize = 3;
const TRIES_FOR_PANEL: usize = 300;
/// Every variety and game often has the first so many colours together.
pub(crate) const COMMON_COLOURS: usize = 3;

/// Which problems are drawn. A seed keeps its problems, so a new game needs a new variety.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variety {
    /// Mostly small boards with every oddity, and now and then a larger one. Runs are of three, and moves are swaps.
    Basic,
    /// Those, boards made of parts, and runs of two.
    Swaps,
    /// Those, and the moves `slide`, `free` and `push`.
    Everything,
    /// The problems of [`Variety::Everything`], with some for `moves: panel` and special gems between them.
    WithPanelAndGems,
}

/// Small problems with every oddity, without end. A seed gives the same ones everywhere and in every
/// release, so none has `moves: panel` or `box`, special gems, `scoring: candies` or a goal of collecting.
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
    let (mut rng, mut extra) = (Rng::new(seed), Rng::new(!seed));
    std::iter::repeat_with(move || {
        match (variety == Variety::WithPanelAndGems).then(|| extra.below(8)) {
            Some(0) => panel_problem(&mut extra),
            Some(1 | 2) => gem_problem(&mut extra),
            _ => common_problem(&mut rng, variety),
        }
    })
}

fn common_problem(rng: &mut Rng, variety: Variety) -> Problem {
    match (variety != Variety::Basic).then(|| rng.below(8)) {
        Some(0..3) => parted_problem(rng),
        Some(3) => other_game(rng, Moves::Swap),
        Some(4..7) if variety != Variety::Swaps => {
            let moves = rng.pick(&Moves::ALL[1..]);
            other_game(rng, moves)
        }
        _ if rng.one_in(8) => dense_problem(rng),
        _ => odd_problem(rng),
    }
}

/// A small problem under `moves: panel`. Half are drawn until a first swap ends otherwise than under `free`.
pub(crate) fn panel_problem(rng: &mut Rng) -> Problem {
    let tries = rng.pick(&[0, TRIES_FOR_PANEL]);
    // Boards for `push` have uneven stacks, without which the two games are the same.
    let uneven = |_| Problem {
        moves: Moves::Panel,
        ..other_game(rng, Moves::Push)
    };
    let telling = (0..tries).map(uneven).find(differs_from_free);
    telling.unwrap_or_else(|| other_game(rng, Moves::Panel))
}

fn differs_from_free(panel: &Problem) -> bool {
    let free = Problem {
        moves: Moves::Free,
        ..panel.clone()
    };
    let starts = [panel, &free].map(Game::start);
    starts[0].legal_swaps().into_iter().any(|swap| {
        let [mut panel, mut free] = starts.clone();
        panel.play(swap) != free.play(swap) || panel.board() != free.board()
    })
}

/// A small problem with power gems, hypercubes and bombs, and any goal.
pub(crate) fn gem_problem(rng: &mut Rng) -> Problem {
    // A side of five or six leaves room for the run that makes a hypercube.
    let (long, short) = rng.pick(&[(3, 3), (4, 2), (4, 3), (4, 4), (5, 2), (5, 3), (6, 2)]);
    let (width, height) = rng.pick(&[(long, short), (short, long)]);
    let colours = rng.pick(&[2, 2, 3]);
    let mut board = stable_board(rng, width, height, colours);
    let rarity = rng.pick(&[15, 30, 60]);
    for site in board.sites() {
        board[site] = match (rng.below(rarity), board[site]) {
            (0 | 1, Cell::Candy(colour)) => Cell::Power(colour),
            (2, _) => Cell::Hypercube,
            (3, _) => Cell::Bomb(rng.pick(&[1, 1, 2, 3])),
            (4 | 5, _) => rng.pick(&[Cell::Empty, Cell::Empty, Cell::Wall, Cell::Rock]),
            (_, candy) => candy,
        };
    }
    let mut problem = Problem {
        rules: Rules::Classic,
        moves: rng.pick(&[Moves::Swap, Moves::Slide]),
        specials: Specials::Bejeweled,
        swaps: rng.pick(&[None, Some(1), Some(2), Some(2), Some(3), Some(3)]),
        ..Problem::new(board)
    };
    let score = Game::start(&problem).score() + rng.between(1, 4);
    problem.goal = rng.pick(&[Goal::Score(score), Goal::Clear, Goal::MaxScore]);
    problem.min_swaps = problem.goal != Goal::MaxScore && rng.one_in(2);
    problem
}

/// A [`gem_problem`] with power gems only.
pub(crate) fn for_puzzle_quest(mut problem: Problem) -> Problem {
    for site in problem.board.sites() {
        if matches!(problem.board[site], Cell::Hypercube | Cell::Bomb(_)) {
            problem.board[site] = Cell::Power(Colour(0));
        }
    }
    problem.specials = Specials::PuzzleQuest;
    problem
}

/// A small problem of any game, with either way of scoring and any goal. No seed has to keep it.
#[cfg(test)]
pub(crate) fn any_problem(rng: &mut Rng) -> Problem {
    let mut problem = match rng.below(8) {
        0 => gem_problem(rng),
        1 | 2 => for_puzzle_quest(gem_problem(rng)),
        3 => panel_problem(rng),
        4 | 5 => other_game(rng, Moves::Box),
        _ => common_problem(rng, Variety::Everything),
    };
    let mut wanted = std::collections::BTreeMap::new();
    for (name, count) in problem
        .board
        .palette()
        .iter()
        .zip(problem.board.colour_counts())
    {
        if count > 0 && !rng.one_in(3) {
            wanted.insert(
                name.clone(),
                rng.between(1, count + 1).min(rng.between(2, 7)),
            );
        }
    }
    if rng.one_in(2) {
        problem.scoring = crate::game::Scoring::Candies;
        if let Goal::Score(score) = &mut problem.goal {
            *score = *score * 3 + rng.below(3);
        }
    }
    if !wanted.is_empty() && rng.one_in(3) {
        (problem.goal, problem.collect) = (Goal::Collect, wanted);
    }
    problem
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

#[cfg(test)]
mod tests {
    use itertools::{Itertools, assert_equal};

    use super::*;

    #[test]
    fn panel_and_gems_come_between_the_problems_of_a_seed() {
        let drawn = problems(3, Variety::WithPanelAndGems).take(400);
        let (extra, rest): (Vec<_>, Vec<_>) = drawn.partition(|problem| {
            problem.moves == Moves::Panel || problem.specials != Specials::None
        });
        assert_equal(random_problems(3).take(rest.len()), rest);
        assert!(extra.iter().all(|drawn| drawn.contradiction().is_none()));
        let panels = extra.iter().filter(|drawn| drawn.moves == Moves::Panel);
        assert!(panels.filter(|drawn| differs_from_free(drawn)).count() >= 3);
        let cells = extra.iter().map(|drawn| drawn.board.to_string()).join("");
        assert!("+@!".chars().all(|gem| cells.matches(gem).count() >= 20));
    }
}
