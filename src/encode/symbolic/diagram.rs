//! Multi-terminal decision diagrams: canonical functions from choices to small numbers.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::encode::value::Value;
use crate::game::Cell;
use crate::run::{Limits, Stop};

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
/// The cache of results forgets on collision. It grows with the nodes, between these sizes.
const SMALLEST_CACHE: usize = 1 << 12;
const LARGEST_CACHE: usize = 1 << 16;
/// A whole operation that took this much work is never forgotten.
const DEAR: usize = 32;
const VACANT: (Key, Node) = ((0, [Node::FALSE; 3]), Node::FALSE);
/// With its share of the tables that are built on the nodes.
const BYTES_PER_NODE: usize = 96;
/// A thin function has at most this many nodes for each of its variables, as "all of these" has.
pub(super) const THIN_NODES_PER_VARIABLE: usize = 4;

/// A kind of result, and its operands.
type Key = (u32, [Node; 3]);
const CHOOSE: u32 = 1;
const COFACTOR: u32 = 2;
const CAN_BE: u32 = 3;
/// The first of a kind for each [`Operation`].
const APPLY: u32 = 4;
/// The first of a kind for each variable.
const SAME_ACROSS: u32 = 16;

/// Why work on diagrams was given up.
#[derive(Debug)]
pub(super) enum GivenUp {
    Stopped(Stop),
    /// The functions have outgrown the work or the variables allowed.
    TooLarge,
}

impl From<Stop> for GivenUp {
    fn from(stop: Stop) -> Self {
        GivenUp::Stopped(stop)
    }
}

