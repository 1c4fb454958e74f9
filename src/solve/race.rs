//! SAT and search together, on one ledger.

use std::sync::OnceLock;
use std::thread;

use super::sat::{self, Effort};
use super::{Engine, Options};
use crate::run::{Cancel, Halt, Ledger, Limits};
use crate::search;

/// Returns the engine that decided the ledger. One that hits its memory limit leaves the other running.
pub(super) fn run(
    ledger: &Ledger,
    options: &Options,
    limits: &Limits,
    effort: &mut Effort,
) -> Result<Engine, Halt> {
    let (finished, first) = (Cancel::default(), OnceLock::new());
    let mut limits = limits.clone().until(&finished);
    limits.memory /= 2;
    limits.threads = limits.threads.saturating_sub(1).max(1);
    let mut sat_limits = limits.clone();
    sat_limits.threads = 1;
    let finish = |engine, ended: Result<(), Halt>| {
        if !matches!(ended, Err(Halt::Stopped(_))) {
            first.get_or_init(|| engine);
            finished.cancel();
        }
        ended
    };
    let ended = thread::scope(|scope| {
        let searching = scope.spawn(|| finish(Engine::Search, search::run(ledger, &limits)));
        let by_sat = finish(Engine::Sat, sat::run(ledger, options, &sat_limits, effort));
        [
            by_sat,
            searching
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        ]
    });
    match (ended, first.get()) {
        ([Err(Halt::Failed(error)), _] | [_, Err(Halt::Failed(error))], _) => Err(error.into()),
        (_, Some(&winner)) => Ok(winner),
        ([by_sat, _], None) => limits
            .check()
            .map_err(Halt::from)
            .and(by_sat)
            .map(|()| Engine::Race),
    }
}
