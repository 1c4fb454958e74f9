//! The threads of a search, and what each keeps from one round to the next.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use itertools::{Itertools, izip};
use rayon_core::{ThreadPool, ThreadPoolBuilder};

use super::expand::{Batch, Outbox};
use super::{Filed, MOST_SHARDS, Node, Shard};
use crate::run::{Limits, Stop};
use crate::search::space::StateSpace;
use crate::search::{Task, Tuning};

/// The threads beside the caller's. They start when first needed, and last for the whole run.
#[derive(Default)]
pub(in crate::search) struct Threads(OnceLock<Option<ThreadPool>>);

/// The strategies that search a part share these, and so what the bounds have learnt.
pub(in crate::search) struct Workers<'a> {
    pub limits: &'a Limits,
    pub(super) tuning: Tuning,
    pub(super) node_words: usize,
    threads: &'a Threads,
    spaces: Vec<StateSpace>,
    batches: Vec<Batch>,
}

impl<'a> Workers<'a> {
    pub fn new(task: &Task<'a>, space: StateSpace, threads: &'a Threads) -> Self {
        Self {
            limits: task.limits,
            tuning: task.tuning,
            node_words: Node::words_needed(space.board.actions(), task.demand.is_points()),
            threads,
            spaces: vec![space],
            batches: Vec::new(),
        }
    }

    /// That of the caller's thread.
    pub fn space(&self) -> &StateSpace {
        &self.spaces[0]
    }

    pub fn space_mut(&mut self) -> &mut StateSpace {
        &mut self.spaces[0]
    }

    pub(super) fn most(&self) -> usize {
        self.limits.threads.min(MOST_SHARDS)
    }

    pub(super) fn available(&self) -> usize {
        self.limits.free_threads().min(MOST_SHARDS)
    }

    pub(super) fn take_overhead(&mut self) -> usize {
        let overhead = |space: &mut StateSpace| space.heuristic.take_overhead();
        self.spaces.iter_mut().map(overhead).sum()
    }

    pub(super) fn batches(&self) -> &[Batch] {
        &self.batches
    }

    /// Begins a round of this many `threads`.
    pub(super) fn new_batches(&mut self, threads: usize) -> &mut [Batch] {
        self.add_spaces(threads);
        self.batches.resize_with(threads, Batch::default);
        &mut self.batches
    }

    pub(super) fn each_shard(
        &mut self,
        threads: usize,
        shards: &mut [Shard],
        job: impl Fn(&mut StateSpace, usize, &mut Shard) -> Result<(), Stop> + Sync,
    ) -> Result<(), Stop> {
        self.add_spaces(threads);
        share_out(self.pool(threads), &mut self.spaces[..threads], shards, job)
    }

    pub(super) fn each_shard_with_batch(
        &mut self,
        shards: &mut [Shard],
        job: impl Fn(&mut StateSpace, &mut Batch, usize, &mut Shard) -> Result<(), Stop> + Sync,
    ) -> Result<(), Stop> {
        let pool = self.pool(self.batches.len());
        let mut states = izip!(&mut self.spaces, &mut self.batches).collect_vec();
        share_out(
            pool,
            &mut states,
            shards,
            |(space, batch), number, shard| job(space, batch, number, shard),
        )
    }

    /// Has `job` file each outbox that is not empty in its shard.
    pub(super) fn file_batches(
        &mut self,
        shards: &mut [Shard],
        job: impl Fn(&mut StateSpace, &Outbox, &mut Shard) -> Result<Filed, Stop> + Sync,
    ) -> Result<Filed, Stop> {
        let (pool, batches) = (self.pool(self.batches.len()), &self.batches);
        let spaces = self.spaces[..batches.len()].iter_mut();
        let mut states = spaces.map(|space| (space, Filed::NOTHING)).collect_vec();
        share_out(
            pool,
            &mut states,
            shards,
            |(space, filed), number, shard| {
                let outboxes = batches.iter().map(|batch| &batch.outboxes[number]);
                for outbox in outboxes.filter(|outbox| !outbox.children.is_empty()) {
                    *filed = filed.with(job(space, outbox, shard)?);
                }
                Ok(())
            },
        )?;
        let filed = states.into_iter().map(|(_, filed)| filed);
        Ok(filed.fold(Filed::NOTHING, Filed::with))
    }

    fn add_spaces(&mut self, threads: usize) {
        while self.spaces.len() < threads {
            self.spaces.push(self.spaces[0].fork());
        }
    }

    /// `None` for one thread, or if the system has no more to spare.
    fn pool(&self, threads: usize) -> Option<&'a ThreadPool> {
        let start = || {
            ThreadPoolBuilder::new()
                .num_threads(self.most() - 1)
                .build()
                .ok()
        };
        (threads > 1).then(|| self.threads.0.get_or_init(start).as_ref())?
    }
}

/// Runs `job` on every shard. Each thread has one of the `states`, and takes the next shard when it is free.
fn share_out<S: Send>(
    pool: Option<&ThreadPool>,
    states: &mut [S],
    shards: &mut [Shard],
    job: impl Fn(&mut S, usize, &mut Shard) -> Result<(), Stop> + Sync,
) -> Result<(), Stop> {
    let (own, others) = states.split_first_mut().expect("there is a thread");
    let Some(pool) = pool else {
        return izip!(0.., shards).try_for_each(|(number, shard)| job(own, number, shard));
    };
    // Each number is drawn once, so no thread ever waits for one of these locks.
    let shards = shards.iter_mut().map(Mutex::new).collect_vec();
    let (next, stop) = (AtomicUsize::new(0), OnceLock::new());
    let work = |state: &mut S| {
        while let number = next.fetch_add(1, Ordering::Relaxed)
            && let Some(shard) = shards.get(number).filter(|_| stop.get().is_none())
        {
            let shard = &mut shard.lock().unwrap_or_else(PoisonError::into_inner);
            if let Err(cause) = job(state, number, shard) {
                stop.get_or_init(|| cause);
            }
        }
    };
    pool.in_place_scope(|scope| {
        for state in others {
            scope.spawn(|_| work(state));
        }
        work(own);
    });
    stop.into_inner().map_or(Ok(()), Err)
}
