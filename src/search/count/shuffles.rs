//! Counting the plans of a board from the plays of its parts.
//!
//! A plan is a play of each part, shuffled together, that falls short of the goal, and then a last
//! swap in one part that meets it. Plays of `a` and `b` swaps have `a + b` choose `a` shuffles.

use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};

use crate::game::Swap;
use crate::run::{Halt, Limits, Stop, Tally};
use crate::search::Task;
use crate::search::cuts::Cut;
use crate::search::part::Part;
use crate::search::space::StateSpace;
use crate::search::target::{ANY_SCORE, Target, Value, Wants};

/// A part is given up on after playing about this many bytes of boards.
const MOST_BYTES: usize = 64 << 20;
/// What a board or a profile of play takes beside its key, with its examples, roughly.
const ENTRY_BYTES: usize = 512;
/// Two examples show that a plan is not unique.
const EXAMPLES: usize = 2;

/// Plays that combine alike.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Profile {
    /// These two leave out the plan's last swap.
    swaps: usize,
    value: Value,
    /// The value of the plan's last swap, or 0 if that is made elsewhere.
    last: Value,
}

/// Some plays. Their number stops at the highest there is.
struct Plays<S> {
    number: u128,
    examples: Vec<Vec<S>>,
}

impl<S: Clone + PartialEq> Plays<S> {
    fn empty() -> Self {
        Self {
            number: 1,
            examples: vec![Vec::new()],
        }
    }

    fn none() -> Self {
        Self {
            number: 0,
            examples: Vec::new(),
        }
    }

    fn add(&mut self, number: u128, mut examples: impl Iterator<Item = Vec<S>>) {
        self.number = self.number.saturating_add(number);
        while self.examples.len() < EXAMPLES
            && let Some(example) = examples.next()
        {
            if !self.examples.contains(&example) {
                self.examples.push(example);
            }
        }
    }
}

type ByProfile<S> = BTreeMap<Profile, Plays<S>>;

/// Adds every plan to `tally`. Returns false, having added none, if a part has too many plays to list.
pub(super) fn count(task: &Task, parts: &[Part], tally: &mut Tally) -> Result<bool, Halt> {
    let (ledger, limits, cuts) = (task.ledger, task.limits, task.cuts);
    let ceiling = |part: &Part| match task.demand.is_points() {
        false => part.to_go,
        true if cuts.has(Cut::Ceiling) => part.points_at_most(),
        true => ANY_SCORE,
    };
    let all_ceilings: Value = parts.iter().map(ceiling).sum();
    let needed = match super::target(task, &parts[0]).wants {
        Wants::Points(points) => points,
        Wants::AllGone => all_ceilings,
    };
    let mut so_far = ByProfile::from([(Profile::default(), Plays::empty())]);
    let mut to_come = all_ceilings;
    for part in parts {
        let mut target = super::target(task, part);
        if let Wants::Points(points) = &mut target.wants {
            *points = points.saturating_sub(all_ceilings - ceiling(part));
        }
        let Some(by_profile) = list(task, part, target)? else {
            return Ok(false);
        };
        to_come -= ceiling(part);
        let is_useful = |profile: Profile| {
            ledger.swap_limit().allows(profile.swaps + 1)
                && profile.value < needed
                && profile.value + profile.last + to_come >= needed
        };
        so_far = shuffle(&so_far, &by_profile, is_useful, limits)?;
    }

    let mut plans = Plays::none();
    for plays in so_far.into_values() {
        plans.add(plays.number, plays.examples.into_iter());
    }
    for example in &plans.examples {
        if !tally.is_full() {
            tally.add_plan(ledger.offer(example, ledger.aim())?)?;
        }
    }
    tally.add(plans.number - plans.examples.len() as u128)?;
    // The highest number stands for any more, which the tally has to refuse.
    tally.add(u128::from(plans.number == u128::MAX))?;
    Ok(true)
}

