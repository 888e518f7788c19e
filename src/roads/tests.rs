//! Trips on small random networks against a plain all-pairs search, which shares none of the
//! router's steps: it scans every segment to snap, and cuts no edges.

use geo::{Contains, Distance, Geodesic, Point, Validation};
use proptest::prelude::*;

use super::ground::{Scale, between, near_meridian};
use super::ways::Road;
use super::*;

const MAX_SNAP: f64 = 400.0;

#[derive(Debug)]
struct Case {
    nodes: Vec<Position>,
    /// The nodes of each way, and its speeds.
    ways: Vec<(Vec<u32>, [f32; 2])>,
    points: Vec<Position>,
    sites: Vec<Position>,
    limits: Vec<Option<f64>>,
    measure: Measure,
    direction: Direction,
}

/// A town some 2 km wide, anywhere from the equator to the Arctic and the antimeridian.
fn cases() -> impl Strategy<Value = Case> {
    let spots = |count| prop::collection::vec([-0.01..0.01, -0.01..0.01], count);
    let speed = || prop_oneof![1 => Just(0.0), 3 => 3.0f32..90.0];
    let ways =
        prop::collection::vec((prop::collection::vec(0..24u32, 2..5), [speed(), speed()]), 1..16);
    let origin = prop::sample::select(vec![[0.0, 0.0], [-51.2, -30.0], [179.999, 69.0]]);
    let limits = prop::collection::vec(prop::option::of(0.0..1.0), 4);
    (origin, spots(24..25), ways, spots(1..10), spots(3..4), limits, any::<[bool; 2]>()).prop_map(
        |(origin, nodes, mut ways, points, sites, limits, [by_time, outward])| {
            let placed = |spots: Vec<[f64; 2]>| -> Vec<Position> {
                spots.iter().map(|at| [origin[0] + at[0], origin[1] + at[1]]).collect()
            };
            let (nodes, mut points, mut sites) = (placed(nodes), placed(points), placed(sites));
            sites.push(points[0]);
            points.push(nodes[0]);
            // Of two ways on one segment, either could be the nearest.
            let mut seen = std::collections::HashSet::new();
            ways.retain(|(way, speeds)| {
                let mut pairs = way.windows(2).map(|at| (at[0].min(at[1]), at[0].max(at[1])));
                *speeds != [0.0; 2] && pairs.all(|pair| pair.0 != pair.1 && seen.insert(pair))
            });
            let (measure, top) =
                if by_time { (Measure::Minutes, 15.0) } else { (Measure::Metres, 5e3) };
            let limits = limits.iter().map(|limit| limit.map(|share| share * top)).collect();
            let direction = if outward { Direction::FromFacility } else { Direction::ToFacility };
            Case { nodes, ways, points, sites, limits, measure, direction }
        },
    )
}

fn geodesic(from: Position, to: Position) -> f64 {
    Geodesic.distance(Point::from(from), Point::from(to))
}

/// Floyd and Warshall's search, in place.
fn all_pairs(costs: &mut [Vec<f64>]) {
    for via in 0..costs.len() {
        for from in 0..costs.len() {
            for to in 0..costs.len() {
                costs[from][to] = costs[from][to].min(costs[from][via] + costs[via][to]);
            }
        }
    }
}

impl Case {
    fn router(&self) -> Router {
        let region = Region::around(&[&self.points[..], &self.sites].concat(), None, MAX_SNAP);
        let mut ways = Ways { positions: self.nodes.clone(), ..Ways::default() };
        for (nodes, speeds) in &self.ways {
            ways.nodes.extend(nodes);
            ways.end_way(1, Road::street(*speeds));
        }
        let places = [&self.points[..], &self.sites];
        Router::new(Network::new(ways), &region, places, MAX_SNAP, self.measure, self.direction)
    }

    fn segments(&self) -> Vec<([usize; 2], [f32; 2])> {
        let pairs =
            self.ways.iter().flat_map(|(way, speeds)| way.windows(2).map(move |at| (at, speeds)));
        pairs.map(|(pair, speeds)| ([pair[0] as usize, pair[1] as usize], *speeds)).collect()
    }

    fn cost(&self, metres: f64, speed: f32) -> f64 {
        match self.measure {
            _ if speed == 0.0 => f64::INFINITY,
            Measure::Metres => metres,
            Measure::Minutes => metres / 1000.0 / f64::from(speed) * 60.0,
        }
    }

