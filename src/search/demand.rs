//! The kinds of goal that search knows.

use crate::game::{Aim, Best, Kind, Quota};
use crate::run::Stop;

/// What a plan has to gain. Every bound and cut says for each of these whether it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Demand {
    /// So many points, the starting board's included. `None` is as many as there can be.
    Points(Option<usize>),
    /// All that has to go before the board is cleared.
    Everything,
    /// Some candies of some colours.
    Candies(Vec<Quota>),
}

impl Demand {
    pub fn of(aim: &Aim) -> Result<Self, Stop> {
        let Aim {
            quotas,
            score,
            best,
        } = aim;
        let is_of_candies = |quota: &Quota| matches!(quota.kind, Kind::Candy(_));
        match (quotas.is_empty(), *score, best) {
            (true, 0, Best::HighestScore) => Ok(Self::Points(None)),
            (true, _, Best::Any | Best::FewestSwaps) => Ok(Self::Points(Some(*score))),
            (false, 0, Best::Any | Best::FewestSwaps) if quotas.clear_the_board() => {
                Ok(Self::Everything)
            }
            (false, 0, Best::Any | Best::FewestSwaps) if quotas.iter().all(is_of_candies) => {
                Ok(Self::Candies(quotas.to_vec()))
            }
            _ => Err(Stop::Limit("search cannot take this mix of goals".into())),
        }
    }

    pub fn is_points(&self) -> bool {
        match self {
            Self::Points(_) => true,
            Self::Everything | Self::Candies(_) => false,
        }
    }
}
