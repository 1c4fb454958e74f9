//! The concrete engine: what follows a swap, one event at a time.

use std::mem;
use std::ops::Range;

use itertools::Itertools;

use super::gems::{self, NewGem};
use super::gravity::{self, Ceilings, Moved};
use super::runs::RunFinder;
use super::{Aim, Best, Board, Cell, Census, Illegal, Kind, Problem, Rulebook, Run, Site, Swap};

/// One thing that happens while a board settles.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// What a swap left hanging falls.
    Fall,
    /// Cells are emptied, and then everything falls.
    Delete(Deletion),
    /// Every bomb counts down. Those that reach 0 go in the next event.
    Countdown,
}

/// What one deletion did, in order. All sites are those before the fall.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Deletion {
    pub runs: Vec<Run>,
    /// The cells of the runs, what a hypercube took, or the bombs that went off.
    pub taken: Vec<Site>,
    pub new_gems: Vec<NewGem>,
    /// The centre of each blast.
    pub blasts: Vec<Site>,
    /// What the blasts emptied, new gems included.
    pub blasted: Vec<Site>,
}

/// What has to happen before the next ordinary step of settling.
#[derive(Clone, Copy, Debug)]
enum Due {
    Fall,
    /// A step among the cells that the swap of these two has left resting.
    RestingRuns([Site; 2]),
    Hypercube {
        at: Site,
        partner: Site,
    },
    Bombs,
}

/// A game in progress. Between calls of its public methods the board is settled.
///
/// ```
/// use crushsat::{Game, Problem, Swap};
///
/// let problem: Problem = "rg\ngr\nrg".parse()?;
/// let mut game = Game::start(&problem);
/// assert_eq!(game.legal_swaps(), [Swap::new([2, 1], [2, 2])]);
/// assert_eq!(game.play(Swap::new([2, 1], [2, 2]))?, 2);
/// assert!(game.is_cleared());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Game {
    board: Board,
    rulebook: Rulebook,
    playable_rows: usize,
    score: usize,
    census: Census,
    ceilings: Ceilings,
    finder: RunFinder,
    /// Sites that were swapped or emptied, until their shafts have fallen.
    disturbed: Vec<Site>,
    /// What the swap or the last fall has just moved.
    moved: Vec<Moved>,
    due: Option<Due>,
    /// Whether bombs count down once the board has settled.
    bombs_will_count: bool,
}

impl Game {
    /// The problem's board once it has fallen and settled. Those chains count toward the score.
    pub fn start(problem: &Problem) -> Self {
        let mut game = Self::fallen(problem);
        game.settle();
        game
    }

    /// The board as it stands.
    pub fn board(&self) -> &Board {
        &self.board
    }

    /// The score so far.
    pub fn score(&self) -> usize {
        self.score
    }

    /// Whether no candy is left; with special gems, whether only walls are.
    pub fn is_cleared(&self) -> bool {
        self.left_to_clear() == 0
    }

    /// Plays `swap`, settles the board, and returns the points that it scored.
    pub fn play(&mut self, swap: Swap) -> Result<usize, Illegal> {
        let before = self.score;
        self.exchange(swap)?;
        self.settle();
        Ok(self.score - before)
    }

    /// The problem's board once it has fallen, before it settles.
    pub(crate) fn fallen(problem: &Problem) -> Self {
        let (board, rulebook) = (problem.board.clone(), problem.rulebook());
        let playable_rows = problem.playable.unwrap_or(usize::MAX).min(board.height());
        let mut game = Self {
            rulebook,
            playable_rows,
            score: 0,
            census: Census::of(&board),
            ceilings: Ceilings::of(&board),
            finder: RunFinder::new(board.width(), playable_rows, rulebook.run),
            disturbed: gravity::unsupported(&board),
            moved: Vec::new(),
            due: None,
            bombs_will_count: false,
            board,
        };
        game.fall();
        game
    }

    /// Gives column `x` of a settled game these `cells`, bottom first. The walls and the score stay,
    /// and the board has to be settled again before it is played on.
    pub(crate) fn set_column(&mut self, x: usize, cells: impl Iterator<Item = Cell>) {
        for (old, new) in self.board.column_mut(x).iter_mut().zip(cells) {
            self.census.replace(mem::replace(old, new), new);
        }
    }

