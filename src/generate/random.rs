//! Random boards and problems.

use super::rng::Rng;
use crate::game::{Board, Cell, Colour, Direction, Game, Goal, Problem, Rulebook, Rules, Site};

/// The names of generated colours, in the order that they are used.
pub(crate) const COLOUR_NAMES: &str = "rgbyopacdefhijklmnqstuvwxz";

pub(crate) fn palette(colours: usize) -> Vec<String> {
    COLOUR_NAMES
        .chars()
        .take(colours)
        .map(String::from)
        .collect()
}

/// One candy of each of so many `colours`, on which to try settings before there is a board.
pub(crate) fn every_colour(colours: usize) -> Board {
    let mut board = Board::empty(colours, 1, palette(colours));
    (0..colours).for_each(|x| board[Site { x, y: 0 }] = candy(x));
    board
}

/// A board with no run for a game of this `rulebook`. It is full, unless every move needs an empty cell.
pub(crate) fn board_for(
    rulebook: Rulebook,
    rng: &mut Rng,
    width: usize,
    height: usize,
    colours: usize,
) -> Board {
    let mut board = full_board(rng, width, height, colours, rulebook.run);
    if !rulebook.swaps_two_filled {
        let mut tops: Vec<usize> = (0..width)
            .map(|_| rng.between(height.div_ceil(2), height))
            .collect();
        // Level stacks would leave no move.
        if tops.iter().all(|&top| top == tops[0]) {
            tops[0] -= 1;
        }
        for (x, top) in tops.into_iter().enumerate() {
            board.column_mut(x)[top..].fill(Cell::Empty);
        }
    }
    board
}

/// A full board with no run of three, of 2 to 26 colours.
pub(crate) fn stable_board(rng: &mut Rng, width: usize, height: usize, colours: usize) -> Board {
    full_board(rng, width, height, colours, 3)
}

fn full_board(rng: &mut Rng, width: usize, height: usize, colours: usize, run: usize) -> Board {
    let mut board = Board::empty(width, height, palette(colours));
    for site in board.sites() {
        board[site] = stable_candy(rng, &board, site, run).unwrap_or(Cell::Empty);
    }
    if board.candies() < width * height {
        // Two colours can paint themselves into a corner, with runs of three. Alternating rows never do.
        for x in 0..width {
            let phase = rng.below(2);
            let forced = x >= 2 && board.column(x - 1)[0] == board.column(x - 2)[0];
            let phase = if forced {
                usize::from(board.column(x - 1)[0] == candy(0))
            } else {
                phase
            };
            (0..height).for_each(|y| board[Site { x, y }] = candy((y + phase) % 2));
        }
    }
    board
}

fn candy(colour: usize) -> Cell {
    Cell::Candy(Colour(colour as u8))
}

/// A candy that completes no run with the cells left of and below `site`.
fn stable_candy(rng: &mut Rng, board: &Board, site: Site, run: usize) -> Option<Cell> {
    let completes = |cell: Cell, direction: Direction| {
        (1..run).all(|i| {
            direction
                .behind(site, i)
                .is_some_and(|before| board[before] == cell)
        })
    };
    let allowed: Vec<Cell> = (0..board.palette().len())
        .map(candy)
        .filter(|&cell| {
            !Direction::BOTH
                .into_iter()
                .any(|direction| completes(cell, direction))
        })
        .collect();
    (!allowed.is_empty()).then(|| rng.pick(&allowed))
}

/// A small problem with every oddity there is: walls, rocks, gaps, runs at the start, single rows
/// and columns, unplayable rows, and any rule set and goal.
pub(crate) fn odd_problem(rng: &mut Rng) -> Problem {
    let (width, height) = match rng.below(10) {
        0 => (rng.between(1, 12), 1),
        1 => (1, rng.between(1, 12)),
        _ => (rng.between(2, 5), rng.between(2, 5)),
    };
    let colours = rng.pick(&[2, 2, 2, 3, 3, 4]);
    let (cluttered, stable) = (rng.one_in(2), !rng.one_in(4));
    let mut board = Board::empty(width, height, palette(colours));
    for site in board.sites() {
        let any = candy(rng.below(colours));
        board[site] = if cluttered && rng.one_in(5) {
            rng.pick(&[Cell::Wall, Cell::Rock, Cell::Empty])
        } else {
            stable_candy(rng, &board, site, 3)
                .filter(|_| stable)
                .unwrap_or(any)
        };
    }
    let mut problem = Problem::new(board);
    problem.rules = rng.pick(&Rules::ALL);
    problem.playable = rng.one_in(6).then(|| rng.between(1, height));
    problem.swaps = (!rng.one_in(4)).then(|| rng.pick(&[0, 1, 2, 2, 3, 3, 4]));
    let start = Game::start(&problem);
    let score = rng.below(start.score() + start.most_steps() + 2);
    problem.goal = rng.pick(&[Goal::Score(score), Goal::Clear, Goal::MaxScore]);
    problem.min_swaps = problem.goal != Goal::MaxScore && rng.one_in(2);
    problem
}
