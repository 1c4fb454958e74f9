//! A* for the fewest swaps that clear a part: the boards through which a plan can be shortest go first.
//!
//! Take a shortest plan. Until one as short is found, some board of it is on the agenda, by the
//! fewest swaps that reach it, since a board that is reached in fewer goes back on. So the lowest
//! total on the agenda is a bound, whatever the estimates are, as long as none is too high.
//!
//! That order finds no plan until the end. So now and then a *dive* plays from the best few boards at
//! each depth in turn, whatever their totals. It is a beam search whose work is not lost.

use itertools::{iproduct, izip};

use super::agenda::{Agenda, Entry, Estimate};
use super::batch::Batch;
use super::crew::{Crew, side_by_side};
use super::mechanics::{Desk, Mechanics};
use super::node::{self, Address, Node, Nodes, Shelving};
use super::quest::Quest;
use super::table::{self, TABLES};
use super::target::{Prospect, Target};
use crate::game::SwapLimit;
use crate::run::{Limits, Stop};

/// The boards that a thread plays from in a round, and the fewest for which threads are started.
const BOARDS_PER_THREAD: usize = 4096;
const BOARDS_FOR_THREADS: usize = 128;
/// What a board can add to the memory in use, with all that it leads to.
const MOST_BYTES_PER_BOARD: usize = 32 << 10;
/// A board's bound is only worked out until its total is this far beyond its parent's.
const FORESIGHT: usize = 2;
/// One swap in this many is played in a dive.
const DIVE_SHARE: usize = 3;
/// A dive takes a board at each depth for this many swaps played so far, and at least a few.
const SWAPS_PER_WIDTH: usize = 10_000;
const LEAST_WIDTH: usize = 16;
/// It looks for plans of up to this many times the bound, or of this many swaps if that is more.
const DIVE_REACH: usize = 2;
const LEAST_REACH: usize = 32;
/// A higher total may not fit in an [`Estimate`].
const HIGHEST_TOTAL: usize = u16::MAX as usize;
/// New boards between two looks at the clock.
const CHECK_EVERY: usize = 256;
/// A board is fetched this many boards before it is played from.
const LOOKAHEAD: usize = 8;

pub(super) struct BestFirst<'a> {
    mechanics: &'a dyn Mechanics,
    limits: &'a Limits,
    tables: [Nodes; TABLES],
    /// Where the starting board is.
    root: Address,
    agenda: Agenda,
    /// No plan is shorter.
    pub bound: usize,
    pub swaps_played: usize,
    swaps_in_dives: usize,
    /// How far the current dive has come.
    dive_depth: usize,
}

impl<'a> BestFirst<'a> {
    /// The starting board takes at least `bound` swaps.
    pub fn new(
        mechanics: &'a dyn Mechanics,
        crew: &mut Crew<'a>,
        bound: usize,
        limits: &'a Limits,
    ) -> Result<Self, Stop> {
        let (mut tables, mut agenda) = (Default::default(), Agenda::default());
        let estimate = Estimate {
            played: 0,
            to_come: bound.min(HIGHEST_TOTAL) as u16,
        };
        let desk = crew.hire(mechanics, 1);
        let root = node::store_start(&mut tables, mechanics, desk, estimate.into(), limits)?;
        agenda.push(Entry { at: root, estimate });
        Ok(Self {
            mechanics,
            limits,
            tables,
            root,
            agenda,
            bound,
            swaps_played: 0,
            swaps_in_dives: 0,
            dive_depth: 0,
        })
    }

    pub fn bytes(&self) -> usize {
        self.tables.iter().map(Nodes::bytes).sum::<usize>() + self.agenda.bytes()
    }

    /// Whether it can go on within this much `memory`.
    pub fn fits(&self, memory: usize) -> bool {
        self.bytes() + MOST_BYTES_PER_BOARD <= memory && self.bound < HIGHEST_TOTAL
    }

