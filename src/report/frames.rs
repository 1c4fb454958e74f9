//! A plan as the engine plays it, cut into changes of the board that are small enough to see.

use std::mem;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::game::{Board, Cell, Deletion, Event, Game, Problem, Site, Swap};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Change {
    /// The starting board falls, or what a swap left hanging.
    Fall,
    Swap,
    Runs,
    /// A hypercube takes all of one kind.
    Hypercube,
    NewGems,
    Blasts {
        centres: Vec<Site>,
    },
    Countdown,
}

/// What a cell becomes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edit {
    pub site: Site,
    pub cell: Cell,
}

/// Stacked cells that fell together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fall {
    /// Where the lowest was.
    pub from: Site,
    pub cells: usize,
    pub distance: usize,
}

/// The edits are made first, and then the falls.
pub(super) struct Frame<'a> {
    pub change: Change,
    pub before: &'a Board,
    pub edits: &'a [Edit],
    /// Bottom first in each column.
    pub falls: Vec<Fall>,
    /// The score after the change.
    pub score: usize,
}

/// Shows `watch` every frame of `plan`, as far as it is legal, and returns the final board.
pub(super) fn play(problem: &Problem, plan: &[Swap], watch: impl FnMut(Frame)) -> Board {
    let mut film = Film {
        game: Game::fallen(problem),
        shown: problem.board.clone(),
        loose: Vec::new(),
        watch,
    };
    if *film.game.board() != film.shown {
        film.loose.extend(0..film.shown.width());
        film.show(Change::Fall, Vec::new(), Then::Fall);
    }
    film.settle();
    for &swap in plan {
        if film.game.exchange(swap).is_err() {
            break;
        }
        let sites = [swap.from, swap.to].map(|position| film.shown.site(position));
        let edits = film.as_in_game(sites.into_iter().flatten());
        film.show(Change::Swap, edits, Then::Hang);
        film.settle();
    }
    film.shown
}

/// Whether a frame ends with everything fallen, as the game's board has.
#[derive(Clone, Copy, PartialEq)]
enum Then {
    Hang,
    Fall,
}

struct Film<Watch> {
    game: Game,
    /// The board after the frames so far. The game is up to one event ahead of it.
    shown: Board,
    /// The columns edited since the last fall. Looking only at those keeps a huge board cheap.
    loose: Vec<usize>,
    watch: Watch,
}

impl<Watch: FnMut(Frame)> Film<Watch> {
    fn settle(&mut self) {
        while let Some(event) = self.game.advance() {
            match event {
                Event::Fall => self.show(Change::Fall, Vec::new(), Then::Fall),
                Event::Delete(deletion) => self.show_deletion(deletion),
                Event::Countdown => {
                    let differs = |&site: &Site| self.shown[site] != self.game.board()[site];
                    let edits = self.as_in_game(self.shown.sites().filter(differs));
                    self.show(Change::Countdown, edits, Then::Hang);
                }
            }
        }
    }

    /// What is about to blast stays in sight until it does, unless a new gem takes its place.
    fn show_deletion(&mut self, deletion: Deletion) {
        let edit = |site, cell| Edit { site, cell };
        let mut waiting: FxHashSet<Site> = deletion.blasts.iter().copied().collect();
        for gem in &deletion.new_gems {
            waiting.remove(&gem.site);
        }
        let take = |&site: &Site| match waiting.contains(&site) {
            true => edit(site, self.shown[site]),
            false => edit(site, Cell::Empty),
        };
        let taken = deletion.taken.iter().map(take).collect_vec();
        let mut parts = Vec::new();
        if !deletion.runs.is_empty() {
            parts.push((Change::Runs, taken));
        } else if taken.iter().any(|edit| edit.cell == Cell::Empty) {
            parts.push((Change::Hypercube, taken));
        }
        if !deletion.new_gems.is_empty() {
            let gems = deletion.new_gems.iter().map(|gem| edit(gem.site, gem.cell));
            parts.push((Change::NewGems, gems.collect()));
        }
        if !deletion.blasts.is_empty() {
            let sites = waiting.into_iter().chain(deletion.blasted).sorted().dedup();
            let emptied = sites.map(|site| edit(site, Cell::Empty)).collect();
            let centres = deletion.blasts;
            parts.push((Change::Blasts { centres }, emptied));
        }
        let count = parts.len();
        for ((change, edits), number) in parts.into_iter().zip(1..) {
            let is_last = number == count;
            self.show(change, edits, if is_last { Then::Fall } else { Then::Hang });
        }
    }

