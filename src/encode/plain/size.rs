//! The size of the plain encoding in closed form, with its default counting constraints.

use itertools::Itertools;

use super::logic::{Code, prices};
use crate::cnf::{Rule, Size, Sizes};
use crate::encode::ColourCode;
use crate::encode::gems::most_of_a_colour;
use crate::encode::gravity::{Gravity, deepest_fall};
use crate::encode::layout::has_rocks;
use crate::encode::value::Value;
use crate::game::{Aim, Cell, Game, Site};
#[cfg(feature = "cli")]
use crate::{
    cnf::{AtMostOne, Cardinality, sequential_size},
    encode::{Settings, horizon, timeline_steps},
    game::{Problem, Rulebook},
};

/// What the size depends on, of a board's shape.
#[derive(Default)]
struct Shape {
    cells: usize,
    /// Of the stacks.
    heights: Vec<usize>,
    /// The pairs that can be swapped.
    swaps: usize,
    /// Those of them that are stacked.
    stacked_swaps: usize,
    lines: usize,
    /// The lines that start one cell after another.
    later_lines: usize,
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
            shape.heights.extend((height > 0).then_some(height));
        }
        let columns = (0..board.width()).flat_map(|x| open(&board.column(x)[..rows]));
        let row = |y| {
            (0..board.width())
                .map(|x| board[Site { x, y }])
                .collect_vec()
        };
        let rulebook = game.rulebook();
        let upright = columns.map(|length| (length, rulebook.swaps_vertically));
        let stacked = upright.clone().filter(|&(_, can_swap)| can_swap);
        shape.stacked_swaps = stacked.map(|(length, _)| length.saturating_sub(1)).sum();
        let level = (0..rows).flat_map(|y| open(&row(y)));
        for (length, can_swap) in upright.chain(level.map(|length| (length, true))) {
            shape.swaps += length.saturating_sub(1) * usize::from(can_swap);
            shape.lines += length.saturating_sub(rulebook.run - 1);
            shape.later_lines += length.saturating_sub(rulebook.run);
        }
        shape
    }
}

/// Everything but the bounds on swaps and score, special gems, and quotas short of clearing.
pub(super) fn at_least(
    start: &Game,
    aim: &Aim,
    code: ColourCode,
    gravity: Option<Gravity>,
    steps: usize,
) -> Sizes {
    let Shape {
        cells,
        heights,
        swaps,
        stacked_swaps,
        lines,
        later_lines,
    } = Shape::of(start);
    let (rulebook, values) = (start.rulebook(), Value::count(start.board()));
    let (colours, bits) = (
        start.board().palette().len(),
        Code::variables(code, values, has_rocks(start)),
    );
    let values = if code == ColourCode::OneHot {
        bits
    } else {
        values
    };
    let (prices, clause) = (prices(bits), Size::new(0, 1));
    let gate = |inputs: usize| Size::new(1, inputs + 1);
    let when = |condition: bool, size: Size| size * usize::from(condition);
    let tells_rocks = values > colours + 1;
    let holding = when(code == ColourCode::Binary && bits > 1, gate(bits) * cells);
    let ladder = Size::new(swaps.saturating_sub(1), (3 * swaps).saturating_sub(4));
    // The cells with another above them, and those of them with another below too.
    let covered = cells - heights.len();
    let inner: usize = heights.iter().map(|height| height.saturating_sub(2)).sum();
    let lone = heights.iter().filter(|&&height| height == 1).count();

    let mut step = Sizes::default();
    let choice = Size::new(swaps, 0) + ladder + gate(swaps) + gate(2);
    let exchange = Size::new(cells, cells + 2 * swaps)
        + prices.cell * cells
        + prices.copy * (2 * swaps + cells);
    let legality = when(!rulebook.swaps_with_empty, clause * 2)
        + when(!rulebook.swaps_two_filled, clause)
        + clause * if rulebook.swaps_make_runs { 1 } else { values };
    let lifts = when(
        rulebook.swaps_with_empty && !rulebook.lifts_into_empty,
        clause * 2 * stacked_swaps,
    );
    step[Rule::Swap] = choice + exchange + holding + legality * swaps + lifts;
    let looks_again = rulebook.swaps_make_runs || rulebook.resting_runs_go_first;
    let no_run = clause * if looks_again { colours } else { 1 };
    step[Rule::Match] = (no_run + Size::new(1, rulebook.run * bits + values)) * lines;
    let resting = gate(2) * inner + gate(0) * lone + gate(4) * lines;
    step[Rule::Resting] = when(rulebook.resting_runs_go_first, resting);
    let taken = match rulebook.deletes_every_run || lines == 0 {
        true => gate(lines),
        false => {
            gate(2) * 2 * (lines - 1) + when(rulebook.deletes_whole_runs, gate(2) * later_lines)
        }
    };
    let gone = Size::new(cells, cells + rulebook.run * lines)
        + when(rulebook.swaps_with_empty, clause * covered);
    step[Rule::Order] = taken + gone;
    let depth = deepest_fall(start, most_of_a_colour(start));
    let fall = |&height: &usize| {
        let gravity = gravity.unwrap_or_else(|| Gravity::smaller(height, depth, prices));
        gravity.size(height, depth, prices)
    };
    let holes = when(rulebook.swaps_with_empty, gate(2) * (covered + inner));
    step[Rule::Gravity] = holes + heights.iter().map(fall).sum();
    let counts_runs = rulebook.deletes_every_run && !rulebook.scores_candies && aim.counts_points();
    let counts_candies = rulebook.scores_candies && aim.counts_points();
    // Where gaps can move, the swap has looked for them on the same board.
    let lost_candies = holding
        + when(!rulebook.swaps_with_empty, holding)
        + gate(2 + usize::from(tells_rocks)) * cells;
    step[Rule::Score] =
        when(counts_runs, gate(2) * later_lines) + when(counts_candies, lost_candies);

    let mut sizes = Sizes::default();
    Rule::ALL
        .into_iter()
        .for_each(|rule| sizes[rule] = step[rule] * steps);
    sizes[Rule::Board] = (prices.cell + prices.gap) * cells;
    // Each step after the first needs the one before to have done something.
    sizes[Rule::Swap] = sizes[Rule::Swap] + clause * steps.saturating_sub(1);
    let cleared = holding * 2 + when(tells_rocks, gate(2) * cells) + gate(cells);
    sizes[Rule::Score] = sizes[Rule::Score] + when(aim.quotas.clear_the_board(), cleared);
    sizes
}

