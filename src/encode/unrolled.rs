//! A problem's formula, which grows as questions are put to it, and the reading of its models.

use super::plain::Plain;
use super::{
    Choice, Encoder, Encoding, Habits, Play, Settings, Technique, Turn, local, symbolic, tuned,
};
use crate::cnf::{
    Advice, Bound, Cardinality, Circuit, Formula, Lit, Mark, Model, Rule, Sum, Totals,
};
use crate::formats::flag;
use crate::game::{Aim, Game, SwapLimit};
use crate::run::{Error, Halt, Limits, Stop};

/// In analysed rounds, the mutexes mostly let a solver work back from the goal in fewer conflicts than this.
const CONFLICTS_BEFORE_ORDER: usize = 3000;

/// Which plans a formula has to admit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// One of the shortest plans, for each target that can be met.
    Decide,
    /// Every plan.
    Enumerate,
    /// Any good ones. A refutation proves nothing.
    Find,
}

/// Is there a plan of at most `swaps` swaps that has this `score` or more, and meets the formula's quotas?
#[derive(Clone, Copy, Debug)]
pub(crate) struct Question {
    pub score: usize,
    pub swaps: SwapLimit,
    /// A hint: no shorter plan meets the goal.
    pub swaps_at_least: usize,
}

impl Question {
    pub fn new(score: usize, swaps: SwapLimit) -> Self {
        Self {
            score,
            swaps,
            swaps_at_least: 0,
        }
    }
}

/// A question as literals: with all of them true, the formula's models are its plans.
#[derive(Clone, Debug)]
pub(crate) struct Query {
    pub question: Question,
    pub demands: Vec<Demand>,
    pub turns: Vec<Turn>,
    /// The score, for a caller that wants to maximise it.
    pub points: Sum,
    /// The running totals of each sequential counter among the demands.
    pub counters: Vec<Totals>,
    /// The formula before the counters that serve only this question.
    shared: Mark,
}

/// One condition of a question. It may be [`Lit::FALSE`], where encoding alone refutes the question.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Demand {
    pub rule: Rule,
    pub lit: Lit,
}

impl Query {
    pub fn assumptions(&self) -> Vec<Lit> {
        self.demands.iter().map(|demand| demand.lit).collect()
    }

    /// The swaps that `model` makes, in order. The plan may go on after its goal is met.
    pub fn decode(&self, model: &Model) -> Vec<Choice> {
        let choices = self.turns.iter().flat_map(|turn| &turn.choices);
        choices
            .copied()
            .filter(|choice| model.holds(choice.made))
            .collect()
    }
}

pub(crate) struct Unrolled {
    circuit: Circuit,
    encoder: Box<dyn Encoder>,
    settings: Settings,
    has_quotas: bool,
    score_ceiling: usize,
    turns: usize,
    /// Whether the order of play is given even where analysis covers every turn.
    orders_rounds: bool,
}

impl Unrolled {
    /// An empty formula for questions about `aim`; for the highest score, about any score.
    pub fn new(
        start: &Game,
        aim: &Aim,
        settings: &Settings,
        purpose: Purpose,
        limits: &Limits,
    ) -> Result<Self, Halt> {
        let mut settings = settings.clone();
        if purpose == Purpose::Enumerate && settings.encoding == Encoding::Auto {
            settings.without.push(Technique::Episodes);
        }
        let settings = settings.resolved_within(start, aim, limits)?;
        if let Some(technique) = settings
            .without
            .iter()
            .find(|technique| technique.is_for_solving())
        {
            let name = flag::name(technique);
            return Err(Error::Input(format!(
                "--without {name} is for solving; one formula has none"
            ))
            .into());
        }
        let mut circuit = Circuit::new(Formula::new(settings.names));
        let encoder: Box<dyn Encoder> = match settings.encoding {
            Encoding::Plain => Box::new(Plain::new(&mut circuit, start, aim, &settings, limits)?),
            Encoding::Tuned | Encoding::Auto => {
                tuned::encoder(start, aim, &settings, purpose, limits)?
            }
            Encoding::Local => local::encoder(start, aim, &settings, purpose, limits)?,
            Encoding::Symbolic => symbolic::encoder(start, aim, &settings, purpose, limits)?,
        };
        Ok(Self {
            // For a score it gains as often as it loses there, and with no special gems it loses.
            orders_rounds: settings.orders_swaps()
                && start.rulebook().blasts
                && aim.quotas.clear_the_board(),
            ..Self::of(circuit, encoder, aim, settings, start.score_ceiling())
        })
    }

    /// No play that `encoder` adds to `circuit` scores more than `score_ceiling`.
    pub(super) fn of(
        circuit: Circuit,
        encoder: Box<dyn Encoder>,
        aim: &Aim,
        settings: Settings,
        score_ceiling: usize,
    ) -> Self {
        Self {
            circuit,
            encoder,
            settings,
            has_quotas: !aim.quotas.is_empty(),
            score_ceiling,
            turns: 0,
            orders_rounds: false,
        }
    }

