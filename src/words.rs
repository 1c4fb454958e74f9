//! Numbers in sentences.

/// "1 swap", "2,000 swaps", "3 candies".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let number = grouped(count);
    match noun.strip_suffix("dy") {
        _ if count == 1 => format!("1 {noun}"),
        Some(stem) => format!("{number} {stem}dies"),
        None => format!("{number} {noun}s"),
    }
}

fn grouped(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}
