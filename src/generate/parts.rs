//! Random boards made of parts, which tempt a solver to believe two swaps independent when they are not.

use super::random::{palette, stable_board};
use super::rng::Rng;
use crate::game::{Board, Cell, Colour, Game, Goal, Problem, Rules, RunLength, Site};

/// The tries at a board on which some swap needs two others.
const TRIES: usize = 40;

/// A small problem on a board of parts, under any rule set and goal.
pub(crate) fn parted_problem(rng: &mut Rng) -> Problem {
    let rules = rng.pick(&Rules::ALL);
    let make = |board| Problem {
        rules,
        ..Problem::new(board)
    };
    let mut problem = match rng.below(4) {
        0 => make(strip(rng)),
        1 => (0..TRIES)
            .map(|_| make(strip(rng)))
            .find(has_swap_that_needs_two)
            .unwrap_or_else(|| make(strip(rng))),
        _ => make(rooms(rng)),
    };
    if rules != Rules::Triples && rng.one_in(10) {
        problem.run = RunLength::Two;
    }
    problem.playable = rng
        .one_in(8)
        .then(|| rng.between(1, problem.board.height()));
    problem.swaps = rng.one_in(2).then(|| rng.between(1, 5));
    let start = Game::start(&problem);
    let score = start.score() + rng.between(1, start.most_steps() / 2 + 2);
    problem.goal = rng.pick(&[
        Goal::Score(score),
        Goal::Clear,
        Goal::MaxScore,
        Goal::MaxScore,
    ]);
    problem.min_swaps = problem.goal != Goal::MaxScore && rng.one_in(2);
    problem
}

/// A low, long board, on which most swaps are apart and a few meet.
fn strip(rng: &mut Rng) -> Board {
    let (height, colours) = rng.pick(&[(1, 2), (2, 3), (2, 4), (3, 5), (3, 6), (4, 7)]);
    let width = rng.between(9, 16);
    stable_board(rng, width, height, colours)
}

/// Small rooms, side by side or one above another, with something or nothing between them.
fn rooms(rng: &mut Rng) -> Board {
    let (count, is_stacked) = (rng.between(2, 3), rng.one_in(4));
    let (across, along) = (rng.between(2, 4), rng.between(2, 3));
    let mut lanes: Vec<Vec<Cell>> = Vec::new();
    for number in 0..count {
        if number > 0 {
            lanes.extend(divider(rng, across));
        }
        let colours = rng.between(2, 3);
        let (room, shift) = (
            stable_board(rng, along, across, colours),
            rng.pick(&[0, 0, 1, 3]),
        );
        let shifted = |&cell| match cell {
            Cell::Candy(colour) => Cell::Candy(Colour(colour.0 + shift)),
            other => other,
        };
        lanes.extend((0..along).map(|x| room.column(x).iter().map(shifted).collect()));
    }
    let (width, height) = if is_stacked {
        (across, lanes.len())
    } else {
        (lanes.len(), across)
    };
    let mut board = Board::empty(width, height, palette(6));
    for Site { x, y } in board.sites() {
        board[Site { x, y }] = if is_stacked { lanes[y][x] } else { lanes[x][y] };
    }
    board
}

/// What stands between two rooms: a wall, one with a hole that things fall through late, rocks, a gap, or nothing.
fn divider(rng: &mut Rng, length: usize) -> Option<Vec<Cell>> {
    let filling = rng.pick(&[
        Some(Cell::Wall),
        Some(Cell::Wall),
        Some(Cell::Rock),
        Some(Cell::Empty),
        None,
    ])?;
    let mut cells = vec![filling; length];
    if rng.one_in(2) {
        let candy = Cell::Candy(Colour(rng.below(3) as u8));
        cells[rng.below(length)] = rng.pick(&[candy, candy, Cell::Rock]);
    }
    Some(cells)
}

/// Whether some swap is legal after two others, and after neither alone.
fn has_swap_that_needs_two(problem: &Problem) -> bool {
    let start = Game::start(problem);
    let after = |game: &Game, swap| {
        let mut game = game.clone();
        game.play(swap).ok().map(|_| game)
    };
    let firsts = start.legal_swaps();
    let singles: Vec<Game> = firsts
        .iter()
        .filter_map(|&swap| after(&start, swap))
        .collect();
    let known: Vec<_> = singles
        .iter()
        .flat_map(Game::legal_swaps)
        .chain(firsts.clone())
        .collect();
    let mut doubles = singles
        .iter()
        .flat_map(|single| firsts.iter().filter_map(|&swap| after(single, swap)));
    doubles.any(|double| {
        double
            .legal_swaps()
            .iter()
            .any(|swap| !known.contains(swap))
    })
}
