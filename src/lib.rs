//! Choose facility sites so that the most people live near one and nobody waits too long.
//!
//! hivesite solves the probabilistic maximal covering location-allocation problem with an
//! artificial bee colony. It proves a bound on every plan, and with HiGHS that small ones are
//! optimal.
//!
//! 1. Describe the place in a [`Scenario`]: its [`DemandPoint`]s and radius, and perhaps
//!    [`Candidate`]s, a capacity, another kind of [`Travel`] or another [`Objective`].
//!    A [`ServiceStandard`] turns a limit on queues or waits into a capacity.
//! 2. Ask a question: [`Scenario::solve`], [`Scenario::evaluate`], [`Scenario::sweep`] or
//!    [`Scenario::fewest`]. The default [`Search`] suits any input.
//! 3. Read the [`Plan`], which has been checked for feasibility.
//!
//! ```
//! use hivesite::{DemandPoint, Scenario, Search, Status};
//!
//! // Longitude, latitude and people. The first two are about 750 m apart.
//! let points = vec![
//!     DemandPoint::new([10.00, 48.0], 900.0),
//!     DemandPoint::new([10.01, 48.0], 400.0),
//!     DemandPoint::new([10.10, 48.0], 1_000.0),
//! ];
//! let plan = Scenario::new(points, 800.0).solve(1, &Search::default())?;
//!
//! assert_eq!(plan.served_demand, 1_300.0);
//! assert_eq!(plan.facilities[0].candidate, 0);
//! assert_eq!(plan.status, Status::Optimal);
//! # Ok::<(), hivesite::Error>(())
//! ```
//!
//! The library reads and writes no files. [`run_command`] is the whole `hivesite` command, which
//! does.

// Each module uses only those of the groups above it, or of its own.
mod clock;
mod error;

mod geography;
mod input;
mod service;

mod roads;

mod bound;
mod problem;
mod search;

mod prove;

mod plan;
mod planner;

mod study;

mod output;

mod cli;

pub use cli::run_command;
pub use error::Error;
pub use plan::{Allocation, Facility, Fewest, Plan, ServiceStatus, Status};
pub use planner::{Algorithm, Candidate, DemandPoint, Progress, Scenario, Search, Travel, Trip};
pub use problem::Objective;
pub use service::{Rate, ServiceStandard};
