//! Which test shows that a board can never be cleared, under which rules.

use super::basins::Basins;
use super::groups::Groups;
use crate::encode::layout::Layout;
use crate::encode::value::Value;
use crate::game::Rulebook;

pub(super) enum DeadEnds {
    Groups(Groups),
    Basins(Basins),
}

impl DeadEnds {
    /// Both tests take it that a candy only ever goes in a run. Where play makes no gems, that is so
    /// from the moment that the last power gem has gone.
    pub fn new(layout: &Layout) -> Option<Self> {
        let Rulebook {
            run: _,
            deletes_every_run: _,
            deletes_whole_runs: _,
            swaps_vertically,
            swaps_two_filled: _,
            swaps_with_empty: _,
            lifts_into_empty: _,
            swaps_make_runs: _,
            resting_runs_go_first: _,
            blasts: _,
            makes_gems: false,
            scores_candies: _,
        } = layout.rulebook
        else {
            return None;
        };
        Some(match swaps_vertically {
            true => Self::Groups(Groups::new(layout, layout.values)),
            false => Self::Basins(Basins::new(layout, layout.values)),
        })
    }

    pub fn include(&mut self, layout: &Layout, values: &[Value]) -> bool {
        let (cells, marks) = values.split_at(layout.sites.len());
        if marks.contains(&Value::POWER) {
            return false;
        }
        match self {
            _ if layout.has_gems() && cells.contains(&Value::ROCK) => true,
            Self::Groups(groups) => groups.strand_a_colour(layout, cells),
            Self::Basins(basins) => basins.strand_a_candy(layout, cells),
        }
    }
}
