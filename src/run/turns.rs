//! One thread that two engines use in turn: it is the owner's, who may lend it out.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A thread that is lent goes back to its owner for one turn in this many.
const TURNS: u128 = 16;
const TURN: Duration = Duration::from_millis(25);

/// One engine's side of the arrangement.
#[derive(Clone, Debug)]
pub(crate) struct Turns {
    is_owner: bool,
    lent_from: Option<Instant>,
    owner_has_left: Arc<AtomicBool>,
}

impl Turns {
    /// The owner's side and the borrower's, for a thread that is lent after this much time, if ever.
    pub fn lent_after(delay: Option<Duration>) -> [Self; 2] {
        let (lent_from, owner_has_left) =
            (delay.map(|delay| Instant::now() + delay), Arc::default());
        [true, false].map(|is_owner| Self {
            is_owner,
            lent_from,
            owner_has_left: Arc::clone(&owner_has_left),
        })
    }

    /// Gives the thread to the borrower for good.
    pub fn leave(&self) {
        self.owner_has_left.store(true, Ordering::Relaxed);
    }

    pub(super) fn is_own(&self) -> bool {
        self.is_own_at(Instant::now())
    }

    pub(super) fn has_to_wait(&self) -> bool {
        self.is_owner && self.lent_from.is_some() && !self.is_own()
    }

    fn is_own_at(&self, time: Instant) -> bool {
        let lent_for = self
            .lent_from
            .and_then(|from| time.checked_duration_since(from));
        let is_lent =
            lent_for.is_some_and(|time| time.as_nanos() / TURN.as_nanos() % TURNS < TURNS - 1);
        self.is_owner != (is_lent || self.owner_has_left.load(Ordering::Relaxed))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Of the turns in the first 8 s, those that are the owner's. None is both's.
    fn owned([owner, borrower]: &[Turns; 2]) -> usize {
        let start = Instant::now() + TURN / 2;
        let times = (0..320).map(|turn| start + TURN * turn);
        let is_owned = |&time: &Instant| {
            assert_ne!(owner.is_own_at(time), borrower.is_own_at(time));
            owner.is_own_at(time)
        };
        times.filter(is_owned).count()
    }

    #[test]
    fn the_owner_keeps_some_turns_until_it_leaves() {
        assert_eq!(owned(&Turns::lent_after(Some(Duration::ZERO))), 20);
        let never_lent = Turns::lent_after(None);
        assert_eq!(owned(&never_lent), 320);
        never_lent[0].leave();
        assert_eq!(owned(&never_lent), 0);
    }
}
