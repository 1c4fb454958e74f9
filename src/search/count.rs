//! Counting plans, depth first, remembering the count from each board.

use itertools::Itertools;

use super::mechanics::{Mechanics, Order, Step};
use super::quest::Target;
use super::table::{Hash, TABLES, Table};
use crate::run::{Halt, Ledger, Limits, Stop, Tally};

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
}

impl Frame {
    fn key(&self) -> &[u8] {
        &self.situation[..self.situation.len() - 2 * size_of::<u32>()]
    }
}

/// Counts by situation. Once memory is full it learns no more, which only costs time.
#[derive(Default)]
struct Memo {
    tables: [Table<4>; TABLES],
    bytes: usize,
    hits: usize,
}

/// On some boards no two plays meet, so a memo has to earn its memory.
const BYTES_PER_HIT: usize = 32 << 20;

impl Memo {
    fn get(&mut self, situation: &[u8]) -> Option<u128> {
        let hash = Hash::of(situation);
        let table = &self.tables[hash.table()];
        let words = table.value(table.find(hash, situation)?);
        self.hits += 1;
        Some(
            words
                .iter()
                .rfold(0, |high, &word| high << 32 | u128::from(word)),
        )
    }

    fn insert(&mut self, situation: &[u8], plans: u128) -> Result<(), Stop> {
        let hash = Hash::of(situation);
        let table = &mut self.tables[hash.table()];
        let before = table.bytes();
        let words = std::array::from_fn(|i| (plans >> (32 * i)) as u32);
        table.push(hash, situation, words, None)?;
        self.bytes += table.bytes() - before;
        Ok(())
    }
}

/// Bytes of boards handled between two looks at the clock.
const CHECK_EVERY: usize = 1 << 16;

/// Adds the plans from the start, which does not meet the goal, to `tally` until it is full.
pub(super) fn count<M: Mechanics>(
    mechanics: &M,
    ledger: &Ledger,
    limits: &Limits,
    tally: &mut Tally,
) -> Result<(), Halt> {
    let target = Target::new(ledger);
    let (start, goal) = (ledger.start(), ledger.problem().goal);
    let mut desk = mechanics.desk();
    let mut memo = Memo::default();
    let mut line: Vec<Frame> = Vec::new();
    // The board just reached, and the depth of the one that is on the desk.
    let mut reached = Some(Frame {
        situation: mechanics.start().to_vec(),
        score: start.score(),
        candies: start.board().candies(),
        ..Frame::default()
    });
    let (mut on_desk, mut unchecked) = (0, CHECK_EVERY);
    let mut scratch = Vec::new();
    while !tally.is_full() {
        let depth = line.len();
        let line_bytes = (depth + 3) * mechanics.start().len();
        unchecked += mechanics.start().len() + 1;
        if unchecked >= CHECK_EVERY {
            unchecked = 0;
            limits.check()?;
            limits.check_memory("the search", line_bytes)?;
        }
        if let Some(mut frame) = reached.take() {
            let key_length = frame.situation.len();
            // More swaps than the candies allow are all the same.
            let swaps = (target.most_swaps - depth).min(frame.candies / 3);
            let points = target.score.map_or(0, |score| score - frame.score);
            for number in [swaps, points] {
                frame.situation.extend((number as u32).to_le_bytes());
            }
            let key = &frame.situation[..key_length];
            match memo.get(&frame.situation) {
                Some(plans) if plans == 0 || !tally.wants_example() => tally.add(plans)?,
                _ if target
                    .prospect(mechanics, key, depth, frame.score)
                    .is_none() => {}
                _ => {
                    mechanics.open(key, &mut desk, Order::Every, &mut frame.steps);
                    (frame.plans_before, on_desk) = (tally.plans, depth + 1);
                    line.push(frame);
                }
            }
            continue;
        }
        let Some(frame) = line.last_mut() else { break };
        let Some(&step) = frame.steps.get(frame.played) else {
            if memo.bytes + line_bytes < limits.memory - limits.memory / 4
                && memo.bytes / BYTES_PER_HIT <= memo.hits
            {
                memo.insert(&frame.situation, tally.plans - frame.plans_before)?;
            }
            line.pop();
            continue;
        };
        frame.played += 1;
        if std::mem::replace(&mut on_desk, depth) != depth {
            mechanics.open(frame.key(), &mut desk, Order::Every, &mut scratch);
        }
        let gain = mechanics.play(frame.key(), &mut desk, step);
        let (score, candies) = (frame.score + gain.points, frame.candies - gain.deleted);
        if target.merit(score, candies) == target.full_merit {
            if tally.wants_example() {
                let last_swap = |frame: &Frame| {
                    frame.steps[frame.played - 1].swap(start.board(), mechanics.stride())
                };
                tally.add_plan(ledger.offer(&line.iter().map(last_swap).collect_vec(), goal)?)?;
            } else {
                tally.add(1)?;
            }
        } else if depth < target.most_swaps {
            let mut situation = Vec::with_capacity(frame.situation.len());
            mechanics.pack(&mut desk, &mut situation);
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
