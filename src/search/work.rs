//! What each step of a search is charged, in about the time that it takes to look at one point.
//!
//! Work, not time, ends a generation, so that a seed gives one plan on every machine. A wrong charge
//! costs only balance: a move that is charged too little takes more than its share of the time.

/// Reading a point and perhaps changing it, where a look only reads.
pub(super) const VISIT: usize = 2;
/// Adding a facility to a point's list, or taking it off.
pub(super) const LINK: usize = 6;

/// A bee's flight, and each facility that it passes on the way to its region.
pub(super) const FLIGHT: usize = 200;
pub(super) const FLIGHT_FACILITY: usize = 8;
/// Comparing one site with those of another source.
pub(super) const EXCHANGE_SITE: usize = 20;
/// A site's bid, however few its points.
pub(super) const BID: usize = 16;
/// A step that finds nothing to try.
pub(super) const IDLE_STEP: usize = 10;
/// Choosing the facilities or points that a step will refill.
pub(super) const CHOICE: usize = 100;
/// Shuffling a free point, and offering it to a facility.
pub(super) const POOL_POINT: usize = 6;
/// A row of the subset-sum table, beside its words.
pub(super) const SUBSET_ROW: usize = 12;
/// Weighing a point's change of hands against the penalties.
pub(super) const OFFER: usize = 12;
/// Taking a point from its facility, ranking it and placing it again.
pub(super) const REINSERTION: usize = 40;

/// A query of a spatial index.
pub(super) const QUERY: usize = 200;
/// Copying a catchment, however small.
pub(super) const CATCHMENT: usize = 20;
/// Sorting a point by its detour: for a toll, and for a trade.
pub(super) const TOLL_POINT: usize = 6;
pub(super) const TRADE_POINT: usize = 12;
/// A subset of a border's points.
pub(super) const BORDER_SUBSET: usize = 4;
/// Making a chain one holder longer.
pub(super) const CHAIN_STEP: usize = 30;
