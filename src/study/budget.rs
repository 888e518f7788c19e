//! `--budget`: one sum, or the sums of a sweep.

use serde::Serialize;

use super::quantity::{self, MAX_SWEEP_PLANS, Parsed, Typed};
use super::wording::{figure, money};
use crate::error::{Result, invalid};

/// Without `--budget-step`, a range is cut into at most so many round steps. More draw a finer
/// curve, and each is a search and a folder.
const MOST_ROUND_STEPS: f64 = 12.0;
/// Significant digits of a step's budget. The rest is noise, which would make 0.1 + 0.2 a folder
/// with a long name.
const DIGITS: usize = 14;

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(crate) enum Budget {
    Sum(f64),
    /// The least and the most.
    Range(Typed<[f64; 2]>),
}

impl Budget {
    pub(crate) fn sum(&self) -> Option<f64> {
        match self {
            Self::Sum(sum) => Some(*sum),
            Self::Range(_) => None,
        }
    }
}

pub(super) fn sum(text: &str) -> Parsed<Budget> {
    if text.contains("..") {
        return Err("give one sum here; for a range use `hivesite sweep`".into());
    }
    amount(text).map(Budget::Sum)
}

/// Sites that are built already may cost nothing, so 0 is a budget too.
fn amount(text: &str) -> Parsed<f64> {
    match text.trim().parse::<f64>() {
        Ok(0.0) => Ok(0.0),
        Ok(..0.0) => Err("it must be 0 or more".into()),
        _ => quantity::amount(text),
    }
}

/// `60`, or `40..100` with both ends included.
pub(crate) fn sum_or_range(text: &str) -> Parsed<Budget> {
    let Some((least, most)) = text.split_once("..") else { return sum(text) };
    let end =
        |end| amount(end).map_err(|rule| format!("write it like 40..100; at each end {rule}"));
    let (least, most) = (end(least)?, end(most.trim_start_matches('='))?);
    if least > most {
        return Err(format!("put the smaller sum first: {most}..{least}"));
    }
    Ok(Budget::Range(Typed::new([least, most], text)))
}

/// The rising budgets of a sweep. The last step is shorter where `step` does not divide the range.
pub(crate) fn steps([least, most]: [f64; 2], step: Option<f64>) -> Result<Vec<f64>> {
    if least == most {
        return Ok(vec![least]);
    }
    let step = step.unwrap_or_else(|| round_step(most - least));
    let rounded = |sum: f64| format!("{sum:.*e}", DIGITS - 1).parse().unwrap_or(sum);
    let later = (1..=MAX_SWEEP_PLANS).map(|number| rounded(least + number as f64 * step));
    let mut budgets = vec![least];
    budgets.extend(later.take_while(|&sum| sum < most).chain([most]));
    if budgets.len() > MAX_SWEEP_PLANS {
        return Err(invalid!(
            "a sweep makes at most {} plans; raise --budget-step to {}, or narrow --budget",
            figure(MAX_SWEEP_PLANS as f64),
            money(round_step((most - least) * MOST_ROUND_STEPS / (MAX_SWEEP_PLANS - 1) as f64))
        ));
    }
    budgets.dedup_by(|later, earlier| later <= earlier);
    Ok(budgets)
}

/// The least of 1, 2 and 5 times a power of ten that crosses `span` in few enough steps.
fn round_step(span: f64) -> f64 {
    let least = span / MOST_ROUND_STEPS;
    let power = 10.0_f64.powf(least.log10().floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power);
    steps.find(|&step| step >= least).unwrap_or(10.0 * power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_has_both_ends_and_round_steps_between() {
        assert_eq!(steps([40.0, 65.0], Some(10.0)).unwrap(), [40.0, 50.0, 60.0, 65.0]);
        assert_eq!(steps([0.1, 0.4], Some(0.1)).unwrap(), [0.1, 0.2, 0.3, 0.4]);
        assert_eq!(steps([7.0, 7.0], None).unwrap(), [7.0]);
        let millions = Vec::from_iter((2..=10).map(|count| f64::from(count) * 1e6));
        assert_eq!(steps([2e6, 1e7], None).unwrap(), millions);
    }

    #[test]
    fn the_step_that_a_refusal_suggests_works() {
        assert_eq!(steps([1.0, 1000.0], Some(1.0)).unwrap().len(), MAX_SWEEP_PLANS);
        let refusal = steps([1.0, 1001.0], Some(1.0)).unwrap_err().to_string();
        assert!(refusal.contains("--budget-step to 2,"), "{refusal}");
    }
}
