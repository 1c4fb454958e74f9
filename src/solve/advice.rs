//! What to try after "unknown".

use super::{Engine, Options, ProofFrom};
use crate::encode::Encoding;
use crate::game::{Goal, SwapLimit};
use crate::run::{Ledger, Stop};

/// More room first, then another method, then an easier question.
pub(super) fn after(stop: &Stop, ledger: &Ledger, options: &Options) -> String {
    let room = match stop {
        Stop::Timeout => Some("a longer --timeout"),
        Stop::Limit(cause) if cause.contains("--memory") => Some("more --memory"),
        Stop::Limit(_) | Stop::Cancelled => None,
    };
    let mut tips = Vec::from_iter(room.map(String::from));
    if ledger.is_decided() {
        // Only the proof is missing.
        if options.proof_from == ProofFrom::Encoding && ledger.swap_limit() != SwapLimit::Unlimited
        {
            tips.push("--proof-from rules, which needs no solver on a small board".into());
        }
        tips.push("leaving out --proof, for the answer alone".into());
    } else {
        tips.extend(other_method(options).map(String::from));
        tips.extend(easier_question(ledger));
    }
    match tips.is_empty() {
        true => "letting it run for longer".into(),
        false => tips.join("; or "),
    }
}

fn other_method(options: &Options) -> Option<&'static str> {
    match options.engine {
        Engine::Search => Some("--engine auto, as SAT does better on large sparse boards"),
        _ if options.encoding == Encoding::Plain => Some("the default --encoding, which is faster"),
        Engine::Sat => Some("--engine auto, as search does better on small dense boards"),
        Engine::Race | Engine::Auto => None,
    }
}

fn easier_question(ledger: &Ledger) -> Option<String> {
    let (problem, score) = (ledger.problem(), ledger.best_score());
    let open_from = ledger.bounds().swaps_at_least.max(1);
    let fewer_swaps = match problem.swaps.and(ledger.swap_limit().most()) {
        None => Some("a limit on --swaps".into()),
        Some(most) => (open_from < most).then(|| format!("fewer --swaps than {most}")),
    };
    match (problem.goal, ledger.best_length()) {
        (Goal::MaxScore, _) => fewer_swaps.or(Some(format!(
            "--score {}, to ask only for a better plan",
            score + 1
        ))),
        (_, Some(_)) => Some("leaving out --min-swaps, if this plan is short enough".into()),
        (_, None) if problem.min_swaps => {
            Some("leaving out --min-swaps, to ask for any plan".into())
        }
        (Goal::Score(target), None) if target > score + 1 => {
            Some(format!("a --score between {score} and {target}"))
        }
        (Goal::Collect, None) => Some("fewer candies to --collect".into()),
        (Goal::Score(_) | Goal::Clear, None) => fewer_swaps,
    }
}