    fn as_in_game(&self, sites: impl Iterator<Item = Site>) -> Vec<Edit> {
        let board = self.game.board();
        let edit = |site| Edit {
            site,
            cell: board[site],
        };
        sites.map(edit).collect()
    }

    fn show(&mut self, change: Change, mut edits: Vec<Edit>, then: Then) {
        self.loose.extend(edits.iter().map(|edit| edit.site.x));
        let columns = match then {
            Then::Hang => Vec::new(),
            Then::Fall => self.loose.drain(..).unique().collect(),
        };
        exchange(&mut self.shown, &mut edits);
        let fallen = |&x: &usize| falls(x, self.shown.column(x), self.game.board().column(x));
        let falls = columns.iter().flat_map(fallen).collect();
        exchange(&mut self.shown, &mut edits);
        (self.watch)(Frame {
            change,
            before: &self.shown,
            edits: &edits,
            falls,
            score: self.game.score(),
        });
        exchange(&mut self.shown, &mut edits);
        for x in columns {
            let fallen = self.game.board().column(x);
            self.shown.column_mut(x).copy_from_slice(fallen);
        }
    }
}

/// Makes the edits, and leaves in their place those that undo them.
fn exchange(board: &mut Board, edits: &mut [Edit]) {
    for edit in edits {
        mem::swap(&mut board[edit.site], &mut edit.cell);
    }
}

/// What fell in column `x`, found by comparing: cells keep their order in a column.
fn falls(x: usize, before: &[Cell], after: &[Cell]) -> Vec<Fall> {
    let filled = |column| <[Cell]>::iter(column).positions(|&cell| cell != Cell::Empty);
    let mut falls: Vec<Fall> = Vec::new();
    for (y, landing) in filled(before).zip(filled(after)) {
        let distance = y - landing;
        match falls.last_mut() {
            _ if distance == 0 => {}
            Some(last) if last.from.y + last.cells == y && last.distance == distance => {
                last.cells += 1;
            }
            _ => falls.push(Fall {
                from: Site { x, y },
                cells: 1,
                distance,
            }),
        }
    }
    falls
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::replay;
    use crate::generate::rng::Rng;
    use crate::generate::sample::{Variety, problems};

    #[test]
    fn the_edits_and_falls_of_the_frames_give_the_engines_board() {
        let (mut rng, mut kinds_seen) = (Rng::new(7), FxHashSet::default());
        for problem in problems(7, Variety::WithPanelAndGems).take(1500) {
            let (mut game, mut plan) = (Game::start(&problem), Vec::new());
            while plan.len() < 8 && !game.legal_swaps().is_empty() {
                let swap = rng.pick(&game.legal_swaps());
                game.play(swap).unwrap();
                plan.push(swap);
            }
            let (mut board, mut score) = (problem.board.clone(), 0);
            let last = play(&problem, &plan, |frame| {
                assert_eq!(&board, frame.before);
                for edit in frame.edits {
                    board[edit.site] = edit.cell;
                }
                for fall in frame.falls {
                    for y in fall.from.y..fall.from.y + fall.cells {
                        board.column_mut(fall.from.x).swap(y, y - fall.distance);
                    }
                }
                kinds_seen.insert(mem::discriminant(&frame.change));
                score = frame.score;
            });
            let played = replay(&problem, &plan).unwrap();
            assert_eq!((&board, &last), (&played.board, &played.board));
            assert_eq!(score, played.score);
        }
        assert_eq!(kinds_seen.len(), 7);
    }
}
