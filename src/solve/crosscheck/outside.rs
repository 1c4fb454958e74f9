//! Checking a solver that a library user has written.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{Claim, Contestant, Kind, Mistake, Verdict, compare, shrink};
use crate::game::Problem;
use crate::run::Halt;
use crate::solve::Options;

/// A solver to check. Any closure from a problem to a claim is one.
pub trait Solver {
    /// Answers `problem`, which may be a much smaller one than was first given.
    fn answer(&mut self, problem: &Problem) -> Claim;
}

impl<F: FnMut(&Problem) -> Claim> Solver for F {
    fn answer(&mut self, problem: &Problem) -> Claim {
        self(problem)
    }
}

/// Puts `problem` to `solver`, and to crushsat with these `options`. A disagreement comes back
/// shrunk. A panic in `solver` is a [`Kind::Crash`]; nothing stops one that hangs.
///
/// ```
/// use crushsat::crosscheck::{Claim, Kind, Verdict, check};
/// use crushsat::{Game, Options, Problem};
///
/// // Wrongly calls the first legal swap the best plan.
/// let mut hasty = |problem: &Problem| Claim::best(Game::start(problem).legal_swaps().into_iter().take(1));
///
/// let problem: Problem = "ybyb#####\nrrgr#bbgb".parse()?;
/// let Verdict::Disagreed(found) = check(&problem, &mut hasty, &Options::default())? else {
///     panic!("two swaps score more than one");
/// };
/// assert_eq!(found.mistake.kind, Kind::WrongOptimal);
/// assert_eq!(found.problem.board.rows(), ["rrgrbbgb"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check(
    problem: &Problem,
    solver: &mut impl Solver,
    options: &Options,
) -> Result<Verdict, Halt> {
    crate::solve::check(problem)?;
    let solvers: [&dyn Contestant; 2] = [&Guest::new(solver), options];
    let mut verdict = compare(problem, solvers)?;
    if let Verdict::Disagreed(found) = &mut verdict {
        shrink(found, solvers, options);
    }
    Ok(verdict)
}

pub(crate) struct Guest<'a, S>(RefCell<&'a mut S>);

impl<'a, S> Guest<'a, S> {
    pub fn new(solver: &'a mut S) -> Self {
        Self(RefCell::new(solver))
    }
}

impl<S: Solver> Contestant for Guest<'_, S> {
    fn name(&self) -> String {
        "your solver".into()
    }

    fn answer(&self, problem: &Problem) -> Result<Result<Claim, Mistake>, Halt> {
        let answer = catch_unwind(AssertUnwindSafe(|| self.0.borrow_mut().answer(problem)));
        Ok(answer.map_err(|_| Mistake::new(Kind::Crash, "panicked")))
    }
}
