//! One swap and its cascade on a [`View`], looking at no stack that cannot matter.

use std::ops::Range;

use itertools::iproduct;

use super::view::View;
use crate::encode::value::Value;
use crate::game::Rulebook;
use crate::run::{Limits, Stop};

/// A way for a swap to make a run: the candy at `from` moves as that shape says.
#[derive(Clone, Copy, Debug)]
pub(super) struct Opening {
    pub from: u32,
    pub shape: u8,
}

/// Where a candy goes, and the cells that it lines up with there, as offsets from it.
#[derive(Clone, Copy)]
struct Shape {
    to: isize,
    /// For a run of two, the same cell twice.
    others: [isize; 2],
}

/// The shortest run, from its anchor on. Lines sort in rule order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Line {
    row: usize,
    anchor: usize,
    is_vertical: bool,
}

pub(super) struct Player {
    pub view: View,
    /// The cells looked at or moved so far, roughly.
    pub work: usize,
    rulebook: Rulebook,
    shapes: Vec<Shape>,
    /// Playable cells of one stack each. Every full line has a cell in one of them.
    changed: Vec<Range<usize>>,
    /// The stacks that the last swap changed, and what they held, one after another.
    written: Vec<u32>,
    held: Vec<Value>,
    /// Scratch space, kept to save allocations.
    lines: Vec<Line>,
    gone: Vec<usize>,
}

impl Player {
    pub fn new(view: View, rulebook: Rulebook) -> Self {
        let (stride, run) = (view.stride as isize, rulebook.run as isize);
        let shapes = iproduct!([1, -1, stride, -stride], [1, stride], 1 - run..=0);
        let shapes = shapes.filter_map(|(to, step, first)| {
            let others = (first..first + run)
                .filter(|&i| i != 0)
                .map(|i| to + i * step);
            let others = [others.clone().min()?, others.max()?];
            let is_allowed = rulebook.swaps_vertically || to.abs() == stride;
            (is_allowed && !others.contains(&0)).then_some(Shape { to, others })
        });
        Self {
            shapes: shapes.collect(),
            view,
            work: 0,
            rulebook,
            changed: Vec::new(),
            written: Vec::new(),
            held: Vec::new(),
            lines: Vec::new(),
            gone: Vec::new(),
        }
    }

    /// Adds the openings that may be legal, and that move a candy of a seen `stack`.
    pub fn openings(&mut self, stack: u32, found: &mut Vec<Opening>) {
        let stack = self.view.stack(stack);
        self.work += stack.cells.len();
        for from in stack.cells.start..stack.playable_end {
            for (index, shape) in self.shapes.iter().enumerate() {
                let [a, b] = shape.others.map(|offset| from.wrapping_add_signed(offset));
                if self.view.may_match([from, a, b]) {
                    found.push(Opening {
                        from: from as u32,
                        shape: index as u8,
                    });
                }
            }
        }
    }

    /// The two cells that `opening` swaps.
    pub fn cells(&self, Opening { from, shape }: Opening) -> [usize; 2] {
        let from = from as usize;
        [
            from,
            from.wrapping_add_signed(self.shapes[usize::from(shape)].to),
        ]
    }

    /// Plays `opening` and returns its points, if it is legal. Call [`Player::undo`] before the next.
    pub fn play(&mut self, opening: Opening, limits: &Limits) -> Result<Option<usize>, Stop> {
        let ([from, to], view) = (self.cells(opening), &mut self.view);
        let others = self.shapes[usize::from(opening.shape)].others;
        let [a, b] = others.map(|offset| from.wrapping_add_signed(offset));
        let colour = view.look(from, None);
        let is_legal = view.is_playable(to)
            && view.may_match([from, a, b])
            && view.look(a, Some(colour)) == colour
            && view.look(b, Some(colour)) == colour
            && view.look(to, None) != Value::EMPTY;
        if !is_legal {
            return Ok(None);
        }
        let displaced = view.look(to, None);
        self.change(from, 1, |cells| cells[0] = displaced);
        self.change(to, 1, |cells| cells[0] = colour);
        let mut points = 0;
        for step in 0.. {
            limits.check_at(step)?;
            let runs = self.choose_runs();
            if runs == 0 {
                break;
            }
            // Top first, so that a fall never moves a cell that is still to go.
            self.gone.sort_unstable();
            self.gone.dedup();
            points += if self.rulebook.scores_candies {
                self.gone.len()
            } else {
                runs
            };
            while let Some(cell) = self.gone.pop() {
                self.change(cell, usize::MAX, |cells| {
                    cells.copy_within(1.., 0);
                    cells[cells.len() - 1] = Value::EMPTY;
                });
            }
        }
        Ok(Some(points))
    }

