//! The bounds of `counting`, held against every line of play.
//!
//! Both engines rely on those bounds, so a cross-check cannot find a mistake in them. Nothing here is cut or skipped.

use rustc_hash::FxHashMap;

use super::{Board, Game, Problem};
use crate::generate::sample::{Variety, problems};

/// A problem with more positions is left out whole.
const MOST_POSITIONS: usize = 400;

/// The most that any play from one position achieves, each on its own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Best {
    points: usize,
    /// Steps that delete a run.
    steps: usize,
    /// Counted only where every swap deletes something.
    swaps: usize,
    clears: bool,
}

struct Move {
    /// The index of the position that it leads to.
    to: usize,
    points: usize,
    steps: usize,
}

/// Every position that play reaches from `start`, with its moves. `None` if there are too many.
fn positions(start: Game) -> Option<Vec<(Game, Vec<Move>)>> {
    let mut known: FxHashMap<Board, usize> = FxHashMap::from_iter([(start.board().clone(), 0)]);
    let (mut games, mut moves) = (vec![start], Vec::new());
    while let Some(game) = games.get(moves.len()).cloned() {
        let play = |swap| {
            let mut next = game.clone();
            next.exchange(swap).unwrap();
            let steps = std::iter::repeat_with(|| next.step());
            let steps = steps.take_while(|runs| !runs.is_empty()).count();
            let points = next.score() - game.score();
            let to = *known.entry(next.board().clone()).or_insert(games.len());
            games.extend((to == games.len()).then_some(next));
            Move { to, points, steps }
        };
        moves.push(game.legal_swaps().into_iter().map(play).collect());
        if games.len() > MOST_POSITIONS {
            return None;
        }
    }
    Some(games.into_iter().zip(moves).collect())
}

/// Raises each position's figures from those of the next ones until none changes, as play can go in circles.
fn best_plays(positions: &[(Game, Vec<Move>)]) -> Vec<Best> {
    let mut best = vec![Best::default(); positions.len()];
    loop {
        let before = best.clone();
        for (index, (game, moves)) in positions.iter().enumerate().rev() {
            let mut own = best[index];
            own.clears |= game.is_cleared();
            for &Move { to, points, steps } in moves {
                own.points = own.points.max(points + best[to].points);
                own.steps = own.steps.max(steps + best[to].steps);
                own.clears |= best[to].clears;
                if game.rulebook().swaps_make_runs {
                    own.swaps = own.swaps.max(1 + best[to].swaps);
                }
            }
            best[index] = own;
        }
        if best == before {
            return best;
        }
    }
}

/// How often each bound was met exactly, or ruled clearing out. One that never is would hardly be tested.
#[derive(Debug, Default)]
struct Tight {
    points: usize,
    steps: usize,
    swaps: usize,
    stranded: usize,
}

fn check(game: &Game, best: Best, problem: &Problem, tight: &mut Tight) {
    let context = || format!("{best:?} from\n{}in\n{problem}", game.board());
    let points = game.score_ceiling() - game.score();
    assert!(best.points <= points, "{}", context());
    assert!(best.steps <= game.most_steps(), "{}", context());
    let swaps = game.most_swaps();
    assert!(swaps.is_none_or(|most| best.swaps <= most), "{}", context());
    let mut counts = game.board().colour_counts().into_iter();
    let can_clear = counts.all(|count| game.rulebook().can_vanish(count));
    assert!(can_clear || !best.clears, "{}", context());

    tight.points += usize::from(best.points > 0 && best.points == points);
    tight.steps += usize::from(best.steps > 0 && best.steps == game.most_steps());
    tight.swaps += usize::from(best.swaps > 0 && Some(best.swaps) == swaps);
    tight.stranded += usize::from(!can_clear);
}

#[test]
fn no_line_of_play_passes_a_counting_bound() {
    let mut tight = Tight::default();
    for problem in problems(1, Variety::WithPanelAndGems).take(1500) {
        let Some(positions) = positions(Game::start(&problem)) else {
            continue;
        };
        for ((game, _), best) in positions.iter().zip(best_plays(&positions)) {
            check(game, best, &problem, &mut tight);
        }
    }
    let rarest = [tight.points, tight.steps, tight.swaps, tight.stranded];
    assert!(rarest.iter().all(|&count| count > 50), "{tight:?}");
}
