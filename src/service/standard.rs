//! A promise about queues, and the demand that a facility can take while keeping it.

use std::time::Duration;

use super::queue::Queue;
use super::rate::Rate;
use crate::error::{Result, invalid};

/// At one facility. It lies far beyond real use.
pub(crate) const MAX_SERVERS: u32 = 10_000;

/// Halvings of the range of utilisation: enough for every digit of any believable answer.
const BISECTIONS: usize = 64;

/// A capacity this close to a whole number, relatively, is that number. Without it, rounding in
/// 1 − α could turn exactly 3,000 into 2,999.99… and cost a facility its last customer.
const ROUNDING_NOISE: f64 = 1e-12;

/// How short queues or visits must be, and how often.
///
/// Requests arrive at random (Poisson) and service times are exponential. Give
/// [`max_queue`](Self::max_queue), [`max_wait`](Self::max_wait) or both; with both, each holds
/// with the probability.
///
/// ```
/// use std::time::Duration;
/// use hivesite::{Rate, ServiceStandard};
///
/// // Nine visits in ten are over within an hour.
/// let standard =
///     ServiceStandard::new(Rate::per_day(0.0005), 0.9).max_wait(Duration::from_secs(3600));
/// let people = standard.capacity(Rate::per_hour(4.0), 1)?;
/// assert_eq!(people.floor(), 81_475.0);
/// # Ok::<(), hivesite::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ServiceStandard {
    pub(crate) request_rate: Rate,
    pub(crate) probability: f64,
    pub(crate) max_queue: Option<u32>,
    pub(crate) max_wait: Option<Duration>,
}

/// What a facility's queue is like under its load. The names are those of the output fields.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub(crate) struct ServiceFigures {
    pub(crate) arrival_rate_per_h: f64,
    /// The share of the time that a server is busy.
    pub(crate) utilisation: f64,
    /// How often the standard holds; with both limits, the one that holds less often.
    pub(crate) service_probability: f64,
    /// Mean time at the facility, service included, as the waiting-time limit counts it. It is
    /// infinite where customers come as fast as they are served, or faster.
    pub(crate) mean_wait_min: f64,
}

impl ServiceStandard {
    /// A standard that must hold with `probability` (above 0, below 1), where each unit of demand
    /// makes requests at `request_rate`.
    pub fn new(request_rate: Rate, probability: f64) -> Self {
        Self { request_rate, probability, max_queue: None, max_wait: None }
    }

    /// At most this many customers are waiting, not counting those being served.
    #[must_use]
    pub fn max_queue(self, customers: u32) -> Self {
        Self { max_queue: Some(customers), ..self }
    }

    /// A customer spends at most this long at the facility, service included.
    #[must_use]
    pub fn max_wait(self, time: Duration) -> Self {
        Self { max_wait: Some(time), ..self }
    }

    /// The most demand that a facility can take and still meet the standard, if each of its
    /// `servers` handles customers at `service_rate`.
    ///
    /// # Errors
    ///
    /// If a value is out of range, no limit was given, or even an idle facility would miss the
    /// standard. The message then says what would work.
    pub fn capacity(&self, service_rate: Rate, servers: u32) -> Result<f64> {
        self.check(service_rate, servers)?;
        let arrivals = self.max_utilisation(service_rate, servers)
            * f64::from(servers)
            * service_rate.hourly();
        let capacity = arrivals / self.request_rate.hourly();
        if !(capacity.is_finite() && capacity > 0.0) {
            return Err(invalid!(
                "the service rate and the request rate are too far apart to give a capacity; \
                 check their units"
            ));
        }
        let whole = capacity.round();
        Ok(if (capacity - whole).abs() <= capacity * ROUNDING_NOISE { whole } else { capacity })
    }

    /// The queue at a facility that draws `demand`, which may pass its [`Self::capacity`].
    pub(crate) fn figures(&self, service_rate: Rate, servers: u32, demand: f64) -> ServiceFigures {
        let arrival_rate_per_h = demand * self.request_rate.hourly();
        let utilisation = arrival_rate_per_h / (f64::from(servers) * service_rate.hourly());
        // A very lax standard puts the capacity within rounding of saturation.
        if utilisation >= 1.0 && !self.holds(service_rate, servers, demand) {
            let (service_probability, mean_wait_min) = (0.0, f64::INFINITY);
            return ServiceFigures {
                arrival_rate_per_h,
                utilisation,
                service_probability,
                mean_wait_min,
            };
        }
        let queue = Queue::new(servers, utilisation.min(1.0_f64.next_down()));
        ServiceFigures {
            arrival_rate_per_h,
            utilisation,
            service_probability: 1.0 - self.miss_probability(queue, service_rate),
            mean_wait_min: queue.mean_visit() * 60.0 / service_rate.hourly(),
        }
    }

