//! A stack of layers of boards, one for each number of swaps, with the next layer being built on top.

use itertools::{Itertools, izip};

use super::crew::{Crew, side_by_side};
use super::mechanics::Mechanics;
use super::node::{self, Address, Node, Nodes, Shelving};
use super::quest::Quest;
use super::round::{Cursor, Round};
use super::table::{self, Place, TABLES};
use super::target::{Prospect, Target};
use crate::run::{Limits, Stop};

/// A batch of this size is played in some milliseconds, and filed while still in the cache.
const BATCH_BYTES: usize = 2 << 20;
/// A layer of fewer words is played before a thread has started.
const WORDS_FOR_THREADS: usize = 1 << 12;

type Layer = [Cursor; TABLES];

pub(super) struct Layers<'a> {
    mechanics: &'a dyn Mechanics,
    limits: &'a Limits,
    tables: [Nodes; TABLES],
    /// Where the starting board is.
    root: Address,
    finished: Vec<Layer>,
    /// Where the layer being built starts.
    starts: [Place; TABLES],
    /// The memory in use when it was started.
    bytes_at_start: usize,
    prospect: Prospect,
    /// Whether any board has been reached twice.
    pub plays_meet: bool,

    pub swaps_played: usize,
}

impl<'a> Layers<'a> {
    /// The starting board as the only layer.
    pub fn new(
        mechanics: &'a dyn Mechanics,
        crew: &mut Crew<'a>,
        limits: &'a Limits,
    ) -> Result<Self, Stop> {
        let mut tables = Default::default();
        let desk = crew.hire(mechanics, 1);
        let root = node::store_start(&mut tables, mechanics, desk, 0, limits)?;
        let mut layers = Self {
            mechanics,
            limits,
            tables,
            root,
            finished: Vec::new(),
            starts: [0; TABLES],
            bytes_at_start: 0,
            prospect: Prospect::NONE,

            plays_meet: false,
            swaps_played: 0,
        };
        layers.finish_layer();
        Ok(layers)
    }

    /// The swaps that lead to the layer being built.
    pub fn depth(&self) -> usize {
        self.finished.len()
    }

    pub fn bytes(&self) -> usize {
        let stored: usize = self.tables.iter().map(Nodes::bytes).sum();
        stored + 2 * self.depth() * size_of::<Layer>()
    }

    /// The memory taken by the layer being built.
    pub fn new_bytes(&self) -> usize {
        self.bytes().saturating_sub(self.bytes_at_start)
    }

    pub fn has_new_boards(&self) -> bool {
        izip!(&self.tables, self.starts).any(|(nodes, start)| nodes.end() > start)
    }

    /// Whether the top finished layer has swaps left to play.
    pub fn can_grow(&self, target: &Target) -> bool {
        target.limit.allows(self.depth()) && self.finished.last().is_some_and(is_unplayed)
    }

    /// Whether any finished layer has.
    pub fn can_ever_grow(&self, target: &Target) -> bool {
        self.finished
            .iter()
            .take(target.limit.most().unwrap_or(usize::MAX))
            .any(is_unplayed)
    }

