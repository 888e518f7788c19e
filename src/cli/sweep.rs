//! What a sweep runs over: numbers of facilities, or budgets.

use clap::Arg;

use crate::error::{Result, invalid};
use crate::study::Question;
use crate::study::budget::{self, Budget};
use crate::study::options::description::{Described, text};
use crate::study::quantity::Counts;

/// What `--budget` is in a sweep.
pub(super) fn range_of_budgets(budget: Arg) -> Arg {
    let description = text("A..B").parsed_by(budget::sum_or_range).common();
    budget
        .is(description
            .limits("1,000 plans")
            .label("Budgets (a range such as 40..100, or one sum)"))
        .help("Budgets, both ends included: 40..100; or one sum for every number of facilities")
        .long_help(None)
}

/// A sweep runs over whichever of the two is a range.
pub(super) fn question(
    counts: Option<&Counts>,
    budget: Option<&Budget>,
    step: Option<f64>,
) -> Result<Question> {
    match (counts, budget) {
        (Some(Counts::Range(_)), Some(Budget::Range(_))) => Err(invalid!(
            "a sweep runs over -p or over --budget, and both are ranges; give one of them a single \
             number"
        )),
        (_, Some(Budget::Range(range))) => Ok(Question::BudgetSweep {
            budgets: budget::steps(range.value, step)?,
            most: if let Some(Counts::One(most)) = counts { Some(*most) } else { None },
        }),
        _ if step.is_some() => Err(invalid!(
            "--budget-step divides a range of budgets; give --budget one, such as 40..100, or \
             leave out --budget-step"
        )),
        (Some(Counts::Range(range)), _) => Ok(Question::Sweep(range.value.clone())),
        _ => Err(invalid!("a sweep needs a range: -p such as 5..40, or --budget such as 40..100")),
    }
}
