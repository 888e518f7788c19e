//! The charts of demand by distance and by time.

use minijinja::{Value, context};

use super::chart::{Axis, offset, round_step};
use super::subject::Subject;
use crate::study::wording::{figure, percent};

/// As many bars as a phone has room to label.
const MOST_BARS: usize = 10;

/// `None` if nothing is served.
pub(super) fn section(subject: &Subject) -> Option<Value> {
    let plan = subject.plan;
    if plan.served_demand <= 0.0 {
        return None;
    }
    let unit = &subject.units;
    let longest = plan.max_distance;
    let span = [longest, unit.span, unit.size].into_iter().find(|&span| span > 0.0)? / unit.size;
    let width = round_step(span, MOST_BARS);
    let across = Axis::up_to(span, width);
    let mut bands = vec![0.0; ((across.high / width).round() as usize).clamp(1, MOST_BARS)];
    for allocation in &plan.allocations {
        // A band includes its upper end, as the radius does.
        let band = (allocation.distance / unit.size / width - 1e-9) as usize;
        let last = bands.len() - 1;
        bands[band.min(last)] += allocation.demand;
    }
    let tallest = bands.iter().copied().fold(0.0, f64::max);
    let least_step = if bands.iter().all(|demand| demand.fract() == 0.0) { 1.0 } else { 0.0 };
    let up = Axis::up_to(tallest, round_step(tallest, 5).max(least_step));

    let bars = bands.iter().enumerate().filter(|(_, demand)| **demand > 0.0).map(|(band, &demand)| {
        let (from, share) = (band as f64 * width, demand / plan.served_demand);
        let (near, far) = (figure(from), figure(from + width));
        context! {
            left => across.offset(from),
            width => across.offset(width),
            height => up.offset(demand),
            share => if share < 0.005 { "<1%".into() } else { format!("{:.0}%", 100.0 * share) },
            title => format!("{near} to {far} {}: {}", unit.name, figure(demand)),
        }
    });
    let so_far = bands.iter().scan(0.0, |sum, demand| {
        *sum += demand / plan.served_demand;
        Some(*sum)
    });
    let (middle_band, share) = so_far.enumerate().find(|&(_, share)| share >= 0.5)?;
    let overview = format!(
        "The mean trip is {} and the longest {}. Of the demand served, {} has its facility {}.",
        unit.measured(plan.mean_distance),
        unit.measured(longest),
        percent(share),
        unit.within((middle_band + 1) as f64 * width * unit.size),
    );
    let label_step = if bands.len() > 6 { 2.0 * width } else { width };
    Some(context! {
        overview,
        bars => Value::from_iter(bars),
        levels => up.labels(figure),
        ticks => Axis { step: label_step, ..across }.labels(figure),
        across => format!("Trip to the facility ({})", unit.name),
    })
}

/// `None` where no times are known.
pub(super) fn minutes(subject: &Subject) -> Option<Value> {
    let rows = subject.minutes.iter().map(|&(limit, demand)| {
        let share = subject.share(demand);
        let value = format!("{} ({})", figure(demand), percent(share));
        (format!("Within {limit}\u{a0}min"), offset(share), value)
    });
    let manner = subject.manner.map(|manner| format!(" {manner}")).unwrap_or_default();
    let overview = format!(
        "This is all demand by the time{manner} to its nearest facility, whether or not it is \
         served there."
    );
    (!subject.minutes.is_empty()).then(|| context! { overview, rows => Value::from_iter(rows) })
}
