//! One thread's share of a round: first it plays swaps, then it files the boards they led to.

use std::ops::Range;

use itertools::iproduct;

use super::mechanics::{Desk, Step};
use super::node::{Address, Node, Nodes, Shelving};
use super::table::{Hash, Place, TABLES};
use super::target::{Merit, Prospect, Target};
use crate::run::{Limits, Stop};

/// What the threads of a round have in common.
pub(super) struct Round<'a> {
    pub limits: &'a Limits,
    pub target: Target,
    pub shelving: Shelving,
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
    /// The numbers of the children by table, and where those of each table end.
    sorted: Vec<u32>,
    ends: [usize; TABLES],
    /// The last step of the plan that came closest to the goal.
    pub best: Option<(Merit, Node)>,
    pub swaps_played: usize,
    /// What its children would take, were none dropped.
    bytes: usize,
    /// The swaps of the board being played.
    steps: Vec<Step>,
    unchecked: usize,
}

struct Child {
    /// Set once the batch is full.
    hash: Hash,
    key: Range<u32>,
    node: Node,
    candies: u32,
    /// No play from it scores more, if that was quick to tell.
    points_left: Option<u32>,
}

impl Batch {
    fn clear(&mut self) {
        self.keys.clear();
        self.children.clear();
        (self.best, self.swaps_played, self.bytes) = (None, 0, 0);
    }

    /// Sorts the children by table, since filing in one after another touches less memory at a time.
    fn sort(&mut self, shelving: Shelving) {
        let table = |child: &Child| shelving.table(child.hash, child.candies as usize);
        let mut sizes = [0; TABLES];
        for child in &mut self.children {
            child.hash = Hash::of(&self.keys[child.key.start as usize..child.key.end as usize]);
            sizes[table(child)] += 1;
        }
        self.ends = std::array::from_fn(|table| sizes[..table].iter().sum());
        self.sorted.resize(self.children.len(), 0);
        for (number, child) in (0..).zip(&self.children) {
            let end = &mut self.ends[table(child)];
            self.sorted[*end] = number;
            *end += 1;
        }
    }

    fn numbers_in(&self, table: usize) -> &[u32] {
        let start = table.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.sorted[start..self.ends[table]]
    }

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
const CHECK_EVERY: usize = 1 << 14;
/// A lookup's slot is fetched this many lookups ahead, and its record half as many.
const LOOKAHEAD: usize = 32;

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
        batch.clear();
        for (table, cursor) in (first_table..).zip(cursors) {
            while cursor.next < cursor.end && batch.bytes < self.batch_bytes {
                self.play_board(&tables[table], table, cursor, desk, batch)?;
            }
        }
        batch.sort(self.shelving);
        Ok(())
    }

    /// Plays the swaps of the board at `cursor` until the batch is full.
    #[inline]
    fn play_board(
        &self,
        nodes: &Nodes,
        table: usize,
        cursor: &mut Cursor,
        desk: &mut dyn Desk,
        batch: &mut Batch,
    ) -> Result<(), Stop> {
        let target = &self.target;
        let parent = Address {
            table: table as u8,
            place: cursor.next,
        };
        let key = nodes.key(parent.place);
        nodes.fetch_after(parent.place);
        let score = Node::from(nodes.value(parent.place)).score as usize;
        let candies = desk.open(key, target.order, &mut batch.steps);
        batch.steps.truncate(self.breadth);
        self.tick(&mut batch.unchecked, key)?;
        for &step in &batch.steps[cursor.played as usize..] {
            if batch.bytes >= self.batch_bytes {
                return Ok(());
            }
            self.tick(&mut batch.unchecked, key)?;
            batch.bytes += key.len() + size_of::<Child>();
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
            if !target.limit.allows(self.depth + 1) || merit == target.full_merit {
                continue;
            }
            let points_left = target.score.and_then(|_| desk.points_left(gain));
            if points_left.is_none_or(|points| target.scoring(self.depth, score + points).is_some())
            {
                let start = batch.keys.len();
                desk.pack(&mut batch.keys);
                batch.children.push(Child {
                    hash: Hash::default(),
                    key: start as u32..batch.keys.len() as u32,
                    node,
                    candies: (candies - gain.deleted) as u32,
                    points_left: points_left.map(|points| points as u32),
                });
            }
        }
        (cursor.next, cursor.played) = (nodes.next(cursor.next), 0);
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
        let mut unchecked = 0;
        for (table, batch) in iproduct!(first_table..first_table + tables.len(), batches) {
            let nodes = &mut tables[table - first_table];
            let numbers = batch.numbers_in(table);
            let child_at = |index| {
                numbers
                    .get(index)
                    .map(|&number: &u32| &batch.children[number as usize])
            };
            for (index, child) in (0..).map_while(child_at).enumerate() {
                if let Some(later) = child_at(index + LOOKAHEAD) {
                    nodes.fetch_slot(later.hash);
                }
                if let Some(later) = child_at(index + LOOKAHEAD / 2) {
                    nodes.fetch_record(later.hash, later.key.len());
                }
                let (hash, key) = (child.hash, batch.key(child));
                self.tick(&mut unchecked, key)?;
                let known = nodes.find(hash, key);
                filed.met |= known.is_some();
                // Every stored board took no more swaps, so only a higher score is news.
                if known
                    .is_some_and(|place| Node::from(nodes.value(place)).score >= child.node.score)
                {
                    continue;
                }
                let (mut node, score) = (child.node, child.node.score as usize);
                let prospect = match (self.target.score, child.points_left) {
                    (None, _) => {
                        self.target
                            .clearing(desk, key, self.depth)
                            .map(|(prospect, effort)| {
                                node.score = effort;
                                prospect
                            })
                    }
                    (_, Some(points)) => self.target.scoring(self.depth, score + points as usize),
                    (_, None) => self.target.prospect(desk, key, self.depth, score),
                };
                let Some(prospect) = prospect else { continue };
                filed.prospect = filed.prospect.or(prospect);
                match known {
                    Some(place) if place >= layer_starts[table] => {
                        nodes.set_value(place, node.into());
                    }
                    // One from an earlier layer has more swaps left, so both are needed.
                    _ => nodes.push(hash, key, node.into(), known, self.limits)?,
                }
            }
        }
        Ok(filed)
    }

    #[inline]
    fn tick(&self, unchecked: &mut usize, key: &[u8]) -> Result<(), Stop> {
        *unchecked += key.len() + 1;
        if *unchecked >= CHECK_EVERY {
            *unchecked = 0;
            self.limits.check()?;
        }
        Ok(())
    }
}
