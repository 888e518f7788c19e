//! What bees go by while they anneal: a worth in which a broken rule has a price, not a wall.
//! The prices rise as the temperature falls, until they are walls.

use super::choosers::Catchment;
use crate::problem::Money;

/// A slope or a rate at which no breach pays.
pub(super) const WALL: f64 = 1e6;

#[derive(Clone, Copy, Default)]
pub(super) struct Terms {
    /// Of a unit of demand that comes, beside what it saves.
    pub(super) unit: f64,
    /// Of a unit of demand that the flow serves, where people are sent.
    pub(super) flow: f64,
    /// Past its capacity, a facility loses worth this many times as fast as its load grows.
    pub(super) slope: f64,
    /// The price of a unit that is lacking of a least load.
    pub(super) lack: f64,
    /// Where people are sent, the price of a unit that cannot go to its first choice.
    pub(super) detour: Option<f64>,
    pub(super) money: Toll,
    pub(super) servers: Toll,
    /// The price of money that is there to be spent: just enough to break a tie.
    pub(super) thrift: f64,
}

/// The price of using a limited resource.
#[derive(Clone, Copy, Default)]
pub(super) struct Toll {
    pub(super) limit: f64,
    /// Of one more unit at the limit; 0 if there is no limit.
    pub(super) rate: f64,
    /// The rate is 0 this far below the limit, and double this far above. With 0, it is a wall.
    pub(super) width: f64,
}

impl Toll {
    #[inline]
    fn of(&self, used: f64) -> f64 {
        let over = used - self.limit;
        match self.width > 0.0 {
            true => self.rate * (over + self.width).max(0.0).powi(2) / (2.0 * self.width),
            false if over > 0.0 => WALL * self.rate * (over + self.limit),
            false => 0.0,
        }
    }
}

impl Terms {
    #[inline]
    pub(super) fn worth(&self, catchment: &Catchment) -> f64 {
        let load = catchment.crowd.load as f64;
        let worth = catchment.crowd.saving as f64 + self.unit * load;
        let (excess, lacking) = (catchment.excess() as f64, catchment.lacking() as f64);
        match self.detour {
            Some(detour) => worth - detour * excess - catchment.fetched(),
            None if excess == 0.0 => worth - self.lack * lacking,
            None => {
                worth - worth.abs() * (self.slope * excess / load).min(1.0) - self.lack * lacking
            }
        }
    }

    /// What it costs to use so much in all.
    #[inline]
    pub(super) fn toll(&self, money: Money, servers: u64) -> f64 {
        self.money.of(money as f64) + self.servers.of(servers as f64) + self.thrift * money as f64
    }
}
