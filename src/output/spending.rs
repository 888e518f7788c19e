//! What a plan may spend, and what it does spend, for the closing summary and the report alike.

use super::FinishedRun;
use crate::study::Question;
use crate::study::wording::{counted, figure, listed, money};

impl FinishedRun<'_> {
    /// The plans that the bound speaks of, to follow "no": `plan within the budget of 60`.
    pub(super) fn rival(&self) -> String {
        let rules = &self.study.options.rules;
        let count = |count| counted(count, "facility", "facilities");
        let mut limits = Vec::new();
        let is_evaluated = self.study.question == Question::Evaluate;
        if !is_evaluated {
            limits.extend(match self.limits.facilities {
                Some(most) if rules.may_open_fewer() => Some(format!("at most {}", count(most))),
                _ if rules.may_open_fewer() => None,
                _ => Some(count(self.plan.facilities.len())),
            });
        }
        limits.extend(rules.total_servers.map(|most| counted(most as usize, "server", "servers")));
        let mut rival =
            String::from(if is_evaluated { "allocation to these sites" } else { "plan" });
        if !limits.is_empty() {
            rival += &format!(" with {}", listed(&limits));
        }
        if let Some(budget) = self.limits.budget {
            rival += &format!(" within the budget of {}", money(budget));
        }
        let kept = [
            rules.is_nearest().then_some("sends everyone to the nearest"),
            rules.min_load.map(|_| "keeps the least load"),
            rules.min_spacing.as_ref().map(|_| "keeps the least spacing"),
        ];
        let kept = Vec::from_iter(kept.into_iter().flatten());
        if !kept.is_empty() {
            rival += &format!(" that {}", listed(&kept));
        }
        rival
    }
}

/// The plan's staff and cost, where the options ask about either.
pub(super) fn sentence(outcome: &FinishedRun) -> Option<String> {
    let parts = Vec::from_iter([staff(outcome), cost(outcome)].into_iter().flatten());
    (!parts.is_empty()).then(|| format!("The plan {}.", parts.join(", and ")))
}

fn staff(FinishedRun { study, plan, .. }: &FinishedRun) -> Option<String> {
    let rules = &study.options.rules;
    if !study.searches_staff() && rules.server_cost.is_none() {
        return None;
    }
    let used = plan.total_servers() as usize;
    let servers = match rules.total_servers {
        Some(most) if used < most as usize => {
            format!("{} of the {} servers", figure(used as f64), figure(most.into()))
        }
        _ => counted(used, "server", "servers"),
    };
    let staffs = || plan.facilities.iter().map(|facility| facility.servers);
    Some(match (staffs().min()?, staffs().max()?) {
        _ if plan.facilities.len() == 1 => format!("uses {servers}"),
        (least, most) if least == most => format!("uses {servers} ({most} at each facility)"),
        (least, most) => format!("uses {servers} ({least} to {most} at a facility)"),
    })
}

fn cost(&FinishedRun { study, plan, limits, .. }: &FinishedRun) -> Option<String> {
    let mut cost = study.has_costs().then(|| format!("costs {}", money(plan.total_cost())))?;
    if let Some(budget) = limits.budget {
        cost += &format!(" of the budget of {}", money(budget));
    }
    let required = plan.facilities.iter().filter(|facility| facility.required);
    let required: f64 = required.map(|facility| facility.cost).sum();
    if required > 0.0 {
        cost += &format!(", with {} for the sites that stay open", money(required));
    }
    Some(cost)
}
