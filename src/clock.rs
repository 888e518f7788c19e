//! When to stop, and whom to tell how it is going.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The reasons from outside for which a stage must end now.
#[derive(Clone, Copy, Default)]
pub(crate) struct Clock<'a> {
    pub(crate) deadline: Option<Instant>,
    pub(crate) interrupt: Option<&'a AtomicBool>,
}

impl Clock<'_> {
    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupt.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    pub(crate) fn is_up(&self) -> bool {
        self.is_interrupted() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(crate) fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// A clock that is up once `share` of the time left has passed.
    pub(crate) fn share(&self, share: f64) -> Self {
        Self {
            deadline: self.time_left().map(|left| Instant::now() + left.mul_f64(share)),
            ..*self
        }
    }
}
