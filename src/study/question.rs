//! What is asked of a study, and what comes back.

use std::ops::RangeInclusive;

use super::wording::{counted, figure};
use super::{Study, sites};
use crate::error::{Result, invalid};
use crate::plan::{Fewest, Plan};
use crate::planner::Search;

/// Each plan of a sweep and each food source has tens of bytes for every point, all in memory.
const MAX_PLANS_TIMES_POINTS: usize = 50_000_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Question {
    /// Where do this many facilities go?
    Solve(usize),
    /// Where do this many go, beside the required and existing ones?
    New(usize),
    /// Where do facilities go, as many as the budget pays for?
    Afford,
    /// How few facilities serve this share of the demand?
    Target(f64),
    /// How good are the given sites?
    Evaluate,
    /// What does each number of facilities serve?
    Sweep(RangeInclusive<usize>),
    /// What does each of these rising budgets serve, with at most so many facilities?
    BudgetSweep { budgets: Vec<f64>, most: Option<usize> },
}

#[derive(Debug)]
pub(crate) enum Answer {
    Solved(Plan),
    Target {
        share: f64,
        fewest: Fewest,
    },
    Evaluated(Plan),
    /// At least one plan, by rising number of facilities or budget.
    Sweep(Vec<Plan>),
}

impl Question {
    /// How many plans the answer holds.
    pub(crate) fn plans(&self) -> usize {
        match self {
            Self::Sweep(range) => range.clone().count(),
            Self::BudgetSweep { budgets, .. } => budgets.len(),
            _ => 1,
        }
    }

    /// Refuses a number of facilities that the study's sites cannot give.
    pub(super) fn check(&self, study: &Study) -> Result<()> {
        let (file, sites) = (study.site_layer().name(), study.sites.len());
        let required = study.required_sites();
        let (least, most) = match self {
            Self::Solve(facilities) | Self::BudgetSweep { most: Some(facilities), .. } => {
                (*facilities, study.openable(Some(*facilities)))
            }
            Self::Sweep(range) => (*range.start(), *range.end()),
            Self::New(new) => return check_new(*new, required, study),
            Self::Afford | Self::Target(_) | Self::Evaluate | Self::BudgetSweep { .. } => {
                return Ok(());
            }
        };
        if most > sites {
            return Err(invalid!(
                "-p asks for {}, but {file} has only {}; ask for at most {sites}, or give more \
                 sites with --candidates",
                counted(most, "facility", "facilities"),
                counted(sites, "site", "sites"),
            ));
        }
        if least < required && !study.options.site.existing.is_empty() {
            let remedy = match self {
                Self::Solve(_) => format!(", or give --new {least} for so many beside them"),
                _ => String::new(),
            };
            return Err(invalid!(
                "-p asks for {}, but {} existing and required sites stay open and count toward \
                 -p; ask for at least {required}{remedy}",
                counted(least, "facility", "facilities"),
                figure(required as f64),
            ));
        }
        if least < required {
            return Err(invalid!(
                "-p asks for {}, but {file} has {} required sites, which count toward -p; ask \
                 for at least {required} ({} adds one new facility)",
                counted(least, "facility", "facilities"),
                figure(required as f64),
                required + 1,
            ));
        }
        Ok(())
    }

    pub(crate) fn answer(&self, study: &Study, search: &Search) -> Result<Answer> {
        let remedy =
            if study.sweeps_budget() { "raise --budget-step" } else { "narrow the range of -p" };
        fit_in_memory(study, self.plans(), "plans", remedy)?;
        if let Some(size) = search.colony_size {
            fit_in_memory(study, size, "food sources", "lower --colony-size, or leave it out")?;
        }
        let scenario = &study.scenario;
        let facilities = study.openable(study.limits()[0].facilities);
        let mut answer = match *self {
            Self::Solve(_) | Self::New(_) | Self::Afford => {
                Answer::Solved(scenario.solve(facilities, search)?)
            }
            Self::Target(share) => {
                Answer::Target { share, fewest: scenario.fewest(share, search)? }
            }
            Self::Evaluate => Answer::Evaluated(scenario.evaluate(search)?),
            Self::Sweep(ref range) => Answer::Sweep(scenario.sweep(range.clone(), search)?),
            Self::BudgetSweep { ref budgets, .. } => {
                Answer::Sweep(scenario.sweep_budget(budgets, facilities, search)?)
            }
        };
        // A fixed staff's capacity was rounded as its site was read.
        if study.searches_staff() && sites::is_whole(&study.points, study.options) {
            for facility in answer.plans_mut().iter_mut().flat_map(|plan| &mut plan.facilities) {
                facility.capacity = facility.capacity.map(sites::rounded_down);
            }
        }
        Ok(answer)
    }
}

fn check_new(new: usize, required: usize, study: &Study) -> Result<()> {
    let free = study.sites.len() - required;
    if new > free && !study.options.rules.may_open_fewer() {
        return Err(invalid!(
            "--new asks for {}, but {} has only {} beside those that stay open; ask for at most \
             {free}, or give more sites with --candidates",
            counted(new, "facility", "facilities"),
            study.site_layer().name(),
            counted(free, "site", "sites"),
        ));
    }
    if required + new == 0 {
        return Err(invalid!(
            "--new 0 opens nothing, as no site is existing or required; ask for at least 1, or add \
             --existing FILE"
        ));
    }
    Ok(())
}

fn fit_in_memory(study: &Study, count: usize, what: &str, remedy: &str) -> Result<()> {
    let most = MAX_PLANS_TIMES_POINTS / study.points.len();
    if count <= most {
        return Ok(());
    }
    Err(invalid!(
        "{} {what} of {} points would take too much memory, and the limit is {most}; {remedy}",
        figure(count as f64),
        figure(study.points.len() as f64)
    ))
}

impl Answer {
    pub(crate) fn plans(&self) -> &[Plan] {
        match self {
            Self::Solved(plan) | Self::Evaluated(plan) => std::slice::from_ref(plan),
            Self::Target { fewest, .. } => std::slice::from_ref(&fewest.plan),
            Self::Sweep(plans) => plans,
        }
    }

    fn plans_mut(&mut self) -> &mut [Plan] {
        match self {
            Self::Solved(plan) | Self::Evaluated(plan) => std::slice::from_mut(plan),
            Self::Target { fewest, .. } => std::slice::from_mut(&mut fewest.plan),
            Self::Sweep(plans) => plans,
        }
    }

    /// The only plan, or the largest of a sweep.
    pub(crate) fn plan(&self) -> &Plan {
        self.plans().last().expect("a sweep has at least one plan")
    }
}
