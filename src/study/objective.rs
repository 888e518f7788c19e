//! The objective that the options ask for, and the options that go with it.

use super::options::{self, Options};
use super::{Question, StudyRadius};
use crate::error::{Result, invalid};
use crate::input::{Layer, Notes};
use crate::planner::{Algorithm, Search};
use crate::problem::Objective;

/// Beyond so many half distances, under a billionth of the people come. A radius that long means
/// that one of the two has the wrong unit.
const MOST_HALVINGS: f64 = 30.0;

/// Refuses options that make no sense together, before any file is read.
pub(crate) fn check(options: &Options, question: &Question, search: &Search) -> Result<()> {
    let objective = named(options);
    let name = objective.name();
    if options.half_distance.is_some() && !matches!(objective, Objective::Attendance { .. }) {
        return Err(invalid!(
            "--half-distance says how fast attendance falls, and the objective is {name}; add \
             --objective attendance, or leave --half-distance out"
        ));
    }
    if needs_radius(options) && options.radius.is_none() && options.site.radius_field.is_none() {
        return Err(invalid!(
            "the objective {name} needs a radius: give --radius, as in 2km. Only --objective \
             travel and --objective farthest need none"
        ));
    }

    // These three know only the demand served.
    let other = match objective {
        Objective::Coverage if options.weight_field.is_none() => return Ok(()),
        Objective::Coverage => "--weight-field".to_owned(),
        _ => format!("--objective {name}"),
    };
    let (option, what_it_does, what_works) = if search.algorithm == Algorithm::Classic {
        ("--algorithm classic", "is the published colony for plain coverage", "--algorithm tuned")
    } else if search.stop_at.is_some() {
        ("--stop-at", "ends the search at an amount of demand served", "--time-limit")
    } else if matches!(question, Question::Target(_)) {
        ("--target", "finds the fewest facilities for a share of the demand", "-p, or a sweep")
    } else {
        return Ok(());
    };
    Err(invalid!(
        "{option} {what_it_does}, and does not work with {other}; use {what_works} in its place, \
         or leave out {other}"
    ))
}

/// Short trips can be asked for without a limit on them.
pub(super) fn needs_radius(options: &Options) -> bool {
    !matches!(named(options), Objective::Travel | Objective::Farthest)
}

/// The objective, with its half distance in the unit of the plan.
pub(super) fn read(
    options: &Options,
    radius: &StudyRadius,
    demand: &Layer,
    notes: &mut Notes,
) -> Result<Objective> {
    let Some(typed) = &options.half_distance else { return Ok(named(options)) };
    let Some(half) = radius.unit.count(typed.value, demand) else {
        return Err(invalid!(
            "--half-distance {} cannot be brought to the unit of the trips, {}; give it as the \
             radius is given",
            typed.text,
            radius
                .unit
                .name()
                .map_or("which is not known".into(), |name| format!("which is {name}"))
        ));
    };
    if radius.value > MOST_HALVINGS * half {
        notes.warnings.push(format!(
            "--half-distance is {}, so hardly anyone comes from anywhere near the radius of {}. \
             Check its unit: a bare number is in the unit of the trips",
            radius.unit.describe(half),
            radius.unit.describe(radius.value)
        ));
    }
    Ok(Objective::Attendance { half_distance: Some(half) })
}

/// Without its half distance, whose unit is not known until the trips are.
pub(crate) fn named(options: &Options) -> Objective {
    match options.objective {
        None | Some(options::Objective::Coverage) => Objective::Coverage,
        Some(options::Objective::Travel) => Objective::Travel,
        Some(options::Objective::Farthest) => Objective::Farthest,
        Some(options::Objective::Attendance) => Objective::Attendance { half_distance: None },
    }
}