    /// The settings in force, with `auto` decided.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn habits(&self) -> Habits {
        self.encoder.habits()
    }

    /// The turns of the last question. Only a formula that has no more to add falls short of its swaps.
    pub fn turns(&self) -> usize {
        self.turns
    }

    /// Whether analysis has given out, or there is none.
    pub fn has_timeline(&self) -> bool {
        self.encoder.has_timeline()
    }

    /// Whether the solver is told to take a timeline's swaps in the order of play.
    pub fn is_ordered(&self) -> bool {
        self.has_timeline() && self.settings.orders_swaps()
    }

    pub fn formula(&self) -> &Formula {
        &self.circuit
    }

    /// See [`Encoder::boards`].
    pub(super) fn boards(&self) -> &[Vec<Lit>] {
        self.encoder.boards()
    }

    pub fn into_formula(self) -> Formula {
        self.circuit.into_formula()
    }

    pub fn all_of(&mut self, rule: Rule, lits: impl IntoIterator<Item = Lit>) -> Lit {
        self.circuit.rule = rule;
        self.circuit.and(lits)
    }

    /// Rules out the models in which all of `lits` are true.
    pub fn forbid(&mut self, rule: Rule, lits: impl IntoIterator<Item = Lit>) {
        self.circuit.rule = rule;
        self.circuit.add(lits.into_iter().map(|lit| !lit));
    }

    /// Encodes up to `swaps` rounds, and says whether that many have a round of their own.
    /// If not, the formula is as large as it will ever be.
    pub fn advance(&mut self, swaps: usize, limits: &Limits) -> Result<bool, Stop> {
        self.encoder.advance(&mut self.circuit, swaps, limits)
    }

    /// Encodes plans of up to `swaps` swaps, and returns a score that none of them passes.
    pub fn ceiling(&mut self, swaps: SwapLimit, limits: &Limits) -> Result<usize, Stop> {
        let play = self.encoder.unroll(&mut self.circuit, swaps, limits)?;
        self.turns = play.turns.len();
        Ok(play.points.ceiling())
    }

    /// Adds what `question` needs. The formula stays true of every earlier question.
    pub fn ask(&mut self, question: Question, limits: &Limits) -> Result<Query, Stop> {
        let Play {
            turns,
            rounds,
            points,
            collected,
        } = self
            .encoder
            .unroll(&mut self.circuit, question.swaps, limits)?;
        self.turns = turns.len();
        self.circuit.advice = self.advice(&turns, rounds);
        let shared = self.circuit.mark();
        let played = turns[..rounds.min(question.swaps_at_least)]
            .iter()
            .map(|turn| turn.swapped);
        let mut demands: Vec<Demand> = played
            .map(|lit| Demand {
                rule: Rule::Swap,
                lit,
            })
            .collect();

        let passes = Sum::count(turns[rounds..].iter().map(|turn| !turn.swapped));
        let most = question.swaps.most();
        let spare = most.map_or(0, |most| turns.len().saturating_sub(most));
        let (mut counters, is_out_of_reach) = (Vec::new(), question.score > self.score_ceiling);
        let mut at_least = |rule, sum: &Sum, target| {
            let Bound { lit, totals } = self.at_least(rule, sum, target, limits)?;
            counters.extend((!totals.is_empty()).then_some(totals));
            Ok(Demand { rule, lit })
        };
        demands.push(at_least(Rule::Swap, &passes, spare)?);
        let settled = |lit| Demand {
            rule: Rule::Score,
            lit,
        };
        demands.push(match is_out_of_reach {
            true => settled(Lit::FALSE),
            false => at_least(Rule::Score, &points, question.score)?,
        });
        demands.extend(self.has_quotas.then(|| settled(collected)));
        demands.retain(|demand| demand.lit != Lit::TRUE);
        self.circuit.check(limits)?;
        Ok(Query {
            question,
            demands,
            turns,
            points,
            counters,
            shared,
        })
    }

    /// Makes the demands of `query` part of the formula, for good.
    pub fn assert(&mut self, query: &Query) {
        for demand in &query.demands {
            self.circuit.rule = demand.rule;
            self.circuit.add([demand.lit]);
        }
    }

    /// Takes out the counters of `query`, which must be the last one asked, and any clause added since.
    pub fn retract(&mut self, query: Query) {
        self.circuit.rewind(query.shared);
    }

    /// The order of play, for these `turns`, of which so many are `rounds`.
    fn advice(&self, turns: &[Turn], rounds: usize) -> Advice {
        let after_conflicts = match self.is_ordered() && turns.len() > rounds {
            true => 0,
            false if self.orders_rounds => CONFLICTS_BEFORE_ORDER,
            false => return Advice::default(),
        };
        let swaps = turns
            .iter()
            .flat_map(|turn| &turn.choices)
            .map(|choice| choice.made);
        Advice {
            order: swaps.filter(|made| !made.is_constant()).collect(),
            after_conflicts,
        }
    }

    fn at_least(
        &mut self,
        rule: Rule,
        sum: &Sum,
        target: usize,
        limits: &Limits,
    ) -> Result<Bound, Stop> {
        let cardinality = match (self.settings.cardinality, self.settings.encoding) {
            (Some(chosen), _) => chosen,
            (None, Encoding::Plain) => Cardinality::Sequential,
            (None, _) => Cardinality::suited_to(sum, target),
        };
        self.circuit.rule = rule;
        cardinality.at_least(&mut self.circuit, sum, target, limits)
    }
}
