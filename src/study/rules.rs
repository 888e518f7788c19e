//! The rules on choice, staff and money that the options ask for, and the mixes that are refused.

use super::budget::Budget;
use super::options::{Distance, Options};
use super::quantity::Length;
use super::wording::listed;
use super::{Question, Study};
use crate::error::{Result, invalid};
use crate::input::{Layer, Notes};
use crate::planner::{Algorithm, Rules, Search, Spacing};
use crate::service::ServiceStandard;

const NEAREST: &str = "--allocation nearest";

/// Refuses options that make no sense together, before any file is read.
pub(crate) fn check(options: &Options, question: &Question, search: &Search) -> Result<()> {
    let rules = &options.rules;
    if rules.is_nearest() && options.split_demand {
        return Err(invalid!(
            "{NEAREST} sends each point whole to one facility, and does not work with \
             --split-demand; leave out one of the two"
        ));
    }
    if search.algorithm == Algorithm::Classic {
        refuse(
            "--algorithm classic is the published colony for plain coverage",
            rules.is_nearest().then_some(NEAREST).into_iter().chain(rules.flags()),
            "use --algorithm tuned in its place",
        )?;
    }
    match question {
        Question::Target(_) => refuse(
            "--target finds the fewest facilities for a share of the demand",
            rules.flags(),
            "use -p, or a sweep, in its place",
        )?,
        Question::Evaluate => refuse(
            "`hivesite evaluate` opens every site",
            rules.flags().filter(|flag| ["--min-load", "--min-spacing"].contains(flag)),
            "choose among the sites with `hivesite solve`",
        )?,
        _ => {}
    }
    if rules.budget.is_some() && !rules.has_costs() {
        return Err(invalid!(
            "--budget is given, but nothing has a cost; add --cost-field, --server-cost or both"
        ));
    }
    check_room_for_staff(options)
}

fn refuse<'a>(what: &str, flags: impl Iterator<Item = &'a str>, remedy: &str) -> Result<()> {
    match listed(&Vec::from_iter(flags)) {
        flags if flags.is_empty() => Ok(()),
        flags => {
            Err(invalid!("{what}, and does not work with {flags}; {remedy}, or leave out {flags}"))
        }
    }
}

fn check_room_for_staff(options: &Options) -> Result<()> {
    let flag = match &options.rules {
        _ if searches_staff(options) => return Ok(()),
        rules if rules.max_servers.is_some() => "--max-servers",
        rules if rules.max_servers_field.is_some() => "--max-servers-field",
        _ => return Ok(()),
    };
    if options.service.servers.is_some() {
        return Err(invalid!(
            "{flag} limits the staff that the search deals, but --servers fixes the staff; leave \
             out one of the two"
        ));
    }
    Err(invalid!(
        "{flag} limits the staff that the search deals, which takes a service standard and either \
         --total-servers, or --budget with --server-cost; add those, or leave out {flag}"
    ))
}

/// Whether the search decides the staff of the sites that have none of their own.
pub(crate) fn searches_staff(options: &Options) -> bool {
    let (rules, service) = (&options.rules, &options.service);
    // A standard that lacks its other parts is refused.
    let has_standard = service.probability.is_some();
    let buys_staff = rules.budget.is_some() && rules.server_cost.is_some();
    rules.total_servers.is_some() || has_standard && buys_staff && service.servers.is_none()
}

pub(super) fn read(
    options: &Options,
    standard: Option<ServiceStandard>,
    layers: [&Layer; 2],
    notes: &mut Notes,
) -> Result<Rules> {
    let rules = &options.rules;
    Ok(Rules {
        nearest: rules.is_nearest(),
        budget: rules.budget.as_ref().and_then(Budget::sum),
        server_cost: rules.server_cost.unwrap_or(0.0),
        total_servers: rules.total_servers,
        min_load: rules.min_load,
        min_spacing: spacing(options, layers, notes)?,
        standard,
    })
}

/// In the coordinates that the sites' positions have, whatever the trips count in.
fn spacing(
    options: &Options,
    [demand, sites]: [&Layer; 2],
    notes: &mut Notes,
) -> Result<Option<Spacing>> {
    let Some(typed) = &options.rules.min_spacing else { return Ok(None) };
    if !sites.has_geometry() {
        return Err(invalid!(
            "--min-spacing is a straight line, and not every site of {} has coordinates; add \
             them, or leave out --min-spacing",
            sites.name()
        ));
    }
    let is_planar = options.input.distance == Distance::Planar;
    let length = match typed.value {
        Length::Metres(metres) if is_planar => {
            let unit = demand.crs().and_then(|crs| crs.metres_per_unit()).ok_or_else(|| {
                invalid!(
                    "--min-spacing {} has a unit, but with --distance planar the coordinates of \
                     {} count in no known length; give it without one, in their own unit",
                    typed.text,
                    demand.name()
                )
            })?;
            metres / unit
        }
        length => length.number(),
    };
    if !typed.value.has_unit() && options.input.matrix.is_some() {
        let unit = if is_planar { "the coordinates' unit" } else { "metres" };
        notes.notices.push(format!(
            "--min-spacing {} is a straight line in {unit}, whatever the matrix counts in",
            typed.text
        ));
    }
    Ok(Some(Spacing { length, is_planar }))
}

impl Study<'_> {
    /// Whether everyone goes to the nearest facility.
    pub(crate) fn is_nearest(&self) -> bool {
        self.options.rules.is_nearest()
    }

    /// Whether sites or servers cost anything.
    pub(crate) fn has_costs(&self) -> bool {
        self.options.rules.has_costs()
    }

    pub(crate) fn searches_staff(&self) -> bool {
        searches_staff(self.options)
    }
}
