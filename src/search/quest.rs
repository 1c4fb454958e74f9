//! What the search of each part still looks for, and what their findings add up to in the ledger.
//!
//! A plan is *wanted* if it beats the ledger's best. Its swaps in one part are a play of that part.
//! Each such play is matched by one in the part's front, or lies within the part's outlook. So once
//! no outlook is left, the best choice from the fronts is the best plan.

use std::time::{Duration, Instant};

use itertools::Itertools;

use super::cuts::{Cut, Cuts};
use super::front::{self, Front};
use super::mechanics::{Order, Step};
use super::part::Part;
use super::reasons;
use super::target::{ANY_SCORE, Merit, NEVER, Prospect, Target};
use crate::game::{Aim, Goal, SwapLimit};
use crate::run::{Error, Halt, Ledger, Limits, ProvedBy, Reason};

/// What is known of one part.
struct Progress {
    front: Front,
    outlook: Prospect,
    full_merit: Merit,
    /// That of the steps in its front.
    stride: usize,
    /// The most swaps in any line of play, if that is known.
    longest_play: Option<usize>,
}

impl Progress {
    /// The length of its best play, if that has all the merit there is.
    fn full_length(&self) -> Option<usize> {
        let best = self.front.best();
        (best.merit == self.full_merit).then_some(best.steps.len())
    }

    fn share(&self) -> Share {
        let to_clear = self.full_length().unwrap_or(NEVER);
        Share {
            merit: self.front.best().merit,
            ceiling: self.front.best().merit.max(self.outlook.score_at_most),
            swaps_to_clear: to_clear.min(self.outlook.swaps_at_least),
        }
    }
}

/// What some parts have found, and the bounds on their plays in a wanted plan.
#[derive(Clone, Copy, Default)]
struct Share {
    merit: Merit,
    ceiling: usize,
    swaps_to_clear: usize,
}

impl Share {
    fn with(self, other: Self, combine: fn(usize, usize) -> usize) -> Self {
        Self {
            merit: combine(self.merit, other.merit),
            ceiling: combine(self.ceiling, other.ceiling),
            swaps_to_clear: combine(self.swaps_to_clear, other.swaps_to_clear),
        }
    }
}

/// Keeps the target in step with the ledger, and the ledger in step with the search.
pub(super) struct Quest<'a> {
    ledger: &'a Ledger,
    limits: &'a Limits,
    pub cuts: Cuts,
    parts: &'a [Part<'a>],
    progress: Vec<Progress>,
    /// The part being searched, and the sum of the rest.
    current: usize,
    others: Share,
    /// The merit that meets the goal.
    full_merit: Merit,
    /// Whether a shorter play can be worth more than a longer one.
    length_matters: bool,
    /// Grows with every better play.
    pub improvements: usize,
    improvements_sent: usize,
    /// Whether the parts have had the merit to decide the problem, were length no matter.
    had_enough: bool,
    /// Replaying every small improvement of a long plan would take longer than finding it.
    quiet_until: Instant,
}

