//! An empty capacity, which means no limit and so draws the plan to that site.

use super::named;
use crate::input::{Notes, Tally, quoted};
use crate::study::{Study, earlier_plan};

pub(super) fn check(study: &Study, notes: &mut Notes) {
    let Some(field) = &study.options.site.capacity_field else { return };
    let layer = study.site_layer();
    // An earlier plan's facilities were warned of when it was made.
    if earlier_plan::is_facilities(layer) {
        return;
    }
    let unlimited = study.sites.iter().filter(|site| site.capacity.is_none());
    let unlimited = Tally::of(unlimited, |site| named(layer, site.feature));
    if unlimited.count > 0 {
        notes.warnings.push(format!(
            "{}: {} is empty for {} as unlimited: {}. Fill it in, or give --capacity for such sites",
            layer.name(),
            quoted(field),
            unlimited.counted("site, which counts", "sites, which count"),
            unlimited.examples()
        ));
    }
}
