//! The result of a run, and the check that it is feasible.

mod build;
mod check;
mod proof;
mod result;

pub(crate) use build::build;
pub use result::{Allocation, Facility, Fewest, Plan, ServiceStatus, Status};
