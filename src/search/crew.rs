//! The threads of a search, and the room that each has to work in.

use std::panic::resume_unwind;
use std::sync::Mutex;
use std::thread;

use itertools::Itertools;

use super::batch::Batch;
use super::mechanics::{Desk, Mechanics};

/// Each thread's room to work. The searches of a part share it, and so what the desks have learnt.
#[derive(Default)]
pub(super) struct Crew<'a> {
    pub desks: Vec<Box<dyn Desk + 'a>>,
    pub batches: Vec<Batch>,
}

impl<'a> Crew<'a> {
    /// The first desk, once there is room for this many `threads`.
    pub fn hire(&mut self, mechanics: &'a dyn Mechanics, threads: usize) -> &mut dyn Desk {
        while self.desks.len() < threads {
            self.desks.push(mechanics.desk());
            self.batches.push(Batch::default());
        }
        self.desks[0].as_mut()
    }

    /// See [`Desk::take_overhead`].
    pub fn take_overhead(&mut self) -> usize {
        self.desks.iter_mut().map(|desk| desk.take_overhead()).sum()
    }
}

/// Runs `work` on each job, the first on this thread and the others on their own.
pub(super) fn side_by_side<J: Send, R: Send>(
    mut jobs: impl Iterator<Item = J>,
    work: impl Fn(J) -> R + Sync,
) -> Vec<R> {
    let first = jobs.next();
    let others = jobs.map(|job| Mutex::new(Some(job))).collect_vec();
    if others.is_empty() {
        return first.into_iter().map(work).collect();
    }
    let take = |job: &Mutex<Option<J>>| job.lock().ok().and_then(|mut job| job.take());
    thread::scope(|scope| {
        let work = &work;
        let spawn = |job| thread::Builder::new().spawn_scoped(scope, move || take(job).map(work));
        let threads = others.iter().map(spawn).collect_vec();
        let mut results = Vec::from_iter(first.map(work));
        for (job, thread) in others.iter().zip(threads) {
            results.extend(match thread {
                Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
                // The system has no thread to spare.
                Err(_) => take(job).map(work),
            });
        }
        results
    })
}
