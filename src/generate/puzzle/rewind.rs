//! One swap of the game, backwards: push runs into a board, each cutting those before so that
//! they cascade, then find a swap that takes the last apart.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::room::Room;
use crate::game::{Board, Cell, Colour, Direction, Game, Problem, Rules, Run, Site, Swap};
use crate::generate::rng::Rng;

/// The runs to try in one call, and at one depth of it.
const EFFORT: usize = 150;
const BRANCHES: usize = 8;

/// A stable board with a number of candies more in the range `added`, and the swap that turns it
/// into `later`. It stays near the low end of the range.
pub(super) fn rewind(
    later: &Board,
    rules: Rules,
    added: RangeInclusive<usize>,
    rng: &mut Rng,
) -> Option<(Board, Swap)> {
    let mut rewinder = Rewinder {
        later,
        rules,
        candies: later.candies() + added.start()..=later.candies() + added.end(),
        effort: EFFORT + added.start() * BRANCHES,
        in_waves: rng.one_in(3),
        rng,
    };
    rewinder.push_runs(later, &[])
}

struct Rewinder<'a> {
    later: &'a Board,
    rules: Rules,
    candies: RangeInclusive<usize>,
    effort: usize,
    /// Whether one fall may make several runs. Flat boards need that, and others are quicker without.
    in_waves: bool,
    rng: &'a mut Rng,
}

impl Rewinder<'_> {
    /// `pending` are the runs on `board`.
    fn push_runs(&mut self, board: &Board, pending: &[Run]) -> Option<(Board, Swap)> {
        for run in self.places(board, pending) {
            self.effort = self.effort.checked_sub(1)?;
            let earlier = with_run(board, run, self.colour(board));
            let runs = runs(&earlier);
            let found = if earlier.candies() >= *self.candies.start() {
                self.unswap(earlier, &runs)
            } else if runs.contains(&run) && runs.len() == 1 + uncut(run, pending) {
                self.push_runs(&earlier, &runs)
            } else {
                None
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// A few places for the next run, at random, but mostly short runs in low columns.
    fn places(&mut self, board: &Board, pending: &[Run]) -> Vec<Run> {
        let (room, candies) = (Room::above(board, self.rules), board.candies());
        let mut places = Vec::new();
        for shape in room.shapes() {
            if candies + shape.length > *self.candies.end() {
                continue;
            }
            let is_last = candies + shape.length >= *self.candies.start();
            let over = room.over(shape);
            for y in 0..=board.height() - over.end() {
                let mut run = shape;
                run.anchor.y = y;
                // The last run may leave another whole, as one swap can make two.
                let reluctance = match uncut(run, pending) {
                    0 => 1,
                    _ if self.in_waves && !is_last && self.goes_first(run, pending) => 1,
                    1 if is_last => 8,
                    _ => continue,
                } * (run.length - 2).pow(2);
                places.push((self.rng.below(1 << 16) * reluctance / over.start(), run));
            }
        }
        places.sort();
        let runs = places.into_iter().map(|(_, run)| run);
        let fitting = runs.filter(|&run| room.is_fillable_after(run));
        fitting.take(BRANCHES).collect()
    }

    /// Whether the rules delete `run` no later than the `pending` ones that it leaves whole.
    fn goes_first(&self, run: Run, pending: &[Run]) -> bool {
        self.rules == Rules::Classic || pending.iter().all(|old| old.anchor.y >= run.anchor.y)
    }

    /// The rarer of two random colours, so that a board tends to use them all.
    fn colour(&mut self, board: &Board) -> Colour {
        let counts = board.colour_counts();
        let [a, b] = [(); 2].map(|()| self.rng.below(counts.len()));
        Colour(if counts[b] < counts[a] { b } else { a } as u8)
    }

    fn unswap(&mut self, mut board: Board, pending: &[Run]) -> Option<(Board, Swap)> {
        let neighbours = |a: Site| {
            let both_ways = move |way: Direction| [Some(way.ahead(a, 1)), way.behind(a, 1)];
            let sites = Direction::BOTH.into_iter().flat_map(both_ways).flatten();
            sites.map(move |b| [a, b])
        };
        let touches_all = |pair: &[Site; 2]| {
            let touches = |run: &Run| run.sites().any(|site| pair.contains(&site));
            pending.iter().all(touches)
        };
        let mut pairs = (pending[0].sites().flat_map(neighbours))
            .filter(|&[_, b]| b.x < board.width() && b.y < board.height() && board[b].is_candy())
            .filter(touches_all)
            .collect_vec();
        while !pairs.is_empty() {
            let [a, b] = pairs.swap_remove(self.rng.below(pairs.len()));
            (board[a], board[b]) = (board[b], board[a]);
            let swap = Swap::between(&board, a, b);
            let mut game = game(&board, self.rules);
            if game.step().is_empty() && game.play(swap).is_ok() && game.board() == self.later {
                return Some((board, swap));
            }
            (board[a], board[b]) = (board[b], board[a]);
        }
        None
    }
}

/// How many of the `pending` runs stay whole when `run` is pushed in.
fn uncut(run: Run, pending: &[Run]) -> usize {
    let lifted = |site: Site| site.y >= run.anchor.y && run.sites().any(|new| new.x == site.x);
    let stays_whole = |old: &&Run| old.sites().map(lifted).all_equal();
    pending.iter().filter(stays_whole).count()
}

fn with_run(board: &Board, run: Run, colour: Colour) -> Board {
    let mut board = board.clone();
    for Site { x, y } in run.sites() {
        let above = &mut board.column_mut(x)[y..];
        above.rotate_right(1);
        above[0] = Cell::Candy(colour);
    }
    board
}

fn runs(board: &Board) -> Vec<Run> {
    game(board, Rules::Classic).step()
}

fn game(board: &Board, rules: Rules) -> Game {
    Game::fallen(&Problem {
        rules,
        ..Problem::new(board.clone())
    })
}
