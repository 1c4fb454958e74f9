//! An additive pattern database: what small groups of colours add to the bound of a board.
//!
//! A push moves one colour, so the excesses of groups with no colour in common can be added. Each
//! board is checked for known conflicts, and now and then has one group studied. So the patterns that
//! are common are soon known, and little time goes on the many that are seen only once.

mod abstraction;
mod conflicts;
mod database;
mod selection;
mod study;

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;
use std::sync::Arc;

use super::stars::{Moves, Placing, Stars, UNNUMBERED, UNREACHABLE};
use super::{ColourSet, DeadEnd, ranks};
use crate::game::SwapLimit;
use crate::search::boards::bits::{Cells, Grid};
use abstraction::{Abstraction, GROUP};
use conflicts::{Conflicts, PatternHash};
pub(super) use database::MOST_BYTES;
use database::{Database, Key};
use selection::{Members, NO_COLOUR, PERIOD, Selection};
use study::Study;

/// Playing a swap takes about as long as trying this many moves in solving a pattern.
const MOVES_PER_SWAP: usize = 3;
/// More pushes to spare than this are as good as any number.
const MOST_SLACK: usize = 100;
/// The first boards have every group studied, as so much follows from them.
const FIRST_BOARDS: usize = 64;
/// After a study, the next waits for this many boards, and for one more for each few moves that it tried.
const LEAST_PAUSE: usize = 2;
const MOVES_PER_BOARD: usize = 3;

/// A group that needs more pushes than its colours do alone.
#[derive(Clone, Copy)]
struct Conflict {
    /// Its place in the selection.
    index: usize,
    colours: ColourSet,
    excess: Moves,
}

/// The placing of each colour.
pub(super) type Placings<const W: usize> = [Placing<W>; ColourSet::BITS as usize];

/// Breaks once the board is to be dropped.
type Verdict = ControlFlow<Result<Moves, DeadEnd>>;

/// One thread's.
#[derive(Clone)]
pub(super) struct Patterns<const W: usize> {
    abstraction: Arc<Abstraction<W>>,
    database: Database,
    cache: Arc<Conflicts>,
    selection: Selection,
    /// The moves tried lately in solving patterns.
    tried: usize,
    boards: usize,
    /// When the next study is due, and whose turn it was last.
    next_study: usize,
    studied_last: usize,
    /// Those of the board in hand, the most that they add up to, and its pushes to spare.
    conflicts: Vec<Conflict>,
    excess: Moves,
    slack: Moves,
}

impl<const W: usize> Patterns<W> {
    pub fn new(
        grid: &Grid<W>,
        colours: usize,
        most_bytes: usize,
        large_group_delay: usize,
    ) -> Self {
        Self {
            abstraction: Arc::new(Abstraction::new(grid)),
            database: Database::new(most_bytes),
            cache: Arc::new(Conflicts::new()),
            selection: Selection::new(colours, large_group_delay),
            tried: 0,
            boards: 0,
            next_study: 0,
            studied_last: 0,
            conflicts: Vec::new(),
            excess: 0,
            slack: 0,
        }
    }

    /// See [`Heuristic::take_overhead`](super::Heuristic::take_overhead).
    pub fn take_overhead(&mut self) -> usize {
        std::mem::take(&mut self.tried) / MOVES_PER_SWAP
    }

    /// At least how many more pushes the board needs than its colours do alone. It looks no further
    /// once that is more than the `slack`.
    pub fn excess(
        &mut self,
        stars: &mut Stars<W>,
        placings: &Placings<W>,
        mut present: ColourSet,
        slack: SwapLimit,
    ) -> Result<Moves, DeadEnd> {
        if self.boards.is_multiple_of(PERIOD) {
            self.selection.review();
        }
        self.boards += 1;
        self.conflicts.clear();
        self.slack = slack.most().unwrap_or(MOST_SLACK).min(MOST_SLACK) as Moves;
        self.excess = 0;
        let mut hashes = [PatternHash::default(); _];
        for rank in ranks(present) {
            hashes[rank] = PatternHash::of(placings[rank].number);
            present ^= ColourSet::from(placings[rank].number == UNNUMBERED) << rank;
        }
        if let Break(end) = self.recall(placings, &hashes, present) {
            return end;
        }
        for index in self.next_to_study() {
            if let Break(end) = self.study(index, stars, placings, present) {
                return end;
            }
        }
        Ok(self.excess)
    }

