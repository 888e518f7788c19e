//! What each step of a descent is charged, in about the time that it takes to look at one point.
//! Work, not time, ends a descent, so that it ends alike on every machine.

/// Pricing a site, however few its points.
pub(super) const SITE: usize = 20;
/// A point of a site whose knapsack is solved.
pub(super) const KNAPSACK_POINT: usize = 12;
/// A site in one trial of the toll.
pub(super) const TOLL_SITE: usize = 3;
/// Adding an open site's share to a point's service.
pub(super) const SERVICE_POINT: usize = 2;
/// Moving a point's price.
pub(super) const PRICE: usize = 4;
