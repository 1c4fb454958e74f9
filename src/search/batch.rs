//! The boards that one thread reached in a round, on their way to the tables.

use std::ops::Range;

use super::mechanics::{Desk, Step};
use super::node::{Node, Nodes, Shelving};
use super::table::{Hash, Place, TABLES};
use super::target::Merit;
use crate::run::Stop;

/// A lookup's slot is fetched this many lookups ahead, and its record half as many.
const LOOKAHEAD: usize = 32;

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
    pub bytes: usize,
    /// The swaps of the board being played.
    pub steps: Vec<Step>,
    /// The work done since the last look at the clock.
    pub unchecked: usize,
}

pub(super) struct Child {
    /// Set once the batch is full.
    pub hash: Hash,
    key: Range<u32>,
    pub node: Node,
    candies: u32,
    /// No play from it scores more, if that was quick to tell.
    pub points_left: Option<u32>,
}

impl Batch {
    pub fn clear(&mut self) {
        self.keys.clear();
        self.children.clear();
        (self.best, self.swaps_played, self.bytes) = (None, 0, 0);
    }

    /// Takes note of a swap that was played on the board `key`.
    #[inline]
    pub fn count(&mut self, key: &[u8], node: Node, merit: Merit) {
        self.bytes += key.len() + size_of::<Child>();
        self.swaps_played += 1;
        if self.best.is_none_or(|(best, _)| merit > best) {
            self.best = Some((merit, node));
        }
    }

    /// Keeps the board that the last swap on the `desk` left, which has these `candies`.
    #[inline]
    pub fn keep(
        &mut self,
        desk: &mut dyn Desk,
        node: Node,
        candies: usize,
        points_left: Option<usize>,
    ) {
        let start = self.keys.len();
        desk.pack(&mut self.keys);
        self.children.push(Child {
            hash: Hash::default(),
            key: start as u32..self.keys.len() as u32,
            node,
            candies: candies as u32,
            points_left: points_left.map(|points| points as u32),
        });
    }

    /// Sorts the children by table, since filing in one after another touches less memory at a time.
    pub fn sort(&mut self, shelving: Shelving) {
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

    /// Hands `file` each child that belongs in `table`, with its key and its place in the table's
    /// `nodes` if it has one.
    #[inline]
    pub fn look_up(
        &self,
        table: usize,
        nodes: &mut Nodes,
        mut file: impl FnMut(&mut Nodes, &Child, &[u8], Option<Place>) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let start = table.checked_sub(1).map_or(0, |before| self.ends[before]);
        let numbers = &self.sorted[start..self.ends[table]];
        let child_at = |index: usize| Some(&self.children[*numbers.get(index)? as usize]);
        for (index, child) in (0..).map_while(child_at).enumerate() {
            if let Some(later) = child_at(index + LOOKAHEAD) {
                nodes.fetch_slot(later.hash);
            }
            if let Some(later) = child_at(index + LOOKAHEAD / 2) {
                nodes.fetch_record(later.hash, later.key.len());
            }
            let key = &self.keys[child.key.start as usize..child.key.end as usize];
            let known = nodes.find(child.hash, key);
            file(nodes, child, key, known)?;
        }
        Ok(())
    }
}