    /// Takes back what has been played since it was like `earlier`, which has changed only these `columns`.
    pub(crate) fn go_back_to(&mut self, earlier: &Game, columns: Range<usize>) {
        let cells = columns.start * self.board.height()..columns.end * self.board.height();
        self.board.cells_mut()[cells.clone()].copy_from_slice(&earlier.board.cells()[cells]);
        self.census.clone_from(&earlier.census);
        self.score = earlier.score;
    }

    pub(crate) fn rulebook(&self) -> Rulebook {
        self.rulebook
    }

    pub(crate) fn playable_rows(&self) -> usize {
        self.playable_rows
    }

    pub(crate) fn ceilings(&self) -> &Ceilings {
        &self.ceilings
    }

    /// What is left on the board.
    pub(crate) fn census(&self) -> &Census {
        &self.census
    }

    /// The cells that have to go before the board is cleared.
    pub(crate) fn left_to_clear(&self) -> usize {
        let colourless = self.census.count(Kind::Colourless);
        self.census.candies() + if self.rulebook.blasts { colourless } else { 0 }
    }

    /// Whether a plan for `aim` ends here. The highest score is never known to be reached.
    pub(crate) fn meets(&self, aim: &Aim) -> bool {
        aim.best != Best::HighestScore && aim.shortfall(self.score, &self.census) == 0
    }

    /// Makes a legal swap on a settled board, and leaves it unsettled.
    pub(crate) fn exchange(&mut self, swap: Swap) -> Result<(), Illegal> {
        let [a, b] = self.check(swap)?;
        self.due = if self.sets_off(a, b) {
            Some(Due::Hypercube { at: b, partner: a })
        } else if self.sets_off(b, a) {
            Some(Due::Hypercube { at: a, partner: b })
        } else if self.rulebook.resting_runs_go_first {
            Some(Due::RestingRuns([a, b]))
        } else {
            (!self.rulebook.swaps_make_runs).then_some(Due::Fall)
        };
        (self.board[a], self.board[b]) = (self.board[b], self.board[a]);
        self.moved.clear();
        for site in [a, b] {
            self.finder.changed(site);
            self.disturbed.push(site);
            self.moved.push(Moved::by_swap(site));
        }
        self.bombs_will_count = self.rulebook.makes_gems;
        Ok(())
    }

    /// Lets the next thing happen. `None` once the board has settled.
    pub(crate) fn advance(&mut self) -> Option<Event> {
        if let Some(event) = self.due.take().and_then(|due| self.carry_out(due)) {
            return Some(event);
        }
        let runs = self.next_runs();
        if !runs.is_empty() {
            return Some(self.delete_runs(runs));
        }
        if mem::take(&mut self.bombs_will_count) && gems::count_down(&mut self.board) {
            self.due = Some(Due::Bombs);
            return Some(Event::Countdown);
        }
        self.finder.settled();
        None
    }

    /// Advances past the next deletion of runs, and returns them. There are none once it has settled.
    pub(crate) fn step(&mut self) -> Vec<Run> {
        let runs = std::iter::from_fn(|| self.advance()).find_map(|event| match event {
            Event::Delete(Deletion { runs, .. }) if !runs.is_empty() => Some(runs),
            _ => None,
        });
        runs.unwrap_or_default()
    }

    fn settle(&mut self) {
        while self.advance().is_some() {}
    }

    /// `None` if that changes nothing.
    fn carry_out(&mut self, due: Due) -> Option<Event> {
        match due {
            Due::Fall => self.fall().then_some(Event::Fall),
            Due::RestingRuns(swapped) => match self.resting_runs(swapped) {
                runs if runs.is_empty() => self.carry_out(Due::Fall),
                runs => Some(self.delete_runs(runs)),
            },
            Due::Hypercube { at, partner } => {
                let deletion = Deletion {
                    taken: gems::taken_by_hypercube(&self.board, at, partner),
                    ..Deletion::default()
                };
                Some(self.delete(deletion, false))
            }
            Due::Bombs => {
                let is_spent = |&site: &Site| self.board[site] == Cell::Bomb(0);
                let deletion = Deletion {
                    taken: self.board.sites().filter(is_spent).collect(),
                    ..Deletion::default()
                };
                (!deletion.taken.is_empty()).then(|| self.delete(deletion, true))
            }
        }
    }

    /// The runs that one step of settling deletes.
    fn next_runs(&mut self) -> Vec<Run> {
        let mut runs = match self.rulebook.deletes_every_run {
            true => self.finder.take_all(&self.board),
            false => Vec::from_iter(self.finder.first(&self.board)),
        };
        if !self.rulebook.deletes_whole_runs {
            runs.iter_mut()
                .for_each(|run| run.length = self.rulebook.run);
        }
        runs
    }

