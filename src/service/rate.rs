//! Events in a span of time, kept apart from bare numbers so that units cannot be mixed.

/// How often something happens: requests made, or customers served.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Rate {
    hourly: f64,
}

impl Rate {
    /// `count` times a minute.
    pub fn per_minute(count: f64) -> Self {
        Self { hourly: count * 60.0 }
    }

    /// `count` times an hour.
    pub fn per_hour(count: f64) -> Self {
        Self { hourly: count }
    }

    /// `count` times in 24 hours.
    pub fn per_day(count: f64) -> Self {
        Self { hourly: count / 24.0 }
    }

    /// How many times an hour that is.
    pub fn hourly(self) -> f64 {
        self.hourly
    }
}
