//! The second phase of a round: dropping the children that are no news, and storing the others.

use itertools::{Itertools, izip};

use super::expand::{CHECK_EVERY, Child, Outbox};
use super::workers::Worker;
use super::{Bucket, Graph, Node, Priority, Round, Shard, Workers};
use crate::game::SwapLimit;
use crate::run::{Limits, Stop};
use crate::search::target::PlayBound;

/// A child's slot is fetched this many children ahead, and its likely duplicate half as many.
const LOOKAHEAD: usize = 24;

pub(super) fn run(
    graph: &mut Graph,
    workers: &mut Workers,
    threads: usize,
    round: &Round,
) -> Result<(), Stop> {
    let (limits, key_words) = (graph.task.limits, graph.key_words);
    let take = |worker: &mut Worker| std::mem::take(&mut worker.batch.outboxes);
    let sent = workers.each.iter_mut().map(take).collect_vec();
    workers.share_out(threads, &mut graph.shards, |worker, number, shard| {
        for Outbox { children, keys } in sent.iter().filter_map(|outboxes| outboxes.get(number)) {
            for (place, child, key) in izip!(0.., children, keys.chunks(key_words)) {
                if let Some(later) = children.get(place + LOOKAHEAD) {
                    shard.table.prefetch_slot(later.hash);
                }
                if let Some(later) = children.get(place + LOOKAHEAD / 2) {
                    shard.table.prefetch_match(later.hash);
                }
                // A bound can take far longer than a swap.
                limits.check_every(CHECK_EVERY, &mut worker.batch.unchecked, key_words + 32)?;
                insert(shard, worker, child, key, round, limits)?;
            }
        }
        Ok(())
    })?;
    for (worker, mut outboxes) in izip!(&mut workers.each, sent) {
        for Outbox { children, keys } in &mut outboxes {
            children.clear();
            keys.clear();
        }
        worker.batch.outboxes = outboxes;
    }
    Ok(())
}

#[inline]
fn insert(
    shard: &mut Shard,
    worker: &mut Worker,
    child: &Child,
    key: &[u64],
    round: &Round,
    limits: &Limits,
) -> Result<(), Stop> {
    let (node, mut beaten) = (child.node, None);
    for index in shard.table.find(child.hash, key) {
        shard.has_duplicates = true;
        let twin = Node::from_words(shard.table.value(index));
        if twin.dominates(node) {
            return Ok(());
        } else if node.dominates(twin) {
            beaten = Some((index, twin));
        }
    }

    let (depth, inherited) = (node.depth as usize, child.inherited_bound);
    let horizon = match round.priority {
        Priority::Bound { foresight } => foresight.map(|swaps| inherited + swaps).into(),
        Priority::Guess => SwapLimit::Unlimited,
    };
    let (heuristic, score) = (&mut *worker.space.heuristic, node.score as usize);
    let Some(estimate) = round.target.estimate(heuristic, key, depth, score, horizon) else {
        return Ok(());
    };
    let bound = estimate.bound.and(PlayBound::after(depth + inherited));
    shard.bound = shard.bound.or(bound);

    let index = match beaten {
        Some((index, _)) => {
            shard.table.set_value(index, &node.to_words());
            index
        }
        None => shard
            .table
            .push(child.hash, &node.to_words(), key, limits)?,
    };
    // Scores go with searches by layer, so a twin that is beaten by its score alone is still open.
    if beaten.is_none_or(|(_, twin)| twin.depth != node.depth) {
        let priority = match round.priority {
            Priority::Bound { .. } => bound.swaps_at_least - depth,
            Priority::Guess => estimate.guess,
        };
        shard.open.push(Bucket { depth, priority }, index);
    }
    Ok(())
}
