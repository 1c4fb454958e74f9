//! Counting the plans of a board from the plays of its parts.
//!
//! A plan is a play of each part, shuffled together, that falls short of the goal, and then a last
//! swap in one part that meets it. Plays of `a` and `b` swaps have `a + b` choose `a` shuffles.

use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};

use crate::game::{Goal, Swap};
use crate::run::{Halt, Ledger, Limits, Stop, Tally};
use crate::search::cuts::{Cut, Cuts};
use crate::search::mechanics::Mechanics;
use crate::search::part::Part;
use crate::search::target::{ANY_SCORE, Merit, Target};

/// A part is given up on after playing about this many bytes of boards.
const MOST_BYTES: usize = 64 << 20;
/// What a board or a kind of play takes beside its key, with its examples, roughly.
const ENTRY_BYTES: usize = 512;
/// Two examples show that a plan is not unique.
const EXAMPLES: usize = 2;

/// Plays that combine alike.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Kind {
    /// These two leave out the plan's last swap.
    swaps: usize,
    merit: Merit,
    /// The merit of the plan's last swap, or 0 if that is made elsewhere.
    last: Merit,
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

type Census<S> = BTreeMap<Kind, Plays<S>>;

/// Adds every plan to `tally`. Returns false, having added none, if a part has too many plays to list.
pub(super) fn count(
    parts: &[Part],
    ledger: &Ledger,
    limits: &Limits,
    cuts: Cuts,
    tally: &mut Tally,
) -> Result<bool, Halt> {
    let goal = ledger.problem().goal;
    let ceiling = |part: &Part| match goal {
        Goal::Clear => part.to_clear,
        _ if cuts.has(Cut::Ceiling) => part.points_at_most(),
        _ => ANY_SCORE,
    };
    let all_ceilings: Merit = parts.iter().map(ceiling).sum();
    let needed = super::target(ledger, &parts[0], cuts)
        .score
        .unwrap_or(all_ceilings);
    let mut so_far = Census::from([(Kind::default(), Plays::empty())]);
    let mut to_come = all_ceilings;
    for part in parts {
        let mut target = super::target(ledger, part, cuts);
        target.score = target
            .score
            .map(|score| score.saturating_sub(all_ceilings - ceiling(part)));
        let Some(census) = list(
            &*crate::search::mechanics(part, goal, cuts, limits)?,
            part,
            target,
            limits,
        )?
        else {
            return Ok(false);
        };
        to_come -= ceiling(part);
        let is_useful = |kind: Kind| {
            ledger.swap_limit().allows(kind.swaps + 1)
                && kind.merit < needed
                && kind.merit + kind.last + to_come >= needed
        };
        so_far = shuffle(&so_far, &census, is_useful, limits)?;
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
fn list(
    mechanics: &dyn Mechanics,
    part: &Part,
    target: Target,
    limits: &Limits,
) -> Result<Option<Census<Swap>>, Stop> {
    let mut census = Census::from([(Kind::default(), Plays::empty())]);
    let mut layer = BTreeMap::from([((mechanics.start().to_vec(), 0), Plays::empty())]);
    let (mut desk, mut steps) = (mechanics.desk(), Vec::new());
    let mut allowance = MOST_BYTES.min(limits.memory / 2);
    for swaps in 0.. {
        if layer.is_empty() || !target.limit.allows(swaps + 1) {
            break;
        }
        for ((key, merit), plays) in std::mem::take(&mut layer) {
            limits.check()?;
            // Rocks can still be moved in a part that is clear.
            let is_open = (merit < target.full_merit || target.score.is_none())
                && target.prospect(&mut *desk, &key, swaps, merit).is_some();
            if !is_open {
                continue;
            }
            desk.open(&key, target.order, &mut steps);
            for &step in &steps {
                let Some(left) = allowance.checked_sub(key.len() + ENTRY_BYTES + 16 * swaps) else {
                    return Ok(None);
                };
                allowance = left;
                let gain = desk.play(&key, step)?;
                let last = target.score.map_or(gain.deleted, |_| gain.points);
                let longer = || {
                    plays
                        .examples
                        .iter()
                        .map(|example| [example, &[step][..]].concat())
                };
                let mut note = |kind| {
                    census
                        .entry(kind)
                        .or_insert_with(Plays::none)
                        .add(plays.number, longer())
                };
                note(Kind {
                    swaps: swaps + 1,
                    merit: merit + last,
                    last: 0,
                });
                if last > 0 {
                    note(Kind { swaps, merit, last });
                }
                let mut next = Vec::new();
                desk.pack(&mut next);
                layer
                    .entry((next, merit + last))
                    .or_insert_with(Plays::none)
                    .add(plays.number, longer());
            }
        }
    }
    let spell = |(kind, Plays { number, examples }): (Kind, Plays<_>)| {
        let examples = examples
            .iter()
            .map(|steps| part.swaps(steps, mechanics.stride()))
            .collect_vec();
        (kind, Plays { number, examples })
    };
    Ok(Some(census.into_iter().map(spell).collect()))
}

/// The plays of two sets of parts together, of the kinds that are useful.
fn shuffle(
    one: &Census<Swap>,
    other: &Census<Swap>,
    is_useful: impl Fn(Kind) -> bool,
    limits: &Limits,
) -> Result<Census<Swap>, Stop> {
    let mut both = Census::new();
    let mut shuffles = BTreeMap::new();
    for (index, ((a, a_plays), (b, b_plays))) in iproduct!(one, other).enumerate() {
        limits.check_at(index)?;
        let kind = Kind {
            swaps: a.swaps + b.swaps,
            merit: a.merit + b.merit,
            last: a.last + b.last,
        };
        if (a.last > 0 && b.last > 0) || !is_useful(kind) {
            continue;
        }
        limits.check_memory(
            "the count",
            2 * both.len() * (ENTRY_BYTES + EXAMPLES * kind.swaps * size_of::<Swap>()),
        )?;
        let orders = *shuffles
            .entry((a.swaps, b.swaps))
            .or_insert_with(|| binomial(kind.swaps, b.swaps));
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
        both.entry(kind)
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
