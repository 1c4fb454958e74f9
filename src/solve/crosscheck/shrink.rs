//! Making a disagreement as small as it will go.

use std::ops::Range;
use std::time::Duration;

use itertools::Itertools;

use super::{Contestant, Disagreement, Verdict, compare};
use crate::game::{Board, Cell, Game, Goal, Problem, Site};
use crate::run::{Halt, Limits, Work};
use crate::solve::Options;

const SHRINKING_TIME: Duration = Duration::from_secs(120);

/// Simplifies `found` for as long as the same solver makes the same kind of mistake. Afterwards no
/// row, column or cell can go, and no number can fall, unless it was cut short.
pub(super) fn shrink(found: &mut Disagreement, solvers: [&dyn Contestant; 2], options: &Options) {
    let _shown = options.watch.begin(Work::Shrinking, None);
    let limits = Limits::default()
        .until(&options.cancel)
        .within(Some(SHRINKING_TIME));
    found.minimal = simplify(found, solvers, &limits).is_ok();
}

fn simplify(
    found: &mut Disagreement,
    solvers: [&dyn Contestant; 2],
    limits: &Limits,
) -> Result<(), Halt> {
    loop {
        let before = found.problem.clone();
        for edit in edits(&before) {
            while let Some(smaller) = edit.apply(&found.problem) {
                // A board that loses candies often loses a point too.
                let easier = Edit::LowerScore(1).apply(&smaller);
                let mut repeated = false;
                for problem in [smaller].into_iter().chain(easier) {
                    limits.check()?;
                    if let Verdict::Disagreed(again) = compare(&problem, solvers)?
                        && (&again.solver, again.mistake.kind)
                            == (&found.solver, found.mistake.kind)
                    {
                        (*found, repeated) = (*again, true);
                        break;
                    }
                }
                if !repeated {
                    break;
                }
            }
        }
        if found.problem == before {
            return Ok(());
        }
    }
}

enum Edit {
    DropRows(Range<usize>),
    DropColumns(Range<usize>),
    Settle,
    PlayAllRows,
    AcceptAnyPlan,
    LowerSwaps,
    LowerScore(usize),
    /// Asks for so many fewer of this colour, and for none if it asked for no more.
    CollectFewer(String, usize),
    /// Empties a cell, and lets what it held up fall.
    Remove(Site),
    /// Makes a power gem an ordinary candy.
    Disarm(Site),
}

/// The boldest first, since each one tried costs two solves.
fn edits(problem: &Problem) -> impl Iterator<Item = Edit> + use<> {
    let board = &problem.board;
    let halvings = |whole: usize| {
        std::iter::successors(Some(whole.div_ceil(2)), |&size| {
            (size > 1).then_some(size / 2)
        })
    };
    let spans = move |whole: usize| {
        halvings(whole).flat_map(move |size| {
            (0..whole)
                .step_by(size.max(1))
                .rev()
                .map(move |start| start..start + size)
        })
    };
    let score = if let Goal::Score(score) = problem.goal {
        score
    } else {
        0
    };
    let fewer = problem
        .collect
        .clone()
        .into_iter()
        .flat_map(move |(name, count)| {
            halvings(count).map(move |by| Edit::CollectFewer(name.clone(), by))
        });
    (spans(board.height()).map(Edit::DropRows))
        .interleave(spans(board.width()).map(Edit::DropColumns))
        .chain([
            Edit::Settle,
            Edit::PlayAllRows,
            Edit::AcceptAnyPlan,
            Edit::LowerSwaps,
        ])
        .chain(halvings(score).map(Edit::LowerScore))
        .chain(fewer)
        .chain(board.sites().map(Edit::Remove))
        .chain(board.sites().map(Edit::Disarm))
}

impl Edit {
    /// `None` if it would change nothing, or leave no board or nothing to collect.
    fn apply(&self, problem: &Problem) -> Option<Problem> {
        let mut edited = problem.clone();
        match self {
            Edit::DropRows(rows) => edited.board = without(&problem.board, &(0..0), rows)?,
            Edit::DropColumns(columns) => edited.board = without(&problem.board, columns, &(0..0))?,
            Edit::Settle => edited.board = Game::start(problem).board().clone(),
            Edit::PlayAllRows => edited.playable = None,
            Edit::AcceptAnyPlan => edited.min_swaps = false,
            Edit::LowerSwaps => {
                let most = Game::start(problem).most_swaps().unwrap_or(usize::MAX);
                edited.swaps = Some(problem.swaps?.checked_sub(1)?.min(most));
            }
            Edit::LowerScore(by) => {
                let Goal::Score(score) = problem.goal else {
                    return None;
                };
                edited.goal = Goal::Score(score.checked_sub(*by)?);
            }
            Edit::CollectFewer(name, by) => {
                let count = edited.collect.remove(name)?.saturating_sub(*by);
                edited
                    .collect
                    .extend((count > 0).then(|| (name.clone(), count)));
            }
            &Edit::Remove(site) => {
                cell_at(&problem.board, site).filter(|&cell| cell != Cell::Empty)?;
                edited.board[site] = Cell::Empty;
                edited.board = Game::fallen(&edited).board().clone();
            }
            &Edit::Disarm(site) => edited.board[site] = cell_at(&problem.board, site)?.plain(),
        }
        (edited != *problem && edited.contradiction().is_none()).then_some(edited)
    }
}

/// `None` where an earlier edit has cut `site` off.
fn cell_at(board: &Board, site: Site) -> Option<Cell> {
    (site.x < board.width() && site.y < board.height()).then(|| board[site])
}

fn without(board: &Board, columns: &Range<usize>, rows: &Range<usize>) -> Option<Board> {
    let kept = |whole: usize, dropped: &Range<usize>| {
        Some((0..whole).filter(|i| !dropped.contains(i)).collect_vec())
            .filter(|kept| !kept.is_empty())
    };
    let (xs, ys) = (kept(board.width(), columns)?, kept(board.height(), rows)?);
    let mut smaller = Board::empty(xs.len(), ys.len(), board.palette().to_vec());
    for site in smaller.sites() {
        smaller[site] = board[Site {
            x: xs[site.x],
            y: ys[site.y],
        }];
    }
    Some(smaller)
}
