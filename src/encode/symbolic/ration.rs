//! The score of sweeps when the limit on swaps is below their turns, in a form whose ceiling knows that.
//!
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

pub(super) struct Ration {
    /// By turn: where it makes a swap.
    swapped: Vec<Node>,
    terms: Vec<Node>,
}

/// What each turn that passes was credited.
pub(super) struct Price(usize);

impl Ration {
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
                _ if self.turns_needed(term, &support, diagrams) > swaps => {}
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

    /// This many turns, at least, make a swap in every play in which `term` is not zero.
    fn turns_needed(&self, term: Node, support: &[u32], diagrams: &mut Diagrams) -> usize {
        let scores = diagrams.apply(Operation::AtLeast, term, Node::TRUE);
        let is_needed = |&&swapped: &&Node| {
            support.binary_search(&diagrams.newest(swapped)).is_ok()
                && diagrams.and_not(scores, swapped) == Node::FALSE
        };
        self.swapped.iter().filter(is_needed).count()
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