    /// Plays one round, if it [fits](Self::fits). Once nothing is left to try, the part is decided.
    pub fn advance(
        &mut self,
        crew: &mut Crew<'a>,
        quest: &mut Quest,
        target: Target,
        memory: usize,
    ) -> Result<(), Stop> {
        self.limits.check()?;
        let lowest = self.agenda.lowest_total();
        let Some(total) = lowest.filter(|&total| target.limit.allows(total)) else {
            quest.narrow(Prospect::NONE);
            return Ok(());
        };
        if total > self.bound {
            self.bound = total;
            quest.narrow(Prospect::after(total));
            return Ok(());
        }
        let affordable = (memory - self.bytes()) / MOST_BYTES_PER_BOARD;
        let most = affordable.min(self.limits.threads * BOARDS_PER_THREAD);
        // With no room between the bound and the best plan, every board left has to be played anyway.
        if target.limit.allows(total + 1) && self.swaps_played > self.swaps_in_dives * DIVE_SHARE {
            return self.dive(crew, quest, &target, most);
        }
        let entries = self.agenda.take_total(total, most);
        self.play_round(crew, quest, &target, &entries)
    }

    /// Takes the current dive one swap deeper, from `most` boards at most.
    fn dive(
        &mut self,
        crew: &mut Crew<'a>,
        quest: &mut Quest,
        target: &Target,
        most: usize,
    ) -> Result<(), Stop> {
        // Play need not come to an end, so a dive has to.
        let longest = (DIVE_REACH * self.bound).clamp(LEAST_REACH, HIGHEST_TOTAL - 1);
        let limit = target.limit.min(SwapLimit::AtMost(longest));
        let width = (self.swaps_played / SWAPS_PER_WIDTH).max(LEAST_WIDTH);
        let entries = self
            .agenda
            .take_depth(self.dive_depth, limit, width.min(most));
        let before = self.swaps_played;
        self.play_round(crew, quest, target, &entries)?;
        // A round with no boards counts too, so that dives never keep the turn.
        self.swaps_in_dives += (self.swaps_played - before).max(1);
        self.dive_depth += 1;
        if self.dive_depth >= self.agenda.depths().min(longest) {
            self.dive_depth = 0;
        }
        Ok(())
    }

    fn play_round(
        &mut self,
        crew: &mut Crew<'a>,
        quest: &mut Quest,
        target: &Target,
        entries: &[Entry],
    ) -> Result<(), Stop> {
        let Some(highest) = entries.last().map(|entry| entry.estimate.total()) else {
            return Ok(());
        };
        let threads = (entries.len() / BOARDS_FOR_THREADS).clamp(1, self.limits.threads);
        let share = TABLES.div_ceil(threads);
        let threads = TABLES.div_ceil(share);
        crew.hire(self.mechanics, threads);

        let shares = entries.chunks(entries.len().div_ceil(threads));
        let jobs = izip!(shares, &mut crew.desks, &mut crew.batches);
        let played = side_by_side(jobs, |(entries, desk, batch)| {
            self.play(entries, target, desk.as_mut(), batch)
        });
        let batches = &crew.batches[..played.len()];
        played.into_iter().collect::<Result<(), Stop>>()?;
        for batch in batches {
            self.swaps_played += batch.swaps_played;
            if let Some((merit, node)) = batch.best {
                let plan = node::plan(&self.tables, self.root, node);
                quest.consider(merit, plan.len(), || plan);
            }
        }

        let filing = Filing {
            batches,
            target,
            horizon: target.limit.min(SwapLimit::AtMost(highest + FORESIGHT)),
            limits: self.limits,
        };
        let firsts = (0..).step_by(share);
        let jobs = izip!(firsts, self.tables.chunks_mut(share), &mut crew.desks);
        for filed in side_by_side(jobs, |(first, tables, desk)| {
            filing.file(first, tables, desk.as_mut())
        }) {
            filed?.into_iter().for_each(|entry| self.agenda.push(entry));
        }
        self.swaps_played += crew.take_overhead();
        Ok(())
    }