    /// [`Game::next_runs`] with rocks standing in for whatever is about to fall.
    fn resting_runs(&mut self, swapped: [Site; 2]) -> Vec<Run> {
        let hanging = |site| gravity::hanging(&self.board, site);
        let hanging = swapped.into_iter().flat_map(hanging).collect_vec();
        let lift = |&site: &Site| mem::replace(&mut self.board[site], Cell::Rock);
        let lifted = hanging.iter().map(lift).collect_vec();
        let runs = self.next_runs();
        for (site, cell) in hanging.into_iter().zip(lifted) {
            self.board[site] = cell;
        }
        runs
    }

    fn delete_runs(&mut self, runs: Vec<Run>) -> Event {
        let mut taken = runs.iter().flat_map(|run| run.sites()).collect_vec();
        taken.sort_unstable();
        taken.dedup();
        let has_moved = |site| self.moved.iter().any(|moved| moved.contains(site));
        let new_gems = match self.rulebook.makes_gems {
            true => gems::new_gems(&self.board, &runs, has_moved),
            false => Vec::new(),
        };

        let deletion = Deletion {
            runs,
            taken,
            new_gems,
            ..Deletion::default()
        };
        self.delete(deletion, true)
    }

    /// Carries out `deletion`, adds the blasts that it causes, scores it, and lets everything fall.
    fn delete(&mut self, mut deletion: Deletion, blasts_spread: bool) -> Event {
        let candies_before = self.census.candies();
        for &site in &deletion.taken {
            let cell = mem::replace(&mut self.board[site], Cell::Empty);
            if matches!(cell, Cell::Power(_) | Cell::Bomb(_)) {
                deletion.blasts.push(site);
            }
            self.census.remove(cell);
        }
        for gem in &deletion.new_gems {
            self.board[gem.site] = gem.cell;
        }
        deletion.blasted = gems::blast(&mut self.board, &mut deletion.blasts, blasts_spread);
        if !deletion.new_gems.is_empty() || !deletion.blasted.is_empty() {
            self.census = Census::of(&self.board);
        }
        self.score += match self.rulebook.scores_candies {
            true => candies_before - self.census.candies(),
            false => deletion.runs.len(),
        };
        for &site in deletion.taken.iter().chain(&deletion.blasted) {
            self.finder.changed(site);
            self.disturbed.push(site);
        }
        self.fall();
        Event::Delete(deletion)
    }

    /// Says whether anything fell.
    fn fall(&mut self) -> bool {
        self.moved.clear();
        gravity::fall(
            &mut self.board,
            &self.ceilings,
            &mut self.disturbed,
            &mut self.moved,
        );
        self.moved.iter().for_each(|moved| self.finder.fell(moved));
        !self.moved.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::{Moves, Rules, RunLength};
    use crate::generate::random::stable_board;
    use crate::generate::rng::Rng;

    #[test]
    fn the_finder_misses_nothing_that_a_fresh_one_sees() {
        let (mut rng, mut events) = (Rng::new(1), 0);
        for _ in 0..1500 {
            let (width, height) = (rng.between(2, 6), rng.pick(&[4, 9, 70]));
            let mut problem = Problem::new(stable_board(&mut rng, width, height, 4));
            for site in problem.board.sites().filter(|_| rng.one_in(40)) {
                problem.board[site] = Cell::Wall;
            }
            problem.rules = rng.pick(&Rules::ALL);
            problem.moves = rng.pick(&[
                Moves::Swap,
                Moves::Slide,
                Moves::Free,
                Moves::Panel,
                Moves::Box,
            ]);
            problem.playable = rng.one_in(3).then(|| rng.between(1, height));
            if problem.rules != Rules::Triples && rng.one_in(4) {
                problem.run = RunLength::Two;
            }
            let mut game = Game::start(&problem);
            for _ in 0..6 {
                let swaps = game.legal_swaps();
                if swaps.is_empty() {
                    break;
                }
                game.exchange(rng.pick(&swaps)).unwrap();
                loop {
                    let mut fresh = game.clone();
                    fresh.finder = RunFinder::new(width, game.playable_rows, game.rulebook.run);
                    let event = game.advance();
                    assert_eq!(event, fresh.advance(), "{problem:?}");
                    if event.is_none() {
                        break;
                    }
                    events += 1;
                }
            }
        }
        assert!(events > 5000, "{events}");
    }
}
