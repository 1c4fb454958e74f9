//! Counting plans, depth first, remembering the count from each board.
//!
//! With no limit on swaps, play may come back to a board. There are infinitely many plans exactly
//! if it can do so on the way to the goal. Of the boards on such a cycle, the one that the search
//! meets first is still on its line when play comes back to it, and when the goal is reached.

use itertools::Itertools;

use crate::game::SwapLimit;
use crate::run::{Halt, Limits, Stop, Tally, Work};
use crate::search::Task;
use crate::search::boards::Action;
use crate::search::graph::{KeyHash, Table};
use crate::search::memory::discard;
use crate::search::part::Part;
use crate::search::space::StateSpace;

/// A board on the current line of play.
#[derive(Default)]
struct Frame {
    /// The board's key, then a word for the swaps and the points still to come: all that its count depends on.
    situation: Vec<u64>,
    score: usize,
    actions: Vec<Action>,
    played: usize,
    plans_before: u128,
    /// Whether play can come back to this board or to one before it on the line.
    follows_cycle: bool,
}

impl Frame {
    fn bytes(&self) -> usize {
        2 * size_of::<Self>()
            + 8 * self.situation.capacity()
            + self.actions.capacity() * size_of::<Action>()
    }

    fn key(&self) -> &[u64] {
        &self.situation[..self.situation.len() - 1]
    }
}

/// What is known of a situation.
#[derive(Clone, Copy)]
enum Known {
    Plans(u128),
    /// It is on the current line, after this many swaps.
    OnLine(usize),
}

/// What is known, by situation.
struct Memo<'a> {
    limits: &'a Limits,
    /// A value says whether the situation is on the line, and then has a number of two words.
    table: Table,
    hits: usize,
}

/// On some boards no two plays meet, so a memo has to earn its memory.
const BYTES_PER_HIT: usize = 32 << 20;

impl Drop for Memo<'_> {
    fn drop(&mut self) {
        let table = std::mem::replace(&mut self.table, Table::new(0, 0));
        discard(table.bytes(), table, self.limits);
    }
}

impl Memo<'_> {
    fn get(&mut self, situation: &[u64]) -> Option<Known> {
        let index = self.table.find(KeyHash::of(situation), situation).next()?;
        let value = self.table.value(index);
        self.hits += 1;
        Some(match value[0] {
            0 => Known::Plans(u128::from(value[2]) << 64 | u128::from(value[1])),
            _ => Known::OnLine(value[1] as usize),
        })
    }

    fn set(&mut self, situation: &[u64], known: Known) -> Result<(), Stop> {
        let value = match known {
            Known::Plans(plans) => [0, plans as u64, (plans >> 64) as u64],
            Known::OnLine(depth) => [1, depth as u64, 0],
        };
        let hash = KeyHash::of(situation);
        let found = self.table.find(hash, situation).next();
        match found {
            Some(index) => self.table.set_value(index, &value),
            None => _ = self.table.push(hash, &value, situation, self.limits)?,
        }
        Ok(())
    }
}

/// Words of boards handled between two looks at the clock.
const CHECK_EVERY: usize = 1 << 13;

/// Where play can go round in circles, a limit on swaps that is higher would only fill the memory.
const LONGEST_LINE: usize = 1 << 20;

