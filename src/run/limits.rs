//! The time, memory and threads that a run may use.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::{Error, Loan, Stop, Watch, memory};
use crate::game::Problem;

/// A switch that stops a run from another thread. Its clones are the same switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Makes the run return what it has so far.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Limits {
    deadline: Option<Instant>,
    switches: Vec<Cancel>,
    /// In bytes.
    pub memory: usize,
    pub threads: usize,
    /// In a race, how the engines share one of those threads.
    pub loan: Option<Loan>,
    /// Where the run shows its progress.
    pub watch: Watch,
}

impl Default for Limits {
    /// No time limit, every core, and the default share of memory.
    fn default() -> Self {
        Self {
            deadline: None,
            switches: Vec::new(),
            memory: memory::default_share(),
            threads: std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
            loan: None,
            watch: Watch::default(),
        }
    }
}

impl Limits {
    /// These limits, ending no later than `timeout` from now.
    pub fn within(mut self, timeout: Option<Duration>) -> Self {
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        self.deadline = self.deadline.into_iter().chain(deadline).min();
        self
    }

    /// The same memory and threads, with no deadline or switch.
    pub fn resumed(&self) -> Self {
        Self {
            deadline: None,
            switches: Vec::new(),
            loan: None,
            ..self.clone()
        }
    }

    /// These limits, ending also when `switch` is thrown.
    pub fn until(mut self, switch: &Cancel) -> Self {
        self.switches.push(switch.clone());
        self
    }

    /// The threads that no other engine is using just now. There is always one.
    pub fn free_threads(&self) -> usize {
        let is_taken = self.loan.as_ref().is_some_and(|loan| !loan.has_thread());
        (self.threads - usize::from(is_taken)).max(1)
    }

    /// Long work calls this every few milliseconds. It reads the clock, so keep it out of inner loops.
    /// An engine whose only thread is lent out waits here for its turn.
    pub fn check(&self) -> Result<(), Stop> {
        while self.loan.as_ref().is_some_and(Loan::has_to_wait) {
            self.check_time()?;
            std::thread::sleep(Duration::from_millis(2));
        }
        self.check_time()
    }

    fn check_time(&self) -> Result<(), Stop> {
        if self.switches.iter().any(Cancel::is_cancelled) {
            Err(Stop::Cancelled)
        } else if self
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
        {
            Err(Stop::Timeout)
        } else {
            Ok(())
        }
    }

    /// [`Limits::check`] for an inner loop, which reads the clock only at some of its `index`es.
    pub fn check_at(&self, index: usize) -> Result<(), Stop> {
        if index % 4096 == 4095 {
            self.check()
        } else {
            Ok(())
        }
    }

    /// The same where the steps of a loop differ in cost. It adds their `work` to what is still
    /// `unchecked`, and reads the clock once that reaches the `period`.
    #[inline]
    pub fn check_every(
        &self,
        period: usize,
        unchecked: &mut usize,
        work: usize,
    ) -> Result<(), Stop> {
        *unchecked += work;
        if *unchecked < period {
            return Ok(());
        }
        *unchecked = 0;
        self.check()
    }

    /// Refuses to build `what` if its `bytes` are over the limit.
    pub fn check_memory(&self, what: &str, bytes: usize) -> Result<(), Stop> {
        if bytes <= self.memory {
            return Ok(());
        }
        Err(Stop::Limit(format!(
            "{what} is too large for memory: it needs at least {} MB and the limit is {} MB (see --memory)",
            bytes.div_ceil(1 << 20),
            self.memory >> 20
        )))
    }
}

/// Refuses a problem in which nothing limits the length of a plan, as `what` needs a limit.
pub(crate) fn require_bounded_play(problem: &Problem, what: &str) -> Result<(), Error> {
    if problem.swaps.is_some() || problem.rulebook().swaps_make_runs {
        return Ok(());
    }
    Err(Error::Input(format!(
        "under `moves: {}` play can go on for ever, so {what} needs a limit: add --swaps K",
        problem.moves
    )))
}
