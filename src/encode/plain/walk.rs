//! Refuting the plain formula with no solver, by walking through its positions.
//!
//! Given a position and a swap, unit propagation plays on to the next position or to a conflict.
//! So "this swap fails here" follows once the next position has been ruled out, and a position is
//! ruled out once all its swaps are. Each lemma keeps only the facts that its conflict used, so it
//! also covers every other position that shares them. splr, told the order of play, searches alike, but
//! has to analyse each conflict and writes a proof several times as long.

use std::io;

use crate::cnf::{Formula, Lit};
use crate::encode::{Encoding, Purpose, Question, Settings, Turn, Unrolled};
use crate::game::{Aim, Game};
use crate::run::{Halt, Limits};
use crate::sat::{Assignment, Certifier, Supposed};

/// A lemma this short is about a few cells, and is worth keeping for other positions.
const LONGEST_KEPT: usize = 24;

/// Why a walk ended with no refutation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GaveUp {
    TooManyPositions,
    FoundPlan,
}

/// The variables of one plain formula, step by step.
pub(crate) struct Walk {
    steps: Vec<Step>,
}

struct Step {
    /// As the step finds them.
    board: Vec<Lit>,
    totals: Vec<Lit>,
    swaps: Vec<Lit>,
}

/// A moment at which a swap is still to be chosen.
struct Position {
    step: usize,
    /// The board, and the totals that the counters have not reached.
    facts: Vec<Lit>,
    untried: Vec<Lit>,
    /// The lemmas about its swaps that serve nothing else.
    scaffolding: Vec<Vec<Lit>>,
}

impl Walk {
    /// The formula that `encode --encoding plain` writes for `question`, and a walk through it.
    pub fn new(
        start: &Game,
        aim: &Aim,
        question: Question,
        limits: &Limits,
    ) -> Result<(Formula, Self), Halt> {
        let settings = Settings::of(Encoding::Plain);
        let mut unrolled = Unrolled::new(start, aim, &settings, Purpose::Decide, limits)?;
        let query = unrolled.ask(question, limits)?;
        unrolled.assert(&query);
        let step = |(number, (turn, board)): (usize, (&Turn, &Vec<Lit>))| {
            // Every step adds as many terms to a counter.
            let so_far = query
                .counters
                .iter()
                .filter_map(|totals| totals[..number * totals.len() / query.turns.len()].last());
            Step {
                board: board.clone(),
                totals: so_far.flatten().copied().collect(),
                swaps: turn.choices.iter().map(|choice| choice.made).collect(),
            }
        };
        let steps = query.turns.iter().zip(unrolled.boards()).enumerate();
        let steps = steps.map(step).collect();
        Ok((unrolled.into_formula(), Self { steps }))
    }

    /// Adds lemmas until `proof` is complete, or says why not.
    pub fn refute(
        &self,
        proof: &mut Certifier,
        most_positions: usize,
    ) -> io::Result<Option<GaveUp>> {
        let (mut path, mut positions) = (Vec::<Position>::new(), 0);
        while !proof.is_complete() {
            // A swap stays untried until the position that it leads to has been ruled out.
            let (step, swap, facts) = match path.last() {
                Some(here) => (here.step, here.untried.last().copied(), &here.facts[..]),
                None => (0, None, &[][..]),
            };
            // With the swap first, its lemma does not drag in those of the other swaps.
            let facts = [swap.as_slice(), facts].concat();
            match proof.suppose(&facts, |known| self.next_position(step, known))? {
                Supposed::Open(None) => return Ok(Some(GaveUp::FoundPlan)),
                Supposed::Open(_) if positions == most_positions => {
                    return Ok(Some(GaveUp::TooManyPositions));
                }
                Supposed::Open(Some(next)) => {
                    positions += 1;
                    path.push(next);
                }
                Supposed::RuledOut(lemma) => match path.last_mut() {
                    Some(here) if swap.is_some() => {
                        here.untried.pop();
                        here.scaffolding
                            .extend((lemma.len() > LONGEST_KEPT).then_some(lemma));
                    }
                    _ => {
                        for lemma in path.pop().into_iter().flat_map(|done| done.scaffolding) {
                            proof.delete(&lemma)?;
                        }
                    }
                },
            }
        }
        Ok(None)
    }

    /// The first step from `earliest` on whose swap is not `known` yet.
    fn next_position(&self, earliest: usize, known: &Assignment) -> Option<Position> {
        let is_open = |made: &Lit| known.value(*made).is_none();
        let mut later = self.steps.iter().enumerate().skip(earliest);
        let (step, here) = later.find(|(_, step)| step.swaps.iter().any(is_open))?;
        let board = here
            .board
            .iter()
            .filter_map(|&bit| Some(bit.signed(known.value(bit)?)));
        let unreached = here
            .totals
            .iter()
            .filter(|&&total| known.value(total) == Some(false));
        Some(Position {
            step,
            facts: board.chain(unreached.map(|&total| !total)).collect(),
            untried: here.swaps.iter().copied().filter(is_open).collect(),
            scaffolding: Vec::new(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::{Problem, SwapLimit};
    use crate::sat::{Unproved, certify};

    #[test]
    fn a_walk_refutes_or_says_why_not() {
        let problem: Problem = include_str!("../../../boards/first.txt").parse().unwrap();
        let (limits, folder) = (Limits::default(), tempfile::tempdir().unwrap());
        let walk = |swaps, most_positions| {
            let question = Question::new(0, SwapLimit::AtMost(swaps));
            let (formula, walk) =
                Walk::new(&Game::start(&problem), &problem.aim(), question, &limits).unwrap();
            let refute = |proof: &mut Certifier| walk.refute(proof, most_positions);
            let ended = certify(&formula, &folder.path().join("proof"), &limits, refute);
            ended.unwrap().map(|Unproved(why)| why.unwrap())
        };
        assert_eq!(walk(3, 1000), None);
        assert_eq!(walk(3, 2), Some(GaveUp::TooManyPositions));
        assert_eq!(walk(9, 1000), Some(GaveUp::FoundPlan));
    }
}
