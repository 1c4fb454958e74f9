//! The sides of a board, as the setting `labels` names them.

use std::fmt;
use std::str::FromStr;

use itertools::Itertools;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sides {
    pub top: bool,
    pub bottom: bool,
    pub left: bool,
    pub right: bool,
}

impl Sides {
    pub const NONE: Self = Self::from_bits(0);
    pub const TOP: Self = Self::from_bits(1);

    const fn from_bits(bits: u8) -> Self {
        Self {
            top: bits & 1 != 0,
            left: bits & 2 != 0,
            bottom: bits & 4 != 0,
            right: bits & 8 != 0,
        }
    }

    fn bits(self) -> u8 {
        let sides = [self.right, self.bottom, self.left, self.top].into_iter();
        sides.fold(0, |bits, has| bits << 1 | u8::from(has))
    }

    pub fn with(self, other: Self) -> Self {
        Self::from_bits(self.bits() | other.bits())
    }

    pub fn without(self, other: Self) -> Self {
        Self::from_bits(self.bits() & !other.bits())
    }

    /// Each choice of one or more of these sides: the larger first, then the more usual.
    pub fn choices(self) -> impl Iterator<Item = Self> {
        let within = (1..16).filter(|bits| bits & !self.bits() == 0);
        let sorted = within.sorted_by_key(|bits: &u8| bits.count_zeros());
        sorted.map(Self::from_bits)
    }
}

impl FromStr for Sides {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str = "expected none, or some of top, bottom, left and right";
        let (text, mut sides) = (text.trim().to_lowercase(), Self::NONE);
        if text == "none" {
            return Ok(sides);
        }
        for word in text.split([',', ';', ' ', '\t']) {
            match word {
                "top" => sides.top = true,
                "bottom" => sides.bottom = true,
                "left" => sides.left = true,
                "right" => sides.right = true,
                "" | "and" => {}
                _ => return Err(EXPECTED),
            }
        }
        (sides != Self::NONE).then_some(sides).ok_or(EXPECTED)
    }
}

impl fmt::Display for Sides {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = [
            self.top.then_some("top"),
            self.bottom.then_some("bottom"),
            self.left.then_some("left"),
            self.right.then_some("right"),
        ];
        f.write_str(&names.into_iter().flatten().join(","))
    }
}
