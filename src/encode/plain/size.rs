//! The size of the plain encoding in closed form, with its default counting constraints.

use itertools::Itertools;

use super::colours::Colours;
use crate::cnf::{Rule, Size, Sizes, sequential_size};
use crate::encode::{Settings, horizon};
use crate::game::{Cell, Game, Goal, Problem, Rules, Site};

/// What the size depends on, of a board's shape.
#[derive(Default)]
struct Shape {
    cells: usize,
    pairs: usize,
    lines: usize,
    /// The ways that a cell can fall, staying put included.
    falls: usize,
}

impl Shape {
    fn of(game: &Game) -> Self {
        let (board, rows) = (game.board(), game.playable_rows());
        let open = |cells: &[Cell]| {
            cells
                .split(|&cell| cell == Cell::Wall)
                .map(<[Cell]>::len)
                .collect_vec()
        };
        let mut shape = Shape::default();
        for height in (0..board.width()).flat_map(|x| open(board.column(x))) {
            shape.cells += height;
            shape.falls += height * (height + 1) / 2;
        }
        let columns = (0..board.width()).flat_map(|x| open(&board.column(x)[..rows]));
        let row = |y| {
            (0..board.width())
                .map(|x| board[Site { x, y }])
                .collect_vec()
        };
        for length in columns.chain((0..rows).flat_map(|y| open(&row(y)))) {
            shape.pairs += length.saturating_sub(1);
            shape.lines += length.saturating_sub(2);
        }
        shape
    }
}

/// Everything but the bounds on swaps and score.
pub(super) fn timeline_size(start: &Game, goal: Goal, settings: &Settings) -> Sizes {
    let Shape {
        cells,
        pairs,
        lines,
        falls,
    } = Shape::of(start);
    let colours = Colours::new(start.board(), settings);
    let (bits, candies) = (colours.width(), colours.values - 2);
    let gate = |inputs: usize| Size::new(1, inputs + 1);
    let (clause, counter_cell) = (Size::new(0, 1), Size::new(1, 4));
    let (board, equate) = (Size::new(cells * bits, 0), clause * (2 * bits));
    let same_candies = (Size::new(1, 2 + candies) + equate) * pairs;
    let ladder = if pairs < 2 {
        Size::default()
    } else {
        Size::new(pairs - 1, 3 * pairs - 4)
    };

    let mut step = Sizes::default();
    step[Rule::Swap] = board
        + (Size::new(1, 2) + equate * 2) * pairs
        + ladder
        + gate(pairs)
        + equate * cells
        + same_candies
        + clause * (lines + 1);
    step[Rule::Match] = same_candies + gate(2) * lines + gate(lines) + clause;
    step[Rule::Order] = Size::new(cells, cells + 3 * lines)
        + match start.rules() {
            Rules::Classic => Size::default(),
            Rules::Triples => gate(2) * 2 * lines,
            Rules::Paper => (gate(2) * 2 + counter_cell) * lines,
        };
    step[Rule::Gravity] = board + (counter_cell + equate) * falls + clause * (cells * bits);
    if start.rules() == Rules::Classic {
        step[Rule::Score] = gate(2) * lines;
    }

    let mut sizes = Sizes::default();
    Rule::ALL
        .into_iter()
        .for_each(|rule| sizes[rule] = step[rule] * horizon(start, goal));
    sizes[Rule::Board] = Size::new(1 + cells * bits, 1 + cells * bits);
    if goal == Goal::Clear {
        sizes[Rule::Score] = sizes[Rule::Score] + Size::new(1, cells * candies);
    }
    sizes
}

/// The size of the CNF for a problem with a goal of score or clear, without building it.
/// `None` where `settings` choose another at-most-one or cardinality encoding than the default.
pub(crate) fn plain_size(problem: &Problem, settings: &Settings) -> Option<Sizes> {
    use crate::cnf::{AtMostOne, Cardinality};
    if settings
        .at_most_one
        .is_some_and(|chosen| chosen != AtMostOne::Ladder)
        || settings
            .cardinality
            .is_some_and(|chosen| chosen != Cardinality::Sequential)
    {
        return None;
    }
    let start = Game::start(problem);
    let mut sizes = timeline_size(&start, problem.goal, settings);
    let steps = horizon(&start, problem.goal);
    // Each bound is a counter and a clause that asserts it.
    let bound =
        |count, target| sequential_size(count, target) + Size::new(0, usize::from(target > 0));
    let swaps = problem.swaps.unwrap_or(steps);
    sizes[Rule::Swap] = sizes[Rule::Swap] + bound(steps, steps.saturating_sub(swaps));
    let terms = if problem.rules == Rules::Classic {
        Shape::of(&start).lines
    } else {
        1
    };
    sizes[Rule::Score] = sizes[Rule::Score]
        + match problem.goal {
            Goal::Score(target) if target > start.score_ceiling() => Size::new(0, 1),
            Goal::Score(target) => bound(steps * terms, target.saturating_sub(start.score())),
            Goal::Clear => Size::new(0, 1),
            Goal::MaxScore => Size::default(),
        };
    Some(sizes)
}
