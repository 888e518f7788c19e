//! Questions that no plan can answer: why not, and what would work.

use crate::error::{Result, invalid};
use crate::problem::{Level, Problem, SiteId};
use crate::search::{spread, widest_spacing};

/// Refuses a question for which the rules allow no plan of so many `facilities`.
pub(super) fn require_answer(problem: &Problem, facilities: usize) -> Result<()> {
    if problem.rules.are_plain() {
        return Ok(());
    }
    let fixed = problem.required.len();
    let least = if problem.rules.opens_fewer { fixed.max(1) } else { facilities };
    require_means(problem, least)?;
    if fixed == 0 {
        require_load(problem)?;
    }
    if least > fixed {
        require_room(problem, least)?;
    }
    Ok(())
}

/// The money and the servers for so many facilities.
fn require_means(problem: &Problem, facilities: usize) -> Result<()> {
    let (rules, fixed) = (&problem.rules, problem.required.len());
    let least_sum = |part: fn(Level) -> i64| -> i64 {
        let of = |site: SiteId| part(problem.level(site, 0));
        let optional = problem.sites.ids().filter(|&site| !problem.sites[site].required);
        let mut others: Vec<i64> = optional.map(of).collect();
        others.sort_unstable();
        others.truncate(facilities - fixed);
        problem.required.iter().map(|&site| of(site)).chain(others).sum()
    };
    let servers = least_sum(|level| level.servers.into());
    if let Some(total) = rules.total_servers.filter(|&total| i64::from(total) < servers) {
        let fewer = match facilities - fixed {
            new if new > 0 && servers == facilities as i64 && total as usize >= fixed.max(1) => {
                format!(", or ask for at most {total} facilities")
            }
            new if new > 0 && facilities > 1 => ", or ask for fewer facilities".to_owned(),
            _ => String::new(),
        };
        let who = match facilities {
            1 => "the facility needs".to_owned(),
            _ => format!("the {facilities} facilities need"),
        };
        return Err(invalid!(
            "--total-servers is {total}, but {who} at least {servers} servers, as none may be \
             without; give --total-servers {servers} or more{fewer}"
        ));
    }
    let money = least_sum(|level| level.cost);
    if rules.budget.is_some_and(|budget| budget < money) {
        let cost = rules.amount(money);
        let staff = if rules.stated.server_cost > 0.0 { " with the least staff" } else { "" };
        let (what, remedy) = match fixed {
            0 => ("the cheapest site costs", ""),
            1 => {
                ("the site that must stay open costs", ", or give it a cost of 0 if it is paid for")
            }
            _ => (
                "the sites that must stay open cost",
                ", or give a cost of 0 to those that are paid for",
            ),
        };
        return Err(invalid!(
            "--budget is too small: {what} {cost}{staff}; give --budget {cost} or more{remedy}"
        ));
    }
    Ok(())
}

fn require_load(problem: &Problem) -> Result<()> {
    let most = problem.sites.ids().map(|site| problem.limit(site)).max().unwrap_or(0);
    match problem.rules.stated.min_load {
        Some(load) if most < problem.rules.min_load => Err(invalid!(
            "--min-load is {load}, but no site can serve more than {most}, for the demand in its \
             range and its capacity; give --min-load {most} or less",
            most = problem.scale.amount(most)
        )),
        _ => Ok(()),
    }
}

fn require_room(problem: &Problem, facilities: usize) -> Result<()> {
    let Some(spacing) = &problem.rules.stated.spacing else { return Ok(()) };
    let fit = spread(problem, facilities).len();
    if fit == facilities {
        return Ok(());
    }
    let widest = widest_spacing(problem, facilities);
    // Three digits, rounded down so that the spacing still works.
    let step = 10f64.powf(widest.log10().floor() - 2.0);
    let (length, decimals) = ((widest / step).floor() * step, (-step.log10()).round() as usize);
    let unit = if spacing.is_on_the_ground() { "m" } else { "" };
    let narrower = match widest > 0.0 {
        true => format!(", or give --min-spacing {length:.decimals$}{unit} or less"),
        false => String::new(),
    };
    Err(invalid!(
        "--min-spacing lets only {fit} of the {facilities} facilities fit, in the best arrangement \
         found; ask for at most {fit}{narrower}"
    ))
}
