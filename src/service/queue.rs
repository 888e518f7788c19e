//! The steady state of an M/M/c queue: Poisson arrivals at rate λ, and c servers that each
//! finish customers at rate μ, first come first served. Times are in mean service times (1/μ).

/// A stable queue.
#[derive(Clone, Copy, Debug)]
pub(super) struct Queue {
    servers: f64,
    /// ρ = λ / cμ, from 0 up to but not including 1.
    utilisation: f64,
    /// Erlang's C: the chance that an arrival finds every server busy.
    delay_probability: f64,
}

impl Queue {
    pub(super) fn new(servers: u32, utilisation: f64) -> Self {
        let blocking = erlang_b(servers, utilisation * f64::from(servers));
        let delay_probability = blocking / (1.0 - utilisation * (1.0 - blocking));
        Self { servers: f64::from(servers), utilisation, delay_probability }
    }

    /// The chance that more than `length` customers are waiting: C ρ^(b+1).
    pub(super) fn longer_than(self, length: u32) -> f64 {
        self.delay_probability * self.utilisation.powf(f64::from(length) + 1.0)
    }

    /// The chance that a visit, waiting and service together, lasts beyond `time`:
    /// e^−t + C (e^−t − e^−θt) / (θ − 1), where θ = c(1 − ρ) is the rate at which a wait ends.
    pub(super) fn slower_than(self, time: f64) -> f64 {
        let drain = self.drain_rate();
        // The quotient is 0/0 at θ = 1 and loses its digits nearby; in this form it does neither.
        let spread = (drain - 1.0).abs();
        let span = if spread > 0.0 { -(-spread * time).exp_m1() / spread } else { time };
        (-time).exp() + self.delay_probability * span * (-drain.min(1.0) * time).exp()
    }

    /// The mean length of a visit, service included: 1 + C / θ.
    pub(super) fn mean_visit(self) -> f64 {
        1.0 + self.delay_probability / self.drain_rate()
    }

    fn drain_rate(self) -> f64 {
        self.servers * (1.0 - self.utilisation)
    }
}

/// Erlang's B, from 1/B = Σ c! / ((c−k)! a^k) with the offered load a = λ/μ.
///
/// Each term comes from the one before, so no factorial or power overflows. The terms rise and
/// then fall like a bell curve of width √c, which lets the sum stop long before k = c.
fn erlang_b(servers: u32, offered_load: f64) -> f64 {
    let (mut term, mut sum) = (1.0, 1.0);
    for remaining in (1..=servers).rev() {
        term *= f64::from(remaining) / offered_load;
        sum += term;
        // An infinite sum stops here too, and rightly gives B = 0.
        if term <= sum * f64::EPSILON {
            break;
        }
    }
    1.0 / sum
}