/// The size of the CNF for a problem with a goal of score or clear, without building it.
/// `None` where `settings` choose another at-most-one or cardinality encoding than the default,
/// with special gems or a goal of collecting, and where there is no formula because play has no end.
#[cfg(feature = "cli")]
pub(crate) fn plain_size(problem: &Problem, settings: &Settings) -> Option<Sizes> {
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
    let rulebook @ Rulebook {
        run: _,
        deletes_every_run: _,
        deletes_whole_runs: _,
        swaps_vertically: _,
        swaps_two_filled: _,
        swaps_with_empty: _,
        swaps_make_runs: _,
        resting_runs_go_first: _,
        blasts: false,
        makes_gems: false,
        lifts_into_empty: _,
        scores_candies: _,
    } = start.rulebook()
    else {
        return None;
    };
    let aim @ Aim {
        quotas,
        score,
        best: _,
    } = &problem.aim();
    if !quotas.is_empty() && !quotas.clear_the_board() {
        return None;
    }
    let deletions = horizon(&start, aim);
    let steps = timeline_steps(&start, problem.swaps.into(), deletions).ok()?;
    let code = settings.colour_code.unwrap_or(ColourCode::OneHot);
    let mut sizes = at_least(&start, aim, code, settings.gravity, steps);
    // Each bound is a counter and a clause that asserts it.
    let bound =
        |count, target| sequential_size(count, target) + Size::new(0, usize::from(target > 0));
    let passes = problem.swaps.map_or(0, |most| steps.saturating_sub(most));
    sizes[Rule::Swap] = sizes[Rule::Swap] + bound(steps, passes);
    let terms = if rulebook.scores_candies {
        Shape::of(&start).cells
    } else if rulebook.deletes_every_run {
        Shape::of(&start).lines
    } else {
        1
    };
    let scored = match *score > start.score_ceiling() {
        true => Size::new(0, 1),
        false => bound(
            steps.checked_mul(terms)?,
            score.saturating_sub(start.score()),
        ),
    };
    sizes[Rule::Score] =
        sizes[Rule::Score] + scored + Size::new(0, usize::from(!quotas.is_empty()));
    Some(sizes)
}
