//! A chain of blasts, however long, as one circuit.
//!
//! The cells of a 2 x 2 block all touch, so its gems and bombs blast together. What is left is to find
//! the blocks that a blast can get to. That is done by vertex elimination, which needs no bound on the
//! length of a path: each block in turn is taken out, and its neighbours are joined to each other.

use std::collections::BTreeMap;

use super::{Logic, Machine, Signal};
use crate::encode::value::Value;
use crate::game::Site;
use crate::run::Stop;

/// Its place along the board's longer side and then across, so that few blocks are joined at a time.
type Block = [usize; 2];

/// For each block, the later ones that it may be joined to, and whether it is.
type Joins<Bit> = BTreeMap<Block, BTreeMap<Block, Bit>>;

impl<L: Logic> Machine<'_, L> {
    /// By cell, whether it is one of the `first` to blast, or a power gem or bomb that those set off.
    pub(super) fn chain(&mut self, first: Vec<L::Bit>) -> Result<Vec<L::Bit>, Stop> {
        if first.iter().all(|&blasts| blasts == L::FALSE) {
            return Ok(first);
        }
        let can_blast = |cell: usize| {
            let kinds = [first[cell], self.is(cell, Value::POWER), self.is_bomb(cell)];
            self.logic.or(kinds)
        };
        let explosive = Vec::from_iter((0..first.len()).map(can_blast));
        let blocks = blocks_of(&self.layout.sites);
        let mut starts = BTreeMap::<Block, Vec<L::Bit>>::new();
        for cell in (0..first.len()).filter(|&cell| explosive[cell] != L::FALSE) {
            starts.entry(blocks[cell]).or_default().push(first[cell]);
        }
        let starts = starts.into_iter();
        let mut lit = BTreeMap::from_iter(starts.map(|(block, bits)| (block, self.logic.or(bits))));
        let joins = self.joins(&blocks, &explosive);
        self.spread(&mut lit, joins)?;
        let blasts = |cell: usize| {
            let is_lit = lit.get(&blocks[cell]).copied().unwrap_or(L::FALSE);
            self.all(Signal::Chain.at(cell), 0, [explosive[cell], is_lit])
        };
        Ok((0..first.len()).map(blasts).collect())
    }

    /// Two blocks are joined if each has an `explosive` cell on the side, or at the corner, that they share.
    fn joins(&mut self, blocks: &[Block], explosive: &[L::Bit]) -> Joins<L::Bit> {
        let mut sides = BTreeMap::<[Block; 2], [Vec<L::Bit>; 2]>::new();
        let may_blast = |cell: &usize| explosive[*cell] != L::FALSE;
        for cell in (0..blocks.len()).filter(may_blast) {
            let around = self.layout.around[cell].iter().copied().filter(may_blast);
            for near in around.filter(|&near| blocks[cell] < blocks[near]) {
                let [ours, theirs] = sides.entry([blocks[cell], blocks[near]]).or_default();
                ours.push(explosive[cell]);
                theirs.push(explosive[near]);
            }
        }
        let mut joins = Joins::new();
        for ([earlier, later], sides) in sides {
            let both = sides.map(|side| self.logic.or(side));
            let is_joined = self.logic.and(both);
            joins.entry(earlier).or_default().insert(later, is_joined);
        }
        joins
    }

    /// Lights every block that a path of `joins` leads to from one that is `lit`.
    fn spread(
        &mut self,
        lit: &mut BTreeMap<Block, L::Bit>,
        mut joins: Joins<L::Bit>,
    ) -> Result<(), Stop> {
        let mut light = |logic: &mut L, to: Block, is_joined: L::Bit, from: Block| {
            lit.insert(to, logic.or_and(lit[&to], is_joined, lit[&from]));
        };
        let (logic, mut taken_out) = (&mut self.logic, Vec::new());
        while let Some((block, neighbours)) = joins.pop_first() {
            for (&near, &to_near) in &neighbours {
                logic.check()?;
                light(logic, near, to_near, block);
                for (&far, &to_far) in neighbours.range(near..).skip(1) {
                    let is_joined = joins.entry(near).or_default().entry(far);
                    let is_joined = is_joined.or_insert(L::FALSE);
                    *is_joined = logic.or_and(*is_joined, to_near, to_far);
                }
            }
            taken_out.push((block, neighbours));
        }
        // The last block has now heard of every blast, and each passes that back to the earlier ones.
        for (block, neighbours) in taken_out.into_iter().rev() {
            for (near, to_near) in neighbours {
                light(logic, block, to_near, near);
            }
        }
        Ok(())
    }
}

fn blocks_of(sites: &[Site]) -> Vec<Block> {
    let furthest = |along: fn(&Site) -> usize| sites.iter().map(along).max();
    let is_wide = furthest(|site| site.x) >= furthest(|site| site.y);
    let block = |&Site { x, y }| {
        if is_wide {
            [x / 2, y / 2]
        } else {
            [y / 2, x / 2]
        }
    };
    sites.iter().map(block).collect()
}
