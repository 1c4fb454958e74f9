//! The encoding for boards whose swaps are mostly independent: list the plays that hang together,
//! and let the solver choose some that leave each other alone.

mod cascade;
mod emit;
mod episodes;
mod footprint;
mod listing;
mod parts;
mod suits;
#[cfg(test)]
mod tests;
mod view;

pub(super) use suits::{can_play, suits};

use itertools::Itertools;

use emit::Emitter;
use listing::{Fate, Listing};
use parts::Groups;

use super::{Choice, Encoder, Play, Purpose, Settings, Technique, Turn, has_dead_colour, horizon};
use crate::cnf::{Circuit, Lit, Rule, Sum};
use crate::game::{Game, Goal, Swap};
use crate::run::{Error, Halt, Limits, Stop};

/// The cells that a formula for any one swap may look at.
const SAMPLE_WORK: usize = 200_000;

pub(super) fn encoder(
    start: &Game,
    goal: Goal,
    settings: &Settings,
    purpose: Purpose,
    limits: &Limits,
) -> Result<Box<dyn Encoder>, Halt> {
    let refusal = if !can_play(start) {
        "takes it that stacks never grow, so it needs `moves: swap`"
    } else if purpose == Purpose::Enumerate {
        "keeps one order of independent swaps, so it cannot count plans"
    } else {
        return Ok(Box::new(Local {
            listing: Listing::new(start, goal, settings.uses(Technique::NarrowLooks), limits)?,
            horizon: if has_dead_colour(start, goal) {
                0
            } else {
                horizon(start, goal)
            },
            start: start.clone(),
            goal,
            settings: settings.clone(),
            last: if purpose == Purpose::Find {
                Fate::Sampled(SAMPLE_WORK)
            } else {
                Fate::Last
            },
            longest: None,
        }));
    };
    Err(Error::Input(format!("--encoding local {refusal}; use tuned")).into())
}

struct Local {
    start: Game,
    goal: Goal,
    settings: Settings,
    listing: Listing,
    last: Fate,
    /// No plan needs more swaps.
    horizon: usize,
    /// The play encoded for the most swaps so far, with that number.
    longest: Option<(usize, Play)>,
}

impl Encoder for Local {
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
        swaps: usize,
        limits: &Limits,
    ) -> Result<Play, Stop> {
        let swaps = swaps.min(self.horizon);
        if let Some((_, play)) = self.longest.as_ref().filter(|(most, _)| *most >= swaps) {
            return Ok(play.clone());
        }
        let play = self.encode(circuit, swaps, limits)?;
        Ok(self.longest.insert((swaps, play)).1.clone())
    }
}

impl Local {
    fn encode(
        &mut self,
        circuit: &mut Circuit,
        swaps: usize,
        limits: &Limits,
    ) -> Result<Play, Stop> {
        let clears = self.goal == Goal::Clear;
        let episodes = self.listing.best(swaps, self.last, limits)?;
        let lister = &self.listing.lister;
        let (view, footprints) = (&lister.player.view, &lister.footprints);
        let episodes = parts::worthwhile(episodes, footprints, clears, limits)?;
        let mut emitter = Emitter {
            circuit,
            footprints,
            at_most_one: self.settings.at_most_one,
            ceilings: self.settings.uses(Technique::Ceilings),
            most_swaps: swaps,
            limits,
        };
        let (mut turns, mut points) = (Vec::new(), Sum::from(self.start.score()));
        let has_candy = |stack| view.contents(stack).iter().any(|value| value.is_candy());
        let mut is_cleared = (0..view.stacks.len() as u32)
            .map(|stack| Lit::TRUE.signed(!has_candy(stack)))
            .collect_vec();
        for part in parts::split(episodes, footprints, &mut Groups::new(view.stacks.len())) {
            let played = emitter.choose(&part)?;
            let mut choices = Vec::new();
            for (episode, &made) in part.episodes.iter().zip(&played) {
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
            let used = emitter.count_swaps(&part, &played)?;
            if clears {
                emitter.circuit.rule = Rule::Score;
                for (&stack, users) in part.users.iter().filter(|&(&stack, _)| has_candy(stack)) {
                    is_cleared[stack as usize] =
                        emitter.circuit.or(users.iter().map(|&index| played[index]));
                }
            } else {
                points.add(emitter.count_points(&part, &played, &used)?);
            }
            // A part's first turn has all its choices; the others only count.
            turns.extend(used.into_iter().map(|swapped| Turn {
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
        Ok(Play {
            turns,
            rounds: 0,
            points,
            cleared: circuit.and(is_cleared),
        })
    }
}
