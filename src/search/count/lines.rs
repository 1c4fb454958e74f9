//! Counting plans, depth first, remembering the count from each board.
//!
//! With no limit on swaps, play may come back to a board. There are infinitely many plans exactly
//! if it can do so on the way to the goal. Of the boards on such a cycle, the one that the search
//! meets first is still on its line when play comes back to it, and when the goal is reached.

use itertools::Itertools;

use crate::game::SwapLimit;
use crate::run::{Halt, Ledger, Limits, Stop, Tally, Work};
use crate::search::mechanics::{Mechanics, Order, Step};
use crate::search::part::Part;
use crate::search::table::{self, Hash, TABLES, Table};
use crate::search::target::Target;

/// A board on the current line of play.
#[derive(Default)]
struct Frame {
    /// The board's key, then the swaps and the points still to come: all that its count depends on.
    situation: Vec<u8>,
    score: usize,
    candies: usize,
    steps: Vec<Step>,
    played: usize,
    plans_before: u128,
    /// Whether play can come back to this board or to one before it on the line.
    follows_cycle: bool,
}

impl Frame {
    fn bytes(&self) -> usize {
        2 * size_of::<Self>()
            + self.situation.capacity()
            + self.steps.capacity() * size_of::<Step>()
    }

    fn key(&self) -> &[u8] {
        &self.situation[..self.situation.len() - 2 * size_of::<u32>()]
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
    tables: [Table<5>; TABLES],
    bytes: usize,
    hits: usize,
}

/// On some boards no two plays meet, so a memo has to earn its memory.
const BYTES_PER_HIT: usize = 32 << 20;

impl Drop for Memo<'_> {
    fn drop(&mut self) {
        table::discard(&mut self.tables, self.limits);
    }
}

impl Memo<'_> {
    fn get(&mut self, situation: &[u8]) -> Option<Known> {
        let hash = Hash::of(situation);
        let table = &self.tables[hash.table()];
        let [is_on_line, words @ ..] = table.value(table.find(hash, situation)?);
        self.hits += 1;
        let number = words
            .iter()
            .rfold(0, |high, &word| high << 32 | u128::from(word));
        Some(match is_on_line {
            0 => Known::Plans(number),
            _ => Known::OnLine(number as usize),
        })
    }

    fn set(&mut self, situation: &[u8], known: Known) -> Result<(), Stop> {
        let (is_on_line, number) = match known {
            Known::Plans(plans) => (0, plans),
            Known::OnLine(depth) => (1, depth as u128),
        };
        let words = std::array::from_fn(|i| match i {
            0 => is_on_line,
            _ => (number >> (32 * (i - 1))) as u32,
        });
        let hash = Hash::of(situation);
        let table = &mut self.tables[hash.table()];
        let before = table.bytes();
        match table.find(hash, situation) {
            Some(place) => table.set_value(place, words),
            None => table.push(hash, situation, words, None, self.limits)?,
        }
        self.bytes += table.bytes() - before;
        Ok(())
    }
}

/// Bytes of boards handled between two looks at the clock.
const CHECK_EVERY: usize = 1 << 16;

/// Where play can go round in circles, a limit on swaps that is higher would only fill the memory.
const LONGEST_LINE: usize = 1 << 20;

/// Adds the plans from the start, which does not meet the goal, to `tally` until it is full.
pub(super) fn count(
    mechanics: &dyn Mechanics,
    part: &Part,
    target: Target,
    ledger: &Ledger,
    limits: &Limits,
    tally: &mut Tally,
) -> Result<(), Halt> {
    let is_endless = target.limit == SwapLimit::Unlimited;
    // A limit that no play can reach makes no difference to a count.
    let is_limited = target.limit < ledger.start().most_swaps().into();
    let mut desk = mechanics.desk();
    let mut memo = Memo {
        limits,
        tables: Default::default(),
        bytes: 0,
        hits: 0,
    };
    let mut line: Vec<Frame> = Vec::new();
    // The board just reached, and the depth of the one that is on the desk.
    let mut reached = Some(Frame {
        situation: mechanics.start().to_vec(),
        candies: part.to_clear,
        ..Frame::default()
    });
    let (mut on_desk, mut unchecked, mut line_bytes) =
        (0, CHECK_EVERY, 3 * mechanics.start().len());
    let mut scratch = Vec::new();
    while !tally.is_full() {
        if line
            .last()
            .is_some_and(|frame| frame.follows_cycle && tally.plans > frame.plans_before)
        {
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
        unchecked += mechanics.start().len() + 1;
        if unchecked >= CHECK_EVERY {
            unchecked = 0;
            limits.check()?;
            limits.watch.report(Work::Counting, tally.plans);
            limits.check_memory(
                "the search",
                line_bytes + memo.bytes * usize::from(is_endless),
            )?;
        }
        if let Some(mut frame) = reached.take() {
            let key_length = frame.situation.len();
            let swaps = target
                .limit
                .after(depth)
                .most()
                .filter(|_| is_limited)
                .unwrap_or(0);
            let points = target.score.map_or(0, |score| score - frame.score);
            for number in [swaps, points] {
                frame.situation.extend((number as u32).to_le_bytes());
            }
            let key = &frame.situation[..key_length];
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
                _ if target
                    .prospect(&mut *desk, key, depth, frame.score)
                    .is_none() => {}
                _ => {
                    desk.open(key, Order::Every, &mut frame.steps);
                    (frame.plans_before, on_desk) = (tally.plans, depth + 1);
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
        let Some(&step) = frame.steps.get(frame.played) else {
            // Where play has an end, a full memo only costs time.
            let has_room = memo.bytes + line_bytes < limits.memory - limits.memory / 4;
            if is_endless || (has_room && memo.bytes / BYTES_PER_HIT <= memo.hits) {
                memo.set(
                    &frame.situation,
                    Known::Plans(tally.plans - frame.plans_before),
                )?;
            }
            line_bytes -= frame.bytes();
            line.pop();
            continue;
        };
        frame.played += 1;
        if std::mem::replace(&mut on_desk, depth) != depth {
            desk.open(frame.key(), Order::Every, &mut scratch);
        }
        let gain = desk.play(frame.key(), step)?;
        let (score, candies) = (frame.score + gain.points, frame.candies - gain.deleted);
        if target.merit(score, candies) == target.full_merit {
            if tally.wants_example() {
                let steps = line.iter().map(|frame| frame.steps[frame.played - 1]);
                let plan = part.swaps(&steps.collect_vec(), mechanics.stride());
                tally.add_plan(ledger.offer(&plan, ledger.aim())?)?;
            } else {
                tally.add(1)?;
            }
        } else if target.limit.allows(depth + 1) {
            let mut situation = Vec::with_capacity(frame.situation.len());
            desk.pack(&mut situation);
            reached = Some(Frame {
                situation,
                score,
                candies,
                ..Frame::default()
            });
        }
    }
    Ok(())
}