/// Adds the plans from the start, which does not meet the goal, to `tally` until it is full.
pub(super) fn count(task: &Task, part: &Part, tally: &mut Tally) -> Result<(), Halt> {
    let (ledger, limits, target) = (task.ledger, task.limits, super::target(task, part));
    let space = &mut StateSpace::new(task, part)?;
    let key_words = space.board.start().len();
    let is_endless = target.limit == SwapLimit::Unlimited;
    // A limit that no play can reach makes no difference to a count.
    let is_limited = target.limit < ledger.start().most_swaps().into();
    let mut memo = Memo {
        limits,
        table: Table::new(3, key_words + 1),
        hits: 0,
    };
    let mut line: Vec<Frame> = Vec::new();
    // The board just reached, and the depth of the one that is opened.
    let mut reached = Some(Frame {
        situation: [space.board.start(), &[0]].concat(),
        ..Frame::default()
    });
    let (mut opened, mut unchecked, mut line_bytes) = (0, CHECK_EVERY, 3 * 8 * key_words);
    let mut scratch = Vec::new();
    while !tally.is_full() {
        let recurs = |frame: &Frame| frame.follows_cycle && tally.plans > frame.plans_before;
        if line.last().is_some_and(recurs) {
            tally.infinite = true;
            break;
        }
        let depth = line.len();
        if depth > LONGEST_LINE && is_limited {
            let cause = format!(
                "play can go on for more than {LONGEST_LINE} swaps, which is as far as a count follows it: lower --swaps"
            );
            return Err(Stop::Limit(cause).into());
        }
        unchecked += key_words + 1;
        if unchecked >= CHECK_EVERY {
            unchecked = 0;
            limits.check()?;
            limits.watch.report(Work::Counting, tally.plans);
            let needed = line_bytes + memo.table.bytes() * usize::from(is_endless);
            limits.check_memory("the search", needed)?;
        }
        if let Some(mut frame) = reached.take() {
            let swaps = target.limit.after(depth).most().filter(|_| is_limited);
            let points = target.scored(target.full_value) - frame.score;
            frame.situation[key_words] = (swaps.unwrap_or(0) as u64) << 32 | points as u64;
            let key = &frame.situation[..key_words];
            match memo.get(&frame.situation) {
                Some(Known::OnLine(first)) => {
                    if tally.plans > line[first].plans_before {
                        line.truncate(first + 1);
                    }
                    let unmarked = line[first..]
                        .iter_mut()
                        .take_while(|frame| !frame.follows_cycle);
                    unmarked.for_each(|frame| frame.follows_cycle = true);
                }
                Some(Known::Plans(plans)) if plans == 0 || !tally.wants_example() => {
                    tally.add(plans)?
                }
                _ if !target.is_in_reach(space, key, depth, frame.score) => {}
                _ => {
                    space.board.open(key, &mut frame.actions);
                    (frame.plans_before, opened) = (tally.plans, depth + 1);
                    frame.follows_cycle = line.last().is_some_and(|last| last.follows_cycle);
                    if is_endless {
                        memo.set(&frame.situation, Known::OnLine(depth))?;
                    }
                    line_bytes += frame.bytes();
                    line.push(frame);
                }
            }
            continue;
        }
        let Some(frame) = line.last_mut() else { break };
        let Some(&action) = frame.actions.get(frame.played) else {
            // Where play has an end, a full memo only costs time.
            let has_room = memo.table.bytes() + line_bytes < limits.memory - limits.memory / 4;
            if is_endless || (has_room && memo.table.bytes() / BYTES_PER_HIT <= memo.hits) {
                let plans = Known::Plans(tally.plans - frame.plans_before);
                memo.set(&frame.situation, plans)?;
            }
            line_bytes -= frame.bytes();
            line.pop();
            continue;
        };
        frame.played += 1;
        if std::mem::replace(&mut opened, depth) != depth {
            space.board.open(frame.key(), &mut scratch);
        }
        let played = space.board.play(action)?;
        let score = frame.score + target.scored(played.points);
        if target.value(score, played.to_go) == target.full_value {
            if tally.wants_example() {
                let actions = line.iter().map(|frame| frame.actions[frame.played - 1]);
                let plan = part.swaps(&actions.collect_vec());
                tally.add_plan(ledger.offer(&plan, ledger.aim())?)?;
            } else {
                tally.add(1)?;
            }
        } else if target.limit.allows(depth + 1) {
            let mut situation = vec![0; key_words + 1];
            space.board.pack(&mut situation[..key_words]);
            reached = Some(Frame {
                situation,
                score,
                ..Frame::default()
            });
        }
    }
    Ok(())
}
