//! A travel matrix, as trips between a study's points and sites.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::quantity::Length;
use super::straight::StraightLines;
use super::{DemandFeature, Options, SiteFeature, Study, StudyRadius, Unit, cost_unit, numbering};
use crate::error::Result;
use crate::geography::RADIUS_TOLERANCE;
use crate::input::{CostColumn, Layer, Matching, MatrixFile, MatrixSource, Notes, PairCost};
use crate::planner::Trip;

/// A site with a point's id stands on that point if it is this near, in metres or planar units:
/// saving a layer again rounds its coordinates.
const SAME_PLACE: f64 = 0.5;

/// What a matrix holds besides the trips in range, numbered as the points and sites are.
pub(super) struct CostTable {
    pub(super) column: CostColumn,
    /// So many of the scenario's trips are the file's. The rest go from a site to its own point.
    pub(super) listed: usize,
    pub(super) beyond: Vec<PairCost>,
    /// Whether no cost was dropped to save memory.
    pub(super) is_whole: bool,
    matching: Matching,
    asked: Length,
    pub(super) unrouted: Vec<[u32; 2]>,
    /// The points, and the sites, that are listed but have no cost in any row.
    pub(super) without_cost: [Vec<u32>; 2],
    /// Those that no row names.
    pub(super) absent: [Vec<u32>; 2],
    /// What messages call the columns of their ids.
    pub(super) id_columns: [String; 2],
    pub(super) has_unknown_ids: bool,
    /// For each site, the point that it stands on.
    pub(super) own_points: Vec<Option<u32>>,
    /// The usual cost of one unit of straight line, if places are known.
    pub(super) rate: Option<f64>,
}

pub(super) fn read(
    path: &Path,
    options: &Options,
    asked: Length,
    (demand_layer, points): (&Layer, &[DemandFeature]),
    (site_layer, sites): (&Layer, &[SiteFeature]),
    notes: &mut Notes,
) -> Result<(StudyRadius, Vec<Trip>, CostTable)> {
    let source = source(path, options, asked);
    let with_tolerance = |radius: f64| radius * (1.0 + RADIUS_TOLERANCE);
    let reach = |column: &CostColumn| cost_unit::largest_radius(asked, column).map(with_tolerance);
    let layers = [demand_layer, site_layer];
    let matrix = MatrixFile::read(&source, layers, reach, notes)?;
    let lines = StraightLines::new(layers);
    let unit = cost_unit::settle(asked, &matrix, lines.as_ref(), notes)?;
    let radius = StudyRadius {
        value: asked.number() / unit.filter(|_| asked.has_unit()).map_or(1.0, |unit| unit.size),
        unit: Unit::Matrix { column: matrix.column.name.clone(), unit },
    };
    let mut costs = matrix.costs;
    let rate =
        lines.as_ref().and_then(|lines| lines.usual_rate(costs.iter().copied(), costs.len()));

    let point_of = numbering(demand_layer, points.iter().map(|point| point.feature));
    let site_of = numbering(site_layer, sites.iter().map(|site| site.feature));
    let numbered =
        |[point, site]: [u32; 2]| Some([point_of[point as usize]?, site_of[site as usize]?]);
    let own_points = own_features(layers, sites, lines.as_ref())
        .map(|feature| point_of[feature?])
        .collect::<Vec<_>>();
    let mut lacks_own_trip = own_points.clone();
    let mut beyond = Vec::new();
    costs.retain_mut(|pair| {
        let Some([point, site]) = numbered([pair.point, pair.site]) else { return false };
        (pair.point, pair.site) = (point, site);
        lacks_own_trip[site as usize].take_if(|own| *own == point);
        let is_in_range = pair.cost <= with_tolerance(radius.value);
        beyond.extend((!is_in_range).then_some(*pair));
        is_in_range
    });
    let listed = costs.len();
    let mut trips: Vec<Trip> =
        costs.into_iter().map(|pair| Trip::new(pair.point, pair.site, pair.cost)).collect();
    // Routers leave out the trip from a place to itself, or find no route for it.
    let own_trips = (0..).zip(lacks_own_trip);
    trips.extend(own_trips.filter_map(|(site, point)| Some(Trip::new(point?, site, 0.0))));
    trips.shrink_to_fit();

    let kept = |side: usize, features: &[Vec<u32>; 2]| -> Vec<u32> {
        let numbers = [&point_of, &site_of][side];
        features[side].iter().filter_map(|&feature| numbers[feature as usize]).collect()
    };
    let table = CostTable {
        column: matrix.column,
        listed,
        beyond,
        is_whole: matrix.complete_below.is_infinite(),
        matching: matrix.matching,
        asked,
        unrouted: matrix.unrouted.into_iter().filter_map(numbered).collect(),
        without_cost: [0, 1].map(|side| kept(side, &matrix.without_cost)),
        absent: [(0, points.len()), (1, sites.len())].map(|(side, count)| {
            let mut is_absent = vec![true; count];
            kept(side, &matrix.listed)
                .into_iter()
                .for_each(|number| is_absent[number as usize] = false);
            (0..).zip(is_absent).filter_map(|(number, is)| is.then_some(number)).collect()
        }),
        id_columns: matrix.id_columns,
        has_unknown_ids: matrix.has_unknown_ids,
        own_points,
        rate,
    };
    Ok((radius, trips, table))
}

