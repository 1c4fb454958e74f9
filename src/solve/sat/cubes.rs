//! Cube and conquer, for a score: each first swap gets a formula of its own.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;

use super::route::{Reply, Route};
use super::{Effort, onward};
use crate::encode::{Purpose, Settings};
use crate::game::{Aim, Best, Swap};
use crate::run::{Cancel, Halt, Ledger, Limits, ProvedBy, Stop};
use crate::sat::Backend;

/// Decides a ledger whose goal is a score, or the highest one, and which allows a swap.
pub(super) fn run(
    ledger: &Ledger,
    backend: &Backend,
    settings: &Settings,
    limits: &Limits,
    effort: &mut Effort,
) -> Result<(), Halt> {
    let (firsts, next, over) = (
        ledger.start().legal_swaps(),
        AtomicUsize::new(0),
        Cancel::default(),
    );
    let mut shared = limits.clone().until(&over);
    let threads = limits.threads.min(firsts.len()).max(1);
    shared.memory /= threads;
    let solver_refuted = AtomicBool::new(false);
    let work = || {
        let mut spent = Effort::default();
        let mut untaken = std::iter::from_fn(|| firsts.get(next.fetch_add(1, Ordering::Relaxed)));
        let ended = untaken.try_for_each(|&first| {
            let ended = conquer(ledger, first, backend, settings, &shared, &mut spent);
            if ended.is_err() || ledger.is_decided() {
                over.cancel();
            }
            ended.map(|by| {
                _ = solver_refuted.fetch_or(by == Some(ProvedBy::Solver), Ordering::Relaxed)
            })
        });
        (spent, ended)
    };
    let results: Vec<_> = thread::scope(|scope| {
        let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .map(|worker| {
                worker
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
            .collect()
    });
    results.iter().for_each(|(spent, _)| {
        effort.include(Effort {
            solving: spent.solving / threads as u32,
            ..*spent
        })
    });
    // A worker that was cancelled only follows another's reason.
    let halts = results.into_iter().filter_map(|(_, ended)| ended.err());
    let cause = halts.max_by_key(|halt| {
        (
            matches!(halt, Halt::Failed(_)),
            *halt != Stop::Cancelled.into(),
        )
    });
    let by = if solver_refuted.into_inner() {
        ProvedBy::Solver
    } else {
        ProvedBy::Analysis
    };
    match (cause, ledger.aim().best) {
        (Some(failure @ Halt::Failed(_)), _) => Err(failure),
        _ if ledger.is_decided() => Ok(()),
        (Some(stop), _) => Err(stop),
        (None, Best::HighestScore) => Ok(ledger.prove_score_at_most(ledger.best_score(), by)?),
        (None, Best::Any | Best::FewestSwaps) => Ok(ledger.prove_impossible(by)?),
    }
}

/// Returns what proved that no plan that opens with `first` does better than the ledger, unless that is decided first.
fn conquer(
    ledger: &Ledger,
    first: Swap,
    backend: &Backend,
    settings: &Settings,
    limits: &Limits,
    effort: &mut Effort,
) -> Result<Option<ProvedBy>, Halt> {
    limits.check()?;
    let mut game = ledger.start().clone();
    game.play(first).expect("it is one of the legal swaps");
    let rest = onward(ledger, &game, ledger.swap_limit().after(1));
    let mut route = Route::new(&rest, backend, settings, Purpose::Decide, limits, effort)?;
    while !ledger.is_decided() {
        let target = match ledger.aim().best {
            Best::Any | Best::FewestSwaps => ledger.aim().score,
            Best::HighestScore => ledger.best_score() + 1,
        };
        if let Reply::Refuted(by) =
            route.ask(target.saturating_sub(game.score()), rest.swap_limit(), 0)?
        {
            return Ok(Some(by));
        }
        ledger.offer(
            &[vec![first], rest.findings().best.swaps()].concat(),
            &Aim::scoring(target),
        )?;
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::encode::Encoding;
    use crate::game::Goal;
    use crate::generate::random::odd_problem;
    use crate::generate::rng::Rng;
    use crate::solve::{Engine, Options, solve};

    #[test]
    fn cubes_agree_with_search() {
        let (mut rng, mut checked) = (Rng::new(1), 0);
        while checked < 200 {
            let mut problem = odd_problem(&mut rng);
            problem.min_swaps = false;
            let ledger = Ledger::new(&problem);
            if problem.goal == Goal::Clear || ledger.is_decided() || !ledger.swap_limit().allows(1)
            {
                continue;
            }
            run(
                &ledger,
                &Backend::default(),
                &Settings::of(Encoding::Tuned),
                &Limits::default(),
                &mut Effort::default(),
            )
            .unwrap();
            let expected = solve(
                &problem,
                &Options {
                    engine: Engine::Search,
                    ..Options::default()
                },
            )
            .unwrap();
            let found = ledger.findings();
            assert!(ledger.is_decided(), "{problem:?}");
            assert_eq!(
                found.solved,
                expected.plan.meets(ledger.aim()),
                "{problem:?}"
            );
            assert!(
                problem.goal != Goal::MaxScore || found.best.score == expected.plan.score,
                "{problem:?}"
            );
            checked += 1;
        }
    }
}
