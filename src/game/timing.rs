//! A second reading of `moves: panel`, in which cells fall a row at a time.
//!
//! In Panel Attack a run goes as soon as its own panels land, while others still fall. Neither reading
//! is the game's, but the game nearly always agrees where the two do. No answer rests on this one.

use super::gravity;
use super::runs::RunFinder;
use super::{Board, Cell, Game, Moves, Problem, Rules, Site, Swap};

/// The game's stack has 72 cells, and each row of a fall here looks at the whole board.
const MOST_CELLS: usize = 1000;

/// The number, from 1, of the first swap of `plan` that leaves another board under this reading.
pub(crate) fn first_swap_that_timing_decides(problem: &Problem, plan: &[Swap]) -> Option<usize> {
    let is_panel_attack = problem.moves == Moves::Panel && problem.rules == Rules::Classic;
    if !is_panel_attack || problem.board.cells().len() > MOST_CELLS {
        return None;
    }
    let mut game = Game::start(problem);
    for (&swap, number) in plan.iter().zip(1..) {
        let ([a, b], mut board) = (game.check(swap).ok()?, game.board().clone());
        (board[a], board[b]) = (board[b], board[a]);
        settle_row_by_row(&mut board, &game);
        game.play(swap).ok()?;
        if board != *game.board() {
            return Some(number);
        }
    }
    None
}

fn settle_row_by_row(board: &mut Board, game: &Game) {
    loop {
        let mut resting = board.clone();
        for site in hanging(board) {
            resting[site] = Cell::Rock;
        }
        let mut finder = RunFinder::new(board.width(), game.playable_rows(), game.rulebook().run);
        for run in finder.take_all(&resting) {
            run.sites().for_each(|site| board[site] = Cell::Empty);
        }
        let falling = hanging(board);
        if falling.is_empty() {
            return;
        }
        for site @ Site { x, y } in falling {
            board[Site { x, y: y - 1 }] = std::mem::replace(&mut board[site], Cell::Empty);
        }
    }
}

/// All that has an empty cell somewhere below it in its shaft, lowest first.
fn hanging(board: &Board) -> Vec<Site> {
    let stacks = gravity::unsupported(board).into_iter();
    let mut sites = Vec::from_iter(stacks.flat_map(|site| gravity::hanging(board, site)));
    sites.sort_unstable();
    sites.dedup();
    sites
}