fn source<'a>(path: &'a Path, options: &'a Options, asked: Length) -> MatrixSource<'a> {
    let fields = options.input.matrix_fields.as_ref();
    MatrixSource {
        path,
        fields: fields.map(|names| names.value.each_ref().map(String::as_str)),
        encoding: options.input.encoding.as_deref(),
        radius_dimension: cost_unit::dimension(asked),
    }
}

impl CostTable {
    /// The costs between the marked points and the `open` sites, from the file. None come from a
    /// stream, or from a file that has gone since: that is no reason to lose the plan.
    pub(super) fn look_up(
        &self,
        study: &Study,
        is_wanted: &[bool],
        open: &[usize],
    ) -> Vec<PairCost> {
        let path = study.options.input.matrix.as_deref();
        let source = path.map(|path| source(path, study.options, self.asked));
        let Some(source) = source.filter(MatrixSource::is_file) else { return Vec::new() };
        let layers = [&study.demand_layer, study.site_layer()];
        let point_of = numbering(layers[0], study.points.iter().map(|point| point.feature));
        let mut site_of = vec![None; layers[1].len()];
        open.iter().for_each(|&site| site_of[study.sites[site].feature] = Some(site as u32));
        let numbered = |[point, site]: [u32; 2]| {
            let (site, point) = (site_of[site as usize]?, point_of[point as usize]?);
            is_wanted[point as usize].then_some([point, site])
        };
        let costs =
            MatrixFile::look_up(&source, layers, &self.matching, |pair| numbered(pair).is_some());
        let renumbered = |pair: PairCost| {
            numbered([pair.point, pair.site]).map(|[point, site]| PairCost { point, site, ..pair })
        };
        costs.into_iter().flatten().filter_map(renumbered).collect()
    }
}

/// For each site, the demand feature that it is, or whose id and place it shares, as the
/// facilities of an earlier plan do.
fn own_features<'a>(
    [demand, site_layer]: [&'a Layer; 2],
    sites: &'a [SiteFeature],
    lines: Option<&'a StraightLines>,
) -> impl Iterator<Item = Option<usize>> + 'a {
    let is_other_file =
        |site: &SiteFeature| site_layer.demand_feature(site.feature, demand).is_none();
    let mut by_id = FxHashMap::default();
    if lines.is_some() && sites.iter().any(is_other_file) {
        let placed = (0..demand.len()).filter(|&feature| demand.position(feature).is_some());
        by_id.extend(placed.map(|feature| (demand.id_text(feature), feature)));
    }
    sites.iter().map(move |site| {
        site_layer.demand_feature(site.feature, demand).or_else(|| {
            let &point = by_id.get(&site_layer.id_text(site.feature))?;
            (lines?.between(point, site.feature) <= SAME_PLACE).then_some(point)
        })
    })
}
