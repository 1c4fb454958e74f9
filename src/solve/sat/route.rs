//! One formula, and the questions to it that close the gap between a ledger's plan and its bounds.

use std::time::Instant;

use super::Effort;
use crate::cnf::Lit;
use crate::encode::{Ceiling, Purpose, Question, Settings, Unrolled};
use crate::game::{Aim, Best, SwapLimit};
use crate::run::{Halt, Ledger, Limits, ProvedBy, Reason};
use crate::sat::{Backend, Solver, Verdict};
use crate::solve::enumerate::replay_model;
use crate::words::counted;

pub(super) struct Route<'a> {
    pub ledger: &'a Ledger,
    pub limits: &'a Limits,
    pub effort: &'a mut Effort,
    pub unrolled: Unrolled,
    solver: Solver,
    /// Doubles with each refutation, so that a run of them takes ever longer steps.
    stride: usize,
}

/// What became of a question.
pub(super) enum Reply {
    /// The ledger has been offered a plan for it.
    Found,
    Refuted(ProvedBy),
}

impl<'a> Route<'a> {
    pub fn new(
        ledger: &'a Ledger,
        backend: &Backend,
        settings: &Settings,
        purpose: Purpose,
        limits: &'a Limits,
        effort: &'a mut Effort,
    ) -> Result<Self, Halt> {
        Ok(Self {
            solver: Solver::new(backend)?,
            unrolled: Unrolled::new(ledger.start(), ledger.aim(), settings, purpose, limits)?,
            ledger,
            limits,
            effort,
            stride: 1,
        })
    }

    /// The most swaps that a plan can have and still be news.
    pub fn longest_wanted(&self) -> SwapLimit {
        let known = self
            .ledger
            .best_length()
            .filter(|_| self.ledger.problem().min_swaps);
        known.map_or(self.ledger.swap_limit(), |length| {
            SwapLimit::AtMost(length).after(1)
        })
    }

    /// Decides the ledger.
    pub fn finish(&mut self) -> Result<(), Halt> {
        let ledger = self.ledger;
        let (rulebook, min_swaps) = (ledger.start().rulebook(), ledger.problem().min_swaps);
        // Such a timeline is as long as the swaps that it is asked for.
        let grows = self.unrolled.has_timeline()
            && (!rulebook.swaps_make_runs || rulebook.makes_gems && min_swaps);
        // In a fixed order, a refutation that is a few swaps short costs as much as the one that counts.
        let climbs = !self.unrolled.is_ordered();
        let mut tried = 0;
        while !ledger.is_decided() {
            let (shortest, longest) = (ledger.bounds().swaps_at_least, self.longest_wanted());
            if min_swaps && (grows || climbs && ledger.best_length().is_some()) {
                let step = if grows { 0 } else { self.stride / 4 };
                let halfway = longest.most().map(|longest| shortest.midpoint(longest));
                self.try_length(SwapLimit::AtMost(shortest + step).min(halfway.into()))?;
            } else if grows && SwapLimit::AtMost(tried) < longest {
                tried = tried.max(shortest) * 3 / 2 + 1;
                self.try_length(longest.min(SwapLimit::AtMost(tried)))?;
            } else if ledger.aim().best == Best::HighestScore {
                self.narrow_score()?;
            } else {
                // One formula holds every length, so refuting them together costs little more than one.
                self.try_length(longest)?;
            }
        }
        Ok(())
    }

    /// Finds a plan that scores well, if any scores.
    pub fn glance(&mut self) -> Result<(), Halt> {
        // Only a large board has to look so near, and there a list of positions is slow to prove one best swap.
        let swaps = self.ledger.swap_limit();
        if self.unrolled.habits().lists_positions && swaps == SwapLimit::AtMost(1) {
            return self.ask(1, swaps, 0).map(drop);
        }
        self.finish()
    }

    /// Finds a plan of at most `swaps` swaps, or proves that there is none. For the highest score,
    /// finds the best of them.
    pub fn try_length(&mut self, swaps: SwapLimit) -> Result<(), Halt> {
        let (ledger, at_least) = (self.ledger, self.ledger.bounds().swaps_at_least);
        let Aim {
            quotas: _,
            score,
            best,
        } = *ledger.aim();
        if best == Best::HighestScore {
            while !ledger.is_decided() {
                let best = ledger.best_score();
                if let Reply::Refuted(by) = self.ask(best + 1, swaps, 0)? {
                    if self.covers_every_length(swaps) {
                        ledger.prove_score_at_most(best, self.reason(by, swaps))?;
                    }
                    break;
                }
            }
        } else if swaps.allows(at_least)
            && let Reply::Refuted(by) = self.ask(score, swaps, at_least)?
        {
            let reason = self.reason(by, swaps);
            match swaps.most().filter(|_| !self.covers_every_length(swaps)) {
                Some(most) => ledger.prove_swaps_at_least(most + 1, reason)?,
                None => ledger.prove_impossible(reason)?,
            }
            if ledger.best_length().is_some() {
                self.stride = self.stride.saturating_mul(2);
            }
        }
        Ok(())
    }

