//! Where numbers go along an axis, and which of them get a tick.

use itertools::Itertools;

/// Roughly the most ticks on an axis.
const TICKS: f64 = 10.0;
/// How far below the least positive number a logarithmic axis puts zero, in decades.
const ZERO_GAP: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scale {
    Linear,
    /// Zero, as in a count of conflicts, gets a place of its own at the low end.
    Log,
}

pub(super) struct Axis {
    scale: Scale,
    /// The ends, as logarithms on that scale.
    low: f64,
    high: f64,
    pub ticks: Vec<f64>,
}

impl Axis {
    /// An axis over `values`, which are finite and not none, nor negative on a logarithmic scale.
    pub fn over(values: &[f64], scale: Scale) -> Self {
        let positive = values.iter().copied().filter(|&value| value > 0.0);
        match positive.minmax().into_option() {
            Some((least, most)) if scale == Scale::Log => {
                Self::logarithmic(least, most, values.contains(&0.0))
            }
            _ => Self::linear(values),
        }
    }

    fn linear(values: &[f64]) -> Self {
        let ends = values.iter().copied().minmax().into_option();
        let (mut least, mut most) = ends.unwrap_or_default();
        let size = least.abs().max(most.abs());
        if most - least <= (size * 1e-9).max(1e-100) {
            let room = (size / 10.0).max(1.0);
            (least, most) = (least - room, most + room);
        }
        let is_whole = values.iter().all(|value| value.fract() == 0.0);
        let rough = ((most - least) / TICKS).max(f64::from(is_whole));
        let decade = 10f64.powf(rough.log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|digit| digit * decade);
        let step = steps.into_iter().find(|&step| step >= rough);
        let step = step.unwrap_or(10.0 * decade);
        let (first, last) = ((least / step + 1e-9).floor(), (most / step - 1e-9).ceil());
        Self {
            scale: Scale::Linear,
            low: first * step,
            high: last * step,
            ticks: (first as i64..=last as i64)
                .map(|index| index as f64 * step)
                .collect(),
        }
    }

    fn logarithmic(least: f64, most: f64, has_zero: bool) -> Self {
        let first = least.log10().floor().max(-300.0) as i32;
        let last = (most.log10().ceil() as i32).max(first + 1);
        let digits: &[f64] = match most / least < 500.0 {
            true => &[1.0, 2.0, 5.0],
            false => &[1.0],
        };
        let stride = (f64::from(last - first) / TICKS).ceil() as usize;
        let ticks = (first..last + stride as i32)
            .step_by(stride)
            .flat_map(|power| digits.iter().map(move |digit| digit * 10f64.powi(power)))
            .collect_vec();
        let from = ticks.iter().rposition(|&tick| tick <= least).unwrap_or(0);
        let to = ticks.iter().position(|&tick| tick >= most);
        let to = to.unwrap_or(usize::MAX).max(from + 1).min(ticks.len() - 1);
        let ticks = &ticks[from.min(to - 1)..=to];
        let zero = has_zero.then_some(0.0);
        Self {
            scale: Scale::Log,
            low: ticks[0].log10() - if has_zero { ZERO_GAP } else { 0.0 },
            high: ticks[ticks.len() - 1].log10(),
            ticks: zero.into_iter().chain(ticks.iter().copied()).collect(),
        }
    }

    /// From 0 at the low end to 1 at the high end.
    pub fn place(&self, value: f64) -> f64 {
        let value = match self.scale {
            Scale::Linear => value,
            Scale::Log => value.log10().max(self.low),
        };
        (value - self.low) / (self.high - self.low)
    }
}

/// A number as short as it can be written: `0.3`, `2500`, `50k`, `2M`, `1e-9`.
pub(super) fn short(value: f64) -> String {
    // Twelve digits hide the error of binary fractions.
    let tidy = |value: f64| format!("{value:.11e}").parse().unwrap_or(value);
    match tidy(value).abs() {
        0.0 => "0".into(),
        1e-4..1e4 => tidy(value).to_string(),
        1e4..1e6 => format!("{}k", tidy(value / 1e3)),
        1e6..1e9 => format!("{}M", tidy(value / 1e6)),
        _ => format!("{:e}", tidy(value)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ticks(values: &[f64], scale: Scale) -> String {
        let ticks = Axis::over(values, scale).ticks;
        ticks.into_iter().map(short).join(" ")
    }

    #[test]
    fn ticks_are_round_numbers() {
        assert_eq!(ticks(&[1.0, 4.0], Scale::Linear), "1 2 3 4");
        assert_eq!(ticks(&[0.1, 0.45], Scale::Linear).split(' ').count(), 8);
        assert_eq!(ticks(&[3.0, 40.0], Scale::Log), "2 5 10 20 50");
        assert_eq!(
            ticks(&[0.0, 30.0, 2e5], Scale::Log),
            "0 10 100 1000 10k 100k 1M"
        );
    }

    #[test]
    fn any_numbers_fit_on_an_axis_with_few_ticks() {
        let numbers = [0.0, 5e-324, 1e-9, 0.3, 1.0, 1.0 + 1e-15, 10.0, 7e15, 1e100];
        for (a, b) in numbers.into_iter().cartesian_product(numbers) {
            let cases = [(a, Scale::Log), (a, Scale::Linear), (-a, Scale::Linear)];
            for (a, scale) in cases {
                let axis = Axis::over(&[a, b], scale);
                assert!((2..=15).contains(&axis.ticks.len()), "{a} {b} {scale:?}");
                assert!((-0.001..=1.001).contains(&axis.place(a)), "{a} {b}");
            }
        }
    }
}
