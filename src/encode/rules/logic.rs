//! What the rules need of a kind of truth value.

use std::ops::Not;

use crate::cnf::Rule;
use crate::encode::Gravity;
use crate::encode::value::Value;
use crate::run::Stop;

/// A place in the circuit that reachability analysis watches. It can show several numbered things.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wire {
    pub signal: Signal,
    /// Which pair, line or cell.
    pub place: usize,
    /// Which stage of a network of gravity, and otherwise 0.
    pub stage: u8,
}

impl Wire {
    /// A small number that tells apart all wires of one place.
    pub fn row(self) -> usize {
        self.signal as usize + (usize::from(self.stage) << u8::BITS)
    }
}

/// What a [`Wire`] carries, and what its numbers mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Signal {
    /// A pair is swapped.
    Swap,
    /// A cell holds this value after the swap.
    Swapped,
    /// A cell is empty, with something above it.
    Hole,
    /// A line is all of this colour.
    Full,
    /// A line is deleted.
    Taken,
    /// A cell goes, with this many gone below it.
    Gone,
    /// A cell is filled from this far above.
    Drop,
    /// A cell holds this value after a stage of a network that is not its last.
    Shifted,
    /// A cell holds this value after the fall.
    Fallen,
    /// A point is scored, after this many in the step.
    StepPoint,
    /// The same, in the round.
    RoundPoint,
    /// The same, in the whole play.
    PlayPoint,
    /// Up to a cell, this many of a quota's kind are left. Each quota has a place for every cell.
    Left,
    /// A full line has no cell that is about to fall.
    Resting,
    /// Two runs cross in a cell.
    Crossing,
    /// A run that starts with a line has at least this many cells.
    Long,
    /// A run of four, or of five or more, leaves its gem in a cell.
    Middle,
    /// A cell holds this value once new gems have appeared.
    Gem,
    /// A cell is a power gem in a run.
    PowerInRun,
    /// A cell is the centre of a blast, which no hypercube caused.
    Chain,
    /// A cell is a hypercube that has been swapped.
    Hypercube,
    /// A hypercube has been swapped with this value.
    Partner,
    /// A cell holds this value once bombs have counted down.
    Countdown,
    /// A cell is a bomb that goes off.
    Bomb,
    /// A group of stacks has more than this many candies of a colour.
    Leftover,
}

impl Signal {
    pub fn at(self, place: usize) -> Wire {
        Wire {
            signal: self,
            place,
            stage: 0,
        }
    }
}

/// Where a cell's next value comes from, `when` both conditions hold.
pub(crate) struct Source<'a, Bit, Code> {
    pub when: [Bit; 2],
    pub code: &'a Code,
}

/// Gates that either compute their output or write the clauses that define it.
///
/// The rules may leave out work on a bit that is [`Logic::FALSE`], but never a call with a [`Wire`]
/// that could show something: what analysis does not see there, the formula forbids.
pub(crate) trait Logic {
    type Bit: Copy + Eq + Not<Output = Self::Bit>;
    /// The bits of one cell.
    type Code: Clone + 'static;

    const TRUE: Self::Bit;
    const FALSE: Self::Bit;

    fn and(&mut self, inputs: impl IntoIterator<Item = Self::Bit>) -> Self::Bit;

    fn or(&mut self, inputs: impl IntoIterator<Item = Self::Bit>) -> Self::Bit {
        !self.and(inputs.into_iter().map(Not::not))
    }

    /// `a`, or both `b` and `c`.
    fn or_and(&mut self, a: Self::Bit, b: Self::Bit, c: Self::Bit) -> Self::Bit;

    fn xor(&mut self, a: Self::Bit, b: Self::Bit) -> Self::Bit;

    /// A play is illegal unless one of these is true.
    fn require(&mut self, clause: impl IntoIterator<Item = Self::Bit>);

    /// A play is illegal if these cells hold the same `when` that is true.
    fn require_unlike(&mut self, when: Self::Bit, cells: [&Self::Code; 2]);

    /// False only if the `conditions` are never all true. Then the rules build nothing for that case.
    fn may_hold(&mut self, _: Wire, _number: usize, conditions: &[Self::Bit]) -> bool {
        !conditions.contains(&Self::FALSE)
    }

    /// `value`, in the same kind of code as `like`.
    fn constant(&self, like: &Self::Code, value: Value) -> Self::Code;

    fn holds(&mut self, code: &Self::Code, value: Value) -> Self::Bit;

    /// Whether the `cells` are all candies of one colour.
    fn same_candy(&mut self, wire: Wire, cells: &[&Self::Code]) -> Self::Bit;

    /// A copy of whichever of the `sources` applies. Exactly one must.
    fn select<'c>(
        &mut self,
        wire: Wire,
        sources: impl IntoIterator<Item = Source<'c, Self::Bit, Self::Code>>,
    ) -> Self::Code;

    /// The encoding of a fall with fewer clauses, in a stack whose cells are `gone`, `depth` at most.
    /// Analysis leaves a counter only the distances that occur, so with analysis that is the one.
    fn smaller_gravity(&self, _gone: &[Self::Bit], _depth: usize) -> Gravity {
        Gravity::Counter
    }

    /// From here on, wires belong to the next step of the round.
    fn next_step(&mut self) {}

    /// From here on, clauses count toward `rule`. Returns the one that they counted toward.
    fn charge(&mut self, rule: Rule) -> Rule {
        rule
    }

    /// Stops at a limit of time or memory.
    fn check(&mut self) -> Result<(), Stop>;
}
