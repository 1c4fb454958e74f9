//! One engine's thread, which it may lend to another.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A thread that is lent goes back to its owner for one slice of time in this many.
const SLICES: u128 = 16;
const SLICE: Duration = Duration::from_millis(25);

/// One engine's side of the loan.
#[derive(Clone, Debug)]
pub(crate) struct Loan {
    is_owner: bool,
    starts: Option<Instant>,
    /// Of the borrower, and of the owner.
    has_left: Arc<[AtomicBool; 2]>,
}

impl Loan {
    /// The owner's side and the borrower's, for a thread that is lent after this much time, if ever.
    pub fn after(delay: Option<Duration>) -> [Self; 2] {
        let (starts, has_left) = (delay.map(|delay| Instant::now() + delay), Arc::default());
        [true, false].map(|is_owner| Self {
            is_owner,
            starts,
            has_left: Arc::clone(&has_left),
        })
    }

    /// Gives the thread to the other side for good.
    pub fn leave(&self) {
        self.has_left[usize::from(self.is_owner)].store(true, Ordering::Relaxed);
    }

    pub(super) fn has_thread(&self) -> bool {
        self.has_thread_at(Instant::now())
    }

    pub(super) fn has_to_wait(&self) -> bool {
        self.is_owner && self.starts.is_some() && !self.has_thread()
    }

    fn has_thread_at(&self, time: Instant) -> bool {
        let lent_for = self
            .starts
            .and_then(|start| time.checked_duration_since(start));
        let slice = lent_for.map(|time| time.as_nanos() / SLICE.as_nanos() % SLICES);
        self.has_left[usize::from(!self.is_owner)].load(Ordering::Relaxed)
            || self.is_owner == slice.is_none_or(|slice| slice == SLICES - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Of the first 320 slices, those in which each side has the thread.
    fn slices(sides: &[Loan; 2]) -> [usize; 2] {
        let start = Instant::now();
        let times = (0..320).map(|slice| start + SLICE * slice);
        (sides.each_ref()).map(|side| {
            times
                .clone()
                .filter(|&time| side.has_thread_at(time))
                .count()
        })
    }

    #[test]
    fn each_side_has_its_slices_until_the_other_leaves() {
        let (lent, kept) = (Loan::after(Some(Duration::ZERO)), Loan::after(None));
        assert_eq!([slices(&lent), slices(&kept)], [[20, 300], [320, 0]]);
        lent[1].leave();
        kept[0].leave();
        assert_eq!([slices(&lent)[0], slices(&kept)[1]], [320, 320]);
    }
}
