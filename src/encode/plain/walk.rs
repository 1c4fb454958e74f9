//! Refuting the plain formula with no solver, by walking through its positions.
//!
//! Given a position and a swap, unit propagation plays on to the next position or to a conflict.
//! So "this swap fails here" follows once the next position has been ruled out, and a position is
//! ruled out once all its swaps are. Each lemma keeps only the facts that its conflict used, so it
//! also covers every other position that shares them.

use std::io;
use std::ops::Range;

use super::Plain;
use crate::cnf::{Circuit, Formula, Lit, Rule, sequential_size};
use crate::encode::{Encoder, Encoding, Purpose, Question, Settings, Unrolled};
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

/// The variables of one plain formula, by what they mean.
pub(crate) struct Walk {
    plain: Plain,
    counters: Vec<Counter>,
}

/// The running totals of a sequential counter, which has a stretch of variables for each term.
struct Counter {
    totals_after_step: Vec<Range<usize>>,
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
        // The formula comes the usual way, which hides its variables. This one numbers them alike.
        let mut twin = Circuit::new(Formula::new(false));
        let mut plain = Plain::new(&mut twin, start, aim, &settings, limits)?;
        let steps = plain.unroll(&mut twin, question.swaps, limits)?.turns.len();
        drop(twin);

        let mut unrolled = Unrolled::new(start, aim, &settings, Purpose::Decide, limits)?;
        let query = unrolled.ask(question, limits)?;
        unrolled.assert(&query);
        let bounds = query
            .demands
            .iter()
            .filter(|bound| !bound.lit.is_constant());
        let counters = bounds.filter_map(|bound| match bound.rule {
            Rule::Swap => Some(Counter::new(
                bound.lit,
                steps,
                1,
                steps - question.swaps.most()?,
            )),
            _ if aim.quotas.is_empty() => {
                let terms = plain.timeline.points.len() / steps;
                Some(Counter::new(
                    bound.lit,
                    steps,
                    terms,
                    question.score - start.score(),
                ))
            }
            _ => None,
        });
        let counters = counters.collect();
        Ok((unrolled.into_formula(), Self { plain, counters }))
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
        let turns = &self.plain.timeline.turns;
        let open = |step: usize| {
            let swaps = turns[step].choices.iter();
            let made = swaps.map(|choice| choice.made);
            made.filter(|&made| known.value(made).is_none())
        };
        let step = (earliest..turns.len()).find(|&step| open(step).next().is_some())?;
        let board = self.plain.boards[step].iter().flat_map(|code| &code.bits);
        let board = board.filter_map(|&bit| Some(bit.signed(known.value(bit)?)));
        let totals = self.counters.iter().flat_map(|counter| counter.after(step));
        let unreached = totals.filter(|&total| known.value(total) == Some(false));
        Some(Position {
            step,
            facts: board.chain(unreached.map(|total| !total)).collect(),
            untried: open(step).collect(),
            scaffolding: Vec::new(),
        })
    }
}

impl Counter {
    /// The counter that ends in `output`, for `target` or more of so many `terms` in each step.
    fn new(output: Lit, steps: usize, terms: usize, target: usize) -> Self {
        let (count, mut totals_after_step) = (steps * terms, Vec::new());
        let mut next = output.variable() + 1 - sequential_size(count, target).variables as usize;
        for seen in 0..=count {
            // Only the totals from which the target can still be reached have variables.
            let width = seen.min(target) + 1 - seen.saturating_sub(count - target).max(1);
            totals_after_step.extend(seen.is_multiple_of(terms).then_some(next..next + width));
            next += width;
        }
        Self { totals_after_step }
    }

    fn after(&self, steps: usize) -> impl Iterator<Item = Lit> {
        let variables = self.totals_after_step[steps].clone();
        variables.map(|variable| Lit::from_dimacs(variable as i32))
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
