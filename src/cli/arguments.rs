//! The subcommands and their flags. Those that describe the study itself are in [`Options`].

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};
use serde::Serialize;

use super::search::SearchOptions;
use super::{help, sweep};
use crate::error::Result;
use crate::study::options::description::Content::Sites;
use crate::study::options::description::{
    Described, Description, amount, choice, file, range, share, text, whole,
};
use crate::study::quantity::{self, Counts, MAX_FACILITIES};
use crate::study::{Options, Question, optional_path, path};

/// Choose facility sites so that the most people live near one and nobody waits too long
#[derive(Debug, Parser)]
#[command(name = "hivesite", version, after_help = help::OVERVIEW, max_term_width = 100)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    #[command(flatten)]
    Plan(Box<Request>),

    /// Write every trip within the radius along roads, as a table
    #[command(after_help = help::MATRIX)]
    #[command(mut_arg("roads", |roads| roads.required(true)))]
    Matrix(Box<MatrixRequest>),

    /// Write shell completions and man pages into a folder
    #[command(hide = true)]
    Manual { folder: PathBuf },

    /// Print the options, the QGIS tools and the output fields as JSON
    #[command(hide = true)]
    Describe {
        /// Renew the tables of options in this Markdown file instead
        #[arg(long, value_name = "FILE")]
        into: Option<PathBuf>,
    },
}

/// The ways to say how many facilities open.
const SIZES: [&str; 3] = ["facilities", "new", "target"];

#[derive(Debug, Subcommand, Serialize)]
#[serde(tag = "command", rename_all = "lowercase")]
pub(super) enum Request {
    /// Choose sites and allocate demand to them
    #[command(after_help = help::MORE, after_long_help = help::SOLVE)]
    #[command(group(ArgGroup::new("size").args(SIZES)))]
    #[command(group(ArgGroup::new("limit").args(SIZES).arg("budget").required(true).multiple(true)))]
    Solve {
        /// Facilities to open, required and existing ones included
        #[arg(short = 'p', long, is = count().label("Number of facilities (in all)"))]
        facilities: Option<usize>,

        /// In place of -p: this many facilities beside the required and existing ones
        #[arg(long, is = whole(0..=MAX_FACILITIES).common().label_and_tip(
            "Number of new facilities",
            "How many to open beside the existing sites and those that must stay open.",
        ))]
        new: Option<u32>,

        /// In place of -p: the fewest facilities found that serve this share, such as 90%
        #[arg(long, is = share().common().label_and_tip(
            "Share to serve (%, in place of a number of facilities)",
            "Finds the fewest facilities that serve this share of the demand. 90 and 0.9 both mean \
             90%.",
        ))]
        target: Option<f64>,

        #[command(flatten)]
        #[serde(flatten)]
        sites: Candidates,

        #[command(flatten)]
        #[serde(flatten)]
        common: Common,
    },

    /// Allocate demand to given sites
    #[command(after_help = help::MORE, after_long_help = help::EVALUATE)]
    Evaluate {
        /// The sites, all of which open, such as an earlier plan's facilities.geojson
        #[arg(long, is = file(Sites).common().label_and_tip(
            "Sites",
            "The facilities to evaluate, in any CRS: those you have today, or the facilities of an \
             earlier plan, moved or not. Their attributes carry through.",
        ))]
        #[serde(serialize_with = "path")]
        sites: PathBuf,

        #[command(flatten)]
        #[serde(flatten)]
        common: Common,
    },

    /// Show demand served against the number of sites or the budget, with a plan for each
    #[command(after_help = help::MORE, after_long_help = help::SWEEP)]
    #[command(mut_arg("out", |out| out.required(true).help("Folder for the curve and the plans")))]
    #[command(mut_arg("budget", sweep::range_of_budgets))]
    Sweep {
        /// Numbers of facilities, both ends included: 5..40
        ///
        /// With a range of budgets it may be left out, or be one number: the most that may open.
        #[arg(short = 'p', long, value_parser = quantity::facility_counts)]
        #[arg(is = range().limits("1,000 plans").common().label_and_tip(
            "Numbers of facilities (a range, such as 5..30)",
            "The fewest and the most facilities to try, counting those that stay open. 5..30, 5-30 \
             and 5 to 30 mean the same. With a range of budgets, leave it empty or give the most \
             that may open.",
        ))]
        facilities: Option<Counts>,

        /// From one budget of a range to the next [default: a round sum, for up to 12 steps]
        #[arg(long, is = amount().label("Budget step"), value_name = "B")]
        budget_step: Option<f64>,

        #[command(flatten)]
        #[serde(flatten)]
        sites: Candidates,

        #[command(flatten)]
        #[serde(flatten)]
        common: Common,
    },
}

