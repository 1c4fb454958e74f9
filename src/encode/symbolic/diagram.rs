//! Multi-terminal decision diagrams: canonical functions from choices to small numbers.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::encode::value::Value;
use crate::game::Cell;

/// A function. Equal functions are the same node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Node(u32);

impl Node {
    pub const FALSE: Node = Node(0);
    pub const TRUE: Node = Node(1);
    pub const EMPTY: Node = Node(0);
    pub const WALL: Node = Node(255);

    pub fn of(cell: Cell) -> Self {
        if cell == Cell::Wall {
            Node::WALL
        } else {
            Node(Value::of(cell).index() as u32)
        }
    }
}

/// Variables are numbered from 1, and the newest is tested first: most guards are about the newest
/// choice, and then cost one node. A leaf has variable 0 and its number in `low`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Branch {
    pub variable: u32,
    pub low: Node,
    pub high: Node,
}

/// What to do to two leaves.
#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    SameCandy,
    Equal,
    AtLeast,
    Add,
}

/// Operations recurse once for each variable, and the stack has to hold that.
pub(super) const MOST_VARIABLES: u32 = 4000;
/// Entries in the cache of results, which forgets on collision.
const CACHE_SIZE: usize = 1 << 16;
const BYTES_PER_NODE: usize = 64;

pub(super) struct Diagrams {
    variables: u32,
    branches: Vec<Branch>,
    /// By node: a bit for each colour that it can be. Colours past 64 share bits.
    colours: Vec<u64>,
    unique: HashTable<Node>,
    cache: Vec<([u32; 3], Node)>,
    /// Results that were not in the cache. Past `work_limit` every result is meaningless.
    work: usize,
    work_limit: usize,
}

impl Diagrams {
    pub fn new() -> Self {
        let mut diagrams = Self {
            variables: 0,
            branches: Vec::new(),
            colours: Vec::new(),
            unique: HashTable::new(),
            cache: vec![([0; 3], Node::FALSE); CACHE_SIZE],
            work: 0,
            work_limit: usize::MAX,
        };
        // Cell values and truth values are then their own node numbers.
        for number in 0..=Node::WALL.0 {
            diagrams.leaf(number as usize);
        }
        diagrams
    }

    pub fn bytes(&self) -> usize {
        self.branches.len() * BYTES_PER_NODE
    }

    /// Allows this much more work, after which results are meaningless until the next call.
    pub fn allow(&mut self, work: usize) {
        if self.is_exhausted() {
            self.cache.fill(([0; 3], Node::FALSE));
        }
        self.work_limit = self.work.saturating_add(work);
    }

    pub fn is_exhausted(&self) -> bool {
        self.work > self.work_limit
    }

    pub fn leaf(&mut self, number: usize) -> Node {
        self.intern(Branch {
            variable: 0,
            low: Node(number as u32),
            high: Node::FALSE,
        })
    }

    pub fn variables(&self) -> u32 {
        self.variables
    }

    pub fn new_variable(&mut self) -> Node {
        self.variables += 1;
        self.variable(self.variables)
    }

    pub fn variable(&mut self, variable: u32) -> Node {
        self.intern(Branch {
            variable,
            low: Node::FALSE,
            high: Node::TRUE,
        })
    }

    pub fn branch(&self, node: Node) -> Branch {
        self.branches[node.0 as usize]
    }

    pub fn constant(&self, node: Node) -> Option<usize> {
        let branch = self.branch(node);
        (branch.variable == 0).then_some(branch.low.0 as usize)
    }

    /// Two cells can only be the same candy if their colours overlap.
    pub fn colours(&self, node: Node) -> u64 {
        self.colours[node.0 as usize]
    }

    /// Every node that `root` reaches, itself included.
    pub fn descendants(&self, root: Node) -> Vec<Node> {
        let (mut found, mut seen, mut next) = (vec![root], FxHashSet::default(), 0);
        while let Some(&node) = found.get(next) {
            let branch = self.branch(node);
            if branch.variable > 0 {
                found.extend(
                    [branch.low, branch.high]
                        .into_iter()
                        .filter(|&child| seen.insert(child)),
                );
            }
            next += 1;
        }
        found
    }

