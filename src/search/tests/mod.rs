//! Each board, bound, cut and strategy against exhaustive play on the concrete engine.

mod answers;
mod boards;
mod bounds;
mod problems;
mod truth;

use super::space::BIT_SETS;
use super::*;

const SMALL: Tuning = Tuning {
    first_turn_words: 16,
    words_for_threads: 0,
    large_group_delay: 0,
};

fn task<'a>(ledger: &'a Ledger, limits: &'a Limits, off: &[Cut]) -> Task<'a> {
    Task {
        tuning: SMALL,
        ..Task::new(ledger, limits, off).unwrap()
    }
}

fn limits(threads: usize, memory: usize) -> Limits {
    let mut limits = Limits::default();
    (limits.threads, limits.memory) = (threads, memory);
    limits
}

fn roomy() -> Limits {
    limits(1, 1 << 30)
}

fn start(text: &str) -> Ledger {
    Ledger::new(&text.parse().unwrap())
}

/// The concrete board, and the two smallest boards of bit sets that the part fits in, and the largest.
fn spaces(task: &Task, part: &Part) -> Vec<StateSpace> {
    let mut on_bits = BIT_SETS.iter().filter_map(|make| make(task, part));
    let chosen = [on_bits.next(), on_bits.next(), on_bits.next_back()];
    let concrete = StateSpace::concrete(part, task.limits).unwrap();
    chosen.into_iter().flatten().chain([concrete]).collect()
}
