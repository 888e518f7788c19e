//! The options of the search.

use std::time::Duration;

use clap::{Args, ValueEnum};
use serde::Serialize;

use crate::planner::{Ablation, Algorithm, Search};
use crate::study::options::description::{Described, amount, choice, switch, time, whole};
use crate::study::quantity::{self, Typed};

#[derive(Args, Debug, Serialize)]
pub(super) struct SearchOptions {
    /// Take this long once the input is read, in place of stopping when progress stalls: 10s
    ///
    /// A proven optimum still ends the search early.
    #[arg(long, value_parser = quantity::time_limit)]
    #[arg(is = time(&[("s", "seconds"), ("min", "minutes"), ("h", "hours")]).common()
        .label("Time limit"))]
    pub(super) time_limit: Option<Typed<Duration>>,

    /// Go on until the plan is proven optimal, or the time limit or Ctrl-C ends it
    ///
    /// Without it, a proof gets a small budget of work, which is enough for most cases of a few
    /// hundred points. With capacities or thousands of points, a proof can take hours.
    #[arg(long)]
    #[arg(is = switch().label_and_tip(
        "Go on until the plan is proven optimal",
        "The log shows the gap as it closes. A time limit, or “Stop and keep the best plan”, ends \
         the proof and keeps the plan. With capacities or thousands of points, a proof can take \
         hours.",
    ))]
    prove: bool,

    /// Stop once this much demand is served
    #[arg(long, is = amount().label("Stop at demand served"))]
    stop_at: Option<f64>,

    /// The same input, options and seed give the same plan, unless a time limit ends the search
    #[arg(long, default_value = "1")]
    #[arg(is = whole(0..=u32::MAX).parsed_by(seed).limits("0 to 2⁶⁴ − 1").label("Random seed"))]
    seed: u64,

    /// Which bee colony searches; classic is the one published, for comparison
    ///
    /// Tuned is faster and finds better plans.
    #[arg(long, default_value = "tuned")]
    #[arg(is = choice("NAME", &["tuned", "classic"]).label("Search method"))]
    algorithm: Colony,

    /// Food sources in the colony [default: 20 for classic; tuned chooses]
    ///
    /// These are the plans that the search improves side by side.
    #[arg(long, is = whole(1..=1_000).label("Colony size"))]
    colony_size: Option<u32>,

    /// Generations without gain before the search stops [default: 100 for classic; tuned chooses]
    ///
    /// More takes longer, and may find a better plan.
    #[arg(long, is = whole(1..=1_000_000_000).label("Patience"))]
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
    Balancing,
    Enhancement,
    Exchange,
    Scouts,
    Weighting,
}

impl SearchOptions {
    /// All but the threads and the time limit, which depends on the study.
    pub(super) fn search(&self) -> Search {
        let count = |option: Option<u32>| option.map(|count| count as usize);
        Search {
            algorithm: match self.algorithm {
                Colony::Tuned => Algorithm::Tuned,
                Colony::Classic => Algorithm::Classic,
            },
            seed: self.seed,
            prove: self.prove,
            stop_at: self.stop_at,
            colony_size: count(self.colony_size),
            patience: count(self.patience),
            without: self.without.map(|part| match part {
                Part::Balancing => Ablation::Balancing,
                Part::Exchange => Ablation::Exchange,
                Part::Enhancement => Ablation::Enhancement,
                Part::Scouts => Ablation::Scouts,
                Part::Weighting => Ablation::Weighting,
            }),
            ..Search::default()
        }
    }
}

fn seed(text: &str) -> Result<u64, String> {
    text.trim().parse().map_err(|_| format!("it must be a whole number from 0 to {}", u64::MAX))
}
