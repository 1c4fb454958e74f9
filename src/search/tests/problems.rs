//! Random problems, shaped to reach each board and cut.

use itertools::Itertools;

use crate::game::{
    Board, Cell, Colour, Game, Goal, Moves, Problem, Rules, RunLength, Scoring, Site, Specials,
};
use crate::generate::random::{odd_problem, palette, stable_board};
use crate::generate::rng::Rng;

use super::truth::Truth;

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
    problem.scoring = rng.pick(&[Scoring::Runs, Scoring::Runs, Scoring::Candies]);
    problem
}

pub(super) fn with_any_moves(rng: &mut Rng, mut problem: Problem) -> Problem {
    problem.moves = rng.pick(&[
        Moves::Swap,
        Moves::Slide,
        Moves::Free,
        Moves::Push,
        Moves::Panel,
        Moves::Box,
    ]);
    if problem.rules != Rules::Triples && rng.one_in(2) {
        problem.run = RunLength::Two;
    }
    problem
}

pub(super) fn with_gems(rng: &mut Rng, mut problem: Problem) -> Problem {
    (problem.rules, problem.playable) = (Rules::Classic, None);
    problem.specials = rng.pick(&[
        Specials::Bejeweled,
        Specials::Bejeweled,
        Specials::PuzzleQuest,
    ]);
    problem.moves = rng.pick(&[Moves::Swap, Moves::Slide]);
    for site in problem.board.sites() {
        if let Some(colour) = problem.board[site].colour()
            && rng.one_in(8)
        {
            let bomb = Cell::Bomb(rng.between(1, 3) as u8);
            problem.board[site] = match problem.specials {
                Specials::Bejeweled => rng.pick(&[Cell::Power(colour), Cell::Hypercube, bomb]),
                _ => Cell::Power(colour),
            };
        }
    }
    problem
}

/// Asks for some candies of one or two of the board's colours, if it has any. They may be too many.
pub(super) fn collecting(rng: &mut Rng, problem: &Problem) -> Problem {
    let (mut problem, board) = (problem.clone(), &problem.board);
    let candies = board
        .cells()
        .iter()
        .filter_map(|cell| cell.colour())
        .collect_vec();
    problem.goal = Goal::Clear;
    for _ in 0..rng.between(1, 2).min(candies.len()) {
        let colour = rng.pick(&candies);
        let wanted = rng.between(1, board.colour_counts()[colour.index()] + 1);
        problem.goal = Goal::Collect;
        problem
            .collect
            .insert(board.name(Cell::Candy(colour)).into(), wanted);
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

/// Problems of every shape and game that are small enough to know all about.
pub(super) fn small_problems(seed: u64, number: usize) -> impl Iterator<Item = (Problem, Truth)> {
    let mut rng = Rng::new(seed);
    let draw = move |round: usize| {
        let rng = &mut rng;
        let problem = match round % 8 {
            0 => odd_problem(rng),
            1 => cluttered(rng, 12, 2, 2),
            2 => cluttered(rng, 8, 4, 3),
            3 => cluttered(rng, 5, 5, 2),
            4 | 5 => rooms(rng),
            _ => ledges(rng),
        };
        let problem = match (round % 8, rng.below(6)) {
            (0..6, 0..3) => with_any_moves(rng, problem),
            (1..6, 3) => with_gems(rng, problem),
            _ => problem,
        };
        let truth = Truth::of(&problem).filter(|truth| truth.games.len() > 1)?;
        Some((problem, truth))
    };
    (0..).filter_map(draw).take(number)
}

/// The same problem with each kind of goal, with a limit on swaps or without. The highest score is first.
pub(super) fn questions(problem: &Problem, truth: &Truth, rng: &mut Rng) -> [Problem; 4] {
    let score = truth.games[0].score() + rng.between(1, truth.points_within(0, None) + 1);
    let with = |goal| Problem {
        goal,
        ..problem.clone()
    };
    let problems = [
        with(Goal::MaxScore),
        with(Goal::Score(score)),
        with(Goal::Clear),
        collecting(rng, problem),
    ];
    problems.map(|problem| Problem {
        swaps: rng.one_in(2).then(|| rng.below(7)),
        min_swaps: problem.goal != Goal::MaxScore && !rng.one_in(3),
        ..problem
    })
}
