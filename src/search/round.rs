//! One thread's share of a round: first it plays swaps, then it files the boards they led to.

use std::hint::black_box;
use std::ops::Range;

use super::mechanics::{Desk, Mechanics, Step};
use super::node::{Address, Node, Nodes};
use super::table::{Hash, Place};
use super::target::{Merit, Prospect, Target};
use crate::run::{Limits, Stop};

/// What the threads of a round have in common.
pub(super) struct Round<'a> {
    pub mechanics: &'a dyn Mechanics,
    pub limits: &'a Limits,
    pub target: Target,
    /// The swaps that lead to the new boards.
    pub depth: usize,
    /// A thread stops playing once its boards take up this many bytes.
    pub batch_bytes: usize,
    /// No more swaps of a board are tried.
    pub breadth: usize,
}

/// The part of a layer that lies in one table, and how far it has been played.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    pub start: Place,
    pub next: Place,
    pub end: Place,
    /// How many swaps of the next board have been played.
    pub played: u32,
}

/// The boards that one thread reached in a round.
#[derive(Default)]
pub(super) struct Batch {
    keys: Vec<u8>,
    children: Vec<Child>,
    /// The last step of the plan that came closest to the goal.
    pub best: Option<(Merit, Node)>,
    pub swaps_played: usize,
}

struct Child {
    hash: Hash,
    key: Range<u32>,
    node: Node,
}

impl Batch {
    fn key(&self, child: &Child) -> &[u8] {
        &self.keys[child.key.start as usize..child.key.end as usize]
    }
}

/// What filing found.
#[derive(Clone, Copy)]
pub(super) struct Filed {
    pub prospect: Prospect,
    /// Whether some board had been reached before.
    pub met: bool,
}

/// Swaps between two looks at the clock, on a board of one byte.
const CHECK_EVERY: usize = 1 << 17;
/// Lookups whose cache misses overlap.
const GROUP: usize = 32;

impl Round<'_> {
    /// Plays on from `cursors`, which are those of the tables from `first_table` on.
    pub fn play(
        &self,
        tables: &[Nodes],
        first_table: usize,
        cursors: &mut [Cursor],
        desk: &mut dyn Desk,
        batch: &mut Batch,
    ) -> Result<(), Stop> {
        let Self {
            mechanics, target, ..
        } = self;
        let cuts_at_once = mechanics.has_quick_ceiling() && target.score.is_some();
        batch.keys.clear();
        batch.children.clear();
        (batch.best, batch.swaps_played) = (None, 0);
        let mut steps: Vec<Step> = Vec::new();
        let (mut bytes, mut unchecked) = (0, 0);
        for (table, cursor) in (first_table..).zip(cursors) {
            let nodes = &tables[table];
            while cursor.next < cursor.end {
                let parent = Address {
                    table: table as u8,
                    place: cursor.next,
                };
                let key = nodes.key(parent.place);
                let score = Node::from(nodes.value(parent.place)).score as usize;
                let candies = desk.open(key, target.order, &mut steps);
                steps.truncate(self.breadth);
                self.tick(&mut unchecked, key)?;
                for &step in &steps[cursor.played as usize..] {
                    if bytes >= self.batch_bytes {
                        return Ok(());
                    }
                    self.tick(&mut unchecked, key)?;
                    bytes += key.len() + size_of::<Child>();
                    cursor.played += 1;
                    batch.swaps_played += 1;

                    let gain = desk.play(key, step);
                    let score = target.score.map_or(0, |_| score + gain.points);
                    let node = Node {
                        parent,
                        step,
                        score: score as u32,
                    };
                    let merit = target.merit(score, candies - gain.deleted);
                    if batch.best.is_none_or(|(best, _)| merit > best) {
                        batch.best = Some((merit, node));
                    }
                    if self.depth < target.most_swaps && merit < target.full_merit {
                        let start = batch.keys.len();
                        desk.pack(&mut batch.keys);
                        let key = &batch.keys[start..];
                        if cuts_at_once && target.prospect(desk, key, self.depth, score).is_none() {
                            batch.keys.truncate(start);
                            continue;
                        }
                        batch.children.push(Child {
                            hash: Hash::of(&batch.keys[start..]),
                            key: start as u32..batch.keys.len() as u32,
                            node,
                        });
                    }
                }
                (cursor.next, cursor.played) = (nodes.next(cursor.next), 0);
            }
        }
        Ok(())
    }

    /// Files the children that belong in `tables`, which are those from `first_table` on. In
    /// table `i`, the layer being built starts at `layer_starts[i]`.
    pub fn file(
        &self,
        batches: &[Batch],
        first_table: usize,
        tables: &mut [Nodes],
        layer_starts: &[Place],
        desk: &mut dyn Desk,
    ) -> Result<Filed, Stop> {
        let mut filed = Filed {
            prospect: Prospect::NONE,
            met: false,
        };
        let count = tables.len();
        let own = |child: &Child| child.hash.table().wrapping_sub(first_table);
        let mut group: Vec<&Child> = Vec::new();
        let mut unchecked = 0;
        for batch in batches {
            let mut children = batch
                .children
                .iter()
                .filter(|child| own(child) < count)
                .peekable();
            while children.peek().is_some() {
                group.clear();
                group.extend(children.by_ref().take(GROUP));
                let slot = |child: &&Child| tables[own(child)].warm_slot(child.hash);
                black_box(group.iter().map(slot).fold(0, u64::wrapping_add));
                let record =
                    |child: &&Child| tables[own(child)].warm_record(child.hash, child.key.len());
                black_box(group.iter().map(record).fold(0, u64::wrapping_add));
                for child in &group {
                    let (key, nodes) = (batch.key(child), &mut tables[own(child)]);
                    self.tick(&mut unchecked, key)?;
                    let known = nodes.find(child.hash, key);
                    filed.met |= known.is_some();
                    // Every stored board took no more swaps, so only a higher score is news.
                    if known.is_some_and(|place| {
                        Node::from(nodes.value(place)).score >= child.node.score
                    }) {
                        continue;
                    }
                    let score = child.node.score as usize;
                    let Some(prospect) = self.target.prospect(desk, key, self.depth, score) else {
                        continue;
                    };
                    filed.prospect = filed.prospect.or(prospect);
                    match known {
                        Some(place) if place >= layer_starts[child.hash.table()] => {
                            nodes.set_value(place, child.node.into());
                        }
                        // One from an earlier layer has more swaps left, so both are needed.
                        _ => nodes.push(child.hash, key, child.node.into(), known)?,
                    }
                }
            }
        }
        Ok(filed)
    }

    fn tick(&self, unchecked: &mut usize, key: &[u8]) -> Result<(), Stop> {
        *unchecked += key.len() + 1;
        if *unchecked >= CHECK_EVERY {
            *unchecked = 0;
            self.limits.check()?;
        }
        Ok(())
    }
}
