//! One pass through all plays: breadth first while memory lasts, and then depth first, in slices.
//!
//! The graph is a stack of layers, one for each number of swaps, with the next being built on top. A
//! layer that outgrows its share of memory is expanded as it is. Once that *slice* and all that it
//! leads to are done, they are forgotten, and the next slice is built.

use super::Search;
use crate::game::SwapLimit;
use crate::run::Halt;
use crate::search::graph::{Graph, OpenList, Priority, Round};
use crate::search::target::PlayBound;

/// The bound on the starting board, which does not meet the goal.
const LEAST_SWAPS: usize = 1;
/// If no two plays of this many swaps have met, big layers are unlikely to save any work.
const DEPTH_TO_MEET: usize = 4;
/// The size of a layer in that case.
const UNSHARED_LAYER_BYTES: usize = 8 << 20;
/// Memory is shared out among no more layers than this, since play may have no end in sight.
const MOST_SHARES: usize = 256;

/// Tries every play within its `own_limit`, which it may lower. Returns true if longer plays are
/// left to try, and false if the part is decided or its turn is over.
pub(super) fn pass(
    search: &mut Search,
    own_limit: &mut SwapLimit,
    is_first: bool,
) -> Result<bool, Halt> {
    let (mut graph, task) = (
        Graph::new(&search.workers, LEAST_SWAPS, usize::MAX)?,
        search.workers.task,
    );
    // All but the first, which is the start. The last is the one being built.
    let mut layers = vec![graph.begin_layer(1).0];
    let (mut bytes_below, mut is_sliced, mut wants_beams) = (0, false, is_first);
    while let Some(mut target) = search.next_target(layers.len(), wants_beams)? {
        let depth = layers.len();
        // A better plan saves nothing once deepening has worked its way up to it.
        wants_beams = is_first || *own_limit < target.limit || target.limit.most().is_none();
        let cut_off = own_limit.most().filter(|_| *own_limit < target.limit);
        let longer_plays = cut_off.map_or(PlayBound::NO_PLAY, |swaps| PlayBound::after(swaps + 1));
        target.limit = target.limit.min(*own_limit);

        let next = |open: &OpenList, depth| {
            open.best_at(depth)
                .filter(|best| target.limit.allows(best.total()))
        };
        let is_open = |depth| graph.open_lists().any(|open| next(open, depth).is_some());
        let (can_grow, has_grown) = (is_open(depth - 1), is_open(depth));
        // The last layer is never stored.
        let to_store = target.limit.after(depth).most().unwrap_or(MOST_SHARES);
        let shares = to_store.clamp(1, if is_sliced { MOST_SHARES } else { 2 });
        let mut share = search.memory.saturating_sub(bytes_below) / shares;
        if depth >= DEPTH_TO_MEET && !graph.has_duplicates() {
            share = share.min(UNSHARED_LAYER_BYTES);
        }
        let used = graph.bytes().saturating_sub(bytes_below);

        if can_grow && (used < share || !has_grown) {
            let round = Round {
                target,
                select: &|open| next(open, depth - 1),
                priority: Priority::Bound { foresight: None },
                most_nodes: usize::MAX,
                most_actions: usize::MAX,
                room: share.saturating_sub(used).max(share / 4),
            };
            search.expand(&mut graph, &round)?;
            let bytes = graph.bytes() + depth * layers[0].bytes();
            task.limits.check_memory("the search", bytes)?;
        } else if has_grown {
            let (layer, bound) = graph.begin_layer(depth + 1);
            layers.push(layer);
            (bytes_below, is_sliced) = (graph.bytes(), is_sliced || can_grow);
            let is_endless =
                !task.rulebook().swaps_make_runs && target.limit.allows(depth + MOST_SHARES);
            if !is_sliced {
                search.incumbent.narrow(bound.or(longer_plays));
            } else if is_endless && is_first {
                // Depth first, such play would wander off until its line filled the memory.
                *own_limit = SwapLimit::AtMost(depth + 1);
            }
        } else if let Some(unfinished) = (0..depth - 1).rfind(|&depth| is_open(depth)) {
            layers.truncate(unfinished + 1);
            graph.forget(&mut search.workers, &layers[unfinished])?;
            bytes_below = graph.bytes();
        } else {
            if cut_off.is_none() {
                search
                    .incumbent
                    .measure_longest_play(&mut *search.workers.space().board);
            }
            search.incumbent.narrow(longer_plays);
            return Ok(cut_off.is_some());
        }
    }
    Ok(false)
}
