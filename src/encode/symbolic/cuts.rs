//! Cut points: a new variable stands in for a guard that has grown large, and gates define it.
//!
//! The diagrams then also describe assignments where the two disagree. Those are no real plays,
//! and the gates rule them out; on the real ones every cell is still exact.

use std::collections::BTreeMap;

use super::diagram::{Diagrams, MOST_VARIABLES, Node, Operation, THIN_NODES_PER_VARIABLE};

#[derive(Clone)]
pub(super) struct Cuts {
    /// `None` never cuts.
    pub most_nodes: Option<usize>,
    /// By variable, the guard that it stands for.
    guards: BTreeMap<u32, Node>,
    variables: BTreeMap<Node, Node>,
}

impl Cuts {
    pub fn new(most_nodes: Option<usize>) -> Self {
        Self {
            most_nodes,
            guards: BTreeMap::new(),
            variables: BTreeMap::new(),
        }
    }

    /// Oldest first. A guard mentions only older variables.
    pub fn definitions(&self) -> impl Iterator<Item = (u32, Node)> {
        self.guards
            .iter()
            .map(|(&variable, &guard)| (variable, guard))
    }

    /// A thin guard is never cut: it costs little, and a cut would hide what it implies.
    fn is_large(&self, diagrams: &Diagrams, guard: Node) -> bool {
        let is_over = |most| {
            let nodes = diagrams.descendants(guard).len();
            nodes > most && nodes > THIN_NODES_PER_VARIABLE * diagrams.support(guard).len()
        };
        guard != Node::TRUE && self.most_nodes.is_some_and(is_over)
    }

    /// `guard` if it is small, and otherwise a variable that stands for it.
    pub fn shrink(&mut self, diagrams: &mut Diagrams, guard: Node) -> Node {
        if !self.is_large(diagrams, guard) || diagrams.variables() >= MOST_VARIABLES {
            return guard;
        }
        *self.variables.entry(guard).or_insert_with(|| {
            let variable = diagrams.new_variable();
            self.guards.insert(diagrams.variables(), guard);
            variable
        })
    }

    /// Whether `condition` and `care` together need a cut point to disagree with its guard. Without
    /// this, a run deleted under a cut point would be found again under its guard.
    pub fn rule_out(&self, diagrams: &mut Diagrams, condition: Node, care: Node) -> bool {
        if self.guards.is_empty() {
            return false;
        }
        let condition = diagrams.and(condition, care);
        diagrams.is_ruled_out(condition, |diagrams, variable| {
            let (guard, stand_in) = (*self.guards.get(&variable)?, diagrams.variable(variable));
            Some(diagrams.apply(Operation::Equal, stand_in, guard))
        })
    }
}
