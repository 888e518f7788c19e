//! The library's front door: from a scenario, through search and bound, to checked plans.

mod answerable;
mod fewest;
mod progress;
mod proving;
mod rules;
mod run;
mod scenario;
mod settings;
mod sweep;
mod twins;
mod validate;

use std::ops::RangeInclusive;

pub(crate) use crate::search::Ablation;
pub(crate) use rules::{Rules, Spacing};
use run::Run;
pub use scenario::{Candidate, DemandPoint, Scenario, Travel, Trip};
pub use settings::{Algorithm, Progress, Search};
use twins::Opens;
use validate::validate_count;

use crate::error::{Result, invalid};
use crate::plan::{Fewest, Plan};

impl Scenario {
    /// Opens `facilities` sites, the required ones included, and allocates demand to them.
    pub fn solve(&self, facilities: usize, search: &Search) -> Result<Plan> {
        Run::with(self, Opens::AtMost(facilities), search, |run| {
            let facilities = validate_count(&run.problem, facilities)?;
            run.plan(facilities, &run.search(&run.only_task(facilities)))
        })
    }

    /// Opens every candidate and allocates demand to them.
    pub fn evaluate(&self, search: &Search) -> Result<Plan> {
        let mut plan = Run::with(self, Opens::All, search, |run| {
            let facilities = validate_count(&run.problem, run.problem.sites.len())?;
            run.plan(facilities, &run.search(&run.only_task(facilities)))
        })?;
        for facility in &mut plan.facilities {
            facility.required =
                self.candidates.as_ref().is_some_and(|all| all[facility.candidate].required);
        }
        Ok(plan)
    }

    /// A plan for each number of facilities; none is worse by the objective than the last.
    /// An interrupted sweep returns the plans it has, at least one.
    pub fn sweep(&self, facilities: RangeInclusive<usize>, search: &Search) -> Result<Vec<Plan>> {
        let (&first, &last) = (facilities.start(), facilities.end());
        if first > last {
            return Err(invalid!(
                "the sweep runs from {first} down to {last}; give the smaller number first"
            ));
        }
        Run::with(self, Opens::AtMost(last), search, |run| {
            validate_count(&run.problem, first)?;
            validate_count(&run.problem, last)?;
            run.sweep(facilities.map(|facilities| (facilities, None)).collect())
        })
    }

    /// A plan of at `most` so many facilities for each of the rising `budgets`, in place of that
    /// of the rules. An interrupted sweep returns the plans it has, at least one.
    pub(crate) fn sweep_budget(
        &self,
        budgets: &[f64],
        most: usize,
        search: &Search,
    ) -> Result<Vec<Plan>> {
        let rules = Rules { budget: budgets.last().copied(), ..self.rules };
        Run::with(&self.clone().rules(rules), Opens::AtMost(most), search, |run| {
            run.sweep(budgets.iter().map(|&budget| (most, Some(budget))).collect())
        })
    }

    /// The fewest facilities found that serve `share` (above 0, at most 1) of all demand. Only for
    /// coverage without weights.
    pub fn fewest(&self, share: f64, search: &Search) -> Result<Fewest> {
        if !(share > 0.0 && share <= 1.0) {
            return Err(invalid!(
                "the share to serve is {share}; it must be above 0 and at most 1"
            ));
        }
        Run::with(self, Opens::Fewest, search, |run| run.fewest(share))
    }
}
