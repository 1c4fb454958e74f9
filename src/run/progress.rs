//! How far a run has got, for whoever looks from another thread.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::{Bounds, Ledger};
use crate::game::Goal;

/// A kind of work that can take long, and what [`Progress::done`] counts for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Work {
    /// Answering a problem. It counts nothing, and has a [`Standing`].
    Solving,
    /// Making the proof of an answer. It counts nothing.
    Proving,
    /// Plans found.
    Counting,
    /// Boards cross-checked.
    Checking,
    /// Making a disagreement smaller. It counts nothing.
    Shrinking,
    /// Clauses made.
    Encoding,
    /// Bytes written.
    Writing,
    /// Candidates for a puzzle.
    Judging,
    /// Positions that could be jobs.
    Splitting,
    /// Jobs whose files have been written or read.
    Filing,
    /// Runs of a sweep.
    Sweeping,
}

/// One piece of work in hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done.
    pub work: Work,
    /// The time since it began.
    pub elapsed: Duration,
    /// How much is done, in the unit of its kind of work.
    pub done: u128,
    /// How much there is to do, if that is known.
    pub total: Option<usize>,
    /// What is known of the problem being solved.
    pub standing: Option<Standing>,
}

/// The best plan so far, and what is proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Standing {
    /// What a plan has to achieve.
    pub goal: Goal,
    /// The score of the best plan.
    pub score: usize,
    /// The length of the best plan, if it meets the goal.
    pub swaps: Option<usize>,
    /// What has been proved about every plan.
    pub bounds: Bounds,
}

/// A window on a run from another thread. Its clones are the same window.
///
/// ```
/// use crushsat::{Options, RandomBoard, Status, solve};
///
/// let (problem, options) = (RandomBoard::new(20, 20, 6).problem(1)?, Options::default());
/// let outcome = std::thread::scope(|scope| {
///     let run = scope.spawn(|| solve(&problem, &options));
///     // The highest score is out of reach here, so settle for 20.
///     while !run.is_finished() {
///         let mut standings = options.watch.progress().into_iter().filter_map(|work| work.standing);
///         if standings.any(|standing| standing.score >= 20) {
///             options.cancel.cancel();
///         }
///         std::thread::sleep(std::time::Duration::from_millis(10));
///     }
///     run.join().unwrap()
/// })?;
/// assert!(outcome.status == Status::Unknown && outcome.plan.score >= 20);
/// # Ok::<(), crushsat::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Watch(Arc<Mutex<Tasks>>);

#[derive(Debug, Default)]
struct Tasks {
    begun: u64,
    in_hand: Vec<Task>,
}

#[derive(Debug)]
struct Task {
    number: u64,
    work: Work,
    started: Instant,
    done: u128,
    total: Option<usize>,
    ledger: Option<Arc<Ledger>>,
}

/// Keeps a piece of work on show until it is dropped.
#[must_use]
pub(crate) struct Shown {
    watch: Watch,
    number: u64,
}

impl Watch {
    /// The work in hand: the whole first, then its parts. It is empty before and after a run.
    pub fn progress(&self) -> Vec<Progress> {
        let progress = |task: &Task| Progress {
            work: task.work,
            elapsed: task.started.elapsed(),
            done: task.done,
            total: task.total,
            standing: task.ledger.as_ref().map(|ledger| Standing {
                goal: ledger.problem().goal,
                score: ledger.best_score(),
                swaps: ledger.best_length(),
                bounds: ledger.bounds(),
            }),
        };
        self.lock().in_hand.iter().map(progress).collect()
    }

    /// The ledger of the problem being solved, which holds the best plan so far.
    #[cfg(feature = "cli")]
    pub(crate) fn ledger(&self) -> Option<Arc<Ledger>> {
        let tasks = self.lock();
        tasks.in_hand.iter().find_map(|task| task.ledger.clone())
    }

    pub(crate) fn begin(&self, work: Work, total: Option<usize>) -> Shown {
        self.show(work, total, None)
    }

    /// Begins [`Work::Solving`].
    pub(crate) fn follow(&self, ledger: &Arc<Ledger>) -> Shown {
        self.show(Work::Solving, None, Some(ledger.clone()))
    }

    /// Raises the count of the latest `work` in hand, if there is any. Racers can both report.
    pub(crate) fn report(&self, work: Work, done: impl TryInto<u128>) {
        let mut tasks = self.lock();
        if let Some(task) = tasks.in_hand.iter_mut().rfind(|task| task.work == work) {
            task.done = task.done.max(done.try_into().unwrap_or(0));
        }
    }

    fn show(&self, work: Work, total: Option<usize>, ledger: Option<Arc<Ledger>>) -> Shown {
        let mut tasks = self.lock();
        tasks.begun += 1;
        let number = tasks.begun;
        tasks.in_hand.push(Task {
            number,
            work,
            started: Instant::now(),
            done: 0,
            total,
            ledger,
        });
        let watch = self.clone();
        Shown { watch, number }
    }

    fn lock(&self) -> MutexGuard<'_, Tasks> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Shown {
    fn drop(&mut self) {
        let mut tasks = self.watch.lock();
        tasks.in_hand.retain(|task| task.number != self.number);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::{Aim, Swap};

    #[test]
    fn work_shows_while_it_is_in_hand() {
        let watch = Watch::default();
        let counts = || Vec::from_iter(watch.progress().iter().map(|seen| (seen.work, seen.done)));
        let sweep = watch.begin(Work::Sweeping, Some(9));
        let ledger = Arc::new(Ledger::new(&"rrgr".parse().unwrap()));
        let solve = watch.follow(&ledger);
        for (work, done) in [(Work::Sweeping, 4), (Work::Sweeping, 3), (Work::Writing, 7)] {
            watch.report(work, done);
        }
        assert_eq!(counts(), [(Work::Sweeping, 4), (Work::Solving, 0)]);
        let plan = [Swap::new([1, 3], [1, 4])];
        ledger.offer(&plan, &Aim::scoring(1)).unwrap();
        assert_eq!(watch.progress()[1].standing.unwrap().score, 1);
        drop(sweep);
        assert_eq!(counts(), [(Work::Solving, 0)]);
        drop(solve);
        assert_eq!(counts(), []);
    }
}
