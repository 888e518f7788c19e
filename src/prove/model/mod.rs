//! The integer program of a reduced problem, and the way back from its solutions to plans.

mod choice;
mod rebuild;
mod rules;
mod trips;

use super::gains::{Aim, Gains, Need};
use super::program::{Program, Term};
use crate::problem::{Level, Money, PointId, Problem, SiteId};

/// A site that may open.
struct Site {
    id: SiteId,
    open: usize,
    /// Each column is 1 if the site has that staff. The only one may be `open`.
    levels: Vec<(usize, Level)>,
    /// Where people choose: 1 if it is open, but serves nobody.
    overloaded: Option<usize>,
    /// Whether it matters which points it takes. Otherwise it takes all that come.
    counts_load: bool,
    /// The columns of its trips, with their points.
    trips: Vec<(usize, PointId)>,
}

pub(super) struct Model<'a> {
    problem: &'a Problem,
    gains: &'a Gains,
    facilities: usize,
    sites: Vec<Site>,
    /// The demand that each column serves.
    served: Vec<Term>,
    /// The same for the columns that say whether a whole point is served.
    packed: Vec<Term>,
    program: Program,
}

/// Whether a plan may swap any site for any other, and is no worse for one more.
pub(super) fn sites_are_free(problem: &Problem, gains: &Gains) -> bool {
    problem.rules.are_plain() && !gains.needs.contains(&Need::ServedIfInRange)
}

impl<'a> Model<'a> {
    /// The plans that gain `wanted` or more; if `cheaper_than` is given, the cheapest of them is
    /// best. `None` if the program would have more than `most_terms`.
    pub(super) fn new(
        problem: &'a Problem,
        gains: &'a Gains,
        facilities: usize,
        wanted: f64,
        cheaper_than: Option<Money>,
        most_terms: usize,
    ) -> Option<(Self, Program)> {
        let (sites, served, packed, program) = Default::default();
        let mut model = Self { problem, gains, facilities, sites, served, packed, program };
        model.program.tolerance = gains.step / 2.0;
        model.program.cutoff = wanted - gains.step / 2.0;
        model.program.has_knapsacks = problem.capacity_binds && !problem.split;
        model.add_sites();
        model.add_trips(most_terms)?;
        model.add_loads();
        model.add_rules(most_terms)?;
        if let Some(money) = cheaper_than {
            let costs = model.outlay(|level| level.cost as f64);
            model.program.ask_for_least(&costs, money as f64);
        } else if matches!(gains.aim, Aim::Everyone { .. }) && sites_are_free(problem, gains) {
            // With every point served the gain is fixed, and would not guide the solver.
            let sites = Vec::from_iter(model.sites.iter().map(|site| (site.open, 1.0)));
            model.program.ask_for_least(&sites, facilities as f64 + 1.0);
            model.program.needs_presolve = !problem.capacity_binds;
        }
        let program = std::mem::take(&mut model.program);
        (program.size() <= most_terms).then_some((model, program))
    }

    fn add_sites(&mut self) {
        let (problem, has_choice) = (self.problem, self.has_choice());
        for (id, listing) in self.gains.assignment.sites.entries().filter(|site| site.1.may_open) {
            let open = self.program.column(0.0, true);
            self.program.columns[open].least = listing.must_open.into();
            let load = listing.gains.iter().map(|trip| problem.demand[trip.point]).sum();
            let (smallest, largest) = (problem.level(id, 0), problem.level_for(id, load));
            let may_overload = has_choice
                && problem.min_load(id) == 0
                && problem.in_range[id].demand > smallest.capacity;
            let overloaded = may_overload.then(|| self.program.column(0.0, true));
            let mut levels = vec![(open, smallest)];
            if may_overload || largest.rank > 0 {
                let level = |rank| (self.program.column(0.0, true), problem.level(id, rank));
                levels = (0..=largest.rank).map(level).collect();
                let ways = levels.iter().map(|level| level.0).chain(overloaded);
                self.program.row(0.0..=0.0, ways.map(|way| (way, 1.0)).chain([(open, -1.0)]));
            }
            let counts_load = has_choice || load > smallest.capacity || problem.rules.min_load > 0;
            self.sites.push(Site { id, open, levels, overloaded, counts_load, trips: Vec::new() });
        }
        let least = match problem.rules.opens_fewer {
            true => 1,
            false if sites_are_free(problem, self.gains) => 0,
            false => self.facilities,
        };
        let openings = self.sites.iter().map(|site| (site.open, 1.0));
        self.program.row(least as f64..=self.facilities as f64, openings);
    }

    fn add_loads(&mut self) {
        let problem = self.problem;
        for site in self.sites.iter().filter(|site| site.counts_load) {
            let load = || site.trips.iter().map(|&(at, point)| (at, problem.demand[point] as f64));
            let most: f64 = load().map(|term| term.1).sum();
            if most > site.levels[0].1.capacity as f64 {
                let room = |&(at, level): &(usize, Level)| (at, -most.min(level.capacity as f64));
                self.program.at_most(0.0, load().chain(site.levels.iter().map(room)));
            }
            if let least @ 1.. = problem.min_load(site.id) {
                self.program.at_least(0.0, load().chain([(site.open, -least as f64)]));
            }
        }
        // The other rows imply this one, but only with it do the solver's cuts see who can be left out.
        let mut limits =
            Vec::from_iter(self.sites.iter().map(|site| problem.limit(site.id) as f64));
        limits.sort_unstable_by(|a, b| b.total_cmp(a));
        let room = limits.iter().take(self.gains.assignment.facilities).sum();
        if self.packed.iter().map(|term| term.1).sum::<f64>() > room {
            self.program.at_most(room, self.packed.iter().copied());
        }
        if let Some(least) = self.gains.least_served {
            let mut units = vec![0.0; self.program.columns.len()];
            self.served.iter().for_each(|&(at, demand)| units[at] += demand);
            self.program.at_least(least as f64, units.into_iter().enumerate());
        }
    }
}
