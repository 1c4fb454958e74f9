//! The bounds of `counting`, held against every line of play.
//!
//! Both engines rely on those bounds, so a cross-check cannot find a mistake in them. Nothing here is cut or skipped.

use rustc_hash::FxHashMap;

use super::{Board, Game};
use crate::generate::rng::Rng;
use crate::generate::sample::any_problem;

/// A problem with more positions is left out whole.
const MOST_POSITIONS: usize = 200;

/// The most that any play from one position achieves, each on its own.
#[derive(Clone, Debug, Default, PartialEq)]
struct Best {
    points: usize,
    /// Steps that delete a run.
    steps: usize,
    /// Counted only where every swap deletes something.
    swaps: usize,
    /// The fewest candies left of each colour.
    left: Vec<usize>,
}

struct Position {
    game: Game,
    moves: Vec<Move>,
}

struct Move {
    /// The index of the position that it leads to.
    to: usize,
    points: usize,
    steps: usize,
}

/// Every position that play reaches from `start`. `None` if there are too many.
fn positions(start: Game) -> Option<Vec<Position>> {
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
    let position = |(game, moves)| Position { game, moves };
    Some(games.into_iter().zip(moves).map(position).collect())
}

/// Raises each position's figures from those of the next ones until none changes, as play can go in circles.
fn best_plays(positions: &[Position]) -> Vec<Best> {
    let no_play = |position: &Position| Best {
        left: position.game.board().colour_counts(),
        ..Best::default()
    };
    let mut best = Vec::from_iter(positions.iter().map(no_play));
    loop {
        let before = best.clone();
        for (index, Position { game, moves }) in positions.iter().enumerate().rev() {
            let mut own = best[index].clone();
            for &Move { to, points, steps } in moves {
                let next = &best[to];
                own.points = own.points.max(points + next.points);
                own.steps = own.steps.max(steps + next.steps);
                if game.rulebook().swaps_make_runs {
                    own.swaps = own.swaps.max(1 + next.swaps);
                }
                for (left, &then) in own.left.iter_mut().zip(&next.left) {
                    *left = then.min(*left);
                }
            }
            best[index] = own;
        }
        if best == before {
            return best;
        }
    }
}

/// A bound, and what play achieves against it.
struct Claim {
    name: &'static str,
    achieved: usize,
    bound: usize,
}

fn claims(Position { game, moves }: &Position, best: &Best) -> Vec<Claim> {
    let rulebook = game.rulebook();
    let mut claims = Vec::new();
    let mut claim = |name, achieved, bound| {
        claims.push(Claim {
            name,
            achieved,
            bound,
        })
    };
    claim("points", best.points, game.score_ceiling() - game.score());
    claim("steps", best.steps, game.most_steps());
    claim("swaps", best.swaps, game.most_swaps().unwrap_or(usize::MAX));
    for (count, &left) in game.board().colour_counts().into_iter().zip(&best.left) {
        claim("lost", count - left, rulebook.most_lost(count));
        let can_vanish = rulebook.can_vanish(count);
        claim("vanishes", usize::from(left == 0), can_vanish.into());
    }
    // One point more than a move scored has to be allowed one step more than it took.
    for played in moves {
        let allowed = rulebook.most_steps_to_score(played.points + 1);
        claim("steps to score", played.steps + 1, allowed);
    }
    claims
}

#[test]
fn no_line_of_play_passes_a_counting_bound() {
    let (mut rng, mut tight) = (Rng::new(1), FxHashMap::<&str, usize>::default());
    for _ in 0..1000 {
        let problem = any_problem(&mut rng);
        let positions = positions(Game::start(&problem)).unwrap_or_default();
        for (position, best) in positions.iter().zip(best_plays(&positions)) {
            for Claim {
                name,
                achieved,
                bound,
            } in claims(position, &best)
            {
                let board = position.game.board();
                assert!(
                    achieved <= bound,
                    "{name}: {achieved} > {bound} from\n{board}in\n{problem}"
                );
                *tight.entry(name).or_default() += usize::from(achieved > 0 && achieved == bound);
            }
        }
    }
    // A bound that play never meets exactly would hardly be tested.
    assert!(tight.values().all(|&count| count > 20), "{tight:?}");
}
