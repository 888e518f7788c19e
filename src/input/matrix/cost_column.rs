//! Which of a matrix's columns is the cost. Where it has a time and a length, the radius decides.

use super::columns::{OPTION, only};
use super::cost_name::{
    CostKind, CostUnit, Dimension, is_beside_the_cost, is_like_cost, is_named_as_cost,
};
use crate::error::{Result, invalid};
use crate::input::formats::csv::Rows;
use crate::input::names;
use crate::input::notes::{Notes, quoted};

/// `others` are the columns that hold no ids, and `wanted` is what the radius measures, if it has
/// a unit. `None` if no column is like a cost.
pub(super) fn choose(
    rows: &Rows,
    others: &[usize],
    wanted: Option<Dimension>,
    notes: &mut Notes,
) -> Result<Option<usize>> {
    let (file, header) = (rows.file(), rows.header());
    let others = || others.iter().copied();
    let named = |name: &str| others().find(|&column| names::bare(&header[column]) == name);
    let measure = |column: usize| CostKind::of(&header[column]);
    let mut costs: Vec<usize> = others().filter(|&column| is_like_cost(&header[column])).collect();
    if costs.is_empty() {
        let plain = only(others().filter(|&column| !is_beside_the_cost(&header[column])));
        return Ok(plain.or(only(others())));
    }

    // Columns that measure what the radius does come first, then those that may.
    for fitting in wanted.map(|wanted| [Some(wanted), None]).into_iter().flatten() {
        if costs.iter().any(|&column| measure(column).dimension == fitting) {
            costs.retain(|&column| measure(column).dimension == fitting);
            break;
        }
    }
    if let Some(total) = named("totalcost").filter(|total| costs.contains(total)) {
        return Ok(Some(total));
    }
    // "Total_Walk" may be a cost, but "total_pop" beside "distance" is none.
    if costs.iter().any(|&column| is_named_as_cost(&header[column])) {
        costs.retain(|&column| is_named_as_cost(&header[column]));
    }
    let units: Option<Vec<CostUnit>> = costs.iter().map(|&column| measure(column).unit).collect();
    // ArcGIS gives one length in both miles and kilometres.
    let is_one_cost = units.is_some_and(|units| {
        let is_other_unit = |unit: &CostUnit| Some(unit.dimension) == wanted && *unit != units[0];
        units.len() == 2 && is_other_unit(&units[1])
    });
    if costs.len() == 1 || is_one_cost {
        return Ok(Some(costs[0]));
    }

    // ORS Tools' table, and that of `hivesite matrix`, where a bare radius was metres.
    let usual = (named("distkm").and(named("durationh")).map(|at| (at, "hours", "5km"))).or(named(
        "offroadmetres",
    )
    .and(named("metres"))
    .map(|at| (at, "metres", "15min")));
    if let Some((column, unit, other)) = usual.filter(|_| wanted.is_none()) {
        let rest = costs.iter().filter(|&&cost| cost != column).map(|&cost| header[cost].clone());
        notes.notices.push(format!(
            "{file}: the cost is {}, so the radius is in {unit}; for {}, give the radius a unit, \
             as in {other}",
            quoted(&header[column]),
            names::list(&rest.collect::<Vec<_>>()),
        ));
        return Ok(Some(column));
    }
    let has = |kind| costs.iter().any(|&column| measure(column).dimension == Some(kind));
    let by_unit = if has(Dimension::Time) && has(Dimension::Length) {
        "give the radius a unit, as in 5km or 15min, or "
    } else {
        ""
    };
    Err(invalid!(
        "{file}: any of {} could be the cost; {by_unit}name the columns with {OPTION} \
         DEMAND,SITE,COST",
        names::list(&costs.iter().map(|&column| header[column].clone()).collect::<Vec<_>>())
    ))
}