    pub fn written(&self) -> &[u32] {
        &self.written
    }

    /// Takes back the last swap, but not its looks.
    pub fn undo(&mut self) {
        while let Some(stack) = self.written.pop() {
            let held = self.held.len() - self.view.stack(stack).cells.len();
            self.view
                .write(stack, 0, |cells| cells.copy_from_slice(&self.held[held..]));
            self.held.truncate(held);
        }
        self.changed.clear();
    }

    /// Has `change` rewrite a seen stack from `cell` up, of which it alters at most `count` cells.
    fn change(&mut self, cell: usize, count: usize, change: impl FnOnce(&mut [Value])) {
        let id = self.view.stack_of(cell);
        let stack = self.view.stack(id).clone();
        let altered = cell..cell.saturating_add(count).min(stack.playable_end);
        match self.written.iter().rposition(|&written| written == id) {
            Some(index) if self.changed[index].is_empty() => self.changed[index] = altered,
            Some(index) => {
                let known = &mut self.changed[index];
                *known = known.start.min(altered.start)..known.end.max(altered.end);
            }
            None => {
                self.written.push(id);
                self.changed.push(altered);
                self.held.extend_from_slice(self.view.contents(id));
            }
        }
        self.work += stack.cells.end - cell;
        self.view.write(id, cell - stack.cells.start, change);
    }

    /// Fills `gone` with the cells that the next step deletes, and returns its number of runs.
    fn choose_runs(&mut self) -> usize {
        let Rulebook {
            run,
            deletes_every_run,
            deletes_whole_runs,
            ..
        } = self.rulebook;
        self.lines.clear();
        let mut first_row = usize::MAX - run;
        for index in 0..self.changed.len() {
            let (cells, known) = (self.changed[index].clone(), self.lines.len());
            for (cell, row) in cells.clone().zip(cells.start % self.view.stride..) {
                if row >= first_row + run {
                    break;
                }
                self.find_lines(cell, row);
                // Higher cells of this stack are only in later lines, which have to wait.
                if !deletes_every_run && let Some(first) = self.lines[known..].iter().min() {
                    first_row = first_row.min(first.row);
                    break;
                }
                self.changed[index].start += 1;
            }
        }
        self.lines.sort_unstable();
        self.lines.dedup();
        if !deletes_every_run {
            self.lines.truncate(1);
        }
        let mut runs = 0;
        for line in &self.lines {
            let step = if line.is_vertical {
                1
            } else {
                self.view.stride
            };
            let previous = Line {
                row: line.row.wrapping_sub(usize::from(line.is_vertical)),
                anchor: line.anchor - step,
                ..*line
            };
            if self.lines.binary_search(&previous).is_ok() {
                continue;
            }
            let colour = self.view.look(line.anchor, None);
            let longest = if deletes_whole_runs { usize::MAX } else { run };
            let cells = (line.anchor..).step_by(step).take(longest);
            self.gone
                .extend(cells.take_while(|&cell| self.view.holds(cell, colour)));
            runs += 1;
        }
        runs
    }

    /// Adds the full lines through `cell`.
    #[inline]
    fn find_lines(&mut self, cell: usize, row: usize) {
        let run = self.rulebook.run;
        for (step, is_vertical) in [(self.view.stride, false), (1, true)] {
            for before in 0..run {
                let anchor = cell - before * step;
                let cells = [anchor, anchor + step, anchor + (run - 1) * step];
                if self.view.may_match(cells) {
                    let colour = self.view.look(cell, None);
                    if cells.iter().all(|&other| self.view.holds(other, colour)) {
                        let row = if is_vertical { row - before } else { row };
                        self.lines.push(Line {
                            row,
                            anchor,
                            is_vertical,
                        });
                    }
                }
            }
        }
    }
}