    /// Plays one round from the top finished layer, adding about `room` bytes at most, and trying
    /// at most `breadth` swaps of each board.
    pub fn grow(
        &mut self,
        crew: &mut Crew<'a>,
        quest: &mut Quest,
        target: Target,
        room: usize,
        breadth: usize,
    ) -> Result<(), Stop> {
        self.limits.check()?;
        let depth = self.depth();
        let layer = self.finished.last_mut().expect("the start is a layer");
        let words: usize = layer
            .iter()
            .map(|cursor| (cursor.end - cursor.next) as usize)
            .sum();
        // Each thread holds a few boards of its own, which counts when they are huge.
        let affordable = room / (8 * self.mechanics.start().len() + 1024);
        let threads = if words < WORDS_FOR_THREADS {
            1
        } else {
            self.limits.threads.min(affordable).max(1)
        };
        let share = TABLES.div_ceil(threads);
        let threads = TABLES.div_ceil(share);
        crew.hire(self.mechanics, threads);
        let round = Round {
            limits: self.limits,
            target,
            shelving: Shelving::new(self.limits.threads),
            depth,
            batch_bytes: (room / (4 * threads)).clamp(1, BATCH_BYTES),
            breadth,
        };

        let firsts = || (0..).step_by(share);
        let jobs = izip!(
            firsts(),
            layer.chunks_mut(share),
            &mut crew.desks,
            &mut crew.batches
        );
        let played = side_by_side(jobs, |(first, cursors, desk, batch)| {
            round.play(&self.tables, first, cursors, desk.as_mut(), batch)
        });
        let batches = &crew.batches[..threads];
        for batch in batches {
            self.swaps_played += batch.swaps_played;
            if let Some((merit, node)) = batch.best {
                quest.consider(merit, depth, || node::plan(&self.tables, self.root, node));
            }
        }
        played.into_iter().collect::<Result<(), Stop>>()?;
        if !target.limit.allows(depth + 1) {
            return Ok(());
        }

        let jobs = izip!(firsts(), self.tables.chunks_mut(share), &mut crew.desks);
        for filed in side_by_side(jobs, |(first, tables, desk)| {
            round.file(batches, first, tables, &self.starts, desk.as_mut())
        }) {
            let filed = filed?;
            self.prospect = self.prospect.or(filed.prospect);
            self.plays_meet |= filed.met;
        }
        Ok(())
    }

    /// Makes the layer being built the one to play from, and returns the best prospect in it.
    pub fn finish_layer(&mut self) -> Prospect {
        let ends = self.tables.each_ref().map(Nodes::end);
        self.finished.push(std::array::from_fn(|table| Cursor {
            start: self.starts[table],
            next: self.starts[table],
            end: ends[table],
            played: 0,
        }));
        self.starts = ends;
        self.bytes_at_start = self.bytes();
        std::mem::replace(&mut self.prospect, Prospect::NONE)
    }

    /// Forgets the top finished layer and the one being built.
    pub fn retreat(&mut self) -> Result<(), Stop> {
        let layer = self.finished.pop().expect("the start is a layer");
        self.starts = layer.map(|cursor| cursor.start);
        for (nodes, start) in izip!(&mut self.tables, self.starts) {
            if nodes.end() > start {
                self.limits.check()?;
                nodes.truncate(start, self.limits)?;
            }
        }
        self.bytes_at_start = self.bytes();
        Ok(())
    }

    /// The boards of the layer being built.
    pub fn new_boards(&self) -> impl Iterator<Item = (&[u8], Node)> {
        self.new_addresses().map(|Address { table, place }| {
            let nodes = &self.tables[usize::from(table)];
            (nodes.key(place), nodes.value(place).into())
        })
    }

    fn new_addresses(&self) -> impl Iterator<Item = Address> {
        let tables = izip!(0.., &self.tables, self.starts);
        tables.flat_map(|(table, nodes, start)| {
            nodes
                .places(start)
                .map(move |place| Address { table, place })
        })
    }

    /// Keeps the `width` of the [`Layers::new_boards`] that have the lowest `costs`.
    pub fn narrow(&mut self, width: usize, costs: Vec<u64>) -> Result<(), Stop> {
        let mut ranked = costs.into_iter().zip(self.new_addresses()).collect_vec();
        if ranked.len() <= width {
            return Ok(());
        }
        // Ties go by place first, so that every table keeps its share and every thread has work.
        let starts = self.starts;
        ranked.select_nth_unstable_by_key(width, |&(cost, at)| {
            (cost, at.place - starts[usize::from(at.table)], at.table)
        });
        let mut kept = ranked[..width]
            .iter()
            .map(|&(_, at)| at)
            .sorted_unstable()
            .peekable();
        for (table, nodes) in self.tables.iter_mut().enumerate() {
            self.limits.check()?;
            let places = kept.peeking_take_while(|at| usize::from(at.table) == table);
            nodes.keep_only(starts[table], places.map(|at| at.place), self.limits)?;
        }
        Ok(())
    }
}

impl Drop for Layers<'_> {
    fn drop(&mut self) {
        table::discard(&mut self.tables, self.limits);
    }
}

fn is_unplayed(layer: &Layer) -> bool {
    layer.iter().any(|cursor| cursor.next < cursor.end)
}
