//! SAT and search together.

use std::sync::OnceLock;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::Engine;
use crate::game::Problem;
use crate::run::{Cancel, Limits, Loan};

/// How long SAT works alone under [`Engine::Auto`].
const HEAD_START: Duration = Duration::from_millis(50);

/// On a board of up to this many playable cells, SAT seldom wins unless it does so at once. So after this long,
/// [`Engine::Auto`] lends most of its thread to search.
const SMALL_BOARD: usize = 256;
const PATIENCE: Duration = Duration::from_millis(250);
/// With more threads than this, one more would be little to search.
const FEW_THREADS: usize = 4;

/// How a race went.
pub(super) struct Raced<T> {
    pub by_sat: T,
    /// `None` if search never had to start.
    pub by_search: Option<T>,
    /// The first whose result was final.
    pub winner: Option<Engine>,
}

/// Whether SAT's thread is of more use to a search that can use up to these `threads`.
pub(super) fn is_worth_lending(problem: &Problem, threads: usize, limits: &Limits) -> bool {
    let (board, playable) = (&problem.board, problem.playable.unwrap_or(usize::MAX));
    let is_small = board.width() * board.height().min(playable) <= SMALL_BOARD;
    is_small && limits.threads <= threads.min(FEW_THREADS)
}

/// Runs both until one has a result that `is_final`. One that hits its memory limit leaves the other running.
pub(super) fn run<T: Send>(
    engine: Engine,
    lends_thread: bool,
    limits: &Limits,
    sat: impl FnOnce(&Limits) -> T,
    search: impl FnOnce(&Limits) -> T + Send,
    is_final: impl Fn(&T) -> bool + Sync,
) -> Raced<T> {
    let (finished, first) = (Cancel::default(), OnceLock::new());
    let mut limits = limits.clone().until(&finished);
    limits.memory /= 2;
    let [sat_loan, search_loan] =
        Loan::after((engine == Engine::Auto && lends_thread).then_some(PATIENCE));
    let mut sat_limits = limits.clone();
    (sat_limits.threads, sat_limits.loan) = (1, Some(sat_loan.clone()));
    limits.loan = Some(search_loan.clone());
    let finish = |engine, result: T| {
        if is_final(&result) {
            first.get_or_init(|| engine);
            finished.cancel();
        }
        result
    };
    let head_start = match engine {
        Engine::Auto => HEAD_START,
        _ => Duration::ZERO,
    };
    let (by_sat, by_search) = thread::scope(|scope| {
        // Dropping this wakes search early, when SAT has ended.
        let (sat_is_running, sat_ended) = mpsc::channel::<()>();
        let (limits, finish) = (&limits, &finish);
        let searching = scope.spawn(move || {
            let waited = sat_ended.recv_timeout(head_start) == Err(RecvTimeoutError::Timeout);
            let by_search =
                (waited || limits.check().is_ok()).then(|| finish(Engine::Search, search(limits)));
            search_loan.leave();
            by_search
        });
        let by_sat = finish(Engine::Sat, sat(&sat_limits));
        sat_loan.leave();
        drop(sat_is_running);
        let by_search = searching.join();
        (
            by_sat,
            by_search.unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        )
    });
    Raced {
        by_sat,
        by_search,
        winner: first.get().copied(),
    }
}
