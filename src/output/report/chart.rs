//! Axes for the page's charts, which are laid out in percent of their frame.

use minijinja::Value;

/// A share from 0 to 1 as a percentage for a style.
pub(super) fn offset(share: f64) -> f64 {
    (share.clamp(0.0, 1.0) * 1e4).round() / 100.0
}

/// The smallest round step that covers `span` in at most `steps`.
pub(super) fn round_step(span: f64, steps: usize) -> f64 {
    // The slack keeps rounding noise in a span of exactly ten steps from asking for eleven.
    let least = span / steps as f64 * (1.0 - 1e-9);
    let power = 10.0_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().find(|&times| times * power >= least).unwrap_or(10.0) * power
}

/// A range of values with a label at each multiple of `step`.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) step: f64,
}

impl Axis {
    /// From 0 to the first multiple of `step` that is at least `most`.
    pub(super) fn up_to(most: f64, step: f64) -> Self {
        Self { low: 0.0, high: (most / step - 1e-6).ceil().max(1.0) * step, step }
    }

    pub(super) fn offset(self, value: f64) -> f64 {
        offset((value - self.low) / (self.high - self.low))
    }

    /// Each label with its offset.
    pub(super) fn labels(self, text: impl Fn(f64) -> String) -> Value {
        let first = (self.low / self.step).ceil() as u64;
        let last = (self.high / self.step + 1e-6) as u64;
        let values = (first..=last).map(|index| index as f64 * self.step);
        values.map(|value| (text(value), self.offset(value))).collect()
    }
}
