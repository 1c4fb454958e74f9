//! The best plays found in each part, the bounds on those still unexplored, and what they add up to.
//!
//! A plan is *wanted* if it beats the ledger's best. Its swaps in one part are a play of that part.
//! Each such play is matched by one in the part's Pareto front, or lies within the bound on its
//! unexplored plays. So once none is left, the best choice from the fronts is the best plan.

use std::time::{Duration, Instant};

use itertools::Itertools;

use super::boards::{Action, SearchBoard};
use super::bounds::Reduction;
use super::cuts::Cut;
use super::demand::Demand;
use super::pareto::{self, ParetoFront};
use super::part::Part;
use super::target::{ANY_SCORE, NEVER, PlayBound, Target, Value, Wants};
use super::{Task, reasons};
use crate::game::{Aim, Best, SwapLimit};
use crate::run::{Error, Halt, Ledger, ProvedBy, Reason};

/// What is known of one part.
struct PartState {
    front: ParetoFront,
    unexplored: PlayBound,
    full_value: Value,
    /// The most swaps in any line of play, if that is known.
    longest_play: Option<usize>,
}

impl PartState {
    /// The length of its best play, if that has all the value there is.
    fn full_length(&self) -> Option<usize> {
        let best = self.front.best();
        (best.value == self.full_value).then_some(best.actions.len())
    }

    fn totals(&self) -> Totals {
        let swaps = self.full_length().unwrap_or(NEVER);
        Totals {
            value: self.front.best().value,
            ceiling: self.front.best().value.max(self.unexplored.score_at_most),
            swaps_to_goal: swaps.min(self.unexplored.swaps_at_least),
        }
    }
}

/// What some parts have found, and the bounds on their plays in a wanted plan.
#[derive(Clone, Copy, Default)]
struct Totals {
    value: Value,
    ceiling: usize,
    swaps_to_goal: usize,
}

impl Totals {
    fn plus(self, other: Self) -> Self {
        self.with(other, usize::strict_add)
    }

    fn with(self, other: Self, combine: fn(usize, usize) -> usize) -> Self {
        Self {
            value: combine(self.value, other.value),
            ceiling: combine(self.ceiling, other.ceiling),
            swaps_to_goal: combine(self.swaps_to_goal, other.swaps_to_goal),
        }
    }
}

/// Keeps the target in step with the ledger, and the ledger in step with the search.
pub(super) struct Incumbent<'a> {
    task: &'a Task<'a>,
    ledger: &'a Ledger,
    pub parts: &'a [Part<'a>],
    states: Vec<PartState>,
    /// The part being searched, and the sum of the rest.
    pub current: usize,
    others: Totals,
    /// The value that meets the goal.
    full_value: Value,
    /// Whether a shorter play can be worth more than a longer one.
    length_matters: bool,
    /// Grows with every better play.
    pub improvements: usize,
    improvements_sent: usize,
    /// Whether the parts have had the value to decide the problem, were length no matter.
    had_enough: bool,
    /// Replaying every small improvement of a long plan would take longer than finding it.
    quiet_until: Instant,
}

