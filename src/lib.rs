//! Choose facility sites so that the most people live near one and nobody waits too long.

mod clock;
mod error;

mod geography;
mod input;
mod service;

mod bound;
mod problem;
mod search;

mod plan;
mod planner;

mod study;

mod output;

mod cli;

pub use cli::run_command;
pub use error::Error;
pub use plan::{Allocation, Facility, Fewest, Plan, ServiceStatus, Status};
pub use planner::{Algorithm, Candidate, DemandPoint, Progress, Scenario, Search, Travel, Trip};
pub use service::{Rate, ServiceStandard};
