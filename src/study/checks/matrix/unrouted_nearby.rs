//! No route between a point and a site next to it, though both have routes that go much farther.

use super::MatrixView;
use crate::input::{Notes, Tally};
use crate::study::checks::length;

/// A river or a table's cut-off explains a missing route, unless both ends reach this many times
/// as far elsewhere.
const FARTHER: f64 = 3.0;

pub(super) fn check(costs: &MatrixView, notes: &mut Notes) {
    let (study, table) = (costs.study, costs.table);
    let (Some(lines), Some(rate)) = (&costs.lines, table.rate) else { return };
    let would_be_in_range = |&[point, site]: &[u32; 2]| {
        let apart = costs.straight(point, site).filter(|_| !costs.is_own_point(point, site))?;
        (apart * rate <= study.radius.value).then_some((point, site, apart))
    };
    let mut near: Vec<_> = table.unrouted.iter().filter_map(would_be_in_range).collect();
    if near.is_empty() {
        return;
    }
    // The dearest trip stands for the farthest, which saves measuring them all.
    let (mut of_point, mut of_site) = (vec![0.0; study.points.len()], vec![0.0; study.sites.len()]);
    for pair in costs.all() {
        for dearest in [&mut of_point[pair.point as usize], &mut of_site[pair.site as usize]] {
            *dearest = pair.cost.max(*dearest);
        }
    }
    near.retain(|&(point, site, apart)| {
        f64::min(of_point[point as usize], of_site[site as usize]) > FARTHER * apart * rate
    });
    near.sort_by(|a, b| a.2.total_cmp(&b.2));
    let pairs = Tally::of(near, |(point, site, apart)| {
        format!("{} to {} ({} away)", costs.point(point), costs.site(site), length(lines, apart))
    });
    if pairs.count > 0 {
        notes.warnings.push(format!(
            "{} gives no route for {} close together, although the point reaches farther sites: \
             {}. QNEAT3 does this where both snap to one junction; fill in such costs, or they \
             stay out of range",
            table.column.subject(),
            pairs.counted("pair that is", "pairs that are"),
            pairs.examples()
        ));
    }
}
