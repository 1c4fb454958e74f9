//! One thread's share of a round: first it plays swaps, then it files the boards they led to.

use itertools::iproduct;

use super::batch::Batch;
use super::mechanics::Desk;
use super::node::{Address, Node, Nodes, Shelving};
use super::table::Place;
use super::target::{Prospect, Target};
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

/// What filing found.
#[derive(Clone, Copy)]
pub(super) struct Filed {
    pub prospect: Prospect,
    /// Whether some board had been reached before.
    pub met: bool,
}

/// Swaps between two looks at the clock, on a board of one byte.
const CHECK_EVERY: usize = 1 << 14;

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
        while let Some(&step) = batch.steps.get(cursor.played as usize) {
            if batch.bytes >= self.batch_bytes {
                return Ok(());
            }
            self.tick(&mut batch.unchecked, key)?;
            cursor.played += 1;

            let gain = desk.play(key, step)?;
            let score = target.score.map_or(0, |_| score + gain.points);
            let node = Node {
                parent,
                step,
                score: score as u32,
            };
            let merit = target.merit(score, candies - gain.deleted);
            batch.count(key, node, merit);
            if !target.limit.allows(self.depth + 1) || merit == target.full_merit {
                continue;
            }
            let points_left = target.score.and_then(|_| desk.points_left(gain));
            if points_left.is_none_or(|points| target.scoring(self.depth, score + points).is_some())
            {
                batch.keep(desk, node, candies - gain.deleted, points_left);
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
            batch.look_up(table, nodes, |nodes, child, key, known| {
                self.tick(&mut unchecked, key)?;
                filed.met |= known.is_some();
                // Every stored board took no more swaps, so only a higher score is news.
                if known
                    .is_some_and(|place| Node::from(nodes.value(place)).score >= child.node.score)
                {
                    return Ok(());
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
                let Some(prospect) = prospect else {
                    return Ok(());
                };
                filed.prospect = filed.prospect.or(prospect);
                match known {
                    Some(place) if place >= layer_starts[table] => {
                        nodes.set_value(place, node.into());
                    }
                    // One from an earlier layer has more swaps left, so both are needed.
                    _ => nodes.push(child.hash, key, node.into(), known, self.limits)?,
                }
                Ok(())
            })?;
        }
        Ok(filed)
    }

    #[inline]
    fn tick(&self, unchecked: &mut usize, key: &[u8]) -> Result<(), Stop> {
        self.limits
            .check_every(CHECK_EVERY, unchecked, key.len() + 1)
    }
}
