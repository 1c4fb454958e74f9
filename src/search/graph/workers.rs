//! The threads of a search, and what each keeps from one round to the next.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use itertools::{Itertools, izip};
use rayon_core::{ThreadPool, ThreadPoolBuilder};

use super::MOST_SHARDS;
use super::expand::Batch;
use crate::run::Stop;
use crate::search::Task;
use crate::search::space::StateSpace;

/// The threads beside the caller's. They start when first needed, and last for the whole run.
#[derive(Default)]
pub struct Threads(OnceLock<Option<ThreadPool>>);

/// Threads write to neighbouring workers at once, so they must not share a cache line.
#[repr(align(128))]
pub(super) struct Worker {
    pub space: StateSpace,
    pub batch: Batch,
}

/// The strategies that search a part share these, and so what the bounds have learnt.
pub struct Workers<'a> {
    pub task: &'a Task<'a>,
    threads: &'a Threads,
    pub(super) each: Vec<Worker>,
}

impl<'a> Workers<'a> {
    pub fn new(task: &'a Task<'a>, space: StateSpace, threads: &'a Threads) -> Self {
        let batch = Batch::default();
        let each = vec![Worker { space, batch }];
        Self {
            task,
            threads,
            each,
        }
    }

    /// That of the caller's thread.
    pub fn space(&mut self) -> &mut StateSpace {
        &mut self.each[0].space
    }

    /// Runs `job` on every shard, with its number. Each of these `threads` takes the next when it is free.
    pub(super) fn share_out<Shard: Send>(
        &mut self,
        threads: usize,
        shards: &mut [Shard],
        job: impl Fn(&mut Worker, usize, &mut Shard) -> Result<(), Stop> + Sync,
    ) -> Result<(), Stop> {
        while self.each.len() < threads {
            let (space, batch) = (self.space().fork(), Batch::default());
            self.each.push(Worker { space, batch });
        }
        let beside = self.task.limits.threads.min(MOST_SHARDS) - 1;
        let start = || ThreadPoolBuilder::new().num_threads(beside).build().ok();
        let (own, others) = self.each[..threads].split_at_mut(1);
        // The system may have no thread to spare.
        let Some(Some(pool)) = (threads > 1).then(|| self.threads.0.get_or_init(start)) else {
            return izip!(0.., shards).try_for_each(|(at, shard)| job(&mut own[0], at, shard));
        };
        // Each number is drawn once, so no thread ever waits for one of these locks.
        let shards = shards.iter_mut().map(Mutex::new).collect_vec();
        let (next, stop) = (AtomicUsize::new(0), OnceLock::new());
        let work = |worker: &mut Worker| {
            while let number = next.fetch_add(1, Ordering::Relaxed)
                && let Some(shard) = shards.get(number).filter(|_| stop.get().is_none())
            {
                let shard = &mut shard.lock().unwrap_or_else(PoisonError::into_inner);
                if let Err(cause) = job(worker, number, shard) {
                    stop.get_or_init(|| cause);
                }
            }
        };
        pool.in_place_scope(|scope| {
            for worker in others {
                scope.spawn(|_| work(worker));
            }
            work(&mut own[0]);
        });
        stop.into_inner().map_or(Ok(()), Err)
    }
}
