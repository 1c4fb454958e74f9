//! The score of sweeps, in a form that shows the solver which turns it needs.
//!
//! Where the limit on swaps is below the turns, this is a Lagrangian relaxation of that limit.
//! Each turn that passes is credited a price, so that only what a swap gains over the price counts,
//! and the swaps made are paid the price back. The sum is the same at any price. With k swaps and
//! the k-th highest gain as the price, its ceiling is the k highest gains. A solver would otherwise
//! have to find that bound by trying sets of k turns.

use itertools::Itertools;

use super::diagram::{Diagrams, Node, Operation};
use crate::cnf::{Circuit, Level, Lit, Sum, Term};
use crate::encode::Turn;
use crate::run::{Limits, Stop};

/// A turn's term is sought only if the turn depends on so few variables that their sum is small.
const MOST_VARIABLES: usize = 8;

pub(super) struct SweptScore {
    /// By turn: where it makes a swap.
    swapped: Vec<Node>,
    terms: Vec<Node>,
}

/// What each turn that passes was credited.
pub(super) struct Price(usize);

impl SweptScore {
    pub fn new(swapped: Vec<Node>, terms: Vec<Node>) -> Self {
        Self { swapped, terms }
    }

    /// Terms that add up to the score of a play of at most `swaps` swaps, once the price is refunded.
    pub fn within(
        &self,
        swaps: usize,
        diagrams: &mut Diagrams,
        limits: &Limits,
    ) -> Result<(Vec<Node>, Price), Stop> {
        if swaps >= self.swapped.len() {
            return Ok((self.terms.clone(), Price(0)));
        }
        let supports = (self.swapped.iter())
            .map(|&swapped| diagrams.support(swapped))
            .collect_vec();
        // By turn: the term that depends on the same variables, or nothing.
        let (mut gains, mut terms) = (vec![Node::FALSE; self.swapped.len()], Vec::new());
        for &term in &self.terms {
            limits.check()?;
            let support = diagrams.support(term);
            let is_own = |turn: &usize| supports[*turn] == support && gains[*turn] == Node::FALSE;
            match (0..gains.len()).find(is_own) {
                Some(turn) if support.len() <= MOST_VARIABLES => gains[turn] = term,
                _ if self.turns_needed(term, diagrams).len() > swaps => {}
                _ => terms.push(term),
            }
        }
        let highest = gains.iter().map(|&gain| diagrams.leaves(gain).pop());
        let price = highest.flatten().k_largest(swaps).min().unwrap_or(0);
        let credit = diagrams.leaf(price);
        for (gain, &swapped) in gains.into_iter().zip(&self.swapped) {
            let credited = diagrams.choose(swapped, Node::FALSE, credit);
            terms.push(diagrams.apply(Operation::Add, gain, credited));
        }
        Ok((terms, Price(price)))
    }

    /// Two functions: `term` is the second where the first holds, and zero elsewhere. The first says
    /// that the turns which the term needs make a swap. Many terms share it, and little is left of
    /// each, where a solver would otherwise have to learn the same thing about them all.
    pub fn factor(&self, term: Node, diagrams: &mut Diagrams) -> (Node, Node) {
        let needed = self.turns_needed(term, diagrams);
        if needed.len() < 2 {
            return (Node::TRUE, term);
        }
        let all = needed
            .into_iter()
            .fold(Node::TRUE, |all, swapped| diagrams.and(all, swapped));
        (all, diagrams.cofactor(term, all))
    }

    /// For some turns that make a swap in every play in which `term` is not zero: where they do.
    fn turns_needed(&self, term: Node, diagrams: &mut Diagrams) -> Vec<Node> {
        let scores = diagrams.apply(Operation::AtLeast, term, Node::TRUE);
        let is_needed = |&swapped: &Node| {
            diagrams.may_depend(scores, diagrams.newest(swapped))
                && !diagrams.can_be(swapped, Node::FALSE, scores)
        };
        self.swapped.iter().copied().filter(is_needed).collect()
    }
}

impl Price {
    /// Takes the price off `sum` for each of the `turns` that passes, given that at most `swaps` do not.
    pub fn refund(
        self,
        sum: &mut Sum,
        turns: &[Turn],
        swaps: usize,
        circuit: &mut Circuit,
        limits: &Limits,
    ) -> Result<(), Stop> {
        let Price(price @ 1..) = self else {
            return Ok(());
        };
        // `made[n]`: n or more of the turns so far make a swap.
        let mut made = vec![Lit::FALSE; swaps + 1];
        made[0] = Lit::TRUE;
        for turn in turns {
            circuit.check(limits)?;
            for count in (1..=swaps).rev() {
                made[count] = circuit.or_and(made[count], made[count - 1], turn.swapped);
            }
        }
        let level = |(count, reached)| Level {
            value: count * price,
            reached,
        };
        sum.add(Term(
            made.into_iter().enumerate().skip(1).map(level).collect(),
        ));
        sum.deduction += price * turns.len();
        Ok(())
    }
}
