//! A plan as the engine plays it, one change of the board at a time.

use itertools::Itertools;

use crate::game::{Board, Cell, Event, Game, Problem, Site, Swap};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Change {
    /// The starting board falls, or what a swap left hanging.
    Fall,
    Swap([Site; 2]),
    /// One step of settling deletes these, and what was above them falls.
    Delete(Vec<Site>),
}

impl Change {
    pub fn sites(&self) -> &[Site] {
        match self {
            Change::Fall => &[],
            Change::Swap(sites) => sites,
            Change::Delete(sites) => sites,
        }
    }
}

pub(super) struct Frame<'a> {
    pub change: &'a Change,
    pub before: &'a Board,
    pub after: &'a Board,
    /// The columns that may differ.
    pub columns: &'a [usize],
    /// The score after the change.
    pub score: usize,
}

/// Shows `watch` every frame of `plan`, as far as it is legal, and returns the final board.
pub(super) fn play(problem: &Problem, plan: &[Swap], mut watch: impl FnMut(Frame)) -> Board {
    // Copying only the columns that change keeps a step on a huge board cheap.
    let mut before = problem.board.clone();
    let mut game = Game::fallen(problem);
    let mut next = (*game.board() != before).then_some(Change::Fall);
    let mut plan = plan.iter();
    // The columns that may yet fall: all at the start, and then those of a swap.
    let mut loose = next.iter().flat_map(|_| 0..before.width()).collect_vec();
    while let Some(change) = next.take().or_else(|| advance(&mut game, &mut plan)) {
        let changed = change.sites().iter().map(|site| site.x);
        let columns = changed.chain(loose.drain(..)).unique().collect_vec();
        if let Change::Swap(_) = change {
            loose.clone_from(&columns);
        }
        watch(Frame {
            change: &change,
            before: &before,
            after: game.board(),
            columns: &columns,
            score: game.score(),
        });
        for x in columns {
            before.column_mut(x).copy_from_slice(game.board().column(x));
        }
    }
    before
}

fn advance<'a>(game: &mut Game, plan: &mut impl Iterator<Item = &'a Swap>) -> Option<Change> {
    match game.advance() {
        Some(Event::Delete(deletion)) => return Some(Change::Delete(deletion.taken)),
        Some(Event::Fall | Event::Countdown) => return Some(Change::Fall),
        None => {}
    }
    let swap = *plan.next()?;
    game.exchange(swap).ok()?;
    let board = game.board();
    Some(Change::Swap([board.site(swap.from)?, board.site(swap.to)?]))
}

/// Stacked cells that fell together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fall {
    /// Where the lowest was.
    pub from: Site,
    pub cells: usize,
    pub distance: usize,
}

impl Frame<'_> {
    /// What fell, bottom first, found by comparing the boards: cells keep their order in a column.
    pub fn falls(&self) -> Vec<Fall> {
        let deleted = match self.change {
            Change::Swap(_) => return Vec::new(),
            other => other.sites(),
        };
        let mut deleted_rows = deleted.iter().map(|site| (site.x, site.y)).into_group_map();
        let mut falls: Vec<Fall> = Vec::new();
        for &x in self.columns {
            let deleted = deleted_rows.remove(&x).unwrap_or_default();
            let filled = |column: &[Cell], y: usize| column[y] != Cell::Empty;
            let (before, after) = (self.before.column(x), self.after.column(x));
            // After a slide, a gap can lie below the lowest deleted cell.
            let changed = before.iter().zip(after).position(|(was, is)| was != is);
            let lowest = changed.into_iter().chain(deleted.first().copied()).min();
            let lowest = lowest.unwrap_or(before.len());
            let mut deleted = deleted.into_iter().peekable();
            let survivors = (lowest..before.len())
                .filter(|&y| filled(before, y) && deleted.next_if_eq(&y).is_none());
            let landings = (lowest..after.len()).filter(|&y| filled(after, y));
            for (y, landing) in survivors.zip(landings).filter(|(y, landing)| y != landing) {
                let (from, distance) = (Site { x, y }, y - landing);
                match falls.last_mut() {
                    Some(last)
                        if (last.from.x, last.from.y + last.cells, last.distance)
                            == (x, y, distance) =>
                    {
                        last.cells += 1;
                    }
                    _ => falls.push(Fall {
                        from,
                        cells: 1,
                        distance,
                    }),
                }
            }
        }
        falls
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::{Moves, Rules, RunLength, replay};
    use crate::generate::random::odd_problem;
    use crate::generate::rng::Rng;

    #[test]
    fn the_edits_of_each_frame_give_the_engines_board() {
        let mut rng = Rng::new(7);
        for _ in 0..3000 {
            let mut problem = odd_problem(&mut rng);
            problem.moves = rng.pick(&Moves::ALL);
            if problem.rules != Rules::Triples && rng.one_in(2) {
                problem.run = RunLength::Two;
            }
            let (mut game, mut plan) = (Game::start(&problem), Vec::new());
            while plan.len() < 8 && !game.legal_swaps().is_empty() {
                let swap = rng.pick(&game.legal_swaps());
                game.play(swap).unwrap();
                plan.push(swap);
            }
            let (mut board, mut score) = (problem.board.clone(), 0);
            let last = play(&problem, &plan, |frame| {
                assert_eq!(&board, frame.before);
                match frame.change {
                    &Change::Swap([a, b]) => (board[a], board[b]) = (board[b], board[a]),
                    other => other
                        .sites()
                        .iter()
                        .for_each(|&site| board[site] = Cell::Empty),
                }
                for Fall {
                    from,
                    cells,
                    distance,
                } in frame.falls()
                {
                    (from.y..from.y + cells)
                        .for_each(|y| board.column_mut(from.x).swap(y, y - distance));
                }
                assert_eq!(&board, frame.after);
                score = frame.score;
            });
            let played = replay(&problem, &plan).unwrap();
            assert_eq!((last, score), (played.board, played.score));
        }
    }
}