    /// Plays every swap of these boards.
    fn play(
        &self,
        entries: &[Entry],
        target: &Target,
        desk: &mut dyn Desk,
        batch: &mut Batch,
    ) -> Result<(), Stop> {
        batch.clear();
        for (index, &Entry { at, estimate }) in entries.iter().enumerate() {
            if let Some(Entry { at: later, .. }) = entries.get(index + LOOKAHEAD) {
                self.tables[usize::from(later.table)].fetch_at(later.place);
            }
            // It has since been reached in fewer swaps, and entered again.
            if estimate != node::at(&self.tables, at).score.into() {
                continue;
            }
            // A swap brings the end no more than one swap nearer.
            let next = Estimate {
                played: estimate.played + 1,
                to_come: estimate.to_come - 1,
            };
            let key = self.tables[usize::from(at.table)].key(at.place);
            let candies = desk.open(key, target.order, &mut batch.steps);
            for index in 0..batch.steps.len() {
                let node = Node {
                    parent: at,
                    step: batch.steps[index],
                    score: next.into(),
                };
                let candies = candies - desk.play(key, node.step)?.deleted;
                batch.count(key, node, target.merit(0, candies));
                if candies > 0 && target.limit.allows(usize::from(next.played) + 1) {
                    batch.keep(desk, node, candies, None);
                }
            }
        }
        batch.sort(Shelving::new(self.limits.threads));
        Ok(())
    }
}

impl Drop for BestFirst<'_> {
    fn drop(&mut self) {
        table::discard(&mut self.tables, self.limits);
    }
}

/// What the threads have in common while they file the boards of a round.
struct Filing<'a> {
    batches: &'a [Batch],
    target: &'a Target,
    /// No bound is worked out beyond this.
    horizon: SwapLimit,
    limits: &'a Limits,
}

impl Filing<'_> {
    /// Files the children that belong in `tables`, which are those from `first_table` on. Returns
    /// those that are new, or were reached in fewer swaps than before.
    fn file(
        &self,
        first_table: usize,
        tables: &mut [Nodes],
        desk: &mut dyn Desk,
    ) -> Result<Vec<Entry>, Stop> {
        let (mut entries, mut unchecked, target) = (Vec::new(), 0, self.target);
        for (table, batch) in iproduct!(first_table..first_table + tables.len(), self.batches) {
            let nodes = &mut tables[table - first_table];
            batch.look_up(table, nodes, |nodes, child, key, known| {
                let mut estimate = Estimate::from(child.node.score);
                let old = known.map(|place| Estimate::from(Node::from(nodes.value(place)).score));
                let to_come = match old {
                    Some(old) if old.played <= estimate.played => return Ok(()),
                    Some(old) => old.to_come,
                    None => {
                        self.limits.check_every(CHECK_EVERY, &mut unchecked, 1)?;
                        let left = self.horizon.after(estimate.played.into());
                        let Some(clearing) = target.assess(desk, key, left) else {
                            return Ok(());
                        };
                        clearing.swaps_at_least.min(HIGHEST_TOTAL) as u16
                    }
                };
                estimate.to_come = estimate.to_come.max(to_come);
                if !target.limit.allows(estimate.total()) {
                    return Ok(());
                }
                let node = Node {
                    score: estimate.into(),
                    ..child.node
                };
                let at = Address {
                    table: table as u8,
                    place: known.unwrap_or(nodes.end()),
                };
                match known {
                    Some(place) => nodes.set_value(place, node.into()),
                    None => nodes.push(child.hash, key, node.into(), None, self.limits)?,
                }
                entries.push(Entry { at, estimate });
                Ok(())
            })?;
        }
        Ok(entries)
    }
}
