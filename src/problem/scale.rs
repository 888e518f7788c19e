//! Demand as whole numbers, so that the search adds and compares exactly.

/// An amount of demand on a [`Scale`].
pub(crate) type Units = i64;

/// Totals stay below this, so that a float holds any of them exactly.
const MOST_UNITS: f64 = (1u64 << 52) as f64;
const MOST_DECIMALS: i32 = 9;

/// One unit is `divisor / multiplier` of demand.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    multiplier: f64,
    divisor: Units,
    /// The most units that rounding can take from a sum; 0 if all demands are short decimals.
    pub(crate) slack: Units,
}

impl Scale {
    /// The coarsest scale on which all `amounts` are whole: their greatest common divisor. If they
    /// are no short decimals, a binary scale as fine as a float.
    pub(crate) fn new(amounts: impl Iterator<Item = f64> + Clone, total: f64) -> Self {
        for multiplier in (0..=MOST_DECIMALS).map(|decimals| 10f64.powi(decimals)) {
            let whole = |amount: f64| (amount * multiplier).round();
            let exact = amounts.clone().all(|amount| whole(amount) / multiplier == amount);
            if exact && total * multiplier < MOST_UNITS {
                let divisor = amounts.map(|amount| whole(amount) as Units).fold(0, gcd).max(1);
                return Self { multiplier, divisor, slack: 0 };
            }
        }
        let exponent = (MOST_UNITS / total).log2().floor().min(1000.0) as i32;
        let slack = amounts.count() as Units;
        Self { multiplier: 2f64.powi(exponent), divisor: 1, slack }
    }

    /// The whole units in `amount`. Rounding demands and capacities the same way keeps every true
    /// plan feasible in units, so bounds hold. What that lets in besides is over by `slack` at most.
    pub(crate) fn floor(&self, amount: f64) -> Units {
        let scaled = (amount * self.multiplier).min(2.0 * MOST_UNITS);
        let whole =
            if scaled.round() / self.multiplier <= amount { scaled.round() } else { scaled };
        whole as Units / self.divisor
    }

    /// The fewest units that make up `amount`, give or take its last digits.
    pub(crate) fn ceil(&self, amount: f64) -> Units {
        let units = amount * self.multiplier / self.divisor as f64;
        (units * (1.0 - 4.0 * f64::EPSILON)).min(2.0 * MOST_UNITS).ceil() as Units - self.slack
    }

    pub(crate) fn amount(&self, units: Units) -> f64 {
        units as f64 * self.divisor as f64 / self.multiplier
    }

    /// Adds amounts so that short decimals give a short decimal.
    pub(crate) fn sum(&self, amounts: impl Iterator<Item = f64>) -> f64 {
        let whole = |scaled: f64| if self.slack == 0 { scaled.round() } else { scaled };
        amounts.fold(0.0, |sum, amount| sum + whole(amount * self.multiplier)) / self.multiplier
    }
}

fn gcd(a: Units, b: Units) -> Units {
    if b == 0 { a } else { gcd(b, a % b) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scale(amounts: &[f64]) -> Scale {
        Scale::new(amounts.iter().copied(), amounts.iter().sum())
    }

    #[test]
    fn a_capacity_falls_to_a_multiple_of_the_common_divisor() {
        let tens = scale(&[710.0, 0.0, 620.0, 60.0]);
        assert_eq!(tens.amount(tens.floor(1859.03)), 1850.0);
        assert_eq!(tens.amount(tens.ceil(1851.0)), 1860.0);
    }

    #[test]
    fn short_decimals_are_exact_and_others_nearly_so() {
        let cents = scale(&[0.29, 1.15, 0.57]);
        assert_eq!([0.29, 1.15, 0.57].map(|amount| cents.floor(amount)), [29, 115, 57]);
        assert_eq!(cents.slack, 0);

        let thirds = scale(&[1.0 / 3.0, 2.0 / 3.0]);
        assert!((thirds.amount(thirds.floor(1.0 / 3.0)) - 1.0 / 3.0).abs() < 1e-15);
    }
}
