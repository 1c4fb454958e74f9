//! Beam search, which finds good plans early: it keeps only the most promising boards of each layer.

use itertools::Itertools;

use crate::run::Halt;
use crate::search::bounds::{Heuristic, Reduction};
use crate::search::graph::{Candidate, Graph, OpenList, Priority, Round, Workers};
use crate::search::incumbent::Incumbent;
use crate::search::target::{ANY_SCORE, Target, Wants};

/// Each beam is this many times as wide as the last.
const WIDENING: usize = 4;
const WIDEST: usize = 1 << 26;
/// Problems that are settled within this much work need no beam.
const HEAD_START: usize = 256;
/// On huge boards the head start is this many words of boards instead.
const HEAD_START_WORDS: usize = 1 << 17;
/// Where play can go on for ever, a beam gives up after this many swaps with no gain, and its width more.
const IDLE_SWAPS: usize = 32;
/// Beams that find nothing better get rarer, by up to this factor.
const MOST_DISCOURAGEMENT: usize = 4;
/// Keeps the first beams quick on boards with thousands of legal swaps.
const ACTIONS_PER_WIDTH: usize = 32;
/// Each shard keeps its own best boards, which is nearly the best of all if they are this many.
const WIDTH_PER_SHARD: usize = 64;
/// What a board's cost rises by, each time that the number of better ones of its family doubles.
const CROWDING: f32 = 2.5;

/// Ever wider beams, paced to take a share of the time.
pub(super) struct Beams {
    width: usize,
    /// The next beam runs once the exact strategy has done this much work.
    due: usize,
    /// The work that it gets to do for each unit of a beam's.
    patience: f64,
    discouragement: usize,
}

impl Beams {
    pub fn new(key_words: usize, patience: f64) -> Self {
        Self {
            width: 1,
            due: HEAD_START.min(HEAD_START_WORDS / key_words + 1),
            discouragement: 1,
            patience,
        }
    }

    pub fn is_due(&self, work: usize) -> bool {
        work >= self.due
    }

    /// Runs the next beam within `memory` bytes.
    pub fn run(
        &mut self,
        workers: &mut Workers,
        incumbent: &mut Incumbent,
        memory: usize,
    ) -> Result<(), Halt> {
        let improvements = incumbent.improvements;
        let mut graph = Graph::new(workers, 0, self.width / WIDTH_PER_SHARD)?;
        let (mut layer, _) = graph.begin_layer(1);
        let is_open =
            |graph: &Graph, depth| graph.open_lists().any(|open| open.best_at(depth).is_some());
        while let depth = layer.depth
            && let Some(target) = incumbent.target(depth)?
            && target.limit.allows(depth)
            && depth <= graph.depth_of_best + IDLE_SWAPS + self.width
            && is_open(&graph, depth - 1)
        {
            let round = Round {
                target,
                select: &|open: &OpenList| open.best_at(depth - 1),
                priority: Priority::Guess,
                most_nodes: usize::MAX,
                most_actions: self.width * ACTIONS_PER_WIDTH,
                room: memory / 4,
            };
            graph.expand(workers, incumbent, &round)?;
            let is_complete = !is_open(&graph, depth - 1);
            if is_complete || graph.bytes() > memory / 2 {
                graph.keep_best(workers, &layer, self.width, |heuristic, boards, shards| {
                    costs(heuristic, boards, shards, &target)
                })?;
                if graph.bytes() > memory / 5 * 2 {
                    // Another try may have more memory.
                    let so_far = self.due.max(graph.generated);
                    self.due = so_far.saturating_mul(WIDENING * WIDENING);
                    return Ok(());
                }
            }
            if is_complete {
                (layer, _) = graph.begin_layer(depth + 1);
            }
        }
        self.width = WIDEST.min(self.width * WIDENING);
        let is_of_use = incumbent.improvements > improvements || incumbent.lacks_a_plan();
        let rarer = MOST_DISCOURAGEMENT.min(self.discouragement * 2);
        self.discouragement = if is_of_use { 1 } else { rarer };
        // What the bounds learn here serves the exact strategy too, and counts for neither.
        let pause = (graph.generated * WIDENING * self.discouragement) as f64 * self.patience;
        self.due = (pause as usize).max(self.due.saturating_mul(2));
        Ok(())
    }
}

/// For each of the `boards` of one of these `shards`. Lower is more promising.
fn costs(
    heuristic: &dyn Heuristic,
    boards: &[Candidate],
    shards: usize,
    target: &Target,
) -> Vec<u64> {
    let cost = |board: &Candidate| {
        let (score, guess) = (board.score as u64, board.priority as u64);
        let unscored = ANY_SCORE as u64 - score;
        match (target.wants, target.reduction) {
            (Wants::AllGone, _) => guess,
            // With swaps to spare, what a play leaves for later counts too.
            (Wants::Points(_), Reduction::OnePlayableComponent) => 3 * unscored + guess,
            (Wants::Points(_), _) => unscored << 32 | guess,
        }
    };
    let mut costs = boards.iter().map(cost).collect_vec();
    // Boards of one family tend to fail together, so a beam must not be all of one.
    let member = |(place, board): (usize, &Candidate)| {
        Some((heuristic.family(board.key)?, cost(board), place))
    };
    let members = (0..).zip(boards).filter(|_| target.wants == Wants::AllGone);
    let members = members.filter_map(member).sorted_unstable();
    for family in members.as_slice().chunk_by(|a, b| a.0 == b.0) {
        for (better, &(_, _, place)) in family.iter().enumerate() {
            costs[place] += (CROWDING * ((better * shards + 1) as f32).log2()) as u64;
        }
    }
    costs
}
