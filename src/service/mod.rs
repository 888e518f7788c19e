//! From a queueing standard to a facility's capacity, and from a load back to waits.

mod queue;
mod rate;
#[cfg(test)]
mod simulation;
mod standard;
#[cfg(test)]
mod tests;

pub use rate::Rate;
pub use standard::ServiceStandard;
pub(crate) use standard::{MAX_SERVERS, ServiceFigures};
