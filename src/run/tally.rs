//! A count of plans, as far as it has got.

use super::{Error, Halt, Stop};
use crate::game::{Goal, Problem, Replay};

/// Two examples show that a plan is not unique.
const EXAMPLES: usize = 2;

#[derive(Clone, Debug)]
pub(crate) struct Tally {
    /// Never more than the limit.
    pub plans: u128,
    /// Whether there are no other plans. It is false at the limit, even if that is their number.
    pub complete: bool,
    /// Whether there is no end of them, as play can go round in a circle. `plans` is then just some.
    pub infinite: bool,
    /// The first two plans.
    pub examples: Vec<Replay>,
    /// What ended the count early, unless that was the limit on plans.
    pub stopped: Option<Stop>,
    limit: Option<u128>,
}

impl Tally {
    /// Has `count` add the problem's plans until there are no more or the tally is full.
    pub fn take(
        problem: &Problem,
        limit: Option<u64>,
        count: impl FnOnce(&mut Tally) -> Result<(), Halt>,
    ) -> Result<Self, Error> {
        if problem.goal == Goal::MaxScore {
            return Err(Error::Input(
                "counting needs a goal: add --score S, --clear or --collect C".into(),
            ));
        }
        if problem.min_swaps {
            let hint = "to count the shortest plans, give their length as --swaps K, not min-swaps";
            return Err(Error::Input(hint.into()));
        }
        let mut tally = Self {
            plans: 0,
            complete: false,
            infinite: false,
            examples: Vec::new(),
            stopped: None,
            limit: limit.map(u128::from),
        };
        if !tally.is_full() {
            match count(&mut tally) {
                Ok(()) => tally.complete = !tally.is_full() && !tally.infinite,
                Err(Halt::Stopped(stop)) => tally.stopped = Some(stop),
                Err(Halt::Failed(error)) => return Err(error),
            }
        }
        Ok(tally)
    }

    pub fn is_full(&self) -> bool {
        self.limit == Some(self.plans)
    }

    pub fn wants_example(&self) -> bool {
        self.examples.len() < EXAMPLES
    }

    pub fn add(&mut self, plans: u128) -> Result<(), Stop> {
        let sum = self.plans.checked_add(plans);
        self.plans = sum
            .unwrap_or(u128::MAX)
            .min(self.limit.unwrap_or(u128::MAX));
        if sum.is_none() && !self.is_full() {
            return Err(Stop::Limit("the count does not fit in 128 bits".into()));
        }
        Ok(())
    }

    pub fn add_plan(&mut self, plan: Replay) -> Result<(), Stop> {
        if self.wants_example() {
            self.examples.push(plan);
        }
        self.add(1)
    }
}
