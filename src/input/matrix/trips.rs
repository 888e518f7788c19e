//! The rows of a matrix that are in range.

use super::ids::IdColumn;
use crate::error::{Result, invalid};
use crate::geography::RADIUS_TOLERANCE;
use crate::input::formats::csv::Rows;
use crate::input::limits;
use crate::input::notes::{Notes, grouped, quoted};
use crate::input::number::{Mark, Notation, Reading};
use crate::input::value::means_none;

/// The rows in range, with their ids as numbered by `ids`.
pub(super) fn read(
    rows: &mut Rows,
    [from, to, cost]: [usize; 3],
    radius: f64,
    ids: &mut [IdColumn; 2],
    notes: &mut Notes,
) -> Result<Vec<(u32, u32, f64)>> {
    let cost_name = quoted(&rows.header()[cost]);
    let mut notation = Notation::default();
    let reach = radius * (1.0 + RADIUS_TOLERANCE);
    // A doubtful cost is kept as its smaller reading, with its mark. It is common: every cost
    // under 1000 with three decimals is one.
    let (mut trips, mut marks, mut first_doubt) = (Vec::new(), Vec::new(), None);
    let (mut count, mut routes) = (0, 0);
    while rows.advance()? {
        count += 1;
        if count > limits::MATRIX_ROWS {
            return Err(invalid!(
                "{} has more than the limit of {} rows; leave out the pairs beyond the radius",
                rows.file(),
                grouped(limits::MATRIX_ROWS)
            ));
        }
        let row = rows.row();
        let at_row = |fault| invalid!("{}: {fault}", rows.place());
        let from = ids[0].number(row.get(from)).map_err(at_row)?;
        let to = ids[1].number(row.get(to)).map_err(at_row)?;
        let text = row.get(cost);
        let (cost, mark) = match notation.read(text) {
            Some(Reading::Sure(cost)) if cost >= 0.0 => (cost.abs(), None),
            Some(Reading::Doubtful(doubt)) if doubt.value(Mark::Point) > 0.0 => {
                first_doubt
                    .get_or_insert_with(|| (format!("{}: {cost_name}", rows.place()), doubt));
                (doubt.value(doubt.mark), Some(doubt.mark))
            }
            None if means_no_route(text) => continue,
            _ => {
                return Err(invalid!(
                    "{}: {cost_name} is {}; a cost must be a number and not negative, or empty \
                     where there is no route",
                    rows.place(),
                    quoted(text)
                ));
            }
        };
        routes += 1;
        if cost <= reach {
            limits::push(&mut trips, (from, to, cost))?;
            limits::push(&mut marks, mark)?;
        }
    }
    if routes == 0 {
        let lack = if count == 0 { "rows".into() } else { format!("cost in {cost_name}") };
        return Err(invalid!("{} is empty: it has no {lack}; compute it again", rows.file()));
    }
    if let Some((place, doubt)) = first_doubt {
        let decimal = notation.settle(rows.usual_mark(), doubt, &place, notes)?;
        for ((_, _, cost), mark) in trips.iter_mut().zip(marks) {
            if mark.is_some_and(|mark| mark != decimal) {
                *cost = (*cost * 1000.0).round();
            }
        }
        trips.retain(|&(_, _, cost)| cost <= reach);
    }
    Ok(trips)
}

fn means_no_route(cost: &str) -> bool {
    ["", "inf", "infinity"].iter().any(|word| word.eq_ignore_ascii_case(cost)) || means_none(cost)
}