    /// By point and site; infinite where there is no trip.
    fn expected(&self) -> Vec<Vec<f64>> {
        let (segments, nodes) = (self.segments(), self.nodes.len());
        let places = [&self.points[..], &self.sites].concat();
        let size = nodes + places.len();
        let mut costs = vec![vec![f64::INFINITY; size]; size];
        (0..size).for_each(|node| costs[node][node] = 0.0);
        let link = |costs: &mut [Vec<f64>], [a, b]: [usize; 2], metres: f64, speeds: [f32; 2]| {
            let speeds = if metres < 0.02 { [90.0; 2] } else { speeds };
            costs[a][b] = costs[a][b].min(self.cost(metres, speeds[0]));
            costs[b][a] = costs[b][a].min(self.cost(metres, speeds[1]));
        };
        let length = |[a, b]: [usize; 2]| geodesic(self.nodes[a], self.nodes[b]);
        segments.iter().for_each(|&(ends, speeds)| link(&mut costs, ends, length(ends), speeds));
        all_pairs(&mut costs);

        let are_joined = |a: usize, b: usize| (costs[a][b] + costs[b][a]).is_finite();
        let round_trips = |node: usize| -> f64 {
            let inside = segments.iter().filter(|at| at.0.iter().all(|&end| are_joined(node, end)));
            inside.map(|at| length(at.0)).sum()
        };
        let least = ((0..nodes).map(round_trips).fold(0.0, f64::max) / 2.0).min(5_000.0);
        let is_usable =
            |[a, b]: [usize; 2]| least == 0.0 || are_joined(a, b) && round_trips(a) >= least;
        let usable: Vec<_> = segments.iter().filter(|segment| is_usable(segment.0)).collect();

        let snap = |&place: &Position| {
            let on = |(number, segment): (usize, &&([usize; 2], _))| {
                let ends = segment.0.map(|node| self.nodes[node]);
                let share = Scale::at(place[1]).project(place, ends).0;
                (geodesic(place, between(ends, share)), number, share)
            };
            let nearest = usable.iter().enumerate().map(on).min_by(|a, b| a.0.total_cmp(&b.0));
            nearest.filter(|nearest| nearest.0 <= MAX_SNAP)
        };
        let snaps: Vec<_> = places.iter().map(snap).collect();
        for (node, snap) in (nodes..).zip(&snaps) {
            let Some((_, number, share)) = *snap else { continue };
            let (ends, speeds) = *usable[number];
            link(&mut costs, [ends[0], node], share * length(ends), speeds);
            link(&mut costs, [node, ends[1]], (1.0 - share) * length(ends), speeds);
            for (other, snap) in (nodes..).zip(&snaps) {
                if let Some((_, _, ahead)) = snap.filter(|at| at.1 == number && at.2 >= share) {
                    link(&mut costs, [node, other], (ahead - share) * length(ends), speeds);
                }
            }
        }
        all_pairs(&mut costs);

        let trip = |point: usize, site: usize| {
            let (Some(from), Some(to)) = (snaps[point], snaps[site]) else { return f64::INFINITY };
            let [a, b] =
                if self.direction == Direction::ToFacility { [point, site] } else { [site, point] };
            let trip = costs[nodes + a][nodes + b] + self.cost(from.0 + to.0, 5.0);
            if places[point] == places[site] { 0.0 } else { trip }
        };
        let row = |point| (self.points.len()..places.len()).map(|site| trip(point, site)).collect();
        (0..self.points.len()).map(row).collect()
    }

    /// The scale changes a little along a segment, most in the Arctic.
    fn is_close(&self, found: f64, expected: f64) -> bool {
        let slack = if self.measure == Measure::Metres { 0.5 } else { 0.01 };
        found == expected || (found - expected).abs() <= slack + 1e-4 * expected.min(found)
    }
}

fn journeys(case: &Case, router: &Router) -> Vec<Vec<Journey>> {
    router.journeys(&[0, 1, 2, 3], |site| case.limits[site], |_, journeys| journeys.to_vec())
}

fn config(cases: u32) -> ProptestConfig {
    let rng_seed = prop::test_runner::RngSeed::Fixed(1);
    ProptestConfig { cases, failure_persistence: None, rng_seed, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn trips_equal_those_of_an_all_pairs_search(case in cases()) {
        let (found, expected) = (journeys(&case, &case.router()), case.expected());
        for (point, row) in expected.iter().enumerate() {
            for (site, &expected) in row.iter().enumerate() {
                let limit = case.limits[site].unwrap_or(f64::MAX);
                match found[site].iter().find(|journey| journey.point as usize == point) {
                    Some(journey) => {
                        let cost = journey.cost(case.measure);
                        prop_assert!(cost <= limit);
                        prop_assert!(case.is_close(cost, expected), "{cost} for {expected}");
                    }
                    None => prop_assert!(expected > limit || case.is_close(limit, expected)),
                }
            }
        }
    }

    #[test]
    fn the_nearest_site_is_that_of_an_all_pairs_search(case in cases()) {
        let nearest = case.router().nearest(&[3, 0, 2], case.measure);
        for (row, nearest) in case.expected().iter().zip(nearest) {
            let least = row[0].min(row[2]).min(row[3]);
            let (cost, of_site) = nearest.map_or((f64::INFINITY, least), |at| (at.1, row[at.0]));
            prop_assert!(case.is_close(cost, least) && case.is_close(of_site, least));
        }
    }

    #[test]
    fn a_route_runs_from_door_to_door_and_is_as_long_as_its_trip(case in cases()) {
        let router = case.router();
        for (site, journeys) in journeys(&case, &router).iter().enumerate() {
            let pairs: Vec<_> = journeys.iter().map(|at| (at.point as usize, site)).collect();
            let routes = router.routes(&pairs, |site| case.limits[site]);
            for (journey, route) in journeys.iter().zip(routes) {
                prop_assert!(geodesic(route[0], case.points[journey.point as usize]) < 1e-6);
                prop_assert!(geodesic(route[route.len() - 1], case.sites[site]) < 1e-6);
                let metres: f64 = route.windows(2).map(|pair| geodesic(pair[0], pair[1])).sum();
                prop_assert!((metres - journey.metres).abs() < 1.0, "{metres} for {journey:?}");
            }
        }
    }
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn an_area_is_valid_and_holds_its_site(case in cases()) {
        let (router, limit) = (case.router(), case.limits[0].unwrap_or(8.0));
        let area = &router.areas(&[0], |_| limit)[0];
        prop_assert!(area.is_valid());
        let site = Point::from(near_meridian(case.sites[0], 0.0));
        prop_assert_eq!(area.contains(&site), !router.site_is_off(0));
    }
}
