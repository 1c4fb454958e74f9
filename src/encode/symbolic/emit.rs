//! Turning decision diagrams into gates, a multiplexer for each node, and only when asked.

use rustc_hash::FxHashMap;

use super::cuts::Cuts;
use super::diagram::{Diagrams, Node, Operation};
use crate::cnf::{Circuit, Level, Lit, Term};
use crate::encode::gates::OneHot;
use crate::encode::value::Value;

#[derive(Default)]
pub(super) struct Emitter {
    /// By diagram variable, once something has needed it.
    variables: FxHashMap<u32, Lit>,
    literals: FxHashMap<Node, Lit>,
}

impl Emitter {
    /// Makes each of `cuts` the output of the gates for its guard.
    pub fn define(&mut self, circuit: &mut Circuit, diagrams: &Diagrams, cuts: &Cuts) {
        for (variable, guard) in cuts.definitions() {
            let literal = self.literal(circuit, diagrams, guard);
            self.variables.insert(variable, literal);
        }
    }

    /// The literal of a function whose leaves are false and true.
    pub fn literal(&mut self, circuit: &mut Circuit, diagrams: &Diagrams, node: Node) -> Lit {
        if diagrams.constant(node).is_some() {
            return Lit::TRUE.signed(node == Node::TRUE);
        }
        if let Some(&known) = self.literals.get(&node) {
            return known;
        }
        let branch = diagrams.branch(node);
        let condition = *self
            .variables
            .entry(branch.variable)
            .or_insert_with(|| circuit.fresh());
        let [high, low] =
            [branch.high, branch.low].map(|child| self.literal(circuit, diagrams, child));
        let literal = circuit.mux(condition, high, low);
        self.literals.insert(node, literal);
        literal
    }

    pub fn is_candy(&mut self, circuit: &mut Circuit, diagrams: &mut Diagrams, cell: Node) -> Lit {
        let is_candy = diagrams.apply(Operation::SameCandy, cell, cell);
        self.literal(circuit, diagrams, is_candy)
    }

    pub fn one_hot(
        &mut self,
        circuit: &mut Circuit,
        diagrams: &mut Diagrams,
        cell: Node,
    ) -> OneHot {
        let values = diagrams.leaves(cell);
        let holds = |value| {
            (
                Value::from_index(value),
                self.compare(circuit, diagrams, Operation::Equal, cell, value),
            )
        };
        OneHot::new(values.into_iter().map(holds))
    }

    /// The number that is `sum` where `guard` holds, and zero elsewhere.
    pub fn term(
        &mut self,
        circuit: &mut Circuit,
        diagrams: &mut Diagrams,
        guard: Node,
        sum: Node,
    ) -> Term {
        let (guard, values) = (self.literal(circuit, diagrams, guard), diagrams.leaves(sum));
        let level = |value| {
            let reached = self.compare(circuit, diagrams, Operation::AtLeast, sum, value);
            Level {
                value,
                reached: circuit.and([guard, reached]),
            }
        };
        Term(
            values
                .into_iter()
                .filter(|&value| value > 0)
                .map(level)
                .collect(),
        )
    }

    fn compare(
        &mut self,
        circuit: &mut Circuit,
        diagrams: &mut Diagrams,
        operation: Operation,
        node: Node,
        number: usize,
    ) -> Lit {
        let leaf = diagrams.leaf(number);
        let holds = diagrams.apply(operation, node, leaf);
        self.literal(circuit, diagrams, holds)
    }
}
