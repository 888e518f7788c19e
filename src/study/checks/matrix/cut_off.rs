//! A table that leaves out pairs within the radius: it stops at some cost, or at the nearest sites.

use rustc_hash::FxHashSet;

use super::MatrixView;
use crate::input::Notes;
use crate::study::wording::{counted, figure};

/// A table that was cut off at the radius has costs up to about this share of it.
const NEARLY: f64 = 0.9;
/// Short trips are the most roundabout, so the usual cost in a table of nearest sites overrates a
/// longer trip. This share of it counts.
const OF_SHORT_TRIPS: f64 = 0.8;
/// Straight lines that are measured in search of such a pair.
const MOST_MEASURED: usize = 500_000;

pub(super) fn check(costs: &MatrixView, notes: &mut Notes) {
    let (study, table, radius) = (costs.study, costs.table, costs.study.radius.value);
    let pairs =
        || costs.all().map(|pair| [pair.point, pair.site]).chain(table.unrouted.iter().copied());
    let (mut listed, mut is_listed) = (vec![0; study.points.len()], vec![false; study.sites.len()]);
    for [point, site] in pairs().filter(|&[point, site]| !costs.is_own_point(point, site)) {
        listed[point as usize] += 1;
        is_listed[site as usize] = true;
    }
    // Points and sites that are in no row have a warning of their own.
    let counts = || listed.iter().copied().filter(|&count| count > 0);
    let (Some(fewest), Some(most)) = (counts().min(), counts().max()) else { return };
    let has_own = table.own_points.iter().any(Option::is_some);
    let sites = is_listed.iter().filter(|&&listed| listed).count() - usize::from(has_own);
    let dearest = costs.all().map(|pair| pair.cost).fold(0.0, f64::max);
    let lists_alike = fewest == most && counts().count() > 1 && (most == 1 || most < sites);
    let ends_early = radius.is_finite() && dearest < NEARLY * radius && fewest < sites;
    if !table.is_whole
        || study.sites.len() < 2 + usize::from(has_own)
        || !lists_alike && !ends_early
    {
        return;
    }

    // Only a missing pair that would be in range is a loss.
    if let Some(rate) = table.rate {
        let rate = if lists_alike { OF_SHORT_TRIPS * rate } else { rate };
        let stride = (listed.len().saturating_mul(is_listed.len()) / MOST_MEASURED).max(1);
        let is_sampled = |point: u32| (point as usize).is_multiple_of(stride);
        let present: FxHashSet<[u32; 2]> = pairs().filter(|pair| is_sampled(pair[0])).collect();
        let misses_a_site = |point: u32| {
            let absent = (0..is_listed.len() as u32).filter(|&site| {
                (lists_alike || is_listed[site as usize])
                    && !present.contains(&[point, site])
                    && !costs.is_own_point(point, site)
            });
            absent
                .filter_map(|site| costs.straight(point, site))
                .any(|apart| rate * apart <= radius)
        };
        let points = (0..listed.len() as u32).step_by(stride);
        if !points.filter(|&point| listed[point as usize] > 0).any(misses_a_site) {
            return;
        }
    }
    let subject = table.column.subject();
    notes.warnings.push(if lists_alike {
        format!(
            "{}: each point lists only {} of the {}, as a nearest-hub table does, so no point can \
             use another site in range; compute the costs to all sites within the radius",
            table.column.file,
            if most == 1 { "one site".into() } else { counted(most, "site", "sites") },
            figure(study.sites.len() as f64)
        )
    } else {
        format!(
            "{subject} never passes {}, and pairs are missing, so the table looks cut off there, \
             short of the radius of {}; compute it up to the radius, or shorten the radius",
            figure(dearest),
            figure(radius)
        )
    });
}