    /// The watched groups take turns.
    fn next_to_study(&mut self) -> Range<usize> {
        let watched = self.selection.watched.len();
        if self.boards <= FIRST_BOARDS {
            return 0..watched;
        }
        if self.boards < self.next_study || watched == 0 {
            return 0..0;
        }
        (self.studied_last, self.next_study) =
            ((self.studied_last + 1) % watched, self.boards + LEAST_PAUSE);
        self.studied_last..self.studied_last + 1
    }

    /// Adds the conflicts that are in the cache.
    #[inline(always)]
    fn recall(
        &mut self,
        placings: &Placings<W>,
        hashes: &[PatternHash; ColourSet::BITS as usize],
        present: ColourSet,
    ) -> Verdict {
        let hash = |members| pick(hashes, members).into_iter().copied().sum();
        // With no branch and no store in this loop, its reads of memory overlap.
        let watched = self.selection.watched.iter().rev();
        let hits = watched.fold(0_u128, |hits, &members| {
            hits << 1 | u128::from(self.cache.may_have(hash(members)))
        });
        let hits = Cells([hits as u64, (hits >> 64) as u64]);
        for index in hits.members() {
            self.cache.prefetch(hash(self.selection.watched[index]));
        }
        for index in hits.members() {
            if self.selection.all[index].colours & !present == 0 {
                let members = self.selection.watched[index];
                let key = Key::new(pick(placings, members).map(|placing| placing.number));
                self.add(index, self.cache.excess(hash(members), key))?;
            }
        }
        Continue(())
    }

    /// Works out the excess of one group, if it is still useful.
    fn study(
        &mut self,
        index: usize,
        stars: &mut Stars<W>,
        placings: &Placings<W>,
        present: ColourSet,
    ) -> Verdict {
        let group = &mut self.selection.all[index];
        if group.colours & !present != 0 || !group.is_useful() {
            return Continue(());
        }
        let others = most_excess(&self.conflicts, group.colours);
        let pattern = pick(placings, self.selection.watched[index]).map(|&placing| placing);
        let mut study = Study {
            stars,
            abstraction: &self.abstraction,
            database: &mut self.database,
            conflicts: &self.cache,
            tried: 0,
        };
        let excess = study.excess(&pattern, self.slack - others);
        self.tried += study.tried;
        self.next_study += study.tried / MOVES_PER_BOARD;
        group.charge(study.tried);
        if excess.saturating_add(others) <= self.excess {
            return Continue(());
        }
        study.note(&pattern, excess);
        self.add(index, excess)
    }

    #[inline(always)]
    fn add(&mut self, index: usize, excess: Moves) -> Verdict {
        let groups = &mut self.selection.all;
        let colours = groups[index].colours;
        if excess == UNREACHABLE {
            groups[index].reward_drop(self.slack, true);
            return Break(Err(DeadEnd::Blocked(colours)));
        }
        let total = excess.saturating_add(most_excess(&self.conflicts, colours));
        if total > self.slack {
            groups[index].reward_drop(self.slack, true);
            let is_apart = |other: &&Conflict| other.colours & colours == 0;
            for helper in self.conflicts.iter().filter(is_apart) {
                groups[helper.index].reward_drop(self.slack, false);
            }
            return Break(Ok(total));
        }
        if total > self.excess {
            groups[index].reward_delay();
            self.excess = total;
        }
        self.conflicts.push(Conflict {
            index,
            colours,
            excess,
        });
        Continue(())
    }
}

/// What each member of a group has.
#[inline(always)]
fn pick<T>(by_colour: &[T; ColourSet::BITS as usize], members: Members) -> [&T; GROUP] {
    members.map(|colour| &by_colour[usize::from(colour & NO_COLOUR)])
}

/// The highest sum over `conflicts` that share no colour, with each other or with those `taken`.
fn most_excess(conflicts: &[Conflict], taken: ColourSet) -> Moves {
    let mut best = 0;
    for (index, conflict) in conflicts.iter().enumerate() {
        if conflict.colours & taken == 0 {
            let rest = most_excess(&conflicts[..index], taken | conflict.colours);
            best = best.max(conflict.excess + rest);
        }
    }
    best
}
