//! What was mended, dropped or left off the network, counted and named.

use serde::Serialize;

use super::Places;
use super::settings::Settings;
use super::source::RoadSource;
use crate::error::{Result, invalid};
use crate::input::{Notes, Tally};
use crate::roads::Router;
use crate::study::Unit;
use crate::study::wording::percent;

/// From this share of the roads' length, islands are a fault of the file: a city's extract has a
/// few hundredths.
const MANY_ISLANDS: f64 = 0.2;

/// The member `roads` of the summary.
#[derive(Serialize)]
pub(crate) struct Figures {
    pub(super) edges: usize,
    pub(super) km: f64,
    islands: usize,
    island_km: f64,
    gaps_closed: usize,
    pub(super) off_network_points: usize,
    pub(super) off_network_sites: usize,
}

/// Fails if no point or no site is on the network.
pub(super) fn report(
    router: &Router,
    source: &RoadSource,
    settings: &Settings,
    [points, sites]: [&Places; 2],
    notes: &mut Notes,
) -> Result<Figures> {
    let network = &router.network;
    let (metres, island_metres) =
        (network.metres(), network.islands.iter().map(|at| at.metres).sum());
    note_gaps(source, notes);
    note_islands(router, source, island_metres / metres, notes);

    let off_points: Vec<usize> =
        (0..points.features.len()).filter(|&at| router.point_is_off(at)).collect();
    let off_sites: Vec<usize> =
        (0..sites.features.len()).filter(|&at| router.site_is_off(at)).collect();
    let off = OffNetwork { source, settings };
    off.report(points, &off_points, ["point", "points"], "cannot be served", notes)?;
    // Sites that are the demand points have been named already.
    if !std::ptr::eq(points.layer, sites.layer) || off_sites.len() > off_points.len() {
        off.report(sites, &off_sites, ["site", "sites"], "can serve nobody", notes)?;
    }
    let km = |metres: f64| metres.round().abs() / 1000.0;
    Ok(Figures {
        edges: network.edge_count(),
        km: km(metres),
        islands: network.islands.len(),
        island_km: km(island_metres),
        gaps_closed: source.gaps.len(),
        off_network_points: off_points.len(),
        off_network_sites: off_sites.len(),
    })
}

fn note_gaps(source: &RoadSource, notes: &mut Notes) {
    let gaps = Tally::of(&source.gaps, |gap| {
        format!("{} ({:.0} cm)", source.name(gap.id, gap.position), gap.metres * 100.0)
    });
    if gaps.count > 0 {
        notes.notices.push(format!(
            "{}: {} closed, where a line ends on or just beside another: {}",
            source.file,
            gaps.counted("gap is", "gaps are"),
            gaps.examples()
        ));
    }
}

fn note_islands(router: &Router, source: &RoadSource, share: f64, notes: &mut Notes) {
    let islands = Tally::of(&router.network.islands, |island| {
        let length = Unit::Metres.describe(island.metres);
        format!("{} ({length})", source.name(island.id, island.position))
    });
    let message = format!(
        "{}: {} dropped, with {} of the roads' length, for having no way to the rest and back: {}",
        source.file,
        islands.counted("island is", "islands are"),
        percent(share),
        islands.examples()
    );
    if share >= MANY_ISLANDS {
        let remedy = if source.is_openstreetmap() {
            "The extract may be too small, or lack some kinds of highway"
        } else {
            "Lines join only at a shared vertex or where one ends on another, so split them where \
             they cross, and check the one-ways"
        };
        notes.warnings.push(format!("{message}. {remedy}"));
    } else if islands.count > 0 {
        notes.notices.push(message);
    }
}

struct OffNetwork<'a> {
    source: &'a RoadSource,
    settings: &'a Settings<'a>,
}

impl OffNetwork<'_> {
    fn report(
        &self,
        places: &Places,
        off: &[usize],
        [one, many]: [&str; 2],
        outcome: &str,
        notes: &mut Notes,
    ) -> Result<()> {
        if off.is_empty() {
            return Ok(());
        }
        let (layer, file) = (places.layer, &self.source.file);
        let max_snap = Unit::Metres.describe(self.settings.max_snap);
        let road = match self.settings.options.road.mode.filter(|_| self.source.is_openstreetmap())
        {
            Some(mode) => format!("a road of {file} where a trip {} can start", mode.manner()),
            None => format!("a usable road of {file}"),
        };
        if off.len() == places.features.len() {
            let elsewhere = self.source.elsewhere(&places.positions).filter(|_| one == "point");
            return Err(elsewhere.unwrap_or_else(|| {
                invalid!(
                    "no {one} of {} is within {max_snap} of {road}, so all are off the network; \
                     check the CRS of both files, or raise --max-snap",
                    layer.name()
                )
            }));
        }
        let beyond = off.iter().filter(|&&at| !self.source.extent.contains(places.positions[at]));
        let remedy = match beyond.count() {
            0 => "Raise --max-snap, or add the missing roads".to_owned(),
            beyond => format!(
                "The roads' file ends short of {} of them: give one that covers more, or raise \
                 --max-snap",
                crate::input::grouped(beyond)
            ),
        };
        let off = Tally::of(off, |&at| layer.id_text(places.features[at]).into_owned());
        notes.warnings.push(format!(
            "{}: {} off the network, more than {max_snap} from {road}, and {outcome}: {}. {remedy}",
            layer.name(),
            off.counted(&format!("{one} is"), &format!("{many} are")),
            off.examples()
        ));
        Ok(())
    }
}
