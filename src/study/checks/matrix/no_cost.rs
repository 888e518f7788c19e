//! Points and sites that the router could not place, and so gave no cost at all.

use super::MatrixView;
use crate::input::{Notes, Tally};

pub(super) fn check(costs: &MatrixView, notes: &mut Notes) {
    let [points, sites] = &costs.table.without_cost;
    let sites = Tally::of(sites, |&site| costs.site(site));
    let points = Tally::of(points, |&point| costs.point(point));
    for (cases, one, many, result) in [
        (sites, "site", "sites", "can serve no one"),
        (points, "demand point", "demand points", "cannot reach any site"),
    ] {
        if cases.count > 0 {
            notes.warnings.push(format!(
                "{} is empty in every row of {}, which {result}: {}. With no cost in any row, a \
                 place was likely not joined to the roads; move it nearer to one and compute the \
                 matrix again",
                costs.table.column.subject(),
                cases.counted(one, many),
                cases.examples()
            ));
        }
    }
}
