//! What the groups of colours add to the bound of a board.
//!
//! A push moves one colour, so the excesses of groups with no colour in common can be added. Each
//! board is checked for known conflicts, and now and then has one group studied. So the patterns that
//! are common are soon known, and little time goes on the many that are seen only once.

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use super::accounts::{Accounts, Members, NO_COLOUR, PERIOD};
use super::bits::Bits;
use super::meeting::{Moves, NEVER, Placing};
use super::memo::Key;
use super::patterns::Patterns;
use super::projection::GROUP;
use super::sieve::Mark;
use crate::search::mechanics::{Colours, Obstacle};

/// The first boards have every group studied, as so much follows from them.
const FIRST_BOARDS: usize = 64;
/// After a study, the next waits for this many boards, and for one more for each few steps that it took.
const LEAST_PAUSE: usize = 2;
const STEPS_PER_BOARD: usize = 3;

/// A group that needs more pushes than its colours do alone.
#[derive(Clone, Copy)]
struct Conflict {
    /// Its place among the accounts.
    index: usize,
    colours: Colours,
    excess: Moves,
}

/// The placing of each colour.
pub(super) type Placings<B> = [Placing<B>; Colours::BITS as usize];

/// Breaks once the board is to be dropped.
type Verdict = ControlFlow<Result<Moves, Obstacle>>;

pub(super) struct Groups {
    accounts: Accounts,
    boards: usize,
    /// When the next study is due, and whose turn it was last.
    next_study: usize,
    turn: usize,
    /// Those of the board in hand, the most that they add up to, and its pushes to spare.
    conflicts: Vec<Conflict>,
    excess: Moves,
    slack: Moves,
}

impl Groups {
    pub fn new(colours: usize) -> Self {
        Self {
            accounts: Accounts::new(colours),
            boards: 0,
            next_study: 0,
            turn: 0,
            conflicts: Vec::new(),
            excess: 0,
            slack: 0,
        }
    }

    /// At least how many more pushes the board needs than its colours do alone. It looks no further
    /// once that is more than the `slack`.
    pub fn excess<B: Bits>(
        &mut self,
        patterns: &mut Patterns<B>,
        placings: &Placings<B>,
        present: Colours,
        slack: Moves,
    ) -> Result<Moves, Obstacle> {
        if self.boards.is_multiple_of(PERIOD) {
            self.accounts.review();
        }
        self.boards += 1;
        self.conflicts.clear();
        (self.excess, self.slack) = (0, slack);
        if let Break(end) = self.recall(patterns, placings, present) {
            return end;
        }
        for index in self.next_to_study() {
            if let Break(end) = self.study(index, patterns, placings, present) {
                return end;
            }
        }
        Ok(self.excess)
    }

    /// The watched groups take turns.
    fn next_to_study(&mut self) -> Range<usize> {
        let watched = self.accounts.watched.len();
        if self.boards <= FIRST_BOARDS {
            return 0..watched;
        }
        if self.boards < self.next_study || watched == 0 {
            return 0..0;
        }
        (self.turn, self.next_study) = ((self.turn + 1) % watched, self.boards + LEAST_PAUSE);
        self.turn..self.turn + 1
    }

    /// Adds the conflicts that are in the sieve.
    #[inline(always)]
    fn recall<B: Bits>(
        &mut self,
        patterns: &mut Patterns<B>,
        placings: &Placings<B>,
        present: Colours,
    ) -> Verdict {
        let mut marks = [Mark::default(); _];
        for colour in u64::from(present).members() {
            marks[colour] = Mark::of(placings[colour].number);
        }
        let mark = |members| pick(&marks, members).into_iter().copied().sum();
        // With no branch and no store in this loop, its reads of memory overlap.
        let watched = self.accounts.watched.iter().rev();
        let hits = watched.fold(0_u128, |hits, &members| {
            hits << 1 | u128::from(patterns.sieve.may_have(mark(members)))
        });
        for index in hits.members() {
            if self.accounts.all[index].colours & !present == 0 {
                let members = self.accounts.watched[index];
                let key = Key::new(pick(placings, members).map(|placing| placing.number));
                self.add(index, patterns.sieve.excess(mark(members), key))?;
            }
        }
        Continue(())
    }

    /// Works out the excess of one group, if it can pay for that.
    fn study<B: Bits>(
        &mut self,
        index: usize,
        patterns: &mut Patterns<B>,
        placings: &Placings<B>,
        present: Colours,
    ) -> Verdict {
        let account = &mut self.accounts.all[index];
        if account.colours & !present != 0 || !account.is_in_credit() {
            return Continue(());
        }
        let others = most_excess(&self.conflicts, account.colours);
        let pattern = pick(placings, self.accounts.watched[index]).map(|&placing| placing);
        let steps = patterns.steps;
        let excess = patterns.study(&pattern, self.slack - others);
        self.next_study += (patterns.steps - steps) / STEPS_PER_BOARD;
        account.charge(patterns.steps - steps);
        if excess.saturating_add(others) <= self.excess {
            return Continue(());
        }
        patterns.note(&pattern, excess);
        self.add(index, excess)
    }

    #[inline(always)]
    fn add(&mut self, index: usize, excess: Moves) -> Verdict {
        let accounts = &mut self.accounts.all;
        let colours = accounts[index].colours;
        if excess == NEVER {
            accounts[index].pay_for_drop(self.slack, true);
            return Break(Err(Obstacle::Blocked(colours)));
        }
        let total = excess.saturating_add(most_excess(&self.conflicts, colours));
        if total > self.slack {
            accounts[index].pay_for_drop(self.slack, true);
            let is_apart = |other: &&Conflict| other.colours & colours == 0;
            for helper in self.conflicts.iter().filter(is_apart) {
                accounts[helper.index].pay_for_drop(self.slack, false);
            }
            return Break(Ok(total));
        }
        if total > self.excess {
            accounts[index].pay_for_delay();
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
fn pick<T>(by_colour: &[T; Colours::BITS as usize], members: Members) -> [&T; GROUP] {
    members.map(|colour| &by_colour[usize::from(colour & NO_COLOUR)])
}

/// The highest sum over `conflicts` that share no colour, with each other or with those `taken`.
fn most_excess(conflicts: &[Conflict], taken: Colours) -> Moves {
    let mut best = 0;
    for (index, conflict) in conflicts.iter().enumerate() {
        if conflict.colours & taken == 0 {
            let rest = most_excess(&conflicts[..index], taken | conflict.colours);
            best = best.max(conflict.excess + rest);
        }
    }
    best
}
