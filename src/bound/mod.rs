//! Upper bounds: figures that no plan can exceed.

mod descent;
mod knapsack;
mod lagrangian;
mod simple;

pub(crate) use lagrangian::Relaxation;
pub(crate) use simple::SimpleBound;
