//! Proofs that can be put in words which help a puzzle's author.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Task;
use super::boards::SearchBoard;
use super::bounds::{DeadEnd, ranks};
use super::cuts::Cut;
use super::demand::Demand;
use super::part::Part;
use super::space::StateSpace;
use crate::game::{Cell, SwapLimit};
use crate::run::{Error, ProvedBy, Reason};
use crate::words::counted;

/// Records what counting the candies of each part proves.
pub(super) fn count_by_part(task: &Task, parts: &[Part]) -> Result<(), Error> {
    let (ledger, cuts) = (task.ledger, task.cuts);
    let because = |fact: String| ProvedBy::Search.because(fact);
    match &task.demand {
        Demand::Everything => {}
        Demand::Candies(quotas) if quotas.iter().any(|quota| quota.most_left < 0) => {
            return ledger.prove_impossible(because("the board has too few candies".into()));
        }
        Demand::Points(_) if cuts.has(Cut::Ceiling) || parts.is_empty() => {
            let points: usize = parts.iter().map(Part::points_at_most).sum();
            let ceiling = ledger.start().score() + points;
            let fact =
                format!("the candies that can meet are enough for a score of {ceiling} at most");
            return ledger.prove_score_at_most(ceiling, because(fact));
        }
        Demand::Candies(_) | Demand::Points(_) => return Ok(()),
    }
    if cuts.has(Cut::DeadEnds)
        && let Some(fact) = parts.iter().find_map(stranded)
    {
        return ledger.prove_impossible(because(fact));
    }
    let to_clear = parts.iter().filter(|part| part.to_go > 0).count();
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
pub(super) fn name_dead_end(task: &Task, part: &Part, space: &mut StateSpace) -> Result<(), Error> {
    if task.demand.is_points() || !task.cuts.has(Cut::DeadEnds) {
        return Ok(());
    }
    let name = |rank: u8| {
        part.board()
            .name(Cell::Candy(part.counts[usize::from(rank)].0))
    };
    let fact = match space
        .heuristic
        .distance(space.board.start(), SwapLimit::Unlimited)
    {
        Err(DeadEnd::Apart(rank)) => {
            format!(
                "the candies of {} cannot all meet another, as nothing moves up",
                name(rank)
            )
        }
        Err(DeadEnd::Rock(rank)) => format!(
            "a rock between two candies of {} can never leave their row",
            name(rank)
        ),
        Err(DeadEnd::Blocked(colours)) => {
            let ranks = ranks(colours).map(|rank| rank as u8);
            format!(
                "the candies of {} are in each other's way",
                ranks.map(name).join(" and ")
            )
        }
        Err(DeadEnd::Count) | Ok(_) => return Ok(()),
    };
    task.ledger.prove_impossible(ProvedBy::Search.because(fact))
}

/// The most swaps in a line of play, if that takes next to no time to find.
pub(super) fn longest_play(board: &mut dyn SearchBoard) -> Option<usize> {
    const MOST_BYTES: usize = 1 << 16;
    let mut budget = MOST_BYTES.checked_sub(size_of_val(board.start()))?;
    let (mut layer, mut actions) = (FxHashSet::from_iter([board.start().to_vec()]), Vec::new());
    let mut swaps = 0;
    loop {
        for key in std::mem::take(&mut layer) {
            board.open(&key, &mut actions);
            for &action in &actions {
                budget = budget.checked_sub(size_of_val(&key[..]) + size_of_val(&key))?;
                board.play(action).ok()?;
                layer.insert(board.key());
            }
        }
        if layer.is_empty() {
            return Some(swaps);
        }
        swaps += 1;
    }
}

/// For a search that found nothing better, where no line of play has more than these `swaps`.
pub(super) fn short_play(task: &Task, swaps: usize) -> Reason {
    let outcome = match task.demand {
        Demand::Everything if task.ledger.start().rulebook().has_to_go(Cell::Rock) => {
            "leaves something on the board".into()
        }
        Demand::Everything => "leaves a candy".into(),
        Demand::Candies(_) => "collects too few".into(),
        Demand::Points(Some(score)) => format!("scores less than {score}"),
        Demand::Points(None) => format!("scores {} or less", task.ledger.best_score()),
    };
    let swaps = counted(swaps, "swap");
    ProvedBy::Search.because(format!(
        "every line of play ends within {swaps}, and {outcome}"
    ))
}
