//! One swap of the game, backwards: push runs into a board, each cutting those before so that
//! they cascade, then find a swap that takes the last apart.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::Request;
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
    request: &Request,
    added: RangeInclusive<usize>,
    rng: &mut Rng,
) -> Option<(Board, Swap)> {
    let mut rewinder = Rewinder {
        later,
        request,
        candies: later.candies() + added.start()..=later.candies() + added.end(),
        effort: EFFORT + added.start() * BRANCHES,
        in_waves: rng.one_in(3),
        rng,
    };
    match added.start() {
        0 => rewinder.unswap(later, &[]),
        _ => rewinder.push_runs(later, &[]),
    }
}

/// A way to take a swap back.
#[derive(Clone, Copy)]
enum Undo {
    Exchange([Site; 2]),
    /// The candy on `top` of its column came from a neighbour, and may have fallen since.
    Lift {
        top: Site,
        from: Site,
    },
}

impl Undo {
    /// The board before, and the swap.
    fn apply(self, later: &Board) -> (Board, Swap) {
        let mut board = later.clone();
        let [a, b] = match self {
            Undo::Exchange([a, b]) => {
                (board[a], board[b]) = (later[b], later[a]);
                [a, b]
            }
            Undo::Lift { top, from } => {
                board[top] = Cell::Empty;
                insert(&mut board, from, later[top]);
                [from, Site { x: top.x, ..from }]
            }
        };
        (board, Swap::between(later, a, b))
    }
}

struct Rewinder<'a> {
    later: &'a Board,
    request: &'a Request,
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
            let runs = self.runs(&earlier);
            let found = if earlier.candies() >= *self.candies.start() {
                self.unswap(&earlier, &runs)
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
        let (room, candies) = (Room::above(board, self.request), board.candies());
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
                } * (run.length + 1 - usize::from(self.request.run)).pow(2);
                places.push((self.rng.below(1 << 16) * reluctance / over.start(), run));
            }
        }
        places.sort();
        let runs = places.into_iter().map(|(_, run)| run);
        let may_leave_gaps = !self.request.can_be_filled_backwards();
        let fitting = runs.filter(|&run| may_leave_gaps || room.is_fillable_after(run));
        fitting.take(BRANCHES).collect()
    }

    /// Whether the rules delete `run` no later than the `pending` ones that it leaves whole.
    fn goes_first(&self, run: Run, pending: &[Run]) -> bool {
        self.request.rules == Rules::Classic
            || pending.iter().all(|old| old.anchor.y >= run.anchor.y)
    }

    /// The rarer of two random colours, so that a board tends to use them all.
    fn colour(&mut self, board: &Board) -> Colour {
        let counts = board.colour_counts();
        let [a, b] = [(); 2].map(|()| self.rng.below(counts.len()));
        Colour(if counts[b] < counts[a] { b } else { a } as u8)
    }

    fn runs(&self, board: &Board) -> Vec<Run> {
        let every_run = Problem {
            rules: Rules::Classic,
            run: self.request.run,
            ..Problem::new(board.clone())
        };
        Game::fallen(&every_run).step()
    }

    /// A random swap that makes the `pending` runs of `board`, with the stable board before it.
    fn unswap(&mut self, board: &Board, pending: &[Run]) -> Option<(Board, Swap)> {
        let (rulebook, mut undos) = (self.request.rulebook(), Vec::new());
        if rulebook.swaps_two_filled {
            undos.extend(exchanges(board, pending));
        }
        if rulebook.swaps_with_empty {
            undos.extend(lifts(board, pending));
        }
        while !undos.is_empty() {
            let (board, swap) = undos.swap_remove(self.rng.below(undos.len())).apply(board);
            let problem = self.request.problem(board, None);
            let mut game = Game::fallen(&problem);
            if game.step().is_empty() && game.play(swap).is_ok() && game.board() == self.later {
                return Some((problem.board, swap));
            }
        }
        None
    }
}

/// Those of two candies that touch every one of the `pending` runs.
fn exchanges(board: &Board, pending: &[Run]) -> impl Iterator<Item = Undo> {
    let neighbours = |a: Site| {
        let both_ways = move |way: Direction| [Some(way.ahead(a, 1)), way.behind(a, 1)];
        let sites = Direction::BOTH.into_iter().flat_map(both_ways).flatten();
        sites.map(move |b| [a, b])
    };
    let is_candy =
        |site: &Site| site.x < board.width() && site.y < board.height() && board[*site].is_candy();
    let touches = |pair: &[Site; 2], run: &Run| run.sites().any(|site| pair.contains(&site));
    let sites = match pending.first() {
        Some(run) => run.sites().collect_vec(),
        None => board.sites().collect(),
    };
    (sites.into_iter().flat_map(neighbours))
        .filter(move |pair| {
            pair.iter().all(is_candy) && pending.iter().all(|run| touches(pair, run))
        })
        .map(Undo::Exchange)
}

/// Those that share a column with every one of the `pending` runs.
fn lifts(board: &Board, pending: &[Run]) -> Vec<Undo> {
    let stack = |x| board.column(x).partition_point(|cell| cell.is_candy());
    let mut lifts = Vec::new();
    for (x, beside) in (1..board.width()).flat_map(|x| [(x, x - 1), (x - 1, x)]) {
        let touches = |run: &Run| run.sites().any(|site| site.x == x || site.x == beside);
        if stack(x) > 0 && stack(beside) < board.height() && pending.iter().all(touches) {
            let top = Site { x, y: stack(x) - 1 };
            let sources = (top.y..=stack(beside)).map(|y| Site { x: beside, y });
            lifts.extend(sources.map(|from| Undo::Lift { top, from }));
        }
    }
    lifts
}

/// How many of the `pending` runs stay whole when `run` is pushed in.
fn uncut(run: Run, pending: &[Run]) -> usize {
    let lifted = |site: Site| site.y >= run.anchor.y && run.sites().any(|new| new.x == site.x);
    let stays_whole = |old: &&Run| old.sites().map(lifted).all_equal();
    pending.iter().filter(stays_whole).count()
}

fn with_run(board: &Board, run: Run, colour: Colour) -> Board {
    let mut board = board.clone();
    for site in run.sites() {
        insert(&mut board, site, Cell::Candy(colour));
    }
    board
}

/// Lifts what is at `site` and above by one row, and puts `cell` there.
fn insert(board: &mut Board, Site { x, y }: Site, cell: Cell) {
    let above = &mut board.column_mut(x)[y..];
    above.rotate_right(1);
    above[0] = cell;
}
