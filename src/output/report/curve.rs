//! A sweep's curve of its objective against the number of facilities or the budget, with its bound.

use minijinja::{Value, context};

use super::chart::{Axis, round_step};
use super::sizes::Scale;
use super::subject::{Asked, Subject};
use crate::output::objective::Headline;
use crate::plan::Plan;
use crate::study::wording::{counted, exact_percent, figure, money, percent};

/// A longer sweep is shown by evenly spaced plans; the curve looks the same.
const MOST_PLANS: usize = 500;

/// One plan of the sweep, by the figure that was asked for.
struct SweepStep<'a> {
    plan: &'a Plan,
    /// The number of facilities or the budget.
    size: f64,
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
        let sizes = &self.subject.sizes;
        let bought = if sizes.scale == Scale::Budget { self.bought(from, to) } else { None };
        format!("{} {effect}{}", sizes.span(from.size, to.size), bought.unwrap_or_default())
    }

    /// `, with 2 more facilities and 1 more server`.
    fn bought(&self, from: &SweepStep, to: &SweepStep) -> Option<String> {
        let more = |count: fn(&Plan) -> usize, one: &str, many: &str| {
            let (before, after) = (count(from.plan), count(to.plan));
            let way = if after > before { "more" } else { "fewer" };
            let (one, many) = (format!("{way} {one}"), format!("{way} {many}"));
            (after != before).then(|| counted(after.abs_diff(before), &one, &many))
        };
        let facilities = more(|plan| plan.facilities.len(), "facility", "facilities");
        let servers = more(|plan| plan.total_servers() as usize, "server", "servers");
        let servers = servers.filter(|_| self.subject.terms.searches_staff);
        let bought = Vec::from_iter(facilities.into_iter().chain(servers));
        (!bought.is_empty()).then(|| format!(", with {}", bought.join(" and ")))
    }

    /// Each heading with its text: what a plan was allowed, and what it takes.
    fn means(&self, &SweepStep { plan, size, .. }: &SweepStep) -> Vec<(&'static str, String)> {
        let Subject { sizes, terms, .. } = self.subject;
        let open = figure(plan.facilities.len() as f64);
        let cells = [
            Some((sizes.heading(), sizes.number(size))),
            (sizes.scale != Scale::Facilities).then_some(("Facilities", open)),
            terms.counts_servers.then(|| ("Servers", figure(plan.total_servers() as f64))),
            terms.has_costs.then(|| ("Cost", money(plan.total_cost()))),
        ];
        cells.into_iter().flatten().collect()
    }
}

/// `None` unless the subject is a sweep.
pub(super) fn section(subject: &Subject) -> Option<Value> {
    let Asked::Sweep(plans) = subject.purpose else { return None };
    let measure = CurveFormat { subject, score: subject.score() };
    let sizes = &subject.sizes;
    let step = |(index, (plan, &size))| match subject.scores.get(index) {
        Some(&Headline { value, bound, .. }) => SweepStep { plan, size, value, bound },
        None => SweepStep { plan, size, value: plan.served_demand, bound: Some(plan.upper_bound) },
    };
    let steps: Vec<SweepStep> = plans.iter().zip(&sizes.values).enumerate().map(step).collect();
    let (first, across) = (steps.first()?, sizes.axis()?);
    let tops = steps.iter().map(|step| measure.height(step.value.max(step.bound.unwrap_or(0.0))));
    let highest = tops.fold(1e-6, f64::max);
    let up = Axis::up_to(highest, round_step(highest, 6));

    let stride = plans.len().div_ceil(MOST_PLANS);
    let shown = (0..plans.len()).filter(|index| index % stride == 0 || index + 1 == plans.len());
    let line = |value: fn(&SweepStep) -> Option<f64>| {
        let corners = shown.clone().map(|index| &steps[index]).filter_map(|step| {
            Some((across.offset(step.size), up.offset(measure.height(value(step)?))))
        });
        Value::from_iter(corners)
    };
    // The last column is the mean trip, unless that is the objective.
    let shows_longest = measure.score.is_some_and(|score| score.name() == "Mean trip");
    let rows = shown.clone().map(|index| {
        let (step @ SweepStep { plan, .. }, none) = (&steps[index], || "–".to_owned());
        let gain = index.checked_sub(1).map(|before| measure.gain(&steps[before], step));
        let results = [
            measure.cell(step.value),
            percent(subject.share(plan.served_demand)),
            gain.map_or_else(none, |gain| measure.cell(gain)),
            step.bound.map_or_else(none, |bound| measure.cell(bound)),
            subject.units.number(if shows_longest {
                plan.max_distance
            } else {
                plan.mean_distance
            }),
        ];
        Value::from_iter(measure.means(step).into_iter().map(|(_, text)| text).chain(results))
    });
    let plain = measure.score.is_none();
    let means = measure.means(first).into_iter().map(|(heading, _)| heading.to_owned());
    let results: [&str; 5] = [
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
        title => if sizes.scale == Scale::Budget {
            "What each further sum buys"
        } else {
            "What each further facility adds"
        },
        across => sizes.heading(),
        against => sizes.noun(),
        overview => overview(&measure, &steps, beats),
        beats,
        up => if plain { "Share of demand served".into() } else { measure.heading() },
        levels => if plain { up.labels(exact_percent) } else { up.labels(figure) },
        ticks => across.labels(|size| sizes.tick(size)),
        found => line(|step| Some(step.value)),
        bound => line(|step| step.bound),
        headings => Value::from_iter(means.chain(results.map(str::to_owned))),
        rows => Value::from_iter(rows),
        note => format!(
            "{thinned}Gain is over the plan with {}. Each plan chooses its sites afresh, so a larger \
             one need not keep those of a smaller.",
            match sizes.scale {
                Scale::Facilities => "one facility fewer",
                Scale::Ceiling => "one fewer allowed",
                Scale::Budget => "the next smaller budget",
            }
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
        Some(enough) if enough.size < last.size => {
            format!("beyond {}, no plan found {beats}", measure.subject.sizes.text(enough.size))
        }
        _ => format!("going {}", measure.change(before, last)),
    };
    format!("Going {opening}; {ending}.")
}
