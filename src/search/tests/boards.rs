//! Random problems, shaped to reach each representation and cut.

use itertools::Itertools;

use crate::game::{
    Board, Cell, Colour, Game, Goal, Moves, Problem, Rules, RunLength, Site, Specials,
};
use crate::generate::random::{palette, stable_board};
use crate::generate::rng::Rng;

/// A board of up to this size, with walls, rocks, gaps and runs.
pub(super) fn cluttered(rng: &mut Rng, width: usize, height: usize, colours: usize) -> Problem {
    let (width, height) = (
        rng.between(width / 2, width),
        rng.between(height / 2, height),
    );
    let mut board = stable_board(rng, width, height, colours);
    let odds = rng.pick(&[5, 10, 40]);
    for site in board.sites() {
        if rng.one_in(odds) {
            board[site] = rng.pick(&[Cell::Wall, Cell::Wall, Cell::Rock, Cell::Empty]);
        }
    }
    let mut problem = Problem::new(board);
    problem.rules = rng.pick(&Rules::ALL);
    problem.playable = rng.one_in(5).then(|| rng.between(1, height));
    problem
}

pub(super) fn with_any_moves(rng: &mut Rng, mut problem: Problem) -> Problem {
    problem.moves = rng.pick(&[
        Moves::Swap,
        Moves::Slide,
        Moves::Free,
        Moves::Push,
        Moves::Panel,
    ]);
    if problem.rules != Rules::Triples && rng.one_in(2) {
        problem.run = RunLength::Two;
    }
    problem
}

pub(super) fn with_gems(rng: &mut Rng, mut problem: Problem) -> Problem {
    (problem.specials, problem.rules, problem.playable) =
        (Specials::Bejeweled, Rules::Classic, None);
    problem.moves = rng.pick(&[Moves::Swap, Moves::Slide]);
    for site in problem.board.sites() {
        if let Some(colour) = problem.board[site].colour()
            && rng.one_in(8)
        {
            let bomb = Cell::Bomb(rng.between(1, 3) as u8);
            problem.board[site] = rng.pick(&[Cell::Power(colour), Cell::Hypercube, bomb]);
        }
    }
    problem
}

/// A few candies of each colour among walls, to be pushed or freely swapped. None vanishes at the start.
pub(super) fn ledges(rng: &mut Rng) -> Problem {
    loop {
        let (width, height, colours) = (rng.between(3, 7), rng.between(1, 4), rng.between(1, 3));
        let mut board = Board::empty(width, height, palette(colours));
        let sites = board.sites().collect_vec();
        for _ in 0..rng.below(sites.len() / 2) {
            board[rng.pick(&sites)] = if rng.one_in(8) {
                Cell::Rock
            } else {
                Cell::Wall
            };
        }
        for colour in 0..colours as u8 {
            for _ in 0..rng.pick(&[2, 2, 3, 3, 4, 5, 9]) {
                board[rng.pick(&sites)] = Cell::Candy(Colour(colour));
            }
        }
        let mut problem = Problem::new(board);
        problem.rules = rng.pick(&[Rules::Classic, Rules::Classic, Rules::Paper]);
        problem.moves = rng.pick(&[
            Moves::Push,
            Moves::Push,
            Moves::Push,
            Moves::Push,
            Moves::Free,
            Moves::Panel,
        ]);
        problem.run = if rng.one_in(6) {
            RunLength::Three
        } else {
            RunLength::Two
        };
        problem.playable = rng.one_in(10).then(|| rng.between(1, height));
        if Game::start(&problem).score() == 0 {
            return problem;
        }
    }
}

/// A small level of Vexed: up to five colours, piled among walls.
pub(super) fn heaps(rng: &mut Rng) -> Problem {
    loop {
        let (width, height, colours) = (rng.between(4, 6), rng.between(3, 5), rng.between(2, 5));
        let mut board = Board::empty(width, height, palette(colours));
        let mut free = board.sites().collect_vec();
        let mut cells = vec![Cell::Wall; rng.below(5)];
        cells.extend(rng.one_in(8).then_some(Cell::Rock));
        for colour in 0..colours as u8 {
            cells.extend(vec![
                Cell::Candy(Colour(colour));
                rng.pick(&[2, 2, 2, 3, 3, 4, 5])
            ]);
        }
        if cells.len() > 14.min(free.len() - 2) {
            continue;
        }
        for cell in cells {
            board[free.swap_remove(rng.below(free.len()))] = cell;
        }
        let mut problem = Problem::new(board);
        problem.rules = rng.pick(&[Rules::Classic, Rules::Classic, Rules::Paper]);
        (problem.moves, problem.run) = (Moves::Push, RunLength::Two);
        (problem.goal, problem.min_swaps) = (Goal::Clear, true);
        if Game::start(&problem).score() == 0 {
            return problem;
        }
    }
}

/// Small rooms in a row, with something between them that may or may not keep them apart.
pub(super) fn rooms(rng: &mut Rng) -> Problem {
    let height = rng.between(1, 3);
    let mut columns: Vec<Vec<Cell>> = Vec::new();
    for _ in 0..rng.between(2, 3) {
        let (width, first_colour) = (rng.between(2, 5 - height / 2), rng.pick(&[0, 0, 1, 2]));
        let room = stable_board(rng, width, height, 2);
        let recolour = |&cell: &Cell| match cell {
            Cell::Candy(_) if rng.one_in(12) => rng.pick(&[Cell::Rock, Cell::Empty, Cell::Wall]),
            Cell::Candy(Colour(colour)) => Cell::Candy(Colour(first_colour + colour)),
            other => other,
        };
        let cells = (0..width)
            .flat_map(|x| room.column(x))
            .map(recolour)
            .collect_vec();
        columns.extend(cells.chunks(height).map(<[Cell]>::to_vec));
        let divider = rng.pick(&[Cell::Wall, Cell::Wall, Cell::Rock, Cell::Empty]);
        for _ in 0..rng.below(3) {
            let cell = |_| if rng.one_in(8) { Cell::Empty } else { divider };
            columns.push((0..height).map(cell).collect());
        }
    }
    let mut board = Board::empty(columns.len(), height, palette(4));
    for site @ Site { x, y } in board.sites() {
        board[site] = columns[x][y];
    }
    let mut problem = Problem::new(board);
    problem.rules = rng.pick(&Rules::ALL);
    problem
}
