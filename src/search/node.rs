//! How a stored board was reached.

use super::mechanics::{Desk, Mechanics, Order, Step};
use super::table::{Hash, Place, TABLES, Table};
use crate::run::{Limits, Stop};

pub(super) type Nodes = Table<3>;

/// Which table a board belongs in.
///
/// The boards of a table are played together, and mostly lead to boards with the same number of
/// candies. Keeping those in one table has nearly all lookups fall in a small part of memory.
#[derive(Clone, Copy)]
pub(super) struct Shelving {
    /// The boards are first dealt by hash into this many runs of tables, so that threads have equal work.
    shares: usize,
}

impl Shelving {
    pub fn new(threads: usize) -> Self {
        Self {
            shares: threads.min(TABLES).next_power_of_two(),
        }
    }

    pub fn table(self, hash: Hash, candies: usize) -> usize {
        let within_share = (TABLES >> self.shares.ilog2()) - 1;
        (hash.table() & !within_share) | (candies & within_share)
    }
}

/// Where a node is stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Address {
    pub table: u8,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Node {
    pub parent: Address,
    pub step: Step,
    /// When the goal is a clear board, the effort that is guessed to remain, or in a best-first
    /// search its estimate.
    pub score: u32,
}

const _: () = assert!(TABLES <= 1 << (u32::BITS - Step::BITS));

impl From<Node> for [u32; 3] {
    fn from(
        Node {
            parent,
            step,
            score,
        }: Node,
    ) -> Self {
        [
            parent.place,
            u32::from(parent.table) << Step::BITS | step.0,
            score,
        ]
    }
}

impl From<[u32; 3]> for Node {
    fn from([place, table_and_step, score]: [u32; 3]) -> Self {
        let table = (table_and_step >> Step::BITS) as u8;
        Self {
            parent: Address { table, place },
            step: Step(table_and_step % (1 << Step::BITS)),
            score,
        }
    }
}

/// Puts the starting board in its table, with this `score`.
pub(super) fn store_start(
    tables: &mut [Nodes; TABLES],
    mechanics: &dyn Mechanics,
    desk: &mut dyn Desk,
    score: u32,
    limits: &Limits,
) -> Result<Address, Stop> {
    let key = mechanics.start();
    let (hash, candies) = (Hash::of(key), desk.open(key, Order::Every, &mut Vec::new()));
    let table = Shelving::new(limits.threads).table(hash, candies);
    let at = Address {
        table: table as u8,
        place: tables[table].end(),
    };
    let root = Node {
        score,
        ..Node::default()
    };
    tables[table].push(hash, key, root.into(), None, limits)?;
    Ok(at)
}

/// The steps from the board at `start` to `last`.
pub(super) fn plan(tables: &[Nodes; TABLES], start: Address, last: Node) -> Vec<Step> {
    let parent = |node: &Node| (node.parent != start).then(|| at(tables, node.parent));
    let nodes = std::iter::successors(Some(last), parent);
    let mut steps = Vec::from_iter(nodes.map(|node| node.step));
    steps.reverse();
    steps
}

#[inline]
pub(super) fn at(tables: &[Nodes; TABLES], Address { table, place }: Address) -> Node {
    tables[usize::from(table)].value(place).into()
}
