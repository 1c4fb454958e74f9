//! Results as plain text.

use itertools::Itertools;

use crate::formats::board::collect;
use crate::formats::flag;
use crate::game::{Cell, Goal, Problem, Replay};
use crate::run::ProvedBy;
use crate::solve::reasons::feat;
use crate::solve::{Covers, Engine, Outcome, Proof, Status};
use crate::words::counted;

/// The verdict, the plan, what is known if a limit was reached, and the work done.
pub(crate) fn outcome(problem: &Problem, outcome: &Outcome) -> String {
    let mut lines = vec![verdict(problem, outcome)];
    if outcome.status != Status::Impossible {
        lines.extend(plan(&outcome.plan));
    }
    if outcome.status == Status::Unknown {
        lines.push(format!("bounds: {}", bounds(problem, outcome.bounds)));
    }
    lines.extend(outcome.advice.as_ref().map(|tips| format!("try: {tips}")));
    lines.extend(
        outcome
            .reason
            .as_ref()
            .map(|reason| format!("why: {reason}")),
    );
    lines.extend(other_moves(problem, outcome));
    lines.extend(outcome.proof.as_ref().map(proof));
    lines.push(effort(outcome));
    lines.join("\n") + "\n"
}

/// Someone who types in another game's puzzle gets "impossible", and should learn why.
fn other_moves(problem: &Problem, outcome: &Outcome) -> Option<String> {
    let has_gap = || (problem.board.sites()).any(|site| problem.board[site] == Cell::Empty);
    let applies = outcome.status == Status::Impossible && !problem.rulebook().swaps_with_empty;
    let hint = "hint: if candies can move into empty cells in your game, set --game, or --moves: slide, free, box or push";
    (applies && has_gap()).then(|| hint.into())
}

fn proof(proof: &Proof) -> String {
    let (claim, flag) = (&proof.claim, "--proof-from rules");
    let encoding = proof.encoding.unwrap_or_default();
    match proof.covers {
        Covers::Rules => format!("proof: {claim}, from the rules alone"),
        Covers::Encoding => format!(
            "proof: {claim}, if the {encoding} encoding's analysis is right; {flag} does without it"
        ),
        Covers::Counting => {
            format!("proof: only the empty clause, as counting alone shows that {claim}")
        }
        Covers::Nothing => format!(
            "proof: only the empty clause, which certifies nothing, as the {encoding} encoding \
             decided by itself; try {flag}"
        ),
    }
}

/// Each swap with its points, then the total.
pub(crate) fn plan(played: &Replay) -> Vec<String> {
    let from_swaps: usize = played.moves.iter().map(|played| played.points).sum();
    let from_start = played.score - from_swaps;
    let start = (from_start > 0).then(|| format!("start: +{from_start} before any swap"));
    let swaps = played
        .moves
        .iter()
        .map(|played| played.swap.to_string())
        .collect_vec();
    let swap_width = swaps.iter().map(String::len).max().unwrap_or(0);
    let number_width = swaps.len().to_string().len() + 2;
    let moves = swaps
        .iter()
        .zip(&played.moves)
        .zip(1..)
        .map(|((swap, played), number)| {
            format!(
                "{number:number_width$}. {swap:swap_width$}  +{}",
                played.points
            )
        });
    let left = match (played.cleared, played.board.candies()) {
        (true, _) => "board cleared".into(),
        (false, 0) => "no candy left, but the board is not empty".into(),
        (false, candies) => format!("{} left", counted(candies, "candy")),
    };
    let total = format!("score: {}, {left}", played.score);
    start.into_iter().chain(moves).chain([total]).collect()
}

/// What has been proved about the quantity that `problem` asks for.
pub(crate) fn bounds(problem: &Problem, bounds: crate::run::Bounds) -> String {
    let score = format!("no plan scores more than {}", bounds.score_at_most);
    let swaps = format!(
        "the goal takes at least {}",
        counted(bounds.swaps_at_least, "swap")
    );
    match problem.goal {
        Goal::MaxScore => score,
        Goal::Clear | Goal::Collect => swaps,
        Goal::Score(_) => format!("{swaps}, and {score}"),
    }
}

/// What `played` takes of each colour to collect, if that is the goal.
pub(crate) fn collected(problem: &Problem, played: &Replay) -> Option<String> {
    problem
        .collected(&played.board)
        .as_ref()
        .map(collect::write)
}

pub(crate) fn verdict(problem: &Problem, outcome: &Outcome) -> String {
    let (aim, swaps) = (problem.aim(), counted(outcome.plan.moves.len(), "swap"));
    let within = problem.swaps.map_or_else(String::new, |most| {
        format!(" within {}", counted(most, "swap"))
    });
    let achieved = match problem.goal {
        Goal::Clear => format!("cleared in {swaps}"),
        Goal::Collect => format!(
            "collected {} in {swaps}",
            collected(problem, &outcome.plan).unwrap_or_default()
        ),
        Goal::Score(_) | Goal::MaxScore => format!("score {} in {swaps}", outcome.plan.score),
    };
    match (outcome.status, problem.goal) {
        (Status::Solved, _) if !outcome.optimal => format!("solved: {achieved}"),
        (Status::Solved, Goal::MaxScore) => format!("solved: {achieved}, proved highest{within}"),
        (Status::Solved, _) => format!("solved: {achieved}, proved shortest"),
        (Status::Impossible, _) => {
            format!("impossible: no plan {}{within}", feat(problem, aim.score))
        }
        (Status::Unknown, _) => {
            let why = outcome.stopped.as_ref();
            let why = why.map_or_else(|| "not decided".into(), ToString::to_string);
            let so_far = if outcome.plan.meets(&aim) {
                format!("the best so far is {achieved}")
            } else if outcome.plan.moves.is_empty() {
                "no plan was found".into()
            } else {
                let taken =
                    collected(problem, &outcome.plan).map(|counts| format!(", with {counts}"));
                format!(
                    "no plan was found, and this came closest{}",
                    taken.unwrap_or_default()
                )
            };
            format!("unknown: {why}; {so_far}")
        }
    }
}

fn effort(outcome: &Outcome) -> String {
    let mut parts = vec![flag::name(&outcome.engine)];
    // What SAT had built by the time that search won is beside the point.
    let used_formula = outcome.engine != Engine::Search || outcome.proof.is_some();
    if let Some(encoding) = outcome.encoding.filter(|_| used_formula) {
        parts.push(format!("{encoding} encoding"));
    }
    if used_formula && outcome.variables > 0 && outcome.clauses > 0 {
        parts.push(counted(outcome.variables, "variable"));
        parts.push(counted(outcome.clauses, "clause"));
    }
    parts.extend(
        outcome
            .proved_by
            .map(|by| format!("proved by {}", prover(by))),
    );
    parts.push(format!("{:.2} s", outcome.elapsed.as_secs_f64()));
    format!("engine: {}", parts.join(", "))
}

fn prover(by: ProvedBy) -> &'static str {
    match by {
        ProvedBy::Counting => "counting",
        ProvedBy::Analysis => "its analysis",
        ProvedBy::Solver => "the SAT solver",
        ProvedBy::Search => "search",
    }
}
