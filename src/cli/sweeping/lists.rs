//! The values of a flag that a sweep varies.

use std::iter;

use clap::ValueEnum;
use itertools::Itertools;

use crate::encode::Technique;
use crate::formats::flag;
use crate::sweep::grid::MAX_RUNS;

/// A number, `LOW..HIGH` with both ends, or `LOW..HIGH:STEP`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    low: u64,
    high: u64,
    step: usize,
}

pub(super) fn span(text: &str) -> Result<Span, String> {
    let (ends, step) = text.split_once(':').unwrap_or((text, "1"));
    let mut marks = ["..=", "..", "-"].into_iter();
    let (low, high) = marks
        .find_map(|mark| ends.split_once(mark))
        .unwrap_or((ends, ends));
    match (low.trim().parse(), high.trim().parse(), step.trim().parse()) {
        (Ok(low), Ok(high), Ok(step @ 1..)) if low <= high => Ok(Span { low, high, step }),
        _ => Err("expected numbers or rising ranges, such as 4,6,8 or 1..10 or 10..100:5".into()),
    }
}

/// The numbers of `spans`, each once. It ends early if there are more than any sweep may have.
pub(super) fn numbers(spans: &[Span]) -> Vec<u64> {
    let all = spans
        .iter()
        .flat_map(|span| (span.low..=span.high).step_by(span.step));
    all.unique().take(MAX_RUNS + 1).collect()
}

pub(super) fn sizes(spans: &[Span]) -> Vec<usize> {
    let size = |number| usize::try_from(number).unwrap_or(usize::MAX);
    numbers(spans).into_iter().map(size).collect()
}

/// Limits on swaps, where `None` is no limit.
#[derive(Clone, Copy, Debug)]
pub(super) struct SwapLimits(Option<Span>);

pub(super) fn swap_limits(text: &str) -> Result<SwapLimits, String> {
    match text {
        "none" => Ok(SwapLimits(None)),
        _ => span(text)
            .map(Some)
            .map(SwapLimits)
            .map_err(|why| why + ", or none"),
    }
}

pub(super) fn swaps(limits: &[SwapLimits]) -> Vec<Option<usize>> {
    let spans = limits.iter().filter_map(|limits| limits.0).collect_vec();
    let unlimited = (spans.len() < limits.len()).then_some(None);
    sizes(&spans)
        .into_iter()
        .map(Some)
        .chain(unlimited)
        .collect()
}

/// Techniques that are left out together, in a fixed order.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct LeftOut(pub Vec<Technique>);

pub(super) fn left_out(text: &str) -> Result<LeftOut, String> {
    let all = Technique::value_variants();
    let names = text.split('+').filter(|&name| name != "none");
    let named: Vec<Technique> = names
        .map(|name| Technique::from_str(name, false))
        .try_collect()
        .map_err(|_| {
            let mut known = all.iter().map(flag::name);
            format!(
                "expected none, or some of these joined by +: {}",
                known.join(", ")
            )
        })?;
    let ordered = all.iter().filter(|technique| named.contains(technique));
    Ok(LeftOut(ordered.copied().collect()))
}

/// Each of a few `values` once.
pub(super) fn distinct<T: Clone + PartialEq>(values: &[T]) -> Vec<T> {
    let firsts = values.iter().enumerate();
    let firsts = firsts.filter(|&(index, value)| !values[..index].contains(value));
    firsts.map(|(_, value)| value.clone()).collect()
}

/// The `values` of a flag, or just `None` if it was not given.
pub(super) fn or_unset<T>(values: Vec<T>) -> Vec<Option<T>> {
    let unset = iter::repeat_with(|| None).take(usize::from(values.is_empty()));
    values.into_iter().map(Some).chain(unset).collect()
}
