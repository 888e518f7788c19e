//! A sweep's curve of its objective against the number of facilities, with its bound.

use minijinja::{Value, context};

use super::answer::facilities;
use super::chart::{Axis, round_step};
use super::subject::{Asked, Subject};
use crate::output::objective::Headline;
use crate::plan::Plan;
use crate::study::wording::{exact_percent, figure, percent};

/// A longer sweep is shown by evenly spaced plans; the curve looks the same.
const MOST_PLANS: usize = 500;

/// One plan of the sweep, by the figure that was asked for.
struct SweepStep<'a> {
    plan: &'a Plan,
    value: f64,
    bound: Option<f64>,
}

/// How the figure is shown. `score` is `None` where it is the demand served.
struct CurveFormat<'a> {
    subject: &'a Subject<'a>,
    score: Option<&'a Headline>,
}

impl CurveFormat<'_> {
    fn is_trip(&self) -> bool {
        self.score.is_some_and(Headline::is_trip)
    }

    /// In the unit of the chart's axis.
    fn height(&self, value: f64) -> f64 {
        match self.score {
            None => self.subject.share(value),
            Some(_) if self.is_trip() => value / self.subject.units.size,
            Some(_) => value,
        }
    }

    fn cell(&self, value: f64) -> String {
        if self.is_trip() { self.subject.units.number(value) } else { figure(value) }
    }

    fn heading(&self) -> String {
        let name = self.score.map_or("Demand served", Headline::name);
        if self.is_trip() { format!("{name} ({})", self.subject.units.name) } else { name.into() }
    }

    fn gain(&self, from: &SweepStep, to: &SweepStep) -> f64 {
        if self.is_trip() { from.value - to.value } else { to.value - from.value }
    }

    fn change(&self, from: &SweepStep, to: &SweepStep) -> String {
        let gain = self.gain(from, to);
        let effect = match self.score {
            None => format!("serves {} more", figure(gain)),
            Some(score) => format!(
                "{} the {} by {}",
                if (gain >= 0.0) == score.is_trip() { "lowers" } else { "raises" },
                score.name().to_lowercase(),
                score.text(gain.abs(), &|trip| self.subject.units.measured(trip))
            ),
        };
        format!("from {} to {} {effect}", from.plan.facilities.len(), facilities(to.plan))
    }
}

/// `None` unless the subject is a sweep.
pub(super) fn section(subject: &Subject) -> Option<Value> {
    let Asked::Sweep(plans) = subject.purpose else { return None };
    let measure = CurveFormat { subject, score: subject.score() };
    let step = |(index, plan)| match subject.scores.get(index) {
        Some(&Headline { value, bound, .. }) => SweepStep { plan, value, bound },
        None => SweepStep { plan, value: plan.served_demand, bound: Some(plan.upper_bound) },
    };
    let steps: Vec<SweepStep> = plans.iter().enumerate().map(step).collect();
    let count = |step: &SweepStep| step.plan.facilities.len() as f64;
    let (fewest, most) = (count(steps.first()?), count(steps.last()?));
    let margin = if fewest == most { 1.0 } else { 0.0 };
    let step = round_step(most - fewest + margin, 8).max(1.0);
    let across = Axis { low: fewest - margin, high: most + margin, step };
    let tops = steps.iter().map(|step| measure.height(step.value.max(step.bound.unwrap_or(0.0))));
    let highest = tops.fold(1e-6, f64::max);
    let up = Axis::up_to(highest, round_step(highest, 6));

    let stride = plans.len().div_ceil(MOST_PLANS);
    let shown = (0..plans.len()).filter(|index| index % stride == 0 || index + 1 == plans.len());
    let line = |value: fn(&SweepStep) -> Option<f64>| {
        let corners = shown.clone().map(|index| &steps[index]).filter_map(|step| {
            Some((across.offset(count(step)), up.offset(measure.height(value(step)?))))
        });
        Value::from_iter(corners)
    };
    // The last column is the mean trip, unless that is the objective.
    let shows_longest = measure.score.is_some_and(|score| score.name() == "Mean trip");
    let rows = shown.clone().map(|index| {
        let (step @ SweepStep { plan, .. }, none) = (&steps[index], || "–".to_owned());
        let gain = index.checked_sub(1).map(|before| measure.gain(&steps[before], step));
        vec![
            figure(count(step)),
            measure.cell(step.value),
            percent(subject.share(plan.served_demand)),
            gain.map_or_else(none, |gain| measure.cell(gain)),
            step.bound.map_or_else(none, |bound| measure.cell(bound)),
            subject.units.number(if shows_longest {
                plan.max_distance
            } else {
                plan.mean_distance
            }),
        ]
    });
    let plain = measure.score.is_none();
    let headings = [
        "Facilities",
        &measure.heading(),
        if plain { "Share" } else { "Demand served" },
        "Gain",
        if measure.is_trip() { "Lower bound" } else { "Upper bound" },
        &format!(
            "{} trip ({})",
            if shows_longest { "Longest" } else { "Mean" },
            subject.units.name
        ),
    ];
    let thinned = match stride {
        1 => String::new(),
        _ => format!("One plan in {stride} is shown; sweep.csv has them all. "),
    };
    let beats = if plain { "serves more" } else { "does better" };
    Some(context! {
        overview => overview(&measure, &steps, beats),
        beats,
        up => if plain { "Share of demand served".into() } else { measure.heading() },
        levels => if plain { up.labels(exact_percent) } else { up.labels(figure) },
        ticks => across.labels(figure),
        found => line(|step| Some(step.value)),
        bound => line(|step| step.bound),
        headings => Value::from_iter(headings),
        rows => Value::from_iter(rows),
        note => format!(
            "{thinned}Gain is over the plan with one facility fewer. Each plan chooses its sites \
             afresh, so a larger one need not keep those of a smaller."
        ),
    })
}

fn overview(measure: &CurveFormat, steps: &[SweepStep], beats: &str) -> String {
    let [first, second, ..] = steps else { return "The sweep has only one plan.".into() };
    let opening = measure.change(first, second);
    let [.., before, last] = &steps[1..] else { return format!("Going {opening}.") };
    let is_as_good = |step: &&SweepStep| {
        measure.gain(step, last) <= 0.0 && step.plan.served_demand >= last.plan.served_demand
    };
    let ending = match steps.iter().find(is_as_good) {
        Some(enough) if enough.plan.facilities.len() < last.plan.facilities.len() => {
            format!("beyond {}, no plan found {beats}", facilities(enough.plan))
        }
        _ => format!("going {}", measure.change(before, last)),
    };
    format!("Going {opening}; {ending}.")
}
