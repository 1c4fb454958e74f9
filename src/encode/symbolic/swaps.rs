//! The swaps that are legal under some choices, and the variables that choose among them.

use std::collections::BTreeMap;

use super::diagram::{Diagrams, Node, Operation};
use super::grid::Grid;
use crate::game::{Direction, Site};
use crate::run::{Limits, Stop};

/// Two cells, and the choices under which something is true of their swap.
#[derive(Clone, Copy, Debug)]
pub(super) struct Guarded {
    pub sites: [Site; 2],
    pub guard: Node,
}

/// Each swap, guarded by its being legal. The grid has to be settled.
pub(super) fn legal(
    grid: &Grid,
    diagrams: &mut Diagrams,
    limits: &Limits,
) -> Result<Vec<Guarded>, Stop> {
    let mut legal = BTreeMap::new();
    for x in 0..grid.width {
        limits.check()?;
        let columns = [x.wrapping_sub(2), x.wrapping_sub(1), x, x + 1, x + 2]
            .map(|x| grid.playable_column(x));
        for y in 0..grid.playable_rows {
            let colours = |column: usize, y: usize| {
                columns[column]
                    .get(y)
                    .map_or(0, |&cell| diagrams.colours(cell))
            };
            let (left, right, down, up) = (
                colours(1, y),
                colours(3, y),
                colours(2, y.wrapping_sub(1)),
                colours(2, y + 1),
            );
            // A swap into this cell needs a colour in two of its neighbours: one to move, one to stay.
            if (left | right) & (down | up) | left & right | down & up != 0 {
                swaps_into(grid, diagrams, Site { x, y }, &mut legal);
            }
        }
    }
    Ok(legal
        .into_iter()
        .map(|(sites, guard)| Guarded { sites, guard })
        .collect())
}

/// Adds to `legal` the swaps that make a line through `to`.
fn swaps_into(
    grid: &Grid,
    diagrams: &mut Diagrams,
    to: Site,
    legal: &mut BTreeMap<[Site; 2], Node>,
) {
    let at = |direction: Direction, offset: isize| match direction {
        Direction::Horizontal => Site {
            x: to.x.wrapping_add_signed(offset),
            ..to
        },
        Direction::Vertical => Site {
            y: to.y.wrapping_add_signed(offset),
            ..to
        },
    };
    let target = grid.playable(to);
    if target == Node::WALL || target == Node::EMPTY {
        return;
    }
    for direction in Direction::BOTH {
        for offsets in [[-2, -1], [-1, 1], [1, 2]] {
            let [a, b] = offsets.map(|offset| at(direction, offset));
            if diagrams.colours(grid.playable(a)) & diagrams.colours(grid.playable(b)) == 0 {
                continue;
            }
            for from in Direction::BOTH
                .into_iter()
                .flat_map(|way| [at(way, -1), at(way, 1)])
            {
                let lines_up = if from == a || from == b {
                    Node::FALSE
                } else {
                    grid.all_same(diagrams, [a, b, from])
                };
                if lines_up == Node::FALSE {
                    continue;
                }
                let is_empty = diagrams.apply(Operation::Equal, target, Node::EMPTY);
                let allowed = diagrams.and_not(lines_up, is_empty);
                if allowed != Node::FALSE {
                    let guard = legal
                        .entry([from.min(to), from.max(to)])
                        .or_insert(Node::FALSE);
                    *guard = diagrams.or(*guard, allowed);
                }
            }
        }
    }
}

/// Each swap, guarded by its being made. Wherever any is legal exactly one is made, so every
/// assignment is a play.
///
/// The n-th new variable means "make the n-th legal swap, if no earlier one was made". It does
/// not name a place, so a choice stays one variable when earlier choices have moved it about.
pub(super) fn choose(legal: &[Guarded], diagrams: &mut Diagrams) -> Vec<Guarded> {
    let mut any_later = vec![Node::FALSE; legal.len() + 1];
    for (index, swap) in legal.iter().enumerate().rev() {
        any_later[index] = diagrams.or(swap.guard, any_later[index + 1]);
    }
    // `passed[n]`: exactly n swaps so far were legal, and none of them was made.
    let (mut passed, mut variables, mut chosen) = (vec![Node::TRUE], Vec::new(), Vec::new());
    for (swap, &has_alternative) in legal.iter().zip(&any_later[1..]) {
        let mut made = Node::FALSE;
        for rank in (0..passed.len()).rev() {
            let offered = diagrams.and(passed[rank], swap.guard);
            let mut declined = diagrams.and(offered, has_alternative);
            if declined != Node::FALSE {
                if rank == variables.len() {
                    variables.push(diagrams.new_variable());
                    passed.push(Node::FALSE);
                }
                declined = diagrams.and_not(declined, variables[rank]);
                passed[rank + 1] = diagrams.or(passed[rank + 1], declined);
            }
            let taken = diagrams.and_not(offered, declined);
            made = diagrams.or(made, taken);
            passed[rank] = diagrams.and_not(passed[rank], swap.guard);
        }
        chosen.push(Guarded {
            guard: made,
            ..*swap
        });
        if diagrams.is_exhausted() {
            break;
        }
    }
    chosen
}