    /// The numbers that `node` can be, in rising order.
    pub fn leaves(&self, node: Node) -> Vec<usize> {
        let mut leaves: Vec<usize> = self
            .descendants(node)
            .into_iter()
            .filter_map(|node| self.constant(node))
            .collect();
        leaves.sort_unstable();
        leaves
    }

    pub fn and(&mut self, a: Node, b: Node) -> Node {
        self.choose(a, b, Node::FALSE)
    }

    pub fn or(&mut self, a: Node, b: Node) -> Node {
        self.choose(a, Node::TRUE, b)
    }

    pub fn and_not(&mut self, a: Node, b: Node) -> Node {
        self.choose(b, Node::FALSE, a)
    }

    /// `then` where `guard` is true, and `otherwise` elsewhere.
    #[inline]
    pub fn choose(&mut self, guard: Node, then: Node, otherwise: Node) -> Node {
        if then == otherwise || guard == Node::TRUE {
            return then;
        }
        if guard == Node::FALSE {
            return otherwise;
        }
        let key = [guard.0, then.0, otherwise.0];
        self.cached(key).unwrap_or_else(|| {
            self.expand(
                key,
                [guard, then, otherwise],
                |this, [guard, then, otherwise]| this.choose(guard, then, otherwise),
            )
        })
    }

    pub fn apply(&mut self, operation: Operation, a: Node, b: Node) -> Node {
        if matches!(operation, Operation::SameCandy) && self.colours(a) & self.colours(b) == 0 {
            return Node::FALSE;
        }
        if let (Some(a), Some(b)) = (self.constant(a), self.constant(b)) {
            return match operation {
                Operation::SameCandy | Operation::Equal => Node(u32::from(a == b)),
                Operation::AtLeast => Node(u32::from(a >= b)),
                Operation::Add => self.leaf(a + b),
            };
        }
        let key = [u32::MAX - operation as u32, a.0, b.0];
        self.cached(key)
            .unwrap_or_else(|| self.expand(key, [a, b], |this, [a, b]| this.apply(operation, a, b)))
    }

    fn cached(&self, key: [u32; 3]) -> Option<Node> {
        let (stored, result) = self.cache[slot(key)];
        (stored == key).then_some(result)
    }

    /// Splits `operands` on their first variable, and joins what `recurse` makes of the two halves.
    #[inline(never)]
    fn expand<const N: usize>(
        &mut self,
        key: [u32; 3],
        operands: [Node; N],
        recurse: impl Fn(&mut Self, [Node; N]) -> Node,
    ) -> Node {
        self.work += 1;
        if self.is_exhausted() {
            return Node::FALSE;
        }
        let variable = operands
            .iter()
            .map(|&node| self.branch(node).variable)
            .max()
            .unwrap_or(0);
        let halves = operands.map(|node| match self.branch(node) {
            branch if branch.variable == variable => [branch.low, branch.high],
            _ => [node, node],
        });
        let [low, high] = [0, 1].map(|side| recurse(self, halves.map(|half| half[side])));
        let result = if low == high {
            low
        } else {
            self.intern(Branch {
                variable,
                low,
                high,
            })
        };
        self.cache[slot(key)] = (key, result);
        result
    }

    fn intern(&mut self, branch: Branch) -> Node {
        let hash = FxBuildHasher.hash_one(branch);
        if let Some(&known) = self.unique.find(hash, |&node| self.branch(node) == branch) {
            return known;
        }
        let node = Node(self.branches.len() as u32);
        self.colours.push(match branch.variable {
            0 if node < Node::WALL && Value::from_index(node.0 as usize).is_candy() => {
                1 << (node.0 % 64)
            }
            0 => 0,
            _ => self.colours(branch.low) | self.colours(branch.high),
        });
        self.branches.push(branch);
        self.unique.insert_unique(hash, node, |node| {
            FxBuildHasher.hash_one(self.branches[node.0 as usize])
        });
        node
    }
}

fn slot([a, b, c]: [u32; 3]) -> usize {
    let mixed =
        a.wrapping_mul(0x9e37_79b1) ^ b.wrapping_mul(0x85eb_ca6b) ^ c.wrapping_mul(0xc2b2_ae35);
    (mixed >> (32 - CACHE_SIZE.ilog2())) as usize
}
