//! How large a formula is, rule by rule.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Encoded;
use crate::cnf::{Rule, Size, Sizes};
use crate::encode::{Encoding, Settings, plain_size, rules_of};
use crate::game::{Game, Problem};
use crate::run::{Halt, Limits, Stop, require_bounded_play};

/// Tables put clauses of this many literals or more together.
pub(crate) const LONGEST: usize = 5;
/// A plain formula with more clauses than this is sized without being built.
const MOST_BUILT: u128 = 20_000_000;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Counts {
    /// A rule's name, or `total`.
    pub rule: String,
    pub variables: u128,
    pub clauses: u128,
    /// `None` for a formula that was not built.
    pub literals: Option<usize>,
    /// The number of clauses of each length.
    pub lengths: Option<BTreeMap<usize, usize>>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Stats {
    pub encoding: Encoding,
    /// Of the hard clauses: each rule, then the total. Empty if a limit was reached.
    pub rules: Vec<Counts>,
    pub soft_clauses: Option<usize>,
    /// Why some or all of the figures are missing.
    pub note: Option<String>,
}

impl Stats {
    pub fn of(problem: &Problem, settings: &Settings, limits: &Limits) -> Result<Self, Halt> {
        require_bounded_play(problem, "one formula")?;
        let settings = settings.resolved_within(&Game::start(problem), &problem.aim(), limits)?;
        let encoding = settings.encoding;
        let closed = (encoding == Encoding::Plain)
            .then(|| plain_size(problem, &settings))
            .flatten();
        let built = match closed {
            Some(sizes) if sizes.total().clauses > MOST_BUILT => {
                Err(Stop::Limit("too large to build".into()).into())
            }
            _ => Encoded::new(problem, &settings, limits),
        };
        let (rules, soft_clauses, note) = match (built, closed) {
            (Ok(export), _) => (
                counted(&export, limits)?,
                export.objective.map(|objective| objective.soft.len()),
                None,
            ),
            (Err(Halt::Stopped(Stop::Limit(_))), Some(sizes)) => (
                rows(problem, &sizes, |_| None),
                None,
                Some("not built; sized by its closed formula".into()),
            ),
            (Err(Halt::Stopped(stop @ (Stop::Limit(_) | Stop::Timeout))), _) => {
                (Vec::new(), None, Some(stop.to_string()))
            }
            (Err(halt), _) => return Err(halt),
        };
        Ok(Self {
            encoding,
            rules,
            soft_clauses,
            note,
        })
    }
}

fn counted(export: &Encoded, limits: &Limits) -> Result<Vec<Counts>, Stop> {
    let formula = &export.formula;
    let mut by_rule = Rule::ALL.map(|_| BTreeMap::new());
    for (index, (clause, &rule)) in formula.clauses().zip(formula.clause_rules()).enumerate() {
        limits.check_at(index)?;
        *by_rule[rule as usize].entry(clause.len()).or_default() += 1;
    }
    let mut total = BTreeMap::new();
    for (&length, count) in by_rule.iter().flatten() {
        *total.entry(length).or_default() += count;
    }
    Ok(rows(&export.problem, &formula.sizes(), |rule| {
        Some(rule.map_or(&total, |rule| &by_rule[rule as usize]).clone())
    }))
}

/// `lengths` is asked about each rule, and then about `None` for all of them.
fn rows(
    problem: &Problem,
    sizes: &Sizes,
    lengths: impl Fn(Option<Rule>) -> Option<BTreeMap<usize, usize>>,
) -> Vec<Counts> {
    let row = |rule: Option<Rule>| {
        let Size { variables, clauses } = rule.map_or(sizes.total(), |rule| sizes[rule]);
        let lengths = lengths(rule);
        Counts {
            rule: rule.map_or("total".into(), |rule| rule.to_string()),
            variables,
            clauses,
            literals: lengths
                .as_ref()
                .map(|lengths| lengths.iter().map(|(length, count)| length * count).sum()),
            lengths,
        }
    };
    rules_of(problem.rulebook())
        .map(Some)
        .chain([None])
        .map(row)
        .collect()
}
