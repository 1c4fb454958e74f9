//! Which test shows that a board can never be cleared, under which rules.

use super::basins::Basins;
use super::groups::Groups;
use crate::encode::layout::Layout;
use crate::encode::value::Value;
use crate::game::{Rulebook, Specials};

pub(super) enum DeadEnds {
    Groups(Groups),
    Basins(Basins),
}

impl DeadEnds {
    /// Both tests take it that a candy only ever goes in a run.
    pub fn new(layout: &Layout) -> Option<Self> {
        let Rulebook {
            run: _,
            deletes_every_run: _,
            deletes_whole_runs: _,
            swaps_vertically,
            swaps_two_filled: _,
            swaps_with_empty: _,
            swaps_make_runs: _,
            resting_runs_go_first: _,
            specials: Specials::None,
        } = layout.rulebook
        else {
            return None;
        };
        Some(match swaps_vertically {
            true => Self::Groups(Groups::new(layout, layout.values)),
            false => Self::Basins(Basins::new(layout, layout.values)),
        })
    }

    pub fn include(&mut self, layout: &Layout, cells: &[Value]) -> bool {
        match self {
            Self::Groups(groups) => groups.strand_a_colour(layout, cells),
            Self::Basins(basins) => basins.strand_a_candy(layout, cells),
        }
    }
}
