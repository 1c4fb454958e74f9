//! Proofs that can be put in words which help a puzzle's author.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::cuts::{Cut, Cuts};
use super::mechanics::{Colours, Mechanics, Obstacle, Order};
use super::part::Part;
use crate::game::{Cell, Goal, SwapLimit};
use crate::run::{Error, Ledger, ProvedBy, Reason};
use crate::words::counted;

/// Records what counting the candies of each part proves.
pub(super) fn count_by_part(ledger: &Ledger, parts: &[Part], cuts: Cuts) -> Result<(), Error> {
    let because = |fact: String| ProvedBy::Search.because(fact);
    if ledger.problem().goal != Goal::Clear {
        let points: usize = parts.iter().map(Part::points_at_most).sum();
        let ceiling = ledger.start().score() + points;
        let fact = format!("the candies that can meet are enough for a score of {ceiling} at most");
        return match cuts.has(Cut::Ceiling) || parts.is_empty() {
            true => ledger.prove_score_at_most(ceiling, because(fact)),
            false => Ok(()),
        };
    }
    if cuts.has(Cut::DeadBoards)
        && let Some(fact) = parts.iter().find_map(stranded)
    {
        return ledger.prove_impossible(because(fact));
    }
    let to_clear = parts.iter().filter(|part| part.to_clear > 0).count();
    if to_clear > 1 {
        let fact = format!("the board has {to_clear} parts that never meet, and each takes a swap");
        ledger.prove_swaps_at_least(to_clear, because(fact))?;
    }
    Ok(())
}

/// Names a colour of which the part has a number that cannot vanish.
fn stranded(part: &Part) -> Option<String> {
    let (board, rulebook) = (part.board(), part.rulebook());
    let mut counts = part.counts.iter();
    let &(colour, count) = counts.find(|&&(_, count)| !rulebook.can_vanish(count))?;
    let (site, candy) = part
        .cells()
        .find(|&(_, cell)| cell == Cell::Candy(colour))?;
    let (name, at) = (board.name(candy), board.position(part.place(site)));
    let place = format!("in the part of the board around {at}, which never meets the rest");
    Some(match count < rulebook.run {
        true => format!("{name} has only {} {place}", counted(count, "candy")),
        false => format!(
            "{name} has {count} candies {place}, and they go {} at a time",
            rulebook.run
        ),
    })
}

/// Records why a part cannot be cleared, if its starting board shows that.
pub(super) fn find_obstacle(
    ledger: &Ledger,
    part: &Part,
    mechanics: &dyn Mechanics,
) -> Result<(), Error> {
    let name = |rank: u8| {
        part.board()
            .name(Cell::Candy(part.counts[usize::from(rank)].0))
    };
    let fact = match mechanics
        .desk()
        .clearing(mechanics.start(), SwapLimit::Unlimited)
    {
        Err(Obstacle::Apart(rank)) => {
            format!(
                "the candies of {} cannot all meet another, as nothing moves up",
                name(rank)
            )
        }
        Err(Obstacle::Rock(rank)) => format!(
            "a rock between two candies of {} can never leave their row",
            name(rank)
        ),
        Err(Obstacle::Blocked(colours)) => {
            let ranks = (0..Colours::BITS as u8).filter(|rank| colours >> rank & 1 == 1);
            format!(
                "the candies of {} are in each other's way",
                ranks.map(name).join(" and ")
            )
        }
        Err(Obstacle::Count) | Ok(_) => return Ok(()),
    };
    ledger.prove_impossible(ProvedBy::Search.because(fact))
}

/// The most swaps in a line of play, if that takes next to no time to find.
pub(super) fn longest_play(mechanics: &dyn Mechanics) -> Option<usize> {
    const MOST_BYTES: usize = 1 << 16;
    let mut allowance = MOST_BYTES.checked_sub(mechanics.start().len())?;
    let (mut desk, mut steps) = (mechanics.desk(), Vec::new());
    let mut layer = FxHashSet::from_iter([mechanics.start().to_vec()]);
    let mut swaps = 0;
    loop {
        for key in std::mem::take(&mut layer) {
            desk.open(&key, Order::Every, &mut steps);
            for &step in &steps {
                allowance = allowance.checked_sub(key.len() + size_of_val(&key))?;
                desk.play(&key, step).ok()?;
                let mut next = Vec::new();
                desk.pack(&mut next);
                layer.insert(next);
            }
        }
        if layer.is_empty() {
            return Some(swaps);
        }
        swaps += 1;
    }
}

/// For a search that found nothing better, where no line of play has more than these `swaps`.
pub(super) fn short_play(ledger: &Ledger, swaps: usize) -> Reason {
    let outcome = match ledger.problem().goal {
        Goal::Clear if ledger.start().rulebook().has_to_go(Cell::Rock) => {
            "leaves something on the board".into()
        }
        Goal::Clear | Goal::Collect => "leaves a candy".into(),
        Goal::Score(target) => format!("scores less than {target}"),
        Goal::MaxScore => format!("scores {} or less", ledger.best_score()),
    };
    let swaps = counted(swaps, "swap");
    ProvedBy::Search.because(format!(
        "every line of play ends within {swaps}, and {outcome}"
    ))
}
