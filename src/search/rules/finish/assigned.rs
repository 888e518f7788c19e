//! People are sent. With sites and staff fixed, that is the plain problem of allocating to given
//! sites, and then of meeting the least loads.

use super::least_load;
use crate::bound::SimpleBound;
use crate::problem::{
    FacilityId, Horizons, Id, Level, Point, PointId, Problem, Share, Site, SiteId, Solution, Table,
    Trips, Units,
};
use crate::search::Request;
use crate::search::objectives::plain;
use crate::search::travel::settle;

/// Past so many trips, each point keeps only those to its nearest few facilities.
const MOST_TRIPS: usize = 2_000_000;
const NEAREST: usize = 12;

pub(super) fn allocate(problem: &Problem, rough: &Solution, request: &Request) -> Solution {
    let sites = &rough.sites;
    let least = least_levels(problem, rough);
    let with = |levels: &Table<FacilityId, Level>, request: &Request| {
        let capacities: Table<FacilityId, Units> =
            levels.iter().map(|level| level.capacity).collect();
        let plan = match problem.capacity_binds {
            true => within_capacities(problem, sites, &capacities, request),
            false => settle(problem, Solution::unallocated(sites)),
        };
        least_load::meet(problem, plan, &capacities)
    };
    let mut most = least.clone();
    hire_the_rest(problem, sites, &mut most);
    if most == least || !problem.rules.cost_varies {
        return with(&most, request);
    }
    let thrifty = with(&least, &Request { clock: request.clock.share(0.5), ..*request });
    problem.better(thrifty, with(&most, request))
}

/// The staff for the loads of `rough` and for the least loads, as far as the means go.
fn least_levels(problem: &Problem, rough: &Solution) -> Table<FacilityId, Level> {
    let (money, servers) = problem.least_outlay(&rough.sites);
    let mut spare = problem.rules.spare_servers(money, servers);
    let mut ranks = Table::filled(0, rough.sites.len());
    for loads in [rough.sites.iter().map(|&site| problem.min_load(site)).collect(), rough.loads()] {
        for (facility, &site) in rough.sites.entries() {
            let wanted =
                problem.level_for(site, loads[facility]).rank.saturating_sub(ranks[facility]);
            let hired = spare.min(wanted as u64);
            (ranks[facility], spare) = (ranks[facility] + hired as usize, spare - hired);
        }
    }
    ranks.entries().map(|(facility, &rank)| problem.level(rough.sites[facility], rank)).collect()
}

/// Gives each server that is left to the facility that is fullest if everyone goes to the nearest.
fn hire_the_rest(
    problem: &Problem,
    sites: &Table<FacilityId, SiteId>,
    levels: &mut Table<FacilityId, Level>,
) {
    if !problem.rules.staff_varies {
        return;
    }
    let wanted = problem.chosen_loads(&problem.choices(sites), sites.len());
    let money = levels.iter().map(|level| level.cost).sum();
    let servers = levels.iter().map(|level| u64::from(level.servers)).sum();
    for _ in 0..problem.rules.spare_servers(money, servers) {
        let fullness = |at: &FacilityId| wanted[*at] as f64 / levels[*at].capacity.max(1) as f64;
        let could_grow = sites.ids().filter(|&at| levels[at].capacity < problem.limit(sites[at]));
        let Some(fullest) = could_grow.max_by(|a, b| fullness(a).total_cmp(&fullness(b))) else {
            break;
        };
        levels[fullest] = problem.level(sites[fullest], levels[fullest].rank + 1);
    }
}

/// Solves the problem that has only these sites, all required, with the trips as a matrix and the
/// units as amounts.
fn within_capacities(
    problem: &Problem,
    sites: &Table<FacilityId, SiteId>,
    capacities: &Table<FacilityId, Units>,
    request: &Request,
) -> Solution {
    let radii: Vec<f64> = sites.iter().map(|&site| problem.trips.stated_radius(site)).collect();
    let (trips, order) =
        Trips::by_matrix(trips_to(problem, sites).iter().copied(), problem.points.len(), &radii);
    let point = |&given: &u32| {
        let point = PointId::new(given as usize);
        let demand = problem.demand[point] as f64;
        let weight = if problem.is_weighted { problem.points[point].weight } else { demand };
        Point { given: given as usize, demand, weight }
    };
    let site = |&given: &u32| Site {
        given,
        capacity: capacities[FacilityId::new(given as usize)] as f64,
        required: true,
    };
    let (points, own) = (order.points.iter().map(point), order.sites.iter().map(site));
    let given =
        Problem::new(trips, points.collect(), own.collect(), problem.objective, problem.split);

    let (facilities, stop_at) = (sites.len(), given.scale.ceil(request.stop_at as f64));
    let bound = SimpleBound::new(&given).with(facilities);
    let request = Request {
        facilities,
        bound,
        stop_at,
        start: None,
        target: None,
        report: &|_, _| (),
        ..*request
    };
    let plan = plain(&given, &request).solution;
    let share = |share: &Share| Share {
        point: PointId::new(given.points[share.point].given),
        facility: FacilityId::new(given.sites[plan.sites[share.facility]].given as usize),
        units: given.scale.amount(share.units) as Units,
    };
    Solution { sites: sites.clone(), shares: plan.shares.iter().map(share).collect() }
}

/// As (point, position in `sites`, length).
fn trips_to(problem: &Problem, sites: &[SiteId]) -> Vec<(u32, u32, f64)> {
    let points = problem.points.len();
    let in_range: usize = sites.iter().map(|&site| problem.in_range[site].points).sum();
    let lengths = if in_range > MOST_TRIPS.max(NEAREST * points) {
        let shortest = problem.trips.shortest(points, sites, NEAREST);
        shortest.chunks(NEAREST).map(|own| Horizons::past(own[NEAREST - 1].0)).collect()
    } else {
        Table::filled(f64::INFINITY, points)
    };
    let (horizons, mut trips) = (Horizons::new(&problem.trips, lengths), Vec::new());
    for (at, &site) in (0..).zip(sites) {
        horizons.for_each_trip(site, |point, _| {
            let length = problem.trips.distance(point, site);
            trips.extend(length.map(|length| (point.index() as u32, at, length)));
        });
    }
    trips
}
