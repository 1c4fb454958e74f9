//! The games that people know by name, and the settings that each stands for.

use super::{Moves, Rules, RunLength, Specials};

/// A game whose puzzles are to be cleared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NamedGame {
    /// As `game:` and `--game` spell it.
    pub name: &'static str,
    /// As its makers do.
    pub title: &'static str,
    pub rules: Rules,
    pub moves: Moves,
    pub run: RunLength,
    pub specials: Specials,
}

impl NamedGame {
    pub const ISLANDS_OF_INSIGHT: Self =
        Self::new("islands-of-insight", "Islands of Insight", Moves::Swap);
    pub const BEJEWELED_2: Self = Self {
        specials: Specials::Bejeweled,
        ..Self::new("bejeweled-2", "Bejeweled 2", Moves::Slide)
    };
    pub const PUZZLE_QUEST: Self = Self {
        specials: Specials::PuzzleQuest,
        ..Self::new("puzzle-quest", "Puzzle Quest", Moves::Slide)
    };
    pub const PANEL_ATTACK: Self = Self::new("panel-attack", "Panel Attack", Moves::Panel);
    pub const MOVE_THE_BOX: Self = Self::new("move-the-box", "Move the Box", Moves::Box);
    pub const VEXED: Self = Self {
        run: RunLength::Two,
        ..Self::new("vexed", "Vexed", Moves::Push)
    };
    pub const PUZZNIC: Self = Self {
        name: "puzznic",
        title: "Puzznic",
        ..Self::VEXED
    };

    pub const ALL: [Self; 7] = [
        Self::ISLANDS_OF_INSIGHT,
        Self::BEJEWELED_2,
        Self::PUZZLE_QUEST,
        Self::PANEL_ATTACK,
        Self::MOVE_THE_BOX,
        Self::VEXED,
        Self::PUZZNIC,
    ];

    const fn new(name: &'static str, title: &'static str, moves: Moves) -> Self {
        Self {
            name,
            title,
            rules: Rules::Classic,
            moves,
            run: RunLength::Three,
            specials: Specials::None,
        }
    }
}

impl clap::ValueEnum for NamedGame {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(self.name.into())
    }
}
