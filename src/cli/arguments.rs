//! The subcommands and their flags. Those that describe the study itself are in [`Options`].

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Arg, ArgGroup, Args, CommandFactory, Parser, Subcommand, ValueEnum};
use serde::Serialize;

use super::help;
use crate::planner::{Ablation, Algorithm, Search};
use crate::study::quantity::{self, Typed};
use crate::study::{Options, Question, optional_path, path};

/// Choose facility sites so that the most people live near one and nobody waits too long
#[derive(Debug, Parser)]
#[command(name = "hivesite", version, after_help = help::OVERVIEW, max_term_width = 100)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
}

/// The parser, which reads `-r -5km` as a wrong radius rather than as an unknown flag.
pub(super) fn parser() -> clap::Command {
    let is_quantity = |flag: &Arg| {
        let names = flag.get_value_names().unwrap_or_default();
        names.iter().any(|name| ["R", "RATE", "SHARE", "TIME"].contains(&name.as_str()))
    };
    Arguments::command().mut_subcommands(|command| {
        command.args_override_self(true).mut_args(|flag| {
            let (takes_value, is_quantity) = (flag.get_action().takes_values(), is_quantity(&flag));
            flag.allow_negative_numbers(takes_value).allow_hyphen_values(is_quantity)
        })
    })
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    #[command(flatten)]
    Plan(Box<Request>),
    /// Write every trip within the radius along roads, as a table
    Matrix(Box<MatrixRequest>),
    /// Write shell completions and man pages into a folder
    #[command(hide = true)]
    Manual { folder: PathBuf },
}

#[derive(Debug, Subcommand, Serialize)]
#[serde(tag = "command", rename_all = "lowercase")]
pub(super) enum Request {
    /// Choose sites and allocate demand to them
    #[command(after_help = help::SOLVE)]
    #[command(group(ArgGroup::new("size").args(["facilities", "new", "target"]).required(true)))]
    Solve {
        /// Facilities to open, required ones included
        #[arg(short = 'p', long, value_name = "N", value_parser = quantity::facilities)]
        facilities: Option<usize>,

        /// In place of -p: this many facilities beside the required and existing ones
        #[arg(long, value_name = "N", value_parser = quantity::facilities)]
        new: Option<usize>,

        /// In place of -p: the fewest facilities found that serve this share, such as 90%
        #[arg(long, value_name = "SHARE", value_parser = quantity::share)]
        target: Option<f64>,

        /// Where facilities may go: GeoJSON or CSV [default: at the demand points]
        #[arg(long, value_name = "FILE")]
        #[serde(serialize_with = "optional_path")]
        candidates: Option<PathBuf>,

        #[command(flatten)]
        #[serde(flatten)]
        common: Common,
    },

    /// Allocate demand to given sites
    #[command(after_help = help::EVALUATE)]
    Evaluate {
        /// The open sites: GeoJSON or CSV, such as an earlier plan's facilities.geojson
        #[arg(long, value_name = "FILE")]
        #[serde(serialize_with = "path")]
        sites: PathBuf,

        #[command(flatten)]
        #[serde(flatten)]
        common: Common,
    },

    /// Show demand served against the number of sites, with a plan for each
    #[command(after_help = help::SWEEP)]
    #[command(mut_arg("out", |out| out.required(true).help("Folder for the curve and the plans")))]
    Sweep {
        /// Numbers of facilities, both ends included: 5..40
        #[arg(short = 'p', long, value_name = "N..M", value_parser = quantity::facility_range)]
        facilities: Typed<RangeInclusive<usize>>,

        /// Where facilities may go: GeoJSON or CSV [default: at the demand points]
        #[arg(long, value_name = "FILE")]
        #[serde(serialize_with = "optional_path")]
        candidates: Option<PathBuf>,

        #[command(flatten)]
        #[serde(flatten)]
        common: Common,
    },
}

// SCAFFOLD(toolbox): hide and refuse the options that a matrix has no use for.
#[derive(Args, Debug)]
pub(super) struct MatrixRequest {
    /// Where trips end [default: at the demand points]
    #[arg(long, value_name = "FILE")]
    pub(super) candidates: Option<PathBuf>,

    /// CSV file for the table [default: standard output]
    #[arg(long, value_name = "FILE")]
    pub(super) out: Option<PathBuf>,

    /// How progress is shown on standard error
    #[arg(long, value_name = "KIND", default_value = "auto")]
    pub(super) progress: Style,

    #[command(flatten)]
    pub(super) study: Options,
}

