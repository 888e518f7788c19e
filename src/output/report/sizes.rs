//! What a sweep runs over, and the words for it.

use super::chart::{Axis, round_step};
use crate::output::FinishedRun;
use crate::study::wording::{counted, figure, money};

/// As many labels as a phone has room for. Sums of money are longer than counts.
const MOST_COUNT_TICKS: usize = 8;
const MOST_BUDGET_TICKS: usize = 6;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Scale {
    #[default]
    Facilities,
    /// The most facilities that may open.
    Ceiling,
    Budget,
}

#[derive(Default)]
pub(super) struct Sizes {
    pub(super) scale: Scale,
    /// By plan, rising.
    pub(super) values: Vec<f64>,
}

impl Sizes {
    pub(super) fn of(outcome: &FinishedRun) -> Self {
        let scale = if outcome.study.sweeps_budget() {
            Scale::Budget
        } else if outcome.study.options.rules.may_open_fewer() {
            Scale::Ceiling
        } else {
            Scale::Facilities
        };
        let size = |FinishedRun { limits, .. }: FinishedRun| match scale {
            Scale::Budget => limits.budget,
            _ => limits.facilities.map(|count| count as f64),
        };
        Self { scale, values: outcome.steps().filter_map(size).collect() }
    }

    pub(super) fn heading(&self) -> &'static str {
        match self.scale {
            Scale::Facilities => "Facilities",
            Scale::Ceiling => "Facilities allowed",
            Scale::Budget => "Budget",
        }
    }

    /// To follow "its" or "the".
    pub(super) fn noun(&self) -> &'static str {
        match self.scale {
            Scale::Facilities => "number of facilities",
            Scale::Ceiling => "limit on facilities",
            Scale::Budget => "budget",
        }
    }

    pub(super) fn number(&self, size: f64) -> String {
        if self.scale == Scale::Budget { money(size) } else { figure(size) }
    }

    /// `a budget of 60`.
    pub(super) fn text(&self, size: f64) -> String {
        format!("{}{}", self.opening(), self.ending(size))
    }

    /// `from a budget of 40 to 60`.
    pub(super) fn span(&self, from: f64, to: f64) -> String {
        format!("from {}", self.range(from, to))
    }

    /// `3 to 8 facilities`, for the whole sweep.
    pub(super) fn all(&self) -> String {
        self.range(self.values[0], self.values[self.values.len() - 1])
    }

    /// `3 to 8 facilities serve`.
    pub(super) fn all_serve(&self) -> String {
        format!("{} serve{}", self.all(), if self.scale == Scale::Facilities { "" } else { "s" })
    }

    /// `a budget of 60 serves`, of the plan at this place.
    pub(super) fn serve(&self, place: usize) -> String {
        let size = self.values[place];
        let is_plural = self.scale == Scale::Facilities && size > 1.0;
        format!("{} serve{}", self.text(size), if is_plural { "" } else { "s" })
    }

    /// `None` if there is no plan.
    pub(super) fn axis(&self) -> Option<Axis> {
        let (&least, &most) = (self.values.first()?, self.values.last()?);
        let is_money = self.scale == Scale::Budget;
        let margin = match least == most {
            true if is_money => least / 2.0,
            true => 1.0,
            false => 0.0,
        };
        let (low, high) = (least - margin, most + margin);
        let step = match is_money {
            true => round_step(high - low, MOST_BUDGET_TICKS),
            false => round_step(high - low, MOST_COUNT_TICKS).max(1.0),
        };
        Some(Axis { low, high, step })
    }

    /// As [`Self::number`], but `2.5M` for a sum whose digits would run into the next label's.
    pub(super) fn tick(&self, size: f64) -> String {
        let most = self.values.last().copied().unwrap_or_default();
        match [(1e9, "bn"), (1e6, "M")].into_iter().find(|&(unit, _)| most >= unit) {
            Some((unit, name)) => format!("{}{name}", figure(size / unit)),
            None => self.number(size),
        }
    }

    fn range(&self, from: f64, to: f64) -> String {
        format!("{}{} to {}", self.opening(), self.number(from), self.ending(to))
    }

    fn opening(&self) -> &'static str {
        match self.scale {
            Scale::Facilities => "",
            Scale::Ceiling => "a limit of ",
            Scale::Budget => "a budget of ",
        }
    }

    fn ending(&self, size: f64) -> String {
        match self.scale {
            Scale::Budget => money(size),
            _ => counted(size as usize, "facility", "facilities"),
        }
    }
}