impl<'a> Incumbent<'a> {
    /// There has to be a part.
    pub fn new(task: &'a Task<'a>, parts: &'a [Part<'a>]) -> Self {
        let (ledger, cuts, is_points) = (task.ledger, task.cuts, task.demand.is_points());
        let is_limited = ledger.swap_limit() < ledger.start().most_swaps().into();
        let length_matters = ledger.aim().best == Best::FewestSwaps || is_limited;
        let full_value = match task.demand {
            Demand::Points(Some(score)) => score.saturating_sub(ledger.start().score()),
            Demand::Points(None) => Value::MAX,
            Demand::Everything | Demand::Candies(_) => parts.iter().map(|part| part.to_go).sum(),
        };
        let state = |part: &Part| PartState {
            front: ParetoFront::new(length_matters && is_points && parts.len() > 1),
            unexplored: PlayBound {
                swaps_at_least: 1,
                score_at_most: match cuts.has(Cut::Ceiling) {
                    true => part.points_at_most(),
                    false => ANY_SCORE,
                },
            },
            full_value: if is_points { full_value } else { part.to_go },
            longest_play: None,
        };
        let states = parts.iter().map(state).collect_vec();
        let totals = states[1..].iter().map(PartState::totals);
        Self {
            task,
            ledger,
            parts,
            current: 0,
            others: totals.fold(Totals::default(), Totals::plus),
            states,
            full_value,
            length_matters,
            improvements: 0,
            improvements_sent: 0,
            had_enough: false,
            quiet_until: Instant::now(),
        }
    }

    /// Turns to a part.
    pub fn enter(&mut self, part: usize) {
        let own = self.states[part].totals();
        self.others = self.total().with(own, usize::strict_sub);
        self.current = part;
    }

    /// Whether more search of a part can be of use.
    pub fn is_open(&self, part: usize) -> bool {
        let state = &self.states[part];
        state.unexplored != PlayBound::NO_PLAY
            && (self.length_matters || state.full_length().is_none())
    }

    /// What plays on from a board reached by `swaps` have to do, as hard as the plans known by now
    /// allow. `None` once the part or the problem is decided.
    pub fn target(&mut self, swaps: usize) -> Result<Option<Target>, Halt> {
        let has_enough = self.total().value >= self.deciding_value();
        let is_urgent = has_enough && !std::mem::replace(&mut self.had_enough, true);
        if is_urgent || Instant::now() >= self.quiet_until {
            self.publish()?;
        }
        if !self.is_open(self.current) || self.ledger.is_decided() {
            return Ok(None);
        }
        let own = &self.states[self.current];
        let (mut limit, mut wants) = (self.wanted_length(), Wants::AllGone);
        if !self.task.demand.is_points() {
            limit = limit.after(self.others.swaps_to_goal);
        } else {
            let news = own.full_value.min(own.front.to_beat(swaps + 1) + 1);
            wants =
                Wants::Points(news.max(self.wanted_value().saturating_sub(self.others.ceiling)));
        }
        let reduction = match self.task.demand {
            _ if !self.task.cuts.has(Cut::OneComponentAtATime) => Reduction::None,
            Demand::Everything => Reduction::OneComponentToClear,
            Demand::Points(_) | Demand::Candies(_) if self.length_matters => Reduction::None,
            Demand::Points(_) | Demand::Candies(_) => Reduction::OnePlayableComponent,
        };
        Ok(Some(Target {
            wants,
            limit: limit.min(own.full_length().map(|length| length - 1).into()),
            full_value: own.full_value,
            reduction,
            cuts: self.task.cuts,
        }))
    }

    /// Takes note of a play, which is only spelled out if it is news.
    pub fn consider(&mut self, value: Value, length: usize, actions: impl FnOnce() -> Vec<Action>) {
        let front = &mut self.states[self.current].front;
        self.improvements += usize::from(front.add(value, length, actions));
    }

    /// Records that a play which hits the target is matched by one considered, or has this `bound`.
    pub fn narrow(&mut self, bound: PlayBound) {
        let unexplored = &mut self.states[self.current].unexplored;
        *unexplored = unexplored.and(bound);
    }

    /// Finds the longest line of play on the current part's `board`, if a reason may use it.
    pub fn measure_longest_play(&mut self, board: &mut dyn SearchBoard) {
        let before = self.current.checked_sub(1).map(|part| &self.states[part]);
        if self.task.rulebook().swaps_make_runs
            && before.is_none_or(|state| state.longest_play.is_some())
            && self.states[self.current].full_length().is_none()
        {
            self.states[self.current].longest_play = reasons::longest_play(board);
        }
    }

    /// Whether the current part has turned out to be in no wanted plan.
    pub fn is_hopeless(&self) -> bool {
        let swaps = self.total().swaps_to_goal;
        !self.task.demand.is_points() && (swaps >= NEVER || !self.wanted_length().allows(swaps))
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
        let fronts = self.states.iter().map(|state| &state.front).collect_vec();
        let (ledger, limits) = (self.ledger, self.task.limits);
        let plays = pareto::choose(&fronts, ledger.swap_limit(), self.full_value, limits)?;
        let value: Value = plays.iter().map(|play| play.value).sum();
        let plan = (self.parts.iter().zip(plays))
            .flat_map(|(part, play)| part.swaps(&play.actions))
            .collect_vec();
        let claim = match self.task.demand.is_points() {
            true => Aim::scoring(ledger.start().score() + value.min(self.full_value)),
            false if value == self.full_value => ledger.aim().clone(),
            false => Aim::HIGHEST_SCORE,
        };
        ledger.offer(&plan, &claim)?;
        self.improvements_sent = self.improvements;
        Ok(())
    }

    /// No choice from the fronts is wanted, as the ledger has seen the best. So a wanted plan has a
    /// play within the bound of some part.
    fn prove(&self) -> Result<(), Error> {
        let (ledger, total) = (self.ledger, self.total());
        let bounds = self.states.iter().map(|state| state.unexplored);
        let unexplored = bounds.fold(PlayBound::NO_PLAY, PlayBound::or);
        let is_over = unexplored == PlayBound::NO_PLAY;

        // Play stops at the goal, so what lies beyond it is not known.
        if self.task.demand.is_points()
            && self.best_length().is_none()
            && (is_over || total.value < self.full_value)
        {
            let ceiling = if is_over { 0 } else { total.ceiling };
            let ceiling = ledger.start().score() + ceiling.max(self.wanted_value() - 1);
            ledger.prove_score_at_most(ceiling, self.reason(is_over))?;
        }
        let swaps = match self.task.demand {
            Demand::Everything => total.swaps_to_goal,
            Demand::Candies(_) if self.length_matters || is_over => total.swaps_to_goal,
            Demand::Points(Some(_)) if self.length_matters => unexplored.swaps_at_least,
            // One part or component is played to its end, which can put off the swaps that gain soonest.
            Demand::Points(_) | Demand::Candies(_) => return Ok(()),
        };
        // Read once, as SAT may find a plan at any moment.
        match self.best_length() {
            Some(length) => ledger.prove_swaps_at_least(swaps.min(length), self.reason(is_over)),
            None if swaps < NEVER => ledger.prove_swaps_at_least(swaps, self.reason(is_over)),
            None => ledger.prove_impossible(self.reason(is_over)),
        }
    }

    fn reason(&self, is_over: bool) -> Reason {
        let longest: Option<usize> = self.states.iter().map(|state| state.longest_play).sum();
        let has_no_plan = is_over && self.best_length().is_none();
        match longest.filter(|&swaps| has_no_plan && self.ledger.swap_limit().allows(swaps)) {
            Some(swaps) => reasons::short_play(self.task, swaps),
            None => ProvedBy::Search.into(),
        }
    }

    /// Whether to work up to the fewest swaps from below. Where each swap takes a run, plays are short
    /// and the bound on the swaps left is weak, so one pass is quicker.
    pub fn works_up_from_below(&self) -> bool {
        let is_fewest = self.ledger.aim().best == Best::FewestSwaps;
        is_fewest && !self.task.demand.is_points() && !self.task.rulebook().swaps_make_runs
    }

    /// Whether search works up from below, and has no plan yet to stop at.
    pub fn lacks_a_plan(&self) -> bool {
        self.works_up_from_below() && self.states[self.current].full_length().is_none()
    }

    fn wants_highest_score(&self) -> bool {
        self.task.demand == Demand::Points(None)
    }

    fn total(&self) -> Totals {
        self.others.plus(self.states[self.current].totals())
    }

    /// The least that a wanted plan has.
    fn wanted_value(&self) -> Value {
        match self.wants_highest_score() {
            true => self.ledger.best_score() + 1 - self.ledger.start().score(),
            false => self.full_value,
        }
    }

    /// That of the ledger's plan, if there is a goal to meet and it does.
    fn best_length(&self) -> Option<usize> {
        let length = self.ledger.best_length();
        length.filter(|_| !self.wants_highest_score())
    }

    /// The most swaps that a wanted plan has.
    fn wanted_length(&self) -> SwapLimit {
        let shorter = self.best_length().map(|length| length.saturating_sub(1));
        self.ledger.swap_limit().min(shorter.into())
    }

    /// The value beyond which there is nothing to find.
    fn deciding_value(&self) -> Value {
        let ceiling = self.ledger.bounds().score_at_most;
        match self.wants_highest_score() {
            true => ceiling - self.ledger.start().score(),
            false => self.full_value,
        }
    }
}