impl Request {
    pub(super) fn common(&self) -> &Common {
        let (Self::Solve { common, .. }
        | Self::Evaluate { common, .. }
        | Self::Sweep { common, .. }) = self;
        common
    }

    pub(super) fn question(&self) -> Question {
        match self {
            Self::Solve { target: Some(share), .. } => Question::Target(*share),
            Self::Solve { new: Some(new), .. } => Question::New(*new),
            Self::Solve { facilities, .. } => {
                Question::Solve(facilities.expect("the parser wants -p or --target"))
            }
            Self::Evaluate { .. } => Question::Evaluate,
            Self::Sweep { facilities, .. } => Question::Sweep(facilities.value.clone()),
        }
    }

    /// The candidates, or the sites to evaluate.
    pub(super) fn site_file(&self) -> Option<&Path> {
        match self {
            Self::Solve { candidates, .. } | Self::Sweep { candidates, .. } => {
                candidates.as_deref()
            }
            Self::Evaluate { sites, .. } => Some(sites),
        }
    }

    pub(super) fn inputs(&self) -> Vec<&Path> {
        let study = &self.common().study;
        let files = [Some(study.demand.as_path()), self.site_file(), study.input.matrix.as_deref()];
        files.into_iter().flatten().collect()
    }
}

#[derive(Args, Debug, Serialize)]
pub(super) struct Common {
    /// Folder for the layers, summary and report [default: GeoJSON on standard output]
    #[arg(long, value_name = "DIR")]
    #[serde(skip)]
    pub(super) out: Option<PathBuf>,

    /// How progress is shown on standard error
    #[arg(long, value_name = "KIND", default_value = "auto")]
    #[serde(skip)]
    pub(super) progress: Style,

    #[command(flatten)]
    #[serde(flatten)]
    pub(super) study: Options,

    #[command(flatten, next_help_heading = "Search (the defaults suit any input)")]
    #[serde(flatten)]
    pub(super) search: SearchOptions,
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

#[derive(Args, Debug, Serialize)]
pub(super) struct SearchOptions {
    /// Take this long once the input is read, in place of stopping when progress stalls: 10s
    #[arg(long, value_name = "TIME", value_parser = quantity::time_limit)]
    pub(super) time_limit: Option<Typed<Duration>>,

    /// Stop once this much demand is served
    #[arg(long, value_name = "N", value_parser = quantity::amount)]
    stop_at: Option<f64>,

    /// The same input, options and seed give the same plan, unless a time limit ends the search
    #[arg(long, value_name = "N", default_value = "1", value_parser = seed)]
    seed: u64,

    /// Which bee colony searches; classic is the one published, for comparison
    #[arg(long, value_name = "NAME", default_value = "tuned")]
    algorithm: Colony,

    /// Worker threads; the plan does not depend on them [default: all cores]
    #[arg(long, value_name = "N", value_parser = quantity::whole::<1, 1_024>)]
    threads: Option<u32>,

    /// Food sources in the colony [default: 20 for classic; tuned chooses]
    #[arg(long, value_name = "N", value_parser = quantity::whole::<1, 1_000>)]
    colony_size: Option<u32>,

    /// Generations without gain before the search stops [default: 100 for classic; tuned chooses]
    #[arg(long, value_name = "N", value_parser = quantity::whole::<1, 1_000_000_000>)]
    patience: Option<u32>,

    /// Leave a part of the tuned colony out, for the benchmark's ablation
    #[arg(long, hide = true)]
    without: Option<Part>,
}

#[derive(Clone, Copy, Debug, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
enum Colony {
    Tuned,
    Classic,
}

#[derive(Clone, Copy, Debug, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
enum Part {
    Enhancement,
    Exchange,
}

impl SearchOptions {
    /// All but the time limit, which depends on the study.
    pub(super) fn search(&self) -> Search {
        let count = |option: Option<u32>| option.map(|count| count as usize);
        Search {
            algorithm: match self.algorithm {
                Colony::Tuned => Algorithm::Tuned,
                Colony::Classic => Algorithm::Classic,
            },
            seed: self.seed,
            stop_at: self.stop_at,
            threads: count(self.threads),
            colony_size: count(self.colony_size),
            patience: count(self.patience),
            without: self.without.map(|part| match part {
                Part::Exchange => Ablation::Exchange,
                Part::Enhancement => Ablation::Enhancement,
            }),
            ..Search::default()
        }
    }
}

fn seed(text: &str) -> Result<u64, String> {
    text.trim().parse().map_err(|_| format!("it must be a whole number from 0 to {}", u64::MAX))
}