impl<'a> Quest<'a> {
    /// There has to be a part.
    pub fn new(ledger: &'a Ledger, limits: &'a Limits, cuts: Cuts, parts: &'a [Part<'a>]) -> Self {
        let problem = ledger.problem();
        let is_limited = ledger.swap_limit() < ledger.start().most_swaps().into();
        let length_matters = problem.min_swaps || is_limited;
        let full_merit = match problem.goal {
            Goal::Score(score) => score.saturating_sub(ledger.start().score()),
            Goal::Clear | Goal::Collect => parts.iter().map(|part| part.to_clear).sum(),
            Goal::MaxScore => Merit::MAX,
        };
        let clears = problem.goal == Goal::Clear;
        let progress = |part: &Part| Progress {
            front: Front::new(length_matters && !clears && parts.len() > 1),
            outlook: Prospect {
                swaps_at_least: 1,
                score_at_most: match cuts.has(Cut::Ceiling) {
                    true => part.points_at_most(),
                    false => ANY_SCORE,
                },
            },
            full_merit: if clears { part.to_clear } else { full_merit },
            stride: 1,
            longest_play: None,
        };
        let progress = parts.iter().map(progress).collect_vec();
        let shares = progress[1..].iter().map(Progress::share);
        Self {
            ledger,
            limits,
            cuts,
            parts,
            current: 0,
            others: shares.fold(Share::default(), |sum, share| {
                sum.with(share, usize::strict_add)
            }),
            progress,
            full_merit,
            length_matters,
            improvements: 0,
            improvements_sent: 0,
            had_enough: false,
            quiet_until: Instant::now(),
        }
    }

    /// Turns to a part, whose steps have this `stride`.
    pub fn enter(&mut self, part: usize, stride: usize) {
        self.others = self
            .total()
            .with(self.progress[part].share(), usize::strict_sub);
        self.current = part;
        self.progress[part].stride = stride;
    }

    /// Whether more search of a part can be of use.
    pub fn is_open(&self, part: usize) -> bool {
        let progress = &self.progress[part];
        progress.outlook != Prospect::NONE
            && (self.length_matters || progress.full_length().is_none())
    }

    /// What plays on from a board reached by `swaps` have to do, as hard as the plans known by now
    /// allow. `None` once the part or the problem is decided.
    pub fn target(&mut self, swaps: usize) -> Result<Option<Target>, Halt> {
        let has_enough = self.total().merit >= self.deciding_merit();
        let is_urgent = has_enough && !std::mem::replace(&mut self.had_enough, true);
        if is_urgent || Instant::now() >= self.quiet_until {
            self.publish()?;
        }
        if !self.is_open(self.current) || self.ledger.is_decided() {
            return Ok(None);
        }
        let own = &self.progress[self.current];
        let (mut limit, mut score) = (self.wanted_length(), None);
        if self.clears() {
            limit = limit.after(self.others.swaps_to_clear);
        } else {
            let news = own.full_merit.min(own.front.to_beat(swaps + 1) + 1);
            score = Some(news.max(self.wanted_merit().saturating_sub(self.others.ceiling)));
        }
        let order = match (
            self.cuts.has(Cut::OnePartAtATime),
            self.clears(),
            self.length_matters,
        ) {
            (true, true, _) => Order::OnePartToClear,
            (true, false, false) => Order::OnePlayablePart,
            _ => Order::Every,
        };
        Ok(Some(Target {
            score,
            limit: limit.min(own.full_length().map(|length| length - 1).into()),
            full_merit: own.full_merit,
            order,
            cuts: self.cuts,
        }))
    }

    /// Takes note of a play, which is only spelled out if it is news.
    pub fn consider(&mut self, merit: Merit, length: usize, steps: impl FnOnce() -> Vec<Step>) {
        let front = &mut self.progress[self.current].front;
        self.improvements += usize::from(front.add(merit, length, steps));
    }

    /// Records that a play which hits the target is matched by one considered, or has this `prospect`.
    pub fn narrow(&mut self, prospect: Prospect) {
        let outlook = &mut self.progress[self.current].outlook;
        *outlook = outlook.and(prospect);
    }

    /// Has `measure` find the longest line of play in the current part, if a reason may use it.
    pub fn measure_longest_play(&mut self, measure: impl FnOnce() -> Option<usize>) {
        let before = self.current.checked_sub(1).map(|part| &self.progress[part]);
        if self.ledger.start().rulebook().swaps_make_runs
            && before.is_none_or(|progress| progress.longest_play.is_some())
            && self.progress[self.current].full_length().is_none()
        {
            self.progress[self.current].longest_play = measure();
        }
    }

    /// Whether the current part has turned out to be in no wanted plan.
    pub fn is_hopeless(&self) -> bool {
        self.clears() && !self.is_wanted(self.total().swaps_to_clear)
    }

    /// Gives the ledger the best plan, and then the bounds.
    pub fn publish(&mut self) -> Result<(), Halt> {
        let started = Instant::now();
        if self.improvements > self.improvements_sent && !self.ledger.is_decided() {
            self.send()?;
        }
        if !self.ledger.is_decided() {
            self.prove()?;
        }
        self.quiet_until = Instant::now() + started.elapsed() * 20 + Duration::from_millis(5);
        Ok(())
    }

    fn send(&mut self) -> Result<(), Halt> {
        let fronts = self
            .progress
            .iter()
            .map(|progress| &progress.front)
            .collect_vec();
        let plays = front::choose(
            &fronts,
            self.ledger.swap_limit(),
            self.full_merit,
            self.limits,
        )?;
        let merit: Merit = plays.iter().map(|play| play.merit).sum();
        let plan = itertools::izip!(self.parts, &self.progress, plays)
            .flat_map(|(part, progress, play)| part.swaps(&play.steps, progress.stride))
            .collect_vec();
        let claim = match self.clears() {
            false => Aim::scoring(self.ledger.start().score() + merit.min(self.full_merit)),
            true if merit == self.full_merit => self.ledger.aim().clone(),
            true => Aim::HIGHEST_SCORE,
        };
        self.ledger.offer(&plan, &claim)?;
        self.improvements_sent = self.improvements;
        Ok(())
    }

    /// No choice from the fronts is wanted, as the ledger has seen the best. So a wanted plan has a
    /// play within some outlook.
    fn prove(&self) -> Result<(), Error> {
        let (ledger, total) = (self.ledger, self.total());
        let outlooks = self.progress.iter().map(|progress| progress.outlook);
        let outlook = outlooks.fold(Prospect::NONE, Prospect::or);
        let is_over = outlook == Prospect::NONE;

        // Play stops at the goal, so what lies beyond it is not known.
        if !self.clears()
            && self.best_length().is_none()
            && (is_over || total.merit < self.full_merit)
        {
            let ceiling = if is_over { 0 } else { total.ceiling };
            let ceiling = ledger.start().score() + ceiling.max(self.wanted_merit() - 1);
            ledger.prove_score_at_most(ceiling, self.reason(is_over))?;
        }
        let swaps = match ledger.problem().goal {
            Goal::Clear | Goal::Collect => total.swaps_to_clear,
            // Otherwise one part is played to its end, which can put off the swaps that score soonest.
            Goal::Score(_) if self.length_matters => outlook.swaps_at_least,
            Goal::Score(_) | Goal::MaxScore => return Ok(()),
        };
        match self.best_length() {
            _ if self.is_wanted(swaps) => ledger.prove_swaps_at_least(swaps, self.reason(is_over)),
            Some(length) => ledger.prove_swaps_at_least(length, self.reason(is_over)),
            None => ledger.prove_impossible(self.reason(is_over)),
        }
    }

    fn reason(&self, is_over: bool) -> Reason {
        let longest: Option<usize> = self
            .progress
            .iter()
            .map(|progress| progress.longest_play)
            .sum();
        let ledger = self.ledger;
        match longest.filter(|&swaps| {
            is_over && ledger.swap_limit().allows(swaps) && self.best_length().is_none()
        }) {
            Some(swaps) => reasons::short_play(ledger, swaps),
            None => ProvedBy::Search.into(),
        }
    }

    /// Whether to work up to the fewest swaps from below. Where each swap takes a run, plays are short
    /// and the bound on the swaps left is weak, so one pass is quicker.
    pub fn deepens(&self) -> bool {
        self.clears() && self.ledger.problem().min_swaps && self.can_go_on_for_ever()
    }

    /// Whether it deepens with no plan to stop at.
    pub fn lacks_a_plan(&self) -> bool {
        self.deepens() && self.progress[self.current].full_length().is_none()
    }

    pub fn can_go_on_for_ever(&self) -> bool {
        !self.ledger.start().rulebook().swaps_make_runs
    }

    fn clears(&self) -> bool {
        self.ledger.problem().goal == Goal::Clear
    }

    fn total(&self) -> Share {
        self.others
            .with(self.progress[self.current].share(), usize::strict_add)
    }

    /// The least that a wanted plan has.
    fn wanted_merit(&self) -> Merit {
        match self.ledger.problem().goal {
            Goal::MaxScore => self.ledger.best_score() + 1 - self.ledger.start().score(),
            Goal::Score(_) | Goal::Clear | Goal::Collect => self.full_merit,
        }
    }

    /// That of the ledger's plan, if there is a goal to meet and it does.
    fn best_length(&self) -> Option<usize> {
        let has_goal = self.ledger.problem().goal != Goal::MaxScore;
        self.ledger.best_length().filter(|_| has_goal)
    }

    /// The most swaps that a wanted plan has.
    fn wanted_length(&self) -> SwapLimit {
        let shorter = self.best_length().map(|length| length.saturating_sub(1));
        self.ledger.swap_limit().min(shorter.into())
    }

    /// Whether a plan of this many `swaps` that meets the goal would be wanted.
    fn is_wanted(&self, swaps: usize) -> bool {
        swaps < NEVER && self.wanted_length().allows(swaps)
    }

    /// The merit beyond which there is nothing to find.
    fn deciding_merit(&self) -> Merit {
        let ceiling = self.ledger.bounds().score_at_most;
        match self.ledger.problem().goal {
            Goal::MaxScore => ceiling - self.ledger.start().score(),
            Goal::Score(_) | Goal::Clear | Goal::Collect => self.full_merit,
        }
    }
}