    /// Moves one of the bounds on the score. A refutation is cheapest far above the optimum and a
    /// model overshoots its target, so the usual question is just "one more". But where the
    /// formula's ceiling is close, come down from it.
    fn narrow_score(&mut self) -> Result<(), Halt> {
        let (ledger, swaps) = (self.ledger, self.ledger.swap_limit());
        let from_above = match self.unrolled.habits().ceiling {
            Ceiling::Loose => false,
            Ceiling::CloseAfterAPlan => ledger.best_score() > ledger.start().score(),
            Ceiling::Close => true,
        };
        let ceiling = self.unrolled.ceiling(swaps, self.limits)?;
        ledger.prove_score_at_most(ceiling, self.reason(self.without_solver(), swaps))?;
        if ledger.is_decided() {
            self.effort.saw(self.unrolled.formula(), &[]);
            return Ok(());
        }
        let (best, most) = (ledger.best_score(), ledger.bounds().score_at_most);
        let target = match from_above {
            true => most
                .saturating_sub(self.stride / 4)
                .max((best + most).div_ceil(2)),
            false => best + 1,
        };
        if let Reply::Refuted(by) = self.ask(target, swaps, 0)? {
            ledger.prove_score_at_most(target - 1, self.reason(by, swaps))?;
            self.stride = self.stride.saturating_mul(2);
        }
        Ok(())
    }

    pub fn ask(
        &mut self,
        score: usize,
        swaps: SwapLimit,
        swaps_at_least: usize,
    ) -> Result<Reply, Halt> {
        let query = self.unrolled.ask(
            Question {
                score,
                swaps,
                swaps_at_least,
            },
            self.limits,
        )?;
        let (formula, assumptions) = (self.unrolled.formula(), query.assumptions());
        self.effort.saw(formula, &assumptions);
        let (started, conflicts_before) = (Instant::now(), self.solver.conflicts().unwrap_or(0));
        let verdict = self.solver.solve(formula, &assumptions, self.limits);
        self.effort.solving += started.elapsed();
        self.effort
            .add_conflicts(self.solver.conflicts().map(|now| now - conflicts_before));
        let reply = match verdict? {
            Verdict::Satisfiable(model) => {
                replay_model(self.ledger, &query, &model).map(|_| Reply::Found)?
            }
            Verdict::Unsatisfiable if assumptions.contains(&Lit::FALSE) => {
                Reply::Refuted(self.without_solver())
            }
            Verdict::Unsatisfiable => Reply::Refuted(ProvedBy::Solver),
        };
        if !self.solver.is_incremental() {
            self.unrolled.retract(query);
        }
        Ok(reply)
    }

    /// A formula with fewer turns than the `swaps` last asked for has no more to add.
    fn covers_every_length(&self, swaps: SwapLimit) -> bool {
        swaps.allows(self.unrolled.turns() + 1) || swaps >= self.ledger.swap_limit()
    }

    /// What did the work where encoding left nothing to solve.
    fn without_solver(&self) -> ProvedBy {
        match self.unrolled.habits().has_analysis {
            true => ProvedBy::Analysis,
            false => ProvedBy::Counting,
        }
    }

    /// The reason for a refutation of plans of up to `swaps` swaps.
    fn reason(&self, by: ProvedBy, swaps: SwapLimit) -> Reason {
        let (turns, rulebook) = (self.unrolled.turns(), self.ledger.start().rulebook());
        let ended = format!(
            "within {} every line of play ends",
            counted(turns + 1, "swap")
        );
        let is_played_out = swaps.allows(turns + 1) && !self.unrolled.has_timeline();
        if !self.unrolled.habits().lists_positions || !is_played_out {
            return by.into();
        }
        // The list drops a play that meets a position again or, to clear a board, strands a colour.
        let Aim {
            quotas,
            score,
            best,
        } = self.ledger.aim();
        let none = |what: &str| format!("{ended} or repeats a position, and none {what}");
        by.because(match best {
            Best::HighestScore => none("scores more"),
            _ if quotas.is_empty() => none(&format!("scores {score}")),
            _ if !quotas.clear_the_board() => none("collects enough"),
            _ if rulebook.makes_gems => none("clears the board"),
            _ if rulebook.blasts => {
                format!("{ended}, repeats a position or strands something that can never go")
            }
            _ if turns == 0 => "every swap strands candies that can never match".into(),
            _ => format!("{ended}, repeats a position or strands candies that can never match"),
        })
    }
}
