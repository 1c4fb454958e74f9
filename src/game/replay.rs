//! Playing a whole plan on the concrete engine.

use std::fmt;

use super::{Aim, Board, Census, Game, Illegal, Problem, Swap};

/// A swap with the points that its cascade scored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Move {
    /// The cells exchanged.
    pub swap: Swap,
    /// The points scored until the board settled.
    pub points: usize,
}

/// A plan as the concrete engine played it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replay {
    /// The swaps, in order.
    pub moves: Vec<Move>,
    /// The final score, with whatever the starting board scored by itself.
    pub score: usize,
    /// Whether the board is cleared.
    pub cleared: bool,
    /// The final board.
    pub board: Board,
    left: Census,
}

impl Replay {
    /// The plan without its points.
    pub fn swaps(&self) -> Vec<Swap> {
        self.moves.iter().map(|played| played.swap).collect()
    }

    /// The plan that leaves `game` as it is.
    pub(crate) fn empty(game: &Game) -> Self {
        Self {
            moves: Vec::new(),
            score: game.score(),
            cleared: game.is_cleared(),
            board: game.board().clone(),
            left: game.census().clone(),
        }
    }

    /// Plays `plan` on from `game`, as far as the first swap after which `aim` is met.
    pub(crate) fn until(aim: &Aim, game: Game, plan: &[Swap]) -> Result<Self, IllegalPlan> {
        let (played, illegal) = Self::while_legal(aim, game, plan);
        illegal.map_or(Ok(played), Err)
    }

    /// [`Replay::until`], which keeps what was played before an illegal swap.
    pub(crate) fn while_legal(
        aim: &Aim,
        mut game: Game,
        plan: &[Swap],
    ) -> (Self, Option<IllegalPlan>) {
        let (mut moves, mut illegal) = (Vec::new(), None);
        for (&swap, number) in plan.iter().zip(1..) {
            if game.meets(aim) || illegal.is_some() {
                break;
            }
            match game.play(swap) {
                Ok(points) => moves.push(Move { swap, points }),
                Err(why) => illegal = Some(IllegalPlan { number, swap, why }),
            }
        }
        let played = Self {
            moves,
            ..Self::empty(&game)
        };
        (played, illegal)
    }

    /// Whether this is a plan for `aim`. Any plan is a candidate for the highest score.
    pub(crate) fn meets(&self, aim: &Aim) -> bool {
        self.shortfall(aim) == 0
    }

    /// The points and cells that it lacks for `aim`.
    pub(crate) fn shortfall(&self, aim: &Aim) -> usize {
        aim.shortfall(self.score, &self.left)
    }
}

/// The first swap of a plan that cannot be played.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IllegalPlan {
    /// Its place in the plan, from 1.
    pub number: usize,
    /// The swap.
    pub swap: Swap,
    /// What is wrong with it.
    pub why: Illegal,
}

impl fmt::Display for IllegalPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "swap {}, {}, is illegal: {}",
            self.number, self.swap, self.why
        )
    }
}

impl std::error::Error for IllegalPlan {}

/// Plays all of `plan` on the problem's board. The goal and the limit on swaps play no part.
///
/// ```
/// use crushsat::{Problem, Swap, replay};
///
/// let problem: Problem = "rrgr".parse()?;
/// let played = replay(&problem, &[Swap::new([1, 3], [1, 4])])?;
/// assert_eq!(played.board.rows(), ["...g"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn replay(problem: &Problem, plan: &[Swap]) -> Result<Replay, IllegalPlan> {
    Replay::until(&Aim::HIGHEST_SCORE, Game::start(problem), plan)
}
