//! The sides of a board, as the setting `labels` names them.

use std::fmt;
use std::str::FromStr;

use itertools::Itertools;

/// A set of sides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sides(u8);

const NAMED: [(Sides, &str); 4] = [
    (Sides::TOP, "top"),
    (Sides::BOTTOM, "bottom"),
    (Sides::LEFT, "left"),
    (Sides::RIGHT, "right"),
];

impl Sides {
    pub const NONE: Self = Self(0);
    pub const TOP: Self = Self(1);
    pub const LEFT: Self = Self(2);
    pub const BOTTOM: Self = Self(4);
    pub const RIGHT: Self = Self(8);
    pub const DOWN: Self = Self::LEFT.with(Self::RIGHT);
    pub const ACROSS: Self = Self::TOP.with(Self::BOTTOM);

    /// Whether any of the `others` is among these.
    pub fn has(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }

    pub const fn with(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    pub fn without(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }
}

impl FromStr for Sides {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str = "expected none, or some of top, bottom, left and right";
        let (text, mut sides) = (text.trim().to_lowercase(), Self::NONE);
        let words = text.split([',', ';', ' ', '\t']);
        for word in words.filter(|word| text != "none" && !["", "and"].contains(word)) {
            let side = NAMED.iter().find(|(_, name)| *name == word);
            sides = sides.with(side.ok_or(EXPECTED)?.0);
        }
        (sides != Self::NONE || text == "none")
            .then_some(sides)
            .ok_or(EXPECTED)
    }
}

impl fmt::Display for Sides {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = NAMED.iter().filter(|(side, _)| self.has(*side));
        let names = named.map(|(_, name)| name).join(",");
        f.write_str(if names.is_empty() { "none" } else { &names })
    }
}