fn count() -> Description {
    whole(1..=MAX_FACILITIES).parsed_by(quantity::facilities).common()
}

impl Request {
    pub(super) fn common(&self) -> &Common {
        let (Self::Solve { common, .. }
        | Self::Evaluate { common, .. }
        | Self::Sweep { common, .. }) = self;
        common
    }

    pub(super) fn question(&self) -> Result<Question> {
        Ok(match self {
            Self::Solve { target: Some(share), .. } => Question::Target(*share),
            Self::Solve { new: Some(new), .. } => Question::New(*new as usize),
            Self::Solve { facilities, .. } => facilities.map_or(Question::Afford, Question::Solve),
            Self::Evaluate { .. } => Question::Evaluate,
            Self::Sweep { facilities, budget_step, common, .. } => {
                let budget = common.study.rules.budget.as_ref();
                sweep::question(facilities.as_ref(), budget, *budget_step)?
            }
        })
    }

    /// The candidates, or the sites to evaluate.
    pub(super) fn site_file(&self) -> Option<&Path> {
        match self {
            Self::Solve { sites, .. } | Self::Sweep { sites, .. } => sites.candidates.as_deref(),
            Self::Evaluate { sites, .. } => Some(sites),
        }
    }
}

#[derive(Args, Debug)]
pub(super) struct MatrixRequest {
    #[command(flatten)]
    pub(super) sites: Candidates,

    /// CSV file for the table [default: standard output]
    #[arg(long, is = text("FILE").common().for_trips())]
    pub(super) out: Option<PathBuf>,

    #[command(flatten)]
    pub(super) study: Options,

    #[command(flatten, next_help_heading = "The run")]
    pub(super) run: RunOptions,
}

#[derive(Args, Debug, Serialize)]
pub(super) struct Candidates {
    /// Where facilities may go [default: at the demand points]
    #[arg(long, is = file(Sites).common().for_trips().label_and_tip(
        "Candidate sites",
        "The places where a facility may go, in any CRS; without them, any demand feature. To use \
         fields of the demand layer for the sites, choose that layer here too.",
    ))]
    #[serde(serialize_with = "optional_path")]
    pub(super) candidates: Option<PathBuf>,
}

#[derive(Args, Debug, Serialize)]
pub(super) struct Common {
    /// Folder for the layers, summary and report [default: GeoJSON on standard output]
    #[arg(long, is = text("DIR").common().in_qgis("folder for temporary files"))]
    #[serde(skip)]
    pub(super) out: Option<PathBuf>,

    #[command(flatten)]
    #[serde(flatten)]
    pub(super) study: Options,

    #[command(flatten, next_help_heading = "Search (the defaults suit any input)")]
    #[serde(flatten)]
    pub(super) search: SearchOptions,

    #[command(flatten, next_help_heading = "The run")]
    #[serde(flatten)]
    pub(super) run: RunOptions,
}

// None of these changes the result.
#[derive(Args, Debug, Serialize)]
pub(super) struct RunOptions {
    /// Worker threads; the result does not depend on them [default: all cores]
    #[arg(long, is = whole(1..=1_024).for_trips().label("Threads"))]
    pub(super) threads: Option<u32>,

    /// How progress is shown on standard error
    #[arg(long, default_value = "auto", is = choice("KIND", &[]).for_trips())]
    #[serde(skip)]
    pub(super) progress: Style,

    /// Word the messages for the QGIS form that this file describes
    #[arg(long, hide = true, value_name = "FILE")]
    #[serde(skip)]
    pub(super) form: Option<PathBuf>,

    /// End the search, and keep its best plan, at a line on standard input or at its end
    #[arg(long, hide = true)]
    #[serde(skip)]
    pub(super) stop_on_input: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Style {
    /// A bar, if standard error is a terminal
    Auto,
    /// One JSON object a line, messages too
    Json,
    /// Only notices, warnings and the closing summary
    None,
}
