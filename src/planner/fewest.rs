//! The fewest facilities that serve a share of demand.

use super::run::{Run, Task};
use super::validate::require_heads;
use crate::error::Result;
use crate::plan::Fewest;
use crate::problem::{Solution, Units};

/// Each trial of a count gets this share of the usual effort, and of the time and progress left.
const TRIAL_SHARE: f64 = 0.2;

/// What is known of how many facilities one target takes.
struct Bracket {
    /// The bounds rule out fewer.
    at_least: usize,
    /// The search failed with fewer.
    low: usize,
    /// The plan with the fewest facilities that met the target, or else the one that serves most.
    best: Option<Solution>,
    /// The bound with every site open.
    most: Units,
    fraction_done: f64,
}

impl Run<'_> {
    pub(super) fn fewest(&self, share: f64) -> Result<Fewest> {
        let problem = &self.problem;
        require_heads(problem, "the search for the fewest facilities")?;
        let total = problem.total_demand;
        let wanted = problem.scale.ceil(share * problem.scale.amount(total)).min(total);
        let most = self.simple.with(problem.sites.len());
        let mut bracket = Bracket { at_least: 1, low: 1, best: None, most, fraction_done: 0.0 };
        let target = wanted.min(most);
        self.narrow(&mut bracket, target);
        let at_least =
            if wanted > bracket.most { problem.sites.len() + 1 } else { bracket.at_least };
        // Out of reach: the useful answer is then the fewest facilities that serve the most.
        if let Some(served) =
            bracket.best.as_ref().map(Solution::served).filter(|&served| served < target)
        {
            self.narrow(&mut bracket, served);
        }

        let facilities = bracket.best.as_ref().map_or(bracket.low, |best| best.sites.len());
        let span = bracket.fraction_done..1.0;
        let outcome =
            self.search(&Task { start: bracket.best.as_ref(), span, ..self.only_task(facilities) });
        let plan = self.plan(facilities, &outcome)?;
        let most_demand = plan.most_demand(problem, outcome.solution.served(), bracket.most)?;
        Ok(Fewest { reached: outcome.solution.served() >= wanted, plan, at_least, most_demand })
    }

    /// Climbs in doubling steps from the simple bound until a count serves `target`, then bisects.
    fn narrow(&self, bracket: &mut Bracket, target: Units) {
        let sites = self.problem.sites.len();
        bracket.low = self.simple.fewest_for(target).max(1);
        bracket.at_least = bracket.low;
        let mut step = bracket.low.div_ceil(8);
        loop {
            let enough = bracket
                .best
                .as_ref()
                .filter(|best| best.served() >= target)
                .map(|best| best.sites.len());
            if bracket.low >= enough.unwrap_or(sites + 1)
                || self.clock.is_interrupted()
                || (enough.is_some() && self.clock.is_up())
            {
                return;
            }
            let facilities =
                enough.map_or((bracket.low + step - 1).min(sites), |high| (bracket.low + high) / 2);
            step *= 2;
            let span = bracket.fraction_done
                ..bracket.fraction_done + TRIAL_SHARE * (1.0 - bracket.fraction_done);
            bracket.fraction_done = span.end;
            let start = bracket.best.as_ref().filter(|best| best.sites.len() < facilities);
            // With every site open the question is how much can be served, not whether enough can.
            let goal = (facilities < sites).then_some(target);
            let outcome = self.search(&Task {
                facilities,
                start,
                target: goal,
                effort: TRIAL_SHARE,
                clock: self.clock.share(TRIAL_SHARE),
                span,
            });

            // Where people choose, one facility more can serve fewer, so a bound holds only for its
            // own count.
            let speaks_of_fewer = !self.problem.rules.nearest;
            if speaks_of_fewer && facilities == sites {
                bracket.most = outcome.bounds.served;
            }
            if speaks_of_fewer && outcome.bounds.served < target {
                bracket.at_least = bracket.at_least.max(facilities + 1);
            }
            let served = outcome.solution.served();
            if served < target {
                bracket.low = facilities + 1;
            }
            if served >= target || bracket.best.as_ref().is_none_or(|best| served > best.served()) {
                bracket.best = Some(outcome.solution);
            }
        }
    }
}
