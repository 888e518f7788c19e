//! What makes one plan better than another. Demand fills capacity; an objective scores a plan.

use std::cmp::Ordering;

use super::{PointId, Problem, Share, SiteId, Solution, Units};

/// Two sums of the same terms in another order differ by less than this share.
const SAME_VALUE: f64 = 1e-12;

/// What a plan should achieve. A point's weight is its demand, unless it has one of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Objective {
    /// The most weight served.
    #[default]
    Coverage,
    /// The most demand served, and then the least sum of weight × trip: the p-median problem.
    Travel,
    /// The most demand served, then the shortest longest trip of any point with demand, and then
    /// the least travel: the p-centre problem.
    Farthest,
    /// The most weight × share who come. All allocated demand fills capacity, whoever comes.
    Attendance {
        /// The share halves every this far, and is 0 past the radius. With `None` it falls in a
        /// straight line from 1 at the door to 0 at the radius.
        half_distance: Option<f64>,
    },
}

impl Objective {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Coverage => "coverage",
            Self::Travel => "travel",
            Self::Farthest => "farthest",
            Self::Attendance { .. } => "attendance",
        }
    }

    /// Whether it serves the most demand first, and then wants its value low.
    pub(crate) fn is_about_trips(self) -> bool {
        matches!(self, Self::Travel | Self::Farthest)
    }

    /// The share of a point's weight that counts when it is served by a trip of this `length`.
    pub(crate) fn share(self, length: f64, radius: f64) -> f64 {
        match self {
            Self::Attendance { half_distance: Some(half) } => (-length / half).exp2(),
            Self::Attendance { half_distance: None } if length > 0.0 => {
                (1.0 - length / radius).max(0.0)
            }
            _ => 1.0,
        }
    }
}

/// How a plan ranks during a search: the higher, the better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Score {
    /// The demand served, where the objective puts that first; else 0.
    pub(crate) served: Units,
    /// Minus the cost, in whatever whole units the search counts.
    pub(crate) saving: i64,
}

impl Score {
    pub(crate) const WORST: Self = Self { served: Units::MIN, saving: i64::MIN };
    pub(crate) const BEST: Self = Self { served: Units::MAX, saving: i64::MAX };

    pub(crate) fn serving(served: Units) -> Self {
        Self { served, saving: 0 }
    }
}

impl Problem {
    /// Whether the objective is the demand served, and nothing else.
    pub(crate) fn counts_heads(&self) -> bool {
        self.objective == Objective::Coverage && !self.is_weighted
    }

    /// What a trip costs for each unit of weight: its length, or the share who stay away.
    #[inline]
    pub(crate) fn trip_cost(&self, site: SiteId, length: f64) -> f64 {
        match self.objective {
            Objective::Travel | Objective::Farthest => length,
            other => 1.0 - other.share(length, self.trips.stated_radius(site)),
        }
    }

    /// Whether a longer trip never costs less, whichever sites the two go to.
    pub(crate) fn nearer_is_better(&self) -> bool {
        self.objective != Objective::Attendance { half_distance: None }
            || self.trips.has_one_radius()
    }

    /// The part of a point that these `units` are.
    pub(crate) fn fraction(&self, point: PointId, units: Units) -> f64 {
        if units == self.demand[point] { 1.0 } else { units as f64 / self.demand[point] as f64 }
    }

    /// The objective's value, in the caller's terms, measured afresh.
    pub(crate) fn value(&self, solution: &Solution) -> f64 {
        let trips = self.weighted_trips(solution);
        match self.objective {
            Objective::Travel => self.travel(solution),
            Objective::Farthest => {
                let with_demand = trips.filter(|trip| self.points[trip.0].demand > 0.0);
                with_demand.map(|(.., length)| length).fold(0.0, f64::max)
            }
            other => trips.fold(0.0, |sum, (_, weight, site, length)| {
                sum + weight * other.share(length, self.trips.stated_radius(site))
            }),
        }
    }

    /// The sum of weight × trip.
    pub(crate) fn travel(&self, solution: &Solution) -> f64 {
        self.weighted_trips(solution).fold(0.0, |sum, (_, weight, _, length)| sum + weight * length)
    }

    /// Each share's point, weight, site and length.
    fn weighted_trips(
        &self,
        solution: &Solution,
    ) -> impl Iterator<Item = (PointId, f64, SiteId, f64)> {
        solution.shares.iter().map(|&Share { point, facility, units }| {
            let site = solution.sites[facility];
            let length = self.trips.distance(point, site).unwrap_or(f64::NAN);
            (point, self.points[point].weight * self.fraction(point, units), site, length)
        })
    }

    /// The better of two plans; of two equal ones the cheaper, or else the first.
    pub(crate) fn better(&self, first: Solution, second: Solution) -> Solution {
        let is_cheaper =
            || self.rules.cost_varies && self.outlay(&second).0 < self.outlay(&first).0;
        match self.compare(&second, &first) {
            Ordering::Greater => second,
            Ordering::Equal if is_cheaper() => second,
            _ => first,
        }
    }

    /// How `plan` stands to `rival` by the objective. Any plan is better than one with no facility.
    pub(crate) fn compare(&self, plan: &Solution, rival: &Solution) -> Ordering {
        let measures = |solution: &Solution| {
            let served = solution.served();
            let (served, value, travel) = match self.objective {
                _ if self.counts_heads() => (served, 0.0, 0.0),
                Objective::Travel => (served, -self.value(solution), 0.0),
                Objective::Farthest => (served, -self.value(solution), -self.travel(solution)),
                _ => (0, self.value(solution), 0.0),
            };
            (!solution.sites.is_empty(), served, [value, travel])
        };
        let (mut plan, rival) = (measures(plan), measures(rival));
        for (own, rival) in plan.2.iter_mut().zip(rival.2) {
            if (*own - rival).abs() <= SAME_VALUE * rival.abs() {
                *own = rival;
            }
        }
        plan.partial_cmp(&rival).unwrap_or(Ordering::Equal)
    }
}
