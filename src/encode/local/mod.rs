//! The encoding for boards whose swaps are mostly independent: list the plays that hang together,
//! and let the solver choose some that leave each other alone.

mod cascade;
mod emit;
mod episodes;
mod footprint;
mod level;
mod listing;
mod parts;
mod stranded;
mod suits;
#[cfg(test)]
mod tests;
mod view;

pub(super) use suits::{can_play, suits};

use std::ops::RangeInclusive;

use itertools::Itertools;

use emit::Emitter;
use level::Fate;
use listing::Listing;
use parts::{Offer, Part};

use super::{Ceiling, Choice, Encoder, Habits, Play, Purpose, Settings, Technique, Turn, horizon};
use crate::cnf::{Circuit, Lit, Rule, Sum, Term};
use crate::game::{Aim, Game, Swap, SwapLimit};
use crate::run::{Error, Halt, Limits, Stop};

/// The cells that a formula for any one swap may look at.
const SAMPLE_WORK: usize = 200_000;

pub(super) fn encoder(
    start: &Game,
    aim: &Aim,
    settings: &Settings,
    purpose: Purpose,
    limits: &Limits,
) -> Result<Box<dyn Encoder>, Halt> {
    let refusal = if !can_play(start, &Aim::HIGHEST_SCORE) {
        "takes it that stacks never grow and only runs go, so it needs `moves: swap` and no special gems"
    } else if !can_play(start, aim) {
        "does not count the candies of a colour, so it cannot --collect; use tuned or plain"
    } else if purpose == Purpose::Enumerate {
        "keeps one order of independent swaps, so it cannot count plans"
    } else {
        return Ok(Box::new(Local {
            listing: Listing::new(start, aim, settings, limits)?,
            horizon: if settings.uses(Technique::DeadColours) && start.lost_quota(aim).is_some() {
                0
            } else {
                horizon(start, aim)
            },
            start: start.clone(),
            clears: aim.quotas.clear_the_board(),
            settings: settings.clone(),
            last: if purpose == Purpose::Find {
                Fate::Sampled(SAMPLE_WORK)
            } else {
                Fate::Last
            },
            last_encoded: None,
        }));
    };
    Err(Error::Input(format!("--encoding local {refusal}; use tuned")).into())
}

struct Local {
    start: Game,
    clears: bool,
    settings: Settings,
    listing: Listing,
    last: Fate,
    /// No plan needs more swaps.
    horizon: usize,
    last_encoded: Option<Encoded>,
}

struct Encoded {
    play: Play,
    /// The limits on swaps that it suits.
    swaps: RangeInclusive<usize>,
}

impl Encoder for Local {
    fn habits(&self) -> Habits {
        Habits {
            has_analysis: true,
            lists_positions: false,
            asking_is_dear: true,
            plays_on: false,
            ceiling: Ceiling::Close,
        }
    }

    fn has_timeline(&self) -> bool {
        false
    }

    fn advance(&mut self, _: &mut Circuit, swaps: usize, limits: &Limits) -> Result<bool, Stop> {
        // The last level is far cheaper to list once it is known to be the last.
        Ok(swaps < self.horizon && self.listing.extend(swaps, limits)?)
    }

    fn unroll(
        &mut self,
        circuit: &mut Circuit,
        swaps: SwapLimit,
        limits: &Limits,
    ) -> Result<Play, Stop> {
        let swaps = (swaps.most()).map_or(self.horizon, |most| most.min(self.horizon));
        let most = match &self.last_encoded {
            Some(encoded) if encoded.swaps.contains(&swaps) => return Ok(encoded.play.clone()),
            Some(encoded) => swaps.max(*encoded.swaps.end()),
            None => swaps,
        };
        let encoded = self.encode(circuit, swaps..=most, limits)?;
        Ok(self.last_encoded.insert(encoded).play.clone())
    }
}

impl Local {
    /// Encodes a play that suits all these limits on `swaps`, and perhaps lower ones.
    fn encode(
        &mut self,
        circuit: &mut Circuit,
        swaps: RangeInclusive<usize>,
        limits: &Limits,
    ) -> Result<Encoded, Stop> {
        let (fewest, swaps) = swaps.into_inner();
        let clears = self.clears;
        let episodes = self.listing.best(swaps, self.last, limits)?;
        let lister = &self.listing.lister;
        let (view, footprints) = (&lister.player.view, &lister.footprints);
        let episodes = parts::worthwhile(episodes, footprints, clears, limits)?;
        let mut emitter = Emitter {
            circuit,
            counts_points: !clears,
            at_most_one: self.settings.at_most_one,
            has_ceilings: self.settings.uses(Technique::Ceilings),
            most_swaps: swaps,
            limits,
        };
        let (mut turns, mut points) = (Vec::new(), Sum::from(self.start.score()));
        let has_candy = |stack| view.contents(stack).iter().any(|value| value.is_candy());
        let mut is_cleared = (0..view.stacks.len() as u32)
            .map(|stack| Lit::TRUE.signed(!has_candy(stack)))
            .collect_vec();
        let mut parts = parts::split(episodes, footprints, view.stacks.len());
        let mut suits_from = if clears {
            0
        } else {
            parts.iter().map(Part::most_swaps).sum()
        };
        if fewest < suits_from {
            // The parts compete for swaps, so their counters have to run through all of them.
            (parts, suits_from) = (
                vec![parts.into_iter().fold(Part::default(), Part::joined)],
                0,
            );
        }
        for part in parts {
            let played = emitter.choose(&part)?;
            let mut choices = Vec::new();
            for (Offer { episode, .. }, &made) in part.offers.iter().zip(&played) {
                let plan = lister
                    .episodes
                    .openings(episode)
                    .into_iter()
                    .map(|opening| {
                        let [a, b] = lister.player.cells(opening).map(|cell| view.site(cell));
                        Swap::between(self.start.board(), a, b)
                    });
                emitter
                    .circuit
                    .name(made, || format!("play {}", plan.clone().join(", ")));
                choices.extend(plan.map(|swap| Choice { swap, made }));
            }
            let totals = emitter.count(&part, &played)?;
            points.add(Term::unary(totals.points));
            emitter.circuit.rule = Rule::Score;
            for shared in part
                .stacks
                .iter()
                .filter(|shared| clears && has_candy(shared.stack))
            {
                is_cleared[shared.stack as usize] = emitter
                    .circuit
                    .or(shared.users.iter().map(|&index| played[index]));
            }
            // A part's first turn has all its choices; the others only count.
            turns.extend(totals.swaps.into_iter().map(|swapped| Turn {
                choices: std::mem::take(&mut choices),
                swapped,
            }));
        }
        if !self.listing.ends_within(swaps) {
            // Fewer turns would claim that no plan needs more.
            turns.resize(
                turns.len().max(swaps),
                Turn {
                    choices: Vec::new(),
                    swapped: Lit::FALSE,
                },
            );
        }
        circuit.rule = Rule::Score;
        let play = Play {
            turns,
            rounds: 0,
            points,
            collected: circuit.and(is_cleared),
        };
        Ok(Encoded {
            play,
            swaps: suits_from..=swaps,
        })
    }
}