    /// The fewest servers, at least one, whose capacity holds `demand`, if any number does.
    pub(crate) fn servers_for(&self, service_rate: Rate, demand: f64) -> Option<u32> {
        // Fewer could not even keep up, and the answer is seldom far above.
        let busy = demand * self.request_rate.hourly() / service_rate.hourly();
        let mut too_few = (busy as u32).saturating_sub(1).min(MAX_SERVERS - 1);
        let (mut enough, mut stride) = (too_few + 1, 1);
        while !self.holds(service_rate, enough, demand) {
            if enough == MAX_SERVERS {
                return None;
            }
            (too_few, enough, stride) = (enough, (enough + stride).min(MAX_SERVERS), 2 * stride);
        }
        while enough - too_few > 1 {
            match too_few.midpoint(enough) {
                middle if self.holds(service_rate, middle, demand) => enough = middle,
                middle => too_few = middle,
            }
        }
        Some(enough)
    }

    fn holds(&self, service_rate: Rate, servers: u32, demand: f64) -> bool {
        self.capacity(service_rate, servers).is_ok_and(|capacity| demand <= capacity)
    }

    /// The waiting-time limit in mean service times: μτ.
    fn allowed_visit(&self, service_rate: Rate) -> Option<f64> {
        self.max_wait.map(|wait| wait.as_secs_f64() / 3600.0 * service_rate.hourly())
    }

    fn miss_probability(&self, queue: Queue, service_rate: Rate) -> f64 {
        let long = self.max_queue.map_or(0.0, |length| queue.longer_than(length));
        let slow = self.allowed_visit(service_rate).map_or(0.0, |time| queue.slower_than(time));
        long.max(slow)
    }

    fn max_utilisation(&self, service_rate: Rate, servers: u32) -> f64 {
        let allowed = 1.0 - self.probability;
        if servers == 1 {
            // ρ ≤ (1−α)^(1/(b+2)) and ρ ≤ 1 + ln(1−α)/μτ.
            let by_queue = self.max_queue.map_or(1.0, |b| allowed.powf(1.0 / (f64::from(b) + 2.0)));
            let by_wait = self.allowed_visit(service_rate).map_or(1.0, |t| 1.0 + allowed.ln() / t);
            return by_queue.min(by_wait);
        }
        // Both tails grow with the load, so there is one crossing.
        let (mut holds, mut fails) = (0.0_f64, 1.0);
        for _ in 0..BISECTIONS {
            let middle = holds.midpoint(fails);
            if self.miss_probability(Queue::new(servers, middle), service_rate) <= allowed {
                holds = middle;
            } else {
                fails = middle;
            }
        }
        holds
    }

    fn check(&self, service_rate: Rate, servers: u32) -> Result<()> {
        for (name, rate) in [("service", service_rate), ("request", self.request_rate)] {
            if !(rate.hourly().is_finite() && rate.hourly() > 0.0) {
                return Err(invalid!(
                    "the {name} rate is {}/h; it must be a number above 0",
                    rate.hourly()
                ));
            }
        }
        if servers == 0 {
            return Err(invalid!("a facility has 0 servers; it needs at least 1"));
        }
        if self.probability == 1.0 {
            return Err(invalid!(
                "no facility can meet a standard 100% of the time, because customers arrive at \
                 random; use a probability below 100%, such as 95%"
            ));
        }
        if !(self.probability > 0.0 && self.probability < 1.0) {
            return Err(invalid!(
                "the probability is {}; it must be above 0 and below 1, such as 0.9 for 90%",
                self.probability
            ));
        }
        match self.max_wait {
            None if self.max_queue.is_none() => Err(invalid!(
                "the service standard sets no limit; give a maximum queue, a maximum wait or both"
            )),
            None => Ok(()),
            Some(wait) => self.check_idle_facility(service_rate, wait),
        }
    }

    /// Service alone outlasts τ with probability e^−μτ, however many servers there are.
    fn check_idle_facility(&self, service_rate: Rate, wait: Duration) -> Result<()> {
        let needed = -(1.0 - self.probability).ln();
        let allowed = self.allowed_visit(service_rate).unwrap_or(f64::INFINITY);
        if allowed > needed {
            return Ok(());
        }
        let service_min = 60.0 / service_rate.hourly();
        let longer = format!("a maximum wait above {} min", short(needed * service_min, f64::ceil));
        if wait.is_zero() {
            return Err(invalid!("the maximum wait is 0, but it includes service; use {longer}"));
        }
        let wait_min = wait.as_secs_f64() / 60.0;
        let idle_percent = short(-100.0 * (-allowed).exp_m1(), f64::floor);
        Err(invalid!(
            "even an idle facility misses the service standard: the maximum wait of {} min \
             includes service, which takes {} min on average and ends in time only \
             {idle_percent}% of the time, not {}%. More servers do not help; use {longer}, a \
             probability below {idle_percent}%, or a service rate above {}/h",
            short(wait_min, f64::round),
            short(service_min, f64::round),
            (self.probability * 1e10).round() / 1e8,
            short(needed * 60.0 / wait_min, f64::ceil),
        ))
    }
}

/// Three significant digits, or the whole number if it has more. A suggested value is rounded
/// to the side on which it works.
fn short(value: f64, round: fn(f64) -> f64) -> f64 {
    let scale = 10.0_f64.powf((2.0 - value.log10().floor()).clamp(0.0, 20.0));
    round(value * scale) / scale
}
