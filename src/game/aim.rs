//! The goal, as data. Every engine reads an [`Aim`], and never asks which goal it came from.

use std::ops::Deref;

use super::{Board, Census, Kind, Rulebook};

/// What a plan has to achieve, and what makes one plan better than another.
///
/// A bound, cut, encoder or strategy names every field when it says which goals it is right for, so
/// that a new kind of goal does not compile until each has decided about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Aim {
    /// What has to be gone.
    pub quotas: Quotas,
    /// What has to be scored, the starting board's own points included.
    pub score: usize,
    pub best: Best,
}

/// What is made best, among the plans that meet the rest of an aim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Best {
    /// Any of them will do.
    Any,
    FewestSwaps,
    /// Then a plan does not end where it meets the rest.
    HighestScore,
}

impl Aim {
    /// Play that goes on for as long as it is told to.
    pub const HIGHEST_SCORE: Self = Self {
        quotas: Quotas::NONE,
        score: 0,
        best: Best::HighestScore,
    };

    /// Any plan with this `score` or more.
    pub fn scoring(score: usize) -> Self {
        Self {
            quotas: Quotas::NONE,
            score,
            best: Best::Any,
        }
    }

    /// Whether a play's score matters, and not only the board that it leaves.
    pub fn counts_points(&self) -> bool {
        let Self {
            quotas,
            score,
            best,
        } = self;
        quotas.is_empty() || *score > 0 || *best == Best::HighestScore
    }

    /// The points and cells that a play still lacks, if it has scored so much and `left` these cells.
    pub fn shortfall(&self, scored: usize, left: &Census) -> usize {
        let Self {
            quotas,
            score,
            best: _,
        } = self;
        let missing = quotas
            .iter()
            .map(|quota| quota.missing(left.count(quota.kind)));
        missing.fold(score.saturating_sub(scored), usize::saturating_add)
    }
}

/// How many cells of one kind a plan may leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Quota {
    pub kind: Kind,
    /// Below 0 where more is asked for than the board has.
    pub most_left: isize,
}

impl Quota {
    /// How many still have to go, of so many that are `left`.
    pub fn missing(self, left: usize) -> usize {
        (left as isize).saturating_sub(self.most_left).max(0) as usize
    }
}

/// At most one quota for each kind. Once a settled board meets them, so does every later one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Quotas {
    each: Vec<Quota>,
    clear_the_board: bool,
}

impl Quotas {
    pub const NONE: Self = Self {
        each: Vec::new(),
        clear_the_board: false,
    };

    pub fn new(mut each: Vec<Quota>, board: &Board, rulebook: Rulebook) -> Self {
        each.sort_by_key(|quota| quota.kind);
        let clear_the_board = !each.is_empty() && each == Self::to_clear(board, rulebook);
        Self {
            each,
            clear_the_board,
        }
    }

    /// Clearing is collecting everything: every colour and, where blasts can take it, all the rest.
    pub fn to_clear(board: &Board, rulebook: Rulebook) -> Vec<Quota> {
        let kinds = board.colours().map(Kind::Candy);
        let kinds = kinds.chain(rulebook.blasts.then_some(Kind::Colourless));
        kinds.map(|kind| Quota { kind, most_left: 0 }).collect()
    }

    /// Whether they are met by a cleared board, and by no other.
    pub fn clear_the_board(&self) -> bool {
        self.clear_the_board
    }
}

impl Deref for Quotas {
    type Target = [Quota];

    fn deref(&self) -> &[Quota] {
        &self.each
    }
}
