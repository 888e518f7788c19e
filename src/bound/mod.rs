//! Upper bounds: figures that no plan can exceed.

mod descent;
mod knapsack;
mod lagrangian;
mod simple;
mod unlisted;

pub(crate) use descent::Descent;
pub(crate) use lagrangian::Relaxation;
pub(crate) use simple::SimpleBound;
