//! How far up each of many searches has come, and which of them is furthest behind.

/// A row for each lane, in a tournament tree: entry `i` is the lesser of entries `2i` and `2i + 1`,
/// and the second half are the lanes. An entry has the row in its high bits and the lane in its low.
#[derive(Clone, Debug)]
pub(crate) struct Frontier(Vec<u64>);

impl Frontier {
    /// Every lane starts at `row`.
    pub fn new(lanes: usize, row: usize) -> Self {
        let mut tree = vec![0; lanes];
        tree.extend((0..lanes).map(|lane| entry(lane, row)));
        for parent in (1..lanes).rev() {
            tree[parent] = tree[2 * parent].min(tree[2 * parent + 1]);
        }
        Self(tree)
    }

    pub fn row(&self, lane: usize) -> usize {
        (self.0[self.0.len() / 2 + lane] >> 32) as usize
    }

    pub fn set(&mut self, lane: usize, row: usize) {
        let (mut index, mut least) = (self.0.len() / 2 + lane, entry(lane, row));
        while index > 1 {
            self.0[index] = least;
            least = least.min(self.0[index ^ 1]);
            index /= 2;
        }
        self.0[1] = least;
    }

    /// The first of the lanes with the lowest row, and that row, if it is below `end`.
    pub fn lowest_below(&self, end: usize) -> Option<(usize, usize)> {
        let (lane, row) = (self.0[1] as u32 as usize, (self.0[1] >> 32) as usize);
        (row < end).then_some((lane, row))
    }
}

fn entry(lane: usize, row: usize) -> u64 {
    (row as u64) << 32 | lane as u64
}
