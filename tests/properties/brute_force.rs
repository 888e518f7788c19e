//! The most demand that any plan serves, by trying them all.

use crate::case::Case;

pub fn most_served(case: &Case, facilities: usize) -> f64 {
    let (mut open, optional): (Vec<usize>, Vec<usize>) =
        (0..case.sites.len()).partition(|&site| case.sites[site].required);
    choose(case, &mut open, &optional, facilities)
}

fn choose(case: &Case, open: &mut Vec<usize>, optional: &[usize], facilities: usize) -> f64 {
    if open.len() == facilities {
        let mut rooms: Vec<f64> = open.iter().map(|&site| case.sites[site].capacity).collect();
        return if case.split { least_cut(case, open) } else { assign(case, open, &mut rooms, 0) };
    }
    let mut most = 0.0;
    for (at, &site) in optional.iter().enumerate() {
        open.push(site);
        most = choose(case, open, &optional[at + 1..], facilities).max(most);
        open.pop();
    }
    most
}

/// Whole points from `point` on, each to any open site with room or to none.
fn assign(case: &Case, open: &[usize], rooms: &mut [f64], point: usize) -> f64 {
    let Some(&demand) = case.demands.get(point) else { return 0.0 };
    let mut most = assign(case, open, rooms, point + 1);
    for (at, &site) in open.iter().enumerate() {
        let room = rooms[at];
        if case.reaches(point, site) && demand <= room {
            rooms[at] = room - demand;
            most = most.max(demand + assign(case, open, rooms, point + 1));
            rooms[at] = room;
        }
    }
    most
}

/// The maximum flow of split demand. A cut pays for some sites by their capacity, and for the
/// others by the demand in their range.
fn least_cut(case: &Case, open: &[usize]) -> f64 {
    let mut by_reach = vec![0.0; 1 << open.len()];
    for (point, demand) in case.demands.iter().enumerate() {
        let bit = |(at, &site): (usize, &usize)| usize::from(case.reaches(point, site)) << at;
        by_reach[open.iter().enumerate().map(bit).sum::<usize>()] += demand;
    }
    let cut = |full: usize| {
        let capacities = (0..open.len()).filter(|at| full >> at & 1 == 1);
        let demands = (0..by_reach.len()).filter(|reach| reach & !full != 0);
        capacities.map(|at| case.sites[open[at]].capacity).sum::<f64>()
            + demands.map(|reach| by_reach[reach]).sum::<f64>()
    };
    (0..by_reach.len()).map(cut).fold(f64::INFINITY, f64::min)
}
