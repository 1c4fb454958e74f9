//! The size of the plain encoding in closed form, with its default counting constraints.

use itertools::Itertools;

use super::colours::Colours;
use crate::cnf::{Rule, Size, Sizes, sequential_size};
use crate::encode::{Settings, horizon, timeline_steps};
use crate::game::{Cell, Game, Goal, Problem, Site};

/// What the size depends on, of a board's shape.
#[derive(Default)]
struct Shape {
    cells: usize,
    pairs: usize,
    /// The pairs that can be swapped.
    swaps: usize,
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
        let rulebook = game.rulebook();
        let upright = columns.map(|length| (length, rulebook.swaps_vertically));
        let level = (0..rows).flat_map(|y| open(&row(y)));
        for (length, can_swap) in upright.chain(level.map(|length| (length, true))) {
            let pairs = length.saturating_sub(1);
            shape.pairs += pairs;
            shape.swaps += if can_swap { pairs } else { 0 };
            shape.lines += length.saturating_sub(rulebook.run - 1);
        }
        shape
    }
}

/// Everything but the bounds on swaps and score.
pub(super) fn timeline_size(start: &Game, goal: Goal, colours: Colours, steps: usize) -> Sizes {
    let Shape {
        cells,
        pairs,
        swaps,
        lines,
        falls,
    } = Shape::of(start);
    let rulebook = start.rulebook();
    let (bits, candies) = (colours.width(), colours.values - 2);
    let gate = |inputs: usize| Size::new(1, inputs + 1);
    let (clause, counter_cell) = (Size::new(0, 1), Size::new(1, 4));
    let (board, equate) = (Size::new(cells * bits, 0), clause * (2 * bits));
    let same_candies = (Size::new(1, 2 + candies) + equate) * pairs;
    let ladder = if swaps < 2 {
        Size::default()
    } else {
        Size::new(swaps - 1, 3 * swaps - 4)
    };
    let either = |condition: bool, then: Size, otherwise: Size| match condition {
        true => then,
        false => otherwise,
    };
    let nothing = Size::default();

    let mut step = Sizes::default();
    step[Rule::Swap] = board
        + (Size::new(1, 0) + equate * 2) * swaps
        + ladder
        + gate(swaps)
        + equate * cells
        + same_candies
        + clause * (lines + 1)
        + either(
            rulebook.swaps_with_empty,
            gate(colours.telling()) * cells,
            clause * 2 * swaps,
        )
        + either(rulebook.swaps_two_filled, nothing, clause * swaps)
        + either(
            rulebook.swaps_make_runs,
            nothing,
            clause * colours.values * swaps,
        );
    step[Rule::Match] = gate(rulebook.run - 1) * lines
        + gate(lines)
        + either(rulebook.swaps_make_runs, same_candies + clause, gate(2));
    let first_line = gate(2) * 2 + either(rulebook.deletes_whole_runs, counter_cell, nothing);
    step[Rule::Order] = Size::new(cells, cells + rulebook.run * lines)
        + either(rulebook.swaps_with_empty, clause * cells, nothing)
        + either(rulebook.deletes_every_run, nothing, first_line * lines);
    step[Rule::Gravity] = board + (counter_cell + equate) * falls + clause * (cells * bits);
    step[Rule::Score] = either(rulebook.deletes_every_run, gate(2) * lines, nothing);

    let mut sizes = Sizes::default();
    Rule::ALL
        .into_iter()
        .for_each(|rule| sizes[rule] = step[rule] * steps);
    sizes[Rule::Board] = Size::new(1 + cells * bits, 1 + cells * bits);
    if goal == Goal::Clear {
        sizes[Rule::Score] = sizes[Rule::Score] + Size::new(1, cells * candies);
    }
    sizes
}

/// The size of the CNF for a problem with a goal of score or clear, without building it.
/// `None` where `settings` choose another at-most-one or cardinality encoding than the default,
/// and where there is no formula because play has no end.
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
    let (rulebook, swaps) = (start.rulebook(), problem.swaps.unwrap_or(usize::MAX));
    let steps = timeline_steps(rulebook, swaps, horizon(&start, problem.goal)).ok()?;
    let colours = Colours::new(start.board(), settings);
    let mut sizes = timeline_size(&start, problem.goal, colours, steps);
    // Each bound is a counter and a clause that asserts it.
    let bound =
        |count, target| sequential_size(count, target) + Size::new(0, usize::from(target > 0));
    sizes[Rule::Swap] = sizes[Rule::Swap] + bound(steps, steps.saturating_sub(swaps));
    let terms = if rulebook.deletes_every_run {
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
