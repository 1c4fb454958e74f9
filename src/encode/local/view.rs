//! A board of which only some stacks have been looked at. The rest are known by what they may hold.

use std::ops::Range;

use crate::encode::value::Value;
use crate::game::{Board, Game, Site};

/// Empty cells around the board, so that no pattern needs a bounds check.
const MARGIN: usize = 3;
const NO_STACK: u32 = u32::MAX;
/// What a cell takes in a [`View`].
const BYTES_PER_CELL: usize = 32;

/// A set of colours. Those past 64 share bits, which only makes a set larger.
type Colours = u64;

fn colours_of(value: Value) -> Colours {
    Colours::from(value.is_candy()) << (value.index() % 64)
}

/// Cells that fall together. A stack never grows.
#[derive(Clone, Debug)]
pub(super) struct Stack {
    pub cells: Range<usize>,
    /// The cells from here on cannot be swapped or matched.
    pub playable_end: usize,
}

/// What a look was for: it leads nowhere unless `cell` holds `value`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Need {
    pub cell: u32,
    pub value: Value,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Look {
    pub stack: u32,
    pub need: Option<Need>,
}

/// Cells are numbered up each column in turn.
pub(super) struct View {
    /// From a cell to the one on its right.
    pub stride: usize,
    pub stacks: Vec<Stack>,
    stack_of: Vec<u32>,
    start: Vec<Value>,
    /// The colours that each playable cell has been found to hold on a settled board.
    possible: Vec<Colours>,
    cells: Vec<Value>,
    /// A cell's own colour if its stack has been looked at, and otherwise its possible ones.
    may_be: Vec<Colours>,
    is_seen: Vec<bool>,
    /// Oldest first.
    looks: Vec<Look>,
}

impl View {
    /// Unless it is `narrow`, every cell may hold every colour from the outset.
    pub fn new(game: &Game, narrow: bool) -> Self {
        let board = game.board();
        let stride = board.height() + MARGIN;
        let size = (board.width() + 2 * MARGIN) * stride;
        let (mut stacks, mut stack_of) = (Vec::<Stack>::new(), vec![NO_STACK; size]);
        let (mut start, mut possible) = (vec![Value::EMPTY; size], vec![0; size]);
        for site in board.sites().filter(|&site| board[site].is_movable()) {
            let cell = (site.x + MARGIN) * stride + site.y;
            if stack_of[cell - 1] == NO_STACK {
                stacks.push(Stack {
                    cells: cell..cell,
                    playable_end: cell,
                });
            }
            let last = stacks.len() - 1;
            (stack_of[cell], start[cell]) = (last as u32, Value::of(board[site]));
            stacks[last].cells.end += 1;
            if site.y < game.playable_rows() {
                stacks[last].playable_end += 1;
                possible[cell] = if narrow {
                    colours_of(start[cell])
                } else {
                    Colours::MAX
                };
            }
        }
        Self {
            stride,
            is_seen: vec![false; stacks.len()],
            stacks,
            stack_of,
            cells: start.clone(),
            start,
            may_be: possible.clone(),
            possible,
            looks: Vec::new(),
        }
    }

    pub fn cell(&self, site: Site) -> usize {
        (site.x + MARGIN) * self.stride + site.y
    }

    pub fn site(&self, cell: usize) -> Site {
        Site {
            x: cell / self.stride - MARGIN,
            y: cell % self.stride,
        }
    }

    /// The stack of a cell that is in one.
    pub fn stack_of(&self, cell: usize) -> u32 {
        self.stack_of[cell]
    }

    pub fn stack(&self, stack: u32) -> &Stack {
        &self.stacks[stack as usize]
    }

    pub fn is_playable(&self, cell: usize) -> bool {
        self.stack_of[cell] != NO_STACK && cell < self.stack(self.stack_of[cell]).playable_end
    }

    /// Whether `cell` holds a candy or a rock, taking a stack that has not been looked at as it started.
    pub fn is_filled(&self, cell: usize) -> bool {
        self.cells[cell] != Value::EMPTY
    }

    /// A stack as it stands, which is as it started unless it has been looked at.
    pub fn contents(&self, stack: u32) -> &[Value] {
        &self.cells[self.stack(stack).cells.clone()]
    }

    /// False only if these cells cannot be one colour, whatever the unseen stacks hold.
    #[inline]
    pub fn may_match(&self, [a, b, c]: [usize; 3]) -> bool {
        self.may_be[a] & self.may_be[b] & self.may_be[c] != 0
    }

    /// Whether `cell` is a playable candy of `colour`. It is looked at only if it may be.
    #[inline]
    pub fn holds(&mut self, cell: usize, colour: Value) -> bool {
        self.may_be[cell] & colours_of(colour) != 0 && self.look(cell, None) == colour
    }

    /// The value of a cell that is in a stack.
    #[inline]
    pub fn look(&mut self, cell: usize, need: Option<Value>) -> Value {
        let stack = self.stack_of[cell];
        if !self.is_seen[stack as usize] {
            self.see(
                stack,
                need.map(|value| Need {
                    cell: cell as u32,
                    value,
                }),
            );
        }
        self.cells[cell]
    }

    /// Takes `stack` as it stands, if it has not been looked at.
    pub fn see(&mut self, stack: u32, need: Option<Need>) {
        if !std::mem::replace(&mut self.is_seen[stack as usize], true) {
            self.looks.push(Look { stack, need });
            self.write(stack, 0, |_| {});
        }
    }

    /// Fills a stack that has not been looked at from the front of `contents`.
    pub fn place(&mut self, stack: u32, contents: &mut &[Value]) {
        self.is_seen[stack as usize] = true;
        self.looks.push(Look { stack, need: None });
        let (own, rest) = contents.split_at(self.stack(stack).cells.len());
        self.write(stack, 0, |cells| cells.copy_from_slice(own));
        *contents = rest;
    }

    pub fn looks(&self) -> &[Look] {
        &self.looks
    }

    /// Lets `change` rewrite a stack that has been looked at, from its cell number `from` up.
    pub fn write(&mut self, stack: u32, from: usize, change: impl FnOnce(&mut [Value])) {
        let Stack {
            cells,
            playable_end,
        } = self.stack(stack).clone();
        let first = cells.start + from;
        change(&mut self.cells[first..cells.end]);
        let playable = first.min(playable_end)..playable_end;
        let values = &self.cells[playable.clone()];
        for (may_be, &value) in self.may_be[playable].iter_mut().zip(values) {
            *may_be = colours_of(value);
        }
    }

    /// Puts back, unseen, every stack after the first `kept` that were looked at.
    pub fn forget(&mut self, kept: usize) {
        for Look { stack, .. } in self.looks.drain(kept..) {
            let cells = self.stacks[stack as usize].cells.clone();
            self.is_seen[stack as usize] = false;
            self.cells[cells.clone()].copy_from_slice(&self.start[cells.clone()]);
            self.may_be[cells.clone()].copy_from_slice(&self.possible[cells]);
        }
    }

    /// Notes what a seen `stack` holds as possible. Says whether any of it was not yet.
    pub fn admit(&mut self, stack: u32) -> bool {
        let cells = self.stack(stack).cells.clone();
        let mut new = 0;
        for (possible, &now) in self.possible[cells.clone()]
            .iter_mut()
            .zip(&self.may_be[cells])
        {
            new |= now & !*possible;
            *possible |= now;
        }
        new != 0
    }

    pub fn bytes(board: &Board) -> usize {
        (board.width() + 2 * MARGIN) * (board.height() + MARGIN) * BYTES_PER_CELL
    }
}