/// The plays of one part that can be in a plan, or `None` if there are too many.
fn list(task: &Task, part: &Part, target: Target) -> Result<Option<ByProfile<Swap>>, Stop> {
    let space = &mut StateSpace::new(task, part)?;
    let mut by_profile = ByProfile::from([(Profile::default(), Plays::empty())]);
    let mut layer = BTreeMap::from([((space.board.start().to_vec(), 0), Plays::empty())]);
    let (limits, mut actions) = (task.limits, Vec::new());
    let mut budget = MOST_BYTES.min(limits.memory / 2);
    for swaps in 0.. {
        if layer.is_empty() || !target.limit.allows(swaps + 1) {
            break;
        }
        for ((key, value), plays) in std::mem::take(&mut layer) {
            limits.check()?;
            // Rocks can still be moved in a part that is clear.
            let is_open = (value < target.full_value || target.wants == Wants::AllGone)
                && target.is_in_reach(space, &key, swaps, value);
            if !is_open {
                continue;
            }
            space.board.open(&key, &mut actions);
            for &action in &actions {
                let Some(left) = budget.checked_sub(8 * key.len() + ENTRY_BYTES + 16 * swaps)
                else {
                    return Ok(None);
                };
                budget = left;
                let played = space.board.play(action)?;
                let last = match target.wants {
                    Wants::Points(_) => played.points,
                    Wants::AllGone => part.to_go - played.to_go - value,
                };
                let longer = || {
                    plays
                        .examples
                        .iter()
                        .map(|example| [example, &[action][..]].concat())
                };
                let mut note = |profile| {
                    by_profile
                        .entry(profile)
                        .or_insert_with(Plays::none)
                        .add(plays.number, longer())
                };
                note(Profile {
                    swaps: swaps + 1,
                    value: value + last,
                    last: 0,
                });
                if last > 0 {
                    note(Profile { swaps, value, last });
                }
                layer
                    .entry((space.board.key(), value + last))
                    .or_insert_with(Plays::none)
                    .add(plays.number, longer());
            }
        }
    }
    let spell = |(profile, Plays { number, examples }): (Profile, Plays<_>)| {
        let examples = examples
            .iter()
            .map(|actions| part.swaps(actions))
            .collect_vec();
        (profile, Plays { number, examples })
    };
    Ok(Some(by_profile.into_iter().map(spell).collect()))
}

/// The plays of two sets of parts together, of the profiles that are useful.
fn shuffle(
    one: &ByProfile<Swap>,
    other: &ByProfile<Swap>,
    is_useful: impl Fn(Profile) -> bool,
    limits: &Limits,
) -> Result<ByProfile<Swap>, Stop> {
    let mut both = ByProfile::new();
    let mut shuffles = BTreeMap::new();
    for (index, ((a, a_plays), (b, b_plays))) in iproduct!(one, other).enumerate() {
        limits.check_at(index)?;
        let profile = Profile {
            swaps: a.swaps + b.swaps,
            value: a.value + b.value,
            last: a.last + b.last,
        };
        if (a.last > 0 && b.last > 0) || !is_useful(profile) {
            continue;
        }
        limits.check_memory(
            "the count",
            2 * both.len() * (ENTRY_BYTES + EXAMPLES * profile.swaps * size_of::<Swap>()),
        )?;
        let orders = *shuffles
            .entry((a.swaps, b.swaps))
            .or_insert_with(|| binomial(profile.swaps, b.swaps));
        let number = a_plays
            .number
            .saturating_mul(b_plays.number)
            .saturating_mul(orders);
        let examples = iproduct!(&a_plays.examples, &b_plays.examples, [false, true]).map(
            |(x, y, is_reversed)| {
                let ((x, x_last), (y, y_last)) = (x.split_at(a.swaps), y.split_at(b.swaps));
                if is_reversed {
                    [y, x, x_last, y_last]
                } else {
                    [x, y, x_last, y_last]
                }
                .concat()
            },
        );
        both.entry(profile)
            .or_insert_with(Plays::none)
            .add(number, examples);
    }
    Ok(both)
}

/// `n` choose `k`, or the highest number if that is more.
fn binomial(n: usize, k: usize) -> u128 {
    let k = k.min(n - k) as u128;
    let grow = |so_far: u128, i: u128| {
        // The product is a multiple of `i`, and is divided in two pieces so that it never overflows early.
        let factor = n as u128 - k + i;
        (so_far / i)
            .checked_mul(factor)?
            .checked_add(so_far % i * factor / i)
    };
    (1..=k).try_fold(1, grow).unwrap_or(u128::MAX)
}