pub(super) struct Diagrams {
    variables: u32,
    branches: Vec<Branch>,
    /// By node: a bit for each colour that it can be. Colours past 32 share bits.
    colours: Vec<u32>,
    /// By node: the oldest variable that it depends on, which for a leaf is past them all.
    oldest: Vec<u32>,
    /// By variable. Most new nodes have the newest, whose table then stays in the processor's cache.
    unique: Vec<HashTable<Node>>,
    cache: Vec<(Key, Node)>,
    dear: FxHashMap<Key, Node>,
    /// Whether an operation is under way, so that any other is a part of it.
    is_busy: bool,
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
            oldest: Vec::new(),
            unique: Vec::new(),
            cache: vec![VACANT; SMALLEST_CACHE],
            dear: FxHashMap::default(),
            is_busy: false,
            work: 0,
            work_limit: usize::MAX,
        };
        // Cell values and truth values are then their own node numbers.
        for number in 0..=Node::WALL.0 {
            diagrams.leaf(number as usize);
        }
        diagrams
    }

    /// Counts a unit of work. Results since the last call can be trusted only if this succeeds.
    pub fn check(&mut self, limits: &Limits) -> Result<(), GivenUp> {
        limits.check()?;
        let bytes = self.branches.len() * BYTES_PER_NODE;
        limits.check_memory("the analysis of this board", bytes)?;
        if !self.spend() || self.variables > MOST_VARIABLES {
            return Err(GivenUp::TooLarge);
        }
        Ok(())
    }

    /// Hands out the variables after the first `variables` again. Their nodes stay, as mere functions.
    pub fn reuse_variables_after(&mut self, variables: u32) {
        self.variables = variables;
    }

    /// Allows this much more work, after which results are meaningless until the next call.
    pub fn allow(&mut self, work: usize) {
        if self.is_exhausted() {
            self.cache.fill(VACANT);
        }
        self.work_limit = self.work.saturating_add(work);
    }

    /// Counts a unit of work, and says whether that was allowed.
    pub fn spend(&mut self) -> bool {
        self.work += 1;
        !self.is_exhausted()
    }

    fn is_exhausted(&self) -> bool {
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

    /// The newest variable that `node` depends on, or 0.
    pub fn newest(&self, node: Node) -> u32 {
        self.branch(node).variable
    }

    /// If not, `node` surely does not depend on `variable`.
    pub fn may_depend(&self, node: Node, variable: u32) -> bool {
        node > Node::WALL && (self.oldest[node.0 as usize]..=self.newest(node)).contains(&variable)
    }

    /// The variables that `node` depends on, in rising order.
    pub fn support(&self, node: Node) -> Vec<u32> {
        let nodes = self.descendants(node).into_iter();
        let variables = nodes.map(|node| self.newest(node));
        let inner = variables.filter(|&variable| variable > 0);
        inner.sorted_unstable().dedup().collect()
    }

    /// Two cells can only be the same candy if their colours overlap.
    pub fn colours(&self, node: Node) -> u32 {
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

    pub fn not(&mut self, a: Node) -> Node {
        self.and_not(Node::TRUE, a)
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
        let key = (CHOOSE, [guard, then, otherwise]);
        self.cached(key).unwrap_or_else(|| {
            self.compute(key, |this, [guard, then, otherwise]| {
                this.choose(guard, then, otherwise)
            })
        })
    }

    /// Whether `node` is the `leaf` anywhere that `care` holds. It stops at the first such place.
    pub fn can_be(&mut self, node: Node, leaf: Node, care: Node) -> bool {
        if care == Node::FALSE || self.newest(node) == 0 {
            return care != Node::FALSE && node == leaf;
        }
        let key = (CAN_BE, [node, leaf, care]);
        let known = self.cached(key).unwrap_or_else(|| {
            let (_, low, high) = self.split(key.1);
            let found = !self.spend()
                || [high, low]
                    .into_iter()
                    .any(|[node, _, care]| self.can_be(node, leaf, care));
            self.remember(key, Node(found.into()))
        });
        known == Node::TRUE
    }

    /// Whether `condition` is false wherever the `constraint` on each of its variables holds.
    pub fn is_ruled_out(
        &mut self,
        condition: Node,
        mut constraint: impl FnMut(&mut Self, u32) -> Option<Node>,
    ) -> bool {
        let mut left = condition;
        for variable in self.support(condition).into_iter().rev() {
            if let Some(holds) = constraint(self, variable).filter(|_| left != Node::FALSE) {
                left = self.and(left, holds);
            }
        }
        left == Node::FALSE
    }

    pub fn apply(&mut self, operation: Operation, a: Node, b: Node) -> Node {
        if matches!(operation, Operation::SameCandy) && self.colours(a) & self.colours(b) == 0 {
            return Node::FALSE;
        }
        if a == b && matches!(operation, Operation::Equal | Operation::AtLeast) {
            return Node::TRUE;
        }
        if let (Some(a), Some(b)) = (self.constant(a), self.constant(b)) {
            return match operation {
                Operation::SameCandy | Operation::Equal => Node(u32::from(a == b)),
                Operation::AtLeast => Node(u32::from(a >= b)),
                Operation::Add => self.leaf(a + b),
            };
        }
        let key = (APPLY + operation as u32, [a, b, Node::FALSE]);
        self.cached(key)
            .unwrap_or_else(|| self.compute(key, |this, [a, b, _]| this.apply(operation, a, b)))
    }

    /// The generalised cofactor (Coudert and Madre): `node` at the nearest assignment for which
    /// `care` holds. So it is `node` wherever `care` holds, and a constant if it is one there.
    pub fn cofactor(&mut self, node: Node, care: Node) -> Node {
        if node <= Node::WALL || care <= Node::TRUE {
            return node;
        }
        let key = (COFACTOR, [node, care, Node::FALSE]);
        if let Some(known) = self.cached(key) {
            return known;
        }
        match self.split(key.1) {
            (_, [_, Node::FALSE, _], [node, care, _])
            | (_, [node, care, _], [_, Node::FALSE, _]) => {
                let result = self.cofactor(node, care);
                self.remember(key, result)
            }
            _ => self.compute(key, |this, [node, care, _]| this.cofactor(node, care)),
        }
    }

    /// Where `care` holds, and `unset` with `variable` false equals `set` with it true. `care` must
    /// not depend on `variable`. Unlike comparing two cofactors, this makes next to no nodes.
    pub fn same_across(&mut self, variable: u32, care: Node, unset: Node, set: Node) -> Node {
        if care == Node::FALSE || (unset == set && !self.may_depend(set, variable)) {
            return care;
        }
        let key = (SAME_ACROSS + variable, [care, unset, set]);
        if let Some(known) = self.cached(key) {
            return known;
        }
        match self.split(key.1) {
            (0, ..) => Node::FALSE,
            (newest, [_, unset, _], [_, _, set]) if newest == variable => {
                self.same_across(variable, care, unset, set)
            }
            _ => self.compute(key, |this, [care, unset, set]| {
                this.same_across(variable, care, unset, set)
            }),
        }
    }

    fn slot(&self, (kind, [a, b, c]): Key) -> usize {
        let mixed = a.0.wrapping_mul(0x9e37_79b1)
            ^ b.0.wrapping_mul(0x85eb_ca6b)
            ^ c.0.wrapping_mul(0xc2b2_ae35)
            ^ kind.wrapping_mul(0x27d4_eb2f);
        ((u64::from(mixed) * self.cache.len() as u64) >> 32) as usize
    }

    fn cached(&self, key: Key) -> Option<Node> {
        let (stored, result) = self.cache[self.slot(key)];
        (stored == key).then_some(result)
    }

    fn remember(&mut self, key: Key, result: Node) -> Node {
        let slot = self.slot(key);
        self.cache[slot] = (key, result);
        result
    }

    /// The newest variable of three operands, then what they are where it is false, and true.
    #[inline]
    pub fn split(&self, [a, b, c]: [Node; 3]) -> (u32, [Node; 3], [Node; 3]) {
        let variable = self.newest(a).max(self.newest(b)).max(self.newest(c));
        let halves = |node| match self.branch(node) {
            branch if branch.variable == variable => (branch.low, branch.high),
            _ => (node, node),
        };
        let (a, b, c) = (halves(a), halves(b), halves(c));
        (variable, [a.0, b.0, c.0], [a.1, b.1, c.1])
    }

    /// The result for `key`, which is not in the cache.
    #[inline]
    fn compute(&mut self, key: Key, recurse: impl Fn(&mut Self, [Node; 3]) -> Node) -> Node {
        if self.is_busy {
            return self.expand(key, recurse);
        } else if let Some(&known) = self.dear.get(&key) {
            return self.remember(key, known);
        }
        let work = self.work;
        self.is_busy = true;
        let result = self.expand(key, recurse);
        self.is_busy = false;
        if self.work - work >= DEAR && !self.is_exhausted() {
            self.dear.insert(key, result);
        }
        result
    }

    /// Splits the operands of `key`, and joins what `recurse` makes of the two halves.
    #[inline(never)]
    fn expand(&mut self, key: Key, recurse: impl Fn(&mut Self, [Node; 3]) -> Node) -> Node {
        if !self.spend() {
            return Node::FALSE;
        }
        let (variable, low, high) = self.split(key.1);
        let (low, high) = (recurse(self, low), recurse(self, high));
        let branch = Branch {
            variable,
            low,
            high,
        };
        // The result is often an operand, which is far cheaper to check than the table.
        let is_result = |&operand: &Node| self.branch(operand) == branch;
        let result = match key.1.into_iter().find(is_result) {
            _ if low == high => low,
            Some(operand) => operand,
            None => self.intern(branch),
        };
        self.remember(key, result)
    }

    fn intern(&mut self, branch: Branch) -> Node {
        let hash = FxBuildHasher.hash_one(branch);
        let variable = branch.variable as usize;
        if variable >= self.unique.len() {
            self.unique.resize_with(variable + 1, HashTable::new);
        }
        if let Some(&known) = self.unique[variable].find(hash, |&node| self.branch(node) == branch)
        {
            return known;
        }
        let node = Node(self.branches.len() as u32);
        self.colours.push(match branch.variable {
            0 if node < Node::WALL && Value::from_index(node.0 as usize).is_candy() => {
                1 << (node.0 % u32::BITS)
            }
            0 => 0,
            _ => self.colours(branch.low) | self.colours(branch.high),
        });
        self.oldest.push(match branch.variable {
            0 => u32::MAX,
            own => {
                own.min(self.oldest[branch.low.0 as usize].min(self.oldest[branch.high.0 as usize]))
            }
        });
        self.branches.push(branch);
        if self.cache.len() < LARGEST_CACHE.min(self.branches.len() * 4) {
            self.cache = vec![VACANT; self.cache.len() * 4];
        }
        self.unique[variable].insert_unique(hash, node, |node| {
            FxBuildHasher.hash_one(self.branches[node.0 as usize])
        });
        node
    }
}
