//! Choice, staff and money: what a plan must keep to, beside the radius and the capacities.

use clap::{Args, ValueEnum};
use serde::Serialize;

use super::description::Content::Sites;
use super::description::{Described, UnitChoices, amount, choice, field, measure, whole};
use crate::study::budget::{self, Budget};
use crate::study::quantity::{self, Length, MAX_SERVERS, MAX_TOTAL_SERVERS, Typed};

const LINE_UNITS: UnitChoices = &[
    ("m", "metres"),
    ("km", "kilometres"),
    ("mi", "miles"),
    ("ft", "feet"),
    ("", "the unit of a flat map"),
];

const ALLOCATIONS: &[&str] = &["where the plan sends them", "to the nearest facility"];

#[derive(Args, Debug, Serialize)]
pub(crate) struct RuleOptions {
    /// With nearest, everyone goes to the nearest open site [default: assigned]
    ///
    /// A facility whose load then passes its capacity is overloaded, and its people do not count
    /// as served.
    #[arg(long, is = choice("KIND", ALLOCATIONS).common().label_and_tip(
        "Where people go",
        "If people choose for themselves, everyone in range goes to the nearest facility. One \
         whose load then passes its capacity is overloaded, and its people do not count as served.",
    ))]
    pub(crate) allocation: Option<Allocation>,

    /// With a standard, deal at most this many servers among the facilities, at least one each
    ///
    /// A site with a value in --servers-field keeps that staff, which counts toward the total.
    #[arg(long, conflicts_with = "servers")]
    #[arg(is = whole(1..=MAX_TOTAL_SERVERS).label("Servers in all (the search deals them out)"))]
    pub(crate) total_servers: Option<u32>,

    /// Most servers that the search may give a site
    #[arg(long, is = whole(1..=MAX_SERVERS).label("Most servers at a site"))]
    pub(crate) max_servers: Option<u32>,

    /// Field with the most servers that each site has room for; where empty, --max-servers counts
    #[arg(long, is = field(Sites).label("Most servers field"))]
    pub(crate) max_servers_field: Option<String>,

    /// Open any number of sites that cost at most this with their servers
    ///
    /// It needs --cost-field or --server-cost. A number of facilities is then only the most that
    /// may open. Of equal plans, the cheaper is chosen.
    #[arg(long, value_parser = budget::sum)]
    #[arg(is = amount().parsed_by(budget::sum).limits("0 to 10¹⁵").common().label("Budget"))]
    #[arg(value_name = "B")]
    pub(crate) budget: Option<Budget>,

    /// Field with what each site costs, without its servers
    ///
    /// Required, existing and evaluated sites cost what it says too, and nothing where it is empty.
    #[arg(long, is = field(Sites).label("Site cost field"))]
    pub(crate) cost_field: Option<String>,

    /// What one server costs
    ///
    /// With a standard and --budget the search decides each site's staff, unless --servers fixes
    /// it.
    #[arg(long, is = amount().label("Cost of a server"), value_name = "C")]
    pub(crate) server_cost: Option<f64>,

    /// Least demand that each new facility must serve
    ///
    /// Fewer facilities than were asked for open where that serves more.
    #[arg(long, is = amount().label("Least load (of a new facility)"))]
    pub(crate) min_load: Option<f64>,

    /// Least distance from each new facility to every other: 2km
    ///
    /// It is a straight line, even with --roads or --matrix.
    #[arg(long, value_parser = quantity::straight_length)]
    #[arg(is = measure("D", LINE_UNITS, 4).label("Least spacing (between facilities)"))]
    pub(crate) min_spacing: Option<Typed<Length>>,
}

impl RuleOptions {
    /// The flags that were given, of those about staff, money, load and spacing.
    pub(crate) fn flags(&self) -> impl Iterator<Item = &'static str> {
        let all = [
            (self.budget.is_some(), "--budget"),
            (self.cost_field.is_some(), "--cost-field"),
            (self.server_cost.is_some(), "--server-cost"),
            (self.total_servers.is_some(), "--total-servers"),
            (self.min_load.is_some(), "--min-load"),
            (self.min_spacing.is_some(), "--min-spacing"),
        ];
        all.into_iter().filter_map(|(is_given, flag)| is_given.then_some(flag))
    }

    pub(crate) fn is_nearest(&self) -> bool {
        self.allocation == Some(Allocation::Nearest)
    }

    pub(crate) fn has_costs(&self) -> bool {
        self.cost_field.is_some() || self.server_cost.is_some()
    }

    /// Whether a plan may open fewer facilities than were asked for.
    pub(crate) fn may_open_fewer(&self) -> bool {
        self.budget.is_some() || self.min_load.is_some()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Allocation {
    /// People go where the plan sends them
    Assigned,
    /// Everyone in range goes to the nearest open site, the earlier candidate on a tie
    Nearest,
}
