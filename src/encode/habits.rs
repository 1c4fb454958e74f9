//! What an encoder says of itself, so that no caller has to ask which encoding it is.

/// How an encoding is best questioned, and what its answers rest on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Habits {
    /// It rules plays out before a solver sees them, by more than counting.
    pub has_analysis: bool,
    /// That analysis visits every position, round by round, and drops those that it has met before.
    /// So it knows which rounds meet the quotas, and its formula shrinks once a swap is fixed.
    pub lists_positions: bool,
    /// A question costs as much again as the rounds that it is about, and less if no longer one follows.
    pub asking_is_dear: bool,
    /// A play goes on while it can, so the turns that it takes do not show how long its plan is.
    pub plays_on: bool,
    pub ceiling: Ceiling,
}

impl Habits {
    /// The rules at every step, and nothing else.
    pub(super) const OF_A_TIMELINE: Self = Self {
        has_analysis: false,
        lists_positions: false,
        asking_is_dear: false,
        plays_on: false,
        ceiling: Ceiling::Loose,
    };
}

/// How near the most that a formula can score is to the highest score.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ceiling {
    Loose,
    /// It is close, but a first plan is quicker to find from below.
    CloseAfterAPlan,
    Close,
}
