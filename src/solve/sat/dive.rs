//! A good plan in little time: solve a few swaps ahead for the highest score, play one, and repeat.

use super::{Effort, Route, onward};
use crate::encode::Encoding;
use crate::game::Goal;
use crate::run::{Halt, Ledger, Limits};
use crate::solve::Options;

pub(super) fn run(
    ledger: &Ledger,
    ahead: usize,
    options: &Options,
    limits: &Limits,
    effort: &mut Effort,
) -> Result<(), Halt> {
    let options = Options {
        encoding: Encoding::Tuned,
        ..options.clone()
    };
    let (mut game, mut plan) = (ledger.start().clone(), Vec::new());
    while plan.len() < ledger.most_swaps() && !game.meets(ledger.problem().goal) {
        let near = onward(ledger, &game, ahead.min(ledger.most_swaps() - plan.len()));
        let mut route = Route::new(&near, &options, limits, effort)?;
        if ahead > 1 {
            route.finish()?;
        } else {
            // Only a large board has to look so near, and there even one best swap is slow to prove.
            route.ask(Goal::Score(1), 1, 0)?;
        }
        let Some(&swap) = near.findings().best.swaps().first() else {
            break;
        };
        game.play(swap).expect("it was just replayed on this board");
        plan.push(swap);
        ledger.offer(&plan, Goal::Score(game.score()))?;
    }
    Ok(())
}
